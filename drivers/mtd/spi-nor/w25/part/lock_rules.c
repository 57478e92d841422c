// SPDX-License-Identifier: GPL-2.0
/*
 * What MEMLOCK and MEMUNLOCK do.
 *
 * Updaters unlock and lock one erase block at a time, whether or not it was locked,
 * and the chip has few ranges. So the ioctls work on a set of sectors, of which the
 * chip protects what it can.
 */

#include <linux/bitmap.h>
#include <linux/errno.h>
#include <linux/kernel.h>

#include "lock_rules.h"

static bool w25_by_block(const struct w25_lock_chip *chip)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS) && chip->by_block;
}

/* Whether the range bits can protect @sectors and nothing else. */
static bool w25_is_exact(const struct w25_part *part, const unsigned long *sectors)
{
	return w25_range_within(part, sectors, W25_NO_RANGE).len * w25_range_copies(part) ==
	       bitmap_weight(sectors, w25_sector_count(part)) * SZ_4K;
}

static void w25_sectors_of(const struct w25_part *part, struct w25_range range,
			   unsigned long *sectors)
{
	bitmap_zero(sectors, w25_sector_count(part));
	w25_range_mark(part, range, sectors);
}

/* Return: @bits with @range in them. Bits that have meant it before are used again. */
static u32 w25_with_range(const struct w25_lock_chip *chip, const struct w25_lock_state *state,
			  u32 bits, struct w25_range range)
{
	const u32 known[] = { state->bits.stored, state->before.stored, state->before.live };
	const struct w25_part *part = chip->part;
	unsigned int n;

	if (w25_range_equal(w25_range_decode(part, bits), range))
		return bits;

	for (n = 0; range.len && n < ARRAY_SIZE(known); n++)
		if (w25_range_listed(part, known[n]) &&
		    w25_range_equal(w25_range_decode(part, known[n]), range))
			return (bits & W25_SR_SRP0) | (known[n] & W25_SR_RANGE);

	return (bits & W25_SR_SRP0) | w25_range_follow(part, range, bits, chip->splits_cmp);
}

/* Set the ranges. A chip without volatile bits stores whatever is in force. */
static void w25_set_ranges(const struct w25_lock_chip *chip, struct w25_lock_state *state,
			   struct w25_range live, struct w25_range stored)
{
	if (!chip->has_volatile)
		stored = live;

	state->bits.stored = w25_with_range(chip, state, state->bits.stored, stored);
	state->bits.live = w25_with_range(chip, state, state->bits.live, live);
}

/* Without CMP, the stock driver protects half the chip in place of any larger part of it. */
static struct w25_range w25_as_stock(const struct w25_lock_chip *chip, struct w25_range range)
{
	u32 size = chip->part->size;

	if (!chip->stock->locks || chip->stock->knows_cmp || range.len <= size / 2 ||
	    range.len == size)
		return range;

	return (struct w25_range){ range.start ? size / 2 : 0, size / 2 };
}

/* Whether @request takes the end of @range that is no end of the chip, as stock sees it. */
static bool w25_is_at_free_end(const struct w25_lock_chip *chip, struct w25_range range,
			       struct w25_range request)
{
	u32 left, size = chip->part->size;

	range = w25_as_stock(chip, range);
	if (!range.start && w25_range_end(request) >= range.len)
		left = request.start;
	else if (w25_range_end(range) == size && request.start <= range.start)
		left = size - w25_range_end(request);
	else
		return false;

	/* The stock driver refuses to leave less than that. */
	return w25_range_copies(chip->part) == 1 &&
	       (!chip->stock->locks || !left || left >= chip->part->layout->step / 2);
}

/* Return: what an unlock leaves of the @stored range. */
static struct w25_range w25_stored_after_unlock(const struct w25_lock_chip *chip,
						struct w25_lock_state *state,
						struct w25_range stored, struct w25_range request)
{
	const struct w25_part *part = chip->part;
	struct w25_range rounded;

	w25_sectors_of(part, stored, state->spare);
	w25_sectors_assign(state->spare, request, false);
	rounded = w25_range_within(part, state->spare, W25_NO_RANGE);

	bitmap_andnot(state->spare, state->spare, state->opened, w25_sector_count(part));
	if (w25_is_exact(part, state->spare))
		return w25_range_within(part, state->spare, W25_NO_RANGE);

