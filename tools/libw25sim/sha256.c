// SPDX-License-Identifier: GPL-2.0
/* SHA-256, from FIPS 180-4, whose sections the comments name. chip/rpmc.c builds HMAC on it. */

#include "w25sim-env.h"

#define ROUNDS	64
#define WORDS	8

/* §4.2.2: the fractions of the cube roots of the first 64 primes. */
static const u32 round_constants[ROUNDS] = {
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
static const u32 initial_hash[WORDS] = {
	0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
	0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
};

static u32 rotr(u32 x, unsigned int n)
{
	return x >> n | x << (32 - n);
}

/* §6.2.2, step 1 */
static void make_schedule(const u8 *block, u32 *w)
{
	int t;

	for (t = 0; t < 16; t++)
		w[t] = get_unaligned_be32(block + 4 * t);

	for (; t < ROUNDS; t++) {
		u32 sigma0 = rotr(w[t - 15], 7) ^ rotr(w[t - 15], 18) ^ w[t - 15] >> 3;
		u32 sigma1 = rotr(w[t - 2], 17) ^ rotr(w[t - 2], 19) ^ w[t - 2] >> 10;

		w[t] = sigma1 + w[t - 7] + sigma0 + w[t - 16];
	}
}

/* §6.2.2, steps 2 to 4 */
static void add_block(u32 *hash, const u8 *block)
{
	enum { A, B, C, D, E, F, G, H };
	u32 w[ROUNDS], v[WORDS];
	int t;

	make_schedule(block, w);
	memcpy(v, hash, sizeof(v));

	for (t = 0; t < ROUNDS; t++) {
		u32 sum0 = rotr(v[A], 2) ^ rotr(v[A], 13) ^ rotr(v[A], 22);
		u32 sum1 = rotr(v[E], 6) ^ rotr(v[E], 11) ^ rotr(v[E], 25);
		u32 choice = (v[E] & v[F]) ^ (~v[E] & v[G]);
		u32 majority = (v[A] & v[B]) ^ (v[A] & v[C]) ^ (v[B] & v[C]);
		u32 t1 = v[H] + sum1 + choice + round_constants[t] + w[t];

		memmove(&v[B], &v[A], sizeof(v) - sizeof(v[H]));
		v[E] += t1;
		v[A] = t1 + sum0 + majority;
	}

	for (t = 0; t < WORDS; t++)
		hash[t] += v[t];
}

void sha256(const u8 *data, size_t len, u8 *digest)
{
	size_t at, rest = len % SHA256_BLOCK_SIZE, tail_len = SHA256_BLOCK_SIZE;
	u8 tail[2 * SHA256_BLOCK_SIZE] = {};
	u64 bits = htobe64((u64)len * 8);
	u32 hash[WORDS];

	memcpy(hash, initial_hash, sizeof(hash));
	for (at = 0; at < len - rest; at += SHA256_BLOCK_SIZE)
		add_block(hash, data + at);

	/* §5.1.1: a one, then zeroes, and the length at the end of a block. */
	memcpy(tail, data + at, rest);
	tail[rest] = 0x80;
	if (rest + 1 + sizeof(bits) > tail_len)
		tail_len = sizeof(tail);
	memcpy(tail + tail_len - sizeof(bits), &bits, sizeof(bits));
	for (at = 0; at < tail_len; at += SHA256_BLOCK_SIZE)
		add_block(hash, tail + at);

	for (at = 0; at < WORDS; at++)
		put_unaligned_be32(hash[at], digest + 4 * at);
}
