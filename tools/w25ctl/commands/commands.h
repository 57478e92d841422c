/* SPDX-License-Identifier: GPL-2.0 */
/* The commands. Each takes the words that follow its name. */
#ifndef W25CTL_COMMANDS_H
#define W25CTL_COMMANDS_H

#include "../lib/lib.h"

#define MAX_OPTIONS	8
/* As many as w25/protected_ranges takes. */
#define MAX_PARTITIONS	16

/* What an option does for one command. */
struct option_use {
	enum option_bit bit;
	const char *help;
};

/**
 * struct command - a row of the table
 * @name: one word, or a group's and its own
 * @arguments: as the help shows them
 * @min: the fewest words that it takes after its name
 * @max: the most
 * @run: takes those words; NULL for the help
 * @summary: one line
 * @details: whole lines, or NULL
 * @offers: the completions of its first word, and of later ones. FILE, MTD, SETTING and
 *	VALUE stand for what they name.
 * @options: those that it takes beside %OPT_COMMON, up to an empty one
 */
struct command {
	const char *name;
	const char *arguments;
	int min;
	int max;
	void (*run)(char **args);
	const char *summary;
	const char *details;
	const char *offers[2];
	struct option_use options[MAX_OPTIONS];
};

static inline unsigned int options_of(const struct command *command)
{
	unsigned int bits = 0;

	for (const struct option_use *use = command->options; use->bit; use++)
		bits |= use->bit;

	return bits;
}

/* table.c, help.c and complete.c */
extern const struct command commands[];
int matching_words(const struct command *command, char **args);
const struct command *find_command(char ***args);
const struct command *find_group(char **args);
void help_command(char **args);
void complete(char **line);

void backup_command(char **args);
void config_command(char **args);
void erase_command(char **args);
void health_command(char **args);
void info_command(char **args);
void keep_open_command(char **args);
void list_command(char **args);
void otp_erase_command(char **args);
void otp_lock_command(char **args);
void otp_read_command(char **args);
void otp_show_command(char **args);
void otp_write_command(char **args);
void protect_clear_command(char **args);
void protect_list_command(char **args);
void protect_lock_down_command(char **args);
void protect_lock_wp_command(char **args);
void protect_scheme_command(char **args);
void protect_set_command(char **args);
void protect_status_command(char **args);
void read_command(char **args);
void reset_command(char **args);
void restore_command(char **args);
void rpmc_advance_command(char **args);
void rpmc_bind_command(char **args);
void rpmc_increment_command(char **args);
void rpmc_list_command(char **args);
void rpmc_new_key_command(char **args);
void rpmc_provision_command(char **args);
void rpmc_read_command(char **args);
void rpmc_status_command(char **args);
void rpmc_unbind_command(char **args);
void rpmc_verify_command(char **args);
void selftest_command(char **args);
void verify_command(char **args);
void write_command(char **args);

/* config.c */
const char *config_words(const char *name);

/* protect_map.c */
void show_map(const char *protected, const char *held);
void show_partitions(const char *protected, const char *held);

#endif /* W25CTL_COMMANDS_H */
