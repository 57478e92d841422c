// SPDX-License-Identifier: GPL-2.0
/* Writing the chip's range bits, and those that guard the status registers. */

#include "w25.h"

struct w25_protection w25_get_protection(const struct w25 *w25)
{
	return (struct w25_protection){ w25_range_decode(w25->part, w25->sr),
					w25_range_decode(w25->part, w25->stored_sr) };
}

struct w25_range w25_units_around(const struct w25 *w25, struct w25_range range)
{
	struct w25_range first = w25_lock_unit(w25->part, range.start);
	struct w25_range last = w25_lock_unit(w25->part, w25_range_end(range) - 1);

	return w25_range_between(first.start, w25_range_end(last));
}

static struct w25_range w25_units_inside(const struct w25 *w25, struct w25_range range)
{
	struct w25_range first = w25_lock_unit(w25->part, range.start);
	struct w25_range last = w25_lock_unit(w25->part, w25_range_end(range) - 1);
	u32 end = w25_range_end(range);

	return w25_range_between(range.start == first.start ? range.start : w25_range_end(first),
				 end == w25_range_end(last) ? end : last.start);
}

/* Log what the chip offers in place of @wanted, which spans two pieces if it @has_gap. */
void w25_explain_refusal(struct w25 *w25, struct w25_range wanted, bool has_gap)
{
	struct w25_range inside, around;

	if (!w25_has_block_locks(w25) && w25_range_copies(w25->part) > 1) {
		dev_warn(w25->nor.dev, "no such range; this chip protects the same range in each half\n");
		return;
	}

	if (w25_has_block_locks(w25)) {
		inside = w25_units_inside(w25, wanted);
		around = w25_units_around(w25, wanted);
	} else {
		w25_range_nearest(w25->part, wanted, &inside, &around);
	}

	if (has_gap)
		dev_warn(w25->nor.dev, "no such range; the chip has only one, and the smallest that holds all is 0x%x+0x%x\n",
			 around.start, around.len);
	else
		dev_warn(w25->nor.dev, "no such range; the nearest are 0x%x+0x%x and 0x%x+0x%x\n",
			 inside.start, inside.len, around.start, around.len);
}

/* A change to @bits has failed half-way. Unless it has happened, put the old bits back. */
static void w25_undo_range_bits(struct w25 *w25, u32 bits, enum w25_persistence persistence,
				u32 old_live, u32 old_stored)
{
	u32 mask = W25_SR_PROTECTION;

	if (!w25_range_listed(w25->part, old_live) || !w25_range_listed(w25->part, old_stored))
		return;
	if (w25_resync(w25) || (w25->sr & mask) == bits)
		return;

	if (persistence != W25_VOLATILE) {
		if ((w25->stored_sr & mask) == bits)
			return;
		if (w25_sr_update(w25, mask, old_stored, W25_STORED))
			return;
	}

	w25_sr_update(w25, mask, old_live, W25_VOLATILE);
}

static int w25_write_range_bits(struct w25 *w25, u32 bits, enum w25_persistence persistence)
{
	u32 live = w25->sr, stored = w25->stored_sr;
	int ret = 0;

	/* SR2 is otherwise written first, which would make another unlisted combination. */
	if (!w25_has(w25, W25_HAS_WRSR_PAIR) && !w25_range_listed(w25->part, live))
		ret = w25_sr_update(w25, W25_SR_BP_TB_SEC, bits, persistence);
	if (!ret)
		ret = w25_sr_update(w25, W25_SR_PROTECTION, bits, persistence);
	if (ret && ret != -EACCES && ret != -EOPNOTSUPP)
		w25_undo_range_bits(w25, bits, persistence, live, stored);

	return ret;
}

/* Return: the range bits and SRP0 of @sr, changed to protect @range. */
static u32 w25_bits_for(const struct w25 *w25, u32 sr, struct w25_range range, bool anew)
{
	if (!anew && w25_range_equal(w25_range_decode(w25->part, sr), range))
		return sr & W25_SR_PROTECTION;

	return (sr & W25_SR_SRP0) |
	       w25_range_follow(w25->part, range, sr, !w25_has(w25, W25_HAS_WRSR_PAIR));
}

/* What the board makes of the guard that is asked for with @to. */
static enum w25_guard w25_choose_guard(const struct w25 *w25, struct w25_protection to, bool stores)
{
	if (to.guard == W25_GUARD_KEEP || to.guard == W25_GUARD_CLEAR)
		return to.guard;
	if (w25_board_has(w25, "no-wp") || w25_has(w25, W25_LACKS_WP))
		return W25_GUARD_KEEP;

