// SPDX-License-Identifier: GPL-2.0
/* w25ctl config and w25ctl reset: the status bits that select no range. */

#include <strings.h>

#include "commands.h"

/**
 * struct setting - a file of w25/ that holds one word out of a few
 * @name: the file's
 * @bit: the datasheets' name for it
 * @words: what it takes, between blanks; NULL for the part's drive strengths
 * @takes: the OPT_ bits that a change takes
 * @danger: why a change needs --force
 * @safe_word: a word that needs none, or NULL
 * @safe_if_volatile: a volatile change needs none
 * @busy: what EBUSY means, or NULL
 */
struct setting {
	const char *name;
	const char *bit;
	const char *words;
	int takes;
	const char *danger;
	const char *safe_word;
	bool safe_if_volatile;
	const char *busy;
};

static const struct setting settings[] = {
	{
		"quad_enable", "qe", "0 1", OPT_FORCE | OPT_VOLATILE,
		"a boot ROM needs QE to read on four lines, and QE makes /WP and /HOLD data lines",
		.busy = "QE cannot be cleared while the bus uses four lines or SRP0 is set",
	}, {
		"srp0", "srp", "0 1", OPT_FORCE | OPT_VOLATILE,
		"a low /WP then locks the status registers, for good if the pin is tied low",
		.safe_word = "0",
		.busy = "SRP0 cannot be stored while other status bits are volatile",
	}, {
		"drive_strength", "drv", NULL, OPT_FORCE | OPT_VOLATILE,
		"the board may not read the chip at that strength, so try it with --volatile first",
		.safe_if_volatile = true,
	}, {
		"hold_reset", "hold_rst", "hold reset", OPT_FORCE | OPT_VOLATILE,
		.danger = "a board that expects the other function can stall or reset the chip",
	}, {
		"power_up_address_bytes", "adp", "3 4", OPT_FORCE,
		.danger = "a boot ROM that expects the other address mode cannot read the chip",
	},
	{}
};

static const struct setting *find_setting(const char *text)
{
	char *name = strdupa(text), *dash;

	while ((dash = strpbrk(name, "-/")))
		*dash = '_';
	for (const struct setting *setting = settings; setting->name; setting++)
		if (!strcasecmp(name, setting->name) || !strcasecmp(name, setting->bit))
			return setting;

	fail(STATUS_USAGE, "unknown setting '%s'; see --help", text);
}

static const char *words_of(const struct setting *setting)
{
	return setting->words ?: read_attr("w25/available_drive_strengths") ?: "";
}

/* Return: between blanks, the words that the setting @name takes; without one, the names. */
const char *config_words(const char *name)
{
	static char names[128];

	if (name)
		return words_of(find_setting(name));

	for (const struct setting *setting = settings; setting->name; setting++)
		sprintf(names + strlen(names), "%s ", setting->name);

	return names;
}

static void check_word(const struct setting *setting, const char *word)
{
	const char *words = words_of(setting);

	for (char *each = strtok(strdupa(words), " "); each; each = strtok(NULL, " "))
		if (!strcmp(each, word))
			return;

	fail(STATUS_USAGE, "'%s' is not a value of %s; it takes one of: %s", word, setting->name,
	     words);
}

static bool is_safe(const struct setting *setting, const char *word)
{
	if (setting->safe_word && !strcmp(word, setting->safe_word))
		return true;

	return setting->safe_if_volatile && options.volatile_change;
}

static void change(const struct setting *setting, const char *word)
{
	int ret;

	required_attr(setting->name);
	check_word(setting, word);
	if (!options.force && !is_safe(setting, word))
		fail(STATUS_NEEDS_FORCE, "%s; add --force", setting->danger);

	ret = change_status(setting->name, word);
	if (ret == EBUSY && setting->busy)
		fail(STATUS_IMPOSSIBLE, "%s", setting->busy);
	if (ret == ENXIO)
		fail(STATUS_FAILED,
		     "the chip does not answer any more; see the kernel log, and switch the power off and on");
	if (ret == EIO)
		fail(STATUS_FAILED,
		     "the change failed, or this part's bit is fixed; see the kernel log");
	if (ret)
		fail(STATUS_FAILED, "the change failed: %s; see the kernel log", strerror(ret));
}

static void show_all(void)
{
	for (const struct setting *setting = settings; setting->name; setting++) {
		const char *value = read_attr("w25/%s", setting->name);

		if (value)
			out_text(setting->name, "%s", value);
	}
}

void config_command(char **args)
{
	const struct setting *setting;

	if (!*args) {
		check_options("config", 0);
		show_all();
		return;
	}

	setting = find_setting(args[0]);
	check_options(args[0], args[1] ? setting->takes : 0);
	if (args[1])
		change(setting, args[1]);
	out_text(setting->name, "%s", required_attr(setting->name));
}

void reset_command(char **args)
{
	int ret;

	(void)args;
	claim_chip(device_path(), true);
	ret = write_attr("1", "w25/reset");
	if (ret == EPERM)
		fail(STATUS_DENIED, "a reset needs root");
	if (ret == EACCES)
		fail(STATUS_DENIED,
		     "the status registers are locked, so the protection could not be brought back");
	if (ret == ENOTSUP)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller has no software reset");
	if (ret)
		fail(STATUS_FAILED, "the reset failed: %s; see the kernel log", strerror(ret));

	out_text("reset", "%s", leaf_of(device_path()));
}
