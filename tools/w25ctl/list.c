// SPDX-License-Identifier: GPL-2.0
/* w25ctl list */

#include "w25ctl.h"

#define ROW	"%-8s  %-29s  %-7s  %-6s  %s"

static void describe_chip(const struct mtd *mtds, int count)
{
	out_open(NULL, '{');
	out_text("device", "%s", basename(device_path()));
	out_text("part", "%s", read_attr("w25/part") ?: "");
	out_number("size", device_size());
	if (counter_device())
		out_text("rpmc", "%s", counter_device());
	out_open("mtds", '[');
	for (int i = 0; i < count; i++)
		out_text(NULL, "mtd%u", mtds[i].index);
	out_close();
	out_close();
}

static void print_row(const struct mtd *mtds, int count)
{
	const char *size = size_text(device_size());
	char names[176] = "-";
	size_t len = 0;

	for (int i = 0; i < count && len < sizeof(names); i++)
		len += snprintf(names + len, sizeof(names) - len, "%smtd%u", i ? " " : "",
				mtds[i].index);

	out_text(NULL, ROW, basename(device_path()), read_attr("w25/part") ?: "", size,
		 counter_device() ?: "-", names);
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
	if (options.json)
		out_open("chips", '[');
	else
		out_text(NULL, ROW, "DEVICE", "PART", "SIZE", "RPMC", "MTDS");

	visit_devices(show_chip);
	if (options.json)
		out_close();
}
