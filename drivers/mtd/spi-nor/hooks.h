/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Hooks through which a manufacturer drives its flashes itself.
 *
 * They add no field to any of the core's structures, so the versions of its
 * exported symbols stay as they are, and controller modules need no rebuild.
 */
#ifndef __LINUX_MTD_SPI_NOR_HOOKS_H
#define __LINUX_MTD_SPI_NOR_HOOKS_H

#include <linux/pm.h>
#include <linux/types.h>

struct flash_info;
struct seq_file;
struct spi_nor;
struct spi_nor_manufacturer;

/**
 * struct spi_nor_hooks - what fixups cannot do, as they run before mtd_info is filled in
 * @manufacturer: whose parts the hooks are for
 * @match: the entry of @manufacturer for an ID or, if that is NULL, for a name. It is
 *         asked before the core's list, to which a NULL result leaves the flash.
 * @recover: the ID in nor->bouncebuf matches no flash. Return true if it was no
 *           real answer, and a flash may have been brought out of a mode that
 *           earlier firmware left. The ID is then read again.
 * @mtd_init: ends spi_nor_scan(). It supplies the MTD operations and the direct
 *            mappings, and sets up quad mode and addresses above 16 MiB, which
 *            the core neither needs nor enables. It cleans up through devres.
 * @probed: the probe of a flash on spi-mem has ended with the given result, perhaps
 *          before @mtd_init. Return the result to report.
 * @show_params: adds to the params file in debugfs; optional
 * @runtime_suspend: the flash has been idle, and @mtd_init has enabled runtime PM;
 *                   needed only with CONFIG_PM
 * @shutdown: a reboot, power-off or kexec is about to happen
 */
struct spi_nor_hooks {
	const struct spi_nor_manufacturer *manufacturer;
	const struct flash_info *(*match)(struct spi_nor *nor, const u8 *id, const char *name);
	bool (*recover)(struct spi_nor *nor);
	int (*mtd_init)(struct spi_nor *nor);
	int (*probed)(struct spi_nor *nor, int result);
	void (*show_params)(struct spi_nor *nor, struct seq_file *s);
	int (*runtime_suspend)(struct spi_nor *nor);
	void (*shutdown)(struct spi_nor *nor);
};

extern const struct spi_nor_manufacturer spi_nor_w25;
extern const struct spi_nor_hooks spi_nor_w25_hooks;

extern const struct dev_pm_ops spi_nor_hooks_pm_ops;

/* core.c */
const struct spi_nor_manufacturer *spi_nor_manufacturer(unsigned int index);

const struct spi_nor_hooks *spi_nor_hooks(const struct spi_nor *nor);
const struct flash_info *spi_nor_hooks_match(struct spi_nor *nor, const u8 *id, const char *name);
bool spi_nor_hooks_recover(struct spi_nor *nor);

struct spi_nor *spi_nor_make_counted(struct device *dev, struct spi_nor *nor);
void spi_nor_hold(struct spi_nor *nor);
void spi_nor_drop(struct spi_nor *nor);

#endif /* __LINUX_MTD_SPI_NOR_HOOKS_H */
