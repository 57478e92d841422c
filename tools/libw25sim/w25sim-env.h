/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The user-space side of chip/env.h: the kernel's names that the chip model
 * uses, on top of the C library. Each does only as much as the model needs.
 */
#ifndef W25SIM_ENV_H
#define W25SIM_ENV_H

#include <assert.h>
#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <linux/types.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/sha256.h"

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#define U8_MAX		UINT8_MAX
#define U16_MAX		UINT16_MAX
#define U32_MAX		UINT32_MAX
#define U64_MAX		UINT64_MAX
#define SZ_1K		0x400
#define SZ_4K		0x1000
#define SZ_8K		0x2000
#define SZ_32K		0x8000
#define SZ_64K		0x10000
#define SZ_512K		0x80000
#define SZ_16M		0x1000000
#define NSEC_PER_USEC	1000L
#define NSEC_PER_MSEC	1000000L
#define HZ_PER_MHZ	1000000UL

#define __aligned(bytes)		__attribute__((aligned(bytes)))
#define __printf(text, first)		__attribute__((format(printf, text, first)))
#define __nonstring
#define ARRAY_SIZE(array)		(sizeof(array) / sizeof(*(array)))
#define sizeof_field(type, ...)		sizeof(((type *)NULL)->__VA_ARGS__)

#define pr_err(...)			fprintf(stderr, __VA_ARGS__)
#define pr_err_ratelimited		pr_err

/* Arithmetic, all of it unsigned */
#define BIT(n)				(1UL << (n))
#define GENMASK(high, low)		((U32_MAX >> (31 - (high))) & (U32_MAX << (low)))
#define IS_ALIGNED(n, unit)		((n) % (unit) == 0)
#define ilog2(n)			(31 - __builtin_clz(n))
#define min_t(type, a, b)		((type)min(a, b))
#define div_u64				div64_u64

static inline u64 min(u64 a, u64 b)
{
	return a < b ? a : b;
}

static inline u64 max(u64 a, u64 b)
{
	return a > b ? a : b;
}

static inline u64 min_not_zero(u64 a, u64 b)
{
	return a && b ? min(a, b) : max(a, b);
}

static inline u64 div64_u64(u64 n, u64 divisor)
{
	return n / divisor;
}

static inline u32 DIV_ROUND_UP(u32 n, u32 divisor)
{
	return n / divisor + (n % divisor != 0);
}

/* Byte order */
#define cpu_to_le32	htole32

static inline u32 get_unaligned_le32(const u8 *at)
{
	return (u32)at[3] << 24 | at[2] << 16 | at[1] << 8 | at[0];
}

static inline u32 get_unaligned_be32(const u8 *at)
{
	return (u32)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3];
}

static inline void put_unaligned_le32(u32 value, u8 *at)
{
	value = htole32(value);
	memcpy(at, &value, sizeof(value));
}

static inline void put_unaligned_be32(u32 value, u8 *at)
{
	value = htobe32(value);
	memcpy(at, &value, sizeof(value));
}

/* Bitmaps, with a byte for each bit */
#define DECLARE_BITMAP(name, bits)	u8 name[bits]
#define test_bit(n, map)		((map)[n] != 0)
#define __assign_bit(n, map, value)	((map)[n] = (value))
#define bitmap_fill(map, bits)		memset(map, 1, bits)

unsigned int find_next_bit(const u8 *map, unsigned int bits, unsigned int from);
unsigned int bitmap_weight(const u8 *map, unsigned int bits);

/* Memory */
#define GFP_KERNEL	0
#define vmalloc		malloc
#define vfree		free
#define kvfree		free
#define kfree		free

static inline void *kvzalloc(size_t size, int flags)
{
	return calloc(1, size);
}

static inline char *kstrdup(const char *text, int flags)
{
	return strdup(text);
}

const void *memchr_inv(const void *buf, u8 byte, size_t len);

/* Text to values. Return: 0 or -EINVAL. */
int kstrtou32(const char *text, unsigned int base, u32 *value);
int kstrtoint(const char *text, unsigned int base, int *value);
int kstrtobool(const char *text, bool *value);
int hex2bin(u8 *buf, const char *text, size_t len);

/* Random numbers. A seed repeats its sequence, which is not the kernel's. */
struct rnd_state {
	unsigned short words[3];
};

void get_random_bytes(void *buf, size_t len);
void prandom_seed_state(struct rnd_state *state, u32 seed);
u32 prandom_u32_state(struct rnd_state *state);
void prandom_bytes_state(struct rnd_state *state, u8 *buf, size_t len);

#endif /* W25SIM_ENV_H */
