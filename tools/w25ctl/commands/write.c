// SPDX-License-Identifier: GPL-2.0
/* w25ctl write, restore and verify: an image, and the flash that is to equal it. */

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
	out_size("image", update->image->size);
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

/* Open the image that goes into @mtd, at the @offset that the options give. */
static struct image image_for(const char *path, const struct mtd *mtd, __u32 *offset)
{
	char place[48];

	*offset = parse_size(options.offset ?: "0");
	if (*offset >= mtd->range.len)
		fail(STATUS_IMPOSSIBLE, "that offset lies beyond the %s of mtd%u",
		     size_text(mtd->range.len), mtd->index);

	sprintf(place, "mtd%u%s", mtd->index, *offset ? " after the offset" : "");

	return open_image(path, mtd->range.len - *offset, place);
}

void write_command(char **args)
{
	struct mtd mtd = named_mtd(args[1]);
	struct update update = {};
	struct image image;
	const char *result;

	open_target(&update.target, &mtd, args[1]);
	image = image_for(args[0], &mtd, &update.place.start);
	update.image = &image;
	update.place.len = image.size;
	plan_update(&update);
	result = apply_updates(&update, 1);

	show_plan(&update);
	out_text("result", "%s", result);
}

static struct image open_backup(const char *path, const struct view *chip)
{
	struct image image = open_image(path, chip->size, "the chip");

	if (image.size != chip->size)
		fail(STATUS_IMPOSSIBLE,
		     "%s is no backup of this chip, which has %s; for a partition, give its name to 'write' or 'verify'",
		     image.name, size_text(chip->size));

	return image;
}

static void refuse_if_differs(const struct image *image, const struct view *chip,
			      const struct mtd *mtd, struct range range)
{
	__u32 at = first_difference(image, chip, 0, range);

	if (at != end_of(range))
		fail(STATUS_DENIED, "the backup differs at 0x%x, but mtd%u (%s) is read-only", at,
		     mtd->index, mtd->label);
}

/* Also where another MTD could write them: they often hold what is unique to the board. */
static void spare_read_only_partitions(const struct image *image, const struct view *chip)
{
	struct mtd *mtds;
	int count = list_mtds(device_path(), &mtds);

	for (int i = 0; i < count; i++)
		if (!mtds[i].is_writable)
			refuse_if_differs(image, chip, &mtds[i], mtds[i].range);
	free(mtds);
}

/* All pieces are planned before the first is written, so a refusal changes nothing. */
void restore_command(char **args)
{
	__u32 erased = 0, programmed = 0;
	struct update *updates;
	struct image image;
	struct view chip;
	int count = 0;

	accept_stock_driver();
	chip = view_of_chip();
	image = open_backup(*args, &chip);
	if (!options.force)
		spare_read_only_partitions(&image, &chip);
	updates = allocate(chip.count * sizeof(*updates));
	for (const struct piece *piece = chip.pieces; piece < chip.pieces + chip.count; piece++) {
		struct update *update = &updates[count];

		/* Not even by force can this one be written. */
		if (options.force && piece->mtd && !piece->mtd->is_writable)
			refuse_if_differs(&image, &chip, piece->mtd, piece->range);
		if (!piece->mtd || !piece->mtd->is_writable)
			continue;

		open_target(&update->target, piece->mtd, NULL);
		update->image = &image;
		update->skip = piece->range.start;
		update->place = (struct range){ piece->offset, piece->range.len };
		plan_update(update);
		erased += update->erased;
		programmed += update->cost.pages * PAGE;
		count++;
	}

	out_text("device", "%s", leaf_of(device_path()));
	out_size("erase", erased);
	out_size("program", programmed);
	show_gaps(&chip, "it is not restored");
	out_text("result", "%s", count ? apply_updates(updates, count) : "unchanged");
}

/* The image starts at @offset of @view, which is that of @place. */
static void compare(const struct image *image, const struct view *view, __u32 offset,
		    const char *place)
{
	progress_begin("verifying", image->size, 0);
	for (int i = 0; i < view->count; i++) {
		const struct piece *piece = &view->pieces[i];
		struct range range = common(piece->range, (struct range){ offset, image->size });
		__u32 at;

		if (!piece->mtd)
			continue;

		range.start -= offset;
		at = first_difference(image, view, offset, range);
		if (at != end_of(range))
			fail(STATUS_FAILED, "%s differs from %s, first at 0x%x, in mtd%u (%s)",
			     place, image->name, offset + at, piece->mtd->index, piece->mtd->label);
	}
	progress_end();
}

void verify_command(char **args)
{
	struct image image;
	struct view view;
	struct mtd mtd;
	__u32 offset;

	if (args[1]) {
		mtd = named_mtd(args[1]);
		view = view_of_mtd(&mtd);
		image = image_for(args[0], &mtd, &offset);
		compare(&image, &view, offset, args[1]);
		out_text("mtd", "mtd%u", mtd.index);
	} else {
		check_options("verify FILE", OPT_SHA256);
		accept_stock_driver();
		view = view_of_chip();
		image = open_backup(args[0], &view);
		compare(&image, &view, 0, "the chip");
		out_text("device", "%s", leaf_of(device_path()));
		show_gaps(&view, "it is not compared");
	}
	out_size("image", image.size);
	out_text("result", "equal");
}
