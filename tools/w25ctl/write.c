// SPDX-License-Identifier: GPL-2.0
/*
 * w25ctl write: three passes over the image, one window at a time. The first marks
 * the blocks to erase, the second erases and programs them, the third reads them back.
 */

#include <signal.h>
#include <stdatomic.h>
#include <sys/param.h>

#include "write.h"

/* So much of a block nearly always shows that it has changed. */
#define GLANCE		16

/**
 * struct update - one run of the command
 * @target: where the image goes
 * @image: the file
 * @span: the image's size, rounded up to whole blocks
 * @window_size: in bytes
 * @tail: what the flash held between the image's end and @span
 * @wanted: what the present window is to hold
 * @found: what the flash holds there
 * @differed: the last block that was compared has changed
 * @erased: the bytes in the marked blocks
 * @cost: of erasing and programming them
 * @at_once: one chip erase replaces the erases in @cost
 */
struct update {
	struct target target;
	struct image image;
	__u32 span;
	__u32 window_size;
	__u8 *tail;
	__u8 *wanted;
	__u8 *found;
	bool differed;
	__u32 erased;
	struct cost cost;
	bool at_once;
};

/* A bit for each block that an MTD can have. A chip of 256 MiB touches 8 KiB of it. */
static __u8 marks[UINT_MAX / MIN_BLOCK / CHAR_BIT + 1];
static atomic_int stop_signal;

static void mark(const struct update *update, __u32 at)
{
	setbit(marks, at / update->target.block);
}

static bool is_marked(const struct update *update, __u32 at)
{
	return isset(marks, at / update->target.block);
}

/* Take the next run of marked blocks off @rest. */
static bool next_run(const struct update *update, struct range *rest, struct range *run)
{
	__u32 at = rest->start, end = rest->start + rest->len;

	while (at < end && !is_marked(update, at))
		at += update->target.block;
	run->start = at;
	while (at < end && is_marked(update, at))
		at += update->target.block;
	run->len = at - run->start;
	*rest = (struct range){ at, end - at };

	return run->len;
}

static bool has_marks(const struct update *update, struct range range)
{
	struct range run;

	return next_run(update, &range, &run);
}

/* Windows are aligned in the chip, which a partition need not be. */
static __u32 offset_in_window(const struct update *update, __u32 at)
{
	return (update->target.mtd.range.start + at) % update->window_size;
}

/* Move @range on to the image's part of the next window. It starts as empty. */
static bool next_window(const struct update *update, struct range *range)
{
	range->start += range->len;
	range->len = MIN(update->window_size - offset_in_window(update, range->start),
			 update->span - range->start);

	return range->len;
}

static void load_wanted(struct update *update, struct range range)
{
	__u32 len = MIN(range.len, update->image.size - range.start);

	read_image(&update->image, update->wanted, (struct range){ range.start, len });
	memcpy(update->wanted + len, update->tail, range.len - len);
}

static bool is_blank(const __u8 *page)
{
	return *page == 0xff && !memcmp(page, page + 1, PAGE - 1);
}

/* The bit of the block at @at in the masks of its window. */
static unsigned int bit_of(const struct update *update, __u32 at)
{
	return 1U << (offset_in_window(update, at) / update->target.block);
}

/* Load the image's part of a window, and describe it. Blocks with a mark count as changed. */
static struct window survey(struct update *update, struct range range)
{
	__u32 block = update->target.block;
	struct window window = { .blocks = update->window_size / block };
	unsigned int *pages = window.pages + offset_in_window(update, range.start) / block;

	load_wanted(update, range);
	for (__u32 done = 0; done < range.len; done += block, pages++) {
		__u32 at = range.start + done;

		/* A power cut would take the tail, so its block is not erased for speed alone. */
		if (at + block <= update->image.size)
			window.spare |= bit_of(update, at);
		if (options.all || is_marked(update, at))
			window.changed |= bit_of(update, at);
		for (__u32 page = done; page < done + block; page += PAGE)
			*pages += !is_blank(update->wanted + page);
	}

	return window;
}

