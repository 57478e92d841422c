// SPDX-License-Identifier: GPL-2.0
/* A chip as its settings describe it, or as earlier firmware has left it. */

#include "jobs.h"
#include "power.h"
#include "start.h"

/* Work on the end of the array, which a program leaves with zeroes in its last page. */
static void sim_leave_working(struct sim_chip *chip, enum sim_work work, bool suspended)
{
	struct sim_die *die = &chip->v.dies[chip->die_count - 1];
	struct sim_job *job = &die->job;

	job->len = work == SIM_PROGRAM ? SIM_PAGE : SZ_64K;
	job->addr = chip->size - job->len;
	job->first = 0;
	job->security = false;
	job->suspendable = true;
	memset(job->data, 0, sizeof(job->data));
	die->wel = !suspended;
	sim_start_job(chip, die, work, SIM_PAGE);
	if (suspended) {
		die->suspended = *job;
		die->suspended.end = job->total_ns;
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
	SIM_LEFT_LAST_DIE,
	SIM_STATES
};

static const struct {
	const char *name;
	u32 needs;	/* any one of them */
	bool quad;
	bool not_early;
} sim_states[SIM_STATES] = {
	[SIM_LEFT_4BYTE] = { "4byte", SIM_4BYTE },
	[SIM_LEFT_3BYTE] = { "3byte", SIM_4BYTE },
	[SIM_LEFT_EAR] = { "ear", SIM_EAR },
	[SIM_LEFT_QPI] = { "qpi", SIM_QPI, .quad = true },
	[SIM_LEFT_CONTINUOUS] = { "continuous", .quad = true },
	[SIM_LEFT_CONTINUOUS_DUAL] = { "continuous_dual" },
	[SIM_LEFT_WRAP] = { "wrap", .quad = true, .not_early = true },
	[SIM_LEFT_READ_PARAMS] = { "read_params", SIM_QPI | SIM_SPI_PARAMS },
	[SIM_LEFT_POWERDOWN] = { "powerdown" },
	[SIM_LEFT_BUSY] = { "busy" },
	[SIM_LEFT_SUSPENDED] = { "suspended" },
	[SIM_LEFT_PROGRAM_SUSPENDED] = { "program_suspended", .not_early = true },
	[SIM_LEFT_LAST_DIE] = { "last_die", SIM_STACKED },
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
		v->read_params = sim_has(chip, SIM_SPI_PARAMS) ? 0x50 : 0x30;
		break;
	case SIM_LEFT_POWERDOWN:
		v->power_down = true;
		break;
	case SIM_LEFT_PROGRAM_SUSPENDED:
		sim_leave_working(chip, SIM_PROGRAM, true);
		break;
	case SIM_LEFT_LAST_DIE:
		chip->die = &v->dies[chip->die_count - 1];
		break;
	default:
		sim_leave_working(chip, SIM_ERASE_64K, state == SIM_LEFT_SUSPENDED);
	}
}

static void sim_enter_states(struct sim_chip *chip, unsigned long states)
{
	enum sim_state state;

	for (state = 0; state < SIM_STATES; state++)
		if (states & BIT(state))
			sim_enter_state(chip, state);
}

static bool sim_has_state(const struct sim_chip *chip, enum sim_state state)
{
	if (sim_states[state].not_early && sim_has(chip, SIM_EARLY))
		return false;

	return !sim_states[state].needs || chip->part.features & sim_states[state].needs;
}

/* Return: the state that the first @len letters of @name name, or -EINVAL. */
static int sim_find_state(const struct sim_chip *chip, const char *name, int len)
{
	int state;

	for (state = 0; state < SIM_STATES; state++) {
		const char *known = sim_states[state].name;

		if (!strncmp(name, known, len) && !known[len] && sim_has_state(chip, state))
			return state;
	}

	pr_err("w25sim: %s cannot be left in '%.*s'\n", chip->part.name, len, name);

	return -EINVAL;
}

/* Turn @names, which are joined by "+", into the bits of @states. Return: 0 or -EINVAL. */
int sim_parse_states(const struct sim_chip *chip, const char *names, unsigned long *states)
{
	*states = 0;
	do {
		int len = strcspn(names, "+");
		int state = sim_find_state(chip, names, len);

		if (state < 0)
			return state;
		*states |= BIT(state);
		names += len;
	} while (*names++);

	return 0;
}

/* Put the chip into all the states in @names. Return: 0, or -EINVAL with nothing changed. */
int sim_leave_in(struct sim_chip *chip, const char *names)
{
	unsigned long states;
	int ret;

	ret = sim_parse_states(chip, names, &states);
	if (ret)
		return ret;

	sim_enter_states(chip, states);

	return 0;
}

/* Power the chip up as its settings say. */
void sim_start(struct sim_chip *chip)
{
	const u8 kept[] = { 0, SIM_SR2_LB0 | (sim_has(chip, SIM_FIXED_QE) ? SIM_SR2_QE : 0), 0 };
	const u8 settable[] = { 0xfc, sim_has(chip, SIM_EARLY) ? 0x03 : 0x7b,
				chip->part.sr3_writable };
	int n;

	for (n = 0; n < 3; n++)
		if (chip->start_registers[n] >= 0)
			chip->stored[n] = (chip->start_registers[n] & settable[n]) |
					  (chip->part.factory[n] & kept[n]);

	sim_boot(chip);
	sim_enter_states(chip, chip->start_states);
}
