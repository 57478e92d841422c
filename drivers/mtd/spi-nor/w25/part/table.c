// SPDX-License-Identifier: GPL-2.0
/* The table of parts: the figures that rows.h refers to, and the look-up. */

#include <linux/kernel.h>
#include <linux/time64.h>

#include "part.h"

/* Times: typical and longest, in microseconds. That of a chip erase is in the row. */

/* W25Q40BV §8.7; tSE is that of a chip past 50,000 cycles. The longest are the W25Q40RL's. */
static const struct w25_time w25_times_40[] = {
	{ 10000, 15000 }, { 700, 3000 },
	{ 30000, 400000 }, { 120000, 800000 }, { 150000, 1200000 }
};

/* W25Q16BV, W25Q32BV and W25Q80DV */
static const struct w25_time w25_times_bv[] = {
	{ 10000, 15000 }, { 700, 3000 },
	{ 30000, 400000 }, { 120000, 1600000 }, { 150000, 2000000 }
};

/* W25Q16RV §9.6 */
static const struct w25_time w25_times_16rv[] = {
	{ 1500, 15000 }, { 250, 2000 },
	{ 30000, 240000 }, { 80000, 800000 }, { 120000, 1200000 }
};

/* W25Q64FV §8.6 */
static const struct w25_time w25_times_64[] = {
	{ 15000, 20000 }, { 450, 3000 },
	{ 45000, 400000 }, { 120000, 1600000 }, { 150000, 2000000 }
};

/* The JV parts up to 8 MiB */
static const struct w25_time w25_times_jv[] = {
	{ 10000, 15000 }, { 400, 3000 },
	{ 45000, 400000 }, { 120000, 1600000 }, { 150000, 2000000 }
};

/* The other FV parts, and the W25Q128JV */
static const struct w25_time w25_times_fv[] = {
	{ 10000, 15000 }, { 700, 3000 },
	{ 45000, 400000 }, { 120000, 1600000 }, { 150000, 2000000 }
};

/* W25Q256JV and W25R256JV §9.6 */
static const struct w25_time w25_times_256jv[] __maybe_unused = {
	{ 10000, 15000 }, { 700, 3000 },
	{ 50000, 400000 }, { 120000, 1600000 }, { 150000, 2000000 }
};

/* W25Q512JV and W25Q01JV */
static const struct w25_time w25_times_512[] __maybe_unused = {
	{ 10000, 15000 }, { 700, 3500 },
	{ 50000, 400000 }, { 120000, 1600000 }, { 150000, 2000000 }
};

/* W25Q02JV */
static const struct w25_time w25_times_02[] __maybe_unused = {
	{ 10000, 15000 }, { 700, 3500 },
	{ 50000, 400000 }, { 200000, 1600000 }, { 300000, 2000000 }
};

/* W25Q64FW */
static const struct w25_time w25_times_fw[] __maybe_unused = {
	{ 10000, 25000 }, { 700, 5000 },
	{ 100000, 400000 }, { 120000, 1600000 }, { 150000, 2000000 }
};

/* From SFDP dumps, with a relative's status write, and its page program where that is longer. */
static const struct w25_time w25_times_jw[] __maybe_unused = {
	{ 10000, 25000 }, { 700, 5000 },
	{ 64000, 896000 }, { 128000, 2464000 }, { 160000, 3136000 }
};

static const struct w25_time w25_times_rv[] = {
	{ 1500, 15000 }, { 190, 2000 },
	{ 30000, 448000 }, { 128000, 1792000 }, { 160000, 2240000 }
};

static const struct w25_time w25_times_pw[] __maybe_unused = {
	{ 1500, 25000 }, { 130, 2000 },
	{ 32000, 448000 }, { 96000, 1344000 }, { 128000, 1792000 }
};

/* Clocks. Where the limit of 03h is not known, it is the family's lowest. */
static const struct w25_clocks w25_clocks_bv = { 104, 50 };
static const struct w25_clocks w25_clocks_32bv = { 104, 50, .quad_out = 80, .quad_io = 80 };
static const struct w25_clocks w25_clocks_64bv = { 104, 33 };
static const struct w25_clocks w25_clocks_fv = { 104, 50, .qpi = 80 };
static const struct w25_clocks w25_clocks_jv = { 133, 50, .qpi = 104, .dtr = 52 };
static const struct w25_clocks w25_clocks_512jv __maybe_unused = {
	133, 50, .dual_io = 90, .qpi = 104, .dtr = 66
};

