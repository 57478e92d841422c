// SPDX-License-Identifier: GPL-2.0
/*
 * Getting the chip and giving it back. Every call from outside passes through here.
 *
 * The locks, in the order in which they are taken:
 *
 * change_lock	Writes, erases and changes of the protection follow each other whole.
 * nor.lock	The core's. Its holder has the chip.
 * bus_lock	Its holder has the bus and the driver's state. A job in the array drops it
 *		while it sleeps, for what a busy chip can do: a suspend, and counters.
 *
 * Under stock a task that waits for the chip keeps the processor, and so is not woken in
 * time to take the lock from one that makes short calls in a row. Here it sleeps, and would
 * be. So before long work a task stands back, for up to a quarter of that work's time.
 */

#include <linux/pm_runtime.h>
#include <linux/sched/rt.h>

#include "w25.h"

/* Long enough for another task to be woken, or to come with its next call. */
#define W25_GRACE_US		200
#define W25_MAX_STAND_BACK_US	10000

/**
 * w25_resync() - find out where the chip stands, and set it up again
 * @w25: the chip
 *
 * Return: 0, or a negative errno with the chip stale.
 */
int w25_resync(struct w25 *w25)
{
	int ret;

	w25->stale = true;
	w25->was_busy = false;
	ret = w25_reach_idle(w25);
	if (ret)
		return ret;

	ret = w25_sr_refresh(w25);
	if (ret)
		return ret;

	if (w25_has(w25, W25_IS_BANKED))
		w25_bank_resync(w25);

	/* If the registers are locked, only the calls that need QE shall fail. */
	ret = w25->uses_quad ? w25_quad_enable(&w25->nor) : 0;
	if (ret && ret != -EACCES)
		return ret;

	ret = w25_set_read_params(w25, w25->own_read_params);
	if (ret)
		return ret;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret)
		return ret;

	w25->stale = false;

	return 0;
}

/* Have the chip awake, idle and as the driver knows it. */
int w25_refresh(struct w25 *w25)
{
	return w25->stale ? w25_resync(w25) : w25_wake(w25);
}

static int w25_try_park(struct w25 *w25)
{
	int ret;

	ret = w25->stale ? w25_resync(w25) : 0;
	if (ret)
		return ret;

	ret = w25_put_back(w25);
	if (w25_has(w25, W25_IS_BANKED) && w25_bank_park(w25))
		ret = -EIO;
	if (ret)
		w25->stale = true;

	return ret ? -EAGAIN : 0;
}

/* Leave the chip protected, and as a boot ROM expects it; if possible even after an error. */
int w25_park(struct w25 *w25)
{
	w25->was_busy = false;

	return w25_retry(w25_try_park(w25));
}

static void w25_put_bus(struct w25 *w25)
{
	if (w25->idle_power_down) {
		pm_runtime_mark_last_busy(w25->nor.dev);
		pm_runtime_put_autosuspend(w25->nor.dev);
	}
	mutex_unlock(&w25->bus_lock);
}

/* As w25_lock(), for the operations that the core calls with its own lock held. */
int w25_lock_bus(struct w25 *w25)
{
	int ret;

	mutex_lock(&w25->bus_lock);
	if (w25->unbound) {
		mutex_unlock(&w25->bus_lock);
		return -ENODEV;
	}

	/* Asynchronously, as the suspend callback takes the lock. Waking is done here. */
	if (w25->idle_power_down)
		pm_runtime_get(w25->nor.dev);

	ret = w25_refresh(w25);
	/* The call that lifted the range could not put it back. This is the last try. */
	if (!ret && w25->lifted) {
		w25_put_back(w25);
		w25->lifted = false;
		ret = w25_refresh(w25);
	}
	if (ret)
		w25_put_bus(w25);

	return ret;
}

/* Return: as w25_unlock(). */
int w25_unlock_bus(struct w25 *w25, int ret)
{
	/* A chip that stays busy would only be waited for once more. */
	int err = ret == -ETIMEDOUT ? 0 : w25_park(w25);

	WRITE_ONCE(w25->calls_ended, w25->calls_ended + 1);
	w25_put_bus(w25);
	if (ret >= 0 && err)
		ret = err;

	return ret == -EAGAIN ? -EIO : ret;
}

