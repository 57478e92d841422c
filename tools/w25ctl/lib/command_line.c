// SPDX-License-Identifier: GPL-2.0
/* Taking the options off the command line. */

#include <ctype.h>
#include <getopt.h>

#include "lib.h"

static unsigned int given, repeated;

/* An option that would be ignored was meant to do something, so nothing is done. */
void check_options(const char *command, unsigned int takes)
{
	for (const struct option_kind *kind = option_kinds; kind->name; kind++) {
		if (kind->bit & given & ~(takes | OPT_COMMON))
			fail(STATUS_USAGE, "--%s does not go with '%s'%s", kind->name, command,
			     kind->bit == OPT_TEMPORARY && takes & OPT_VOLATILE ?
			     "; use --volatile" : "; see --help");
		if (kind->bit & repeated && kind->text)
			fail(STATUS_USAGE, "--%s is given twice", kind->name);
	}
}

static void note_option(const struct option_kind *kind, int argc)
{
	char **end;

	repeated |= given & kind->bit;
	given |= kind->bit;
	if (kind->flag)
		*kind->flag = true;
	if (kind->text)
		*kind->text = optarg;
	if (!kind->list)
		return;

	*kind->list = *kind->list ?: allocate(argc * sizeof(**kind->list));
	for (end = *kind->list; *end;)
		end++;
	*end = optarg;
}

/* Leaves in @argv only the words that are not options. */
void parse_options(int argc, char **argv)
{
	struct option known[CHAR_BIT * sizeof(int)] = {};
	const char *bad = NULL;
	int option, words = 0;

	for (int n = 0; option_kinds[n].name; n++)
		known[n] = (struct option){
			.name = option_kinds[n].name,
			.has_arg = option_kinds[n].value ? required_argument : no_argument,
			.val = option_kinds[n].bit,
		};

	/* With "-", nothing is reordered, so argv[at] is the word being parsed. */
	for (int at = 1; (option = getopt_long(argc, argv, "-:d:h", known, NULL)) != -1;
	     at = optind) {
		if (option == OPT_PERMANENT && strcmp(argv[at], "--permanent"))
			warning("'%s' is taken for --permanent; write that out", argv[at]);

		/* Go on after a bad one, as --json may follow. */
		if (option == '?' || option == ':')
			bad = bad ?: argv[at];
		else if (option == 1)
			argv[words++] = optarg;
		else if (option == 'd' || option == 'h')
			note_option(kind_of(option == 'd' ? OPT_DEVICE : OPT_HELP), argc);
		else
			note_option(kind_of(option), argc);
	}

	while (optind < argc)
		argv[words++] = argv[optind++];
	argv[words] = NULL;
	if (!bad || options.help)
		return;

	if (isdigit((unsigned char)bad[1]))
		fail(STATUS_USAGE, "'%s' is negative", bad);
	fail(STATUS_USAGE, "unknown or incomplete option '%s'; see --help", bad);
}
