// SPDX-License-Identifier: GPL-2.0
/*
 * Sending a frame and waiting for its result.
 *
 * A chip that has not heard a frame still shows the status of the one before, and
 * nothing signs a status. So one counts only if the chip was seen busy with this
 * frame, or if it has changed. Otherwise a harmless frame changes it, and the
 * frame is sent again.
 */

#include <linux/delay.h>
#include <linux/mtd/spi-nor.h>
#include <linux/pm_runtime.h>

#include "rpmc.h"

/* Four times the longest increment of the W25R256JV, 250 ms. */
#define RPMC_MIN_TIMEOUT_US	USEC_PER_SEC
#define RPMC_MIN_DELAY_US	20
/* One that is missed, one whose answer happens to be the old status, and one that tells. */
#define RPMC_TRIES		3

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
 * address. An undriven line reads as FFh or 00h, so those are asked for twice.
 *
 * Return: the status, with @len bytes from it on in rpmc->buf + 1.
 */
static int rpmc_op2(struct rpmc *rpmc, unsigned int len)
{
	int ret, tries = 0;
	u8 status;

	do {
		ret = rpmc_transfer(rpmc, rpmc->params.op2, 1 + len, true);
		if (ret)
			return ret;

		status = rpmc->buf[1];
	} while ((status == 0xff || status == RPMC_STATUS_NONE) && !tries++);

	return status == 0xff ? -ENXIO : status;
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

static bool rpmc_writes(const u8 *frame)
{
	return frame[1] == RPMC_WRITE_ROOT_KEY || frame[1] == RPMC_INCREMENT;
}

static unsigned int rpmc_reply_size(const u8 *frame)
{
	return frame[1] == RPMC_REQUEST ? RPMC_REPLY_SIZE : 1;
}

/* Return: the status after @frame, which is in doubt unless the chip @was_busy. */
static int rpmc_send(struct rpmc *rpmc, const u8 *frame, bool *was_busy)
{
	unsigned int len = rpmc_frame_size(frame[1]) - 1;
	int ret;

	memcpy(rpmc->buf, frame + 1, len);
	ret = rpmc_transfer(rpmc, frame[0], len, false);
	memzero_explicit(rpmc->buf, len);
	if (!ret)
		ret = rpmc_busy(rpmc);
	if (ret < 0)
		return ret;

	*was_busy = ret;
	ret = rpmc_wait(rpmc, rpmc_writes(frame) ? rpmc->params.write_us : rpmc->params.read_us);
	if (ret)
		return ret;

	return rpmc_op2(rpmc, rpmc_reply_size(frame));
}

/*
 * An unsigned frame for a counter that does not exist changes nothing but the status. A
 * request gives one error, and a root key another; that key is the one that can be replaced.
 *
 * Return: a status other than @old, or a negative errno.
 */
static int rpmc_change_status(struct rpmc *rpmc, int old)
{
	u8 frame[RPMC_FRAME_MAX] = { rpmc->params.op1, RPMC_REQUEST, rpmc->params.counters };
	int status, tries = 0;
	bool was_busy;

	if (old == RPMC_STATUS_SIGNATURE)
		frame[1] = RPMC_WRITE_ROOT_KEY;
	memset(frame + RPMC_HEADER_SIZE, 0xff, RPMC_KEY_SIZE);

	do {
		status = rpmc_send(rpmc, frame, &was_busy);
	} while (status == old && !tries++);

	return status == old ? -ENXIO : status;
}

static int rpmc_run(struct rpmc *rpmc, const u8 *frame)
{
	int status, old, tries;
	bool was_busy;

	/* A busy chip would drop the frame. */
	status = rpmc_wait(rpmc, 0);
	if (!status)
		status = rpmc_op2(rpmc, 1);

	for (tries = 0; status >= 0 && tries < RPMC_TRIES; tries++) {
		/* A write's success must show at once, as sending it again would fail. */
		if (tries || (rpmc_writes(frame) && status == RPMC_STATUS_OK))
			status = rpmc_change_status(rpmc, status);
		if (status < 0)
			break;

		old = status;
		status = rpmc_send(rpmc, frame, &was_busy);
		if (status != old || was_busy)
			return status;
	}

	return status < 0 ? status : -ENXIO;
}

static int rpmc_run_on_idle_chip(struct rpmc *rpmc, const u8 *frame)
{
	int ret;

	ret = rpmc->ops->claim(rpmc->host, true);
	if (ret)
		return ret;

	ret = rpmc_run(rpmc, frame);
	rpmc->ops->release(rpmc->host);

	return ret;
}

/**
 * rpmc_exchange() - run one command
 * @rpmc: the device, locked
 * @frame: a frame of a known type
 * @reply: NULL, or gets the status; after a request, %RPMC_REPLY_SIZE bytes
 *
 * Return: the chip's status for this frame, which is not signed, or a negative errno.
 */
int rpmc_exchange(struct rpmc *rpmc, const u8 *frame, u8 *reply)
{
	struct device *flash = rpmc->dev.parent;
	int ret;

	lockdep_assert_held(&rpmc->lock);
	if (!rpmc->host)
		return -ENODEV;

	/* A command runs on while the bus is free. The call fails only if there is no PM. */
	pm_runtime_get_sync(flash);
	ret = rpmc->params.poll_sr ? rpmc_run_on_idle_chip(rpmc, frame) : rpmc_run(rpmc, frame);
	pm_runtime_put_autosuspend(flash);

	if (ret >= 0 && reply)
		memcpy(reply, rpmc->buf + 1, rpmc_reply_size(frame));

	return ret;
}
