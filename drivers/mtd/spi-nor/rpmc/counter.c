// SPDX-License-Identifier: GPL-2.0
/*
 * The operations on a counter. The status byte is not signed, so it only ever
 * explains a failure. Success is what a verified read shows.
 */

#include <linux/random.h>

#include "rpmc.h"

static int rpmc_errno(int status)
{
	if (status < 0)
		return status;
	if (status == RPMC_STATUS_OK)
		return 0;
	if (status & RPMC_STATUS_FATAL)
		return -EREMOTEIO;
	if (status & RPMC_STATUS_ROOT_KEY)
		return -ENODATA;
	if (status & RPMC_STATUS_SIGNATURE)
		return -EKEYREJECTED;
	if (status & RPMC_STATUS_MISMATCH)
		return -ESTALE;
	if (status == RPMC_STATUS_NONE || status & RPMC_STATUS_NO_HMAC_KEY)
		return -ECONNRESET;

	return -EBADMSG;
}

/* The HMAC key was lost to a reset, or replaced through the pass-through. */
static bool rpmc_key_was_lost(int err)
{
	return err == -ECONNRESET || err == -EKEYREJECTED;
}

static int rpmc_command(struct rpmc_counter *counter, enum rpmc_type type, const u8 *payload,
			const u8 *key, u8 *reply)
{
	struct rpmc *rpmc = counter->rpmc;
	u8 frame[RPMC_FRAME_MAX];
	int ret;

	ret = rpmc_build_frame(frame, rpmc->params.op1, type, counter->index, payload, key);
	if (!ret)
		ret = rpmc_errno(rpmc_exchange(rpmc, frame, reply));
	memzero_explicit(frame, sizeof(frame));

	return ret;
}

static int rpmc_request(struct rpmc_counter *counter, const u8 *hmac_key, u32 *value)
{
	u8 tag[RPMC_TAG_SIZE], reply[RPMC_REPLY_SIZE];
	int ret;

	/* A tag that can be guessed early in boot would allow a replay. */
	ret = get_random_bytes_wait(tag, sizeof(tag));
	if (ret)
		return ret;

	ret = rpmc_command(counter, RPMC_REQUEST, tag, hmac_key, reply);
	if (ret)
		return ret;

	return rpmc_check_reply(reply, tag, hmac_key, value);
}

/* A verified read, which gives the chip its HMAC key whenever it lacks it. */
static int rpmc_verified_read(struct rpmc_counter *counter, const u8 *hmac_key, u32 *value)
{
	int ret = rpmc_request(counter, hmac_key, value);
	int tries;

	for (tries = 0; tries < 2 && rpmc_key_was_lost(ret); tries++) {
		ret = rpmc_command(counter, RPMC_UPDATE_HMAC_KEY, counter->key_data, hmac_key,
				   NULL);
		if (!ret)
			ret = rpmc_request(counter, hmac_key, value);
	}

	return ret;
}

/*
 * The frame names the old value, so however often it is sent it counts once. A success that
 * has not counted was the status of the frame before.
 */
static int rpmc_verified_increment(struct rpmc_counter *counter, const u8 *hmac_key, u32 expected)
{
	__be32 payload = cpu_to_be32(expected);
	int ret, sent, tries = 0;
	u32 value;

	ret = rpmc_verified_read(counter, hmac_key, &value);
	if (ret)
		return ret;
	if (value != expected)
		return -ESTALE;

	do {
		sent = rpmc_command(counter, RPMC_INCREMENT, (u8 *)&payload, hmac_key, NULL);
		if (sent == -ETIMEDOUT)
			return sent;

		ret = rpmc_verified_read(counter, hmac_key, &value);
		if (ret || value == expected + 1)
			return ret;
	} while (value == expected && (!sent || rpmc_key_was_lost(sent)) && !tries++);

	if (sent)
		return sent;

	/* The chip reported success, but has not counted. */
	return -EBADMSG;
}

/* Read @value; or, with @increment, raise the counter from it. */
static int rpmc_with_root_key(struct rpmc_counter *counter, const u8 *root_key, u32 *value,
			      bool increment)
{
	u8 hmac_key[RPMC_KEY_SIZE];
	int ret;

	ret = rpmc_derive_key(root_key, counter->key_data, hmac_key);
	if (!ret)
		ret = increment ? rpmc_verified_increment(counter, hmac_key, *value) :
				  rpmc_verified_read(counter, hmac_key, value);
	memzero_explicit(hmac_key, sizeof(hmac_key));
	if (ret)
		return ret;

	counter->state = rpmc_is_temporary_key(root_key) ? RPMC_TEMPORARY_KEY : RPMC_PROVISIONED;

	return 0;
}

static int rpmc_with_key(struct rpmc_counter *counter, struct key *key, u32 *value, bool increment)
{
	u8 root_key[RPMC_KEY_SIZE];
	int ret;

	if (!counter->rpmc->nor)
		return -ENODEV;
	if (!key)
		return -ENOKEY;

	ret = rpmc_key_read(key, root_key);
	if (!ret)
		ret = rpmc_with_root_key(counter, root_key, value, increment);
	memzero_explicit(root_key, sizeof(root_key));

	return ret;
}

static int rpmc_with_bound_key(struct rpmc_counter *counter, u32 *value, bool increment)
{
	int ret;

	ret = mutex_lock_killable(&counter->rpmc->lock);
	if (ret)
		return ret;

	ret = rpmc_with_key(counter, counter->key, value, increment);
	mutex_unlock(&counter->rpmc->lock);

	return ret;
}

int rpmc_read(struct rpmc_counter *counter, u32 *value)
{
	return rpmc_with_bound_key(counter, value, false);
}

