// SPDX-License-Identifier: GPL-2.0
/* Controllers that accept a spi-mem operation and then send another. */

#include <linux/sizes.h>
#include <linux/string.h>

#include "board.h"

#define SIM_REGISTER_BYTES	16

static const char * const sim_flaw_names[SIM_FLAWS] = {
	[SIM_QUAD_OUT_ON_ONE_LINE] = "quad_out_on_one_line",
	[SIM_ADDRESS_ON_ONE_LINE] = "address_on_one_line",
	[SIM_OPCODE_ON_ONE_LINE] = "opcode_on_one_line",
	[SIM_SINGLE_RATE] = "single_rate",
	[SIM_DUMMY_AFTER_ADDRESS] = "dummy_after_address",
	[SIM_ARRAY_FOR_ANY_READ] = "array_for_any_read",
	[SIM_REPEAT_EVERY_4] = "repeat_every_4",
	[SIM_KEEP_CLOCK] = "keep_clock",
	[SIM_SHORT_REGISTERS] = "short_registers",
	[SIM_MODE_BOUND_READS] = "mode_bound_reads",
};

/* Give @bus the flaws in @names, which are joined by "+". Return: 0 or -EINVAL. */
int sim_parse_flaws(struct sim_bus *bus, const char *names)
{
	do {
		int flaw, len = strcspn(names, "+");

		for (flaw = 0; flaw < SIM_FLAWS; flaw++)
			if (len && str_has_prefix(names, sim_flaw_names[flaw]) == len)
				break;
		if (flaw == SIM_FLAWS) {
			pr_err("w25sim: there is no flaw '%.*s'\n", len, names);
			return -EINVAL;
		}
		bus->flaws |= BIT(flaw);
		names += len;
	} while (*names++);

	return 0;
}

static bool sim_is_read(const struct spi_mem_op *op)
{
	return op->data.nbytes && op->data.dir == SPI_MEM_DATA_IN;
}

/* Return: the opcode of this array read that follows the address mode, or 0 for no array read. */
static u8 sim_array_opcode(const struct spi_mem_op *op)
{
	static const u8 ordinary[256] = {
		[0x03] = 0x03, [0x13] = 0x03, [0x0b] = 0x0b, [0x0c] = 0x0b,
		[0x3b] = 0x3b, [0x3c] = 0x3b, [0x6b] = 0x6b, [0x6c] = 0x6b,
		[0xbb] = 0xbb, [0xbc] = 0xbb, [0xeb] = 0xeb, [0xec] = 0xeb,
		[0x0d] = 0x0d, [0x0e] = 0x0d, [0xbd] = 0xbd, [0xbe] = 0xbd,
		[0xed] = 0xed, [0xee] = 0xed, [0xe7] = 0xe7, [0xe3] = 0xe3,
	};

	return ordinary[op->cmd.opcode & 0xff];
}

static void sim_set_dummy(struct spi_mem_op *op, u8 bytes)
{
	op->dummy.nbytes = bytes;
	op->dummy.buswidth = op->addr.buswidth;
	op->dummy.dtr = op->addr.dtr;
}

static void sim_distort_addressed_read(const struct sim_bus *bus, u32 chip_size,
				       struct spi_mem_op *op)
{
	if (sim_has_flaw(bus, SIM_ARRAY_FOR_ANY_READ) && !sim_array_opcode(op)) {
		op->cmd.opcode = 0x0b;
		sim_set_dummy(op, op->addr.buswidth << op->addr.dtr);
	}
	if (sim_has_flaw(bus, SIM_MODE_BOUND_READS) && chip_size > SZ_16M && sim_array_opcode(op)) {
		op->cmd.opcode = sim_array_opcode(op);
		op->addr.nbytes = 4;
	}
	if (sim_has_flaw(bus, SIM_DUMMY_AFTER_ADDRESS) && !op->dummy.nbytes)
		sim_set_dummy(op, 1);
}

/* Each phase keeps its bytes, so it takes more clocks. */
static void sim_distort_phases(const struct sim_bus *bus, struct spi_mem_op *op)
{
	if (sim_has_flaw(bus, SIM_OPCODE_ON_ONE_LINE))
		op->cmd.buswidth = 1;
	if (sim_has_flaw(bus, SIM_ADDRESS_ON_ONE_LINE)) {
		op->addr.buswidth = 1;
		op->dummy.buswidth = 1;
	}
	if (sim_has_flaw(bus, SIM_QUAD_OUT_ON_ONE_LINE) && !sim_is_read(op) &&
	    op->data.buswidth == 4)
		op->data.buswidth = 1;
	if (sim_has_flaw(bus, SIM_SINGLE_RATE)) {
		op->addr.dtr = false;
		op->dummy.dtr = false;
		op->data.dtr = false;
	}
}

/**
 * sim_distort_op() - turn an operation into the one that the controller sends
 * @bus: the controller
 * @chip_size: the size of the chip behind it
 * @op: the operation
 *
 * Return: 0, or -EINVAL if the controller sends nothing.
 */
int sim_distort_op(const struct sim_bus *bus, u32 chip_size, struct spi_mem_op *op)
{
	if (sim_has_flaw(bus, SIM_SHORT_REGISTERS) && !op->addr.nbytes &&
	    op->data.nbytes > SIM_REGISTER_BYTES)
		return -EINVAL;

	if (sim_is_read(op) && op->addr.nbytes)
		sim_distort_addressed_read(bus, chip_size, op);
	sim_distort_phases(bus, op);

	return 0;
}

/* After so many data bytes, the controller sends @op anew. */
unsigned int sim_bytes_per_frame(const struct sim_bus *bus, const struct spi_mem_op *op)
{
	if (sim_has_flaw(bus, SIM_REPEAT_EVERY_4) && sim_is_read(op) && !sim_array_opcode(op))
		return 4;

	return UINT_MAX;
}
