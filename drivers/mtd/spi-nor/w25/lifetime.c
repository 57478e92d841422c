// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the driver's state for as long as the MTD is open. After an unbind
 * its calls fail with -ENODEV instead of using freed memory.
 */

#include <linux/module.h>
#include <linux/slab.h>

#include "w25.h"

static void w25_free(struct kref *users)
{
	struct w25 *w25 = container_of(users, struct w25, users);

	w25_clients_leave(w25, true);
	if (w25->holds_nor)
		spi_nor_drop(w25->nor);
	kfree(w25);
}

static int w25_mtd_get(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd_get_master(mtd));

	if (!try_module_get(w25->controller_module))
		return -ENODEV;

	kref_get(&w25->users);
	atomic_inc(&w25->opens);

	return 0;
}

static void w25_mtd_put(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd_get_master(mtd));

	w25_clients_leave(w25, atomic_dec_and_test(&w25->opens));
	module_put(w25->controller_module);
	kref_put(&w25->users, w25_free);
}

static void w25_devm_put(void *data)
{
	struct w25 *w25 = data;

	mutex_lock(&w25->lock);
	w25->gone = true;
	w25->holes.unstored = false;
	mutex_unlock(&w25->lock);
	kref_put(&w25->users, w25_free);
}

/* Return: the state for @nor, or NULL. */
struct w25 *w25_devm_alloc(struct spi_nor *nor)
{
	struct w25 *w25 = kzalloc(sizeof(*w25), GFP_KERNEL);

	if (!w25)
		return NULL;

	kref_init(&w25->users);
	mutex_init(&w25->erase_lock);
	mutex_init(&w25->lock);
	INIT_LIST_HEAD(&w25->holes.clients);
	w25->nor = nor;
	if (devm_add_action_or_reset(nor->dev, w25_devm_put, w25))
		return NULL;

	/* The core's OTP code reads these on behalf of an open MTD. */
	w25->params = *nor->params;
	w25->params.priv = w25;
	nor->params = &w25->params;

	/* A driver with spi_nor_controller_ops owns struct spi_nor, and frees it as it likes. */
	if (nor->spimem) {
		spi_nor_hold(nor);
		w25->holds_nor = true;
		w25->controller_module = nor->spimem->spi->controller->dev.parent->driver->owner;
	} else {
		w25->controller_module = nor->dev->driver->owner;
	}
	nor->mtd._get_device = w25_mtd_get;
	nor->mtd._put_device = w25_mtd_put;

	return w25;
}
