/* SPDX-License-Identifier: GPL-2.0 */
/* Ranges of addresses, and sets of sectors with a bit for each 4 KiB. */
#ifndef __W25_RANGE_H
#define __W25_RANGE_H

#include <linux/types.h>

struct w25_part;

/* The empty range is always { 0, 0 }. */
struct w25_range {
	u32 start;
	u32 len;
};

#define W25_NO_RANGE	((struct w25_range){})

static inline u32 w25_range_end(struct w25_range range)
{
	return range.start + range.len;
}

static inline bool w25_range_equal(struct w25_range a, struct w25_range b)
{
	return a.start == b.start && a.len == b.len;
}

struct w25_range w25_range_between(u32 start, u32 end);
struct w25_range w25_range_common(struct w25_range a, struct w25_range b);
bool w25_range_contains(struct w25_range outer, struct w25_range inner);
bool w25_range_add(struct w25_range *range, struct w25_range more);

struct w25_range w25_sectors_touched(struct w25_range bytes);
void w25_sectors_assign(unsigned long *sectors, struct w25_range range, bool value);
bool w25_sectors_have(const unsigned long *sectors, struct w25_range range, bool value);
struct w25_range w25_sectors_next(const struct w25_part *part, const unsigned long *sectors,
				  u32 addr);
struct w25_range w25_sectors_span(const struct w25_part *part, const unsigned long *sectors);

#endif /* __W25_RANGE_H */
