// SPDX-License-Identifier: GPL-2.0
/* System sleep, around the core's suspend and resume. The chip may lose power in between. */

#include <linux/delay.h>

#include "w25.h"

/* Firmware may read the chip on the way back. */
static int w25_prepare_sleep(struct w25 *w25)
{
	int ret;

	/* Another master may have changed the chip unnoticed. */
	ret = w25_resync(w25);
	if (!ret)
		ret = w25_park(w25);
	if (!ret)
		ret = w25_default_reads(w25);
	if (ret || !IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) ||
	    !w25_board_has(w25, "winbond,sleep-power-down"))
		return ret;

	return w25_power_down(w25);
}

/* A chip that has failed does not keep the system awake. */
static int w25_mtd_suspend(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret = 0;

	mutex_lock(&w25->nor.lock);
	mutex_lock(&w25->bus_lock);
	if (!w25->unbound) {
		w25_wake(w25);
		ret = w25->core_suspend(mtd);
		w25_prepare_sleep(w25);
		w25_save_protection(w25, false);
		w25->stale = true;
	}
	mutex_unlock(&w25->bus_lock);
	mutex_unlock(&w25->nor.lock);

	return ret;
}

static int w25_wake_up(struct w25 *w25)
{
	int ret;

	/* Writeback is not frozen, and may have had the chip set up again before it lost power. */
	ret = w25_resync(w25);
	if (ret)
		return ret;

	w25->core_resume(&w25->nor.mtd);
	ret = w25_sr_refresh(w25);
	if (ret)
		return ret;

	if (w25_has(w25, W25_IS_BANKED))
		w25_bank_resync(w25);

	return w25_restore_protection(w25);
}

static void w25_mtd_resume(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	/* Nothing tells whether the power has only just come back. */
	fsleep(W25_POWER_UP_US);

	ret = w25_lock(w25);
	if (!ret)
		ret = w25_unlock(w25, w25_wake_up(w25));
	if (ret && ret != -ENODEV)
		dev_err(w25->nor.dev, "cannot restore the chip after sleep: %pe\n", ERR_PTR(ret));
}

void w25_sleep_probe(struct w25 *w25)
{
	struct mtd_info *mtd = &w25->nor.mtd;

	w25->core_suspend = mtd->_suspend;
	w25->core_resume = mtd->_resume;
	mtd->_suspend = w25_mtd_suspend;
	mtd->_resume = w25_mtd_resume;
}
