// SPDX-License-Identifier: GPL-2.0
/*
 * The lock ioctls: carrying out what part/lock_rules.c decides. Sectors that users
 * want locked, and that the chip cannot protect, are "held": only the driver refuses them.
 */

#include <linux/bitmap.h>
#include <linux/sched.h>

#include "mtd.h"

/**
 * struct w25_locks - what the chip itself does not tell of the locks
 * @held: the held sectors. Like the other sets, it is NULL until somebody locks or unlocks.
 * @state: as the last request has left it; its set of locked sectors is not kept
 * @next: the state that a request is worked out in
 * @last_unlocker: the process that has made the last unlock
 */
struct w25_locks {
	unsigned long *held;
	struct w25_lock_state state;
	struct w25_lock_state next;
	pid_t last_unlocker;
};

int w25_lock_ioctls_init(struct w25 *w25)
{
	w25->locks = w25_zalloc(w25, sizeof(*w25->locks));

	return w25->locks ? 0 : -ENOMEM;
}

static int w25_make_sets(struct w25 *w25)
{
	struct w25_locks *locks = w25->locks;
	unsigned long **sets[] = { &locks->state.opened, &locks->state.locked, &locks->state.spare,
				   &locks->next.opened, &locks->held };
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(sets); n++) {
		*sets[n] = *sets[n] ?: w25_zalloc_sectors(w25);
		if (!*sets[n])
			return -ENOMEM;
	}

	return 0;
}

/* Return: the sectors that were last seen refused. They last until w25_unlock_state(). */
const unsigned long *w25_locked_sectors(struct w25 *w25)
{
	struct w25_locks *locks = w25->locks;

	if (!locks->held)
		return w25_map(w25);

	bitmap_or(locks->state.locked, w25_map(w25), locks->held, w25_sector_count(w25->part));

	return locks->state.locked;
}

/* Start the next state as a copy of the present one. */
static void w25_copy_state(struct w25 *w25)
{
	struct w25_locks *locks = w25->locks;
	unsigned long *opened = locks->next.opened;

	w25_locked_sectors(w25);
	bitmap_copy(opened, locks->state.opened, w25_sector_count(w25->part));
	locks->next = locks->state;
	locks->next.opened = opened;
	locks->next.bits = w25_protection_bits(w25);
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
		dev_notice(w25->nor->dev, "0x%x+0x%x %s\n", run.start, run.len, what);
}

/* The request has been carried out. Name what the chip protects less than was asked for. */
static void w25_commit(struct w25 *w25, const struct w25_lock_request *request, u32 old_stored)
{
	const struct w25_part *part = w25->part;
	unsigned int sectors = w25_sector_count(part);
	struct w25_locks *locks = w25->locks;
	unsigned long *locked = locks->next.locked, *lost = locks->next.spare;

	bitmap_andnot(locked, locked, w25_map(w25), sectors);
	bitmap_andnot(lost, locked, locks->held, sectors);
	bitmap_copy(locks->held, locked, sectors);
	w25_log_sectors(w25, lost, "is not protected by the chip; only the driver holds it");

	bitmap_zero(lost, sectors);
	w25_range_mark(part, w25_range_decode(part, old_stored), lost);
	bitmap_zero(locked, sectors);
	w25_range_mark(part, w25_range_decode(part, w25_sr_stored(w25)), locked);
	bitmap_andnot(lost, lost, locked, sectors);
	w25_sectors_assign(lost, request->range, false);
	w25_log_sectors(w25, lost, "is no longer protected after a power cycle");

	swap(locks->state, locks->next);
	if (!request->lock)
		locks->last_unlocker = task_tgid_nr(current);
}

/* A write has failed, perhaps half-way. What nobody has unlocked stays locked. */
static void w25_hold_the_rest(struct w25 *w25, struct w25_range request)
{
	unsigned int sectors = w25_sector_count(w25->part);
	struct w25_locks *locks = w25->locks;

	w25_sectors_assign(locks->next.locked, request, false);
	bitmap_or(locks->held, locks->held, locks->next.locked, sectors);
	bitmap_or(locks->state.opened, locks->state.opened, locks->next.opened, sectors);
	locks->state.before = locks->next.before;
}

