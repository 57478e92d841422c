// SPDX-License-Identifier: GPL-2.0
/* What users of sysfs ask for outright: a range, the scheme, or single status bits. */

#include <linux/bitmap.h>

#include "w25.h"

/* With a value that the board cannot carry, no later command may reach the chip. */
#define W25_SR_CUTS_OFF	(W25_SR_QE | W25_SR_HOLD_RST | W25_SR_DRV)

/* A boot script may ask again for what it has stored, and locked. */
static int w25_stored_already(struct w25 *w25)
{
	w25_warn(w25, "the bits are as asked for, but cannot be stored anew\n");

	return 0;
}

/* Set bits as volatile ones, so that a power cycle helps if the chip is not heard again. */
static int w25_try_bits(struct w25 *w25, u32 mask, u32 value)
{
	int ret = w25_sr_update(w25, mask, value, W25_VOLATILE);

	if (!ret)
		ret = w25_check_id(w25);
	if (ret == -ENXIO)
		dev_err(w25->nor.dev, "the change has cut the chip off, and is not stored; switch the power off and on\n");

	return ret;
}

/**
 * w25_set_by_name() - set status bits that a user has asked for outright
 * @w25: the chip, with w25->sr current
 * @mask: the bits
 * @value: their values
 * @store: otherwise they are volatile
 *
 * No command reads the stored bits, and those found at probe may have been volatile.
 * So a request to store is written even if it seems to change nothing.
 *
 * Return: as w25_sr_update(). Locked registers that seem to be right are no error.
 */
int w25_set_by_name(struct w25 *w25, u32 mask, u32 value, bool store)
{
	bool seems_stored = !((w25->sr ^ value) & mask) && !w25_sr_has_volatile(w25, mask);
	int ret;

	if (!store)
		return w25_try_bits(w25, mask, value);

	if ((w25->sr ^ value) & mask & W25_SR_CUTS_OFF && w25_has(w25, W25_HAS_VOLATILE_SR)) {
		/* The trial may also fail as the chip turns out to have no volatile bits. */
		ret = w25_try_bits(w25, mask, value);
		if (ret && (ret != -EIO || w25_test_lift(w25) != -EOPNOTSUPP))
			return ret;
	}

	ret = w25_sr_update(w25, mask, value, W25_STORED_ANEW);

	return ret == -EACCES && seems_stored ? w25_stored_already(w25) : ret;
}

/* Put a range that the part has into the range bits. If @guard, SRP0 follows as for a lock. */
static int w25_set_range(struct w25 *w25, struct w25_range range, bool store, bool guard)
{
	enum w25_persistence persistence = store ? W25_STORED_ANEW : W25_VOLATILE;
	struct w25_protection old, to;
	int ret;

	ret = store ? w25_learn_stored_bits(w25) : 0;
	if (ret)
		return ret;

	old = w25_get_protection(w25);
	to = (struct w25_protection){ range, store ? range : old.stored };
	if (guard && !range.len && (w25->sr | w25->stored_sr) & W25_SR_SRP0)
		to.guard = W25_GUARD_CLEAR;
	if (guard && (!w25_range_contains(old.live, to.live) ||
		      !w25_range_contains(old.stored, to.stored)))
		to.guard = W25_GUARD_TRY;

	/* A boot script that asks for what is known to be stored wears nothing. */
	if (store && !w25_range_is_assumed(w25) && w25_range_equal(old.stored, range))
		persistence = W25_STORED;

	ret = w25_set_protection(w25, to, persistence);
	if (ret != -EACCES || to.guard != W25_GUARD_KEEP)
		return ret;
	if (!w25_range_equal(old.live, range) || !w25_range_equal(old.stored, range))
		return ret;

	return w25_stored_already(w25);
}

/* Lock some ranges, which are in ascending order, and only then unlock all else. */
static int w25_set_units(struct w25 *w25, const struct w25_range *ranges, unsigned int count)
{
	u32 open_from = 0;
	unsigned int n;
	int ret;

	for (n = 0; n < count; n++) {
		ret = w25_lock_units(w25, ranges[n], true);
		if (ret)
			return ret;
	}

	for (n = 0; n < count && ranges[n].len; n++) {
		ret = w25_lock_units(w25, w25_range_between(open_from, ranges[n].start), false);
		if (ret)
			return ret;

		open_from = w25_range_end(ranges[n]);
	}

	return w25_lock_units(w25, w25_range_between(open_from, w25->part->size), false);
}

/* Return: the repeat of @range on a part that protects two ranges; else the empty one. */
static struct w25_range w25_twin_of(const struct w25_part *part, struct w25_range range)
{
	u32 shift = w25_range_period(part) % part->size;

