// SPDX-License-Identifier: GPL-2.0
/* From the core's probe to the end of the binding. Probe settles what chip and board can do. */

#include <linux/bcd.h>

#include "w25.h"

/* Before the core writes QE, the chip must be idle. */
static int w25_probe_chip(struct w25 *w25)
{
	int ret;

	ret = w25_alloc_sets(w25);
	if (ret)
		return ret;

	w25->probing = true;
	if (w25_board_has(w25, "winbond,ignore-protected-writes"))
		w25->options |= W25_OPT_SKIP_LOCKED;

	ret = w25_sr_probe(w25);
	if (!ret && w25_has(w25, W25_IS_BANKED))
		w25_bank_probe(w25);

	return ret;
}

/**
 * w25_setup() - take a flash on, and have the core choose its commands
 * @nor: any flash, after all of its fixups
 * @hwcaps: for @setup
 * @setup: the core's spi_nor_setup()
 *
 * Return: 0 or a negative errno.
 */
int w25_setup(struct spi_nor *nor, const struct spi_nor_hwcaps *hwcaps, spi_nor_setup_t *setup)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_is_enabled(nor) ? w25_identify_chip(w25) : 0;
	if (ret)
		return ret;
	if (!w25_drives(nor))
		return setup(nor, hwcaps);

	/* The core's locking knows neither SEC nor block locks. */
	nor->flags &= ~SNOR_F_HAS_LOCK;
	nor->params->locking_ops = NULL;

	ret = w25_probe_chip(w25);
	if (ret)
		return ret;

	return w25_setup_modes(w25, hwcaps, setup);
}

/*
 * A controller may accept a command that the core never sends, and get it wrong without a
 * word. 90h has the form of a read, but an answer that is known and is not in the array.
 */
static int w25_test_any_opcode(struct w25 *w25)
{
	u8 *reply = w25->nor.bouncebuf, device = bin2bcd(bcd2bin(w25->part->id & 0xff) - 1);
	struct spi_mem_op op = W25_ADDR_OP(W25_OP_DEVICE_ID, 0, SPI_MEM_OP_DATA_IN(2, reply, 0));

	if (!w25_supports_as(w25, &op, SNOR_PROTO_1_1_1) || w25_exec(w25, &op))
		return -EAGAIN;

	return reply[0] == w25->part->id >> 16 && reply[1] == device ? 0 : -EAGAIN;
}

/* Nothing that the core does without may fail the probe. */
static void w25_optional(struct w25 *w25, const char *what, int ret)
{
	if (ret)
		dev_warn(w25->nor.dev, "cannot set up %s: %pe\n", what, ERR_PTR(ret));
}

/* The core's own OTP operations would neither wake the chip nor bring it out of QPI. */
static bool w25_uses_stock_otp(const struct w25 *w25)
{
	return w25->stock_otp && w25->params.otp.ops == w25->stock_otp;
}

static int w25_probe_features(struct w25 *w25)
{
	bool any_opcode = w25->quirks->driver || !w25_retry(w25_test_any_opcode(w25));
	int ret;

	if (!any_opcode) {
		dev_info(w25->nor.dev, "the controller gets 90h wrong; doing without OTP, unique ID, block locks and larger erases\n");
		w25->features &= ~W25_HAS_WPS;
	}

	/* The core has changed the address mode, and perhaps QE. */
	ret = w25_resync(w25);
	if (ret)
		return ret;

	w25_erase_probe(w25, any_opcode);
	w25_map_probe(w25);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OTP))
		w25_otp_probe(w25, any_opcode);
	if (w25_uses_stock_otp(w25))
		w25_drop_opt_in_read(w25);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS) && any_opcode)
		w25_unique_id_probe(w25);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN))
		w25_suspend_probe(w25);
	w25_optional(w25, "the protection", w25_lock_ioctls_probe(w25));

	return w25_park(w25);
}

/* Without the files, an empty folder still shows which driver has the chip. */
static int w25_add_folder(struct w25 *w25)
{
	static struct attribute *none[] = { NULL };
	static const struct attribute_group folder = { .name = "w25", .attrs = none };

	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS))
		return w25_sysfs_probe(w25);

	return devm_device_add_group(w25->nor.dev, &folder);
}

