// SPDX-License-Identifier: GPL-2.0
/* The array's memory. A block of a large chip is filled when it is first written. */

#include "cells.h"
#include "w25sim.h"

#define SIM_MAX_PREFILLED	(32 * SIM_MIB)
#define SIM_ECC_UNIT		16

/* Return: the cells from @addr to the end of their block, or NULL if that was never written. */
u8 *sim_written_cells(const struct sim_chip *chip, u32 addr)
{
	u8 *block = chip->blocks[addr / SIM_BLOCK_SIZE];

	return block ? block + addr % SIM_BLOCK_SIZE : NULL;
}

const u8 *sim_cells_to_read(const struct sim_chip *chip, u32 addr)
{
	const u8 *cells = sim_written_cells(chip, addr);

	return cells ? cells : chip->blank_block + addr % SIM_BLOCK_SIZE;
}

u8 *sim_cells_to_write(struct sim_chip *chip, u32 addr)
{
	u32 n = addr / SIM_BLOCK_SIZE;

	if (!chip->blocks[n]) {
		if (chip->array)
			chip->blocks[n] = chip->array + n * SIM_BLOCK_SIZE;
		else
			chip->blocks[n] = kvzalloc(SIM_BLOCK_SIZE, SIM_GFP_WRITE);
		if (!chip->blocks[n])
			return NULL;
		memset(chip->blocks[n], 0xff, SIM_BLOCK_SIZE);
	}

	return sim_written_cells(chip, addr);
}

u8 *sim_array(struct sim_chip *chip)
{
	u32 addr;

	for (addr = 0; chip->array && addr < chip->size; addr += SIM_BLOCK_SIZE)
		sim_cells_to_write(chip, addr);

	return chip->array;
}

u32 sim_array_size(const struct sim_chip *chip)
{
	return chip->size;
}

/* Return: 0 or -ENOMEM. Either way, sim_free_cells() must follow. */
int sim_alloc_cells(struct sim_chip *chip)
{
	chip->blocks = kvzalloc(chip->size / SIM_BLOCK_SIZE * sizeof(*chip->blocks), GFP_KERNEL);
	if (!chip->blocks)
		return -ENOMEM;

	if (sim_has(chip, SIM_ECC)) {
		chip->ecc = kvzalloc(chip->size / SIM_PAGE * sizeof(*chip->ecc), GFP_KERNEL);
		if (!chip->ecc)
			return -ENOMEM;
	}

	if (chip->size <= SIM_MAX_ONE_PIECE) {
		chip->array = vmalloc(chip->size);
		if (!chip->array)
			return -ENOMEM;
	}

	if (chip->size <= SIM_MAX_PREFILLED) {
		sim_array(chip);
		return 0;
	}

	chip->blank_block = vmalloc(SIM_BLOCK_SIZE);
	if (!chip->blank_block)
		return -ENOMEM;
	memset(chip->blank_block, 0xff, SIM_BLOCK_SIZE);

	return 0;
}

void sim_free_cells(struct sim_chip *chip)
{
	u32 n;

	for (n = 0; !chip->array && chip->blocks && n < chip->size / SIM_BLOCK_SIZE; n++)
		kvfree(chip->blocks[n]);
	kvfree(chip->blocks);
	kvfree(chip->ecc);
	vfree(chip->array);
	vfree(chip->blank_block);
}

/* The range is whole blocks, or lies within one. */
void sim_erase_cells(struct sim_chip *chip, u32 addr, u32 len)
{
	u32 at;

	for (at = addr; at < addr + len; at += SIM_BLOCK_SIZE) {
		u8 *cells = sim_written_cells(chip, at);

		if (cells)
			memset(cells, 0xff, min(len, SIM_BLOCK_SIZE));
	}

	if (chip->ecc)
		memset(chip->ecc + addr / SIM_PAGE, 0, len / SIM_PAGE * sizeof(*chip->ecc));
}

/* Count the units whose ECC a program of @len bytes spoils. It wraps within its page. */
void sim_note_ecc_units(struct sim_chip *chip, u32 addr, u32 len)
{
	const u8 *cells = sim_cells_to_read(chip, addr - addr % SIM_PAGE);
	struct sim_ecc_page *page = &chip->ecc[addr / SIM_PAGE];
	u8 bytes[SIM_PAGE / SIM_ECC_UNIT] = {};
	u32 n;

	for (n = 0; n < len && n < SIM_PAGE; n++)
		bytes[(addr + n) % SIM_PAGE / SIM_ECC_UNIT]++;

	for (n = 0; n < ARRAY_SIZE(bytes); n++, cells += SIM_ECC_UNIT) {
		if (!bytes[n] || page->spoilt & BIT(n))
			continue;

		/* Cells that were filled past the bus count as programmed. */
		if (bytes[n] < SIM_ECC_UNIT || page->programmed & BIT(n) ||
		    memchr_inv(cells, 0xff, SIM_ECC_UNIT)) {
			page->spoilt |= BIT(n);
			chip->stats.ecc_units_spoilt++;
		}
		page->programmed |= BIT(n);
	}
}

/* From now on, no program or erase changes the lowest bit of the byte at @addr. */
void sim_stick_cell(struct sim_chip *chip, u32 addr)
{
	chip->faults.has_stuck_cell = true;
	chip->faults.stuck_cell = addr;
	chip->faults.stuck_level = *sim_cells_to_read(chip, addr) & 1;
}

/* After a program or an erase. */
void sim_keep_stuck_cell(struct sim_chip *chip)
{
	u8 *byte = sim_written_cells(chip, chip->faults.stuck_cell);

	if (chip->faults.has_stuck_cell && byte)
		*byte = (*byte & ~1) | chip->faults.stuck_level;
}