/* Sleep while calls keep coming, or until the others have had their share of @work_us. */
static void w25_sleep_while_used(struct w25 *w25, bool changes_too, u32 work_us)
{
	ktime_t end = ktime_add_us(ktime_get(), min_t(u32, work_us / 4, W25_MAX_STAND_BACK_US));
	unsigned int ended;
	bool used;

	do {
		ended = READ_ONCE(w25->calls_ended);
		w25_sleep_until(ktime_add_us(ktime_get(), W25_GRACE_US));
		used = ended != READ_ONCE(w25->calls_ended) || atomic_read(&w25->callers) ||
		       (changes_too && atomic_read(&w25->changers));
	} while (used && ktime_before(ktime_get(), end));
}

/* Before a call that will take about @work_us takes its lock. */
void w25_stand_back(struct w25 *w25, u32 work_us)
{
	if (work_us / 4 >= W25_GRACE_US && !rt_task(current) &&
	    (atomic_read(&w25->callers) || atomic_read(&w25->changers)))
		w25_sleep_while_used(w25, true, work_us);
}

/**
 * w25_lock() - get the chip, idle and in a known state
 * @w25: the chip
 *
 * Return: 0, after which w25_unlock() must be called, or a negative errno.
 */
int w25_lock(struct w25 *w25)
{
	int ret;

	atomic_inc(&w25->callers);
	mutex_lock(&w25->nor.lock);
	ret = w25_lock_bus(w25);
	if (ret) {
		atomic_dec(&w25->callers);
		mutex_unlock(&w25->nor.lock);
	}

	return ret;
}

/**
 * w25_unlock() - park the chip and give it back
 * @w25: the chip
 * @ret: the caller's result
 *
 * Return: @ret for the user, unless that is no error and the chip could not be parked.
 */
int w25_unlock(struct w25 *w25, int ret)
{
	ret = w25_unlock_bus(w25, ret);
	atomic_dec(&w25->callers);
	mutex_unlock(&w25->nor.lock);

	return ret;
}

/* As w25_lock(), with w25->sr current. */
int w25_lock_with_status(struct w25 *w25)
{
	int ret;

	ret = w25_lock(w25);
	if (ret)
		return ret;

	ret = w25_sr_refresh(w25);

	return ret ? w25_unlock(w25, ret) : 0;
}

static void w25_end_change(struct w25 *w25)
{
	atomic_dec(&w25->changers);
	mutex_unlock(&w25->nor.lock);
	mutex_unlock(&w25->change_lock);
}

/* As w25_lock(), once no write or erase is in flight. It ends with w25_unlock_change(). */
int w25_lock_change(struct w25 *w25)
{
	int ret;

	atomic_inc(&w25->changers);
	mutex_lock(&w25->change_lock);
	mutex_lock(&w25->nor.lock);
	ret = w25_lock_bus(w25);
	if (ret)
		w25_end_change(w25);

	return ret;
}

int w25_unlock_change(struct w25 *w25, int ret)
{
	ret = w25_unlock_bus(w25, ret);
	w25_end_change(w25);

	return ret;
}

/**
 * w25_yield() - between two commands of a write or an erase, let the waiting tasks in
 * @w25: the chip, after w25_lock_change(). It may be stale afterwards.
 * @work_us: about how long each of them takes
 *
 * A real-time task keeps the chip, as under stock: the others may not get to run.
 */
void w25_yield(struct w25 *w25, u32 work_us)
{
	ktime_t start, end;

	if (!atomic_read(&w25->callers) || rt_task(current))
		return;

	start = ktime_get();
	if (ktime_before(start, w25->keep_until))
		return;

	w25_park(w25);
	mutex_unlock(&w25->bus_lock);
	mutex_unlock(&w25->nor.lock);
	w25_sleep_while_used(w25, false, work_us);
	mutex_lock(&w25->nor.lock);
	mutex_lock(&w25->bus_lock);

	end = ktime_get();
	w25->keep_until = ktime_add(end, ktime_sub(end, start) * W25_KEEP_FACTOR);
}
