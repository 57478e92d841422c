// SPDX-License-Identifier: GPL-2.0
/* Erasing the array. A blank block is erased too: an interrupted erase may read as blank. */

#include <linux/sched.h>
#include <trace/events/w25.h>

#include "mtd.h"

/**
 * struct w25_eraser - the erase commands
 * @commands: indexed by &enum w25_work
 * @usable: a bit for each of them that can be sent
 */
struct w25_eraser {
	struct w25_command commands[W25_WORK_COUNT];
	unsigned int usable;
};

/**
 * struct w25_erase_request - one call of the MTD's erase
 * @request: its range and progress
 * @usable: the eraser's, less the commands that the chip has just ignored
 * @work: the command last sent
 * @block: what that was to erase
 */
struct w25_erase_request {
	struct w25_request request;
	unsigned int usable;
	enum w25_work work;
	struct w25_range block;
};

int w25_erase_init(struct w25 *w25)
{
	w25->eraser = w25_zalloc(w25, sizeof(*w25->eraser));

	return w25->eraser ? 0 : -ENOMEM;
}

bool w25_can_erase(const struct w25 *w25, enum w25_work work)
{
	return w25->eraser->usable & BIT(work);
}

/* Return: whether the controller can send the command for this erase of a block. */
static bool w25_init_block_erase(struct w25 *w25, enum w25_work work)
{
	static const u8 opcodes[][2] = {
		[W25_WORK_4K] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B },
		/* No part has a 4-byte opcode for this one. */
		[W25_WORK_32K] = { SPINOR_OP_BE_32K },
		[W25_WORK_64K] = { SPINOR_OP_SE, SPINOR_OP_SE_4B },
	};
	struct w25_command *cmd = &w25->eraser->commands[work];

	cmd->op = (struct spi_mem_op)W25_ADDR_OP(opcodes[work][0], 0, SPI_MEM_OP_NO_DATA);
	w25_op_setup(w25, &cmd->op, SNOR_PROTO_1_1_1, w25->part->clocks->max);

	return w25_command_init(w25, cmd, w25_has(w25, W25_HAS_4B_WRITES) ? opcodes[work][1] : 0);
}

/* Wait for an erase that has just been sent, and make sure that it has happened. */
static int w25_complete_erase(struct w25 *w25, struct w25_background *erase)
{
	int ret;

	ret = w25_await_in_background(w25, erase);
	if (ret)
		return ret;

	if (erase->job.work == W25_WORK_CHIP) {
		ret = w25_await_other_dies(w25);
		if (ret)
			return ret;
	}

	ret = w25_disable_other_dies(w25);
	if (ret || erase->job.seen_busy)
		return ret;
	if (!erase->job.wel && w25_wel_tells(w25))
		return w25_confirm_unprotected(w25, erase->range);

	return w25_verify_erased(w25, erase->range);
}

static int w25_erase_block(struct w25 *w25, enum w25_work work, struct w25_range block)
{
	const struct w25_command *cmd = &w25->eraser->commands[work];
	struct w25_background erase = { .range = block };
	struct spi_mem_op op = cmd->op;
	int ret;

	if (op.addr.nbytes) {
		ret = w25_address(w25, &op, cmd->native, block.start);
		if (ret)
			return ret;
	}

	ret = w25_write_enable(w25);
	if (ret)
		return ret;

	ret = w25_transfer(w25, &op, NULL);
	w25_job_begin(w25, &erase.job, work, 0);
	trace_w25_erase_begin(w25->nor->dev, block.start, block.len, ret);
	if (!ret)
		ret = w25_complete_erase(w25, &erase);
	else if (cmd->extra || work != __ffs(w25->eraser->usable))
		/* The controller has failed a command that the stock driver may never send. */
		ret = -EAGAIN;
	trace_w25_erase_end(w25->nor->dev, block.start, block.len, ret);

	return ret;
}

/* The smallest erase has been ignored. Return: whether the stock driver has another for it. */
static bool w25_erase_as_stock(struct w25 *w25, enum w25_work work)
{
	struct w25_command *cmd = &w25->eraser->commands[work], ignored = *cmd;

	if (!w25_is_banked(w25) || !cmd->extra)
		return false;

	w25_addressing_forgo(w25, W25_HAS_4B_WRITES);
	if (!w25_init_block_erase(w25, work)) {
		*cmd = ignored;
		return false;
	}

	w25_fell_back(w25, "the chip ignores the erase %02xh", ignored.op.cmd.opcode);

	return true;
}

static bool w25_erase_fall_back(struct w25 *w25, struct w25_request *request)
{
	struct w25_erase_request *erase = container_of(request, struct w25_erase_request, request);

	if (!(erase->usable & BIT(erase->work)))
		return false;
	if (erase->work != __ffs(erase->usable)) {
		erase->usable &= ~BIT(erase->work);
		return true;
	}
	if (w25_erase_as_stock(w25, erase->work))
		return true;
	if (!w25_skips_ignored(w25, erase->block))
		return false;

	erase->usable = w25->eraser->usable;
	request->done += erase->block.len;

	return true;
}

