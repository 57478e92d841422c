// SPDX-License-Identifier: GPL-2.0
/* Where a flash differs from an image, and where it must not be made to. */

#include <sys/param.h>

#include "update.h"

/* Add from the first to the last byte that differs. Those of adjoining sectors are one range. */
static void add_difference(struct ranges *found, const __u8 *a, const __u8 *b, struct range part)
{
	struct range *last = found->count ? &found->items[found->count - 1] : NULL;
	__u32 first = 0, end = part.len;

	if (!memcmp(a, b, part.len))
		return;

	while (a[first] == b[first])
		first++;
	while (a[end - 1] == b[end - 1])
		end--;

	if (last && (end_of(*last) - 1) / MIN_BLOCK + 1 >= part.start / MIN_BLOCK)
		last->len = part.start + end - last->start;
	else
		add_range(found, (struct range){ part.start + first, end - first });
}

/**
 * find_differences() - compare a flash with an image
 * @image: the image
 * @view: the flash
 * @offset: where in @view the image starts
 * @range: the bytes of @view to compare
 * @found: gets the ranges of @view that differ
 */
void find_differences(const struct image *image, const struct view *view, __u32 offset,
		      struct range range, struct ranges *found)
{
	static __u8 wanted[CHUNK], cells[CHUNK];
	struct range step, part;

	for (step.start = range.start; step.start < end_of(range); step.start += step.len) {
		step.len = MIN(CHUNK, end_of(range) - step.start);
		read_image(image, wanted, (struct range){ step.start - offset, step.len });
		read_view(view, cells, step);
		for (__u32 done = 0; done < step.len; done += part.len) {
			part.start = step.start + done;
			part.len = MIN(MIN_BLOCK - part.start % MIN_BLOCK, step.len - done);
			add_difference(found, wanted + done, cells + done, part);
		}
		progress_update(end_of(step) - offset);
	}
}

/*
 * Read-only partitions often hold what is unique to the board, so they are spared even where
 * another MTD could write them. The arguments are as above; @view starts with its chip.
 */
void spare_read_only(const struct image *image, const struct view *view, __u32 offset,
		     struct range range)
{
	const struct mtd *mtd = NULL;
	struct ranges found = {};

	while (next_mtd(first_mtd(view)->chip, &mtd)) {
		if (mtd->is_writable)
			continue;

		find_differences(image, view, offset, common(mtd->range, range), &found);
		if (found.count)
			refuse_read_only(mtd, found.items->start);
	}
}

void refuse_read_only(const struct mtd *mtd, __u32 at)
{
	fail(STATUS_DENIED, "the image differs at 0x%x, but mtd%u (%s) is read-only", at,
	     mtd->index, mtd->label);
}
