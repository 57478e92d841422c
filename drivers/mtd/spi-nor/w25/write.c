// SPDX-License-Identifier: GPL-2.0
/* Programming the array. */

#include <trace/events/w25.h>

#include "w25.h"

/* Return: the number of bytes programmed, or a negative errno. */
static int w25_program(struct w25 *w25, struct w25_request *request, u32 len)
{
	struct w25_job job = {
		.work = W25_WORK_PAGE, .range = { request->rest.start, len }, .data = request->data,
	};
	int ret;

	ret = w25_modify_array(w25, request, &job);
	trace_w25_program(w25->nor.dev, job.range.start, job.range.len, ret);
	if (ret)
		return ret;

	return job.range.len;
}

/*
 * Programming FFh changes no cell, so the blank ends of a page are left out, in whole units
 * of the error correction.
 */
static int w25_write_step(struct w25 *w25, struct w25_request *request, u32 len)
{
	u32 addr = request->rest.start, unit = w25->part->ecc_unit ?: 1, start, count;
	const u8 *data = request->data, *first;

	len = min(len, W25_PAGE_SIZE - addr % W25_PAGE_SIZE);
	first = *data == 0xff ? memchr_inv(data, 0xff, len) : data;
	if (!first)
		return len;

	if (!w25->quirks->burst || len < w25->quirks->burst) {
		start = ALIGN_DOWN(addr + (first - data), unit);
		if (start > addr)
			return start - addr;

		for (count = len; data[count - 1] == 0xff;)
			count--;
		len = min(len, ALIGN(addr + count, unit) - addr);
	}

	return w25_retry(w25_program(w25, request, len));
}

int w25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct w25_request request = {
		.rest = { to, len }, .data = buf, .unit = SZ_4K, .step = w25_write_step,
	};
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	w25_stand_back(w25, len / W25_PAGE_SIZE * w25->part->times[W25_WORK_PAGE].typ_us);
	ret = w25_lock_change(w25);
	if (ret)
		return ret;

	ret = w25_run_request(w25, &request);
	/*
	 * Refused bytes count as used up. Otherwise JFFS2 puts its next node in their place,
	 * lists both in the block's summary, and hits a BUG at every later mount.
	 */
	*retlen += ret == -EROFS ? len : len - request.rest.len;

	return w25_unlock_change(w25, ret);
}
