// SPDX-License-Identifier: GPL-2.0
/* Key files. A misread key is permanent, so whatever is in doubt is refused. */

#include <ctype.h>
#include <fcntl.h>
#include <mtd/rpmc.h>
#include <unistd.h>

#include "w25ctl.h"

#define FILE_MAX	512

/* Drop a byte-order mark, and narrow UTF-16 to ASCII. Return: the new length. */
static size_t plain_text(__u8 *data, size_t len)
{
	bool little = len >= 2 && !memcmp(data, "\xff\xfe", 2);
	bool big = len >= 2 && !memcmp(data, "\xfe\xff", 2);
	size_t i;

	if (len >= 3 && !memcmp(data, "\xef\xbb\xbf", 3)) {
		memmove(data, data + 3, len - 3);
		return len - 3;
	}
	if (!(little || big) || len % 2)
		return len;

	for (i = 1; i < len / 2; i++)
		data[i - 1] = data[2 * i + little] ? 0xff : data[2 * i + big];

	return len / 2 - 1;
}

static bool is_text(const __u8 *data, size_t len)
{
	while (len && (isprint(data[len - 1]) || isspace(data[len - 1])))
		len--;

	return !len;
}

static void parse_hex(const char *path, const __u8 *text, size_t len, __u8 *key)
{
	size_t i = 0, digits = 0;

	while (len && isspace(text[len - 1]))
		len--;
	while (i < len && isspace(text[i]))
		i++;

	/* xxd and its like break the line. */
	for (; i < len; i++) {
		if (text[i] == '\n' || text[i] == '\r')
			continue;
		if (!isxdigit(text[i]))
			fail(STATUS_KEY, "%s: character %zu is not a hex digit", path, i + 1);
		if (digits < 2 * RPMC_KEY_SIZE)
			key[digits / 2] = key[digits / 2] << 4 |
					  (isdigit(text[i]) ? text[i] - '0' :
					   tolower(text[i]) - 'a' + 10);
		digits++;
	}

	if (digits != 2 * RPMC_KEY_SIZE)
		fail(STATUS_KEY, "%s has %zu hex digits; a key has 64", path, digits);
}

void read_key_file(const char *path, __u8 *key)
{
	int fd = open(path, O_RDONLY);
	size_t size = 0, len;
	__u8 data[FILE_MAX];
	ssize_t n = 0;

	while (fd >= 0 && (n = read(fd, data + size, sizeof(data) - size)) > 0)
		size += n;
	if (fd < 0 || n < 0)
		fail(STATUS_KEY, "cannot read the key file: %s", strerror(errno));
	close(fd);
	if (size == sizeof(data))
		fail(STATUS_KEY, "%s is too long for a key", path);

	/* Text of that length is half a hex key or a password, hardly ever a random key. */
	memcpy(key, data, size < RPMC_KEY_SIZE ? size : RPMC_KEY_SIZE);
	len = plain_text(data, size);
	if (is_text(data, len))
		parse_hex(path, data, len, key);
	else if (size != RPMC_KEY_SIZE)
		fail(STATUS_KEY, "%s has %zu bytes; a key is 32 raw bytes or 64 hex digits", path,
		     size);

	explicit_bzero(data, sizeof(data));
}
