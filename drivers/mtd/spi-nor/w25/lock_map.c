// SPDX-License-Identifier: GPL-2.0
/*
 * The map of the sectors that the chip protects, under either scheme.
 *
 * It spares a write any look at the chip. It can be out of date after a reset
 * behind the driver's back, so it alone never refuses anything; and a write
 * that it lets through wrongly is found out afterwards.
 */

#include "w25.h"

/* Whether all the bits that decide the protection can be read. */
bool w25_knows_protection(const struct w25 *w25)
{
	if (w25->part->features & W25_HAS_WPS && !w25_has(w25, W25_HAS_SR3))
		return false;

	return w25_has(w25, W25_HAS_SR2) && !w25_block_locks_unusable(w25);
}

/* Bring the map into line with the range bits as last read, if those are in force. */
void w25_map_follow_status(struct w25 *w25)
{
	if (w25_has_block_locks(w25))
		return;

	w25_sectors_assign(w25->protected, w25_whole_chip(w25), false);
	if (!w25_locks_by_block(w25))
		w25_range_mark(w25->part, w25_range_decode(w25->part, w25->sr), w25->protected);
}

/**
 * w25_map_refresh() - read the status registers, and the protection of a range
 * @w25: the chip, which must be idle
 * @range: the part of the map that must be current afterwards
 *
 * What the controller cannot read shows as unprotected.
 *
 * Return: 0 or a negative errno.
 */
int w25_map_refresh(struct w25 *w25, struct w25_range range)
{
	int ret;

	ret = w25_sr_refresh(w25);
	if (ret)
		return ret;

	if (w25_has_block_locks(w25))
		return w25_read_units(w25, range);

	w25_map_follow_status(w25);

	return 0;
}

/*
 * As w25_map_refresh(), for an answer to a user: -EOPNOTSUPP if the map cannot show the
 * protection. w25->sr need not be current afterwards, as programs ask about every sector
 * in turn, and block locks depend on no status bit but WPS.
 */
int w25_map_query(struct w25 *w25, struct w25_range range)
{
	int ret = w25_has_block_locks(w25) ? w25_read_reg(w25, W25_OP_RDSR3) : 0;

	if (ret < 0)
		return ret;

	ret = ret << 16 & W25_SR_WPS ? w25_read_units(w25, range) : w25_map_refresh(w25, range);
	if (ret)
		return ret;

	return w25_block_locks_unusable(w25) ? -EOPNOTSUPP : 0;
}

static enum w25_sector_state w25_sector_state(const struct w25 *w25, u32 addr)
{
	bool protected = test_bit(addr / SZ_4K, w25->protected);
	bool opened = test_bit(addr / SZ_4K, w25->opened);

	/* A block lock is never lifted. It is set under an opened sector only by a reset. */
	if (protected && (!opened || w25_locks_by_block(w25)))
		return W25_PROTECTED;
	if (!protected && !test_bit(addr / SZ_4K, w25->held))
		return W25_OPEN;

	return opened ? W25_OPENED : W25_HELD;
}

/* Return: the first run of bytes in @range that were last seen in one of the @states, if any. */
struct w25_range w25_map_next(const struct w25 *w25, struct w25_range range, unsigned int states)
{
	u32 start = range.start, end, limit = w25_range_end(range);

	while (start < limit && !(w25_sector_state(w25, start) & states))
		start = ALIGN(start + 1, SZ_4K);
	for (end = start; end < limit && w25_sector_state(w25, end) & states;)
		end = ALIGN(end + 1, SZ_4K);

	return w25_range_between(start, min(end, limit));
}

/* Take that @run, and what lies before it, off @rest. Return: whether there is one. */
bool w25_map_walk(const struct w25 *w25, struct w25_range *rest, unsigned int states,
		  struct w25_range *run)
{
	*run = w25_map_next(w25, *rest, states);
	*rest = w25_range_between(w25_range_end(*run), w25_range_end(*rest));

	return run->len;
}

/* Without all of the bits, the map may be the very opposite of the truth. */
bool w25_map_refuses(const struct w25 *w25, struct w25_range range)
{
	return w25_map_has(w25, range, true) && w25_knows_protection(w25);
}

/* Settle which scheme the chip may have, and whether its protection can be changed. */
void w25_map_probe(struct w25 *w25)
{
	const struct w25_part *part = w25->part;

	/* Where reserved bits read as 1, a WPS that may be one of them says nothing. */
	w25->heeds_wps = part->features & W25_HAS_WPS &&
			 !(w25_has(w25, W25_MAY_LACK_WPS) && w25->sr & W25_SR_RESERVED);

	if (!w25_has(w25, W25_HAS_WPS | W25_HAS_SR3) || !w25->heeds_wps ||
	    !w25_block_locks_work(w25))
		w25->features &= ~W25_HAS_WPS;

	/* Only the block locks could have shown that this is not a read that goes unheard. */
	if (w25_block_locks_unusable(w25) && (w25->sr & W25_SR3) == W25_SR3)
		w25_sr_drop_unheard(w25, W25_HAS_SR3);
	if (w25_block_locks_unusable(w25))
		dev_warn(w25->nor.dev, "WPS is set, but the block locks cannot be used\n");

	if (!w25_sr_can_write(w25) || !w25_has(w25, W25_HAS_SR2))
		return;
	if (part->features & W25_HAS_WPS && !w25_has(w25, W25_HAS_SR3))
		return;
	if (!part->layout->unproved || w25->stock_locks)
		w25->features |= W25_CAN_PROTECT;
}
