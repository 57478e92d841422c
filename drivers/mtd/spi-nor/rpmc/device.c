// SPDX-License-Identifier: GPL-2.0
/* The rpmc class, and the life of its devices. */

#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/slab.h>

#include "rpmc.h"

#define RPMC_MAX_DEVICES	64

static struct class rpmc_class = { .name = "rpmc" };
static DEFINE_IDA(rpmc_ida);
/* Zero unless the class is registered. */
static dev_t rpmc_first_devt;

static void rpmc_release(struct device *dev)
{
	struct rpmc *rpmc = container_of(dev, struct rpmc, dev);

	kfree(rpmc->buf);
	kfree(rpmc);
}

static void rpmc_unregister(void *data)
{
	struct rpmc *rpmc = data;
	unsigned int n;

	cdev_device_del(&rpmc->cdev, &rpmc->dev);

	mutex_lock(&rpmc->lock);
	WRITE_ONCE(rpmc->nor, NULL);
	for (n = 0; n < rpmc->params.counters; n++) {
		key_put(rpmc->counters[n].key);
		rpmc->counters[n].key = NULL;
	}
	mutex_unlock(&rpmc->lock);

	ida_free(&rpmc_ida, MINOR(rpmc->dev.devt));
	put_device(&rpmc->dev);
}

static int rpmc_add(struct rpmc *rpmc)
{
	int ret, number;

	if (!rpmc_first_devt)
		return -ENXIO;

	number = ida_alloc_max(&rpmc_ida, RPMC_MAX_DEVICES - 1, GFP_KERNEL);
	if (number < 0)
		return number;

	rpmc->dev.class = &rpmc_class;
	rpmc->dev.devt = rpmc_first_devt + number;
	cdev_init(&rpmc->cdev, &rpmc_fops);
	rpmc->cdev.owner = THIS_MODULE;

	ret = dev_set_name(&rpmc->dev, "rpmc%d", number);
	if (!ret)
		ret = cdev_device_add(&rpmc->cdev, &rpmc->dev);
	if (ret)
		ida_free(&rpmc_ida, number);

	return ret;
}

static int rpmc_create(struct spi_nor *nor, const struct rpmc_params *params,
		       const struct rpmc_host *host)
{
	struct rpmc *rpmc = kzalloc(struct_size(rpmc, counters, params->counters), GFP_KERNEL);
	unsigned int n;
	int ret;

	if (!rpmc)
		return -ENOMEM;

	device_initialize(&rpmc->dev);
	rpmc->dev.parent = nor->dev;
	rpmc->dev.release = rpmc_release;
	mutex_init(&rpmc->lock);
	rpmc->params = *params;
	rpmc->host = host;
	rpmc->nor = nor;
	for (n = 0; n < params->counters; n++) {
		struct rpmc_counter *counter = &rpmc->counters[n];

		counter->rpmc = rpmc;
		counter->index = n;
		get_random_bytes(counter->key_data, sizeof(counter->key_data));
		/* Replies do not name their counter, so no two may share an HMAC key. */
		counter->key_data[0] = n;
	}
	rpmc_sysfs_init(rpmc);

	rpmc->buf = kzalloc(RPMC_FRAME_MAX, GFP_KERNEL);
	if (!rpmc->buf)
		ret = -ENOMEM;
	else if (!rpmc_bus_fits(rpmc))
		ret = -EOPNOTSUPP;
	else
		ret = rpmc_add(rpmc);
	if (ret) {
		put_device(&rpmc->dev);
		return ret;
	}

	return devm_add_action_or_reset(nor->dev, rpmc_unregister, rpmc);
}

/**
 * devm_rpmc_register() - offer a chip's counters to user space
 * @nor: the chip, which is sent nothing before user space asks
 * @table: the first two DWORDs of its SFDP table FF03h
 * @host: how to share it
 *
 * Once the chip's driver is unbound, @host is not called again, and files that
 * are still open fail with -ENODEV.
 *
 * Return: 0, -ENODEV if @table has no counters that can be used, or, with a line in the
 * log, -EOPNOTSUPP for a controller that cannot carry the frames or another negative errno.
 */
int devm_rpmc_register(struct spi_nor *nor, const u8 *table, const struct rpmc_host *host)
{
	struct rpmc_params params;
	int ret;

	if (!rpmc_parse_params(table, &params))
		return -ENODEV;

	ret = rpmc_create(nor, &params, host);
	if (ret == -EOPNOTSUPP)
		dev_warn(nor->dev, "no RPMC: the controller cannot send its 64-byte frames on one line at %u MHz or less\n",
			 RPMC_MHZ);
	else if (ret)
		dev_warn(nor->dev, "no RPMC: %pe\n", ERR_PTR(ret));

	return ret;
}

/* A failure costs the counters, and must not cost the flashes. */
void __init spi_nor_rpmc_init(void)
{
	dev_t first;

	if (alloc_chrdev_region(&first, 0, RPMC_MAX_DEVICES, rpmc_class.name))
		return;

	if (class_register(&rpmc_class))
		unregister_chrdev_region(first, RPMC_MAX_DEVICES);
	else
		rpmc_first_devt = first;
}

void spi_nor_rpmc_exit(void)
{
	if (!rpmc_first_devt)
		return;

	class_unregister(&rpmc_class);
	unregister_chrdev_region(rpmc_first_devt, RPMC_MAX_DEVICES);
}
