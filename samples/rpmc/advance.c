// SPDX-License-Identifier: GPL-2.0
/*
 * Bind a key from the keyring to a counter, raise that to a value, and print what the chip signs.
 *
 * advance /dev/rpmc0 COUNTER KEY_SERIAL VALUE
 */

#include <err.h>
#include <fcntl.h>
#include <mtd/rpmc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

/* Each step wears the chip, and none can be undone. */
#define LARGEST_STEP	32

static __u32 number(const char *text)
{
	char *end;
	unsigned long long value = strtoull(text, &end, 10);

	if (*text < '0' || *text > '9' || *end || value != (__u32)value)
		errx(2, "'%s' is no number of 32 bits", text);

	return value;
}

int main(int argc, char **argv)
{
	struct rpmc_value now = {};
	struct rpmc_key key = {};
	__u32 goal;
	int fd;

	if (argc != 5)
		errx(2, "usage: advance DEVICE COUNTER KEY_SERIAL VALUE");

	key.counter = number(argv[2]);
	key.serial = number(argv[3]);
	goal = number(argv[4]);
	fd = open(argv[1], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[1]);

	if (ioctl(fd, RPMC_IOC_BIND, &key))
		err(1, "cannot bind the key");

	now.counter = key.counter;
	if (ioctl(fd, RPMC_IOC_READ, &now))
		err(1, "cannot read the counter");
	if (now.value > goal || goal - now.value > LARGEST_STEP)
		errx(1, "the counter is at %u, so %u is refused", now.value, goal);

	/* An increment names the value before it, and returns the one after it. */
	while (now.value < goal)
		if (ioctl(fd, RPMC_IOC_INCREMENT, &now))
			err(1, "cannot raise the counter from %u", now.value);

	printf("%u\n", now.value);

	return 0;
}
