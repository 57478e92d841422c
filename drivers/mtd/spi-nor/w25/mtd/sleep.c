// SPDX-License-Identifier: GPL-2.0
/* System sleep and runtime PM, and the way back from a loss of power in sleep. */

#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "mtd.h"

/* Longer than any pause between two looks at an RPMC command. */
#define W25_MIN_IDLE_MS		50

#define W25_SR_RESTORED \
	(W25_SR_RANGE | W25_SR_SRP0 | W25_SR_WPS | W25_SR_DRV | W25_SR_HOLD_RST)

/**
 * struct w25_sleep - what has to last through system sleep
 * @powers_down: the chip is put into deep power-down for it
 * @sr: the status registers when the system went to sleep
 * @locked: the protected sectors at that time; made once block locks are in force
 */
struct w25_sleep {
	bool powers_down;
	u32 sr;
	unsigned long *locked;
};

int w25_sleep_init(struct w25 *w25)
{
	w25->sleep = w25_zalloc(w25, sizeof(*w25->sleep));

	return w25->sleep ? 0 : -ENOMEM;
}

static int w25_note_protection(struct w25 *w25)
{
	struct w25_sleep *sleep = w25->sleep;

	sleep->sr = w25_sr(w25);
	if (!w25_locks_by_block(w25))
		return 0;

	if (!sleep->locked)
		sleep->locked = w25_zalloc_sectors(w25);
	if (!sleep->locked)
		return -ENOMEM;

	bitmap_copy(sleep->locked, w25_map(w25), w25_sector_count(w25->part));

	return 0;
}

/* A chip that has failed, or been unbound, does not keep the system awake. */
static int w25_mtd_suspend(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret = 0;

	if (!w25_enter(w25)) {
		/* Firmware may read the chip on the way back. */
		w25_address_resync(w25);
		ret = w25_restore_read_defaults(w25);
		if (!ret && w25->sleep->powers_down)
			ret = w25_power_down(w25);
		w25_leave_stale(w25);
	}
	if (ret)
		return ret;

	w25_lock_state(w25);
	ret = w25_note_protection(w25);
	w25_unlock_state(w25);

	return ret;
}

/* A chip that has lost power has every unit locked, so this only opens what was open. */
static int w25_restore_units(struct w25 *w25)
{
	struct w25_range unit = {};
	int ret = w25_map_refresh(w25, w25_whole_chip(w25));

	while (!ret && w25_range_end(unit) < w25->part->size) {
		bool lock;

		unit = w25_lock_unit(w25->part, w25_range_end(unit));
		lock = test_bit(unit.start / SZ_4K, w25->sleep->locked);
		if (w25_map_has(w25, unit, !lock))
			ret = w25_lock_units(w25, unit, lock);
	}

	return ret;
}

static int w25_restore_protection(struct w25 *w25)
{
	u32 before = w25->sleep->sr;
	int ret;

	if ((w25_sr(w25) ^ before) & W25_SR_RESTORED) {
		ret = w25_sr_update(w25, W25_SR_RESTORED, before, W25_VOLATILE);
		if (ret)
			return ret;

		w25_map_follow_status(w25);
	}

	if (w25_locks_by_block(w25) && w25_has(w25, W25_HAS_WPS) && w25->sleep->locked) {
		ret = w25_restore_units(w25);
		if (ret)
			return ret;
	}

	return before & W25_SR_SRP1 ? w25_lock_down(w25) : 0;
}

static void w25_mtd_resume(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	/* Nothing tells whether the power has only just come back. */
	fsleep(W25_POWER_UP_US);

	/* Writeback is not frozen, and may have had the chip set up again before it lost power. */
	w25_lock_state(w25);
	w25_mark_stale(w25);
	w25_unlock_state(w25);

	ret = w25_enter_with_status(w25);
	if (!ret)
		ret = w25_leave(w25, w25_restore_protection(w25));
	if (ret && ret != -ENODEV)
		dev_err(w25->nor->dev, "cannot restore the chip after sleep: %pe\n", ERR_PTR(ret));
}

int w25_runtime_suspend(struct spi_nor *nor)
{
	return w25_power_down_if_unused(nor_to_w25(nor));
}

int w25_sleep_probe(struct w25 *w25)
{
	struct device *dev = w25->nor->dev;
	u32 idle_ms;
	int ret;

	/* A boot ROM that runs on waking would find no chip. */
	w25->sleep->powers_down = w25_board_has(w25, "winbond,sleep-power-down") &&
				  !w25_board_has(w25, "winbond,no-sleep-power-down");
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
	if (ret)
		return ret;

	w25_count_as_activity(w25);

	return 0;
}
