// SPDX-License-Identifier: GPL-2.0
/* SHA-256, from FIPS 180-4, whose sections the comments name. */

#include <endian.h>
#include <string.h>

#include "sha256.h"

#define ROUNDS	64
#define WORDS	8

/* §4.2.2: the fractions of the cube roots of the first 64 primes. */
static const __u32 round_constants[ROUNDS] = {
	0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5,
	0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
	0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3,
	0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
	0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc,
	0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
	0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7,
	0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
	0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
	0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
	0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3,
	0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
	0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5,
	0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
	0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208,
	0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
};

/* §5.3.3: the fractions of the square roots of the first 8 primes. */
static const __u32 initial_hash[WORDS] = {
	0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
	0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
};

static __u32 rotr(__u32 x, unsigned int n)
{
	return x >> n | x << (32 - n);
}

/* §6.2.2, step 1 */
static void make_schedule(const __u8 *block, __u32 *w)
{
	int t;

	memcpy(w, block, SHA256_BLOCK_SIZE);
	for (t = 0; t < 16; t++)
		w[t] = be32toh(w[t]);

#pragma GCC unroll 48
	for (t = 16; t < ROUNDS; t++) {
		__u32 sigma0 = rotr(w[t - 15] ^ rotr(w[t - 15], 11), 7) ^ w[t - 15] >> 3;
		__u32 sigma1 = rotr(w[t - 2] ^ rotr(w[t - 2], 2), 17) ^ w[t - 2] >> 10;

		w[t] = sigma1 + w[t - 7] + sigma0 + w[t - 16];
	}
}

/* §6.2.2, step 3. The eight variables take turns in their roles, instead of being moved. */
static inline void do_round(__u32 *v, unsigned int turn, __u32 input)
{
	__u32 a = v[-turn % WORDS], b = v[(1 - turn) % WORDS], c = v[(2 - turn) % WORDS];
	__u32 e = v[(4 - turn) % WORDS], f = v[(5 - turn) % WORDS], g = v[(6 - turn) % WORDS];
	__u32 *d = &v[(3 - turn) % WORDS], *h = &v[(7 - turn) % WORDS];
	__u32 sum0 = rotr(a ^ rotr(a ^ rotr(a, 9), 11), 2);
	__u32 sum1 = rotr(e ^ rotr(e ^ rotr(e, 14), 5), 6);
	__u32 choice = g ^ (e & (f ^ g)), majority = b ^ ((a ^ b) & (b ^ c));
	__u32 t1 = *h + sum1 + choice + input;

	*d += t1;
	*h = t1 + sum0 + majority;
}

/* §6.2.2, steps 2 to 4 */
static void add_block(__u32 *hash, const __u8 *block)
{
	__u32 w[ROUNDS], v[WORDS];
	int t;

	make_schedule(block, w);
	memcpy(v, hash, sizeof(v));

	/* Unrolled, the variables stay in registers. */
#pragma GCC unroll 64
	for (t = 0; t < ROUNDS; t++)
		do_round(v, t, round_constants[t] + w[t]);

	for (t = 0; t < WORDS; t++)
		hash[t] += v[t];
}

void sha256_begin(struct sha256 *sum)
{
	memcpy(sum->hash, initial_hash, sizeof(sum->hash));
	sum->len = 0;
}

void sha256_add(struct sha256 *sum, const __u8 *data, size_t len)
{
	while (len) {
		size_t at = sum->len % SHA256_BLOCK_SIZE, room = SHA256_BLOCK_SIZE - at;
		size_t step = len < room ? len : room;

		memcpy(sum->block + at, data, step);
		if (step == room)
			add_block(sum->hash, sum->block);
		sum->len += step;
		data += step;
		len -= step;
	}
}

void sha256_end(struct sha256 *sum, __u8 *digest)
{
	__be64 bits = htobe64(sum->len * 8);

	/* §5.1.1: a one, then zeroes, and the length at the end of a block. */
	sha256_add(sum, &(__u8){ 0x80 }, 1);
	while ((sum->len + sizeof(bits)) % SHA256_BLOCK_SIZE)
		sha256_add(sum, &(__u8){ 0 }, 1);
	sha256_add(sum, (__u8 *)&bits, sizeof(bits));

	for (int i = 0; i < WORDS; i++)
		sum->hash[i] = htobe32(sum->hash[i]);
	memcpy(digest, sum->hash, SHA256_DIGEST_SIZE);
}

void sha256(const __u8 *data, size_t len, __u8 *digest)
{
	struct sha256 sum;

	sha256_begin(&sum);
	sha256_add(&sum, data, len);
	sha256_end(&sum, digest);
}
