// SPDX-License-Identifier: GPL-2.0
/* Sizes as people read them, and ranges as sysfs lists them. Nothing here can fail. */

#include "w25ctl.h"

/* The text is good until the next call. */
const char *size_text(__u32 size)
{
	static const char * const units[] = { "bytes", "KiB", "MiB" };
	static char text[24];
	int unit;

	for (unit = 0; unit < 2 && size && !(size % 1024); unit++)
		size /= 1024;
	snprintf(text, sizeof(text), "%u %s", size, units[unit]);

	return text;
}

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
__u32 overlap(struct range a, struct range b)
{
	__u32 start = a.start > b.start ? a.start : b.start;
	__u32 end = a.start + a.len < b.start + b.len ? a.start + a.len : b.start + b.len;

	return end > start ? end - start : 0;
}
