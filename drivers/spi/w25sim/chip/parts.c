// SPDX-License-Identifier: GPL-2.0
/* The parts: first those with a datasheet, then those that are known at second hand. */

#include "parts.h"

#define SIM_USUAL_BLOCK_TIMES						\
	[SIM_ERASE_32K] = { 120000, 1600000 },				\
	[SIM_ERASE_64K] = { 150000, 2000000 }

#define SIM_256MBIT_TIMES						\
	[SIM_WRITE_STATUS] = { 10000, 15000 },				\
	[SIM_PROGRAM] = { 700, 3000 },					\
	SIM_USUAL_BLOCK_TIMES,						\
	[SIM_ERASE_CHIP] = { 80000000, 400000000 }

#define SIM_256FV							\
	.id = { 0xef, 0x40, 0x19 },					\
	.features = SIM_SR3 | SIM_QPI | SIM_QPI_ID | SIM_RESET |	\
		    SIM_WORD_READS | SIM_4BYTE | SIM_EAR | SIM_WPS |	\
		    SIM_ALIGNED_QUAD,					\
	.sr3_writable = 0xe6,						\
	.mhz = 104, .read_mhz = 50,					\
	.set_mhz = { 40, 80, 104, 104 },				\
	.low_vcc_mhz = { 33, 80, 80, 80 },				\
	.first_byte_us = { 30, 50 }, .next_byte_ns = { 2500, 12000 },	\
	.times_us = {							\
		SIM_256MBIT_TIMES,					\
		[SIM_ERASE_4K] = { 45000, 400000 },			\
	}

#define SIM_JV		(SIM_SR3 | SIM_RESET | SIM_WPS | SIM_ALIGNED_QUAD)
#define SIM_FV		(SIM_JV | SIM_QPI | SIM_WORD_READS)
#define SIM_LARGE	(SIM_4BYTE | SIM_4BYTE_WRITES)
#define SIM_LARGE_JV	(SIM_JV | SIM_SRL | SIM_LARGE | SIM_ALIGNED_READS)
#define SIM_ANY_RV	(SIM_SR3 | SIM_RESET | SIM_RV | SIM_SPI_PARAMS | SIM_ALIGNED_READS)

/*
 * Their datasheets have no time for part of a page, but their SFDP has: 32 us for
 * one byte and 3 us for each further one, and at most six times that.
 */
#define SIM_SFDP_BYTE_TIMES						\
	.next_byte_ns = { 3000, 18000 },				\
	.first_byte_us = { 32 - 3, 6 * (32 - 3) }

#define SIM_256JV							\
	.id = { 0xef, 0x40, 0x19 },					\
	.sr3_writable = 0x66,						\
	.sfdp_minor = 5, .sfdp_qer = 4,					\
	.mhz = 133, .read_mhz = 50,					\
	.times_us = { SIM_256MBIT_TIMES, [SIM_ERASE_4K] = { 50000, 400000 } }, \
	SIM_SFDP_BYTE_TIMES

#define SIM_JV_TIMES(page_us)						\
	[SIM_WRITE_STATUS] = { 10000, 15000 },				\
	[SIM_PROGRAM] = { page_us, 3000 },				\
	[SIM_ERASE_4K] = { 45000, 400000 },				\
	SIM_USUAL_BLOCK_TIMES

#define SIM_RV_TIMES							\
	[SIM_WRITE_STATUS] = { 1500, 15000 },				\
	[SIM_PROGRAM] = { 250, 2000 },					\
	[SIM_ERASE_4K] = { 30000, 240000 },				\
	[SIM_ERASE_32K] = { 80000, 800000 },				\
	[SIM_ERASE_64K] = { 120000, 1200000 }

#define SIM_BV_TIMES							\
	[SIM_WRITE_STATUS] = { 10000, 15000 },				\
	[SIM_PROGRAM] = { 700, 3000 },					\
	[SIM_ERASE_4K] = { 30000, 400000 },				\
	[SIM_ERASE_32K] = { 120000, 800000 },				\
	[SIM_ERASE_64K] = { 150000, 1000000 }

