// SPDX-License-Identifier: GPL-2.0
/* Reading the array. */

#include "w25.h"

/* W25Q16RV §9.6, note 6: fast reads are specified from such addresses only. */
#define W25_READ_ALIGN	4
/* The most that is read in one suspension of an erase. */
#define W25_READ_SLICE	SZ_4K

/* Return: the number of bytes read, which may be less than @len, or a negative errno. */
static ssize_t w25_read_direct(struct w25 *w25, const struct w25_command *cmd, u32 addr,
			       size_t len, u8 *buf)
{
	struct spi_mem_op op = cmd->op;
	int ret;

	op.data.buf.in = buf;
	op.data.nbytes = min_t(size_t, len, W25_BANK_SIZE - addr % W25_BANK_SIZE);

	ret = w25_address(w25, &op, cmd->native, addr);
	if (ret)
		return ret;

	/* A controller may split a mapped read, and each piece would be skewed anew. */
	return w25_transfer(w25, &op, cmd->skewed ? NULL : cmd->map);
}

/* Move @len bytes forward by half a byte, taking the last half from the byte after them. */
static void w25_deskew(u8 *data, size_t len)
{
	for (; len >= sizeof(u64); len -= sizeof(u64), data += sizeof(u64))
		put_unaligned_be64(get_unaligned_be64(data) << 4 | data[sizeof(u64)] >> 4, data);
	for (; len; len--, data++)
		*data = *data << 4 | data[1] >> 4;
}

/**
 * w25_read_bounced() - read from any address into the bounce buffer
 * @w25: the chip
 * @cmd: the read command
 * @addr: the address
 * @len: the most that is wanted
 * @data: set to the first byte, which is good until the next command
 *
 * Return: the number of bytes, at least one, or a negative errno.
 */
ssize_t w25_read_bounced(struct w25 *w25, const struct w25_command *cmd, u32 addr, size_t len,
			 const u8 **data)
{
	struct spi_nor *nor = w25->nor;
	bool skewed = cmd->skewed;
	ssize_t ret, skip = addr % W25_READ_ALIGN;

	ret = w25_read_direct(w25, cmd, addr - skip, min(len + skip + skewed, nor->bouncebuf_size),
			      nor->bouncebuf);
	/* A controller that moves single bytes never gets from there to @addr. */
	if (ret > 0 && ret <= skip) {
		skip = 0;
		ret = w25_read_direct(w25, cmd, addr, 1 + skewed, nor->bouncebuf);
	}
	if (ret < 0)
		return ret;

	if (skewed)
		w25_deskew(nor->bouncebuf, --ret);

	*data = nor->bouncebuf + skip;

	return ret > skip ? ret - skip : -EIO;
}

static ssize_t w25_read_some(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	const u8 *data;
	ssize_t ret;

	if (IS_ALIGNED(addr, W25_READ_ALIGN) && !w25_needs_bounce(buf) && !w25->read.skewed)
		return w25_read_direct(w25, &w25->read, addr, len, buf);

	ret = w25_read_bounced(w25, &w25->read, addr, len, &data);
	if (ret > 0)
		memcpy(buf, data, ret);

	return ret;
}

/* A chip that has dropped off the bus, or lost a volatile QE, leaves the end of a read blank. */
static int w25_check_read(struct w25 *w25, const u8 *buf, size_t len)
{
	u8 last = buf[len - 1];
	int ret;

	if ((last && last != 0xff) || memchr_inv(buf + len - min_t(size_t, len, 4), last,
						 min_t(size_t, len, 4)))
		return 0;
	if (!w25_uses_quad(w25) || w25->sr_stored & W25_SR_QE)
		return w25_check_id(w25);

	ret = w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0 || (ret != 0xff && ret << 8 & W25_SR_QE))
		return min(ret, 0);

	w25_err(w25, "the chip has been reset, or does not answer\n");
	w25->stale = true;

	return -EIO;
}

/* Read all that is left, or a slice of it during an erase; *@done counts the bytes. */
static int w25_read_turn(struct w25 *w25, u32 from, size_t len, size_t *done, u8 *buf)
{
	struct w25_range rest = w25_range_between(from + *done, from + len);
	/* A skewed read takes in one more byte, which must not be in the suspended block. */
	struct w25_range touched = { rest.start, rest.len + w25->read.skewed };
	ssize_t ret;

	ret = w25_enter_array(w25, &w25->read, touched, W25_READ_SLICE + w25->read.skewed);
	if (ret)
		return ret;

	ret = w25_address_check(w25, w25->read.native, rest.start, rest.len);
	if (w25->suspended)
		len = min_t(size_t, len, *done + W25_READ_SLICE);
	while (ret >= 0 && *done < len) {
		ret = w25_read_some(w25, from + *done, len - *done, buf + *done);
		if (ret > 0)
			*done += ret;
	}

	ret = w25_leave(w25, ret < 0 ? ret : w25_check_read(w25, buf, len));
	if (ret)
		*done = rest.start - from;

	return ret;
}

int w25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	size_t done = 0;
	int ret = 0;

	while (!ret && done < len)
		ret = w25_read_turn(mtd_to_w25(mtd), from, len, &done, buf);
	*retlen += done;

	return ret;
}
