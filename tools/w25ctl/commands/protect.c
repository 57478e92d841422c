// SPDX-License-Identifier: GPL-2.0
/* w25ctl protect */

#include "commands.h"

#define SET_TAKES	"'set' takes PARTITION, START LENGTH, START-END, top SIZE, bottom SIZE or all"

static bool by_block(void)
{
	return !strcmp(required_attr("protection_scheme"), "block");
}

static void refuse_unusable_locks(int status)
{
	if (has_unusable_block_locks())
		fail(status,
		     "WPS is set, but the driver cannot use the block locks: the bus does not carry their commands, or the kernel lacks CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS");
}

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

static void lock_units(__u32 *sector, __u32 *block)
{
	struct range sizes;
	const char *text;

	refuse_unusable_locks(STATUS_IMPOSSIBLE);
	text = required_attr("lock_unit_sizes");
	next_range(&text, &sizes);
	*sector = sizes.start;
	*block = sizes.len;
}

/* Whether each setting protects the same range in both halves; its line then has two ranges. */
static bool has_twin_ranges(void)
{
	const char *text = by_block() ? "" : required_attr("available_ranges");
	struct range first;

	return next_range(&text, &first) && *text == ' ';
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
	text = required_attr("available_ranges");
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

/* Return: 0 or EINVAL. */
static int apply(const char *name, const char *value)
{
	int ret = change_status(name, value);

	if (ret && ret != EINVAL)
		fail(STATUS_FAILED, "the change failed: %s; see the kernel log", strerror(ret));

	return ret;
}

static void change_word(const char *name, const char *word)
{
	if (apply(name, word))
		fail(STATUS_IMPOSSIBLE, "the driver refuses '%s' for this chip", word);
}

static bool is_guarded_by_pin(void)
{
	return !strcmp(required_attr("status_lock"), "wp-pin");
}

/* A file system would lose what it writes there from now on. */
static void spare_writers(struct range range)
{
	const char *user, *protected = strdupa(required_attr("protected_ranges"));
	struct ranges fresh = {};

	add_range(&fresh, range);
	range.start += device_size() / 2;
	if (options.each_half)
		add_range(&fresh, range);
	while (fresh.count && next_range(&protected, &range))
		cut_range(&fresh, range);

	for (size_t i = 0; i < fresh.count; i++) {
		user = user_of(device_path(), fresh.items[i], WRITERS);
		if (user)
			fail(STATUS_NEEDS_FORCE, "%s; stop writing to it, or add --force", user);
	}
}

static void protect_exactly(struct range range)
{
	bool was_guarded;
	char text[64];

	refuse_unusable_locks(STATUS_IMPOSSIBLE);
	claim_chip(device_path(), true);
	was_guarded = is_guarded_by_pin();
	if (!options.force)
		spare_writers(range);

	snprintf(text, sizeof(text), "0x%x 0x%x", range.start, range.len);
	if (options.each_half)
		sprintf(text + strlen(text), " 0x%x 0x%x", range.start + device_size() / 2,
			range.len);
	else if (range.len && range.len != device_size() && has_twin_ranges())
		fail(STATUS_IMPOSSIBLE,
		     "this chip protects the same range in each half; add --each-half to have both");

	if (apply("protected_ranges", text))
		impossible("the chip cannot protect exactly that", range);
	if (!was_guarded && is_guarded_by_pin())
		warning("SRP0 is set too, so the protection cannot be changed while /WP is low; %s",
			"if it is low now, a power cycle ends that");

	protect_status_command(NULL);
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

/* A partition also selects its chip. Its name comes first, as some look like ranges: "0:ART". */
static struct range range_of_word(const char *word)
{
	struct range range;
	const struct mtd *mtd;

	if (!strcmp(word, "all"))
		return (struct range){ 0, device_size() };

	refuse_small_build();
	mtd = find_mtd(word, named_device());
	if (mtd) {
		if (!use_device_above(mtd->folder))
			fail(STATUS_NO_DEVICE,
			     "'%s' is not on a flash that the W25 driver serves", word);
		if (!mtd->range.len)
			fail(STATUS_IMPOSSIBLE, "the partition '%s' is empty", word);
		return mtd->range;
	}

	if (!parse_range(word, &range))
		fail(STATUS_USAGE, "'%s' is no partition; " SET_TAKES, word);

	return range;
}

static struct range range_of_words(const char *first, const char *second)
{
	struct range range = {};
	char both[128];

	if (!strcmp(first, "all"))
		fail(STATUS_USAGE, SET_TAKES);

	snprintf(both, sizeof(both), "%s %s", first, second);
	if (!strncmp(first, "start=", 6) && parse_range(both, &range))
		return range;

	range.len = parse_size(second);
	if (!strcmp(first, "top"))
		range.start = range.len < device_size() ? device_size() - range.len : 0;
	else if (strcmp(first, "bottom"))
		range.start = parse_size(first);

	return range;
}

void protect_set_command(char **args)
{
	struct range range = args[1] ? range_of_words(args[0], args[1]) : range_of_word(args[0]);
	__u32 size = device_size();

	if (range.len > size || range.start > size - range.len)
		beyond_the_chip(range);

	if (!range.len)
		warning("a length of 0 protects nothing, and ends all protection");

	if (options.each_half) {
		if (!has_twin_ranges())
			fail(STATUS_IMPOSSIBLE,
			     "--each-half is only for a chip that protects two ranges");
		if (range.start >= size / 2)
			range.start -= size / 2;
		if (range.len > size / 2 - range.start)
			fail(STATUS_IMPOSSIBLE, "with --each-half, the range must lie in one half");
	}

	protect_exactly(range);
}

void protect_clear_command(char **args)
{
	(void)args;
	protect_exactly((struct range){});
}

/* Whether the range bits can protect just what the block locks do. */
static bool a_range_fits(void)
{
	char *protected = strdupa(required_attr("protected_ranges"));
	char *all = strdupa(required_attr("available_ranges"));

	for (const char *each = strtok(all, "\n"); each; each = strtok(NULL, "\n"))
		if (covers(each, protected) && covers(protected, each))
			return true;

	return !*protected;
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
		if (!strcmp(*args, "range") && !options.force && by_block() && !a_range_fits())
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
