// SPDX-License-Identifier: GPL-2.0
/* One read of the array, from any address into any buffer. */

#include "w25.h"

/* W25Q16RV §9.6, note 6: fast reads are specified from such addresses only. */
#define W25_READ_ALIGN	4

/* Set the dummy clocks to those of power-up, or to the opt-in read's @own. Nothing reads them. */
int w25_set_read_params(struct w25 *w25, bool own)
{
	if (!w25_has(w25, W25_HAS_READ_PARAMS) || !w25_supports_write(w25, W25_OP_READ_PARAMS, 1))
		return 0;

	return w25_write_reg(w25, W25_OP_READ_PARAMS, own ? W25_PARAMS_8_CLOCKS : 0, 1);
}

/* Undo what an opt-in read has set in the chip, so that firmware can read it. */
int w25_default_reads(struct w25 *w25)
{
	int ret;

	ret = w25_leave_qpi(w25);
	if (ret || !w25->own_read_params)
		return ret;

	return w25_set_read_params(w25, false);
}

/* The same, and go back to the core's read for good. */
int w25_drop_opt_in_read(struct w25 *w25)
{
	int ret = w25_default_reads(w25);

	w25->opt_in_read.cmd.opcode = 0;
	w25->own_read_params = false;

	return ret;
}

/* No read goes beyond its bank, which a die's end also is. Return: as w25_read_cells(). */
static int w25_read_direct(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	int ret;

	ret = w25_check_reach(w25, (struct w25_range){ addr, len });
	if (ret)
		return ret;

	ret = w25_prepare_read(w25, addr, w25_is_native(w25) && !w25_has_opt_in_read(w25));
	if (ret)
		return ret;

	len = min_t(size_t, len, W25_BANK_SIZE - addr % W25_BANK_SIZE);
	if (w25_has_opt_in_read(w25))
		ret = w25_opt_in_read(w25, addr, len, buf);
	else
		ret = spi_nor_read_data(&w25->nor, w25_core_address(w25, addr), len, buf);
	if (ret > 0)
		return ret;

	w25->stale = true;

	return ret ?: -EIO;
}

/**
 * w25_read_bounced() - read from any address into the bounce buffer
 * @w25: the chip
 * @addr: the address
 * @len: the most that is wanted
 * @data: set to the first byte, which is good until the next command
 *
 * Return: as w25_read_cells().
 */
int w25_read_bounced(struct w25 *w25, u32 addr, size_t len, const u8 **data)
{
	struct spi_nor *nor = &w25->nor;
	int ret, skip = addr % W25_READ_ALIGN;

	len = min(len + skip, nor->bouncebuf_size);
	ret = w25_read_direct(w25, addr - skip, len, nor->bouncebuf);
	/* A controller that moves single bytes never gets from there to @addr. */
	if (ret > 0 && ret <= skip) {
		skip = 0;
		ret = w25_read_direct(w25, addr, 1, nor->bouncebuf);
	}
	if (ret < 0)
		return ret;

	*data = nor->bouncebuf + skip;

	return ret - skip;
}

/* Return: the number of bytes read, at least one and at most @len, or a negative errno. */
int w25_read_cells(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	const u8 *data;
	int ret;

	if (IS_ALIGNED(addr, W25_READ_ALIGN))
		return w25_read_direct(w25, addr, len, buf);

	ret = w25_read_bounced(w25, addr, len, &data);
	if (ret > 0)
		memcpy(buf, data, ret);

	return ret;
}

/*
 * Whether @cells look programmed with @expected, or erased if that is NULL.
 * Programming only clears bits, so others may be clear too.
 */
bool w25_cells_match(const u8 *cells, const u8 *expected, size_t len)
{
	size_t i;

	if (!expected)
		return !memchr_inv(cells, 0xff, len);

	for (i = 0; i < len; i++)
		if (cells[i] & ~expected[i])
			return false;

	return true;
}
