// SPDX-License-Identifier: GPL-2.0
/* Which blocks of a window to erase, so that the changed ones are renewed in the least time. */

#include "update.h"

/* @text is that of w25/typical_times, or NULL under another driver. */
struct timing parse_timing(const char *text, __u32 block)
{
	struct timing guess = { .page_us = 700, .erases = { { block, 50000 } }, .count = 1 };
	struct timing timing = { .known = true };
	struct range line;

	if (!text || !next_range(&text, &line))
		return guess;

	timing.page_us = line.len;
	while (next_range(&text, &line)) {
		struct erase erase = { line.start, line.len };

		/* OpenWrt's kernels can erase less than the erase size. */
		if (erase.size < block)
			continue;

		if (erase.size > MIN_WINDOW)
			timing.chip = erase;
		else if (timing.count < MAX_ERASES)
			timing.erases[timing.count++] = erase;
	}

	return timing.erases[0].size == block ? timing : guess;
}

void add_cost(struct cost *sum, const struct cost *more)
{
	sum->us += more->us;
	sum->pages += more->pages;
	for (int kind = 0; kind < MAX_ERASES; kind++)
		sum->erases[kind] += more->erases[kind];
}

/*
 * Plan @count blocks from @first on with erases up to @kind, and add to @cost.
 * The sizes nest, so each erase competes only with the best plan for its pieces.
 */
static unsigned int plan_blocks(const struct timing *timing, const struct window *window, int kind,
				unsigned int first, unsigned int count, struct cost *cost)
{
	unsigned int step = timing->erases[kind].size / timing->erases[0].size;
	unsigned int erased = 0;

	for (unsigned int at = first; at < first + count; at += step) {
		unsigned int mask = ((1U << step) - 1) << at, in_pieces;
		struct cost whole = {}, pieces = {};

		if (!(window->changed & mask))
			continue;

		for (unsigned int n = at; n < at + step; n++)
			whole.pages += window->pages[n];
		whole.us = timing->erases[kind].us + (__u64)whole.pages * timing->page_us;
		whole.erases[kind] = 1;

		if (kind) {
			in_pieces = plan_blocks(timing, window, kind - 1, at, step, &pieces);
			if (mask & ~(window->changed | window->spare) || pieces.us <= whole.us) {
				add_cost(cost, &pieces);
				erased |= in_pieces;
				continue;
			}
		}

		add_cost(cost, &whole);
		erased |= mask;
	}

	return erased;
}

/* Return: the blocks to erase. What that and their programming take is added to @cost. */
unsigned int plan_window(const struct timing *timing, const struct window *window,
			 struct cost *cost)
{
	return plan_blocks(timing, window, timing->count - 1, 0, window->blocks, cost);
}
