// SPDX-License-Identifier: GPL-2.0
/* What all dies do together, and how far apart they finish. */

#include "dies.h"

unsigned int sim_all_dies(const struct sim_chip *chip)
{
	return BIT(chip->die_count) - 1;
}

unsigned int sim_busy_dies(const struct sim_chip *chip)
{
	unsigned int n, dies = 0;

	for (n = 0; n < chip->die_count; n++)
		if (chip->v.dies[n].job.work)
			dies |= BIT(n);

	return dies;
}

unsigned int sim_suspended_dies(const struct sim_chip *chip)
{
	unsigned int n, dies = 0;

	for (n = 0; n < chip->die_count; n++)
		if (chip->v.dies[n].suspended.work)
			dies |= BIT(n);

	return dies;
}

unsigned int sim_enabled_dies(const struct sim_chip *chip)
{
	unsigned int n, dies = 0;

	for (n = 0; n < chip->die_count; n++)
		if (chip->v.dies[n].wel)
			dies |= BIT(n);

	return dies;
}

void sim_set_wel(struct sim_chip *chip, bool wel)
{
	unsigned int n;

	for (n = 0; n < chip->die_count; n++)
		chip->v.dies[n].wel = wel;
}

/* The last to finish is half the stack away, so that no fixed choice of dies is enough to poll. */
static u64 sim_lag_ns(const struct sim_chip *chip, unsigned int die)
{
	u64 skew = (u64)chip->die_skew_us * NSEC_PER_USEC;

	return (die ^ sim_active_die(chip)) == chip->die_count / 2 ? skew : skew / 2;
}

/* Let the other dies do the job that the active die has begun, each on its own cells. */
void sim_share_job(struct sim_chip *chip)
{
	unsigned int n;

	for (n = 0; n < chip->die_count; n++) {
		struct sim_job *job = &chip->v.dies[n].job;

		if (n == sim_active_die(chip))
			continue;
		*job = chip->die->job;
		job->addr = n * chip->die_size;
		job->end += sim_lag_ns(chip, n);
	}
}

/* Keep the other dies busy with something that the active die has done by @end. */
void sim_let_dies_lag(struct sim_chip *chip, u64 end)
{
	unsigned int n;

	for (n = 0; n < chip->die_count; n++) {
		struct sim_job *job = &chip->v.dies[n].job;

		if (n == sim_active_die(chip))
			continue;
		job->work = SIM_LAGGING;
		job->suspendable = false;
		job->end = end + sim_lag_ns(chip, n);
	}
}