	return w25_is_at_free_end(chip, stored, request) ? rounded : stored;
}

static void w25_decide_unlock(const struct w25_lock_chip *chip, struct w25_lock_state *state,
			      const struct w25_lock_request *request)
{
	const struct w25_part *part = chip->part;
	struct w25_range live = w25_range_decode(part, state->bits.live);
	struct w25_range stored = w25_range_decode(part, state->bits.stored);
	unsigned int sectors = w25_sector_count(part);
	struct w25_range range = request->range;
	bool had_stored = stored.len;

	if (bitmap_empty(state->opened, sectors))
		state->before = state->bits;
	state->last_unlock = range;
	state->found_open = !w25_sectors_have(state->locked, range, true);

	bitmap_or(state->opened, state->opened, state->locked, sectors);
	w25_sectors_assign(state->locked, range, false);
	bitmap_andnot(state->opened, state->opened, state->locked, sectors);
	if (w25_by_block(chip))
		return;

	if (w25_range_overlap(part, live, range))
		live = w25_range_within(part, state->locked, W25_NO_RANGE);
	if (w25_range_overlap(part, stored, range) && chip->stores && !request->in_environment)
		stored = w25_stored_after_unlock(chip, state, stored, range);
	w25_set_ranges(chip, state, live, stored);

	/* With nothing left to guard, SRP0 goes. */
	if (had_stored && !w25_range_decode(part, state->bits.stored).len) {
		state->bits.stored &= ~W25_SR_SRP0;
		state->bits.live &= ~W25_SR_SRP0;
	} else if (!state->found_open && !request->in_environment &&
		   bitmap_empty(state->locked, sectors)) {
		state->bits.live &= ~W25_SR_SRP0;
	}
}

/* Whether @rounded may take the place of the range in @bits, as under the stock driver. */
static bool w25_may_replace(const struct w25_lock_chip *chip, u32 bits, struct w25_range rounded,
			    bool guessed)
{
	struct w25_range old = w25_as_stock(chip, w25_range_decode(chip->part, bits));

	if (w25_range_contains(rounded, old))
		return true;

	/* Saving an environment must not cost a boot loader its protection. */
	return !guessed && rounded.len >= old.len &&
	       (chip->stock->changes_ends || old.len < chip->part->layout->step);
}

/*
 * Where the stock driver locks at all, it takes a request that continues the protection from an
 * end of the chip, and rounds the result down. Return: that, or no range if it would refuse.
 */
static struct w25_range w25_stock_would_lock(const struct w25_lock_chip *chip,
					     struct w25_lock_state *state, struct w25_range request,
					     bool guessed)
{
	const struct w25_part *part = chip->part;
	struct w25_range above = w25_range_between(w25_range_end(request), part->size);
	struct w25_range below = w25_range_between(0, request.start);
	struct w25_range rounded = {}, around;

	if (!chip->stock->locks || w25_range_copies(part) > 1)
		return W25_NO_RANGE;

	w25_sectors_of(part, w25_range_decode(part, state->bits.stored), state->spare);
	bitmap_or(state->spare, state->spare, state->locked, w25_sector_count(part));
	if (!w25_sectors_have(state->spare, above, false))
		request.len += above.len;
	else if (!w25_sectors_have(state->spare, below, false))
		request = w25_range_between(0, w25_range_end(request));
	else
		return W25_NO_RANGE;

	w25_range_nearest(part, request, &rounded, &around);
	rounded = w25_as_stock(chip, rounded);
	if (rounded.len < part->layout->step ||
	    !w25_may_replace(chip, state->bits.live, rounded, guessed) ||
	    !w25_may_replace(chip, state->bits.stored, rounded, guessed))
		return W25_NO_RANGE;

	return rounded;
}

static bool w25_repeats_unlock(const struct w25_lock_state *state,
			       const struct w25_lock_request *request)
{
	return request->lock && request->same_caller &&
	       w25_range_equal(request->range, state->last_unlock);
}

/* Whether a lock is taken to be libubootenv's, which locks whatever it has written. */
bool w25_lock_is_guessed(const struct w25_lock_state *state,
			 const struct w25_lock_request *request)
{
	return w25_repeats_unlock(state, request) && state->found_open &&
	       !w25_sectors_have(state->locked, request->range, true) &&
	       (request->range.len <= SZ_64K || request->in_environment);
}