	return shift ? w25_range_between(range.start + shift, w25_range_end(range) + shift) :
		       W25_NO_RANGE;
}

/**
 * w25_protect_exactly() - protect some ranges and nothing else
 * @w25: the chip, with w25->sr current
 * @ranges: within the chip and in ascending order; or just the empty one
 * @count: their number. Without block locks, a second is only for a part that has two.
 * @store: otherwise the change is volatile
 * @guard: SRP0 follows as for a lock; otherwise it stays as it is
 *
 * Return: 0, -EINVAL if the present scheme has no such ranges, or another errno.
 */
int w25_protect_exactly(struct w25 *w25, const struct w25_range *ranges, unsigned int count,
			bool store, bool guard)
{
	struct w25_range range = ranges[0], twin = count > 1 ? ranges[1] : W25_NO_RANGE;
	struct w25_range repeat = w25_twin_of(w25->part, range);
	unsigned int n;

	if (w25_block_locks_unusable(w25))
		return -EOPNOTSUPP;

	if (w25_has_block_locks(w25)) {
		for (n = 0; n < count; n++) {
			range = ranges[n];
			if (range.len && !w25_range_equal(w25_units_around(w25, range), range))
				break;
		}
		if (n == count)
			return w25_set_units(w25, ranges, count);
	} else {
		if (range.len == w25->part->size) {
			range.len = w25_range_period(w25->part);
			repeat = W25_NO_RANGE;
		}
		if (count <= 2 && w25_range_equal(twin, repeat) &&
		    w25_range_encode(w25->part, range, false) >= 0)
			return w25_set_range(w25, range, store, guard);
	}

	w25_explain_refusal(w25, range, false);

	return -EINVAL;
}

/* Of the ranges on offer, the smallest that holds all of a set of sectors. */
static struct w25_range w25_range_around(const struct w25_part *part, const unsigned long *sectors)
{
	struct w25_range offer = {}, run = w25_sectors_next(part, sectors, 0);

	while (run.len) {
		if (w25_range_overlap(part, offer, run) == run.len)
			run = w25_sectors_next(part, sectors, w25_range_end(run));
		else if (w25_range_next(part, &offer))
			run = w25_sectors_next(part, sectors, 0);
		else
			break;
	}

	return offer;
}

/**
 * w25_set_scheme() - switch between range protection and block locks
 * @w25: the chip
 * @by_block: the new value of WPS
 * @store: otherwise the change is volatile
 *
 * The new scheme protects all that the old one does before WPS changes. Block locks that
 * a power cycle would have ended become a range that it ends too.
 *
 * Return: 0 or a negative errno.
 */
int w25_set_scheme(struct w25 *w25, unsigned int by_block, bool store)
{
	unsigned int sectors = w25_sector_count(w25->part);
	u32 wps = by_block ? W25_SR_WPS : 0;
	struct w25_range around;
	int ret;

	if (!w25_has(w25, W25_HAS_WPS))
		return -EOPNOTSUPP;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret)
		return ret;
	if ((w25->sr & W25_SR_WPS) == wps)
		return w25_set_by_name(w25, W25_SR_WPS, wps, store);

	if (!by_block && !(w25->stored_sr & W25_SR_WPS))
		store = false;

	/* Under the range scheme, this is the very range in force. */
	around = w25_range_around(w25->part, w25->protected);
	ret = by_block ? w25_lock_all_units(w25, true) : w25_set_range(w25, around, store, false);
	if (ret)
		return ret;

	ret = w25_sr_update(w25, W25_SR_WPS, wps, store ? W25_STORED_ANEW : W25_VOLATILE);
	if (ret)
		return ret;

	/* What the chip protects now is no longer opened. */
	bitmap_andnot(w25->held, w25->held, w25->opened, sectors);
	bitmap_zero(w25->opened, sectors);
	if (by_block) {
		struct w25_range both[] = { around, w25_twin_of(w25->part, around) };

		return w25_set_units(w25, both, ARRAY_SIZE(both));
	}

	w25_map_follow_status(w25);

	return 0;
}

/* Set SRP0 whatever the level of /WP. w25->sr must be current. */
int w25_guard_by_pin(struct w25 *w25, bool store)
{
	/* A low pin would refuse to have the volatile bits back after a stored write. */
	if (store && w25_sr_has_volatile(w25, W25_SR_WRITABLE & ~(W25_SR_SRP0 | W25_SR_QE))) {
		w25_err(w25, "SRP0 cannot be stored while other status bits are volatile\n");
		return -EBUSY;
	}

	return w25_set_by_name(w25, W25_SR_SRP0, W25_SR_SRP0, store);
}
