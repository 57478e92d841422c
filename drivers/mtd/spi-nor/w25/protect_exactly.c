// SPDX-License-Identifier: GPL-2.0
/* What users of sysfs ask for outright: a range, the scheme, or single status bits. */

#include "w25.h"

/**
 * w25_set_by_name() - set status bits that a user has asked for outright
 * @w25: the chip, with w25->sr current
 * @mask: the bits
 * @value: their values
 *
 * No command reads the stored bits, and those found at probe may have been volatile.
 * So a request to store is written even if it seems to change nothing.
 *
 * Return: as w25_sr_update(). Locked registers that seem to be right are no error.
 */
int w25_set_by_name(struct w25 *w25, u32 mask, u32 value)
{
	bool seems_stored = !((w25->sr ^ value) & mask) && !w25_sr_has_volatile(w25, mask);
	int ret;

	if (w25->options & W25_OPT_VOLATILE)
		return w25_sr_update(w25, mask, value, W25_VOLATILE);

	ret = w25_sr_update(w25, mask, value, W25_STORED_ANEW);
	if (ret != -EACCES || !seems_stored)
		return ret;

	w25_warn(w25, "the bits are as asked for, but cannot be stored anew\n");

	return 0;
}

/* Put a range that the part has into the range bits. If @guard, SRP0 follows as for a lock. */
static int w25_set_range(struct w25 *w25, struct w25_range range, bool guard)
{
	struct w25_lock_bits old = w25_protection_bits(w25), bits = old;
	int ret;

	ret = w25_range_follow(w25->part, range, old.live, !w25_has(w25, W25_HAS_WRSR_PAIR));
	if (ret < 0)
		return ret;

	bits.live = ret | (guard && !range.len ? 0 : old.live & W25_SR_SRP0);
	if (guard && !w25_board_has(w25, "no-wp") &&
	    !w25_range_contains(w25_range_decode(w25->part, old.live), range))
		bits.live |= W25_SR_SRP0;
	if (w25->options & W25_OPT_VOLATILE)
		return w25_set_bits(w25, bits, false);

	bits.stored = bits.live;
	if (bits.live == old.live && bits.stored == old.stored)
		return w25_set_by_name(w25, W25_SR_PROTECTION, bits.stored);

	return w25_set_bits(w25, bits, true);
}

/* Lock @range, which repeats every @period bytes, and only then unlock all else. */
static int w25_set_units(struct w25 *w25, struct w25_range range, u32 period)
{
	struct w25_range copy;
	u32 open_from = 0;
	int ret;

	for (copy = range; copy.start < w25->part->size; copy.start += period) {
		ret = w25_lock_units(w25, copy, true);
		if (ret)
			return ret;
	}

	for (copy = range; range.len && copy.start < w25->part->size; copy.start += period) {
		ret = w25_lock_units(w25, w25_range_between(open_from, copy.start), false);
		if (ret)
			return ret;

		open_from = w25_range_end(copy);
	}

	return w25_lock_units(w25, w25_range_between(open_from, w25->part->size), false);
}

/**
 * w25_protect_exactly() - protect a range and nothing else
 * @w25: the chip, with w25->sr current
 * @range: a range within the chip, or the empty one
 * @twin: its repeat in the upper half, on a part that protects two ranges; else empty
 * @guard: SRP0 follows as for a lock; otherwise it stays as it is
 *
 * Return: 0, -EINVAL if the present scheme has no such range, or another errno.
 */
int w25_protect_exactly(struct w25 *w25, struct w25_range range, struct w25_range twin, bool guard)
{
	u32 size = w25->part->size, period = w25_range_period(w25->part);
	struct w25_range repeat = {};

	if (w25_block_locks_unusable(w25))
		return -EOPNOTSUPP;

	if (w25_has_block_locks(w25)) {
		if (!twin.len &&
		    (!range.len || w25_range_equal(w25_units_around(w25, range), range)))
			return w25_set_units(w25, range, size);
	} else {
		if (range.len == size)
			range.len = period;
		else if (period < size)
			repeat = w25_range_between(range.start + period,
						   w25_range_end(range) + period);

		if (w25_range_equal(twin, repeat) && w25_range_encode(w25->part, range, false) >= 0)
			return w25_set_range(w25, range, guard);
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
 *
 * The new scheme protects all that the old one does before WPS changes.
 *
 * Return: 0 or a negative errno.
 */
int w25_set_scheme(struct w25 *w25, unsigned int by_block)
{
	struct w25_range around;
	bool was_by_block;
	int ret;

	if (!w25_has(w25, W25_HAS_WPS))
		return -EOPNOTSUPP;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret)
		return ret;

	/* Under the range scheme, this is the very range in force. */
	around = w25_range_around(w25->part, w25->protected);
	was_by_block = w25_locks_by_block(w25);
	if (by_block && !was_by_block)
		ret = w25_lock_all_units(w25, true);
	else if (!by_block && was_by_block)
		ret = w25_set_range(w25, around, false);
	if (ret)
		return ret;

	ret = w25_set_by_name(w25, W25_SR_WPS, by_block ? W25_SR_WPS : 0);
	if (ret)
		return ret;

	if (by_block && !was_by_block)
		return w25_set_units(w25, around, w25_range_period(w25->part));

	w25_map_follow_status(w25);

	return 0;
}

/* Set SRP0 whatever the level of /WP. w25->sr must be current. */
int w25_guard_by_pin(struct w25 *w25)
{
	/* A low pin would refuse to have the volatile bits back after a stored write. */
	if (!(w25->options & W25_OPT_VOLATILE) &&
	    w25_sr_has_volatile(w25, W25_SR_WRITABLE & ~(W25_SR_SRP0 | W25_SR_QE))) {
		w25_err(w25, "SRP0 cannot be stored while other status bits are volatile\n");
		return -EBUSY;
	}

	return w25_set_by_name(w25, W25_SR_SRP0, W25_SR_SRP0);
}
