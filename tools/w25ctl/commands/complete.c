// SPDX-License-Identifier: GPL-2.0
/*
 * w25ctl --complete WORD...: print a line for each way in which the last word can go on.
 * Where it names a file, the status is %STATUS_USAGE, and the shell is to complete it.
 */

#include <glob.h>

#include "commands.h"

#define PLAIN	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-/%"

static const char *typed;

/* The shell would take any other character for its own. */
static void offer(const char *prefix, const char *word)
{
	char line[NAME_MAX];

	snprintf(line, sizeof(line), "%s%s", prefix, word);
	if (!strncmp(line, typed, strlen(typed)) && !line[strspn(line, PLAIN)])
		puts(line);
}

static void offer_nodes(const char *pattern)
{
	glob_t nodes = {};

	glob(pattern, 0, NULL, &nodes);
	for (size_t i = 0; i < nodes.gl_pathc; i++)
		offer("", nodes.gl_pathv[i]);
	globfree(&nodes);
}

static void offer_mtds(void)
{
	const struct mtd *mtd = NULL;

	offer_nodes("/dev/mtd*[0-9]");
	while (next_mtd(NULL, &mtd))
		offer("", mtd->label);
}

/* @words are as &command.offers has them; @args are those that the command has already. */
static void offer_words(const char *words, char **args)
{
	char *rest = strdupa(words ?: ""), *word;

	while ((word = strsep(&rest, " "))) {
		if (!strcmp(word, "FILE"))
			exit(STATUS_USAGE);
		if (!strcmp(word, "DEVICE"))
			offer_nodes("/dev/rpmc[0-9]*");

		if (!strcmp(word, "MTD") || !strcmp(word, "DEVICE"))
			offer_mtds();
		else if (!strcmp(word, "SETTING") || !strcmp(word, "VALUE"))
			offer_words(config_words(*args), args);
		else if (*word && (*word < 'A' || *word > 'Z'))
			offer("", word);
	}
}

/* The names' first words; or, after that of a group, their second ones. */
static void offer_commands(char **words)
{
	const char *last = "";

	for (const struct command *command = commands; command->name; command++) {
		char *second = strdupa(command->name), *first = strsep(&second, " ");

		if (!*words && strcmp(first, last))
			offer("", first);
		else if (*words && !words[1] && second && !strcmp(first, *words))
			offer("", second);
		last = first;
	}
}

static void offer_options(const struct command *command)
{
	unsigned int takes = OPT_COMMON | (command ? options_of(command) : 0);

	for (const struct option_kind *kind = option_kinds; kind->name; kind++)
		if (kind->bit & takes)
			offer("--", kind->name);
}

static const struct option_kind *option_with_value(const char *word)
{
	if (!strcmp(word, "-d"))
		return kind_of(OPT_DEVICE);

	for (const struct option_kind *kind = option_kinds; kind->name; kind++)
		if (kind->value && !strncmp(word, "--", 2) && !strcmp(word + 2, kind->name))
			return kind;

	return NULL;
}

void complete(char **line)
{
	const struct option_kind *option = NULL;
	const struct command *command;
	char **words = line, **args;
	int count = 0;

	/* Leave only the words before the last that are neither options nor their values. */
	for (; *line && line[1]; line++) {
		if (!strcmp(*line, "="))
			continue;
		if (!option && (**line != '-' || !(*line)[1]))
			words[count++] = *line;
		option = option ? NULL : option_with_value(*line);
	}
	typed = *line ?: "";
	words[count] = NULL;

	args = words;
	command = find_command(&args);
	count -= args - words;
	if (option)
		offer_words(option->value, args);
	else if (*typed == '-')
		offer_options(command);
	else if (!command || !command->run)
		offer_commands(args);
	else if (count < command->max)
		offer_words(command->offers[count > 0], args);
}
