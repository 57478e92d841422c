// SPDX-License-Identifier: GPL-2.0
/* w25ctl verify */

#include "../lib/update.h"
#include "commands.h"

/* @base is where in the chip the addresses of @found start. */
static void show_differences(const struct ranges *found, const char *chip, __u32 base)
{
	const struct mtd *mtd = NULL;

	out_open("differences", '[');
	for (size_t i = 0; i < found->count; i++)
		out_range(NULL, found->items[i]);
	out_close();

	out_open("partitions", '[');
	while (next_mtd(chip, &mtd)) {
		__u32 bytes = 0;

		for (size_t i = 0; i < found->count && mtd->is_partition; i++)
			bytes += overlap(mtd->range, (struct range){ base + found->items[i].start,
								     found->items[i].len });
		if (bytes && !options.json)
			out_text(NULL, "mtd%u (%s)", mtd->index, mtd->label);
		if (!bytes || !options.json)
			continue;

		out_open(NULL, '{');
		out_text("mtd", "mtd%u", mtd->index);
		out_text("name", "%s", mtd->label);
		out_close();
	}
	out_close();
}

/* The image starts at @offset of @view, which is that of @name and starts at @base of its chip. */
static void compare(const struct image *image, const struct view *view, __u32 base, __u32 offset,
		    const char *name)
{
	struct range place = { offset, image->size };
	const char *chip = first_mtd(view)->chip;
	const struct mtd *first = NULL;
	struct ranges found = {};

	claim_chip(chip, false);
	progress_begin("verifying", image->size, 0);
	for (int i = 0; i < view->count; i++) {
		const struct piece *piece = &view->pieces[i];

		if (piece->source.mtd)
			find_differences(image, view, offset, common(piece->range, place), &found);
		if (found.count && !first)
			first = piece->source.mtd;
	}
	progress_end();

	out_size("image", image->size);
	if (!found.count) {
		doubt_silent_chip(chip);
		out_text("result", "equal");
		return;
	}

	show_differences(&found, chip, base);
	out_text("result", "different");
	fail_with_result(STATUS_FAILED, "%s differs from %s, first at 0x%x, in mtd%u (%s)", name,
			 image->name, found.items->start, first->index, first->label);
}

void verify_command(char **args)
{
	const struct mtd *mtd;
	struct image image;
	struct view view;
	__u32 offset;

	if (args[1]) {
		mtd = named_mtd(args[1]);
		view = view_of_mtd(mtd);
		image = open_image_for(args[0], mtd, &offset);
		out_text("mtd", "mtd%u", mtd->index);
		compare(&image, &view, mtd->range.start, offset, args[1]);
		return;
	}

	check_options("verify FILE", OPT_SHA256);
	accept_stock_driver();
	view = view_of_chip();
	refuse_empty_view(&view);
	image = open_backup(args[0], &view);
	out_text("device", "%s", leaf_of(device_path()));
	show_gaps(&view, "it is not compared");
	compare(&image, &view, 0, 0, "the chip");
}
