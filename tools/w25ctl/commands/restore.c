// SPDX-License-Identifier: GPL-2.0
/* w25ctl restore. All is planned before anything is written, so a refusal changes nothing. */

#include "../lib/update.h"
#include "commands.h"

/* Return: the chosen partitions or the whole chip, less those that are kept. */
static struct ranges choose_ranges(const struct view *chip, char **names)
{
	struct ranges chosen = {}, kept = ranges_of_mtds(options.keep);

	if (*names)
		chosen = ranges_of_mtds(names);
	else
		add_range(&chosen, (struct range){ 0, chip->size });
	for (size_t i = 0; i < kept.count; i++)
		cut_range(&chosen, kept.items[i]);

	return chosen;
}

/* A backup that was made with nothing but these partitions has FFh between them. */
static void spare_gaps(const struct image *image, const struct view *chip, struct range range)
{
	struct ranges gaps = {}, found = {};
	const struct mtd *mtd = NULL;

	add_range(&gaps, (struct range){ 0, chip->size });
	while (next_mtd(device_path(), &mtd))
		if (!stands_for_chip(mtd))
			cut_range(&gaps, mtd->range);

	for (const struct range *gap = gaps.items; gap < gaps.items + gaps.count; gap++) {
		if (gap->len == chip->size || !overlap(*gap, range) || !is_blank_image(image, *gap))
			continue;

		find_differences(image, chip, 0, common(*gap, range), &found);
		if (found.count)
			fail(STATUS_NEEDS_FORCE,
			     "0x%07x-0x%07x lies in no partition, and is blank in the backup but not in the chip; name the partitions to restore, or add --force to blank it",
			     gap->start, end_of(*gap) - 1);
	}
	free(gaps.items);
}

/* Plan @range of the chip, which lies in @piece. Return: false if there is nothing to write to. */
static bool plan_piece(struct update *update, struct image *image, const struct view *chip,
		       const struct piece *piece, struct range range)
{
	const struct mtd *mtd = piece->source.mtd;
	struct ranges found = {};

	if (!mtd || !range.len)
		return false;

	/* Not even by force can this one be written. */
	if (!mtd->is_writable) {
		find_differences(image, chip, 0, range, &found);
		if (found.count)
			refuse_read_only(mtd, found.items->start);
		return false;
	}

	open_target(&update->target, mtd, NULL);
	update->image = image;
	update->skip = range.start;
	update->place = (struct range){ range.start - mtd->range.start, range.len };
	plan_update(update);

	return true;
}

void restore_command(char **args)
{
	const char *name = args[1] ?: options.keep ? *options.keep : NULL;
	__u32 erased = 0, programmed = 0;
	struct update *updates;
	struct ranges chosen;
	struct image image;
	struct view chip;
	int count = 0;

	accept_stock_driver();
	if (name && !use_device_above(named_mtd(name)->folder))
		fail(STATUS_NO_DEVICE, "'%s' is not on a Winbond flash", name);

	chip = view_of_chip();
	refuse_empty_view(&chip);
	chosen = choose_ranges(&chip, args + 1);
	image = open_backup(*args, &chip);
	claim_chip(device_path(), !options.dry_run);

	updates = allocate((chip.count + chosen.count) * sizeof(*updates));
	for (size_t n = 0; n < chosen.count; n++) {
		struct range range = chosen.items[n];

		if (!options.force) {
			spare_read_only(&image, &chip, 0, range);
			spare_gaps(&image, &chip, range);
		}
		for (int i = 0; i < chip.count; i++)
			count += plan_piece(&updates[count], &image, &chip, &chip.pieces[i],
					    common(chip.pieces[i].range, range));
	}
	for (int i = 0; i < count; i++) {
		erased += updates[i].erased;
		programmed += updates[i].cost.pages * PAGE;
	}

	out_text("device", "%s", leaf_of(device_path()));
	out_size("erase", erased);
	out_size("program", programmed);
	if (!args[1])
		show_gaps(&chip, "it is not restored");
	out_text("result", "%s", count ? apply_updates(updates, count) : "unchanged");
}
