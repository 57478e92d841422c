/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One chip, as every layer above part/ sees it.
 *
 *	manufacturer.c	probe, and the hooks for the core
 *	mtd/		what users call
 *	chip/		the chip's state, and taking turns on it
 *	bus/		one operation on this controller
 *	part/		what a part is
 *
 * A layer uses only those below it, through the header that has its name.
 */
#ifndef __W25_H
#define __W25_H

#include <linux/of.h>
#include <linux/property.h>

#include "../hooks.h"
#include "compat.h"
#include "part/part.h"

/*
 * After probe, @part, @sfdp and @stock never change. Each pointer that follows them leads
 * to a structure that only its owner's file defines; other files ask that owner.
 */
struct w25 {
	struct spi_nor *nor;
	const struct w25_part *part;
	struct w25_sfdp sfdp;
	struct w25_stock stock;
	u32 features;				/* through the functions below */

	struct w25_bus *bus;			/* bus/op.c */
	struct w25_reach *reach;		/* bus/addressing.c */
	struct w25_modes *modes;		/* bus/modes.c */

	struct w25_workload *work;		/* chip/work.c */
	struct w25_status *status;		/* chip/status.c */
	struct w25_address *address;		/* chip/address.c */
	struct w25_lock_map *lock_map;		/* chip/lock_map.c */
	struct w25_power *power;		/* chip/power_down.c */
	struct w25_suspend *suspend;		/* chip/work_suspend.c */
	struct w25_turns *turns;		/* chip/turns.c */
	struct w25_share *share;		/* chip/share.c */

	struct w25_protect *protect;		/* mtd/protect.c */
	struct w25_boot_env *boot_env;		/* mtd/environment.c */
	struct w25_locks *locks;		/* mtd/lock_ioctls.c */
	struct w25_refusal *refusal;		/* mtd/refusal.c */
	struct w25_writer *writer;		/* mtd/write.c */
	struct w25_eraser *eraser;		/* mtd/erase.c */
	struct w25_rpmc *rpmc;			/* mtd/rpmc_host.c */
	struct w25_snapshot *snapshot;		/* mtd/restore.c */
};

#define W25_UNLESS(built, features)	((built) ? 0 : (features))

/* What a small build has for no chip. The compiler then drops the code that needs it. */
#define W25_LEFT_OUT									\
	(W25_UNLESS(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_ALL_CHIPS),			\
		    W25_HAS_4B_READS | W25_HAS_4B_WRITES | W25_HAS_DIE_SELECT) |	\
	 W25_UNLESS(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS), W25_HAS_WPS) |	\
	 W25_UNLESS(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) &&			\
		    IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SHARE), W25_HAS_SUSPEND))

/* Whether the part has all of these W25_HAS_* bits, and the controller can carry them. */
static inline bool w25_has(const struct w25 *w25, u32 features)
{
	return (w25->features & ~W25_LEFT_OUT & features) == features;
}

static inline bool w25_has_any(const struct w25 *w25, u32 features)
{
	return w25->features & ~W25_LEFT_OUT & features;
}

static inline void w25_add_features(struct w25 *w25, u32 features)
{
	w25->features |= features;
}

static inline void w25_drop_features(struct w25 *w25, u32 features)
{
	w25->features &= ~features;
}

/* Whether the controller has spi_nor_controller_ops instead of spi-mem. */
static inline bool w25_is_legacy(const struct spi_nor *nor)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_ALL_CHIPS) && !nor->spimem;
}

static inline struct w25_range w25_whole_chip(const struct w25 *w25)
{
	return (struct w25_range){ 0, w25->part->size };
}

/* Whether three address bytes fall short of the whole chip. */
static inline bool w25_is_banked(const struct w25 *w25)
{
	return w25_has_banks(w25->part);
}

#define w25_err(w25, ...)	dev_err_ratelimited((w25)->nor->dev, __VA_ARGS__)
#define w25_fell_back(w25, format, ...) \
	dev_warn((w25)->nor->dev, format "; doing without\n", ##__VA_ARGS__)
#define w25_warn(w25, ...)	dev_warn_ratelimited((w25)->nor->dev, __VA_ARGS__)

/* w25.c */
struct w25 *w25_devm_alloc(struct spi_nor *nor, const struct w25_part *part);
struct w25 *nor_to_w25(struct spi_nor *nor);
bool w25_flash_has(struct spi_nor *nor, const char *property);
void *w25_zalloc(struct w25 *w25, size_t size);
unsigned long *w25_zalloc_sectors(struct w25 *w25);
int w25_open(struct w25 *w25);
unsigned int w25_openers(struct w25 *w25);
void w25_close(struct w25 *w25);

static inline bool w25_board_has(const struct w25 *w25, const char *property)
{
	return w25_flash_has(w25->nor, property);
}

#endif /* __W25_H */
