// SPDX-License-Identifier: GPL-2.0
/* Programming the array. */

#include "mtd.h"

struct w25_writer {
	bool ends_unseen;	/* the last program had ended by the first look */
};

/**
 * struct w25_write_request - one call of the MTD's write
 * @request: its range and progress
 * @buf: its data
 * @unconfirmed: this turn has pages that count only if they are not protected
 */
struct w25_write_request {
	struct w25_request request;
	const u8 *buf;
	bool unconfirmed;
};

int w25_write_init(struct w25 *w25)
{
	w25->writer = w25_zalloc(w25, sizeof(*w25->writer));

	return w25->writer ? 0 : -ENOMEM;
}

/* Return: the number of bytes programmed, within one page, or a negative errno. */
static ssize_t w25_program_page(struct w25 *w25, struct w25_write_request *write, u32 addr,
				size_t len, const u8 *buf)
{
	/* Some controllers wait for the chip themselves, so that it is never seen busy. */
	bool watch_wel = w25->writer->ends_unseen && w25_wel_tells(w25);
	const struct w25_command *cmd = write->request.cmd;
	struct spi_mem_op op = cmd->op;
	struct w25_background program = { .range = { ALIGN_DOWN(addr, SZ_4K), SZ_4K } };
	struct w25_job *job = &program.job;
	ssize_t sent;
	int ret;

	ret = w25_address(w25, &op, cmd->native, addr);
	if (ret)
		return ret;

	ret = watch_wel ? w25_write_enable(w25) : w25_send(w25, SPINOR_OP_WREN);
	if (ret)
		return ret;

	op.data.nbytes = len;
	op.data.buf.out = w25_needs_bounce(buf) ? memcpy(w25->nor->bouncebuf, buf, len) : buf;
	sent = w25_transfer(w25, &op, cmd->map);
	w25_job_begin(w25, job, W25_WORK_PAGE, sent < 0 ? len : sent);
	/* A controller may accept a command that stock does not send, and then fail it. */
	if (sent < 0)
		return cmd->extra ? -EAGAIN : sent;

	ret = w25_await_program(w25, &program);
	if (ret)
		return ret;

	w25->writer->ends_unseen = !job->seen_busy;
	if (job->seen_busy)
		return sent;
	if (watch_wel && !job->wel) {
		write->unconfirmed = true;
		return sent;
	}

	ret = w25_verify_programmed(w25, (struct w25_range){ addr, sent }, buf);
	if (ret)
		return ret;

	return sent;
}

/*
 * Programming FFh changes no cell, so the blank ends of a page are left out, in
 * whole units of the error correction. Return: the bytes dealt with, or a
 * negative errno.
 */
static ssize_t w25_program_trimmed(struct w25 *w25, struct w25_write_request *write, u32 addr,
				   size_t len, const u8 *buf)
{
	const u8 *first = *buf == 0xff ? memchr_inv(buf, 0xff, len) : buf;
	u32 start, unit = w25->part->ecc_unit ?: 1;
	u8 burst = w25_quirks(w25)->burst;
	size_t count = len;
	ssize_t ret;

	if (!first)
		return len;
	if (burst && len >= burst)
		return w25_program_page(w25, write, addr, len, buf);

	start = ALIGN_DOWN(addr + (first - buf), unit);
	if (start > addr)
		return start - addr;

	while (buf[count - 1] == 0xff)
		count--;
	count = min_t(size_t, ALIGN(addr + count, unit) - addr, len);
	ret = w25_program_page(w25, write, addr, count, buf);

	return ret == count ? len : ret;
}

static int w25_program_pages(struct w25 *w25, struct w25_write_request *write, u32 len)
{
	struct w25_request *request = &write->request;
	u32 end = request->done + len;

	while (request->done < end) {
		u32 addr = w25_request_rest(request).start;
		u32 count = min_t(u32, end - request->done, W25_PAGE_SIZE - addr % W25_PAGE_SIZE);
		ssize_t ret;

		ret = w25_program_trimmed(w25, write, addr, count, write->buf + request->done);
		if (ret == -EAGAIN && !request->cmd->extra &&
		    w25_skips_ignored(w25, (struct w25_range){ addr, count }))
			ret = count;
		if (ret < 0)
			return ret;

		request->done += ret;
		if (w25_should_give_way(w25, request))
			break;
	}

	return 0;
}

static int w25_write_turn(struct w25 *w25, struct w25_request *request, u32 len)
{
	struct w25_write_request *write = container_of(request, struct w25_write_request, request);
	struct w25_range rest = w25_request_rest(request);
	u32 confirmed = request->done;
	bool skip;
	int ret;

	ret = w25_next_piece(w25, &rest, SZ_4K, &skip);
	if (ret)
		return ret;
	if (skip) {
		request->done += rest.len;
		return 0;
	}

	write->unconfirmed = false;
	ret = w25_program_pages(w25, write, min(len, rest.len));
	if (!ret)
		ret = w25_disable_other_dies(w25);
	if (ret) {
		if (write->unconfirmed)
			request->done = confirmed;
		return w25_skips(w25, ret) ? 0 : ret;
	}

	/* A bus that has fallen to all zeroes also looks ready. */
	ret = write->unconfirmed ? w25_confirm_unprotected(w25, rest) : w25_check_id(w25);
	if (ret)
		request->done = confirmed;

	return w25_skips(w25, ret) ? 0 : ret;
}

static bool w25_write_fall_back(struct w25 *w25, struct w25_request *request)
{
	return w25_program_as_stock(w25);
}

int w25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	struct w25_write_request write = {
		.request = { W25_WRITE, w25_program_command(w25), { to, len }, w25_write_turn,
			     w25_write_fall_back },
		.buf = buf,
	};
	int ret;

	if (!w25_can_program(w25))
		return -EOPNOTSUPP;

	ret = w25_serve(w25, &write.request);
	*retlen += write.request.done;

	return ret;
}
