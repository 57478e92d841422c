// SPDX-License-Identifier: GPL-2.0
/* Whether the kernel has a file system, UBI or another block device on some bytes of a flash. */

#include <glob.h>

#include "lib.h"

#define USE_SIZE	320

/* JFFS2 goes by the number of the MTD's block device too, even if there is none. */
static bool is_mounted(unsigned int index, char *use)
{
	FILE *mounts = fopen("/proc/self/mountinfo", "r");
	char *line = NULL, number[24], wanted[24], place[256];
	bool found = false;
	size_t size;

	if (!mounts)
		return false;

	sprintf(wanted, "%u:%u", MTD_BLOCK_MAJOR, index);
	while (!found && getline(&line, &size, mounts) > 0)
		found = sscanf(line, "%*s %*s %23s %*s %255s", number, place) == 2 &&
			!strcmp(number, wanted);
	if (found)
		snprintf(use, USE_SIZE, "mounted on %s", place);
	free(line);
	fclose(mounts);

	return found;
}

static bool is_attached(unsigned int index, char *use)
{
	bool found = false;
	glob_t devices;

	if (glob("/sys/class/ubi/ubi*[0-9]", 0, NULL, &devices))
		return false;

	for (size_t i = 0; i < devices.gl_pathc && !found; i++) {
		found = mtd_number(devices.gl_pathv[i], "mtd_num") == index;
		snprintf(use, USE_SIZE, "attached as %s", leaf_of(devices.gl_pathv[i]));
	}
	globfree(&devices);

	return found;
}

/* As by dm-verity. */
static bool is_held(unsigned int index, char *use)
{
	char pattern[64];
	glob_t holders;

	sprintf(pattern, "/sys/block/mtdblock%u/holders/*", index);
	if (glob(pattern, 0, NULL, &holders))
		return false;

	snprintf(use, USE_SIZE, "in use by %s", leaf_of(*holders.gl_pathv));
	globfree(&holders);

	return true;
}

/* Cut @folder down to its chip: the device above it, or its topmost MTD if there is none. */
static char *chip_of(char *folder)
{
	char *top = strstr(folder, "/mtd/mtd");

	if (top && strstr(folder, "/devices/virtual/mtd/"))
		top = strchrnul(top + strlen("/mtd/"), '/');
	if (top)
		*top = '\0';

	return folder;
}

/*
 * @range is in the addresses of the chip that @mtd lies on.
 * Return: NULL, or a text such as "mtd3 (rootfs) is mounted on /", good until the next call.
 */
const char *user_of(const struct mtd *mtd, struct range range)
{
	static char text[USE_SIZE + sizeof(mtd->label) + 32];
	char *chip = chip_of(strdupa(mtd->folder)), use[USE_SIZE];
	struct mtd *all;
	int count = list_mtds(NULL, &all);

	*text = '\0';
	for (struct mtd *other = all; count-- && !*text; other++) {
		unsigned int index = other->index;

		if (overlap(other->range, range) && !strcmp(chip_of(other->folder), chip) &&
		    (is_mounted(index, use) || is_attached(index, use) || is_held(index, use)))
			sprintf(text, "mtd%u (%s) is %s", index, other->label, use);
	}
	free(all);

	return *text ? text : NULL;
}
