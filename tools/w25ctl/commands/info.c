// SPDX-License-Identifier: GPL-2.0
/* w25ctl info */

#include "commands.h"

struct field {
	const char *name;
	int shift;
	int bits;
	const char *needs;	/* a file of w25/ that only parts with the field have */
};

static const struct field small_sr1[] = {
	{ "srp0", 7, 1, NULL }, { "sec", 6, 1, NULL }, { "tb", 5, 1, NULL }, { "bp", 2, 3, NULL },
	{ "wel", 1, 1, NULL }, { "busy", 0, 1, NULL }, {}
};

static const struct field large_sr1[] = {
	{ "srp0", 7, 1, NULL }, { "tb", 6, 1, NULL }, { "bp", 2, 4, NULL },
	{ "wel", 1, 1, NULL }, { "busy", 0, 1, NULL }, {}
};

static const struct field sr2[] = {
	{ "sus", 7, 1, NULL }, { "cmp", 6, 1, NULL }, { "lb3", 5, 1, NULL }, { "lb2", 4, 1, NULL },
	{ "lb1", 3, 1, NULL }, { "qe", 1, 1, NULL }, { "srp1", 0, 1, NULL }, {}
};

static const struct field rv_sr1[] = {
	{ "srp", 7, 1, NULL }, { "sec", 6, 1, NULL }, { "tb", 5, 1, NULL }, { "bp", 2, 3, NULL },
	{ "wel", 1, 1, NULL }, { "busy", 0, 1, NULL }, {}
};

static const struct field rv_sr2[] = {
	{ "sus", 7, 1, NULL }, { "cmp", 6, 1, NULL }, { "lb3", 5, 1, NULL }, { "lb2", 4, 1, NULL },
	{ "lb1", 3, 1, NULL }, { "lb0", 2, 1, NULL }, { "qe", 1, 1, NULL }, { "srl", 0, 1, NULL },
	{}
};

static const struct field sr3[] = {
	{ "hold_rst", 7, 1, "hold_reset" },
	{ "drv", 5, 2, NULL },
	{ "wps", 2, 1, "lock_unit_sizes" },
	{ "adp", 1, 1, "power_up_address_bytes" },
	{ "ads", 0, 1, "power_up_address_bytes" },
	{}
};

/* Why a file could not be read, or 0. */
static int trouble;

/* A chip that does not answer still has the files that the driver knows from its probe. */
static const char *read_if_known(const char *name)
{
	const char *text = try_read_attr(device_path(), name);

	if (!text && errno != ENOENT)
		trouble = errno;

	return text;
}

static bool has_field(const struct field *field)
{
	return !field->needs || read_attr("w25/%s", field->needs) ||
	       (!strcmp(field->name, "wps") && has_unusable_block_locks());
}

static void show_register(const char *file, const struct field *field)
{
	const char *text = read_if_known(file), *name = leaf_of(file);
	char line[128] = "";
	__u32 value, bits;

	if (!text)
		return;

	value = strtoul(text, NULL, 16);
	if (options.json) {
		out_open(name, '{');
		out_number("value", value);
	}

	for (; field->name; field++) {
		if (!has_field(field))
			continue;
		bits = value >> field->shift & ((1 << field->bits) - 1);
		if (options.json)
			out_number(field->name, bits);
		else
			sprintf(line + strlen(line), " %s=%u", field->name, bits);
	}

	if (options.json)
		out_close();
	else
		out_text(name, "0x%02x %s", value, line);
}

void info_command(char **args)
{
	static const char * const files[] = {
		"w25/generation", "spi-nor/jedec_id", "w25/unique_id", "w25/addressing",
		"w25/read_mode", "w25/program_mode", "w25/drive_strength", NULL
	};
	const char * const *file;
	const char *text;
	bool rv;

	(void)args;
	accept_stock_driver();
	out_text("device", "%s", leaf_of(device_path()));
	out_text("driver", "%s", driver_name());
	out_text("part", "%s", part_name());
	for (file = files; *file; file++) {
		text = read_if_known(*file);
		if (text)
			out_text(leaf_of(*file), "%s", text);
	}

	text = read_if_known("w25/die_unique_ids");
	if (text) {
		out_open("die_unique_ids", '[');
		for (char *line = strtok(strdupa(text), "\n"); line; line = strtok(NULL, "\n"))
			out_text(NULL, "%s", line);
		out_close();
	}

	out_size("size", device_size());

	rv = !strcmp(read_attr("w25/generation") ?: "", "rv");
	if (device_size() > 16 << 20)
		show_register("w25/sr1", large_sr1);
	else
		show_register("w25/sr1", rv ? rv_sr1 : small_sr1);
	show_register("w25/sr2", rv ? rv_sr2 : sr2);
	show_register("w25/sr3", sr3);
	if (trouble)
		fail_with_result(trouble == EACCES ? STATUS_DENIED : STATUS_FAILED,
				 "cannot read all of it: %s", read_error(trouble));
}
