// SPDX-License-Identifier: GPL-2.0
/* The RPMC parameter table of SFDP. */

#include <linux/bitfield.h>

#include "rpmc.h"
#include "../sfdp.h"

#define RPMC_SFDP_ID		0xff03
#define RPMC_SFDP_DWORDS	2
#define RPMC_SFDP_LAST_HEADER	6
#define RPMC_SFDP_HEADERS	8

#define RPMC_SFDP_UNSUPPORTED	BIT(0)
#define RPMC_SFDP_NOT_32_BITS	BIT(1)
#define RPMC_SFDP_POLL_SR	BIT(2)
#define RPMC_SFDP_LAST_COUNTER	GENMASK(7, 4)
#define RPMC_SFDP_RATE		GENMASK(3, 0)
#define RPMC_SFDP_DELAY_COUNT	GENMASK(4, 0)
#define RPMC_SFDP_DELAY_UNIT	GENMASK(6, 5)

/* Return: the table within the @size bytes of @sfdp, or NULL. */
const u8 *rpmc_find_table(const u8 *sfdp, size_t size)
{
	const struct sfdp_parameter_header *headers = (const void *)(sfdp + RPMC_SFDP_HEADERS);
	size_t n, count;

	if (size < RPMC_SFDP_HEADERS)
		return NULL;

	/* Some chips without counters have their header beyond the last that counts. */
	count = min_t(size_t, sfdp[RPMC_SFDP_LAST_HEADER] + 1,
		      (size - RPMC_SFDP_HEADERS) / sizeof(*headers));
	for (n = 0; n < count; n++) {
		const struct sfdp_parameter_header *header = &headers[n];
		const u8 *pointer = header->parameter_table_pointer;
		size_t start = pointer[0] | pointer[1] << 8 | pointer[2] << 16;

		if ((header->id_msb << 8 | header->id_lsb) == RPMC_SFDP_ID &&
		    header->major == SFDP_JESD216_MAJOR && header->length >= RPMC_SFDP_DWORDS &&
		    start + RPMC_SFDP_DWORDS * sizeof(u32) <= size)
			return sfdp + start;
	}

	return NULL;
}

/* Damage must not turn a command that changes a flash into an RPMC opcode. */
static bool rpmc_opcode_is_free(u8 opcode)
{
	static const u8 changing[] = {
		0x01, 0x02, 0x04, 0x06, 0x11, 0x12, 0x20, 0x21, 0x31, 0x32, 0x34, 0x35, 0x36, 0x38,
		0x39, 0x42, 0x44, 0x50, 0x52, 0x5c, 0x60, 0x66, 0x75, 0x77, 0x7a, 0x7e, 0x98, 0x99,
		0xb0, 0xb1, 0xb7, 0xb9, 0xc2, 0xc5, 0xc7, 0xd8, 0xdc, 0xe9,
	};

	return !memchr(changing, opcode, sizeof(changing));
}

static u32 rpmc_delay(u8 field)
{
	static const u32 units[] = { 1, 16, 128, 1000 };

	return FIELD_GET(RPMC_SFDP_DELAY_COUNT, field) *
	       units[FIELD_GET(RPMC_SFDP_DELAY_UNIT, field)];
}

/**
 * rpmc_parse_params() - decode the table
 * @table: its first two DWORDs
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
	       params->op1 != params->op2 && rpmc_opcode_is_free(params->op1) &&
	       rpmc_opcode_is_free(params->op2);
}
