/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which cells are protected, by status bits or by block locks. It reads the
 * status registers, and changes the locks and the protection log. A global lock
 * command leaves the other dies lagging.
 */
#ifndef __W25SIM_CHIP_PROTECT_H
#define __W25SIM_CHIP_PROTECT_H

#include "state.h"

u32 sim_unit_count(const struct sim_chip *chip);
u32 sim_unit_at(const struct sim_chip *chip, u32 addr);
bool sim_protected_range(const struct sim_chip *chip, u32 *start, u32 *len);
bool sim_is_protected(const struct sim_chip *chip, u32 addr, u32 len);
void sim_protection_changed(struct sim_chip *chip);
void sim_read_lock(struct sim_chip *chip, u8 *buf, u32 len);
void sim_set_lock(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_PROTECT_H */
