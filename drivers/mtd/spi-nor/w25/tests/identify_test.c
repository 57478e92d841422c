// SPDX-License-Identifier: GPL-2.0
/* Identification, on tables built here from the field values of each generation. */

#include <kunit/test.h>
#include <linux/mtd/w25-compat.h>
#include <linux/prandom.h>

#include "../part/part.h"

#define BFPT		0x80
#define DWORD(n)	(BFPT + 4 * ((n) - 1))

struct sample {
	u32 id;
	u32 mbit;
	u8 minor;
	u8 dwords;
	u8 qer;
	const char *name;
	enum w25_generation generation;
};

static const struct sample samples[] = {
	{ 0xef4013, 4, 0, 9, 0, "W25Q40BV/W25Q40CL", W25_GEN_BV },
	{ 0xef7015, 16, 5, 16, 4, "W25Q16JV", W25_GEN_JV },
	{ 0xef7015, 16, 8, 23, 6, "W25Q16RV", W25_GEN_RV },
	{ 0xef4017, 64, 0, 9, 0, "W25Q64FV/W25Q64CV", W25_GEN_FV },
	{ 0xef4017, 64, 5, 16, 4, "W25Q64JV", W25_GEN_JV },
	{ 0xef4017, 64, 8, 23, 6, "W25Q64RV", W25_GEN_RV },
	{ 0xef4019, 256, 0, 9, 0, "W25Q256FV/W25Q257FV", W25_GEN_FV },
	{ 0xef4019, 256, 5, 16, 4, "W25Q256JV/W25Q257JV", W25_GEN_JV },
	{ 0xef4019, 256, 6, 16, 4, "W25Q256JV/W25Q257JV", W25_GEN_JV },
	{ 0xef4019, 256, 8, 23, 6, "W25Q25RV", W25_GEN_RV },
};

static const struct sample *const w25q256fv = &samples[6];
static const struct sample *const w25q256jv = &samples[7];

static void describe(const struct sample *s, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%06x 1.%u", s->id, s->minor);
}

KUNIT_ARRAY_PARAM(sample, samples, describe);

static void build(u8 *data, const struct sample *s)
{
	const u8 headers[] = { 'S', 'F', 'D', 'P', s->minor, 1, 0, 0xff,
			       0x00, s->minor, 1, s->dwords, BFPT, 0, 0, 0xff };

	memset(data, 0xff, W25_SFDP_SIZE);
	memcpy(data, headers, sizeof(headers));
	put_unaligned_le32((s->mbit << 20) - 1, data + DWORD(2));
	put_unaligned_le32(0x520f200c, data + DWORD(8));
	put_unaligned_le32(0x0000d810, data + DWORD(9));
	if (s->dwords >= 16) {
		put_unaligned_le32(s->qer << 20, data + DWORD(15));
		put_unaligned_le32(s->mbit > 128 ? 0xa5000000 : 0x80000000, data + DWORD(16));
	}
}

static enum w25_generation generation(const struct sample *s, const u8 *data)
{
	struct w25_sfdp sfdp;

	return w25_identify(s->id, data, &sfdp)->generation;
}

static void each_generation_is_found(struct kunit *test)
{
	const struct sample *s = test->param_value;
	const struct w25_part *part;
	u8 data[W25_SFDP_SIZE];
	struct w25_sfdp sfdp;

	build(data, s);
	part = w25_identify(s->id, data, &sfdp);
	KUNIT_EXPECT_STREQ(test, part->name, s->name);
	KUNIT_EXPECT_EQ(test, part->generation, s->generation);
	KUNIT_EXPECT_EQ(test, part->size, s->mbit << 17);
	KUNIT_EXPECT_EQ(test, sfdp.size, BFPT + 4 * s->dwords);
	KUNIT_EXPECT_NULL(test, sfdp.problem);
}

static void a_cut_table_is_not_believed(struct kunit *test)
{
	const struct sample *s = test->param_value;
	unsigned int needed = s->dwords > 9 ? DWORD(17) : DWORD(9) + 2;
	u8 data[W25_SFDP_SIZE];
	unsigned int len;

	for (len = 0; len < needed; len++) {
		build(data, s);
		memset(data + len, 0xff, sizeof(data) - len);
		KUNIT_EXPECT_EQ_MSG(test, generation(s, data), W25_GEN_UNKNOWN, "%u bytes", len);
	}
}

