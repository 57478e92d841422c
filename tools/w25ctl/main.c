// SPDX-License-Identifier: GPL-2.0
/* w25ctl: the command line. */

#include <ctype.h>
#include <getopt.h>

#include "w25ctl.h"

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
	/* Scripts may rely on these abbreviations, which newer options would make ambiguous. */
	{ "d", required_argument, NULL, 'd' },
	{ "f", no_argument, NULL, OPT_FORCE },
	{ "json", no_argument, NULL, 'j' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{}
};

static const char help[] =
	"Usage: w25ctl [OPTION]... COMMAND\n"
	"Inspect, protect and update a Winbond W25 flash.\n"
	"\n"
	"  list                          the chips, with their MTDs and counter devices\n"
	"  info                          part, unique ID, modes and status registers\n"
	"  write FILE MTD                erase and program what differs, and verify it\n"
	"  protect [status]              what is protected, with a map of the chip\n"
	"  protect list                  what can be protected\n"
	"  protect set START LENGTH      protect this range and nothing else\n"
	"  protect set PARTITION | START-END | START,LENGTH\n"
	"  protect set top|bottom SIZE\n"
	"  protect set all\n"
	"  protect clear                 protect nothing\n"
	"  protect scheme [range|block]  show or switch the protection scheme\n"
	"  protect lock-down             lock the status registers until power-off\n"
	"  protect lock-wp               lock the status registers whenever /WP is low\n"
	"  protect keep-open --fw-env FILE\n"
	"                                let fw_setenv leave an open environment open\n"
	"  protect keep-open [clear]     show or drop the declared environments\n"
	"  config [SETTING [VALUE]]      show or change quad_enable, srp0, drive_strength,\n"
	"                                hold_reset or power_up_address_bytes\n"
	"  reset                         reset the chip, keeping its protection and modes\n"
	"  rpmc [status]                 the state of each counter\n"
	"  rpmc list                     the counters as a table\n"
	"  rpmc new-key FILE             make a root key, unless FILE exists\n"
	"  rpmc provision COUNTER --key-file FILE | --key-id SERIAL --permanent\n"
	"  rpmc provision COUNTER --temporary\n"
	"  rpmc verify COUNTER --key-file FILE | --key-id SERIAL | --temporary\n"
	"  rpmc bind COUNTER --key-file FILE | --key-id SERIAL | --temporary\n"
	"  rpmc unbind COUNTER           end the use of the bound key\n"
	"  rpmc advance COUNTER VALUE    raise the counter to VALUE, and never beyond\n"
	"  rpmc read COUNTER             the verified value\n"
	"  rpmc increment COUNTER VALUE  add one, if the counter holds VALUE\n"
	"\n"
	"  -d, --device DEVICE  spi0.0, mtd0, mtdblock0, rpmc0, a node in /dev or a\n"
	"                       partition's name; needed if there are several chips\n"
	"      --all            let write rewrite everything, as after a power cut\n"
	"      --dry-run        let write only show its plan and the time for it\n"
	"      --volatile       let set, clear, scheme or config last until reset or\n"
	"                       power-off\n"
	"      --each-half      let set protect the range in both halves of a W25Q02JV\n"
	"      --force          allow what can stop a board from booting or updating,\n"
	"                       or a root key that is not random\n"
	"      --json           print one JSON object, also for an error\n"
	"  -h, --help           print this\n"
	"      --version        print the version\n"
	"\n"
	"Sizes are like 64K, 1MiB, 0x10000 or 65536. See w25ctl(8) for the exit codes.\n";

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

/* Leaves in @argv only the words that are not options. */
static void parse_options(int argc, char **argv)
{
	const char *bad = NULL;
	bool version = false;
	int option, words = 0;

	/* With "-", nothing is reordered, so argv[at] is the word being parsed. */
	for (int at = 1; (option = getopt_long(argc, argv, "-:d:h", known, NULL)) != -1;
	     at = optind) {
		repeated |= given & option;
		given |= option & OPT_ANY;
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
		case OPT_KEY_FILE:
			options.key_file = optarg;
			break;
		case OPT_KEY_ID:
			options.key_id = optarg;
			break;
		case OPT_FW_ENV:
			options.fw_env = optarg;
			break;
		case OPT_PERMANENT:
			options.permanent = true;
			break;
		case OPT_TEMPORARY:
			options.temporary = true;
			break;
		case OPT_VOLATILE:
			options.volatile_change = true;
			break;
		case OPT_EACH_HALF:
			options.each_half = true;
			break;
		case OPT_ALL:
			options.all = true;
			break;
		case OPT_DRY_RUN:
			options.dry_run = true;
			break;
		case OPT_FORCE:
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
		{ "info", 0, 0, 0, info_command },
		{ "list", 0, 0, 0, list_command },
		{ "write", 2, 2, OPT_ALL | OPT_DRY_RUN, write_command },
		{ "config", 0, 2, OPT_VOLATILE | OPT_FORCE, config_command },
		{ "reset", 0, 0, 0, reset_command },
		{ "protect", 0, INT_MAX, OPT_ANY, protect_command },
		{ "rpmc", 0, INT_MAX, OPT_ANY, rpmc_command },
		{}
	};

	parse_options(argc, argv);
	if (!*argv)
		fail(STATUS_USAGE, "no command; see --help");

	dispatch(commands, argv);
	out_finish();

	return STATUS_OK;
}
