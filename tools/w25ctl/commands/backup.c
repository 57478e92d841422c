// SPDX-License-Identifier: GPL-2.0
/* w25ctl backup and read: from the flash into a file. */

#include <fcntl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../../lib/sha256.h"
#include "commands.h"

#define READS	4

/* One read would not show a bus that drops a bit now and then. */
static void read_surely(const struct view *view, __u8 *data, struct range range)
{
	static __u8 before[CHUNK];

	read_view(view, data, range);
	for (int reads = 1; reads < READS; reads++) {
		memcpy(before, data, range.len);
		read_view(view, data, range);
		if (!memcmp(before, data, range.len))
			return;
	}

	fail(STATUS_FAILED,
	     "no two reads from 0x%x on agree; stop what writes there, or run 'w25ctl selftest'",
	     range.start);
}

static bool is_standard_output(const struct stat *st)
{
	struct stat out;

	return !fstat(STDOUT_FILENO, &out) && out.st_dev == st->st_dev && out.st_ino == st->st_ino;
}

/* Return: whether it is a new file, which replaces an old one only when it is whole. */
static bool open_output(struct new_file *file, const char *path)
{
	static char real[PATH_MAX];
	struct stat st;
	bool exists = !stat(path, &st);

	if (exists && (S_ISBLK(st.st_mode) ||
		       (S_ISCHR(st.st_mode) && major(st.st_rdev) == MTD_CHAR_MAJOR)))
		fail(STATUS_USAGE, "%s is a device, which this would overwrite; give a file", path);

	if (!strcmp(path, "-") || (exists && !S_ISCHR(st.st_mode) && is_standard_output(&st))) {
		if (isatty(STDOUT_FILENO))
			fail(STATUS_USAGE, "standard output is a terminal; give a file");
		*file = (struct new_file){ .path = "standard output", .fd = STDOUT_FILENO };
		out_aside();
		return false;
	}

	if (exists && !S_ISREG(st.st_mode)) {
		*file = (struct new_file){ .path = path, .fd = open(path, O_WRONLY) };
		if (file->fd < 0)
			fail(STATUS_FAILED, "cannot open %s: %s", path, strerror(errno));
		return false;
	}

	defer_signals();
	begin_file(file, realpath(path, real) ?: path);

	return true;
}

/* The stock driver reads a chip that does not answer as a blank one, or as zeroes. */
static void doubt_empty_chip(const char *path, bool replaces)
{
	if (replaces)
		fail(STATUS_FAILED, "all bytes read the same, so %s stays as it is", path);

	warning("all bytes read the same: the chip is empty, or does not answer");
}

static void save(const struct view *view, const char *path, bool doubt_empty)
{
	char text[2 * SHA256_DIGEST_SIZE + 1];
	__u8 digest[SHA256_DIGEST_SIZE];
	static struct new_file file;
	static __u8 data[CHUNK];
	bool is_new = open_output(&file, path);
	bool is_empty = true;
	struct sha256 sum;

	sha256_begin(&sum);
	progress_begin("reading", view->size, 0);
	for (__u32 at = 0; at < view->size; at += CHUNK) {
		struct range range = { at, MIN(CHUNK, view->size - at) };

		read_surely(view, data, range);
		is_empty &= !is_varied(data, range.len);
		sha256_add(&sum, data, range.len);
		add_to_file(&file, data, range.len);
		progress_update(end_of(range));
		if (deferred_signal())
			fail_by_signal(deferred_signal(), "stopped; %s is as it was", path);
	}
	if (is_empty && doubt_empty)
		doubt_empty_chip(path, is_new && !access(path, F_OK));
	if (is_new)
		finish_file(&file, true);
	progress_end();
	sha256_end(&sum, digest);

	out_size("size", view->size);
	out_text("sha256", "%s", hex_text(text, digest, sizeof(digest)));
}

static void warn_of_users(const struct mtd *mtd, struct range range)
{
	const char *user = user_of(mtd, range);

	if (user)
		warning("%s; if that is written meanwhile, its copy may be broken", user);
}

void backup_command(char **args)
{
	struct view chip;

	accept_stock_driver();
	chip = view_of_chip();
	if (!first_mtd(&chip))
		fail(STATUS_NO_DEVICE, "%s has no MTD", leaf_of(device_path()));

	warn_of_users(first_mtd(&chip), (struct range){ 0, chip.size });
	out_text("device", "%s", leaf_of(device_path()));
	save(&chip, *args, !has_w25_driver());
	show_gaps(&chip, "it is NOT in the backup, which has FFh there");
}

void read_command(char **args)
{
	struct mtd mtd = named_mtd(args[0]);
	struct view view = view_of_mtd(&mtd);

	if (!view.size)
		fail(STATUS_IMPOSSIBLE, "the partition '%s' is empty", args[0]);

	warn_of_users(&mtd, mtd.range);
	out_text("mtd", "mtd%u", mtd.index);
	save(&view, args[1], false);
}