/* Nothing says what a chip does at the last value, and a wrap would be a rollback. */
int rpmc_increment(struct rpmc_counter *counter, u32 expected)
{
	return expected == U32_MAX ? -EOVERFLOW : rpmc_with_bound_key(counter, &expected, true);
}

/* Read @value with the key that has @serial. With @bind, go on using that key. */
static int rpmc_try_key(struct rpmc_counter *counter, key_serial_t serial, u32 *value, bool bind)
{
	struct key *key = rpmc_key_get(serial);
	int ret;

	if (IS_ERR(key))
		return PTR_ERR(key);

	ret = mutex_lock_killable(&counter->rpmc->lock);
	if (!ret) {
		ret = rpmc_with_key(counter, key, value, false);
		if (!ret && bind)
			swap(counter->key, key);
		mutex_unlock(&counter->rpmc->lock);
	}
	key_put(key);

	return ret;
}

int rpmc_verify(struct rpmc_counter *counter, key_serial_t serial, u32 *value)
{
	return rpmc_try_key(counter, serial, value, false);
}

/* Use the key with @serial, if the chip signs @value with it, or none for 0. */
int rpmc_bind(struct rpmc_counter *counter, key_serial_t serial, u32 *value)
{
	int ret;

	*value = 0;
	if (serial < 0)
		return -EINVAL;
	if (serial)
		return rpmc_try_key(counter, serial, value, true);

	ret = mutex_lock_killable(&counter->rpmc->lock);
	if (ret)
		return ret;

	key_put(counter->key);
	counter->key = NULL;
	mutex_unlock(&counter->rpmc->lock);

	return 0;
}

/* No command reports the state, but the answer to the temporary key shows it. */
static int rpmc_probe_state(struct rpmc_counter *counter)
{
	u8 root_key[RPMC_KEY_SIZE], hmac_key[RPMC_KEY_SIZE];
	int ret;

	memset(root_key, 0xff, sizeof(root_key));
	ret = rpmc_derive_key(root_key, counter->key_data, hmac_key);
	if (ret)
		return ret;

	ret = rpmc_command(counter, RPMC_UPDATE_HMAC_KEY, counter->key_data, hmac_key, NULL);
	if (!ret)
		counter->state = RPMC_TEMPORARY_KEY;
	else if (ret == -ENODATA)
		counter->state = RPMC_BLANK;
	else if (ret == -EKEYREJECTED)
		counter->state = RPMC_PROVISIONED;
	else
		return ret;

	return 0;
}

/**
 * rpmc_get_state() - whether a counter has a root key, and which kind
 * @counter: the counter
 * @ask_again: another master may have written a key since the state was last seen
 *
 * Asking takes an Update HMAC Key, which the datasheet expects once in a power cycle.
 *
 * Return: an &enum rpmc_state other than %RPMC_UNKNOWN, or a negative errno.
 */
int rpmc_get_state(struct rpmc_counter *counter, bool ask_again)
{
	int ret;

	ret = mutex_lock_killable(&counter->rpmc->lock);
	if (ret)
		return ret;

	if (counter->state == RPMC_UNKNOWN || (ask_again && counter->state != RPMC_PROVISIONED))
		ret = rpmc_probe_state(counter);
	if (!ret)
		ret = counter->state;
	if (!counter->rpmc->has_answered)
		counter->state = RPMC_UNKNOWN;
	mutex_unlock(&counter->rpmc->lock);

	return ret;
}

static int rpmc_write_root_key(struct rpmc_counter *counter, const u8 *root_key)
{
	int ret, sent, tries = 0;
	u32 value;

	/* A key that cannot be written does not go over the bus. */
	ret = rpmc_probe_state(counter);
	if (ret)
		return ret;
	if (counter->state == RPMC_PROVISIONED)
		return -EEXIST;

	counter->state = RPMC_UNKNOWN;
	do {
		sent = rpmc_command(counter, RPMC_WRITE_ROOT_KEY, root_key, root_key, NULL);
		if (sent == -ETIMEDOUT)
			return sent;

		/* A success that has left the old key was the status of the frame before. */
		ret = rpmc_with_root_key(counter, root_key, &value, false);
	} while (!sent && ret == -EKEYREJECTED && !tries++);

	/* If the key does not work, the write's own error explains it best. */
	if (ret && sent)
		return sent;

	return ret;
}

int rpmc_provision(struct rpmc_counter *counter, const u8 *root_key)
{
	int ret;

	ret = mutex_lock_killable(&counter->rpmc->lock);
	if (ret)
		return ret;

	ret = rpmc_write_root_key(counter, root_key);
	mutex_unlock(&counter->rpmc->lock);

	return ret;
}

/* Return: 0 if the chip has answered, whatever its status, or a negative errno. */
int rpmc_pass_through(struct rpmc_counter *counter, const u8 *frame, u8 *reply)
{
	struct rpmc *rpmc = counter->rpmc;
	u8 refused[RPMC_HEADER_SIZE] = { rpmc->params.op1, RPMC_RESERVED };
	int ret;

	ret = mutex_lock_killable(&rpmc->lock);
	if (ret)
		return ret;

	if (frame[1] == RPMC_WRITE_ROOT_KEY)
		counter->state = RPMC_UNKNOWN;

	/* Without the key, only the status can show a write's success, so no old one may stand. */
	if (rpmc_writes(frame[1]))
		ret = rpmc_exchange(rpmc, refused, NULL);
	if (ret == RPMC_STATUS_OK)
		ret = -ENXIO;
	if (ret >= 0)
		ret = rpmc_exchange(rpmc, frame, reply);
	mutex_unlock(&rpmc->lock);

	return min(ret, 0);
}
