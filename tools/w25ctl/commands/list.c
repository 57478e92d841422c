// SPDX-License-Identifier: GPL-2.0
/* w25ctl list */

#include "commands.h"

#define ROW	"%-8s  %-29s  %-7s  %-6s  %s"

static void describe_chip(void)
{
	const struct mtd *mtd = NULL;

	out_open(NULL, '{');
	out_text("device", "%s", leaf_of(device_path()));
	out_text("part", "%s", part_name());
	out_number("size", device_size());
	if (counter_device())
		out_text("rpmc", "%s", counter_device());
	out_open("mtds", '[');
	while (next_mtd(device_path(), &mtd))
		out_text(NULL, "mtd%u", mtd->index);
	out_close();
	out_text("driver", "%s", driver_name());
	out_close();
}

static void print_row(void)
{
	char *names = allocate(mtd_index_limit() * sizeof(" mtd4294967295") + 1), part[128];
	const char *size = size_text(device_size());
	const struct mtd *mtd = NULL;
	size_t len = 0;

	while (next_mtd(device_path(), &mtd))
		len += sprintf(names + len, "%smtd%u", len ? " " : "", mtd->index);

	len = snprintf(part, sizeof(part), "%.96s", part_name());
	if (!has_w25_driver())
		snprintf(part + len, sizeof(part) - len, " (%s driver)", driver_name());
	out_text(NULL, ROW, leaf_of(device_path()), part, size, counter_device() ?: "-",
		 *names ? names : "-");
	free(names);
}

void list_command(char **args)
{
	(void)args;
	accept_stock_driver();
	if (options.json)
		out_open("chips", '[');
	else
		out_text(NULL, ROW, "DEVICE", "PART", "SIZE", "RPMC", "MTDS");

	visit_devices(options.json ? describe_chip : print_row);
	if (options.json)
		out_close();
}
