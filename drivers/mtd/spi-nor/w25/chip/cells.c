// SPDX-License-Identifier: GPL-2.0
/* One read of the array, from any address into any buffer. */

#include "chip.h"

/* W25Q16RV §9.6, note 6: fast reads are specified from such addresses only. */
#define W25_READ_ALIGN	4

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
	return w25_transfer(w25, &op, w25_is_skewed(cmd) ? NULL : cmd->map);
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
	bool skewed = w25_is_skewed(cmd);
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

/* Return: the number of bytes read, at least one and at most @len, or a negative errno. */
ssize_t w25_read_cells(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	const struct w25_command *cmd = w25_read_command(w25);
	const u8 *data;
	ssize_t ret;

	if (IS_ALIGNED(addr, W25_READ_ALIGN) && !w25_needs_bounce(buf) && !w25_is_skewed(cmd))
		return w25_read_direct(w25, cmd, addr, len, buf);

	ret = w25_read_bounced(w25, cmd, addr, len, &data);
	if (ret > 0)
		memcpy(buf, data, ret);

	return ret;
}
