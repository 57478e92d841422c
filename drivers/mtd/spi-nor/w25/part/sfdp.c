// SPDX-License-Identifier: GPL-2.0
/*
 * The generation, from SFDP.
 *
 * The core's parser is not used. It adopts a table's size and opcodes, and
 * sends the commands that a sector map names, before a fixup could object.
 * Here a table only selects a row of the parts table, and only if it agrees
 * with all that the ID implies.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/mtd/spi-nor.h>
#include <linux/mtd/w25-compat.h>
#include <linux/string.h>

#include "../../sfdp.h"
#include "part.h"

#define W25_SFDP_MAJOR		5	/* offsets in the SFDP header */
#define W25_SFDP_LAST_HEADER	6
#define W25_SFDP_HEADERS	8

#define W25_SFDP_ID_BFPT	0xff00
#define W25_SFDP_ID_RPMC	0xff03
#define W25_SFDP_ID_4BAIT	0xff84

#define W25_SFDP_WINBOND	0xef
/* Where every Winbond part has its basic table. */
#define W25_SFDP_BFPT_AT	0x80

#define W25_4BAIT_12H		BIT(6)
#define W25_4BAIT_34H		BIT(7)

/* The description of a read in the basic table. */
#define W25_READ_WAIT_CLOCKS	GENMASK(4, 0)
#define W25_READ_MODE_CLOCKS	GENMASK(7, 5)

#define W25_BFPT_ERASE_RUN	GENMASK(23, 20)	/* DWORD 12; in 64 us, less one */
#define W25_BFPT_NO_SUSPEND	BIT(31)	/* DWORD 12 */
#define W25_BFPT_4B_OPCODES	BIT(29)	/* DWORD 16 */

struct w25_table {
	const u8 *data;
	u8 minor;
	u8 dwords;
};

static u32 w25_dword(const struct w25_table *table, unsigned int n)
{
	return get_unaligned_le32(table->data + 4 * (n - 1));
}

/* A maker's own table has its JEDEC code for an ID, which has odd parity. */
static bool w25_is_another_makers(const struct sfdp_parameter_header *header)
{
	return hweight8(header->id_lsb) % 2 && header->id_lsb != W25_SFDP_WINBOND;
}

/* Find the tables. Headers beyond the count are decoys on some chips. */
static const char *w25_walk_headers(const u8 *data, struct w25_sfdp *sfdp, struct w25_table *bfpt,
				    struct w25_table *rpmc, bool *foreign)
{
	const struct sfdp_parameter_header *header = (const void *)(data + W25_SFDP_HEADERS);
	unsigned int count = data[W25_SFDP_LAST_HEADER] + 1;
	unsigned int headers_end = W25_SFDP_HEADERS + count * sizeof(*header);

	if (memcmp(data, "SFDP", 4))
		return "no signature";
	if (data[W25_SFDP_MAJOR] != SFDP_JESD216_MAJOR || headers_end > W25_SFDP_SIZE)
		return "bad header";

	for (sfdp->size = headers_end; count--; header++) {
		unsigned int start = get_unaligned_le24(header->parameter_table_pointer);
		unsigned int end = start + 4 * header->length;
		u16 id = header->id_msb << 8 | header->id_lsb;
		struct w25_table *table;

		*foreign |= w25_is_another_makers(header);
		if (start < headers_end || !IS_ALIGNED(start, 4) || end > W25_SFDP_SIZE)
			continue;
		sfdp->size = max(sfdp->size, end);

		if (id == W25_SFDP_ID_4BAIT && header->length) {
			sfdp->lists_4b = data[start] & W25_4BAIT_12H;
			sfdp->quad_program_4b = data[start] & W25_4BAIT_34H;
		}
		if (id != W25_SFDP_ID_BFPT && id != W25_SFDP_ID_RPMC)
			continue;
		table = id == W25_SFDP_ID_BFPT ? bfpt : rpmc;
		if (header->major == SFDP_JESD216_MAJOR && header->minor >= table->minor)
			*table = (struct w25_table){ data + start, header->minor, header->length };
	}

	*foreign |= bfpt->data != data + W25_SFDP_BFPT_AT;

	return bfpt->dwords < BFPT_DWORD_MAX_JESD216 ? "no basic table" : NULL;
}

#define W25_LISTED_READ(lines, at, mode_and_wait) {					\
	.hwcap = SNOR_HWCAPS_READ_##lines, .listed = BFPT_DWORD1_FAST_READ_##lines,	\
	.offset = (at), .opcode = SPINOR_OP_READ_##lines, .clocks = (mode_and_wait) }

/* A read with another opcode or number of clocks than any Winbond part has is left out. */
static u32 w25_bfpt_reads(const struct w25_table *bfpt)
{
	static const struct {
		u32 hwcap;
		u32 listed;
		u8 offset;
		u8 opcode;
		u8 clocks;
	} reads[] = {
		W25_LISTED_READ(1_4_4, 8, 6),
		W25_LISTED_READ(1_1_4, 10, 8),
		W25_LISTED_READ(1_1_2, 12, 8),
		W25_LISTED_READ(1_2_2, 14, 4),
	};
	unsigned int n;
	u32 hwcaps = 0;

	for (n = 0; n < ARRAY_SIZE(reads); n++) {
		const u8 *form = bfpt->data + reads[n].offset;
		u8 clocks = FIELD_GET(W25_READ_WAIT_CLOCKS, form[0]) +
			    FIELD_GET(W25_READ_MODE_CLOCKS, form[0]);

		if (w25_dword(bfpt, 1) & reads[n].listed && form[1] == reads[n].opcode &&
		    clocks == reads[n].clocks)
			hwcaps |= reads[n].hwcap;
	}

	return hwcaps;
}

