// SPDX-License-Identifier: GPL-2.0
/* System sleep and runtime PM. */

#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "mtd.h"

/* Opt-in, as a boot ROM that runs on waking would find no chip. */
static bool w25_powers_down_in_sleep(const struct w25 *w25)
{
	return w25_board_has(w25, "winbond,sleep-power-down") &&
	       !w25_board_has(w25, "winbond,no-sleep-power-down");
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
		if (!ret && w25_powers_down_in_sleep(w25))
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

	w25->nor->mtd._suspend = w25_mtd_suspend;
	w25->nor->mtd._resume = w25_mtd_resume;

	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) || w25_is_legacy(w25->nor) ||
	    device_property_read_u32(dev, "winbond,idle-power-down-ms", &idle_ms))
		return 0;

	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, min_t(u32, idle_ms, INT_MAX));
	pm_runtime_use_autosuspend(dev);
	pm_runtime_mark_last_busy(dev);
	ret = devm_pm_runtime_enable(dev);
	if (ret)
		return ret;

	w25_count_as_activity(w25);

	return 0;
}