/**
 * struct w25_addition - what a lock has added to the locked sectors
 * @any: something
 * @fresh: a sector that no unlock had opened
 * @split_unit: such a sector in a block lock's unit that is not locked as a whole
 * @gives_back: something, and no such sector
 */
struct w25_addition {
	bool any;
	bool fresh;
	bool split_unit;
	bool gives_back;
};

static struct w25_addition w25_add_sectors(const struct w25_part *part,
					   struct w25_lock_state *state, struct w25_range range,
					   bool only_opened)
{
	unsigned int sector, sectors = w25_sector_count(part);
	struct w25_addition added = {};
	unsigned long *new = state->spare;

	bitmap_zero(new, sectors);
	w25_sectors_assign(new, range, true);
	if (only_opened)
		bitmap_and(new, new, state->opened, sectors);
	added.any = bitmap_andnot(new, new, state->locked, sectors);
	bitmap_or(state->locked, state->locked, new, sectors);
	added.fresh = bitmap_andnot(new, new, state->opened, sectors);
	bitmap_andnot(state->opened, state->opened, state->locked, sectors);

	for_each_set_bit(sector, new, sectors)
		added.split_unit |= w25_sectors_have(state->locked,
						     w25_lock_unit(part, sector * SZ_4K), false);

	return added;
}

/* Return: what a lock would like to have stored, if the chip is to protect @live. */
static struct w25_range w25_stored_after_lock(const struct w25_lock_chip *chip,
					      struct w25_lock_state *state, struct w25_range live,
					      struct w25_range request, bool gives_back)
{
	const struct w25_part *part = chip->part;
	struct w25_range was_stored = w25_range_decode(part, state->before.stored);

	if (!gives_back || w25_range_contains(request, live) ||
	    w25_range_equal(was_stored, w25_range_decode(part, state->before.live)))
		return live;

	/* An updater must not make a range last that somebody has set until the next reset. */
	w25_sectors_of(part, was_stored, state->spare);
	bitmap_and(state->spare, state->spare, state->locked, w25_sector_count(part));

	return w25_range_within(part, state->spare, W25_NO_RANGE);
}

/* Set the ranges for a lock that succeeds. @by_stock is what the stock driver would protect. */
static void w25_lock_ranges(const struct w25_lock_chip *chip, struct w25_lock_state *state,
			    struct w25_range request, struct w25_range by_stock,
			    struct w25_addition added)
{
	const struct w25_part *part = chip->part;
	struct w25_range old_live = w25_range_decode(part, state->bits.live);
	struct w25_range stored = w25_range_decode(part, state->bits.stored), wish;
	struct w25_range live = w25_range_within(part, state->locked, by_stock);
	bool may_move, exact = w25_is_exact(part, state->locked);

	/* A sector that has been opened may keep the chip from the stock driver's range. */
	if (!live.len)
		live = w25_range_within(part, state->locked, W25_NO_RANGE);
	if (live.len == old_live.len && w25_range_contains(old_live, by_stock))
		live = old_live;

	wish = exact || added.gives_back || w25_range_contains(live, by_stock) ? live : by_stock;
	wish = w25_stored_after_lock(chip, state, wish, request, added.gives_back);
	may_move = added.any && (exact || (by_stock.len && w25_range_contains(wish, by_stock)));
	if (chip->stores && !w25_range_contains(stored, wish) &&
	    (may_move || w25_range_contains(wish, stored)))
		stored = wish;

	w25_set_ranges(chip, state, live, stored);
}

/* Set SRP0 after a lock that has found the bits @old. */
static void w25_lock_srp0(const struct w25_lock_chip *chip, struct w25_lock_state *state,
			  struct w25_lock_bits old, struct w25_range request, bool as_it_was)
{
	const struct w25_part *part = chip->part;
	struct w25_lock_bits *bits = &state->bits;

	if (!w25_range_decode(part, bits->live).len)
		return;

	if (as_it_was) {
		bits->live |= state->before.live & W25_SR_SRP0;
		if (chip->stores && w25_range_decode(part, bits->stored).len)
			bits->stored |= state->before.stored & W25_SR_SRP0;
		return;
	}

	if (!chip->no_wp &&
	    w25_range_overlap(part, w25_range_decode(part, old.live), request) < request.len)
		bits->live |= W25_SR_SRP0;
	if (chip->stores && (bits->live & ~old.live & W25_SR_SRP0 || bits->stored != old.stored))
		bits->stored |= bits->live & W25_SR_SRP0;
}

