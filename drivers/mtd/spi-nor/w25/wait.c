// SPDX-License-Identifier: GPL-2.0
/*
 * Waiting for the chip. A wait sleeps for a quarter of the typical time, and then looks at
 * the chip every 3/128 of the time gone by, so that it ends 2.4 % late at most. Real chips
 * are too uneven for anything to be learnt from the jobs before.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "w25.h"

/* A shorter sleep costs about as much processor time as it saves. */
#define W25_MIN_SLEEP_NS	(30 * NSEC_PER_USEC)
/* A chip erase may take a small part of its typical time. */
#define W25_MAX_FIRST_US	(100 * USEC_PER_MSEC)
/* The core allows this for any command, and for each 2 MiB of a chip erase. */
#define W25_CORE_TIMEOUT_US	(40 * USEC_PER_SEC)

/* If that is too soon for a sleep, it only yields the processor. */
void w25_sleep_until(ktime_t due)
{
	/* Without high-resolution timers, a tick is longer than many page programs. */
	if (ktime_sub(due, ktime_get()) < max_t(s64, W25_MIN_SLEEP_NS, hrtimer_resolution)) {
		cond_resched();
		return;
	}

	/* TASK_IDLE, as a chip erase outlasts the hung task detector. */
	do {
		set_current_state(TASK_IDLE);
	} while (schedule_hrtimeout(&due, HRTIMER_MODE_ABS));
}

static void w25_pause(struct w25 *w25, struct w25_job *job, ktime_t due)
{
	if (!job->in_array) {
		w25_sleep_until(due);
		return;
	}

	w25->job = job;
	mutex_unlock(&w25->bus_lock);
	w25_sleep_until(due);
	mutex_lock(&w25->bus_lock);
	w25->job = NULL;
}

/* Return: 1 if the chip is still at @job, 0 if not, or a negative errno. */
static int w25_is_busy(struct w25 *w25, struct w25_job *job)
{
	struct spi_nor *nor = &w25->nor;
	int ret;

	if (job->suspended)
		return 1;

	ret = w25_read_reg(w25, SPINOR_OP_RDSR);
	if (ret < 0)
		return ret;

	/* A busy chip can have FFh in SR1, but not in SR2 as well. */
	if (ret == 0xff && w25_has(w25, W25_HAS_SR2) && w25_read_reg(w25, W25_OP_RDSR2) == 0xff) {
		w25_err(w25, "the chip does not answer: its status reads ff\n");
		return -ENXIO;
	}
	if (ret & W25_SR_BUSY) {
		job->seen_busy = true;
		return 1;
	}
	if (ret & W25_SR_WEL)
		job->used_wel = false;
	if (!job->sent || !nor->params->ready)
		return 0;

	/* The entry's own fixup has the last word. It may select another die. */
	w25->left_first_bank = true;
	ret = nor->params->ready(nor);

	return ret < 0 ? ret : !ret;
}

/* A worn chip or a clone is slower than the datasheet, so wait as long as the core would. */
static u64 w25_timeout_us(const struct w25 *w25, enum w25_work work)
{
	u64 us = W25_CORE_TIMEOUT_US;

	return work == W25_WORK_CHIP ? us * DIV_ROUND_UP(w25->part->size, SZ_2M) : us;
}

static void w25_report_slow(struct w25 *w25, const struct w25_job *job, const char *next)
{
	const char *work = job->work == W25_WORK_PAGE ? "a program" : "an erase";

	if (job->work == W25_WORK_STATUS)
		work = "a status write";

	w25_log_caller(w25,
		       "the chip is still busy after the datasheet's longest time: %s of 0x%x+0x%x, for %llu us; %s\n",
		       job->sent ? work : "unknown work", job->range.start, job->range.len,
		       div_u64(job->busy_ns, NSEC_PER_USEC), next);
}

/**
 * w25_wait() - wait until the chip is not busy
 * @w25: the chip
 * @job: what it has just been given to do. If it is in the array, the bus lock is
 *	dropped between the looks.
 *
 * Return: 0, or a negative errno with the chip stale.
 */
int w25_wait(struct w25 *w25, struct w25_job *job)
{
	u64 first_ns = min_t(u32, job->typical_us / 4, W25_MAX_FIRST_US) * NSEC_PER_USEC;
	u64 slow_ns = (u64)w25_work_time(w25->part, job->work).max_us * NSEC_PER_USEC;
	u64 timeout_ns = w25_timeout_us(w25, job->work) * NSEC_PER_USEC;
	u64 elapsed = 0;
	int ret;

	job->start = ktime_get();
	while ((ret = w25_is_busy(w25, job)) > 0) {
		/* A late look makes no chip seem slow, as this time was taken before it. */
		if (!job->suspended)
			job->busy_ns = elapsed;
		if (elapsed > timeout_ns) {
			w25_report_slow(w25, job, "giving up");
			ret = -ETIMEDOUT;
			break;
		}
		if (job->busy_ns > slow_ns) {
			w25_report_slow(w25, job, "waiting on");
			slow_ns = U64_MAX;
		}

		elapsed = clamp(elapsed + elapsed * 3 / 128, first_ns, timeout_ns);
		w25_pause(w25, job, ktime_add_ns(job->start, elapsed));
		elapsed = ktime_to_ns(ktime_sub(ktime_get(), job->start));
	}
	if (ret)
		w25->stale = true;

	return ret;
}

/* Wait, keeping the bus, for work that may end at any time, and takes no longer than @longest. */
int w25_wait_idle(struct w25 *w25, enum w25_work longest)
{
	struct w25_job job = { .work = longest };

	return w25_wait(w25, &job);
}

static int w25_finish_die(struct w25 *w25, enum w25_work longest)
{
	int ret;

	ret = w25_wait_idle(w25, longest);
	if (ret || !w25_has(w25, W25_HAS_SR2))
		return ret;

	ret = w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;
	if (ret == 0xff || !(ret << 8 & W25_SR_SUS))
		return 0;

	ret = w25_send(w25, W25_OP_RESUME);
	if (ret)
		return ret;

	ndelay(W25_RESUME_NS);

	return w25_wait_idle(w25, W25_WORK_64K);
}

/**
 * w25_finish_work() - let every die finish what it has begun, suspended or not
 * @w25: the chip; its first die is selected afterwards
 * @longest: the longest work that it may have
 *
 * A reset would be quicker, but leaves the block half erased and drops the
 * protection that a boot loader has set.
 *
 * Return: 0 or a negative errno.
 */
int w25_finish_work(struct w25 *w25, enum w25_work longest)
{
	unsigned int die = w25_has(w25, W25_HAS_DIE_SELECT) ? w25_die_count(w25->part) : 1;
	int ret;

	while (die--) {
		ret = w25_select_die(w25, die);
		if (ret)
			return ret;

		ret = w25_finish_die(w25, longest);
		if (ret)
			return ret;
	}

	if (w25_has(w25, W25_IS_STACKED) && !w25_has(w25, W25_HAS_DIE_SELECT))
		fsleep(W25_DIE_MARGIN_US);

	return 0;
}
