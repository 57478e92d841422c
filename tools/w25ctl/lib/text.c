// SPDX-License-Identifier: GPL-2.0
/* Sizes, bytes and other people's text, as a terminal and JSON can take them. */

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

/* Return: @text, which has room for 2 * @len + 1 characters. */
char *hex_text(char *text, const __u8 *data, size_t len)
{
	*text = '\0';
	for (size_t i = 0; i < len; i++)
		sprintf(text + 2 * i, "%02x", data[i]);

	return text;
}

/* Return: the length of the valid UTF-8 sequence of several bytes at @c, or 0. */
static int sequence_length(const unsigned char *c)
{
	int len = 2 + (*c >= 0xe0) + (*c >= 0xf0);
	/* These keep out overlong forms, surrogates, and all beyond U+10FFFF. */
	int low = *c == 0xe0 ? 0xa0 : *c == 0xf0 ? 0x90 : 0x80;
	int high = *c == 0xed ? 0x9f : *c == 0xf4 ? 0x8f : 0xbf;

	if (*c < 0xc2 || *c > 0xf4 || c[1] < low || c[1] > high)
		return 0;
	for (int i = 2; i < len; i++)
		if ((c[i] & 0xc0) != 0x80)
			return 0;

	return len;
}

/* A control character gets an escape, and so does a byte that is no UTF-8, as Latin-1. */
static void put_escaped(FILE *file, const char *string, bool json)
{
	const unsigned char *c = (const unsigned char *)string;

	while (*c) {
		int len = sequence_length(c);
		bool is_c1 = len && *c == 0xc2 && c[1] < 0xa0;

		if (json && (*c == '"' || *c == '\\'))
			fputc('\\', file);
		if (is_c1 || (!len && (*c < ' ' || *c > '~')))
			fprintf(file, json ? "\\u%04x" : "\\x%02x", c[is_c1]);
		else
			fwrite(c, 1, len ?: 1, file);
		c += len ?: 1;
	}
}

/* One line that a terminal shows, and does not obey. */
void put_line(FILE *file, const char *string)
{
	put_escaped(file, string, false);
	fputc('\n', file);
}

void put_json_string(FILE *file, const char *string)
{
	fputc('"', file);
	put_escaped(file, string, true);
	fputc('"', file);
}
