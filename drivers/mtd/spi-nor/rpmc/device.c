// SPDX-License-Identifier: GPL-2.0
/* The rpmc class, and the life of its devices. */

#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/slab.h>

#include "rpmc.h"

#define RPMC_MAX_DEVICES	64

/* The class exists only while it has a device, so spi-nor needs no init call for it. */
static struct class rpmc_class = { .name = "rpmc" };
static DEFINE_MUTEX(rpmc_class_lock);
static DEFINE_IDA(rpmc_ida);
static dev_t rpmc_first_devt;

static int rpmc_class_create(void)
{
	int ret;

	ret = alloc_chrdev_region(&rpmc_first_devt, 0, RPMC_MAX_DEVICES, rpmc_class.name);
	if (ret)
		return ret;

	ret = class_register(&rpmc_class);
	if (ret)
		unregister_chrdev_region(rpmc_first_devt, RPMC_MAX_DEVICES);

	return ret;
}

/* Return: a free device number, or a negative errno. */
static int rpmc_number_get(void)
{
	int ret, number;
	bool first;

	mutex_lock(&rpmc_class_lock);
	first = ida_is_empty(&rpmc_ida);
	number = ida_alloc_max(&rpmc_ida, RPMC_MAX_DEVICES - 1, GFP_KERNEL);
	ret = number >= 0 && first ? rpmc_class_create() : 0;
	if (ret)
		ida_free(&rpmc_ida, number);
	mutex_unlock(&rpmc_class_lock);

	if (ret)
		return ret;

	return number;
}

static void rpmc_number_put(int number)
{
	mutex_lock(&rpmc_class_lock);
	ida_free(&rpmc_ida, number);
	if (ida_is_empty(&rpmc_ida)) {
		class_unregister(&rpmc_class);
		unregister_chrdev_region(rpmc_first_devt, RPMC_MAX_DEVICES);
	}
	mutex_unlock(&rpmc_class_lock);
}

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
	WRITE_ONCE(rpmc->host, NULL);
	for (n = 0; n < rpmc->params.counters; n++) {
		key_put(rpmc->counters[n].key);
		rpmc->counters[n].key = NULL;
	}
	mutex_unlock(&rpmc->lock);

	rpmc_number_put(MINOR(rpmc->dev.devt));
	put_device(&rpmc->dev);
}

static int rpmc_add(struct rpmc *rpmc)
{
	int ret, number = rpmc_number_get();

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
		rpmc_number_put(number);

	return ret;
}

/**
 * devm_rpmc_register() - offer a chip's counters to user space
 * @parent: the flash's device
 * @params: the chip's table
 * @ops: the way to the chip, which is not used before user space asks
 * @host: their argument
 *
 * Once @parent's driver is unbound, @ops are not called again, and files that
 * are still open fail with -ENODEV.
 *
 * Return: 0 or a negative errno.
 */
int devm_rpmc_register(struct device *parent, const struct rpmc_params *params,
		       const struct rpmc_host_ops *ops, void *host)
{
	struct rpmc *rpmc = kzalloc(struct_size(rpmc, counters, params->counters), GFP_KERNEL);
	unsigned int n;
	int ret;

	if (!rpmc)
		return -ENOMEM;

	device_initialize(&rpmc->dev);
	rpmc->dev.parent = parent;
	rpmc->dev.release = rpmc_release;
	mutex_init(&rpmc->lock);
	rpmc->params = *params;
	rpmc->ops = ops;
	rpmc->host = host;
	for (n = 0; n < params->counters; n++) {
		struct rpmc_counter *counter = &rpmc->counters[n];

		counter->rpmc = rpmc;
		counter->index = n;
		get_random_bytes(counter->key_data, sizeof(counter->key_data));
		/* Replies do not name their counter, so no two may share an HMAC key. */
		counter->key_data[0] = n;
	}
	rpmc_sysfs_init(rpmc);

	rpmc->buf = kzalloc(RPMC_DATA_MAX, GFP_KERNEL);
	ret = rpmc->buf ? rpmc_add(rpmc) : -ENOMEM;
	if (ret) {
		put_device(&rpmc->dev);
		return ret;
	}

	return devm_add_action_or_reset(parent, rpmc_unregister, rpmc);
}
