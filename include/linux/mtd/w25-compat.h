/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What differs between kernels outside the spi-nor core. It says nothing about
 * any chip, so the driver and the emulator may both use it.
 *
 * Vendors backport, so nothing here looks at a version number. The versions in
 * the comments are mainline's.
 */
#ifndef __LINUX_MTD_W25_COMPAT_H
#define __LINUX_MTD_W25_COMPAT_H

#include <linux/spi/spi-mem.h>
#include <linux/sysfs.h>

/* w25-compat.mk looks for these two. This one was split off from kernel.h. */
#ifdef W25_HAVE_HEX_H
#include <linux/hex.h>
#endif

/* It moved in 6.12. */
#ifdef W25_HAVE_UNALIGNED_H
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

/* The attribute that sysfs lists, and passes to its read and write: const since 6.16. */
#define w25_bin_attribute_t	typeof(**((struct attribute_group *)NULL)->bin_attrs)

/* The operation of a direct mapping. In 7.x, op_tmpl only points to it. */
static inline const struct spi_mem_op *w25_dirmap_op(const struct spi_mem_dirmap_desc *map)
{
	return __builtin_choose_expr(__same_type(map->info.op_tmpl, struct spi_mem_op),
				     &map->info.op_tmpl, map->info.op_tmpl);
}

/* A clock for each operation came with 6.14, and with a stable update of 6.12. */
#ifdef SPI_MEM_OP_MAX_FREQ
#define W25_HAVE_OP_FREQ

static inline u32 w25_op_freq(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return min_not_zero(op->max_freq, mem->spi->max_speed_hz);
}
#else
static inline u32 w25_op_freq(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return mem->spi->max_speed_hz;
}
#endif

#endif /* __LINUX_MTD_W25_COMPAT_H */
