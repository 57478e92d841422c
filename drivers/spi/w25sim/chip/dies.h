/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The dies of a chip, taken together. The active die is the one last addressed
 * or selected; the others lag behind it in work that all of them do. This sets
 * WEL on all dies and gives jobs to the lagging ones, but knows no command.
 */
#ifndef __W25SIM_CHIP_DIES_H
#define __W25SIM_CHIP_DIES_H

#include "state.h"

/* In these masks, bit n is die n. */
unsigned int sim_all_dies(const struct sim_chip *chip);
unsigned int sim_busy_dies(const struct sim_chip *chip);
unsigned int sim_suspended_dies(const struct sim_chip *chip);
unsigned int sim_enabled_dies(const struct sim_chip *chip);

void sim_set_wel(struct sim_chip *chip, bool wel);
void sim_share_job(struct sim_chip *chip);
void sim_let_dies_lag(struct sim_chip *chip, u64 end);

#endif /* __W25SIM_CHIP_DIES_H */
