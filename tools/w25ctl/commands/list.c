// SPDX-License-Identifier: GPL-2.0
/* w25ctl list */

#include "commands.h"

#define ROW	"%-8s  %-29s  %-7s  %-6s  %s"

static void describe_chip(const struct mtd *mtds, int count)
{
	out_open(NULL, '{');
	out_text("device", "%s", leaf_of(device_path()));
	out_text("part", "%s", part_name());
	out_number("size", device_size());
	if (counter_device())
		out_text("rpmc", "%s", counter_device());
	out_open("mtds", '[');
	for (int i = 0; i < count; i++)
		out_text(NULL, "mtd%u", mtds[i].index);
	out_close();
	out_text("driver", "%s", driver_name());
	out_close();
}

static void print_row(const struct mtd *mtds, int count)
{
	const char *size = size_text(device_size());
	char names[176] = "-", part[128];
	size_t len = 0;

	for (int i = 0; i < count && len < sizeof(names); i++)
		len += snprintf(names + len, sizeof(names) - len, "%smtd%u", i ? " " : "",
				mtds[i].index);

	len = snprintf(part, sizeof(part), "%.96s", part_name());
	if (!has_w25_driver())
		snprintf(part + len, sizeof(part) - len, " (%s driver)", driver_name());
	out_text(NULL, ROW, leaf_of(device_path()), part, size, counter_device() ?: "-", names);
}

static void show_chip(void)
{
	struct mtd *mtds;
	int count = list_mtds(device_path(), &mtds);

	if (options.json)
		describe_chip(mtds, count);
	else
		print_row(mtds, count);
	free(mtds);
}

void list_command(char **args)
{
	(void)args;
	accept_stock_driver();
	if (options.json)
		out_open("chips", '[');
	else
		out_text(NULL, ROW, "DEVICE", "PART", "SIZE", "RPMC", "MTDS");

	visit_devices(show_chip);
	if (options.json)
		out_close();
}
