// SPDX-License-Identifier: GPL-2.0
/* Reading, erasing and programming through /dev/mtdN, under any driver. */

#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib.h"

/* If the user's @name for it is a node, that is used, so that /dev/mtd0ro stays read-only. */
int open_mtd(const struct mtd *mtd, const char *name, int flags)
{
	bool writable = mtd->is_writable;
	char node[32];
	struct stat st;
	int fd;

	if (!name || !strchr(name, '/') || stat(name, &st) || !S_ISCHR(st.st_mode)) {
		snprintf(node, sizeof(node), "/dev/mtd%u", mtd->index);
		name = node;
	} else if (minor(st.st_rdev) % 2) {
		writable = false;
	}
	if (flags != O_RDONLY && !writable)
		fail(STATUS_DENIED, "%s is read-only", name);

	fd = open(name, flags);
	if (fd < 0)
		fail(errno == EACCES || errno == EPERM ? STATUS_DENIED : STATUS_NO_DEVICE,
		     "cannot open %s: %s", name, strerror(errno));

	return fd;
}

/* For a look at an MTD that was not named. Return: as open(). */
int try_open_mtd(const struct mtd *mtd)
{
	char node[32];

	sprintf(node, "/dev/mtd%u", mtd->index);

	return open(node, O_RDONLY);
}

/* Only for a look that decides nothing; see read_surely(). */
int read_once(int fd, __u8 *data, struct range range)
{
	ssize_t n;

	for (__u32 done = 0; done < range.len; done += n) {
		n = pread(fd, data + done, range.len - done, range.start + done);
		if (n <= 0)
			return n ? errno : EIO;
	}

	return 0;
}

/* The W25 driver splits the range into the cheapest commands. */
int erase_flash(int fd, struct range range)
{
	return ioctl(fd, MEMERASE, &(struct erase_info_user){ range.start, range.len }) ? errno : 0;
}

int program_flash(int fd, const __u8 *data, struct range range)
{
	ssize_t n;

	for (__u32 done = 0; done < range.len; done += n) {
		n = pwrite(fd, data + done, range.len - done, range.start + done);
		if (n <= 0)
			return n ? errno : EIO;
	}

	return 0;
}
