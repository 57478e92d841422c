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
	chip->ear_4b = true;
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

static int sim_leave_in_one(struct sim_chip *chip, const char *state)
{
	bool large = sim_has(chip, SIM_4BYTE), quad = false;
	struct sim_volatile *v = &chip->v;

	if (!strcmp(state, "4byte") && large) {
		v->ads = true;
	} else if (!strcmp(state, "3byte") && large) {
		v->ads = false;
	} else if (!strcmp(state, "ear") && large) {
		v->ear = 1;
	} else if (!strcmp(state, "qpi") && sim_has(chip, SIM_QPI)) {
		v->qpi = true;
		quad = true;
	} else if (!strcmp(state, "continuous")) {
		v->continuous = chip->commands[0][0xeb];
		quad = true;
	} else if (!strcmp(state, "continuous_dual")) {
		v->continuous = chip->commands[0][0xbb];
	} else if (!strcmp(state, "wrap")) {
		v->wrap = 32;
		quad = true;
	} else if (!strcmp(state, "read_params") && sim_has(chip, SIM_RV)) {
		v->read_params = 0x50;
	} else if (!strcmp(state, "powerdown")) {
		v->power_down = true;
	} else if (!strcmp(state, "busy") || !strcmp(state, "suspended")) {
		sim_leave_working(chip, SIM_ERASE_64K, *state == 's');
	} else if (!strcmp(state, "program_suspended")) {
		sim_leave_working(chip, SIM_PROGRAM, true);
	} else {
		pr_err("w25sim: %s cannot be left in '%s'\n", chip->part->name, state);
		return -EINVAL;
	}

	if (quad)
		chip->sr[1] |= SIM_SR2_QE;

	return 0;
}

/* Put the chip into @states, which are separated by "+". Return: 0 or a negative errno. */
int sim_leave_in(struct sim_chip *chip, const char *states)
{
	char copy[80], *rest = copy;
	int ret = 0;

	if (strscpy(copy, states, sizeof(copy)) < 0)
		return -EINVAL;

	while (rest && !ret)
		ret = sim_leave_in_one(chip, strsep(&rest, "+"));

	return ret;
}
