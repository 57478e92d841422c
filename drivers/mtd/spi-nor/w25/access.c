// SPDX-License-Identifier: GPL-2.0
/* Taking turns on the chip. Every call from outside the driver passes through here. */

#include "w25.h"

static int w25_lock_bus(struct w25 *w25)
{
	const struct spi_nor_controller_ops *ops = w25->nor->controller_ops;
	int ret = 0;

	mutex_lock(&w25->lock);
	if (w25->gone)
		ret = -ENODEV;
	else if (ops && ops->prepare)
		ret = ops->prepare(w25->nor);
	if (ret)
		mutex_unlock(&w25->lock);

	return ret;
}

static void w25_unlock_bus(struct w25 *w25)
{
	const struct spi_nor_controller_ops *ops = w25->nor->controller_ops;

	if (ops && ops->unprepare)
		ops->unprepare(w25->nor);
	mutex_unlock(&w25->lock);
}

/**
 * w25_enter() - get the chip, idle and in a known state
 * @w25: the chip
 *
 * Return: 0, after which w25_leave() must be called, or a negative errno.
 */
int w25_enter(struct w25 *w25)
{
	int ret = w25_lock_bus(w25);

	if (ret || !w25->stale)
		return ret;

	ret = w25_settle(w25);
	if (ret)
		w25_unlock_bus(w25);

	return ret;
}

/**
 * w25_tidy() - leave the chip as a boot ROM expects it, if possible even after an error
 * @w25: the chip
 * @ret: the caller's result
 *
 * Return: @ret, unless that is no error and the chip could not be parked.
 */
int w25_tidy(struct w25 *w25, int ret)
{
	int err = w25->stale ? 0 : w25_address_park(w25);

	if (w25->stale)
		err = w25_settle(w25);

	return ret < 0 || !err ? ret : err;
}

/* Give the chip back. Return: as w25_tidy(). */
int w25_leave(struct w25 *w25, int ret)
{
	ret = w25_tidy(w25, ret);
	w25_unlock_bus(w25);

	return ret;
}

/* Wait for the call in progress, and refuse all later ones. */
void w25_release_chip(struct w25 *w25)
{
	if (w25_lock_bus(w25))
		return;

	w25->gone = true;
	w25_leave(w25, 0);
}
