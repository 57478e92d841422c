// SPDX-License-Identifier: GPL-2.0
/* The manufacturer entry, and what the core calls through it. */

#include <linux/slab.h>

#include "w25.h"

static int w25_read_sfdp(struct w25 *w25, u8 *data)
{
	unsigned int done;
	ssize_t ret;

	for (done = 0; done < W25_SFDP_SIZE; done += ret) {
		/* Three address bytes in either address mode. */
		struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_RDSFDP, 1,
						   SPI_MEM_OP_DATA_IN(1, w25->nor->bouncebuf, 0));

		op.addr.val = done;
		w25_op_setup(w25, &op, SNOR_PROTO_1_1_1, w25->part->max_mhz);
		if (!w25_supports(w25, &op))
			return -EOPNOTSUPP;

		/* Only now, as a controller may refuse a length that it would also shorten. */
		op.data.nbytes = W25_SFDP_SIZE - done;
		ret = w25_transfer(w25, &op, NULL);
		if (ret < 0)
			return ret;

		memcpy(data + done, w25->nor->bouncebuf, ret);
	}

	return 0;
}

static int w25_detect_part(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;
	struct sfdp *sfdp;
	int ret;

	sfdp = devm_kzalloc(nor->dev, sizeof(*sfdp) + W25_SFDP_SIZE, GFP_KERNEL);
	if (!sfdp)
		return -ENOMEM;
	sfdp->dwords = (u32 *)(sfdp + 1);

	ret = w25_read_sfdp(w25, (u8 *)sfdp->dwords);
	if (ret)
		w25->sfdp.problem = "the controller cannot read it";
	else
		w25->part = w25_identify(w25->part->id, (u8 *)sfdp->dwords, &w25->sfdp);
	w25->features = w25->part->features;
	/* Doing without SFDP has no effect on the chip. */
	w25->stale = false;

	if (w25->sfdp.problem)
		dev_info(nor->dev, "SFDP is of no use (%s); using only what every %s has\n",
			 w25->sfdp.problem, w25->part->name);

	/* For the core's sysfs file. */
	sfdp->num_dwords = w25->sfdp.size / sizeof(u32);
	if (sfdp->num_dwords)
		nor->sfdp = sfdp;

	return 0;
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

	ret = w25_detect_part(w25);
	if (ret)
		return ret;

	w25_wait_init(w25);
	ret = w25_sr_detect(w25);
	if (ret)
		return ret;

	ret = w25_quiesce(w25);
	if (ret)
		return ret;

	ret = w25_sr_init(w25);
	if (ret)
		return ret;

	w25->addr.proved = w25->quirks->exact;
	w25_address_init(w25);
	ret = w25_prove_modes(w25);
	if (ret)
		return w25_tidy(w25, ret);

	w25_publish_modes(w25);
	w25_prove_commands(w25);
	w25_locks_init(w25);
	w25_otp_init(w25);
	w25_erase_init(w25);
	w25_suspend_init(w25);
	w25_optional(w25, "the protection", w25_lock_ioctls_init(w25));

	return w25_tidy(w25, 0);
}

static void w25_let_go(void *w25)
{
	w25_clients_leave(w25, true);
	w25_release_chip(w25);
}

static void w25_mtd_reboot(struct mtd_info *mtd)
{
	w25_let_go(mtd_to_w25(mtd));
}

static int w25_mtd_init(struct spi_nor *nor)
{
	struct mtd_info *mtd = &nor->mtd;
	struct w25 *w25;
	int ret;

	w25 = w25_devm_alloc(nor);
	if (!w25)
		return -ENOMEM;

	w25->quirks = w25_find_quirks(nor);
	w25->part = w25_find_part(w25_info_id(nor->info), W25_GEN_UNKNOWN, false);

	ret = w25_setup_chip(w25);
	if (ret) {
		w25_restore_read_defaults(w25);
		return ret;
	}

	w25_optional(w25, "runtime power management", w25_power_init(w25));

	/* The chip is always left in its boot mode, so the core has nothing to undo. */
	nor->flags &= ~SNOR_F_BROKEN_RESET;
	mtd->_read = w25_mtd_read;
	mtd->_write = w25_mtd_write;
	mtd->_erase = w25_mtd_erase;

	/*
	 * Without spi-mem the device is the controller's. It may have several
	 * chips, calls no shutdown hook, and is taken apart before devres runs.
	 */
	if (!nor->spimem) {
		mtd->_reboot = w25_mtd_reboot;
		return 0;
	}

	ret = devm_add_action_or_reset(nor->dev, w25_let_go, w25);
	if (ret)
		return ret;

	w25_counters_init(w25);
	w25_optional(w25, "the sysfs files", w25_sysfs_init(w25));

	return 0;
}

static int w25_mtd_register(struct spi_nor *nor, const struct mtd_partition *parts, int nr_parts)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_otp_register_mtd(w25, parts, nr_parts);
	if (ret)
		return ret;

	w25_find_environments(w25);

	return 0;
}

static void w25_shutdown(struct spi_nor *nor)
{
	w25_let_go(nor_to_w25(nor));
}

static const struct spi_nor_fixups w25_fixups = {
	.mtd_init = w25_mtd_init,
	.mtd_register = w25_mtd_register,
	.recover = w25_recover,
	.runtime_suspend = w25_runtime_suspend,
	.shutdown = w25_shutdown,
};

#define W25_NO_SFDP_FLAGS \
	(SPI_NOR_SKIP_SFDP | SECT_4K | SPI_NOR_DUAL_READ | SPI_NOR_QUAD_READ)

static const struct flash_info w25_ids[] = {
	{
		W25_ID_AND_SIZE(0xef, 0x40, 0x13, SZ_512K),
		.name = "w25q40",
		.no_sfdp_flags = W25_NO_SFDP_FLAGS,
	}, {
		W25_ID_AND_SIZE(0xef, 0x40, 0x17, SZ_8M),
		.name = "w25q64",
		.no_sfdp_flags = W25_NO_SFDP_FLAGS,
	}, {
		W25_ID_AND_SIZE(0xef, 0x40, 0x19, SZ_32M),
		.name = "w25q256",
		.no_sfdp_flags = W25_NO_SFDP_FLAGS,
	}, {
		W25_ID_AND_SIZE(0xef, 0x70, 0x15, SZ_2M),
		.name = "w25q16",
		.no_sfdp_flags = W25_NO_SFDP_FLAGS,
	},
};

const struct spi_nor_manufacturer spi_nor_w25 = {
	.name = "winbond",
	.parts = w25_ids,
	.nparts = ARRAY_SIZE(w25_ids),
	.fixups = &w25_fixups,
	/* They depend on the generation, which w25_mtd_init() finds out. */
	.own_modes = true,
};
