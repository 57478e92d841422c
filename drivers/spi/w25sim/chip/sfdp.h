/* SPDX-License-Identifier: GPL-2.0 */
/* The SFDP register of a part. It fills @chip->sfdp, once. */
#ifndef __W25SIM_CHIP_SFDP_H
#define __W25SIM_CHIP_SFDP_H

#include "state.h"

void sim_build_sfdp(struct sim_chip *chip);
bool sim_sfdp_polls_rpmc_in_sr1(const struct sim_chip *chip);

#endif /* __W25SIM_CHIP_SFDP_H */
