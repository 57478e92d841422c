// SPDX-License-Identifier: GPL-2.0
/*
 * Telling work that was done from work that was ignored.
 *
 * These chips have no failure flag. One that is busy just after a program or
 * an erase has accepted it, and that look costs no time. One that is not has
 * either ignored it or already finished. If it has used up a write enable that
 * was seen to latch, only protection can have stopped it. In any other case
 * only the cells can say.
 */

#include "chip.h"

/*
 * Whether @cells look programmed with @expected, or erased if that is NULL.
 * Programming only clears bits, so others may be clear too.
 */
bool w25_cells_match(const u8 *cells, const u8 *expected, size_t len)
{
	size_t i;

	if (!expected)
		return !memchr_inv(cells, 0xff, len);
	if (!memcmp(cells, expected, len))
		return true;

	for (i = 0; i < len; i++)
		if (cells[i] & ~expected[i])
			return false;

	return true;
}

/* Whether WEL and the protection can be read, and so can stand in for the cells. */
bool w25_wel_tells(const struct w25 *w25)
{
	if (w25->part->features & W25_HAS_WPS &&
	    (!w25_has(w25, W25_HAS_SR3) || w25_map_is_blind(w25)))
		return false;

	return w25_shows_wel(w25) && w25->part->generation != W25_GEN_UNKNOWN &&
	       w25_has(w25, W25_HAS_SR2);
}

/* For work that has used up its write enable unseen. Return: as w25_verify_erased(). */
int w25_confirm_unprotected(struct w25 *w25, struct w25_range range)
{
	int ret = w25_refuse_protected(w25, range);

	if (ret)
		return ret;

	/* Block locks that cannot be read may have come into force just now. */
	return w25_wel_tells(w25) ? w25_check_id(w25) : -EAGAIN;
}

static int w25_report_ignored(struct w25 *w25, struct w25_range range, const char *what)
{
	int ret;

	ret = w25_refuse_protected(w25, range);
	if (ret)
		return ret;

	w25_err(w25, "the chip ignored %s at 0x%x\n", what, range.start);
	w25_mark_stale(w25);

	return -EAGAIN;
}

static int w25_compare_cells(struct w25 *w25, struct w25_range range, const u8 *expected)
{
	const u8 *cells;
	ssize_t got;
	u32 done;

	for (done = 0; done < range.len; done += got) {
		got = w25_read_bounced(w25, w25_read_command(w25), range.start + done,
				       range.len - done, &cells);
		if (got < 0)
			return got;

		if (!w25_cells_match(cells, expected ? expected + done : NULL, got))
			return w25_report_ignored(w25, range, expected ? "a program" : "an erase");
	}

	return w25_check_id(w25);
}

/**
 * w25_verify_programmed() - check a program that the chip was not seen doing
 * @w25: the chip
 * @range: what was to be programmed
 * @data: what it was to be programmed with
 *
 * Return: 0 if it has happened, -EROFS if the range is protected, -EAGAIN if
 * it was ignored, or another negative errno.
 */
int w25_verify_programmed(struct w25 *w25, struct w25_range range, const u8 *data)
{
	int ret;

	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	return w25_compare_cells(w25, range, data);
}

/**
 * w25_verify_erased() - check an erase that the chip was not seen doing
 * @w25: the chip
 * @range: what was to be erased
 *
 * Return: as w25_verify_programmed().
 */
int w25_verify_erased(struct w25 *w25, struct w25_range range)
{
	int ret;

	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	/* A protected block that is blank anyway has still not been erased. */
	ret = w25_refuse_protected(w25, range);
	if (ret)
		return ret;

	return w25_compare_cells(w25, range, NULL);
}
