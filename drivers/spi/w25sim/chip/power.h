/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The supply and the passing of time. It moves @chip->now, ends the jobs whose
 * time has come, and puts all that is volatile back. With those of w25sim.h,
 * its verbs are:
 *
 *   sim_reset()      abandon all work, and take the power-up values
 *   sim_power_off()  reset, end a lock-down, and hear nothing more
 *   sim_power_on()   reset, and refuse writes for tPUW
 *   sim_boot()       power on under a host that takes longer than tPUW to boot
 */
#ifndef __W25SIM_CHIP_POWER_H
#define __W25SIM_CHIP_POWER_H

#include "state.h"

void sim_reset(struct sim_chip *chip);
void sim_boot(struct sim_chip *chip);
bool sim_powers_up_late(const struct sim_chip *chip);

#endif /* __W25SIM_CHIP_POWER_H */
