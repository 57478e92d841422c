// SPDX-License-Identifier: GPL-2.0
/* The w25/ folder of the SPI device; see Documentation/ABI. */

#include <linux/sysfs.h>

#include "w25.h"

static struct w25 *dev_to_w25(struct device *dev)
{
	return nor_to_w25(spi_mem_get_drvdata(dev_get_drvdata(dev)));
}

static ssize_t part_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_w25(dev)->part->name);
}
static DEVICE_ATTR_RO(part);

static ssize_t generation_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", w25_generation_name(dev_to_w25(dev)->part->generation));
}
static DEVICE_ATTR_RO(generation);

static ssize_t addressing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", w25_address_method(dev_to_w25(dev)));
}
static DEVICE_ATTR_RO(addressing);

static ssize_t w25_emit_mode(char *buf, const struct spi_mem_op *op)
{
	char rate = op->data.dtr ? 'D' : 'S';

	return sysfs_emit(buf, "%uS-%u%c-%u%c\n", op->cmd.buswidth, op->addr.buswidth, rate,
			  op->data.buswidth, rate);
}

static ssize_t read_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_mode(buf, &dev_to_w25(dev)->read.op);
}
static DEVICE_ATTR_RO(read_mode);

static ssize_t program_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return w25_emit_mode(buf, &dev_to_w25(dev)->program.op);
}
static DEVICE_ATTR_RO(program_mode);

/*
 * All dummy bytes but one go out as an address. Their number follows ADS in
 * the same way, and some controllers drop dummy bytes that have no address.
 */
static bool w25_unique_id_command(struct w25 *w25, struct w25_command *cmd)
{
	cmd->op = (struct spi_mem_op)
		  W25_ADDR_OP(W25_OP_UNIQUE_ID, 1,
			      SPI_MEM_OP_DATA_IN(W25_UNIQUE_ID_SIZE, w25->nor->bouncebuf, 0));
	w25_op_setup(w25, &cmd->op, SNOR_PROTO_1_1_1, w25->part->max_mhz);

	return w25_command_init(w25, cmd, 0);
}

static ssize_t unique_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);
	struct w25_command cmd;
	int ret, len = 0;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	w25_unique_id_command(w25, &cmd);
	ret = w25_address(w25, &cmd.op, false, 0) ?: w25_exec(w25, &cmd.op);
	if (!ret)
		len = sysfs_emit(buf, "%*phN\n", W25_UNIQUE_ID_SIZE, w25->nor->bouncebuf);

	return w25_leave(w25, ret ?: w25_check_id(w25) ?: len);
}
static DEVICE_ATTR_RO(unique_id);

static ssize_t w25_emit_sr(struct device *dev, char *buf, u32 reg)
{
	struct w25 *w25 = dev_to_w25(dev);
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	ret = w25_sr_refresh(w25) ?: sysfs_emit(buf, "0x%02x\n", (u8)(w25->sr >> __ffs(reg)));

	return w25_leave(w25, ret);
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

static struct attribute *w25_attrs[] = {
	&dev_attr_part.attr,
	&dev_attr_generation.attr,
	&dev_attr_addressing.attr,
	&dev_attr_read_mode.attr,
	&dev_attr_program_mode.attr,
	&dev_attr_unique_id.attr,
	&dev_attr_sr1.attr,
	&dev_attr_sr2.attr,
	&dev_attr_sr3.attr,
	NULL
};

static umode_t w25_attr_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	struct w25 *w25 = dev_to_w25(kobj_to_dev(kobj));
	struct w25_command cmd;
	bool present = true;

	if (attr == &dev_attr_unique_id.attr)
		present = w25_unique_id_command(w25, &cmd);
	else if (attr == &dev_attr_sr2.attr)
		present = w25_has(w25, W25_HAS_SR2);
	else if (attr == &dev_attr_sr3.attr)
		present = w25_has(w25, W25_HAS_SR3);

	return present ? attr->mode : 0;
}

static const struct attribute_group w25_group = {
	.name = "w25",
	.attrs = w25_attrs,
	.is_visible = w25_attr_mode,
};

int w25_sysfs_init(struct w25 *w25)
{
	/* Without spi-mem the device is the controller's, and may have several chips. */
	if (!w25->nor->spimem)
		return 0;

	return devm_device_add_group(w25->nor->dev, &w25_group);
}
