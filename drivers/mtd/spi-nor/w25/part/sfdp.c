// SPDX-License-Identifier: GPL-2.0
/*
 * The generation, from SFDP.
 *
 * The core takes the size and the commands from these tables. Here they only select a
 * row of the parts table, and only if they agree with all that the ID implies.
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

#define W25_SFDP_WINBOND	0xef
/* Where every Winbond part has its basic table. */
#define W25_SFDP_BFPT_AT	0x80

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

		if (id != W25_SFDP_ID_BFPT && id != W25_SFDP_ID_RPMC)
			continue;
		table = id == W25_SFDP_ID_BFPT ? bfpt : rpmc;
		if (header->major == SFDP_JESD216_MAJOR && header->minor >= table->minor)
			*table = (struct w25_table){ data + start, header->minor, header->length };
	}

	*foreign |= bfpt->data != data + W25_SFDP_BFPT_AT;

	return bfpt->dwords < BFPT_DWORD_MAX_JESD216 ? "no basic table" : NULL;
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

/* More than the revision must fit: one wrong byte shall not add features. */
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
