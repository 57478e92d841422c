// SPDX-License-Identifier: GPL-2.0
/*
 * Reconstructions of the SFDP register. Hardly a datasheet prints it, so the
 * fields follow the datasheets, and where those are silent, the published tables
 * of the same generation.
 */

#include "sfdp.h"

#define SIM_RPMC_TABLE_AT	0xf0
#define SIM_BFPT_AT		0x80
#define SIM_BFPT_MAX		23
#define SIM_4BAIT_AT		0xd0
#define SIM_LATE_4BAIT_AT	0xe0	/* behind a basic table of SIM_BFPT_MAX */

/* A fast read: opcode, mode clocks, wait clocks. */
#define SIM_READ(op, mode, wait)	((op) << 8 | (mode) << 5 | (wait))
#define SIM_ERASE(op, log2)		((op) << 8 | (log2))

#define SIM_D1_RESERVED		(GENMASK(31, 23) | GENMASK(7, 5))
#define SIM_D1_4K_ERASE		(BIT(0) | 0x20 << 8)
#define SIM_D1_PAGES		BIT(2)
#define SIM_D1_DUAL_AND_QUAD	(BIT(16) | GENMASK(22, 20))
#define SIM_D1_3_OR_4_BYTES	BIT(17)
#define SIM_D1_DTR		BIT(19)
#define SIM_D5_NO_DPI		GENMASK(31, 1)
#define SIM_D5_QPI		BIT(4)
#define SIM_D12_RESTRICTIONS	(BIT(8) | 0xe9)
/* 512 us from a resume to the next suspend, and the latency; erases 11 bits up. */
#define SIM_D12_SUSPEND(latency)	(7 << 9 | (latency) << 13)
#define SIM_D14_POWER_DOWN(wake)	(0xb9U << 23 | 0xab << 15 | (wake) << 8)
#define SIM_D14_POLL_05H	0xf7
#define SIM_D15_QER(method)	((method) << 20)
#define SIM_D15_XIP		0xff0df600
#define SIM_D15_QPI		0x119
#define SIM_D16_COMMON		0x80f830e9	/* 66h and 99h; 06h or 50h before 01h */
#define SIM_D16_4BYTE		(BIT(29) | BIT(26) | BIT(24) | BIT(16) | BIT(14))
#define SIM_4BAIT_NONE		GENMASK(31, 20)
#define SIM_4BAIT_OPCODES	(GENMASK(7, 0) | BIT(9) | BIT(11))
#define SIM_4BAIT_ERASES	0xffdcff21

/* A time as a five-bit count less one, below the index of the first unit that fits. */
static u32 sim_sfdp_time(u32 us, const u32 *units_us)
{
	u32 unit = 0;

	while (DIV_ROUND_UP(us, units_us[unit]) > 32)
		unit++;

	return unit << 5 | (DIV_ROUND_UP(us, units_us[unit]) - 1);
}

/* The first unit of a short delay is 128 ns, which none needs. */
static u32 sim_sfdp_delay(u32 us)
{
	static const u32 units[] = { 1, 8 };

	return (1 << 5) + sim_sfdp_time(us, units);
}

static void sim_sfdp_times(const struct sim_part *part, u32 *dword)
{
	static const u32 erase_units[] = { 1000, 16000, 128000 };
	static const u32 chip_units[] = { 16000, 256000, 4000000, 64000000 };
	static const u32 page_units[] = { 8, 64 };
	u32 suspend = SIM_D12_SUSPEND(sim_sfdp_delay(sim_suspend_us(part)));

	/* The maxima are 14 times these for an erase, and 8 times for a program. */
	dword[10] = 6 | sim_sfdp_time(part->times_us[SIM_ERASE_4K][0], erase_units) << 4 |
		    sim_sfdp_time(part->times_us[SIM_ERASE_32K][0], erase_units) << 11 |
		    sim_sfdp_time(part->times_us[SIM_ERASE_64K][0], erase_units) << 18;
	dword[11] = 3 | ilog2(SIM_PAGE) << 4 | BIT(31) |
		    sim_sfdp_time(part->times_us[SIM_PROGRAM][0], page_units) << 8 |
		    sim_sfdp_time(part->times_us[SIM_ERASE_CHIP][0], chip_units) << 24;
	dword[12] = SIM_D12_RESTRICTIONS | suspend | suspend << 11;
	dword[14] = SIM_D14_POWER_DOWN(sim_sfdp_delay(sim_wake_us(part))) | SIM_D14_POLL_05H;
}

static void sim_sfdp_header(struct sim_chip *chip, u8 n, u8 id, u8 minor, u8 dwords, u8 at)
{
	const u8 header[] = { id, minor, 1, dwords, at, 0, 0, 0xff };

	memcpy(chip->sfdp + 8 + 8 * n, header, sizeof(header));
}

static unsigned int sim_bfpt_dwords(const struct sim_chip *chip)
{
	if (sim_has(chip, SIM_RV))
		return SIM_BFPT_MAX;

	return chip->part.sfdp_minor ? 16 : 9;
}

