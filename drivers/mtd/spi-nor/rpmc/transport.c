// SPDX-License-Identifier: GPL-2.0
/*
 * Sending a frame and waiting for its result.
 *
 * A chip that has not heard a frame still shows the status of the one before. So if
 * it was not seen busy, and its status has not changed, the frame is sent once more.
 * That does no harm: a refused frame changes nothing, and nor does a read.
 */

#include <linux/delay.h>
#include <linux/pm_runtime.h>
#include <linux/sched.h>

#include "rpmc.h"

/* Four times the longest increment of the W25R256JV, 250 ms. */
#define RPMC_MIN_TIMEOUT_US	USEC_PER_SEC
#define RPMC_MIN_DELAY_US	20

/* In the buffer, after the opcode of OP2 and its dummy byte. */
#define RPMC_REPLY_AT		2

/* Whether the array may have the chip while a command runs. Otherwise it waits for the end. */
static bool rpmc_shares_chip(const struct rpmc *rpmc)
{
	return rpmc->host->beside_array && !rpmc->params.poll_sr;
}

static int rpmc_begin_frames(struct rpmc *rpmc)
{
	return rpmc_shares_chip(rpmc) ? rpmc->host->lock(rpmc->nor, false) : 0;
}

static void rpmc_end_frames(struct rpmc *rpmc)
{
	if (rpmc_shares_chip(rpmc))
		rpmc->host->unlock(rpmc->nor);
}

static int rpmc_frame(struct rpmc *rpmc, unsigned int len, enum spi_mem_data_dir dir)
{
	int ret = rpmc_transfer(rpmc->nor->spimem, rpmc->buf, len, dir);

	/* A controller's word for a frame that is too long would blame the user's arguments. */
	return ret == -EINVAL ? -EIO : ret;
}

/*
 * The dummy byte is read as data, since some controllers drop one that has no
 * address. An undriven line reads as FFh or 00h, so those are asked for twice.
 *
 * Return: the status, with @len bytes from it on at %RPMC_REPLY_AT.
 */
static int rpmc_op2(struct rpmc *rpmc, unsigned int len)
{
	int ret, tries = 0;
	u8 status;

	rpmc->buf[0] = rpmc->params.op2;
	do {
		ret = rpmc_frame(rpmc, 1 + len, SPI_MEM_DATA_IN);
		if (ret)
			return ret;

		status = rpmc->buf[RPMC_REPLY_AT];
	} while ((status == 0xff || status == RPMC_STATUS_NONE) && !tries++);

	return status == 0xff ? -ENXIO : status;
}

/* Return: the status, which may be just %RPMC_STATUS_BUSY; otherwise as rpmc_op2(). */
static int rpmc_poll(struct rpmc *rpmc, unsigned int len)
{
	int ret;

	if (rpmc->params.poll_sr) {
		rpmc->buf[0] = SPINOR_OP_RDSR;
		ret = rpmc_frame(rpmc, 1, SPI_MEM_DATA_IN);
		if (ret)
			return ret;
		/* All ones may be an undriven line, which OP2 shows. */
		if (rpmc->buf[1] & SR_WIP && rpmc->buf[1] != 0xff)
			return RPMC_STATUS_BUSY;
	}

	return rpmc_op2(rpmc, len);
}

static bool rpmc_is_busy(int status)
{
	return status >= 0 && status & RPMC_STATUS_BUSY;
}

/* Return: the status of the idle chip, with @len bytes as from rpmc_op2(). */
static int rpmc_wait(struct rpmc *rpmc, u32 delay_us, unsigned int len)
{
	u32 long_us = rpmc->params.long_write_us;
	ktime_t deadline = ktime_add_us(ktime_get(), max_t(u32, RPMC_MIN_TIMEOUT_US, 2 * long_us));
	bool late;
	int ret;

	do {
		if (delay_us)
			fsleep(delay_us);
		late = ktime_after(ktime_get(), deadline);
		ret = rpmc_begin_frames(rpmc);
		if (ret)
			return ret;

		ret = rpmc_poll(rpmc, len);
		rpmc_end_frames(rpmc);
		delay_us = max_t(u32, min(2 * delay_us, long_us / 8), RPMC_MIN_DELAY_US);
	} while (rpmc_is_busy(ret) && !late);

	return rpmc_is_busy(ret) ? -ETIMEDOUT : ret;
}

static unsigned int rpmc_reply_size(const u8 *frame)
{
	return frame[1] == RPMC_REQUEST ? RPMC_REPLY_SIZE : 1;
}

/**
 * rpmc_send() - send a frame to the idle chip
 * @rpmc: the device
 * @frame: the frame
 * @old: the status before it
 * @heard: is set to whether the chip has shown that it has taken the frame
 *
 * Return: the status after it, or a negative errno.
 */
