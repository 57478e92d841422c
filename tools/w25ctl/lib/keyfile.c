// SPDX-License-Identifier: GPL-2.0
/* Key files. A misread key is permanent, so whatever is in doubt is refused. */

#include <ctype.h>
#include <fcntl.h>
#include <mtd/rpmc.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib.h"

#define FILE_MAX	512
#define FORMS		"a key is 32 raw bytes, or 64 hex digits without 0x or addresses, in one " \
			"run or in pairs between blanks or colons"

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

/* Longer groups are not taken, as od and hexdump swap the bytes within them. */
static bool in_pairs(const __u8 *text, size_t len)
{
	size_t i, run = 0;

	for (i = 0; i <= len; i++) {
		if (i < len && isxdigit(text[i]))
			run++;
		else if (run == 2)
			run = 0;
		else if (run)
			return false;
	}

	return true;
}

static void parse_hex(const char *path, const __u8 *text, size_t len, __u8 *key)
{
	bool pairs = in_pairs(text, len);
	size_t i = 0, digits = 0;

	while (len && isspace(text[len - 1]))
		len--;
	while (i < len && isspace(text[i]))
		i++;

	/* xxd and its like break the line. */
	for (; i < len; i++) {
		if (text[i] == '\n' || text[i] == '\r')
			continue;
		if (pairs && (isblank(text[i]) || text[i] == ':'))
			continue;
		if (!isxdigit(text[i]))
			fail(STATUS_KEY, "%s: character %zu is not a hex digit; " FORMS, path,
			     i + 1);
		if (digits < 2 * RPMC_KEY_SIZE)
			key[digits / 2] = key[digits / 2] << 4 |
					  (isdigit(text[i]) ? text[i] - '0' :
					   tolower(text[i]) - 'a' + 10);
		digits++;
	}

	if (digits != 2 * RPMC_KEY_SIZE)
		fail(STATUS_KEY, "%s has %zu hex digits; " FORMS, path, digits);
}

void read_key_file(const char *path, __u8 *key)
{
	__u8 data[FILE_MAX];
	ssize_t size = read_file(path, data, sizeof(data));
	size_t len;

	if (size < 0)
		fail(STATUS_KEY, "cannot read the key file: %s", strerror(errno));
	if (!strcmp(path, "-"))
		path = "standard input";
	if (size == sizeof(data))
		fail(STATUS_KEY, "%s is too long; " FORMS, path);

	/* Text of that length is half a hex key or a password, hardly ever a random key. */
	memcpy(key, data, size < RPMC_KEY_SIZE ? size : RPMC_KEY_SIZE);
	len = plain_text(data, size);
	if (is_text(data, len))
		parse_hex(path, data, len, key);
	else if (size != RPMC_KEY_SIZE)
		fail(STATUS_KEY, "%s has %zd bytes; " FORMS, path, size);

	explicit_bzero(data, sizeof(data));
}

static bool is_utf8(const __u8 *key)
{
	int i, follow = 0;

	for (i = 0; i < RPMC_KEY_SIZE; i++) {
		if (((key[i] & 0xc0) == 0x80) != !!follow)
			return false;
		if (follow)
			follow--;
		else
			follow = (key[i] >= 0xc0) + (key[i] >= 0xe0) + (key[i] >= 0xf0);
	}

	return true;
}

/*
 * What shows that @key is not random, or NULL. Together these tests reject
 * about one random key in a million.
 */
const char *key_weakness(const __u8 *key)
{
	int i, ascii = 0, letters = 0, values = 0, steps = 0;
	bool value_seen[256] = {}, step_seen[256] = {};

	for (i = 0; i < RPMC_KEY_SIZE; i++) {
		__u8 step = key[i] - key[(i + 1) % RPMC_KEY_SIZE];

		ascii += is_text(key + i, 1);
		/* Where the 8-bit code pages have their letters. */
		letters += key[i] >= 0xc0;
		values += !value_seen[key[i]];
		steps += !step_seen[step];
		value_seen[key[i]] = true;
		step_seen[step] = true;
	}

	if (values < 20 || steps < 20)
		return "its bytes repeat or count";
	if (is_utf8(key) || ascii >= 27 || ascii + letters == RPMC_KEY_SIZE)
		return "it is text";

	return NULL;
}

/* A file that is there may have the only copy of a permanent key, so it always stays. */
void make_key_file(const char *path)
{
	__u8 key[RPMC_KEY_SIZE];
	char text[2 * RPMC_KEY_SIZE + 2];
	struct new_file file;

	if (!strcmp(path, "-"))
		fail(STATUS_USAGE, "a new key needs a file, as it must not get lost");

	do {
		if (getrandom(key, sizeof(key), 0) != sizeof(key))
			fail(STATUS_FAILED, "no random bytes: %s", strerror(errno));
	} while (key_weakness(key));
	strcat(hex_text(text, key, sizeof(key)), "\n");

	begin_file(&file, path);
	add_to_file(&file, text, strlen(text));
	explicit_bzero(key, sizeof(key));
	explicit_bzero(text, sizeof(text));
	if (!finish_file(&file, false))
		fail(STATUS_KEY, "%s exists, and may have a key that is in use; it stays", path);
}

/* Before a key becomes permanent, a power cut must no longer be able to take its file. */
void flush_key_file(const char *path)
{
	struct stat st;
	int fd;

	if (!strcmp(path, "-") || stat(path, &st) || !S_ISREG(st.st_mode))
		return;

	fd = open(path, O_RDONLY);
	if (fd < 0 || syncfs(fd))
		fail(STATUS_KEY, "%s may not be on the disk: %s", path, strerror(errno));
	close(fd);
}
