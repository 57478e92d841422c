/* SPDX-License-Identifier: GPL-2.0 */
/* What the test programs share. Whatever has no result to return exits on failure. */
#ifndef COMMON_H
#define COMMON_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/types.h>
#include <mtd/mtd-user.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define SIM	"/sys/kernel/debug/w25sim/0/"
#define SPI	"/sys/bus/spi/devices/spi0.0/"

#define KIB	1024U
#define MIB	(1024 * KIB)

/* For the headers that the KUnit suites share. */
#define __maybe_unused	__attribute__((unused))

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))
#define expect(cond, ...)	((cond) ? (void)0 : errx(1, __VA_ARGS__))

__u32 number(const char *text);
__u32 random_below(__u64 *state, __u32 limit);
void pattern(__u8 *buf, __u32 seed, __u32 offset, __u32 len);
__u64 now_ns(void);
void figure(__u64 value, const char *key, ...);

int must_open(const char *path, int flags);
void *must_alloc(size_t size);
void must_read(int fd, void *buf, __u32 len, __u32 offset);
__u64 timed_request(int fd, char kind, void *buf, __u32 start, __u32 len);

/* These return 0 or an errno; mtd_range() also the answer of MEMISLOCKED, negated. */
int mtd_range(int fd, unsigned long request, __u32 start, __u32 len);
int mtd_write(int fd, const void *buf, __u32 len, __u32 offset);
int put_text(const char *path, const char *text);

void sim_control(const char *format, ...);
__u64 sim_value(const char *file, const char *key);
void expect_no_violations(void);
void rebind(void);

#endif /* COMMON_H */
