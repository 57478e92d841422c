// SPDX-License-Identifier: GPL-2.0
/* What the driver has seen of the chip's programs and erases. */

#include "lib.h"

/* Take the next line off the @text of w25/work_done. */
bool next_work(const char **text, struct work *work)
{
	int len;

	if (sscanf(*text, "%u %llu %llu %u %x%n", &work->size, &work->count, &work->slowest_us,
		   &work->limit_us, &work->slowest_at, &len) != 5)
		return false;

	*text += len;

	return true;
}
