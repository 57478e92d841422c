// SPDX-License-Identifier: GPL-2.0
/*
 * Taking turns on the chip. Every call from outside the driver passes through here.
 *
 * Tasks line up on the queue lock, and its holder is the next to get the bus. A write
 * or an erase keeps the queue lock for its turn, but sleeps through long work without
 * the bus. Only a task that can use a busy chip passes the queue: it takes the bus
 * alone, and finds w25_background(). share.c says when a turn ends.
 *
 * Unlike a plain mutex, each of these locks goes to the task that has waited longest,
 * real-time tasks first, and not straight back to one that has just given it up.
 */

#include <linux/pm_runtime.h>
#include <linux/rtmutex.h>

#include "chip.h"

/* A page program keeps the bus for this long, which leaves a reader time within 1 ms. */
#define W25_PROGRAM_HOLD_US	760

/**
 * struct w25_turns - who has the chip
 * @change: held for a whole write, erase or change of the protection; taken first
 * @queue: taken next
 * @bus: guards the bus, the core's bounce buffer and the state of every owner
 * @queued: the tasks that want the present turn to end, but for the next
 * @passing: the tasks that wait for the bus past the queue, and would resume suspended work
 * @prepared: the holder of @bus may use the bus
 * @idle_pm: each turn is reported to runtime PM
 * @released: the chip is ready for the next boot, and takes no new write or erase
 * @gone: the driver is unbound
 */
struct w25_turns {
	struct rt_mutex change;
	struct rt_mutex queue;
	struct rt_mutex bus;
	atomic_t queued;
	atomic_t passing;
	bool prepared;
	bool idle_pm;
	bool released;
	bool gone;
};

int w25_turns_init(struct w25 *w25)
{
	w25->turns = w25_zalloc(w25, sizeof(*w25->turns));
	if (!w25->turns)
		return -ENOMEM;

	rt_mutex_init(&w25->turns->change);
	rt_mutex_init(&w25->turns->queue);
	rt_mutex_init(&w25->turns->bus);

	return 0;
}

bool w25_others_wait(const struct w25 *w25)
{
	return atomic_read(&w25->turns->queued) || atomic_read(&w25->turns->passing);
}

bool w25_is_released(const struct w25 *w25)
{
	return READ_ONCE(w25->turns->released);
}

static bool w25_suspends(const struct w25 *w25)
{
	return w25_has(w25, W25_HAS_SUSPEND) && w25_suspend_enabled(w25);
}

/* For the driver's own notes; it gives no right to the bus. */
void w25_lock_state(struct w25 *w25)
{
	atomic_inc(&w25->turns->queued);
	rt_mutex_lock(&w25->turns->bus);
	atomic_dec(&w25->turns->queued);
}

void w25_unlock_state(struct w25 *w25)
{
	rt_mutex_unlock(&w25->turns->bus);
}

/* With the bus lock taken. Whatever this returns, w25_unlock_bus() must follow. */
static int w25_prepare_bus(struct w25 *w25)
{
	struct w25_turns *turns = w25->turns;
	const struct spi_nor_controller_ops *ops;
	int ret;

	if (turns->gone)
		return -ENODEV;

	ops = w25->nor->controller_ops;
	if (w25_is_legacy(w25->nor) && ops->prepare) {
		ret = ops->prepare(w25->nor);
		if (ret)
			return ret;
	}
	turns->prepared = true;

	/* Asynchronously, as the suspend callback takes the lock. Waking is done here. */
	if (turns->idle_pm)
		pm_runtime_get(w25->nor->dev);
	/* A failure leaves the chip stale. */
	w25_wake(w25);

	return 0;
}

/* Get the bus past the queue. Return: as w25_prepare_bus(). */
static int w25_lock_bus(struct w25 *w25)
{
	atomic_inc(&w25->turns->passing);
	rt_mutex_lock(&w25->turns->bus);
	atomic_dec(&w25->turns->passing);

	return w25_prepare_bus(w25);
}

static void w25_unlock_bus(struct w25 *w25)
{
	struct w25_turns *turns = w25->turns;

	if (turns->prepared) {
		const struct spi_nor_controller_ops *ops = w25->nor->controller_ops;

		if (turns->idle_pm) {
			pm_runtime_mark_last_busy(w25->nor->dev);
			pm_runtime_put_autosuspend(w25->nor->dev);
		}
		if (w25_is_legacy(w25->nor) && ops->unprepare)
			ops->unprepare(w25->nor);
		turns->prepared = false;
	}
	w25_unlock_state(w25);
}