/*
 * Changes come in runs. Within one, a glance at a block saves reading it, and a
 * block that will be erased with its neighbours needs none. Return: the bytes settled.
 */
static __u32 glance(const struct update *update, struct range range, struct window *window)
{
	struct cost unused = {};
	__u32 done;

	for (done = 0; done < range.len; done += update->target.block) {
		__u32 at = range.start + done;

		if (window->changed & bit_of(update, at))
			continue;

		read_target(&update->target, update->found, (struct range){ at, GLANCE });
		if (!memcmp(update->found, update->wanted + done, GLANCE))
			break;
		window->changed |= bit_of(update, at);
		window->changed = plan_window(&update->target.timing, window, &unused);
	}

	return done;
}

static void compare(struct update *update, struct range range, struct window *window)
{
	__u32 done = update->differed ? glance(update, range, window) : 0;

	read_target(&update->target, update->found + done,
		    (struct range){ range.start + done, range.len - done });
	for (; done < range.len; done += update->target.block) {
		update->differed = memcmp(update->found + done, update->wanted + done,
					  update->target.block);
		if (update->differed)
			window->changed |= bit_of(update, range.start + done);
	}
}

static __u64 time_at_once(const struct timing *timing, const struct cost *cost)
{
	return timing->chip.us + (__u64)cost->pages * timing->page_us;
}

/* A chip erase never takes a block that could stay, nor bytes that only this process would have. */
static void consider_chip_erase(struct update *update)
{
	const struct timing *timing = &update->target.timing;
	const struct mtd *mtd = &update->target.mtd;
	__u64 us = time_at_once(timing, &update->cost);

	if (update->erased != mtd->range.len || update->image.size != mtd->range.len)
		return;

	/* The stock driver has nothing between a block and the whole chip. */
	if (!timing->known)
		update->at_once = !mtd->is_partition;
	else
		update->at_once = timing->chip.size == mtd->range.len && us < update->cost.us;
	if (update->at_once)
		update->cost.us = us;
}

static void make_plan(struct update *update)
{
	const struct timing *timing = &update->target.timing;
	struct range range = {};

	progress_begin("comparing", update->span, 0);
	while (next_window(update, &range)) {
		struct window window = survey(update, range);
		unsigned int erased;

		if (!options.all)
			compare(update, range, &window);
		erased = plan_window(timing, &window, &update->cost);
		for (__u32 done = 0; done < range.len; done += update->target.block)
			if (erased & bit_of(update, range.start + done))
				mark(update, range.start + done);
		progress_update(range.start + range.len);
	}

	for (int kind = 0; kind < timing->count; kind++)
		update->erased += update->cost.erases[kind] * timing->erases[kind].size;
	consider_chip_erase(update);
}

static void note_signal(int number)
{
	stop_signal = number;
}

