// SPDX-License-Identifier: GPL-2.0
/* The core's side of the manufacturers' hooks. */

#include <linux/mtd/spi-nor.h>
#include <linux/refcount.h>
#include <linux/slab.h>

#include "core.h"
#include "hooks.h"

static const struct spi_nor_hooks * const spi_nor_all_hooks[] = {
#ifdef CONFIG_MTD_SPI_NOR_W25
	&spi_nor_w25_hooks,
#endif
	NULL
};

/**
 * spi_nor_hooks() - find the hooks for a flash
 * @nor: a flash that has been identified
 *
 * nor->manufacturer does not tell. If the device tree names a flash but an
 * unlisted one is fitted, the generic entry gets the named one's manufacturer.
 *
 * Return: the hooks, or NULL if the core drives the flash.
 */
const struct spi_nor_hooks *spi_nor_hooks(const struct spi_nor *nor)
{
	const struct spi_nor_hooks * const *hooks;

	for (hooks = spi_nor_all_hooks; *hooks; hooks++) {
		const struct spi_nor_manufacturer *maker = (*hooks)->manufacturer;

		if (nor->info >= maker->parts && nor->info < maker->parts + maker->nparts)
			return *hooks;
	}

	return NULL;
}

/* Return: the entry for @id or else @name, if a manufacturer with hooks takes the flash. */
const struct flash_info *spi_nor_hooks_match(struct spi_nor *nor, const u8 *id, const char *name)
{
	const struct spi_nor_hooks * const *hooks;
	const struct flash_info *info;

	for (hooks = spi_nor_all_hooks; *hooks; hooks++) {
		info = (*hooks)->match(nor, id, name);
		if (info) {
			nor->manufacturer = (*hooks)->manufacturer;
			return info;
		}
	}

	return NULL;
}

/* Return: whether some manufacturer may have revived a flash that gave no ID. */
bool spi_nor_hooks_recover(struct spi_nor *nor)
{
	const struct spi_nor_hooks * const *hooks;

	for (hooks = spi_nor_all_hooks; *hooks; hooks++)
		if ((*hooks)->recover(nor))
			return true;

	return false;
}

#ifdef CONFIG_PM
static int spi_nor_runtime_suspend(struct device *dev)
{
	struct spi_nor *nor = spi_mem_get_drvdata(dev_get_drvdata(dev));
	const struct spi_nor_hooks *hooks = spi_nor_hooks(nor);

	return hooks ? hooks->runtime_suspend(nor) : 0;
}

const struct dev_pm_ops spi_nor_hooks_pm_ops = {
	RUNTIME_PM_OPS(spi_nor_runtime_suspend, NULL, NULL)
};
#endif

struct spi_nor_counted {
	refcount_t users;
	struct spi_nor nor;
};

/**
 * spi_nor_hold() - keep a flash's structure after its device is unbound
 * @nor: a flash on spi-mem. Only the structure itself is kept, not what it points to.
 *
 * It embeds the mtd_info, which may still be open then.
 */
void spi_nor_hold(struct spi_nor *nor)
{
	refcount_inc(&container_of(nor, struct spi_nor_counted, nor)->users);
}

void spi_nor_drop(struct spi_nor *nor)
{
	struct spi_nor_counted *counted = container_of(nor, struct spi_nor_counted, nor);

	if (refcount_dec_and_test(&counted->users))
		kfree(counted);
}

static void spi_nor_devm_drop(void *nor)
{
	spi_nor_drop(nor);
}

/**
 * spi_nor_make_counted() - move a flash's structure to where spi_nor_hold() can keep it
 * @dev: its device
 * @nor: the structure, just made by devm_kzalloc(); it is freed
 *
 * Return: the structure, which is freed on unbind unless it is held; or NULL.
 */
struct spi_nor *spi_nor_make_counted(struct device *dev, struct spi_nor *nor)
{
	struct spi_nor_counted *counted = kzalloc(sizeof(*counted), GFP_KERNEL);

	if (!counted)
		return NULL;

	refcount_set(&counted->users, 1);
	counted->nor = *nor;
	devm_kfree(dev, nor);
	if (devm_add_action_or_reset(dev, spi_nor_devm_drop, &counted->nor))
		return NULL;

	return &counted->nor;
}
