/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The replay-protected counters, which work beside the array and know nothing
 * of it. It changes the counters and @chip->v.rpmc.
 */
#ifndef __W25SIM_CHIP_RPMC_H
#define __W25SIM_CHIP_RPMC_H

#include "state.h"

void sim_rpmc_advance(struct sim_chip *chip);
void sim_rpmc_abandon(struct sim_chip *chip);
void sim_rpmc_op1(struct sim_chip *chip);
void sim_rpmc_op2(struct sim_chip *chip, u8 *buf, u32 len);

#endif /* __W25SIM_CHIP_RPMC_H */
