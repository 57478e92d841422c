// SPDX-License-Identifier: GPL-2.0
/* /sys/class/rpmc/rpmcN; see Documentation/ABI. */

#include <linux/capability.h>

#include "rpmc.h"

static struct rpmc_counter *to_counter(struct device_attribute *attr)
{
	return container_of(attr, struct dev_ext_attribute, attr)->var;
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[RPMC_BLANK] = "blank",
		[RPMC_TEMPORARY_KEY] = "temporary",
		[RPMC_PROVISIONED] = "provisioned",
	};
	bool privileged = ns_capable_noaudit(&init_user_ns, CAP_SYS_ADMIN);
	int state = rpmc_get_state(to_counter(attr), privileged);

	return state < 0 ? state : sysfs_emit(buf, "%s\n", names[state]);
}

static ssize_t key_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct rpmc_counter *counter = to_counter(attr);
	key_serial_t serial;

	mutex_lock(&counter->rpmc->lock);
	serial = key_serial(counter->key);
	mutex_unlock(&counter->rpmc->lock);

	return sysfs_emit(buf, "%d\n", serial);
}

static ssize_t key_store(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count)
{
	key_serial_t serial;
	u32 value;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (kstrtos32(buf, 0, &serial))
		return -EINVAL;

	ret = rpmc_bind(to_counter(attr), serial, &value);
	if (ret)
		return ret;

	return count;
}

static ssize_t value_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u32 value;
	int ret;

	ret = rpmc_read(to_counter(attr), &value);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%u\n", value);
}

static ssize_t increment_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	u32 expected;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (kstrtou32(buf, 10, &expected))
		return -EINVAL;

	ret = rpmc_increment(to_counter(attr), expected);
	if (ret)
		return ret;

	return count;
}

static const struct device_attribute rpmc_counter_files[RPMC_FILES] = {
	[RPMC_FILE_STATE] = __ATTR_RO(state),
	[RPMC_FILE_KEY] = __ATTR_RW_MODE(key, 0600),
	[RPMC_FILE_VALUE] = __ATTR_RO(value),
	[RPMC_FILE_INCREMENT] = __ATTR_WO(increment),
};

static ssize_t num_counters_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", container_of(dev, struct rpmc, dev)->params.counters);
}
static DEVICE_ATTR_RO(num_counters);

static ssize_t update_interval_s_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct rpmc *rpmc = container_of(dev, struct rpmc, dev);

	return sysfs_emit(buf, "%u\n", rpmc->params.update_interval_s);
}
static DEVICE_ATTR_RO(update_interval_s);

static ssize_t traced_by_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return rpmc_show_traces(buf);
}
static DEVICE_ATTR_RO(traced_by);

static struct attribute *rpmc_attrs[] = {
	&dev_attr_num_counters.attr,
	&dev_attr_update_interval_s.attr,
	&dev_attr_traced_by.attr,
	NULL
};

static const struct attribute_group rpmc_group = {
	.attrs = rpmc_attrs,
};

void rpmc_sysfs_init(struct rpmc *rpmc)
{
	unsigned int n, i;

	rpmc->dev.groups = rpmc->groups;
	rpmc->groups[0] = &rpmc_group;

	for (n = 0; n < rpmc->params.counters; n++) {
		struct rpmc_counter *counter = &rpmc->counters[n];

		for (i = 0; i < RPMC_FILES; i++) {
			counter->files[i].attr = rpmc_counter_files[i];
			counter->files[i].var = counter;
			counter->attrs[i] = &counter->files[i].attr.attr;
			sysfs_attr_init(counter->attrs[i]);
		}
		snprintf(counter->name, sizeof(counter->name), "counter%u", counter->index);
		counter->group.name = counter->name;
		counter->group.attrs = counter->attrs;
		rpmc->groups[1 + n] = &counter->group;
	}
}
