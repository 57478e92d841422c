/* SPDX-License-Identifier: GPL-2.0 */
/* The commands, or groups of them. Each takes the words that follow its name. */
#ifndef W25CTL_COMMANDS_H
#define W25CTL_COMMANDS_H

#include "../lib/lib.h"

void backup_command(char **args);
void config_command(char **args);
void help_command(char **args);
void info_command(char **args);
void keep_open_command(char **args);
void list_command(char **args);
void otp_command(char **args);
void protect_command(char **args);
void read_command(char **args);
void reset_command(char **args);
void restore_command(char **args);
void rpmc_command(char **args);
void selftest_command(char **args);
void verify_command(char **args);
void write_command(char **args);

/* protect_map.c */
void show_map(const char *protected, const char *held);
void show_partitions(const char *protected, const char *held);

#endif /* W25CTL_COMMANDS_H */
