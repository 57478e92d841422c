// SPDX-License-Identifier: GPL-2.0
/* Resetting the chip: at a user's request, or to see what it has stored. */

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

	w25->known_sr = W25_SR1 | W25_SR2 | W25_SR3;
	ret = w25_sr_refresh(w25);
	if (ret)
		return ret;

	/* A QE that was volatile stays so. The resync would store it. */
	if (w25->saved_sr & ~w25->sr & W25_SR_QE)
		w25_sr_update(w25, W25_SR_QE, W25_SR_QE, W25_VOLATILE);

	return w25_resync(w25);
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

	/* Another master may have left work, which a reset would abandon. */
	ret = w25_resync(w25);
	if (ret)
		return ret;
	if (w25_block_locks_unusable(w25))
		return -EOPNOTSUPP;

	/* Locked status registers would refuse to have the volatile bits back. */
	ret = w25_sr_check_unlocked(w25);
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

/**
 * w25_learn_stored_bits() - before a stored write that would take other bits along
 * @w25: the chip
 *
 * Bits that were volatile at probe look like stored ones, and such a write would store
 * them. Only a reset shows the difference. Without one, the assumption stays.
 *
 * Return: 0, with w25->sr current, or a negative errno.
 */
int w25_learn_stored_bits(struct w25 *w25)
{
	bool assumed = w25_range_is_assumed(w25) ||
		       (w25_has(w25, W25_HAS_SR3) && !(w25->known_sr & W25_SR3));
	u32 known = w25->known_sr;
	bool needs_qe;
	int ret;

	ret = w25_sr_refresh(w25);
	if (ret)
		return ret;

	/* It may be a volatile QE that keeps a low /WP from locking the registers. */
	needs_qe = w25->sr & W25_SR_SRP0 && w25->sr & W25_SR_QE & ~(w25->stored_sr & known);
	if (!assumed || needs_qe || !w25_has(w25, W25_CAN_RESET))
		return 0;
	/* Nothing would bring the address mode back. */
	if (w25_has(w25, W25_IS_BANKED) && !w25_has(w25, W25_CAN_PARK))
		return 0;

	/* A reset that is refused or ignored has changed nothing. */
	ret = w25_reset_and_restore(w25);
	if (w25->known_sr == known)
		return w25_resync(w25);
	if (ret != -EACCES)
		return ret;

	dev_err(w25->nor.dev, "a stored SRP0 and a low /WP keep the volatile status bits from coming back after a reset\n");

	return -EIO;
}
