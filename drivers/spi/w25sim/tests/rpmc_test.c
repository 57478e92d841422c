// SPDX-License-Identifier: GPL-2.0
/* The emulated counters against known answers. */

#include <kunit/rpmc-vectors.h>
#include <linux/mtd/w25-compat.h>

#include "host.h"

static void transfer(struct sim_chip *chip, const u8 *tx, u32 tx_len, u8 *rx, u32 rx_len)
{
	sim_select(chip, chip->now);
	sim_shift(chip, &(struct sim_burst){ .tx = tx, .len = tx_len, .lines = 1 });
	sim_shift(chip, &(struct sim_burst){ .rx = rx, .len = rx_len, .lines = 1 });
	sim_deselect(chip, chip->now);
}

static void expect_answer(struct kunit *test, struct sim_chip *chip, const struct rpmc_vector *v)
{
	u8 reply[49];

	if (v->op1_len)
		transfer(chip, v->op1, v->op1_len, NULL, 0);
	host_wait(chip, 250);
	transfer(chip, "\x96", 2, reply, v->op2_len);
	KUNIT_EXPECT_EQ_MSG(test, memcmp(reply, v->op2, v->op2_len), 0, "%s: status %02x", v->what,
			    reply[0]);
}

static void the_sequence_runs_as_listed(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25r256jv");
	const struct rpmc_vector *v;

	for (v = rpmc_sequence; v < rpmc_sequence + ARRAY_SIZE(rpmc_sequence); v++) {
		if (v->reset)
			FRAME("66; 99");
		expect_answer(test, chip, v);
	}
}

static void every_command_is_answered(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25r256jv");
	const struct rpmc_vector *v;

	for (v = rpmc_commands; v < rpmc_commands + ARRAY_SIZE(rpmc_commands); v++) {
		struct sim_counter *counter = &chip->counters[v->counter];
		bool at_the_end = v->type == 2 && v->value == U32_MAX;

		counter->state = v->type ? SIM_PERMANENT : SIM_BLANK;
		memcpy(counter->root_key, v->root_key, 32);
		put_unaligned_be32(v->value, counter->value);
		memcpy(chip->v.rpmc.hmac_keys[v->counter], v->hmac_key, 32);
		chip->v.rpmc.has_key[v->counter] = v->type > 1;

		expect_answer(test, chip, v);
		if (at_the_end)
			VIOLATED("FFFFFFFFh");
		if (v->type == 1)
			KUNIT_EXPECT_EQ(test, memcmp(chip->v.rpmc.hmac_keys[v->counter],
						     v->hmac_key, 32), 0);
		KUNIT_EXPECT_EQ(test, get_unaligned_be32(counter->value),
				v->value + (v->type == 2 && !at_the_end));
	}
}

static void counters_and_array_run_side_by_side(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25r256jv");
	const struct rpmc_vector *v = &rpmc_commands[0];

	FRAME("06; 20 000000");
	transfer(chip, v->op1, v->op1_len, NULL, 0);
	host_wait(chip, 169);
	ANSWERS("96 00 ???", 0x010101);
	FRAME("9b 03");
	VIOLATED("RPMC is busy");
	host_wait(chip, 1);
	ANSWERS("96 00 ?; 05 ?", 0x8003);
	host_frame_at(chip, 81, "96 00 ?");
	VIOLATED("80 MHz");
}

/* The last of the known tables is the one that fits the datasheet's typical times. */
static void sfdp_describes_the_counters(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25r256jv");

	ANSWERS("5a 000006 ff ?", 1);
	ANSWERS("5a 000010 ff ????????", 0x03000102f00000ff);
	ANSWERS("5a 0000f0 ff ????????",
		get_unaligned_be64(rpmc_tables[ARRAY_SIZE(rpmc_tables) - 1].table));
}

static struct kunit_case w25sim_rpmc_cases[] = {
	KUNIT_CASE(sfdp_describes_the_counters),
	KUNIT_CASE(the_sequence_runs_as_listed),
	KUNIT_CASE(every_command_is_answered),
	KUNIT_CASE(counters_and_array_run_side_by_side),
	{}
};

static struct kunit_suite w25sim_rpmc_suite = {
	.name = "w25sim-rpmc",
	.test_cases = w25sim_rpmc_cases,
	.exit = host_exit,
};

kunit_test_suite(w25sim_rpmc_suite);
