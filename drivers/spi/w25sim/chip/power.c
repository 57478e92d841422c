// SPDX-License-Identifier: GPL-2.0
/* Reset, the supply, and time. */

#include "jobs.h"
#include "power.h"
#include "protect.h"
#include "rpmc.h"
#include "w25sim.h"

#define SIM_T_PUW_NS	(10 * NSEC_PER_MSEC)

/* Abandon all work, and give everything volatile its power-up value. */
void sim_reset(struct sim_chip *chip)
{
	struct sim_volatile *v = &chip->v;

	sim_abandon_jobs(chip);
	sim_rpmc_abandon(chip);

	memset(v, 0, sizeof(*v));
	chip->die = v->dies;
	memcpy(chip->sr, chip->stored, sizeof(chip->sr));
	v->ads = sim_has(chip, SIM_4BYTE) && chip->sr[2] & SIM_SR3_ADP;
	bitmap_fill(chip->locks, SIM_MAX_UNITS);
	sim_protection_changed(chip);
}

void sim_power_off(struct sim_chip *chip)
{
	/* This ends a lock-down, unless SRP0 has made it permanent. */
	if (!(chip->stored[0] & SIM_SR1_SRP0) || sim_has(chip, SIM_SRL))
		chip->stored[1] &= ~SIM_SR2_SRP1;

	sim_reset(chip);
	chip->powered = false;
	chip->faults.cut_time = 0;
}

/* The BV parts may need all of SIM_T_PUW_NS; the later parts need half. */
static u64 sim_t_puw_ns(const struct sim_chip *chip)
{
	return sim_has(chip, SIM_RESET) ? SIM_T_PUW_NS / 2 : SIM_T_PUW_NS;
}

void sim_power_on(struct sim_chip *chip)
{
	if (chip->powered)
		return;

	sim_reset(chip);
	chip->powered = true;
	chip->deaf_until = 0;
	chip->writable_at = chip->now + sim_t_puw_ns(chip);
	chip->first_frame_at = U64_MAX;
}

void sim_boot(struct sim_chip *chip)
{
	sim_power_on(chip);
	chip->writable_at = 0;
}

/* Whether this frame falls into a tPUW that the host cannot know of. */
bool sim_powers_up_late(const struct sim_chip *chip)
{
	return chip->switches.late_power_up &&
	       chip->now - chip->first_frame_at < sim_t_puw_ns(chip);
}

void sim_advance(struct sim_chip *chip, u64 now)
{
	u64 cut_time = chip->faults.cut_time;
	struct sim_die *die;

	if (cut_time && now >= cut_time) {
		chip->now = max(chip->now, cut_time);
		sim_power_off(chip);
	}

	chip->now = max(chip->now, now);
	for (die = chip->v.dies; die < chip->v.dies + chip->die_count; die++)
		if (die->job.work && chip->now >= die->job.end && !chip->faults.stuck_busy)
			sim_finish_job(chip, die);
	if (chip->v.rpmc.busy)
		sim_rpmc_advance(chip);
}
