// SPDX-License-Identifier: GPL-2.0
/* The commands of the block locks, which protect unit by unit while WPS is set. */

#include "w25.h"

/* Return: the reply for the unit at @addr, -EAGAIN for FFh, or another negative errno. */
static int w25_try_read_unit(struct w25 *w25, u32 addr)
{
	u8 *reply = w25->nor.bouncebuf;
	struct spi_mem_op op = W25_ADDR_OP(W25_OP_READ_LOCK, 0, SPI_MEM_OP_DATA_IN(1, reply, 0));
	int ret;

	ret = w25_read_at(w25, &op, addr);
	if (ret)
		return ret == -EAGAIN ? -EIO : ret;

	return *reply == 0xff ? -EAGAIN : *reply;
}

/* FFh is a lost read, or a locked unit on a chip whose reserved bits read as ones. */
static int w25_read_unit(struct w25 *w25, u32 addr)
{
	int ret = w25_retry(w25_try_read_unit(w25, addr));

	return ret == -EAGAIN ? 0xff : ret;
}

/* Bring @range of the map into line with the block locks. */
int w25_read_units(struct w25 *w25, struct w25_range range)
{
	struct w25_range unit;
	int reply = 0;
	u32 addr;

	for (addr = range.start; addr < w25_range_end(range); addr = w25_range_end(unit)) {
		unit = w25_lock_unit(w25->part, addr);
		reply = w25_read_unit(w25, unit.start);
		if (reply < 0)
			return reply;

		w25_sectors_assign(w25->protected, unit, reply & BIT(0));
	}

	/* Only a reply of all zeroes or all ones may come from a dead bus. */
	return reply && reply != 0xff ? 0 : w25_check_id(w25);
}

/* The JV parts need a write enable for these commands. Some chips keep it afterwards. */
static int w25_send_lock(struct w25 *w25, struct spi_mem_op *op, u32 addr)
{
	struct w25_job job = {
		.work = W25_WORK_STATUS, .range.start = addr, .op = op,
		.all_dies = !op->addr.nbytes,
	};
	int ret;

	ret = w25_modify(w25, &job);
	if (ret)
		return ret;

	return w25_write_disable(w25);
}

static int w25_lock_one_unit(struct w25 *w25, u32 addr, bool lock)
{
	struct spi_mem_op op = W25_ADDR_OP(lock ? W25_OP_LOCK : W25_OP_UNLOCK, 0,
					   SPI_MEM_OP_NO_DATA);

	return w25_send_lock(w25, &op, addr);
}

int w25_lock_all_units(struct w25 *w25, bool lock)
{
	struct spi_mem_op op = W25_OP(lock ? W25_OP_LOCK_ALL : SPINOR_OP_GBULK, SPI_MEM_OP_NO_DATA);

	return w25_send_lock(w25, &op, 0);
}

static int w25_lock_each_unit(struct w25 *w25, struct w25_range range, bool lock)
{
	u32 addr = range.start;
	int ret = 0;

	for (; !ret && addr < w25_range_end(range); addr += w25_lock_unit(w25->part, addr).len)
		ret = w25_lock_one_unit(w25, addr, lock);

	return ret;
}

static int w25_try_lock_units(struct w25 *w25, struct w25_range range, bool lock)
{
	int ret;

	if (range.len == w25->part->size)
		ret = w25_lock_all_units(w25, lock);
	else
		ret = w25_lock_each_unit(w25, range, lock);
	if (ret)
		return ret;

	ret = w25_read_units(w25, range);
	if (ret)
		return ret;

	return w25_map_has(w25, range, !lock) ? -EAGAIN : 0;
}

/**
 * w25_lock_units() - lock or unlock units, and read them back
 * @w25: the chip, with WPS set
 * @range: whole units, or the empty range
 * @lock: which way
 *
 * Return: 0 or a negative errno.
 */
int w25_lock_units(struct w25 *w25, struct w25_range range, bool lock)
{
	int ret = w25_retry(w25_try_lock_units(w25, range, lock));

	if (ret != -EAGAIN)
		return ret;

	w25_err(w25, "the chip ignored a block lock command\n");

	return -EIO;
}

/* Only a unit that is open tells a lock from a read that goes unheard. */
static int w25_test_unit_reads(struct w25 *w25)
{
	u32 addr = SZ_64K;
	int ret;

	ret = w25_read_unit(w25, addr);
	if (ret != 0xff)
		return min(ret, 0);

	ret = w25_lock_one_unit(w25, addr, false);
	if (ret)
		return ret;

	ret = w25_try_read_unit(w25, addr);
	if (ret < 0)
		return ret;

	return w25_lock_one_unit(w25, addr, true);
}

/* At probe: whether the controller can send these commands, and the chip is heard to answer. */
bool w25_block_locks_work(struct w25 *w25)
{
	struct spi_mem_op read = W25_ADDR_OP(W25_OP_READ_LOCK, 0,
					     SPI_MEM_OP_DATA_IN(1, w25->nor.bouncebuf, 0));
	struct spi_mem_op lock = W25_ADDR_OP(W25_OP_LOCK, 0, SPI_MEM_OP_NO_DATA);
	struct spi_mem_op unlock = W25_ADDR_OP(W25_OP_UNLOCK, 0, SPI_MEM_OP_NO_DATA);

	if (w25_has(w25, W25_IS_BANKED) && w25->addressing == W25_ADDR_3_BYTE)
		return false;
	if (!w25_supports_addressed(w25, &read) || !w25_supports_addressed(w25, &lock) ||
	    !w25_supports_addressed(w25, &unlock) || !w25_supports_cmd(w25, W25_OP_LOCK_ALL) ||
	    !w25_supports_cmd(w25, SPINOR_OP_GBULK))
		return false;

	return !w25_locks_by_block(w25) || !w25_retry(w25_test_unit_reads(w25));
}
