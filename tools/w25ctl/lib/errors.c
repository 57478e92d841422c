// SPDX-License-Identifier: GPL-2.0
/* Warnings, and ending the program after an error. */

#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <unistd.h>

#include "lib.h"

static sighandler_t on_broken_pipe;
static void (*pending_undo)(void);
static bool aside;

/* The error that ends the program, which one of the undo must not hide. */
static char first_message[2 * PATH_MAX];
static int first_status;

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
	/* Escaped text goes out byte by byte, and lines of several programs must not mix. */
	setvbuf(stderr, NULL, _IOLBF, 0);
}

/* Standard output carries data, so the result goes to standard error. */
void put_result_aside(void)
{
	aside = true;
}

/* Return: where the result goes. The work is done, so a broken pipe may now end the program. */
FILE *begin_result(void)
{
	if (!first_status)
		signal(SIGPIPE, on_broken_pipe);

	return aside ? stderr : stdout;
}

void warning(const char *format, ...)
{
	char message[sizeof(first_message)];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	progress_end();
	fputs("w25ctl: ", stderr);
	put_line(stderr, message);
}

/* Have a failure call @undo first, which may itself fail. NULL ends that. */
void undo_on_failure(void (*undo)(void))
{
	pending_undo = undo;
}

static void report_error(int status, const char *format, va_list args)
{
	void (*undo)(void) = pending_undo;
	char message[sizeof(first_message)];
	FILE *file;

	vsnprintf(message, sizeof(message), format, args);
	warning("%s", message);
	if (!first_status) {
		strcpy(first_message, message);
		first_status = status;
	}

	pending_undo = NULL;
	if (undo)
		undo();
	if (!options.json)
		return;

	file = begin_result();
	fputs("{\"error\":", file);
	put_json_string(file, first_message);
	fprintf(file, ",\"status\":%d}\n", first_status);
}

void fail(enum status status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report_error(status, format, args);
	va_end(args);
	exit(first_status);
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

/* Return: @memory, unless that is NULL. */
void *or_no_memory(void *memory)
{
	if (!memory)
		fail(STATUS_FAILED, "out of memory");

	return memory;
}

/* Return: zeroes. */
void *allocate(size_t size)
{
	return or_no_memory(calloc(1, size ?: 1));
}
