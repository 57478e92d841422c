// SPDX-License-Identifier: GPL-2.0
/* w25ctl. Each file of commands/ is a command or a group of them; lib/ has what they share. */

#include "commands/commands.h"

static void run_command(char **args)
{
	const struct command *command = find_command(&args);
	int count = 0;

	/* A group's name alone stands for its first command. */
	if (!command) {
		command = find_group(args);
		args += !!command;
		if (*args)
			fail(STATUS_USAGE, "unknown command '%s'; see --help", *args);
	}

	while (args[count])
		count++;
	if (count < command->min || count > command->max)
		fail(STATUS_USAGE, "too %s arguments for '%s'; see --help",
		     count < command->min ? "few" : "many", command->name);

	check_options(command->name, options_of(command));
	(command->run ?: help_command)(args);
}

int main(int argc, char **argv)
{
	guard_descriptors();
	if (argc > 1 && !strcmp(argv[1], "--complete")) {
		complete(argv + 2);
		return STATUS_OK;
	}

	parse_options(argc, argv);
	if (options.help)
		help_command(argv);
	else if (options.version && options.json)
		out_text("version", "%s", VERSION);
	else if (options.version)
		out_text(NULL, "w25ctl %s", VERSION);
	else if (*argv)
		run_command(argv);
	else
		fail(STATUS_USAGE, "no command; see --help");
	out_finish();

	return STATUS_OK;
}
