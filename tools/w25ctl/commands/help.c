// SPDX-License-Identifier: GPL-2.0
/* w25ctl help, and --help. */

#include "commands.h"

#define MTD_NAMES	"MTD is a partition's name, mtd1 or a node in /dev.\n"
#define KEY_OPTIONS \
	"  --key-file FILE  32 raw bytes or 64 hex digits; - is standard input\n" \
	"  --key-id SERIAL  a logon, encrypted or trusted key named rpmc:...\n" \
	"  --temporary      the public key, which a permanent one can replace\n"
#define WRITE_OPTIONS \
	"  --dry-run        change nothing, and show what would be done\n" \
	"  --sha256 SUM     change nothing unless the image has this checksum\n" \
	"  --unprotect      open protected blocks for this command alone\n" \
	"  --force          also write what is mounted or attached, such as the running root\n" \
	"  --all            rewrite even what reads right, as after a power cut\n"
#define VOLATILE_OPTION	"  --volatile       only until the chip loses power\n"

struct topic {
	const char *name;
	const char *arguments;
	const char *summary;
	const char *details;
};

static const struct topic topics[] = {
	{ "list", "", "show the chips, with their MTDs and counter devices", "" },
	{ "info", "", "show the part, unique ID, modes and status registers", "" },
	{ "selftest", "", "check that chip, controller and driver work together",
	  "It only reads, and prints a report without unique ID or contents.\n\n"
	  "  --scratch MTD    also erase, program and protect up to 64 KiB of this spare\n"
	  "                   partition, and then put back what was there\n" },
	{ "backup", "FILE", "save the whole chip, whatever its partitions",
	  "What no MTD covers is named, and saved as FFh. FILE is replaced only once the\n"
	  "new one is whole; - is standard output.\n" },
	{ "restore", "FILE", "make the whole chip equal to a backup",
	  "Protected and read-only parts are no obstacle if they would not change.\n\n"
	  WRITE_OPTIONS },
	{ "read", "MTD FILE", "save one partition", MTD_NAMES "- is standard output.\n" },
	{ "verify", "FILE [MTD]", "compare a partition with an image, or the chip with a backup",
	  MTD_NAMES "The status is 1 if they differ.\n\n"
	  "  --offset SIZE    where in MTD the image starts\n"
	  "  --sha256 SUM     the checksum that the image must have\n" },
	{ "write", "FILE MTD", "erase and program what differs, and verify it",
	  MTD_NAMES "- is standard input. The bytes around the image stay.\n\n"
	  "  --offset SIZE    where in MTD the image starts\n" WRITE_OPTIONS },
	{ "protect status", "", "show what is protected, with a map of the chip", "" },
	{ "protect list", "", "show what can be protected", "" },
	{ "protect set", "RANGE", "protect this range and nothing else",
	  "RANGE is a partition, all, top SIZE, bottom SIZE, START LENGTH, START-END or\n"
	  "START+LENGTH. If the chip has no such range, the nearest ones are named.\n\n"
	  VOLATILE_OPTION "  --each-half      in both halves of a W25Q02JV\n" },
	{ "protect clear", "", "protect nothing", VOLATILE_OPTION },
	{ "protect scheme", "[range|block]", "show or switch the protection scheme",
	  VOLATILE_OPTION
	  "  --force          store block, so that the chip powers up wholly locked\n" },
	{ "protect lock-down", "", "lock the status registers until power-off",
	  "  --force          needed, as a reboot does not end it\n" },
	{ "protect lock-wp", "", "lock the status registers whenever /WP is low",
	  "  --force          needed, as it is for ever if the pin is tied low\n" },
	{ "protect keep-open", "[clear]", "show or drop the declared boot loader environments",
	  "fw_setenv leaves a declared environment open if it finds it open.\n\n"
	  "  --fw-env FILE    declare those of this fw_env.config\n" },
	{ "config", "[SETTING [VALUE]]", "show or change a status bit",
	  "SETTING is quad_enable, srp0, drive_strength, hold_reset or\n"
	  "power_up_address_bytes.\n\n"
	  VOLATILE_OPTION "  --force          allow what can stop a board from booting\n" },
	{ "reset", "", "reset the chip, keeping its protection and modes", "" },
	{ "otp show", "", "show the one-time programmable registers", "" },
	{ "otp write", "FILE", "write into them, if their cells can take the bytes",
	  "Programming only turns ones into zeroes. - is standard input.\n\n"
	  "  --offset SIZE    where the bytes go; the registers start at 0, 0x100 and 0x200\n" },
	{ "otp lock", "OFFSET", "lock the register that starts there, for ever",
	  "  --force          needed, as it cannot be undone\n" },
	{ "rpmc status", "", "show the state of each replay-protected counter", "" },
	{ "rpmc list", "", "show the counters as a table", "" },
	{ "rpmc new-key", "FILE", "make a root key, unless FILE exists", "" },
	{ "rpmc provision", "COUNTER", "write a counter's root key",
	  KEY_OPTIONS "  --permanent      needed with a key, as it cannot be undone\n"
	  "  --force          take a key that is not random\n" },
	{ "rpmc verify", "COUNTER", "succeed if the chip holds this root key", KEY_OPTIONS },
	{ "rpmc bind", "COUNTER", "give the kernel the root key", KEY_OPTIONS },
	{ "rpmc unbind", "COUNTER", "end the use of the bound key", "" },
	{ "rpmc read", "COUNTER", "print the verified value", "" },
	{ "rpmc advance", "COUNTER VALUE", "raise the counter to VALUE, and never beyond",
	  "It is safe to repeat. Each step wears the chip.\n\n"
	  "  --force          allow more than 32 steps\n" },
	{ "rpmc increment", "COUNTER VALUE", "add one, if the counter holds VALUE", "" },
	{ "help", "[COMMAND]", "show this, or a command's options", "" },
	{}
};

