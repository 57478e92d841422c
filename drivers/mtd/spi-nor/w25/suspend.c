// SPDX-License-Identifier: GPL-2.0
/*
 * Suspending an erase or a slow page program for a read.
 *
 * It is opt-in: if the processor is reset meanwhile, the next boot finds a chip
 * that ignores erases.
 */

#include <linux/delay.h>
#include <trace/events/w25.h>

#include "w25.h"

/* The most that is read in one go. */
#define W25_READ_SLICE		SZ_4K
/*
 * The datasheets allow a suspend 20 us after a resume, but do not say that an
 * erase gets anywhere in that time. The SFDP tables that speak of it ask for this.
 */
#define W25_MIN_RUN_US		512
/* A page program is worth a suspend once it has taken longer than most do. */
#define W25_SLOW_PAGE_US	760
/* Rather than wait longer for the next suspend, a reader waits for the end of the job. */
#define W25_MAX_DELAY_US	20000

/* What a change of the address mode does to a suspended job is not documented. */
static bool w25_may_suspend(const struct w25 *w25, struct w25_range range)
{
	const struct w25_job *job = w25->job;
	bool native = w25_is_native(w25) && !w25_has_opt_in_read(w25);
	u32 first_sector;

	if (!job || w25->stale || job->work == W25_WORK_CHIP)
		return false;
	if (job->work == W25_WORK_PAGE &&
	    ktime_us_delta(ktime_get(), job->start) < W25_SLOW_PAGE_US)
		return false;
	if (w25_has(w25, W25_IS_BANKED) && !w25_bank_is_selected(w25, range.start, native))
		return false;

	first_sector = ALIGN_DOWN(job->range.start, SZ_4K);

	return w25_range_end(range) <= first_sector ||
	       range.start >= ALIGN(w25_range_end(job->range), SZ_4K);
}

/* Return: 1 if SR2 shows a suspend, 0, or a negative errno. Look-alikes use other bits. */
static int w25_shows_suspend(struct w25 *w25)
{
	int sr2 = w25_read_reg(w25, W25_OP_RDSR2);

	if (sr2 < 0)
		return sr2;

	/* A reset between calls may have ended a volatile QE. */
	if (w25->uses_quad && !(sr2 << 8 & W25_SR_QE))
		w25->stale = true;

	return !!(sr2 << 8 & ~w25->sr);
}

static int w25_send_suspend(struct w25 *w25, struct w25_job *job)
{
	int ret;

	ret = w25_send(w25, W25_OP_SUSPEND);
	if (ret)
		return ret;

	ret = w25_wait_idle(w25, job->work);
	if (ret)
		return ret;

	return w25_shows_suspend(w25);
}

/* Return: 0 with @job suspended or found to have ended, or a negative errno. */
static int w25_suspend_job(struct w25 *w25, struct w25_job *job)
{
	int ret;

	job->suspended_at = ktime_get();
	ret = w25_send_suspend(w25, job);
	if (job->work != W25_WORK_PAGE)
		trace_w25_erase_suspend(w25->nor.dev, job->range.start, job->range.len,
					min(ret, 0));

	job->suspended = ret > 0;
	/* It looks the same if the read of SR2 has gone unheard. */
	job->in_doubt |= !job->suspended;

	return min(ret, 0);
}

/* Afterwards the job runs for the least time, and for its share after the pause. */
static void w25_resume_job(struct w25 *w25, struct w25_job *job)
{
	u32 least_us = max_t(u32, W25_MIN_RUN_US, w25->sfdp.erase_run_us);
	ktime_t now, paused;
	int ret;

	ret = w25_send(w25, W25_OP_RESUME);
	if (job->work != W25_WORK_PAGE)
		trace_w25_erase_resume(w25->nor.dev, job->range.start, job->range.len, ret);

	now = ktime_get();
	paused = ktime_sub(now, job->suspended_at);
	job->start = ktime_add(job->start, paused);
	job->suspended = false;
	w25->keep_until = max(ktime_add_us(now, least_us),
			      ktime_add(now, paused * W25_KEEP_FACTOR));
	ndelay(W25_RESUME_NS);
}

/* With the bus lock held. Return: whether @range can now be read in the middle of the job. */
static bool w25_await_suspend(struct w25 *w25, struct w25_range range)
{
	while (w25_may_suspend(w25, range)) {
		ktime_t due = w25->keep_until;
		s64 delay_us = ktime_us_delta(due, ktime_get());

		if (w25->job->suspended)
			return true;
		if (delay_us <= 0)
			return !w25_suspend_job(w25, w25->job) && !w25->stale;
		if (delay_us > W25_MAX_DELAY_US)
			break;

		mutex_unlock(&w25->bus_lock);
		w25_sleep_until(due);
		mutex_lock(&w25->bus_lock);
	}

	return false;
}

/**
 * w25_read_suspended() - read in the middle of another task's job
 * @w25: the chip, not locked
 * @addr: the address
 * @len: the most that is wanted
 * @buf: for the data
 *
 * Readers that come together share a short pause. The last of them ends it.
 *
 * Return: the number of bytes read; 0 if the caller has to wait for the chip.
 */
int w25_read_suspended(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	struct w25_range range = { addr, min_t(size_t, len, W25_READ_SLICE) };
	struct w25_job *job;
	bool last;
	int ret = 0;

	atomic_inc(&w25->suspenders);
	mutex_lock(&w25->bus_lock);
	if (w25_await_suspend(w25, range))
		ret = w25_read_cells(w25, addr, range.len, buf);
	last = atomic_dec_and_test(&w25->suspenders);

	job = w25->job;
	if (job && job->suspended &&
	    (last || ktime_us_delta(ktime_get(), job->suspended_at) > W25_MIN_RUN_US / 2))
		w25_resume_job(w25, job);
	mutex_unlock(&w25->bus_lock);

	return max(ret, 0);
}

/* For a job that readers have suspended. If a resume was lost, it has only seemed to end. */
int w25_end_suspended_job(struct w25 *w25, struct w25_job *job)
{
	int ret;

	ret = w25_finish_work(w25, job->work);
	if (ret)
		return ret;

	ret = w25_shows_suspend(w25);
	job->in_doubt |= ret > 0;

	return min(ret, 0);
}

/* After the read has been chosen. In QPI it needs commands that a suspended chip may not take. */
void w25_suspend_probe(struct w25 *w25)
{
	/* How stacked dies suspend is not documented. */
	if (w25->part->generation == W25_GEN_UNKNOWN || w25_has(w25, W25_IS_STACKED) ||
	    w25_has(w25, W25_IS_LOOK_ALIKE) || w25->sfdp.no_suspend)
		return;
	if (w25_has_opt_in_read(w25) && w25->opt_in_read.cmd.buswidth == 4)
		return;
	if (!w25_has(w25, W25_HAS_SR2) || !w25_supports_cmd(w25, W25_OP_SUSPEND) ||
	    !w25_supports_cmd(w25, W25_OP_RESUME))
		return;

	w25->features |= W25_HAS_SUSPEND;
	if (w25_board_has(w25, "winbond,erase-suspend"))
		w25->options |= W25_OPT_SUSPEND;
}
