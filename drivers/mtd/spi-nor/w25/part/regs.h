/* SPDX-License-Identifier: GPL-2.0 */
/* Opcodes and status bits, where <linux/mtd/spi-nor.h> has no name for them. */
#ifndef __W25_REGS_H
#define __W25_REGS_H

#include <linux/bits.h>
#include <linux/sizes.h>

#define W25_OP_WRSR3		0x11
#define W25_OP_RDSR3		0x15
#define W25_OP_WRSR2		0x31
#define W25_OP_RDSR2		0x35
#define W25_OP_LOCK		0x36
#define W25_OP_ENTER_QPI	0x38
#define W25_OP_UNLOCK		0x39
#define W25_OP_READ_LOCK	0x3d
#define W25_OP_UNIQUE_ID	0x4b
#define W25_OP_VOLATILE_WREN	0x50
#define W25_OP_SUSPEND		0x75
#define W25_OP_SET_WRAP		0x77
#define W25_OP_RESUME		0x7a
#define W25_OP_LOCK_ALL		0x7e
#define W25_OP_DEVICE_ID	0x90
#define W25_OP_WAKE		0xab
#define W25_OP_POWER_DOWN	0xb9
#define W25_OP_READ_PARAMS	0xc0
#define W25_OP_SELECT_DIE	0xc2
#define W25_OP_WREAR		0xc5
#define W25_OP_RDEAR		0xc8
#define W25_OP_MODE_RESET	0xff	/* ends QPI and continuous read */

/* The status registers as one word, with the datasheets' bit numbers S0-S23. */
#define W25_SR1			GENMASK(7, 0)
#define W25_SR2			GENMASK(15, 8)
#define W25_SR3			GENMASK(23, 16)

#define W25_SR_BUSY		BIT(0)
#define W25_SR_WEL		BIT(1)
#define W25_SR_BP_TB_SEC	GENMASK(6, 2)
#define W25_SR_SRP0		BIT(7)
#define W25_SR_SRP1		BIT(8)
#define W25_SR_QE		BIT(9)
#define W25_SR_RESERVED_2	BIT(10)	/* on RV parts it is LB0, which is set */
#define W25_SR_LB1		BIT(11)
#define W25_SR_LB		GENMASK(13, 11)
#define W25_SR_CMP		BIT(14)
#define W25_SR_LATER		GENMASK(14, 10)	/* what an early BV part lacks */
#define W25_SR_SUS		BIT(15)
#define W25_SR_ADS		BIT(16)
#define W25_SR_ADP		BIT(17)
#define W25_SR_WPS		BIT(18)
#define W25_SR_RESERVED		GENMASK(20, 19)
#define W25_SR_DRV		GENMASK(22, 21)
#define W25_SR_HOLD_RST		BIT(23)

#define W25_SR_RANGE		(W25_SR_BP_TB_SEC | W25_SR_CMP)
#define W25_SR_PROTECTION	(W25_SR_RANGE | W25_SR_SRP0)
#define W25_SR_WRITABLE		(W25_SR_RANGE | W25_SR_SRP0 | W25_SR_SRP1 | W25_SR_QE | \
				 W25_SR_LB | W25_SR_ADP | W25_SR_WPS | W25_SR_DRV | \
				 W25_SR_HOLD_RST)

/* For C0h: eight mode and dummy clocks, on every part that has the command. */
#define W25_PARAMS_8_CLOCKS	0x30
/* BUSY may still read 0 for this long after a resume. */
#define W25_RESUME_NS		200
/* tPUW of the W25Q40BV, the longest. */
#define W25_POWER_UP_US		10000
/* Stacked dies have been seen to finish the same work 200 us apart. */
#define W25_DIE_MARGIN_US	1000
/* tRST */
#define W25_RESET_US		30
/* tDP */
#define W25_POWER_DOWN_US	3
/* tRES1 of the 1.8 V parts, the longest. */
#define W25_WAKE_US		30

#define W25_PAGE_SIZE		256U
#define W25_SFDP_SIZE		256
#define W25_UNIQUE_ID_SIZE	8
/* What three address bytes reach; the EAR selects one such bank. */
#define W25_BANK_SIZE		SZ_16M

#endif /* __W25_REGS_H */
