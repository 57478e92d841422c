// SPDX-License-Identifier: GPL-2.0
/*
 * Telling work that was done from work that was ignored.
 *
 * These chips have no failure flag. One that is busy just after a program or
 * an erase has accepted it, and that look costs no time. One that is not has
 * either ignored it or already finished, and only the cells can say which.
 */

#include "w25.h"

/* Programming can only clear bits, so others may be clear too. */
static bool w25_is_programmed(const u8 *cells, const u8 *expected, size_t len)
{
	size_t i;

	if (!memcmp(cells, expected, len))
		return true;

	for (i = 0; i < len; i++)
		if (cells[i] & ~expected[i])
			return false;

	return true;
}

/**
 * w25_verify() - check a program or an erase that the chip was not seen doing
 * @w25: the chip
 * @addr: the start of the range
 * @len: its length
 * @expected: the data that was programmed, or NULL for an erase
 *
 * Return: 0 if it has happened, or a negative errno.
 */
int w25_verify(struct w25 *w25, u32 addr, size_t len, const u8 *expected)
{
	const u8 *cells;
	size_t done;
	ssize_t ret;

	ret = w25_send(w25, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	for (done = 0; done < len; done += ret) {
		ret = w25_read_bounced(w25, addr + done, len - done, &cells);
		if (ret < 0)
			return ret;

		if (expected ? !w25_is_programmed(cells, expected + done, ret) :
			       !!memchr_inv(cells, 0xff, ret)) {
			w25_err(w25, "the chip ignored %s at 0x%x\n",
				expected ? "a program" : "an erase", addr);
			w25->stale = true;
			return -EIO;
		}
	}

	return w25_check_id(w25);
}
