// SPDX-License-Identifier: GPL-2.0
/* The self-test's report. People send it in, so it has no unique ID and no contents. */

#include <glob.h>
#include <stdarg.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "selftest.h"

static bool failed, too_slow;

/* A file of w25/, or "" if it is absent or unreadable. The text is good until the next call. */
const char *fact(const char *name)
{
	char path[NAME_MAX];

	snprintf(path, sizeof(path), "w25/%s", name);

	return try_read_attr(device_path(), path) ?: "";
}

static void show_controller(void)
{
	char link[PATH_MAX + 32], driver[PATH_MAX];

	snprintf(link, sizeof(link), "%s/../../../driver", device_path());
	out_text("controller", "%s", realpath(link, driver) ? leaf_of(driver) : "unknown");
}

/* Those of the flash's node that bear on the checks. A number is a big-endian cell. */
static void show_properties(void)
{
	static const char * const names[] = {
		"spi-max-frequency", "spi-?x-bus-width", "winbond,*", "no-wp", "broken-flash-reset",
	};
	char pattern[PATH_MAX + 64], text[1024] = "";
	glob_t found = {};
	size_t len = 0;
	__be32 cell;

	for (size_t i = 0; i < sizeof(names) / sizeof(*names); i++) {
		snprintf(pattern, sizeof(pattern), "%s/of_node/%s", device_path(), names[i]);
		glob(pattern, i ? GLOB_APPEND : 0, NULL, &found);
	}
	for (size_t i = 0; i < found.gl_pathc && len < sizeof(text) / 2; i++) {
		len += sprintf(text + len, " %s", leaf_of(found.gl_pathv[i]));
		if (read_file(found.gl_pathv[i], &cell, sizeof(cell)) == sizeof(cell))
			len += sprintf(text + len, "=%u", be32toh(cell));
	}
	globfree(&found);
	if (len)
		out_text("properties", "%s", text + 1);
}

void begin_report(void)
{
	static const char * const names[] = { "addressing", "read_mode", "program_mode" };
	struct utsname system;

	uname(&system);
	out_text("version", "%s", VERSION);
	out_text("kernel", "%s %s", system.release, system.machine);
	out_text("device", "%s", leaf_of(device_path()));
	out_text("driver", "%s", driver_name());
	show_controller();
	show_properties();
	for (size_t i = 0; i < sizeof(names) / sizeof(*names); i++)
		if (*fact(names[i]))
			out_text(names[i], "%s", fact(names[i]));
	out_open("checks", '[');
}

/* @advice says what to do about a failure or a note, and may be NULL. */
void judge(const char *check, enum verdict verdict, const char *advice, const char *format, ...)
{
	static const char * const words[] = { "pass", "note", "skip", "fail" };
	char detail[512];
	va_list args;

	va_start(args, format);
	vsnprintf(detail, sizeof(detail), format, args);
	va_end(args);

	failed |= verdict == FAIL;
	too_slow |= verdict == TOO_SLOW;
	if (verdict == TOO_SLOW)
		verdict = FAIL;
	if (!options.json) {
		out_text(NULL, "%s  %-12s  %s", verdict == FAIL ? "FAIL" : words[verdict], check,
			 detail);
		if (advice)
			out_text(NULL, "%20s%s", "", advice);
		return;
	}

	out_open(NULL, '{');
	out_text("check", "%s", check);
	out_text("verdict", "%s", words[verdict]);
	out_text("detail", "%s", detail);
	if (advice)
		out_text("advice", "%s", advice);
	out_close();
}

bool has_failed(void)
{
	return failed;
}

/* Return: whether the chip has passed. */
bool end_report(void)
{
	out_close();
	out_text("result", failed || too_slow ? "fail" : "pass");

	return !failed && !too_slow;
}
