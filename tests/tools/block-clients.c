// SPDX-License-Identifier: GPL-2.0
/*
 * A random run of programs that unlock, erase, write and lock one erase block at a time.
 *
 * block-clients stock|w25 SEED STEPS
 *
 * The steps depend on the seed alone. The output is the number of steps that ended in the right
 * cells. Under "w25" all of them must, and the lock ioctls must keep to their contract: an
 * unlock succeeds, a block that an unlock took can be locked again, and MEMISLOCKED and EROFS
 * follow the calls that succeeded.
 */

#include "common.h"

#define MAX_BLOCKS	20

enum manner { LIBUBOOTENV, SWUPDATE, FLASH_ERASE, MANNERS };

static const char *const manner_names[] = { "libubootenv", "swupdate", "flash_erase -u" };

struct step {
	enum manner manner;
	__u32 first, count;
	__u32 seed;
	bool relock, backwards, reopen;
};

static struct mtd_info_user info;
static bool strict;
static int mtd, array;
static __u64 rng;
static __u32 blocks;
/* What the cells and the set of locked blocks should be; the buffer for what the cells are. */
static __u8 *cells, *found;
static bool *locked;
static char where[128];

static int call(unsigned long request, __u32 block)
{
	return mtd_range(mtd, request, block * info.erasesize, info.erasesize);
}

static void unlock(__u32 block)
{
	int ret = call(MEMUNLOCK, block);

	expect(!strict || !ret, "%s: unlock of block %#x: %s", where, block, strerrorname_np(ret));
	locked[block] = false;
}

static void lock(__u32 block, bool was_locked)
{
	int ret = call(MEMLOCK, block);

	expect(!strict || !ret || (ret == EINVAL && !was_locked), "%s: lock of block %#x: %s",
	       where, block, strerrorname_np(ret));
	/* As under stock, the lock of a block that was found open may be rounded away. */
	locked[block] = !ret && (was_locked || call(MEMISLOCKED, block) == -1);
}

/* Like the real programs, these go on whatever an erase or a write returns. */
static void program(__u32 block)
{
	__u32 offset = block * info.erasesize;

	mtd_write(mtd, cells + offset, info.erasesize, offset);
}

static void run_step(const struct step *step)
{
	bool was_locked[MAX_BLOCKS];
	__u32 i, n;

	memcpy(was_locked, locked + step->first, step->count * sizeof(*locked));
	for (i = 0; i < step->count; i++) {
		n = step->first + i;
		if (step->manner != SWUPDATE || call(MEMISLOCKED, n) == -1)
			unlock(n);
		call(MEMERASE, n);
		if (step->manner == LIBUBOOTENV) {
			program(n);
			lock(n, was_locked[i]);
		}
	}
	if (step->manner == LIBUBOOTENV)
		return;

	for (i = 0; step->manner == SWUPDATE && i < step->count; i++)
		program(step->first + i);
	for (i = 0; step->relock && i < step->count; i++) {
		n = step->backwards ? step->count - 1 - i : i;
		/* A lock without an unlock before it is a new one, which a low /WP makes last. */
		if (step->manner != SWUPDATE || was_locked[n])
			lock(step->first + n, was_locked[n]);
	}
}

/* Boards keep these things at the ends of the chip and where a protected range can end. */
static __u32 choose_start(__u32 count)
{
	__u32 edge = blocks >> random_below(&rng, 8);
	int first = random_below(&rng, 2) ? edge : blocks - edge;

	first -= random_below(&rng, 3) * count / 2;
	if (!random_below(&rng, 4))
		first = random_below(&rng, blocks);
	if (first < 0)
		return 0;

	return first + count > blocks ? blocks - count : (__u32)first;
}

/* A program often comes back to the blocks of the step before. */
static void choose_step(struct step *step)
{
	if (!step->count || random_below(&rng, 3)) {
		step->count = 1 + random_below(&rng, random_below(&rng, 4) ? 4 : MAX_BLOCKS);
		step->first = choose_start(step->count);
	}
	step->manner = random_below(&rng, MANNERS);
	step->seed = step->manner == FLASH_ERASE ? 0 : 2 + random_below(&rng, 1000000);
	step->relock = random_below(&rng, 4);
	step->backwards = random_below(&rng, 2);
	step->reopen = random_below(&rng, 3);
}

static bool cells_are_right(__u32 offset, __u32 len)
{
	must_read(array, found, len, offset);
	return !memcmp(found, cells + offset, len);
}

static void check_block(__u32 block)
{
	int answer = -call(MEMISLOCKED, block);

	expect(answer == locked[block], "%s: MEMISLOCKED of block %#x is %d", where, block, answer);
	expect(!locked[block] || call(MEMERASE, block) == EROFS,
	       "%s: the locked block %#x is not refused", where, block);
}

/* Return: whether the step's blocks have the right cells. */
static bool take_step(const struct step *step)
{
	__u32 offset = step->first * info.erasesize, len = step->count * info.erasesize;
	__u32 n, end = step->first + step->count;
	bool right;

	pattern(cells + offset, step->seed, offset, len);
	run_step(step);
	if (step->reopen) {
		close(mtd);
		mtd = must_open("/dev/mtd0", O_RDWR);
	}

	for (n = step->first ? step->first - 1 : 0; strict && n <= end && n < blocks; n++)
		check_block(n);
	right = cells_are_right(offset, len);
	expect(right || !strict, "%s: wrong cells", where);
	memcpy(cells + offset, found, len);
	return right;
}

int main(int argc, char **argv)
{
	struct step step = {};
	__u32 n, right = 0;

	expect(argc == 4 && (!strcmp(argv[1], "stock") || !strcmp(argv[1], "w25")),
	       "usage: block-clients stock|w25 SEED STEPS");
	strict = !strcmp(argv[1], "w25");
	rng = number(argv[2]);

	mtd = must_open("/dev/mtd0", O_RDWR);
	array = must_open(SIM "array", O_RDONLY);
	expect(!ioctl(mtd, MEMGETINFO, &info), "MEMGETINFO: %s", strerrorname_np(errno));
	blocks = info.size / info.erasesize;
	cells = must_alloc(info.size);
	found = must_alloc(info.size);
	locked = must_alloc(blocks * sizeof(*locked));
	must_read(array, cells, info.size, 0);
	for (n = 0; n < blocks; n++)
		locked[n] = call(MEMISLOCKED, n) == -1;

	for (n = 1; n <= number(argv[3]); n++) {
		choose_step(&step);
		snprintf(where, sizeof(where), "step %u (%s on blocks %#x+%u)", n,
			 manner_names[step.manner], step.first, step.count);
		right += take_step(&step);
	}

	strcpy(where, "at the end");
	for (n = 0; strict && n < blocks; n++)
		check_block(n);
	expect(!strict || cells_are_right(0, info.size), "cells outside the steps have changed");
	printf("%u\n", right);
	return 0;
}