static void sim_build_bfpt(struct sim_chip *chip)
{
	const struct sim_part *part = &chip->part;
	bool rv = sim_has(chip, SIM_RV), later = part->sfdp_minor && sim_has(chip, SIM_SR3);
	unsigned int i, count = sim_bfpt_dwords(chip);
	/* The JV tables name QPI and DTR whether or not the part has them. */
	bool qpi = later || sim_has(chip, SIM_QPI);
	bool dtr = rv ? part->features & (SIM_DTR | SIM_CLAIMS_DTR) : later;
	u32 dword[1 + SIM_BFPT_MAX] = {
		[1] = SIM_D1_RESERVED | SIM_D1_4K_ERASE | SIM_D1_PAGES | SIM_D1_DUAL_AND_QUAD |
		      (sim_has(chip, SIM_4BYTE) ? SIM_D1_3_OR_4_BYTES : 0) |
		      (dtr ? SIM_D1_DTR : 0),
		[2] = chip->size * (sim_has(chip, SIM_HALF_DENSITY) ? 4 : 8) - 1,
		[3] = SIM_READ(0xeb, 2, 4) | SIM_READ(0x6b, 0, 8) << 16,
		[4] = SIM_READ(0x3b, 0, 8) | SIM_READ(0xbbU, 2, 2) << 16,
		[5] = SIM_D5_NO_DPI & ~(qpi ? 0 : SIM_D5_QPI),
		[6] = U16_MAX,
		[7] = U16_MAX | (qpi ? SIM_READ(0xebU, 2, rv ? 4 : 0) << 16 : 0),
		[8] = SIM_ERASE(0x20, 12) | SIM_ERASE(0x52, 15) << 16,
		[9] = SIM_ERASE(0xd8, 16),
		[13] = 0x757a757a,
		[15] = SIM_D15_XIP | (qpi ? SIM_D15_QPI : 0) | SIM_D15_QER(part->sfdp_qer),
		[16] = SIM_D16_COMMON | (sim_has(chip, SIM_4BYTE) ? SIM_D16_4BYTE : 0),
	};

	if (dtr) {
		dword[21] = GENMASK(3, 0);	/* all four DTR reads */
		dword[22] = SIM_READ(0x0d, 0, 6) | SIM_READ(0xbdU, 2, 4) << 16;
		dword[23] = SIM_READ(0xed, 1, 7) | SIM_READ(0x0d, 0, 8) << 16;
	}
	sim_sfdp_times(part, dword);

	sim_sfdp_header(chip, 0, 0x00, part->sfdp_minor, count, SIM_BFPT_AT);
	for (i = 0; i < count; i++)
		put_unaligned_le32(dword[i + 1], chip->sfdp + SIM_BFPT_AT + 4 * i);
}

/* The 4-byte instruction table. A small JW has one too, which lists nothing. */
static void sim_build_4bait(struct sim_chip *chip, u8 n)
{
	bool rv = sim_has(chip, SIM_RV), large = sim_has(chip, SIM_4BYTE);
	u8 at = rv ? SIM_LATE_4BAIT_AT : SIM_4BAIT_AT;

	sim_sfdp_header(chip, n, 0x84, rv, 2, at);
	put_unaligned_le32(SIM_4BAIT_NONE | (large ? SIM_4BAIT_OPCODES : 0), chip->sfdp + at);
	if (large)
		put_unaligned_le32(SIM_4BAIT_ERASES, chip->sfdp + at + 4);
}

static void sim_build_rpmc_table(struct sim_chip *chip, u8 n)
{
	/* Five units of 16 us, or of 16 ms for the long delay. */
	const u8 delay = BIT(7) | 1 << 5 | 5;
	const u8 table[] = { (SIM_COUNTERS - 1) << 4 | BIT(3), 0x9b, 0x96, 0xf0,
			     delay, delay, delay };

	sim_sfdp_header(chip, n, 0x03, 0, 2, SIM_RPMC_TABLE_AT);
	memcpy(chip->sfdp + SIM_RPMC_TABLE_AT, table, sizeof(table));
}

void sim_build_sfdp(struct sim_chip *chip)
{
	const struct sim_part *part = &chip->part;
	bool rv = sim_has(chip, SIM_RV);
	u8 last = 0;

	memset(chip->sfdp, 0xff, sizeof(chip->sfdp));
	if (sim_has(chip, SIM_NO_SFDP))
		return;

	sim_build_bfpt(chip);
	if (part->sfdp_minor == 6 || (rv && sim_has(chip, SIM_4BYTE)))
		sim_build_4bait(chip, ++last);
	if (sim_has(chip, SIM_RPMC))
		sim_build_rpmc_table(chip, ++last);
	else if (part->sfdp_minor == 6 && part->sfdp_qer == 4)
		/* The large JV parts have this header beyond the count, and no table for it. */
		sim_sfdp_header(chip, last + 1, 0x03, 0, 2, SIM_RPMC_TABLE_AT);

	memcpy(chip->sfdp, "SFDP", 4);
	chip->sfdp[4] = rv ? 10 : part->sfdp_minor;
	chip->sfdp[5] = 1;
	chip->sfdp[6] = last;
}

/* Whether the table, which may be from outside, has RPMC polled through SR1. */
bool sim_sfdp_polls_rpmc_in_sr1(const struct sim_chip *chip)
{
	const u8 *header = chip->sfdp + 8, *end = chip->sfdp + sizeof(chip->sfdp);
	unsigned int n;

	for (n = 0; n <= chip->sfdp[6] && header < end; n++, header += 8) {
		u32 at = get_unaligned_le32(header + 4) & 0xffffff;

		if (header[0] == 0x03 && header[7] == 0xff && at < sizeof(chip->sfdp))
			return (chip->sfdp[at] & 0x05) == 0x04;
	}

	return false;
}
