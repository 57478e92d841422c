// SPDX-License-Identifier: GPL-2.0
/*
 * One MTD call, with its errno by name.
 *
 * mtdop erase|lock|unlock|islocked FILE OFFSET LENGTH
 * mtdop fill|check FILE OFFSET LENGTH SEED
 * mtdop locks FILE lock|unlock OFFSET LENGTH...
 *
 * locks makes several calls from one process. It says "done" and waits for its input to end
 * at the verb "pause", and before it closes.
 * fill writes and check compares the pattern of SEED, in any file.
 */

#include "common.h"

static int check(int fd, __u32 offset, __u32 len, const __u8 *expected)
{
	__u8 *found = must_alloc(len);
	__u32 i = 0;

	must_read(fd, found, len, offset);
	if (!memcmp(found, expected, len))
		return 0;

	while (found[i] == expected[i])
		i++;
	errx(1, "%02x instead of %02x at %#x", found[i], expected[i], offset + i);
}

static int run(const char *verb, const char *path, __u32 offset, __u32 len, const char *seed)
{
	int ret, fd = must_open(path, strcmp(verb, "fill") ? O_RDWR : O_RDWR | O_CREAT);

	if (seed) {
		__u8 *buf = must_alloc(len);

		pattern(buf, number(seed), offset, len);
		if (!strcmp(verb, "fill"))
			return mtd_write(fd, buf, len, offset);
		if (!strcmp(verb, "check"))
			return check(fd, offset, len, buf);
	} else if (!strcmp(verb, "erase")) {
		return mtd_range(fd, MEMERASE, offset, len);
	} else if (!strcmp(verb, "lock")) {
		return mtd_range(fd, MEMLOCK, offset, len);
	} else if (!strcmp(verb, "unlock")) {
		return mtd_range(fd, MEMUNLOCK, offset, len);
	} else if (!strcmp(verb, "islocked")) {
		ret = mtd_range(fd, MEMISLOCKED, offset, len);
		if (ret > 0)
			return ret;
		printf("%d\n", -ret);
		return 0;
	}
	errx(2, "bad use of '%s'", verb);
}

static void wait_for_input(void)
{
	if (feof(stdin))
		return;

	puts("done");
	fflush(stdout);
	while (getchar() != EOF)
		;
}

static int locks(const char *path, char **words)
{
	int ret, fd = must_open(path, O_RDWR);

	for (; words[0] && words[1] && words[2]; words += 3) {
		if (!strcmp(words[0], "pause")) {
			wait_for_input();
			continue;
		}
		ret = mtd_range(fd, strcmp(words[0], "lock") ? MEMUNLOCK : MEMLOCK,
				number(words[1]), number(words[2]));
		expect(!ret, "%s: %s", words[0], strerrorname_np(ret));
	}
	wait_for_input();
	return 0;
}

int main(int argc, char **argv)
{
	int ret;

	if (argc > 3 && !strcmp(argv[1], "locks"))
		return locks(argv[2], argv + 3);
	if (argc != 5 && argc != 6)
		errx(2, "usage: mtdop VERB FILE OFFSET LENGTH [SEED]");

	ret = run(argv[1], argv[2], number(argv[3]), number(argv[4]), argv[5]);
	expect(!ret, "%s: %s", argv[1], strerrorname_np(ret));
	return 0;
}
