// SPDX-License-Identifier: GPL-2.0
/* w25ctl protect, but for "set" and "clear" */

#include "commands.h"

/* Scripts take lines of the form of out_range() for what is protected now, so these differ. */
static void show_stored(const char *protected)
{
	bool assumed = !strcmp(required_attr("stored_assumed"), "1");
	const char *stored = required_attr("stored_ranges");
	struct range range;

	if (options.json)
		out_text("stored_bits", assumed ? "assumed" : "known");
	else if (assumed)
		out_text("stored_bits", "assumed to be those that were in force at probe");

	if (options.json)
		out_ranges("stored", stored);
	else if (!strcmp(stored, protected))
		out_text("after_power_cycle", "the same");
	else if (!*stored)
		out_text("after_power_cycle", "all writable");
	else
		while (next_range(&stored, &range))
			out_text("after_power_cycle", "%s protected from 0x%x on",
				 size_text(range.len), range.start);
}

void protect_status_command(char **args)
{
	char *protected, *held, *opened, *keep_open;

	(void)args;
	refuse_unusable_locks(STATUS_FAILED);
	protected = strdupa(required_attr("protected_ranges"));
	held = strdupa(required_attr("held_ranges"));
	opened = strdupa(required_attr("opened_ranges"));
	keep_open = strdupa(required_attr("keep_open"));

	out_text("scheme", "%s", required_attr("protection_scheme"));
	out_text("status_lock", "%s", required_attr("status_lock"));
	out_ranges("protected", protected);
	show_map(protected, held);
	if (!options.json)
		show_partitions(protected, held);
	if (*held || options.json)
		out_ranges(options.json ? "held" : "held by the driver only, not by the chip",
			   held);
	if (*keep_open || options.json)
		out_ranges(options.json ? "keep_open" : "environments that fw_setenv leaves open",
			   keep_open);
	if (*opened || options.json)
		out_ranges(options.json ? "opened" : "opened until a lock or a reboot", opened);
	show_stored(protected);
	if (options.json)
		show_partitions(protected, held);
}

void protect_list_command(char **args)
{
	__u32 sector, block;

	(void)args;
	out_text("scheme", "%s", required_attr("protection_scheme"));
	if (by_block()) {
		lock_units(&sector, &block);
		out_number("unit_in_end_blocks", sector);
		out_number("unit_between", block);
		return;
	}

	if (has_twin_ranges())
		out_text("only_with", "--each-half");
	out_ranges("ranges", required_attr("available_ranges"));
}

void protect_scheme_command(char **args)
{
	if (!*args) {
		check_options("scheme", 0);
		out_text("scheme", "%s", required_attr("protection_scheme"));
		return;
	}

	if (strcmp(*args, "range") && strcmp(*args, "block"))
		fail(STATUS_USAGE, "the schemes are 'range' and 'block'");

	claim_chip(device_path(), true);
	if (read_attr("w25/lock_unit_sizes")) {
		if (!strcmp(*args, "block") && !options.volatile_change && !options.force)
			fail(STATUS_NEEDS_FORCE,
			     "the chip would power up wholly locked, which few boot loaders can undo; add --volatile or --force");
		if (!strcmp(*args, "range") && !options.force && by_block() &&
		    !a_range_fits(required_attr("protected_ranges")))
			fail(STATUS_NEEDS_FORCE,
			     "no range fits the locked blocks, so more would be protected; use 'protect set' or 'protect clear' first, or add --force");
		change_word("protection_scheme", *args);
	} else if (!strcmp(*args, "block")) {
		fail(STATUS_IMPOSSIBLE, "this chip has no block locks that the driver can use");
	}

	protect_status_command(NULL);
}

void protect_lock_down_command(char **args)
{
	if (!options.force)
		fail(STATUS_NEEDS_FORCE,
		     "only a power cycle ends a lock-down, not a reboot, and it clears SRP0; add --force");

	change_word("status_lock", "power-cycle");
	protect_status_command(args);
}

void protect_lock_wp_command(char **args)
{
	if (!options.force)
		fail(STATUS_NEEDS_FORCE,
		     "while /WP is low the protection can then not be changed, and never again if the pin is tied low; add --force");

	change_word("status_lock", "wp-pin");
	if (!strcmp(required_attr("status_lock"), "none"))
		warning("SRP0 is stored, but /WP is a data line while QE is set");
	protect_status_command(args);
}
