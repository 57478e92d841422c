// SPDX-License-Identifier: GPL-2.0
/* Reading the array. A read keeps the chip until it ends. */

#include "w25.h"

/* Four lines at 100 MHz. Most buses are slower. */
#define W25_READ_BYTES_PER_US	50

/* Whether the end of @buf may be what four lines read as that nothing drives. */
static bool w25_ends_undriven(const u8 *buf, size_t len)
{
	size_t tail = min_t(size_t, len, 4);
	u8 last = buf[len - 1];

	return last >> 4 == (last & 0xf) && !memchr_inv(buf + len - tail, last, tail);
}

/* A chip that has gone, is busy or has lost QE drives no line. Return: -EAGAIN if so. */
static int w25_check_answers(struct w25 *w25)
{
	int ret;

	ret = w25_read_id(w25);
	if (ret || !w25->uses_quad || !w25_has(w25, W25_HAS_SR2))
		return ret;

	ret = w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;

	return ret << 8 & W25_SR_QE ? 0 : -EAGAIN;
}

static int w25_read_array(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	size_t done;
	int ret;

	ret = w25_refresh(w25);
	if (ret)
		return ret;

	if (w25_has(w25, W25_HAS_SUSPEND) &&
	    w25_range_common(w25->left_suspended, (struct w25_range){ addr, len }).len)
		return -EIO;

	for (done = 0; done < len; done += ret) {
		ret = w25_read_cells(w25, addr + done, len - done, buf + done);
		if (ret < 0)
			break;
	}
	if (ret >= 0)
		ret = w25_ends_undriven(buf, len) ? w25_check_answers(w25) : 0;
	if (ret)
		w25->stale = true;

	return ret;
}

int w25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	size_t done = 0;
	int ret;

	while (done < len && w25_has(w25, W25_HAS_SUSPEND) &&
	       READ_ONCE(w25->options) & W25_OPT_SUSPEND) {
		ret = w25_read_suspended(w25, from + done, len - done, buf + done);
		if (!ret)
			break;

		done += ret;
	}

	if (done < len) {
		w25_stand_back(w25, (len - done) / W25_READ_BYTES_PER_US);
		ret = w25_lock(w25);
		if (ret)
			return ret;

		ret = w25_retry(w25_read_array(w25, from + done, len - done, buf + done));
		ret = w25_unlock(w25, ret);
		if (ret)
			return ret;
	}
	*retlen += len;

	return 0;
}
