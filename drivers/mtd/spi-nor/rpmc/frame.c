// SPDX-License-Identifier: GPL-2.0
/* Frames and signatures. Nothing here touches a chip. */

#include <crypto/algapi.h>
#include <crypto/hash.h>
#include <crypto/sha2.h>

#include "rpmc.h"

static const struct {
	u8 payload;
	u8 signature;
} rpmc_layouts[] = {
	[RPMC_WRITE_ROOT_KEY] = { RPMC_KEY_SIZE, 28 },
	[RPMC_UPDATE_HMAC_KEY] = { 4, SHA256_DIGEST_SIZE },
	[RPMC_INCREMENT] = { 4, SHA256_DIGEST_SIZE },
	[RPMC_REQUEST] = { RPMC_TAG_SIZE, SHA256_DIGEST_SIZE },
};

/* A transform of its own each time, as freeing it wipes the key. */
static int rpmc_hmac(const u8 *key, const u8 *data, unsigned int len, u8 *digest)
{
	struct crypto_shash *tfm = crypto_alloc_shash("hmac(sha256)", 0, 0);
	int ret;

	if (IS_ERR(tfm))
		return PTR_ERR(tfm);

	ret = crypto_shash_setkey(tfm, key, RPMC_KEY_SIZE);
	if (!ret)
		ret = crypto_shash_tfm_digest(tfm, data, len, digest);
	crypto_free_shash(tfm);

	return ret;
}

unsigned int rpmc_frame_size(enum rpmc_type type)
{
	if (type > RPMC_REQUEST)
		return RPMC_HEADER_SIZE;

	return RPMC_HEADER_SIZE + rpmc_layouts[type].payload + rpmc_layouts[type].signature;
}

/* Whether all of its bytes are the same. The time does not depend on them. */
bool rpmc_is_uniform_key(const u8 *key)
{
	return !crypto_memneq(key, key + 1, RPMC_KEY_SIZE - 1);
}

bool rpmc_is_temporary_key(const u8 *key)
{
	return rpmc_is_uniform_key(key) && key[0] == 0xff;
}

int rpmc_derive_key(const u8 *root_key, const u8 *key_data, u8 *hmac_key)
{
	return rpmc_hmac(root_key, key_data, 4, hmac_key);
}

/**
 * rpmc_build_frame() - make and sign an OP1 frame
 * @frame: gets rpmc_frame_size() bytes
 * @op1: the opcode, which is signed too
 * @type: the command
 * @counter: the counter's address
 * @payload: the root key, key data, big-endian value or tag
 * @key: the root key for %RPMC_WRITE_ROOT_KEY, otherwise the HMAC key
 *
 * Return: 0 or a negative errno.
 */
int rpmc_build_frame(u8 *frame, u8 op1, enum rpmc_type type, u8 counter, const u8 *payload,
		     const u8 *key)
{
	unsigned int body = RPMC_HEADER_SIZE + rpmc_layouts[type].payload;
	unsigned int kept = rpmc_layouts[type].signature;
	u8 digest[SHA256_DIGEST_SIZE];
	int ret;

	frame[0] = op1;
	frame[1] = type;
	frame[2] = counter;
	frame[3] = 0;
	memcpy(frame + RPMC_HEADER_SIZE, payload, rpmc_layouts[type].payload);

	/* A root key signs only the header, and the digest's end is what is sent. */
	ret = rpmc_hmac(key, frame, type == RPMC_WRITE_ROOT_KEY ? RPMC_HEADER_SIZE : body, digest);
	if (!ret)
		memcpy(frame + body, digest + sizeof(digest) - kept, kept);
	memzero_explicit(digest, sizeof(digest));

	return ret;
}

/**
 * rpmc_check_reply() - take the value from the reply to a request
 * @reply: %RPMC_REPLY_SIZE bytes, from the status on
 * @tag: the tag that was sent
 * @hmac_key: the counter's HMAC key
 * @value: set only on success
 *
 * Return: 0, -EBADMSG for a wrong tag or signature, or another negative errno.
 */
int rpmc_check_reply(const u8 *reply, const u8 *tag, const u8 *hmac_key, u32 *value)
{
	const u8 *echo = reply + 1, *count = echo + RPMC_TAG_SIZE, *signature = count + 4;
	u8 digest[SHA256_DIGEST_SIZE];
	int ret;

	ret = rpmc_hmac(hmac_key, echo, signature - echo, digest);
	if (!ret && crypto_memneq(echo, tag, RPMC_TAG_SIZE) |
		    crypto_memneq(signature, digest, sizeof(digest)))
		ret = -EBADMSG;
	if (!ret)
		*value = rpmc_value_at(count);
	memzero_explicit(digest, sizeof(digest));

	return ret;
}
