// SPDX-License-Identifier: GPL-2.0
/* w25ctl help, and --help. */

#include "commands.h"

static const char common_options[] =
	"  -d, --device DEVICE  spi0.0, mtd0, rpmc0, a node in /dev or a partition's name;\n"
	"                       needed if there are several chips\n"
	"      --json           print one JSON object, also for an error\n"
	"  -h, --help           show this, or a command's options\n"
	"      --version        print the version\n"
	"\n"
	"Sizes are like 64K, 1MiB, 0x10000 or 65536. w25ctl(8) has examples and exit codes.\n";

static void show_command(const struct command *command)
{
	printf("Usage: w25ctl %s%s%s [OPTION]...\n  %s\n", command->name,
	       *command->arguments ? " " : "", command->arguments, command->summary);
	if (command->details)
		printf("\n%s", command->details);
	if (command->options->bit)
		putchar('\n');

	for (const struct option_use *use = command->options; use->bit; use++) {
		const struct option_kind *kind = kind_of(use->bit);

		printf("  --%s %-*s %s\n", kind->name, 14 - (int)strlen(kind->name) - 1,
		       kind->value ?: "", use->help);
	}
}

/* Help is text, with or without --json. */
void help_command(char **args)
{
	const struct command *command = find_command(&args);

	options.json = false;
	if (command) {
		show_command(command);
		return;
	}

	puts("Usage: w25ctl [OPTION]... COMMAND");
	puts("Inspect, protect and update a Winbond W25 flash.\n");
	for (command = commands; command->name; command++)
		if (!find_group(args) || matching_words(command, args))
			printf("  %s %-*s %s\n", command->name, 28 - (int)strlen(command->name),
			       command->arguments, command->summary);
	printf("\n%s", common_options);
}
