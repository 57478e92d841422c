// SPDX-License-Identifier: GPL-2.0
/* Changing what is protected: the lock ioctls, the scheme and the lock-down. */

#include "w25.h"

static int w25_no_such_range(struct w25 *w25, struct w25_range inside, struct w25_range around)
{
	dev_warn(w25->nor->dev, "no such range; the nearest are 0x%x+0x%x and 0x%x+0x%x\n",
		 inside.start, inside.len, around.start, around.len);

	return -EINVAL;
}

static int w25_not_on_offer(struct w25 *w25, struct w25_range wanted)
{
	struct w25_range inside, around;

	w25_range_nearest(w25->part, wanted, &inside, &around);

	return w25_no_such_range(w25, inside, around);
}

static int w25_check_units(struct w25 *w25, struct w25_range range)
{
	struct w25_range first, last, around;
	u32 start = range.start, end = w25_range_end(range);

	if (!w25_has(w25, W25_HAS_WPS))
		return -EOPNOTSUPP;
	if (!range.len)
		return 0;

	first = w25_lock_unit(w25, start);
	last = w25_lock_unit(w25, end - 1);
	around = w25_range_between(first.start, w25_range_end(last));
	if (w25_range_equal(around, range))
		return 0;

	if (start != first.start)
		start = w25_range_end(first);
	if (end != w25_range_end(last))
		end = last.start;

	return w25_no_such_range(w25, w25_range_between(start, end), around);
}

/* Write the range bits and SRP0; after a failure half-way, try to put the old ones back. */
static int w25_write_range_bits(struct w25 *w25, u32 bits)
{
	u32 mask = W25_SR_RANGE | W25_SR_SRP0, live = w25->sr, stored = w25->sr_stored;
	/* Probe may have put off storing QE, to leave these very bits alone. */
	u32 qe = w25_uses_quad(w25) ? W25_SR_QE : 0;
	int ret = 0;

	/* SR2 is otherwise written first, which would make another unlisted combination. */
	if (!w25_has(w25, W25_HAS_WRSR_PAIR) && !w25_range_listed(w25->part, live))
		ret = w25_sr_update(w25, W25_SR_BP_TB_SEC, bits, w25->persistence);

	ret = ret ?: w25_sr_update(w25, mask | qe, bits | qe, w25->persistence);
	if (ret && ret != -EACCES && w25_range_listed(w25->part, live) &&
	    w25_range_listed(w25->part, stored) && !w25_settle(w25) &&
	    (w25->sr_stored & mask) != bits && (w25->sr & mask) != bits &&
	    !w25_sr_update(w25, mask, stored, W25_STORED))
		w25_sr_update(w25, mask, live, W25_VOLATILE);

	return ret;
}

/* Put @range into the range bits, with SRP0 as in @srp0. w25->sr must be current. */
static int w25_set_range(struct w25 *w25, struct w25_range range, u32 srp0)
{
	struct w25_range old = w25_range_decode(w25->part, w25->sr);
	bool keep_cmp;
	int bits, ret;

	/*
	 * Where CMP needs a write of its own, flipping it briefly protects
	 * nothing of what the two ranges share, whichever write comes first.
	 * Otherwise leave CMP clear, as most software does not know it.
	 */
	keep_cmp = !w25_has(w25, W25_HAS_WRSR_PAIR) && w25_range_common(old, range).len;
	bits = w25_range_encode(w25->part, range, keep_cmp && w25->sr & W25_SR_CMP);
	if (bits < 0)
		return w25_not_on_offer(w25, range);

	ret = w25_write_range_bits(w25, bits | (srp0 & W25_SR_SRP0));
	if (ret)
		return ret;

	return w25_map_refresh(w25, (struct w25_range){});
}

/* As in the core: more protection sets SRP0 unless /WP is unusable, and none clears it. */
static int w25_change_range(struct w25 *w25, struct w25_range range)
{
	u32 srp0 = range.len ? w25->sr : 0;

	if (!w25->no_wp && !w25_range_contains(w25_range_decode(w25->part, w25->sr), range))
		srp0 = W25_SR_SRP0;

	return w25_set_range(w25, range, srp0);
}

static bool w25_bits_satisfy(const struct w25 *w25, u32 sr, struct w25_range request, bool lock)
{
	return w25_range_common(w25_range_decode(w25->part, sr), request).len ==
	       (lock ? request.len : 0);
}

static int w25_change(struct w25 *w25, struct w25_range request, bool lock)
{
	struct w25_range range;
	int ret;

	ret = w25_map_refresh(w25, (struct w25_range){});
	if (ret)
		return ret;

	if (w25_locks_by_block(w25))
		return w25_check_units(w25, request) ?: w25_lock_units(w25, request, lock);

	if (w25_bits_satisfy(w25, w25->sr, request, lock) &&
	    (w25->persistence == W25_VOLATILE ||
	     w25_bits_satisfy(w25, w25->sr_stored, request, lock)))
		return 0;

	range = w25_range_decode(w25->part, w25->sr);
	if (!(lock ? w25_range_add(&range, request) : w25_range_remove(&range, request)))
		return w25_not_on_offer(w25, range);

	return w25_change_range(w25, range);
}

