// SPDX-License-Identifier: GPL-2.0
/* The files of w25/ that stand for the status registers. */

#include "lib.h"

/* As read_attr(), for a file that must be there. */
const char *required_attr(const char *name)
{
	const char *text = read_attr("w25/%s", name);

	if (!text)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller has no '%s'", name);

	return text;
}

/* Whether WPS is set on a chip whose block locks the driver can neither read nor change. */
bool has_unusable_block_locks(void)
{
	return !strcmp(read_attr("w25/protection_scheme") ?: "", "block") &&
	       !read_attr("w25/lock_unit_sizes");
}

void status_is_locked(void)
{
	const char *lock = required_attr("status_lock");

	if (!strcmp(lock, "power-cycle") || !strcmp(lock, "permanent"))
		fail(STATUS_DENIED, "the status registers are locked (%s)", lock);

	fail(STATUS_DENIED,
	     "the status registers are locked (%s): SRP0 is set and /WP is low. Raise /WP; or, if 'protect set' or flash_lock has set SRP0 while it was low, a power cycle helps",
	     lock);
}

/* Write a file, whatever w25/persistence says. Return: 0 or an errno. */
int write_status(const char *name, const char *value, bool is_volatile)
{
	char text[512];

	snprintf(text, sizeof(text), "%s %s", is_volatile ? "volatile" : "stored", value);

	return write_attr(text, "w25/%s", name);
}

/* The same, with the persistence that was asked for. Return: 0, or an errno to explain. */
int change_status(const char *name, const char *value)
{
	int ret;

	claim_chip(device_path(), true);
	ret = write_status(name, value, options.volatile_change);
	if (ret == EACCES)
		status_is_locked();
	if (ret == EPERM)
		fail(STATUS_DENIED, "changing the status registers needs root");
	if (ret == ENOTSUP)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller cannot do that");

	return ret;
}

/* The same. Return: false if the driver has no such value for this chip. */
bool try_status(const char *name, const char *value)
{
	int ret = change_status(name, value);

	if (ret && ret != EINVAL)
		fail(STATUS_FAILED, "the change failed: %s; see the kernel log", strerror(ret));

	return !ret;
}

void change_word(const char *name, const char *word)
{
	if (!try_status(name, word))
		fail(STATUS_IMPOSSIBLE, "the driver refuses '%s' for this chip", word);
}
