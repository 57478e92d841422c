/* SPDX-License-Identifier: GPL-2.0 */
/* The library's interface: the chip model's own, and state files. Errors go to stderr. */
#ifndef LIBW25SIM_H
#define LIBW25SIM_H

/* In drivers/spi/w25sim/chip/. */
#include <w25sim.h>

#pragma GCC visibility push(default)

/*
 * Load the files "array" and "nvram" of @dir, and power the chip up as its
 * settings say. Return: 0, or a negative errno with nothing changed: -EINVAL if
 * the files do not fit the chip, and -ENOENT, silently, if there is neither.
 */
int sim_load_state(struct sim_chip *chip, const char *dir);

/*
 * Save both files in @dir, which is made if need be. They replace the old ones
 * only once both are written. Return: 0 or a negative errno.
 */
int sim_save_state(struct sim_chip *chip, const char *dir);

#pragma GCC visibility pop

#endif /* LIBW25SIM_H */
