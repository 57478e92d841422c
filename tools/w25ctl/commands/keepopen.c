// SPDX-License-Identifier: GPL-2.0
/* w25ctl protect keep-open: from the entries of a fw_env.config to ranges of chips. */

#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "commands.h"

#define ENV_COPIES	2
#define OFFSET_WAIT_MS	2000

/**
 * struct copy - where one copy of the environment lies
 * @skipped: why it is not declared, or NULL
 * @chip: the SPI device's folder in sysfs
 * @range: its sectors, in the chip's addresses
 */
struct copy {
	const char *skipped;
	char chip[PATH_MAX];
	struct range range;
};

/* The kernel announces a partition to udev before it adds the file "offset". */
static void await_offset(const char *mtd, int line)
{
	if (mtd_number(mtd, "size") == device_size())
		return;

	for (int ms = 0; ms < OFFSET_WAIT_MS; ms += 10) {
		if (mtd_number(mtd, "offset") >= 0)
			return;
		usleep(10000);
	}

	fail_at_line(STATUS_FAILED, line, "%s does not say where it starts", leaf_of(mtd));
}

/* All that either fw_setenv program locks, within an MTD of @size bytes. */
static struct range locked_sectors(const struct env_entry *entry, __u64 size, __u64 erase_size)
{
	__u64 sector = roundup(entry->sector_size ?: erase_size, erase_size);
	__u64 start = entry->offset, end, counted;

	if (entry->offset < 0)
		fail_at_line(STATUS_FAILED, entry->line,
			     "fw_setenv takes a negative offset only on a block device");

	if (start % erase_size)
		start -= start % sector;
	end = start + roundup(entry->offset + (__u64)entry->size - start, sector);
	if (end > size)
		fail_at_line(STATUS_IMPOSSIBLE, entry->line,
			     "the sectors end at 0x%llx, beyond the %s of %s; sizes are hex even without 0x",
			     end, size_text(size), entry->device);

	/* Only U-Boot's program goes by the count, and without a sector size it counts sizes. */
	counted = MIN((__u64)entry->sectors * (entry->sector_size ?: entry->size), size - start);
	end = MAX(end, start + roundup(counted, erase_size));

	return (struct range){ start, MIN(end, size) - start };
}

/* Return: why @entry names no MTD, or NULL with the MTD's folder in @mtd. */
static const char *find_folder(const struct env_entry *entry, char *mtd)
{
	char path[48];
	struct stat st;

	if (stat(entry->device, &st)) {
		if (errno != ENOENT)
			fail_at_line(errno == EACCES ? STATUS_DENIED : STATUS_FAILED, entry->line,
				     "%s: %s", entry->device, strerror(errno));
		/* /dev/mtd0:NAME is a UBI volume. */
		if (strchr(entry->device, ':'))
			return "not an MTD";
		if (*entry->device == '/' && strncmp(entry->device, "/dev/mtd", 8))
			return "not there";
		fail_at_line(STATUS_NO_DEVICE, entry->line, "there is no '%s'", entry->device);
	}

	if (S_ISBLK(st.st_mode) && major(st.st_rdev) == MTD_BLOCK_MAJOR)
		return "a block device, which fw_setenv does not lock";
	if (!S_ISCHR(st.st_mode) || major(st.st_rdev) != MTD_CHAR_MAJOR)
		return "not an MTD";

	snprintf(path, sizeof(path), "/sys/class/mtd/mtd%u", minor(st.st_rdev) / 2);
	if (!realpath(path, mtd))
		fail_at_line(STATUS_NO_DEVICE, entry->line, "no MTD is behind '%s'", entry->device);

	return NULL;
}

static void need_keep_open(void)
{
	if (!read_attr("w25/keep_open"))
		fail(STATUS_IMPOSSIBLE,
		     "the driver offers no 'keep_open' for %s: it is older than w25ctl, or cannot lock this chip",
		     leaf_of(device_path()));
}

