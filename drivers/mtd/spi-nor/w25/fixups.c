// SPDX-License-Identifier: GPL-2.0
/* Which chips are ours, and what the core has to be told of their ID, size and addresses. */

#include <linux/moduleparam.h>
#include <linux/slab.h>

#include "w25.h"

static bool w25_enabled = true;
module_param_named(w25, w25_enabled, bool, 0644);
MODULE_PARM_DESC(w25, "0 leaves Winbond flashes to the core alone, from their next probe");

bool w25_is_enabled(struct spi_nor *nor)
{
	return w25_enabled && nor->spimem &&
	       !device_property_present(nor->dev, "winbond,stock-driver");
}

static int w25_set_4byte_addr_mode(struct spi_nor *nor, bool enable)
{
	return w25_send(nor_to_w25(nor), enable ? SPINOR_OP_EN4B : SPINOR_OP_EX4B);
}

static void w25_default_init(struct spi_nor *nor)
{
	nor->params->set_4byte_addr_mode = w25_set_4byte_addr_mode;
}

static const struct spi_nor_fixups w25_fixups = {
	.default_init = w25_default_init,
};

static const struct spi_nor_manufacturer w25_manufacturer = {
	.name = "winbond",
	.fixups = &w25_fixups,
};

static const struct flash_info *w25_make_entry(struct spi_nor *nor, const struct w25_part *part)
{
	struct flash_info info = w25_info_of(part->id, part->size, (char *)part->name,
					     SECT_4K | SPI_NOR_DUAL_READ | SPI_NOR_QUAD_READ);

	nor->manufacturer = &w25_manufacturer;

	return devm_kmemdup(nor->dev, &info, sizeof(info), GFP_KERNEL);
}

/* Return: 0, -EAGAIN if there is no signature, or another negative errno. */
static int w25_read_sfdp(struct w25 *w25, u8 *data, unsigned int len)
{
	unsigned int done = 0;
	int ret;

	while (done < len) {
		/* Three address bytes in either address mode. */
		struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_RDSFDP, 1,
						   SPI_MEM_OP_DATA_IN(1, w25->nor.bouncebuf, 0));

		op.addr.val = done;
		if (!w25_supports_as(w25, &op, SNOR_PROTO_1_1_1))
			return -EOPNOTSUPP;

		/* Only now, as a controller may refuse a length that it would also shorten. */
		op.data.nbytes = len - done;
		ret = w25_shorten(w25, &op);
		if (!ret)
			ret = w25_exec(w25, &op);
		if (ret)
			return ret;

		memcpy(data + done, w25->nor.bouncebuf, op.data.nbytes);
		done += op.data.nbytes;
	}

	return memcmp(data, "SFDP", 4) ? -EAGAIN : 0;
}

/**
 * w25_entry() - give the core an entry for a flash that it would refuse
 * @nor: any flash, whose ID has just been read
 * @info: the core's own entry for it, or NULL
 *
 * Return: @info, unless that is missing or needs an SFDP which the flash lacks.
 */
const struct flash_info *w25_entry(struct spi_nor *nor, const struct flash_info *info)
{
	const struct w25_part *part = w25_find_claim(w25_jedec_id(nor));
	u8 signature[4];

	if (!part || !w25_is_enabled(nor))
		return info;
	if (info && (!w25_info_needs_sfdp(info) ||
		     !w25_retry(w25_read_sfdp(nor_to_w25(nor), signature, sizeof(signature)))))
		return info;

	return w25_make_entry(nor, part);
}

/* For some IDs the core reads no SFDP. @data gets the first %W25_SFDP_SIZE bytes. */
static int w25_get_sfdp(struct w25 *w25, u8 *data)
{
	const struct sfdp *sfdp = w25->nor.sfdp;

	memset(data, 0xff, W25_SFDP_SIZE);
	if (!sfdp || memcmp(sfdp->dwords, "SFDP", 4))
		return w25_retry(w25_read_sfdp(w25, data, W25_SFDP_SIZE));

	memcpy(data, sfdp->dwords, min_t(size_t, sfdp->num_dwords * sizeof(u32), W25_SFDP_SIZE));

	return 0;
}

static bool w25_is_winbonds_erase(const struct spi_nor_erase_type *erase)
{
	switch (erase->size) {
	case SZ_4K:
		return erase->opcode == SPINOR_OP_BE_4K || erase->opcode == SPINOR_OP_BE_4K_4B;
	case SZ_32K:
		return erase->opcode == SPINOR_OP_BE_32K;
	case SZ_64K:
		return erase->opcode == SPINOR_OP_SE || erase->opcode == SPINOR_OP_SE_4B;
	default:
		/* The core uses no smaller one, but for OpenWrt's with this option. */
		if (IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE))
			return !erase->size;
		return erase->size < SZ_4K;
	}
}

/* Whether the core takes the array to be laid out as the part's is. */
static bool w25_has_layout_of(const struct spi_nor *nor, const struct w25_part *part)
{
	const struct spi_nor_flash_parameter *params = nor->params;
	const struct spi_nor_erase_map *map = &params->erase_map;
	unsigned int n;
	u32 sizes = 0;

	for (n = 0; n < SNOR_ERASE_TYPE_MAX; n++) {
		if (!w25_is_winbonds_erase(&map->erase_type[n]))
			return false;

		sizes |= map->erase_type[n].size;
	}

	return sizes & SZ_4K && sizes & SZ_64K && map->regions == &map->uniform_region &&
	       params->size == part->size && params->page_size == W25_PAGE_SIZE &&
	       (params->addr_nbytes != 4 || part->size > W25_BANK_SIZE ||
		nor->flags & SNOR_F_HAS_4BAIT);
}

