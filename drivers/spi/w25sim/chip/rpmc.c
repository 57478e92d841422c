// SPDX-License-Identifier: GPL-2.0
/* The four replay-protected counters of the W25R256JV (§6.2, §8.2.50-55). */

#include "log.h"
#include "rpmc.h"

enum { SIM_ROOT_KEY, SIM_HMAC_KEY, SIM_INCREMENT, SIM_REQUEST };

#define SIM_RPMC_BUSY		0x01
#define SIM_RPMC_BAD_ROOT	0x02
#define SIM_RPMC_BAD_FRAME	0x04
#define SIM_RPMC_NO_KEY		0x08
#define SIM_RPMC_BAD_VALUE	0x10
#define SIM_RPMC_FATAL		0x20
#define SIM_RPMC_DONE		0x80

/* RFC 2104, for a 32-byte key and at most as much text. */
static void sim_hmac(const u8 *key, const u8 *text, size_t len, u8 *mac)
{
	u8 block[SHA256_BLOCK_SIZE + SHA256_DIGEST_SIZE];
	int pass, i;

	for (pass = 0; pass < 2; pass++) {
		for (i = 0; i < SHA256_BLOCK_SIZE; i++)
			block[i] = (i < 32 ? key[i] : 0) ^ (pass ? 0x5c : 0x36);
		memcpy(block + SHA256_BLOCK_SIZE, pass ? mac : text, len);
		sha256(block, SHA256_BLOCK_SIZE + len, mac);
		len = SHA256_DIGEST_SIZE;
	}
}

/* Whether the frame's last @kept bytes are the end of the HMAC of its first @covered. */
static bool sim_is_signed(const struct sim_rpmc *rpmc, const u8 *key, size_t covered, size_t kept)
{
	u8 mac[SHA256_DIGEST_SIZE];

	sim_hmac(key, rpmc->frame, covered, mac);

	return !memcmp(rpmc->frame + rpmc->len - kept, mac + sizeof(mac) - kept, kept);
}

static u8 sim_write_root_key(struct sim_chip *chip, u8 n)
{
	struct sim_counter *counter = &chip->counters[n];
	const u8 *key = chip->v.rpmc.frame + 4;

	if (counter->state == SIM_PERMANENT || !sim_is_signed(&chip->v.rpmc, key, 4, 28))
		return SIM_RPMC_BAD_ROOT;

	memcpy(counter->root_key, key, sizeof(counter->root_key));
	counter->state = memchr_inv(key, 0xff, 32) ? SIM_PERMANENT : SIM_TEMPORARY;
	chip->v.rpmc.has_key[n] = false;

	return SIM_RPMC_DONE;
}

static u8 sim_update_hmac_key(struct sim_chip *chip, u8 n)
{
	struct sim_rpmc *rpmc = &chip->v.rpmc;
	u8 key[SHA256_DIGEST_SIZE];

	if (chip->counters[n].state == SIM_BLANK)
		return SIM_RPMC_BAD_ROOT;

	sim_hmac(chip->counters[n].root_key, rpmc->frame + 4, 4, key);
	if (!sim_is_signed(rpmc, key, 8, 32))
		return SIM_RPMC_BAD_FRAME;

	memcpy(rpmc->hmac_keys[n], key, sizeof(key));
	rpmc->has_key[n] = true;

	return SIM_RPMC_DONE;
}

static u8 sim_increment(struct sim_chip *chip, u8 n)
{
	u8 *value = chip->counters[n].value;

	if (memcmp(chip->v.rpmc.frame + 4, value, 4))
		return SIM_RPMC_BAD_VALUE;
	if (get_unaligned_be32(value) == U32_MAX) {
		sim_log(&chip->violations, "9Bh: an increment at FFFFFFFFh");
		return SIM_RPMC_FATAL;
	}

	put_unaligned_be32(get_unaligned_be32(value) + 1, value);

	return SIM_RPMC_DONE;
}

static u8 sim_request(struct sim_chip *chip, u8 n)
{
	struct sim_rpmc *rpmc = &chip->v.rpmc;
	u8 *reply = rpmc->reply + 1;

	memcpy(reply, rpmc->frame + 4, 12);
	memcpy(reply + 12, chip->counters[n].value, 4);
	sim_hmac(rpmc->hmac_keys[n], reply, 16, reply + 16);

	if (sim_count_down(&chip->faults.rpmc_replay))
		memcpy(reply, chip->last_reply, sizeof(chip->last_reply));
	memcpy(chip->last_reply, reply, sizeof(chip->last_reply));
	if (sim_count_down(&chip->faults.rpmc_corrupt))
		reply[prandom_u32_state(&chip->random) % sizeof(chip->last_reply)] ^= 1;

	return SIM_RPMC_DONE;
}

