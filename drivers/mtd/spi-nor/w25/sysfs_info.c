// SPDX-License-Identifier: GPL-2.0
/* The w25/ folder in sysfs, and its read-only files; see Documentation/ABI. */

#include <linux/sysfs.h>

#include "w25.h"

static ssize_t part_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_w25(dev)->part->name);
}
static DEVICE_ATTR_RO(part);

static ssize_t generation_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[W25_GEN_UNKNOWN] = "unknown",
		[W25_GEN_BV] = "bv",
		[W25_GEN_FV] = "fv",
		[W25_GEN_JV] = "jv",
		[W25_GEN_RV] = "rv",
		[W25_GEN_FW] = "fw",
		[W25_GEN_JW] = "jw",
		[W25_GEN_NW] = "nw",
		[W25_GEN_PW] = "pw",
	};

	return sysfs_emit(buf, "%s\n", names[dev_to_w25(dev)->part->generation]);
}
static DEVICE_ATTR_RO(generation);

static ssize_t addressing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const words[] = {
		[W25_ADDR_3_BYTE] = "3-byte",
		[W25_ADDR_EAR] = "extended-address-register",
		[W25_ADDR_4_BYTE_MODE] = "4-byte-mode",
		[W25_ADDR_4_BYTE_OPCODES] = "4-byte-opcodes",
	};

	return sysfs_emit(buf, "%s\n", words[dev_to_w25(dev)->addressing]);
}
static DEVICE_ATTR_RO(addressing);

static ssize_t rpmc_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const words[] = {
		[W25_RPMC_ABSENT] = "absent",
		[W25_RPMC_PRESENT] = "present",
		[W25_RPMC_CONTROLLER] = "controller",
		[W25_RPMC_DISABLED] = "disabled",
		[W25_RPMC_FAILED] = "failed",
	};

	return sysfs_emit(buf, "%s\n", words[dev_to_w25(dev)->rpmc]);
}
static DEVICE_ATTR_RO(rpmc);

static ssize_t w25_emit_mode(char *buf, enum spi_nor_protocol proto, bool dtr)
{
	char rate = dtr ? 'D' : 'S';

	return sysfs_emit(buf, "%uS-%u%c-%u%c\n", spi_nor_get_protocol_inst_nbits(proto),
			  spi_nor_get_protocol_addr_nbits(proto), rate,
			  spi_nor_get_protocol_data_nbits(proto), rate);
}

static ssize_t read_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);
	const struct spi_mem_op *op = &w25->opt_in_read;

	if (!w25_has_opt_in_read(w25))
		return w25_emit_mode(buf, w25->nor.read_proto, false);

	return w25_emit_mode(buf, SNOR_PROTO_STR(op->cmd.buswidth, op->addr.buswidth,
						 op->data.buswidth), op->data.dtr);
}
static DEVICE_ATTR_RO(read_mode);

static ssize_t program_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_mode(buf, dev_to_w25(dev)->nor.write_proto, false);
}
static DEVICE_ATTR_RO(program_mode);

static ssize_t typical_times_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);
	const struct w25_part *part = w25->part;
	enum w25_work work;
	int len;

	len = sysfs_emit(buf, "%u %u\n", W25_PAGE_SIZE, w25_work_time(part, W25_WORK_PAGE).typ_us);
	for (work = W25_WORK_4K; work <= W25_WORK_CHIP; work++)
		if (READ_ONCE(w25->erases) & BIT(work))
			len += sysfs_emit_at(buf, len, "%u %u\n", w25_erase_size(part, work),
					     w25_work_time(part, work).typ_us);

	return len;
}
static DEVICE_ATTR_RO(typical_times);

static ssize_t unique_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_unique_ids(dev_to_w25(dev), buf, 1);
}
static DEVICE_ATTR_RO(unique_id);

static ssize_t die_unique_ids_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);

	return w25_emit_unique_ids(w25, buf, w25_die_count(w25->part));
}
static DEVICE_ATTR_RO(die_unique_ids);

static ssize_t die_size_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_w25(dev)->part->die_size);
}
static DEVICE_ATTR_RO(die_size);

static ssize_t w25_emit_sr(struct device *dev, char *buf, u32 reg)
{
	struct w25 *w25 = dev_to_w25(dev);
	int ret;

	ret = w25_lock_with_status(w25);
	if (ret)
		return ret;

	return w25_unlock(w25, sysfs_emit(buf, "0x%02x\n", (u8)(w25->sr >> __ffs(reg))));
}