static const char common_options[] =
	"  -d, --device DEVICE  spi0.0, mtd0, rpmc0, a node in /dev or a partition's name;\n"
	"                       needed if there are several chips\n"
	"      --json           print one JSON object, also for an error\n"
	"  -h, --help           show this, or a command's options\n"
	"      --version        print the version\n"
	"\n"
	"Sizes are like 64K, 1MiB, 0x10000 or 65536. w25ctl(8) has examples and exit codes.\n";

/* Return: how many words of the topic's name @args begin with. */
static int matching_words(const struct topic *topic, char **args)
{
	char *name = strdupa(topic->name);
	int count = 0;

	for (char *word = strtok(name, " "); word && args[count] && !strcmp(word, args[count]);
	     word = strtok(NULL, " "))
		count++;

	return count;
}

static void show_topic(const struct topic *topic)
{
	printf("Usage: w25ctl %s%s%s [OPTION]...\n  %s\n%s%s", topic->name,
	       *topic->arguments ? " " : "", topic->arguments, topic->summary,
	       *topic->details ? "\n" : "", topic->details);
}

/* Help is text, with or without --json. */
void help_command(char **args)
{
	const struct topic *topic;
	bool in_group = false;

	options.json = false;
	for (topic = topics; topic->name; topic++) {
		int words = matching_words(topic, args);

		in_group |= words;
		if (words == 1 + !!strchr(topic->name, ' ')) {
			show_topic(topic);
			return;
		}
	}

	puts("Usage: w25ctl [OPTION]... COMMAND");
	puts("Inspect, protect and update a Winbond W25 flash.\n");
	for (topic = topics; topic->name; topic++)
		if (!in_group || matching_words(topic, args))
			printf("  %s %-*s %s\n", topic->name, 28 - (int)strlen(topic->name),
			       topic->arguments, topic->summary);
	printf("\n%s", common_options);
}
