/* SPDX-License-Identifier: GPL-2.0 */
/* The chip as a model for the ssi-plugin device of patches/qemu. */
#ifndef W25SIM_QEMU_PLUGIN_H
#define W25SIM_QEMU_PLUGIN_H

#include <libw25sim.h>
#include <stdio.h>

/**
 * struct slot - the place of one chip on the board
 * @chip: the chip that is in it
 * @state: the folder that keeps the chip's state between runs, or NULL
 * @log: gets the violations of each chip that leaves the slot
 */
struct slot {
	struct sim_chip *chip;
	char *state;
	FILE *log;
};

/* Log the chip's violations, and destroy it. */
void remove_chip(struct slot *slot);

/* The named files of Documentation/qemu.rst. Return: a length or a negative errno. */
int read_file(void *model, const char *name, void *buf, __u32 len, __u32 offset, __u64 now);
int write_file(void *model, const char *name, const void *buf, __u32 len, __u32 offset, __u64 now);

#endif /* W25SIM_QEMU_PLUGIN_H */
