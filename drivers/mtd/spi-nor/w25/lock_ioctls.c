// SPDX-License-Identifier: GPL-2.0
/* The lock ioctls, and what the kernel's configuration has unlocked at probe. */

#include "w25.h"

/* Whether an unlock that is about to be made has nothing to take, as far as the map knows. */
static bool w25_finds_open(const struct w25 *w25, const struct w25_lock_request *request)
{
	struct w25_range rest = request->bytes, run;

	/* An unlock may store what was only opened, and then its lock has that to give back. */
	while (!request->in_environment && w25_map_walk(w25, &rest, W25_OPENED, &run))
		if (w25_sectors_have(w25->released, run, false))
			return false;

	return !w25_map_next(w25, request->bytes, W25_LOCKED).len;
}

static int w25_change(struct w25 *w25, struct w25_range bytes, enum w25_verb verb)
{
	struct w25_lock_request request = { verb, bytes, w25_is_environment(w25, bytes) };
	struct w25_unlock *last = w25_last_unlock(w25);
	int ret;

	if (!last)
		return -ENOMEM;

	request.last_unlock = *last;
	if (verb == W25_VERB_UNLOCK) {
		ret = w25_map_query(w25, bytes);
		if (ret)
			return ret;

		*last = (struct w25_unlock){ bytes, w25_finds_open(w25, &request) };
	}

	return w25_change_locks(w25, &request);
}

static int w25_mtd_change(struct mtd_info *mtd, loff_t ofs, u64 len, enum w25_verb verb)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	ret = w25_lock_change(w25);
	if (ret)
		return ret;

	return w25_unlock_change(w25, w25_change(w25, (struct w25_range){ ofs, len }, verb));
}

static int w25_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, W25_VERB_LOCK);
}

static int w25_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, W25_VERB_UNLOCK);
}

static int w25_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct w25_range bytes = { ofs, len };
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	ret = w25_lock(w25);
	if (ret)
		return ret;

	ret = w25_map_query(w25, bytes);
	if (ret)
		return w25_unlock(w25, ret);

	return w25_unlock(w25, !w25_map_next(w25, bytes, W25_OPEN | W25_OPENED).len);
}

/* Whether the kernel's configuration has the chip unlocked at probe. */
static bool w25_policy_unlocks(const struct w25 *w25)
{
	/* The core clears stored bits only where its entry has locking. */
	if (!w25_has_block_locks(w25))
		return IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE) && w25->stock_locks &&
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

	return w25_set_protection(w25, (struct w25_protection){ .guard = W25_GUARD_CLEAR },
				  W25_STORED_ANEW);
}

int w25_lock_ioctls_probe(struct w25 *w25)
{
	struct mtd_info *mtd = &w25->nor.mtd;
	struct w25_range span;
	int ret;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));

	/* Stock locks some parts with SR1 alone. */
	if (w25_has(w25, W25_CAN_PROTECT) || (w25->stock_locks && w25_sr_can_write(w25))) {
		mtd->_lock = w25_mtd_lock;
		mtd->_unlock = w25_mtd_unlock;
		mtd->_is_locked = w25_mtd_is_locked;
		if (!ret)
			ret = w25_apply_policy(w25);
	}

	/* This is the one way in which a board can fare worse than under stock. */
	span = w25_sectors_span(w25->part, w25->protected);
	if (span.len && !(w25->options & W25_OPT_SKIP_LOCKED))
		dev_info(w25->nor.dev, "cells in 0x%x+0x%x are protected; erasing or changing them fails, unless winbond,ignore-protected-writes is set\n",
			 span.start, span.len);

	return ret;
}
