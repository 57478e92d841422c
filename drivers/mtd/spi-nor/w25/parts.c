// SPDX-License-Identifier: GPL-2.0
/* The table of parts. */

#include <linux/kernel.h>

#include "parts.h"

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

#define W25Q40		.id = 0xef4013, .size = SZ_512K, .times = w25q40_times
#define W25Q16		.id = 0xef7015, .size = SZ_2M
#define W25Q64		.id = 0xef4017, .size = SZ_8M, .times = w25q64_times
#define W25Q256		.id = 0xef4019, .size = SZ_32M, .times = w25q256_times

#define W25_COMMON	(W25_HAS_SR2 | W25_HAS_VOLATILE_SR | W25_HAS_CMP | W25_HAS_OTP)
#define W25_TWO_SR	(W25_COMMON | W25_HAS_QUAD_IO | W25_HAS_WRSR_PAIR)
#define W25_SPLIT_SR	(W25_COMMON | W25_HAS_SR3 | W25_HAS_WRSR2)
#define W25_THREE_SR	(W25_TWO_SR | W25_SPLIT_SR | W25_HAS_WPS)
#define W25_RV		(W25_SPLIT_SR | W25_HAS_QUAD_IO | W25_HAS_WP_IN_QUAD)

static const struct w25_part w25_parts[] = {
	{
		W25Q40,
		.name = "W25Q40",
		.features = W25_TWO_SR | W25_HAS_EITHER_WRSR,
		.max_mhz = 104,
		.slow_read_mhz = 50,
	}, {
		W25Q40,
		.name = "W25Q40BV/W25Q40CL",
		.generation = W25_GEN_BV,
		.features = W25_TWO_SR,
		.max_mhz = 104,
		.slow_read_mhz = 50,
	}, {
		W25Q40,
		.name = "W25Q40RL",
		.generation = W25_GEN_RV,
		.features = W25_RV | W25_HAS_SRL | W25_HAS_READ_PARAMS,
		.max_mhz = 133,
		.slow_read_mhz = 66,
	}, {
		/* No EBh: on an RV it depends on C0h, which a JV does not take. */
		W25Q16,
		.name = "W25Q16",
		.features = W25_SPLIT_SR | W25_HAS_WPS | W25_MAY_LACK_WPS | W25_HAS_WP_IN_QUAD,
		.max_mhz = 133,
		.slow_read_mhz = 50,
		.times = w25q64_times,
	}, {
		W25Q16,
		.name = "W25Q16JV",
		.generation = W25_GEN_JV,
		.features = W25_THREE_SR,
		.drive_strengths = w25_percent,
		.max_mhz = 133,
		.slow_read_mhz = 50,
		.times = w25q64_times,
	}, {
		W25Q16,
		.name = "W25Q16RV",
		.generation = W25_GEN_RV,
		.features = W25_RV | W25_HAS_SRL | W25_HAS_READ_PARAMS | W25_HAS_HOLD_RST |
			    W25_HAS_DTR | W25_HAS_QPI,
		.drive_strengths = w25_ohms,
		.max_mhz = 133,
		.slow_read_mhz = 66,
		.times = w25q16rv_times,
	}, {
		/* The W25Q64BV predates SFDP and much else. */
		W25Q64,
		.name = "W25Q64",
		.features = W25_HAS_SR2 | W25_HAS_WRSR_PAIR,
		.max_mhz = 104,
		.slow_read_mhz = 33,
	}, {
		W25Q64,
		.name = "W25Q64FV/W25Q64CV",
		.generation = W25_GEN_FV,
		.features = W25_TWO_SR | W25_HAS_QPI,
		.max_mhz = 104,
		.slow_read_mhz = 33,
	}, {
		W25Q64,
		.name = "W25Q64JV",
		.generation = W25_GEN_JV,
		.features = W25_THREE_SR,
		.drive_strengths = w25_percent,
		.max_mhz = 133,
		.slow_read_mhz = 50,
	}, {
		W25Q64,
		.name = "W25Q64RV",
		.generation = W25_GEN_RV,
		.features = W25_RV,
		.max_mhz = 133,
		.slow_read_mhz = 50,
	}, {
		W25Q256,
		.name = "W25Q256",
		.features = W25_THREE_SR,
		.drive_strengths = w25_percent,
		.max_mhz = 104,
		.slow_read_mhz = 50,
	}, {
		W25Q256,
		.name = "W25Q256FV/W25Q257FV",
		.generation = W25_GEN_FV,
		.features = W25_THREE_SR | W25_HAS_HOLD_RST | W25_HAS_QPI,
		.drive_strengths = w25_percent,
		.max_mhz = 104,
		.qpi_mhz = 80,
		.slow_read_mhz = 50,
	}, {
		W25Q256,
		.name = "W25R256JV",
		.generation = W25_GEN_JV,
		.rpmc = true,
		.features = W25_THREE_SR | W25_HAS_4B_WRITES,
		.drive_strengths = w25_percent,
		.max_mhz = 133,
		.slow_read_mhz = 50,
	}, {
		W25Q256,
		.name = "W25Q256JV/W25Q257JV",
		.generation = W25_GEN_JV,
		.features = W25_THREE_SR | W25_HAS_4B_WRITES,
		.drive_strengths = w25_percent,
		.max_mhz = 133,
		.slow_read_mhz = 50,
	}, {
		W25Q256,
		.name = "W25Q25RV",
		.generation = W25_GEN_RV,
		.features = W25_RV | W25_HAS_4B_WRITES,
		.max_mhz = 133,
		.slow_read_mhz = 50,
	},
};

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
	const struct w25_part *part;

	for (part = w25_parts; part < w25_parts + ARRAY_SIZE(w25_parts); part++)
		if (part->id == id && part->generation == generation && (rpmc || !part->rpmc))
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
