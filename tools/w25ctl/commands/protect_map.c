// SPDX-License-Identifier: GPL-2.0
/* The map of "w25ctl protect status", and the partitions under it. Ranges are sysfs text. */

#include "commands.h"

#define MAP_WIDTH	64

void show_map(const char *protected, const char *held)
{
	__u32 i, step = device_size() / MAP_WIDTH;
	char map[MAP_WIDTH + 1] = "";

	for (i = 0; i < MAP_WIDTH; i++) {
		struct range part = { i * step, step };
		__u32 locked = bytes_within(protected, part);

		if (locked == step)
			map[i] = '#';
		else
			map[i] = locked ? '+' : '.';
		/* Scripts know the JSON map as what the chip protects, in three signs. */
		if (!options.json && bytes_within(held, part))
			map[i] = 'd';
	}

	out_text("map", "%s", map);
	if (!options.json)
		out_text(NULL, "     %s each: # protected, + in part, %s. writable",
			 size_text(step), *held ? "d has blocks that only the driver holds, " : "");
}

/* A bar under the partition's columns of the map, and its name. */
static void draw_partition(const struct mtd *mtd, __u32 protected, __u32 held)
{
	__u32 step = device_size() / MAP_WIDTH;
	const char *state = "writable";
	char bar[MAP_WIDTH + 1] = "";

	for (__u32 i = 0; i < MAP_WIDTH && i * step < mtd->range.start + mtd->range.len; i++)
		bar[i] = overlap(mtd->range, (struct range){ i * step, step }) ? '=' : ' ';

	if (protected == mtd->range.len)
		state = "protected";
	else if (protected)
		state = "protected in part";
	else if (held)
		state = "not protected";

	out_text(NULL, "     %s %s (mtd%u): %s%s", bar, mtd->label, mtd->index, state,
		 held ? ", with blocks that the driver holds" : "");
}

static void describe_partition(const struct mtd *mtd, __u32 protected, __u32 held)
{
	out_open(NULL, '{');
	out_text("mtd", "mtd%u", mtd->index);
	out_text("name", "%s", mtd->label);
	out_range("range", mtd->range);
	out_number("protected_bytes", protected);
	out_number("held_bytes", held);
	out_close();
}

void show_partitions(const char *protected, const char *held)
{
	const struct mtd *mtd = NULL;

	if (options.json)
		out_open("partitions", '[');
	while (next_mtd(device_path(), &mtd)) {
		__u32 by_chip = bytes_within(protected, mtd->range);
		__u32 by_driver = bytes_within(held, mtd->range);

		if (!mtd->is_partition || !mtd->range.len)
			continue;
		if (options.json)
			describe_partition(mtd, by_chip, by_driver);
		else
			draw_partition(mtd, by_chip, by_driver);
	}
	if (options.json)
		out_close();
}
