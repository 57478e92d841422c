// SPDX-License-Identifier: GPL-2.0
/* MTDs and partitions as sysfs shows them, whichever driver they have. */

#include <glob.h>
#include <mtd/mtd-user.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib.h"

#define MTD_CLASS	"/sys/class/mtd/"

/* Those of the system, as they were when they were first asked for. */
static struct mtd *mtds;
static size_t mtd_count;
static unsigned int index_limit;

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

/* Whether any build of the W25 driver has the chip. */
bool has_w25_folder(const char *chip)
{
	char path[PATH_MAX + 8];

	snprintf(path, sizeof(path), "%s/w25", chip);

	return !access(path, F_OK);
}

/* Whether @chip is mtd-concat's: NOR flash without a device, or with a node that says so. */
bool is_concatenation(const char *chip)
{
	return !strcmp(try_read_attr(chip, "type") ?: "", "nor") ||
	       !strcmp(try_read_attr(chip, "of_node/compatible") ?: "", "mtd-concat");
}

static char *chip_of(const char *folder)
{
	const char *top = strstr(folder, "/mtd/mtd");

	if (top && strstr(folder, "/devices/virtual/mtd/"))
		top = strchrnul(top + strlen("/mtd/"), '/');

	return or_no_memory(strndup(folder, top ? (size_t)(top - folder) : strlen(folder)));
}

/* Return: whether the MTD at that @link is still there. */
static bool describe(const char *link, struct mtd *mtd)
{
	mtd->folder = realpath(link, NULL);
	if (!mtd->folder)
		return false;

	mtd->index = atoi(link + strlen(MTD_CLASS "mtd"));
	mtd->chip = chip_of(mtd->folder);
	mtd->label = or_no_memory(strdup(try_read_attr(mtd->folder, "name") ?: ""));
	mtd->is_partition = mtd_number(mtd->folder, "offset") >= 0;
	mtd->is_writable = mtd_number(mtd->folder, "flags") & MTD_WRITEABLE;
	mtd->is_joined = is_concatenation(mtd->chip);
	mtd->range.start = mtd_offset_in_chip(mtd->folder);
	mtd->range.len = mtd_number(mtd->folder, "size");
	index_limit = MAX(index_limit, mtd->index + 1);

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

static void find_all(void)
{
	glob_t found = {};

	if (mtds)
		return;

	glob(MTD_CLASS "mtd*[0-9]", 0, NULL, &found);
	mtds = allocate(found.gl_pathc * sizeof(*mtds));
	for (size_t i = 0; i < found.gl_pathc; i++)
		mtd_count += describe(found.gl_pathv[i], mtds + mtd_count);
	globfree(&found);
	qsort(mtds, mtd_count, sizeof(*mtds), in_order);
}

/* Step through the MTDs of @chip, or of all if that is NULL. @mtd starts and ends as NULL. */
bool next_mtd(const char *chip, const struct mtd **mtd)
{
	find_all();
	for (*mtd = *mtd ? *mtd + 1 : mtds; *mtd < mtds + mtd_count; ++*mtd)
		if (!chip || !strcmp((*mtd)->chip, chip))
			return true;

	*mtd = NULL;

	return false;
}

/* Whether @mtd is the whole chip, or a partition such as "all" that lies over its siblings. */
bool stands_for_chip(const struct mtd *mtd)
{
	size_t len = strlen(mtd->folder);
	const struct mtd *other = NULL;
	bool has_siblings = false;

	if (!mtd->is_partition)
		return true;

	while (next_mtd(mtd->chip, &other)) {
		bool is_nested = !strncmp(other->folder, mtd->folder, len) &&
				 (!other->folder[len] || other->folder[len] == '/');

		if (overlap(mtd->range, other->range) != other->range.len)
			return false;

		has_siblings |= other->is_partition && !is_nested;
	}

	return has_siblings;
}

/* Return: a number above every MTD's. */
unsigned int mtd_index_limit(void)
{
	find_all();

	return index_limit;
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
 * is NULL, only that chip's MTDs count. Return: NULL if there is none.
 */
const struct mtd *find_mtd(const char *name, const char *chip)
{
	const struct mtd *mtd = NULL, *found = NULL;
	int index = index_of(name);

	while (next_mtd(chip, &mtd)) {
		if (index < 0 ? strcmp(mtd->label, name) : (int)mtd->index != index)
			continue;
		if (found)
			fail(STATUS_NO_DEVICE, "mtd%u and mtd%u are both named '%s'; give one",
			     found->index, mtd->index, name);
		found = mtd;
	}

	return found;
}