static void w25_explain(struct w25 *w25, const struct w25_lock_request *request)
{
	const struct w25_lock_state *state = &w25->locks->next;
	struct w25_range span = w25_sectors_span(w25->part, state->locked);

	if (w25_lock_is_guessed(state, request))
		dev_info_once(w25->nor->dev, "0x%x+0x%x stays open: its lock looks like fw_setenv's\n",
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
		.same_caller = w25->locks->last_unlocker == task_tgid_nr(current),
	};
	struct w25_lock_state *next = &w25->locks->next;
	struct w25_lock_chip chip;
	u32 old_stored;
	int ret;

	ret = w25_make_sets(w25) ?: w25_map_refresh(w25, request.range);
	if (ret)
		return ret;
	if (w25_map_is_blind(w25))
		return -EOPNOTSUPP;

	w25_copy_state(w25);
	if (!w25_edge_is_clean(next->locked, bytes.start, lock) ||
	    !w25_edge_is_clean(next->locked, w25_range_end(bytes), lock)) {
		w25_err(w25, "only whole sectors of 4 KiB can be locked and unlocked\n");
		return -EINVAL;
	}

	chip = w25_describe_locks(w25);
	chip.frozen = frozen;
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

	/* A driver with spi_nor_controller_ops registers the MTD without telling. */
	if (w25_is_legacy(w25->nor) && w25_openers(w25))
		w25_find_environments(w25);

	ret = w25_enter_to_protect(w25);
	if (ret)
		return ret;

	/* Only a write shows that the chip has no volatile bits, or that /WP is low. */
	ret = w25_change(w25, bytes, lock, false);
	if (ret == -EOPNOTSUPP || ret == -EACCES)
		ret = w25_change(w25, bytes, lock, ret == -EACCES);

	return w25_leave_after_protect(w25, ret);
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
	if (w25_map_is_blind(w25))
		return -EOPNOTSUPP;

	for_each_clear_bit_from(sector, w25_map(w25), end)
		if (!w25->locks->held || !test_bit(sector, w25->locks->held))
			return 0;

	return 1;
}

static int w25_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	return w25_leave(w25, w25_is_locked(w25, (struct w25_range){ ofs, len }));
}

/* Whether the driver alone refuses any byte of @range. */
bool w25_holds(const struct w25 *w25, struct w25_range range)
{
	return w25->locks->held && w25_sectors_have(w25->locks->held, range, true);
}

#ifdef CONFIG_MTD_SPI_NOR_W25_SYSFS
/* Point @sectors to those that only the driver holds, or to NULL. They last until w25_leave(). */
int w25_held_sectors(struct w25 *w25, const unsigned long **sectors)
{
	struct w25_locks *locks = w25->locks;
	int ret;

	*sectors = NULL;
	if (!locks->held)
		return 0;

	/* A reset may have brought stored bits back that cover some of them. */
	ret = w25_map_refresh(w25, w25_sectors_span(w25->part, locks->held));
	if (ret)
		return ret;

	bitmap_andnot(locks->state.spare, locks->held, w25_map(w25), w25_sector_count(w25->part));
	*sectors = locks->state.spare;

	return 0;
}

/* The chip's protection has been set outright, and is now all that is locked. */
void w25_forget_locks(struct w25 *w25)
{
	struct w25_locks *locks = w25->locks;

	if (!locks->held)
		return;

	bitmap_zero(locks->held, w25_sector_count(w25->part));
	bitmap_zero(locks->state.opened, w25_sector_count(w25->part));
	locks->state.last_unlock = W25_NO_RANGE;
}
#endif

/* Every unit locked is how a chip powers up; any other pattern was somebody's choice. */
static bool w25_policy_unlocks(const struct w25 *w25)
{
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE))
		return w25_has_block_locks(w25) && !w25_map_has(w25, w25_whole_chip(w25), false);

	return IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE) &&
	       w25_map_has(w25, w25_whole_chip(w25), true);
}

int w25_lock_ioctls_probe(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;
	int ret;

	if (!w25_can_lock(w25))
		return 0;

	nor->flags |= SNOR_F_HAS_LOCK;
	nor->mtd._lock = w25_mtd_lock;
	nor->mtd._unlock = w25_mtd_unlock;
	nor->mtd._is_locked = w25_mtd_is_locked;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret || !w25_policy_unlocks(w25))
		return ret;

	if (w25_has_block_locks(w25))
		return w25_lock_units(w25, w25_whole_chip(w25), false);

	return w25_set_bits(w25, (struct w25_lock_bits){}, true);
}
