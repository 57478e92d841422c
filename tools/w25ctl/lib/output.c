// SPDX-License-Identifier: GPL-2.0
/* Results and errors, for people or as JSON. A result is printed only once it is whole. */

#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <unistd.h>

#include "lib.h"

static char *text;
static size_t text_len;
static FILE *out;
static char closers[8];
static int depth;
static bool needs_comma, aside;
static sighandler_t on_broken_pipe;
static void (*pending_undo)(void);

/*
 * A file that is opened while descriptor 0, 1 or 2 is closed would take its place, and a flash
 * would get our messages. So those get one that fails every read and write, as if still closed.
 * Nor may a broken pipe end the work half-way.
 */
void guard_descriptors(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/", O_PATH) != fd)
			_exit(STATUS_FAILED);

	on_broken_pipe = signal(SIGPIPE, SIG_IGN);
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

/* A byte that is no UTF-8 is taken for Latin-1. */
static void put_string(FILE *file, const char *string)
{
	const unsigned char *c = (const unsigned char *)string;

	fputc('"', file);
	while (*c) {
		int len = sequence_length(c);

		if (*c == '"' || *c == '\\')
			fputc('\\', file);
		if (len)
			fwrite(c, 1, len, file);
		else
			fprintf(file, *c < ' ' || *c > '~' ? "\\u%04x" : "%c", *c);
		c += len ?: 1;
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
	char value[PATH_MAX];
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

/* Standard output carries data, so the result goes to standard error. */
void out_aside(void)
{
	aside = true;
}

void out_finish(void)
{
	FILE *file = aside ? stderr : stdout;

	if (out)
		fclose(out);
	signal(SIGPIPE, on_broken_pipe);
	if (fprintf(file, options.json ? "{%s}\n" : "%s", text ?: "") < 0 ||
	    fflush(file))
		fail(STATUS_FAILED, "cannot write the result: %s", strerror(errno));
}

void warning(const char *format, ...)
{
	va_list args;

	progress_end();
	fputs("w25ctl: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
}

/* Have a failure call @undo first, which may itself fail. NULL ends that. */
void undo_on_failure(void (*undo)(void))
{
	pending_undo = undo;
}

static void report_error(int status, const char *format, va_list args)
{
	void (*undo)(void) = pending_undo;
	FILE *file = aside ? stderr : stdout;
	char message[2 * PATH_MAX];

	vsnprintf(message, sizeof(message), format, args);
	warning("%s", message);
	pending_undo = NULL;
	if (undo)
		undo();

	if (options.json) {
		fputs("{\"error\":", file);
		put_string(file, message);
		fprintf(file, ",\"status\":%d}\n", status);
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

/* Return: zeroes. */
void *allocate(size_t size)
{
	void *memory = calloc(1, size ?: 1);

	if (!memory)
		fail(STATUS_FAILED, "out of memory");

	return memory;
}
