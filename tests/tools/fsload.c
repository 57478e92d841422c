// SPDX-License-Identifier: GPL-2.0
/*
 * fsload DIR: replace the files in DIR in turn, until that fails.
 * fsload DIR check: see that all that was synced is whole. It must follow each cut or kill.
 *
 * /tmp/synced holds the number of the last generation that was synced and
 * renamed into place. Generation n lives in file n % FILES.
 */

#include "common.h"

#define FILES		6
#define MAX_SIZE	20000

static __u8 data[MAX_SIZE], found[MAX_SIZE + 1];

static __u32 contents(__u32 generation)
{
	__u64 state = generation;
	__u32 size = 1 + random_below(&state, MAX_SIZE);

	pattern(data, generation, 0, size);
	return size;
}

static bool holds(__u32 generation)
{
	char name[] = { '0' + generation % FILES, '\0' };
	int fd = open(name, O_RDONLY);
	ssize_t size = fd < 0 ? -1 : read(fd, found, sizeof(found));

	close(fd);
	return size == (ssize_t)contents(generation) && !memcmp(found, data, size);
}

static bool replace(__u32 generation, int dir)
{
	char name[] = { '0' + generation % FILES, '\0' };
	int fd = open("new", O_WRONLY | O_CREAT | O_TRUNC, 0644);
	ssize_t size = contents(generation);

	return fd >= 0 && write(fd, data, size) == size && !fsync(fd) && !close(fd) &&
	       !rename("new", name) && !fsync(dir);
}

static __u32 check(__u32 synced)
{
	__u32 n;

	/* The generation that was cut short may or may not have arrived. */
	synced += holds(synced + 1);
	for (n = synced; n && n + FILES > synced; n--)
		expect(holds(n), "generation %u of %u is lost or damaged", n, synced);

	/* A rename on JFFS2 that is cut short leaves both names on one file. */
	unlink("new");
	return synced;
}

static void note(int log, __u32 synced)
{
	expect(!mtd_write(log, &synced, sizeof(synced), 0), "cannot write the log");
}

static __u32 load(int log, __u32 synced)
{
	int n, dir = must_open(".", O_RDONLY);

	for (n = 0; replace(synced + 1, dir); n++) {
		note(log, ++synced);
		expect(n < 2000, "the power was never cut");
	}

	return synced;
}

int main(int argc, char **argv)
{
	int log = must_open("/tmp/synced", O_RDWR | O_CREAT);
	__u32 synced = 0;

	expect(argc >= 2 && !chdir(argv[1]), "usage: fsload DIR [check]");
	expect(read(log, &synced, sizeof(synced)) >= 0, "cannot read the log");
	synced = argc == 2 ? load(log, synced) : check(synced);
	note(log, synced);
	printf("%u\n", synced);
	return 0;
}
