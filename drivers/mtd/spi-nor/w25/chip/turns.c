// SPDX-License-Identifier: GPL-2.0
/*
 * Taking turns on the chip. Every call from outside the driver passes through here.
 *
 * An eraser holds the erase lock for one erase command, but sleeps without the
 * bus lock. Whoever then takes the bus lock finds w25_running_erase(), and either
 * suspends the erase or queues on the erase lock for its end.
 */

#include <linux/mutex.h>
#include <linux/pm_runtime.h>

#include "chip.h"

/* The most that is read in one suspension of an erase. */
#define W25_READ_SLICE	SZ_4K

/**
 * struct w25_turns - who has the chip
 * @erase_lock: held for the duration of an erase command; taken before @bus_lock
 * @bus_lock: guards the bus, the core's bounce buffer and the state of every owner
 * @prepared: the holder of @bus_lock may use the bus
 * @idle_pm: each turn is reported to runtime PM
 * @gone: the driver has let go of the chip
 */
struct w25_turns {
	struct mutex erase_lock; /* see above */
	struct mutex bus_lock; /* see above */
	bool prepared;
	bool idle_pm;
	bool gone;
};

int w25_turns_init(struct w25 *w25)
{
	w25->turns = w25_zalloc(w25, sizeof(*w25->turns));
	if (!w25->turns)
		return -ENOMEM;

	mutex_init(&w25->turns->erase_lock);
	mutex_init(&w25->turns->bus_lock);

	return 0;
}

/* For the driver's own notes; it gives no right to the bus. */
void w25_lock_state(struct w25 *w25)
{
	mutex_lock(&w25->turns->bus_lock);
}

void w25_unlock_state(struct w25 *w25)
{
	mutex_unlock(&w25->turns->bus_lock);
}

