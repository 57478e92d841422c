// SPDX-License-Identifier: GPL-2.0
/* Single commands that the core has no function for. Their data is in its bounce buffer. */

#include <linux/delay.h>

#include "w25.h"

/* For an operation that has its line widths. */
bool w25_supports(struct w25 *w25, const struct spi_mem_op *op)
{
	const struct w25_quirks *quirks = w25->quirks;

	if (memchr(quirks->avoid, op->cmd.opcode, sizeof(quirks->avoid)))
		return false;
	if (op->data.dtr && quirks->no_dtr)
		return false;

	return spi_mem_supports_op(w25->nor.spimem, op);
}

bool w25_supports_as(struct w25 *w25, struct spi_mem_op *op, enum spi_nor_protocol proto)
{
	spi_nor_spimem_setup_op(&w25->nor, op, proto);

	return w25_supports(w25, op);
}

bool w25_supports_cmd(struct w25 *w25, u8 opcode)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_NO_DATA);

	return w25_supports_as(w25, &op, SNOR_PROTO_1_1_1);
}

bool w25_supports_read(struct w25 *w25, u8 opcode)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(1, w25->nor.bouncebuf, 0));

	return w25_supports_as(w25, &op, SNOR_PROTO_1_1_1);
}

bool w25_supports_write(struct w25 *w25, u8 opcode, unsigned int len)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_OUT(len, w25->nor.bouncebuf, 0));

	return w25_supports_as(w25, &op, SNOR_PROTO_1_1_1);
}

/* Whether the controller can send a page program with @addr_nbytes, on one line. */
bool w25_supports_program(struct w25 *w25, u8 opcode, u8 addr_nbytes)
{
	struct spi_mem_op op = SPI_NOR_PP_OP(opcode);

	op.addr.nbytes = addr_nbytes;

	return w25_supports_as(w25, &op, SNOR_PROTO_1_1_1);
}

int w25_exec_as(struct w25 *w25, struct spi_mem_op *op, enum spi_nor_protocol proto)
{
	int ret;

	spi_nor_spimem_setup_op(&w25->nor, op, proto);
	ret = spi_mem_exec_op(w25->nor.spimem, op);
	/* Nobody knows how much of it the chip has seen. */
	if (ret)
		w25->stale = true;

	return ret;
}

/* Only an opt-in read uses QPI, so this comes before any other command. */
int w25_leave_qpi(struct w25 *w25)
{
	struct spi_mem_op op;
	int ret;

	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) || !w25->in_qpi)
		return 0;

	op = (struct spi_mem_op)W25_OP(W25_OP_MODE_RESET, SPI_MEM_OP_NO_DATA);
	ret = w25_exec_as(w25, &op, SNOR_PROTO_4_4_4);
	if (!ret)
		w25->in_qpi = false;

	return ret;
}

/* Run an operation on one line. */
int w25_exec(struct w25 *w25, struct spi_mem_op *op)
{
	int ret;

	ret = w25_leave_qpi(w25);
	if (ret)
		return ret;

	return w25_exec_as(w25, op, SNOR_PROTO_1_1_1);
}

/* Cut the data of @op down to what the controller moves at once, which is at least a byte. */
int w25_shorten(struct w25 *w25, struct spi_mem_op *op)
{
	int ret;

	if (!op->cmd.buswidth)
		spi_nor_spimem_setup_op(&w25->nor, op, SNOR_PROTO_1_1_1);
	ret = spi_mem_adjust_op_size(w25->nor.spimem, op);
	if (ret)
		return ret;

	return op->data.nbytes ? 0 : -EIO;
}

int w25_send(struct w25 *w25, u8 opcode)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_NO_DATA);

	return w25_exec(w25, &op);
}

/* Return: the register's value, or a negative errno. */
int w25_read_reg(struct w25 *w25, u8 opcode)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(1, w25->nor.bouncebuf, 0));
	int ret;

	ret = w25_exec(w25, &op);
	if (ret)
		return ret;

	return *w25->nor.bouncebuf;
}

/* Send the low @len bytes of @value, lowest first. */
int w25_write_reg(struct w25 *w25, u8 opcode, u32 value, unsigned int len)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_OUT(len, w25->nor.bouncebuf, 0));

	put_unaligned_le32(value, w25->nor.bouncebuf);

	return w25_exec(w25, &op);
}

/* A controller's fixed list of opcodes may lack this one. */
int w25_write_disable(struct w25 *w25)
{
	return w25_supports_cmd(w25, SPINOR_OP_WRDI) ? w25_send(w25, SPINOR_OP_WRDI) : 0;
}

/* Have status reads and the unique ID answer for @die, if the chip can be told to. */
int w25_select_die(struct w25 *w25, unsigned int die)
{
	return w25_has(w25, W25_HAS_DIE_SELECT) ? w25_write_reg(w25, W25_OP_SELECT_DIE, die, 1) : 0;
}

/* Twenty clocks of ones end the longest continuous read: dual, with four address bytes. */
int w25_end_continuous_read(struct w25 *w25)
{
	if (!w25_supports_write(w25, W25_OP_MODE_RESET, 2))
		return 0;

	return w25_write_reg(w25, W25_OP_MODE_RESET, U16_MAX, 2);
}

/* End a deep power-down that this driver has begun. */
int w25_wake(struct w25 *w25)
{
	int ret;

	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) || !w25->asleep)
		return 0;

	ret = w25_send(w25, W25_OP_WAKE);
	udelay(W25_WAKE_US);
	if (!ret)
		w25->asleep = false;

	return ret;
}

/* Return: 0 if the chip answers with its ID, -EAGAIN if not, or the controller's errno. */
int w25_read_id(struct w25 *w25)
{
	u8 *id = w25->nor.bouncebuf;
	struct spi_mem_op op = W25_OP(SPINOR_OP_RDID, SPI_MEM_OP_DATA_IN(3, id, 0));
	int ret;

	ret = w25_exec(w25, &op);
	if (ret)
		return ret;

	return get_unaligned_be24(id) == w25->part->id ? 0 : -EAGAIN;
}

/**
 * w25_check_id() - make sure that a chip drives the bus
 * @w25: the chip, idle
 *
 * All zeroes or all ones are valid data, and also what a dead bus reads.
 *
 * Return: 0, -ENXIO if the chip does not answer, or the controller's errno.
 */
int w25_check_id(struct w25 *w25)
{
	int ret = w25_retry(w25_read_id(w25));

	if (ret != -EAGAIN)
		return ret;

	w25_err(w25, "the chip does not answer: the bus reads %02x\n", *w25->nor.bouncebuf);
	w25->stale = true;

	return -ENXIO;
}