/*
 * Get the chip through the queue, idle and in a known state. Unless @urgent, the
 * present turn is left to run to its end. Return: 0 with both locks held, or an errno.
 * A turn of a write or an erase keeps both until w25_leave_after_change().
 */
int w25_enter_to_change(struct w25 *w25, bool urgent)
{
	struct w25_turns *turns = w25->turns;
	int ret;

	atomic_add(urgent, &turns->queued);
	rt_mutex_lock(&turns->queue);
	rt_mutex_lock(&turns->bus);
	atomic_sub(urgent, &turns->queued);

	ret = w25_prepare_bus(w25);
	if (!ret && w25_is_stale(w25))
		ret = w25_resync(w25);
	if (ret) {
		w25_unlock_bus(w25);
		rt_mutex_unlock(&turns->queue);
	}

	return ret;
}

/**
 * w25_enter() - get the chip, idle and in a known state
 * @w25: the chip
 *
 * Return: 0, after which w25_leave() must be called, or a negative errno.
 */
int w25_enter(struct w25 *w25)
{
	int ret = w25_enter_to_change(w25, true);

	if (!ret)
		rt_mutex_unlock(&w25->turns->queue);

	return ret;
}

/**
 * w25_leave() - give the chip back, parked if possible even after an error
 * @w25: the chip
 * @ret: the caller's result
 *
 * During background work, parking is left to the task that began it.
 *
 * Return: @ret, unless that is no error and the chip could not be parked.
 */
int w25_leave(struct w25 *w25, int ret)
{
	int err = 0;

	if (w25->turns->prepared && !w25_background(w25))
		err = w25_park(w25);
	else if (w25->turns->prepared && w25_is_suspended(w25) &&
		 !(atomic_read(&w25->turns->passing) && w25_may_stay_suspended(w25)))
		err = w25_resume_work(w25);
	w25_unlock_bus(w25);

	if (ret >= 0 && err)
		ret = err;

	return ret == -EAGAIN ? -EIO : ret;
}

/* The bus was taken past the queue, but the chip is of no use as it is. */
static int w25_enter_after_all(struct w25 *w25)
{
	if (w25_is_suspended(w25))
		w25_leave(w25, 0);
	else
		w25_unlock_bus(w25);

	return w25_enter(w25);
}

/* As w25_enter(), for commands that a chip takes while it is busy. */
int w25_enter_busy(struct w25 *w25)
{
	return w25_lock_bus(w25) || w25_is_stale(w25) ? w25_enter_after_all(w25) : 0;
}

/* As w25_enter(). If the caller then finds w25_is_suspended(), it may only read @slice. */
int w25_enter_to_read(struct w25 *w25, struct w25_range slice)
{
	int ret;

	if (!w25_suspends(w25))
		return w25_enter(w25);
	if (w25_lock_bus(w25) || w25_is_stale(w25))
		return w25_enter_after_all(w25);
	if (!w25_background(w25))
		return 0;
	if (!w25_may_suspend(w25, slice))
		return w25_enter_after_all(w25);

	ret = w25_suspend_work(w25);
	if (ret)
		w25_unlock_bus(w25);

	return ret;
}

/* As w25_enter(), with w25_sr() current. */
int w25_enter_with_status(struct w25 *w25)
{
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	ret = w25_sr_refresh(w25);
	if (ret)
		return w25_leave(w25, ret);

	return 0;
}

/* Keep other writes, erases and changes of the protection out, until w25_end_change(). */
void w25_begin_change(struct w25 *w25)
{
	rt_mutex_lock(&w25->turns->change);
}

void w25_end_change(struct w25 *w25)
{
	rt_mutex_unlock(&w25->turns->change);
}

int w25_leave_after_change(struct w25 *w25, int ret)
{
	ret = w25_leave(w25, ret);
	rt_mutex_unlock(&w25->turns->queue);

	return ret;
}

/* As w25_enter(), once no write or erase is in flight. It ends with w25_leave_after_protect(). */
int w25_enter_to_protect(struct w25 *w25)
{
	int ret;

	w25_begin_change(w25);
	ret = w25_enter(w25);
	if (ret)
		w25_end_change(w25);

	return ret;
}

int w25_leave_after_protect(struct w25 *w25, int ret)
{
	ret = w25_leave(w25, ret);
	w25_end_change(w25);

	return ret;
}

