// SPDX-License-Identifier: GPL-2.0
/* Writing the chip's range bits, and those that guard the status registers. */

#include "w25.h"

struct w25_lock_bits w25_protection_bits(const struct w25 *w25)
{
	return (struct w25_lock_bits){ w25->sr & W25_SR_PROTECTION,
				       w25->stored_sr & W25_SR_PROTECTION };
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

/* With QE set, a low /WP refuses nothing until somebody clears QE. */
static bool w25_pin_is_hidden(const struct w25 *w25)
{
	return w25->sr & W25_SR_QE && !w25->uses_quad;
}

/*
 * SRP0 under a /WP that is tied low locks the registers for good. So it is set
 * as a volatile bit first, and a low pin then refuses the stored write.
 */
static int w25_store_srp0_if_pin_is_high(struct w25 *w25)
{
	int ret;

	if (w25_pin_is_hidden(w25))
		ret = -EOPNOTSUPP;
	else
		ret = w25_sr_update(w25, W25_SR_SRP0, W25_SR_SRP0, W25_VOLATILE);
	if (ret == -EOPNOTSUPP) {
		dev_info(w25->nor.dev, "SRP0 is left out: /WP cannot be seen to be high\n");
		return 0;
	}
	if (ret)
		return ret;

	ret = w25_sr_update(w25, W25_SR_SRP0, W25_SR_SRP0, W25_STORED);
	if (ret != -EACCES)
		return ret;

	dev_warn(w25->nor.dev, "SRP0 is left out of the stored bits: /WP is low, and locks the status registers until the next power cycle\n");

	return 0;
}

/**
 * w25_set_bits() - write the range bits and SRP0, but never SRP0 for good
 * @w25: the chip, with w25->sr current
 * @bits: their values; only what differs is written
 * @anew: write the stored ones in any case
 *
 * Return: 0, also if SRP0 was left out, or a negative errno.
 */
int w25_set_bits(struct w25 *w25, struct w25_lock_bits bits, bool anew)
{
	struct w25_lock_bits old = w25_protection_bits(w25);
	bool try_pin = bits.stored & ~(anew ? old.stored & old.live : old.stored) & W25_SR_SRP0;
	int ret = 0;

	/* After a reboot, it would count as stored. */
	if (w25_pin_is_hidden(w25))
		bits.live &= ~W25_SR_SRP0 | old.live | old.stored;

	/* Without volatile bits, only the datasheet can say that /WP is a data line now. */
	if (w25->uses_quad && !(w25->features & (W25_HAS_VOLATILE_SR | W25_HAS_WP_IN_QUAD)))
		try_pin = false;
	/* SRP0 comes last, as it may lock out what follows it. */
	if (try_pin) {
		bits.stored &= ~W25_SR_SRP0;
		bits.live &= ~W25_SR_SRP0 | old.live;
	}

	if (anew || bits.stored != old.stored)
		ret = w25_write_range_bits(w25, bits.stored, W25_STORED_ANEW);
	if (!ret && bits.live != w25_protection_bits(w25).live)
		ret = w25_write_range_bits(w25, bits.live, W25_VOLATILE);
	if (!ret && try_pin)
		ret = w25_store_srp0_if_pin_is_high(w25);
	if (ret)
		return ret;

	w25_map_follow_status(w25);
	if (bits.stored & ~old.stored & W25_SR_CMP)
		dev_warn(w25->nor.dev, "CMP is stored; software that does not know it will protect the opposite of what it means to\n");
	else if (bits.live & ~old.live & W25_SR_CMP)
		dev_notice(w25->nor.dev, "CMP is on until the chip loses power\n");

	return 0;
}