/* A command that is ignored where a smaller one works is given up. */
static void w25_give_up_erases(struct w25 *w25, unsigned long ignored)
{
	unsigned int work;

	for_each_set_bit(work, &ignored, W25_WORK_COUNT)
		w25_fell_back(w25, "the chip ignores the erase %02xh",
			      w25->eraser->commands[work].op.cmd.opcode);
	w25->eraser->usable &= ~ignored;
}

/* Erase one block at the start of what is left, or skip locked ones. */
static int w25_erase_step(struct w25 *w25, struct w25_erase_request *erase)
{
	struct w25_range piece = w25_request_rest(&erase->request);
	bool skip;
	int ret;

	ret = w25_next_piece(w25, &piece, w25_erase_size(w25->part, __ffs(erase->usable)), &skip);
	if (ret)
		return ret;

	if (!skip) {
		erase->work = w25_plan_erase(w25->part, erase->usable, piece.start,
					     w25_range_end(piece));
		piece.len = w25_erase_size(w25->part, erase->work);
		erase->block = piece;
		ret = w25_erase_block(w25, erase->work, piece);
		if (ret)
			return ret;

		w25_give_up_erases(w25, w25->eraser->usable & ~erase->usable);
	}
	erase->request.done += piece.len;

	return 0;
}

/* The chip is parked after each command, so that the next relies on no old address mode. */
static int w25_erase_turn(struct w25 *w25, struct w25_request *request, u32 len)
{
	struct w25_erase_request *erase = container_of(request, struct w25_erase_request, request);
	int ret;

	do {
		ret = w25_erase_step(w25, erase) ?: w25_park(w25);
		cond_resched();
	} while (!ret && request->done < request->range.len && !w25_should_give_way(w25, request));

	return w25_skips(w25, ret) ? 0 : ret;
}

int w25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	u32 unit = w25_can_erase(w25, W25_WORK_4K) ? SZ_4K : mtd->erasesize;
	struct w25_erase_request erase = {
		.request = { W25_ERASE, NULL, { instr->addr, instr->len }, w25_erase_turn,
			     w25_erase_fall_back },
		.usable = w25->eraser->usable,
	};
	int ret;

	/* The chip would round the address down, and erase what was not asked for. */
	if (!IS_ALIGNED(instr->addr | instr->len, unit))
		return -EINVAL;
	if (!erase.usable || (erase.usable == BIT(W25_WORK_CHIP) && instr->len != mtd->size))
		return -EOPNOTSUPP;

	erase.request.cmd = &w25->eraser->commands[__ffs(erase.usable)];
	ret = w25_serve(w25, &erase.request);
	if (erase.request.done < instr->len)
		instr->fail_addr = instr->addr + erase.request.done;

	return ret;
}

static void w25_find_block_erases(struct w25 *w25)
{
	enum w25_work work, unit = w25->nor->mtd.erasesize == SZ_4K ? W25_WORK_4K : W25_WORK_64K;
	struct w25_eraser *eraser = w25->eraser;

	if (!w25_init_block_erase(w25, unit)) {
		dev_warn(w25->nor->dev, "the controller cannot send this chip's erase command\n");
		return;
	}
	eraser->usable = BIT(unit);

	/* OpenWrt has this option, which erases sectors while the erase size stays 64 KiB. */
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE) &&
	    w25_init_block_erase(w25, W25_WORK_4K))
		eraser->usable |= BIT(W25_WORK_4K);

	if (!w25_has(w25, W25_HAS_BLOCK_ERASES))
		return;

	/* A larger erase must not depend on the address mode where the unit's does not. */
	for (work = unit + 1; work <= W25_WORK_64K; work++)
		if (w25_init_block_erase(w25, work) &&
		    (eraser->commands[work].native || !eraser->commands[unit].native))
			eraser->usable |= BIT(work);
}

void w25_erase_probe(struct w25 *w25)
{
	struct w25_eraser *eraser = w25->eraser;
	struct w25_command *cmd;

	w25_find_block_erases(w25);

	cmd = &eraser->commands[W25_WORK_CHIP];
	cmd->op = (struct spi_mem_op)W25_OP(SPINOR_OP_CHIP_ERASE, SPI_MEM_OP_NO_DATA);
	w25_op_setup(w25, &cmd->op, SNOR_PROTO_1_1_1, w25->part->clocks->max);
	if (w25_supports(w25, &cmd->op) && !(w25->nor->flags & SNOR_F_NO_OP_CHIP_ERASE))
		eraser->usable |= BIT(W25_WORK_CHIP);
}
