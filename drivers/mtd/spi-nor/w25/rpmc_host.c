// SPDX-License-Identifier: GPL-2.0
/* The RPMC driver's way to a W25R chip. */

#include <linux/units.h>

#include "../rpmc/host.h"
#include "w25.h"

/* W25R256JV §9.6 */
#define W25_RPMC_MHZ	80

/* For the winbond,rpmc property: the W25R256JV's opcodes and typical times. */
static const struct rpmc_params w25r256jv_params = {
	.op1 = 0x9b,
	.op2 = 0x96,
	.counters = 4,
	.update_interval_s = 5,
	.read_us = 80,
	.write_us = 80,
	.long_write_us = 75000,
};

/* Unless the chip has to be @idle, a command need not wait for another task's job. */
static int w25_rpmc_claim(void *host, bool idle)
{
	struct w25 *w25 = host;

	if (!idle) {
		mutex_lock(&w25->bus_lock);
		if (w25->job)
			return 0;
		mutex_unlock(&w25->bus_lock);
	}

	return w25_lock(w25);
}

static void w25_rpmc_release(void *host)
{
	struct w25 *w25 = host;

	if (w25->job)
		mutex_unlock(&w25->bus_lock);
	else
		w25_unlock(w25, 0);
}

/* Return: false if the bus is too fast for @op, and spi-mem cannot slow it down. */
static bool w25_rpmc_limit_clock(struct w25 *w25, struct spi_mem_op *op)
{
	struct spi_mem *mem = w25->nor.spimem;

	if (mem->spi->max_speed_hz <= W25_RPMC_MHZ * HZ_PER_MHZ)
		return true;

	return !w25->quirks->fixed_clock && w25_op_set_freq(mem, op, W25_RPMC_MHZ * HZ_PER_MHZ);
}

/* Where spi-mem cannot slow down for one operation, a plain transfer can. */
static int w25_rpmc_plain_transfer(struct w25 *w25, const struct spi_mem_op *op)
{
	bool in = op->data.dir == SPI_MEM_DATA_IN;
	struct spi_transfer transfers[] = {
		{
			.tx_buf = w25->nor.bouncebuf,
			.len = 1,
			.speed_hz = W25_RPMC_MHZ * HZ_PER_MHZ,
		}, {
			.tx_buf = in ? NULL : op->data.buf.out,
			.rx_buf = in ? op->data.buf.in : NULL,
			.len = op->data.nbytes,
			.speed_hz = W25_RPMC_MHZ * HZ_PER_MHZ,
		},
	};

	w25->nor.bouncebuf[0] = op->cmd.opcode;

	return spi_sync_transfer(w25->nor.spimem->spi, transfers, ARRAY_SIZE(transfers));
}

static int w25_rpmc_transfer(void *host, u8 opcode, u8 *buf, unsigned int len, bool in)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(len, buf, 0));
	struct w25 *w25 = host;
	int ret;

	if (!in)
		w25->last_rpmc_command = ktime_get();

	op.data.dir = in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
	if (w25_rpmc_limit_clock(w25, &op))
		return w25_exec(w25, &op);

	ret = w25_leave_qpi(w25);
	if (ret)
		return ret;

	return w25_rpmc_plain_transfer(w25, &op);
}

static const struct rpmc_host_ops w25_rpmc_ops = {
	.claim = w25_rpmc_claim,
	.release = w25_rpmc_release,
	.transfer = w25_rpmc_transfer,
};

/* A frame cannot be split, or sent faster than the limit. */
static bool w25_rpmc_carries(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir)
{
	struct spi_mem *mem = w25->nor.spimem;
	struct spi_controller *ctlr = mem->spi->controller;
	struct spi_mem_op op = W25_OP(opcode,
				      SPI_MEM_OP_DATA_IN(RPMC_DATA_MAX, w25->nor.bouncebuf, 0));

	op.data.dir = dir;
	if (!w25_rpmc_limit_clock(w25, &op) && !ctlr->transfer_one && !ctlr->transfer_one_message)
		return false;

	return !w25->quirks->short_registers && w25_supports_as(w25, &op, SNOR_PROTO_1_1_1) &&
	       !spi_mem_adjust_op_size(mem, &op) && op.data.nbytes == RPMC_DATA_MAX;
}

/* Some controllers accept a long frame and then fail it. Reading a result is harmless. */
static bool w25_rpmc_frame_passes(struct w25 *w25, u8 op2)
{
	/* The first byte is for the opcode of a plain transfer. */
	u8 *buf = w25->nor.bouncebuf + W25_PAGE_SIZE / 2;
	int ret;

	if (w25_lock(w25))
		return false;

	ret = w25_rpmc_transfer(w25, op2, buf, RPMC_DATA_MAX, true);

	return !w25_unlock(w25, ret);
}

/* Damage must not turn an erase or a program into an RPMC opcode. */
static bool w25_rpmc_opcode_is_free(u8 opcode)
{
	static const u8 changing[] = {
		0x01, 0x02, 0x04, 0x06, 0x11, 0x12, 0x20, 0x21, 0x31, 0x32, 0x34, 0x36, 0x38, 0x39,
		0x42, 0x44, 0x50, 0x52, 0x60, 0x66, 0x75, 0x77, 0x7a, 0x7e, 0x98, 0x99, 0xb7, 0xb9,
		0xc2, 0xc5, 0xc7, 0xd8, 0xdc, 0xe9,
	};

	return !memchr(changing, opcode, sizeof(changing));
}

/* Whether a W25R part has this chip's ID. */
static bool w25_may_be_w25r(const struct w25 *w25)
{
	const struct w25_part *part = NULL;

	while ((part = w25_next_part(w25->part->id, part)))
		if (part->rpmc)
			return true;

	return false;
}

static enum w25_rpmc_state w25_rpmc_register(struct w25 *w25)
{
	struct rpmc_params params = w25r256jv_params;
	struct device *dev = w25->nor.dev;
	bool by_property = w25_may_be_w25r(w25) && device_property_present(dev, "winbond,rpmc");
	int ret;

	if (!by_property && !w25->sfdp.rpmc)
		return W25_RPMC_ABSENT;
	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_RPMC))
		return W25_RPMC_DISABLED;
	if (!by_property &&
	    (!rpmc_parse_params(w25->sfdp.rpmc, &params) || !w25_rpmc_opcode_is_free(params.op1) ||
	     !w25_rpmc_opcode_is_free(params.op2)))
		return W25_RPMC_ABSENT;

	if (!w25_rpmc_carries(w25, params.op1, SPI_MEM_DATA_OUT) ||
	    !w25_rpmc_carries(w25, params.op2, SPI_MEM_DATA_IN) ||
	    !w25_rpmc_frame_passes(w25, params.op2)) {
		dev_warn(dev, "no RPMC: the controller cannot send its 64-byte frames at %u MHz or less\n",
			 W25_RPMC_MHZ);
		return W25_RPMC_CONTROLLER;
	}

	ret = devm_rpmc_register(dev, &params, &w25_rpmc_ops, w25);
	if (ret) {
		dev_warn(dev, "no RPMC: %pe\n", ERR_PTR(ret));
		return W25_RPMC_FAILED;
	}

	return W25_RPMC_PRESENT;
}

void w25_rpmc_probe(struct w25 *w25)
{
	w25->rpmc = w25_rpmc_register(w25);
}
