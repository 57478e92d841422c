// SPDX-License-Identifier: GPL-2.0
/* The command line. */

#include <ctype.h>
#include <getopt.h>

#include "lib.h"

struct options options;
static int given, repeated;

static const struct option known[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "key-file", required_argument, NULL, OPT_KEY_FILE },
	{ "key-id", required_argument, NULL, OPT_KEY_ID },
	{ "fw-env", required_argument, NULL, OPT_FW_ENV },
	{ "permanent", no_argument, NULL, OPT_PERMANENT },
	{ "temporary", no_argument, NULL, OPT_TEMPORARY },
	{ "volatile", no_argument, NULL, OPT_VOLATILE },
	{ "each-half", no_argument, NULL, OPT_EACH_HALF },
	{ "force", no_argument, NULL, OPT_FORCE },
	{ "all", no_argument, NULL, OPT_ALL },
	{ "dry-run", no_argument, NULL, OPT_DRY_RUN },
	{ "offset", required_argument, NULL, OPT_OFFSET },
	{ "sha256", required_argument, NULL, OPT_SHA256 },
	{ "unprotect", no_argument, NULL, OPT_UNPROTECT },
	{ "scratch", required_argument, NULL, OPT_SCRATCH },
	/* Scripts may rely on these abbreviations, which newer options would make ambiguous. */
	{ "d", required_argument, NULL, 'd' },
	{ "f", no_argument, NULL, OPT_FORCE },
	{ "json", no_argument, NULL, 'j' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{}
};

/* An option that would be ignored was meant to do something, so nothing is done. */
void check_options(const char *command, int takes)
{
	for (const struct option *option = known; option->name; option++) {
		if (option->val & given & ~takes)
			fail(STATUS_USAGE, "--%s does not go with '%s'%s", option->name, command,
			     option->val == OPT_TEMPORARY && takes & OPT_VOLATILE ?
			     "; use --volatile" : "; see --help");
		if (option->val & repeated && option->has_arg)
			fail(STATUS_USAGE, "--%s is given twice", option->name);
	}
}

/* Run the command that @args name; without any, the first. */
void dispatch(const struct command *commands, char **args)
{
	const struct command *command = commands;
	int count = 0;

	if (*args) {
		while (command->name && strcmp(command->name, *args))
			command++;
		if (!command->name)
			fail(STATUS_USAGE, "unknown command '%s'; see --help", *args);
		args++;
	}

	while (args[count])
		count++;
	if (count < command->min || count > command->max)
		fail(STATUS_USAGE, "too %s arguments for '%s'; see --help",
		     count < command->min ? "few" : "many", command->name);

	check_options(command->name, command->takes);
	command->run(args);
}

static void note_values(int option)
{
	if (option == 'd')
		options.device = optarg;
	else if (option == OPT_KEY_FILE)
		options.key_file = optarg;
	else if (option == OPT_KEY_ID)
		options.key_id = optarg;
	else if (option == OPT_FW_ENV)
		options.fw_env = optarg;
	else if (option == OPT_OFFSET)
		options.offset = optarg;
	else if (option == OPT_SHA256)
		options.sha256 = optarg;
	else if (option == OPT_SCRATCH)
		options.scratch = optarg;

	options.json |= option == 'j';
	options.help |= option == 'h';
	options.version |= option == 'V';
}

static void note_switches(void)
{
	options.permanent = given & OPT_PERMANENT;
	options.temporary = given & OPT_TEMPORARY;
	options.volatile_change = given & OPT_VOLATILE;
	options.each_half = given & OPT_EACH_HALF;
	options.force = given & OPT_FORCE;
	options.all = given & OPT_ALL;
	options.dry_run = given & OPT_DRY_RUN;
	options.unprotect = given & OPT_UNPROTECT;
}

/* Leaves in @argv only the words that are not options. */
void parse_options(int argc, char **argv)
{
	const char *bad = NULL;
	int option, words = 0;

	/* With "-", nothing is reordered, so argv[at] is the word being parsed. */
	for (int at = 1; (option = getopt_long(argc, argv, "-:d:h", known, NULL)) != -1;
	     at = optind) {
		repeated |= given & option;
		given |= option & OPT_ANY;
		note_values(option);
		if (option == OPT_PERMANENT && strcmp(argv[at], "--permanent"))
			warning("'%s' is taken for --permanent; write that out", argv[at]);
		/* Go on after a bad one, as --json may follow. */
		if (option == '?' || option == ':')
			bad = bad ?: argv[at];
		if (option == 1)
			argv[words++] = optarg;
	}
	note_switches();

	while (optind < argc)
		argv[words++] = argv[optind++];
	argv[words] = NULL;
	if (!bad || options.help)
		return;

	if (isdigit((unsigned char)bad[1]))
		fail(STATUS_USAGE, "'%s' is negative", bad);
	fail(STATUS_USAGE, "unknown or incomplete option '%s'; see --help", bad);
}
