// SPDX-License-Identifier: GPL-2.0
/*
 * The board's half of counting without a key on the board: pass on frames that
 * were signed elsewhere, and print the chip's replies. See signer.py.
 *
 * relay /dev/rpmc0 FRAME...
 *
 * Frames and replies are hex, and each reply has a line.
 */

#include <err.h>
#include <fcntl.h>
#include <mtd/rpmc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

/* The flags stay 0, so the kernel refuses a frame that would write a root key. */
static struct rpmc_frame parse_frame(const char *hex)
{
	struct rpmc_frame arg = { .len = strlen(hex) / 2 };

	if (strlen(hex) % 2 || arg.len > RPMC_FRAME_MAX || hex[strspn(hex, "0123456789abcdef")])
		errx(2, "'%s' is no frame", hex);

	for (__u32 i = 0; i < arg.len; i++)
		arg.frame[i] = strtoul((char[]){ hex[2 * i], hex[2 * i + 1], '\0' }, NULL, 16);

	return arg;
}

int main(int argc, char **argv)
{
	int fd;

	if (argc < 3)
		errx(2, "usage: relay DEVICE FRAME...");

	fd = open(argv[1], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[1]);

	for (int n = 2; n < argc; n++) {
		struct rpmc_frame arg = parse_frame(argv[n]);

		if (ioctl(fd, RPMC_IOC_FRAME, &arg))
			err(1, "frame %d", n - 1);

		for (int i = 0; i < RPMC_REPLY_SIZE; i++)
			printf("%02x", arg.reply[i]);
		putchar('\n');
	}

	return 0;
}
