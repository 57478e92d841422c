/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A job is a program, an erase or a stored status write: work that takes time.
 * This knows how long, and what an interruption leaves, but not whether a job
 * is allowed. It runs the job and the suspended job of each die, and is alone in
 * programming and erasing cells.
 */
#ifndef __W25SIM_CHIP_JOBS_H
#define __W25SIM_CHIP_JOBS_H

#include "state.h"

void sim_start_job(struct sim_chip *chip, struct sim_die *die, enum sim_work work, u32 bytes);
void sim_finish_job(struct sim_chip *chip, struct sim_die *die);
void sim_abandon_jobs(struct sim_chip *chip);
bool sim_shows_busy(const struct sim_chip *chip);
bool sim_shows_wel(const struct sim_chip *chip);
void sim_suspend(struct sim_chip *chip);
void sim_resume(struct sim_chip *chip);

#endif /* __W25SIM_CHIP_JOBS_H */
