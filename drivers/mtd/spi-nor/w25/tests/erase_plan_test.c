// SPDX-License-Identifier: GPL-2.0
/* The erase plan, against an exhaustive search with the datasheets' typical times. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../part/part.h"

struct sheet {
	const char *name;
	u32 id;
	enum w25_generation generation;
	u32 sectors[4];
	u32 ms[4];
};

static const struct sheet sheets[] = {
	{ "W25Q40BV", 0xef4013, W25_GEN_BV, { 1, 8, 16, 128 }, { 30, 120, 150, 1000 } },
	{ "W25Q16RV", 0xef7015, W25_GEN_RV, { 1, 8, 16, 512 }, { 30, 80, 120, 3000 } },
	{ "W25Q64FV", 0xef4017, W25_GEN_FV, { 1, 8, 16, 2048 }, { 45, 120, 150, 20000 } },
	{ "W25Q257FV", 0xef4019, W25_GEN_FV, { 1, 8, 16, 8192 }, { 45, 120, 150, 80000 } },
	{ "W25R256JV", 0xef4019, W25_GEN_JV, { 1, 8, 16, 8192 }, { 50, 120, 150, 80000 } },
};

static void describe(const struct sheet *sheet, char *desc)
{
	strscpy(desc, sheet->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(sheet, sheets, describe);

static u32 least_cost(const struct sheet *sheet, unsigned int usable, u32 first, u32 end, u32 *cost)
{
	u32 at, n;

	for (cost[end] = 0, at = end; at-- > first;) {
		cost[at] = U32_MAX;
		for (n = 0; n < 4; n++)
			if (usable & BIT(n) && !(at & (sheet->sectors[n] - 1)) &&
			    at + sheet->sectors[n] <= end)
				cost[at] = min(cost[at],
					       sheet->ms[n] + cost[at + sheet->sectors[n]]);
	}

	return cost[first];
}

/* An address mode or a controller can take any command but the smallest away. */
static void plans_are_exact_and_cheapest(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct w25_part *part = w25_find_part(sheet->id, sheet->generation, true);
	u32 *cost = kunit_kcalloc(test, sheet->sectors[3] + 1, sizeof(*cost), GFP_KERNEL);
	struct rnd_state random;
	int round;

	KUNIT_ASSERT_NOT_NULL(test, cost);
	prandom_seed_state(&random, sheet->id);
	for (round = 0; round < 400; round++) {
		u32 usable = 1 | (round % 8) << 1, total = 0, at, n;
		u32 first = 0, end = sheet->sectors[3];

		if (round >= 8) {
			first = prandom_u32_state(&random) % end;
			end = min(end, first + 1 + prandom_u32_state(&random) % 200);
		}

		for (at = first; at < end; at += sheet->sectors[n]) {
			n = w25_plan_erase(part, usable << W25_WORK_4K, at * SZ_4K, end * SZ_4K) -
			    W25_WORK_4K;
			KUNIT_ASSERT_TRUE(test, usable & BIT(n) && !(at % sheet->sectors[n]));
			total += sheet->ms[n];
		}
		KUNIT_ASSERT_EQ(test, at, end);
		/* None of these datasheets promises a clear gain over stock's command. */
		if (round < 8 && usable & BIT(3))
			KUNIT_ASSERT_EQ(test, total, sheet->ms[3]);
		else
			KUNIT_ASSERT_EQ(test, total, least_cost(sheet, usable, first, end, cost));
	}
}

static void a_clear_gain_replaces_the_chip_erase(struct kunit *test)
{
	struct w25_part part = *w25_find_part(0xef4017, W25_GEN_FV, false);
	unsigned int usable = GENMASK(W25_WORK_CHIP, W25_WORK_4K);

	/* Its 128 blocks take 19.2 s. */
	part.chip_erase_s[0] = 28;
	KUNIT_EXPECT_EQ(test, w25_plan_erase(&part, usable, 0, SZ_8M), W25_WORK_CHIP);
	part.chip_erase_s[0] = 29;
	KUNIT_EXPECT_EQ(test, w25_plan_erase(&part, usable, 0, SZ_8M), W25_WORK_64K);
}

/* tW, tPP and tSE, from the table of AC characteristics in each datasheet. */
static void the_jv_parts_have_their_own_times(struct kunit *test)
{
	static const u32 rows[][4] = {
		{ 0xef4015, 10000, 400, 45000 }, { 0xef7016, 10000, 400, 45000 },
		{ 0xef4017, 10000, 400, 45000 }, { 0xef4018, 10000, 700, 45000 },
		{ 0xef4019, 10000, 700, 50000 },
	};
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(rows); n++) {
		const struct w25_time *times = w25_find_part(rows[n][0], W25_GEN_JV, false)->times;

		KUNIT_EXPECT_EQ(test, times[W25_WORK_STATUS].typ_us, rows[n][1]);
		KUNIT_EXPECT_EQ(test, times[W25_WORK_PAGE].typ_us, rows[n][2]);
		KUNIT_EXPECT_EQ(test, times[W25_WORK_4K].typ_us, rows[n][3]);
	}
}

static struct kunit_case w25_plan_cases[] = {
	KUNIT_CASE_PARAM(plans_are_exact_and_cheapest, sheet_gen_params),
	KUNIT_CASE(a_clear_gain_replaces_the_chip_erase),
	KUNIT_CASE(the_jv_parts_have_their_own_times),
	{}
};

static struct kunit_suite w25_plan_suite = {
	.name = "w25-plan",
	.test_cases = w25_plan_cases,
};

kunit_test_suite(w25_plan_suite);
