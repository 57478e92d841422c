// SPDX-License-Identifier: GPL-2.0
/*
 * Whether some flash lies under an MTD that the kernel has joined from several. It does not say
 * of which, so the contents have to: each erase block's first bytes are looked for in that MTD.
 */

#include <unistd.h>

#include "lib.h"

#define HEAD	32

static int compare_heads(const void *a, const void *b)
{
	return memcmp(a, b, HEAD);
}

/* Return: the heads of the blocks in @range of the MTD, to be freed; NULL if it is unreadable. */
static __u8 *read_heads(const struct mtd *mtd, struct range range, size_t *count)
{
	__u32 block = mtd_number(mtd->folder, "erasesize"), first = range.start / block;
	int fd = try_open_mtd(mtd), ret = fd < 0;
	__u8 *heads;

	*count = (end_of(range) + block - 1) / block - first;
	heads = allocate(*count * HEAD);
	for (size_t n = 0; n < *count && !ret; n++)
		ret = read_once(fd, heads + n * HEAD, (struct range){ (first + n) * block, HEAD });
	if (fd >= 0)
		close(fd);
	if (!ret)
		return heads;

	free(heads);

	return NULL;
}

/* Blank blocks are everywhere, so they count only where there are no others. */
static bool share_a_head(const __u8 *heads, size_t count, __u8 *others, size_t other_count)
{
	bool only_blank = is_blank(heads, count * HEAD);

	qsort(others, other_count, HEAD, compare_heads);
	for (const __u8 *head = heads; head < heads + count * HEAD; head += HEAD)
		if ((only_blank || !is_blank(head, HEAD)) &&
		    bsearch(head, others, other_count, HEAD, compare_heads))
			return true;

	return false;
}

/* Each range is in the addresses of its MTD. In doubt it does. */
bool may_lie_under(const struct mtd *joined, struct range above, const struct mtd *mtd,
		   struct range below)
{
	bool may = false;

	/* One wrong bit could hide the only match. */
	for (int looks = 0; looks < 2 && !may; looks++) {
		size_t count, other_count;
		__u8 *heads = read_heads(mtd, below, &count);
		__u8 *others = read_heads(joined, above, &other_count);

		may = !heads || !others || share_a_head(heads, count, others, other_count);
		free(heads);
		free(others);
	}

	return may;
}
