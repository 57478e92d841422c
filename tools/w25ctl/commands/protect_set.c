// SPDX-License-Identifier: GPL-2.0
/* w25ctl protect set and clear */

#include <ctype.h>

#include "commands.h"

#define SET_TAKES \
	"'set' takes PARTITION..., START LENGTH, START-END, top SIZE, bottom SIZE or all"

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

static _Noreturn void impossible(const char *why, struct range wanted, const char *advice)
{
	struct range inside = {}, around = {};
	char smaller[64] = "";

	find_nearest(wanted, &inside, &around);
	if (inside.len && inside.len != around.len)
		snprintf(smaller, sizeof(smaller), "0x%x 0x%x (%s) and ", inside.start, inside.len,
			 size_text(inside.len));

	fail(STATUS_IMPOSSIBLE, "%s; nearest: %s0x%x 0x%x (%s)%s", why, smaller, around.start,
	     around.len, size_text(around.len), advice);
}

static bool is_guarded_by_pin(void)
{
	return !strcmp(required_attr("status_lock"), "wp-pin");
}

/* A file system would lose what it writes there from now on. */
static void spare_writers(const struct ranges *wanted)
{
	const char *user, *protected = strdupa(required_attr("protected_ranges"));
	struct ranges fresh = {};
	struct range range;

	for (size_t i = 0; i < wanted->count; i++)
		add_range(&fresh, wanted->items[i]);
	while (fresh.count && next_range(&protected, &range))
		cut_range(&fresh, range);

	for (size_t i = 0; i < fresh.count; i++) {
		user = user_of(device_path(), fresh.items[i], WRITERS);
		if (user)
			fail(STATUS_NEEDS_FORCE, "%s; stop writing to it, or add --force", user);
	}
}

static bool block_locks_fit(const struct ranges *wanted)
{
	if (!read_attr("w25/lock_unit_sizes"))
		return false;

	for (const struct range *each = wanted->items; each < wanted->items + wanted->count; each++)
		if (unit_edge(each->start, false) != each->start ||
		    unit_edge(end_of(*each), false) != end_of(*each))
			return false;

	return true;
}

static _Noreturn void does_not_fit(const struct ranges *wanted)
{
	struct range span = *wanted->items;

	if (!options.each_half)
		span.len = end_of(wanted->items[wanted->count - 1]) - span.start;

	impossible("the chip cannot protect exactly that", span,
		   block_locks_fit(wanted) ? "; block locks fit it, see --block-locks" : "");
}

static bool lists(const char *name, const char *ranges)
{
	return cover_the_same(required_attr(name), ranges);
}

/* Bits that only seem stored are found out after the next power cycle, and stored then. */
static bool seems_set(const char *ranges)
{
	return lists("protected_ranges", ranges) && !*required_attr("held_ranges") &&
	       (options.volatile_change || by_block() || lists("stored_ranges", ranges));
}

/* Block locks end with the power or a reset, so the largest range within them is stored. */
static void switch_to_block_locks(const struct ranges *wanted)
{
	struct range largest = {};
	char text[48];

	for (size_t i = 0; i < wanted->count; i++) {
		struct range inside = {}, around = {};

		find_nearest(wanted->items[i], &inside, &around);
		if (inside.len > largest.len)
			largest = inside;
	}

	/* Under a low /WP, SRP0 would keep the scheme from changing. */
	sprintf(text, "keep-srp0 0x%x 0x%x", largest.start, largest.len);
	if (largest.len && !options.volatile_change && !has_twin_ranges())
		change_word("protected_ranges", text);

	options.volatile_change = true;
	change_word("protection_scheme", "block");
}

/* @wanted may be empty. */
static void protect_exactly(const struct ranges *wanted)
{
	char text[MAX_PARTITIONS * sizeof(" 0x10000000 0x10000000")] = "0 0";
	bool was_guarded;
	size_t len = 0;

	for (size_t i = 0; i < wanted->count; i++)
		len += sprintf(text + len, "%s0x%x 0x%x", i ? " " : "", wanted->items[i].start,
			       wanted->items[i].len);

	refuse_unusable_locks(STATUS_IMPOSSIBLE);
	claim_chip(device_path(), true);
	if (options.if_changed && seems_set(text))
		return;

	was_guarded = is_guarded_by_pin();
	if (!options.force)
		spare_writers(wanted);

	if (options.block_locks && !by_block() && !a_range_fits(text) && block_locks_fit(wanted))
		switch_to_block_locks(wanted);
	else if (wanted->count == 1 && wanted->items->len != device_size() && has_twin_ranges())
		fail(STATUS_IMPOSSIBLE,
		     "this chip protects the same range in each half; add --each-half to have both");

	if (!try_status("protected_ranges", text))
		does_not_fit(wanted);
	if (!was_guarded && is_guarded_by_pin())
		warning("SRP0 is set too, so the protection cannot be changed while /WP is low; %s",
			"if it is low now, a power cycle ends that");
}

static _Noreturn void beyond_the_chip(struct range range)
{
	__u32 size = device_size();
	char why[64];

	snprintf(why, sizeof(why), "that goes beyond the chip's %s", size_text(size));
	if (range.start >= size)
		fail(STATUS_IMPOSSIBLE, "%s", why);

	impossible(why, (struct range){ range.start, size - range.start }, "");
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

static struct ranges ranges_of_words(char **args)
{
	struct range range = args[1] ? range_of_words(args[0], args[1]) : range_of_word(args[0]);
	__u32 size = device_size();
	struct ranges ranges = {};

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
		add_range(&ranges, range);
		range.start += size / 2;
	}
	add_range(&ranges, range);

	return ranges;
}

/* Two words are a range if the second is a size, or has one. */
static bool names_partitions(char **args)
{
	refuse_small_build();
	if (!args[1] || (!args[2] && (isdigit((__u8)*args[1]) || strchr(args[1], '=')) &&
			 !find_mtd(args[1], named_device())))
		return false;

	return find_mtd(args[0], named_device());
}

void protect_set_command(char **args)
{
	struct ranges wanted;

	if (names_partitions(args)) {
		if (options.each_half)
			fail(STATUS_USAGE, "--each-half takes one range");
		/* The first selects the chip. */
		range_of_word(*args);
		wanted = ranges_of_mtds(args);
	} else if (args[1] && args[2]) {
		fail(STATUS_USAGE, "'%s' is no partition; " SET_TAKES, *args);
	} else {
		wanted = ranges_of_words(args);
	}

	protect_exactly(&wanted);
	protect_status_command(NULL);
}

/* Below volatile block locks may lie a stored range, which a power cycle would bring back. */
static void clear_hidden_range(void)
{
	__u32 stored = bytes_within(required_attr("stored_ranges"), (struct range){ 0, UINT_MAX });
	int ret;

	if (options.volatile_change || !by_block() || !stored || stored == device_size())
		return;

	ret = write_status("protection_scheme", "range", true);
	ret = ret ?: write_status("protected_ranges", "0 0", false);
	ret = write_status("protection_scheme", "block", true) ?: ret;
	if (ret)
		warning("a range stays stored: %s", strerror(ret));
}

void protect_clear_command(char **args)
{
	protect_exactly(&(struct ranges){});
	clear_hidden_range();
	protect_status_command(args);
}