/* Sleep with the bus free until the next look at @job is due, and take that look. */
static int w25_look_again(struct w25 *w25, struct w25_job *job)
{
	ktime_t due = job->due;
	int ret;

	w25_unlock_bus(w25);
	w25_sleep_until(due);
	ret = w25_lock_bus(w25);
	if (ret) {
		w25_mark_stale(w25);
		return ret;
	}

	/* Another task may have failed, or meant to suspend the work and found it ended. */
	if (w25_is_stale(w25) || !w25_background(w25)) {
		job->busy = false;
		return 0;
	}

	/* The last reader has left the resume to whoever came next. */
	ret = w25_is_suspended(w25) ? w25_resume_work(w25) : 0;

	return ret ?: w25_job_poll(w25, job);
}

/* Work that was suspended is not busy either, if another task has failed or its resume is lost. */
static int w25_settle_background(struct w25 *w25, struct w25_background *work)
{
	int ret;

	if (w25_is_stale(w25)) {
		work->in_doubt = true;
		return w25_resync(w25);
	}
	if (!w25_has(w25, W25_HAS_SUSPEND) || !work->suspended_at)
		return 0;

	ret = w25_finish_work(w25) ?: w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;
	if (ret << 8 & W25_SR_SUS)
		work->in_doubt = true;

	return 0;
}

/**
 * w25_await_in_background() - wait for the end of work, while other tasks use the bus
 * @w25: the chip, after w25_enter_to_change()
 * @work: work that has just begun
 *
 * Unless &w25_job.seen_busy is set afterwards, the work has yet to be confirmed.
 *
 * Return: 0 or a negative errno.
 */
int w25_await_in_background(struct w25 *w25, struct w25_background *work)
{
	struct w25_job *job = &work->job;
	int ret;

	ret = w25_job_poll(w25, job);
	if (ret || !job->busy)
		return ret;

	w25_set_background(w25, work);
	if (w25_has(w25, W25_HAS_SUSPEND))
		w25_let_run(w25, job->start, 0);
	while (!ret && job->busy)
		ret = w25_look_again(w25, job);
	w25_set_background(w25, NULL);
	if (ret)
		return ret;

	ret = w25_settle_background(w25, work);
	if (ret)
		return ret;

	if (work->in_doubt) {
		job->seen_busy = false;
		job->wel = true;
	}

	/* A bus that reads all zeroes also looks ready. */
	return w25_check_id(w25);
}

/*
 * Wait for the end of a page program that has just begun. One that is slow
 * goes into the background, if a reader could then suspend it.
 */
int w25_await_program(struct w25 *w25, struct w25_background *program)
{
	struct w25_job *job = &program->job;
	int ret;

	for (;;) {
		ret = w25_job_poll(w25, job);
		if (ret || !job->busy)
			return ret;

		if (job->due - job->start > W25_PROGRAM_HOLD_US * NSEC_PER_USEC &&
		    w25_suspends(w25))
			return w25_await_in_background(w25, program);

		w25_sleep_until(job->due);
	}
}

#ifdef CONFIG_PM
/* Give the chip back as it is, for the next call to set up again. */
void w25_leave_stale(struct w25 *w25)
{
	w25_mark_stale(w25);
	w25_unlock_bus(w25);
}

/* Once runtime PM is enabled for the device, which is only on spi-mem. */
void w25_count_as_activity(struct w25 *w25)
{
	w25->turns->idle_pm = true;
}

/* For runtime PM. On spi-mem, the bus needs no more than the lock. Return: 0 or -EBUSY. */
int w25_power_down_if_unused(struct w25 *w25)
{
	int ret = 0;

	w25_lock_state(w25);
	if (w25_background(w25))
		ret = -EBUSY;
	else if (!w25->turns->released && !w25_is_stale(w25))
		w25_power_down(w25);
	w25_unlock_state(w25);

	return ret;
}
#endif

/*
 * Make the chip ready for the next boot, after the writes and the erase command in
 * progress. Reads go on, in a mode that needs nothing undone.
 */
void w25_release_chip(struct w25 *w25)
{
	WRITE_ONCE(w25->turns->released, true);
	w25_begin_change(w25);
	if (!w25_lock_bus(w25)) {
		/* Another master may have changed the address mode unnoticed. */
		if (w25_is_banked(w25))
			w25_mark_stale(w25);
		w25_park(w25);
		w25_restore_read_defaults(w25);
		if (w25_has_own_params(w25_read_command(w25))) {
			w25_forgo_reads(w25, ~w25_trusted_reads(w25));
			w25_choose_modes(w25);
		}
	}
	w25_unlock_bus(w25);
	w25_end_change(w25);
}

/* Have all later calls fail with -ENODEV, without touching the bus. */
void w25_refuse_calls(struct w25 *w25)
{
	w25_lock_state(w25);
	w25->turns->gone = true;
	w25_unlock_state(w25);
}
