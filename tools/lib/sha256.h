/* SPDX-License-Identifier: GPL-2.0 */
/* SHA-256 for the programs in tools/, which need nothing but the C library. */
#ifndef TOOLS_SHA256_H
#define TOOLS_SHA256_H

#include <linux/types.h>
#include <stddef.h>

#define SHA256_BLOCK_SIZE	64
#define SHA256_DIGEST_SIZE	32

struct sha256 {
	__u32 hash[SHA256_DIGEST_SIZE / 4];
	__u8 block[SHA256_BLOCK_SIZE];
	__u64 len;
};

void sha256_begin(struct sha256 *sum);
void sha256_add(struct sha256 *sum, const __u8 *data, size_t len);
void sha256_end(struct sha256 *sum, __u8 *digest);
void sha256(const __u8 *data, size_t len, __u8 *digest);

#endif /* TOOLS_SHA256_H */
