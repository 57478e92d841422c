// SPDX-License-Identifier: GPL-2.0
/* Commands that need the chip prepared: those with an address, and those that start a job. */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include "w25.h"

/* Return: 0, or -EOPNOTSUPP if the controller has no way to all of @range. */
int w25_check_reach(struct w25 *w25, struct w25_range range)
{
	if (!w25_has(w25, W25_IS_BANKED) || w25->addressing != W25_ADDR_3_BYTE ||
	    w25_range_end(range) <= W25_BANK_SIZE)
		return 0;

	w25_err(w25, "the controller cannot reach addresses above 16 MiB\n");

	return -EOPNOTSUPP;
}

static int w25_select_and_check(struct w25 *w25, u32 addr, bool native)
{
	int ret;

	ret = w25_bank_select(w25, addr, native);
	if (ret || native || w25->address_checked)
		return ret;

	return w25_bank_check(w25);
}

/* Have a read at @addr land there. @native says whether its opcode is a 4-byte one. */
int w25_prepare_read(struct w25 *w25, u32 addr, bool native)
{
	if (!w25_has(w25, W25_IS_BANKED))
		return 0;

	return w25_retry(w25_select_and_check(w25, addr, native));
}

/* What the core's commands are given for @addr. */
u32 w25_core_address(const struct w25 *w25, u32 addr)
{
	return w25->nor.addr_nbytes == 3 ? addr % W25_BANK_SIZE : addr;
}

/* Give an ordinary opcode its address, once the chip has been prepared for that. */
void w25_address_op(const struct w25 *w25, struct spi_mem_op *op, u32 addr)
{
	op->addr.nbytes = w25->mode == 4 ? 4 : 3;
	op->addr.val = w25->mode == 4 ? addr : addr % W25_BANK_SIZE;
}

/* Whether an ordinary opcode can be used, on one line unless @op has its line widths. */
bool w25_supports_addressed(struct w25 *w25, struct spi_mem_op *op)
{
	/* Nothing tells in which mode the chip is. */
	if (w25_is_native(w25) && !w25_has(w25, W25_CAN_PARK))
		return false;

	op->addr.nbytes = w25->nor.addr_nbytes;
	if (!op->cmd.buswidth)
		spi_nor_spimem_setup_op(&w25->nor, op, SNOR_PROTO_1_1_1);

	return w25_supports(w25, op);
}

/* Run a read on one line, with an ordinary opcode. */
int w25_read_at(struct w25 *w25, struct spi_mem_op *op, u32 addr)
{
	int ret;

	ret = w25_prepare_read(w25, addr, false);
	if (ret)
		return ret;

	w25_address_op(w25, op, addr);

	return w25_exec(w25, op);
}

/* Return: SR1 after a write enable, or a negative errno. */
static int w25_send_write_enable(struct w25 *w25)
{
	int ret;

	ret = w25_send(w25, SPINOR_OP_WREN);
	if (ret)
		return ret;

	return w25_read_reg(w25, SPINOR_OP_RDSR);
}

/* The same, but a chip that has only just got its power is given the time to take it. */
int w25_test_write_enable(struct w25 *w25)
{
	int sr = w25_send_write_enable(w25);

	if (sr >= 0 && !(sr & (W25_SR_WEL | W25_SR_BUSY)))
		read_poll_timeout(w25_send_write_enable, sr, sr < 0 || sr & W25_SR_WEL,
				  W25_POWER_UP_US / 10, W25_POWER_UP_US, true, w25);

	return sr;
}

/* From any state in which the chip answers, to idle with WEL clear. */
int w25_reach_idle(struct w25 *w25)
{
	int ret;

	ret = w25_wake(w25);
	if (ret)
		return ret;

	ret = w25_finish_work(w25, W25_WORK_64K);
	if (ret)
		return ret;

	ret = w25_check_id(w25);
	if (ret)
		return ret;

	/* Nothing else tells whether the power has only just come back. */
	ret = w25_has(w25, W25_SHOWS_WEL) ? w25_test_write_enable(w25) : 0;
	if (ret < 0)
		return ret;

	return w25_write_disable(w25);
}

