// SPDX-License-Identifier: GPL-2.0
/* w25ctl write and erase: making a part of one MTD equal to an image, or blank. */

#include "../lib/update.h"
#include "commands.h"

static void show_erases(__u32 size, __u32 count)
{
	if (!count)
		return;
	if (!options.json) {
		out_text(NULL, "%u of %s", count, size_text(size));
		return;
	}

	out_open(NULL, '{');
	out_number("size", size);
	out_number("count", count);
	out_close();
}

static void show_plan(const struct update *update)
{
	const struct timing *timing = &update->target.timing;
	struct range run, rest = update->span;

	out_text("mtd", "mtd%u", update->target.mtd.index);
	out_size(update->image->fd < 0 ? "size" : "image", update->image->size);
	out_size("erase", update->erased);
	out_size("program", update->cost.pages * PAGE);
	if (!update->erased && !options.json)
		return;

	out_open("erase_commands", '[');
	if (update->at_once)
		show_erases(update->span.len, 1);
	else
		for (int kind = 0; kind < timing->count; kind++)
			show_erases(timing->erases[kind].size, update->cost.erases[kind]);
	out_close();

	if (options.dry_run) {
		out_open("ranges", '[');
		while (next_run(update, &rest, &run))
			out_range(NULL, run);
		out_close();
	}
	if (timing->known)
		out_number("typical_ms", (update->cost.us + 500) / 1000);
}

/* @update has its target, and where in that @image starts. */
static void put_image(struct update *update, struct image *image)
{
	const struct mtd *mtd = &update->target.mtd;
	const char *result;
	struct view view;

	update->image = image;
	update->place.len = image->size;
	claim_chip(mtd->chip, !options.dry_run);
	plan_update(update);

	/* A board that has a writable partition means all of it to be written. */
	if (!options.force && update->erased && stands_for_chip(mtd)) {
		view = view_of_mtd(mtd);
		spare_read_only(image, &view, update->place.start, update->place);
	}

	result = apply_updates(update, 1);
	show_plan(update);
	out_text("result", "%s", result);
}

void write_command(char **args)
{
	const struct mtd *mtd = named_mtd(args[1]);
	struct update update = {};
	struct image image;

	open_target(&update.target, mtd, args[1]);
	image = open_image_for(args[0], mtd, &update.place.start);
	put_image(&update, &image);
}

void erase_command(char **args)
{
	const struct mtd *mtd = named_mtd(*args);
	struct update update = {};
	struct image image;

	open_target(&update.target, mtd, *args);
	update.place = chosen_part(mtd->range.len, *args);
	image = blank_image(update.place.len);
	put_image(&update, &image);
}
