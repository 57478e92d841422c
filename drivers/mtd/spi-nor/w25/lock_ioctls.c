// SPDX-License-Identifier: GPL-2.0
/*
 * The lock ioctls: carrying out what part/lock_rules.c decides. Sectors that users
 * want locked, and that the chip cannot protect, are "held": only the driver refuses them.
 */

#include <linux/bitmap.h>
#include <linux/sched.h>

#include "w25.h"

/* Return: the sectors that were last seen locked. They last while the bus lock is held. */
const unsigned long *w25_locked_sectors(struct w25 *w25)
{
	bitmap_or(w25->locks.locked, w25->protected, w25->held, w25_sector_count(w25->part));

	return w25->locks.locked;
}

/* Start the next state as a copy of the present one. */
static void w25_copy_state(struct w25 *w25)
{
	unsigned long *opened = w25->next_locks.opened;

	w25_locked_sectors(w25);
	bitmap_copy(opened, w25->locks.opened, w25_sector_count(w25->part));
	w25->next_locks = w25->locks;
	w25->next_locks.opened = opened;
	w25->next_locks.bits = w25_protection_bits(w25);
}

static int w25_apply_to_run(struct w25 *w25, struct w25_range run, bool lock)
{
	return w25_map_has(w25, run, !lock) ? w25_lock_units(w25, run, lock) : 0;
}

/* Lock each unit of @request that lies wholly in @locked, and unlock the others. */
static int w25_apply_to_units(struct w25 *w25, struct w25_range request,
			      const unsigned long *locked)
{
	struct w25_range run = {}, unit;
	bool lock, run_lock = false;
	u32 addr;
	int ret;

	for (addr = request.start; addr < w25_range_end(request); addr = w25_range_end(unit)) {
		unit = w25_lock_unit(w25->part, addr);
		lock = !w25_sectors_have(locked, unit, false);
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

/* The request has been carried out. Name what the chip protects less than was asked for. */
static void w25_commit(struct w25 *w25, const struct w25_lock_request *request, u32 old_stored)
{
	const struct w25_part *part = w25->part;
	unsigned int sectors = w25_sector_count(part);
	unsigned long *locked = w25->next_locks.locked, *lost = w25->next_locks.spare;

	bitmap_andnot(locked, locked, w25->protected, sectors);
	bitmap_andnot(lost, locked, w25->held, sectors);
	bitmap_copy(w25->held, locked, sectors);
	w25_log_sectors(w25, lost, "is not protected by the chip; only the driver holds it");

	bitmap_zero(lost, sectors);
	w25_range_mark(part, w25_range_decode(part, old_stored), lost);
	bitmap_zero(locked, sectors);
	w25_range_mark(part, w25_range_decode(part, w25->stored_sr), locked);
	bitmap_andnot(lost, lost, locked, sectors);
	w25_sectors_assign(lost, request->range, false);
	w25_log_sectors(w25, lost, "is no longer protected after a power cycle");

	swap(w25->locks, w25->next_locks);
	if (!request->lock)
		w25->last_unlocker = task_tgid_nr(current);
}

/* A write has failed, perhaps half-way. What nobody has unlocked stays locked. */
static void w25_hold_the_rest(struct w25 *w25, struct w25_range request)
{
	unsigned int sectors = w25_sector_count(w25->part);

	w25_sectors_assign(w25->next_locks.locked, request, false);
	bitmap_or(w25->held, w25->held, w25->next_locks.locked, sectors);
	bitmap_or(w25->locks.opened, w25->locks.opened, w25->next_locks.opened, sectors);
	w25->locks.before = w25->next_locks.before;
}

static void w25_explain(struct w25 *w25, const struct w25_lock_request *request)
{
	const struct w25_lock_state *state = &w25->next_locks;
	struct w25_range span = w25_sectors_span(w25->part, state->locked);

	if (w25_lock_is_guessed(state, request))
		dev_info_once(w25->nor.dev, "0x%x+0x%x stays open: its lock looks like fw_setenv's\n",
			      request->range.start, request->range.len);
	else if (w25_has_block_locks(w25))
		w25_explain_refusal(w25, request->range, false);
	else
		w25_explain_refusal(w25, span, w25_sectors_have(state->locked, span, false));
}

/* Whether the request leaves alone a sector of which it covers only a part, at @edge. */
static bool w25_edge_is_clean(const unsigned long *locked, u32 edge, bool lock)
{
	return IS_ALIGNED(edge, SZ_4K) || test_bit(edge / SZ_4K, locked) == lock;
}

static int w25_change(struct w25 *w25, struct w25_range bytes, bool lock, bool frozen)
{
	struct w25_lock_request request = {
		.range = w25_range_between(ALIGN_DOWN(bytes.start, SZ_4K),
					   ALIGN(w25_range_end(bytes), SZ_4K)),
		.lock = lock,
		.same_caller = w25->last_unlocker == task_tgid_nr(current),
	};
	struct w25_lock_state *next = &w25->next_locks;
	struct w25_lock_chip chip = {
		.part = w25->part,
		.stock = &w25->stock,
		.stores = !(w25->options & W25_OPT_VOLATILE),
		.has_volatile = w25_has(w25, W25_HAS_VOLATILE_SR),
		.splits_cmp = !w25_has(w25, W25_HAS_WRSR_PAIR),
		.no_wp = w25_board_has(w25, "no-wp"),
		.frozen = frozen,
	};
	u32 old_stored;
	int ret;

	ret = w25_map_refresh(w25, request.range);
	if (ret)
		return ret;
	if (w25_block_locks_unusable(w25))
		return -EOPNOTSUPP;

	w25_copy_state(w25);
	if (!w25_edge_is_clean(next->locked, bytes.start, lock) ||
	    !w25_edge_is_clean(next->locked, w25_range_end(bytes), lock)) {
		w25_err(w25, "only whole sectors of 4 KiB can be locked and unlocked\n");
		return -EINVAL;
	}

	chip.by_block = w25_locks_by_block(w25);
	request.in_environment = w25_is_environment(w25, request.range);
	old_stored = next->bits.stored;
	ret = w25_decide_locks(&chip, next, &request);
	if (ret == -EINVAL)
		w25_explain(w25, &request);
	if (ret)
		return ret;

	ret = w25_has_block_locks(w25) ? w25_apply_to_units(w25, request.range, next->locked) :
					 w25_set_bits(w25, next->bits, false);
	if (!ret)
		w25_commit(w25, &request, old_stored);
	else if (ret != -EACCES && ret != -EOPNOTSUPP)
		w25_hold_the_rest(w25, request.range);

	return ret;
}

static int w25_mtd_change(struct mtd_info *mtd, loff_t ofs, u64 len, bool lock)
{
	struct w25_range bytes = { ofs, len };
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	ret = w25_lock_change(w25);
	if (ret)
		return ret;

	/* Only a write shows that the chip has no volatile bits, or that /WP is low. */
	ret = w25_change(w25, bytes, lock, false);
	if (ret == -EOPNOTSUPP || ret == -EACCES)
		ret = w25_change(w25, bytes, lock, ret == -EACCES);

	return w25_unlock_change(w25, ret);
}

static int w25_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, true);
}

