// SPDX-License-Identifier: GPL-2.0
/* What can be done to the chip past the bus: power, pins, faults. */

#include <linux/kernel.h>
#include <linux/mtd/w25-compat.h>
#include <linux/string.h>

#include "board.h"

#define SIM_FAULT(name)	{ #name, offsetof(struct sim_faults, name) }

static const struct {
	const char *name;
	size_t offset;
} sim_counted_faults[] = {
	SIM_FAULT(fail_op),
	SIM_FAULT(fail_op_after),
	SIM_FAULT(cut_at_op),
	SIM_FAULT(host_reset_at_op),
	SIM_FAULT(cut_in_program),
	SIM_FAULT(cut_in_erase),
	SIM_FAULT(rpmc_corrupt),
	SIM_FAULT(rpmc_replay),
	SIM_FAULT(rpmc_stuck),
	SIM_FAULT(rpmc_fatal),
	SIM_FAULT(rpmc_slow),
};

/* Return: an &enum sim_timing, or -EINVAL. */
int sim_parse_timing(const char *text)
{
	static const char * const names[] = { "typ", "max", "instant" };

	return sysfs_match_string(names, text);
}

/* Return: 1 for "low", 0 for "high", or -EINVAL. */
int sim_parse_level(const char *text)
{
	static const char * const names[] = { "high", "low" };

	return sysfs_match_string(names, text);
}

/* Whether a counted fault has yet to strike. */
bool sim_fault_armed(const struct sim_faults *faults)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_counted_faults); i++)
		if (*(const u32 *)((const u8 *)faults + sim_counted_faults[i].offset))
			return true;

	return faults->cut_time;
}

/* A host takes longer than tPUW to boot. */
static void sim_boot(struct sim_chip *chip)
{
	sim_power_on(chip);
	chip->writable_at = 0;
}

/* Power the chip up as the module's parameters say. Return: 0 or -EINVAL. */
int sim_board_start(struct sim_board *board)
{
	struct sim_chip *chip = board->chip;
	const u8 kept[] = { 0, SIM_SR2_LB0 | (sim_has(chip, SIM_FIXED_QE) ? SIM_SR2_QE : 0), 0 };
	const u8 settable[] = { 0xfc, 0x7b, chip->part->sr3_writable };
	int n;

	for (n = 0; n < 3; n++)
		if (board->registers[n] >= 0)
			chip->stored[n] = (board->registers[n] & settable[n]) |
					  (chip->part->factory[n] & kept[n]);

	sim_boot(chip);

	return board->left_in ? sim_leave_in(chip, board->left_in) : 0;
}

static int sim_control_plain(struct sim_chip *chip, const char *name)
{
	if (!strcmp(name, "power_cycle")) {
		sim_power_off(chip);
		sim_boot(chip);
	} else if (!strcmp(name, "power_off")) {
		sim_power_off(chip);
	} else if (!strcmp(name, "power_on")) {
		sim_boot(chip);
	} else if (!strcmp(name, "reset") && sim_has(chip, SIM_RESET)) {
		sim_warm_reset(chip);
	} else if (!strcmp(name, "clear_stats")) {
		memset(&chip->stats, 0, sizeof(chip->stats));
		chip->protection_log.len = 0;
	} else if (!strcmp(name, "clear_violations")) {
		chip->violations.len = 0;
	} else if (!strcmp(name, "clear_faults")) {
		memset(&chip->faults, 0, sizeof(chip->faults));
		chip->v.rpmc.stuck = false;
	} else if (!strcmp(name, "host_reset") || !strcmp(name, "host_boot")) {
		chip->faults.host_in_reset = !strcmp(name, "host_reset");
	} else if (!strcmp(name, "stuck_busy")) {
		chip->faults.stuck_busy = true;
	} else if (!strcmp(name, "no_wel")) {
		chip->faults.no_wel = true;
	} else {
		return -EINVAL;
	}

	return 0;
}

static int sim_control_number(struct sim_chip *chip, const char *name, u32 value)
{
	u8 values[3] = { value, value, value };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_counted_faults); i++) {
		if (!strcmp(name, sim_counted_faults[i].name)) {
			*(u32 *)((u8 *)&chip->faults + sim_counted_faults[i].offset) = value;
			return 0;
		}
	}

	if (!strcmp(name, "seed"))
		prandom_seed_state(&chip->random, value);
	else if (!strcmp(name, "pull_down") && value <= 0xf)
		chip->faults.pulled_down = value;
	else if (!strcmp(name, "miss_opcode") && value <= U8_MAX)
		chip->faults.missed_opcode = value;
	else if (!strcmp(name, "time_scale") && value <= 10000)
		chip->time_percent = value;
	else if (str_has_prefix(name, "volatile_sr") && value <= U8_MAX &&
		 !kstrtouint(name + strlen("volatile_sr"), 10, &i) && i >= 1 && i <= 3)
		sim_apply_status(chip, values, BIT(i - 1), false);
	else if (str_has_prefix(name, "counter") && sim_has(chip, SIM_RPMC) &&
		 !kstrtouint(name + strlen("counter"), 10, &i) && i < SIM_COUNTERS)
		put_unaligned_be32(value, chip->counters[i].value);
	else
		return -EINVAL;

	return 0;
}

static int sim_control_lock_unit(struct sim_chip *chip, char *args)
{
	const char *first = strsep(&args, " ");
	bool lock;
	u32 addr;

	if (!args || kstrtou32(first, 0, &addr) || kstrtobool(args, &lock) ||
	    addr >= chip->size || !sim_has(chip, SIM_WPS))
		return -EINVAL;

	__assign_bit(sim_unit_at(chip, addr), chip->locks, lock);
	sim_protection_changed(chip);

	return 0;
}

/* Run one line of the "control" file, with the board locked. Return: 0 or -EINVAL. */
int sim_control(struct sim_board *board, char *line)
{
	struct sim_chip *chip = board->chip;
	const char *name = strsep(&line, " ");
	u32 value;

	if (!line)
		return sim_control_plain(chip, name);
	if (!strcmp(name, "left_in"))
		return sim_leave_in(chip, line);
	if (!strcmp(name, "lock_unit"))
		return sim_control_lock_unit(chip, line);

	if (!strcmp(name, "wp") && sim_parse_level(line) >= 0) {
		chip->wp_low = sim_parse_level(line);
	} else if (!strcmp(name, "timing") && sim_parse_timing(line) >= 0) {
		chip->timing = sim_parse_timing(line);
	} else if (!strcmp(name, "vanish") && (!strcmp(line, "ff") || !strcmp(line, "00"))) {
		chip->faults.vanished = true;
		chip->faults.pulled_down = *line == '0' ? 0xf : 0;
	} else {
		return kstrtou32(line, 0, &value) ? -EINVAL : sim_control_number(chip, name, value);
	}

	return 0;
}
