// SPDX-License-Identifier: GPL-2.0
/* Work that takes time: its start, its end, and what can interrupt it. */

#include "jobs.h"
#include "log.h"
#include "registers.h"

#define SIM_T_SUS_NS	(20 * NSEC_PER_USEC)
#define SIM_T_RESUME_NS	200

static u64 sim_work_ns(const struct sim_chip *chip, enum sim_work work, u32 bytes)
{
	const struct sim_part *part = chip->part;
	u64 ns[2];
	int i;

	for (i = 0; i < 2; i++) {
		ns[i] = (u64)part->times_us[work][i] * NSEC_PER_USEC;
		if (work == SIM_PROGRAM && bytes < SIM_PAGE && part->next_byte_ns[i])
			ns[i] = min_t(u64, ns[i], part->next_byte_ns[i] * bytes +
				      part->times_us[SIM_FIRST_BYTE][i] * NSEC_PER_USEC);
	}

	return sim_duration(chip, ns[0], ns[1]);
}

/* Start chip->v.job, whose target and data the caller has filled in. */
void sim_start_job(struct sim_chip *chip, enum sim_work work, u32 bytes)
{
	struct sim_faults *faults = &chip->faults;
	struct sim_job *job = &chip->v.job;

	job->work = work;
	job->total_ns = sim_work_ns(chip, work, bytes);
	job->end = chip->now + job->total_ns;
	chip->stats.busy_ns += job->total_ns;

	if (work != SIM_WRITE_STATUS &&
	    sim_count_down(work == SIM_PROGRAM ? &faults->cut_in_program : &faults->cut_in_erase))
		faults->cut_time = chip->now +
				   (job->total_ns >> 8) * (prandom_u32_state(&chip->random) & 0xff);
}

void sim_finish_job(struct sim_chip *chip)
{
	struct sim_job *job = &chip->v.job;
	unsigned int i;

	if (job->work == SIM_WRITE_STATUS) {
		sim_apply_status(chip, job->data, job->registers, true);
	} else if (job->work == SIM_PROGRAM) {
		for (i = 0; i < SIM_PAGE; i += sizeof(long))
			*(long *)(job->cells + i) &= *(long *)(job->data + i);
	} else if (job->work != SIM_SUSPENDING) {
		memset(job->cells, 0xff, job->len);
	}

	job->work = SIM_IDLE;
	chip->v.wel = false;
}

/* Leave a program or an erase with @left_ns to go: some cells done, others in between. */
static void sim_abandon_job(struct sim_chip *chip, struct sim_job *job, u64 left_ns)
{
	u32 i, undone = div64_u64(min(left_ns, job->total_ns) << 8, job->total_ns ?: 1);

	if (job->work < SIM_PROGRAM || job->work > SIM_ERASE_CHIP)
		return;

	for (i = 0; i < job->len; i++) {
		u32 r = prandom_u32_state(&chip->random);
		u8 reached = (r & 0xff) >= undone && undone ? 0xff : r >> 8 & r >> 16;

		if (job->work == SIM_PROGRAM)
			job->cells[i] &= job->data[i] | ~reached;
		else
			job->cells[i] |= reached;
	}
}

void sim_abandon_jobs(struct sim_chip *chip)
{
	struct sim_volatile *v = &chip->v;

	sim_abandon_job(chip, &v->job, v->job.end - min(v->job.end, chip->now));
	sim_abandon_job(chip, &v->suspended, v->suspended.end);
}

/* The BUSY bit, which lags behind a resume. */
bool sim_shows_busy(const struct sim_chip *chip)
{
	/* A table given from outside may ask for RPMC to be polled here. */
	if (chip->v.rpmc.busy && (chip->sfdp[SIM_RPMC_TABLE_AT] & 0x05) == 0x04)
		return true;

	return chip->v.job.work &&
	       (!chip->v.resumed_at || chip->now >= chip->v.resumed_at + SIM_T_RESUME_NS);
}

void sim_suspend(struct sim_chip *chip)
{
	struct sim_volatile *v = &chip->v;
	u64 gap = chip->now - v->resumed_at;

	/* A host cannot know that the work has only just ended. */
	if (!v->job.work) {
		chip->stats.ignored++;
		return;
	}
	if (v->suspended.work || !v->job.suspendable) {
		sim_violation(chip, "this work cannot be suspended");
		return;
	}

	if (v->resumed_at) {
		if (gap < SIM_T_SUS_NS)
			sim_violation(chip, "only %llu ns after a resume", gap);
		chip->stats.min_resume_gap_ns = min_not_zero(chip->stats.min_resume_gap_ns, gap);
	}

	chip->stats.suspends++;
	v->suspended = v->job;
	v->suspended.end -= min(v->job.end, chip->now);
	v->job.work = SIM_SUSPENDING;
	v->job.end = chip->now + SIM_T_SUS_NS;
}

void sim_resume(struct sim_chip *chip)
{
	struct sim_volatile *v = &chip->v;

	if (!v->suspended.work) {
		sim_violation(chip, "nothing is suspended");
		return;
	}

	v->job = v->suspended;
	v->job.end += chip->now;
	v->suspended.work = SIM_IDLE;
	v->resumed_at = chip->now;
}