/* Fill in @copy. Return: why it is skipped, or NULL. */
static const char *locate(const struct env_entry *entry, const char *only_chip, struct copy *copy)
{
	char mtd[PATH_MAX];
	const char *skipped = find_folder(entry, mtd);
	long long size, erase_size;

	if (skipped)
		return skipped;
	if (!use_device_above(mtd))
		return is_small_build() ? "the W25 driver is built without sysfs files" :
					  "not on a flash that the W25 driver serves";
	if (only_chip && strcmp(only_chip, device_path()))
		return "on another chip than --device names";

	need_keep_open();
	size = mtd_number(mtd, "size");
	erase_size = mtd_number(mtd, "erasesize");
	if (size < 0 || erase_size <= 0)
		fail_at_line(STATUS_NO_DEVICE, entry->line, "'%s' cannot be erased", entry->device);

	strcpy(copy->chip, device_path());
	copy->range = locked_sectors(entry, size, erase_size);
	await_offset(mtd, entry->line);
	copy->range.start += mtd_offset_in_chip(mtd);
	if ((copy->range.start | copy->range.len) % erase_size)
		fail_at_line(STATUS_IMPOSSIBLE, entry->line,
			     "'%s' does not hold whole erase blocks there", entry->device);

	return NULL;
}

static void write_keep_open(const char *text)
{
	int ret = write_attr(text, "w25/keep_open");

	if (ret == EPERM)
		fail(STATUS_DENIED, "changing what is kept open needs root");
	if (ret == ENOSPC)
		fail(STATUS_IMPOSSIBLE,
		     "%s keeps too many ranges open; see 'protect keep-open clear'",
		     leaf_of(device_path()));
	if (ret)
		fail(STATUS_FAILED, "%s refuses the declaration: %s", leaf_of(device_path()),
		     strerror(ret));
}

/* Copies on one chip go in one write, which the driver takes whole or not at all. */
static void declare(const struct copy *copies)
{
	char text[ENV_COPIES * 24] = "";

	for (int i = 0; i < ENV_COPIES; i++) {
		if (!*copies[i].chip)
			continue;

		sprintf(text + strlen(text), "0x%x 0x%x\n", copies[i].range.start,
			copies[i].range.len);
		if (i + 1 < ENV_COPIES && !strcmp(copies[i].chip, copies[i + 1].chip))
			continue;

		if (!use_device_above(copies[i].chip))
			fail(STATUS_NO_DEVICE, "%s has gone", leaf_of(copies[i].chip));
		write_keep_open(text);
		*text = '\0';
	}
}

static void show_entry(const struct env_entry *entry, const struct copy *copy)
{
	out_open(NULL, '{');
	out_number("line", entry->line);
	out_text("path", "%s", entry->device);
	if (copy->skipped) {
		out_text("skipped", "%s", copy->skipped);
	} else {
		out_text("device", "%s", leaf_of(copy->chip));
		out_range("keep_open", copy->range);
	}
	out_close();
}

static void declare_from_file(void)
{
	static const struct copy surplus = { .skipped = "fw_setenv reads only two entries" };
	char *only_chip = options.device ? strdupa(device_path()) : NULL;
	struct copy copies[ENV_COPIES] = {};
	struct env_entry *entries;
	int i, count = read_fw_env(&entries);

	for (i = 0; i < MIN(count, ENV_COPIES); i++)
		copies[i].skipped = locate(&entries[i], only_chip, &copies[i]);
	declare(copies);

	out_open("entries", '[');
	for (i = 0; i < count; i++)
		show_entry(&entries[i], i < ENV_COPIES ? &copies[i] : &surplus);
	out_close();
	free(entries);
}

void keep_open_command(char **args)
{
	if (*args && (options.fw_env || strcmp(*args, "clear")))
		fail(STATUS_USAGE, "'keep-open' takes either --fw-env FILE or clear");

	if (options.fw_env) {
		declare_from_file();
		return;
	}

	need_keep_open();
	if (*args)
		write_keep_open("0 0");
	out_ranges("keep_open", read_attr("w25/keep_open") ?: "");
}
