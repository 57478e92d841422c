// SPDX-License-Identifier: GPL-2.0
/* The instruction tables, with the dummy clocks and clock limits that vary. */

#include "array.h"
#include "commands.h"
#include "jobs.h"
#include "modes.h"
#include "protect.h"
#include "rpmc.h"
#include "status.h"

#define SPI	SIM_IN_SPI
#define QPI	SIM_IN_QPI
#define BOTH	(SPI | QPI)
#define WEL	SIM_NEEDS_WEL
#define SUS	SIM_WHILE_SUSPENDED
#define ALWAYS	(SIM_WHILE_BUSY | SUS)
#define MODE	SIM_MODE_BYTE
#define LATER	SIM_NOT_EARLY
#define ANY	U8_MAX

#define READS(op, _flags, _needs, _address, addr, data, _dummy, ...)			\
	{ op, (_flags) | SUS | SIM_ARRAY_READ, _needs, _address, addr, data, _dummy,	\
	  .out = sim_read_array, __VA_ARGS__ }
#define PROGRAM(op, _flags, _needs, _address, data)					\
	{ op, (_flags) | WEL | SUS, _needs, _address, 1, data, 0, 1, ANY, .done = sim_program }
#define ERASE(op, _flags, _needs, _address, work)					\
	{ op, (_flags) | WEL, _needs, _address, .arg = work, .done = sim_erase }

