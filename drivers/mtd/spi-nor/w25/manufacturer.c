// SPDX-License-Identifier: GPL-2.0
/* The manufacturer entry, and what the core calls through it. */

#include <linux/moduleparam.h>

#include "mtd/mtd.h"

/* As in the Makefile. */
#define W25_WITH_RPMC_HOST \
	(IS_ENABLED(CONFIG_MTD_SPI_NOR_RPMC) || IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS))
#define W25_WITH_RESTORE (IS_ENABLED(CONFIG_PM) || IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS))

static bool w25_enabled = true;
module_param_named(w25, w25_enabled, bool, 0644);
MODULE_PARM_DESC(w25, "0 leaves Winbond flashes to the kernel's own entries, from their next probe");

static bool w25_declines(struct spi_nor *nor)
{
	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_ALL_CHIPS) && !nor->spimem)
		return true;

	return !w25_enabled || w25_flash_has(nor, "winbond,stock-driver");
}

static const struct flash_info *w25_match(struct spi_nor *nor, const u8 *id, const char *name)
{
	const struct flash_info *info = spi_nor_w25.parts, *end = info + spi_nor_w25.nparts;

	if (w25_declines(nor))
		return NULL;

	for (; info < end; info++)
		if (id ? w25_info_id(info) == get_unaligned_be24(id) : !strcmp(info->name, name))
			return info;

	return NULL;
}

static bool w25_recover(struct spi_nor *nor)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) && !w25_declines(nor) && w25_revive(nor);
}

/* Have each owner make its part of the state. None of them uses the bus. */
static int w25_init_owners(struct w25 *w25)
{
	static int (* const inits[])(struct w25 *w25) = {
		w25_bus_init, w25_addressing_init, w25_modes_init,

		w25_work_init, w25_status_init, w25_address_init, w25_lock_map_init, w25_turns_init,
		PTR_IF(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN), w25_power_down_init),
		PTR_IF(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN), w25_suspend_init),
		PTR_IF(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SHARE), w25_share_init),

		w25_protect_init, w25_environment_init, w25_lock_ioctls_init, w25_refusal_init,
		w25_write_init, w25_erase_init, w25_users_init,
		PTR_IF(W25_WITH_RPMC_HOST, w25_rpmc_init),
		PTR_IF(W25_WITH_RESTORE, w25_restore_init),
	};
	unsigned int n;
	int ret;

	for (n = 0; n < ARRAY_SIZE(inits); n++) {
		ret = inits[n] ? inits[n](w25) : 0;
		if (ret)
			return ret;
	}

	return 0;
}

/* Return: the kernel's own entry for an ID, or NULL. */
static const struct flash_info *w25_find_stock_entry(u32 id)
{
	const struct spi_nor_manufacturer *maker;
	const struct flash_info *info;
	unsigned int n;

	for (n = 0; (maker = spi_nor_manufacturer(n)); n++)
		for (info = maker->parts; info < maker->parts + maker->nparts; info++)
			if (w25_info_id(info) == id)
				return info;

	return NULL;
}

/* Note what the stock driver takes from its entry for this ID, as a board may count on it. */
static void w25_note_stock_entry(struct w25 *w25)
{
	const struct flash_info *info = w25_find_stock_entry(w25->part->id);
	struct w25_stock *stock = &w25->stock;

	/* The core has made these from our entry and the board: all that need no SFDP. */
	stock->hwcaps = w25->nor->params->hwcaps.mask;
	stock->reads_sfdp = true;
	if (!info)
		return;

	if (!w25_info_needs_sfdp(info)) {
		if (!(info->no_sfdp_flags & SPI_NOR_DUAL_READ))
			stock->hwcaps &= ~SNOR_HWCAPS_READ_DUAL;
		if (!(info->no_sfdp_flags & SPI_NOR_QUAD_READ))
			stock->hwcaps &= ~SNOR_HWCAPS_READ_QUAD;
		stock->reads_sfdp = info->no_sfdp_flags & (SPI_NOR_DUAL_READ | SPI_NOR_QUAD_READ);
	}
	if (info->flags & SPI_NOR_QUAD_PP)
		stock->hwcaps |= SNOR_HWCAPS_PP_1_1_4;
	stock->opcodes_4b = w25_is_banked(w25) && info->fixup_flags & SPI_NOR_4B_OPCODES;

	stock->locks = info->flags & SPI_NOR_HAS_LOCK;
	stock->knows_cmp = info->flags & W25_INFO_HAS_CMP;
	stock->changes_ends = !W25_INFO_HAS_CMP;
	if (w25_info_has_otp(info))
		w25_add_features(w25, W25_STOCK_HAS_OTP);
}

/* Nothing that the core does without may fail the probe. */
static void w25_optional(struct w25 *w25, const char *what, int ret)
{
	if (ret)
		dev_warn(w25->nor->dev, "cannot set up %s: %pe\n", what, ERR_PTR(ret));
}