static bool w25_bfpt_has_erases(const struct w25_table *bfpt)
{
	static const u8 erases[] = {
		12, SPINOR_OP_BE_4K, 15, SPINOR_OP_BE_32K, 16, SPINOR_OP_SE,
	};

	return !memcmp(bfpt->data + 4 * 7, erases, sizeof(erases));
}

static bool w25_bfpt_has_size(const struct w25_table *bfpt, u32 size)
{
	return size && w25_dword(bfpt, 2) == size * BITS_PER_BYTE - 1;
}

/* More than the revision must fit: one wrong byte shall not add opcodes. */
static bool w25_bfpt_fits(const struct w25_table *bfpt, const struct w25_part *part)
{
	const struct w25_signature *signature = w25_signature(part->generation);

	if (!signature || bfpt->minor < signature->first_minor ||
	    bfpt->minor > signature->last_minor)
		return false;
	if (!w25_bfpt_has_size(bfpt, part->size) && !w25_bfpt_has_size(bfpt, part->reported_size))
		return false;
	if (part->lists_qpi && !(w25_dword(bfpt, 5) & BFPT_DWORD5_FAST_READ_4_4_4))
		return false;
	if (bfpt->minor == SFDP_JESD216_MINOR)
		return bfpt->dwords == BFPT_DWORD_MAX_JESD216;

	/* DWORD 16 is the last that counts, and reads FFh where a table is cut short. */
	if (bfpt->dwords < BFPT_DWORD_MAX_JESD216B || w25_dword(bfpt, 16) >> 24 == 0xff)
		return false;
	if (part->features & W25_HAS_4B_WRITES && !(w25_dword(bfpt, 16) & W25_BFPT_4B_OPCODES))
		return false;

	return signature->qers & BIT(FIELD_GET(BFPT_DWORD15_QER_MASK, w25_dword(bfpt, 15)));
}

/**
 * w25_identify() - decide which part a chip is
 * @id: a JEDEC ID that the driver claims
 * @data: %W25_SFDP_SIZE bytes of SFDP, which may be anything
 * @sfdp: filled with what @data says
 *
 * Return: the part; in any doubt, the one that every holder of @id can be.
 */
const struct w25_part *w25_identify(u32 id, const u8 *data, struct w25_sfdp *sfdp)
{
	const struct w25_part *fallback = w25_find_claim(id);
	struct w25_table bfpt = {}, rpmc = {};
	const struct w25_part *part = NULL;
	bool foreign = false;

	*sfdp = (struct w25_sfdp){};
	sfdp->problem = w25_walk_headers(data, sfdp, &bfpt, &rpmc, &foreign);
	if (!sfdp->problem && !w25_bfpt_has_erases(&bfpt))
		sfdp->problem = "wrong erase types";
	if (sfdp->problem)
		return fallback;

	sfdp->has_basic_table = true;
	sfdp->minor = bfpt.minor;
	sfdp->reads = w25_bfpt_reads(&bfpt);

	while ((part = w25_next_part(id, part)))
		if (w25_bfpt_fits(&bfpt, part) && (rpmc.data || !part->rpmc) &&
		    (!foreign || part->features & W25_IS_LOOK_ALIKE))
			break;
	if (!part && !w25_bfpt_has_size(&bfpt, fallback->size)) {
		sfdp->problem = "wrong density";
		return fallback;
	}

	if (rpmc.dwords >= 2)
		sfdp->rpmc = rpmc.data;
	if (!part) {
		sfdp->problem = foreign ? "a look-alike's" : "not that of a known generation";
		return fallback;
	}

	if (bfpt.dwords >= 12) {
		sfdp->no_suspend = w25_dword(&bfpt, 12) & W25_BFPT_NO_SUSPEND;
		sfdp->erase_run_us = 64 * (FIELD_GET(W25_BFPT_ERASE_RUN, w25_dword(&bfpt, 12)) + 1);
	}

	return part;
}

/**
 * w25_stock_add_sfdp() - add what the stock driver takes from a chip's SFDP
 * @stock: what it takes from its entry for the ID
 * @id: that ID
 * @sfdp: from w25_identify()
 */
void w25_stock_add_sfdp(struct w25_stock *stock, u32 id, const struct w25_sfdp *sfdp)
{
	const struct w25_part *claim = w25_find_claim(id);

	if (!stock->reads_sfdp || !sfdp->has_basic_table)
		return;

	stock->hwcaps &= ~(SNOR_HWCAPS_READ_DUAL | SNOR_HWCAPS_READ_QUAD);
	stock->hwcaps |= sfdp->reads;
	if (!w25_has_banks(claim))
		return;

	stock->opcodes_4b |= sfdp->lists_4b || (claim->features & W25_STOCK_4B_IF_1_5 &&
						sfdp->minor == SFDP_JESD216A_MINOR);
	if (sfdp->quad_program_4b)
		stock->hwcaps |= SNOR_HWCAPS_PP_1_1_4;
}
