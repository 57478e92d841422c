// SPDX-License-Identifier: GPL-2.0
/* Whether the kernel has a file system, UBI or another block device on some bytes of a flash. */

#include <fcntl.h>
#include <glob.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib.h"

/* @how completes "mtd3 is ...", and is empty for an MTD that is not in use. */
struct use {
	bool is_known;
	bool only_reads;
	char how[320];
};

static struct use *uses;

/* The MTDs' mounts in one process's table. JFFS2 goes by the number of a block device too. */
static void note_mounts(const char *path, const char *whose)
{
	FILE *mounts = fopen(path, "r");
	char *line = NULL, place[256];
	unsigned int major, index;
	size_t size;

	while (mounts && getline(&line, &size, mounts) > 0) {
		const char *tail = strstr(line, " - ");
		char mode[3];

		if (sscanf(line, "%*s %*s %u:%u %*s %255s", &major, &index, place) != 3 ||
		    major != MTD_BLOCK_MAJOR || index >= mtd_index_limit() || *uses[index].how)
			continue;

		snprintf(uses[index].how, sizeof(uses->how), "mounted on %s%s", place, whose);
		uses[index].only_reads = tail && sscanf(tail, " - %*s %*s %2s", mode) == 1 &&
					 !strcmp(mode, "ro");
	}
	free(line);
	if (mounts)
		fclose(mounts);
}

/* Other processes may have other roots and other namespaces. */
static void note_all_mounts(void)
{
	static bool done;
	glob_t tables;

	if (done)
		return;

	done = true;
	note_mounts("/proc/self/mountinfo", "");
	if (glob("/proc/[0-9]*/mountinfo", GLOB_NOSORT, NULL, &tables))
		return;

	for (size_t i = 0; i < tables.gl_pathc; i++)
		note_mounts(tables.gl_pathv[i], " for another process");
	globfree(&tables);
}

/* Return: 1 if any file system is on the MTD, 0 if none is, -1 if the kernel cannot say. */
static int has_file_system(unsigned int index)
{
#ifdef SYS_ustat
	long unused[16];

	if (!syscall(SYS_ustat, (unsigned int)makedev(MTD_BLOCK_MAJOR, index), unused))
		return 1;
	if (errno == EINVAL)
		return 0;
#endif
	(void)index;

	return -1;
}

static bool is_mounted(unsigned int index, struct use *use)
{
	int answer = has_file_system(index);

	if (!answer)
		return false;

	note_all_mounts();
	if (!*use->how && answer > 0)
		strcpy(use->how, "mounted somewhere else");

	return *use->how;
}

static bool is_attached(unsigned int index, struct use *use)
{
	glob_t devices;

	if (glob("/sys/class/ubi/ubi*[0-9]", 0, NULL, &devices))
		return false;

	for (size_t i = 0; i < devices.gl_pathc; i++)
		if (mtd_number(devices.gl_pathv[i], "mtd_num") == index)
			sprintf(use->how, "attached as %.32s", leaf_of(devices.gl_pathv[i]));
	globfree(&devices);

	return *use->how;
}

/* As by dm-verity, or by a file system that no table here shows. */
static void look_for_holders(unsigned int index, struct use *use)
{
	char path[64];
	glob_t holders;
	int fd;

	sprintf(path, "/sys/block/mtdblock%u/holders/*", index);
	if (!glob(path, 0, NULL, &holders)) {
		sprintf(use->how, "in use by %.32s", leaf_of(*holders.gl_pathv));
		use->only_reads = mtd_number(*holders.gl_pathv, "ro") == 1;
		globfree(&holders);
		return;
	}

	sprintf(path, "/dev/mtdblock%u", index);
	fd = open(path, O_RDONLY | O_EXCL);
	if (fd >= 0)
		close(fd);
	else if (errno == EBUSY)
		strcpy(use->how, "in use as a block device");
}

/* Return: how @mtd is in use, or NULL. */
static const char *use_of(const struct mtd *mtd, enum users users)
{
	struct use *use;

	uses = uses ?: allocate(mtd_index_limit() * sizeof(*uses));
	use = &uses[mtd->index];
	if (!use->is_known && !is_mounted(mtd->index, use) && !is_attached(mtd->index, use))
		look_for_holders(mtd->index, use);
	use->is_known = true;

	return *use->how && !(use->only_reads && users == WRITERS) ? use->how : NULL;
}

/* Return: an MTD in use that mtd-concat may have put above or below @part of @mtd, or NULL. */
static const struct mtd *joined_user(const struct mtd *mtd, struct range part, enum users users)
{
	const struct mtd *other = NULL;

	part.start -= mtd->range.start;
	while (next_mtd(NULL, &other)) {
		struct range all = { 0, other->range.len };

		if (other->is_joined == mtd->is_joined || !use_of(other, users))
			continue;
		if (other->is_joined ? may_lie_under(other, all, mtd, part) :
				       may_lie_under(mtd, part, other, all))
			return other;
	}

	return NULL;
}

/*
 * @range is in the addresses of @chip.
 * Return: NULL, or a text such as "mtd3 (rootfs) is mounted on /", good until the next call.
 */
const char *user_of(const char *chip, struct range range, enum users users)
{
	static char text[sizeof(uses->how) + 256];
	const struct mtd *mtd = NULL, *user;

	while (next_mtd(chip, &mtd)) {
		if (!overlap(mtd->range, range))
			continue;

		user = use_of(mtd, users) ? mtd :
					    joined_user(mtd, common(mtd->range, range), users);
		if (!user)
			continue;

		snprintf(text, sizeof(text), "mtd%u (%s)%s is %s", user->index, user->label,
			 user == mtd ? "" : ", which seems to share these cells,",
			 use_of(user, users));
		return text;
	}

	return NULL;
}
