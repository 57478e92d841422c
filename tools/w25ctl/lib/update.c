// SPDX-License-Identifier: GPL-2.0
/*
 * An update: three passes over the image, one window at a time. The first marks the
 * blocks to erase, the second erases and programs them, the third reads them back.
 */

#include <sys/mman.h>
#include <sys/param.h>

#include "update.h"

/* So much of a block nearly always shows that it has changed. */
#define GLANCE		16
#define TRIES		3

/* What the present window is to hold, and what the flash holds there. */
static __u8 *wanted, *found;
static bool has_erased;

/* For close_all(). */
static const struct update *first_update, *end_of_updates;

static __u32 window_size(const struct update *update)
{
	return MAX(update->target.block, MIN_WINDOW);
}

static void mark(const struct update *update, __u32 at)
{
	setbit(update->marks, at / update->target.block);
}

static bool is_marked(const struct update *update, __u32 at)
{
	return isset(update->marks, at / update->target.block);
}

static bool is_locked(const struct update *update, __u32 at)
{
	return isset(update->locks, at / update->target.block);
}

/* Take the next run of marked blocks off @rest. */
bool next_run(const struct update *update, struct range *rest, struct range *run)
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
	return (update->target.mtd.range.start + at) % window_size(update);
}

/* Move @range on to the image's part of the next window. It starts as empty. */
static bool next_window(const struct update *update, struct range *range)
{
	range->start += range->len;
	range->len = MIN(window_size(update) - offset_in_window(update, range->start),
			 end_of(update->span) - range->start);

	return range->len;
}

static void load_wanted(const struct update *update, struct range range)
{
	struct range part = common(range, update->place);
	__u32 head = part.start - range.start;

	memcpy(wanted, update->edges, head);
	part.start += update->skip - update->place.start;
	read_image(update->image, wanted + head, part);
	memcpy(wanted + head + part.len, update->edges + update->target.block,
	       range.len - head - part.len);
}

/* The bit of the block at @at in the masks of its window. */
static unsigned int bit_of(const struct update *update, __u32 at)
{
	return 1U << (offset_in_window(update, at) / update->target.block);
}

/* Load the image's part of a window, and describe it. Blocks with a mark count as changed. */
static struct window survey(const struct update *update, struct range range)
{
	__u32 block = update->target.block;
	struct window window = { .blocks = window_size(update) / block };
	unsigned int *pages = window.pages + offset_in_window(update, range.start) / block;

	load_wanted(update, range);
	for (__u32 done = 0; done < range.len; done += block, pages++) {
		__u32 at = range.start + done;

		/* A power cut would take the edges, so their blocks are not erased for speed. */
		if (overlap(update->place, (struct range){ at, block }) == block &&
		    !is_locked(update, at))
			window.spare |= bit_of(update, at);
		if (is_marked(update, at) ||
		    (options.all && (options.unprotect || !is_locked(update, at))))
			window.changed |= bit_of(update, at);
		for (__u32 page = done; page < done + block; page += PAGE)
			*pages += !is_blank(wanted + page, PAGE);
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

		read_target(&update->target, found, (struct range){ at, GLANCE });
		if (!memcmp(found, wanted + done, GLANCE))
			break;
		window->changed |= bit_of(update, at);
		window->changed = plan_window(&update->target.timing, window, &unused);
	}

	return done;
}

