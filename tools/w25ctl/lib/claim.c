// SPDX-License-Identifier: GPL-2.0
/*
 * Commands that change a chip follow each other, and those that read it come in between.
 *
 * The lock is flock() on the chip's folder in sysfs, which scripts can take too. But each
 * network namespace has a sysfs of its own. All eventfds of a system share one inode, so a
 * byte of that, chosen by the chip's path, is locked as well.
 */

#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <unistd.h>

#include "lib.h"

#define LOOK_US		10000
/* Enough for another command to rewrite the largest chip at its slowest. */
#define PATIENCE_HOURS	4

#define FIRST_BYTE	0x25000000
#define BYTES		0x01000000

static int folder = -1, anywhere;

static struct flock byte_for(const char *chip, bool changes)
{
	struct flock lock = { .l_type = changes ? F_WRLCK : F_RDLCK, .l_start = FIRST_BYTE };
	__u32 hash = 0;

	/* Nothing tells which chips lie under it. */
	if (is_concatenation(chip)) {
		lock.l_len = BYTES;
		return lock;
	}

	for (const char *c = chip; *c; c++)
		hash = hash * 31 + *c;
	lock.l_start += hash % BYTES;
	lock.l_len = 1;

	return lock;
}

/* Return: whether both locks are held. One that the system does not offer counts as held. */
static bool try_locks(const char *chip, bool changes)
{
	struct flock lock = byte_for(chip, changes);

	if (flock(folder, LOCK_NB | (changes ? LOCK_EX : LOCK_SH)) && errno == EWOULDBLOCK)
		return false;

	return !fcntl(anywhere, F_OFD_SETLK, &lock) || errno != EAGAIN;
}

/**
 * claim_chip() - wait for the other commands, and keep them out until this program ends
 * @chip: its folder in sysfs
 * @changes: this command may change it; otherwise other readers are let in
 *
 * Only the first call counts. Input that may come from another w25ctl must have been read.
 */
void claim_chip(const char *chip, bool changes)
{
	__u64 end = now_us() + PATIENCE_HOURS * 3600000000ULL;

	if (folder >= 0)
		return;

	folder = open(chip, O_RDONLY | O_DIRECTORY);
	if (folder < 0)
		fail(STATUS_NO_DEVICE, "cannot open %s: %s", chip, strerror(errno));

	anywhere = eventfd(0, 0);
	for (bool first = true; !try_locks(chip, changes); first = false) {
		if (first && isatty(STDERR_FILENO))
			warning("waiting for another command on %s", leaf_of(chip));
		if (now_us() > end)
			fail(STATUS_FAILED, "another command has kept %s for %d hours",
			     leaf_of(chip), PATIENCE_HOURS);
		usleep(LOOK_US);
	}
}

/* Let the others in, so that claim_chip() counts again. */
void release_chip(void)
{
	close(anywhere);
	close(folder);
	folder = -1;
}
