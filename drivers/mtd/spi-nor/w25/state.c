// SPDX-License-Identifier: GPL-2.0
/* Bringing the chip into the state that the driver works from. */

#include <linux/delay.h>

#include "w25.h"

int w25_wake(struct w25 *w25)
{
	int ret;

	if (!w25->asleep)
		return 0;

	ret = w25_send(w25, W25_OP_WAKE);
	w25->asleep = ret;
	udelay(W25_POWER_DOWN_US);

	return ret;
}

/**
 * w25_quiesce() - let the chip finish what it has begun
 * @w25: the chip
 *
 * A reset would be quicker, but leaves the block half erased and drops the
 * protection that a boot loader has set.
 *
 * Return: 0 or a negative errno.
 */
int w25_quiesce(struct w25 *w25)
{
	struct w25_job job;
	int ret;

	ret = w25_wait_idle(w25);
	if (ret || !w25_has(w25, W25_HAS_SR2))
		return ret;

	ret = w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;
	if (!(ret << 8 & W25_SR_SUS))
		return 0;

	ret = w25_send(w25, W25_OP_RESUME);
	/* The longest work that can be suspended. */
	w25_job_begin(w25, &job, W25_WORK_64K, 0);
	if (ret)
		return ret;

	ndelay(W25_RESUME_NS);

	return w25_wait_idle(w25);
}

/*
 * QE is stored, unless there is protection in force that the chip may store
 * with it: a boot loader may have meant that to be volatile.
 */
static int w25_enable_quad(struct w25 *w25)
{
	bool at_risk = w25->sr & (W25_SR_RANGE | W25_SR_SRP0);

	return w25_sr_update(w25, W25_SR_QE, W25_SR_QE,
			     at_risk && w25_has(w25, W25_HAS_VOLATILE_SR) ? W25_VOLATILE :
									    W25_STORED);
}

static int w25_set_read_params(struct w25 *w25, u8 params)
{
	if (!w25_has(w25, W25_HAS_READ_PARAMS) ||
	    !w25_supports_reg(w25, W25_OP_READ_PARAMS, SPI_MEM_DATA_OUT, 1))
		return 0;

	return w25_write_reg(w25, W25_OP_READ_PARAMS, params, 1);
}

/* Undo settings that earlier firmware may have left, and that no command reads. */
static int w25_reset_read_settings(struct w25 *w25)
{
	/* Three dummy bytes, four in 4-byte mode, and then W4 = 1: no wrapping. */
	unsigned int len = w25->addr.ads ? 5 : 4;
	struct spi_mem_op op = W25_OP(W25_OP_SET_WRAP,
				      SPI_MEM_OP_DATA_OUT(len, w25->nor->bouncebuf, 0));
	ssize_t ret = 0;

	memset(w25->nor->bouncebuf, 0xff, len);
	w25_op_setup(w25, &op, SNOR_PROTO_1_1_4, w25->part->max_mhz);
	if (w25->sr & W25_SR_QE && w25_has(w25, W25_HAS_QUAD_IO) && w25_may_send_quad(w25) &&
	    w25_supports(w25, &op))
		ret = w25_transfer(w25, &op, NULL);
	if (ret < 0)
		return ret;

	return w25_set_read_params(w25, w25->read.opt_in ? W25_PARAMS_8_CLOCKS : 0);
}

/* Undo the opt-in read modes. */
int w25_restore_read_defaults(struct w25 *w25)
{
	if (!w25->read.opt_in)
		return 0;

	return (w25->qpi ? w25_set_qpi(w25, false) : 0) ?: w25_set_read_params(w25, 0);
}

/**
 * w25_configure() - set an idle chip up for the chosen modes
 * @w25: the chip, with w25->sr current
 * @probing: fall back on any failure to set QE, not only on locked registers
 *
 * Without QE, the modes are chosen anew from those with at most two lines.
 *
 * Return: 0 or a negative errno.
 */
int w25_configure(struct w25 *w25, bool probing)
{
	int ret = w25_lacks_qe(w25) ? w25_enable_quad(w25) : 0;

	if (ret == -EACCES || (ret && probing)) {
		dev_warn(w25->nor->dev, "cannot set QE (%pe); not using quad modes\n",
			 ERR_PTR(ret));
		w25_forgo_quad(w25);
		ret = w25_choose_modes(w25) ?: w25_quiesce(w25);
	}

	return ret ?: w25_address_sync(w25) ?: w25_reset_read_settings(w25);
}

/**
 * w25_settle() - find out where the chip stands after an error, and set it up again
 * @w25: the chip
 *
 * Return: 0, or a negative errno with w25->stale still set.
 */
int w25_settle(struct w25 *w25)
{
	int ret;

	ret = w25_wake(w25) ?: w25_quiesce(w25) ?: w25_check_id(w25) ?:
	      w25_await_power_up(w25) ?: w25_write_disable(w25) ?: w25_sr_refresh(w25) ?:
	      w25_configure(w25, false) ?: w25_map_refresh(w25, w25_whole_chip(w25)) ?:
	      w25_address_park(w25);
	w25->stale = ret;

	return ret;
}
