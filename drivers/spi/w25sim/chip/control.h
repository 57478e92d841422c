/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands of sim_control(): pins, power and faults. They act past the bus,
 * and may change any state.
 */
#ifndef __W25SIM_CHIP_CONTROL_H
#define __W25SIM_CHIP_CONTROL_H

#include "state.h"

bool sim_fault_armed(const struct sim_faults *faults);

#endif /* __W25SIM_CHIP_CONTROL_H */