/* At the end of spi_nor_scan(), when the core has set the chip up and filled the MTD in. */
int w25_scanned(struct spi_nor *nor)
{
	struct w25 *w25 = nor_to_w25(nor);
	struct mtd_info *mtd = &nor->mtd;
	int ret;

	if (!w25_drives(nor))
		return 0;

	w25_keep_while_open(w25);
	ret = w25_probe_features(w25);
	if (ret)
		return ret == -EAGAIN ? -EIO : ret;

	/* The core may know of one bank only. */
	mtd->size = w25->part->size;
	mtd->_read = w25_mtd_read;
	mtd->_write = w25_mtd_write;
	mtd->_erase = w25_mtd_erase;
	if (IS_ENABLED(CONFIG_PM))
		w25_sleep_probe(w25);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OTP))
		w25_otp_before_registration(w25);

	return 0;
}

bool w25_has_taken(struct spi_nor *nor)
{
	return w25_drives(nor);
}

static void w25_unbind(void *data)
{
	struct w25 *w25 = data;

	WRITE_ONCE(w25->shut_down, true);
	mutex_lock(&w25->change_lock);
	mutex_lock(&w25->bus_lock);
	w25_wake(w25);
	WRITE_ONCE(w25->unbound, true);
	mutex_unlock(&w25->bus_lock);
	mutex_unlock(&w25->change_lock);
}

/* Return: the result to report for the core's probe, which has ended with @result. */
int w25_probed(struct spi_nor *nor, int result)
{
	struct w25 *w25 = nor_to_w25(nor);

	if (!nor || !w25_drives(nor))
		return result;

	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OTP) && nor->mtd._read == w25_mtd_read)
		result = w25_otp_after_registration(w25, result);

	/* From now on the chip is parked, also if the probe has failed. */
	mutex_lock(&w25->change_lock);
	mutex_lock(&w25->bus_lock);
	if (!result) {
		w25_begin_parking(w25);
	} else if (nor->addr_nbytes) {
		w25->probing = false;
		w25_park(w25);
		w25_default_reads(w25);
	}
	mutex_unlock(&w25->bus_lock);
	mutex_unlock(&w25->change_lock);
	if (result)
		return result;

	w25_find_environments(w25);
	if (IS_ENABLED(CONFIG_PM) && IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) &&
	    !w25_uses_stock_otp(w25))
		w25_optional(w25, "the idle power-down", w25_idle_power_down_probe(w25));
	w25_rpmc_probe(w25);
	w25_optional(w25, "the sysfs files", w25_add_folder(w25));
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS))
		w25_debugfs_probe(w25);
	w25_optional(w25, "the unbind", devm_add_action(nor->dev, w25_unbind, w25));

	return 0;
}

/*
 * The core's reset takes no lock and waits for nothing. So this waits for the writes and
 * for the erase command in progress, and refuses further ones. Reads go on.
 */
static void w25_prepare_reset(struct w25 *w25, bool for_good)
{
	struct spi_nor *nor = &w25->nor;

	WRITE_ONCE(w25->shut_down, true);
	if (w25_lock_change(w25))
		return;

	/* Another master may have changed the chip unnoticed. */
	w25_drop_opt_in_read(w25);
	w25_resync(w25);
	if (for_good && w25_has(w25, W25_IS_BANKED | W25_CAN_PARK))
		w25_bank_shutdown(w25);

	/* A reset may drop the protection, and leave the registers locked. */
	if (w25->sr & W25_SR_SRP1)
		nor->flags &= ~SNOR_F_SOFT_RESET;
	if (nor->flags & SNOR_F_SOFT_RESET)
		w25_rpmc_wait(w25);

	w25_unlock_change(w25, 0);
}

/* Before the core's shutdown of any flash. */
void w25_shutdown(struct spi_nor *nor)
{
	if (w25_drives(nor))
		w25_prepare_reset(nor_to_w25(nor), true);
}

/* In place of the core's @restore at an unbind. The MTD's users may then still flush. */
void w25_remove(struct spi_nor *nor, void (*restore)(struct spi_nor *nor))
{
	struct w25 *w25 = nor_to_w25(nor);

	if (!w25_drives(nor)) {
		restore(nor);
		return;
	}

	w25_prepare_reset(w25, false);
	restore(nor);

	mutex_lock(&w25->bus_lock);
	w25->stale = true;
	WRITE_ONCE(w25->shut_down, false);
	mutex_unlock(&w25->bus_lock);
}