static const struct w25_clocks w25_clocks_01jv __maybe_unused = {
	133, 50, .dual_io = 90, .quad_io = 104, .qpi = 104, .dtr = 66
};

static const struct w25_clocks w25_clocks_16rv = { 133, 66, .quad_io = 104, .dtr = 84 };
static const struct w25_clocks w25_clocks_dw __maybe_unused = { 104, 33, .dual_io = 80 };
static const struct w25_clocks w25_clocks_fw __maybe_unused = {
	104, 50, .dual_io = 80, .quad_out = 80
};

static const struct w25_clocks w25_clocks_jw __maybe_unused = { 104, 33 };
static const struct w25_clocks w25_clocks_nw __maybe_unused = { 133, 33 };

/* Protection */
#define W25_3_BP_BITS(bytes, all)						\
	.bp = GENMASK(4, 2), .tb = BIT(5), .sec = BIT(6), .step = (bytes), .sec_all = (all), \
	.copies = 1
#define W25_4_BP_BITS(n)	.bp = GENMASK(5, 2), .tb = BIT(6), .step = SZ_64K, .copies = (n)
#define W25_NO_SEC_BP6		.unlisted = { { 0, BIT(6) }, { 0, BIT(6) } }

static const struct w25_layout w25_layout_512k = {
	W25_3_BP_BITS(SZ_64K, 7),
	.unlisted[1][0] = GENMASK(6, 4),
};

static const struct w25_layout w25_layout_1m = {
	W25_3_BP_BITS(SZ_64K, 7),
	.unlisted = { { GENMASK(6, 5), GENMASK(6, 5) }, { GENMASK(6, 5), GENMASK(6, 5) } },
};

static const struct w25_layout w25_layout_2m = { W25_3_BP_BITS(SZ_64K, 6) };
static const struct w25_layout w25_layout_16rv = { W25_3_BP_BITS(SZ_64K, 7), W25_NO_SEC_BP6 };
static const struct w25_layout w25_layout_4m = { W25_3_BP_BITS(SZ_64K, 7), W25_NO_SEC_BP6 };
static const struct w25_layout w25_layout_8m = { W25_3_BP_BITS(SZ_128K, 7), W25_NO_SEC_BP6 };
static const struct w25_layout w25_layout_16m = { W25_3_BP_BITS(SZ_256K, 7), W25_NO_SEC_BP6 };
static const struct w25_layout w25_layout_large __maybe_unused = { W25_4_BP_BITS(1) };
static const struct w25_layout w25_layout_02jv __maybe_unused = { W25_4_BP_BITS(2) };
static const struct w25_layout w25_layout_256m __maybe_unused = {
	W25_4_BP_BITS(1), .unproved = true
};

/* SFDP. A revision means different things under different IDs. */
static const struct w25_signature w25_signatures[] = {
	[W25_GEN_BV] = { 0, 5, BIT(1) },
	[W25_GEN_FV] = { 0, 0 },
	[W25_GEN_JV] = { 5, 7, BIT(4) },
	[W25_GEN_RV] = { 8, U8_MAX, BIT(6) },
	[W25_GEN_FW] = { 5, 5, BIT(4) | BIT(5) },
	[W25_GEN_JW] = { 6, 7, BIT(5) },
	[W25_GEN_NW] = { 6, 7, BIT(4) | BIT(5) },
	[W25_GEN_PW] = { 8, U8_MAX, BIT(6) },
};

