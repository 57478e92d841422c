// SPDX-License-Identifier: GPL-2.0
/*
 * What a write or an erase does about locked bytes.
 *
 * Under the stock driver the chip ignores them, and the call succeeds. Here the
 * call fails before it has changed anything, unless the board opts out of that.
 */

#include "mtd.h"

struct w25_refusal {
	bool ignores;	/* locked bytes are skipped */
};

int w25_refusal_init(struct w25 *w25)
{
	w25->refusal = w25_zalloc(w25, sizeof(*w25->refusal));
	if (!w25->refusal)
		return -ENOMEM;

	w25->refusal->ignores = w25_board_has(w25, "winbond,ignore-protected-writes");

	return 0;
}

bool w25_ignores_protected_writes(const struct w25 *w25)
{
	return w25->refusal->ignores;
}

void w25_ignore_protected_writes(struct w25 *w25, bool ignore)
{
	w25->refusal->ignores = ignore;
}

static void w25_log_skip(struct w25 *w25, struct w25_range range)
{
	w25_warn(w25, "0x%x+0x%x is locked, and is left as it is\n", range.start, range.len);
}

/*
 * The chip has ignored the stock driver's command for @range. Return: whether to
 * take that for protection that cannot be read, and to skip it.
 */
bool w25_skips_ignored(struct w25 *w25, struct w25_range range)
{
	if (!w25->refusal->ignores || (w25_can_protect(w25) && !w25_map_is_blind(w25)))
		return false;

	w25_log_skip(w25, range);

	return true;
}

static bool w25_is_refused(const struct w25 *w25, struct w25_range range)
{
	return w25_holds(w25, range) ||
	       (w25_has(w25, W25_HAS_SR2) && w25_map_has(w25, range, true));
}

/* The chip is asked only if the map shows protection. */
static int w25_check_writable(struct w25 *w25, struct w25_range range)
{
	if (w25_holds(w25, range))
		return -EROFS;

	return w25_map_has(w25, range, true) ? w25_refuse_protected(w25, range) : 0;
}

/**
 * w25_next_piece() - find out what to do with the start of a write or an erase
 * @w25: the chip, entered
 * @range: all that is left to do; cut down to the piece that @skip holds for
 * @unit: a locked byte keeps so many bytes around it from being changed
 * @skip: set if the piece is to be left as it is
 *
 * Return: 0, -EROFS if any byte is locked and that is an error, or another errno.
 */
int w25_next_piece(struct w25 *w25, struct w25_range *range, u32 unit, bool *skip)
{
	struct w25_range block = { ALIGN_DOWN(range->start, unit), unit };
	u32 end = w25_range_end(*range);
	int ret;

	*skip = false;
	ret = w25_check_writable(w25, *range);
	if (ret != -EROFS || !w25->refusal->ignores)
		return ret;

	*skip = w25_is_refused(w25, block);
	while (block.start < end && w25_is_refused(w25, block) == *skip)
		block.start += unit;
	range->len = min(block.start, end) - range->start;

	if (*skip)
		w25_log_skip(w25, *range);

	return 0;
}

/* This is the one way in which a board can fare worse than under the stock driver. */
void w25_refusal_probe(struct w25 *w25)
{
	struct w25_range span;

	if (w25_map_is_blind(w25))
		dev_warn(w25->nor->dev, "WPS is set, but the block locks cannot be used\n");

	w25_map_follow_status(w25);
	span = w25_sectors_span(w25->part, w25_map(w25));
	if (span.len && !w25->refusal->ignores)
		dev_info(w25->nor->dev, "cells in 0x%x+0x%x are protected; a write or erase that touches them fails, unless winbond,ignore-protected-writes is set\n",
			 span.start, span.len);
}
