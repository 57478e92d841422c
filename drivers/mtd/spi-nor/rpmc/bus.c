// SPDX-License-Identifier: GPL-2.0
/* One frame on the bus. It cannot be split, and has a lower clock limit than the array. */

#include <linux/spi/spi-mem.h>
#include <linux/string.h>
#include <linux/units.h>

#include "rpmc.h"

#define RPMC_HZ	(RPMC_MHZ * HZ_PER_MHZ)

/* These accept a long operation without an address, and then fail it or cut it up. */
static const char * const rpmc_short_controllers[] = { "NPCM-FIU", "cadence-qspi", "rpc-if-spi" };

static const char *rpmc_controller_name(struct spi_mem *mem)
{
	return dev_driver_string(mem->spi->controller->dev.parent);
}

static struct spi_mem_op rpmc_op(u8 opcode, u8 *data, unsigned int len, enum spi_mem_data_dir dir)
{
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_DATA_IN(len, data, 1));

	op.data.dir = dir;

	return op;
}

/* Return: false if the bus is too fast for @op, and spi-mem cannot slow it down. */
static bool rpmc_limit_clock(struct spi_mem *mem, struct spi_mem_op *op)
{
	if (mem->spi->max_speed_hz <= RPMC_HZ)
		return true;

#ifdef SPI_MEM_OP_MAX_FREQ
	/* That one keeps the clock of its first operation. */
	if (spi_mem_controller_is_capable(mem->spi->controller, per_op_freq) &&
	    strcmp(rpmc_controller_name(mem), "nxp-fspi")) {
		op->max_freq = RPMC_HZ;
		return true;
	}
#endif

	return false;
}

/**
 * rpmc_transfer() - send an opcode, and send or read the data after it
 * @mem: the flash
 * @buf: the opcode and the data; fit for DMA
 * @len: of the data
 * @dir: of the data
 *
 * Return: 0 or a negative errno.
 */
int rpmc_transfer(struct spi_mem *mem, u8 *buf, unsigned int len, enum spi_mem_data_dir dir)
{
	struct spi_mem_op op = rpmc_op(buf[0], buf + 1, len, dir);
	struct spi_transfer transfers[] = {
		{ .tx_buf = buf, .len = 1, .speed_hz = RPMC_HZ },
		{ .len = len, .speed_hz = RPMC_HZ },
	};

	if (rpmc_limit_clock(mem, &op))
		return spi_mem_exec_op(mem, &op);

	/* A plain transfer has a clock of its own. */
	if (dir == SPI_MEM_DATA_IN)
		transfers[1].rx_buf = buf + 1;
	else
		transfers[1].tx_buf = buf + 1;

	return spi_sync_transfer(mem->spi, transfers, ARRAY_SIZE(transfers));
}

static bool rpmc_supports(struct spi_mem *mem, struct spi_mem_op op)
{
	struct spi_controller *ctlr = mem->spi->controller;
	unsigned int len = op.data.nbytes;

	if (!rpmc_limit_clock(mem, &op) && !ctlr->transfer_one && !ctlr->transfer_one_message)
		return false;

	return spi_mem_supports_op(mem, &op) && !spi_mem_adjust_op_size(mem, &op) &&
	       op.data.nbytes == len;
}

/* Whether the controller can carry the longest frames. The flash is sent nothing. */
bool rpmc_bus_fits(const struct rpmc *rpmc)
{
	struct spi_mem *mem = rpmc->nor->spimem;
	unsigned int len = RPMC_FRAME_MAX - 1;

	if (rpmc->nor->reg_proto != SNOR_PROTO_1_1_1 ||
	    match_string(rpmc_short_controllers, ARRAY_SIZE(rpmc_short_controllers),
			 rpmc_controller_name(mem)) >= 0)
		return false;

	return rpmc_supports(mem, rpmc_op(rpmc->params.op1, rpmc->buf, len, SPI_MEM_DATA_OUT)) &&
	       rpmc_supports(mem, rpmc_op(rpmc->params.op2, rpmc->buf, len, SPI_MEM_DATA_IN));
}