/* Return: the status. The datasheet gives no order for its checks; the first failure counts. */
static u8 sim_rpmc_execute(struct sim_chip *chip)
{
	static const u8 lengths[] = { 64, 40, 40, 48 };
	struct sim_rpmc *rpmc = &chip->v.rpmc;
	u8 type = rpmc->frame[1], n = rpmc->frame[2];

	if (type > SIM_REQUEST || rpmc->len != lengths[type] || rpmc->frame[3])
		return SIM_RPMC_BAD_FRAME;
	if (n >= SIM_COUNTERS && chip->rpmc_bad_counter)
		return chip->rpmc_bad_counter;
	if (n >= SIM_COUNTERS)
		return type == SIM_ROOT_KEY ? SIM_RPMC_BAD_ROOT : SIM_RPMC_BAD_FRAME;
	if (sim_count_down(&chip->faults.rpmc_fatal))
		return SIM_RPMC_FATAL;
	if (type == SIM_ROOT_KEY)
		return sim_write_root_key(chip, n);
	if (type == SIM_HMAC_KEY)
		return sim_update_hmac_key(chip, n);
	if (!rpmc->has_key[n])
		return SIM_RPMC_NO_KEY;
	if (!sim_is_signed(rpmc, rpmc->hmac_keys[n], rpmc->len - 32, 32))
		return SIM_RPMC_BAD_FRAME;

	return type == SIM_INCREMENT ? sim_increment(chip, n) : sim_request(chip, n);
}

/* End the command in progress, if its time has come. */
void sim_rpmc_advance(struct sim_chip *chip)
{
	struct sim_rpmc *rpmc = &chip->v.rpmc;

	if (chip->now < rpmc->end || rpmc->stuck)
		return;

	memset(rpmc->reply, 0, sizeof(rpmc->reply));
	rpmc->reply[0] = sim_rpmc_execute(chip);
	rpmc->busy = false;
}

/* A command that a reset interrupts has happened wholly or not at all. */
void sim_rpmc_abandon(struct sim_chip *chip)
{
	if (chip->v.rpmc.busy && prandom_u32_state(&chip->random) & 1)
		sim_rpmc_execute(chip);
}

void sim_rpmc_op1(struct sim_chip *chip)
{
	static const u32 times_us[][2] = {
		{ 170, 250 }, { 50, 75 }, { 80, 200 }, { 80, 120 }, { 75000, 250000 },
	};
	struct sim_rpmc *rpmc = &chip->v.rpmc;
	u8 row = min_t(u8, chip->in[0], SIM_REQUEST);

	if (chip->frame.count && chip->in[0] <= SIM_REQUEST)
		chip->stats.rpmc_types[chip->in[0]]++;
	if (rpmc->busy) {
		sim_violation(chip, "sent while RPMC is busy");
		return;
	}
	if (!chip->frame.count)
		return;

	/* "Counter switching" */
	if (row == SIM_INCREMENT && sim_count_down(&chip->faults.rpmc_slow))
		row = ARRAY_SIZE(times_us) - 1;

	rpmc->frame[0] = chip->frame.cmd->opcode;
	memcpy(rpmc->frame + 1, chip->in, sizeof(rpmc->frame) - 1);
	rpmc->len = 1 + chip->frame.count;
	rpmc->busy = true;
	rpmc->stuck = sim_count_down(&chip->faults.rpmc_stuck);
	rpmc->end = chip->now + sim_duration(chip, times_us[row][0] * NSEC_PER_USEC,
					     times_us[row][1] * NSEC_PER_USEC);
}

void sim_rpmc_op2(struct sim_chip *chip, u8 *buf, u32 len)
{
	const struct sim_rpmc *rpmc = &chip->v.rpmc;
	u32 at;

	if (rpmc->busy) {
		memset(buf, SIM_RPMC_BUSY, len);
		return;
	}

	for (at = chip->frame.count; len--; at++)
		*buf++ = at < sizeof(rpmc->reply) ? rpmc->reply[at] : 0xff;
}