static void compare(struct update *update, struct range range, struct window *window)
{
	__u32 done = update->differed ? glance(update, range, window) : 0;

	read_target(&update->target, found + done,
		    (struct range){ range.start + done, range.len - done });
	for (; done < range.len; done += update->target.block) {
		update->differed = memcmp(found + done, wanted + done,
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

	if (update->erased != mtd->range.len || update->place.len != mtd->range.len)
		return;

	/* Another driver tells no times, nor that a protected block has made the chip ignore it. */
	update->at_once = timing->chip.size == mtd->range.len && us < update->cost.us;
	if (update->at_once)
		update->cost.us = us;
}

static bool has_locks(const struct update *update, struct range range)
{
	for (__u32 at = range.start; at < end_of(range); at += update->target.block)
		if (is_locked(update, at))
			return true;

	return false;
}

static void make_plan(struct update *update)
{
	const struct timing *timing = &update->target.timing;
	struct range range = { update->span.start, 0 };

	progress_begin("comparing", update->span.len, 0);
	while (next_window(update, &range)) {
		struct window window = survey(update, range);
		unsigned int erased;

		if (!options.all || has_locks(update, range))
			compare(update, range, &window);
		erased = plan_window(timing, &window, &update->cost);
		for (__u32 done = 0; done < range.len; done += update->target.block)
			if (erased & bit_of(update, range.start + done))
				mark(update, range.start + done);
		progress_update(end_of(range) - update->span.start);
	}

	for (int kind = 0; kind < timing->count; kind++)
		update->erased += update->cost.erases[kind] * timing->erases[kind].size;
	consider_chip_erase(update);
}

/* Return: from the first to the last block that is both marked and locked. */
static struct range locked_changes(const struct update *update)
{
	struct range range = {};

	for (__u32 at = update->span.start; at < end_of(update->span); at += update->target.block) {
		if (!is_marked(update, at) || !is_locked(update, at))
			continue;
		if (!range.len)
			range.start = at;
		range.len = at + update->target.block - range.start;
	}

	return range;
}

static void check_users(struct update *update)
{
	const struct target *target = &update->target;
	const char *user = user_of(target->mtd.chip, in_chip(target, update->span), ALL_USERS);

	update->in_use = user;
	if (!user || options.force)
		return;
	if (!options.dry_run)
		fail(STATUS_NEEDS_FORCE, "%s; stop using it, or add --force", user);

	warning("%s, so this would need --force", user);
}

static void load_edges(const struct update *update)
{
	struct range span = update->span, place = update->place;

	read_target(&update->target, update->edges,
		    (struct range){ span.start, place.start - span.start });
	read_target(&update->target, update->edges + update->target.block,
		    (struct range){ end_of(place), end_of(span) - end_of(place) });
}

/* Work out what is to be done, and refuse what may not be. Nothing changes. */
void plan_update(struct update *update)
{
	const struct target *target = &update->target;
	__u32 block = target->block, bitmap_size = target->mtd.range.len / block / CHAR_BIT + 1;
	__u32 start = update->place.start / block * block, end = end_of(update->place);

	update->span = (struct range){ start, roundup(end, block) - start };
	check_users(update);

	/* All MTDs of a chip have one erase size. */
	wanted = wanted ?: allocate(window_size(update));
	found = found ?: allocate(window_size(update));
	update->marks = allocate(bitmap_size);
	update->locks = allocate(bitmap_size);
	update->edges = allocate(2 * block);
	load_edges(update);
	find_locks(target, update->span, update->locks);

	update->differed = true;
	make_plan(update);
	if (!options.unprotect && locked_changes(update).len)
		refuse_locked(target, locked_changes(update).start);
	if (!options.unprotect && options.all && has_locks(update, update->span))
		warning("the protected blocks of mtd%u are not rewritten without --unprotect",
			target->mtd.index);
}

/* Dying of the signal also stops a script, which might otherwise go on to reboot. */
static void stop_if_asked(const struct update *update, const char *state)
{
	if (deferred_signal())
		fail_by_signal(deferred_signal(),
			       "stopped while mtd%u was %s; run the command again",
			       update->target.mtd.index, state);
}

/* The stock driver would spend a page's time on a blank page too. Return: 0 or an errno. */
static int program_run(const struct update *update, const __u8 *data, struct range run)
{
	__u32 from, to;
	int ret = 0;

	for (from = 0; from < run.len && !ret; from = to + PAGE) {
		to = from;
		while (to < run.len && !is_blank(data + to, PAGE))
			to += PAGE;
		ret = program_flash(update->target.fd, data + from,
				    (struct range){ run.start + from, to - from });
	}

	return ret;
}

/* Return: how many bytes at the start of @run are as in @data, or a negative errno. */
static long count_right(const struct update *update, const __u8 *data, struct range run)
{
	int ret = try_read_target(&update->target, found, run);
	long right = 0;

	if (ret)
		return -ret;
	if (!memcmp(found, data, run.len))
		return run.len;

	while (found[right] == data[right])
		right++;

	return right;
}

static void verify_run(const struct update *update, const __u8 *data, struct range run)
{
	long right = count_right(update, data, run);

	if (right < 0)
		fail(STATUS_FAILED, "cannot read mtd%u back from 0x%x on: %s",
		     update->target.mtd.index, run.start, read_error(-right));
	if (right < (long)run.len)
		fail(STATUS_FAILED, "verification failed: mtd%u has %02x at 0x%lx in place of %02x",
		     update->target.mtd.index, found[right], run.start + right, data[right]);
}

/* A refusal is a harmless one only while nothing has been erased. Return: 0 or an errno. */
static int erase_run(const struct update *update, struct range run)
{
	int ret = erase_flash(update->target.fd, run);

	has_erased |= ret != EROFS;

	return ret;
}

static void check_written(const struct update *update, __u32 at, int err)
{
	if (err)
		fail(has_erased ? STATUS_FAILED : STATUS_DENIED,
		     "cannot write mtd%u from 0x%x on: %s", update->target.mtd.index, at,
		     strerror(err));
}

/* Running the command again could not bring the edges back, so one fault does not end it. */
static void renew_run(const struct update *update, const __u8 *data, struct range run)
{
	bool has_edges = overlap(run, update->place) != run.len;
	int ret = 0;

	for (int tries = 0; tries < TRIES; tries++) {
		if (ret == EROFS && (!options.unprotect || open_locks_again(&update->target, run)))
			break;

		ret = update->at_once && !tries ? 0 : erase_run(update, run);
		ret = ret ?: program_run(update, data, run);
		if (!ret && (!has_edges || count_right(update, data, run) == (long)run.len))
			return;
	}

	if (has_edges && has_erased)
		warning("the bytes beside the image in its first or last block may be lost");
	check_written(update, run.start, ret);
	verify_run(update, data, run);
}

static void carry_out(struct update *update)
{
	const struct timing *timing = &update->target.timing;
	struct range range = { update->span.start, 0 }, rest, run;
	struct cost done = {};
	struct window window;

	progress_begin("writing", update->cost.us ?: 1, timing->known ? update->cost.us : 0);
	if (update->at_once)
		check_written(update, 0, erase_run(update, update->span));

	/* The update before this one may have had a part of the same block. */
	if (update->erased)
		load_edges(update);

	while (next_window(update, &range)) {
		if (!has_marks(update, range))
			continue;

		/* After a chip erase, nothing is whole before the end. */
		if (!update->at_once)
			stop_if_asked(update, "written only in part");
		window = survey(update, range);
		for (rest = range; next_run(update, &rest, &run);)
			renew_run(update, wanted + (run.start - range.start), run);

		/* Planning it again saves keeping each window's cost. */
		plan_window(timing, &window, &done);
		progress_update(update->at_once ? time_at_once(timing, &done) : done.us);
	}
}

/* Only at the end does it show whether a later write has landed on an earlier one. */
static void verify(struct update *update)
{
	struct range range = { update->span.start, 0 }, rest, run;

	progress_begin("verifying", update->span.len, 0);
	while (next_window(update, &range)) {
		if (!has_marks(update, range))
			continue;

		load_wanted(update, range);
		for (rest = range; next_run(update, &rest, &run);) {
			run = common(run, update->place);
			verify_run(update, wanted + (run.start - range.start), run);
		}
		progress_update(end_of(range) - update->span.start);
		stop_if_asked(update, "written but not yet verified");
	}
}

/* This program and the image may lie in the file system that is about to go. */
static void leave_the_flash(struct image *image)
{
	move_image_off_flash(image);
	if (mlockall(MCL_CURRENT | MCL_FUTURE))
		fail(STATUS_FAILED, "cannot keep w25ctl in memory: %s", strerror(errno));
}

/* Also what a killed run has left opened. */
static void close_all(void)
{
	int ret = 0;

	undo_on_failure(NULL);
	for (const struct update *each = first_update; each < end_of_updates; each++)
		ret = close_locks(&each->target, each->span) ?: ret;
	check_closed(ret);
}

/**
 * apply_updates() - carry out and verify what was planned
 * @updates: of one image, and for one chip
 * @count: their number, at least 1
 *
 * Return: the word for the result.
 */
const char *apply_updates(struct update *updates, int count)
{
	struct update *each, *end = updates + count;
	const char *chip = updates->target.mtd.chip;
	struct ranges changes = {};
	bool in_use = false;

	for (each = updates; each < end; each++) {
		if (each->erased)
			add_range(&changes, in_chip(&each->target, each->span));
		in_use |= each->in_use;
		if (options.dry_run)
			try_opening(&each->target, locked_changes(each));
	}
	refuse_if_changed(updates->image);
	progress_end();
	if (options.dry_run)
		return "planned";

	first_update = updates;
	end_of_updates = options.unprotect ? end : updates;
	if (!changes.count) {
		close_all();
		doubt_silent_chip(chip);
		return "unchanged";
	}

	if (in_use)
		leave_the_flash(updates->image);

	expect_changes(chip, changes);

	/* Between an erase and its programs, this process has the only copy of the edges. */
	defer_signals();
	undo_on_failure(close_all);
	for (each = updates; each < end; each++)
		if (locked_changes(each).len)
			open_locks(&each->target, locked_changes(each));
	for (each = updates; each < end; each++)
		carry_out(each);
	close_all();
	expect_changes(chip, (struct ranges){});

	refuse_if_changed(updates->image);
	for (each = updates; each < end; each++)
		verify(each);
	progress_end();
	doubt_silent_chip(chip);

	return "written";
}
