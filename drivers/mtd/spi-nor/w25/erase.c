// SPDX-License-Identifier: GPL-2.0
/* Erasing the array. */

#include "w25.h"

static enum w25_work w25_unit_work(const struct w25 *w25)
{
	return w25->nor->mtd.erasesize == SZ_4K ? W25_WORK_4K : W25_WORK_64K;
}

static int w25_erase_block(struct w25 *w25, enum w25_work work, u32 addr, u32 size)
{
	struct spi_mem_op op = w25->erase[work].op;
	struct w25_job job;
	int ret;

	ret = w25_address(w25, &op, w25->erase[work].native, addr) ?: w25_write_enable(w25);
	if (ret)
		return ret;

	ret = w25_transfer(w25, &op, NULL);
	w25_job_begin(w25, &job, work, 0);
	ret = ret ?: w25_job_wait(w25, &job) ?: w25_verify(w25, addr, size, NULL);

	return min(ret, 0);
}

int w25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	enum w25_work work = w25_unit_work(w25);
	u32 addr = instr->addr, end = addr + instr->len;
	int ret;

	/* The chip would round the address down, and erase what was not asked for. */
	if (!IS_ALIGNED(addr | end, mtd->erasesize))
		return -EINVAL;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	ret = w25_address_check(w25, w25->erase[work].native, addr, end - addr) ?:
	      w25_check_writable(w25, w25_range_between(addr, end));
	for (; !ret && addr < end; addr += mtd->erasesize) {
		ret = w25_erase_block(w25, work, addr, mtd->erasesize);
		if (ret)
			instr->fail_addr = addr;
	}

	return w25_leave(w25, ret);
}

int w25_erase_init(struct w25 *w25)
{
	static const u8 opcodes[][2] = {
		[W25_WORK_4K] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B },
		[W25_WORK_64K] = { SPINOR_OP_SE, SPINOR_OP_SE_4B },
	};
	enum w25_work work = w25_unit_work(w25);
	struct w25_command *cmd = &w25->erase[work];

	cmd->op = (struct spi_mem_op)W25_ADDR_OP(opcodes[work][0], 0, SPI_MEM_OP_NO_DATA);
	w25_op_setup(w25, &cmd->op, SNOR_PROTO_1_1_1, w25->part->max_mhz);
	if (!w25_command_init(w25, cmd, w25_has(w25, W25_HAS_4B_WRITES) ? opcodes[work][1] : 0))
		return dev_err_probe(w25->nor->dev, -EOPNOTSUPP,
				     "the controller cannot send this chip's erase command\n");

	return 0;
}
