// SPDX-License-Identifier: GPL-2.0
/*
 * Opening and closing the MTD. It may stay open beyond an unbind; its calls then
 * fail with -ENODEV instead of using freed memory.
 */

#include "mtd.h"

static int w25_mtd_get(struct mtd_info *mtd)
{
	return w25_open(mtd_to_w25(mtd_get_master(mtd)));
}

static void w25_mtd_put(struct mtd_info *mtd)
{
	w25_close(mtd_to_w25(mtd_get_master(mtd)));
}

/* By now a controller with spi_nor_controller_ops has been taken apart. */
static void w25_unbound(void *w25)
{
	w25_refuse_calls(w25);
}

int w25_users_init(struct w25 *w25)
{
	w25->nor->mtd._get_device = w25_mtd_get;
	w25->nor->mtd._put_device = w25_mtd_put;

	return devm_add_action(w25->nor->dev, w25_unbound, w25);
}
