// SPDX-License-Identifier: GPL-2.0
/* Programming the array. */

#include "w25.h"

/*
 * Return: the number of bytes programmed, within one page, or a negative errno.
 * @unseen is set if that holds only as long as the page is not protected.
 */
static ssize_t w25_program_page(struct w25 *w25, u32 addr, size_t len, const u8 *buf, bool *unseen)
{
	/* Some controllers wait for the chip themselves, so that it is never seen busy. */
	bool watch_wel = w25->ends_unseen && w25_wel_tells(w25);
	struct spi_mem_op op = w25->program.op;
	struct w25_job job;
	ssize_t sent;
	int ret;

	ret = w25_address(w25, &op, w25->program.native, addr);
	if (ret)
		return ret;

	ret = watch_wel ? w25_write_enable(w25) : w25_send(w25, SPINOR_OP_WREN);
	if (ret)
		return ret;

	op.data.nbytes = len;
	op.data.buf.out = w25_needs_bounce(buf) ? memcpy(w25->nor->bouncebuf, buf, len) : buf;
	sent = w25_transfer(w25, &op, w25->program.map);
	w25_job_begin(w25, &job, W25_WORK_PAGE, sent < 0 ? len : sent);
	if (sent < 0)
		return sent;

	ret = w25_job_wait(w25, &job);
	if (ret < 0)
		return ret;

	w25->ends_unseen = !ret;
	if (ret)
		return sent;
	if (watch_wel && !job.wel) {
		*unseen = true;
		return sent;
	}

	ret = w25_verify(w25, addr, sent, buf);

	return ret ? ret : sent;
}

/* Programming FFh changes no cell. Return: the bytes dealt with, or a negative errno. */
static ssize_t w25_program_trimmed(struct w25 *w25, u32 addr, size_t len, const u8 *buf,
				   bool *unseen)
{
	const u8 *first = *buf == 0xff ? memchr_inv(buf, 0xff, len) : buf;
	size_t count = len;
	ssize_t ret;

	if (first && w25->quirks->burst && len >= w25->quirks->burst)
		return w25_program_page(w25, addr, len, buf, unseen);
	if (first != buf)
		return first ? first - buf : len;

	while (buf[count - 1] == 0xff)
		count--;
	ret = w25_program_page(w25, addr, count, buf, unseen);

	return ret == count ? len : ret;
}

/* Program all that is left, or one page of it during an erase; *@done counts the bytes. */
static int w25_program_turn(struct w25 *w25, u32 to, size_t len, size_t *done, const u8 *buf)
{
	struct w25_range rest = w25_range_between(to + *done, to + len);
	bool unseen = false;
	ssize_t ret;

	ret = w25_enter_array(w25, &w25->program, rest, W25_PAGE_SIZE);
	if (ret)
		return ret;

	ret = w25_address_check(w25, w25->program.native, rest.start, rest.len) ?:
	      w25_check_writable(w25, rest);
	if (w25->suspended)
		len = min_t(size_t, len, ALIGN(rest.start + 1, W25_PAGE_SIZE) - to);
	while (ret >= 0 && *done < len) {
		u32 addr = to + *done;
		size_t count = min_t(size_t, len - *done, W25_PAGE_SIZE - addr % W25_PAGE_SIZE);

		ret = w25_program_trimmed(w25, addr, count, buf + *done, &unseen);
		if (ret > 0)
			*done += ret;
	}

	if (ret == -EAGAIN && w25->suspended) {
		dev_info(w25->nor->dev, "the chip ignored a program during an erase suspend; programs will wait\n");
		w25->programs_wait = true;
		ret = 0;
	}

	/* A bus that has fallen to all zeroes also looks ready. */
	if (ret >= 0) {
		ret = unseen ? w25_confirm_unprotected(w25, rest) : w25_check_id(w25);
		if (ret)
			*done = rest.start - to;
	} else if (unseen) {
		*done = rest.start - to;
	}

	return w25_leave(w25, ret);
}

int w25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	size_t done = 0;
	int ret = 0;

	if (!mtd_to_w25(mtd)->program.op.cmd.opcode)
		return -EOPNOTSUPP;

	while (!ret && done < len)
		ret = w25_program_turn(mtd_to_w25(mtd), to, len, &done, buf);
	*retlen += done;

	return ret;
}
