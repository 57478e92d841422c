// SPDX-License-Identifier: GPL-2.0
/*
 * Where a boot loader keeps its environment. fw_setenv locks whatever it has
 * written, and a boot loader that cannot unlock the chip then cannot save.
 */

#include <linux/of.h>

#include "w25.h"

/* Return: 0, or -ENOSPC with @set unchanged. */
int w25_environments_add(struct w25_environments *set, struct w25_range range)
{
	struct w25_environments old = *set;
	unsigned int first = 0, end;

	while (first < old.count && w25_range_end(old.ranges[first]) < range.start)
		first++;
	for (end = first; end < old.count && old.ranges[end].start <= w25_range_end(range); end++)
		w25_range_add(&range, old.ranges[end]);

	if (first == end && old.count == W25_MAX_ENVIRONMENTS)
		return -ENOSPC;

	set->ranges[first] = range;
	for (set->count = first + 1; end < old.count; end++)
		set->ranges[set->count++] = old.ranges[end];

	return 0;
}

bool w25_is_environment(const struct w25 *w25, struct w25_range range)
{
	unsigned int n;

	for (n = 0; n < w25->environments.count; n++)
		if (w25_range_contains(w25->environments.ranges[n], range))
			return true;

	return false;
}

static bool w25_node_is_environment(struct device_node *node)
{
	static const char * const compatibles[] = {
		"u-boot,env", "u-boot,env-redundant-bool", "u-boot,env-redundant-count", NULL
	};

	return node && of_device_compatible_match(node, compatibles);
}

static bool w25_partition_is_environment(struct mtd_info *partition)
{
	struct device_node *layout, *node = mtd_get_of_node(partition);
	bool marked;

	layout = node ? of_get_child_by_name(node, "nvmem-layout") : NULL;
	marked = w25_node_is_environment(node) || w25_node_is_environment(layout);
	of_node_put(layout);

	return marked || str_has_prefix(partition->name, "u-boot-env");
}

static void w25_search_partitions(struct mtd_info *parent, struct w25_environments *found)
{
	struct mtd_info *partition;

	list_for_each_entry(partition, &parent->partitions, part.node) {
		struct w25_range bytes = { mtd_get_master_ofs(partition, 0), partition->size };

		if (!w25_partition_is_environment(partition))
			w25_search_partitions(partition, found);
		else if (bytes.len)
			w25_environments_add(found, w25_sectors_touched(bytes));
	}
}

/* Once the MTD has been registered with its partitions. */
void w25_find_environments(struct w25 *w25)
{
	struct mtd_info *mtd = &w25->nor.mtd;
	struct w25_environments found = {};
	unsigned int n;

	mutex_lock(&mtd->master.partitions_lock);
	w25_search_partitions(mtd, &found);
	mutex_unlock(&mtd->master.partitions_lock);

	mutex_lock(&w25->bus_lock);
	w25->board_environments = found;
	for (n = 0; n < found.count; n++)
		w25_environments_add(&w25->environments, found.ranges[n]);
	mutex_unlock(&w25->bus_lock);
}
