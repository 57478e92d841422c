// SPDX-License-Identifier: GPL-2.0
/*
 * The two pictures of what is locked that the core of Linux 7.2 draws in debugfs,
 * in its format. It does so only for its own locking, and knows neither SEC nor
 * block locks. As there, the chip is not asked: they show what was last seen.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "w25.h"

#define W25_UNITS_PER_LINE	64
#define W25_UNITS_PER_GROUP	16

static void w25_show_run(const struct w25 *w25, struct seq_file *s, struct w25_range run,
			 const char *state)
{
	if (run.len)
		seq_printf(s, " %08x-%08x | %8s | %u\n", run.start, w25_range_end(run) - 1, state,
			   run.len / w25->part->layout->step);
}

static void w25_show_runs(struct w25 *w25, struct seq_file *s)
{
	struct w25_range rest = w25_whole_chip(w25), locked;
	u32 addr = 0;

	while (w25_map_walk(w25, &rest, W25_LOCKED, &locked)) {
		w25_show_run(w25, s, w25_range_between(addr, locked.start), "unlocked");
		w25_show_run(w25, s, locked, "locked");
		addr = w25_range_end(locked);
	}
	w25_show_run(w25, s, w25_range_between(addr, w25->part->size), "unlocked");
}

void w25_show_params(struct spi_nor *nor, struct seq_file *s)
{
	struct w25 *w25 = nor_to_w25(nor);

	if (!w25_drives(nor))
		return;

	mutex_lock(&w25->bus_lock);
	if (w25_has(w25, W25_CAN_PROTECT) && !w25_block_locks_unusable(w25)) {
		seq_puts(s, "\nlocked sectors\n");
		seq_puts(s, " region (in hex)   | status   | #sectors\n");
		seq_puts(s, " ------------------+----------+---------\n");
		w25_show_runs(w25, s);
	}
	mutex_unlock(&w25->bus_lock);
}

/* A unit is the smallest range without SEC, and counts as locked if all of it is. */
static void w25_show_units(struct w25 *w25, struct seq_file *s)
{
	struct w25_range unit = { .len = w25->part->layout->step };
	unsigned int n = 0, count = w25->part->size / unit.len;

	seq_printf(s, "Locked sectors map (x: locked, .: unlocked, unit: %ukiB)\n",
		   unit.len / SZ_1K);
	while (n < count) {
		if (n % W25_UNITS_PER_LINE == 0)
			seq_printf(s, " 0x%08x (#%5u): ", unit.start, n);
		seq_putc(s, w25_map_next(w25, unit, W25_OPEN | W25_OPENED).len ? '.' : 'x');

		unit.start += unit.len;
		n++;
		if (n % W25_UNITS_PER_GROUP == 0)
			seq_putc(s, ' ');
		if (n % W25_UNITS_PER_LINE == 0 || n == count)
			seq_putc(s, '\n');
	}
}

static int w25_lock_picture_show(struct seq_file *s, void *unused)
{
	struct w25 *w25 = s->private;
	int ret = 0;

	mutex_lock(&w25->bus_lock);
	if (w25_block_locks_unusable(w25))
		ret = -EOPNOTSUPP;
	else
		w25_show_units(w25, s);
	mutex_unlock(&w25->bus_lock);

	return ret;
}
DEFINE_SHOW_ATTRIBUTE(w25_lock_picture);

/* The file goes with the core's folder. */
void w25_debugfs_probe(struct w25 *w25)
{
	if (w25->nor.debugfs_root && w25_has(w25, W25_CAN_PROTECT))
		debugfs_create_file("locked-sectors-map", 0444, w25->nor.debugfs_root, w25,
				    &w25_lock_picture_fops);
}