#define SIM_FV_TIMES							\
	[SIM_WRITE_STATUS] = { 10000, 15000 },				\
	[SIM_PROGRAM] = { 700, 3000 },					\
	[SIM_ERASE_4K] = { 45000, 400000 },				\
	SIM_USUAL_BLOCK_TIMES

#define SIM_FW_TIMES							\
	[SIM_WRITE_STATUS] = { 10000, 25000 },				\
	[SIM_PROGRAM] = { 700, 5000 },					\
	[SIM_ERASE_4K] = { 100000, 400000 },				\
	SIM_USUAL_BLOCK_TIMES

#define SIM_128JV							\
	.id = { 0xef, 0x40, 0x18 },					\
	.sr3_writable = 0x64,						\
	.sfdp_minor = 5, .sfdp_qer = 4,					\
	.mhz = 133, .read_mhz = 50,					\
	.times_us = {							\
		SIM_JV_TIMES(700),					\
		[SIM_ERASE_CHIP] = { 40000000, 200000000 },		\
	},								\
	SIM_SFDP_BYTE_TIMES

#define SIM_LARGE_JV_TIMES						\
	[SIM_WRITE_STATUS] = { 10000, 15000 },				\
	[SIM_PROGRAM] = { 700, 3500 },					\
	[SIM_ERASE_4K] = { 50000, 400000 },				\
	[SIM_ERASE_CHIP] = { 200000000, 1000000000 }

/* Where SFDP does not give a time, the W25Q64FW lends it. */
#define SIM_JW_TIMES							\
	[SIM_WRITE_STATUS] = { 10000, 25000 },				\
	[SIM_PROGRAM] = { 700, 4200 },					\
	[SIM_ERASE_4K] = { 64000, 896000 },				\
	[SIM_ERASE_32K] = { 128000, 1792000 },				\
	[SIM_ERASE_64K] = { 160000, 2240000 }

#define SIM_JW_OR_NW							\
	.sfdp_minor = 6, .sfdp_qer = 5,					\
	.read_mhz = 50,							\
	.wake_us = 30

#define SIM_RV_OR_PW							\
	.factory = { 0x00, 0x04, 0x40 },				\
	.sfdp_minor = 8, .sfdp_qer = 6,					\
	.mhz = 133, .read_mhz = 66,					\
	.set_mhz = { [2] = 104, 133 },					\
	.low_vcc_mhz = { [2] = 104, 133 }

static const struct sim_limit sim_limits_16bv[] = { { 0xe3, 50 }, {} };
static const struct sim_limit sim_limits_slow_quad[] = {
	{ 0x6b, 80 }, { 0xeb, 80 }, { 0xe7, 80 }, { 0xe3, 80 }, { 0x32, 80 }, { 0x94, 80 },
	{ 0x77, 80 }, {}
};

/* The datasheet takes E7h and E3h out of its 104 MHz, and names no other limit for them. */
static const struct sim_limit sim_limits_64fw[] = {
	{ 0x6b, 80 }, { 0xbb, 80 }, { 0xe7, 80 }, { 0xe3, 80 }, {}
};

static const struct sim_limit sim_limits_512jv[] = { { 0xbb, 90 }, { 0xbc, 90 }, { 0xbd, 66 }, {} };
static const struct sim_limit sim_limits_02jv[] = {
	{ 0xbb, 90 }, { 0xbc, 90 }, { 0xbd, 66 }, { 0xeb, 133 }, { 0xec, 133 }, {}
};

