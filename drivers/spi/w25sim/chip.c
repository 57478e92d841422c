// SPDX-License-Identifier: GPL-2.0
/* A chip as it leaves the factory, or as earlier firmware has left it. */

#include <linux/mm.h>
#include <linux/random.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "chip.h"

/* Return: a blank chip without power, or NULL. */
struct sim_chip *sim_chip_create(const struct sim_part *part)
{
	struct sim_chip *chip = kvzalloc(sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return NULL;

	chip->size = BIT(part->id[2]);
	chip->array = vmalloc(chip->size);
	if (!chip->array) {
		kvfree(chip);
		return NULL;
	}

	chip->part = part;
	chip->time_percent = 100;
	chip->switches.ear_4b = true;
	memcpy(chip->id, part->id, sizeof(chip->id));
	memcpy(chip->stored, part->factory, sizeof(chip->stored));
	memset(chip->array, 0xff, chip->size);
	memset(chip->security, 0xff, sizeof(chip->security));
	get_random_bytes(chip->unique_id, sizeof(chip->unique_id));
	prandom_seed_state(&chip->random, 1);
	sim_build_sfdp(chip);
	sim_index_commands(chip);

	return chip;
}

void sim_chip_destroy(struct sim_chip *chip)
{
	vfree(chip->array);
	kvfree(chip);
}

/* Work on the end of the array, which a program leaves with zeroes in its last page. */
static void sim_leave_working(struct sim_chip *chip, enum sim_work work, bool suspended)
{
	struct sim_job *job = &chip->v.job;

	job->len = work == SIM_PROGRAM ? SIM_PAGE : SZ_64K;
	job->cells = chip->array + chip->size - job->len;
	job->suspendable = true;
	memset(job->data, 0, sizeof(job->data));
	chip->v.wel = !suspended;
	sim_start_job(chip, work, SIM_PAGE);
	if (suspended) {
		chip->v.suspended = *job;
		chip->v.suspended.end = job->total_ns;
		job->work = SIM_IDLE;
	}
}

enum sim_state {
	SIM_LEFT_4BYTE,
	SIM_LEFT_3BYTE,
	SIM_LEFT_EAR,
	SIM_LEFT_QPI,
	SIM_LEFT_CONTINUOUS,
	SIM_LEFT_CONTINUOUS_DUAL,
	SIM_LEFT_WRAP,
	SIM_LEFT_READ_PARAMS,
	SIM_LEFT_POWERDOWN,
	SIM_LEFT_BUSY,
	SIM_LEFT_SUSPENDED,
	SIM_LEFT_PROGRAM_SUSPENDED,
	SIM_STATES
};

static const struct {
	const char *name;
	u32 needs;
	bool quad;
} sim_states[SIM_STATES] = {
	[SIM_LEFT_4BYTE] = { "4byte", SIM_4BYTE },
	[SIM_LEFT_3BYTE] = { "3byte", SIM_4BYTE },
	[SIM_LEFT_EAR] = { "ear", SIM_4BYTE },
	[SIM_LEFT_QPI] = { "qpi", SIM_QPI, .quad = true },
	[SIM_LEFT_CONTINUOUS] = { "continuous", .quad = true },
	[SIM_LEFT_CONTINUOUS_DUAL] = { "continuous_dual" },
	[SIM_LEFT_WRAP] = { "wrap", .quad = true },
	[SIM_LEFT_READ_PARAMS] = { "read_params", SIM_QPI },
	[SIM_LEFT_POWERDOWN] = { "powerdown" },
	[SIM_LEFT_BUSY] = { "busy" },
	[SIM_LEFT_SUSPENDED] = { "suspended" },
	[SIM_LEFT_PROGRAM_SUSPENDED] = { "program_suspended" },
};

static void sim_enter_state(struct sim_chip *chip, enum sim_state state)
{
	struct sim_volatile *v = &chip->v;

	if (sim_states[state].quad)
		chip->sr[1] |= SIM_SR2_QE;

	switch (state) {
	case SIM_LEFT_4BYTE:
	case SIM_LEFT_3BYTE:
		v->ads = state == SIM_LEFT_4BYTE;
		break;
	case SIM_LEFT_EAR:
		v->ear = 1;
		break;
	case SIM_LEFT_QPI:
		v->qpi = true;
		break;
	case SIM_LEFT_CONTINUOUS:
		v->continuous = chip->commands[0][0xeb];
		break;
	case SIM_LEFT_CONTINUOUS_DUAL:
		v->continuous = chip->commands[0][0xbb];
		break;
	case SIM_LEFT_WRAP:
		v->wrap = 32;
		break;
	case SIM_LEFT_READ_PARAMS:
		v->read_params = sim_has(chip, SIM_RV) ? 0x50 : 0x30;
		break;
	case SIM_LEFT_POWERDOWN:
		v->power_down = true;
		break;
	case SIM_LEFT_PROGRAM_SUSPENDED:
		sim_leave_working(chip, SIM_PROGRAM, true);
		break;
	default:
		sim_leave_working(chip, SIM_ERASE_64K, state == SIM_LEFT_SUSPENDED);
	}
}

static int sim_find_state(const struct sim_chip *chip, const char *name)
{
	int state;

	for (state = 0; state < SIM_STATES; state++)
		if (!strcmp(name, sim_states[state].name) && sim_has(chip, sim_states[state].needs))
			return state;

	pr_err("w25sim: %s cannot be left in '%s'\n", chip->part->name, name);

	return -EINVAL;
}

/**
 * sim_leave_in() - put the chip into states that earlier firmware may leave
 * @chip: the chip
 * @states: their names, separated by "+"
 *
 * Return: 0, or -EINVAL with nothing changed.
 */
int sim_leave_in(struct sim_chip *chip, const char *states)
{
	char copy[128], *rest = copy;
	unsigned long wanted = 0;
	int state;

	if (strscpy(copy, states, sizeof(copy)) < 0) {
		pr_err("w25sim: the list of states is too long\n");
		return -EINVAL;
	}

	while (rest) {
		state = sim_find_state(chip, strsep(&rest, "+"));
		if (state < 0)
			return state;
		wanted |= BIT(state);
	}

	for_each_set_bit(state, &wanted, SIM_STATES)
		sim_enter_state(chip, state);

	return 0;
}
