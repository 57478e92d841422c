// SPDX-License-Identifier: GPL-2.0
/* The MTD of "w25ctl write": NOR flash under any driver. Whatever fails ends the program. */

#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "write.h"

/* A node that the user names is used as it is, so that /dev/mtd0ro stays read-only. */
static int open_node(const char *name, const struct mtd *mtd)
{
	bool writable = mtd_number(mtd->folder, "flags") & MTD_WRITEABLE;
	char node[32];
	struct stat st;
	int fd;

	if (!strchr(name, '/') || stat(name, &st) || !S_ISCHR(st.st_mode)) {
		snprintf(node, sizeof(node), "/dev/mtd%u", mtd->index);
		name = node;
	} else if (minor(st.st_rdev) % 2 && !options.dry_run) {
		writable = false;
	}
	if (!writable)
		fail(STATUS_DENIED, "%s is read-only", name);

	fd = open(name, options.dry_run ? O_RDONLY : O_RDWR);
	if (fd < 0)
		fail(errno == EACCES || errno == EPERM ? STATUS_DENIED : STATUS_NO_DEVICE,
		     "cannot open %s: %s", name, strerror(errno));

	return fd;
}

void open_target(const char *name, struct target *target)
{
	struct mtd *mtd = &target->mtd;
	struct mtd_info_user info;

	if (!find_mtd(name, named_device(), mtd))
		fail(STATUS_NO_DEVICE, "'%s' is no MTD or partition%s", name,
		     options.device ? " of that chip" : "");

	target->fd = open_node(name, mtd);
	if (ioctl(target->fd, MEMGETINFO, &info))
		fail(STATUS_FAILED, "mtd%u does not describe itself: %s", mtd->index,
		     strerror(errno));
	if (info.type != MTD_NORFLASH || info.flags & MTD_NO_ERASE || PAGE % info.writesize ||
	    info.erasesize < MIN_BLOCK || !powerof2(info.erasesize))
		fail(STATUS_IMPOSSIBLE, "mtd%u is no NOR flash with erase blocks of 4 KiB or more",
		     mtd->index);

	target->block = info.erasesize;
	target->is_w25 = use_device_above(mtd->folder);
	target->timing = parse_timing(target->is_w25 ? read_attr("w25/typical_times") : NULL,
				      target->block);
}

static void refuse_overlap(const char *ranges, struct range wanted, const char *how)
{
	struct range range;

	while (next_range(&ranges, &range))
		if (overlap(range, wanted))
			fail(STATUS_DENIED,
			     "the image touches 0x%07x-0x%07x of the chip, which is %s; see 'protect status'",
			     range.start, range.start + range.len - 1, how);
}

/* Look at the first @len bytes, which are whole blocks. */
void refuse_if_protected(const struct target *target, __u32 len)
{
	struct range wanted = { target->mtd.range.start, len };
	const char *ranges = NULL;

	if (target->is_w25)
		ranges = try_read_attr(device_path(), "w25/protected_ranges");
	if (ranges) {
		refuse_overlap(ranges, wanted, "protected");
		refuse_overlap(read_attr("w25/held_ranges") ?: "", wanted, "held by the driver");
		return;
	}

	/* Where the driver cannot tell, a protected block fails the verification. */
	for (__u32 at = 0; at < len; at += target->block) {
		struct erase_info_user block = { at, target->block };
		int locked = ioctl(target->fd, MEMISLOCKED, &block);

		if (locked < 0)
			return;
		if (locked)
			fail(STATUS_DENIED,
			     "the image touches the protected block at 0x%x of mtd%u",
			     at, target->mtd.index);
	}
}

static _Noreturn void failed(const struct target *target, const char *work, __u32 at, int err)
{
	fail(err == EROFS ? STATUS_DENIED : STATUS_FAILED, "cannot %s mtd%u from 0x%x on: %s", work,
	     target->mtd.index, at, strerror(err));
}

void read_target(const struct target *target, __u8 *data, struct range range)
{
	ssize_t n;

	for (__u32 done = 0; done < range.len; done += n) {
		n = pread(target->fd, data + done, range.len - done, range.start + done);
		if (n <= 0)
			failed(target, "read", range.start + done, n ? errno : EIO);
	}
}

/* The W25 driver splits the range into the cheapest commands. */
void erase_target(const struct target *target, struct range range)
{
	struct erase_info_user request = { range.start, range.len };

	if (ioctl(target->fd, MEMERASE, &request))
		failed(target, "erase", range.start, errno);
}

void program_target(const struct target *target, const __u8 *data, struct range range)
{
	ssize_t n;

	for (__u32 done = 0; done < range.len; done += n) {
		n = pwrite(target->fd, data + done, range.len - done, range.start + done);
		if (n <= 0)
			failed(target, "program", range.start + done, n ? errno : EIO);
	}
}