/* Whether @request names a range of its own, which is not the one that unlocks have opened. */
static bool w25_names_new_range(const struct w25_part *part, const struct w25_lock_state *state,
				struct w25_range request)
{
	struct w25_range live = w25_range_decode(part, state->bits.live);

	return w25_range_contains(request, live) &&
	       !w25_range_equal(live, w25_range_decode(part, state->before.live));
}

/* With SRP0 and a low /WP, a program that unlocks and locks each block would shut itself out. */
static bool w25_is_by_updater(const struct w25_lock_request *request)
{
	return request->same_caller && request->range.len <= SZ_64K;
}

static int w25_decide_lock(const struct w25_lock_chip *chip, struct w25_lock_state *state,
			   const struct w25_lock_request *request, struct w25_range by_stock)
{
	bool guessed = w25_lock_is_guessed(state, request), fits, is_new;
	struct w25_lock_bits old = state->bits;
	struct w25_range range = request->range;
	struct w25_addition added;

	if (guessed && request->in_environment)
		return 0;
	if (guessed && !by_stock.len)
		return -EINVAL;
	/* What the stock driver locks has no effect under block locks. */
	if (guessed)
		range = w25_by_block(chip) ? W25_NO_RANGE : w25_range_common(range, by_stock);

	added = w25_add_sectors(chip->part, state, range,
				request->in_environment && w25_repeats_unlock(state, request));
	added.gives_back = added.any && !added.fresh && !guessed;
	fits = w25_by_block(chip) ? !added.split_unit : w25_is_exact(chip->part, state->locked);
	if (added.fresh && !fits && !by_stock.len)
		return -EINVAL;
	if (w25_by_block(chip))
		return 0;

	w25_lock_ranges(chip, state, request->range, by_stock, added);
	if (by_stock.len)
		is_new = !added.gives_back ||
			 w25_names_new_range(chip->part, state, request->range);
	else
		is_new = !added.gives_back && !w25_is_by_updater(request);
	w25_lock_srp0(chip, state, old, request->range, !is_new);
	if (added.any && !added.gives_back)
		state->before = state->bits;

	return 0;
}

static bool w25_bits_cover(const struct w25_part *part, struct w25_lock_bits bits,
			   struct w25_range range)
{
	return range.len && w25_range_contains(w25_range_decode(part, bits.live), range) &&
	       w25_range_contains(w25_range_decode(part, bits.stored), range);
}

/**
 * w25_decide_locks() - work out what a request leads to
 * @chip: chip and board
 * @state: changed into the new state. After an error it is to be dropped, but for a
 *	refused lock &w25_lock_state.locked shows what the chip would have had to protect.
 * @request: the request
 *
 * Under block locks the bits stay as they are, and each unit that lies wholly in
 * &w25_lock_state.locked is to be locked.
 *
 * Return: 0, -EINVAL for a lock that is refused, -EACCES if frozen bits are in the way, or
 * -EOPNOTSUPP for a volatile change on a chip that has none.
 */
int w25_decide_locks(const struct w25_lock_chip *chip, struct w25_lock_state *state,
		     const struct w25_lock_request *request)
{
	struct w25_lock_bits old = state->bits;
	struct w25_range by_stock = {};
	int ret = 0;

	/* A reset may have brought stored bits back that cover what an unlock had opened. */
	bitmap_andnot(state->opened, state->opened, state->locked, w25_sector_count(chip->part));

	if (request->lock) {
		by_stock = w25_stock_would_lock(chip, state, request->range,
						w25_lock_is_guessed(state, request));
		ret = w25_decide_lock(chip, state, request, by_stock);
	} else {
		w25_decide_unlock(chip, state, request);
	}
	if (ret)
		return ret;

	if (!chip->has_volatile) {
		if (!chip->stores && state->bits.live != old.live)
			return -EOPNOTSUPP;
		if (state->bits.live != old.live || state->bits.stored != old.stored)
			state->bits.live = state->bits.stored;
	}
	if (!chip->frozen)
		return 0;

	/* A lock that the stock driver would round away needs no change here either. */
	if (((state->bits.live ^ old.live) | (state->bits.stored ^ old.stored)) & W25_SR_RANGE &&
	    !w25_bits_cover(chip->part, old, by_stock))
		return -EACCES;

	state->bits = old;

	return 0;
}
