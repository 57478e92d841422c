// SPDX-License-Identifier: GPL-2.0
/* Sending a frame and waiting for its result. */

#include <linux/delay.h>
#include <linux/mtd/spi-nor.h>

#include "rpmc.h"

/* Four times the longest increment of the W25R256JV, 250 ms. */
#define RPMC_MIN_TIMEOUT_US	USEC_PER_SEC
#define RPMC_MIN_DELAY_US	20

/* Unless a command occupies the whole chip, the bus is free between its frames. */
static int rpmc_transfer(struct rpmc *rpmc, u8 opcode, unsigned int len, bool in)
{
	bool claim = !rpmc->params.poll_sr;
	int ret = claim ? rpmc->ops->claim(rpmc->host, false) : 0;

	if (ret)
		return ret;

	ret = rpmc->ops->transfer(rpmc->host, opcode, rpmc->buf, len, in);
	if (claim)
		rpmc->ops->release(rpmc->host);

	return ret;
}

/*
 * The dummy byte is read as data, since some controllers drop one that has no
 * address. Return: the status, with @len bytes from it on in rpmc->buf + 1.
 */
static int rpmc_op2(struct rpmc *rpmc, unsigned int len)
{
	int ret = rpmc_transfer(rpmc, rpmc->params.op2, 1 + len, true);

	if (ret)
		return ret;
	if (rpmc->buf[1] == 0xff)
		return -ENXIO;

	return rpmc->buf[1];
}

/* Return: 1 while a command runs, 0 after it, or a negative errno. */
static int rpmc_busy(struct rpmc *rpmc)
{
	int ret;

	if (rpmc->params.poll_sr) {
		ret = rpmc_transfer(rpmc, SPINOR_OP_RDSR, 1, true);
		if (ret)
			return ret;

		return !!(rpmc->buf[0] & SR_WIP);
	}

	ret = rpmc_op2(rpmc, 1);
	if (ret < 0)
		return ret;

	return !!(ret & RPMC_STATUS_BUSY);
}

static int rpmc_wait(struct rpmc *rpmc, u32 delay_us)
{
	u32 long_us = rpmc->params.long_write_us;
	ktime_t deadline = ktime_add_us(ktime_get(), max_t(u32, RPMC_MIN_TIMEOUT_US, 2 * long_us));
	bool late;
	int ret;

	do {
		if (delay_us)
			fsleep(delay_us);
		late = ktime_after(ktime_get(), deadline);
		ret = rpmc_busy(rpmc);
		delay_us = max_t(u32, min(2 * delay_us, long_us / 8), RPMC_MIN_DELAY_US);
	} while (ret > 0 && !late);

	return ret > 0 ? -ETIMEDOUT : ret;
}

static int rpmc_run(struct rpmc *rpmc, const u8 *frame, u8 *reply)
{
	enum rpmc_type type = frame[1];
	unsigned int len = rpmc_frame_size(type) - 1;
	bool writes = type == RPMC_WRITE_ROOT_KEY || type == RPMC_INCREMENT;
	int ret;

	/* A busy chip would drop the frame, and show the status of the one before. */
	ret = rpmc_wait(rpmc, 0);
	if (ret)
		return ret;

	memcpy(rpmc->buf, frame + 1, len);
	ret = rpmc_transfer(rpmc, frame[0], len, false);
	memzero_explicit(rpmc->buf, len);
	if (ret)
		return ret;

	ret = rpmc_wait(rpmc, writes ? rpmc->params.write_us : rpmc->params.read_us);
	if (ret)
		return ret;

	len = type == RPMC_REQUEST ? RPMC_REPLY_SIZE : 1;
	ret = rpmc_op2(rpmc, len);
	if (ret >= 0 && reply)
		memcpy(reply, rpmc->buf + 1, len);

	return ret;
}

/**
 * rpmc_exchange() - run one command
 * @rpmc: the device, locked
 * @frame: a frame of a known type
 * @reply: NULL, or gets the status; after a request, %RPMC_REPLY_SIZE bytes
 *
 * Return: the chip's status, which is not signed, or a negative errno.
 */
int rpmc_exchange(struct rpmc *rpmc, const u8 *frame, u8 *reply)
{
	int ret;

	lockdep_assert_held(&rpmc->lock);
	if (!rpmc->host)
		return -ENODEV;
	if (!rpmc->params.poll_sr)
		return rpmc_run(rpmc, frame, reply);

	ret = rpmc->ops->claim(rpmc->host, true);
	if (ret)
		return ret;

	ret = rpmc_run(rpmc, frame, reply);
	rpmc->ops->release(rpmc->host);

	return ret;
}
