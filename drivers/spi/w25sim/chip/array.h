/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands that read, program and erase the array and the security
 * registers. It knows when they are allowed. It changes no cell, but starts jobs.
 */
#ifndef __W25SIM_CHIP_ARRAY_H
#define __W25SIM_CHIP_ARRAY_H

#include "state.h"

void sim_read_array(struct sim_chip *chip, u8 *buf, u32 len);
void sim_program(struct sim_chip *chip);
void sim_erase(struct sim_chip *chip);
void sim_read_security(struct sim_chip *chip, u8 *buf, u32 len);
void sim_write_security(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_ARRAY_H */
