/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The instruction tables: each opcode's shape, clock limit and handlers. It
 * fills @chip->commands, once, and changes nothing else.
 */
#ifndef __W25SIM_CHIP_COMMANDS_H
#define __W25SIM_CHIP_COMMANDS_H

#include "state.h"

void sim_index_commands(struct sim_chip *chip);
unsigned int sim_dummy_clocks(const struct sim_chip *chip, const struct sim_command *cmd);
unsigned int sim_clock_limit(const struct sim_chip *chip, const struct sim_command *cmd);

#endif /* __W25SIM_CHIP_COMMANDS_H */