static int rpmc_send(struct rpmc *rpmc, const u8 *frame, int old, bool *heard)
{
	u32 delay_us = rpmc_writes(frame[1]) ? rpmc->params.write_us : rpmc->params.read_us;
	unsigned int size = rpmc_frame_size(frame[1]);
	int ret;

	*heard = false;
	ret = rpmc_begin_frames(rpmc);
	if (ret)
		return ret;

	memcpy(rpmc->buf, frame, size);
	ret = rpmc_frame(rpmc, size - 1, SPI_MEM_DATA_OUT);
	memzero_explicit(rpmc->buf, size);
	if (!ret)
		ret = rpmc_poll(rpmc, rpmc_reply_size(frame));
	rpmc_end_frames(rpmc);

	*heard = ret >= 0 && ret != old;
	rpmc->has_answered |= *heard;

	return rpmc_is_busy(ret) ? rpmc_wait(rpmc, delay_us, rpmc_reply_size(frame)) : ret;
}

static int rpmc_run(struct rpmc *rpmc, const u8 *frame)
{
	u8 refused[RPMC_HEADER_SIZE] = { rpmc->params.op1, RPMC_RESERVED };
	int old, status;
	bool heard;

	/* A busy chip would drop the frame. */
	old = rpmc_wait(rpmc, 0, 1);
	if (old < 0)
		return old;

	status = rpmc_send(rpmc, frame, old, &heard);
	if (status < 0 || heard)
		return status;

	/* If the chip has taken this write, it would refuse it now. */
	if (status == RPMC_STATUS_OK && rpmc_writes(frame[1]))
		return status;

	status = rpmc_send(rpmc, frame, old, &heard);
	if (status < 0 || heard)
		return status;
	if (status == RPMC_STATUS_NONE)
		return -ENXIO;
	if (rpmc->has_answered || status & RPMC_STATUS_SIGNATURE)
		return status;

	/* The status may be from earlier firmware, and a filter may drop all of our frames. */
	status = rpmc_send(rpmc, refused, old, &heard);
	if (status < 0)
		return status;

	return heard ? rpmc_send(rpmc, frame, status, &heard) : -ENXIO;
}

static int rpmc_run_on_idle_chip(struct rpmc *rpmc, const u8 *frame)
{
	int ret;

	ret = rpmc->host->lock(rpmc->nor, true);
	if (ret)
		return ret;

	ret = rpmc_run(rpmc, frame);
	rpmc->host->unlock(rpmc->nor);

	return ret;
}

/* Each kind has a rate of its own, so that increments cannot hide a root key. */
static void rpmc_log_write(struct device *flash, const u8 *frame, int status)
{
	int len = strnlen(current->comm, TASK_COMM_LEN), pid = task_tgid_nr(current);
	const char *result = status == RPMC_STATUS_OK ? "taken" : "refused or in doubt";

	if (frame[1] == RPMC_WRITE_ROOT_KEY)
		dev_notice_ratelimited(flash, "%*pE[%d]: sent RPMC counter %u a %s root key: %s\n",
				       len, current->comm, pid, frame[2],
				       rpmc_is_temporary_key(frame + RPMC_HEADER_SIZE) ?
				       "temporary" : "permanent", result);
	else if (frame[1] == RPMC_INCREMENT)
		dev_notice_ratelimited(flash, "%*pE[%d]: sent RPMC counter %u an increment from %u: %s\n",
				       len, current->comm, pid, frame[2],
				       rpmc_value_at(frame + RPMC_HEADER_SIZE), result);
}

/**
 * rpmc_exchange() - run one command
 * @rpmc: the device, locked
 * @frame: the command
 * @reply: NULL, or gets the status; after a request, %RPMC_REPLY_SIZE bytes
 *
 * After a success, a write that the chip has missed looks like a success too.
 *
 * Return: the chip's status for this frame, which is not signed, or a negative errno.
 */
int rpmc_exchange(struct rpmc *rpmc, const u8 *frame, u8 *reply)
{
	struct device *flash = rpmc->dev.parent;
	int ret;

	lockdep_assert_held(&rpmc->lock);
	if (!rpmc->nor)
		return -ENODEV;

	/* A command runs on while the bus is free. The call fails only if there is no PM. */
	pm_runtime_get_sync(flash);
	if (rpmc_shares_chip(rpmc))
		ret = rpmc_run(rpmc, frame);
	else
		ret = rpmc_run_on_idle_chip(rpmc, frame);
	pm_runtime_put_autosuspend(flash);
	rpmc_log_write(flash, frame, ret);

	if (ret >= 0 && reply)
		memcpy(reply, rpmc->buf + RPMC_REPLY_AT, rpmc_reply_size(frame));

	return ret;
}
