/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the datasheets say of each part, and the status bits that they share.
 * It knows no chip, and changes nothing.
 */
#ifndef __W25SIM_CHIP_PARTS_H
#define __W25SIM_CHIP_PARTS_H

#include "env.h"

#define SIM_PAGE		256
#define SIM_MAX_UNITS		542
#define SIM_COUNTERS		4
#define SIM_RPMC_TABLE_AT	0xf0

#define SIM_SR1_BUSY		0x01
#define SIM_SR1_WEL		0x02
#define SIM_SR1_SRP0		0x80
#define SIM_SR2_SRP1		0x01
#define SIM_SR2_QE		0x02
#define SIM_SR2_LB0		0x04
#define SIM_SR2_LB		0x38
#define SIM_SR2_CMP		0x40
#define SIM_SR2_SUS		0x80
#define SIM_SR3_ADS		0x01
#define SIM_SR3_ADP		0x02
#define SIM_SR3_WPS		0x04

/* What a part has. */
#define SIM_SR3			BIT(0)
#define SIM_QPI			BIT(1)
#define SIM_DTR			BIT(2)
#define SIM_RESET		BIT(3)
#define SIM_WORD_READS		BIT(4)	/* E7h, E3h */
#define SIM_4BYTE		BIT(5)	/* ADS, EAR, 4-byte reads */
#define SIM_4BYTE_WRITES	BIT(6)
#define SIM_WPS			BIT(7)
#define SIM_RV			BIT(8)	/* SRL, LB0, one byte per 01h, C0h in SPI mode */
#define SIM_QPI_ID		BIT(9)	/* memory type 60h in QPI mode */
#define SIM_FIXED_QE		BIT(10)
#define SIM_ALIGNED_QUAD	BIT(11)
#define SIM_RPMC		BIT(12)
#define SIM_NO_WP		BIT(13)	/* no /WP pin */
#define SIM_BV_ID		BIT(14)	/* the ID of a part that needs two bytes in 01h */

enum sim_work {
	SIM_IDLE,
	SIM_WRITE_STATUS,
	SIM_PROGRAM,
	SIM_ERASE_4K,
	SIM_ERASE_32K,
	SIM_ERASE_64K,
	SIM_ERASE_CHIP,
	SIM_FIRST_BYTE,		/* tBP1; only an index into the times */
	SIM_SUSPENDING,
};

#define SIM_UNLISTED	U32_MAX

/**
 * struct sim_part - one datasheet
 * @name: as the "chip" parameter takes it
 * @id: the answer to 9Fh
 * @features: SIM_* bits
 * @factory: SR1 to SR3 at delivery
 * @sr3_writable: the bits that 11h changes
 * @sfdp_minor: revision of the basic parameter table
 * @mhz: the clock limit of most commands
 * @read_mhz: that of 03h and 13h
 * @set_mhz: that of reads for which C0h has set 2, 4, 6 and more dummy clocks
 * @low_vcc_mhz: that of such reads in QPI mode at the lowest supply voltage
 * @next_byte_ns: tBP2, typical and maximum
 * @times_us: typical and maximum, by &enum sim_work
 * @protect_kib: protected KiB with CMP=0, by BP and SEC as one number
 */
struct sim_part {
	const char *name;
	u8 id[3];
	u32 features;
	u8 factory[3];
	u8 sr3_writable;
	u8 sfdp_minor;
	u8 mhz;
	u8 read_mhz;
	u8 set_mhz[4];
	u8 low_vcc_mhz[4];
	u16 next_byte_ns[2];
	u32 times_us[SIM_SUSPENDING][2];
	const u32 *protect_kib;
};

const struct sim_part *sim_find_part(const char *name);

#endif /* __W25SIM_CHIP_PARTS_H */