static int w25_setup_chip(struct w25 *w25)
{
	int ret;

	w25_note_stock_entry(w25);
	ret = w25_identify_chip(w25);
	if (ret)
		return ret;

	ret = w25_sr_detect(w25);
	if (ret)
		return ret;

	ret = w25_finish_work(w25);
	if (ret)
		return ret;

	ret = w25_sr_probe(w25);
	if (ret)
		return ret;

	w25_addressing_set_adp(w25, w25_sr(w25) & W25_SR_ADP);
	ret = w25_prove_modes(w25);
	if (ret) {
		w25_park(w25);
		return ret;
	}

	w25_publish_modes(w25);
	w25_prove_commands(w25);
	w25_lock_map_probe(w25);
	w25_otp_probe(w25);
	w25_erase_probe(w25);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN))
		w25_suspend_probe(w25);
	w25_optional(w25, "the protection", w25_lock_ioctls_probe(w25));
	w25_refusal_probe(w25);

	return w25_park(w25);
}

static void w25_devm_let_go(void *w25)
{
	w25_release_chip(w25);
	w25_refuse_calls(w25);
}

static void w25_mtd_reboot(struct mtd_info *mtd)
{
	w25_release_chip(mtd_to_w25(mtd));
}

/* From the ID alone. A core that asks SFDP would be misled by some parts' tables. */
static void w25_set_geometry(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;

	nor->params->size = w25->part->size;
	nor->mtd.size = w25->part->size;
	nor->mtd.writesize = 1;
	nor->mtd.writebufsize = W25_PAGE_SIZE;
	nor->mtd.flags |= MTD_CAP_NORFLASH;
}

static int w25_mtd_init(struct spi_nor *nor)
{
	struct mtd_info *mtd = &nor->mtd;
	struct w25 *w25;
	int ret;

	w25 = w25_devm_alloc(nor, w25_find_claim(w25_info_id(nor->info)));
	if (!w25)
		return -ENOMEM;

	w25_set_geometry(w25);
	ret = w25_init_owners(w25);
	if (ret)
		return ret;

	ret = w25_setup_chip(w25);
	if (ret) {
		w25_restore_read_defaults(w25);
		return ret;
	}

	if (IS_ENABLED(CONFIG_PM))
		w25_optional(w25, "runtime power management", w25_sleep_probe(w25));

	/* The chip is always left in its boot mode, so the core has nothing to undo. */
	nor->flags &= ~SNOR_F_BROKEN_RESET;
	mtd->_read = w25_mtd_read;
	mtd->_write = w25_mtd_write;
	mtd->_erase = w25_mtd_erase;

	/*
	 * Without spi-mem the device is the controller's. It may have several
	 * chips, calls no shutdown hook, and is taken apart before devres runs.
	 */
	if (w25_is_legacy(nor)) {
		mtd->_reboot = w25_mtd_reboot;
		return 0;
	}

	ret = devm_add_action_or_reset(nor->dev, w25_devm_let_go, w25);
	if (ret)
		return ret;

	if (W25_WITH_RPMC_HOST)
		w25_rpmc_probe(w25);
	w25_optional(w25, "the sysfs files", w25_sysfs_probe(w25));
	w25_otp_before_registration(w25);

	return 0;
}

static int w25_probed(struct spi_nor *nor, int result)
{
	struct w25 *w25;
	int ret;

	if (nor->mtd._read != w25_mtd_read)
		return result;

	w25 = nor_to_w25(nor);
	ret = w25_otp_after_registration(w25, result);
	if (ret)
		return ret;

	w25_find_environments(w25);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS))
		w25_debugfs_probe(w25);

	return 0;
}

static void w25_shutdown(struct spi_nor *nor)
{
	w25_release_chip(nor_to_w25(nor));
}

#define W25_PART(...)
#define W25_CLAIM(type, capacity, bytes, core_name, ...) {			\
	W25_ID_AND_SIZE(0xef, type, capacity, SZ_##bytes)			\
	.name = (core_name),							\
	.no_sfdp_flags = SPI_NOR_SKIP_SFDP | SECT_4K | SPI_NOR_DUAL_READ | SPI_NOR_QUAD_READ },

static const struct flash_info w25_ids[] = {
#include "part/rows.h"
};

const struct spi_nor_manufacturer spi_nor_w25 = {
	.name = "winbond",
	.parts = w25_ids,
	.nparts = ARRAY_SIZE(w25_ids),
};

const struct spi_nor_hooks spi_nor_w25_hooks = {
	.manufacturer = &spi_nor_w25,
	.match = w25_match,
	.recover = w25_recover,
	.mtd_init = w25_mtd_init,
	.probed = w25_probed,
	.show_params = PTR_IF(IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS), w25_show_params),
	.runtime_suspend = pm_ptr(w25_runtime_suspend),
	.shutdown = w25_shutdown,
};
