// SPDX-License-Identifier: GPL-2.0
/* w25ctl protect */

#include <signal.h>

#include "w25ctl.h"

#define MAP_WIDTH	64

static const char *protection_attr(const char *name)
{
	const char *text = read_attr("w25/%s", name);

	if (!text)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller has no '%s'", name);

	return text;
}

static bool by_block(void)
{
	return !strcmp(protection_attr("protection_scheme"), "block");
}

static __u32 overlap(struct range a, struct range b)
{
	__u32 start = a.start > b.start ? a.start : b.start;
	__u32 end = a.start + a.len < b.start + b.len ? a.start + a.len : b.start + b.len;

	return end > start ? end - start : 0;
}

static __u32 bytes_within(const char *ranges, struct range part)
{
	struct range range;
	__u32 bytes = 0;

	while (next_range(&ranges, &range))
		bytes += overlap(range, part);

	return bytes;
}

static void show_map(const char *protected, const char *held)
{
	__u32 i, step = device_size() / MAP_WIDTH;
	char map[MAP_WIDTH + 1] = "";

	for (i = 0; i < MAP_WIDTH; i++) {
		struct range part = { i * step, step };
		__u32 locked = bytes_within(protected, part);

		if (locked == step)
			map[i] = '#';
		else
			map[i] = locked ? '+' : '.';
		/* Scripts know the JSON map as what the chip protects, in three signs. */
		if (!options.json && bytes_within(held, part))
			map[i] = 'd';
	}

	out_text("map", "%s", map);
	if (!options.json)
		out_text(NULL, "     %s each: # protected, + in part, %s. writable",
			 size_text(step), *held ? "d has blocks that only the driver holds, " : "");
}

static void status(char **args)
{
	char *protected = strdupa(protection_attr("protected_ranges"));
	char *held = strdupa(read_attr("w25/held_ranges") ?: "");
	char *keep_open = strdupa(read_attr("w25/keep_open") ?: "");

	(void)args;
	out_text("scheme", "%s", protection_attr("protection_scheme"));
	out_text("status_lock", "%s", protection_attr("status_lock"));
	out_ranges("protected", protected);
	show_map(protected, held);
	if (*held || options.json)
		out_ranges(options.json ? "held" : "held by the driver only, not by the chip",
			   held);
	if (*keep_open || options.json)
		out_ranges(options.json ? "keep_open" : "environments that fw_setenv leaves open",
			   keep_open);
}

static void lock_units(__u32 *sector, __u32 *block)
{
	const char *text = protection_attr("lock_unit_sizes");
	struct range sizes;

	next_range(&text, &sizes);
	*sector = sizes.start;
	*block = sizes.len;
}

/* Whether each setting protects the same range in both halves; its line then has two ranges. */
static bool has_twin_ranges(void)
{
	const char *text = by_block() ? "" : protection_attr("available_ranges");
	struct range first;

	return next_range(&text, &first) && *text == ' ';
}

static void list(char **args)
{
	__u32 sector, block;

	(void)args;
	out_text("scheme", "%s", protection_attr("protection_scheme"));
	if (by_block()) {
		lock_units(&sector, &block);
		out_number("unit_in_end_blocks", sector);
		out_number("unit_between", block);
		return;
	}

	if (has_twin_ranges())
		out_text("only_with", "--each-half");
	out_ranges("ranges", protection_attr("available_ranges"));
}

/* The edge between lock units at or below @addr; with @up, at or above it. */
static __u32 unit_edge(__u32 addr, bool up)
{
	const char *text = read_attr("w25/die_size");
	__u32 die_size = text ? strtoul(text, NULL, 10) : device_size();
	__u32 sector, block, unit;

	lock_units(&sector, &block);
	unit = addr % die_size < block || addr % die_size >= die_size - block ? sector : block;

	return (addr + (up ? unit - 1 : 0)) / unit * unit;
}

static void find_nearest(struct range wanted, struct range *inside, struct range *around)
{
	__u32 end = wanted.start + wanted.len;
	struct range range;
	const char *text;

	if (by_block()) {
		around->start = unit_edge(wanted.start, false);
		around->len = unit_edge(end, true) - around->start;
		inside->start = unit_edge(wanted.start, true);
		end = unit_edge(end, false);
		inside->len = end > inside->start ? end - inside->start : 0;
		return;
	}

	/* They come in order of length. */
	text = protection_attr("available_ranges");
	while (!around->len && next_range(&text, &range)) {
		if (overlap(range, wanted) == range.len)
			*inside = range;
		if (overlap(range, wanted) == wanted.len)
			*around = range;
	}
}

static _Noreturn void impossible(const char *why, struct range wanted)
{
	struct range inside = {}, around = {};
	char smaller[64] = "";

	find_nearest(wanted, &inside, &around);
	if (inside.len && inside.len != around.len)
		snprintf(smaller, sizeof(smaller), "0x%x 0x%x (%s) and ", inside.start, inside.len,
			 size_text(inside.len));

	fail(STATUS_IMPOSSIBLE, "%s; nearest: %s0x%x 0x%x (%s)", why, smaller, around.start,
	     around.len, size_text(around.len));
}

