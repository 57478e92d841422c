// SPDX-License-Identifier: GPL-2.0

#include <stdarg.h>
#include <time.h>

#include "common.h"

__u32 number(const char *text)
{
	char *end;
	__u32 value = strtoul(text, &end, 0);

	expect(*text && !*end, "'%s' is not a number", text);
	return value;
}

static __u64 mix(__u64 x)
{
	x = (x ^ x >> 31) * 0x9e3779b97f4a7c15ULL;
	x = (x ^ x >> 29) * 0x9e3779b97f4a7c15ULL;
	return x ^ x >> 32;
}

__u32 random_below(__u64 *state, __u32 limit)
{
	*state += 0x9e3779b97f4a7c15ULL;
	return (__u32)mix(*state) % limit;
}

/* Random bytes that depend on their offset, so that a wrong address shows. Seed 0 is blank. */
void pattern(__u8 *buf, __u32 seed, __u32 offset, __u32 len)
{
	while (len) {
		__u64 word = seed ? mix((__u64)seed << 32 | offset / 8) : ~0ULL;
		__u32 step = offset % 8 || len < 8 ? 1 : 8;

		if (step == 8)
			memcpy(buf, &word, 8);
		else
			*buf = ((__u8 *)&word)[offset % 8];
		buf += step;
		offset += step;
		len -= step;
	}
}

__u64 now_ns(void)
{
	struct timespec ts;

	clock_gettime(CLOCK_MONOTONIC, &ts);
	return ts.tv_sec * 1000000000ULL + ts.tv_nsec;
}

/* Print a line "key value". */
void figure(__u64 value, const char *key, ...)
{
	va_list args;

	va_start(args, key);
	vprintf(key, args);
	va_end(args);
	printf(" %llu\n", (unsigned long long)value);
}

int must_open(const char *path, int flags)
{
	int fd = open(path, flags, 0644);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

void *must_alloc(size_t size)
{
	void *p = calloc(1, size ? size : 1);

	expect(p, "out of memory");
	return p;
}

void must_read(int fd, void *buf, __u32 len, __u32 offset)
{
	__u32 done;
	ssize_t n;

	for (done = 0; done < len; done += n) {
		n = pread(fd, (char *)buf + done, len - done, offset + done);
		expect(n > 0, "read at %#x: %s", offset + done, n ? strerrorname_np(errno) : "end");
	}
}

int mtd_range(int fd, unsigned long request, __u32 start, __u32 len)
{
	struct erase_info_user range = { start, len };
	int ret = ioctl(fd, request, &range);

	return ret < 0 ? errno : -ret;
}

int mtd_write(int fd, const void *buf, __u32 len, __u32 offset)
{
	__u32 done;
	ssize_t n;

	for (done = 0; done < len; done += n) {
		n = pwrite(fd, (const char *)buf + done, len - done, offset + done);
		if (n <= 0)
			return n ? errno : ENOSPC;
	}
	return 0;
}

/* Return: the ns that a read, a write or an erase takes, by the first letter of its kind. */
__u64 timed_request(int fd, char kind, void *buf, __u32 start, __u32 len)
{
	__u64 begin = now_ns();

	if (kind == 'r')
		must_read(fd, buf, len, start);
	else if (kind == 'w')
		expect(!mtd_write(fd, buf, len, start), "write failed");
	else
		expect(!mtd_range(fd, MEMERASE, start, len), "erase failed");
	return now_ns() - begin;
}

int put_text(const char *path, const char *text)
{
	int fd = must_open(path, O_WRONLY);
	int ret = write(fd, text, strlen(text)) < 0 ? errno : 0;

	close(fd);
	return ret;
}

void sim_control(const char *format, ...)
{
	char text[80];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	expect(!put_text(SIM "control", text), "the emulator refused '%s'", text);
}

/* A value from the emulator's "state" or "stats"; an opcode that it has not seen counts 0. */
__u64 sim_value(const char *file, const char *key)
{
	char text[4096] = "\n", name[64], *found;
	int fd;

	snprintf(name, sizeof(name), SIM "%s", file);
	fd = must_open(name, O_RDONLY);
	expect(read(fd, text + 1, sizeof(text) - 2) > 0, "cannot read %s", name);
	close(fd);

	snprintf(name, sizeof(name), "\n%s=", key);
	found = strstr(text, name);
	expect(found || !strncmp(key, "op_", 3), "no %s in %s", key, file);
	return found ? strtoull(found + strlen(name), NULL, 0) : 0;
}

void expect_no_violations(void)
{
	int fd = must_open(SIM "violations", O_RDONLY);
	char text[512] = "";

	expect(!read(fd, text, sizeof(text) - 1), "%s", text);
	close(fd);
}

void rebind(void)
{
	expect(!put_text("/sys/bus/spi/drivers/spi-nor/unbind", "spi0.0") &&
	       !put_text("/sys/bus/spi/drivers/spi-nor/bind", "spi0.0"), "cannot bind again");
}
