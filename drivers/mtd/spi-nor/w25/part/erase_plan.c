// SPDX-License-Identifier: GPL-2.0
/* Which erase commands cover a range in the least time. Pure functions. */

#include <linux/align.h>
#include <linux/kernel.h>

#include "part.h"

u32 w25_erase_size(const struct w25_part *part, enum w25_work work)
{
	static const u32 sizes[W25_WORK_COUNT] = {
		[W25_WORK_4K] = SZ_4K,
		[W25_WORK_32K] = SZ_32K,
		[W25_WORK_64K] = SZ_64K,
	};

	return sizes[work] ?: part->size;
}

/**
 * w25_plan_erase() - choose the first erase command for a range
 * @part: the part
 * @usable: a bit for each &enum w25_work that can be sent
 * @range_start: aligned to the smallest usable erase
 * @range_end: likewise
 *
 * The sizes nest, so the largest that fits is right unless smaller ones do its job
 * clearly sooner. On paper, blocks beat a chip erase by 4 % on many parts, but a real
 * W25Q32FV seems to need half as long again for them. The stock driver erases the chip.
 *
 * Return: the command.
 */
enum w25_work w25_plan_erase(const struct w25_part *part, unsigned int usable, u32 range_start,
			     u32 range_end)
{
	enum w25_work work, best = __ffs(usable);

	for (work = best + 1; work < W25_WORK_COUNT; work++) {
		u32 size = w25_erase_size(part, work);
		u64 in_pieces = (u64)w25_work_time(part, best).typ_us *
				(size / w25_erase_size(part, best));

		if (usable & BIT(work) && IS_ALIGNED(range_start, size) &&
		    size <= range_end - range_start &&
		    w25_work_time(part, work).typ_us < in_pieces + in_pieces / 2)
			best = work;
	}

	return best;
}
