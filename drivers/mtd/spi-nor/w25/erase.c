// SPDX-License-Identifier: GPL-2.0
/* Erasing the array. A blank block is erased too: an interrupted erase may read as blank. */

#include <linux/sched.h>
#include <trace/events/w25.h>

#include "w25.h"

/*
 * Sleep through the erase with the bus free. It returns with the bus locked,
 * unless @locked says otherwise.
 *
 * Return: 1 if the erase was seen from start to end, 0 if the cells must show
 * that it has happened, or a negative errno.
 */
static int w25_await_end(struct w25 *w25, struct w25_erase *erase, bool *locked)
{
	ktime_t due;
	int ret;

	ret = w25_job_poll(w25, &erase->job);
	if (ret <= 0)
		return ret;

	w25->erasing = erase;
	w25_erase_runs(w25, erase->job.start, 0);
	do {
		due = erase->job.due;
		w25_unlock_bus(w25);
		w25_sleep_until(due);
		ret = w25_lock_bus(w25);
		if (ret) {
			mutex_lock(&w25->lock);
			w25->erasing = NULL;
			w25->stale = true;
			mutex_unlock(&w25->lock);
			*locked = false;
			return ret;
		}

		/* After another task's error, the erase may even be left suspended. */
		if (w25->stale) {
			w25->erasing = NULL;
			erase->job.wel = true;
			return w25_settle(w25);
		}

		/* A task that meant to suspend it may have found it ended. */
		ret = w25->erasing ? w25_job_poll(w25, &erase->job) : 0;
	} while (ret > 0);
	w25->erasing = NULL;

	/* An erase that has missed its resume is not busy either. */
	if (!ret && erase->suspended_at)
		ret = w25_quiesce(w25);

	/* A bus that reads all zeroes also looks ready. */
	return ret ?: w25_check_id(w25) ?: 1;
}

/* Run the first command of the plan for @rest, with the chip entered, and leave it. */
static int w25_erase_step(struct w25 *w25, struct w25_range *rest)
{
	enum w25_work work = w25_plan_erase(w25->part, w25->erases, rest->start,
					    w25_range_end(*rest));
	struct w25_erase erase = { .range = { rest->start, w25_erase_size(w25->part, work) } };
	const struct w25_command *cmd = &w25->erase[work];
	struct spi_mem_op op = cmd->op;
	bool locked = true;
	int ret;

	ret = w25_address_check(w25, w25->erase[__ffs(w25->erases)].native, rest->start,
				rest->len) ?: w25_check_writable(w25, *rest);
	if (!ret && op.addr.nbytes)
		ret = w25_address(w25, &op, cmd->native, rest->start);
	ret = ret ?: w25_write_enable(w25);
	if (ret)
		return w25_leave(w25, ret);

	ret = w25_transfer(w25, &op, NULL);
	w25_job_begin(w25, &erase.job, work, 0);
	trace_w25_erase_begin(w25->nor->dev, erase.range.start, erase.range.len, ret);
	if (!ret) {
		ret = w25_await_end(w25, &erase, &locked);
		if (!ret && !erase.job.wel && w25_wel_tells(w25))
			ret = w25_confirm_unprotected(w25, erase.range);
		else if (!ret)
			ret = w25_verify(w25, erase.range.start, erase.range.len, NULL);
	}
	trace_w25_erase_end(w25->nor->dev, erase.range.start, erase.range.len, min(ret, 0));
	if (ret >= 0)
		w25_range_remove(rest, erase.range);

	return locked ? w25_leave(w25, min(ret, 0)) : ret;
}

int w25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct w25_range rest = { instr->addr, instr->len };
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret = 0;

	/* The chip would round the address down, and erase what was not asked for. */
	if (!IS_ALIGNED(rest.start | rest.len, mtd->erasesize))
		return -EINVAL;
	if (!w25->erases || (w25->erases == BIT(W25_WORK_CHIP) && rest.len != mtd->size))
		return -EOPNOTSUPP;

	while (rest.len && !ret) {
		mutex_lock(&w25->erase_lock);
		ret = w25_enter(w25) ?: w25_erase_step(w25, &rest);
		mutex_unlock(&w25->erase_lock);
		cond_resched();
	}
	if (rest.len)
		instr->fail_addr = rest.start;

	return ret;
}

void w25_erase_init(struct w25 *w25)
{
	static const u8 opcodes[][2] = {
		[W25_WORK_4K] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B },
		/* No part has a 4-byte opcode for this one. */
		[W25_WORK_32K] = { SPINOR_OP_BE_32K },
		[W25_WORK_64K] = { SPINOR_OP_SE, SPINOR_OP_SE_4B },
	};
	bool native = w25_has(w25, W25_HAS_4B_WRITES);
	struct spi_nor *nor = w25->nor;
	enum w25_work work, unit = nor->mtd.erasesize == SZ_4K ? W25_WORK_4K : W25_WORK_64K;
	struct w25_command *cmd;

	for (work = unit; work <= W25_WORK_64K; work++) {
		cmd = &w25->erase[work];
		cmd->op = (struct spi_mem_op)W25_ADDR_OP(opcodes[work][0], 0, SPI_MEM_OP_NO_DATA);
		w25_op_setup(w25, &cmd->op, SNOR_PROTO_1_1_1, w25->part->max_mhz);
		if (!w25_command_init(w25, cmd, native ? opcodes[work][1] : 0)) {
			if (work != unit)
				continue;

			dev_warn(nor->dev, "the controller cannot send this chip's erase command\n");
			break;
		}

		/* A larger erase must not depend on the address mode where the unit's does not. */
		if (work == unit || (w25_has(w25, W25_HAS_BLOCK_ERASES) &&
				     (cmd->native || !w25->erase[unit].native)))
			w25->erases |= BIT(work);
	}

	cmd = &w25->erase[W25_WORK_CHIP];
	cmd->op = (struct spi_mem_op)W25_OP(SPINOR_OP_CHIP_ERASE, SPI_MEM_OP_NO_DATA);
	w25_op_setup(w25, &cmd->op, SNOR_PROTO_1_1_1, w25->part->max_mhz);
	if (w25_supports(w25, &cmd->op) && !(nor->flags & SNOR_F_NO_OP_CHIP_ERASE))
		w25->erases |= BIT(W25_WORK_CHIP);
}
