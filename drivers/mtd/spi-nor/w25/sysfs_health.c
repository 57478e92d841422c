// SPDX-License-Identifier: GPL-2.0
/* The files of w25/ in sysfs that tell how the array has fared since probe. */

#include <linux/sysfs.h>

#include "w25.h"

/* Those of an erase that has been given up count too. */
static ssize_t work_done_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);
	const struct w25_part *part = w25->part;
	enum w25_work work;
	int len = 0;

	mutex_lock(&w25->bus_lock);
	for (work = W25_WORK_PAGE; work < W25_WORK_COUNT; work++) {
		const struct w25_tally *tally = &w25->tallies[work];

		len += sysfs_emit_at(buf, len, "%u %lu %llu %u 0x%x\n",
				     work == W25_WORK_PAGE ? W25_PAGE_SIZE :
							     w25_erase_size(part, work),
				     tally->commands, div_u64(tally->slowest_ns, NSEC_PER_USEC),
				     w25_work_time(part, work).max_us, tally->slowest_at);
	}
	mutex_unlock(&w25->bus_lock);

	return len;
}
static DEVICE_ATTR_RO(work_done);

static ssize_t refusals_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(dev_to_w25(dev)->refusals));
}
static DEVICE_ATTR_RO(refusals);

static ssize_t retries_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(dev_to_w25(dev)->retries));
}
static DEVICE_ATTR_RO(retries);

static ssize_t failures_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(dev_to_w25(dev)->failures));
}
static DEVICE_ATTR_RO(failures);

static struct attribute *w25_health_attrs[] = {
	&dev_attr_work_done.attr,
	&dev_attr_refusals.attr,
	&dev_attr_retries.attr,
	&dev_attr_failures.attr,
	NULL
};

const struct attribute_group w25_health_group = {
	.name = "w25",
	.attrs = w25_health_attrs,
};
