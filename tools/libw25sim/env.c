// SPDX-License-Identifier: GPL-2.0
/* The functions of w25sim-env.h, but for SHA-256. */

#include <ctype.h>
#include <strings.h>
#include <unistd.h>

#include "w25sim-env.h"

unsigned int find_next_bit(const u8 *map, unsigned int bits, unsigned int from)
{
	while (from < bits && !map[from])
		from++;

	return from;
}

unsigned int bitmap_weight(const u8 *map, unsigned int bits)
{
	unsigned int n, weight = 0;

	for (n = 0; n < bits; n++)
		weight += test_bit(n, map);

	return weight;
}

const void *memchr_inv(const void *buf, u8 byte, size_t len)
{
	const u8 *at;

	for (at = buf; len--; at++)
		if (*at != byte)
			return at;

	return NULL;
}

/* Whether all of @text is a number from @least to @most. */
static bool parse_number(const char *text, int base, long long least, long long most,
			 long long *number)
{
	char *end;

	*number = strtoll(text, &end, base);

	return !isspace((unsigned char)*text) && end != text && !*end &&
	       *number >= least && *number <= most;
}

int kstrtou32(const char *text, unsigned int base, u32 *value)
{
	long long number;

	if (!parse_number(text, base, 0, U32_MAX, &number))
		return -EINVAL;

	*value = number;

	return 0;
}

int kstrtoint(const char *text, unsigned int base, int *value)
{
	long long number;

	if (!parse_number(text, base, INT_MIN, INT_MAX, &number))
		return -EINVAL;

	*value = number;

	return 0;
}

/* As for a module parameter, the start of the word decides. */
int kstrtobool(const char *text, bool *value)
{
	if ((*text && strchr("1yYtT", *text)) || !strncasecmp(text, "on", 2))
		*value = true;
	else if ((*text && strchr("0nNfF", *text)) || !strncasecmp(text, "of", 2))
		*value = false;
	else
		return -EINVAL;

	return 0;
}

int hex2bin(u8 *buf, const char *text, size_t len)
{
	for (; len--; text += 2) {
		char digits[3] = "";

		if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
			return -EINVAL;
		memcpy(digits, text, 2);
		*buf++ = strtoul(digits, NULL, 16);
	}

	return 0;
}

void get_random_bytes(void *buf, size_t len)
{
	if (getentropy(buf, len))
		pr_err("w25sim: no random bytes: %s\n", strerror(errno));
}

void prandom_seed_state(struct rnd_state *state, u32 seed)
{
	*state = (struct rnd_state){ { 1, seed & U16_MAX, seed >> 16 } };
}

u32 prandom_u32_state(struct rnd_state *state)
{
	return jrand48(state->words);
}

void prandom_bytes_state(struct rnd_state *state, u8 *buf, size_t len)
{
	while (len--)
		*buf++ = prandom_u32_state(state) >> 24;
}
