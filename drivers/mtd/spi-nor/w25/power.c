// SPDX-License-Identifier: GPL-2.0
/* Deep power-down, in system sleep and when idle, and the way back from a loss of power. */

#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "w25.h"

/* Longer than any pause between two looks at an RPMC command. */
#define W25_MIN_IDLE_MS		50

#define W25_SR_RESTORED \
	(W25_SR_RANGE | W25_SR_SRP0 | W25_SR_WPS | W25_SR_DRV | W25_SR_HOLD_RST)

/* w25_lock_bus() wakes the chip again. */
static int w25_power_down(struct w25 *w25)
{
	int ret;

	if (w25->asleep || !w25_supports_reg(w25, W25_OP_POWER_DOWN, SPI_MEM_NO_DATA, 0) ||
	    !w25_supports_reg(w25, W25_OP_WAKE, SPI_MEM_NO_DATA, 0))
		return 0;

	ret = w25_send(w25, W25_OP_POWER_DOWN);
	w25->asleep = true;
	udelay(W25_POWER_DOWN_US);

	return ret;
}

/* A chip that has failed, or been unbound, does not keep the system awake. */
static int w25_mtd_suspend(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret = 0;

	if (!w25_enter(w25)) {
		/* Firmware may read the chip on the way back. */
		w25_address_sync(w25);
		ret = w25_restore_read_defaults(w25);
		if (!ret && w25->sleeps)
			ret = w25_power_down(w25);
		w25->stale = true;
		w25_unlock_bus(w25);
	}

	mutex_lock(&w25->lock);
	w25->sr_before_sleep = w25->sr;
	bitmap_copy(w25->locked_before_sleep, w25->locked, W25_MAX_SECTORS);
	mutex_unlock(&w25->lock);

	return ret;
}

/* A chip that has lost power has every unit locked, so this only opens what was open. */
static int w25_restore_units(struct w25 *w25)
{
	struct w25_range unit = {};
	int ret = w25_map_refresh(w25, w25_whole_chip(w25));

	while (!ret && w25_range_end(unit) < w25->part->size) {
		bool lock;

		unit = w25_lock_unit(w25, w25_range_end(unit));
		lock = test_bit(unit.start / SZ_4K, w25->locked_before_sleep);
		if (w25_map_has(w25, unit, !lock))
			ret = w25_lock_units(w25, unit, lock);
	}

	return ret;
}

static int w25_restore_protection(struct w25 *w25)
{
	u32 before = w25->sr_before_sleep;
	int ret = 0;

	if ((w25->sr ^ before) & W25_SR_RESTORED)
		ret = w25_sr_update(w25, W25_SR_RESTORED, before, W25_VOLATILE) ?:
		      w25_map_refresh(w25, (struct w25_range){});
	if (!ret && w25_locks_by_block(w25) && w25_has(w25, W25_HAS_WPS))
		ret = w25_restore_units(w25);
	if (!ret && before & W25_SR_SRP1)
		ret = w25_lock_down(w25);

	return ret;
}

static void w25_mtd_resume(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	/* Nothing tells whether the power has only just come back. */
	fsleep(W25_POWER_UP_US);

	/* Writeback is not frozen, and may have had the chip set up again before it lost power. */
	mutex_lock(&w25->lock);
	w25->stale = true;
	mutex_unlock(&w25->lock);

	ret = w25_enter(w25) ?: w25_leave(w25, w25_restore_protection(w25));
	if (ret && ret != -ENODEV)
		dev_err(w25->nor->dev, "cannot restore the chip after sleep: %pe\n", ERR_PTR(ret));
}

/* Runtime PM is enabled only on spi-mem, where the bus needs no more than the lock. */
int w25_runtime_suspend(struct spi_nor *nor)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret = 0;

	mutex_lock(&w25->lock);
	/* A call that came in between may have left an RPMC command running. */
	if (w25->erasing || pm_runtime_autosuspend_expiration(nor->dev))
		ret = -EBUSY;
	else if (!w25->gone && !w25->stale)
		w25_power_down(w25);
	mutex_unlock(&w25->lock);

	return ret;
}

int w25_power_init(struct w25 *w25)
{
	struct device *dev = w25->nor->dev;
	u32 idle_ms;
	int ret;

	/* A boot ROM that runs on waking would find no chip. */
	w25->sleeps = fwnode_property_present(w25_fwnode(w25), "winbond,sleep-power-down") &&
		      !fwnode_property_present(w25_fwnode(w25), "winbond,no-sleep-power-down");
	w25->nor->mtd._suspend = w25_mtd_suspend;
	w25->nor->mtd._resume = w25_mtd_resume;

	if (!w25->nor->spimem ||
	    device_property_read_u32(dev, "winbond,idle-power-down-ms", &idle_ms))
		return 0;

	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, clamp_t(u32, idle_ms, W25_MIN_IDLE_MS, INT_MAX));
	pm_runtime_use_autosuspend(dev);
	pm_runtime_mark_last_busy(dev);
	ret = devm_pm_runtime_enable(dev);
	w25->idle_pm = !ret;

	return ret;
}
