/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything that differs between the supported kernels. It says
 * nothing about any chip, so the driver and the emulator may both use it.
 */
#ifndef __LINUX_MTD_W25_COMPAT_H
#define __LINUX_MTD_W25_COMPAT_H

#include <linux/spi/spi-mem.h>
#include <linux/version.h>

#if LINUX_VERSION_MAJOR == 6 && LINUX_VERSION_PATCHLEVEL == 1
#include <asm/unaligned.h>

#define W25_ID_AND_SIZE(id0, id1, id2, bytes)				\
	.id = { id0, id1, id2 }, .id_len = 3, .page_size = 256,		\
	.sector_size = SZ_64K, .n_sectors = (bytes) / SZ_64K
#define w25_info_id(info)		get_unaligned_be24((info)->id)
#define w25_info_has_otp(info)		((info)->otp_org.n_regions)
#define w25_info_needs_sfdp(info)	((info)->parse_sfdp)
#else
#include <linux/unaligned.h>

#define W25_ID_AND_SIZE(id0, id1, id2, bytes)	.id = SNOR_ID(id0, id1, id2), .size = (bytes)
#define w25_info_id(info)		({ const struct spi_nor_id *__id = (info)->id;	\
					   __id ? get_unaligned_be24(__id->bytes) : 0; })
#define w25_info_has_otp(info)		((info)->otp)
#define w25_info_needs_sfdp(info)	(!(info)->size)
#endif

/* A clock per operation came with a stable update of 6.12. */
#ifdef SPI_MEM_OP_MAX_FREQ
#define W25_HAVE_OP_FREQ

static inline u32 w25_op_freq(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return min_not_zero(op->max_freq, mem->spi->max_speed_hz);
}

static inline bool w25_op_set_freq(struct spi_mem *mem, struct spi_mem_op *op, u32 hz)
{
	if (!spi_mem_controller_is_capable(mem->spi->controller, per_op_freq))
		return false;

	op->max_freq = hz;
	return true;
}
#else
static inline u32 w25_op_freq(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return mem->spi->max_speed_hz;
}

static inline bool w25_op_set_freq(struct spi_mem *mem, struct spi_mem_op *op, u32 hz)
{
	return false;
}
#endif

#endif /* __LINUX_MTD_W25_COMPAT_H */
