// SPDX-License-Identifier: GPL-2.0
/* The MTD of an update: NOR flash under any driver. Whatever fails ends the program. */

#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "update.h"

/* @name is as for open_mtd(). */
void open_target(struct target *target, const struct mtd *mtd, const char *name)
{
	struct mtd_info_user info;

	target->mtd = *mtd;
	target->fd = open_mtd(mtd, name, options.dry_run && mtd->is_writable ? O_RDONLY : O_RDWR);
	if (ioctl(target->fd, MEMGETINFO, &info))
		fail(STATUS_FAILED, "mtd%u does not describe itself: %s", mtd->index,
		     strerror(errno));
	if (info.type != MTD_NORFLASH || info.flags & MTD_NO_ERASE || PAGE % info.writesize ||
	    info.erasesize < MIN_BLOCK || !powerof2(info.erasesize))
		fail(STATUS_IMPOSSIBLE, "mtd%u is no NOR flash with erase blocks of 4 KiB or more",
		     mtd->index);

	target->block = info.erasesize;
	target->is_w25 = use_device_above(mtd->folder) && has_w25_driver();
	target->timing = parse_timing(target->is_w25 ? read_attr("w25/typical_times") : NULL,
				      target->block);
}

/* Return: 0, or an errno for read_error(). */
int try_read_target(const struct target *target, __u8 *data, struct range range)
{
	return read_surely(&(struct source){ .mtd = &target->mtd, .fd = target->fd }, data, range);
}

void read_target(const struct target *target, __u8 *data, struct range range)
{
	int ret = try_read_target(target, data, range);

	if (ret)
		fail(STATUS_FAILED, "cannot read mtd%u from 0x%x on: %s", target->mtd.index,
		     range.start, read_error(ret));
}
