// SPDX-License-Identifier: GPL-2.0
/* Ranges of bytes: single ones, lists of them, and the text in which sysfs has those. */

#include <sys/param.h>

#include "lib.h"

/* Take the next pair of numbers off @text. */
bool next_range(const char **text, struct range *range)
{
	char *end;

	range->start = strtoul(*text, &end, 0);
	range->len = strtoul(end, &end, 0);
	*text = end;

	return range->len;
}

/* The bytes that two ranges share. */
struct range common(struct range a, struct range b)
{
	__u32 start = MAX(a.start, b.start), end = MIN(end_of(a), end_of(b));

	return (struct range){ start, end > start ? end - start : 0 };
}

__u32 overlap(struct range a, struct range b)
{
	return common(a, b).len;
}

__u32 bytes_within(const char *ranges, struct range part)
{
	struct range range;
	__u32 bytes = 0;

	while (next_range(&ranges, &range))
		bytes += overlap(range, part);

	return bytes;
}

/* Whether all of the ranges in one text lie in those of another. */
bool covers(const char *ranges, const char *others)
{
	struct range range;

	while (next_range(&others, &range))
		if (bytes_within(ranges, range) != range.len)
			return false;

	return true;
}

bool cover_the_same(const char *ranges, const char *others)
{
	return covers(ranges, others) && covers(others, ranges);
}

/* Add @range at the end, unless it is empty. */
void add_range(struct ranges *ranges, struct range range)
{
	if (!range.len)
		return;

	/* The room doubles whenever the count reaches a power of two. */
	if (powerof2(ranges->count))
		ranges->items = or_no_memory(realloc(ranges->items,
						     (2 * ranges->count + 1) * sizeof(range)));
	ranges->items[ranges->count++] = range;
}

void cut_range(struct ranges *ranges, struct range cut)
{
	struct range before = { 0, cut.start }, after = { end_of(cut), UINT_MAX - end_of(cut) };
	struct ranges rest = {};

	if (!cut.len)
		return;

	for (size_t i = 0; i < ranges->count; i++) {
		add_range(&rest, common(ranges->items[i], before));
		add_range(&rest, common(ranges->items[i], after));
	}
	free(ranges->items);
	*ranges = rest;
}
