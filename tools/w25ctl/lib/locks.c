// SPDX-License-Identifier: GPL-2.0
/* What of a target is locked, and opening that. The chip's own bits stay as they are. */

#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "update.h"

/* Set the bit in @blocks of each in @span that is locked, if only in part. */
void find_locks(const struct target *target, struct range span, __u8 *blocks)
{
	/* Some drivers answer only for whole blocks. */
	__u32 step = target->is_w25 ? MIN_BLOCK : target->block;

	for (__u32 at = span.start; at < end_of(span); at += step) {
		int locked = ioctl(target->fd, MEMISLOCKED, &(struct erase_info_user){ at, step });

		/* Where the driver cannot tell, a protected block fails the verification. */
		if (locked < 0)
			break;
		if (locked)
			setbit(blocks, at / target->block);
	}
}

void refuse_locked(const struct target *target, __u32 block_start)
{
	static const char * const files[] = { "w25/protected_ranges", "w25/held_ranges" };
	static const char * const hows[] = { "protected", "held by the driver" };
	struct range range, block = in_chip(target, (struct range){ block_start, target->block });

	for (int i = 0; i < 2; i++)
		for (const char *text = try_read_attr(target->mtd.chip, files[i]) ?: "";
		     next_range(&text, &range);)
			if (overlap(range, block))
				fail(STATUS_DENIED,
				     "the image would change some of 0x%07x-0x%07x of the chip, which is %s; see --unprotect",
				     range.start, end_of(range) - 1, hows[i]);

	fail(STATUS_DENIED, "the image would change the protected block at 0x%x of mtd%u",
	     block_start, target->mtd.index);
}

static bool can_open(const struct target *target)
{
	return target->is_w25 && try_read_attr(target->mtd.chip, "w25/opened_ranges");
}

/* Return: 0 or an errno. */
static int change_opened(const struct target *target, const char *verb, struct range range)
{
	char text[48];

	range = in_chip(target, range);
	sprintf(text, "%s0x%x 0x%x", verb, range.start, range.len);

	return write_attr(text, "w25/opened_ranges");
}

/* Whether only a try can show that open_locks() would succeed. */
static bool may_refuse_to_open(const struct target *target)
{
	char path[PATH_MAX + 24];
	struct stat st;

	if (!can_open(target) || strcmp(required_attr("status_lock"), "none"))
		return true;

	/* The file is read-only on a chip without volatile bits. */
	snprintf(path, sizeof(path), "%s/w25/persistence", target->mtd.chip);

	return stat(path, &st) || !(st.st_mode & 0200);
}

/* Open what is locked of @range, until close_locks() or a reboot. */
void open_locks(const struct target *target, struct range range)
{
	int ret;

	if (!can_open(target))
		fail(STATUS_IMPOSSIBLE,
		     "--unprotect needs a chip whose protection the W25 driver shows in sysfs");

	ret = change_opened(target, "", range);
	if (ret == EACCES)
		status_is_locked();
	if (ret == EPERM)
		fail(STATUS_DENIED, "--unprotect needs root");
	if (ret == ENOTSUP)
		fail(STATUS_IMPOSSIBLE,
		     "this chip cannot be opened for a time only; use 'protect clear' and 'protect set'");
	if (ret)
		fail(STATUS_FAILED, "cannot lift the protection: %s", strerror(ret));
}

/* After a reset of the chip, which sets block locks again. Return: 0 or an errno. */
int open_locks_again(const struct target *target, struct range range)
{
	return change_opened(target, "", range);
}

/* Lock what is opened of @range, whoever has opened it. Return: 0 or an errno. */
int close_locks(const struct target *target, struct range range)
{
	const char *opened = try_read_attr(target->mtd.chip, "w25/opened_ranges");

	if (!opened)
		return errno == ENOENT ? 0 : errno;

	return bytes_within(opened, in_chip(target, range)) ?
	       change_opened(target, "close ", range) : 0;
}

void check_closed(int err)
{
	if (err)
		fail(STATUS_FAILED, "the blocks stay opened (%s); run the command again, or reboot",
		     strerror(err));
}

/* Fail where open_locks() would. What was opened before stays so. */
void try_opening(const struct target *target, struct range range)
{
	struct ranges ours = {};
	struct range opened;

	if (!range.len || !may_refuse_to_open(target))
		return;

	add_range(&ours, in_chip(target, range));
	for (const char *text = try_read_attr(target->mtd.chip, "w25/opened_ranges") ?: "";
	     next_range(&text, &opened);)
		cut_range(&ours, opened);

	defer_signals();
	open_locks(target, range);
	for (struct range *each = ours.items; each < ours.items + ours.count; each++) {
		each->start -= target->mtd.range.start;
		check_closed(close_locks(target, *each));
	}
	free(ours.items);
}
