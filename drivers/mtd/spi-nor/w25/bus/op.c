// SPDX-License-Identifier: GPL-2.0
/* Single operations, on spi-mem and on spi_nor_controller_ops alike. */

#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/units.h>

#include "bus.h"

/**
 * struct w25_bus - the way to the chip
 * @quirks: those of the controller
 * @qpi: the chip is in QPI mode
 * @stale: after an error, the chip may differ from what the driver has noted
 */
struct w25_bus {
	const struct w25_quirks *quirks;
	bool qpi;
	bool stale;
};

int w25_bus_init(struct w25 *w25)
{
	w25->bus = w25_zalloc(w25, sizeof(*w25->bus));
	if (!w25->bus)
		return -ENOMEM;

	w25->bus->quirks = w25_find_quirks(w25->nor);

	return 0;
}

const struct w25_quirks *w25_quirks(const struct w25 *w25)
{
	return w25->bus->quirks;
}

bool w25_is_stale(const struct w25 *w25)
{
	return w25->bus->stale;
}

void w25_mark_stale(struct w25 *w25)
{
	w25->bus->stale = true;
}

void w25_clear_stale(struct w25 *w25)
{
	w25->bus->stale = false;
}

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

	return !w25->bus->quirks->fixed_clock && w25_op_set_freq(mem, op, mhz * HZ_PER_MHZ);
}

bool w25_supports(struct w25 *w25, const struct spi_mem_op *op)
{
	const struct w25_quirks *quirks = w25->bus->quirks;
	struct spi_nor *nor = w25->nor;

	if (memchr(quirks->avoid, op->cmd.opcode, sizeof(quirks->avoid)) ||
	    (op->data.dtr && quirks->no_dtr))
		return false;

	if (w25_is_legacy(nor))
		return w25_legacy_supports(nor, op);

	return spi_mem_supports_op(nor->spimem, op);
}

/* A command without an address, whose data is in the bounce buffer. */
static struct spi_mem_op w25_reg_op(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir,
				    unsigned int len)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(len, w25->nor->bouncebuf, 0));

	op.data.dir = dir;

	return op;
}

/* Whether the controller can send such a command. */
bool w25_supports_reg(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir, unsigned int len)
{
	struct spi_mem_op op = w25_reg_op(w25, opcode, dir, len);

	spi_nor_spimem_setup_op(w25->nor, &op, SNOR_PROTO_1_1_1);

	return w25_supports(w25, &op);
}

static ssize_t w25_mem_transfer(struct spi_mem *mem, struct spi_mem_op *op,
				struct spi_mem_dirmap_desc *map)
{
	int ret;

	if (map && !map->nodirmap && w25_dirmap_op(map)->addr.nbytes == op->addr.nbytes) {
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
	if (ret)
		return ret;

	return op->data.nbytes;
}

static bool w25_in_qpi(const struct w25 *w25)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) && w25->bus->qpi;
}

static int w25_send_mode(struct w25 *w25, u8 opcode, enum spi_nor_protocol proto, u8 *operand)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_NO_DATA);

	if (operand)
		op = (struct spi_mem_op)W25_OP(opcode, SPI_MEM_OP_DATA_OUT(1, operand, 0));
	w25_op_setup(w25, &op, proto, w25->part->clocks->max);

	return spi_mem_exec_op(w25->nor->spimem, &op);
}

/* Only array reads use QPI, so this may use the bounce buffer. */
static int w25_enter_qpi(struct w25 *w25)
{
	u8 *params = w25->nor->bouncebuf;
	int ret;

	/* After a failure too: leaving is harmless to a chip in SPI mode, which sees two clocks. */
	w25->bus->qpi = true;
	ret = w25_send_mode(w25, W25_OP_ENTER_QPI, SNOR_PROTO_1_1_1, NULL);
	if (ret)
		return ret;

	*params = W25_PARAMS_8_CLOCKS;

	return w25_send_mode(w25, W25_OP_READ_PARAMS, SNOR_PROTO_4_4_4, params);
}

int w25_leave_qpi(struct w25 *w25)
{
	int ret;

	if (!w25_in_qpi(w25))
		return 0;

	ret = w25_send_mode(w25, W25_OP_MODE_RESET, SNOR_PROTO_4_4_4, NULL);
	if (ret)
		return ret;

	w25->bus->qpi = false;

	return 0;
}

static ssize_t w25_run(struct w25 *w25, struct spi_mem_op *op, struct spi_mem_dirmap_desc *map)
{
	int ret;

	if (w25_in_qpi(w25) != w25_is_qpi(op)) {
		ret = w25_is_qpi(op) ? w25_enter_qpi(w25) : w25_leave_qpi(w25);
		if (ret)
			return ret;
	}

	if (w25_is_legacy(w25->nor))
		return w25_legacy_transfer(w25->nor, op);

	return w25_mem_transfer(w25->nor->spimem, op, map);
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
	unsigned int len = op->data.nbytes;
	ssize_t ret;

	ret = w25_run(w25, op, map);
	if (len && (!ret || ret > (ssize_t)len))
		ret = -EIO;
	/* Nobody knows how much of it the chip has seen. */
	if (ret < 0)
		w25_mark_stale(w25);

	return ret;
}

/* Set up and run a single-line operation whose data must not be split. */
int w25_exec(struct w25 *w25, struct spi_mem_op *op)
{
	unsigned int len = op->data.nbytes;
	ssize_t ret;

	w25_op_setup(w25, op, w25->nor->reg_proto, w25->part->clocks->max);
	ret = w25_transfer(w25, op, NULL);
	if (ret < 0)
		return ret;

	return ret == len ? 0 : -EOPNOTSUPP;
}

static int w25_exec_reg(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir, unsigned int len)
{
	struct spi_mem_op op = w25_reg_op(w25, opcode, dir, len);

	return w25_exec(w25, &op);
}

int w25_send(struct w25 *w25, u8 opcode)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_NO_DATA);

	return w25_exec(w25, &op);
}

/* Into the bounce buffer. Asking does the chip no harm, so only a second failure counts. */
static int w25_ask(struct w25 *w25, u8 opcode, unsigned int len)
{
	if (!w25_exec_reg(w25, opcode, SPI_MEM_DATA_IN, len))
		return 0;

	return w25_exec_reg(w25, opcode, SPI_MEM_DATA_IN, len);
}

/* Return: the register's value, or a negative errno. */
int w25_read_reg(struct w25 *w25, u8 opcode)
{
	return w25_ask(w25, opcode, 1) ?: *w25->nor->bouncebuf;
}

/* Send the low @len bytes of @value, lowest first. */
int w25_write_reg(struct w25 *w25, u8 opcode, u32 value, unsigned int len)
{
	put_unaligned_le32(value, w25->nor->bouncebuf);

	return w25_exec_reg(w25, opcode, SPI_MEM_DATA_OUT, len);
}

/* Return: the three JEDEC ID bytes, or a negative errno. */
int w25_read_id(struct w25 *w25)
{
	return w25_ask(w25, SPINOR_OP_RDID, 3) ?: get_unaligned_be24(w25->nor->bouncebuf);
}

bool w25_needs_bounce(const void *buf)
{
	return object_is_on_stack(buf) || !virt_addr_valid(buf);
}
