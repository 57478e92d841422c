// SPDX-License-Identifier: GPL-2.0
/* Resetting the chip at a user's request. */

#include <linux/delay.h>

#include "w25.h"

/* Reset an idle chip, which loses all that is volatile, and set it up again. */
static int w25_reset(struct w25 *w25)
{
	int ret, sr;

	/* WEL is the one bit that is sure to show whether a reset has happened. */
	ret = w25_write_enable(w25);
	if (ret)
		return ret;

	w25->stale = true;
	ret = w25_send(w25, SPINOR_OP_SRSTEN);
	if (ret)
		return ret;

	ret = w25_send(w25, SPINOR_OP_SRST);
	fsleep(W25_RESET_US + (w25_has(w25, W25_IS_STACKED) ? W25_DIE_MARGIN_US : 0));
	if (ret)
		return ret;

	sr = w25_read_reg(w25, SPINOR_OP_RDSR);
	if (sr < 0)
		return sr;
	if (sr & W25_SR_WEL) {
		w25_err(w25, "the chip ignored the reset\n");
		return -EIO;
	}

	return w25_resync(w25);
}

/* Locked status registers would refuse to have the volatile bits back. */
static int w25_check_restorable(struct w25 *w25)
{
	int ret;

	if (w25->sr & W25_SR_SRP1) {
		w25_err(w25, "no reset while the status registers are locked down\n");
		return -EACCES;
	}
	if (!(w25->sr & W25_SR_SRP0))
		return 0;

	ret = w25_sr_update(w25, W25_SR_SRP0, 0, W25_VOLATILE);
	if (ret)
		return ret;

	return w25_sr_update(w25, W25_SR_SRP0, W25_SR_SRP0, W25_VOLATILE);
}

/**
 * w25_reset_and_restore() - reset the chip, and bring its protection and modes back
 * @w25: the chip
 *
 * Return: 0, -EACCES with nothing changed if the status registers are locked, or
 * another negative errno.
 */
int w25_reset_and_restore(struct w25 *w25)
{
	int ret, reset;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret)
		return ret;
	if (w25_block_locks_unusable(w25))
		return -EOPNOTSUPP;

	ret = w25_check_restorable(w25);
	if (ret)
		return ret;

	w25_save_protection(w25, true);
	w25_rpmc_wait(w25);
	/* After an error, too, the chip may have been reset. */
	reset = w25_reset(w25);
	if (reset && w25_resync(w25))
		return reset;

	ret = w25_restore_protection(w25);

	return reset ? reset : ret;
}