/* Locking first, so that nothing that stays protected is ever open. */
static int w25_set_units(struct w25 *w25, struct w25_range range)
{
	return w25_lock_units(w25, range, true) ?:
	       w25_lock_units(w25, w25_range_between(0, range.start), false) ?:
	       w25_lock_units(w25, w25_range_between(w25_range_end(range), w25->part->size), false);
}

/**
 * w25_protect_exactly() - protect a range and nothing else
 * @w25: the chip, entered
 * @range: a range within the chip, or the empty one
 *
 * Return: 0, -EINVAL if the present scheme has no such range, or another errno.
 */
int w25_protect_exactly(struct w25 *w25, struct w25_range range)
{
	int ret = w25_sr_refresh(w25);

	if (ret)
		return ret;

	if (w25_locks_by_block(w25))
		return w25_check_units(w25, range) ?: w25_set_units(w25, range);

	return w25_change_range(w25, range);
}

/**
 * w25_set_scheme() - switch between range protection and block locks
 * @w25: the chip, entered
 * @by_block: the new value of WPS
 *
 * The new scheme protects all that the old one does before WPS changes.
 *
 * Return: 0 or a negative errno.
 */
int w25_set_scheme(struct w25 *w25, bool by_block)
{
	struct w25_range span = {}, next, inside;
	bool was_by_block;
	int ret;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret)
		return ret;

	while ((next = w25_map_next(w25, w25_range_end(span))).len)
		w25_range_add(&span, next);

	was_by_block = w25_locks_by_block(w25);
	if (by_block && !was_by_block) {
		ret = w25_lock_all_units(w25, true);
	} else if (!by_block && was_by_block) {
		w25_range_nearest(w25->part, span, &inside, &next);
		ret = w25_set_range(w25, next, w25->sr);
	}

	ret = ret ?: w25_sr_update(w25, W25_SR_WPS, by_block ? W25_SR_WPS : 0, w25->persistence);
	if (ret)
		return ret;

	if (by_block && !was_by_block)
		return w25_set_units(w25, span);

	return w25_map_refresh(w25, (struct w25_range){});
}

/**
 * w25_lock_down() - lock the status registers until the chip loses power
 * @w25: the chip, entered
 *
 * SRP1 with SRP0 is for ever on parts that nothing readable identifies. So SRP0
 * is cleared first, in the stored bits too, by a write of its own.
 *
 * Return: 0 or a negative errno.
 */
int w25_lock_down(struct w25 *w25)
{
	int ret = w25_sr_refresh(w25);

	if (ret || w25->sr & W25_SR_SRP1)
		return ret;

	if (!w25_has(w25, W25_HAS_SRL))
		ret = w25_sr_update(w25, W25_SR_SRP0, 0, W25_STORED);

	return ret ?: w25_sr_update(w25, W25_SR_SRP1, W25_SR_SRP1,
				    w25_has(w25, W25_HAS_VOLATILE_SR) ? W25_VOLATILE : W25_STORED);
}

static int w25_mtd_change(struct mtd_info *mtd, loff_t ofs, u64 len, bool lock)
{
	struct w25 *w25 = mtd_to_w25(mtd);

	return w25_enter(w25) ?:
	       w25_leave(w25, w25_change(w25, (struct w25_range){ ofs, len }, lock));
}

static int w25_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, true);
}

static int w25_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, false);
}

static int w25_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct w25_range range = { ofs, len };
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	ret = w25_map_refresh(w25, range);
	if (!ret && w25_locks_by_block(w25) && !w25_has(w25, W25_HAS_WPS))
		ret = -EOPNOTSUPP;

	return w25_leave(w25, ret ?: !w25_map_has(w25, range, false));
}

/* Whether the range bits can be written, and are known to be in force or not. */
bool w25_can_protect(const struct w25 *w25)
{
	return w25_sr_can_write(w25) &&
	       (w25_has(w25, W25_HAS_SR3) || !(w25->part->features & W25_HAS_WPS));
}

/* Every unit locked is how a chip powers up; any other pattern was somebody's choice. */
static bool w25_policy_unlocks(const struct w25 *w25)
{
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE))
		return w25_locks_by_block(w25) && !w25_map_has(w25, w25_whole_chip(w25), false);

	return IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE);
}

int w25_protect_init(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;
	int ret;

	if (!w25_can_protect(w25))
		return 0;

	w25->no_wp = fwnode_property_present(w25_fwnode(w25), "no-wp");
	nor->flags |= SNOR_F_HAS_LOCK;
	nor->mtd._lock = w25_mtd_lock;
	nor->mtd._unlock = w25_mtd_unlock;
	nor->mtd._is_locked = w25_mtd_is_locked;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (!ret && w25_policy_unlocks(w25))
		ret = w25_change(w25, w25_whole_chip(w25), false);

	/* A chip that stays locked can still be read. */
	return ret == -EACCES || ret == -EOPNOTSUPP ? 0 : ret;
}
