// SPDX-License-Identifier: GPL-2.0
/*
 * Lifting the chip's range for a write or an erase of opened sectors. That is a volatile
 * change, which is put back before anybody else gets the chip.
 */

#include <linux/bitmap.h>

#include "w25.h"

/*
 * Put the range @bits in force until w25_put_back(). Meanwhile the driver holds the old range.
 * SRP0 goes with it, so that a /WP that falls cannot keep it from coming back.
 */
static int w25_replace_range(struct w25 *w25, u32 bits)
{
	const struct w25_part *part = w25->part;
	int ret;

	w25->lifted = true;
	w25->lifted_sr = w25->sr;
	if (!w25_range_listed(part, w25->sr))
		w25->lifted_sr = (w25->sr & W25_SR_SRP0) |
				 w25_range_encode(part, w25_range_decode(part, w25->sr), false);
	bitmap_or(w25->held, w25->held, w25->protected, w25_sector_count(part));

	ret = w25_sr_update(w25, W25_SR_PROTECTION, bits, W25_VOLATILE);
	w25_map_follow_status(w25);

	return ret;
}

/* Undo w25_lift(), if it is in force. The chip must be idle. */
int w25_put_back(struct w25 *w25)
{
	int ret;

	if (!w25->lifted)
		return 0;

	ret = w25_sr_update(w25, W25_SR_PROTECTION, w25->lifted_sr, W25_VOLATILE);
	w25_map_follow_status(w25);
	if (ret && (w25->sr ^ w25->lifted_sr) & W25_SR_PROTECTION) {
		w25_err(w25, "the protection is not back; only the driver holds it\n");
		return ret;
	}

	w25->lifted = false;
	bitmap_andnot(w25->held, w25->held, w25->protected, w25_sector_count(w25->part));

	return 0;
}

/**
 * w25_lift() - have the chip protect all that it can but the opened sectors of a range
 * @w25: the chip, idle and with w25->sr current
 * @range: what is to be written or erased
 *
 * Return: 0, -EROFS if the status registers are locked, or another negative errno.
 */
int w25_lift(struct w25 *w25, struct w25_range range)
{
	bool splits_cmp = !w25_has(w25, W25_HAS_WRSR_PAIR);
	unsigned long *kept = w25->locks.spare;
	const struct w25_part *part = w25->part;
	struct w25_range run, less;
	bool has_cmp;
	int ret;

	if (w25->lifted || w25_locks_by_block(w25) || !w25_map_has(w25, range, true) ||
	    !w25_sectors_have(w25->opened, range, true))
		return 0;

	bitmap_copy(kept, w25->protected, w25_sector_count(part));
	while (w25_map_walk(w25, &range, W25_OPENED, &run))
		w25_sectors_assign(kept, w25_sectors_touched(run), false);
	if (bitmap_equal(kept, w25->protected, w25_sector_count(part)))
		return 0;

	/* Setting CMP by a write of its own would open all of the range for a moment. */
	has_cmp = w25_has(w25, W25_HAS_SR2) && (!splits_cmp || w25->sr & W25_SR_CMP);
	less = w25_range_within(part, kept, W25_NO_RANGE, has_cmp);
	ret = w25_replace_range(w25, w25_range_follow(part, less, w25->sr, splits_cmp));

	return ret == -EACCES ? -EROFS : ret;
}

/**
 * w25_test_lift() - see that the range could be lifted, but lift none of it
 * @w25: the chip, with w25->sr current
 *
 * Return: as w25_sr_update().
 */
int w25_test_lift(struct w25 *w25)
{
	const struct w25_layout *layout = w25->part->layout;
	u32 all = w25->sr & W25_SR_CMP ? w25->sr & ~layout->bp : w25->sr | layout->bp;
	int ret, err;

	ret = w25_sr_check_unlocked(w25);
	if (ret || w25->volatile_works)
		return ret;

	/* Only a change shows that 50h is heard. While all is protected, TB means nothing. */
	ret = w25_replace_range(w25, all ^ layout->tb);
	err = w25->stale ? 0 : w25_put_back(w25);

	return ret ?: err;
}
