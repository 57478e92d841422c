// SPDX-License-Identifier: GPL-2.0
/* Both protection schemes. */

#include "log.h"
#include "protect.h"

/* Sixteen sectors at either end, and the blocks between them. */
u32 sim_unit_count(const struct sim_chip *chip)
{
	return sim_has(chip, SIM_WPS) ? chip->size / SZ_64K + 30 : 0;
}

u32 sim_unit_at(const struct sim_chip *chip, u32 addr)
{
	u32 block = addr / SZ_64K, sector = addr % SZ_64K / SZ_4K;

	if (!block)
		return sector;

	return 15 + block + (block == chip->size / SZ_64K - 1 ? sector : 0);
}

static bool sim_uses_units(const struct sim_chip *chip)
{
	return sim_has(chip, SIM_WPS) && chip->sr[2] & SIM_SR3_WPS;
}

/* The range of BP, TB, SEC and CMP. Return: false if the datasheet has no such row. */
bool sim_protected_range(const struct sim_chip *chip, u32 *start, u32 *len)
{
	bool large = sim_has(chip, SIM_4BYTE), cmp = chip->sr[1] & SIM_SR2_CMP;
	u8 sr1 = chip->sr[0];
	u8 row = large ? sr1 >> 2 & 0xf : (sr1 >> 2 & 7) | (sr1 >> 3 & 8);
	bool lower = sr1 & (large ? 0x40 : 0x20);
	u32 kib = chip->part->protect_kib[row];
	bool listed = kib != SIM_UNLISTED;

	/* The less convenient of the two things that it may mean. */
	if (!listed)
		kib = cmp ? 32 : chip->size / SZ_1K;

	*len = cmp ? chip->size - kib * SZ_1K : kib * SZ_1K;
	*start = lower != cmp || !*len ? 0 : chip->size - *len;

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

	return addr < start + count && start < addr + len;
}

void sim_protection_changed(struct sim_chip *chip)
{
	u32 start = U32_MAX, len = bitmap_weight(chip->locks, sim_unit_count(chip));

	if (!sim_uses_units(chip))
		sim_protected_range(chip, &start, &len);
	if (chip->logged_protection == ((u64)start << 32 | len))
		return;

	chip->logged_protection = (u64)start << 32 | len;
	if (sim_uses_units(chip))
		sim_log(&chip->protection_log, "block %u", len);
	else
		sim_log(&chip->protection_log, "range 0x%x 0x%x", start, len);
}

void sim_read_lock(struct sim_chip *chip, u8 *buf, u32 len)
{
	bool locked = test_bit(sim_unit_at(chip, chip->frame.addr), chip->locks);

	memset(buf, locked | (chip->switches.reserved_ones ? 0xfe : 0), len);
}

void sim_set_lock(struct sim_chip *chip)
{
	const struct sim_command *cmd = chip->frame.cmd;

	if (cmd->address)
		__assign_bit(sim_unit_at(chip, chip->frame.addr), chip->locks, cmd->arg);
	else
		memset(chip->locks, cmd->arg ? 0xff : 0, sizeof(chip->locks));

	sim_protection_changed(chip);
}
