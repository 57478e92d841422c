// SPDX-License-Identifier: GPL-2.0
/*
 * Waiting for a busy chip.
 *
 * Looks at the chip are densest around the time that the same work took last,
 * which starts as the datasheet's typical time. They close in on it, and back
 * off after it.
 */

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "w25.h"

/* A shorter sleep costs about as much CPU time as it saves. */
#define W25_MIN_SLEEP_NS	(30 * NSEC_PER_USEC)
/* Work as short as this gets a single sleep before its expected end. */
#define W25_SHORT_WORK_NS	(4 * NSEC_PER_MSEC)
/* The core allows this for any command, and for each 2 MiB of a chip erase. */
#define W25_CORE_TIMEOUT_US	(40 * USEC_PER_SEC)

/* A worn chip or a clone is slower than the datasheet, so wait as long as the core would. */
static void w25_set_deadlines(struct w25 *w25, const struct w25_job *job)
{
	u64 max_us = w25->part->times[job->work].max_us;
	u64 timeout_us = W25_CORE_TIMEOUT_US;

	if (job->work == W25_WORK_CHIP)
		timeout_us *= DIV_ROUND_UP(w25->part->size, SZ_2M);

	w25->slow_after = ktime_add_us(job->start, max_us);
	w25->busy_until = ktime_add_us(job->start, max(timeout_us, max_us + max_us / 4));
}

/* How long to leave the chip alone, @elapsed ns into a job. */
static u64 w25_poll_delay(u64 elapsed, u64 earliest, u64 expected)
{
	u64 finest = expected / 128;
	u64 left;

	if (elapsed >= earliest) {
		u64 late = elapsed - min(elapsed, expected);

		if (expected < W25_SHORT_WORK_NS)
			return late / 16;

		return max(late / 4, finest);
	}

	left = earliest - elapsed;
	if (expected < W25_SHORT_WORK_NS)
		return left - min_t(u64, left, W25_MIN_SLEEP_NS);

	return min(left, max(div_u64(left, 3), finest));
}

/**
 * w25_job_begin() - note that the chip has just been given work
 * @w25: the chip
 * @job: filled in; its first look is due at once
 * @work: the kind of work
 * @bytes: how much of a page is programmed; 0 for other work
 */
void w25_job_begin(struct w25 *w25, struct w25_job *job, enum w25_work work, size_t bytes)
{
	job->work = work;
	job->start = ktime_get();
	job->due = job->start;
	job->whole = !bytes || bytes == W25_PAGE_SIZE;
	job->earliest_ns = w25->expect_ns[work];
	if (!job->whole)
		job->earliest_ns = job->earliest_ns * bytes / W25_PAGE_SIZE;

	w25_set_deadlines(w25, job);
}

/* A job has stood still for a while. */
void w25_job_postpone(struct w25 *w25, struct w25_job *job, ktime_t by)
{
	job->start = ktime_add(job->start, by);
	job->due = ktime_add(job->due, by);
	w25->slow_after = w25->slow_after ? ktime_add(w25->slow_after, by) : 0;
	w25->busy_until = ktime_add(w25->busy_until, by);
}

/* If that is too soon for a sleep, it only yields. */
void w25_sleep_until(ktime_t due)
{
	s64 delay = ktime_to_ns(ktime_sub(due, ktime_get()));

	/* Without high-resolution timers, a tick is longer than many page programs. */
	if (delay < max_t(s64, W25_MIN_SLEEP_NS, hrtimer_resolution)) {
		cond_resched();
		return;
	}

	/* TASK_IDLE, as a chip erase outlasts the hung task detector. */
	do {
		set_current_state(TASK_IDLE);
	} while (schedule_hrtimeout(&due, HRTIMER_MODE_ABS));
}

/* Return: 1 if the chip is busy, 0 if not, or a negative errno. */
static int w25_busy(struct w25 *w25, ktime_t now, bool *wel)
{
	int sr = w25_read_reg(w25, SPINOR_OP_RDSR);

	if (sr < 0)
		return sr;

	*wel = sr & W25_SR_WEL;
	if (!(sr & W25_SR_BUSY))
		return 0;

	/* A busy chip can have FFh in SR1, but not in SR2 as well. */
	if (sr == 0xff && w25_has(w25, W25_HAS_SR2)) {
		sr = w25_read_reg(w25, W25_OP_RDSR2);
		if (sr < 0)
			return sr;
		if (sr == 0xff) {
			w25_err(w25, "the chip does not answer: its status reads ff\n");
			w25->stale = true;
			return -ENXIO;
		}
	}

	if (ktime_after(now, w25->busy_until)) {
		w25_err(w25, "the chip stays busy; giving up\n");
		w25->stale = true;
		return -ETIMEDOUT;
	}

	if (w25->slow_after && ktime_after(now, w25->slow_after)) {
		w25_warn(w25, "the chip is still busy after the datasheet's longest time\n");
		w25->slow_after = 0;
	}

	return 1;
}

/**
 * w25_job_poll() - look at the chip once
 * @w25: the chip
 * @job: its job
 *
 * Return: 1 if it is still busy, 0 if not, or a negative errno. A chip that is
 * not busy at the first look may have refused the work.
 */
int w25_job_poll(struct w25 *w25, struct w25_job *job)
{
	u64 *expected = &w25->expect_ns[job->work];
	ktime_t now = ktime_get();
	u64 elapsed;
	int ret;

	ret = w25_busy(w25, now, &job->wel);
	if (ret > 0) {
		elapsed = ktime_to_ns(ktime_sub(now, job->start));
		job->due = ktime_add_ns(now, w25_poll_delay(elapsed, job->earliest_ns, *expected));
		job->due = min(job->due, w25->busy_until);
	} else if (!ret && ktime_after(job->due, job->start)) {
		/* The time planned for this look, which no late wake-up distorts. */
		elapsed = ktime_to_ns(ktime_sub(min(job->due, now), job->start));
		if (job->whole || elapsed > *expected)
			*expected = elapsed;
	}

	return ret;
}

/**
 * w25_job_wait() - wait for the end of a job, keeping the lock
 * @w25: the chip
 * @job: a job that has just begun
 *
 * Return: 1 if the chip was seen working on it, 0 if not, or a negative errno.
 */
int w25_job_wait(struct w25 *w25, struct w25_job *job)
{
	int ret = w25_job_poll(w25, job);

	if (ret <= 0)
		return ret;

	do {
		w25_sleep_until(job->due);
		ret = w25_job_poll(w25, job);
	} while (ret > 0);

	return ret ?: 1;
}

/* Wait for work of which only w25->busy_until is known. */
int w25_wait_idle(struct w25 *w25)
{
	ktime_t start = ktime_get(), now = start;
	bool wel;
	int ret;

	while ((ret = w25_busy(w25, now, &wel)) > 0) {
		u64 waited = ktime_to_ns(ktime_sub(now, start));

		w25_sleep_until(min_t(ktime_t, ktime_add_ns(now, waited / 8), w25->busy_until));
		now = ktime_get();
	}

	return ret;
}

void w25_wait_init(struct w25 *w25)
{
	enum w25_work work;

	for (work = 0; work < W25_WORK_COUNT; work++)
		w25->expect_ns[work] = (u64)w25->part->times[work].typ_us * NSEC_PER_USEC;
}
