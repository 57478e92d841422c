/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands that read, enable and write the status registers. It knows when
 * a write is allowed, and changes the write enables; the write itself goes to
 * registers.h or becomes a job.
 */
#ifndef __W25SIM_CHIP_STATUS_H
#define __W25SIM_CHIP_STATUS_H

#include "state.h"

u8 sim_status(const struct sim_chip *chip, unsigned int n);
void sim_read_status(struct sim_chip *chip, u8 *buf, u32 len);
void sim_write_status(struct sim_chip *chip);
void sim_write_enable(struct sim_chip *chip);
void sim_write_disable(struct sim_chip *chip);
void sim_volatile_enable(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_STATUS_H */
