// SPDX-License-Identifier: GPL-2.0
/* Both protection schemes. */

#include "dies.h"
#include "log.h"
#include "protect.h"

#define SIM_UNLISTED	U32_MAX

/* The protected KiB with CMP=0 up to 16 MiB: BP 0 to 7 with SEC=0, then with SEC=1. */
static const u32 sim_protect_4mbit[16] = {
	0, 64, 128, 256, 512, 512, 512, 512, 0, 4, 8, 16, 32, 32, 32, 512
};

static const u32 sim_protect_4mbit_rl[16] = {
	0, 64, 128, 256, 512, 512, 512, 512, 0, 4, 8, 16, 32, SIM_UNLISTED, SIM_UNLISTED, 512
};

static const u32 sim_protect_8mbit[16] = {
	0, 64, 128, 256, 512, SIM_UNLISTED, SIM_UNLISTED, 1024,
	0, 4, 8, 16, 32, SIM_UNLISTED, SIM_UNLISTED, 1024
};

static const u32 sim_protect_16mbit[16] = {
	0, 64, 128, 256, 512, 1024, 2048, 2048, 0, 4, 8, 16, 32, 32, 2048, 2048
};

static const u32 sim_protect_16mbit_rv[16] = {
	0, 64, 128, 256, 512, 1024, 2048, 2048, 0, 4, 8, 16, 32, 32, SIM_UNLISTED, 2048
};

static const u32 sim_protect_32mbit[16] = {
	0, 64, 128, 256, 512, 1024, 2048, 4096, 0, 4, 8, 16, 32, 32, SIM_UNLISTED, 4096
};

static const u32 sim_protect_64mbit[16] = {
	0, 128, 256, 512, 1024, 2048, 4096, 8192, 0, 4, 8, 16, 32, 32, SIM_UNLISTED, 8192
};

static const u32 sim_protect_128mbit[16] = {
	0, 256, 512, 1024, 2048, 4096, 8192, 16384, 0, 4, 8, 16, 32, 32, SIM_UNLISTED, 16384
};

/* What the status bits divide up. W25Q02JV §7.1.16: each pair of dies does so for itself. */
static u32 sim_protection_span(const struct sim_chip *chip)
{
	return min(chip->size, 2 * chip->die_size);
}

static u32 sim_protected_kib(const struct sim_chip *chip, u8 row)
{
	bool rv = sim_has(chip, SIM_RV);

	switch (chip->size) {
	case SZ_512K:
		return rv ? sim_protect_4mbit_rl[row] : sim_protect_4mbit[row];
	case SIM_MIB:
		return sim_protect_8mbit[row];
	case 2 * SIM_MIB:
		return rv ? sim_protect_16mbit_rv[row] : sim_protect_16mbit[row];
	case 4 * SIM_MIB:
		return sim_protect_32mbit[row];
	case 8 * SIM_MIB:
		return sim_protect_64mbit[row];
	case 16 * SIM_MIB:
		return sim_protect_128mbit[row];
	default:
		/* BP=1 is 64 KiB, and each step doubles that. */
		return row ? min_t(u32, 32 << row, sim_protection_span(chip) / SZ_1K) : 0;
	}
}

/* Sixteen sectors at either end, and the blocks between them. */
static u32 sim_units_per_die(const struct sim_chip *chip)
{
	return chip->die_size / SZ_64K + 30;
}

u32 sim_unit_count(const struct sim_chip *chip)
{
	return sim_has(chip, SIM_WPS) ? chip->die_count * sim_units_per_die(chip) : 0;
}

u32 sim_unit_at(const struct sim_chip *chip, u32 addr)
{
	u32 block = addr % chip->die_size / SZ_64K, sector = addr % SZ_64K / SZ_4K;
	u32 first = addr / chip->die_size * sim_units_per_die(chip);

	if (!block)
		return first + sector;

	return first + 15 + block + (block == chip->die_size / SZ_64K - 1 ? sector : 0);
}

static bool sim_uses_units(const struct sim_chip *chip)
{
	return sim_has(chip, SIM_WPS) && chip->sr[2] & SIM_SR3_WPS;
}

/* The range of BP, TB, SEC and CMP in each span. Return: false if the table has no such row. */
bool sim_protected_range(const struct sim_chip *chip, u32 *start, u32 *len)
{
	bool large = sim_has(chip, SIM_4BYTE), cmp = chip->sr[1] & SIM_SR2_CMP;
	u8 sr1 = chip->sr[0];
	u8 row = large ? sr1 >> 2 & 0xf : (sr1 >> 2 & 7) | (sr1 >> 3 & 8);
	bool lower = sr1 & (large ? 0x40 : 0x20);
	u32 kib = sim_protected_kib(chip, row), span = sim_protection_span(chip);
	bool listed = kib != SIM_UNLISTED;

	/* The less convenient of the two things that it may mean. */
	if (!listed)
		kib = cmp ? 32 : span / SZ_1K;

	*len = cmp ? span - kib * SZ_1K : kib * SZ_1K;
	*start = lower != cmp || !*len ? 0 : span - *len;

	/* W25Q40BV §7.1.12 leaves out the complements of its extra "all" rows. */
	if (chip->size == SZ_512K && !sim_has(chip, SIM_RV) && cmp && row >= 4 && row <= 6)
		return false;

	return listed;
}

bool sim_is_protected(const struct sim_chip *chip, u32 addr, u32 len)
{
	u32 start, count;

	if (sim_uses_units(chip)) {
		count = sim_unit_at(chip, addr + len - 1) + 1;
		return find_next_bit(chip->locks, count, sim_unit_at(chip, addr)) < count;
	}

	sim_protected_range(chip, &start, &count);

	/* Only a chip erase is longer than a span, and it covers the first. */
	addr %= sim_protection_span(chip);

	return addr < start + count && start < addr + len;
}

void sim_protection_changed(struct sim_chip *chip)
{
	u32 start = U32_MAX, len = bitmap_weight(chip->locks, sim_unit_count(chip));
	u32 span = sim_protection_span(chip);

	if (!sim_uses_units(chip))
		sim_protected_range(chip, &start, &len);
	if (chip->logged_protection == ((u64)start << 32 | len))
		return;

	chip->logged_protection = (u64)start << 32 | len;
	if (sim_uses_units(chip)) {
		sim_log(&chip->protection_log, "block %u", len);
		return;
	}

	if (span < chip->size && len && len < span)
		sim_log(&chip->protection_log, "range 0x%x 0x%x 0x%x 0x%x",
			start, len, span + start, len);
	else
		sim_log(&chip->protection_log, "range 0x%x 0x%x", start,
			len == span ? chip->size : len);
}

void sim_read_lock(struct sim_chip *chip, u8 *buf, u32 len)
{
	bool locked = test_bit(sim_unit_at(chip, chip->frame.addr), chip->locks);

	memset(buf, locked | (chip->switches.reserved_ones ? 0xfe : 0), len);
}

void sim_set_lock(struct sim_chip *chip)
{
	const struct sim_command *cmd = chip->frame.cmd;

	if (cmd->address) {
		__assign_bit(sim_unit_at(chip, chip->frame.addr), chip->locks, cmd->arg);
	} else {
		memset(chip->locks, cmd->arg ? 0xff : 0, sizeof(chip->locks));
		sim_let_dies_lag(chip, chip->now);
	}

	sim_protection_changed(chip);
}
