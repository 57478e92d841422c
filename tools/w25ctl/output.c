// SPDX-License-Identifier: GPL-2.0
/* Results and errors, for people or as JSON. A result is printed only once it is whole. */

#include <signal.h>
#include <stdarg.h>

#include "w25ctl.h"

static char *text;
static size_t text_len;
static FILE *out;
static char closers[8];
static int depth;
static bool needs_comma;

static void put_string(FILE *file, const char *string)
{
	fputc('"', file);
	for (; *string; string++) {
		unsigned char c = *string;

		if (c == '"' || c == '\\')
			fputc('\\', file);
		fprintf(file, c < ' ' || c > '~' ? "\\u%04x" : "%c", c);
	}
	fputc('"', file);
}

/* Start a value. Items of a list have no @name. */
static void begin(const char *name)
{
	if (!out)
		out = open_memstream(&text, &text_len);
	if (!out)
		fail(STATUS_FAILED, "out of memory");

	if (options.json) {
		fputs(needs_comma ? "," : "", out);
		if (name)
			fprintf(out, "\"%s\":", name);
	} else {
		fprintf(out, "%*s%s%s", 2 * depth, "", name ? name : "", name ? ": " : "");
	}
	needs_comma = true;
}

void out_text(const char *name, const char *format, ...)
{
	char value[256];
	va_list args;

	va_start(args, format);
	vsnprintf(value, sizeof(value), format, args);
	va_end(args);

	begin(name);
	if (options.json)
		put_string(out, value);
	else
		fprintf(out, "%s\n", value);
}

void out_number(const char *name, __u32 value)
{
	begin(name);
	fprintf(out, options.json ? "%u" : "%u\n", value);
}

void out_size(const char *name, __u32 size)
{
	if (options.json)
		out_number(name, size);
	else
		out_text(name, "%s", size_text(size));
}

void out_range(const char *name, struct range range)
{
	begin(name);
	if (options.json)
		fprintf(out, "{\"start\":%u,\"length\":%u}", range.start, range.len);
	else
		fprintf(out, "0x%07x-0x%07x  %s\n", range.start, range.start + range.len - 1,
			size_text(range.len));
}

/* A list, from the text of a sysfs file. */
void out_ranges(const char *name, const char *pairs)
{
	struct range range;

	out_open(name, '[');
	if (!*pairs && !options.json)
		out_text(NULL, "nothing");
	while (next_range(&pairs, &range))
		out_range(NULL, range);
	out_close();
}

/* Open an object with '{' or a list with '['. */
void out_open(const char *name, char bracket)
{
	begin(options.json ? name : NULL);
	if (options.json)
		fputc(bracket, out);
	else
		fprintf(out, "%s%s\n", name ? name : "-", name ? ":" : "");
	closers[depth++] = bracket == '{' ? '}' : ']';
	needs_comma = false;
}

void out_close(void)
{
	depth--;
	if (options.json)
		fputc(closers[depth], out);
	needs_comma = true;
}

void out_finish(void)
{
	if (out)
		fclose(out);
	printf(options.json ? "{%s}\n" : "%s", text ? text : "");
	if (fflush(stdout))
		fail(STATUS_FAILED, "cannot write the result: %s", strerror(errno));
}

static void report_error(int status, const char *format, va_list args)
{
	char message[1024];

	vsnprintf(message, sizeof(message), format, args);
	progress_end();
	fprintf(stderr, "w25ctl: %s\n", message);
	if (options.json) {
		printf("{\"error\":");
		put_string(stdout, message);
		printf(",\"status\":%d}\n", status);
	}
}

void fail(enum status status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report_error(status, format, args);
	va_end(args);
	exit(status);
}

/* The status is the one that a shell makes of the signal. */
void fail_by_signal(int number, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report_error(128 + number, format, args);
	va_end(args);
	fflush(stdout);
	signal(number, SIG_DFL);
	raise(number);
	exit(128 + number);
}

void *allocate(size_t size)
{
	void *memory = malloc(size);

	if (!memory)
		fail(STATUS_FAILED, "out of memory");

	return memory;
}
