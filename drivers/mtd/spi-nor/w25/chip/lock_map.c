// SPDX-License-Identifier: GPL-2.0
/*
 * Which sectors are protected, under either scheme, and the block lock commands.
 *
 * The map spares a write any look at the chip. It can be out of date after a
 * reset behind the driver's back, so it alone never refuses anything; and a
 * write that it lets through wrongly is found out in verify.c.
 */

#include "chip.h"

/**
 * struct w25_lock_map - the chip's protection
 * @locked: the protected sectors, as last seen
 * @range: what @locked shows, if it is @of_range_bits
 * @of_range_bits: @locked was last made from the range bits
 * @heeds_wps: the chip has a WPS bit, whether or not the controller can read it
 */
struct w25_lock_map {
	unsigned long *locked;
	struct w25_range range;
	bool of_range_bits;
	bool heeds_wps;
};

int w25_lock_map_init(struct w25 *w25)
{
	w25->lock_map = w25_zalloc(w25, sizeof(*w25->lock_map));
	if (!w25->lock_map)
		return -ENOMEM;

	w25->lock_map->locked = w25_zalloc_sectors(w25);

	return w25->lock_map->locked ? 0 : -ENOMEM;
}

bool w25_locks_by_block(const struct w25 *w25)
{
	return w25->lock_map->heeds_wps && w25_sr(w25) & W25_SR_WPS;
}

/* Whether block locks are in force that the controller can neither read nor change. */
bool w25_map_is_blind(const struct w25 *w25)
{
	return w25_locks_by_block(w25) && !w25_has(w25, W25_HAS_WPS);
}

const unsigned long *w25_map(const struct w25 *w25)
{
	return w25->lock_map->locked;
}

/* Whether the map shows any byte of @range as @locked. */
bool w25_map_has(const struct w25 *w25, struct w25_range range, bool locked)
{
	return w25_sectors_have(w25->lock_map->locked, range, locked);
}

/* Return: the reply for the unit at @addr, or a negative errno. FFh may be a lost read. */
static int w25_read_lock(struct w25 *w25, u32 addr)
{
	u8 *reply = w25->nor->bouncebuf;
	struct spi_mem_op op = W25_ADDR_OP(W25_OP_READ_LOCK, 0, SPI_MEM_OP_DATA_IN(1, reply, 0));
	int ret;

	ret = w25_exec_at(w25, &op, addr);
	if (!ret && *reply == 0xff && !w25_may_read_ff(w25))
		ret = w25_exec_at(w25, &op, addr);

	return ret ?: *reply;
}

/* Bring @range of the map into line with the block locks. */
static int w25_read_locks(struct w25 *w25, struct w25_range range)
{
	struct w25_range unit;
	int reply = 0;
	u32 addr;

	w25->lock_map->of_range_bits = false;
	for (addr = range.start; addr < w25_range_end(range); addr = w25_range_end(unit)) {
		unit = w25_lock_unit(w25->part, addr);
		reply = w25_read_lock(w25, unit.start);
		if (reply < 0)
			return reply;

		w25_sectors_assign(w25->lock_map->locked, unit, reply & BIT(0));
	}

	/* Only a reply of all zeroes or all ones may come from a dead bus. */
	return reply && reply != 0xff ? 0 : w25_check_id(w25);
}

/* Bring the map into line with the range bits of w25_sr(), if those are in force. */
void w25_map_follow_status(struct w25 *w25)
{
	struct w25_lock_map *map = w25->lock_map;
	struct w25_range range = {};

	if (w25_has_block_locks(w25))
		return;

	if (!w25_locks_by_block(w25))
		range = w25_range_decode(w25->part, w25_sr(w25));
	if (map->of_range_bits && w25_range_equal(range, map->range))
		return;

	w25_sectors_assign(map->locked, w25_whole_chip(w25), false);
	w25_range_mark(w25->part, range, map->locked);
	map->range = range;
	map->of_range_bits = true;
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

	if (w25_has_block_locks(w25))
		return w25_read_locks(w25, range);

	w25_map_follow_status(w25);

	return 0;
}

/*
 * As w25_map_refresh(), but w25_sr() need not be current afterwards. Programs ask
 * about every sector in turn, and block locks depend on no status bit but WPS.
 */
int w25_map_query(struct w25 *w25, struct w25_range range)
{
	int sr3;

	if (!w25_has_block_locks(w25))
		return w25_map_refresh(w25, range);

	sr3 = w25_read_reg(w25, W25_OP_RDSR3);
	if (sr3 < 0)
		return sr3;

	return sr3 << 16 & W25_SR_WPS ? w25_read_locks(w25, range) : w25_map_refresh(w25, range);
}

