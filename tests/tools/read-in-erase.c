// SPDX-License-Identifier: GPL-2.0
/*
 * read-in-erase MTD ERASE_OFFSET READ_OFFSET SEED
 *
 * Erase 64 KiB, and check the pattern of SEED at READ_OFFSET again and again until that has
 * ended. On a board, which runs in real time, a shell is too slow to meet the erase for sure.
 */

#include <sys/wait.h>

#include "common.h"

#define ERASE_LEN	0x10000
#define READ_LEN	151
#define PAUSE_US	10000

int main(int argc, char **argv)
{
	__u8 expected[READ_LEN], found[READ_LEN];
	int fd, status;
	pid_t eraser;

	if (argc != 5)
		errx(2, "usage: read-in-erase MTD ERASE_OFFSET READ_OFFSET SEED");

	fd = must_open(argv[1], O_RDWR);
	pattern(expected, number(argv[4]), number(argv[3]), READ_LEN);
	eraser = fork();
	expect(eraser >= 0, "fork failed");
	if (!eraser)
		return mtd_range(fd, MEMERASE, number(argv[2]), ERASE_LEN);

	do {
		must_read(fd, found, READ_LEN, number(argv[3]));
		expect(!memcmp(found, expected, READ_LEN), "wrong data during the erase");
		usleep(PAUSE_US);
	} while (!waitpid(eraser, &status, WNOHANG));
	expect(!status, "the erase failed");

	return 0;
}
