/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making a flash equal to an image.
 *
 * A block is the MTD's unit of erasing. A window is the blocks under one 64 KiB
 * erase of the chip, or one block if that is larger. Each window is planned, and
 * later written, on its own. Addresses count from the start of the MTD.
 */
#ifndef W25CTL_UPDATE_H
#define W25CTL_UPDATE_H

#include <time.h>

#include "lib.h"

#define MIN_WINDOW	65536
#define WINDOW_BLOCKS	(MIN_WINDOW / MIN_BLOCK)
#define MAX_ERASES	3

/* erase_plan.c: which blocks of a window to erase. Pure functions. */

struct erase {
	__u32 size;
	__u32 us;
};

/**
 * struct timing - what a chip can do, and how long that typically takes
 * @known: the driver has told; otherwise the times serve only to weigh the progress
 * @page_us: for programming a page
 * @erases: those within a window, in ascending order, the first being of one block
 * @count: of @erases
 * @chip: the erase of the whole chip; its size is 0 if there is none
 */
struct timing {
	bool known;
	__u32 page_us;
	struct erase erases[MAX_ERASES];
	int count;
	struct erase chip;
};

/**
 * struct window - what is to be done in a window; bit n of a mask is its block n
 * @blocks: how many it has
 * @spare: those that may be erased although they have not changed
 * @changed: those that must be erased
 * @pages: how many pages of each block must be programmed once it is erased
 */
struct window {
	unsigned int blocks;
	unsigned int spare;
	unsigned int changed;
	unsigned int pages[WINDOW_BLOCKS];
};

/**
 * struct cost - what some work takes
 * @us: the chip's typical time
 * @pages: programmed
 * @erases: how many commands of each kind in &struct timing
 */
struct cost {
	__u64 us;
	__u32 pages;
	__u32 erases[MAX_ERASES];
};

struct timing parse_timing(const char *text, __u32 block);
void add_cost(struct cost *sum, const struct cost *more);
unsigned int plan_window(const struct timing *timing, const struct window *window,
			 struct cost *cost);

/* image.c: the file that is to be written */

struct image {
	const char *name;
	int fd;
	__u32 size;
	struct timespec modified;
};

struct image open_image_for(const char *path, const struct mtd *mtd, __u32 *offset);
struct image open_backup(const char *path, const struct view *chip);
struct image blank_image(__u32 size);
void read_image(const struct image *image, __u8 *data, struct range range);
void move_image_off_flash(struct image *image);
void refuse_if_changed(const struct image *image);
bool is_blank_image(const struct image *image, struct range range);

/* compare.c */

void find_differences(const struct image *image, const struct view *view, __u32 offset,
		      struct range range, struct ranges *found);
void spare_read_only(const struct image *image, const struct view *view, __u32 offset,
		     struct range range);
_Noreturn void refuse_read_only(const struct mtd *mtd, __u32 at);

/* target.c: the MTD that is to be written */

struct target {
	struct mtd mtd;
	int fd;
	__u32 block;
	bool is_w25;
	struct timing timing;
};

/* @range of the MTD, in the chip's addresses. */
static inline struct range in_chip(const struct target *target, struct range range)
{
	return (struct range){ target->mtd.range.start + range.start, range.len };
}

void open_target(struct target *target, const struct mtd *mtd, const char *name);
int try_read_target(const struct target *target, __u8 *data, struct range range);
void read_target(const struct target *target, __u8 *data, struct range range);

/* locks.c: what of a target is protected or held */

void find_locks(const struct target *target, struct range span, __u8 *blocks);
_Noreturn void refuse_locked(const struct target *target, __u32 block_start);
void open_locks(const struct target *target, struct range range);
int open_locks_again(const struct target *target, struct range range);
int close_locks(const struct target *target, struct range range);
void check_closed(int err);
void try_opening(const struct target *target, struct range range);

/* update.c */

/**
 * struct update - a stretch of an image on its way into one MTD
 * @target: where it goes
 * @image: the file
 * @skip: where the stretch starts in that
 * @place: where it goes in the MTD. The caller sets the members up to here.
 * @span: @place, rounded out to whole blocks
 * @edges: what the flash held in @span before and after @place
 * @marks: a bit for each block of the MTD that is to be erased
 * @locks: one for each that is protected or held, if only in part
 * @in_use: the kernel uses some of @span
 * @differed: the last block that was compared has changed
 * @erased: the bytes in the marked blocks
 * @cost: of erasing and programming them
 * @at_once: one chip erase replaces the erases in @cost
 */
struct update {
	struct target target;
	struct image *image;
	__u32 skip;
	struct range place;
	struct range span;
	__u8 *edges;
	__u8 *marks;
	__u8 *locks;
	bool in_use;
	bool differed;
	__u32 erased;
	struct cost cost;
	bool at_once;
};

void plan_update(struct update *update);
bool next_run(const struct update *update, struct range *rest, struct range *run);
const char *apply_updates(struct update *updates, int count);

#endif /* W25CTL_UPDATE_H */
