/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The memory behind the array, and the record of its ECC units. It knows no
 * command and no rule.
 */
#ifndef __W25SIM_CHIP_CELLS_H
#define __W25SIM_CHIP_CELLS_H

#include "state.h"

int sim_alloc_cells(struct sim_chip *chip);
void sim_free_cells(struct sim_chip *chip);
u8 *sim_written_cells(const struct sim_chip *chip, u32 addr);
void sim_erase_cells(struct sim_chip *chip, u32 addr, u32 len);
void sim_note_ecc_units(struct sim_chip *chip, u32 addr, u32 len);
void sim_stick_cell(struct sim_chip *chip, u32 addr);
void sim_keep_stuck_cell(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_CELLS_H */
