/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One operation on this controller.
 *
 * This layer knows what the controller can send, and which form of a command
 * suits controller, part and clock best. It does not know what state the chip
 * is in, beyond QPI, and it never waits. It may use part/. Its callers hold the
 * bus lock of chip/, which also guards the core's bounce buffer.
 *
 * A controller's limit is a row in quirks.c, under its driver's name; a new kind
 * of limit is a field of struct w25_quirks. A row also vouches for every addressed
 * command that it does not avoid, so probe no longer proves those.
 */
#ifndef __W25_BUS_H
#define __W25_BUS_H

#include "../w25.h"

#define W25_OP(opcode, payload) \
	{ .cmd = SPI_MEM_OP_CMD(opcode, 0), .data = payload }

/* The address length is a placeholder until w25_address() has run. */
#define W25_ADDR_OP(opcode, ndummy, payload) {				\
	.cmd = SPI_MEM_OP_CMD(opcode, 0), .addr = SPI_MEM_OP_ADDR(3, 0, 0),	\
	.dummy = SPI_MEM_OP_DUMMY(ndummy, 0), .data = payload }

static inline bool w25_is_qpi(const struct spi_mem_op *op)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) && op->cmd.buswidth == 4;
}

/* quirks.c: what is known of controllers by name */

/**
 * struct w25_quirks - what a controller's driver does not tell spi-mem
 * @driver: its name
 * @avoid: opcodes that it accepts but must not be given
 * @exact: it sends every operation that it accepts as asked
 * @quad_out: it sends data on four lines when asked to
 * @no_dtr: it accepts DTR reads but must not be given them
 * @fixed_clock: it claims a clock for each operation, but keeps one for all
 * @short_registers: it accepts long commands without an address, but cannot send them
 * @burst: it programs anything shorter byte by byte; 0 if there is no such length
 * @sequences: it sees to the address mode, and holds a write enable back for the next write
 */
struct w25_quirks {
	const char *driver;
	u8 avoid[4];
	bool exact;
	bool quad_out;
	bool no_dtr;
	bool fixed_clock;
	bool short_registers;
	u8 burst;
	bool sequences;
};

const struct w25_quirks *w25_find_quirks(struct spi_nor *nor);

/* legacy.c: controllers with spi_nor_controller_ops instead of spi-mem */

bool w25_legacy_supports(struct spi_nor *nor, const struct spi_mem_op *op);
ssize_t w25_legacy_transfer(struct spi_nor *nor, const struct spi_mem_op *op);

/* op.c: single operations, and the note that one has gone wrong */

int w25_bus_init(struct w25 *w25);
const struct w25_quirks *w25_quirks(const struct w25 *w25);
bool w25_is_stale(const struct w25 *w25);
void w25_mark_stale(struct w25 *w25);
void w25_clear_stale(struct w25 *w25);
bool w25_op_setup(struct w25 *w25, struct spi_mem_op *op, enum spi_nor_protocol proto,
		  unsigned int mhz);
bool w25_supports(struct w25 *w25, const struct spi_mem_op *op);
bool w25_supports_reg(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir, unsigned int len);
int w25_leave_qpi(struct w25 *w25);
ssize_t w25_transfer(struct w25 *w25, struct spi_mem_op *op, struct spi_mem_dirmap_desc *map);
int w25_exec(struct w25 *w25, struct spi_mem_op *op);
int w25_send(struct w25 *w25, u8 opcode);
int w25_read_reg(struct w25 *w25, u8 opcode);
int w25_write_reg(struct w25 *w25, u8 opcode, u32 value, unsigned int len);
int w25_read_id(struct w25 *w25);
bool w25_needs_bounce(const void *buf);

/* addressing.c: how this controller reaches the addresses above 16 MiB */

/**
 * struct w25_addressing - the way in which the ordinary opcodes are used
 * @bytes: their address bytes; 0 if they cannot be used
 * @has_ear: the extended address register (EAR) can be written and read
 * @only_4b: the controller cannot send three address bytes
 * @broken_reset: the board does not reset the chip, and needs it in 3-byte mode
 */
struct w25_addressing {
	u8 bytes;
	bool has_ear;
	bool only_4b;
	bool broken_reset;
};

int w25_addressing_init(struct w25 *w25);
const struct w25_addressing *w25_addressing(const struct w25 *w25);
void w25_addressing_set_adp(struct w25 *w25, bool adp);
void w25_addressing_trust_3_bytes(struct w25 *w25, bool trust);
void w25_addressing_forgo(struct w25 *w25, u32 features);
bool w25_addressing_reaches_all(const struct w25 *w25);
int w25_addressing_check(struct w25 *w25, bool native, struct w25_range range);

/* modes.c: the stock driver's read and program, and the quicker ones that a board opts in to */

/* Sets of read modes, by what they ask of a controller. */
enum w25_read_kind {
	W25_READS_ONE_LINE,
	W25_READS_QUAD_IO,
	W25_READS_QPI,
	W25_READS_OWN_PARAMS,
	W25_READS_MODE_BYTE,
	W25_READS_QUAD,
};

/**
 * struct w25_command - a command that takes an address, ready for the bus
 * @op: lacks only the address and the data
 * @native: the opcode takes four address bytes in either address mode
 * @skewed: the dummy clocks are no whole bytes, so the data comes half a byte late
 * @own_params: it needs read parameters other than those of power-up
 * @extra: the stock driver would not send it, or the part may lack it
 * @mode: its row in the table of reads or programs
 * @map: the controller's direct mapping for @op, or NULL
 */
struct w25_command {
	struct spi_mem_op op;
	bool native;
	bool skewed;
	bool own_params;
	bool extra;
	u8 mode;
	struct spi_mem_dirmap_desc *map;
};

static inline bool w25_is_skewed(const struct w25_command *cmd)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) && cmd->skewed;
}

static inline bool w25_has_own_params(const struct w25_command *cmd)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) && cmd->own_params;
}

int w25_modes_init(struct w25 *w25);
const struct w25_command *w25_read_command(const struct w25 *w25);
const struct w25_command *w25_plain_read_command(const struct w25 *w25);
const struct w25_command *w25_program_command(const struct w25 *w25);
bool w25_can_program(const struct w25 *w25);
bool w25_uses_quad(const struct w25 *w25);
bool w25_stock_uses_quad(const struct w25 *w25);
bool w25_command_init(struct w25 *w25, struct w25_command *cmd, u8 native_opcode);
bool w25_supports_addressed(struct w25 *w25, u8 opcode, u8 ndummy, enum spi_mem_data_dir dir);
unsigned int w25_reads_of(enum w25_read_kind kind);
unsigned int w25_trusted_reads(const struct w25 *w25);
void w25_allow_modes(struct w25 *w25);
bool w25_forgo_reads(struct w25 *w25, unsigned int reads);
void w25_forgo_quad(struct w25 *w25);
bool w25_choose_read(struct w25 *w25, unsigned int reads, struct w25_command *best);
int w25_choose_modes(struct w25 *w25);
const struct w25_command *w25_witness_command(const struct w25 *w25);
bool w25_read_as_stock(struct w25 *w25);
bool w25_program_as_stock(struct w25 *w25);
void w25_map_read(struct w25 *w25);
void w25_unmap_read(struct w25 *w25);
void w25_publish_modes(struct w25 *w25);

#endif /* __W25_BUS_H */
