// SPDX-License-Identifier: GPL-2.0
/* The files of w25/ that stand for the status registers. */

#include <signal.h>

#include "w25ctl.h"

/* As read_attr(), for a file that must be there. */
const char *required_attr(const char *name)
{
	const char *text = read_attr("w25/%s", name);

	if (!text)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller has no '%s'", name);

	return text;
}

/* Write a file with the persistence that was asked for. Return: 0, or an errno to explain. */
int change_status(const char *name, const char *value)
{
	bool was_volatile = !strcmp(required_attr("persistence"), "volatile");
	static const char * const words[] = { "stored", "volatile" };
	bool differs = was_volatile != options.volatile_change;
	sigset_t all, before;
	int ret;

	/* An interrupt must not leave the other persistence in force for MEMLOCK. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	ret = differs ? write_attr(words[!was_volatile], "w25/persistence") : 0;
	if (!ret) {
		ret = write_attr(value, "w25/%s", name);
		if (differs && write_attr(words[was_volatile], "w25/persistence") && !ret)
			ret = EIO;
	}
	sigprocmask(SIG_SETMASK, &before, NULL);

	if (ret == EACCES)
		fail(STATUS_DENIED, "the status registers are locked (%s)",
		     required_attr("status_lock"));
	if (ret == EPERM)
		fail(STATUS_DENIED, "changing the status registers needs root");
	if (ret == ENOTSUP)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller cannot do that");

	return ret;
}
