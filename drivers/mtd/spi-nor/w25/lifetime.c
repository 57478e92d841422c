// SPDX-License-Identifier: GPL-2.0
/*
 * The memory of one chip. The MTD may stay open beyond an unbind; its calls then fail
 * with -ENODEV instead of using what devres has freed.
 */

#include <linux/module.h>
#include <linux/slab.h>

#include "w25.h"

static void w25_free(struct kref *ref)
{
	struct w25 *w25 = container_of(ref, struct w25, ref);

	w25_forget_unlockers(w25, true);
	kfree(w25->protected);
	kfree(w25);
}

static void w25_put(void *data)
{
	struct w25 *w25 = data;

	kref_put(&w25->ref, w25_free);
}

/**
 * w25_alloc() - move a flash's structure into a struct w25
 * @mem: its device
 * @nor: the structure, just made by devm_kzalloc(); it is freed
 *
 * This is done for every flash on spi-mem, as its ID is not known yet.
 *
 * Return: the structure, or NULL.
 */
struct spi_nor *w25_alloc(struct spi_mem *mem, struct spi_nor *nor)
{
	struct w25 *w25 = kzalloc(sizeof(*w25), GFP_KERNEL);
	struct device *dev = &mem->spi->dev;

	if (!w25)
		return NULL;

	w25->nor = *nor;
	devm_kfree(dev, nor);
	w25->quirks = w25_find_quirks(mem);
	INIT_LIST_HEAD(&w25->unlockers);
	kref_init(&w25->ref);
	mutex_init(&w25->change_lock);
	mutex_init(&w25->bus_lock);

	return devm_add_action_or_reset(dev, w25_put, w25) ? NULL : &w25->nor;
}

/* Make the sets of sectors, once the part is known. Return: 0 or -ENOMEM. */
int w25_alloc_sets(struct w25 *w25)
{
	unsigned long **sets[] = {
		&w25->protected, &w25->held, &w25->opened, &w25->released, &w25->saved_units,
		&w25->locks.covered, &w25->locks.opened, &w25->locks.released, &w25->locks.spare,
	};
	unsigned int n, longs = BITS_TO_LONGS(w25_sector_count(w25->part));
	unsigned long *memory;

	memory = kcalloc(ARRAY_SIZE(sets) * longs, sizeof(*memory), GFP_KERNEL);
	if (!memory)
		return -ENOMEM;

	for (n = 0; n < ARRAY_SIZE(sets); n++)
		*sets[n] = memory + n * longs;

	return 0;
}

static int w25_get_device(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd_get_master(mtd));

	if (!try_module_get(w25->controller_module))
		return -ENODEV;

	kref_get(&w25->ref);

	return 0;
}

/*
 * An MTD core that counts no references keeps an MTD registered that was open at
 * its unbind, and goes on using it. The memory then has to stay for good.
 */
static void w25_put_device(struct mtd_info *mtd)
{
	struct w25 *w25 = mtd_to_w25(mtd_get_master(mtd));

	module_put(w25->controller_module);
	if (W25_MTD_COUNTS_REFERENCES || !READ_ONCE(w25->unbound))
		w25_put(w25);
}

/* Before the MTD is registered. */
void w25_keep_while_open(struct w25 *w25)
{
	struct spi_nor *nor = &w25->nor;
	struct device_driver *driver = nor->spimem->spi->controller->dev.parent->driver;

	w25->controller_module = driver ? driver->owner : NULL;
	nor->mtd._get_device = w25_get_device;
	nor->mtd._put_device = w25_put_device;

	/* The core's OTP code reads these on behalf of an open MTD. */
	w25->params = *nor->params;
	nor->params = &w25->params;
}
