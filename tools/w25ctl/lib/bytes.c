// SPDX-License-Identifier: GPL-2.0
/* What some bytes look like. */

#include "lib.h"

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

/* Return: the kind of wrapping that a file with this @head has around its image, or NULL. */
const char *wrapping_of(const char *head, size_t len)
{
	static const struct {
		const char *magic, *name;
	} kinds[] = {
		{ "\x1f\x8b\x08", "gzip" }, { "\3757zXZ", "xz" }, { "\x28\xb5\x2f\xfd", "zstd" },
		{ "PK\x03\x04", "zip" },
	};
	/* The shortest record has ten digits after its colon. */
	char record[12] = "";

	for (size_t i = 0; i < sizeof(kinds) / sizeof(*kinds); i++)
		if (len >= strlen(kinds[i].magic) &&
		    !memcmp(head, kinds[i].magic, strlen(kinds[i].magic)))
			return kinds[i].name;

	memcpy(record, head, len < sizeof(record) ? len : sizeof(record) - 1);

	return *record == ':' && strspn(record + 1, HEX_DIGITS) == 10 ? "Intel HEX" : NULL;
}
