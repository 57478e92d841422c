// SPDX-License-Identifier: GPL-2.0
/* w25ctl: the command line. */

#include <ctype.h>
#include <getopt.h>

#include "w25ctl.h"

struct options options;

static const char help[] =
	"Usage: w25ctl [OPTION]... COMMAND\n"
	"Inspect and protect a Winbond W25 flash.\n"
	"\n"
	"  info                          part, unique ID, modes and status registers\n"
	"  protect [status]              what is protected, with a map of the chip\n"
	"  protect list                  what can be protected\n"
	"  protect set START LENGTH      protect this range and nothing else\n"
	"  protect set top|bottom SIZE\n"
	"  protect set all\n"
	"  protect clear                 protect nothing\n"
	"  protect scheme [range|block]  show or switch the protection scheme\n"
	"  protect lock-down             lock the status registers until power-off\n"
	"  rpmc [status]                 the state of each counter\n"
	"  rpmc provision COUNTER --key-file FILE --permanent\n"
	"  rpmc provision COUNTER --temporary\n"
	"  rpmc bind COUNTER --key-file FILE | --key-id SERIAL | --temporary\n"
	"  rpmc read COUNTER             the verified value\n"
	"  rpmc increment COUNTER VALUE  add one, if the counter holds VALUE\n"
	"\n"
	"  -d, --device DEVICE  spi0.0, mtd0 or /dev/mtd0; needed if there are several\n"
	"      --volatile       let the change last only until reset or power-off\n"
	"      --force          allow what can stop a board from booting or updating\n"
	"      --json           print one JSON object, also for an error\n"
	"  -h, --help           print this\n"
	"      --version        print the version\n"
	"\n"
	"Sizes are like 64K, 1MiB, 0x10000 or 65536. See w25ctl(8) for the exit codes.\n";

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

	command->run(args);
}

/* Leaves in @argv only the words that are not options. */
static void parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "key-file", required_argument, NULL, 'k' },
		{ "key-id", required_argument, NULL, 'i' },
		{ "permanent", no_argument, NULL, 'p' },
		{ "temporary", no_argument, NULL, 't' },
		{ "volatile", no_argument, NULL, 'v' },
		{ "force", no_argument, NULL, 'f' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{}
	};
	const char *bad = NULL;
	bool version = false;
	int option, words = 0;

	/* With "-", nothing is reordered, so argv[at] is the word being parsed. */
	for (int at = 1; (option = getopt_long(argc, argv, "-:d:h", known, NULL)) != -1;
	     at = optind) {
		switch (option) {
		case 1:
			argv[words++] = optarg;
			break;
		case 'V':
			version = true;
			break;
		case 'd':
			options.device = optarg;
			break;
		case 'k':
			options.key_file = optarg;
			break;
		case 'i':
			options.key_id = optarg;
			break;
		case 'p':
			options.permanent = true;
			break;
		case 't':
			options.temporary = true;
			break;
		case 'v':
			options.volatile_change = true;
			break;
		case 'f':
			options.force = true;
			break;
		case 'j':
			options.json = true;
			break;
		case 'h':
			fputs(help, stdout);
			exit(STATUS_OK);
		default:
			/* Go on, as --json may follow. */
			bad = bad ?: argv[at];
		}
	}

	if (bad && isdigit((unsigned char)bad[1]))
		fail(STATUS_USAGE, "'%s' is negative", bad);
	if (bad)
		fail(STATUS_USAGE, "unknown or incomplete option '%s'; see --help", bad);

	if (version) {
		out_text(options.json ? "version" : NULL,
			 options.json ? "%s" : "w25ctl %s", VERSION);
		out_finish();
		exit(STATUS_OK);
	}

	while (optind < argc)
		argv[words++] = argv[optind++];
	argv[words] = NULL;
}

int main(int argc, char **argv)
{
	static const struct command commands[] = {
		{ "info", 0, 0, info_command },
		{ "protect", 0, INT_MAX, protect_command },
		{ "rpmc", 0, INT_MAX, rpmc_command },
		{}
	};

	parse_options(argc, argv);
	if (!*argv)
		fail(STATUS_USAGE, "no command; see --help");

	dispatch(commands, argv);
	out_finish();

	return STATUS_OK;
}
