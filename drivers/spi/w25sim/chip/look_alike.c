// SPDX-License-Identifier: GPL-2.0
/*
 * Chips that give a Winbond ID and are something else, and buses that drop commands.
 * These follow reports from the field, and no datasheet.
 */

#include "look_alike.h"

/* What the SPI filter of a BMC lets through. */
#define SIM_FILTER_PASSES \
	"01+02+03+04+05+06+0b+0c+12+13+20+21+32+34+35+3b+3c+50+5a+6b+6c+70+9f+b7+bb+bc+c2+d8+dc+e9+eb+ec"

#define SIM_SFDP_LAST_HEADER	6
#define SIM_SFDP_HEADERS	8
#define SIM_HEADER_SIZE		8
#define SIM_HEADER_DWORDS	3
#define SIM_HEADER_POINTER	4
/* Where other makers put their basic table, and how they name one of their own. */
#define SIM_FOREIGN_BFPT_AT	0x30
#define SIM_FOREIGN_MAKER	0xc8
#define SIM_VENDOR_TABLE_AT	0x28

/* Mark the opcodes in @list, such as "15+3d". Return: 0 or -EINVAL. */
static int sim_parse_opcodes(const char *list, bool *opcodes)
{
	u8 opcode;

	for (; list; list = list[2] ? list + 3 : NULL) {
		if (hex2bin(&opcode, list, 1) || (list[2] && list[2] != '+'))
			return -EINVAL;
		opcodes[opcode] = true;
	}

	return 0;
}

/* Let the chip hear all opcodes but those of @list. Return: 0, or -EINVAL with nothing changed. */
int sim_set_deaf(struct sim_chip *chip, const char *list)
{
	bool deaf[256] = {};

	if (strcmp(list, "none") && sim_parse_opcodes(list, deaf))
		return -EINVAL;

	memcpy(chip->deaf, deaf, sizeof(deaf));

	return 0;
}

static void sim_add_filter(struct sim_chip *chip)
{
	bool passes[256] = {};
	unsigned int opcode;

	sim_parse_opcodes(SIM_FILTER_PASSES, passes);
	for (opcode = 0; opcode < 256; opcode++)
		chip->deaf[opcode] |= !passes[opcode];
}

static void sim_move_basic_table(struct sim_chip *chip)
{
	u8 *header = chip->sfdp + SIM_SFDP_HEADERS;
	unsigned int at = header[SIM_HEADER_POINTER], len = 4 * header[SIM_HEADER_DWORDS];

	if (at + len > SIM_PAGE || at < SIM_FOREIGN_BFPT_AT)
		return;

	memmove(chip->sfdp + SIM_FOREIGN_BFPT_AT, chip->sfdp + at, len);
	header[SIM_HEADER_POINTER] = SIM_FOREIGN_BFPT_AT;
}

static void sim_add_vendor_table(struct sim_chip *chip)
{
	const u8 header[] = { SIM_FOREIGN_MAKER, 0, 1, 2, SIM_VENDOR_TABLE_AT, 0, 0, 0xff };
	unsigned int count = chip->sfdp[SIM_SFDP_LAST_HEADER] + 1;
	unsigned int at = SIM_SFDP_HEADERS + count * SIM_HEADER_SIZE;

	if (at + SIM_HEADER_SIZE > SIM_VENDOR_TABLE_AT)
		return;

	memcpy(chip->sfdp + at, header, sizeof(header));
	chip->sfdp[SIM_SFDP_LAST_HEADER]++;
}

static bool sim_is_named(const char *text, size_t len, const char *name)
{
	return !strncmp(text, name, len) && !name[len];
}

/* Give the chip the traits in @names, which are joined by "+". Return: 0 or -EINVAL. */
int sim_make_look_alike(struct sim_chip *chip, const char *names)
{
	do {
		size_t len = strcspn(names, "+");

		if (sim_is_named(names, len, "spi_filter"))
			sim_add_filter(chip);
		else if (sim_is_named(names, len, "foreign_layout"))
			sim_move_basic_table(chip);
		else if (sim_is_named(names, len, "vendor_table"))
			sim_add_vendor_table(chip);
		else if (sim_is_named(names, len, "own_suspend_bit"))
			chip->own_suspend_bit = true;
		else if (sim_is_named(names, len, "noisy_suspend"))
			chip->noisy_suspend = true;
		else
			return -EINVAL;
		names += len;
	} while (*names++);

	return 0;
}