static const struct sim_command sim_commands[] = {
	{ 0x06, BOTH | SUS, .done = sim_write_enable },
	{ 0x04, BOTH | SUS, .done = sim_write_disable },
	{ 0x50, BOTH | LATER, .done = sim_volatile_enable },
	{ 0x05, BOTH | ALWAYS, .arg = 0, .out = sim_read_status },
	{ 0x35, BOTH | ALWAYS, .arg = 1, .out = sim_read_status },
	{ 0x15, BOTH | ALWAYS, SIM_SR3, .arg = 2, .out = sim_read_status },
	{ 0x01, BOTH, .min_in = 1, .max_in = 2, .arg = 0, .done = sim_write_status },
	{ 0x31, BOTH, SIM_SR3, .min_in = 1, .max_in = 1, .arg = 1, .done = sim_write_status },
	{ 0x11, BOTH, SIM_SR3, .min_in = 1, .max_in = 1, .arg = 2, .done = sim_write_status },

	READS(0x03, SPI, 0, SIM_ADDR, 1, 1, 0),
	READS(0x0b, BOTH, 0, SIM_ADDR, 1, 1, 8),
	READS(0x3b, SPI, 0, SIM_ADDR, 1, 2, 8),
	READS(0x6b, SPI, 0, SIM_ADDR, 1, 4, 8),
	READS(0xbb, SPI | MODE, 0, SIM_ADDR, 2, 2, 0),
	READS(0xeb, BOTH | MODE | SIM_WRAPS, 0, SIM_ADDR, 4, 4, 4),
	READS(0xe7, SPI | MODE | SIM_WRAPS, SIM_WORD_READS, SIM_ADDR, 4, 4, 2, .arg = 2),
	READS(0xe3, SPI | MODE, SIM_WORD_READS, SIM_ADDR, 4, 4, 0, .arg = 16),
	READS(0x13, SPI, SIM_4BYTE, SIM_ADDR_4, 1, 1, 0),
	READS(0x0c, SPI, SIM_4BYTE, SIM_ADDR_4, 1, 1, 8),
	READS(0x3c, SPI, SIM_4BYTE, SIM_ADDR_4, 1, 2, 8),
	READS(0x6c, SPI, SIM_4BYTE, SIM_ADDR_4, 1, 4, 8),
	READS(0xbc, SPI | MODE, SIM_4BYTE, SIM_ADDR_4, 2, 2, 0),
	READS(0xec, SPI | MODE | SIM_WRAPS, SIM_4BYTE, SIM_ADDR_4, 4, 4, 4),
	READS(0x0c, QPI | SIM_BURST, 0, SIM_ADDR, 4, 4, 0),
	READS(0x0d, BOTH | SIM_IS_DTR, SIM_DTR, SIM_ADDR, 1, 1, 6),
	READS(0xbd, SPI | MODE | SIM_IS_DTR, SIM_DTR, SIM_ADDR, 2, 2, 4),
	READS(0xed, BOTH | MODE | SIM_IS_DTR | SIM_WRAPS, SIM_DTR, SIM_ADDR, 4, 4, 7),
	READS(0x0e, QPI | SIM_IS_DTR | SIM_BURST, SIM_DTR, SIM_ADDR, 4, 4, 0),
	{ 0x77, SPI | LATER, 0, SIM_NO_ADDR, 4, 4, 6, 1, 1, .done = sim_set_wrap },
	{ 0xc0, QPI | SUS, .min_in = 1, .max_in = 1, .done = sim_set_read_params },
	{ 0xc0, SPI, SIM_SPI_PARAMS, .min_in = 1, .max_in = 1, .done = sim_set_read_params },

	PROGRAM(0x02, BOTH, 0, SIM_ADDR, 1),
	PROGRAM(0x32, SPI, 0, SIM_ADDR, 4),
	PROGRAM(0x12, SPI, SIM_4BYTE_WRITES, SIM_ADDR_4, 1),
	PROGRAM(0x34, SPI, SIM_4BYTE_WRITES, SIM_ADDR_4, 4),
	ERASE(0x20, BOTH, 0, SIM_ADDR, SIM_ERASE_4K),
	ERASE(0x52, BOTH, 0, SIM_ADDR, SIM_ERASE_32K),
	ERASE(0xd8, BOTH, 0, SIM_ADDR, SIM_ERASE_64K),
	ERASE(0x21, SPI, SIM_4BYTE_WRITES, SIM_ADDR_4, SIM_ERASE_4K),
	ERASE(0xdc, SPI, SIM_4BYTE_WRITES, SIM_ADDR_4, SIM_ERASE_64K),
	ERASE(0xc7, BOTH, 0, SIM_NO_ADDR, SIM_ERASE_CHIP),
	ERASE(0x60, BOTH, 0, SIM_NO_ADDR, SIM_ERASE_CHIP),
	{ 0x75, BOTH | ALWAYS, .done = sim_suspend },
	{ 0x7a, BOTH | SUS, .done = sim_resume },

	{ 0xb9, BOTH, .done = sim_power_down },
	{ 0xab, BOTH | SUS | SIM_SEARCH, .dummy = 24, .out = sim_read_device_id, .done = sim_wake },
	{ 0x9f, BOTH | SUS | SIM_SEARCH, .out = sim_read_jedec_id },
	{ 0x90, BOTH | SUS, 0, SIM_ADDR_3, .out = sim_read_device_id },
	{ 0x92, SPI | SUS | MODE, 0, SIM_ADDR, 2, 2, 0, .out = sim_read_device_id },
	{ 0x94, SPI | SUS | MODE, 0, SIM_ADDR, 4, 4, 4, .out = sim_read_device_id },
	{ 0x4b, SPI | SUS, .dummy = 32, .out = sim_read_unique_id },
	{ 0x5a, SPI | SUS, 0, SIM_ADDR_3, .dummy = 8, .out = sim_read_sfdp },

	{ 0x48, SPI | SUS | LATER, 0, SIM_ADDR, .dummy = 8, .out = sim_read_security },
	{ 0x42, SPI | WEL | SUS | LATER, 0, SIM_ADDR, 1, 1, 0, 1, ANY, SIM_PROGRAM,
	  .done = sim_write_security },
	{ 0x44, SPI | WEL | LATER, 0, SIM_ADDR, .arg = SIM_ERASE_4K, .done = sim_write_security },

	{ 0x36, BOTH | WEL, SIM_WPS, SIM_ADDR, .arg = 1, .done = sim_set_lock },
	{ 0x39, BOTH | WEL, SIM_WPS, SIM_ADDR, .arg = 0, .done = sim_set_lock },
	{ 0x7e, BOTH | WEL, SIM_WPS, .arg = 1, .done = sim_set_lock },
	{ 0x98, BOTH | WEL, SIM_WPS, .arg = 0, .done = sim_set_lock },
	{ 0x3d, BOTH, SIM_WPS, SIM_ADDR, .out = sim_read_lock },

	{ 0xb7, BOTH, SIM_4BYTE, .arg = 1, .done = sim_set_ads },
	{ 0xe9, BOTH, SIM_4BYTE, .arg = 0, .done = sim_set_ads },
	{ 0xc5, BOTH | WEL, SIM_EAR, .min_in = 1, .max_in = 1, .done = sim_write_ear },
	{ 0xc8, BOTH, SIM_EAR, .out = sim_read_ear },
	{ 0xc2, BOTH | ALWAYS, SIM_STACKED, .min_in = 1, .max_in = 1, .done = sim_select_die },
	{ 0x38, SPI | SUS, SIM_QPI, .arg = 1, .done = sim_set_qpi },
	{ 0xff, QPI | SUS | SIM_SEARCH, .arg = 0, .done = sim_set_qpi },
	{ 0xff, SPI | SUS | SIM_SEARCH, .max_in = ANY },
	{ 0x9b, SPI | ALWAYS, SIM_RPMC, .max_in = ANY, .done = sim_rpmc_op1 },
	{ 0x96, SPI | ALWAYS, SIM_RPMC, .dummy = 8, .out = sim_rpmc_op2 },
	{ 0x66, BOTH | ALWAYS, SIM_RESET },
	{ 0x99, BOTH | ALWAYS, SIM_RESET, .done = sim_software_reset },
};

