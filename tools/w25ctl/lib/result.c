// SPDX-License-Identifier: GPL-2.0
/* The result, for people or as JSON. It is printed only once it is whole. */

#include <stdarg.h>

#include "lib.h"

static char *text;
static size_t text_len;
static FILE *out;
static char closers[8];
static int depth;
static bool needs_comma;

/* Start a value. Items of a list have no @name. */
static void begin(const char *name)
{
	out = out ?: or_no_memory(open_memstream(&text, &text_len));
	if (options.json) {
		fputs(needs_comma ? "," : "", out);
		if (name)
			fprintf(out, "\"%s\":", name);
	} else {
		fprintf(out, "%*s%s%s", 2 * depth, "", name ? name : "", name ? ": " : "");
	}
	needs_comma = true;
}

static char *format_text(const char *format, va_list args)
{
	char *value;

	return or_no_memory(vasprintf(&value, format, args) < 0 ? NULL : value);
}

void out_text(const char *name, const char *format, ...)
{
	va_list args;
	char *value;

	va_start(args, format);
	value = format_text(format, args);
	va_end(args);

	begin(name);
	(options.json ? put_json_string : put_line)(out, value);
	free(value);
}

void out_number(const char *name, __u64 value)
{
	begin(name);
	fprintf(out, options.json ? "%llu" : "%llu\n", (unsigned long long)value);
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
	FILE *file = begin_result();

	if (out)
		fclose(out);
	if (fprintf(file, options.json ? "{%s}\n" : "%s", text ?: "") < 0 || fflush(file))
		fail(STATUS_FAILED, "cannot write the result: %s", strerror(errno));
}

/* As fail(), where the result so far is worth having too. */
void fail_with_result(enum status status, const char *format, ...)
{
	va_list args;
	char *message;

	va_start(args, format);
	message = format_text(format, args);
	va_end(args);

	warning("%s", message);
	if (options.json) {
		out_text("error", "%s", message);
		out_number("status", status);
	}
	out_finish();
	exit(status);
}
