// SPDX-License-Identifier: GPL-2.0
/*
 * The memory of one chip's state. It outlives an unbind for as long as the MTD
 * is open, which rules devres out.
 */

#include <linux/kref.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "w25.h"

struct w25_allocation {
	struct w25_allocation *next;
	u64 data[];
};

/**
 * struct w25_memory - what is freed together
 * @w25: the chip
 * @users: the binding, and each user of the MTD
 * @openers: the users of the MTD alone
 * @holds_nor: the core's struct spi_nor is kept for as long as this structure
 * @controller_module: pinned by each user of the MTD
 * @params: replaces the core's, which are freed on unbind; leads from there to here
 * @allocations: those of w25_zalloc()
 */
struct w25_memory {
	struct w25 w25;
	struct kref users;
	atomic_t openers;
	bool holds_nor;
	struct module *controller_module;
	struct spi_nor_flash_parameter params;
	struct w25_allocation *allocations;
};

static struct w25_memory *w25_memory(struct w25 *w25)
{
	return container_of(w25, struct w25_memory, w25);
}

struct w25 *nor_to_w25(struct spi_nor *nor)
{
	return &container_of(nor->params, struct w25_memory, params)->w25;
}

/* Without spi-mem, the device is the controller's and the flash has only a node. */
bool w25_flash_has(struct spi_nor *nor, const char *property)
{
	if (!w25_is_legacy(nor))
		return device_property_present(nor->dev, property);

	return fwnode_property_present(of_fwnode_handle(spi_nor_get_flash_node(nor)), property);
}

/*
 * During probe, or under the bus lock, where reclaim must not write to the chip.
 * Return: memory that lasts as long as @w25, or NULL.
 */
void *w25_zalloc(struct w25 *w25, size_t size)
{
	struct w25_memory *memory = w25_memory(w25);
	struct w25_allocation *allocation;

	allocation = kzalloc(sizeof(*allocation) + size, GFP_NOIO);
	if (!allocation)
		return NULL;

	allocation->next = memory->allocations;
	memory->allocations = allocation;

	return allocation->data;
}

/* As w25_zalloc(), for an empty set of the chip's sectors. */
unsigned long *w25_zalloc_sectors(struct w25 *w25)
{
	return w25_zalloc(w25, BITS_TO_LONGS(w25_sector_count(w25->part)) * sizeof(long));
}

static void w25_free(struct kref *users)
{
	struct w25_memory *memory = container_of(users, struct w25_memory, users);
	struct w25_allocation *allocation, *next;

	for (allocation = memory->allocations; allocation; allocation = next) {
		next = allocation->next;
		kfree(allocation);
	}
	if (memory->holds_nor)
		spi_nor_drop(memory->w25.nor);
	kfree(memory);
}

/* Count an opener, and keep the state and the controller, until w25_close(). */
int w25_open(struct w25 *w25)
{
	if (!try_module_get(w25_memory(w25)->controller_module))
		return -ENODEV;

	kref_get(&w25_memory(w25)->users);
	atomic_inc(&w25_memory(w25)->openers);

	return 0;
}

unsigned int w25_openers(struct w25 *w25)
{
	return atomic_read(&w25_memory(w25)->openers);
}

static void w25_keep(struct kref *users)
{
}

/*
 * An MTD core that counts no references keeps an MTD registered that was open at
 * its unbind, and goes on using it. The state then has to stay for good.
 */
void w25_close(struct w25 *w25)
{
	atomic_dec(&w25_memory(w25)->openers);
	module_put(w25_memory(w25)->controller_module);
	kref_put(&w25_memory(w25)->users, W25_MTD_COUNTS_REFERENCES ? w25_free : w25_keep);
}

static void w25_devm_put(void *data)
{
	struct w25_memory *memory = data;

	kref_put(&memory->users, w25_free);
}

/* Return: the state for @nor, without that of any owner yet; or NULL. */
struct w25 *w25_devm_alloc(struct spi_nor *nor, const struct w25_part *part)
{
	struct w25_memory *memory = kzalloc(sizeof(*memory), GFP_KERNEL);

	if (!memory)
		return NULL;

	kref_init(&memory->users);
	memory->w25.nor = nor;
	memory->w25.part = part;
	if (devm_add_action_or_reset(nor->dev, w25_devm_put, memory))
		return NULL;

	/* The core's OTP code reads these on behalf of an open MTD. */
	memory->params = *nor->params;
	nor->params = &memory->params;

	/* A driver with spi_nor_controller_ops owns struct spi_nor, and frees it as it likes. */
	if (!w25_is_legacy(nor)) {
		spi_nor_hold(nor);
		memory->holds_nor = true;
		memory->controller_module = nor->spimem->spi->controller->dev.parent->driver->owner;
	} else {
		memory->controller_module = nor->dev->driver->owner;
	}

	return &memory->w25;
}
