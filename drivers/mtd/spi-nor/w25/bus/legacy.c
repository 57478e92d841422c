// SPDX-License-Identifier: GPL-2.0
/* Operations on a controller that has spi_nor_controller_ops instead of spi-mem. */

#include "bus.h"

/*
 * Such a controller cannot be asked. It is trusted with register commands,
 * and with the addressed ones that the core would send it.
 */
bool w25_legacy_supports(struct spi_nor *nor, const struct spi_mem_op *op)
{
	u8 opcode = op->cmd.opcode;

	if (op->cmd.buswidth != 1)
		return false;
	if (!op->addr.nbytes)
		return !op->dummy.nbytes && op->data.buswidth <= 1;

	switch (opcode) {
	case SPINOR_OP_RDSFDP:
	case SPINOR_OP_READ:
	case SPINOR_OP_READ_4B:
	case SPINOR_OP_PP:
	case SPINOR_OP_PP_4B:
		return true;
	case SPINOR_OP_READ_FAST:
	case SPINOR_OP_READ_FAST_4B:
		return nor->read_dummy;
	case SPINOR_OP_BE_4K:
	case SPINOR_OP_BE_4K_4B:
		return nor->mtd.erasesize == SZ_4K;
	case SPINOR_OP_SE:
	case SPINOR_OP_SE_4B:
		return nor->mtd.erasesize == SZ_64K;
	default:
		return opcode == nor->read_opcode ||
		       opcode == spi_nor_convert_3to4_read(nor->read_opcode);
	}
}

static ssize_t w25_legacy_register(struct spi_nor *nor, const struct spi_mem_op *op)
{
	ssize_t len = op->data.nbytes;
	int ret;

	if (op->data.dir == SPI_MEM_DATA_IN)
		ret = spi_nor_controller_ops_read_reg(nor, op->cmd.opcode, op->data.buf.in, len);
	else
		ret = spi_nor_controller_ops_write_reg(nor, op->cmd.opcode, op->data.buf.out, len);
	if (ret)
		return ret;

	return len;
}

/* The controller takes an operation's shape from the fields of struct spi_nor. */
ssize_t w25_legacy_transfer(struct spi_nor *nor, const struct spi_mem_op *op)
{
	ssize_t len = op->data.nbytes;
	u8 opcode = op->cmd.opcode;

	if (!op->addr.nbytes)
		return w25_legacy_register(nor, op);

	nor->addr_nbytes = op->addr.nbytes;

	if (op->data.dir == SPI_MEM_DATA_IN) {
		enum spi_nor_protocol proto = SNOR_PROTO_STR(1, 1, op->data.buswidth);
		u8 dummy = op->dummy.nbytes * BITS_PER_BYTE;
		ssize_t ret;

		swap(nor->read_opcode, opcode);
		swap(nor->read_dummy, dummy);
		swap(nor->read_proto, proto);
		ret = spi_nor_read_data(nor, op->addr.val, len, op->data.buf.in);
		nor->read_opcode = opcode;
		nor->read_dummy = dummy;
		nor->read_proto = proto;
		return ret;
	}

	if (op->data.dir == SPI_MEM_DATA_OUT) {
		nor->program_opcode = opcode;
		return spi_nor_write_data(nor, op->addr.val, len, op->data.buf.out);
	}

	nor->erase_opcode = opcode;
	return spi_nor_erase_sector(nor, op->addr.val);
}
