// SPDX-License-Identifier: GPL-2.0
/* What can be done to the chip past the bus: power, pins, faults. */

#include "cells.h"
#include "control.h"
#include "look_alike.h"
#include "modes.h"
#include "power.h"
#include "protect.h"
#include "registers.h"
#include "settings.h"
#include "start.h"
#include "w25sim.h"

/* Room for "left_in" with every state. */
#define SIM_COMMAND_MAX	160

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

/* Whether a counted fault has yet to strike. */
bool sim_fault_armed(const struct sim_faults *faults)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_counted_faults); i++)
		if (*(const u32 *)((const u8 *)faults + sim_counted_faults[i].offset))
			return true;

	return faults->cut_time;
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

/* Whether @name is @stem and then a number, which goes to @n. */
static bool sim_is_numbered(const char *name, const char *stem, u32 *n)
{
	size_t len = strlen(stem);

	return !strncmp(name, stem, len) && !kstrtou32(name + len, 10, n);
}

static int sim_control_number(struct sim_chip *chip, const char *name, u32 value)
{
	u8 values[3] = { value, value, value };
	u32 i;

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
	else if (!strcmp(name, "flip_opcode") && value <= U8_MAX)
		chip->faults.flipped_opcode = value;
	else if (!strcmp(name, "stuck_cell") && value < chip->size)
		sim_stick_cell(chip, value);
	else if (!strcmp(name, "miss_after"))
		chip->faults.miss_after = value;
	else if (!strcmp(name, "time_scale") && value <= 10000)
		chip->time_percent = value;
	else if (sim_is_numbered(name, "volatile_sr", &i) && i >= 1 && i <= 3 && value <= U8_MAX)
		sim_apply_status(chip, values, BIT(i - 1), false);
	else if (sim_is_numbered(name, "counter", &i) && i < SIM_COUNTERS &&
		 sim_has(chip, SIM_RPMC))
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

static int sim_control_vanish(struct sim_chip *chip, const char *reads_as)
{
	if (strcmp(reads_as, "ff") && strcmp(reads_as, "00"))
		return -EINVAL;

	chip->faults.vanished = true;
	chip->faults.pulled_down = *reads_as == '0' ? 0xf : 0;

	return 0;
}

int sim_control(struct sim_chip *chip, const char *command)
{
	char copy[SIM_COMMAND_MAX], *args = copy;
	size_t len = strlen(command);
	const char *name;
	u32 value;

	if (len >= sizeof(copy))
		return -EINVAL;
	memcpy(copy, command, len + 1);

	name = strsep(&args, " ");
	if (!args)
		return sim_control_plain(chip, name);
	if (!strcmp(name, "left_in"))
		return sim_leave_in(chip, args);
	if (!strcmp(name, "deaf"))
		return sim_set_deaf(chip, args);
	if (!strcmp(name, "lock_unit"))
		return sim_control_lock_unit(chip, args);
	if (!strcmp(name, "wp"))
		return sim_set_pin(&chip->wp_low, args);
	if (!strcmp(name, "hold"))
		return sim_set_pin(&chip->hold_low, args);
	if (!strcmp(name, "timing"))
		return sim_set_timing(chip, args);
	if (!strcmp(name, "vanish"))
		return sim_control_vanish(chip, args);
	if (kstrtou32(args, 0, &value))
		return -EINVAL;

	return sim_control_number(chip, name, value);
}