/* Have the core drive one bank, with ordinary opcodes and three address bytes. */
static void w25_keep_to_one_bank(struct spi_nor *nor)
{
	static const u8 reads[] = {
		[SNOR_CMD_READ] = SPINOR_OP_READ,
		[SNOR_CMD_READ_FAST] = SPINOR_OP_READ_FAST,
		[SNOR_CMD_READ_1_1_2] = SPINOR_OP_READ_1_1_2,
		[SNOR_CMD_READ_1_2_2] = SPINOR_OP_READ_1_2_2,
		[SNOR_CMD_READ_1_1_4] = SPINOR_OP_READ_1_1_4,
		[SNOR_CMD_READ_1_4_4] = SPINOR_OP_READ_1_4_4,
	};
	struct spi_nor_flash_parameter *params = nor->params;
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(reads); n++)
		params->reads[n].opcode = reads[n];
	params->page_programs[SNOR_CMD_PP].opcode = SPINOR_OP_PP;
	params->page_programs[SNOR_CMD_PP_1_1_4].opcode = SPINOR_OP_PP_1_1_4;
	params->size = min_t(u64, params->size, W25_BANK_SIZE);
	params->addr_nbytes = 3;
	nor->flags &= ~(SNOR_F_4B_OPCODES | SNOR_F_HAS_4BAIT);
}

static enum w25_addressing w25_fix_addressing(struct w25 *w25)
{
	struct spi_nor *nor = &w25->nor;

	if (!w25_has(w25, W25_IS_BANKED)) {
		/* The W25Q64RV lists 4-byte opcodes, for which no datasheet vouches. */
		if (nor->flags & SNOR_F_HAS_4BAIT)
			w25_keep_to_one_bank(nor);
		return W25_ADDR_3_BYTE;
	}

	if (!w25_supports_write(w25, W25_OP_WREAR, 1) || !w25_supports_read(w25, W25_OP_RDEAR))
		w25->features &= ~W25_HAS_EAR;
	if (w25_supports_program(w25, nor->params->page_programs[SNOR_CMD_PP].opcode, 4))
		return nor->flags & SNOR_F_4B_OPCODES ? W25_ADDR_4_BYTE_OPCODES :
							W25_ADDR_4_BYTE_MODE;

	/* The core would refuse this controller. */
	w25_keep_to_one_bank(nor);

	return w25_has(w25, W25_HAS_EAR) ? W25_ADDR_EAR : W25_ADDR_3_BYTE;
}

static void w25_adopt(struct w25 *w25, const struct w25_part *part)
{
	struct spi_nor *nor = &w25->nor;

	w25->part = part;
	w25->features = part->features;
	if (part->size > W25_BANK_SIZE)
		w25->features |= W25_IS_BANKED;
	if (part->die_size)
		w25->features |= W25_IS_STACKED;
	if (part->drive_strengths)
		w25->features |= W25_HAS_DRV;
	if (!w25_supports_write(w25, W25_OP_SELECT_DIE, 1))
		w25->features &= ~W25_HAS_DIE_SELECT;
	w25->addressing = w25_fix_addressing(w25);

	w25->stock_otp = nor->params->otp.ops;
	w25->stock_locks = nor->flags & SNOR_F_HAS_LOCK;

	if (w25->sfdp.problem)
		dev_info(nor->dev, "SFDP is of no use (%s); using only what every %s has\n",
			 w25->sfdp.problem, part->name);
}

/**
 * w25_identify_chip() - decide which part a flash is
 * @w25: a flash whose parameters the core has just worked out
 *
 * Return: 0, with w25->part set unless the flash is left to the core; or -ENOMEM.
 */
int w25_identify_chip(struct w25 *w25)
{
	struct spi_nor *nor = &w25->nor;
	const struct w25_part *part = w25_find_claim(w25_jedec_id(nor));
	struct sfdp *sfdp;
	int ret;

	if (!part)
		return 0;

	sfdp = devm_kzalloc(nor->dev, sizeof(*sfdp) + W25_SFDP_SIZE, GFP_KERNEL);
	if (!sfdp)
		return -ENOMEM;

	sfdp->dwords = (u32 *)(sfdp + 1);
	ret = w25_get_sfdp(w25, (u8 *)sfdp->dwords);
	if (ret && ret != -EAGAIN)
		w25->sfdp.problem = "the controller cannot read it";
	else
		part = w25_identify(part->id, (u8 *)sfdp->dwords, &w25->sfdp);

	if (part->reported_size && nor->params->size == part->reported_size) {
		nor->params->size = part->size;
		nor->params->erase_map.uniform_region.size = part->size;
	}
	if (!w25_has_layout_of(nor, part)) {
		dev_info(nor->dev, "its SFDP is not that of a %s; leaving it to the core\n",
			 part->name);
		return 0;
	}

	/* For the core's sysfs file. */
	sfdp->num_dwords = w25->sfdp.size / sizeof(u32);
	if (!nor->sfdp && sfdp->num_dwords)
		nor->sfdp = sfdp;

	w25_adopt(w25, part);

	return 0;
}
