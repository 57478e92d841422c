// SPDX-License-Identifier: GPL-2.0
/*
 * What MEMLOCK and MEMUNLOCK do.
 *
 * Updaters unlock and lock one erase block at a time, whether or not it was locked,
 * and the chip has few ranges. So the ioctls work on a set of sectors. The chip's range
 * shrinks only where an unlock can be stored, and a lock only makes it grow.
 */

#include <linux/bitmap.h>
#include <linux/errno.h>
#include <linux/kernel.h>

#include "lock_rules.h"

static bool w25_by_block(const struct w25_lock_chip *chip)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS) && chip->by_block;
}

static struct w25_range w25_largest(const struct w25_lock_chip *chip, const unsigned long *sectors,
				    struct w25_range core)
{
	return w25_range_within(chip->part, sectors, core, chip->has_cmp);
}

/* Whether the range bits can protect @sectors and nothing else. */
static bool w25_is_exact(const struct w25_lock_chip *chip, const unsigned long *sectors)
{
	return w25_largest(chip, sectors, W25_NO_RANGE).len * w25_range_copies(chip->part) ==
	       bitmap_weight(sectors, w25_sector_count(chip->part)) * SZ_4K;
}

/* Whether @request takes the end of @range that faces the rest of the chip. */
static bool w25_takes_free_end(const struct w25_part *part, struct w25_range range,
			       struct w25_range request)
{
	/* The range would shrink in the other half too. */
	if (w25_range_copies(part) > 1)
		return false;
	if (!range.start && w25_range_end(request) >= range.len)
		return true;

	return w25_range_end(range) == part->size && request.start <= range.start;
}

/* Return: @range, with those of the sectors in @set that adjoin it. */
static struct w25_range w25_with_adjoining(const struct w25_part *part, const unsigned long *set,
					   struct w25_range range)
{
	unsigned int first = range.start / SZ_4K, end = w25_range_end(range) / SZ_4K;

	while (first && test_bit(first - 1, set))
		first--;
	end = find_next_zero_bit(set, w25_sector_count(part), end);

	return w25_range_between(first * SZ_4K, end * SZ_4K);
}

/* Store what the unlock of @request leaves of the stored range, if the chip can have that. */
static void w25_store_rest(const struct w25_lock_chip *chip, struct w25_lock_state *state,
			   struct w25_range request)
{
	const struct w25_part *part = chip->part;
	unsigned int sectors = w25_sector_count(part);
	struct w25_protection *ranges = &state->chip;
	unsigned long *rest = state->spare;
	struct w25_range left;

	bitmap_zero(rest, sectors);
	w25_range_mark(part, ranges->stored, rest);
	bitmap_andnot(rest, rest, state->released, sectors);
	w25_sectors_assign(rest, request, false);
	if (w25_is_exact(chip, rest)) {
		bitmap_andnot(state->covered, state->covered, state->released, sectors);
	} else if (w25_takes_free_end(part, ranges->stored, request)) {
		/* Sectors that were opened further in must not cost the range all behind them. */
		request = w25_with_adjoining(part, state->released, request);
		w25_range_mark(part, ranges->stored, rest);
		w25_sectors_assign(rest, request, false);
		w25_sectors_assign(state->covered, request, false);
	} else {
		return;
	}

	left = w25_largest(chip, rest, W25_NO_RANGE);
	if (w25_range_equal(ranges->live, ranges->stored))
		ranges->live = left;
	ranges->stored = left;

	/* With nothing left to guard, SRP0 goes. */
	ranges->guard = left.len ? W25_GUARD_KEEP : W25_GUARD_CLEAR;
	state->guard_back = !left.len && chip->has_srp0 ? W25_GUARD_SET : W25_GUARD_KEEP;
}

/* A range that is not stored ends once unlocks have released all of it. */
static void w25_end_volatile_range(const struct w25_lock_chip *chip, struct w25_lock_state *state)
{
	unsigned int sectors = w25_sector_count(chip->part);
	unsigned long *live = state->spare;

	bitmap_zero(live, sectors);
	w25_range_mark(chip->part, state->chip.live, live);
	if (!state->chip.live.len || !bitmap_subset(live, state->released, sectors))
		return;

	bitmap_andnot(state->covered, state->covered, live, sectors);
	state->chip.live = W25_NO_RANGE;
	state->chip.guard = W25_GUARD_CLEAR;
}

/**
 * w25_decide_unlock() - work out what an unlock leads to
 * @chip: chip and board
 * @state: changed into the new state; after an error it is to be dropped
 * @request: the request
 *
 * Return: 0, or -EINVAL if a chip without volatile bits would go on protecting some of it.
 */
