// SPDX-License-Identifier: GPL-2.0
/*
 * Drive libw25sim.so as a machine emulator would: through dlopen(), a byte at a time.
 *
 * library LIBRARY SETTINGS STEP...
 *
 * A step is one of those in run_step(), or a frame: hex bytes to send, "?" to
 * read and print a byte, and "x1", "x2" or "x4" to name the lines from there on.
 */

#include <ctype.h>
#include <dlfcn.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libw25sim.h"

#define SIM(function)	((typeof(function) *)find(#function))

static struct sim_chip *chip;
static void *library;
static __u64 now;
static __u32 hz;

static void *find(const char *name)
{
	void *function = dlsym(library, name);

	if (!function)
		errx(1, "%s", dlerror());

	return function;
}

/* Like an SSI bus, it has no way to report a failed frame. */
static void run_frame(const char *text)
{
	unsigned int lines = 0;

	SIM(sim_select)(chip, now);
	for (; *text; text++) {
		if (*text == '?') {
			printf("%02x", SIM(sim_shift_byte)(chip, 0xff, lines, hz));
			if (text[1] != '?')
				putchar('\n');
		} else if (*text == 'x' && isdigit(text[1])) {
			lines = *++text - '0';
		} else if (isxdigit(text[0]) && isxdigit(text[1])) {
			char digits[] = { text[0], text[1], '\0' };

			SIM(sim_shift_byte)(chip, strtoul(digits, NULL, 16), lines, hz);
			text++;
		} else if (*text != ' ') {
			errx(2, "no step or frame: %s", text);
		}
	}
	SIM(sim_deselect)(chip, now);
}

static void print(enum sim_report report)
{
	size_t size = SIM(sim_print)(chip, report, NULL, 0) + 1;
	char *text = malloc(size);

	if (!text)
		err(1, "malloc");
	SIM(sim_print)(chip, report, text, size);
	fputs(text, stdout);
	free(text);
}

/* Return: 0 or a negative errno. */
static int run_step(char *rest)
{
	const char *name = strsep(&rest, "="), *value = rest ? rest : "";

	SIM(sim_advance)(chip, now);
	if (!strcmp(name, "control"))
		return SIM(sim_control)(chip, value);
	if (!strcmp(name, "save"))
		return SIM(sim_save_state)(chip, value);
	if (!strcmp(name, "load"))
		return SIM(sim_load_state)(chip, value);

	if (!strcmp(name, "wait_us"))
		now += 1000 * strtoull(value, NULL, 0);
	else if (!strcmp(name, "hz"))
		hz = strtoul(value, NULL, 0);
	else if (!strcmp(name, "cell"))
		printf("%02x\n", SIM(sim_array)(chip)[strtoul(value, NULL, 0)]);
	else if (!strcmp(name, "state"))
		print(SIM_REPORT_STATE);
	else if (!strcmp(name, "stats"))
		print(SIM_REPORT_STATS);
	else if (!strcmp(name, "violations"))
		print(SIM_REPORT_VIOLATIONS);
	else
		run_frame(name);

	return 0;
}

int main(int argc, char **argv)
{
	int i, ret;

	if (argc < 3)
		errx(2, "usage: library LIBRARY SETTINGS STEP...");

	library = dlopen(argv[1], RTLD_NOW);
	if (!library)
		errx(1, "%s", dlerror());

	ret = SIM(sim_chip_create)(argv[2], now, &chip);
	if (ret)
		errx(1, "no chip: %s", strerror(-ret));

	for (i = 3; i < argc; i++) {
		ret = run_step(argv[i]);
		if (ret)
			printf("%s\n", strerrorname_np(-ret));
	}
	SIM(sim_chip_destroy)(chip);

	return 0;
}
