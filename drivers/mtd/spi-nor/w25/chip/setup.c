// SPDX-License-Identifier: GPL-2.0
/* Bringing the chip into the state that the driver works from. */

#include "chip.h"

static bool w25_lacks_qe(const struct w25 *w25)
{
	return w25_uses_quad(w25) && !(w25_sr(w25) & W25_SR_QE);
}

static int w25_set_read_params(struct w25 *w25, u8 params)
{
	if (!w25_has(w25, W25_HAS_READ_PARAMS) ||
	    !w25_supports_reg(w25, W25_OP_READ_PARAMS, SPI_MEM_DATA_OUT, 1))
		return 0;

	return w25_write_reg(w25, W25_OP_READ_PARAMS, params, 1);
}

/* Only reads with the address on four lines wrap, and 77h has its data on four. */
static int w25_end_wrapping(struct w25 *w25)
{
	/* Three dummy bytes, four in 4-byte mode, and then W4 = 1: no wrapping. */
	unsigned int len = w25_in_4_byte_mode(w25) ? 5 : 4;
	struct spi_mem_op op = W25_OP(W25_OP_SET_WRAP,
				      SPI_MEM_OP_DATA_OUT(len, w25->nor->bouncebuf, 0));
	bool sends_quad = w25_quirks(w25)->quad_out ||
			  w25_program_command(w25)->op.data.buswidth == 4;

	memset(w25->nor->bouncebuf, 0xff, len);
	w25_op_setup(w25, &op, SNOR_PROTO_1_1_4, w25->part->clocks->max);
	if (w25_read_command(w25)->op.addr.buswidth != 4 || !w25_has(w25, W25_HAS_QUAD_IO) ||
	    !sends_quad || !w25_supports(w25, &op))
		return 0;

	return min_t(ssize_t, w25_transfer(w25, &op, NULL), 0);
}

/* Undo the opt-in read modes. */
int w25_restore_read_defaults(struct w25 *w25)
{
	int ret;

	if (!w25_has_own_params(w25_read_command(w25)))
		return 0;

	ret = w25_leave_qpi(w25);
	if (ret)
		return ret;

	return w25_set_read_params(w25, 0);
}

static int w25_do_without_quad(struct w25 *w25, int reason, bool probing)
{
	int ret;

	dev_warn(w25->nor->dev, "cannot set QE (%pe); not using quad modes\n", ERR_PTR(reason));
	w25_forgo_quad(w25);
	/* After probe, no read is tested. */
	if (!probing)
		w25_forgo_reads(w25, ~w25_trusted_reads(w25));
	ret = w25_choose_modes(w25);
	if (ret)
		return ret;

	return w25_finish_work(w25);
}

/**
 * w25_set_up_modes() - set an idle chip up for the chosen modes
 * @w25: the chip, with w25_sr() current
 * @probing: fall back on any failure to set QE, not only on locked registers
 *
 * Without QE, the modes are chosen anew from those with at most two lines.
 *
 * Return: 0 or a negative errno.
 */
int w25_set_up_modes(struct w25 *w25, bool probing)
{
	int ret;

	/* Stored, as by the stock driver, so that reads go on after a reset of the chip. */
	if (w25_lacks_qe(w25)) {
		ret = w25_sr_update(w25, W25_SR_QE, W25_SR_QE, W25_STORED);
		if (ret == -EACCES || (ret && probing))
			ret = w25_do_without_quad(w25, ret, probing);
		if (ret)
			return ret;
	}

	ret = w25_address_resync(w25);
	if (ret)
		return ret;

	/* Earlier firmware may have left these two settings, and no command reads them. */
	ret = w25_end_wrapping(w25);
	if (ret)
		return ret;

	return w25_set_read_params(w25, w25_has_own_params(w25_read_command(w25)) ?
					W25_PARAMS_8_CLOCKS : 0);
}

/* From any state in which the chip answers, to idle with WEL clear and w25_sr() current. */
static int w25_reach_idle(struct w25 *w25)
{
	int ret;

	ret = w25_wake(w25);
	if (ret)
		return ret;

	ret = w25_finish_work(w25);
	if (ret)
		return ret;

	ret = w25_check_id(w25);
	if (ret)
		return ret;

	ret = w25_await_power_up(w25);
	if (ret)
		return ret;

	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	return w25_sr_refresh(w25);
}

/**
 * w25_resync() - find out where the chip stands after an error, and set it up again
 * @w25: the chip
 *
 * Return: 0, or a negative errno with the chip stale.
 */
int w25_resync(struct w25 *w25)
{
	int ret;

	w25_mark_stale(w25);
	ret = w25_reach_idle(w25);
	if (ret)
		return ret;

	ret = w25_set_up_modes(w25, false);
	if (ret)
		return ret;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret)
		return ret;

	ret = w25_address_park(w25);
	if (ret)
		return ret;

	w25_clear_stale(w25);

	return 0;
}

/* Leave a chip that runs no work as a boot ROM expects it, if possible even after an error. */
int w25_park(struct w25 *w25)
{
	int ret;

	if (!w25_is_stale(w25) && !w25_lacks_qe(w25)) {
		ret = w25_address_park(w25);
		if (!w25_is_stale(w25))
			return ret;
	}

	return w25_resync(w25);
}
