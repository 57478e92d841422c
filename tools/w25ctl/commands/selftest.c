// SPDX-License-Identifier: GPL-2.0
/* w25ctl selftest: the order of the checks, and keeping what a scratch partition holds. */

#include <sys/param.h>
#include <unistd.h>

#include "selftest.h"

#define AREAS_TO_TRY	16

static struct scratch scratch;
static char copy[PATH_MAX];

/* The last place in the partition for @size bytes that are aligned in the chip, or none. */
static struct range last_area(const struct mtd *mtd, __u32 size)
{
	__u32 end = end_of(mtd->range) / size * size;

	if (end < mtd->range.start + size)
		return (struct range){};

	return (struct range){ end - size - mtd->range.start, size };
}

static bool is_locked(struct range area)
{
	const struct target *target = &scratch.target;
	__u8 *locks = allocate(target->mtd.range.len / target->block / CHAR_BIT + 1);
	bool locked = false;

	find_locks(target, area, locks);
	for (__u32 at = area.start; at < end_of(area); at += target->block)
		locked |= !!isset(locks, at / target->block);
	free(locks);

	return locked;
}

/* What is read-only may be unique to the board, and a power cut would take it. */
static bool is_read_only(struct range area)
{
	const struct mtd *mtd = NULL;

	while (next_mtd(scratch.target.mtd.chip, &mtd))
		if (!mtd->is_writable && overlap(mtd->range, in_chip(&scratch.target, area)))
			return true;

	return false;
}

/* Boot loaders lie at the start, and not even a power cut can spoil a blank area. */
static void choose_area(void)
{
	const struct target *target = &scratch.target;
	struct range area = {};

	for (__u32 size = CHUNK; size >= target->block && !area.len; size /= 2)
		area = last_area(&target->mtd, size);
	if (!area.len)
		fail(STATUS_IMPOSSIBLE, "mtd%u has no erase block of 64 KiB or less",
		     target->mtd.index);

	for (int tries = 0; tries < AREAS_TO_TRY; tries++, area.start -= area.len) {
		if (!is_locked(area) && !is_read_only(area)) {
			bool blank = !read_once(target->fd, scratch.saved, area) &&
				     is_blank(scratch.saved, area.len);

			if (blank || !scratch.area.len)
				scratch.area = area;
			if (blank)
				return;
		}
		if (area.start < area.len)
			break;
	}
	if (!scratch.area.len)
		fail(STATUS_DENIED, "the end of mtd%u is protected or read-only; give another",
		     target->mtd.index);
}

static void open_scratch(void)
{
	const struct mtd *mtd = named_mtd(options.scratch);
	const char *user;

	if (!use_device_above(mtd->folder))
		fail(STATUS_NO_DEVICE, "'%s' is not on a Winbond flash", options.scratch);

	open_target(&scratch.target, mtd, options.scratch);
	claim_chip(mtd->chip, true);
	user = user_of(mtd->chip, mtd->range, ALL_USERS);
	if (user)
		fail(STATUS_DENIED, "%s; give a partition that nothing uses", user);

	choose_area();
}

/* For when the flash cannot take the bytes back, or this process is killed. */
static void keep_a_copy(void)
{
	static struct new_file file;

	if (is_blank(scratch.saved, scratch.area.len))
		return;

	snprintf(copy, sizeof(copy), "%s/w25ctl-scratch-%d-mtd%u-0x%x", temporary_folder(),
		 getpid(), scratch.target.mtd.index, scratch.area.start);
	begin_file(&file, copy);
	add_to_file(&file, scratch.saved, scratch.area.len);
	if (!finish_file(&file, false))
		fail(STATUS_FAILED, "%s exists; restore it or move it away", copy);
}

/* Return: whether the changed blocks read as they did. */
static bool put_back(void)
{
	struct range range = { scratch.area.start + scratch.changed.start, scratch.changed.len };
	const __u8 *saved = scratch.saved + scratch.changed.start;
	int fd = scratch.target.fd;
	static __u8 found[CHUNK];

	return !erase_flash(fd, range) &&
	       (is_blank(saved, range.len) || !program_flash(fd, saved, range)) &&
	       !try_read_target(&scratch.target, found, range) && !memcmp(found, saved, range.len);
}

static void restore(void)
{
	char place[64], advice[PATH_MAX + 128] = "It read as blank before; erase it.";
	unsigned int index = scratch.target.mtd.index;
	bool is_back;

	undo_on_failure(NULL);
	is_back = put_back() || put_back();
	sprintf(place, "0x%x+0x%x of mtd%u", scratch.area.start + scratch.changed.start,
		scratch.changed.len, index);
	if (is_back && !scratch.reads_back) {
		judge("restore", NOTE, "If the reads are at fault, what it held is lost.",
		      "%s reads as it did", place);
	} else if (is_back) {
		judge("restore", PASS, NULL, "%s is as it was", place);
	} else {
		if (*copy)
			sprintf(advice, "After the repair: w25ctl write %s mtd%u --offset 0x%x",
				copy, index, scratch.area.start);
		judge("restore", FAIL, advice, "%s is not as it was", place);
		warning("%s is not as it was. %s", place, advice);
	}
	if (is_back && *copy)
		unlink(copy);
}

static void use_scratch(const struct view *chip, enum size_doubt doubt)
{
	struct ranges changes = {};

	/* Bytes that cannot be read could not be put back. */
	if (has_failed() || try_read_target(&scratch.target, scratch.saved, scratch.area)) {
		judge("writes", has_failed() ? SKIP : FAIL, NULL, "not safe to try on this flash");
		return;
	}
	if (doubt == SIZE_SUSPECT && !is_blank(scratch.saved, scratch.area.len)) {
		judge("writes", SKIP, NULL, "a smaller die has another partition in these cells");
		return;
	}

	scratch.chip = chip;
	defer_signals();
	keep_a_copy();
	add_range(&changes, area_in_chip(&scratch));
	expect_changes(device_path(), changes);
	undo_on_failure(restore);
	check_writes(&scratch, doubt != SIZE_JUDGED);
	if (!has_failed() && !deferred_signal())
		check_protection(&scratch);
	restore();
	if (deferred_signal())
		fail_by_signal(deferred_signal(), "stopped");
}

void selftest_command(char **args)
{
	enum size_doubt doubt;
	struct view chip;
	__u32 claimed;

	(void)args;
	accept_stock_driver();
	if (options.scratch)
		open_scratch();
	claim_chip(device_path(), false);
	chip = view_of_chip();

	begin_report();
	claimed = check_identity();
	check_status();
	check_reads(&chip, area_in_chip(&scratch).start);
	doubt = check_size(&chip, claimed, area_in_chip(&scratch).start);
	check_counters();
	if (options.scratch)
		use_scratch(&chip, doubt);
	else
		judge("writes", SKIP, NULL, "not tried; that needs --scratch");
	if (!end_report()) {
		out_finish();
		exit(STATUS_FAILED);
	}
}
