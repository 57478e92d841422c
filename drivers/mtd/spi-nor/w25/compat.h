/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between kernels in the spi-nor core, and in what only the driver does. */
#ifndef __W25_COMPAT_H
#define __W25_COMPAT_H

#include <linux/mtd/spi-nor.h>
#include <linux/mtd/w25-compat.h>

#include "../core.h"

/* Linux 7.2 taught its locking about CMP, and to keep a range at its end of the chip. */
#ifdef SPI_NOR_HAS_CMP
#define W25_INFO_HAS_CMP	SPI_NOR_HAS_CMP
#else
#define W25_INFO_HAS_CMP	0
#endif

/* Linux 6.7 reshaped struct flash_info. Either W25_ID_AND_SIZE() ends with a comma. */
#ifdef SNOR_ID
#define W25_ID_AND_SIZE(id0, id1, id2, bytes)	.id = SNOR_ID(id0, id1, id2), .size = (bytes),

static inline u32 w25_info_id(const struct flash_info *info)
{
	return info->id && info->id->len >= 3 ? get_unaligned_be24(info->id->bytes) : 0;
}

static inline bool w25_info_has_otp(const struct flash_info *info)
{
	return info->otp;
}

static inline bool w25_info_needs_sfdp(const struct flash_info *info)
{
	return !info->size;
}
#else
#define W25_ID_AND_SIZE(id0, id1, id2, bytes)				\
	INFO((id0) << 16 | (id1) << 8 | (id2), 0, SZ_64K, (bytes) / SZ_64K)

static inline u32 w25_info_id(const struct flash_info *info)
{
	return get_unaligned_be24(info->id);
}

static inline bool w25_info_has_otp(const struct flash_info *info)
{
	return info->otp_org.n_regions;
}

static inline bool w25_info_needs_sfdp(const struct flash_info *info)
{
	return info->parse_sfdp;
}
#endif

/* Since 6.6, and in later releases of 6.1. w25-compat.mk looks for the field. */
#ifdef W25_HAVE_MTD_REFCNT
#define W25_MTD_COUNTS_REFERENCES	true
#else
#define W25_MTD_COUNTS_REFERENCES	false
#endif

static inline void w25_dirmap_set_op(struct spi_mem_dirmap_info *info, const struct spi_mem_op *op)
{
/* w25-compat.mk looks for that field. */
#ifdef W25_HAVE_PRIMARY_OP_TMPL
	info->primary_op_tmpl = *op;
	info->op_tmpl = &info->primary_op_tmpl;
#else
	info->op_tmpl = *op;
#endif
}

#endif /* __W25_COMPAT_H */
