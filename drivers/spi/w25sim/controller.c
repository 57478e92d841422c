// SPDX-License-Identifier: GPL-2.0
/* The SPI controller: spi-mem operations and plain transfers become frames. */

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/mtd/w25-compat.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "board.h"

/* The end of a frame is waited for by spinning, so that it is not late. */
#define SIM_SPIN_NS	(30 * NSEC_PER_USEC)
/* With single_bytes, all that is not such an aligned burst moves a byte at a time. */
#define SIM_READ_BURST	16
#define SIM_WRITE_BURST	128
/* With float_mode_byte, IO0 alone is low in dummy clocks. */
#define SIM_FLOATING	0xe

/* The emulator's own CPU time passes within a frame's bus time. */
struct sim_frame_time {
	u64 start;
	u64 ns;
};

static struct sim_board *sim_board_of(struct spi_device *spi)
{
	return spi_controller_get_devdata(spi->controller);
}

/* Return: 0 with the board locked and the chip selected, or -EIO. */
static int sim_begin(struct sim_board *board, struct sim_frame_time *time)
{
	int ret;

	mutex_lock(&board->lock);
	*time = (struct sim_frame_time){ .start = ktime_get_ns() };

	ret = sim_select(board->chip, time->start);
	if (ret)
		sim_unlock(board);

	return ret;
}

static int sim_end(struct sim_board *board, const struct sim_frame_time *time)
{
	u64 end = time->start + time->ns;
	int ret;

	ret = sim_deselect(board->chip, end);

	if (time->ns > 2 * SIM_SPIN_NS) {
		ktime_t wake = ns_to_ktime(end - SIM_SPIN_NS);

		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	while (ktime_get_ns() < end)
		barrier();

	sim_unlock(board);

	return ret;
}

static bool sim_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	const struct sim_bus *bus = &sim_board_of(mem->spi)->bus;
	struct spi_mem_op sdr = *op;

	if (op->cmd.dtr || op->cmd.nbytes != 1 || !test_bit(op->cmd.opcode & 0xff, bus->opcodes) ||
	    op->addr.nbytes > bus->max_addr_bytes ||
	    (bus->min_addr_bytes == 4 && op->addr.nbytes && op->addr.nbytes < 4) ||
	    (bus->fifo && op->data.nbytes > bus->fifo))
		return false;
	if ((op->addr.dtr || op->dummy.dtr || op->data.dtr) && !bus->dtr)
		return false;

	/* Older kernels know DTR only with a two-byte opcode. */
	sdr.addr.dtr = false;
	sdr.dummy.dtr = false;
	sdr.data.dtr = false;

	return spi_mem_default_supports_op(mem, &sdr);
}

static int sim_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	const struct sim_bus *bus = &sim_board_of(mem->spi)->bus;
	unsigned int burst = op->data.dir == SPI_MEM_DATA_IN ? SIM_READ_BURST : SIM_WRITE_BURST;

	op->data.nbytes = min_not_zero(op->data.nbytes, bus->fifo);
	if (bus->single_bytes && op->addr.nbytes && op->data.nbytes)
		op->data.nbytes = IS_ALIGNED(op->addr.val, burst) && op->data.nbytes >= burst ?
				  burst : 1;

	return 0;
}

static int sim_send_frame(struct sim_board *board, const struct spi_mem_op *op, u32 hz)
{
	bool in = op->data.dir == SPI_MEM_DATA_IN, floats = board->bus.float_mode_byte;
	u8 opcode = op->cmd.opcode, dummy[U8_MAX];
	__be32 addr = cpu_to_be32(op->addr.val);
	const struct sim_burst bursts[] = {
		{ &opcode, NULL, 1, op->cmd.buswidth, false, hz },
		{ (u8 *)(&addr + 1) - op->addr.nbytes, NULL, op->addr.nbytes,
		  op->addr.buswidth, op->addr.dtr, hz },
		{ floats ? dummy : NULL, NULL, op->dummy.nbytes,
		  op->dummy.buswidth, op->dummy.dtr, hz },
		{ in ? NULL : op->data.buf.out, in ? op->data.buf.in : NULL, op->data.nbytes,
		  op->data.buswidth, op->data.dtr, hz },
	};
	struct sim_frame_time time;
	u64 clocks = 0;
	int i, ret;

	if (floats && op->dummy.nbytes)
		memset(dummy, sim_steady_byte(SIM_FLOATING, op->dummy.buswidth), op->dummy.nbytes);

	ret = sim_begin(board, &time);
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(bursts); i++)
		if (bursts[i].len)
			clocks += sim_shift(board->chip, &bursts[i]);
	time.ns = div_u64(clocks * NSEC_PER_SEC, hz);

	return sim_end(board, &time);
}

/* Send what the controller makes of @asked at @hz. Return: 0, -EINVAL or -EIO. */
int sim_run_op(struct sim_board *board, const struct spi_mem_op *asked, u32 hz)
{
	const struct sim_bus *bus = &board->bus;
	unsigned int left = asked->data.nbytes;
	struct spi_mem_op op = *asked;
	int ret;

	ret = sim_distort_op(bus, sim_array_size(board->chip), &op);
	if (ret)
		return ret;

	if (sim_has_flaw(bus, SIM_KEEP_CLOCK))
		hz = bus->hz;

	for (;;) {
		op.data.nbytes = min(left, sim_bytes_per_frame(bus, &op));
		ret = sim_send_frame(board, &op, hz);
		left -= op.data.nbytes;
		if (ret || !left)
			return ret;

		op.addr.val += op.data.nbytes;
		op.data.buf.in += op.data.nbytes;
	}
}

