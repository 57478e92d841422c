// SPDX-License-Identifier: GPL-2.0
/* Changing the set of locked sectors: carrying out what part/lock_rules.c decides. */

#include <linux/bitmap.h>

#include "w25.h"

/* Fill w25->locks in, with the map current for @range. */
static int w25_load_state(struct w25 *w25, struct w25_range range)
{
	unsigned int sectors = w25_sector_count(w25->part);
	struct w25_lock_state *state = &w25->locks;
	int ret;

	ret = w25_map_refresh(w25, range);
	if (ret)
		return ret;
	if (w25_block_locks_unusable(w25))
		return -EOPNOTSUPP;

	bitmap_or(state->covered, w25->protected, w25->held, sectors);
	bitmap_and(state->opened, w25->opened, state->covered, sectors);
	state->guard_back = w25->guard_back;
	state->chip = w25_get_protection(w25);
	if (w25_has_block_locks(w25)) {
		bitmap_andnot(state->opened, state->opened, w25->protected, sectors);
		state->chip = (struct w25_protection){};
	}

	/* Something else may have locked them again. */
	bitmap_andnot(state->spare, state->covered, state->opened, sectors);
	bitmap_andnot(state->released, w25->released, state->spare, sectors);

	return 0;
}

static int w25_apply_to_run(struct w25 *w25, struct w25_range run, bool lock)
{
	return w25_map_has(w25, run, !lock) ? w25_lock_units(w25, run, lock) : 0;
}

/* Lock each unit of @range that is to be wholly locked, and unlock the others. */
static int w25_apply_to_units(struct w25 *w25, struct w25_range range)
{
	struct w25_range run = {}, unit;
	bool lock, run_lock = false;
	u32 addr;
	int ret;

	for (addr = range.start; addr < w25_range_end(range); addr = w25_range_end(unit)) {
		unit = w25_lock_unit(w25->part, addr);
		lock = !w25_sectors_have(w25->locks.covered, unit, false) &&
		       !w25_sectors_have(w25->locks.opened, unit, true);
		if (run.len && lock != run_lock) {
			ret = w25_apply_to_run(w25, run, run_lock);
			if (ret)
				return ret;

			run.len = 0;
		}
		w25_range_add(&run, unit);
		run_lock = lock;
	}

	return w25_apply_to_run(w25, run, run_lock);
}

static void w25_log_sectors(struct w25 *w25, const unsigned long *sectors, const char *what)
{
	struct w25_range run = w25_sectors_next(w25->part, sectors, 0);

	for (; run.len; run = w25_sectors_next(w25->part, sectors, w25_range_end(run)))
		dev_notice(w25->nor.dev, "0x%x+0x%x %s\n", run.start, run.len, what);
}

/* Name what the chip now protects less than was asked for. This uses w25->locks up. */
static void w25_log_losses(struct w25 *w25, const unsigned long *was_held,
			   struct w25_range was_stored, struct w25_range range)
{
	unsigned int sectors = w25_sector_count(w25->part);
	unsigned long *lost = w25->locks.covered, *stored = w25->locks.opened;

	bitmap_andnot(lost, w25->held, was_held, sectors);
	bitmap_andnot(lost, lost, w25->opened, sectors);
	w25_log_sectors(w25, lost, "is not protected by the chip; only the driver holds it");

	bitmap_zero(lost, sectors);
	w25_range_mark(w25->part, was_stored, lost);
	bitmap_copy(stored, w25->released, sectors);
	w25_range_mark(w25->part, w25_get_protection(w25).stored, stored);
	bitmap_andnot(lost, lost, stored, sectors);
	w25_sectors_assign(lost, w25_sectors_touched(range), false);
	w25_log_sectors(w25, lost, "is no longer protected after a power cycle");
}

/* Make w25->locks the present state, which differs from it in @range. */
static int w25_apply_state(struct w25 *w25, struct w25_range range)
{
	enum w25_persistence persistence = w25_stores(w25) ? W25_STORED : W25_VOLATILE;
	struct w25_range was_stored = w25_get_protection(w25).stored;
	unsigned int sectors = w25_sector_count(w25->part);
	struct w25_lock_state *state = &w25->locks;
	unsigned long *was_held = state->spare;
	int ret;

	/* If a write fails half-way, what was locked stays so. */
	bitmap_andnot(was_held, w25->held, w25->protected, sectors);
	bitmap_or(w25->held, w25->held, w25->protected, sectors);

	if (w25_has_block_locks(w25))
		ret = w25_apply_to_units(w25, range);
	else
		ret = w25_set_protection(w25, state->chip, persistence);
	if (ret == -EACCES || ret == -EOPNOTSUPP)
		bitmap_copy(w25->held, was_held, sectors);
	if (ret)
		return ret;

	bitmap_andnot(w25->held, state->covered, w25->protected, sectors);
	bitmap_or(w25->opened, state->covered, w25->protected, sectors);
	bitmap_and(w25->opened, w25->opened, state->opened, sectors);
	bitmap_copy(w25->released, state->released, sectors);
	w25->guard_back = state->guard_back;
	w25_log_losses(w25, was_held, was_stored, range);

	return 0;
}

