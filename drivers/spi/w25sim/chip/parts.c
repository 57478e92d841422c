// SPDX-License-Identifier: GPL-2.0
/* The five parts, from their datasheets, and five that share their IDs. */

#include "parts.h"

/* BP 0 to 7 with SEC=0, then with SEC=1; on the large parts, BP 0 to 15. */
static const u32 sim_protect_4mbit[16] = {
	0, 64, 128, 256, 512, 512, 512, 512, 0, 4, 8, 16, 32, 32, 32, 512
};

static const u32 sim_protect_4mbit_rl[16] = {
	0, 64, 128, 256, 512, 512, 512, 512, 0, 4, 8, 16, 32, SIM_UNLISTED, SIM_UNLISTED, 512
};

static const u32 sim_protect_16mbit[16] = {
	0, 64, 128, 256, 512, 1024, 2048, 2048, 0, 4, 8, 16, 32, 32, SIM_UNLISTED, 2048
};

static const u32 sim_protect_64mbit[16] = {
	0, 128, 256, 512, 1024, 2048, 4096, 8192, 0, 4, 8, 16, 32, 32, SIM_UNLISTED, 8192
};

static const u32 sim_protect_256mbit[16] = {
	0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384,
	32768, 32768, 32768, 32768, 32768, 32768
};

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
		    SIM_WORD_READS | SIM_4BYTE | SIM_WPS | SIM_ALIGNED_QUAD, \
	.sr3_writable = 0xe6,						\
	.mhz = 104, .read_mhz = 50,					\
	.set_mhz = { 40, 80, 104, 104 },				\
	.low_vcc_mhz = { 33, 80, 80, 80 },				\
	.next_byte_ns = { 2500, 12000 },				\
	.times_us = {							\
		SIM_256MBIT_TIMES,					\
		[SIM_ERASE_4K] = { 45000, 400000 },			\
		[SIM_FIRST_BYTE] = { 30, 50 },				\
	},								\
	.protect_kib = sim_protect_256mbit

#define SIM_JV		(SIM_SR3 | SIM_RESET | SIM_WPS | SIM_ALIGNED_QUAD)

#define SIM_256JV							\
	.id = { 0xef, 0x40, 0x19 },					\
	.sr3_writable = 0x66,						\
	.sfdp_minor = 5,						\
	.mhz = 133, .read_mhz = 50,					\
	.times_us = { SIM_256MBIT_TIMES, [SIM_ERASE_4K] = { 50000, 400000 } }, \
	.protect_kib = sim_protect_256mbit

#define SIM_SMALL_JV_TIMES						\
	[SIM_WRITE_STATUS] = { 10000, 15000 },				\
	[SIM_PROGRAM] = { 400, 3000 },					\
	[SIM_ERASE_4K] = { 45000, 400000 },				\
	SIM_USUAL_BLOCK_TIMES

#define SIM_RV_TIMES							\
	[SIM_WRITE_STATUS] = { 1500, 15000 },				\
	[SIM_PROGRAM] = { 250, 2000 },					\
	[SIM_ERASE_4K] = { 30000, 240000 },				\
	[SIM_ERASE_32K] = { 80000, 800000 },				\
	[SIM_ERASE_64K] = { 120000, 1200000 }

