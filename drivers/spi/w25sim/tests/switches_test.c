// SPDX-License-Identifier: GPL-2.0
/* Every switch of the chip model. Each case runs with its switch off, and again with it on. */

#include "host.h"

static const bool positions[] = { false, true };

static void describe_position(const bool *on, char *text)
{
	strscpy(text, *on ? "on" : "off", KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(position, positions, describe_position);

#define ON			(*(const bool *)test->param_value)
#define STATUS(script, value)	KUNIT_EXPECT_EQ(test, status_after(chip, script), value)

static void ear_4b(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25r256jv");

	chip->switches.ear_4b = ON;
	ANSWERS("13 01000000 ?; c8 ?", ON ? 0xff01 : 0xff00);
}

static void exit_4b_sets_ear(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q256fv");

	chip->switches.exit_4b_sets_ear = ON;
	ANSWERS("e9; c8 ?; b7; c8 ?", 0x0000);
	ANSWERS("e9; c8 ?; 03 000010 ?", ON ? 0x01ff : 0x0010);
}

static void reserved_ones(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q16rv");

	chip->switches.reserved_ones = ON;
	status_after(chip, "06; 11 e0");
	ANSWERS("15 ?", ON ? 0xff : 0xe0);
}

static void refusal_clears_wel(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q40bv");

	chip->switches.refusal_clears_wel = ON;
	STATUS("50; 01 1c 00; 06; 20 000000", ON ? 0x1c00 : 0x1e00);
	VIOLATED("protected");
}

static void reset_ends_lock_down(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q16rv");

	chip->switches.reset_ends_lock_down = ON;
	STATUS("50; 31 01; 66; 99", ON ? 0x0004 : 0x0005);
	host_power_cycle(chip);
	status_after(chip, "06; 31 01");
	STATUS("66; 99", 0x0005);
	host_power_cycle(chip);
	ANSWERS("35 ?", 0x04);
}

static void stores_all_registers(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q16rv");

	chip->switches.stores_all_registers = ON;
	FRAME("50; 01 04; 50; 11 20");
	host_power_cycle(chip);
	ANSWERS("05 ?; 15 ?", 0x0040);
	status_after(chip, "50; 01 04; 50; 11 20; 06; 31 02");
	host_power_cycle(chip);
	ANSWERS("05 ?; 35 ?; 15 ?", ON ? 0x040620 : 0x000640);
}

static void wp_with_qe(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q16rv");

	chip->switches.wp_with_qe = ON;
	chip->wp_low = true;
	STATUS("50; 01 80; 50; 01 84", ON ? 0x8006 : 0x8406);
	chip->wp_low = false;
	STATUS("50; 01 88", 0x8806);

	chip = host_chip(test, "w25r256jv");
	chip->switches.wp_with_qe = ON;
	chip->wp_low = true;
	STATUS("50; 01 80; 50; 01 84", 0x8402);
}

static void sticky_volatile_enable(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q64fv");

	chip->switches.sticky_volatile_enable = ON;
	STATUS("50; 04; 06; 01 04 00", 0x0400);
	KUNIT_EXPECT_EQ(test, chip->stored[0], ON ? 0x00 : 0x04);
	STATUS("06; 01 80 00", 0x8000);
	KUNIT_EXPECT_EQ(test, chip->stored[0], 0x80);

	chip->wp_low = true;
	STATUS("50; 01 00 00", 0x8000);
	chip->wp_low = false;
	STATUS("06; 01 08 00", 0x0800);
	KUNIT_EXPECT_EQ(test, chip->stored[0], ON ? 0x80 : 0x08);

	chip = host_chip(test, "w25q40bv");
	chip->switches.sticky_volatile_enable = ON;
	STATUS("50; 04; 06; 01 04 00", 0x0400);
	KUNIT_EXPECT_EQ(test, chip->stored[0], 0x04);
}

static void no_program_in_suspend(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q16rv");

	chip->switches.no_program_in_suspend = ON;
	status_after(chip, "06; 02 002000 11");
	status_after(chip, "06; 20 000000; 75");
	status_after(chip, "06; 02 002001 22");
	status_after(chip, "06; 42 001000 33");
	ANSWERS("03 002000 ??; 48 001000 ff ?", ON ? 0x11ffff : 0x112233);
	KUNIT_EXPECT_EQ(test, chip->stats.refused, ON ? 2 : 0);
	KUNIT_EXPECT_EQ(test, chip->violations.len, 0);
	FRAME("06; 02 000000 00");
	VIOLATED("suspended work");
}

static void miso_low(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q64fv");

	chip->switches.miso_low = ON;
	/* The blank array appears after 12 clocks in a quad read, and after 16 in a dual one. */
	KUNIT_ASSERT_EQ(test, sim_leave_in(chip, "continuous"), 0);
	ANSWERS("9f ???", ON ? 0x0fffff : 0xffffff);
	KUNIT_ASSERT_EQ(test, sim_leave_in(chip, "continuous_dual"), 0);
	ANSWERS("9f ???", ON ? 0x00ffff : 0xffffff);
	ANSWERS("9f ???; 0b 000000 ?", 0xef4017ff);
}

static void late_power_up(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q16rv");
	int boot;

	chip->switches.late_power_up = ON;
	for (boot = 0; boot < 2; boot++) {
		ANSWERS("9f ?", 0xef);
		host_wait(chip, 4999);
		ANSWERS("50; 01 04; 06; 05 ?", ON ? 0x00 : 0x06);
		host_wait(chip, 1);
		ANSWERS("06; 05 ?", ON ? 0x02 : 0x06);
		host_power_cycle(chip);
	}
	KUNIT_EXPECT_EQ(test, chip->stats.refused, ON ? 4 : 0);
	KUNIT_EXPECT_EQ(test, chip->violations.len, 0);

	FRAME("06; 20 000000");
	KUNIT_EXPECT_EQ(test, host_violated(chip, "WEL is 0"), ON);
}

static void low_vcc(struct kunit *test)
{
	static const struct {
		const char *part, *setup, *script;
		u32 mhz[2];
	} limits[] = {
		{ "w25q257fv", "38", "x4 0b 00000000 ff ?", { 40, 33 } },
		{ "w25q257fv", "38; x4 c0 20", "x4 0b 00000000 ffffff ?", { 104, 80 } },
		{ "w25q257fv", "38; x4 c0 30", "x4 eb 00000000 ffffffff ?", { 104, 80 } },
		{ "w25q257fv", "04", "eb x4 00000000 ffffff ?", { 104, 104 } },
		{ "w25q64fv", "38", "x4 0b 000000 ff ?", { 50, 40 } },
		{ "w25q64fv", "38; x4 c0 10", "x4 0b 000000 ffff ?", { 80, 60 } },
		{ "w25q64fv", "38; x4 c0 20", "x4 0b 000000 ffffff ?", { 104, 80 } },
		{ "w25q16rv", "38; x4 c0 30", "x4 0b 000000 ffffffff ?", { 133, 133 } },
		{ "w25q40rl", "38", "x4 0b 000000 ffffff ?", { 133, 104 } },
		{ "w25q40rl", "04", "eb x4 000000 ffffff ?", { 133, 133 } },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		struct sim_chip *chip = counting_chip(test, limits[i].part);

		chip->switches.low_vcc = ON;
		FRAME(limits[i].setup);
		host_frame_at(chip, limits[i].mhz[ON], limits[i].script);
		KUNIT_EXPECT_EQ_MSG(test, chip->violations.len, 0, "row %d", i);
		host_frame_at(chip, limits[i].mhz[ON] + 1, limits[i].script);
		KUNIT_EXPECT_TRUE_MSG(test, host_violated(chip, "clocked at"), "row %d", i);
	}
}

static void tear_in_order(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q16rv");
	const u8 *page = chip->array;
	bool in_order;

	chip->switches.tear_in_order = ON;
	/* Of these 16 bytes, the last 12 wrap to the start of the page. The cut is in the ninth. */
	FRAME("06; 02 0000fc 00000000 00000000 00000000 00000000");
	sim_advance(chip, chip->now + chip->die->job.total_ns / 32 * 17);
	host_power_cycle(chip);

	in_order = !memchr_inv(page + 0xfc, 0, 4) && !memchr_inv(page, 0, 4) &&
		   !memchr_inv(page + 5, 0xff, 7);
	KUNIT_EXPECT_EQ(test, in_order, ON);
	KUNIT_EXPECT_TRUE(test, !ON || (page[4] != 0 && page[4] != 0xff));
	KUNIT_EXPECT_NULL(test, memchr_inv(page + 12, 0xff, 0xfc - 12));
}

static struct kunit_case w25sim_switches_cases[] = {
	KUNIT_CASE_PARAM(ear_4b, position_gen_params),
	KUNIT_CASE_PARAM(exit_4b_sets_ear, position_gen_params),
	KUNIT_CASE_PARAM(reserved_ones, position_gen_params),
	KUNIT_CASE_PARAM(refusal_clears_wel, position_gen_params),
	KUNIT_CASE_PARAM(reset_ends_lock_down, position_gen_params),
	KUNIT_CASE_PARAM(stores_all_registers, position_gen_params),
	KUNIT_CASE_PARAM(wp_with_qe, position_gen_params),
	KUNIT_CASE_PARAM(sticky_volatile_enable, position_gen_params),
	KUNIT_CASE_PARAM(no_program_in_suspend, position_gen_params),
	KUNIT_CASE_PARAM(miso_low, position_gen_params),
	KUNIT_CASE_PARAM(late_power_up, position_gen_params),
	KUNIT_CASE_PARAM(low_vcc, position_gen_params),
	KUNIT_CASE_PARAM(tear_in_order, position_gen_params),
	{}
};

static struct kunit_suite w25sim_switches_suite = {
	.name = "w25sim-switches",
	.test_cases = w25sim_switches_cases,
	.exit = host_exit,
};

kunit_test_suite(w25sim_switches_suite);
