// SPDX-License-Identifier: GPL-2.0
/* Ranges of addresses, and sets of sectors. */

#include <linux/align.h>
#include <linux/bitmap.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "part.h"

struct w25_range w25_range_between(u32 start, u32 end)
{
	return start < end ? (struct w25_range){ start, end - start } : (struct w25_range){};
}

struct w25_range w25_range_common(struct w25_range a, struct w25_range b)
{
	return w25_range_between(max(a.start, b.start), min(w25_range_end(a), w25_range_end(b)));
}

bool w25_range_contains(struct w25_range outer, struct w25_range inner)
{
	return w25_range_common(outer, inner).len == inner.len;
}

/* Return: false if the sum has a gap; @range then spans it. */
bool w25_range_add(struct w25_range *range, struct w25_range more)
{
	struct w25_range old = range->len ? *range : more;

	*range = w25_range_between(min(old.start, more.start),
				   max(w25_range_end(old), w25_range_end(more)));

	return range->len <= old.len + more.len;
}

struct w25_range w25_sectors_touched(struct w25_range bytes)
{
	return w25_range_between(ALIGN_DOWN(bytes.start, SZ_4K),
				 ALIGN(w25_range_end(bytes), SZ_4K));
}

/* @range must be whole sectors. */
void w25_sectors_assign(unsigned long *sectors, struct w25_range range, bool value)
{
	if (value)
		bitmap_set(sectors, range.start / SZ_4K, range.len / SZ_4K);
	else
		bitmap_clear(sectors, range.start / SZ_4K, range.len / SZ_4K);
}

/* Whether the bit for any byte of @range has @value. */
bool w25_sectors_have(const unsigned long *sectors, struct w25_range range, bool value)
{
	unsigned int first = range.start / SZ_4K, end = DIV_ROUND_UP(w25_range_end(range), SZ_4K);

	if (value)
		return find_next_bit(sectors, end, first) < end;

	return find_next_zero_bit(sectors, end, first) < end;
}

/* The first run of sectors from @addr on; the empty range if there is none. */
struct w25_range w25_sectors_next(const struct w25_part *part, const unsigned long *sectors,
				  u32 addr)
{
	unsigned int count = w25_sector_count(part);
	unsigned int first = find_next_bit(sectors, count, addr / SZ_4K);

	return w25_range_between(first * SZ_4K, find_next_zero_bit(sectors, count, first) * SZ_4K);
}

/* The smallest range that holds all of the set. */
struct w25_range w25_sectors_span(const struct w25_part *part, const unsigned long *sectors)
{
	unsigned int count = w25_sector_count(part);
	unsigned int first = find_first_bit(sectors, count);

	if (first == count)
		return (struct w25_range){};

	return w25_range_between(first * SZ_4K, (find_last_bit(sectors, count) + 1) * SZ_4K);
}