/* Features of generations */
#define W25_COMMON	(W25_HAS_SR2 | W25_HAS_VOLATILE_SR | W25_HAS_CMP | W25_HAS_OTP)
#define W25_TWO_SR	(W25_COMMON | W25_HAS_QUAD_IO | W25_HAS_WRSR_PAIR)
#define W25_SPLIT_SR	(W25_COMMON | W25_HAS_SR3 | W25_HAS_WRSR2 | W25_HAS_RESET)
#define W25_THREE_SR	(W25_TWO_SR | W25_SPLIT_SR | W25_HAS_WPS)
#define W25_FV		(W25_THREE_SR | W25_HAS_HOLD_RST | W25_HAS_QPI)
#define W25_OPTION_M	(W25_HAS_HOLD_RST | W25_HAS_QPI | W25_HAS_DTR)
#define W25_JV		(W25_THREE_SR | W25_SAID_SRL)
#define W25_LARGE_R	(W25_THREE_SR | W25_HAS_4B_WRITES | W25_HAS_EAR)
#define W25_LARGE_JV	(W25_LARGE_R | W25_JV)
#define W25_STACKED_JV	(W25_JV | W25_HAS_4B_WRITES | W25_HAS_READ_PARAMS | W25_HAS_DIE_SELECT)
#define W25_RV		(W25_SPLIT_SR | W25_HAS_QUAD_IO | W25_HAS_WP_IN_QUAD)
#define W25_SMALL_RV	(W25_RV | W25_HAS_SRL | W25_HAS_READ_PARAMS)
#define W25_LARGE_RV	(W25_RV | W25_HAS_4B_WRITES)
/* What a one-byte 01h does to SR2 is not known of these, so the two go together. */
#define W25_JW		(W25_TWO_SR | W25_HAS_SR3 | W25_HAS_WPS | W25_HAS_RESET)
#define W25_LARGE_JW	(W25_JW | W25_HAS_4B_WRITES)
/* Earlier firmware may have changed the dummy clocks of its EBh. */
#define W25_NW		(W25_LARGE_JW & ~W25_HAS_QUAD_IO)
#define W25_PW		((W25_SPLIT_SR & ~W25_HAS_OTP) | W25_HAS_WP_IN_QUAD)

/* What generations that share an ID have in common. On an RV, EBh depends on C0h. */
#define W25_LEAST	(W25_HAS_SR2 | W25_HAS_WRSR_PAIR | W25_HAS_EITHER_WRSR)
#define W25_BV_TO_RV	(W25_LEAST | W25_COMMON | W25_HAS_WP_IN_QUAD)
#define W25_JV_OR_RV	(W25_SPLIT_SR | W25_HAS_WPS | W25_MAY_LACK_WPS | W25_HAS_WP_IN_QUAD)
#define W25_JW_OR_PW	((W25_BV_TO_RV & ~W25_HAS_OTP) | W25_HAS_SR3 | W25_HAS_WPS | \
			 W25_MAY_LACK_WPS)

static const char * const w25_percent[] = { "100%", "75%", "50%", "25%", NULL };
static const char * const w25_ohms[] = { "25ohm", "33ohm", "50ohm", "100ohm", NULL };

#define W25_TIMES(name, typ, max)	.times = w25_times_##name, .chip_erase_s = { (typ), (max) }
#define W25_PERCENT	.drive_strengths = w25_percent
#define W25_OHMS	.drive_strengths = w25_ohms
#define W25_STACKED	.die_size = SZ_64M
#define W25_ECC		.ecc_unit = 16

#define W25_ROW(type, capacity, bytes, part_name, layout_name, feature_bits, clocks_name, ...) { \
	.id = 0xef0000 | (type) << 8 | (capacity), .name = (part_name),			\
	.size = SZ_##bytes, .layout = &w25_layout_##layout_name,			\
	.features = (feature_bits), .clocks = &w25_clocks_##clocks_name, __VA_ARGS__ },

#define W25_CLAIM(...)	W25_ROW(__VA_ARGS__, .generation = W25_GEN_UNKNOWN)
#define W25_PART(type, capacity, bytes, gen, ...)					\
	W25_ROW(type, capacity, bytes, __VA_ARGS__, .generation = W25_GEN_##gen)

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

/* Return: the row that claims @id, with what every holder of it has; or NULL. */
const struct w25_part *w25_find_claim(u32 id)
{
	return w25_find_part(id, W25_GEN_UNKNOWN, false);
}

struct w25_time w25_work_time(const struct w25_part *part, enum w25_work work)
{
	if (work != W25_WORK_CHIP)
		return part->times[work];

	return (struct w25_time){ part->chip_erase_s[0] * (u32)USEC_PER_SEC,
				  part->chip_erase_s[1] * (u32)USEC_PER_SEC };
}

/* Return: how SFDP shows @generation, or NULL for %W25_GEN_UNKNOWN. */
const struct w25_signature *w25_signature(enum w25_generation generation)
{
	return generation == W25_GEN_UNKNOWN ? NULL : &w25_signatures[generation];
}