/* Whatever this returns, w25_unlock_bus() must follow. */
static int w25_lock_bus(struct w25 *w25)
{
	struct w25_turns *turns = w25->turns;
	const struct spi_nor_controller_ops *ops;
	int ret;

	w25_lock_state(w25);
	if (turns->gone)
		return -ENODEV;

	ops = w25->nor->controller_ops;
	if (ops && ops->prepare) {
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

static void w25_unlock_bus(struct w25 *w25)
{
	struct w25_turns *turns = w25->turns;

	if (turns->prepared) {
		const struct spi_nor_controller_ops *ops = w25->nor->controller_ops;

		if (turns->idle_pm) {
			pm_runtime_mark_last_busy(w25->nor->dev);
			pm_runtime_put_autosuspend(w25->nor->dev);
		}
		if (ops && ops->unprepare)
			ops->unprepare(w25->nor);
		turns->prepared = false;
	}
	w25_unlock_state(w25);
}

/* With the bus locked: wait for the end of an erase, and for a chip that is not stale. */
static int w25_await_idle(struct w25 *w25)
{
	int ret;

	if (w25_running_erase(w25)) {
		w25_unlock_bus(w25);
		mutex_lock(&w25->turns->erase_lock);
		ret = w25_lock_bus(w25);
		mutex_unlock(&w25->turns->erase_lock);
		if (ret)
			return ret;
	}

	return w25_is_stale(w25) ? w25_resync(w25) : 0;
}

static int w25_enter_if(struct w25 *w25, bool idle)
{
	int ret;

	ret = w25_lock_bus(w25);
	if (!ret && (idle || w25_is_stale(w25)))
		ret = w25_await_idle(w25);
	if (ret)
		w25_unlock_bus(w25);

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
	return w25_enter_if(w25, true);
}

/* As w25_enter(), for commands that a chip takes while it erases. */
int w25_enter_busy(struct w25 *w25)
{
	return w25_enter_if(w25, false);
}

/**
 * w25_leave() - give the chip back, parked if possible even after an error
 * @w25: the chip
 * @ret: the caller's result
 *
 * During an erase, parking is left to the eraser.
 *
 * Return: @ret, unless that is no error and the chip could not be parked.
 */
int w25_leave(struct w25 *w25, int ret)
{
	int err = 0;

	if (w25_is_suspended(w25))
		err = w25_resume_erase(w25);
	else if (w25->turns->prepared && !w25_running_erase(w25))
		err = w25_park(w25);
	w25_unlock_bus(w25);

	return ret < 0 || !err ? ret : err;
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

/* Give the chip back as it is, for the next call to set up again. */
void w25_leave_stale(struct w25 *w25)
{
	w25_mark_stale(w25);
	w25_unlock_bus(w25);
}

/* What is left of @request, as far as it may be done in one suspension of an erase. */
static struct w25_range w25_slice(const struct w25_request *request)
{
	struct w25_range rest = w25_request_rest(request);

	if (request->cmd->op.data.dir == SPI_MEM_DATA_IN)
		rest.len = min_t(u32, rest.len, W25_READ_SLICE);
	else
		rest.len = min_t(u32, rest.len, W25_PAGE_SIZE - rest.start % W25_PAGE_SIZE);

	return rest;
}

/* With the bus locked: get the array for @request, by suspending an erase or waiting for it. */
static int w25_get_array(struct w25 *w25, const struct w25_request *request)
{
	bool writes = request->cmd->op.data.dir == SPI_MEM_DATA_OUT;

	if (!w25_running_erase(w25) || !w25_may_suspend(w25, request->cmd, w25_slice(request)))
		return w25_await_idle(w25);

	/* A refusal is confirmed by commands that a suspended chip may not take. */
	if (writes && w25_map_has(w25, w25_request_rest(request), true))
		return w25_await_idle(w25);

	return w25_suspend_erase(w25);
}

static int w25_take_turn(struct w25 *w25, struct w25_request *request)
{
	struct w25_range rest = w25_request_rest(request);
	int ret;

	ret = w25_lock_bus(w25);
	if (!ret)
		ret = w25_get_array(w25, request);
	if (ret) {
		w25_unlock_bus(w25);
		return ret;
	}

	ret = w25_addressing_check(w25, request->cmd->native, rest);
	if (ret)
		return w25_leave(w25, ret);

	if (w25_is_suspended(w25))
		rest = w25_slice(request);

	return w25_leave(w25, request->turn(w25, request, rest.len));
}

/**
 * w25_serve() - carry out a read or a write: in one turn, or in slices during an erase
 * @w25: the chip, not entered
 * @request: the request
 *
 * Return: 0 or a negative errno.
 */
int w25_serve(struct w25 *w25, struct w25_request *request)
{
	int ret;

	while (request->done < request->range.len) {
		ret = w25_take_turn(w25, request);
		if (ret)
			return ret;
	}

	return 0;
}

/* As w25_enter(), for one erase command. It ends with w25_leave_after_erase(). */
int w25_enter_to_erase(struct w25 *w25)
{
	int ret;

	mutex_lock(&w25->turns->erase_lock);
	ret = w25_enter(w25);
	if (ret)
		mutex_unlock(&w25->turns->erase_lock);

	return ret;
}

int w25_leave_after_erase(struct w25 *w25, int ret)
{
	ret = w25_leave(w25, ret);
	mutex_unlock(&w25->turns->erase_lock);

	return ret;
}

/* Sleep with the bus free until the next look at the running erase is due, and take that look. */
static int w25_look_at_erase(struct w25 *w25, struct w25_job *job)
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

	/* Another task may have failed, or meant to suspend the erase and found it ended. */
	if (w25_is_stale(w25) || !w25_running_erase(w25)) {
		job->busy = false;
		return 0;
	}

	return w25_job_poll(w25, job);
}

/**
 * w25_await_erase() - wait for the end of an erase, while other tasks use the bus
 * @w25: the chip, after w25_enter_to_erase()
 * @erase: an erase that has just begun
 *
 * Unless &w25_job.seen_busy is set afterwards, the erase has yet to be confirmed.
 *
 * Return: 0 or a negative errno.
 */
int w25_await_erase(struct w25 *w25, struct w25_erase *erase)
{
	struct w25_job *job = &erase->job;
	int ret;

	ret = w25_job_poll(w25, job);
	if (ret || !job->busy)
		return ret;

	w25_set_running_erase(w25, erase);
	w25_erase_runs(w25, job->start, 0);
	while (!ret && job->busy)
		ret = w25_look_at_erase(w25, job);
	w25_set_running_erase(w25, NULL);
	if (ret)
		return ret;

	/* After another task's error it may even be left suspended; only the cells can tell. */
	if (w25_is_stale(w25)) {
		job->seen_busy = false;
		job->wel = true;
		return w25_resync(w25);
	}

	/* An erase that has missed its resume is not busy either. */
	if (erase->suspended_at) {
		ret = w25_finish_work(w25);
		if (ret)
			return ret;
	}

	/* A bus that reads all zeroes also looks ready. */
	return w25_check_id(w25);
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
	/* A call that came in between may have left an RPMC command running. */
	if (w25_running_erase(w25) || pm_runtime_autosuspend_expiration(w25->nor->dev))
		ret = -EBUSY;
	else if (!w25->turns->gone && !w25_is_stale(w25))
		w25_power_down(w25);
	w25_unlock_state(w25);

	return ret;
}

/* Wait for the command in progress, undo the opt-in modes, and refuse all later calls. */
void w25_release_chip(struct w25 *w25)
{
	mutex_lock(&w25->turns->erase_lock);
	if (!w25_lock_bus(w25)) {
		w25->turns->gone = true;
		/* Another master may have changed the address mode unnoticed. */
		if (w25_is_banked(w25))
			w25_mark_stale(w25);
		w25_park(w25);
		w25_restore_read_defaults(w25);
	}
	w25_unlock_bus(w25);
	mutex_unlock(&w25->turns->erase_lock);
}

/* Have all later calls fail with -ENODEV, without touching the bus. */
void w25_refuse_calls(struct w25 *w25)
{
	w25_lock_state(w25);
	w25->turns->gone = true;
	w25_unlock_state(w25);
}
