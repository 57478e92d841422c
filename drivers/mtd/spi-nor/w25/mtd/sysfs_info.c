// SPDX-License-Identifier: GPL-2.0
/* The w25/ folder in sysfs, and its read-only files; see Documentation/ABI. */

#include <linux/sysfs.h>

#include "mtd.h"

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

/* How programs and erases reach the array. */
static const char *w25_addressing_name(const struct w25 *w25)
{
	if (w25_program_command(w25)->native)
		return "4-byte-opcodes";
	if (w25_addressing(w25)->bytes == 4)
		return "4-byte-mode";

	return w25_addressing(w25)->has_ear ? "extended-address-register" : "3-byte";
}

static ssize_t addressing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", w25_addressing_name(dev_to_w25(dev)));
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

	return sysfs_emit(buf, "%s\n", words[w25_rpmc_state(dev_to_w25(dev))]);
}
static DEVICE_ATTR_RO(rpmc);

static ssize_t w25_emit_mode(char *buf, const struct spi_mem_op *op)
{
	char rate = op->data.dtr ? 'D' : 'S';

	return sysfs_emit(buf, "%uS-%u%c-%u%c\n", op->cmd.buswidth, op->addr.buswidth, rate,
			  op->data.buswidth, rate);
}

static ssize_t read_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_mode(buf, &w25_read_command(dev_to_w25(dev))->op);
}
static DEVICE_ATTR_RO(read_mode);

static ssize_t program_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_mode(buf, &w25_program_command(dev_to_w25(dev))->op);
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
		if (w25_can_erase(w25, work))
			len += sysfs_emit_at(buf, len, "%u %u\n", w25_erase_size(part, work),
					     w25_work_time(part, work).typ_us);

	return len;
}
static DEVICE_ATTR_RO(typical_times);

/*
 * All dummy bytes but one go out as an address. Their number follows ADS in
 * the same way, and some controllers drop dummy bytes that have no address.
 */
static int w25_read_unique_id(struct w25 *w25, unsigned int die, u8 *id)
{
	struct spi_mem_op op = W25_ADDR_OP(W25_OP_UNIQUE_ID, 1,
					   SPI_MEM_OP_DATA_IN(W25_UNIQUE_ID_SIZE,
							      w25->nor->bouncebuf, 0));
	int ret, tries = 0;

	ret = w25_select_die(w25, die);
	if (ret)
		return ret;

	/* A command that the chip has missed gives bytes that are all alike. */
	do {
		ret = w25_exec_at(w25, &op, 0);
		if (ret)
			return ret;

		memcpy(id, w25->nor->bouncebuf, W25_UNIQUE_ID_SIZE);
	} while (!memchr_inv(id, *id, W25_UNIQUE_ID_SIZE) && !tries++);

	return w25_check_id(w25);
}

/* A line for each of the first @dies dies. */
static ssize_t w25_emit_unique_ids(struct w25 *w25, char *buf, unsigned int dies)
{
	u8 id[W25_UNIQUE_ID_SIZE];
	unsigned int die;
	int ret, len = 0;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	for (die = 0; die < dies; die++) {
		ret = w25_read_unique_id(w25, die, id);
		if (ret)
			return w25_leave(w25, ret);

		len += sysfs_emit_at(buf, len, "%*phN\n", W25_UNIQUE_ID_SIZE, id);
	}

	ret = w25_select_die(w25, 0);
	if (ret)
		return w25_leave(w25, ret);

	return w25_leave(w25, len);
}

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

	ret = w25_enter_with_status(w25);
	if (ret)
		return ret;

	return w25_leave(w25, sysfs_emit(buf, "0x%02x\n", (u8)(w25_sr(w25) >> __ffs(reg))));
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
	struct w25 *w25 = kobj_to_w25(kobj);
	bool present = true;

	if (attr == &dev_attr_unique_id.attr)
		present = w25_has(w25, W25_HAS_UNIQUE_ID);
	else if (attr == &dev_attr_die_unique_ids.attr)
		present = w25_has(w25, W25_HAS_UNIQUE_ID | W25_HAS_DIE_SELECT);
	else if (attr == &dev_attr_die_size.attr)
		present = w25->part->die_size;
	else if (attr == &dev_attr_program_mode.attr)
		present = w25_can_program(w25);
	else if (attr == &dev_attr_sr2.attr)
		present = w25_has(w25, W25_HAS_SR2);
	else if (attr == &dev_attr_sr3.attr)
		present = w25_has(w25, W25_HAS_SR3);
	else if (attr == &dev_attr_available_ranges.attr)
		present = w25_can_protect(w25);
	else if (attr == &dev_attr_lock_unit_sizes.attr)
		present = w25_has(w25, W25_HAS_WPS);
	else if (attr == &dev_attr_available_drive_strengths.attr)
		present = w25->part->drive_strengths && w25_has(w25, W25_HAS_SR3);

	return present ? attr->mode : 0;
}

static const struct attribute_group w25_group = {
	.name = "w25",
	.attrs = w25_attrs,
	.is_visible = w25_attr_mode,
};

int w25_sysfs_probe(struct w25 *w25)
{
	struct device *dev = w25->nor->dev;
	int ret;

	ret = devm_device_add_group(dev, &w25_group);
	if (ret)
		return ret;

	/* The other groups share that group's folder, and go with it. */
	ret = sysfs_update_group(&dev->kobj, &w25_control_group);
	if (ret || !w25_can_protect(w25))
		return ret;

	return sysfs_update_group(&dev->kobj, &w25_range_group);
}
