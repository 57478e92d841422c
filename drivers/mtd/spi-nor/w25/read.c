// SPDX-License-Identifier: GPL-2.0
/* Reading the array. */

#include "w25.h"

/* W25Q16RV §9.6, note 6: fast reads are specified from such addresses only. */
#define W25_READ_ALIGN	4

/* Return: the number of bytes read, which may be less than @len, or a negative errno. */
static ssize_t w25_read_direct(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	struct spi_mem_op op = w25->read.op;

	op.data.buf.in = buf;
	op.data.nbytes = min_t(size_t, len, W25_BANK_SIZE - addr % W25_BANK_SIZE);

	return w25_address(w25, &op, w25->read.native, addr) ?:
	       w25_transfer(w25, &op, w25->read.map);
}

/**
 * w25_read_bounced() - read from any address into the bounce buffer
 * @w25: the chip
 * @addr: the address
 * @len: the most that is wanted
 * @data: set to the first byte, which is good until the next command
 *
 * Return: the number of bytes, at least one, or a negative errno.
 */
ssize_t w25_read_bounced(struct w25 *w25, u32 addr, size_t len, const u8 **data)
{
	struct spi_nor *nor = w25->nor;
	ssize_t ret, skip = addr % W25_READ_ALIGN;

	ret = w25_read_direct(w25, addr - skip, min(len + skip, nor->bouncebuf_size),
			      nor->bouncebuf);
	if (ret < 0)
		return ret;

	*data = nor->bouncebuf + skip;

	return ret > skip ? ret - skip : -EIO;
}

static ssize_t w25_read_some(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	const u8 *data;
	ssize_t ret;

	if (IS_ALIGNED(addr, W25_READ_ALIGN) && !w25_needs_bounce(buf))
		return w25_read_direct(w25, addr, len, buf);

	ret = w25_read_bounced(w25, addr, len, &data);
	if (ret > 0)
		memcpy(buf, data, ret);

	return ret;
}

int w25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	size_t done = 0;
	ssize_t ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	ret = w25_address_check(w25, w25->read.native, from, len);
	while (ret >= 0 && done < len) {
		ret = w25_read_some(w25, from + done, len - done, buf + done);
		if (ret > 0)
			done += ret;
	}
	*retlen += done;

	return w25_leave(w25, min_t(ssize_t, ret, 0));
}
