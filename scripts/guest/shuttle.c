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

#define WINDOW_SIZE	(64 << 20)

int main(int argc, char **argv)
{
	static char buf[1 << 16];
	size_t total = 0;
	char *window;
	ssize_t n;
	int fd;

	if (argc != 2)
		errx(2, "usage: shuttle ADDRESS < FILE");

	fd = open("/dev/mem", O_RDWR);
	if (fd < 0)
		err(1, "/dev/mem");

	window = mmap(NULL, WINDOW_SIZE, PROT_WRITE, MAP_SHARED, fd, strtoull(argv[1], NULL, 0));
	if (window == MAP_FAILED)
		err(1, "mmap");

	while ((n = read(STDIN_FILENO, buf, sizeof(buf))) > 0) {
		if (total + n > WINDOW_SIZE)
			errx(1, "the input is too large");
		memcpy(window + total, buf, n);
		total += n;
	}
	if (n < 0)
		err(1, "read");

	printf("%zu\n", total);
	return 0;
}
