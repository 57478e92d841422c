// SPDX-License-Identifier: GPL-2.0
/* Single operations, on spi-mem and on spi_nor_controller_ops alike. */

#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/units.h>

#include "w25.h"

/**
 * w25_op_setup() - give an operation its line widths and its clock
 * @w25: the chip
 * @op: the operation
 * @proto: its protocol
 * @mhz: its clock limit
 *
 * Return: false if the bus is faster than @mhz and cannot be slowed down.
 */
bool w25_op_setup(struct w25 *w25, struct spi_mem_op *op, enum spi_nor_protocol proto,
		  unsigned int mhz)
{
	struct spi_mem *mem = w25->nor->spimem;

	spi_nor_spimem_setup_op(w25->nor, op, proto);

	if (!mem || mem->spi->max_speed_hz <= mhz * HZ_PER_MHZ)
		return true;

	return !w25->quirks->fixed_clock && w25_op_set_freq(mem, op, mhz * HZ_PER_MHZ);
}

/*
 * A driver with spi_nor_controller_ops cannot be asked. It is trusted with
 * register commands, and with the addressed ones that the core would send it.
 */
static bool w25_legacy_supports(struct spi_nor *nor, const struct spi_mem_op *op)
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

bool w25_supports(struct w25 *w25, const struct spi_mem_op *op)
{
	struct spi_nor *nor = w25->nor;

	if (memchr(w25->quirks->avoid, op->cmd.opcode, sizeof(w25->quirks->avoid)) ||
	    (op->data.dtr && w25->quirks->no_dtr))
		return false;

	return nor->spimem ? spi_mem_supports_op(nor->spimem, op) : w25_legacy_supports(nor, op);
}

/* Whether the controller can send a command without an address. */
bool w25_supports_reg(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir, unsigned int len)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(len, w25->nor->bouncebuf, 0));

	op.data.dir = dir;
	spi_nor_spimem_setup_op(w25->nor, &op, SNOR_PROTO_1_1_1);

	return w25_supports(w25, &op);
}

/* Such drivers take an operation's shape from the fields of struct spi_nor. */
static ssize_t w25_legacy_transfer(struct spi_nor *nor, const struct spi_mem_op *op)
{
	ssize_t len = op->data.nbytes;
	u8 opcode = op->cmd.opcode;

	if (!op->addr.nbytes && op->data.dir == SPI_MEM_DATA_IN)
		return spi_nor_controller_ops_read_reg(nor, opcode, op->data.buf.in, len) ?: len;
	if (!op->addr.nbytes)
		return spi_nor_controller_ops_write_reg(nor, opcode, op->data.buf.out, len) ?: len;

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

static ssize_t w25_mem_transfer(struct spi_mem *mem, struct spi_mem_op *op,
				struct spi_mem_dirmap_desc *map)
{
	int ret;

	if (map && !map->nodirmap && map->info.op_tmpl.addr.nbytes == op->addr.nbytes) {
		if (op->data.dir == SPI_MEM_DATA_IN)
			return spi_mem_dirmap_read(map, op->addr.val, op->data.nbytes,
						   op->data.buf.in);

		return spi_mem_dirmap_write(map, op->addr.val, op->data.nbytes, op->data.buf.out);
	}

	if (op->addr.nbytes && op->data.nbytes) {
		ret = spi_mem_adjust_op_size(mem, op);
		if (ret)
			return ret;
	}

	ret = spi_mem_exec_op(mem, op);

	return ret ? ret : (ssize_t)op->data.nbytes;
}

static int w25_send_mode(struct w25 *w25, u8 opcode, enum spi_nor_protocol proto, u8 *operand)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_NO_DATA);

	if (operand)
		op = (struct spi_mem_op)W25_OP(opcode, SPI_MEM_OP_DATA_OUT(1, operand, 0));
	w25_op_setup(w25, &op, proto, w25->part->max_mhz);

	return spi_mem_exec_op(w25->nor->spimem, &op);
}

/*
 * Only array reads use QPI, so entering it may use the bounce buffer. Leaving
 * is harmless to a chip in SPI mode, which sees two clocks.
 */
