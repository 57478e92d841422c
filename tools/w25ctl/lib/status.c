// SPDX-License-Identifier: GPL-2.0
/* The files of w25/ that stand for the status registers. */

#include <signal.h>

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

static sigset_t signals_before;
static const char *persistence_before;

/*
 * Have the changes up to end_persistence() made as volatile or stored ones. That holds for
 * all users of the chip, so no signal may come between. Return: 0 or an errno.
 */
int begin_persistence(bool is_volatile)
{
	static const char * const words[] = { "stored", "volatile" };
	bool differs = strcmp(required_attr("persistence"), words[is_volatile]);
	sigset_t all;
	int ret;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &signals_before);
	ret = differs ? write_attr(words[is_volatile], "w25/persistence") : 0;
	persistence_before = differs && !ret ? words[!is_volatile] : NULL;

	return ret;
}

/* Also after a begin_persistence() that has failed. Return: @err, or else its own. */
int end_persistence(int err)
{
	if (persistence_before && write_attr(persistence_before, "w25/persistence") && !err)
		err = EIO;
	sigprocmask(SIG_SETMASK, &signals_before, NULL);

	return err;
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

/* Write a file with the persistence that was asked for. Return: 0, or an errno to explain. */
int change_status(const char *name, const char *value)
{
	int ret = begin_persistence(options.volatile_change);

	ret = end_persistence(ret ?: write_attr(value, "w25/%s", name));
	if (ret == EACCES)
		status_is_locked();
	if (ret == EPERM)
		fail(STATUS_DENIED, "changing the status registers needs root");
	if (ret == ENOTSUP)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller cannot do that");

	return ret;
}
