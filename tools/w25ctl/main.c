// SPDX-License-Identifier: GPL-2.0
/* w25ctl. Each file of commands/ is a command or a group of them; lib/ has what they share. */

#include "commands/commands.h"

#define OPT_WRITING	(OPT_ALL | OPT_DRY_RUN | OPT_FORCE | OPT_SHA256 | OPT_UNPROTECT)

static const struct command commands[] = {
	{ "info", 0, 0, 0, info_command },
	{ "list", 0, 0, 0, list_command },
	{ "selftest", 0, 0, OPT_SCRATCH, selftest_command },
	{ "backup", 1, 1, 0, backup_command },
	{ "restore", 1, 1, OPT_WRITING, restore_command },
	{ "read", 2, 2, 0, read_command },
	{ "verify", 1, 2, OPT_OFFSET | OPT_SHA256, verify_command },
	{ "write", 2, 2, OPT_WRITING | OPT_OFFSET, write_command },
	{ "config", 0, 2, OPT_VOLATILE | OPT_FORCE, config_command },
	{ "reset", 0, 0, 0, reset_command },
	{ "protect", 0, INT_MAX, OPT_ANY, protect_command },
	{ "otp", 0, INT_MAX, OPT_ANY, otp_command },
	{ "rpmc", 0, INT_MAX, OPT_ANY, rpmc_command },
	{ "help", 0, 2, 0, help_command },
	{}
};

int main(int argc, char **argv)
{
	guard_descriptors();
	parse_options(argc, argv);

	if (options.help)
		help_command(argv);
	else if (options.version && options.json)
		out_text("version", "%s", VERSION);
	else if (options.version)
		out_text(NULL, "w25ctl %s", VERSION);
	else if (*argv)
		dispatch(commands, argv);
	else
		fail(STATUS_USAGE, "no command; see --help");
	out_finish();

	return STATUS_OK;
}
