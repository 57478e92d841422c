// SPDX-License-Identifier: GPL-2.0
/* The RPMC parameter table of SFDP. */

#include <linux/bitfield.h>

#include "rpmc.h"

#define RPMC_SFDP_UNSUPPORTED	BIT(0)
#define RPMC_SFDP_NOT_32_BITS	BIT(1)
#define RPMC_SFDP_POLL_SR	BIT(2)
#define RPMC_SFDP_LAST_COUNTER	GENMASK(7, 4)
#define RPMC_SFDP_RATE		GENMASK(3, 0)
#define RPMC_SFDP_DELAY_COUNT	GENMASK(4, 0)
#define RPMC_SFDP_DELAY_UNIT	GENMASK(6, 5)

static u32 rpmc_delay(u8 field)
{
	static const u32 units[] = { 1, 16, 128, 1000 };

	return FIELD_GET(RPMC_SFDP_DELAY_COUNT, field) *
	       units[FIELD_GET(RPMC_SFDP_DELAY_UNIT, field)];
}

/**
 * rpmc_parse_params() - decode the table
 * @table: its first %RPMC_SFDP_SIZE bytes
 * @params: the result
 *
 * Return: whether the table describes counters that this driver can use.
 */
bool rpmc_parse_params(const u8 *table, struct rpmc_params *params)
{
	*params = (struct rpmc_params){
		.op1 = table[1],
		.op2 = table[2],
		.counters = FIELD_GET(RPMC_SFDP_LAST_COUNTER, table[0]) + 1,
		.poll_sr = table[0] & RPMC_SFDP_POLL_SR,
		.update_interval_s = 5 << FIELD_GET(RPMC_SFDP_RATE, table[3]),
		.read_us = rpmc_delay(table[4]),
		.write_us = rpmc_delay(table[5]),
		.long_write_us = rpmc_delay(table[6]) * USEC_PER_MSEC,
	};

	return !(table[0] & (RPMC_SFDP_UNSUPPORTED | RPMC_SFDP_NOT_32_BITS)) &&
	       params->op1 != params->op2;
}
