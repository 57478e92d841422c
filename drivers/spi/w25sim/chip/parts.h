/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the datasheets say of each part, and the status bits that they share.
 * It knows no chip.
 */
#ifndef __W25SIM_CHIP_PARTS_H
#define __W25SIM_CHIP_PARTS_H

#include "env.h"

#define SIM_PAGE		256
#define SIM_MIB			0x100000U
#define SIM_DIE_SIZE		(64 * SIM_MIB)
#define SIM_MAX_DIES		4
#define SIM_MAX_UNITS		(SIM_MAX_DIES * (SIM_DIE_SIZE / SZ_64K + 30))
#define SIM_COUNTERS		4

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
#define SIM_SR3_HOLD_RST	0x80

/* What a part has. */
#define SIM_SR3			BIT(0)
#define SIM_QPI			BIT(1)
#define SIM_DTR			BIT(2)
#define SIM_RESET		BIT(3)
#define SIM_WORD_READS		BIT(4)	/* E7h, E3h */
#define SIM_4BYTE		BIT(5)	/* ADS, 4-byte reads */
#define SIM_4BYTE_WRITES	BIT(6)
#define SIM_WPS			BIT(7)
#define SIM_RV			BIT(8)	/* one byte per 01h, SFDP 1.10, six dummy clocks or more */
#define SIM_QPI_ID		BIT(9)	/* memory type 60h in QPI mode */
#define SIM_FIXED_QE		BIT(10)
#define SIM_ALIGNED_QUAD	BIT(11)
#define SIM_RPMC		BIT(12)
#define SIM_NO_WP		BIT(13)	/* no /WP pin */
#define SIM_EAR			BIT(14)
#define SIM_SRL			BIT(15)	/* SR2.0 never locks for ever */
#define SIM_SPI_PARAMS		BIT(16)	/* C0h in SPI mode too, with up to 16 clocks */
#define SIM_ALIGNED_READS	BIT(17)
#define SIM_EARLY		BIT(18)	/* no CMP, 50h, 77h, OTP or program suspend */
#define SIM_LATE_SUS		BIT(19)	/* SUS is set only after tSUS */
#define SIM_STACKED		BIT(20)	/* dies of SIM_DIE_SIZE, and C2h */
#define SIM_DIE_SUSPEND		BIT(21)	/* 75h and 7Ah reach the active die only */
#define SIM_ECC			BIT(22)
#define SIM_NO_SFDP		BIT(23)
#define SIM_CLAIMS_DTR		BIT(24)	/* in SFDP 1.10, without having it */
#define SIM_HALF_DENSITY	BIT(25)	/* in SFDP */

enum sim_work {
	SIM_IDLE,
	SIM_WRITE_STATUS,
	SIM_PROGRAM,
	SIM_ERASE_4K,
	SIM_ERASE_32K,
	SIM_ERASE_64K,
	SIM_ERASE_CHIP,
	SIM_SUSPENDING,
	SIM_LAGGING,		/* behind the active die, in what takes that no time */
};

/* The clock limit of one opcode in SPI mode. A list of them ends with 0 MHz. */
struct sim_limit {
	u8 opcode;
	u8 mhz;
};

/**
 * struct sim_part - one datasheet
 * @name: as the "chip" parameter takes it
 * @id: the answer to 9Fh
 * @features: SIM_* bits
 * @factory: SR1 to SR3 at delivery
 * @sr3_writable: the bits that 11h changes
 * @sfdp_minor: revision of the basic parameter table
 * @sfdp_qer: its quad-enable requirement, if it is long enough to have one
 * @mhz: the clock limit of most commands
 * @read_mhz: that of 03h and 13h
 * @dtr_mhz: that of DTR reads
 * @limits: the exceptions, or NULL
 * @set_mhz: that of reads for which C0h has set 2, 4, 6 and more dummy clocks
 * @low_vcc_mhz: that of such reads in QPI mode at the lowest supply voltage
 * @suspend_us: tSUS, or 0 for the usual
 * @wake_us: tRES1, or 0 for the usual
 * @first_byte_us: tBP1, typical and maximum
 * @next_byte_ns: tBP2, typical and maximum
 * @times_us: typical and maximum, by &enum sim_work
 */
struct sim_part {
	const char *name;
	u8 id[3];
	u32 features;
	u8 factory[3];
	u8 sr3_writable;
	u8 sfdp_minor;
	u8 sfdp_qer;
	u8 mhz;
	u8 read_mhz;
	u8 dtr_mhz;
	const struct sim_limit *limits;
	u8 set_mhz[4];
	u8 low_vcc_mhz[4];
	u8 suspend_us;
	u8 wake_us;
	u16 first_byte_us[2];
	u16 next_byte_ns[2];
	u32 times_us[SIM_SUSPENDING][2];
};

const struct sim_part *sim_find_part(const char *name);
u32 sim_part_size(const struct sim_part *part);
unsigned int sim_suspend_us(const struct sim_part *part);
unsigned int sim_wake_us(const struct sim_part *part);
int sim_resize_part(struct sim_part *part, u32 mib);

#endif /* __W25SIM_CHIP_PARTS_H */