static const struct sim_part sim_parts[] = {
	{
		.name = "w25q40bv",
		.id = { 0xef, 0x40, 0x13 },
		.features = SIM_WORD_READS | SIM_LATE_SUS,
		.mhz = 104, .read_mhz = 50,
		.first_byte_us = { 20, 50 }, .next_byte_ns = { 2500, 12000 },
		.times_us = { SIM_BV_TIMES, [SIM_ERASE_CHIP] = { 1000000, 4000000 } },
	}, {
		.name = "w25q16rv",
		.id = { 0xef, 0x70, 0x15 },
		.features = SIM_ANY_RV | SIM_SRL | SIM_QPI | SIM_DTR,
		.factory = { 0x00, 0x04, 0x40 },
		.sr3_writable = 0xe0,
		.sfdp_minor = 8, .sfdp_qer = 6,
		.mhz = 133, .read_mhz = 66, .dtr_mhz = 84,
		.set_mhz = { [2] = 104, 133 },
		.low_vcc_mhz = { [2] = 104, 133 },
		.times_us = { SIM_RV_TIMES, [SIM_ERASE_CHIP] = { 3000000, 20000000 } },
	}, {
		.name = "w25q64fv",
		.id = { 0xef, 0x40, 0x17 },
		.features = SIM_QPI | SIM_QPI_ID | SIM_RESET | SIM_WORD_READS | SIM_ALIGNED_QUAD,
		.mhz = 104, .read_mhz = 50,
		.set_mhz = { 50, 80, 104, 104 },
		/* §7.2.39 has 104 MHz for eight clocks, but §8.6 allows no command over 80. */
		.low_vcc_mhz = { 40, 60, 80, 80 },
		.first_byte_us = { 20, 50 }, .next_byte_ns = { 2500, 10000 },
		.times_us = {
			SIM_USUAL_BLOCK_TIMES,
			[SIM_WRITE_STATUS] = { 15000, 20000 },
			[SIM_PROGRAM] = { 450, 3000 },
			[SIM_ERASE_4K] = { 45000, 400000 },
			[SIM_ERASE_CHIP] = { 20000000, 100000000 },
		},
	}, {
		.name = "w25q257fv",
		SIM_256FV,
		.factory = { 0x00, 0x00, 0x62 },
	}, {
		.name = "w25r256jv",
		SIM_256JV,
		.features = SIM_JV | SIM_LARGE | SIM_EAR | SIM_FIXED_QE | SIM_RPMC | SIM_NO_WP,
		.factory = { 0x00, 0x02, 0x40 },
	}, {
		.name = "w25q40rl",
		.id = { 0xef, 0x40, 0x13 },
		.features = SIM_ANY_RV | SIM_SRL | SIM_QPI | SIM_FIXED_QE,
		.factory = { 0x00, 0x06, 0x40 },
		.sr3_writable = 0xe0,
		.sfdp_minor = 8, .sfdp_qer = 6,
		.mhz = 133, .read_mhz = 84,
		.set_mhz = { [2] = 133, 133 },
		.low_vcc_mhz = { [2] = 104, 104 },
		.times_us = { SIM_RV_TIMES, [SIM_ERASE_CHIP] = { 800000, 5000000 } },
	}, {
		/* This and the next three follow their nearest relative above. */
		.name = "w25q16jv",
		.id = { 0xef, 0x70, 0x15 },
		.features = SIM_JV | SIM_QPI | SIM_DTR,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe4,
		.sfdp_minor = 5, .sfdp_qer = 4,
		.mhz = 133, .read_mhz = 50, .dtr_mhz = 84,
		.set_mhz = { 50, 80, 104, 133 },
		.low_vcc_mhz = { 50, 80, 104, 104 },
		.times_us = { SIM_JV_TIMES(400), [SIM_ERASE_CHIP] = { 5000000, 25000000 } },
		SIM_SFDP_BYTE_TIMES,
	}, {
		.name = "w25q64jv",
		.id = { 0xef, 0x40, 0x17 },
		.features = SIM_JV | SIM_FIXED_QE,
		.factory = { 0x00, 0x02, 0x60 },
		.sr3_writable = 0x64,
		.sfdp_minor = 5, .sfdp_qer = 4,
		.mhz = 133, .read_mhz = 50,
		.times_us = { SIM_JV_TIMES(400), [SIM_ERASE_CHIP] = { 20000000, 100000000 } },
		SIM_SFDP_BYTE_TIMES,
	}, {
		.name = "w25q256fv",
		SIM_256FV,
		.factory = { 0x00, 0x00, 0x60 },
	}, {
		.name = "w25q256jv",
		SIM_256JV,
		.features = SIM_JV | SIM_LARGE | SIM_EAR | SIM_FIXED_QE,
		.factory = { 0x00, 0x02, 0x60 },
	}, {
		.name = "w25q80dv",
		.id = { 0xef, 0x40, 0x14 },
		.features = SIM_RESET | SIM_ALIGNED_QUAD,
		.sfdp_minor = 5, .sfdp_qer = 1,
		.mhz = 104, .read_mhz = 50,
		.first_byte_us = { 15, 30 }, .next_byte_ns = { 2500, 5000 },
		.times_us = {
			[SIM_WRITE_STATUS] = { 10000, 15000 },
			[SIM_PROGRAM] = { 800, 3000 },
			[SIM_ERASE_4K] = { 45000, 300000 },
			[SIM_ERASE_32K] = { 120000, 800000 },
			[SIM_ERASE_64K] = { 150000, 1000000 },
			[SIM_ERASE_CHIP] = { 2000000, 6000000 },
		},
	}, {
		.name = "w25q16bv",
		.id = { 0xef, 0x40, 0x15 },
		.features = SIM_EARLY | SIM_NO_SFDP | SIM_WORD_READS,
		.mhz = 104, .read_mhz = 50,
		.limits = sim_limits_16bv,
		.first_byte_us = { 20, 50 }, .next_byte_ns = { 2500, 12000 },
		.times_us = { SIM_BV_TIMES, [SIM_ERASE_CHIP] = { 3000000, 10000000 } },
	}, {
		.name = "w25q16dv",
		.id = { 0xef, 0x40, 0x15 },
		.features = SIM_RESET | SIM_WORD_READS,
		.mhz = 104, .read_mhz = 50,
		.first_byte_us = { 20, 50 }, .next_byte_ns = { 2500, 10000 },
		.times_us = {
			[SIM_WRITE_STATUS] = { 10000, 15000 },
			[SIM_PROGRAM] = { 700, 3000 },
			[SIM_ERASE_4K] = { 60000, 400000 },
			[SIM_ERASE_32K] = { 150000, 800000 },
			[SIM_ERASE_64K] = { 180000, 1000000 },
			[SIM_ERASE_CHIP] = { 3000000, 10000000 },
		},
	}, {
		.name = "w25q32bv",
		.id = { 0xef, 0x40, 0x16 },
		.features = SIM_WORD_READS,
		.mhz = 104, .read_mhz = 50,
		.limits = sim_limits_slow_quad,
		.first_byte_us = { 20, 50 }, .next_byte_ns = { 2500, 12000 },
		.times_us = { SIM_BV_TIMES, [SIM_ERASE_CHIP] = { 7000000, 15000000 } },
	}, {
		.name = "w25q32fv",
		.id = { 0xef, 0x40, 0x16 },
		.features = SIM_FV | SIM_QPI_ID,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe4,
		.mhz = 104, .read_mhz = 50,
		.set_mhz = { 33, 80, 104, 104 },
		.low_vcc_mhz = { 33, 80, 104, 104 },
		.first_byte_us = { 30, 50 }, .next_byte_ns = { 2500, 12000 },
		.times_us = { SIM_FV_TIMES, [SIM_ERASE_CHIP] = { 10000000, 50000000 } },
	}, {
		.name = "w25q32jv",
		.id = { 0xef, 0x70, 0x16 },
		.features = SIM_JV | SIM_SRL | SIM_QPI | SIM_DTR,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe4,
		.sfdp_minor = 5, .sfdp_qer = 4,
		.mhz = 133, .read_mhz = 50, .dtr_mhz = 66,
		.set_mhz = { 50, 80, 104, 133 },
		.low_vcc_mhz = { 33, 50, 80, 104 },
		.times_us = { SIM_JV_TIMES(400), [SIM_ERASE_CHIP] = { 10000000, 50000000 } },
		SIM_SFDP_BYTE_TIMES,
	}, {
		.name = "w25q128fv",
		.id = { 0xef, 0x40, 0x18 },
		.features = SIM_FV | SIM_QPI_ID,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe4,
		.mhz = 104, .read_mhz = 50,
		.set_mhz = { 40, 80, 104, 104 },
		.low_vcc_mhz = { 33, 80, 80, 80 },
		.first_byte_us = { 30, 50 }, .next_byte_ns = { 2500, 12000 },
		.times_us = { SIM_FV_TIMES, [SIM_ERASE_CHIP] = { 40000000, 200000000 } },
	}, {
		.name = "w25q128jv",
		SIM_128JV,
		.features = SIM_JV | SIM_SRL | SIM_FIXED_QE,
		.factory = { 0x00, 0x02, 0x60 },
	}, {
		.name = "w25q64fw",
		.id = { 0xef, 0x60, 0x17 },
		.features = SIM_FV,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe4,
		.sfdp_minor = 5, .sfdp_qer = 4,
		.mhz = 104, .read_mhz = 50,
		.limits = sim_limits_64fw,
		.set_mhz = { 26, 80, 104, 104 },
		.low_vcc_mhz = { 26, 80, 104, 104 },
		.suspend_us = 100,
		.first_byte_us = { 30, 60 }, .next_byte_ns = { 2500, 12000 },
		.times_us = { SIM_FW_TIMES, [SIM_ERASE_CHIP] = { 20000000, 100000000 } },
	}, {
		.name = "w25q512jv",
		.id = { 0xef, 0x70, 0x20 },
		.features = SIM_LARGE_JV | SIM_EAR | SIM_QPI | SIM_DTR,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe6,
		.sfdp_minor = 6, .sfdp_qer = 4,
		.mhz = 133, .read_mhz = 50, .dtr_mhz = 84,
		.limits = sim_limits_512jv,
		.set_mhz = { 33, 50, 104, 133 },
		.low_vcc_mhz = { 33, 50, 80, 104 },
		.times_us = { SIM_LARGE_JV_TIMES, SIM_USUAL_BLOCK_TIMES },
		SIM_SFDP_BYTE_TIMES,
	}, {
		.name = "w25q01jv",
		.id = { 0xef, 0x40, 0x21 },
		.features = SIM_LARGE_JV | SIM_STACKED | SIM_SPI_PARAMS | SIM_FIXED_QE,
		.factory = { 0x00, 0x02, 0x40 },
		.sr3_writable = 0x66,
		.sfdp_minor = 6, .sfdp_qer = 4,
		.mhz = 133, .read_mhz = 50,
		.limits = sim_limits_512jv,
		.set_mhz = { [2] = 104, 133 },
		.times_us = { SIM_LARGE_JV_TIMES, SIM_USUAL_BLOCK_TIMES },
		SIM_SFDP_BYTE_TIMES,
	}, {
		.name = "w25q02jv",
		.id = { 0xef, 0x70, 0x22 },
		.features = SIM_LARGE_JV | SIM_STACKED | SIM_DIE_SUSPEND | SIM_SPI_PARAMS |
			    SIM_QPI | SIM_DTR,
		.factory = { 0x00, 0x00, 0x00 },
		.sr3_writable = 0xe6,
		.sfdp_minor = 6, .sfdp_qer = 4,
		.mhz = 133, .read_mhz = 50, .dtr_mhz = 80,
		.limits = sim_limits_02jv,
		.set_mhz = { 25, 50, 104, 133 },
		.low_vcc_mhz = { 25, 50, 80, 104 },
		.times_us = {
			SIM_LARGE_JV_TIMES,
			[SIM_ERASE_32K] = { 200000, 1600000 },
			[SIM_ERASE_64K] = { 300000, 2000000 },
		},
		SIM_SFDP_BYTE_TIMES,
	}, {
		/* No datasheet: a W25Q128JV with what the W25R256JV adds. */
		.name = "w25r128jv",
		SIM_128JV,
		.features = SIM_JV | SIM_FIXED_QE | SIM_RPMC | SIM_NO_WP,
		.factory = { 0x00, 0x02, 0x40 },
	}, {
		/* No datasheet: its SFDP table, and the W25Q16RV. */
		.name = "w25q12rv",
		.id = { 0xef, 0x40, 0x18 },
		SIM_RV_OR_PW,
		.features = SIM_ANY_RV | SIM_CLAIMS_DTR | SIM_HALF_DENSITY,
		.sr3_writable = 0xe0,
		.times_us = { SIM_RV_TIMES, [SIM_ERASE_CHIP] = { 30000000, 200000000 } },
		SIM_SFDP_BYTE_TIMES,
	}, {
		/* No datasheet: its SFDP table, and the W25Q16RV. */
		.name = "w25q01rv",
		.id = { 0xef, 0x70, 0x21 },
		SIM_RV_OR_PW,
		.features = SIM_ANY_RV | SIM_LARGE | SIM_QPI | SIM_DTR,
		.sr3_writable = 0xe2,
		.dtr_mhz = 84,
		.suspend_us = 64, .wake_us = 5,
		.times_us = {
			[SIM_WRITE_STATUS] = { 1500, 15000 },
			[SIM_PROGRAM] = { 190, 2000 },
			[SIM_ERASE_4K] = { 32000, 448000 },
			[SIM_ERASE_32K] = { 128000, 1792000 },
			[SIM_ERASE_64K] = { 160000, 2240000 },
			[SIM_ERASE_CHIP] = { 120000000, 1680000000 },
		},
		SIM_SFDP_BYTE_TIMES,
	}, {
		/* No datasheet: its SFDP table, and the W25Q16RV. */
		.name = "w25q64pw",
		.id = { 0xef, 0x60, 0x17 },
		SIM_RV_OR_PW,
		.features = SIM_ANY_RV | SIM_CLAIMS_DTR | SIM_ECC,
		.sr3_writable = 0xe0,
		.times_us = {
			[SIM_WRITE_STATUS] = { 1500, 15000 },
			[SIM_PROGRAM] = { 130, 1800 },
			[SIM_ERASE_4K] = { 32000, 320000 },
			[SIM_ERASE_32K] = { 96000, 960000 },
			[SIM_ERASE_64K] = { 128000, 1280000 },
			[SIM_ERASE_CHIP] = { 8000000, 80000000 },
		},
		SIM_SFDP_BYTE_TIMES,
	}, {
		/* No datasheet: programmers' chip lists, and the W25Q64FV and W25Q64FW. */
		.name = "w25q32dw",
		.id = { 0xef, 0x60, 0x16 },
		.features = SIM_NO_SFDP | SIM_RESET | SIM_QPI | SIM_WORD_READS | SIM_ALIGNED_QUAD,
		.mhz = 104, .read_mhz = 50,
		.limits = sim_limits_slow_quad,
		.set_mhz = { 26, 55, 80, 80 },
		.low_vcc_mhz = { 26, 55, 80, 80 },
		.first_byte_us = { 30, 60 }, .next_byte_ns = { 2500, 12000 },
		.times_us = { SIM_FW_TIMES, [SIM_ERASE_CHIP] = { 10000000, 50000000 } },
	}, {
		/* No datasheet: its SFDP table, and the W25Q128JV. */
		.name = "w25q128jw",
		.id = { 0xef, 0x60, 0x18 },
		SIM_JW_OR_NW,
		.features = SIM_JV,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0x64,
		.mhz = 104,
		.times_us = { SIM_JW_TIMES, [SIM_ERASE_CHIP] = { 40000000, 560000000 } },
		SIM_SFDP_BYTE_TIMES,
	}, {
		/* No datasheet: the SFDP table of the W25Q128JW, and the W25Q512JV. */
		.name = "w25q256jw",
		.id = { 0xef, 0x80, 0x19 },
		SIM_JW_OR_NW,
		.features = SIM_JV | SIM_LARGE | SIM_EAR | SIM_QPI | SIM_DTR,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe6,
		.mhz = 104, .dtr_mhz = 66,
		.set_mhz = { 33, 50, 80, 104 },
		.low_vcc_mhz = { 33, 50, 80, 104 },
		.times_us = { SIM_JW_TIMES, [SIM_ERASE_CHIP] = { 80000000, 1120000000 } },
		SIM_SFDP_BYTE_TIMES,
	}, {
		/* No datasheet: its SFDP table, and the W25Q512JV. */
		.name = "w25q512nw",
		.id = { 0xef, 0x60, 0x20 },
		SIM_JW_OR_NW,
		.features = SIM_JV | SIM_LARGE | SIM_ALIGNED_READS | SIM_EAR,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0x66,
		.mhz = 133,
		.limits = sim_limits_512jv,
		.times_us = {
			[SIM_WRITE_STATUS] = { 10000, 25000 },
			[SIM_PROGRAM] = { 500, 2000 },
			[SIM_ERASE_4K] = { 64000, 512000 },
			[SIM_ERASE_32K] = { 128000, 1024000 },
			[SIM_ERASE_64K] = { 160000, 1280000 },
			[SIM_ERASE_CHIP] = { 104000000, 832000000 },
		},
		SIM_SFDP_BYTE_TIMES,
	}, {
		/* No datasheet: its SFDP table, and the W25Q01JV. */
		.name = "w25q01nw",
		.id = { 0xef, 0x60, 0x21 },
		SIM_JW_OR_NW,
		.features = SIM_JV | SIM_LARGE | SIM_ALIGNED_READS | SIM_STACKED,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0x66,
		.mhz = 133,
		.limits = sim_limits_512jv,
		.times_us = {
			[SIM_WRITE_STATUS] = { 10000, 25000 },
			[SIM_PROGRAM] = { 700, 4200 },
			[SIM_ERASE_4K] = { 64000, 896000 },
			[SIM_ERASE_32K] = { 176000, 2464000 },
			[SIM_ERASE_64K] = { 224000, 3136000 },
			[SIM_ERASE_CHIP] = { 192000000, 2688000000 },
		},
		SIM_SFDP_BYTE_TIMES,
	},
};

