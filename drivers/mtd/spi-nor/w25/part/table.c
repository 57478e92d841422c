// SPDX-License-Identifier: GPL-2.0
/* The table of parts: the figures that rows.h refers to, and the look-up. */

#include <linux/kernel.h>

#include "part.h"

/* W25Q40BV §8.7; tSE is that of a chip past 50,000 cycles. The longest are the W25Q40RL's. */
static const struct w25_time w25q40_times[W25_WORK_COUNT] = {
	[W25_WORK_STATUS] = { 10000, 15000 },
	[W25_WORK_PAGE] = { 700, 3000 },
	[W25_WORK_4K] = { 30000, 400000 },
	[W25_WORK_32K] = { 120000, 800000 },
	[W25_WORK_64K] = { 150000, 1200000 },
	[W25_WORK_CHIP] = { 1000000, 5000000 },
};

/* W25Q16RV §9.6 */
static const struct w25_time w25q16rv_times[W25_WORK_COUNT] = {
	[W25_WORK_STATUS] = { 1500, 15000 },
	[W25_WORK_PAGE] = { 250, 2000 },
	[W25_WORK_4K] = { 30000, 240000 },
	[W25_WORK_32K] = { 80000, 800000 },
	[W25_WORK_64K] = { 120000, 1200000 },
	[W25_WORK_CHIP] = { 3000000, 20000000 },
};

/* W25Q64FV §8.6. The slowest of the five, so it also bounds the W25Q16JV. */
static const struct w25_time w25q64_times[W25_WORK_COUNT] = {
	[W25_WORK_STATUS] = { 15000, 20000 },
	[W25_WORK_PAGE] = { 450, 3000 },
	[W25_WORK_4K] = { 45000, 400000 },
	[W25_WORK_32K] = { 120000, 1600000 },
	[W25_WORK_64K] = { 150000, 2000000 },
	[W25_WORK_CHIP] = { 20000000, 100000000 },
};

/* W25Q257FV and W25R256JV §9.6 */
static const struct w25_time w25q256_times[W25_WORK_COUNT] = {
	[W25_WORK_STATUS] = { 10000, 15000 },
	[W25_WORK_PAGE] = { 700, 3000 },
	[W25_WORK_4K] = { 45000, 400000 },
	[W25_WORK_32K] = { 120000, 1600000 },
	[W25_WORK_64K] = { 150000, 2000000 },
	[W25_WORK_CHIP] = { 80000000, 400000000 },
};

static const char * const w25_percent[] = { "100%", "75%", "50%", "25%", NULL };
static const char * const w25_ohms[] = { "25ohm", "33ohm", "50ohm", "100ohm", NULL };

#define W25_3_BP_BITS(bytes)	.bp = GENMASK(4, 2), .tb = BIT(5), .sec = BIT(6), .step = (bytes)
#define W25_NO_SEC_BP6		.unlisted = { { 0, BIT(6) }, { 0, BIT(6) } }

static const struct w25_layout w25_layout_512K = {
	W25_3_BP_BITS(SZ_64K),
	.unlisted[1][0] = GENMASK(6, 4),
};

static const struct w25_layout w25_layout_2M = { W25_3_BP_BITS(SZ_64K), W25_NO_SEC_BP6 };
static const struct w25_layout w25_layout_8M = { W25_3_BP_BITS(SZ_128K), W25_NO_SEC_BP6 };

static const struct w25_layout w25_layout_32M = {
	.bp = GENMASK(5, 2),
	.tb = BIT(6),
	.step = SZ_64K,
};

static const struct w25_signature w25_signature_BV = { 0, 0 };
static const struct w25_signature w25_signature_FV = { 0, 0 };
static const struct w25_signature w25_signature_JV = { 5, 7, .qer = 4 };
static const struct w25_signature w25_signature_RV = { 8, U8_MAX, .qer = 6 };

#define W25_COMMON	(W25_HAS_SR2 | W25_HAS_VOLATILE_SR | W25_HAS_CMP | W25_HAS_OTP)
#define W25_TWO_SR	(W25_COMMON | W25_HAS_QUAD_IO | W25_HAS_WRSR_PAIR)
#define W25_SPLIT_SR	(W25_COMMON | W25_HAS_SR3 | W25_HAS_WRSR2)
#define W25_THREE_SR	(W25_TWO_SR | W25_SPLIT_SR | W25_HAS_WPS)
#define W25_RV		(W25_SPLIT_SR | W25_HAS_QUAD_IO | W25_HAS_WP_IN_QUAD)

#define W25_ROW(jedec, bytes, ...) {						\
	.id = (jedec), .size = SZ_##bytes, .layout = &w25_layout_##bytes,	\
	.banks = DIV_ROUND_UP(SZ_##bytes, W25_BANK_SIZE), __VA_ARGS__ },

#define W25_ID(jedec, bytes, core_name, ...)	W25_ROW(jedec, bytes, __VA_ARGS__)
#define W25_PART(jedec, bytes, gen, ...)					\
	W25_ROW(jedec, bytes, .generation = W25_GEN_##gen,			\
		.signature = &w25_signature_##gen, __VA_ARGS__)

static const struct w25_part w25_parts[] = {
#include "rows.h"
};

/* Return: the first row for @id that follows @previous, or NULL. */
const struct w25_part *w25_next_part(u32 id, const struct w25_part *previous)
{
	const struct w25_part *part = previous ? previous + 1 : w25_parts;

	for (; part < w25_parts + ARRAY_SIZE(w25_parts); part++)
		if (part->id == id)
			return part;

	return NULL;
}

/**
 * w25_find_part() - look a part up
 * @id: JEDEC ID
 * @generation: as SFDP shows it
 * @rpmc: whether SFDP lists an RPMC table
 *
 * Return: the part, or NULL. Every ID that the driver claims has an entry for
 * %W25_GEN_UNKNOWN.
 */
const struct w25_part *w25_find_part(u32 id, enum w25_generation generation, bool rpmc)
{
	const struct w25_part *part = NULL;

	while ((part = w25_next_part(id, part)))
		if (part->generation == generation && (rpmc || !part->rpmc))
			return part;

	return NULL;
}

const char *w25_generation_name(enum w25_generation generation)
{
	static const char * const names[] = {
		[W25_GEN_UNKNOWN] = "unknown",
		[W25_GEN_BV] = "bv",
		[W25_GEN_FV] = "fv",
		[W25_GEN_JV] = "jv",
		[W25_GEN_RV] = "rv",
	};

	return names[generation];
}
