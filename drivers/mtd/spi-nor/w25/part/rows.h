/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The parts. table.c makes a struct w25_part of each row, and manufacturer.c
 * makes the core's entry of each W25_ID.
 *
 * W25_ID(JEDEC ID, size, the core's name for it, fields)
 *	claims an ID, and has only what every holder of that ID has.
 * W25_PART(JEDEC ID, size, generation, fields)
 *	is a holder that SFDP tells from the others. The first that fits wins.
 */

W25_ID(0xef4013, 512K, "w25q40", .name = "W25Q40",
       .features = W25_TWO_SR | W25_HAS_EITHER_WRSR,
       .max_mhz = 104, .slow_read_mhz = 50, .times = w25q40_times)
W25_PART(0xef4013, 512K, BV, .name = "W25Q40BV/W25Q40CL",
	 .features = W25_TWO_SR,
	 .max_mhz = 104, .slow_read_mhz = 50, .times = w25q40_times)
W25_PART(0xef4013, 512K, RV, .name = "W25Q40RL",
	 .features = W25_RV | W25_HAS_SRL | W25_HAS_READ_PARAMS,
	 .max_mhz = 133, .slow_read_mhz = 66, .times = w25q40_times)

/* No EBh: on an RV it depends on C0h, which a JV does not take. */
W25_ID(0xef7015, 2M, "w25q16", .name = "W25Q16",
       .features = W25_SPLIT_SR | W25_HAS_WPS | W25_MAY_LACK_WPS | W25_HAS_WP_IN_QUAD,
       .max_mhz = 133, .slow_read_mhz = 50, .times = w25q64_times)
W25_PART(0xef7015, 2M, JV, .name = "W25Q16JV",
	 .features = W25_THREE_SR, .drive_strengths = w25_percent,
	 .max_mhz = 133, .slow_read_mhz = 50, .times = w25q64_times)
W25_PART(0xef7015, 2M, RV, .name = "W25Q16RV",
	 .features = W25_RV | W25_HAS_SRL | W25_HAS_READ_PARAMS | W25_HAS_HOLD_RST | W25_HAS_DTR |
		     W25_HAS_QPI,
	 .drive_strengths = w25_ohms,
	 .max_mhz = 133, .slow_read_mhz = 66, .times = w25q16rv_times)

/* The W25Q64BV predates SFDP and much else. */
W25_ID(0xef4017, 8M, "w25q64", .name = "W25Q64",
       .features = W25_HAS_SR2 | W25_HAS_WRSR_PAIR,
       .max_mhz = 104, .slow_read_mhz = 33, .times = w25q64_times)
W25_PART(0xef4017, 8M, FV, .name = "W25Q64FV/W25Q64CV",
	 .features = W25_TWO_SR | W25_HAS_QPI,
	 .max_mhz = 104, .slow_read_mhz = 33, .times = w25q64_times)
W25_PART(0xef4017, 8M, JV, .name = "W25Q64JV",
	 .features = W25_THREE_SR, .drive_strengths = w25_percent,
	 .max_mhz = 133, .slow_read_mhz = 50, .times = w25q64_times)
W25_PART(0xef4017, 8M, RV, .name = "W25Q64RV",
	 .features = W25_RV,
	 .max_mhz = 133, .slow_read_mhz = 50, .times = w25q64_times)

W25_ID(0xef4019, 32M, "w25q256", .name = "W25Q256",
       .features = W25_THREE_SR, .drive_strengths = w25_percent,
       .max_mhz = 104, .slow_read_mhz = 50, .times = w25q256_times)
W25_PART(0xef4019, 32M, FV, .name = "W25Q256FV/W25Q257FV",
	 .features = W25_THREE_SR | W25_HAS_HOLD_RST | W25_HAS_QPI, .drive_strengths = w25_percent,
	 .max_mhz = 104, .qpi_mhz = 80, .slow_read_mhz = 50, .times = w25q256_times)
W25_PART(0xef4019, 32M, JV, .name = "W25R256JV", .rpmc = true,
	 .features = W25_THREE_SR | W25_HAS_4B_WRITES, .drive_strengths = w25_percent,
	 .max_mhz = 133, .slow_read_mhz = 50, .times = w25q256_times)
W25_PART(0xef4019, 32M, JV, .name = "W25Q256JV/W25Q257JV",
	 .features = W25_THREE_SR | W25_HAS_4B_WRITES, .drive_strengths = w25_percent,
	 .max_mhz = 133, .slow_read_mhz = 50, .times = w25q256_times)
W25_PART(0xef4019, 32M, RV, .name = "W25Q25RV",
	 .features = W25_RV | W25_HAS_4B_WRITES,
	 .max_mhz = 133, .slow_read_mhz = 50, .times = w25q256_times)
