// SPDX-License-Identifier: GPL-2.0
/* A root key crosses the bus in clear, and some tracepoints record what does. */

#include <linux/tracepoint.h>

#include "rpmc.h"

struct rpmc_listing {
	char *buf;
	int len;
};

static void rpmc_list_if_recording(struct tracepoint *tp, void *data)
{
	static const char * const names[] = {
		"spi_transfer_start", "spi_transfer_stop", "spi_mem_start_op",
	};
	struct rpmc_listing *listing = data;

	if (rcu_access_pointer(tp->funcs) && match_string(names, ARRAY_SIZE(names), tp->name) >= 0)
		listing->len += sysfs_emit_at(listing->buf, listing->len, "%s\n", tp->name);
}

/* For sysfs: those that are in use, be it by any tracing instance, perf or BPF. */
int rpmc_show_traces(char *buf)
{
	struct rpmc_listing listing = { buf };

	if (IS_ENABLED(CONFIG_TRACEPOINTS))
		for_each_kernel_tracepoint(rpmc_list_if_recording, &listing);

	return listing.len;
}
