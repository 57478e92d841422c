// SPDX-License-Identifier: GPL-2.0
/* Bringing the volatile protection back after a loss of power in sleep, or after a reset. */

#include <linux/bitmap.h>

#include "mtd.h"

#define W25_SR_RESTORED \
	(W25_SR_RANGE | W25_SR_SRP0 | W25_SR_WPS | W25_SR_DRV | W25_SR_HOLD_RST)

/**
 * struct w25_snapshot - the protection that is to come back
 * @sr: the status registers
 * @locked: the protected sectors; made once block locks are in force
 */
struct w25_snapshot {
	u32 sr;
	unsigned long *locked;
};

int w25_restore_init(struct w25 *w25)
{
	w25->snapshot = w25_zalloc(w25, sizeof(*w25->snapshot));

	return w25->snapshot ? 0 : -ENOMEM;
}

/* Note w25_sr() and the map, for w25_restore_protection(). */
int w25_note_protection(struct w25 *w25)
{
	struct w25_snapshot *snapshot = w25->snapshot;

	snapshot->sr = w25_sr(w25);
	if (!w25_locks_by_block(w25))
		return 0;

	if (!snapshot->locked)
		snapshot->locked = w25_zalloc_sectors(w25);
	if (!snapshot->locked)
		return -ENOMEM;

	bitmap_copy(snapshot->locked, w25_map(w25), w25_sector_count(w25->part));

	return 0;
}

/* A chip that has been reset has every unit locked, so this only opens what was open. */
static int w25_restore_units(struct w25 *w25)
{
	struct w25_range unit = {};
	int ret = w25_map_refresh(w25, w25_whole_chip(w25));

	while (!ret && w25_range_end(unit) < w25->part->size) {
		bool lock;

		unit = w25_lock_unit(w25->part, w25_range_end(unit));
		lock = test_bit(unit.start / SZ_4K, w25->snapshot->locked);
		if (w25_map_has(w25, unit, !lock))
			ret = w25_lock_units(w25, unit, lock);
	}

	return ret;
}

/* Bring back what was noted, as volatile bits. w25_sr() must be current. */
int w25_restore_protection(struct w25 *w25)
{
	u32 before = w25->snapshot->sr;
	/* A QE that was set is for w25_resync() to bring back, if the modes need it. */
	u32 mask = W25_SR_RESTORED | (before & W25_SR_QE || w25_uses_quad(w25) ? 0 : W25_SR_QE);
	int ret;

	if ((w25_sr(w25) ^ before) & mask) {
		ret = w25_sr_update(w25, mask, before, W25_VOLATILE);
		if (ret)
			return ret;

		w25_map_follow_status(w25);
	}

	if (w25_locks_by_block(w25) && w25_has(w25, W25_HAS_WPS) && w25->snapshot->locked) {
		ret = w25_restore_units(w25);
		if (ret)
			return ret;
	}

	return before & W25_SR_SRP1 ? w25_lock_down(w25) : 0;
}

/* Locked status registers would refuse to have the volatile bits back. */
static int w25_check_restorable(struct w25 *w25)
{
	int ret;

	if (w25_sr(w25) & W25_SR_SRP1) {
		w25_err(w25, "no reset while the status registers are locked down\n");
		return -EACCES;
	}
	if (!(w25_sr(w25) & W25_SR_SRP0))
		return 0;

	ret = w25_sr_update(w25, W25_SR_SRP0, 0, W25_VOLATILE);
	if (ret)
		return ret;

	return w25_sr_update(w25, W25_SR_SRP0, W25_SR_SRP0, W25_VOLATILE);
}

bool w25_can_reset(struct w25 *w25)
{
	return w25_has(w25, W25_HAS_RESET | W25_HAS_VOLATILE_SR) && w25_shows_wel(w25) &&
	       w25_can_protect(w25) &&
	       w25_supports_reg(w25, SPINOR_OP_SRSTEN, SPI_MEM_NO_DATA, 0) &&
	       w25_supports_reg(w25, SPINOR_OP_SRST, SPI_MEM_NO_DATA, 0);
}

/**
 * w25_reset_and_restore() - reset the chip, and bring its protection and modes back
 * @w25: the chip, entered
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
	if (w25_map_is_blind(w25))
		return -EOPNOTSUPP;

	ret = w25_check_restorable(w25);
	if (ret)
		return ret;

	ret = w25_note_protection(w25);
	if (ret)
		return ret;

	w25_rpmc_let_finish(w25);
	/* After an error, too, the chip may have been reset. */
	reset = w25_reset(w25);
	if (reset && w25_resync(w25))
		return reset;

	ret = w25_restore_protection(w25);

	return reset ? reset : ret;
}
