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
	struct w25 *w25 = mtd_to_w25(mtd_get_master(mtd));

	w25_clients_leave(w25, w25_close(w25));
	w25_put(w25);
}

/* Before an unbind or a shutdown: store what is to be stored, and ready the chip for a boot. */
void w25_let_go(struct w25 *w25)
{
	w25_clients_leave(w25, true);
	w25_release_chip(w25);
}

/* By now a controller with spi_nor_controller_ops has been taken apart. */
static void w25_unbound(void *w25)
{
	w25_refuse_calls(w25);
	w25_forget_clients(w25);
}

int w25_users_init(struct w25 *w25)
{
	w25->nor->mtd._get_device = w25_mtd_get;
	w25->nor->mtd._put_device = w25_mtd_put;

	return devm_add_action(w25->nor->dev, w25_unbound, w25);
}
