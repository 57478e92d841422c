/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a host did wrong. It knows no rule: its callers do. It appends to the
 * logs, and a refusal may clear WEL.
 */
#ifndef __W25SIM_CHIP_LOG_H
#define __W25SIM_CHIP_LOG_H

#include "state.h"

__printf(2, 3) void sim_log(struct sim_log *log, const char *fmt, ...);
__printf(2, 3) void sim_violation(struct sim_chip *chip, const char *fmt, ...);
void sim_refuse_write(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_LOG_H */