int w25_decide_unlock(const struct w25_lock_chip *chip, struct w25_lock_state *state,
		      const struct w25_lock_request *request)
{
	bool lasts = chip->stores && !(request->in_environment && chip->has_volatile);
	struct w25_range range = w25_sectors_touched(request->bytes);
	unsigned int sector = range.start / SZ_4K;

	for_each_set_bit_from(sector, state->covered, w25_range_end(range) / SZ_4K) {
		__set_bit(sector, state->opened);
		if (lasts)
			__set_bit(sector, state->released);
	}

	/* Block locks store nothing, but an unlock of them is just as final. */
	if (lasts && w25_by_block(chip))
		w25_sectors_assign(state->covered, range, false);
	else if (lasts && w25_range_overlap(chip->part, state->chip.stored, range))
		w25_store_rest(chip, state, range);

	if (lasts)
		w25_end_volatile_range(chip, state);

	/* flashrom unlocks the whole chip before it locks a range, and counts on SRP0. */
	if (chip->stock_locks && range.len == chip->part->size &&
	    state->guard_back == W25_GUARD_KEEP)
		state->guard_back = W25_GUARD_TRY;

	if (!chip->has_volatile && w25_range_overlap(chip->part, state->chip.live, range))
		return -EINVAL;

	return 0;
}

static bool w25_repeats_unlock(const struct w25_lock_request *request)
{
	return w25_range_equal(request->bytes, request->last_unlock.bytes);
}

/* Whether a lock is taken to be libubootenv's, which locks whatever it has written. */
bool w25_is_fw_setenv(const struct w25_lock_request *request)
{
	return w25_repeats_unlock(request) && request->last_unlock.found_open &&
	       (request->in_environment || request->bytes.len <= SZ_128K);
}

static bool w25_is_taken(const struct w25_lock_state *state, u32 addr)
{
	return test_bit(addr / SZ_4K, state->opened) || test_bit(addr / SZ_4K, state->released);
}

/* Return: the sectors that @bytes fill, and those at its ends that an unlock has taken. */
static struct w25_range w25_sectors_to_lock(const struct w25_lock_state *state,
					    struct w25_range bytes)
{
	u32 start = bytes.start, end = w25_range_end(bytes);

	start = w25_is_taken(state, start) ? start : ALIGN(start, SZ_4K);
	end = w25_is_taken(state, end - 1) ? end : ALIGN_DOWN(end, SZ_4K);

	return w25_sectors_touched(w25_range_between(start, end));
}

/* Lock the sectors of @range that were taken. Return: whether there were any. */
static bool w25_give_back(struct w25_lock_state *state, struct w25_range range)
{
	unsigned int sector = range.start / SZ_4K;
	bool any = w25_sectors_have(state->opened, range, true) ||
		   w25_sectors_have(state->released, range, true);

	for_each_set_bit_from(sector, state->released, w25_range_end(range) / SZ_4K)
		__set_bit(sector, state->covered);
	w25_sectors_assign(state->opened, range, false);
	w25_sectors_assign(state->released, range, false);

	return any;
}

/* Lock the other sectors of @range. Return: from the first of them to the last. */
static struct w25_range w25_add_sectors(struct w25_lock_state *state, struct w25_range range)
{
	unsigned int sector = range.start / SZ_4K;
	struct w25_range added = {};

	for_each_clear_bit_from(sector, state->covered, w25_range_end(range) / SZ_4K)
		w25_range_add(&added, (struct w25_range){ sector * SZ_4K, SZ_4K });
	w25_sectors_assign(state->covered, range, true);

	return added;
}

/* Whether the chip can protect exactly what is @locked, now that some sectors were @added. */
static bool w25_fits(const struct w25_lock_chip *chip, const unsigned long *locked,
		     struct w25_range added)
{
	const struct w25_part *part = chip->part;

	if (!w25_by_block(chip))
		return w25_is_exact(chip, locked);

	return !w25_sectors_have(locked, w25_lock_unit(part, added.start), false) &&
	       !w25_sectors_have(locked, w25_lock_unit(part, w25_range_end(added) - 1), false);
}

/* Whether stock would lock what is @locked too: one of the chip's ranges without SEC. */
static bool w25_is_plain_range(const struct w25_lock_chip *chip, const unsigned long *locked)
{
	u32 len = w25_largest(chip, locked, W25_NO_RANGE).len;

	return chip->stock_locks && !w25_by_block(chip) && w25_is_exact(chip, locked) &&
	       IS_ALIGNED(len, chip->part->layout->step);
}

/* Whether @sectors reach from an end of the chip to @request. */
static bool w25_continues(const struct w25_part *part, const unsigned long *sectors,
			  struct w25_range request)
{
	return !w25_sectors_have(sectors, w25_range_between(0, request.start), false) ||
	       !w25_sectors_have(sectors, w25_range_between(request.start, part->size), false);
}

