// SPDX-License-Identifier: GPL-2.0
/* Sizes and bytes as people read them, and ranges as sysfs lists them. Nothing here can fail. */

#include <sys/param.h>

#include "lib.h"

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

/* Whether any byte differs from another. */
bool is_varied(const __u8 *data, size_t len)
{
	return len && memcmp(data, data + 1, len - 1);
}

/* Whether they are as erased cells read. */
bool is_blank(const __u8 *data, size_t len)
{
	return !len || (*data == 0xff && !is_varied(data, len));
}

/* Return: @text, which has room for 2 * @len + 1 characters. */
char *hex_text(char *text, const __u8 *data, size_t len)
{
	*text = '\0';
	for (size_t i = 0; i < len; i++)
		sprintf(text + 2 * i, "%02x", data[i]);

	return text;
}