/* Ask the chip. Return: -EROFS if any byte of @range is protected, 0, or another errno. */
int w25_refuse_protected(struct w25 *w25, struct w25_range range)
{
	int ret = w25_map_refresh(w25, range);

	if (ret)
		return ret;

	/* Without CMP, the map may be the very opposite of the truth. */
	return w25_has(w25, W25_HAS_SR2) && w25_map_has(w25, range, true) ? -EROFS : 0;
}

#ifdef CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS
/* The datasheets do not say whether these commands need WEL, or clear it. */
static int w25_lock_command(struct w25 *w25, struct spi_mem_op *op)
{
	struct w25_job job;
	int ret;

	ret = w25_send(w25, SPINOR_OP_WREN);
	if (ret)
		return ret;

	ret = w25_exec(w25, op);
	if (ret)
		return ret;

	/* One without an address is work for all dies. */
	if (w25_is_stacked(w25->part) && !op->addr.nbytes) {
		w25_job_begin(w25, &job, W25_WORK_STATUS, 0);
		ret = w25_finish_work(w25);
		if (ret)
			return ret;
	}

	return w25_write_disable(w25);
}

int w25_lock_all_units(struct w25 *w25, bool lock)
{
	struct spi_mem_op op = W25_OP(lock ? W25_OP_LOCK_ALL : SPINOR_OP_GBULK, SPI_MEM_OP_NO_DATA);

	return w25_lock_command(w25, &op);
}

static int w25_lock_each_unit(struct w25 *w25, struct w25_range range, bool lock)
{
	u32 addr;
	int ret;

	for (addr = range.start; addr < w25_range_end(range);
	     addr += w25_lock_unit(w25->part, addr).len) {
		struct spi_mem_op op = W25_ADDR_OP(lock ? W25_OP_LOCK : W25_OP_UNLOCK, 0,
						   SPI_MEM_OP_NO_DATA);

		ret = w25_address(w25, &op, false, addr);
		if (ret)
			return ret;

		ret = w25_lock_command(w25, &op);
		if (ret)
			return ret;
	}

	return 0;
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
	unsigned int tries;
	int ret;

	for (tries = 0; tries < 2; tries++) {
		if (range.len == w25->part->size)
			ret = w25_lock_all_units(w25, lock);
		else
			ret = w25_lock_each_unit(w25, range, lock);
		if (!ret)
			ret = w25_read_locks(w25, range);
		if (ret || !w25_map_has(w25, range, !lock))
			return ret;
	}

	w25_err(w25, "the chip ignored a block lock command\n");

	return -EIO;
}
#endif

/* A read of a lock that goes unheard would show every unit locked. */
static bool w25_hears_lock_reads(struct w25 *w25)
{
	if (w25_read_lock(w25, 0) != 0xff || w25_may_read_ff(w25))
		return true;

	w25_fell_back(w25, "the block locks cannot be read");

	return false;
}

/* Find out whether the block locks can be used. */
void w25_lock_map_probe(struct w25 *w25)
{
	struct w25_lock_map *map = w25->lock_map;

	/* Where reserved bits read as 1, a WPS that may be one of them says nothing. */
	map->heeds_wps = w25->part->features & W25_HAS_WPS &&
			 !(w25_has(w25, W25_MAY_LACK_WPS) && w25_sr(w25) & W25_SR_RESERVED);

	if (!w25_has(w25, W25_HAS_WPS | W25_HAS_SR3) || !map->heeds_wps ||
	    !w25_addressing_reaches_all(w25) ||
	    !w25_supports_addressed(w25, W25_OP_READ_LOCK, 0, SPI_MEM_DATA_IN) ||
	    !w25_supports_addressed(w25, W25_OP_LOCK, 0, SPI_MEM_NO_DATA) ||
	    !w25_supports_addressed(w25, W25_OP_UNLOCK, 0, SPI_MEM_NO_DATA) ||
	    !w25_supports_reg(w25, W25_OP_LOCK_ALL, SPI_MEM_NO_DATA, 0) ||
	    !w25_supports_reg(w25, SPINOR_OP_GBULK, SPI_MEM_NO_DATA, 0) ||
	    (w25_locks_by_block(w25) && !w25_hears_lock_reads(w25)))
		w25_drop_features(w25, W25_HAS_WPS);
}
