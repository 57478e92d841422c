/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which status bits a write can change. It changes the live and the stored
 * registers; whether a write is allowed is for status.h to say.
 */
#ifndef __W25SIM_CHIP_REGISTERS_H
#define __W25SIM_CHIP_REGISTERS_H

#include "state.h"

void sim_apply_status(struct sim_chip *chip, const u8 *values, u8 registers, bool store);

#endif /* __W25SIM_CHIP_REGISTERS_H */
