// SPDX-License-Identifier: GPL-2.0
/* One line of progress on standard error, if that is a terminal. */

#include <time.h>
#include <unistd.h>

#include "lib.h"

#define LINE_WIDTH	40
#define REDRAW_US	200000

static const char *step;
static __u64 total, expected_us, begun_us, drawn_us;

__u64 now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000ULL + now.tv_nsec / 1000;
}

/* The time left follows the pace so far, and until there is one, what was expected. */
static void draw(__u64 done)
{
	__u64 left_us = expected_us, seconds;
	char left[40] = "", line[80];

	drawn_us = now_us();
	if (done)
		left_us = (double)(drawn_us - begun_us) * (total - done) / done;
	seconds = (left_us + 999999) / 1000000;
	if (seconds)
		snprintf(left, sizeof(left), ", %llu:%02llu left", seconds / 60, seconds % 60);

	snprintf(line, sizeof(line), "%s: %llu%%%s", step, 100 * done / total, left);
	fprintf(stderr, "\r%-*s", LINE_WIDTH, line);
	fflush(stderr);
}

/* Start a step of @amount units, which is expected to take @us, or 0 if that is not known. */
void progress_begin(const char *name, __u64 amount, __u64 us)
{
	if (!isatty(STDERR_FILENO))
		return;

	step = name;
	total = amount;
	expected_us = us;
	begun_us = now_us();
	draw(0);
}

void progress_update(__u64 done)
{
	if (step && done <= total && now_us() - drawn_us >= REDRAW_US)
		draw(done);
}

void progress_end(void)
{
	if (step)
		fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
	fflush(stderr);
	step = NULL;
}
