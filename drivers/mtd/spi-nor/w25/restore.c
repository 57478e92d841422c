// SPDX-License-Identifier: GPL-2.0
/*
 * Protection that ends with the power: the lock-down, and bringing all of it back
 * after a loss of power in sleep, or after a reset.
 */

#include <linux/bitmap.h>

#include "w25.h"

#define W25_SR_RESTORED \
	(W25_SR_RANGE | W25_SR_SRP0 | W25_SR_WPS | W25_SR_DRV | W25_SR_HOLD_RST)

/**
 * w25_save_protection() - note what w25_restore_protection() is to bring back
 * @w25: the chip
 * @all: every bit as it is now; otherwise only those that this driver has made volatile
 */
void w25_save_protection(struct w25 *w25, bool all)
{
	u32 mask = W25_SR_RESTORED;

	/* A QE that is set is for w25_resync() to bring back, if the modes need it. */
	if (!(w25->sr & W25_SR_QE) && !w25->uses_quad)
		mask |= W25_SR_QE;
	if (!all)
		mask &= w25->sr ^ w25->stored_sr;
	if (mask & W25_SR_RANGE)
		mask |= W25_SR_RANGE;

	w25->saved_sr = w25->sr;
	w25->saved_mask = mask;
	bitmap_copy(w25->saved_units, w25->protected, w25_sector_count(w25->part));
}

/**
 * w25_lock_down() - lock the status registers until the chip loses power
 * @w25: the chip, with w25->sr current
 * @store: it is to outlast a reset, if it can
 *
 * SRP1 with SRP0 is for ever on parts that nothing readable identifies. So SRP0
 * is cleared first, as lastingly, by a write of its own.
 *
 * A power cycle clears a stored SRP1, but a reset may clear a volatile one. So
 * it is stored, unless that would cost volatile bits, which a reset ends too,
 * or unless SR1 cannot go with it: a stored SRP0 may be hidden by a volatile 0.
 *
 * Return: 0 or a negative errno.
 */
int w25_lock_down(struct w25 *w25, bool store)
{
	enum w25_persistence persistence = W25_STORED;
	u32 own = w25_has(w25, W25_HAS_SRL) ? W25_SR_SRP1 : W25_SR_SRP1 | W25_SR_SRP0;
	int ret;

	if (w25->sr & W25_SR_SRP1)
		return 0;

	if (!store || w25_sr_has_volatile(w25, ~own) ||
	    !(w25->features & (W25_HAS_SRL | W25_HAS_WRSR_PAIR))) {
		dev_info(w25->nor.dev, "the lock-down is volatile, so a reset may end it\n");
		persistence = W25_VOLATILE;
	}

	w25->locked_down = true;
	w25->lock_down_stored = persistence == W25_STORED;
	if (!w25_has(w25, W25_HAS_SRL)) {
		ret = w25_sr_update(w25, W25_SR_SRP0, 0, persistence);
		if (ret)
			return ret;
	}

	return w25_sr_update(w25, W25_SR_SRP1, W25_SR_SRP1, persistence);
}

/* A chip that has been reset has every unit locked, so this only opens what was open. */
static int w25_restore_units(struct w25 *w25)
{
	struct w25_range unit = {};
	int ret = w25_map_refresh(w25, w25_whole_chip(w25));

	while (!ret && w25_range_end(unit) < w25->part->size) {
		bool lock;

		unit = w25_lock_unit(w25->part, w25_range_end(unit));
		lock = test_bit(unit.start / SZ_4K, w25->saved_units);
		if (w25_map_has(w25, unit, !lock))
			ret = w25_lock_units(w25, unit, lock);
	}

	return ret;
}

/* Bring back what was noted, as volatile bits. w25->sr must be current. */
int w25_restore_protection(struct w25 *w25)
{
	int ret;

	if ((w25->sr ^ w25->saved_sr) & w25->saved_mask) {
		ret = w25_sr_update(w25, w25->saved_mask, w25->saved_sr, W25_VOLATILE);
		if (ret)
			return ret;

		w25_map_follow_status(w25);
	}

	if (w25_has_block_locks(w25) && w25->saved_sr & W25_SR_WPS) {
		ret = w25_restore_units(w25);
		if (ret)
			return ret;
	}

	if (!w25->locked_down || !(w25->saved_sr & W25_SR_SRP1))
		return 0;

	return w25_lock_down(w25, w25->lock_down_stored);
}