static void w25_explain_lock(struct w25 *w25, const struct w25_lock_request *request)
{
	struct w25_lock_state *state = &w25->locks;
	struct w25_range bytes = request->bytes, span;

	bitmap_andnot(state->spare, state->covered, state->opened, w25_sector_count(w25->part));
	span = w25_sectors_span(w25->part, state->spare);

	if (w25_is_fw_setenv(request))
		dev_info_once(w25->nor.dev, "0x%x+0x%x stays open: its lock looks like fw_setenv's\n",
			      bytes.start, bytes.len);
	else if (ALIGN(bytes.start, SZ_4K) + SZ_4K > w25_range_end(bytes))
		w25_err(w25, "a lock must fill a sector of 4 KiB\n");
	else if (w25_has_block_locks(w25))
		w25_explain_refusal(w25, bytes, false);
	else
		w25_explain_refusal(w25, span, w25_sectors_have(state->spare, span, false));
}

/* Work the request out in w25->locks. If @frozen, the status registers are known to be locked. */
static int w25_decide(struct w25 *w25, const struct w25_lock_request *request, bool frozen)
{
	struct w25_lock_chip chip = {
		.part = w25->part,
		.stock_locks = w25->stock_locks,
		.has_cmp = w25_has(w25, W25_HAS_SR2),
		.has_volatile = w25_has(w25, W25_HAS_VOLATILE_SR),
		.stores = request->verb != W25_VERB_OPEN && w25_stores(w25),
	};
	int ret;

	ret = w25_load_state(w25, request->bytes);
	if (ret)
		return ret;

	chip.by_block = w25_locks_by_block(w25);
	chip.has_srp0 = w25->stored_sr & W25_SR_SRP0;
	if (request->verb != W25_VERB_LOCK) {
		if (!w25_decide_unlock(&chip, &w25->locks, request))
			return 0;

		w25_err(w25, "without volatile status bits, a range can only be unlocked for good, from its free end\n");
		return chip.stores ? -EINVAL : -EOPNOTSUPP;
	}

	/* Stock takes a lock that needs no write once it is rounded, also without CMP. */
	if (frozen && chip.stock_locks)
		chip.has_cmp = false;

	ret = w25_decide_lock(&chip, &w25->locks, request);
	if (ret)
		w25_explain_lock(w25, request);
	if (frozen)
		w25->locks.chip.guard = W25_GUARD_KEEP;

	return ret;
}

/* Whether w25->locks has stored bits to change, where the present ones are only assumed. */
static bool w25_stores_on_trust(const struct w25 *w25)
{
	const struct w25_protection *next = &w25->locks.chip;

	if (!w25_stores(w25) || w25_locks_by_block(w25))
		return false;
	if (!w25_range_is_assumed(w25))
		return false;

	return next->guard != W25_GUARD_KEEP ||
	       !w25_range_equal(next->stored, w25_get_protection(w25).stored);
}

/* A lock gives up no stored range, even one that a volatile change has taken out of force. */
static void w25_log_unstored(struct w25 *w25, struct w25_range bytes)
{
	struct w25_protection now = w25->locks.chip;

	if (w25_stores(w25) && w25_range_common(now.live, bytes).len &&
	    !w25_range_contains(now.live, now.stored) && !w25_range_contains(now.stored, now.live))
		w25_warn(w25, "0x%x+0x%x is protected only until a power cycle, as 0x%x+0x%x is stored\n",
			 now.live.start, now.live.len, now.stored.start, now.stored.len);
}

static int w25_try_change(struct w25 *w25, const struct w25_lock_request *request, bool frozen)
{
	int ret;

	ret = w25_decide(w25, request, frozen);
	if (ret)
		return ret;

	/* A host reset in a write to opened sectors leaves less in force than is stored. */
	if (w25_stores_on_trust(w25)) {
		ret = w25_learn_stored_bits(w25);
		if (!ret)
			ret = w25_decide(w25, request, frozen);
		if (ret)
			return ret;
	}

	if (request->verb != W25_VERB_LOCK &&
	    w25_range_overlap(w25->part, w25->locks.chip.live, request->bytes)) {
		ret = w25_test_lift(w25);
		if (ret)
			return ret;
	}

	ret = w25_apply_state(w25, request->bytes);
	if (!ret && request->verb == W25_VERB_LOCK)
		w25_log_unstored(w25, request->bytes);

	return ret;
}

/**
 * w25_change_locks() - lock, unlock or open sectors
 * @w25: the chip, after w25_lock_change()
 * @request: the request
 *
 * Return: 0, -EINVAL if the rules refuse it, -EACCES if the status registers are locked,
 * -EOPNOTSUPP for a volatile change on a chip that has none, or another negative errno.
 */
int w25_change_locks(struct w25 *w25, const struct w25_lock_request *request)
{
	u32 features = w25->features;
	int ret = w25_try_change(w25, request, false);

	/* Only a write shows that the chip has no volatile bits, or that /WP is low. */
	if (ret == -EOPNOTSUPP && w25->features != features)
		return w25_try_change(w25, request, false);
	if (ret == -EACCES && request->verb == W25_VERB_LOCK)
		return w25_try_change(w25, request, true);

	return ret;
}

/* Lock the opened sectors that @bytes touch again, after w25_lock_change(). */
int w25_close_sectors(struct w25 *w25, struct w25_range bytes)
{
	struct w25_range span = w25_range_common(w25_sectors_span(w25->part, w25->opened),
						 w25_sectors_touched(bytes));
	int ret;

	ret = w25_load_state(w25, span);
	if (ret)
		return ret;

	w25_sectors_assign(w25->locks.opened, span, false);

	return w25_apply_state(w25, span);
}

/* The chip's protection has been set outright, and is now all that is locked. */
void w25_forget_locks(struct w25 *w25)
{
	bitmap_zero(w25->held, w25_sector_count(w25->part));
	bitmap_zero(w25->opened, w25_sector_count(w25->part));
	bitmap_zero(w25->released, w25_sector_count(w25->part));
}
