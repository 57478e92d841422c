/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The KEY=VALUE words that describe a chip, for the module and the library
 * alike. It fills in a new chip, before its first start.
 */
#ifndef __W25SIM_CHIP_SETTINGS_H
#define __W25SIM_CHIP_SETTINGS_H

#include "state.h"

/* The values as they were given. They point into the parsed text. */
struct sim_settings {
	const char *chip;
	const char *size;
	const char *sr1;
	const char *sr2;
	const char *sr3;
	const char *id;
	const char *sfdp;
	const char *wp;
	const char *hold;
	const char *timing;
	const char *die_skew_us;
	const char *left_in;
	const char *deaf;
	const char *look_alike;
	const char *rpmc_bad_counter;
	struct sim_switches switches;
};

int sim_parse_settings(char *text, struct sim_settings *settings);
int sim_choose_part(const struct sim_settings *settings, struct sim_part *part);
int sim_apply_settings(struct sim_chip *chip, const struct sim_settings *settings);
int sim_set_timing(struct sim_chip *chip, const char *name);
int sim_set_pin(bool *is_low, const char *level);

#endif /* __W25SIM_CHIP_SETTINGS_H */