static void a_wrong_density_is_not_believed(struct kunit *test)
{
	struct sample s = *(const struct sample *)test->param_value;
	u8 data[W25_SFDP_SIZE];

	s.mbit /= 2;
	build(data, &s);
	KUNIT_EXPECT_EQ(test, generation(&s, data), W25_GEN_UNKNOWN);
}

static void no_wrong_byte_makes_an_fv_a_later_part(struct kunit *test)
{
	u8 data[W25_SFDP_SIZE];
	struct w25_sfdp sfdp;
	unsigned int at, value;

	for (at = 0; at < 16; at++) {
		for (value = 0; value <= U8_MAX; value++) {
			build(data, w25q256fv);
			data[at] = value;
			KUNIT_ASSERT_FALSE(test, w25_identify(0xef4019, data, &sfdp)->features &
						 W25_HAS_4B_WRITES);
		}
	}
}

static void only_a_counted_rpmc_header_counts(struct kunit *test)
{
	static const u8 header[] = { 0x03, 0, 1, 2, 0xf0, 0, 0, 0xff };
	u8 data[W25_SFDP_SIZE];
	struct w25_sfdp sfdp;

	build(data, w25q256jv);
	memcpy(data + 16, header, sizeof(header));
	KUNIT_EXPECT_STREQ(test, w25_identify(0xef4019, data, &sfdp)->name, w25q256jv->name);
	data[6] = 1;
	KUNIT_EXPECT_STREQ(test, w25_identify(0xef4019, data, &sfdp)->name, "W25R256JV");
}

static void another_makers_layout_marks_a_look_alike(struct kunit *test)
{
	static const u8 header[] = { 0xc8, 0, 1, 3, 0x60, 0, 0, 0xff };
	u8 data[W25_SFDP_SIZE];

	build(data, w25q256jv);
	memcpy(data + 16, header, sizeof(header));
	data[6] = 1;
	KUNIT_EXPECT_EQ(test, generation(w25q256jv, data), W25_GEN_UNKNOWN);
	data[16] = 0xef;
	KUNIT_EXPECT_EQ(test, generation(w25q256jv, data), W25_GEN_JV);

	memcpy(data + 0x30, data + BFPT, 64);
	data[12] = 0x30;
	KUNIT_EXPECT_EQ(test, generation(w25q256jv, data), W25_GEN_UNKNOWN);
}

/* The buffer is allocated, so that KASAN sees a read beyond it. */
static void random_damage_keeps_id_and_size(struct kunit *test)
{
	const struct sample *s = test->param_value;
	u8 *data = kunit_kmalloc(test, W25_SFDP_SIZE, GFP_KERNEL);
	const struct w25_part *part;
	struct rnd_state random;
	struct w25_sfdp sfdp;
	int round, i;

	KUNIT_ASSERT_NOT_NULL(test, data);
	prandom_seed_state(&random, s->id + s->minor);
	for (round = 0; round < 2000; round++) {
		build(data, s);
		for (i = 0; i <= round % 6; i++) {
			u32 r = prandom_u32_state(&random);

			data[r & BIT(16) ? r % 24 : r % W25_SFDP_SIZE] = r >> 24;
		}
		part = w25_identify(s->id, data, &sfdp);
		KUNIT_ASSERT_EQ(test, part->id, s->id);
		KUNIT_ASSERT_EQ(test, part->size, s->mbit << 17);
		KUNIT_ASSERT_LE(test, sfdp.size, W25_SFDP_SIZE);
	}
}

static struct kunit_case w25_identify_cases[] = {
	KUNIT_CASE_PARAM(each_generation_is_found, sample_gen_params),
	KUNIT_CASE_PARAM(a_cut_table_is_not_believed, sample_gen_params),
	KUNIT_CASE_PARAM(a_wrong_density_is_not_believed, sample_gen_params),
	KUNIT_CASE(no_wrong_byte_makes_an_fv_a_later_part),
	KUNIT_CASE(only_a_counted_rpmc_header_counts),
	KUNIT_CASE(another_makers_layout_marks_a_look_alike),
	KUNIT_CASE_PARAM(random_damage_keeps_id_and_size, sample_gen_params),
	{}
};

static struct kunit_suite w25_identify_suite = {
	.name = "w25-identify",
	.test_cases = w25_identify_cases,
};

kunit_test_suite(w25_identify_suite);
