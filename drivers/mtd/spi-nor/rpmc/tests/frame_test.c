// SPDX-License-Identifier: GPL-2.0
/* Frames, replies and the parameter table, against known answers. */

#include <kunit/rpmc-vectors.h>
#include <kunit/test.h>

#include "../rpmc.h"

static void every_frame_is_reproduced(struct kunit *test)
{
	u8 frame[RPMC_FRAME_MAX], hmac_key[RPMC_KEY_SIZE];
	const struct rpmc_vector *v;

	for (v = rpmc_commands; v < rpmc_commands + ARRAY_SIZE(rpmc_commands); v++) {
		__be32 value = cpu_to_be32(v->value);
		const u8 *payloads[] = { v->root_key, v->key_data, (u8 *)&value, v->tag };

		KUNIT_ASSERT_EQ(test, rpmc_derive_key(v->root_key, v->key_data, hmac_key), 0);
		KUNIT_ASSERT_EQ(test, rpmc_build_frame(frame, 0x9b, v->type, v->counter,
						       payloads[v->type],
						       v->type ? hmac_key : v->root_key), 0);
		KUNIT_ASSERT_EQ(test, rpmc_frame_size(v->type), v->op1_len);
		KUNIT_EXPECT_EQ(test, memcmp(frame, v->op1, v->op1_len), 0);
	}
}

static void only_the_exact_reply_gives_a_value(struct kunit *test)
{
	u8 reply[RPMC_REPLY_SIZE], key[RPMC_KEY_SIZE], other_tag[RPMC_TAG_SIZE];
	const struct rpmc_vector *v;
	u32 value;
	int i;

	for (v = rpmc_commands; v < rpmc_commands + ARRAY_SIZE(rpmc_commands); v++) {
		if (v->type != RPMC_REQUEST)
			continue;

		KUNIT_ASSERT_EQ(test, rpmc_derive_key(v->root_key, v->key_data, key), 0);
		KUNIT_EXPECT_EQ(test, rpmc_check_reply(v->op2, v->tag, key, &value), 0);
		KUNIT_EXPECT_EQ(test, value, v->value);

		memcpy(other_tag, v->tag, sizeof(other_tag));
		other_tag[RPMC_TAG_SIZE - 1] ^= 1;
		KUNIT_EXPECT_EQ(test, rpmc_check_reply(v->op2, other_tag, key, &value), -EBADMSG);
		for (i = 1; i < RPMC_REPLY_SIZE; i++) {
			memcpy(reply, v->op2, sizeof(reply));
			reply[i] ^= BIT(i % 8);
			KUNIT_EXPECT_EQ(test, rpmc_check_reply(reply, v->tag, key, &value),
					-EBADMSG);
		}
		KUNIT_EXPECT_EQ(test, value, v->value);
	}
}

static void tables_are_decoded(struct kunit *test)
{
	const struct rpmc_table_vector *v;
	struct rpmc_params params;

	for (v = rpmc_tables; v < rpmc_tables + ARRAY_SIZE(rpmc_tables); v++) {
		KUNIT_EXPECT_TRUE(test, rpmc_parse_params(v->table, &params));
		KUNIT_EXPECT_EQ(test, params.counters, v->counters);
		KUNIT_EXPECT_EQ(test, params.poll_sr, v->poll_sr);
		KUNIT_EXPECT_EQ(test, params.op1 << 8 | params.op2, 0x9b96);
		KUNIT_EXPECT_EQ(test, params.update_interval_s, v->update_s);
		KUNIT_EXPECT_EQ(test, params.read_us, v->read_us);
		KUNIT_EXPECT_EQ(test, params.write_us, v->write_us);
		KUNIT_EXPECT_EQ(test, params.long_write_us, v->long_write_us);
	}

	KUNIT_EXPECT_FALSE(test, rpmc_parse_params("\x39\x9b\x96\xf0\xa5\xa5\xa5", &params));
	KUNIT_EXPECT_FALSE(test, rpmc_parse_params("\x3a\x9b\x96\xf0\xa5\xa5\xa5", &params));
}

static void only_a_whole_counted_table_is_found(struct kunit *test)
{
	u8 sfdp[32] = {
		'S', 'F', 'D', 'P', 6, 1, 1, 0xff,
		0x00, 6, 1, 16, 0x30, 0, 0, 0xff,
		0x03, 0, 1, 2, 24, 0, 0, 0xff,
	};
	size_t size;

	KUNIT_EXPECT_TRUE(test, rpmc_find_table(sfdp, sizeof(sfdp)) == sfdp + 24);
	for (size = 0; size < sizeof(sfdp); size++)
		KUNIT_EXPECT_FALSE(test, rpmc_find_table(sfdp, size));

	sfdp[6] = 0;
	KUNIT_EXPECT_FALSE(test, rpmc_find_table(sfdp, sizeof(sfdp)));
}

static struct kunit_case rpmc_frame_cases[] = {
	KUNIT_CASE(every_frame_is_reproduced),
	KUNIT_CASE(only_the_exact_reply_gives_a_value),
	KUNIT_CASE(tables_are_decoded),
	KUNIT_CASE(only_a_whole_counted_table_is_found),
	{}
};

static struct kunit_suite rpmc_frame_suite = {
	.name = "rpmc-frame",
	.test_cases = rpmc_frame_cases,
};

kunit_test_suite(rpmc_frame_suite);
