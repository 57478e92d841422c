// SPDX-License-Identifier: GPL-2.0
/* The commands and their options. The command line, the help and the completion follow this. */

#include "commands.h"

#define MTD_NAMES	"MTD is a partition's name, mtd1 or a node in /dev.\n"

#define SUM_OPTION	{ OPT_SHA256, "do nothing unless the image has this checksum" }
#define KEEP_OPTION	{ OPT_KEEP, "leave this partition as it is; may be repeated" }
#define PLACE_OPTION	{ OPT_OFFSET, "where in MTD the image starts" }
#define START_OPTION	{ OPT_OFFSET, "where to start" }
#define LENGTH_OPTION	{ OPT_LENGTH, "how many bytes" }
#define VOLATILE_OPTION	{ OPT_VOLATILE, "only until the chip loses power" }

#define KEY_OPTIONS_AND(...) {								\
	{ OPT_KEY_FILE, "32 raw bytes or 64 hex digits; - is standard input" },		\
	{ OPT_KEY_ID, "a logon, encrypted or trusted key named rpmc:..." },		\
	{ OPT_TEMPORARY, "the public key, which a permanent one can replace" },		\
	__VA_ARGS__									\
}

#define CHANGE_OPTIONS_AND(...) {							\
	__VA_ARGS__,									\
	{ OPT_DRY_RUN, "change nothing, and show what would be done" },			\
	{ OPT_UNPROTECT, "open protected blocks for this command alone" },		\
	{ OPT_FORCE, "also change what is in use or marked read-only" },		\
	{ OPT_ALL, "rewrite even what reads right, as after a power cut" }		\
}

