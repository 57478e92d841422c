// SPDX-License-Identifier: GPL-2.0
/*
 * What the chip is busy with, and waiting for it.
 *
 * A wait sleeps until about the least time that the last few jobs of its kind have
 * taken, and then looks at the chip often enough to be 2.5 % late at most. So a slow
 * job never delays the next, and a quick one only makes the next few look sooner.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "chip.h"

/* Divisions use div64_u64(): by a constant, div_u64() becomes much code on 32-bit processors. */

/* A shorter sleep costs about as much CPU time as it saves. */
#define W25_MIN_SLEEP_NS	(30 * NSEC_PER_USEC)
/* Work as short as this gets a single sleep before its expected end. */
#define W25_SHORT_WORK_NS	(4 * NSEC_PER_MSEC)
/* The core allows this for any command, and for each 2 MiB of a chip erase. */
#define W25_CORE_TIMEOUT_US	(40 * USEC_PER_SEC)

/* Programs are of one kind if their lengths have the same multiple of this above them. */
#define W25_PROGRAM_STEP	32
#define W25_JOB_KINDS		(W25_WORK_COUNT + W25_PAGE_SIZE / W25_PROGRAM_STEP)
#define W25_JOBS_REMEMBERED	8

/**
 * struct w25_pace - how long the last jobs of one kind have at least taken
 * @us: their times, or 0 for none
 * @oldest: the one to replace next
 */
struct w25_pace {
	u32 us[W25_JOBS_REMEMBERED];
	u8 oldest;
};

/**
 * struct w25_workload - the work last started
 * @background: what the chip is busy with while the bus is free, or NULL
 * @paces: by &enum w25_work, and after those by the length of a program
 * @slow_after: when the work passes the datasheet's limit
 * @busy_until: when it counts as failed
 */
struct w25_workload {
	struct w25_background *background;
	struct w25_pace paces[W25_JOB_KINDS];
	ktime_t slow_after;
	ktime_t busy_until;
};

struct w25_background *w25_background(const struct w25 *w25)
{
	return w25->work->background;
}

void w25_set_background(struct w25 *w25, struct w25_background *work)
{
	w25->work->background = work;
}

/* A worn chip or a clone is slower than the datasheet, so wait as long as the core would. */
static void w25_set_deadlines(struct w25 *w25, const struct w25_job *job)
{
	u64 max_us = w25_work_time(w25->part, job->work).max_us;
	u64 timeout_us = W25_CORE_TIMEOUT_US;

	if (job->work == W25_WORK_CHIP)
		timeout_us *= DIV_ROUND_UP(w25->part->size, SZ_2M);

	w25->work->slow_after = ktime_add_us(job->start, max_us);
	w25->work->busy_until = ktime_add_us(job->start, max(timeout_us, max_us + max_us / 4));
}

int w25_work_init(struct w25 *w25)
{
	/* A die that the ID read did not ask may be busy with anything. */
	struct w25_job left_by_firmware = { W25_WORK_CHIP, ktime_get() };

	w25->work = w25_zalloc(w25, sizeof(*w25->work));
	if (!w25->work)
		return -ENOMEM;

	w25_set_deadlines(w25, &left_by_firmware);

	return 0;
}

/* How long to leave the chip alone, @elapsed ns into a job that may end from @earliest on. */
static u64 w25_poll_delay(u64 elapsed, u64 earliest)
{
	u64 left = earliest - min(elapsed, earliest), late = elapsed - min(elapsed, earliest);
	u64 margin = max_t(u64, earliest / 16, W25_MIN_SLEEP_NS);

	if (earliest < W25_SHORT_WORK_NS && left)
		return left - min(left, margin);

	/* Steps halve towards that time, and grow again after it. */
	return max(left / 2 + min(late / 2, div64_u64(elapsed, 40)), earliest / 256);
}

/* Return: the least time of the last jobs, or 0 if there were none. */
static u32 w25_least_us(const struct w25_pace *pace)
{
	unsigned int n;
	u32 least = 0;

	for (n = 0; n < W25_JOBS_REMEMBERED; n++)
		least = min_not_zero(least, pace->us[n]);

	return least;
}

/* The job has ended by the look at @now. If it was slept through, it may have been far quicker. */
static void w25_note_pace(struct w25_job *job, ktime_t now)
{
	struct w25_pace *pace = job->pace;
	u64 at_most = ktime_to_ns(ktime_sub(min(job->due, now), job->start));

	pace->us[pace->oldest] = div64_u64(max(job->busy_ns, at_most / 2), NSEC_PER_USEC) + 1;
	pace->oldest = (pace->oldest + 1) % W25_JOBS_REMEMBERED;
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
	unsigned int kind = bytes ? W25_WORK_COUNT + (bytes - 1) / W25_PROGRAM_STEP : work;
	struct w25_pace *pace = &w25->work->paces[kind];
	u32 earliest_us, typical_us = w25_work_time(w25->part, work).typ_us;

	if (bytes)
		typical_us = typical_us * bytes / W25_PAGE_SIZE;
	/* A slow chip may not stay slow, and an unknown one may be far quicker than typical. */
	earliest_us = min(w25_least_us(pace) ?: typical_us / 4, typical_us);

	*job = (struct w25_job){
		.work = work,
		.start = ktime_get(),
		.pace = pace,
		.earliest_ns = (u64)earliest_us * NSEC_PER_USEC,
	};
	job->due = job->start;

	w25_set_deadlines(w25, job);
}

