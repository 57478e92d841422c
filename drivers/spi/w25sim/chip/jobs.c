// SPDX-License-Identifier: GPL-2.0
/* Work that takes time: its start, its end, and what can interrupt it. */

#include "cells.h"
#include "dies.h"
#include "jobs.h"
#include "log.h"
#include "registers.h"
#include "w25sim.h"

#define SIM_T_RESUME_NS	200
/* A real W25Q80DV, polled every 6 us, showed BUSY without WEL at the end of three jobs in five. */
#define SIM_WEL_LEAD_NS	4000

/*
 * A real W25Q80DV took 40 % of its typical time for a chip erase and some 60 % for
 * short programs, and a real W25Q32FV half as long for one sector as for the next.
 * The datasheets allow far slower work, which no capture is long enough to show.
 */
static unsigned int sim_uneven_percent(struct sim_chip *chip)
{
	u32 random = prandom_u32_state(&chip->random);
	unsigned int percent = 40 + (random >> 8) % 41;

	if (random % 64 == 0)
		return percent * 4;

	return random % 64 <= 4 ? percent / 2 : percent;
}

static u64 sim_work_ns(struct sim_chip *chip, enum sim_work work, u32 bytes)
{
	const struct sim_part *part = &chip->part;
	u64 ns[2];
	int i;

	for (i = 0; i < 2; i++) {
		ns[i] = (u64)part->times_us[work][i] * NSEC_PER_USEC;
		if (work == SIM_PROGRAM && bytes < SIM_PAGE && part->next_byte_ns[i])
			ns[i] = min_t(u64, ns[i], part->next_byte_ns[i] * bytes +
				      part->first_byte_us[i] * NSEC_PER_USEC);
	}

	if (chip->timing == SIM_UNEVEN)
		ns[0] = min(div_u64(ns[0] * sim_uneven_percent(chip), 100), ns[1]);

	return sim_duration(chip, ns[0], ns[1]);
}

/* Start the job of @die, whose target and data the caller has filled in. */
void sim_start_job(struct sim_chip *chip, struct sim_die *die, enum sim_work work, u32 bytes)
{
	struct sim_faults *faults = &chip->faults;
	struct sim_job *job = &die->job;

	job->work = work;
	job->count = bytes;
	job->total_ns = sim_work_ns(chip, work, bytes);
	job->end = chip->now + job->total_ns;
	chip->stats.busy_ns += job->total_ns;

	if (work != SIM_WRITE_STATUS &&
	    sim_count_down(work == SIM_PROGRAM ? &faults->cut_in_program : &faults->cut_in_erase))
		faults->cut_time = chip->now +
				   (job->total_ns >> 8) * (prandom_u32_state(&chip->random) & 0xff);

	if (work == SIM_WRITE_STATUS || work == SIM_ERASE_CHIP)
		sim_share_job(chip);
}

/* Return: the job's cells from @offset to the end of a block, or NULL if none can change. */
static u8 *sim_job_cells(struct sim_chip *chip, const struct sim_job *job, u32 offset)
{
	u8 *cells;

	if (job->security)
		return chip->security + job->addr;
	if (job->work != SIM_PROGRAM)
		return sim_written_cells(chip, job->addr + offset);

	cells = sim_cells_to_write(chip, job->addr);
	if (!cells)
		sim_log(&chip->violations, "the emulator has no memory for 0x%x", job->addr);

	return cells;
}

static void sim_finish_program(struct sim_chip *chip, const struct sim_job *job)
{
	u8 *cells = sim_job_cells(chip, job, 0);
	unsigned int i;

	for (i = 0; cells && i < SIM_PAGE; i += sizeof(long))
		*(long *)(cells + i) &= *(const long *)(job->data + i);
}

void sim_finish_job(struct sim_chip *chip, struct sim_die *die)
{
	struct sim_job *job = &die->job;

	switch (job->work) {
	case SIM_WRITE_STATUS:
		sim_apply_status(chip, job->data, job->registers, true);
		break;
	case SIM_PROGRAM:
		sim_finish_program(chip, job);
		break;
	case SIM_SUSPENDING:
	case SIM_LAGGING:
		break;
	default:
		if (job->security)
			memset(chip->security + job->addr, 0xff, job->len);
		else
			sim_erase_cells(chip, job->addr, job->len);
	}

	sim_keep_stuck_cell(chip);
	if (job->work != SIM_LAGGING &&
	    (job->work != SIM_SUSPENDING || !chip->switches.suspend_keeps_wel))
		die->wel = false;
	job->work = SIM_IDLE;
}