int w25_set_qpi(struct w25 *w25, bool qpi)
{
	u8 *params = w25->nor->bouncebuf;
	int ret;

	if (qpi) {
		*params = W25_PARAMS_8_CLOCKS;
		ret = w25_send_mode(w25, W25_OP_ENTER_QPI, SNOR_PROTO_1_1_1, NULL) ?:
		      w25_send_mode(w25, W25_OP_READ_PARAMS, SNOR_PROTO_4_4_4, params);
	} else {
		ret = w25_send_mode(w25, W25_OP_MODE_RESET, SNOR_PROTO_4_4_4, NULL);
	}

	/* In doubt, have the next command leave it. */
	w25->qpi = qpi || ret;

	return ret;
}

/**
 * w25_transfer() - run an operation that has been set up
 * @w25: the chip
 * @op: the operation, with a buffer that is fit for DMA
 * @map: a direct mapping made from @op, or NULL
 *
 * Return: the number of data bytes moved, or a negative errno. With an address
 * that may be fewer than asked for, but never none.
 */
ssize_t w25_transfer(struct w25 *w25, struct spi_mem_op *op, struct spi_mem_dirmap_desc *map)
{
	struct spi_nor *nor = w25->nor;
	unsigned int len = op->data.nbytes;
	ssize_t ret;

	ret = w25->qpi == w25_is_qpi(op) ? 0 : w25_set_qpi(w25, !w25->qpi);
	if (!ret)
		ret = nor->spimem ? w25_mem_transfer(nor->spimem, op, map) :
				    w25_legacy_transfer(nor, op);
	if (len && (!ret || ret > (ssize_t)len))
		ret = -EIO;
	/* Nobody knows how much of it the chip has seen. */
	if (ret < 0)
		w25->stale = true;

	return ret;
}

/* Set up and run a single-line operation whose data must not be split. */
int w25_exec(struct w25 *w25, struct spi_mem_op *op)
{
	unsigned int len = op->data.nbytes;
	ssize_t ret;

	w25_op_setup(w25, op, w25->nor->reg_proto, w25->part->max_mhz);
	ret = w25_transfer(w25, op, NULL);
	if (ret < 0)
		return ret;

	return ret == len ? 0 : -EOPNOTSUPP;
}

int w25_send(struct w25 *w25, u8 opcode)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_NO_DATA);

	return w25_exec(w25, &op);
}

/* Return: the register's value, or a negative errno. */
int w25_read_reg(struct w25 *w25, u8 opcode)
{
	u8 *buf = w25->nor->bouncebuf;
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(1, buf, 0));

	return w25_exec(w25, &op) ?: buf[0];
}

/* Send the low @len bytes of @value, lowest first. */
int w25_write_reg(struct w25 *w25, u8 opcode, u32 value, unsigned int len)
{
	u8 *buf = w25->nor->bouncebuf;
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_OUT(len, buf, 0));

	put_unaligned_le32(value, buf);

	return w25_exec(w25, &op);
}

/* Return: the three JEDEC ID bytes, or a negative errno. */
int w25_read_id(struct w25 *w25)
{
	u8 *id = w25->nor->bouncebuf;
	struct spi_mem_op op = W25_OP(SPINOR_OP_RDID, SPI_MEM_OP_DATA_IN(3, id, 0));
	int ret;

	ret = w25_exec(w25, &op);
	if (ret)
		return ret;

	return get_unaligned_be24(id);
}

/**
 * w25_check_id() - make sure that a chip drives the bus
 * @w25: the chip, which must be idle
 *
 * All zeroes or all ones are valid data, and also what a dead bus reads.
 *
 * Return: 0, -ENXIO if the chip does not answer, or the controller's errno.
 */
int w25_check_id(struct w25 *w25)
{
	bool answers;
	int ret;

	if (w25->suspended) {
		/* A suspended chip may not take 9Fh, but its SR2 has SUS set. */
		ret = w25_read_reg(w25, W25_OP_RDSR2);
		answers = ret >= 0x80 && (ret != 0xff || w25_sr2_may_be_ff(w25));
	} else {
		ret = w25_read_id(w25);
		answers = ret == w25->part->id;
	}
	if (ret < 0)
		return ret;

	if (!answers) {
		w25_err(w25, "the chip does not answer: the bus reads %02x\n", *w25->nor->bouncebuf);
		w25->stale = true;
		return -ENXIO;
	}

	return 0;
}

bool w25_needs_bounce(const void *buf)
{
	return object_is_on_stack(buf) || !virt_addr_valid(buf);
}
