// SPDX-License-Identifier: GPL-2.0
/* Root keys, from the keyring. */

#include <keys/encrypted-type.h>
#include <keys/trusted-type.h>
#include <keys/user-type.h>
#include <linux/key-type.h>

#include "rpmc.h"

/* It keeps a key that was made for another purpose from being used here. */
#define RPMC_KEY_PREFIX	"rpmc:"

/* Types go by name, so that spi-nor does not depend on their modules. */
static const u8 *rpmc_key_payload(struct key *key, size_t *len)
{
	const void *payload = dereference_key_locked(key);
	const struct encrypted_key_payload *encrypted = payload;
	const struct trusted_key_payload *trusted = payload;
	const struct user_key_payload *logon = payload;

	if (payload && !strcmp(key->type->name, "logon")) {
		*len = logon->datalen;
		return logon->data;
	}
	if (payload && !strcmp(key->type->name, "encrypted")) {
		*len = encrypted->decrypted_datalen;
		return encrypted->decrypted_data;
	}
	if (payload && !strcmp(key->type->name, "trusted")) {
		*len = trusted->key_len;
		return trusted->key;
	}

	return NULL;
}

/**
 * rpmc_key_read() - copy a key's material
 * @key: the key
 * @root_key: gets %RPMC_KEY_SIZE bytes, which the caller wipes
 *
 * Return: 0, -EINVAL for a wrong type or size, or why the key is no longer valid.
 */
int rpmc_key_read(struct key *key, u8 *root_key)
{
	const u8 *data;
	size_t len;
	int ret;

	down_read(&key->sem);
	ret = key_validate(key);
	if (!ret) {
		data = rpmc_key_payload(key, &len);
		if (data && len == RPMC_KEY_SIZE)
			memcpy(root_key, data, RPMC_KEY_SIZE);
		else
			ret = -EINVAL;
	}
	up_read(&key->sem);

	return ret;
}

/* Return: a key that the calling task may use, for key_put(), or an error pointer. */
struct key *rpmc_key_get(key_serial_t serial)
{
	key_ref_t ref = lookup_user_key(serial, 0, KEY_NEED_SEARCH);

	if (IS_ERR(ref))
		return ERR_CAST(ref);

	if (!str_has_prefix(key_ref_to_ptr(ref)->description, RPMC_KEY_PREFIX)) {
		key_ref_put(ref);
		return ERR_PTR(-EINVAL);
	}

	return key_ref_to_ptr(ref);
}
