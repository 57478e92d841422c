// SPDX-License-Identifier: GPL-2.0
/*
 * Which sectors are protected, under either scheme, and the block lock commands.
 *
 * The map spares a write any look at the chip. It can be out of date after a
 * reset behind the driver's back, so it alone never refuses anything; and a
 * write that it lets through wrongly is found out by w25_verify().
 */

#include <linux/bitmap.h>

#include "w25.h"

/* The lock unit at @addr: a sector in the first and last block, else a block. */
struct w25_range w25_lock_unit(const struct w25 *w25, u32 addr)
{
	u32 size = addr < SZ_64K || addr >= w25->part->size - SZ_64K ? SZ_4K : SZ_64K;

	return (struct w25_range){ ALIGN_DOWN(addr, size), size };
}

bool w25_locks_by_block(const struct w25 *w25)
{
	return w25->heeds_wps && w25->sr & W25_SR_WPS;
}

/* Whether the map shows any byte of @range as @locked. */
bool w25_map_has(const struct w25 *w25, struct w25_range range, bool locked)
{
	return w25_sectors_have(w25->locked, range, locked);
}

/* Whether the chip or the driver refuses every byte of @range. */
bool w25_is_locked(const struct w25 *w25, struct w25_range range)
{
	unsigned int sector = range.start / SZ_4K, end = DIV_ROUND_UP(w25_range_end(range), SZ_4K);

	for_each_clear_bit_from(sector, w25->locked, end)
		if (!test_bit(sector, w25->held))
			return false;

	return true;
}

static int w25_read_locks(struct w25 *w25, struct w25_range range)
{
	u8 *reply = w25->nor->bouncebuf;
	struct w25_range unit;
	u32 addr;
	int ret;

	for (addr = range.start; addr < w25_range_end(range); addr = w25_range_end(unit)) {
		struct spi_mem_op op = W25_ADDR_OP(W25_OP_READ_LOCK, 0,
						   SPI_MEM_OP_DATA_IN(1, reply, 0));

		unit = w25_lock_unit(w25, addr);
		ret = w25_address(w25, &op, false, unit.start) ?: w25_exec(w25, &op);
		if (ret)
			return ret;

		w25_sectors_assign(w25->locked, unit, *reply & BIT(0));
	}

	return w25_check_id(w25);
}

/**
 * w25_map_refresh() - read the status registers, and the protection of a range
 * @w25: the chip, which must be idle
 * @range: the part of the map that must be current afterwards
 *
 * What the controller cannot read shows as unprotected.
 *
 * Return: 0 or a negative errno.
 */
int w25_map_refresh(struct w25 *w25, struct w25_range range)
{
	int ret = w25_sr_refresh(w25);

	if (ret)
		return ret;

	if (w25_locks_by_block(w25) && w25_has(w25, W25_HAS_WPS))
		return w25_read_locks(w25, range);

	w25_sectors_assign(w25->locked, w25_whole_chip(w25), false);
	if (!w25_locks_by_block(w25) && w25_has(w25, W25_HAS_SR2))
		w25_sectors_assign(w25->locked, w25_range_decode(w25->part, w25->sr), true);

	return 0;
}

/* Ask the chip. Return: -EROFS if any byte of @range is protected, 0, or another errno. */
int w25_refuse_protected(struct w25 *w25, struct w25_range range)
{
	int ret = w25_map_refresh(w25, range);

	return ret ?: w25_map_has(w25, range, true) ? -EROFS : 0;
}

/* Refuse what the driver holds too, and ask the chip only if the map shows protection. */
int w25_check_writable(struct w25 *w25, struct w25_range range)
{
	if (w25_sectors_have(w25->held, range, true))
		return -EROFS;

	return w25_map_has(w25, range, true) ? w25_refuse_protected(w25, range) : 0;
}

/* The datasheets do not say whether these commands need WEL, or clear it. */
int w25_lock_all_units(struct w25 *w25, bool lock)
{
	return w25_send(w25, SPINOR_OP_WREN) ?:
	       w25_send(w25, lock ? W25_OP_LOCK_ALL : SPINOR_OP_GBULK) ?:
	       w25_write_disable(w25);
}

static int w25_lock_one_unit(struct w25 *w25, u32 addr, bool lock)
{
	struct spi_mem_op op = W25_ADDR_OP(lock ? W25_OP_LOCK : W25_OP_UNLOCK, 0,
					   SPI_MEM_OP_NO_DATA);

	return w25_address(w25, &op, false, addr) ?: w25_send(w25, SPINOR_OP_WREN) ?:
	       w25_exec(w25, &op) ?: w25_write_disable(w25);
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
	u32 addr;
	int ret = 0;

	if (range.len == w25->part->size)
		ret = w25_lock_all_units(w25, lock);
	else
		for (addr = range.start; !ret && addr < w25_range_end(range);
		     addr += w25_lock_unit(w25, addr).len)
			ret = w25_lock_one_unit(w25, addr, lock);

	ret = ret ?: w25_read_locks(w25, range);
	if (!ret && w25_map_has(w25, range, !lock)) {
		w25_err(w25, "the chip ignored a block lock command\n");
		return -EIO;
	}

	return ret;
}

void w25_locks_init(struct w25 *w25)
{
	/* Where reserved bits read as 1, a WPS that may be one of them says nothing. */
	w25->heeds_wps = w25->part->features & W25_HAS_WPS &&
			 !(w25_has(w25, W25_MAY_LACK_WPS) && w25->sr & W25_SR_RESERVED);

	if (!w25->heeds_wps || !w25_has(w25, W25_HAS_SR3) || !w25_address_reaches_all(w25) ||
	    !w25_supports_addressed(w25, W25_OP_READ_LOCK, 0, SPI_MEM_DATA_IN) ||
	    !w25_supports_addressed(w25, W25_OP_LOCK, 0, SPI_MEM_NO_DATA) ||
	    !w25_supports_addressed(w25, W25_OP_UNLOCK, 0, SPI_MEM_NO_DATA) ||
	    !w25_supports_reg(w25, W25_OP_LOCK_ALL, SPI_MEM_NO_DATA, 0) ||
	    !w25_supports_reg(w25, SPINOR_OP_GBULK, SPI_MEM_NO_DATA, 0))
		w25->features &= ~W25_HAS_WPS;
}