const struct command commands[] = {
	{
		"list", "", 0, 0, list_command,
		.summary = "show the chips, with their MTDs and counter devices",
	}, {
		"info", "", 0, 0, info_command,
		.summary = "show the part, unique ID, modes and status registers",
	}, {
		"health", "", 0, 0, health_command,
		.summary = "show counts and slowest times; fail if the chip seems worn",
	}, {
		"selftest", "", 0, 0, selftest_command,
		.summary = "check that chip, controller and driver work together",
		.details = "It only reads, and prints a report without unique ID or contents.\n",
		.options = {{ OPT_SCRATCH, "also write up to 64 KiB of it, and put them back" }},
	}, {
		"backup", "FILE", 1, 1, backup_command,
		.summary = "save the whole chip, whatever its partitions",
		.details = "What no MTD covers is named, and saved as FFh. FILE is replaced only\n"
			   "once the new one is whole; - is standard output.\n",
		.offers = { "FILE" },
	}, {
		"restore", "FILE [MTD]...", 1, INT_MAX, restore_command,
		.summary = "make the chip, or these partitions, equal to a backup",
		.details = MTD_NAMES
			   "Protected and read-only parts are no obstacle if they would not change.\n",
		.offers = { "FILE", "MTD" },
		.options = CHANGE_OPTIONS_AND(KEEP_OPTION, SUM_OPTION),
	}, {
		"read", "MTD FILE", 2, 2, read_command,
		.summary = "save one partition, or a part of it",
		.details = MTD_NAMES "- is standard output.\n",
		.offers = { "MTD", "FILE" },
		.options = { START_OPTION, LENGTH_OPTION },
	}, {
		"verify", "FILE [MTD]", 1, 2, verify_command,
		.summary = "compare a partition with an image, or the chip with a backup",
		.details = MTD_NAMES "If they differ, the ranges are listed and the status is 1.\n",
		.offers = { "FILE", "MTD" },
		.options = { PLACE_OPTION, SUM_OPTION },
	}, {
		"write", "FILE MTD", 2, 2, write_command,
		.summary = "erase and program what differs, and verify it",
		.details = MTD_NAMES "- is standard input. The bytes around the image stay.\n",
		.offers = { "FILE", "MTD" },
		.options = CHANGE_OPTIONS_AND(PLACE_OPTION, SUM_OPTION),
	}, {
		"erase", "MTD", 1, 1, erase_command,
		.summary = "blank a partition, or a part of it, and verify that",
		.details = MTD_NAMES "The bytes around that part stay.\n",
		.offers = { "MTD" },
		.options = CHANGE_OPTIONS_AND(START_OPTION, LENGTH_OPTION),
	}, {
		"protect status", "", 0, 0, protect_status_command,
		.summary = "show what is protected, with a map of the chip",
	}, {
		"protect list", "", 0, 0, protect_list_command,
		.summary = "show what can be protected",
	}, {
		"protect set", "RANGE", 1, MAX_PARTITIONS, protect_set_command,
		.summary = "protect this range and nothing else",
		.details = "RANGE is some partitions, all, top SIZE, bottom SIZE, START LENGTH,\n"
			   "START-END or START+LENGTH. If the chip has no such range, the\n"
			   "nearest are named.\n",
		.offers = { "top bottom all MTD", "MTD" },
		.options = {
			VOLATILE_OPTION, { OPT_EACH_HALF, "in both halves of a W25Q02JV" },
			{ OPT_BLOCK_LOCKS, "if no range fits, use block locks, until power-off" },
			{ OPT_IF_CHANGED, "send the chip nothing if it seems to have that" },
			{ OPT_FORCE, "also protect what a file system writes to" }
		},
	}, {
		"protect clear", "", 0, 0, protect_clear_command,
		.summary = "protect nothing",
		.options = { VOLATILE_OPTION, { OPT_FORCE, "is not needed" } },
	}, {
		"protect scheme", "[range|block]", 0, 1, protect_scheme_command,
		.summary = "show or switch the protection scheme",
		.offers = { "range block" },
		.options = {
			VOLATILE_OPTION,
			{ OPT_FORCE, "store block, or take a range that protects more" }
		},
	}, {
		"protect lock-down", "", 0, 0, protect_lock_down_command,
		.summary = "lock the status registers until power-off",
		.options = {
			{ OPT_FORCE, "needed, as a reboot does not end it" },
			{ OPT_VOLATILE, "store nothing; a reset of the chip may end it" }
		},
	}, {
		"protect lock-wp", "", 0, 0, protect_lock_wp_command,
		.summary = "lock the status registers whenever /WP is low",
		.options = {{ OPT_FORCE, "needed, as it is for ever if the pin is tied low" }},
	}, {
		"protect keep-open", "[clear]", 0, 1, keep_open_command,
		.summary = "show or drop the declared boot loader environments",
		.details = "fw_setenv leaves a declared environment open if it finds it open.\n",
		.offers = { "clear" },
		.options = {{ OPT_FW_ENV, "declare those of this fw_env.config" }},
	}, {
		"config", "[SETTING [VALUE]]", 0, 2, config_command,
		.summary = "show or change a status bit",
		.details = "SETTING is quad_enable, srp0, drive_strength, hold_reset or\n"
			   "power_up_address_bytes.\n",
		.offers = { "SETTING", "VALUE" },
		.options = {
			VOLATILE_OPTION, { OPT_FORCE, "allow what can stop a board from booting" }
		},
	}, {
		"reset", "", 0, 0, reset_command,
		.summary = "reset the chip, keeping its protection and modes",
	}, {
		"otp show", "", 0, 0, otp_show_command,
		.summary = "show the one-time programmable registers",
	}, {
		"otp read", "FILE", 1, 1, otp_read_command,
		.summary = "save their bytes",
		.details = "- is standard output.\n",
		.offers = { "FILE" },
		.options = { START_OPTION, LENGTH_OPTION },
	}, {
		"otp write", "FILE", 1, 1, otp_write_command,
		.summary = "write into them, if their cells can take the bytes",
		.details = "Programming only turns ones into zeroes. - is standard input.\n",
		.offers = { "FILE" },
		.options = {{ OPT_OFFSET, "where the bytes go; each register has 256" }},
	}, {
		"otp erase", "OFFSET", 1, 1, otp_erase_command,
		.summary = "blank the register that starts there, unless it is locked",
		.offers = { "0 0x100 0x200" },
		.options = {{ OPT_FORCE, "needed if it holds anything" }},
	}, {
		"otp lock", "OFFSET", 1, 1, otp_lock_command,
		.summary = "lock the register that starts there, for ever",
		.offers = { "0 0x100 0x200" },
		.options = {{ OPT_FORCE, "needed, as it cannot be undone" }},
	}, {
		"rpmc status", "", 0, 0, rpmc_status_command,
		.summary = "show the state of each replay-protected counter",
	}, {
		"rpmc list", "", 0, 0, rpmc_list_command,
		.summary = "show the counters as a table",
	}, {
		"rpmc new-key", "FILE", 1, 1, rpmc_new_key_command,
		.summary = "make a root key, unless FILE exists",
		.offers = { "FILE" },
	}, {
		"rpmc provision", "COUNTER", 1, 1, rpmc_provision_command,
		.summary = "write a counter's root key",
		.options = KEY_OPTIONS_AND({ OPT_PERMANENT, "confirms a key, which is for good" },
					   { OPT_FORCE, "take a key that is not random" }),
	}, {
		"rpmc verify", "COUNTER", 1, 1, rpmc_verify_command,
		.summary = "succeed if the chip holds this root key",
		.options = KEY_OPTIONS_AND(),
	}, {
		"rpmc bind", "COUNTER", 1, 1, rpmc_bind_command,
		.summary = "give the kernel the root key",
		.options = KEY_OPTIONS_AND(),
	}, {
		"rpmc unbind", "COUNTER", 1, 1, rpmc_unbind_command,
		.summary = "end the use of the bound key",
	}, {
		"rpmc read", "COUNTER", 1, 1, rpmc_read_command,
		.summary = "print the verified value",
	}, {
		"rpmc advance", "COUNTER VALUE", 2, 2, rpmc_advance_command,
		.summary = "raise the counter to VALUE, and never beyond",
		.details = "It is safe to repeat. Each step wears the chip.\n",
		.options = {{ OPT_FORCE, "allow more than 32 steps" }},
	}, {
		"rpmc increment", "COUNTER VALUE", 2, 2, rpmc_increment_command,
		.summary = "add one, if the counter holds VALUE",
	}, {
		"help", "[COMMAND]", 0, 2, NULL,
		.summary = "show this, or a command's options",
	},
	{}
};

/* Return: how many words of the command's name @args begin with. */
int matching_words(const struct command *command, char **args)
{
	char *name = strdupa(command->name);
	int count = 0;

	for (char *word = strtok(name, " "); word && args[count] && !strcmp(word, args[count]);
	     word = strtok(NULL, " "))
		count++;

	return count;
}

/* Return: the command that @args name in full, with @args moved past its name; or NULL. */
const struct command *find_command(char ***args)
{
	for (const struct command *command = commands; command->name; command++) {
		int words = matching_words(command, *args);

		if (words == 1 + !!strchr(command->name, ' ')) {
			*args += words;
			return command;
		}
	}

	return NULL;
}

/* Return: the first command of the group that @args begin with, such as "protect"; or NULL. */
const struct command *find_group(char **args)
{
	for (const struct command *command = commands; command->name; command++)
		if (matching_words(command, args))
			return command;

	return NULL;
}
