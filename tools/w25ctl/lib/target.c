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

/* End the program unless @err is 0. */
void check_target(const struct target *target, const char *work, __u32 at, int err)
{
	if (err)
		fail(err == EROFS ? STATUS_DENIED : STATUS_FAILED,
		     "cannot %s mtd%u from 0x%x on: %s", work, target->mtd.index, at,
		     strerror(err));
}

void read_target(const struct target *target, __u8 *data, struct range range)
{
	check_target(target, "read", range.start, read_flash(target->fd, data, range));
}
