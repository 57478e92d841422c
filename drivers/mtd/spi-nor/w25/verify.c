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

#include "w25.h"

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
	u32 wps = w25->part->features & W25_HAS_WPS;

	return w25->shows_wel && !w25->suspended && w25->part->generation != W25_GEN_UNKNOWN &&
	       w25_has(w25, W25_HAS_SR2 | wps);
}

/* For work that has used up its write enable unseen. Return: as w25_verify(). */
int w25_confirm_unprotected(struct w25 *w25, struct w25_range range)
{
	int ret = w25_refuse_protected(w25, range);

	if (ret)
		return ret;

	return w25_check_id(w25);
}

/**
 * w25_verify() - check a program or an erase that the chip was not seen doing
 * @w25: the chip
 * @addr: the start of the range
 * @len: its length
 * @expected: the data that was programmed, or NULL for an erase
 *
 * Return: 0 if it has happened, -EROFS if the range is protected, -EAGAIN if
 * it should be tried again after the suspended erase, or another negative errno.
 */
int w25_verify(struct w25 *w25, u32 addr, size_t len, const u8 *expected)
{
	struct w25_range range = { addr, len };
	const u8 *cells;
	size_t done;
	ssize_t ret;

	/* A protected block that is blank anyway has still not been erased. */
	ret = w25_write_disable(w25);
	if (!ret && !expected)
		ret = w25_refuse_protected(w25, range);
	if (ret)
		return ret;

	for (done = 0; done < len; done += ret) {
		ret = w25_read_bounced(w25, &w25->read, addr + done, len - done, &cells);
		if (ret < 0)
			return ret;

		if (!w25_cells_match(cells, expected ? expected + done : NULL, ret)) {
			if (w25->suspended)
				return -EAGAIN;

			ret = w25_refuse_protected(w25, range);
			if (ret)
				return ret;

			w25_err(w25, "the chip ignored %s at 0x%x\n",
				expected ? "a program" : "an erase", addr);
			w25->stale = true;
			return -EIO;
		}
	}

	return w25_check_id(w25);
}