static int w25_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, false);
}

/* Return: 1 if the chip or the driver refuses every byte of @range, 0, or a negative errno. */
static int w25_is_locked(struct w25 *w25, struct w25_range range)
{
	unsigned int sector = range.start / SZ_4K, end = DIV_ROUND_UP(w25_range_end(range), SZ_4K);
	int ret;

	ret = w25_map_query(w25, range);
	if (ret)
		return ret;
	if (w25_block_locks_unusable(w25))
		return -EOPNOTSUPP;

	for_each_clear_bit_from(sector, w25->protected, end)
		if (!test_bit(sector, w25->held))
			return 0;

	return 1;
}

static int w25_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	ret = w25_lock(w25);
	if (ret)
		return ret;

	return w25_unlock(w25, w25_is_locked(w25, (struct w25_range){ ofs, len }));
}

/* The chip's protection has been set outright, and is now all that is locked. */
void w25_forget_locks(struct w25 *w25)
{
	bitmap_zero(w25->held, w25_sector_count(w25->part));
	bitmap_zero(w25->locks.opened, w25_sector_count(w25->part));
	w25->locks.last_unlock = W25_NO_RANGE;
}

/* Whether the kernel's configuration has the chip unlocked at probe. */
static bool w25_policy_unlocks(const struct w25 *w25)
{
	/* The core clears stored bits only where its entry has locking. */
	if (!w25_has_block_locks(w25))
		return IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE) && w25->stock.locks &&
		       w25_map_has(w25, w25_whole_chip(w25), true);

	/* Every unit locked is how a chip powers up; any other pattern was somebody's choice. */
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE))
		return !w25_map_has(w25, w25_whole_chip(w25), false);

	return IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE);
}

static int w25_apply_policy(struct w25 *w25)
{
	if (!w25_policy_unlocks(w25))
		return 0;
	if (w25_has_block_locks(w25))
		return w25_lock_units(w25, w25_whole_chip(w25), false);

	return w25_set_bits(w25, (struct w25_lock_bits){}, true);
}

int w25_lock_ioctls_probe(struct w25 *w25)
{
	struct mtd_info *mtd = &w25->nor.mtd;
	struct w25_range span;
	int ret;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));

	/* Stock locks some parts with SR1 alone. */
	if (w25_has(w25, W25_CAN_PROTECT) || (w25->stock.locks && w25_sr_can_write(w25))) {
		mtd->_lock = w25_mtd_lock;
		mtd->_unlock = w25_mtd_unlock;
		mtd->_is_locked = w25_mtd_is_locked;
		if (!ret)
			ret = w25_apply_policy(w25);
	}

	/* This is the one way in which a board can fare worse than under stock. */
	span = w25_sectors_span(w25->part, w25->protected);
	if (span.len && !(w25->options & W25_OPT_SKIP_LOCKED))
		dev_info(w25->nor.dev, "cells in 0x%x+0x%x are protected; a write or erase that touches them fails, unless winbond,ignore-protected-writes is set\n",
			 span.start, span.len);

	return ret;
}
