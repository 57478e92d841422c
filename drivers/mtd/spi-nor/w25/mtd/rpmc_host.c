// SPDX-License-Identifier: GPL-2.0
/* The RPMC driver's way to a W25R chip. */

#include <linux/units.h>

#include "../../rpmc/host.h"
#include "mtd.h"

/* W25R256JV §9.6 */
#define W25_RPMC_MHZ	80
#define W25_RPMC_LONGEST_MS	250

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

struct w25_rpmc {
	enum w25_rpmc_state state;	/* why there is a counter device, or none */
	ktime_t last_command;
};

int w25_rpmc_init(struct w25 *w25)
{
	w25->rpmc = w25_zalloc(w25, sizeof(*w25->rpmc));

	return w25->rpmc ? 0 : -ENOMEM;
}

enum w25_rpmc_state w25_rpmc_state(const struct w25 *w25)
{
	return w25->rpmc->state;
}

/* A command runs on while the bus is free. Keep the bus until it must have ended. */
void w25_rpmc_let_finish(struct w25 *w25)
{
	w25_sleep_until(ktime_add_ms(w25->rpmc->last_command, W25_RPMC_LONGEST_MS + 1));
}

static int w25_rpmc_claim(void *w25, bool idle)
{
	return idle ? w25_enter(w25) : w25_enter_busy(w25);
}

static void w25_rpmc_release(void *w25)
{
	w25_leave(w25, 0);
}

/* Where spi-mem cannot slow down for one operation, a plain transfer can. */
static int w25_rpmc_plain_transfer(struct w25 *w25, const struct spi_mem_op *op)
{
	bool in = op->data.dir == SPI_MEM_DATA_IN;
	struct spi_transfer transfers[] = {
		{
			.tx_buf = w25->nor->bouncebuf,
			.len = 1,
			.speed_hz = W25_RPMC_MHZ * HZ_PER_MHZ,
		}, {
			.tx_buf = in ? NULL : op->data.buf.out,
			.rx_buf = in ? op->data.buf.in : NULL,
			.len = op->data.nbytes,
			.speed_hz = W25_RPMC_MHZ * HZ_PER_MHZ,
		},
	};

	w25->nor->bouncebuf[0] = op->cmd.opcode;

	return spi_sync_transfer(w25->nor->spimem->spi, transfers, ARRAY_SIZE(transfers));
}

static int w25_rpmc_transfer(void *host, u8 opcode, u8 *buf, unsigned int len, bool in)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(len, buf, 0));
	struct w25 *w25 = host;
	ssize_t ret;

	if (!in)
		w25->rpmc->last_command = ktime_get();

	op.data.dir = in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
	if (!w25_op_setup(w25, &op, SNOR_PROTO_1_1_1, W25_RPMC_MHZ))
		return w25_rpmc_plain_transfer(w25, &op);

	ret = w25_transfer(w25, &op, NULL);

	return min_t(ssize_t, ret, 0);
}

static const struct rpmc_host_ops w25_rpmc_ops = {
	.claim = w25_rpmc_claim,
	.release = w25_rpmc_release,
	.transfer = w25_rpmc_transfer,
};

/* A frame cannot be split, or sent faster than the limit. */
static bool w25_rpmc_carries(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir)
{
	struct spi_mem *mem = w25->nor->spimem;
	struct spi_controller *ctlr = mem->spi->controller;
	struct spi_mem_op op = W25_OP(opcode,
				      SPI_MEM_OP_DATA_IN(RPMC_DATA_MAX, w25->nor->bouncebuf, 0));

	op.data.dir = dir;
	if (!w25_op_setup(w25, &op, SNOR_PROTO_1_1_1, W25_RPMC_MHZ) &&
	    !ctlr->transfer_one && !ctlr->transfer_one_message)
		return false;

	return !w25_quirks(w25)->short_registers && w25_supports(w25, &op) &&
	       !spi_mem_adjust_op_size(mem, &op) && op.data.nbytes == RPMC_DATA_MAX;
}

/* Some controllers accept a long frame and then fail it. Reading a result is harmless. */
static bool w25_rpmc_frame_passes(struct w25 *w25, u8 op2)
{
	/* The first byte is for the opcode of a plain transfer. */
	u8 *buf = w25->nor->bouncebuf + W25_PAGE_SIZE / 2;
	int ret;

	if (w25_quirks(w25)->exact)
		return true;
	if (w25_enter(w25))
		return false;

	ret = w25_rpmc_transfer(w25, op2, buf, RPMC_DATA_MAX, true);

	return !w25_leave(w25, ret);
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
	struct device *dev = w25->nor->dev;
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
	w25->rpmc->state = w25_rpmc_register(w25);
}
