/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands that identify the chip or change its mode. It changes the modes
 * in @chip->v: address length, EAR, QPI, wrap, read parameters and power-down.
 * It also selects a die.
 */
#ifndef __W25SIM_CHIP_MODES_H
#define __W25SIM_CHIP_MODES_H

#include "state.h"

void sim_read_jedec_id(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_device_id(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_unique_id(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_sfdp(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_ear(struct sim_chip *chip, u8 *buf, u32 len);
void sim_write_ear(struct sim_chip *chip);
void sim_set_ads(struct sim_chip *chip);
void sim_set_qpi(struct sim_chip *chip);
void sim_set_wrap(struct sim_chip *chip);
void sim_set_read_params(struct sim_chip *chip);
void sim_select_die(struct sim_chip *chip);
void sim_power_down(struct sim_chip *chip);
void sim_wake(struct sim_chip *chip);
void sim_warm_reset(struct sim_chip *chip);
void sim_software_reset(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_MODES_H */
