// SPDX-License-Identifier: GPL-2.0
/* Numbers, sizes and ranges as people type them. A bad one ends the program. */

#include <ctype.h>
#include <strings.h>

#include "lib.h"

/* Decimal, where a leading zero means nothing, or hex with 0x. */
static __u64 parse_digits(const char *text, char **end, const char *what)
{
	__u64 value = strtoull(text, end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (*text == '-' && isdigit((unsigned char)text[1]))
		fail(STATUS_USAGE, "'%s' is negative", text);
	if (!isdigit((unsigned char)*text))
		fail(STATUS_USAGE, "'%s' is not %s", text, what);
	if (value > UINT_MAX)
		fail(STATUS_USAGE, "'%s' is too large", text);

	return value;
}

__u32 parse_number(const char *text, const char *what)
{
	char *end;
	__u32 value = parse_digits(text, &end, what);

	if (*end)
		fail(STATUS_USAGE, "'%s' is not %s", text, what);

	return value;
}

/* K and M are binary in every spelling, as flash sizes are. */
__u32 parse_size(const char *text)
{
	__u64 unit = 1, fraction = 0, scale = 1, value;
	char *rest;

	value = parse_digits(text, &rest, "a size such as 64K, 1MiB or 0x10000");
	if (*rest == '.' && !strncasecmp(text, "0x", 2))
		fail(STATUS_USAGE, "'%s' is hex with a fraction", text);
	if (*rest == '.')
		for (rest++; isdigit((unsigned char)*rest) && scale < 1000000000; scale *= 10)
			fraction = fraction * 10 + *rest++ - '0';

	rest += strspn(rest, " ");
	if (*rest && strchr("kKmM", *rest)) {
		unit = tolower(*rest++) == 'k' ? 1 << 10 : 1 << 20;
		rest += tolower(*rest) == 'i';
	}
	if (*rest && strcasecmp(rest, "b"))
		fail(STATUS_USAGE, "'%s' has an unknown unit; use K, KiB, M or MiB", text);
	if (fraction * unit % scale || (scale > 1 && unit == 1))
		fail(STATUS_USAGE, "'%s' is not a whole number of bytes", text);

	value = value * unit + fraction * unit / scale;
	if (value > UINT_MAX)
		fail(STATUS_USAGE, "'%s' is too large", text);

	return value;
}

/* flashrom's layout files are hex, with or without 0x. */
static __u32 parse_hex(const char *text)
{
	char prefixed[64];

	snprintf(prefixed, sizeof(prefixed), "%s%s", strncasecmp(text, "0x", 2) ? "0x" : "", text);

	return parse_number(prefixed, "a hex number");
}

/* Ranges are whole sectors, so an end on a sector's edge can only mean the byte after them. */
static struct range from_to(const char *text, __u32 start, __u32 end)
{
	__u64 after = (__u64)end + !!(end % 4096);

	if (after <= start)
		fail(STATUS_USAGE, "'%s' does not end after its start", text);
	if (after > UINT_MAX)
		fail(STATUS_USAGE, "'%s' is too large", text);

	return (struct range){ start, after - start };
}

/*
 * START-END or START+LENGTH as w25ctl and the kernel log print them, or one of
 * flashrom's forms: START,LENGTH, START:END, or "start=START length=LENGTH".
 * Return: whether @text has one of these forms.
 */
bool parse_range(const char *text, struct range *range)
{
	char *first = strdupa(text), *second = strstr(first, " length=");
	char separator;

	if (second && !strncmp(first, "start=", 6)) {
		*second = '\0';
		*range = (struct range){ parse_size(first + 6), parse_size(second + 8) };
		return true;
	}

	second = strpbrk(first, "-+,:");
	if (!second || !isdigit((unsigned char)*first))
		return false;

	separator = *second;
	*second++ = '\0';
	if (separator == ',' || separator == '+')
		*range = (struct range){ parse_size(first), parse_size(second) };
	else if (separator == '-')
		*range = from_to(text, parse_size(first), parse_size(second));
	else
		*range = from_to(text, parse_hex(first), parse_hex(second));

	return true;
}

/* Return: what --offset and --length choose of the @size bytes of @place; by default all. */
struct range chosen_part(__u32 size, const char *place)
{
	struct range part = { parse_size(options.offset ?: "0"), 0 };

	if (part.start >= size)
		fail(STATUS_IMPOSSIBLE, "that offset lies beyond the %s of %s", size_text(size),
		     place);

	part.len = options.length ? parse_size(options.length) : size - part.start;
	if (!part.len)
		fail(STATUS_USAGE, "the length is 0");
	if (part.len > size - part.start)
		fail(STATUS_IMPOSSIBLE, "that length goes beyond the %s of %s", size_text(size),
		     place);

	return part;
}
