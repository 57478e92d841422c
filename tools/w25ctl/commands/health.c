// SPDX-License-Identifier: GPL-2.0
/* w25ctl health */

#include "commands.h"

#define ROW	"%-14s  %10s  %12s  %-9s  %12s"

static void show_work(const struct work *work)
{
	char name[32], count[24], slowest[24] = "-", at[16] = "-", limit[24];

	if (options.json) {
		out_open(NULL, '{');
		out_text("work", work->size == PAGE ? "program" : "erase");
		out_number("size", work->size);
		out_number("count", work->count);
		out_number("slowest_us", work->slowest_us);
		out_number("slowest_at", work->slowest_at);
		out_number("limit_us", work->limit_us);
		out_close();
		return;
	}

	if (work->size == PAGE)
		strcpy(name, "program");
	else
		snprintf(name, sizeof(name), "erase %s", size_text(work->size));
	sprintf(count, "%llu", work->count);
	sprintf(limit, "%.2f ms", work->limit_us / 1000.0);
	if (work->slowest_us) {
		sprintf(slowest, "%.2f ms", work->slowest_us / 1000.0);
		sprintf(at, "0x%07x", work->slowest_at);
	}
	out_text(NULL, ROW, name, count, slowest, at, limit);
}

static __u64 show_count(const char *name)
{
	__u64 count = strtoull(required_attr(name), NULL, 10);

	out_number(name, count);

	return count;
}

void health_command(char **args)
{
	const char *text = strdupa(required_attr("work_done")), *rest = text;
	__u64 erases = 0, programs = 0, failures;
	struct work work, slow = {};

	(void)args;
	while (next_work(&rest, &work)) {
		*(work.size == PAGE ? &programs : &erases) += work.count;
		if (work.slowest_us > work.limit_us)
			slow = work;
	}

	out_text("device", "%s", leaf_of(device_path()));
	out_number("erases", erases);
	out_number("programs", programs);
	show_count("refusals");
	show_count("retries");
	failures = show_count("failures");
	out_open("commands", '[');
	if (!options.json)
		out_text(NULL, ROW, "WORK", "COUNT", "SLOWEST", "AT", "LIMIT");
	while (next_work(&text, &work))
		show_work(&work);
	out_close();

	out_text("result", slow.size || failures ? "failing" : "good");
	if (slow.size)
		fail_with_result(STATUS_FAILED,
				 "%s at 0x%x took %.2f ms, and the datasheet allows %.2f",
				 slow.size == PAGE ? "a program" : "an erase", slow.slowest_at,
				 slow.slowest_us / 1000.0, slow.limit_us / 1000.0);
	if (failures)
		fail_with_result(STATUS_FAILED, "writes or erases have failed; see the kernel log");
}