/* Between an erase and its programs, this process has the only copy of the tail. */
static void defer_signals(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	struct sigaction old, action = { .sa_handler = note_signal, .sa_flags = SA_RESTART };

	for (size_t i = 0; i < sizeof(numbers) / sizeof(*numbers); i++)
		if (!sigaction(numbers[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(numbers[i], &action, NULL);
}

/* Dying of the signal also stops a script, which might otherwise go on to reboot. */
static void stop_if_asked(const struct update *update, const char *state)
{
	if (stop_signal)
		fail_by_signal(stop_signal, "stopped while mtd%u was %s; run the command again",
			       update->target.mtd.index, state);
}

/* The stock driver would spend a page's time on a blank page too. */
static void program_run(const struct update *update, const __u8 *data, struct range run)
{
	__u32 from, to;

	for (from = 0; from < run.len; from = to + PAGE) {
		to = from;
		while (to < run.len && !is_blank(data + to))
			to += PAGE;
		program_target(&update->target, data + from,
			       (struct range){ run.start + from, to - from });
	}
}

static void carry_out(struct update *update)
{
	const struct timing *timing = &update->target.timing;
	struct range range = {}, rest, run;
	struct cost done = {};
	struct window window;

	progress_begin("writing", update->cost.us ?: 1, timing->known ? update->cost.us : 0);
	if (update->at_once)
		erase_target(&update->target, (struct range){ 0, update->span });

	while (next_window(update, &range)) {
		if (!has_marks(update, range))
			continue;

		stop_if_asked(update, "written only in part");
		window = survey(update, range);
		for (rest = range; next_run(update, &rest, &run);) {
			if (!update->at_once)
				erase_target(&update->target, run);
			program_run(update, update->wanted + (run.start - range.start), run);
		}

		/* Planning it again saves keeping each window's cost. */
		plan_window(timing, &window, &done);
		progress_update(update->at_once ? time_at_once(timing, &done) : done.us);
	}
}

static void verify_run(const struct update *update, const __u8 *data, struct range run)
{
	__u32 at = 0;

	read_target(&update->target, update->found, run);
	if (!memcmp(update->found, data, run.len))
		return;

	while (update->found[at] == data[at])
		at++;
	fail(STATUS_FAILED, "verification failed: mtd%u has %02x at 0x%x in place of %02x",
	     update->target.mtd.index, update->found[at], run.start + at, data[at]);
}

/* Only at the end does it show whether a later write has landed on an earlier one. */
static void verify(struct update *update)
{
	struct range range = {}, rest, run;

	progress_begin("verifying", update->span, 0);
	while (next_window(update, &range)) {
		if (!has_marks(update, range))
			continue;

		load_wanted(update, range);
		for (rest = range; next_run(update, &rest, &run);)
			verify_run(update, update->wanted + (run.start - range.start), run);
		progress_update(range.start + range.len);
		stop_if_asked(update, "written but not yet verified");
	}
}

static void refuse_if_changed(const struct update *update)
{
	if (image_has_changed(&update->image))
		fail(STATUS_FAILED, "%s has changed meanwhile; run the command again",
		     update->image.name);
}

static void show_erases(__u32 size, __u32 count)
{
	if (!count)
		return;
	if (!options.json) {
		out_text(NULL, "%u of %s", count, size_text(size));
		return;
	}

	out_open(NULL, '{');
	out_number("size", size);
	out_number("count", count);
	out_close();
}

static void show_plan(const struct update *update)
{
	const struct timing *timing = &update->target.timing;
	struct range run, rest = { 0, update->span };

	out_text("mtd", "mtd%u", update->target.mtd.index);
	out_size("image", update->image.size);
	out_size("erase", update->erased);
	out_size("program", update->cost.pages * PAGE);
	if (!update->erased && !options.json)
		return;

	out_open("erase_commands", '[');
	if (update->at_once)
		show_erases(update->span, 1);
	else
		for (int kind = 0; kind < timing->count; kind++)
			show_erases(timing->erases[kind].size, update->cost.erases[kind]);
	out_close();

	if (options.dry_run) {
		out_open("ranges", '[');
		while (next_run(update, &rest, &run))
			out_range(NULL, run);
		out_close();
	}
	if (timing->known)
		out_number("typical_ms", (update->cost.us + 500) / 1000);
}

static void prepare(struct update *update, const char *file, const char *mtd)
{
	struct target *target = &update->target;
	struct range tail;

	open_target(mtd, target);
	update->image = open_image(file, &target->mtd);
	update->span = roundup(update->image.size, target->block);
	refuse_if_protected(target, update->span);

	update->window_size = MAX(target->block, MIN_WINDOW);
	update->wanted = allocate(update->window_size);
	update->found = allocate(update->window_size);
	update->tail = allocate(target->block);
	tail = (struct range){ update->image.size, update->span - update->image.size };
	read_target(target, update->tail, tail);
}

void write_command(char **args)
{
	struct update update = { .differed = true };
	const char *result = options.dry_run ? "planned" : "unchanged";

	prepare(&update, args[0], args[1]);
	make_plan(&update);
	refuse_if_changed(&update);
	if (update.erased && !options.dry_run) {
		defer_signals();
		carry_out(&update);
		refuse_if_changed(&update);
		verify(&update);
		result = "written";
	}
	progress_end();

	show_plan(&update);
	out_text("result", "%s", result);
	free(update.wanted);
	free(update.found);
	free(update.tail);
}
