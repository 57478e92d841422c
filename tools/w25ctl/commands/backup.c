// SPDX-License-Identifier: GPL-2.0
/* w25ctl backup and read: from the flash into a file. */

#include <sys/param.h>

#include "../../lib/sha256.h"
#include "commands.h"

/* Save @part of @view, which starts at @base of its chip. */
static void save(const struct view *view, __u32 base, struct range part, const char *path)
{
	const char *user, *chip = first_mtd(view)->chip;
	char text[2 * SHA256_DIGEST_SIZE + 1];
	__u8 digest[SHA256_DIGEST_SIZE];
	static struct new_file file;
	static __u8 data[CHUNK];
	struct sha256 sum;
	bool is_new;

	claim_chip(chip, false);
	user = user_of(chip, (struct range){ base + part.start, part.len }, WRITERS);
	if (user)
		warning("%s; if that is written meanwhile, its copy may be broken", user);

	is_new = open_output(&file, path);
	sha256_begin(&sum);
	progress_begin("reading", part.len, 0);
	for (__u32 done = 0; done < part.len; done += CHUNK) {
		struct range range = { part.start + done, MIN(CHUNK, part.len - done) };

		read_view(view, data, range);
		sha256_add(&sum, data, range.len);
		add_to_file(&file, data, range.len);
		progress_update(done + range.len);
		if (deferred_signal())
			fail_by_signal(deferred_signal(), "stopped; %s is as it was", path);
	}
	doubt_empty_copy(chip, path, *data);
	if (is_new)
		finish_file(&file, true);
	progress_end();
	sha256_end(&sum, digest);

	out_size("size", part.len);
	out_text("sha256", "%s", hex_text(text, digest, sizeof(digest)));
}

void backup_command(char **args)
{
	struct view chip;

	accept_stock_driver();
	chip = view_of_chip();
	refuse_empty_view(&chip);
	out_text("device", "%s", leaf_of(device_path()));
	save(&chip, 0, (struct range){ 0, chip.size }, *args);
	show_gaps(&chip, "it is NOT in the backup, which has FFh there");
}

void read_command(char **args)
{
	const struct mtd *mtd = named_mtd(args[0]);
	struct view view = view_of_mtd(mtd);

	if (!view.size)
		fail(STATUS_IMPOSSIBLE, "the partition '%s' is empty", args[0]);

	out_text("mtd", "mtd%u", mtd->index);
	save(&view, mtd->range.start, chosen_part(view.size, args[0]), args[1]);
}
