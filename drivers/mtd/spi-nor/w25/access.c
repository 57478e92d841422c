// SPDX-License-Identifier: GPL-2.0
/*
 * Taking turns on the chip. Every call from outside the driver passes through here.
 *
 * An eraser holds w25->erase_lock for one erase command, but sleeps without
 * w25->lock. Whoever then takes w25->lock finds w25->erasing set, and either
 * suspends the erase or queues on w25->erase_lock for its end.
 */

#include <linux/pm_runtime.h>

#include "w25.h"

int w25_lock_bus(struct w25 *w25)
{
	const struct spi_nor_controller_ops *ops;
	int ret = -ENODEV;

	mutex_lock(&w25->lock);
	if (!w25->gone) {
		ops = w25->nor->controller_ops;
		ret = ops && ops->prepare ? ops->prepare(w25->nor) : 0;
	}
	if (ret) {
		mutex_unlock(&w25->lock);
		return ret;
	}

	/* Asynchronously, as the suspend callback takes the lock. Waking is done here. */
	if (w25->idle_pm)
		pm_runtime_get(w25->nor->dev);
	/* A failure leaves the chip stale. */
	w25_wake(w25);

	return 0;
}

void w25_unlock_bus(struct w25 *w25)
{
	const struct spi_nor_controller_ops *ops = w25->nor->controller_ops;

	if (w25->idle_pm) {
		pm_runtime_mark_last_busy(w25->nor->dev);
		pm_runtime_put_autosuspend(w25->nor->dev);
	}
	if (ops && ops->unprepare)
		ops->unprepare(w25->nor);
	mutex_unlock(&w25->lock);
}

/* Called with the bus locked, which it still is unless this fails. */
static int w25_await_erase(struct w25 *w25)
{
	int ret;

	if (!w25->erasing)
		return 0;

	w25_unlock_bus(w25);
	mutex_lock(&w25->erase_lock);
	ret = w25_lock_bus(w25);
	mutex_unlock(&w25->erase_lock);

	return ret;
}

/* Likewise. */
static int w25_await_idle(struct w25 *w25)
{
	int ret = w25_await_erase(w25);

	if (ret || !w25->stale)
		return ret;

	ret = w25_settle(w25);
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
	return w25_lock_bus(w25) ?: w25_await_idle(w25);
}

/* The same, for commands that a chip takes while it erases. */
int w25_enter_busy(struct w25 *w25)
{
	return w25_lock_bus(w25) ?: w25->stale ? w25_await_idle(w25) : 0;
}

/**
 * w25_enter_array() - get the chip for a read or a program, suspending an erase if need be
 * @w25: the chip
 * @cmd: w25->read or w25->program
 * @range: all that the caller has left to do
 * @slice: how much of it the caller does if it finds w25->suspended set
 *
 * Return: as w25_enter().
 */
int w25_enter_array(struct w25 *w25, const struct w25_command *cmd, struct w25_range range,
		    u32 slice)
{
	int ret = w25_lock_bus(w25);

	if (ret)
		return ret;

	/* A refusal is confirmed by commands that a suspended chip may not take. */
	if (!w25->erasing || w25->stale ||
	    !w25_may_suspend(w25, cmd, (struct w25_range){ range.start, min(range.len, slice) }) ||
	    (cmd == &w25->program && (w25->programs_wait || w25_map_has(w25, range, true))))
		return w25_await_idle(w25);

	ret = w25_suspend_erase(w25);

	return ret ? w25_leave(w25, ret) : 0;
}

/**
 * w25_tidy() - leave the chip as a boot ROM expects it, if possible even after an error
 * @w25: the chip
 * @ret: the caller's result
 *
 * During an erase, that is left to the eraser.
 *
 * Return: @ret, unless that is no error and the chip could not be parked.
 */
int w25_tidy(struct w25 *w25, int ret)
{
	int err = 0;

	if (w25->erasing) {
		if (w25->suspended && !w25->stale)
			err = w25_resume_erase(w25);
		w25->suspended = false;
	} else {
		w25->stale |= w25_lacks_qe(w25);
		if (!w25->stale)
			err = w25_address_park(w25);
		if (w25->stale)
			err = w25_settle(w25);
	}

	return ret < 0 || !err ? ret : err;
}

/* Give the chip back. Return: as w25_tidy(). */
int w25_leave(struct w25 *w25, int ret)
{
	ret = w25_tidy(w25, ret);
	w25_unlock_bus(w25);

	return ret;
}

/* Wait for the command in progress, undo the opt-in modes, and refuse all later calls. */
void w25_release_chip(struct w25 *w25)
{
	mutex_lock(&w25->erase_lock);
	if (!w25_lock_bus(w25)) {
		w25->gone = true;
		/* Another master may have changed the address mode unnoticed. */
		w25->stale |= w25_is_banked(w25);
		w25_tidy(w25, 0);
		w25_restore_read_defaults(w25);
		w25_unlock_bus(w25);
	}
	mutex_unlock(&w25->erase_lock);
}
