// SPDX-License-Identifier: GPL-2.0
/*
 * The self-test's check of volatile protection. It protects more for a moment, and never less.
 * SRP0 stays as it is, since a low /WP would otherwise keep the change from being undone.
 */

#include <mtd/mtd-user.h>
#include <sys/ioctl.h>

#include "selftest.h"

#define LINE_SIZE	64

/*
 * Put into @line the smallest setting that covers the area and what is protected @now.
 * Those that need CMP are left out, as other software misreads it. Return: why not, or NULL.
 */
static const char *choose_setting(const struct scratch *scratch, const char *now, char *line)
{
	struct range range, whole = { 0, scratch->chip->size }, area = area_in_chip(scratch);
	char *all = strdupa(fact("available_ranges"));

	for (const char *each = strtok(all, "\n"); each; each = strtok(NULL, "\n")) {
		__u32 bytes = bytes_within(each, whole);

		if (bytes_within(each, area) != area.len || !covers(each, now) ||
		    (bytes > whole.len / 2 && bytes != whole.len))
			continue;

		snprintf(line, LINE_SIZE, "%s", each);
		while (next_range(&each, &range))
			if (user_of(device_path(), range, ALL_USERS))
				return "it would cover a partition that is in use";

		return NULL;
	}

	return "no range covers the scratch area";
}

/* @ranges is NULL under block locks. Return: 0 or an errno. */
static int protect(const struct scratch *scratch, const char *ranges, unsigned long request)
{
	struct erase_info_user area = { scratch->area.start, scratch->area.len };
	char text[2 * LINE_SIZE];

	/* Block locks are always volatile. */
	if (!ranges)
		return ioctl(scratch->target.fd, request, &area) ? errno : 0;

	snprintf(text, sizeof(text), "keep-srp0 %s", *ranges ? ranges : "0 0");

	return write_status("protected_ranges", text, true);
}

/* The driver reads the bits back, and refuses by them. Return: whether it refuses. */
static bool is_refused(const struct scratch *scratch)
{
	struct erase_info_user area = { scratch->area.start, scratch->area.len };
	struct range first = { area.start, scratch->target.block };

	if (ioctl(scratch->target.fd, MEMISLOCKED, &area) != 1)
		return false;

	return !strcmp(fact("ignore_protected_writes"), "1") ||
	       erase_flash(scratch->target.fd, first) == EROFS;
}

static const char *why_not(int err)
{
	if (err == EACCES)
		return "the status registers are locked";
	if (err == ENOTSUP)
		return "this chip has no volatile protection";
	if (err == EINVAL)
		return "the scratch area is no whole lock unit";

	return err == EPERM ? "that needs root" : NULL;
}

void check_protection(const struct scratch *scratch)
{
	bool refused, by_block = !strcmp(fact("protection_scheme"), "block");
	char *before = strdupa(fact("protected_ranges")), line[LINE_SIZE];
	const char *skipped = NULL;
	int ret = 0, undone;

	if (!*fact("persistence") || !*fact("available_ranges"))
		skipped = has_w25_driver() ? "this chip has none" :
			  "that needs the W25 driver and its sysfs files";
	else if (*fact("held_ranges") || *fact("opened_ranges"))
		skipped = "the driver holds or has opened sectors, which it would forget";
	else if (!by_block)
		skipped = choose_setting(scratch, before, line);
	if (!skipped) {
		ret = protect(scratch, by_block ? NULL : line, MEMLOCK);
		skipped = why_not(ret);
	}
	if (skipped) {
		judge("protection", SKIP, NULL, "%s", skipped);
		return;
	}

	refused = !ret && is_refused(scratch);
	undone = protect(scratch, by_block ? NULL : before, MEMUNLOCK);
	if (undone || strcmp(fact("protected_ranges"), before))
		judge("protection", FAIL, "Switch the power off and on.", "it could not be undone");
	else if (!refused)
		judge("protection", FAIL, "Do not rely on this chip's protection.", "%s",
		      ret ? strerror(ret) : "it was set, but is not in force");
	else
		judge("protection", PASS, NULL, "a volatile %s was set, read back and undone",
		      by_block ? "block lock" : "range");
}
