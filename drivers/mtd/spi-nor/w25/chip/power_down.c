// SPDX-License-Identifier: GPL-2.0
/* Into deep power-down, and out of it. */

#include <linux/delay.h>

#include "chip.h"

struct w25_power {
	bool asleep;	/* the chip may be in deep power-down */
};

int w25_power_down_init(struct w25 *w25)
{
	w25->power = w25_zalloc(w25, sizeof(*w25->power));

	return w25->power ? 0 : -ENOMEM;
}

/* Whoever takes the bus next wakes the chip again. */
int w25_power_down(struct w25 *w25)
{
	int ret;

	if (w25->power->asleep || !w25_supports_reg(w25, W25_OP_POWER_DOWN, SPI_MEM_NO_DATA, 0) ||
	    !w25_supports_reg(w25, W25_OP_WAKE, SPI_MEM_NO_DATA, 0))
		return 0;

	ret = w25_send(w25, W25_OP_POWER_DOWN);
	w25->power->asleep = true;
	udelay(W25_POWER_DOWN_US);

	return ret;
}

int w25_wake(struct w25 *w25)
{
	int ret;

	if (!w25->power->asleep)
		return 0;

	ret = w25_send(w25, W25_OP_WAKE);
	udelay(W25_WAKE_US);
	if (ret)
		return ret;

	w25->power->asleep = false;

	return 0;
}