static int sim_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return sim_run_op(sim_board_of(mem->spi), op, w25_op_freq(mem, op));
}

static int sim_dirmap_create(struct spi_mem_dirmap_desc *desc)
{
	return sim_supports_op(desc->mem, w25_dirmap_op(desc)) ? 0 : -EOPNOTSUPP;
}

static ssize_t sim_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offs, size_t len, void *buf)
{
	struct spi_mem_op op = *w25_dirmap_op(desc);
	int ret;

	if (offs + len > desc->info.length)
		return -ERANGE;

	sim_count_dirmap(sim_board_of(desc->mem->spi)->chip, op.data.dir != SPI_MEM_DATA_IN);

	op.addr.val = desc->info.offset + offs;
	op.data.buf.in = buf;
	op.data.nbytes = len;
	sim_adjust_op_size(desc->mem, &op);

	ret = sim_exec_op(desc->mem, &op);
	if (ret)
		return ret;

	return op.data.nbytes;
}

static ssize_t sim_dirmap_write(struct spi_mem_dirmap_desc *desc, u64 offs, size_t len,
				const void *buf)
{
	return sim_dirmap_read(desc, offs, len, (void *)buf);
}

static int sim_transfer_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	struct sim_board *board = sim_board_of(msg->spi);
	struct sim_frame_time time;
	struct spi_transfer *xfer;
	bool selected = false;
	int ret = 0;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		u8 lines = xfer->tx_buf ? xfer->tx_nbits : xfer->rx_nbits;
		struct sim_burst burst = {
			.tx = xfer->tx_buf,
			.rx = xfer->rx_buf,
			.len = xfer->len,
			.lines = lines ?: 1,
			.hz = xfer->speed_hz ?: board->bus.hz,
		};

		ret = selected ? 0 : sim_begin(board, &time);
		if (ret)
			break;

		time.ns += div_u64((u64)sim_shift(board->chip, &burst) * NSEC_PER_SEC, burst.hz);
		msg->actual_length += xfer->len;

		selected = !xfer->cs_change && !list_is_last(&xfer->transfer_list, &msg->transfers);
		ret = selected ? 0 : sim_end(board, &time);
		if (ret)
			break;
	}

	msg->status = ret;
	spi_finalize_current_message(ctlr);

	return 0;
}

/* A device that had its node from the start would be named after it, not spi0.0. */
static int sim_setup(struct spi_device *spi)
{
	const struct software_node *node = sim_board_of(spi)->node;

	return node && !dev_fwnode(&spi->dev) ? device_add_software_node(&spi->dev, node) : 0;
}

static const struct spi_controller_mem_ops sim_mem_ops = {
	.supports_op = sim_supports_op,
	.adjust_op_size = sim_adjust_op_size,
	.exec_op = sim_exec_op,
};

static const struct spi_controller_mem_ops sim_dirmap_mem_ops = {
	.supports_op = sim_supports_op,
	.adjust_op_size = sim_adjust_op_size,
	.exec_op = sim_exec_op,
	.dirmap_create = sim_dirmap_create,
	.dirmap_read = sim_dirmap_read,
	.dirmap_write = sim_dirmap_write,
};

/* Return: the controller, as the first free bus, or an error pointer. */
struct spi_controller *sim_controller_register(struct device *dev, struct sim_board *board)
{
	static struct spi_controller_mem_caps caps;
	struct spi_controller *ctlr = __devm_spi_alloc_controller(dev, 0, false);
	int ret;

	if (!ctlr)
		return ERR_PTR(-ENOMEM);

	spi_controller_set_devdata(ctlr, board);
	if (board->parent)
		ctlr->dev.parent = board->parent;
	ctlr->bus_num = -1;
	ctlr->num_chipselect = 1;
	ctlr->max_speed_hz = board->bus.hz;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA;
	if (board->bus.width >= 2)
		ctlr->mode_bits |= SPI_TX_DUAL | SPI_RX_DUAL;
	if (board->bus.width == 4)
		ctlr->mode_bits |= SPI_TX_QUAD | SPI_RX_QUAD;
	ctlr->setup = sim_setup;
	ctlr->transfer_one_message = sim_transfer_message;

	if (board->bus.mem_ops) {
		caps.dtr = board->bus.dtr;
#ifdef W25_HAVE_OP_FREQ
		caps.per_op_freq = board->bus.op_freq || sim_has_flaw(&board->bus, SIM_KEEP_CLOCK);
#endif
		ctlr->mem_caps = &caps;
		ctlr->mem_ops = board->bus.dirmap ? &sim_dirmap_mem_ops : &sim_mem_ops;
	}

	ret = devm_spi_register_controller(dev, ctlr);

	return ret ? ERR_PTR(ret) : ctlr;
}
