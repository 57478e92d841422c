/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a host first finds the chip: with the stored registers of its settings,
 * and in the states that earlier firmware has left. It sets registers, modes
 * and jobs directly, past the rules of the bus.
 */
#ifndef __W25SIM_CHIP_START_H
#define __W25SIM_CHIP_START_H

#include "state.h"

int sim_parse_states(const struct sim_chip *chip, const char *names, unsigned long *states);
int sim_leave_in(struct sim_chip *chip, const char *names);
void sim_start(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_START_H */