void sim_index_commands(struct sim_chip *chip)
{
	const struct sim_command *cmd;

	for (cmd = sim_commands; cmd < sim_commands + ARRAY_SIZE(sim_commands); cmd++) {
		if (!sim_has(chip, cmd->needs) || (cmd->flags & LATER && sim_has(chip, SIM_EARLY)))
			continue;
		if (cmd->flags & SPI)
			chip->commands[0][cmd->opcode] = cmd;
		if (cmd->flags & QPI)
			chip->commands[1][cmd->opcode] = cmd;
	}
}

/* Mode and dummy clocks together, where C0h sets them; otherwise 0. */
static unsigned int sim_set_clocks(const struct sim_chip *chip, const struct sim_command *cmd)
{
	unsigned int p = chip->v.read_params >> 4;
	bool rv = sim_has(chip, SIM_RV);

	if (!(cmd->flags & SIM_ARRAY_READ))
		return 0;
	if (!chip->v.qpi && !(sim_has(chip, SIM_SPI_PARAMS) && cmd->addr_lines == 4))
		return 0;
	if (cmd->flags & SIM_IS_DTR)
		return rv && p < 7 ? 8 : max(2 * p + 2, 8U);

	return max(2 * p + 2, rv || !chip->v.qpi ? 6U : 2U);
}

/* The dummy clocks that follow the address and the mode byte. */
unsigned int sim_dummy_clocks(const struct sim_chip *chip, const struct sim_command *cmd)
{
	unsigned int clocks = sim_set_clocks(chip, cmd);

	/* The mode byte is among the clocks that C0h sets. */
	if (clocks && cmd->flags & MODE)
		return clocks - (cmd->flags & SIM_IS_DTR ? 1 : 2);
	if (clocks)
		return clocks;
	/* One more dummy byte in 4-byte mode. */
	if (chip->v.ads && (cmd->opcode == 0x4b || cmd->opcode == 0x77))
		return cmd->dummy / (cmd->opcode == 0x4b ? 4 : 3) + cmd->dummy;

	return chip->v.qpi ? cmd->dummy / 4 : cmd->dummy;
}

/* In MHz. */
unsigned int sim_clock_limit(const struct sim_chip *chip, const struct sim_command *cmd)
{
	unsigned int row, clocks = sim_set_clocks(chip, cmd);
	const struct sim_limit *limit;

	for (limit = chip->part.limits; limit && limit->mhz && !chip->v.qpi; limit++)
		if (limit->opcode == cmd->opcode)
			return limit->mhz;

	if (cmd->opcode == 0x03 || cmd->opcode == 0x13)
		return chip->part.read_mhz;
	if (cmd->flags & SIM_IS_DTR)
		return chip->part.dtr_mhz;
	if (cmd->needs & SIM_RPMC)
		return 80;
	if (!clocks)
		return chip->part.mhz;

	row = min(clocks, 8U) / 2 - 1;
	if (chip->v.qpi && chip->switches.low_vcc)
		return chip->part.low_vcc_mhz[row];

	return chip->part.set_mhz[row];
}
