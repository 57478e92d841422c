// SPDX-License-Identifier: GPL-2.0
/* MTDs and partitions as sysfs shows them, whichever driver they have. */

#include <glob.h>
#include <mtd/mtd-user.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib.h"

#define MTD_CLASS	"/sys/class/mtd/"

/* A number from the MTD's folder. Return: -1 if it has no such file. */
long long mtd_number(const char *folder, const char *name)
{
	const char *text = try_read_attr(folder, name);

	return text ? strtoll(text, NULL, 0) : -1;
}

/* A nested partition's folder lies in its parent's, and only partitions have an offset. */
__u32 mtd_offset_in_chip(const char *folder)
{
	char *path = strdupa(folder);
	long long offset;
	__u32 sum = 0;

	for (; (offset = mtd_number(path, "offset")) >= 0; *strrchr(path, '/') = '\0')
		sum += offset;

	return sum;
}

/* Return: whether there is such an MTD, on @chip unless that is NULL. */
static bool describe(unsigned int index, const char *chip, struct mtd *mtd)
{
	char link[48];

	snprintf(link, sizeof(link), MTD_CLASS "mtd%u", index);
	if (!realpath(link, mtd->folder))
		return false;
	if (chip && (strncmp(mtd->folder, chip, strlen(chip)) || mtd->folder[strlen(chip)] != '/'))
		return false;

	mtd->index = index;
	snprintf(mtd->label, sizeof(mtd->label), "%s", try_read_attr(mtd->folder, "name") ?: "");
	mtd->is_partition = mtd_number(mtd->folder, "offset") >= 0;
	mtd->is_writable = mtd_number(mtd->folder, "flags") & MTD_WRITEABLE;
	mtd->range.start = mtd_offset_in_chip(mtd->folder);
	mtd->range.len = mtd_number(mtd->folder, "size");

	return true;
}

/* By address, and a parent before its partitions. */
static int in_order(const void *first, const void *second)
{
	const struct mtd *a = first, *b = second;

	if (a->range.start != b->range.start)
		return a->range.start < b->range.start ? -1 : 1;
	if (a->range.len != b->range.len)
		return a->range.len > b->range.len ? -1 : 1;

	return a->index < b->index ? -1 : 1;
}

/* Return: how many MTDs @chip has, or the system if that is NULL. The caller frees @mtds. */
int list_mtds(const char *chip, struct mtd **mtds)
{
	glob_t found;
	int count = 0;

	*mtds = NULL;
	if (glob(MTD_CLASS "mtd*[0-9]", 0, NULL, &found))
		return 0;

	*mtds = allocate(found.gl_pathc * sizeof(**mtds));
	for (size_t i = 0; i < found.gl_pathc; i++) {
		unsigned int index = atoi(found.gl_pathv[i] + strlen(MTD_CLASS "mtd"));

		if (describe(index, chip, *mtds + count))
			count++;
	}
	globfree(&found);
	qsort(*mtds, count, sizeof(**mtds), in_order);

	return count;
}

static bool find_by_label(const char *label, const char *chip, struct mtd *mtd)
{
	struct mtd *all;
	int count = list_mtds(chip, &all);
	bool found = false;

	for (int i = 0; i < count; i++) {
		if (strcmp(all[i].label, label))
			continue;
		if (found)
			fail(STATUS_NO_DEVICE, "mtd%u and mtd%u are both named '%s'; give one",
			     mtd->index, all[i].index, label);
		*mtd = all[i];
		found = true;
	}
	free(all);

	return found;
}

/* Return: the number after @prefix, or -1 if @name has another form. */
static int index_after(const char *prefix, const char *name)
{
	size_t len = strlen(prefix);

	if (strncmp(name, prefix, len) || !name[len] || strlen(name + len) > 6 ||
	    name[len + strspn(name + len, "0123456789")])
		return -1;

	return atoi(name + len);
}

/* Return: the number of the MTD that a path or a name such as mtd0 stands for, or -1. */
static int index_of(const char *name)
{
	struct stat st;

	if (!strchr(name, '/'))
		return index_after(strncmp(name, "mtdblock", 8) ? "mtd" : "mtdblock", name);
	if (stat(name, &st))
		return -1;
	if (S_ISCHR(st.st_mode) && major(st.st_rdev) == MTD_CHAR_MAJOR)
		return minor(st.st_rdev) / 2;
	if (S_ISBLK(st.st_mode) && major(st.st_rdev) == MTD_BLOCK_MAJOR)
		return minor(st.st_rdev);

	return -1;
}

/*
 * @name is mtdN, mtdblockN, a path to either or a partition's label. Unless @chip
 * is NULL, only that chip's MTDs count. Return: whether there is one.
 */
bool find_mtd(const char *name, const char *chip, struct mtd *mtd)
{
	int index = index_of(name);

	return index < 0 ? find_by_label(name, chip, mtd) : describe(index, chip, mtd);
}
