/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Where the spi-nor core calls the W25 driver.
 *
 * These are not struct spi_nor_fixups, as the flash keeps its entry and the fixups of
 * that. They add no field to the core's structures, so the versions of its exported
 * symbols stay as they are. For any other flash they do nothing.
 */
#ifndef __W25_HOOKS_H
#define __W25_HOOKS_H

#include <linux/mtd/spi-nor.h>
#include <linux/pm.h>

struct flash_info;
struct seq_file;

typedef int spi_nor_setup_t(struct spi_nor *nor, const struct spi_nor_hwcaps *hwcaps);

#ifdef CONFIG_MTD_SPI_NOR_W25
struct spi_nor *w25_alloc(struct spi_mem *mem, struct spi_nor *nor);
const struct flash_info *w25_entry(struct spi_nor *nor, const struct flash_info *info);
int w25_setup(struct spi_nor *nor, const struct spi_nor_hwcaps *hwcaps, spi_nor_setup_t *setup);
int w25_scanned(struct spi_nor *nor);
bool w25_has_taken(struct spi_nor *nor);
int w25_probed(struct spi_nor *nor, int result);
void w25_shutdown(struct spi_nor *nor);
void w25_remove(struct spi_nor *nor, void (*restore)(struct spi_nor *nor));
#else
static inline struct spi_nor *w25_alloc(struct spi_mem *mem, struct spi_nor *nor) { return nor; }
static inline int w25_scanned(struct spi_nor *nor) { return 0; }
static inline bool w25_has_taken(struct spi_nor *nor) { return false; }
static inline int w25_probed(struct spi_nor *nor, int result) { return result; }
static inline void w25_shutdown(struct spi_nor *nor) {}

static inline const struct flash_info *w25_entry(struct spi_nor *nor, const struct flash_info *info)
{
	return info;
}

static inline int w25_setup(struct spi_nor *nor, const struct spi_nor_hwcaps *hwcaps,
			    spi_nor_setup_t *setup)
{
	return setup(nor, hwcaps);
}

static inline void w25_remove(struct spi_nor *nor, void (*restore)(struct spi_nor *nor))
{
	restore(nor);
}
#endif

#ifdef CONFIG_MTD_SPI_NOR_W25_OPT_IN
bool w25_recover(struct spi_nor *nor);
#else
static inline bool w25_recover(struct spi_nor *nor) { return false; }
#endif

#ifdef CONFIG_MTD_SPI_NOR_W25_SYSFS
void w25_show_params(struct spi_nor *nor, struct seq_file *s);
#else
static inline void w25_show_params(struct spi_nor *nor, struct seq_file *s) {}
#endif

extern const struct dev_pm_ops w25_pm_ops;
#define W25_PM_OPS	pm_ptr(PTR_IF(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN), &w25_pm_ops))

#endif /* __W25_HOOKS_H */
