// SPDX-License-Identifier: GPL-2.0
/*
 * The files of w25/ in sysfs that list ranges; see Documentation/ABI. Those of
 * the protection are binary attributes, as they can be longer than a page.
 */

#include <linux/capability.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "w25.h"

#define W25_MAX_RANGES		16
#define W25_RANGE_LINE_MAX	sizeof("0x10000000 0x10000000\n")

/* Copy that part of the lines for the sectors in @state which lies at @off. Return: its length. */
static ssize_t w25_print_sectors(const struct w25 *w25, enum w25_sector_state state, char *buf,
				 loff_t off, size_t count)
{
	struct w25_range rest = w25_whole_chip(w25), run;
	char line[W25_RANGE_LINE_MAX];
	size_t done = 0, len, skip;

	while (done < count && w25_map_walk(w25, &rest, state, &run)) {
		len = scnprintf(line, sizeof(line), "0x%x 0x%x\n", run.start, run.len);
		skip = min_t(loff_t, off, len);
		off -= skip;
		len = min(len - skip, count - done);
		memcpy(buf + done, line + skip, len);
		done += len;
	}

	return done;
}

static ssize_t w25_read_sectors(struct kobject *kobj, enum w25_sector_state state, char *buf,
				loff_t off, size_t count)
{
	struct w25 *w25 = dev_to_w25(kobj_to_dev(kobj));
	int ret;

	ret = w25_lock(w25);
	if (ret)
		return ret;

	/* Block locks take a read each, so the chip is asked for the file's first piece only. */
	if (!off && state == W25_PROTECTED)
		ret = w25_map_query(w25, w25_whole_chip(w25));
	else if (!off)
		ret = w25_map_refresh(w25, w25_sectors_span(w25->part, w25->held));
	if (ret)
		return w25_unlock(w25, ret);

	return w25_unlock(w25, w25_print_sectors(w25, state, buf, off, count));
}

static ssize_t protected_ranges_read(struct file *file, struct kobject *kobj,
				     w25_bin_attribute_t *attr, char *buf, loff_t off,
				     size_t count)
{
	return w25_read_sectors(kobj, W25_PROTECTED, buf, off, count);
}

/* Take the next word of @text. Not in base 0, which would take a leading zero for octal. */
static int w25_parse_number(char **text, u32 *value)
{
	char *word;

	if (!*text)
		return -EINVAL;

	*text = skip_spaces(*text);
	word = strsep(text, " \t\n");

	return kstrtou32(word, strncasecmp(word, "0x", 2) ? 10 : 16, value);
}

/* Take "START LENGTH" within the chip from @text, which becomes NULL at its end. */
static int w25_parse_range(const struct w25 *w25, char **text, struct w25_range *range)
{
	u32 start, len;

	if (w25_parse_number(text, &start) || w25_parse_number(text, &len) ||
	    start > w25->part->size || len > w25->part->size - start)
		return -EINVAL;

	*range = w25_range_between(start, start + len);

	return 0;
}

/* Return: the number of ranges in @text, or -EINVAL. Empty ones come alone. */
static int w25_parse_ranges(const struct w25 *w25, char *text, struct w25_range *ranges)
{
	int n;

	for (n = 0; text; n++) {
		if (n == W25_MAX_RANGES || w25_parse_range(w25, &text, &ranges[n]))
			return -EINVAL;
		if (n && ranges[n].len && ranges[n].start < w25_range_end(ranges[n - 1]))
			return -EINVAL;
		if (n && !ranges[n].len != !ranges[0].len)
			return -EINVAL;
	}

	return n;
}

static ssize_t protected_ranges_write(struct file *file, struct kobject *kobj,
				      w25_bin_attribute_t *attr, char *buf, loff_t off,
				      size_t count)
{
	struct w25 *w25 = dev_to_w25(kobj_to_dev(kobj));
	struct w25_range ranges[W25_MAX_RANGES];
	const char *words = strim(buf);
	bool store = w25_parse_persistence(w25, &words);
	size_t prefix = str_has_prefix(words, "keep-srp0 ");
	char *text = buf + (words - buf) + prefix;
	int ret, n;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	n = w25_parse_ranges(w25, text, ranges);
	if (n < 0)
		return n;

	ret = w25_lock_change(w25);
	if (ret)
		return ret;

	ret = w25_sr_refresh(w25);
	if (!ret)
		ret = w25_protect_exactly(w25, ranges, n, store, !prefix);
	if (ret)
		return w25_unlock_change(w25, ret);

	w25_forget_locks(w25);

	return w25_unlock_change(w25, count);
}
static BIN_ATTR_RW(protected_ranges, 0);

