/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between kernels in the spi-nor core. w25-compat.mk defines W25_HAVE_*. */
#ifndef __W25_COMPAT_H
#define __W25_COMPAT_H

#include <linux/mtd/spi-nor.h>
#include <linux/mtd/w25-compat.h>

#include "../core.h"

/* Linux 6.7 reshaped struct flash_info. */
#ifdef SNOR_ID
static inline bool w25_info_needs_sfdp(const struct flash_info *info)
{
	return !info->size;
}

static inline struct flash_info w25_info_of(u32 jedec_id, u32 size, char *name, u8 flags)
{
	return (struct flash_info){ .size = size, .name = name, .no_sfdp_flags = flags };
}
#else
static inline bool w25_info_needs_sfdp(const struct flash_info *info)
{
	return info->parse_sfdp;
}

static inline struct flash_info w25_info_of(u32 jedec_id, u32 size, char *name, u8 flags)
{
	return (struct flash_info){ name, INFO(jedec_id, 0, SZ_64K, size / SZ_64K)
				    .no_sfdp_flags = flags };
}
#endif

/* The ID that the core has read. Before 6.2 it keeps none, but has no generic entry either. */
static inline u32 w25_jedec_id(const struct spi_nor *nor)
{
#ifdef W25_HAVE_NOR_ID
	return nor->id ? get_unaligned_be24(nor->id) : 0;
#else
	return get_unaligned_be24(nor->info ? nor->info->id : nor->bouncebuf);
#endif
}

/* Since 6.6, and in later releases of 6.1. */
#ifdef W25_HAVE_MTD_REFCNT
#define W25_MTD_COUNTS_REFERENCES	true
#else
#define W25_MTD_COUNTS_REFERENCES	false
#endif

#endif /* __W25_COMPAT_H */
