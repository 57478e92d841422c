// SPDX-License-Identifier: GPL-2.0
/* Deep power-down, which is opt-in, as a boot ROM would find no chip. */

#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "w25.h"

/* Whoever takes the lock next wakes the chip again. */
int w25_power_down(struct w25 *w25)
{
	int ret;

	if (w25->asleep || !w25_supports_cmd(w25, W25_OP_POWER_DOWN) ||
	    !w25_supports_cmd(w25, W25_OP_WAKE))
		return 0;

	ret = w25_send(w25, W25_OP_POWER_DOWN);
	w25->asleep = true;
	udelay(W25_POWER_DOWN_US);

	return ret;
}

static int w25_runtime_suspend(struct device *dev)
{
	struct w25 *w25 = dev_to_w25(dev);
	int ret = 0;

	mutex_lock(&w25->bus_lock);
	if (w25->job)
		ret = -EBUSY;
	else if (w25->idle_power_down && !READ_ONCE(w25->shut_down) && !w25->stale)
		w25_power_down(w25);
	mutex_unlock(&w25->bus_lock);

	return ret;
}

const struct dev_pm_ops w25_pm_ops = {
	RUNTIME_PM_OPS(w25_runtime_suspend, NULL, NULL)
};

int w25_idle_power_down_probe(struct w25 *w25)
{
	struct device *dev = w25->nor.dev;
	u32 idle_ms;
	int ret;

	if (device_property_read_u32(dev, "winbond,idle-power-down-ms", &idle_ms))
		return 0;

	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, min_t(u32, idle_ms, INT_MAX));
	pm_runtime_use_autosuspend(dev);
	pm_runtime_mark_last_busy(dev);
	ret = devm_pm_runtime_enable(dev);
	if (ret)
		return ret;

	/* No call may be under way, as it would put a reference that it has not got. */
	mutex_lock(&w25->change_lock);
	mutex_lock(&w25->bus_lock);
	w25->idle_power_down = true;
	mutex_unlock(&w25->bus_lock);
	mutex_unlock(&w25->change_lock);

	return 0;
}
