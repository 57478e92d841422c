// SPDX-License-Identifier: GPL-2.0
/*
 * The text of a fw_env.config. This file knows nothing of devices.
 *
 * libubootenv and U-Boot's tools/env agree on the columns and their bases. Both
 * pass over a line that they cannot read, and take "64K" for 64h; here such a
 * line is an error, since what its author meant is not what they will lock.
 */

#include <stdarg.h>

#include "lib.h"

#define BLANKS		" \t\v\f\r"
#define FILE_MAX	(1024 * 1024)

void fail_at_line(enum status status, int line, const char *format, ...)
{
	char message[512];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	fail(status, "%s:%d: %s", options.fw_env, line, message);
}

static char *read_text(const char *path)
{
	static char text[FILE_MAX];
	ssize_t len = read_file(path, text, sizeof(text));
	int line = 1;

	if (len < 0)
		fail(STATUS_FAILED, "cannot read %s: %s", path, strerror(errno));
	if (len == sizeof(text))
		fail(STATUS_FAILED, "%s is too long for a fw_env.config", path);
	if (memchr(text, 0, len)) {
		for (const char *c = text; *c; c++)
			line += *c == '\n';
		fail_at_line(STATUS_FAILED, line, "a NUL byte, as in UTF-16 or a binary file");
	}

	return strncmp(text, "\xef\xbb\xbf", 3) ? text : text + 3;
}

/* A document's start, or the name of a set of variables with only a colon after it. */
static bool starts_yaml(const char *text)
{
	if (!strncmp(text, "---", 3) || !strncmp(text, "%YAML", 5))
		return true;

	text += strcspn(text, ":/#");
	if (*text++ != ':')
		return false;
	text += strspn(text, BLANKS);

	return !*text || strchr("#{&", *text);
}

static long long parse_column(const char *word, int base, const char *what, int line)
{
	long long value;
	char *end;

	errno = 0;
	value = strtoll(word, &end, base);
	if (*end)
		fail_at_line(STATUS_FAILED, line, "the %s '%s' is not %s", what, word,
			     base ? "a hex number" : "hex with 0x, octal with 0, or decimal");
	if (errno || (base && (value < 0 || value > UINT_MAX)))
		fail_at_line(STATUS_FAILED, line, "the %s '%s' is out of range", what, word);

	return value;
}

/* Columns after the fifth do not say where the environment lies. */
static void parse_entry(char *text, struct env_entry *entry)
{
	int line = entry->line;
	char *words[4];

	*strchrnul(text + strcspn(text, BLANKS), '#') = '\0';
	entry->device = strtok(text, BLANKS);
	for (int i = 0; i < 4; i++)
		words[i] = strtok(NULL, BLANKS);
	if (!words[1])
		fail_at_line(STATUS_FAILED, line,
			     "expected DEVICE OFFSET SIZE [SECTOR-SIZE [SECTORS]], or # and a comment");

	entry->offset = parse_column(words[0], 0, "offset", line);
	entry->size = parse_column(words[1], 16, "size", line);
	if (words[2])
		entry->sector_size = parse_column(words[2], 16, "sector size", line);
	if (words[3])
		entry->sectors = parse_column(words[3], 16, "number of sectors", line);
	if (!entry->size)
		fail_at_line(STATUS_FAILED, line, "the size is 0");
}

/* Return: how many entries the file of --fw-env has, which is at least one. */
int read_fw_env(struct env_entry **entries)
{
	char *rest = read_text(options.fw_env), *text, *cr;
	int count = 0;

	*entries = NULL;
	for (int line = 1; (text = strsep(&rest, "\n")); line++) {
		text += strspn(text, BLANKS);
		cr = strchrnul(text, '\r');
		if (cr[strspn(cr, BLANKS)])
			fail_at_line(STATUS_FAILED, line, "fw_setenv ends no line at a lone CR");
		if (!*text || *text == '#')
			continue;
		if (!count && starts_yaml(text))
			fail_at_line(STATUS_IMPOSSIBLE, line,
				     "w25ctl does not read libubootenv's YAML form; give it a file with a line DEVICE OFFSET SIZE SECTOR-SIZE for each copy");

		*entries = reallocarray(*entries, count + 1, sizeof(**entries));
		if (!*entries)
			fail(STATUS_FAILED, "out of memory");
		(*entries)[count] = (struct env_entry){ .line = line };
		parse_entry(text, &(*entries)[count++]);
	}
	if (!count)
		fail(STATUS_FAILED, "%s names no environment", options.fw_env);

	return count;
}
