// SPDX-License-Identifier: GPL-2.0
/* Range coding, against the datasheets' tables. */

#include <kunit/test.h>
#include <kunit/w25-protection.h>

#include "../part/part.h"

#define ROWS	64

struct table {
	const char *name;
	u32 id;
	enum w25_generation generation;
	const struct w25_protection_row *rows;
};

static const struct table tables[] = {
	{ "W25Q40BV", 0xef4013, W25_GEN_BV, w25q40bv_rows },
	{ "W25Q16RV", 0xef7015, W25_GEN_RV, w25q16rv_rows },
	{ "W25Q64FV", 0xef4017, W25_GEN_FV, w25q64fv_rows },
	{ "W25Q257FV", 0xef4019, W25_GEN_FV, w25q257fv_rows },
	{ "W25R256JV", 0xef4019, W25_GEN_JV, w25r256jv_rows },
	{ "W25Q80DV", 0xef4014, W25_GEN_BV, w25q80dv_rows },
	{ "W25Q16DV", 0xef4015, W25_GEN_BV, w25q16jv_rows },
	{ "W25Q16JV", 0xef7015, W25_GEN_JV, w25q16jv_rows },
	{ "W25Q32FV", 0xef4016, W25_GEN_FV, w25q32jv_rows },
	{ "W25Q64FW", 0xef6017, W25_GEN_FW, w25q64fv_rows },
	{ "W25Q128JV", 0xef4018, W25_GEN_JV, w25q128jv_rows },
	{ "W25Q256JW", 0xef8019, W25_GEN_JW, w25r256jv_rows },
	{ "W25Q512JV", 0xef7020, W25_GEN_JV, w25q512jv_rows },
	{ "W25Q01JV", 0xef4021, W25_GEN_JV, w25q01jv_rows },
	{ "W25Q02JV", 0xef7022, W25_GEN_JV, w25q02jv_rows },
};

static void describe(const struct table *table, char *desc)
{
	strscpy(desc, table->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(table, tables, describe);

static const struct w25_part *part_of(const struct table *table)
{
	return w25_find_part(table->id, table->generation, true);
}

static const struct w25_protection_row *row_for(const struct table *table, u32 sr)
{
	const struct w25_protection_row *row;

	for (row = table->rows; row < table->rows + ROWS; row++)
		if ((row->sr1 | row->sr2 << 8) == sr)
			return row;

	return NULL;
}

static void expect_range(struct kunit *test, struct w25_range range, u32 start, u32 len)
{
	KUNIT_EXPECT_EQ(test, range.start, start);
	KUNIT_EXPECT_EQ(test, range.len, len);
}

static void every_row_decodes(struct kunit *test)
{
	const struct table *table = test->param_value;
	const struct w25_protection_row *row;

	for (row = table->rows; row < table->rows + ROWS; row++) {
		u32 sr = row->sr1 | row->sr2 << 8;

		KUNIT_EXPECT_EQ(test, w25_range_listed(part_of(table), sr), row->listed);
		if (row->listed)
			expect_range(test, w25_range_decode(part_of(table), sr | ~W25_SR_RANGE),
				     row->start, row->length);
	}
}

static void every_range_encodes_as_a_listed_row(struct kunit *test)
{
	const struct table *table = test->param_value;
	const struct w25_protection_row *row, *found;
	int cmp;

	for (row = table->rows; row < table->rows + ROWS; row++) {
		struct w25_range range = { row->start, row->length };

		for (cmp = 0; row->listed && cmp <= 1; cmp++) {
			found = row_for(table, w25_range_encode(part_of(table), range, cmp));
			KUNIT_ASSERT_NOT_NULL(test, found);
			KUNIT_EXPECT_TRUE(test, found->listed);
			expect_range(test, range, found->start, found->length);
			if (!!row->sr2 == cmp)
				KUNIT_EXPECT_EQ(test, found->sr2, row->sr2);
		}
	}
}

static void unlisted_bits_read_as_the_larger_range(struct kunit *test)
{
	const struct w25_part *part = part_of(&tables[2]);

	expect_range(test, w25_range_decode(part, 0x0058), 0, SZ_8M);
	expect_range(test, w25_range_decode(part, 0x4058), 0, SZ_8M - SZ_32K);
	expect_range(test, w25_range_decode(part, 0x4078), SZ_32K, SZ_8M - SZ_32K);
}

static void an_impossible_range_has_neighbours(struct kunit *test)
{
	const struct w25_part *part = part_of(&tables[2]);
	struct w25_range inside, around, wanted = { 0, SZ_64K };

	KUNIT_EXPECT_EQ(test, w25_range_encode(part, wanted, false), -EINVAL);
	w25_range_nearest(part, wanted, &inside, &around);
	expect_range(test, inside, 0, SZ_32K);
	expect_range(test, around, 0, SZ_128K);

	w25_range_nearest(part, (struct w25_range){ SZ_1M, SZ_4K }, &inside, &around);
	expect_range(test, inside, 0, 0);
	expect_range(test, around, 0, SZ_2M);
}

static void sums_are_exact(struct kunit *test)
{
	struct w25_range range = {};

	KUNIT_EXPECT_TRUE(test, w25_range_add(&range, (struct w25_range){ 8, 4 }));
	KUNIT_EXPECT_TRUE(test, w25_range_add(&range, (struct w25_range){ 2, 6 }));
	expect_range(test, range, 2, 10);
	KUNIT_EXPECT_FALSE(test, w25_range_add(&range, (struct w25_range){ 13, 1 }));
	expect_range(test, range, 2, 12);
}

static struct kunit_case w25_range_cases[] = {
	KUNIT_CASE_PARAM(every_row_decodes, table_gen_params),
	KUNIT_CASE_PARAM(every_range_encodes_as_a_listed_row, table_gen_params),
	KUNIT_CASE(unlisted_bits_read_as_the_larger_range),
	KUNIT_CASE(an_impossible_range_has_neighbours),
	KUNIT_CASE(sums_are_exact),
	{}
};

static struct kunit_suite w25_range_suite = {
	.name = "w25-range",
	.test_cases = w25_range_cases,
};

kunit_test_suite(w25_range_suite);