static ssize_t held_ranges_read(struct file *file, struct kobject *kobj, w25_bin_attribute_t *attr,
				char *buf, loff_t off, size_t count)
{
	return w25_read_sectors(kobj, W25_HELD, buf, off, count);
}
static BIN_ATTR_RO(held_ranges, 0);

static ssize_t opened_ranges_read(struct file *file, struct kobject *kobj,
				  w25_bin_attribute_t *attr, char *buf, loff_t off, size_t count)
{
	return w25_read_sectors(kobj, W25_OPENED, buf, off, count);
}

static ssize_t opened_ranges_write(struct file *file, struct kobject *kobj,
				   w25_bin_attribute_t *attr, char *buf, loff_t off, size_t count)
{
	struct w25 *w25 = dev_to_w25(kobj_to_dev(kobj));
	struct w25_lock_request request = { W25_VERB_OPEN };
	char *text = strim(buf);
	size_t closes = str_has_prefix(text, "close ");
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	text += closes;
	if (w25_parse_range(w25, &text, &request.bytes) || text)
		return -EINVAL;

	ret = w25_lock_change(w25);
	if (ret)
		return ret;

	if (closes)
		ret = w25_close_sectors(w25, request.bytes);
	else if (request.bytes.len)
		ret = w25_change_locks(w25, &request);
	else
		ret = w25_close_sectors(w25, w25_whole_chip(w25));

	return w25_unlock_change(w25, ret ?: count);
}
static BIN_ATTR_RW(opened_ranges, 0);

/* With WPS stored, the chip powers up wholly locked. */
static ssize_t stored_ranges_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);
	u32 period = w25_range_period(w25->part);
	struct w25_range range;
	int ret, len = 0;

	ret = w25_lock_with_status(w25);
	if (ret)
		return ret;

	range = w25_range_decode(w25->part, w25->stored_sr);
	if (range.len == period || (w25_has(w25, W25_HAS_WPS) && w25->stored_sr & W25_SR_WPS)) {
		range = w25_whole_chip(w25);
		period = range.len;
	}

	for (; range.len && range.start < w25->part->size; range.start += period)
		len += sysfs_emit_at(buf, len, "0x%x 0x%x\n", range.start, range.len);

	return w25_unlock(w25, len);
}
static DEVICE_ATTR_RO(stored_ranges);

static ssize_t stored_assumed_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", w25_range_is_assumed(dev_to_w25(dev)));
}
static DEVICE_ATTR_RO(stored_assumed);

static ssize_t keep_open_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25 *w25 = dev_to_w25(dev);
	const struct w25_environments *set = &w25->environments;
	unsigned int n;
	int len = 0;

	mutex_lock(&w25->bus_lock);
	for (n = 0; n < set->count; n++)
		len += sysfs_emit_at(buf, len, "0x%x 0x%x\n", set->ranges[n].start,
				     set->ranges[n].len);
	mutex_unlock(&w25->bus_lock);

	return len;
}

static int w25_declare_environments(struct w25 *w25, char *lines)
{
	struct w25_environments set = w25->environments;
	struct w25_range range;
	int ret;

	while (lines) {
		char *line = strim(strsep(&lines, "\n"));

		if (w25_parse_range(w25, &line, &range) || line ||
		    !IS_ALIGNED(range.start | range.len, SZ_4K))
			return -EINVAL;

		if (!range.len) {
			set = w25->board_environments;
			continue;
		}

		ret = w25_environments_add(&set, range);
		if (ret)
			return ret;
	}
	w25->environments = set;

	return 0;
}

static ssize_t keep_open_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct w25 *w25 = dev_to_w25(dev);
	char *text;
	int ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	text = kstrndup(buf, count, GFP_KERNEL);
	if (!text)
		return -ENOMEM;

	mutex_lock(&w25->bus_lock);
	ret = w25_declare_environments(w25, strim(text));
	mutex_unlock(&w25->bus_lock);
	kfree(text);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(keep_open);

static struct attribute *w25_range_attrs[] = {
	&dev_attr_stored_ranges.attr,
	&dev_attr_stored_assumed.attr,
	&dev_attr_keep_open.attr,
	NULL
};

static w25_bin_attribute_t *w25_range_bin_attrs[] = {
	&bin_attr_protected_ranges,
	&bin_attr_held_ranges,
	&bin_attr_opened_ranges,
	NULL
};

const struct attribute_group w25_range_group = {
	.name = "w25",
	.attrs = w25_range_attrs,
	.bin_attrs = w25_range_bin_attrs,
};
