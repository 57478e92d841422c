// SPDX-License-Identifier: GPL-2.0
/* Erasing the array. A blank block is erased too: an interrupted erase may read as blank. */

#include <trace/events/w25.h>

#include "w25.h"

static enum w25_work w25_smallest_erase(const struct w25 *w25)
{
	return __ffs(READ_ONCE(w25->erases));
}

/* @job is filled in. */
static int w25_erase_block(struct w25 *w25, struct w25_request *request, enum w25_work work,
			   struct w25_job *job)
{
	struct spi_mem_op chip_erase = W25_OP(SPINOR_OP_CHIP_ERASE, SPI_MEM_OP_NO_DATA);
	struct w25_range block = { request->rest.start, w25_erase_size(w25->part, work) };
	int ret;

	*job = (struct w25_job){ .work = work, .range = block };
	if (work == W25_WORK_CHIP) {
		job->op = &chip_erase;
		job->all_dies = true;
	}

	trace_w25_erase_begin(w25->nor.dev, block.start, block.len, 0);
	ret = w25_modify_array(w25, request, job);
	trace_w25_erase_end(w25->nor.dev, block.start, block.len, ret);
	job->op = NULL;

	if (ret == -EROFS || !job->sent || job->seen_busy || work == w25_smallest_erase(w25))
		return ret;

	/*
	 * Stock does not send this command. A controller may accept it and then fail it, and
	 * a filter may drop it on cells that only look blank.
	 */
	return ret || (w25_has(w25, W25_SHOWS_WEL) && !job->used_wel) ? -EAGAIN : 0;
}

static int w25_erase_step(struct w25 *w25, struct w25_request *request, u32 len)
{
	u32 start = request->rest.start;
	enum w25_work work = w25_plan_erase(w25->part, w25->erases, start, start + len);
	struct w25_job job;
	int ret;

	ret = w25_retry(w25_erase_block(w25, request, work, &job));
	if (!ret)
		return job.range.len;
	if (ret != -EAGAIN || !job.sent || work == w25_smallest_erase(w25))
		return ret;

	/* Probe cannot test an erase. The next step tries a smaller one. */
	WRITE_ONCE(w25->erases, w25->erases & ~BIT(work));

	return 0;
}

int w25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	struct w25_request request = {
		.rest = { instr->addr, instr->len },
		.unit = w25_erase_size(w25->part, w25_smallest_erase(w25)),
		.step = w25_erase_step,
		/* A file system asks for no more, and takes any error for a fault of the flash. */
		.killable = instr->len > SZ_64K,
	};
	unsigned long ignored;
	unsigned int work;
	int ret;

	/* The chip would round the address down, and erase what was not asked for. */
	if (!IS_ALIGNED(instr->addr | instr->len, request.unit))
		return -EINVAL;

	w25_stand_back(w25, w25->part->times[W25_WORK_4K].typ_us);
	ret = w25_lock_change(w25);
	if (ret)
		return ret;

	ignored = w25->erases;
	ret = w25_run_request(w25, &request);
	if (request.rest.len)
		instr->fail_addr = request.rest.start;

	/*
	 * MEMERASE comes with this lock. mtdblock does not, and after any error but -EIO it
	 * keeps the block in its cache: that fails all others, and is written after an unlock.
	 */
	if (ret == -EROFS && !mutex_is_locked(&mtd->master.chrdev_lock))
		ret = -EIO;

	/* A command is to blame only if smaller ones have done all of its work. */
	ignored &= ~w25->erases;
	if (ret || request.skipped)
		WRITE_ONCE(w25->erases, w25->erases | ignored);
	else
		for_each_set_bit(work, &ignored, W25_WORK_COUNT)
			w25_do_without(w25, "the chip ignores the erase %02xh",
				       w25_erase_opcode(w25, work));

	return w25_unlock_change(w25, ret);
}

/* After the core has chosen its erase. The larger ones need a controller that sends @any_opcode. */
void w25_erase_probe(struct w25 *w25, bool any_opcode)
{
	struct spi_nor *nor = &w25->nor;
	enum w25_work work = nor->mtd.erasesize == SZ_4K ? W25_WORK_4K : W25_WORK_64K;

	w25->erases = BIT(work);
	/* OpenWrt has this option, which erases sectors while the erase size stays 64 KiB. */
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE))
		w25->erases |= BIT(W25_WORK_4K);

	while (any_opcode && ++work <= W25_WORK_64K) {
		u8 opcode = w25_erase_opcode(w25, work);
		struct spi_mem_op op = SPI_NOR_SECTOR_ERASE_OP(opcode, nor->addr_nbytes, 0);

		if (opcode && w25_supports_as(w25, &op, SNOR_PROTO_1_1_1))
			w25->erases |= BIT(work);
	}

	if (!(nor->flags & SNOR_F_NO_OP_CHIP_ERASE) && w25_supports_cmd(w25, SPINOR_OP_CHIP_ERASE))
		w25->erases |= BIT(W25_WORK_CHIP);
}