static ssize_t sr1_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_sr(dev, buf, W25_SR1);
}
static DEVICE_ATTR_RO(sr1);

static ssize_t sr2_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_sr(dev, buf, W25_SR2);
}
static DEVICE_ATTR_RO(sr2);

static ssize_t sr3_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_sr(dev, buf, W25_SR3);
}
static DEVICE_ATTR_RO(sr3);

static ssize_t available_ranges_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct w25_part *part = dev_to_w25(dev)->part;
	u32 period = w25_range_period(part);
	struct w25_range range = {};
	int len = 0;

	while (w25_range_next(part, &range)) {
		if (range.len == period)
			len += sysfs_emit_at(buf, len, "0x0 0x%x\n", part->size);
		else if (period == part->size)
			len += sysfs_emit_at(buf, len, "0x%x 0x%x\n", range.start, range.len);
		else
			len += sysfs_emit_at(buf, len, "0x%x 0x%x 0x%x 0x%x\n", range.start,
					     range.len, range.start + period, range.len);
	}

	return len;
}
static DEVICE_ATTR_RO(available_ranges);

static ssize_t lock_unit_sizes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);

	return sysfs_emit(buf, "%u %u\n", w25_lock_unit(w25->part, 0).len,
			  w25_lock_unit(w25->part, SZ_64K).len);
}
static DEVICE_ATTR_RO(lock_unit_sizes);

static ssize_t available_drive_strengths_show(struct device *dev, struct device_attribute *attr,
					      char *buf)
{
	const char * const *words = dev_to_w25(dev)->part->drive_strengths;

	return sysfs_emit(buf, "%s %s %s %s\n", words[0], words[1], words[2], words[3]);
}
static DEVICE_ATTR_RO(available_drive_strengths);

static struct attribute *w25_attrs[] = {
	&dev_attr_part.attr,
	&dev_attr_generation.attr,
	&dev_attr_addressing.attr,
	&dev_attr_rpmc.attr,
	&dev_attr_read_mode.attr,
	&dev_attr_program_mode.attr,
	&dev_attr_typical_times.attr,
	&dev_attr_unique_id.attr,
	&dev_attr_die_unique_ids.attr,
	&dev_attr_die_size.attr,
	&dev_attr_sr1.attr,
	&dev_attr_sr2.attr,
	&dev_attr_sr3.attr,
	&dev_attr_available_ranges.attr,
	&dev_attr_lock_unit_sizes.attr,
	&dev_attr_available_drive_strengths.attr,
	NULL
};

static umode_t w25_attr_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	struct w25 *w25 = dev_to_w25(kobj_to_dev(kobj));
	bool present = true;

	if (attr == &dev_attr_unique_id.attr)
		present = w25_has(w25, W25_HAS_UNIQUE_ID);
	else if (attr == &dev_attr_die_unique_ids.attr)
		present = w25_has(w25, W25_HAS_UNIQUE_ID | W25_HAS_DIE_SELECT);
	else if (attr == &dev_attr_die_size.attr)
		present = w25_has(w25, W25_IS_STACKED);
	else if (attr == &dev_attr_sr2.attr)
		present = w25_has(w25, W25_HAS_SR2);
	else if (attr == &dev_attr_sr3.attr)
		present = w25_has(w25, W25_HAS_SR3);
	else if (attr == &dev_attr_available_ranges.attr)
		present = w25_has(w25, W25_CAN_PROTECT);
	else if (attr == &dev_attr_lock_unit_sizes.attr)
		present = w25_has(w25, W25_HAS_WPS);
	else if (attr == &dev_attr_available_drive_strengths.attr)
		present = w25_has(w25, W25_HAS_DRV | W25_HAS_SR3);

	return present ? attr->mode : 0;
}

static const struct attribute_group w25_group = {
	.name = "w25",
	.attrs = w25_attrs,
	.is_visible = w25_attr_mode,
};

int w25_sysfs_probe(struct w25 *w25)
{
	struct device *dev = w25->nor.dev;
	int ret;

	ret = devm_device_add_group(dev, &w25_group);
	if (ret)
		return ret;

	/* The other groups share that group's folder, and go with it. */
	ret = sysfs_update_group(&dev->kobj, &w25_health_group);
	if (ret)
		return ret;

	ret = w25_add_controls(w25);
	if (ret || !w25_has(w25, W25_CAN_PROTECT))
		return ret;

	return sysfs_update_group(&dev->kobj, &w25_range_group);
}