/* Send a write enable. If that can be seen, make sure that the chip was idle and has taken it. */
int w25_write_enable(struct w25 *w25)
{
	int sr;

	if (!w25_has(w25, W25_SHOWS_WEL))
		return w25_send(w25, SPINOR_OP_WREN);

	sr = w25_test_write_enable(w25);
	if (sr < 0)
		return sr;
	if ((sr & (W25_SR_WEL | W25_SR_BUSY)) == W25_SR_WEL)
		return 0;

	/* Another master's work is no error: it is waited for before the next try. */
	if (!(sr & W25_SR_BUSY))
		w25_err(w25, "the chip does not take a write enable (SR1 %02x)\n", sr);
	w25->stale = true;

	return -EAGAIN;
}

/* Return: the opcode of an erase, in the core's way of addressing; 0 if there is none. */
u8 w25_erase_opcode(const struct w25 *w25, enum w25_work work)
{
	static const u8 opcodes[W25_WORK_COUNT][2] = {
		[W25_WORK_4K] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B },
		[W25_WORK_32K] = { SPINOR_OP_BE_32K },
		[W25_WORK_64K] = { SPINOR_OP_SE, SPINOR_OP_SE_4B },
		[W25_WORK_CHIP] = { SPINOR_OP_CHIP_ERASE, SPINOR_OP_CHIP_ERASE },
	};

	return opcodes[work][w25_is_native(w25)];
}

static int w25_prepare_job(struct w25 *w25, struct w25_job *job)
{
	bool banked = w25_has(w25, W25_IS_BANKED) && (!job->op || job->op->addr.nbytes);
	bool native = !job->op && w25_is_native(w25);
	int ret;

	if (banked) {
		ret = w25_bank_select(w25, job->range.start, native);
		if (ret)
			return ret;
	}

	/* A chip that has just worked on one page takes the write enable for the next. */
	if (w25->was_busy && job->work == W25_WORK_PAGE) {
		ret = w25_send(w25, SPINOR_OP_WREN);
	} else {
		ret = w25_write_enable(w25);
		job->used_wel = w25_has(w25, W25_SHOWS_WEL);
	}
	if (ret || !banked || native)
		return ret;

	return w25_bank_check(w25);
}

static int w25_send_job(struct w25 *w25, struct w25_job *job)
{
	u32 addr = w25_core_address(w25, job->range.start);
	struct spi_nor *nor = &w25->nor;
	struct spi_mem_op *op = job->op;
	u8 opcode;
	int ret;

	if (op) {
		if (op->addr.nbytes)
			w25_address_op(w25, op, job->range.start);
		if (job->data)
			memcpy(nor->bouncebuf, job->data, op->data.nbytes);
		return w25_exec(w25, op);
	}

	if (job->data) {
		ret = spi_nor_write_data(nor, addr, job->range.len, job->data);
		if (ret <= 0)
			return ret ?: -EIO;

		job->range.len = ret;
		return 0;
	}

	opcode = nor->erase_opcode;
	nor->erase_opcode = w25_erase_opcode(w25, job->work);
	ret = spi_nor_erase_sector(nor, addr);
	nor->erase_opcode = opcode;

	return ret;
}

/**
 * w25_modify() - send a write enable and a command, and wait for the end of its job
 * @w25: the chip, idle
 * @job: says what to send, and gets what was seen
 *
 * These chips ignore a refused command in silence. Unless &w25_job.seen_busy is set
 * afterwards, the caller has to find out whether the job was done.
 *
 * Return: 0; -EAGAIN, with nothing sent, if the chip was not ready; or another errno.
 */
int w25_modify(struct w25 *w25, struct w25_job *job)
{
	int ret;

	ret = w25_prepare_job(w25, job);
	if (!ret) {
		job->sent = true;
		ret = w25_send_job(w25, job);
	}
	if (ret) {
		w25->was_busy = false;
		w25->stale = true;
		return ret;
	}

	job->typical_us = w25_work_time(w25->part, job->work).typ_us;
	if (job->work == W25_WORK_PAGE)
		job->typical_us = job->typical_us * job->range.len / W25_PAGE_SIZE;
	ret = w25_wait(w25, job);
	w25->was_busy = job->seen_busy;
	if (ret || !job->all_dies || !w25_has(w25, W25_IS_STACKED))
		return ret;

	return w25_finish_work(w25, job->work);
}