static const struct sim_part sim_parts[] = {
	{
		.name = "w25q40bv",
		.id = { 0xef, 0x40, 0x13 },
		.features = SIM_WORD_READS,
		.mhz = 104, .read_mhz = 50,
		.next_byte_ns = { 2500, 12000 },
		.times_us = {
			[SIM_WRITE_STATUS] = { 10000, 15000 },
			[SIM_PROGRAM] = { 700, 3000 },
			[SIM_ERASE_4K] = { 30000, 400000 },
			[SIM_ERASE_32K] = { 120000, 800000 },
			[SIM_ERASE_64K] = { 150000, 1000000 },
			[SIM_ERASE_CHIP] = { 1000000, 4000000 },
			[SIM_FIRST_BYTE] = { 20, 50 },
		},
		.protect_kib = sim_protect_4mbit,
	}, {
		.name = "w25q16rv",
		.id = { 0xef, 0x70, 0x15 },
		.features = SIM_SR3 | SIM_QPI | SIM_DTR | SIM_RESET | SIM_RV,
		.factory = { 0x00, 0x04, 0x40 },
		.sr3_writable = 0xe0,
		.sfdp_minor = 8,
		.mhz = 133, .read_mhz = 66,
		.set_mhz = { [2] = 104, 133 },
		.low_vcc_mhz = { [2] = 104, 133 },
		.times_us = { SIM_RV_TIMES, [SIM_ERASE_CHIP] = { 3000000, 20000000 } },
		.protect_kib = sim_protect_16mbit,
	}, {
		.name = "w25q64fv",
		.id = { 0xef, 0x40, 0x17 },
		.features = SIM_QPI | SIM_QPI_ID | SIM_RESET | SIM_WORD_READS | SIM_ALIGNED_QUAD,
		.mhz = 104, .read_mhz = 50,
		.set_mhz = { 50, 80, 104, 104 },
		/* §7.2.39 has 104 MHz for eight clocks, but §8.6 allows no command over 80. */
		.low_vcc_mhz = { 40, 60, 80, 80 },
		.next_byte_ns = { 2500, 10000 },
		.times_us = {
			SIM_USUAL_BLOCK_TIMES,
			[SIM_WRITE_STATUS] = { 15000, 20000 },
			[SIM_PROGRAM] = { 450, 3000 },
			[SIM_ERASE_4K] = { 45000, 400000 },
			[SIM_ERASE_CHIP] = { 20000000, 100000000 },
			[SIM_FIRST_BYTE] = { 20, 50 },
		},
		.protect_kib = sim_protect_64mbit,
	}, {
		.name = "w25q257fv",
		SIM_256FV,
		.factory = { 0x00, 0x00, 0x62 },
	}, {
		.name = "w25r256jv",
		SIM_256JV,
		.features = SIM_JV | SIM_4BYTE | SIM_4BYTE_WRITES | SIM_FIXED_QE | SIM_RPMC |
			    SIM_NO_WP,
		.factory = { 0x00, 0x02, 0x40 },
	}, {
		.name = "w25q40rl",
		.id = { 0xef, 0x40, 0x13 },
		.features = SIM_SR3 | SIM_QPI | SIM_RESET | SIM_RV | SIM_FIXED_QE | SIM_BV_ID,
		.factory = { 0x00, 0x06, 0x40 },
		.sr3_writable = 0xe0,
		.sfdp_minor = 8,
		.mhz = 133, .read_mhz = 84,
		.set_mhz = { [2] = 133, 133 },
		.low_vcc_mhz = { [2] = 104, 104 },
		.times_us = { SIM_RV_TIMES, [SIM_ERASE_CHIP] = { 800000, 5000000 } },
		.protect_kib = sim_protect_4mbit_rl,
	}, {
		/* The other look-alikes follow their nearest relative above. */
		.name = "w25q16jv",
		.id = { 0xef, 0x70, 0x15 },
		.features = SIM_JV | SIM_QPI | SIM_DTR,
		.factory = { 0x00, 0x00, 0x60 },
		.sr3_writable = 0xe4,
		.sfdp_minor = 5,
		.mhz = 133, .read_mhz = 50,
		.set_mhz = { 50, 80, 104, 133 },
		.low_vcc_mhz = { 50, 80, 104, 104 },
		.times_us = { SIM_SMALL_JV_TIMES, [SIM_ERASE_CHIP] = { 5000000, 25000000 } },
		.protect_kib = sim_protect_16mbit,
	}, {
		.name = "w25q64jv",
		.id = { 0xef, 0x40, 0x17 },
		.features = SIM_JV,
		.factory = { 0x00, 0x02, 0x60 },
		.sr3_writable = 0x64,
		.sfdp_minor = 5,
		.mhz = 133, .read_mhz = 50,
		.times_us = { SIM_SMALL_JV_TIMES, [SIM_ERASE_CHIP] = { 20000000, 100000000 } },
		.protect_kib = sim_protect_64mbit,
	}, {
		.name = "w25q256fv",
		SIM_256FV,
		.factory = { 0x00, 0x00, 0x60 },
	}, {
		.name = "w25q256jv",
		SIM_256JV,
		.features = SIM_JV | SIM_4BYTE | SIM_4BYTE_WRITES,
		.factory = { 0x00, 0x02, 0x60 },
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
