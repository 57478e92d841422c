// SPDX-License-Identifier: GPL-2.0
/* The reads that the core cannot send, and that a board has to opt in to. */

#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/units.h>

#include "w25.h"

/**
 * struct w25_opt_in - one of these reads
 * @property: with which a board opts in to it
 * @needs: the features that it takes
 * @opcode: its opcode
 * @proto: its lines
 * @dtr: all but the opcode goes at double transfer rate. The core's DTR has two opcodes.
 * @dummy_bytes: its mode and dummy clocks, as bytes on the lines of the address
 */
struct w25_opt_in {
	const char *property;
	u32 needs;
	u8 opcode;
	enum spi_nor_protocol proto;
	bool dtr;
	u8 dummy_bytes;
};

/* From the quickest. Those at single rate need eight dummy clocks set in the chip. */
static const struct w25_opt_in w25_opt_ins[] = {
	{ "winbond,fastest-read", W25_HAS_DTR,
	  SPINOR_OP_READ_1_4_4_DTR, SNOR_PROTO_1_4_4, true, 8 },
	{ "winbond,qpi", W25_HAS_QPI,
	  SPINOR_OP_READ_1_4_4, SNOR_PROTO_4_4_4, false, 4 },
	{ "winbond,read-parameters", W25_HAS_READ_PARAMS,
	  SPINOR_OP_READ_1_4_4, SNOR_PROTO_1_4_4, false, 4 },
	{ "winbond,fastest-read", W25_HAS_DTR,
	  SPINOR_OP_READ_1_2_2_DTR, SNOR_PROTO_1_2_2, true, 3 },
};

static int w25_enter_qpi(struct w25 *w25)
{
	u8 *params = w25->nor.bouncebuf;
	struct spi_mem_op op = W25_OP(W25_OP_READ_PARAMS, SPI_MEM_OP_DATA_OUT(1, params, 0));
	int ret;

	ret = w25_send(w25, W25_OP_ENTER_QPI);
	/* After a failure too: leaving is harmless to a chip in SPI mode, which sees two clocks. */
	w25->in_qpi = true;
	if (ret)
		return ret;

	*params = W25_PARAMS_8_CLOCKS;

	return w25_exec_as(w25, &op, SNOR_PROTO_4_4_4);
}

/* As spi_nor_read_data(), with the chip prepared for an ordinary opcode at @addr. */
int w25_opt_in_read(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	bool bounces = object_is_on_stack(buf) || !virt_addr_valid(buf);
	struct spi_mem_op op = w25->opt_in_read;
	struct spi_nor *nor = &w25->nor;
	int ret;

	if (op.cmd.buswidth == 4 && !w25->in_qpi) {
		ret = w25_enter_qpi(w25);
		if (ret)
			return ret;
	}

	w25_address_op(w25, &op, addr);
	op.data.buf.in = bounces ? nor->bouncebuf : buf;
	op.data.nbytes = bounces ? min(len, nor->bouncebuf_size) : len;
	ret = w25_shorten(w25, &op);
	if (ret)
		return ret;

	ret = spi_mem_exec_op(nor->spimem, &op);
	if (ret)
		return ret;

	if (bounces)
		memcpy(buf, nor->bouncebuf, op.data.nbytes);

	return op.data.nbytes;
}

/* To a chip in SPI mode a 4-4-4 opcode is two clocks, and a write enable only on one line. */
static bool w25_sends_qpi_opcodes(struct w25 *w25)
{
	struct spi_mem_op op = W25_OP(SPINOR_OP_WREN, SPI_MEM_OP_NO_DATA);
	int sr;

	if (!w25_has(w25, W25_SHOWS_WEL) || !w25_supports_cmd(w25, W25_OP_ENTER_QPI) ||
	    !w25_supports_as(w25, &op, SNOR_PROTO_4_4_4) || w25_exec_as(w25, &op, SNOR_PROTO_4_4_4))
		return false;

	sr = w25_read_reg(w25, SPINOR_OP_RDSR);

	return !w25_write_disable(w25) && sr >= 0 && !(sr & W25_SR_WEL);
}

/* Whether @read is within its clock limit, and quicker than the core's. */
static bool w25_opt_in_gains(const struct w25 *w25, const struct w25_opt_in *read)
{
	const struct w25_clocks *clocks = w25->part->clocks;
	enum spi_nor_protocol core = w25->nor.read_proto;
	unsigned int mhz = 0;

	if (read->dtr)
		mhz = clocks->dtr;
	else if (read->proto == SNOR_PROTO_4_4_4)
		mhz = clocks->qpi;
	if (w25->nor.spimem->spi->max_speed_hz > (mhz ?: clocks->max) * HZ_PER_MHZ)
		return false;

	if (!read->dtr)
		return read->proto != core;

	return 2 * spi_nor_get_protocol_data_nbits(read->proto) >
	       spi_nor_get_protocol_data_nbits(core);
}

/**
 * w25_next_opt_in_read() - go on to the next read that the board asks for and can send
 * @w25: the chip, with the core's read chosen
 * @next: 0 at first; advanced
 *
 * Return: whether there is one. It is then in use, but has yet to be tested.
 */
bool w25_next_opt_in_read(struct w25 *w25, unsigned int *next)
{
	while (*next < ARRAY_SIZE(w25_opt_ins)) {
		const struct w25_opt_in *read = &w25_opt_ins[(*next)++];
		struct spi_mem_op op = W25_ADDR_OP(read->opcode, read->dummy_bytes,
						   SPI_MEM_OP_DATA_IN(4, w25->nor.bouncebuf, 0));

		if (!w25_board_has(w25, read->property) || !w25_has(w25, read->needs) ||
		    !w25_opt_in_gains(w25, read))
			continue;

		spi_nor_spimem_setup_op(&w25->nor, &op, read->proto);
		op.addr.dtr = read->dtr;
		op.dummy.dtr = read->dtr;
		op.data.dtr = read->dtr;
		if (!w25_supports_addressed(w25, &op))
			continue;
		if (!read->dtr && !w25_supports_write(w25, W25_OP_READ_PARAMS, 1))
			continue;
		if (read->proto == SNOR_PROTO_4_4_4 && !w25_sends_qpi_opcodes(w25))
			continue;

		w25->opt_in_read = op;
		w25->own_read_params = !read->dtr;
		return true;
	}

	return false;
}
