/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the files of "w25ctl write" share.
 *
 * A block is the MTD's unit of erasing. A window is the blocks under one 64 KiB
 * erase of the chip, or one block if that is larger. Each window is planned, and
 * later written, on its own. Addresses count from the start of the MTD.
 */
#ifndef W25CTL_WRITE_H
#define W25CTL_WRITE_H

#include <time.h>

#include "w25ctl.h"

#define PAGE		256
#define MIN_BLOCK	4096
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

struct image open_image(const char *path, const struct mtd *mtd);
void read_image(const struct image *image, __u8 *data, struct range range);
bool image_has_changed(const struct image *image);

/* target.c: the MTD that is to be written */

struct target {
	struct mtd mtd;
	int fd;
	__u32 block;
	bool is_w25;
	struct timing timing;
};

void open_target(const char *name, struct target *target);
void refuse_if_protected(const struct target *target, __u32 len);
void read_target(const struct target *target, __u8 *data, struct range range);
void erase_target(const struct target *target, struct range range);
void program_target(const struct target *target, const __u8 *data, struct range range);

#endif /* W25CTL_WRITE_H */