/* Whether a lock of @request needs more of the chip's bits than they give already. */
static bool w25_needs_bits(const struct w25_lock_chip *chip, const struct w25_protection *ranges,
			   struct w25_range request)
{
	if (w25_by_block(chip))
		return false;
	if (w25_range_overlap(chip->part, ranges->live, request) < request.len)
		return true;

	/* A volatile range is stored only by a lock that names all of it. */
	return chip->stores && w25_range_contains(request, ranges->live) &&
	       !w25_range_contains(ranges->stored, ranges->live);
}

/* Grow the chip's range into @request, as far as it can within @sectors, which are used up. */
static void w25_grow_range(const struct w25_lock_chip *chip, struct w25_protection *ranges,
			   unsigned long *sectors, struct w25_range request)
{
	struct w25_range grown = w25_largest(chip, sectors, ranges->live);

	/* More may be held at the other end of the chip. */
	if (!w25_range_overlap(chip->part, grown, request)) {
		w25_sectors_assign(sectors, grown, false);
		grown = w25_largest(chip, sectors, ranges->live);
	}
	if (!w25_range_overlap(chip->part, grown, request))
		return;

	ranges->live = grown;
	if (chip->stores && w25_range_contains(grown, ranges->stored))
		ranges->stored = grown;
}

/* Whether the range in force is a volatile one, all of which is opened. */
static bool w25_is_given_up(const struct w25_lock_chip *chip, struct w25_lock_state *state)
{
	bitmap_andnot(state->spare, state->covered, state->opened, w25_sector_count(chip->part));

	return !w25_range_common(state->chip.live, state->chip.stored).len &&
	       !w25_sectors_have(state->spare, state->chip.live, true);
}

static enum w25_guard w25_guard_for_lock(const struct w25_lock_chip *chip,
					 const struct w25_lock_state *state,
					 const struct w25_lock_request *request, bool gives_back)
{
	u32 unlocked = request->last_unlock.bytes.len;

	if (!state->chip.live.len)
		return W25_GUARD_KEEP;
	if (gives_back && state->guard_back != W25_GUARD_TRY)
		return state->guard_back;

	/* Boards count on what stock does. */
	if (chip->stock_locks && request->bytes.len >= chip->part->layout->step)
		return W25_GUARD_SET;

	/* Under a low /WP, a program that unlocks and locks each block would shut itself out. */
	if (unlocked && unlocked < chip->part->size && request->bytes.len <= SZ_64K)
		return W25_GUARD_KEEP;

	return W25_GUARD_TRY;
}

/**
 * w25_decide_lock() - work out what a lock leads to
 * @chip: chip and board
 * @state: changed into the new state. After an error it is to be dropped, but
 *	&w25_lock_state.covered shows what the chip would have had to protect.
 * @request: the request
 *
 * Return: 0 or -EINVAL.
 */
int w25_decide_lock(const struct w25_lock_chip *chip, struct w25_lock_state *state,
		    const struct w25_lock_request *request)
{
	struct w25_range added = {}, range = w25_sectors_to_lock(state, request->bytes);
	bool restores = request->in_environment && w25_repeats_unlock(request);
	bool guessed = w25_is_fw_setenv(request), gave_back, fits;
	bool given_up = w25_is_given_up(chip, state);
	const struct w25_part *part = chip->part;
	unsigned long *sectors = state->spare;

	/* A declared environment gets back only the locks that were found in it. */
	if (restores && guessed)
		return 0;

	/* A lock that has no sector of its own must not seem to have locked one. */
	if (!range.len)
		return w25_sectors_have(state->covered, request->bytes, false) ? -EINVAL : 0;

	gave_back = w25_give_back(state, range);
	if (!restores)
		added = w25_add_sectors(state, range);
	else if (chip->has_volatile)
		return 0;

	bitmap_andnot(sectors, state->covered, state->opened, w25_sector_count(part));
	if (guessed && (gave_back || added.len) && !w25_is_plain_range(chip, sectors))
		return -EINVAL;
	fits = !added.len || w25_fits(chip, sectors, added);

	/* The chip's range grows around opened sectors, unless they are all that it has. */
	if (given_up)
		state->chip.live = W25_NO_RANGE;
	else
		bitmap_copy(sectors, state->covered, w25_sector_count(part));
	if (!fits && !(chip->stock_locks && w25_continues(part, sectors, range)))
		return -EINVAL;

	if (w25_needs_bits(chip, &state->chip, range)) {
		w25_grow_range(chip, &state->chip, sectors, range);
		state->chip.guard = w25_guard_for_lock(chip, state, request,
						       gave_back && !added.len && !guessed);
	}

	return 0;
}