const struct sim_part *sim_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_parts); i++)
		if (!strcmp(sim_parts[i].name, name))
			return &sim_parts[i];

	return NULL;
}

/* The ID's last byte is log2 of the size, but goes on from 19h with 20h. */
#define SIM_ID_GAP	6

u32 sim_part_size(const struct sim_part *part)
{
	return BIT(part->id[2] < 0x20 ? part->id[2] : part->id[2] - SIM_ID_GAP);
}

unsigned int sim_suspend_us(const struct sim_part *part)
{
	return part->suspend_us ? part->suspend_us : 20;
}

unsigned int sim_wake_us(const struct sim_part *part)
{
	return part->wake_us ? part->wake_us : 3;
}

/* Turn a copy of a part into its sibling of @mib MiB. Return: 0 or -EINVAL. */
int sim_resize_part(struct sim_part *part, u32 mib)
{
	if (!mib || mib & (mib - 1) || mib > (part->features & SIM_SR3 ? 256 : 16))
		return -EINVAL;
	if (mib * SIM_MIB == sim_part_size(part))
		return 0;

	part->id[2] = ilog2(mib * SIM_MIB) + (mib > 32 ? SIM_ID_GAP : 0);
	part->features &= ~(SIM_LARGE | SIM_EAR | SIM_HALF_DENSITY);
	part->sr3_writable &= ~SIM_SR3_ADP;

	if (mib < 8)
		part->features &= ~SIM_ECC;
	if (mib <= 64)
		part->features &= ~SIM_STACKED;
	if (mib <= 16) {
		part->factory[2] &= ~SIM_SR3_ADP;
		return 0;
	}

	part->sr3_writable |= SIM_SR3_ADP;
	/* The FV generation, whose table is 1.0, has 4-byte opcodes only for reads. */
	part->features |= part->sfdp_minor ? SIM_LARGE : SIM_4BYTE;
	if (mib <= 64)
		part->features |= SIM_EAR;

	return 0;
}
