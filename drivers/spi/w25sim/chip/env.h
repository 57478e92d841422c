/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that the model takes from its surroundings: integers, strings, memory,
 * random numbers, SHA-256 and an error log. No other file of the model but
 * w25sim.h includes a header from outside. A user-space build brings the same
 * names in w25sim-env.h.
 */
#ifndef __W25SIM_CHIP_ENV_H
#define __W25SIM_CHIP_ENV_H

#ifdef __KERNEL__
#include <crypto/sha2.h>
#include <linux/align.h>
#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/mtd/w25-compat.h>
#include <linux/prandom.h>
#include <linux/random.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>
#include <linux/units.h>
#include <linux/vmalloc.h>

/* The largest array that is allocated in one piece. The kernel must back all of it at once. */
#define SIM_MAX_ONE_PIECE	SZ_32M
/* For memory that a write to the flash needs, which may itself be meant to free some. */
#define SIM_GFP_WRITE		GFP_NOIO
#else
#include <w25sim-env.h>

#define SIM_MAX_ONE_PIECE	(16 * SZ_16M)
#define SIM_GFP_WRITE		GFP_KERNEL
#endif

#endif /* __W25SIM_CHIP_ENV_H */
