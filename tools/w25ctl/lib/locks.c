// SPDX-License-Identifier: GPL-2.0
/* What of an update's MTD is protected or held, and opening that for the time of the update. */

#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "update.h"

/* A range that open_locks() has unlocked, in the chip's addresses. */
struct opening {
	const struct target *target;
	struct range range;
	struct opening *next;
};

static const char * const lock_files[] = { "w25/protected_ranges", "w25/held_ranges" };
static struct opening *openings;

/* Return: the text of one of those files, to be freed; NULL if the driver cannot tell. */
static char *ranges_of(const struct target *target, const char *file)
{
	const char *text = target->is_w25 ? try_read_attr(device_path(), file) : NULL;

	return text ? strcpy(allocate(strlen(text) + 1), text) : NULL;
}

/* Set the bit in @blocks of each in @span that is locked, if only in part. */
void find_locks(const struct target *target, struct range span, __u8 *blocks)
{
	char *protected = ranges_of(target, lock_files[0]);
	char *held = ranges_of(target, lock_files[1]);

	for (__u32 at = span.start; at < end_of(span); at += target->block) {
		struct range block = in_chip(target, (struct range){ at, target->block });
		int locked;

		if (protected)
			locked = bytes_within(protected, block) || bytes_within(held ?: "", block);
		else
			locked = ioctl(target->fd, MEMISLOCKED,
				       &(struct erase_info_user){ at, target->block });
		/* Where the driver cannot tell, a protected block fails the verification. */
		if (locked < 0)
			break;
		if (locked)
			setbit(blocks, at / target->block);
	}
	free(protected);
	free(held);
}

void refuse_locked(const struct target *target, __u32 block_start)
{
	static const char * const hows[] = { "protected", "held by the driver" };
	struct range range, block = in_chip(target, (struct range){ block_start, target->block });

	for (int i = 0; i < 2; i++)
		for (const char *text = ranges_of(target, lock_files[i]) ?: "";
		     next_range(&text, &range);)
			if (overlap(range, block))
				fail(STATUS_DENIED,
				     "the image would change some of 0x%07x-0x%07x of the chip, which is %s; see --unprotect",
				     range.start, end_of(range) - 1, hows[i]);

	fail(STATUS_DENIED, "the image would change the protected block at 0x%x of mtd%u",
	     block_start, target->mtd.index);
}

/* Nothing is stored, so a power cycle undoes it. Return: 0 or an errno. */
static int change_lock(const struct opening *opening, unsigned long request)
{
	const struct target *target = opening->target;
	struct erase_info_user arg = { opening->range.start - target->mtd.range.start,
				       opening->range.len };
	int ret = begin_persistence(true);

	if (!ret && ioctl(target->fd, request, &arg))
		ret = errno;

	return end_persistence(ret);
}

static void open_range(const struct target *target, struct range range)
{
	struct opening *opening = allocate(sizeof(*opening));
	int ret;

	*opening = (struct opening){ target, range, openings };
	ret = change_lock(opening, MEMUNLOCK);
	if (ret == EACCES)
		status_is_locked();
	if (ret == EPERM)
		fail(STATUS_DENIED, "--unprotect needs root");
	if (ret == ENOTSUP)
		fail(STATUS_IMPOSSIBLE,
		     "this chip cannot be opened for a time only; use 'protect clear' and 'protect set'");

	/* Even a failed unlock may have opened something. */
	openings = opening;
	undo_on_failure(close_locks);
	if (ret)
		fail(STATUS_FAILED, "cannot lift the protection: %s", strerror(ret));
}

/* Unlock what is locked of @range, until close_locks() or a failure. */
void open_locks(const struct target *target, struct range range)
{
	char *texts[2] = { ranges_of(target, lock_files[0]), ranges_of(target, lock_files[1]) };
	struct range locked;

	if (!*texts)
		fail(STATUS_IMPOSSIBLE,
		     "--unprotect needs a chip whose protection the W25 driver shows in sysfs");

	for (int i = 0; i < 2; i++) {
		for (const char *text = texts[i] ?: ""; next_range(&text, &locked);)
			if (overlap(locked, in_chip(target, range)))
				open_range(target, common(locked, in_chip(target, range)));
		free(texts[i]);
	}
}

/* Those at an end of the chip come last: alone, one would count as a new range, and set SRP0. */
void close_locks(void)
{
	int ret = 0;

	undo_on_failure(NULL);
	for (int at_end = 0; at_end < 2; at_end++)
		for (const struct opening *each = openings; each; each = each->next)
			if ((!each->range.start || end_of(each->range) == device_size()) == at_end)
				ret = change_lock(each, MEMLOCK) ?: ret;
	openings = NULL;

	if (ret)
		fail(STATUS_FAILED,
		     "the protection is not back (%s); set it again, or switch the power off",
		     strerror(ret));
}