/* Write a file with the persistence that was asked for. Return: 0 or EINVAL. */
static int apply(const char *name, const char *value)
{
	bool was_volatile = !strcmp(protection_attr("persistence"), "volatile");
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
		     protection_attr("status_lock"));
	if (ret == EPERM)
		fail(STATUS_DENIED, "changing the protection needs root");
	if (ret == ENOTSUP)
		fail(STATUS_IMPOSSIBLE, "this chip or its controller cannot do that");
	if (ret && ret != EINVAL)
		fail(STATUS_FAILED, "the change failed: %s; see the kernel log", strerror(ret));

	return ret;
}

static void change_word(const char *name, const char *word)
{
	if (apply(name, word))
		fail(STATUS_IMPOSSIBLE, "the driver refuses '%s' for this chip", word);
}

static void protect_exactly(struct range range)
{
	char text[64];

	snprintf(text, sizeof(text), "0x%x 0x%x", range.start, range.len);
	if (options.each_half)
		sprintf(text + strlen(text), " 0x%x 0x%x", range.start + device_size() / 2,
			range.len);
	else if (range.len && range.len != device_size() && has_twin_ranges())
		fail(STATUS_IMPOSSIBLE,
		     "this chip protects the same range in each half; add --each-half to have both");

	if (apply("protected_ranges", text))
		impossible("the chip cannot protect exactly that", range);

	status(NULL);
}

static _Noreturn void beyond_the_chip(struct range range)
{
	__u32 size = device_size();
	char why[64];

	snprintf(why, sizeof(why), "that goes beyond the chip's %s", size_text(size));
	if (range.start >= size)
		fail(STATUS_IMPOSSIBLE, "%s", why);

	impossible(why, (struct range){ range.start, size - range.start });
}

static void set_range(char **args)
{
	__u32 size = device_size();
	struct range range = { 0, size };

	if (!strcmp(args[0], "all") == !!args[1])
		fail(STATUS_USAGE, "'set' takes START LENGTH, top SIZE, bottom SIZE or all");

	if (args[1])
		range.len = parse_size(args[1]);
	if (!strcmp(args[0], "top"))
		range.start = range.len < size ? size - range.len : 0;
	else if (args[1] && strcmp(args[0], "bottom"))
		range.start = parse_size(args[0]);

	if (range.len > size || range.start > size - range.len)
		beyond_the_chip(range);

	if (options.each_half) {
		if (!has_twin_ranges())
			fail(STATUS_IMPOSSIBLE, "--each-half is only for a chip that protects two ranges");
		if (range.start >= size / 2)
			range.start -= size / 2;
		if (range.len > size / 2 - range.start)
			fail(STATUS_IMPOSSIBLE, "with --each-half, the range must lie in one half");
	}

	protect_exactly(range);
}

static void clear(char **args)
{
	(void)args;
	protect_exactly((struct range){});
}

static void scheme(char **args)
{
	if (!*args) {
		check_options("scheme", 0);
		out_text("scheme", "%s", protection_attr("protection_scheme"));
		return;
	}

	if (strcmp(*args, "range") && strcmp(*args, "block"))
		fail(STATUS_USAGE, "the schemes are 'range' and 'block'");

	if (read_attr("w25/lock_unit_sizes")) {
		if (!strcmp(*args, "block") && !options.volatile_change && !options.force)
			fail(STATUS_NEEDS_FORCE,
			     "the chip would power up wholly locked, which few boot loaders can undo; add --volatile or --force");
		change_word("protection_scheme", *args);
	} else if (!strcmp(*args, "block")) {
		fail(STATUS_IMPOSSIBLE, "this chip has no block locks that the driver can use");
	}

	status(NULL);
}

static void lock_down(char **args)
{
	if (!options.force)
		fail(STATUS_NEEDS_FORCE,
		     "only a power cycle ends a lock-down, not a reboot, and it clears SRP0; add --force");

	change_word("status_lock", "power-cycle");
	status(args);
}

static void lock_wp(char **args)
{
	if (!options.force)
		fail(STATUS_NEEDS_FORCE,
		     "while /WP is low the protection can then not be changed, and never again if the pin is tied low; add --force");

	change_word("status_lock", "wp-pin");
	if (!strcmp(protection_attr("status_lock"), "none"))
		fputs("w25ctl: SRP0 is stored, but /WP is a data line while QE is set\n", stderr);
	status(args);
}

void protect_command(char **args)
{
	static const struct command commands[] = {
		{ "status", 0, 0, 0, status },
		{ "list", 0, 0, 0, list },
		{ "set", 1, 2, OPT_VOLATILE | OPT_EACH_HALF, set_range },
		{ "clear", 0, 0, OPT_VOLATILE, clear },
		{ "scheme", 0, 1, OPT_VOLATILE | OPT_FORCE, scheme },
		{ "lock-down", 0, 0, OPT_VOLATILE | OPT_FORCE, lock_down },
		{ "lock-wp", 0, 0, OPT_FORCE, lock_wp },
		{ "keep-open", 0, 1, OPT_FW_ENV, keep_open_command },
		{}
	};

	dispatch(commands, args);
}