/* Leave a program with @undone 256ths to go: earlier bytes done, one in between, no later one. */
static void sim_tear_in_order(struct sim_chip *chip, const struct sim_job *job, u32 undone)
{
	u32 n, done = job->count * (256 - undone) / 256;
	u8 *cells = sim_job_cells(chip, job, 0);

	for (n = 0; cells && n <= done && n < job->count; n++) {
		u8 reached = n < done ? 0xff : prandom_u32_state(&chip->random);
		u32 i = (job->first + n) % SIM_PAGE;

		cells[i] &= job->data[i] | ~reached;
	}
}

/* Leave a program or an erase with @left_ns to go: some cells done, others in between. */
static void sim_abandon_job(struct sim_chip *chip, struct sim_job *job, u64 left_ns)
{
	u32 at, i, undone = div64_u64(min(left_ns, job->total_ns) << 8, job->total_ns ?: 1);

	if (job->work < SIM_PROGRAM || job->work > SIM_ERASE_CHIP)
		return;

	if (job->work == SIM_PROGRAM && chip->switches.tear_in_order) {
		sim_tear_in_order(chip, job, undone);
		return;
	}

	for (at = 0; at < job->len; at += SIM_BLOCK_SIZE) {
		u8 *cells = sim_job_cells(chip, job, at);

		for (i = 0; cells && i < min(job->len, SIM_BLOCK_SIZE); i++) {
			u32 r = prandom_u32_state(&chip->random);
			u8 reached = (r & 0xff) >= undone && undone ? 0xff : r >> 8 & r >> 16;

			if (job->work == SIM_PROGRAM)
				cells[i] &= job->data[i] | ~reached;
			else
				cells[i] |= reached;
		}
	}
}

void sim_abandon_jobs(struct sim_chip *chip)
{
	struct sim_die *die;

	for (die = chip->v.dies; die < chip->v.dies + chip->die_count; die++) {
		sim_abandon_job(chip, &die->job, die->job.end - min(die->job.end, chip->now));
		sim_abandon_job(chip, &die->suspended, die->suspended.end);
	}
}

/* The active die's BUSY bit, which lags behind a resume. */
bool sim_shows_busy(const struct sim_chip *chip)
{
	if (chip->v.rpmc.busy && chip->rpmc_in_sr1)
		return true;

	return chip->die->job.work &&
	       (!chip->die->resumed_at || chip->now >= chip->die->resumed_at + SIM_T_RESUME_NS);
}

/* The active die's WEL bit, which clears just before its work ends. */
bool sim_shows_wel(const struct sim_chip *chip)
{
	const struct sim_job *job = &chip->die->job;
	bool ending = job->work >= SIM_WRITE_STATUS && job->work <= SIM_ERASE_CHIP &&
		      chip->now + SIM_WEL_LEAD_NS >= job->end && !chip->faults.stuck_busy;

	return chip->die->wel && !ending;
}

/* The dies that hear 75h and 7Ah. */
static unsigned int sim_suspend_reach(const struct sim_chip *chip)
{
	return sim_has(chip, SIM_DIE_SUSPEND) ? BIT(sim_active_die(chip)) : sim_all_dies(chip);
}

static void sim_suspend_die(struct sim_chip *chip, struct sim_die *die)
{
	u64 t_sus = (u64)sim_suspend_us(&chip->part) * NSEC_PER_USEC;
	u64 gap = chip->now - die->resumed_at;

	if (die->suspended.work || !die->job.suspendable) {
		sim_violation(chip, "this work cannot be suspended");
		return;
	}

	if (die->resumed_at) {
		if (gap < t_sus)
			sim_violation(chip, "only %llu ns after a resume", gap);
		chip->stats.min_resume_gap_ns = min_not_zero(chip->stats.min_resume_gap_ns, gap);
	}

	chip->stats.suspends++;
	die->suspended = die->job;
	die->suspended.end -= min(die->job.end, chip->now);
	die->job.work = SIM_SUSPENDING;
	die->job.end = chip->now + t_sus;
}

void sim_suspend(struct sim_chip *chip)
{
	unsigned int n, dies = sim_busy_dies(chip) & sim_suspend_reach(chip);

	/* A host cannot know that the work has only just ended. */
	if (!dies)
		chip->stats.ignored++;

	for (n = 0; n < chip->die_count; n++)
		if (dies & BIT(n))
			sim_suspend_die(chip, &chip->v.dies[n]);
}

void sim_resume(struct sim_chip *chip)
{
	unsigned int n, dies = sim_suspended_dies(chip) & sim_suspend_reach(chip);

	if (!dies)
		sim_violation(chip, "nothing is suspended");

	for (n = 0; n < chip->die_count; n++) {
		struct sim_die *die = &chip->v.dies[n];

		if (!(dies & BIT(n)))
			continue;
		die->job = die->suspended;
		die->job.end += chip->now;
		die->suspended.work = SIM_IDLE;
		die->resumed_at = chip->now;
		die->wel |= chip->switches.resume_sets_wel;
	}
}
