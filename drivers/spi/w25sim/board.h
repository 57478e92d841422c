/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The emulated board: one chip behind one controller, in the kernel's time.
 * It knows spi-mem, debugfs and the module's parameters. Of the chip it knows
 * only chip/w25sim.h, and it supplies the clock and the lock that the chip lacks.
 */
#ifndef __W25SIM_BOARD_H
#define __W25SIM_BOARD_H

#include <linux/mutex.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "chip/w25sim.h"

/* How a controller may get an operation wrong that it has accepted. */
enum sim_flaw {
	SIM_QUAD_OUT_ON_ONE_LINE,
	SIM_ADDRESS_ON_ONE_LINE,
	SIM_OPCODE_ON_ONE_LINE,
	SIM_SINGLE_RATE,
	SIM_DUMMY_AFTER_ADDRESS,
	SIM_ARRAY_FOR_ANY_READ,
	SIM_REPEAT_EVERY_4,
	SIM_KEEP_CLOCK,
	SIM_SHORT_REGISTERS,
	SIM_MODE_BOUND_READS,
	SIM_FLAWS
};

/* What the controller can do. */
struct sim_bus {
	unsigned int width;
	unsigned int hz;
	unsigned int min_addr_bytes;
	unsigned int max_addr_bytes;
	unsigned int fifo;
	bool single_bytes;
	bool dtr;
	bool mem_ops;
	bool op_freq;
	bool dirmap;
	bool float_mode_byte;
	u32 flaws;
	DECLARE_BITMAP(opcodes, 256);
};

static inline bool sim_has_flaw(const struct sim_bus *bus, enum sim_flaw flaw)
{
	return bus->flaws & BIT(flaw);
}

/**
 * struct sim_board - the module's state
 * @lock: guards @chip, for the whole of a frame
 * @chip: the chip
 * @bus: the controller's abilities
 * @node: the flash's device properties, or NULL
 * @parent: the controller's parent, if that is not the device that registers it; or NULL
 * @debugfs: the module's folder
 */
struct sim_board {
	struct mutex lock; /* see above */
	struct sim_chip *chip;
	struct sim_bus bus;
	const struct software_node *node;
	struct device *parent;
	struct dentry *debugfs;
};

static inline struct sim_chip *sim_lock(struct sim_board *board)
{
	mutex_lock(&board->lock);
	sim_advance(board->chip, ktime_get_ns());

	return board->chip;
}

static inline void sim_unlock(struct sim_board *board)
{
	mutex_unlock(&board->lock);
}

/* flaws.c */
int sim_parse_flaws(struct sim_bus *bus, const char *names);
int sim_distort_op(const struct sim_bus *bus, u32 chip_size, struct spi_mem_op *op);
unsigned int sim_bytes_per_frame(const struct sim_bus *bus, const struct spi_mem_op *op);

/* controller.c */
int sim_run_op(struct sim_board *board, const struct spi_mem_op *asked, u32 hz);
struct spi_controller *sim_controller_register(struct device *dev, struct sim_board *board);

/* debugfs.c */
void sim_debugfs_init(struct sim_board *board);

#endif /* __W25SIM_BOARD_H */
