/* SPDX-License-Identifier: GPL-2.0 */
/* How a chip differs from the part whose ID it gives. */
#ifndef __W25SIM_CHIP_LOOK_ALIKE_H
#define __W25SIM_CHIP_LOOK_ALIKE_H

#include "state.h"

int sim_set_deaf(struct sim_chip *chip, const char *list);
int sim_make_look_alike(struct sim_chip *chip, const char *names);

#endif /* __W25SIM_CHIP_LOOK_ALIKE_H */