/* The job last begun has stood still for a while. */
void w25_job_postpone(struct w25 *w25, struct w25_job *job, ktime_t by)
{
	job->start = ktime_add(job->start, by);
	job->due = ktime_add(job->due, by);
	w25_set_deadlines(w25, job);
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

/* Read SR1 into @job->busy and @job->wel, and see that the chip is there and on time. */
static int w25_look(struct w25 *w25, ktime_t now, struct w25_job *job)
{
	int sr = w25_read_reg(w25, SPINOR_OP_RDSR);

	if (sr < 0)
		return sr;

	job->wel = sr & W25_SR_WEL;
	job->busy = sr & W25_SR_BUSY;
	if (!job->busy)
		return 0;

	/* A busy chip can have FFh in SR1, but not in SR2 as well. */
	if (sr == 0xff && w25_has(w25, W25_HAS_SR2)) {
		sr = w25_read_reg(w25, W25_OP_RDSR2);
		if (sr < 0)
			return sr;
		if (sr == 0xff) {
			w25_err(w25, "the chip does not answer: its status reads ff\n");
			w25_mark_stale(w25);
			return -ENXIO;
		}
	}

	if (ktime_after(now, w25->work->busy_until)) {
		w25_err(w25, "the chip stays busy; giving up\n");
		w25_mark_stale(w25);
		return -ETIMEDOUT;
	}

	if (!job->slow && ktime_after(now, w25->work->slow_after)) {
		w25_warn(w25, "the chip is still busy after the datasheet's longest time\n");
		job->slow = true;
	}

	return 0;
}

/**
 * w25_job_poll() - look at the chip once
 * @w25: the chip
 * @job: its job, which gets the result
 *
 * A chip that is not busy at the first look may have refused the work.
 *
 * Return: 0 or a negative errno.
 */
int w25_job_poll(struct w25 *w25, struct w25_job *job)
{
	ktime_t now = ktime_get();
	int ret;

	ret = w25_look(w25, now, job);
	if (ret)
		return ret;

	if (job->busy) {
		job->seen_busy = true;
		job->busy_ns = ktime_to_ns(ktime_sub(now, job->start));
		job->due = ktime_add_ns(now, w25_poll_delay(job->busy_ns, job->earliest_ns));
		job->due = min(job->due, w25->work->busy_until);
	} else if (job->seen_busy) {
		w25_note_pace(job, now);
	}

	return 0;
}

/* Wait for the work last started, or for the pause in it that a suspend makes. */
int w25_wait_idle(struct w25 *w25)
{
	ktime_t start = ktime_get(), now = start;
	struct w25_job job = {};
	u64 waited;
	int ret;

	for (;;) {
		ret = w25_look(w25, now, &job);
		if (ret || !job.busy)
			return ret;

		waited = ktime_to_ns(ktime_sub(now, start));
		job.due = ktime_add_ns(now, waited / 8);
		w25_sleep_until(min(job.due, w25->work->busy_until));
		now = ktime_get();
	}
}

static int w25_finish_die(struct w25 *w25)
{
	struct w25_job job;
	int ret;

	ret = w25_wait_idle(w25);
	if (ret || !w25_has(w25, W25_HAS_SR2))
		return ret;

	ret = w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;
	if (ret == 0xff || !(ret << 8 & W25_SR_SUS))
		return 0;

	ret = w25_send(w25, W25_OP_RESUME);
	/* The longest work that can be suspended. */
	w25_job_begin(w25, &job, W25_WORK_64K, 0);
	if (ret)
		return ret;

	ndelay(W25_RESUME_NS);

	return w25_wait_idle(w25);
}

/* Have status reads and the unique ID answer for @die, if the chip can be told to. */
int w25_select_die(struct w25 *w25, unsigned int die)
{
	return w25_has(w25, W25_HAS_DIE_SELECT) ? w25_write_reg(w25, W25_OP_SELECT_DIE, die, 1) : 0;
}

/**
 * w25_finish_work() - let every die finish what it has begun
 * @w25: the chip
 *
 * A reset would be quicker, but leaves the block half erased and drops the
 * protection that a boot loader has set.
 *
 * Return: 0 or a negative errno.
 */
int w25_finish_work(struct w25 *w25)
{
	unsigned int die = w25_die_count(w25->part);
	int ret;

	if (!w25_has(w25, W25_HAS_DIE_SELECT)) {
		ret = w25_finish_die(w25);
		if (w25_is_stacked(w25->part))
			fsleep(W25_DIE_MARGIN_US);
		return ret;
	}

	while (die--) {
		ret = w25_select_die(w25, die);
		if (ret)
			return ret;

		ret = w25_finish_die(w25);
		if (ret)
			return ret;
	}

	return 0;
}

/* After work that all dies do together has ended on the one that status reads answer for. */
int w25_await_other_dies(struct w25 *w25)
{
	return w25_is_stacked(w25->part) ? w25_finish_work(w25) : 0;
}

/* Wait, keeping the bus, for the end of a job that has just begun on any or all dies. */
int w25_job_wait(struct w25 *w25, struct w25_job *job)
{
	int ret;

	for (;;) {
		ret = w25_job_poll(w25, job);
		if (ret)
			return ret;
		if (!job->busy)
			return w25_await_other_dies(w25);

		w25_sleep_until(job->due);
	}
}
