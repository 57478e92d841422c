// SPDX-License-Identifier: GPL-2.0
/*
 * shuttle ADDRESS < FILE: hand FILE to the host through guest RAM that the
 * kernel does not use and QEMU keeps in a file. Prints the length. The debug
 * lane's board has no virtio, and a serial port is too slow for 32 MiB.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The largest chip, and the rest of its state. */
#define MAX_TOTAL	(257 << 20)

int main(int argc, char **argv)
{
	static char buf[1 << 20];
	size_t total = 0, n;
	int fd;

	if (argc != 2)
		errx(2, "usage: shuttle ADDRESS < FILE");

	fd = open("/dev/mem", O_RDWR);
	if (fd < 0)
		err(1, "/dev/mem");

	/* Only the last piece is short, so each starts on a page. */
	while ((n = fread(buf, 1, sizeof(buf), stdin)) > 0) {
		char *window;

		if (total + n > MAX_TOTAL)
			errx(1, "the input is too large");
		window = mmap(NULL, n, PROT_WRITE, MAP_SHARED, fd,
			      strtoull(argv[1], NULL, 0) + total);
		if (window == MAP_FAILED)
			err(1, "mmap");
		memcpy(window, buf, n);
		munmap(window, n);
		total += n;
	}
	if (ferror(stdin))
		err(1, "read");

	printf("%zu\n", total);
	return 0;
}