	/* A low pin would refuse to have the volatile bits back after a stored write. */
	if (!stores || !w25_range_equal(to.live, to.stored) ||
	    w25_sr_has_volatile(w25, W25_SR_WRITABLE & ~(W25_SR_PROTECTION | W25_SR_QE)))
		return W25_GUARD_TRY;
	if (w25->stored_sr & W25_SR_SRP0)
		return W25_GUARD_SET;

	/* Without volatile bits, only the datasheet can say that /WP is a data line now. */
	if (w25->uses_quad && !(w25->features & (W25_HAS_VOLATILE_SR | W25_HAS_WP_IN_QUAD)))
		return W25_GUARD_SET;

	return to.guard;
}

/*
 * SRP0 under a /WP that is tied low locks the registers for good. So it is set
 * as a volatile bit first, and a low pin then refuses the stored write.
 */
static int w25_try_srp0(struct w25 *w25, bool store)
{
	bool wp_is_data = w25->uses_quad && w25->stored_sr & W25_SR_QE;
	int ret = -EOPNOTSUPP;

	/* With QE set, a low /WP refuses nothing until somebody, or a power cycle, clears QE. */
	if (!(w25->sr & W25_SR_QE) || wp_is_data || w25->stored_sr & W25_SR_SRP0)
		ret = w25_sr_update(w25, W25_SR_SRP0, W25_SR_SRP0, W25_VOLATILE);
	if (ret == -EOPNOTSUPP) {
		dev_info(w25->nor.dev, "SRP0 is left out: /WP cannot be seen to be high\n");
		return 0;
	}
	if (ret || !store)
		return ret;

	ret = w25_sr_update(w25, W25_SR_SRP0, W25_SR_SRP0, W25_STORED);
	if (ret != -EACCES)
		return ret;

	dev_warn(w25->nor.dev, "SRP0 is left out of the stored bits: /WP is low, and locks the status registers until the next power cycle\n");

	return 0;
}

/**
 * w25_set_protection() - write the range bits and SRP0
 * @w25: the chip, with w25->sr current
 * @to: ranges that the part has; only what differs is written
 * @persistence: of SRP0; with %W25_STORED_ANEW, the stored range is written in any case
 *
 * Return: 0, also if SRP0 was left out, or a negative errno.
 */
int w25_set_protection(struct w25 *w25, struct w25_protection to, enum w25_persistence persistence)
{
	bool stores = persistence != W25_VOLATILE, anew = persistence == W25_STORED_ANEW;
	u32 stored = w25_bits_for(w25, w25->stored_sr, to.stored, anew);
	u32 live = w25_bits_for(w25, w25->sr, to.live, false);
	u32 old_live = w25->sr, old_stored = w25->stored_sr & W25_SR_PROTECTION;
	enum w25_guard guard = w25_choose_guard(w25, to, stores);
	int ret = 0;

	if (w25_range_equal(to.live, to.stored))
		live = (live & W25_SR_SRP0) | (stored & W25_SR_RANGE);
	if (guard == W25_GUARD_SET) {
		live |= W25_SR_SRP0;
		stored |= W25_SR_SRP0;
	} else if (guard == W25_GUARD_CLEAR) {
		live &= ~W25_SR_SRP0;
		if (stores && !to.stored.len)
			stored &= ~W25_SR_SRP0;
	}

	if (anew || stored != old_stored)
		ret = w25_write_range_bits(w25, stored, W25_STORED_ANEW);
	if (!ret && live != (w25->sr & W25_SR_PROTECTION))
		ret = w25_write_range_bits(w25, live, W25_VOLATILE);
	/* This comes last, as it may lock out what follows it. */
	if (!ret && guard == W25_GUARD_TRY)
		ret = w25_try_srp0(w25, stores && w25_range_contains(to.stored, to.live));
	if (ret)
		return ret;

	w25_map_follow_status(w25);
	if (stored & ~old_stored & W25_SR_CMP)
		dev_warn(w25->nor.dev, "CMP is stored; software that does not know it will protect the opposite of what it means to\n");
	else if (live & ~old_live & W25_SR_CMP)
		dev_notice(w25->nor.dev, "CMP is on until the chip loses power\n");

	return 0;
}
