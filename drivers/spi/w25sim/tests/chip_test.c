// SPDX-License-Identifier: GPL-2.0
/* The chip model against the datasheets. */

#include <kunit/w25-protection.h>

#include "host.h"

static void identifies_itself(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q64fv");

	memcpy(chip->unique_id, "\x01\x23\x45\x67\x89\xab\xcd\xef", 8);
	ANSWERS("9f ????", 0xef401700);
	ANSWERS("ab 000000 ??", 0x1616);
	ANSWERS("90 000000 ???", 0xef16ef);
	ANSWERS("92 x2 000000 ff ??", 0xef16);
	ANSWERS("94 x4 000000 ff ffff ??", 0xef16);
	ANSWERS("4b 00000000 ????????", 0x0123456789abcdef);
	ANSWERS("5a 000000 ff ??????", 0x534644500001);
	ANSWERS("5a 000084 ff ????", 0xffffff03);
	ANSWERS("38; x4 9f ???", 0xef6017);
}

static void every_sdr_read(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q40bv");

	ANSWERS("03 000011 ??", 0x1112);
	ANSWERS("0b 000011 ff ??", 0x1112);
	ANSWERS("3b 000011 ff x2 ??", 0x1112);
	ANSWERS("6b 000011 ff x4 ??", 0x1112);
	ANSWERS("bb x2 000011 ff ??", 0x1112);
	ANSWERS("eb x4 000011 ff ffff ??", 0x1112);
	ANSWERS("e7 x4 000012 ff ff ??", 0x1213);
	ANSWERS("e3 x4 000010 ff ??", 0x1011);
	ANSWERS("03 07ffff ??", 0xff00);
	FRAME("e3 x4 000018 ff ?");
	VIOLATED("multiple of 16");
}

static void dtr_reads(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q16rv");

	ANSWERS("ed x4 * 000010 ff ffffffffffffff ??", 0x1011);
	ANSWERS("bd x2 * 000010 ff ffff ??", 0x1011);
	/* Six dummy clocks are a byte and a half. */
	ANSWERS("0d * 000010 ff ????", 0xf1011121);
	ANSWERS("c0 30; eb x4 000010 ff ffffff ??", 0x1011);
	ANSWERS("eb x4 000010 ff ffff ??", 0xff10);
	ANSWERS("38; x4 0e * 000004 ffffffffffffffff ?????", 0x0405060700);
}

static void framing_is_the_chips(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q64fv");

	ANSWERS("0b 000010 ???", 0xff1011);
	ANSWERS("03 00000010 ??", 0x0102);
	/* IO1 alone carries bits 7, 5, 3 and 1 of AAh and ABh. */
	ANSWERS("3b 0000aa ff ?", 0xff);
	ANSWERS("3b 000054 ff ?", 0x00);
	VIOLATED("lines");
	ANSWERS("15 ?", 0xff);
	VIOLATED("no such command");
	chip->sr[1] = 0;
	ANSWERS("6b 000010 ff x4 ?", 0xff);
	VIOLATED("QE is 0");
}

static void continuous_wrap_and_qpi(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q64fv");

	ANSWERS("eb x4 000010 a0 ffff ?; x4 000020 a0 ffff ?", 0x1020);
	ANSWERS("ff; 9f ?", 0xef);
	ANSWERS("bb x2 000010 20 ?; ff; x2 000020 20 ?", 0x1020);
	ANSWERS("ffff; 9f ?", 0xef);
	ANSWERS("77 x4 000000 00; eb x4 000014 ff ffff ?????", 0x1415161710);
	ANSWERS("77 x4 000000 10; eb x4 000014 ff ffff ?????", 0x1415161718);
	ANSWERS("38; 9f ?", 0xff);
	ANSWERS("x4 0b 000010 ff ??", 0x1011);
	ANSWERS("x4 c0 31; x4 0c 00001c ffffffff ?????", 0x1c1d1e1f10);
	ANSWERS("x4 ff; 9f ?", 0xef);
	ANSWERS("77 x4 000000 00; 38; x4 0c 000014 ff ?????", 0x1415161710);
}

static void looking_for_the_chip_is_only_counted(struct kunit *test)
{
	static const struct {
		const char *state, *script;
	} searches[] = {
		{ "wrap", "x4 66" },
		{ "wrap", "x4 05 ?" },
		{ "wrap", "x4 9f ???" },
		{ "wrap", "ffff" },
		{ "continuous_dual", "x4 99" },
		{ "continuous", "9f ???" },
		{ "qpi", "35 ?" },
		{ "powerdown", "05 ?" },
		{ "busy", "ab" },
	};
	struct sim_chip *chip = host_chip(test, "w25q16rv");
	int i;

	for (i = 0; i < ARRAY_SIZE(searches); i++) {
		host_power_cycle(chip);
		KUNIT_ASSERT_EQ(test, sim_leave_in(chip, searches[i].state), 0);
		chip->stats.ignored = 0;
		FRAME(searches[i].script);
		KUNIT_EXPECT_EQ_MSG(test, chip->stats.ignored, 1, "%s", searches[i].script);
		KUNIT_EXPECT_EQ_MSG(test, chip->violations.len, 0, "%s", searches[i].script);
	}

	host_power_cycle(chip);
	FRAME("x4 20 000000");
	VIOLATED("on 4 lines");
	FRAME("x4 03 x1 000000");
	VIOLATED("within the opcode");
}

static void is_left_in_all_states_or_none(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q64fv");

	KUNIT_EXPECT_EQ(test, sim_leave_in(chip, "qpi+4byte"), -EINVAL);
	ANSWERS("9f ?", 0xef);
	KUNIT_EXPECT_EQ(test, sim_leave_in(chip, "qpi+read_params"), 0);
	ANSWERS("x4 0b 000010 ffffffff ??", 0x1011);
}

static void programs_clear_bits_within_a_page(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q64fv");

	FRAME("02 000100 00");
	VIOLATED("WEL is 0");
	ANSWERS("06; 02 0001fe 112233; 05 ?", 0x03);
	host_wait(chip, 27);
	ANSWERS("05 ?", 0x01);
	host_wait(chip, 1);
	ANSWERS("05 ?; 03 0001fe ???; 03 000100 ?", 0x001122ff33);
	FRAME("06; 32 000100 x4 0f");
	host_wait(chip, 100);
	ANSWERS("03 000100 ?", 0x03);
}

static void each_erase_has_its_size_and_time(struct kunit *test)
{
	static const struct {
		const char *script;
		u32 start, len, ms;
	} erases[] = {
		{ "06; 20 019234", 0x19000, SZ_4K, 30 },
		{ "06; 52 019234", 0x18000, SZ_32K, 120 },
		{ "06; d8 019234", 0x10000, SZ_64K, 150 },
		{ "06; c7", 0, SZ_512K, 1000 },
		{ "06; 60", 0, SZ_512K, 1000 },
	};
	struct sim_chip *chip = host_chip(test, "w25q40bv");
	int i;

	for (i = 0; i < ARRAY_SIZE(erases); i++) {
		u8 *first = chip->array + erases[i].start, *end = first + erases[i].len;

		memset(chip->array, 0, chip->size);
		FRAME(erases[i].script);
		host_wait(chip, erases[i].ms * 1000 - 1);
		ANSWERS("05 ?; 03 000000 ?", 0x01ff);
		VIOLATED("while busy");
		host_wait(chip, 1);
		KUNIT_EXPECT_NULL(test, memchr_inv(first, 0xff, erases[i].len));
		KUNIT_EXPECT_NULL(test, memchr_inv(chip->array, 0, erases[i].start));
		KUNIT_EXPECT_NULL(test, memchr_inv(end, 0, chip->array + chip->size - end));
	}

	ANSWERS("06; 20 00019234; 05 ?", 0x02);
	VIOLATED("wrong length");
}

static void each_generation_writes_status_its_way(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q64fv");

	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 04 4a"), 0x044a);
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 08"), 0x0808);
	KUNIT_EXPECT_EQ(test, status_after(chip, "50; 01 0c 02"), 0x0c0a);
	host_power_cycle(chip);
	ANSWERS("05 ?; 35 ?", 0x0808);

	chip = host_chip(test, "w25q16rv");
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 04 02"), 0x0404);
	VIOLATED("second byte");
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 31 02"), 0x0406);
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 00"), 0x0006);

	chip = host_chip(test, "w25r256jv");
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 04 40"), 0x0442);
	ANSWERS("50; 11 06; 15 ?", 0x04);
}

static void srp_and_the_wp_pin(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q64fv");

	chip->wp_low = true;
	status_after(chip, "06; 01 84 00");
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 00 00"), 0x8600);
	chip->wp_low = false;
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 04 01"), 0x0401);
	status_after(chip, "66; 99");
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 00 00; 04"), 0x0401);
	VIOLATED("locked down");
	host_power_cycle(chip);
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 80 01"), 0x8001);
	VIOLATED("for ever");
	host_power_cycle(chip);
	ANSWERS("35 ?", 0x01);

	chip = host_chip(test, "w25q257fv");
	status_after(chip, "06; 01 80");
	status_after(chip, "50; 01 00");
	status_after(chip, "06; 31 01");
	VIOLATED("for ever");
}

static void what_the_datasheets_leave_open(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q16rv");

	status_after(chip, "50; 06; 01 1c");
	VIOLATED("both");
	chip->switches.refusal_clears_wel = true;
	ANSWERS("06; 20 000000; 05 ?", 0x1c);
	VIOLATED("protected");
	chip->switches.reserved_ones = true;
	KUNIT_EXPECT_EQ(test, FRAME("15 ?") & 0x1f, 0x1f);

	chip = host_chip(test, "w25q40bv");
	ANSWERS("06; 20 000000; 75; 35 ?", 0x00);
	host_wait(chip, 20);
	ANSWERS("35 ?", 0x80);
}

static bool refuses(struct sim_chip *chip, u32 addr)
{
	char script[32];

	snprintf(script, sizeof(script), "06; 02 %0*x 00", chip->v.ads ? 8 : 6, addr);
	chip->array[addr] = 0xff;
	FRAME(script);
	host_wait(chip, 1000);

	return host_violated(chip, "is protected") && chip->array[addr];
}

static void check_table(struct kunit *test, const char *name, const struct w25_protection_row *row)
{
	const struct w25_protection_row *last = row + 63;
	struct sim_chip *chip = host_chip(test, name);
	char script[32];
	int i;

	if (chip->size > SZ_16M)
		FRAME("b7");

	for (; row <= last; row++) {
		u32 end = row->start + row->length;
		u32 edges[] = { 0, row->start - 1, row->start, end - 1, end, chip->size - 1 };

		snprintf(script, sizeof(script), "04; 50; 01 %02x%s %02x", row->sr1,
			 sim_has(chip, SIM_SR3) ? "; 50; 31" : "", row->sr2);
		FRAME(script);
		KUNIT_EXPECT_NE_MSG(test, host_violated(chip, "no such row"), row->listed,
				    "%s: %s", name, script);

		for (i = 0; row->listed && i < ARRAY_SIZE(edges); i++)
			if (edges[i] < chip->size)
				KUNIT_EXPECT_EQ_MSG(test, refuses(chip, edges[i]),
						    edges[i] >= row->start && edges[i] < end,
						    "%s: %s at 0x%x", name, script, edges[i]);
	}
}

static void the_protection_tables(struct kunit *test)
{
	check_table(test, "w25q40bv", w25q40bv_rows);
	check_table(test, "w25q16rv", w25q16rv_rows);
	check_table(test, "w25q64fv", w25q64fv_rows);
	check_table(test, "w25q257fv", w25q257fv_rows);
	check_table(test, "w25r256jv", w25r256jv_rows);
}

static void block_locks(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q257fv");

	KUNIT_EXPECT_EQ(test, sim_unit_count(chip), 542);
	ANSWERS("50; 11 66; 3d 01000000 ?", 1);
	FRAME("06; 39 01ff1000; 39 01008000");
	KUNIT_EXPECT_TRUE(test, refuses(chip, 0x1ff0fff) && refuses(chip, 0x1ff2000));
	KUNIT_EXPECT_TRUE(test, refuses(chip, 0xffffff) && refuses(chip, 0x1010000));
	KUNIT_EXPECT_FALSE(test, refuses(chip, 0x1ff1000) || refuses(chip, 0x100ffff));
	FRAME("06; 98; 36 00003000; d8 00000000");
	VIOLATED("is protected");
	ANSWERS("3d 00004000 ?; 7e; 3d 00004000 ?", 0x0001);
}

static void address_modes(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q257fv");

	chip->array[SZ_16M + 4] = 0xaa;
	ANSWERS("15 ?; 03 00000004 ?; 03 01000004 ?; c8 ?", 0x6304aa01);
	ANSWERS("e9; 03 000004 ?", 0xaa);
	ANSWERS("06; c5 00; 05 ?; 03 000004 ?; 13 01000004 ?; c8 ?", 0x0204aa01);
	FRAME("12 00000004 00");
	VIOLATED("no such command");
	FRAME("66; 99");
	host_wait(chip, 30);
	ANSWERS("15 ?; c8 ?", 0x6300);
	ANSWERS("4b 0000000000 ?", chip->unique_id[0]);
}

static void the_device_id_has_three_address_bytes(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q257fv");

	ANSWERS("90 000000 ??", 0xef18);
	ANSWERS("06; c5 01; 90 000000 ??; c8 ?", 0xef1801);
	ANSWERS("e9; 90 000000 ??; c8 ?", 0xef1801);
	ANSWERS("b7; 38; x4 90 000000 ??", 0xef18);
}

static void security_registers(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q40bv");

	status_after(chip, "06; 42 0020ff 1234");
	ANSWERS("48 0020ff ff ???; 48 001000 ff ?", 0x1234ffff);
	FRAME("06; 44 002000");
	host_wait(chip, 30000);
	ANSWERS("48 0020ff ff ??", 0xffff);
	status_after(chip, "06; 01 00 10");
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 00 00"), 0x0010);
	FRAME("06; 42 002000 00");
	VIOLATED("locked");
	FRAME("48 000000 ff ?");
	VIOLATED("no security register");
}

static void suspend_and_resume(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q64fv");

	FRAME("06; 20 001000");
	host_wait(chip, 40000);
	ANSWERS("75; 05 ?; 35 ?", 0x0382);
	host_wait(chip, 100000);
	ANSWERS("05 ?; 03 000010 ?", 0x0010);
	KUNIT_EXPECT_NE(test, FRAME("03 001000 ????"), 0xffffffff);
	VIOLATED("suspended");
	FRAME("06; 20 002000");
	VIOLATED("while suspended");
	KUNIT_EXPECT_EQ(test, status_after(chip, "02 002000 00"), 0x0082);
	ANSWERS("7a; 05 ?; 35 ?", 0x0002);
	host_wait(chip, 19);
	FRAME("75");
	VIOLATED("after a resume");
	host_wait(chip, 20);
	FRAME("7a");
	host_wait(chip, 4980);
	ANSWERS("05 ?", 0x01);
	host_wait(chip, 1);
	ANSWERS("05 ?; 06; c7; 75; 35 ?", 0x0002);
	VIOLATED("cannot be suspended");
}

static void security_registers_in_a_suspend(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q64fv");

	status_after(chip, "06; 20 000000; 75");
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 42 001000 5a"), 0x0080);
	ANSWERS("48 001000 ff ?", 0x5a);
	KUNIT_EXPECT_EQ(test, chip->violations.len, 0);
	FRAME("06; 44 001000");
	VIOLATED("while suspended");

	host_power_cycle(chip);
	status_after(chip, "06; 02 000000 00; 75");
	status_after(chip, "06; 42 001000 00");
	VIOLATED("suspended work");
	ANSWERS("48 001000 ff ?", 0x5a);
}

static void the_w25q40rl(struct kunit *test)
{
	struct sim_chip *chip = counting_chip(test, "w25q40rl");

	ANSWERS("9f ???; 90 000000 ??; 35 ?; 15 ?", 0xef4013ef120640);
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 04 40"), 0x0406);
	VIOLATED("second byte");
	FRAME("0d");
	VIOLATED("no such command");
	/* The table has no DTR, and 31h as the way to write QE. */
	KUNIT_EXPECT_EQ(test, FRAME("5a 000082 ff ?; 5a 0000ba ff ?") & 0x0870, 0x0060);
	FRAME("50; 01 54");
	VIOLATED("no such row");

	memset(chip->sfdp, 0xff, sizeof(chip->sfdp));
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 01 10 40"), 0x1006);
	KUNIT_EXPECT_EQ(test, chip->stats.refused, 1);
	KUNIT_EXPECT_EQ(test, status_after(chip, "06; 31 40"), 0x1046);
	host_frame_at(chip, 133, "eb x4 000000 ff ffff ?");
	KUNIT_EXPECT_EQ(test, chip->violations.len, 0);
}

static void reset_and_power_down(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q64fv");

	ANSWERS("50; 01 04 00; 66; 05 ?; 99; 05 ?", 0x0404);
	VIOLATED("66h");
	ANSWERS("66; 99; 05 ?", 0xff);
	VIOLATED("tRST");
	host_wait(chip, 30);
	ANSWERS("05 ?; b9", 0x00);
	host_wait(chip, 3);
	ANSWERS("9f ?; 05 ?; ab", 0xffff);
	host_wait(chip, 3);
	ANSWERS("9f ?", 0xef);

	chip = host_chip(test, "w25q40bv");
	FRAME("66");
	VIOLATED("no such command");
	sim_power_off(chip);
	sim_power_on(chip);
	ANSWERS("06; 05 ?", 0x00);
	VIOLATED("tPUW");
}

static void clock_limits(struct kunit *test)
{
	static const struct {
		const char *script;
		u32 mhz;
	} limits[] = {
		{ "03 000000 ?", 66 },
		{ "0b 000000 ff ?", 133 },
		{ "eb x4 000000 ff ffff ?", 104 },
		{ "ed x4 * 000000 ff ffffffffffffff ?", 84 },
		{ "c0 30; eb x4 000000 ff ffffff ?", 133 },
	};
	struct sim_chip *chip = counting_chip(test, "w25q16rv");
	int i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		host_frame_at(chip, limits[i].mhz, limits[i].script);
		KUNIT_EXPECT_EQ(test, chip->violations.len, 0);
		host_frame_at(chip, limits[i].mhz + 1, limits[i].script);
		VIOLATED("clocked at");
	}
}

static void a_power_cut_leaves_cells_in_between(struct kunit *test)
{
	struct sim_chip *chip = host_chip(test, "w25q40bv");

	memset(chip->array, 0, 2 * SZ_4K);
	FRAME("06; 20 000000");
	host_wait(chip, 15000);
	host_power_cycle(chip);
	KUNIT_EXPECT_NOT_NULL(test, memchr_inv(chip->array, 0, SZ_4K));
	KUNIT_EXPECT_NOT_NULL(test, memchr_inv(chip->array, 0xff, SZ_4K));
	KUNIT_EXPECT_NULL(test, memchr_inv(chip->array + SZ_4K, 0, SZ_4K));
}

/* Spelt out here, so that a change of the format shows. */
static void a_version_1_state_loads(struct kunit *test)
{
	static const char state[] = "W25SIMNV\1\0\0\0w25q40bv\0\0\0\0\0\0\0\0\x3b\0\0\0"
				    "STAT\3\0\0\0\x1c\x02\0UNIQ\x08\0\0\0ABCDEFGH";
	struct sim_chip *chip = host_chip(test, "w25q40bv");
	size_t len;

	for (len = 0; len < sizeof(state) - 1; len++)
		KUNIT_EXPECT_EQ(test, sim_nvram_load(chip, state, len), -EINVAL);
	ANSWERS("05 ?", 0x00);
	KUNIT_EXPECT_EQ(test, sim_nvram_load(chip, state, len), 0);
	host_power_cycle(chip);
	ANSWERS("05 ?; 35 ?; 4b 00000000 ?", 0x1c0241);
}

static struct kunit_case w25sim_chip_cases[] = {
	KUNIT_CASE(identifies_itself),
	KUNIT_CASE(every_sdr_read),
	KUNIT_CASE(dtr_reads),
	KUNIT_CASE(framing_is_the_chips),
	KUNIT_CASE(continuous_wrap_and_qpi),
	KUNIT_CASE(looking_for_the_chip_is_only_counted),
	KUNIT_CASE(is_left_in_all_states_or_none),
	KUNIT_CASE(programs_clear_bits_within_a_page),
	KUNIT_CASE(each_erase_has_its_size_and_time),
	KUNIT_CASE(each_generation_writes_status_its_way),
	KUNIT_CASE(srp_and_the_wp_pin),
	KUNIT_CASE(what_the_datasheets_leave_open),
	KUNIT_CASE(the_protection_tables),
	KUNIT_CASE(block_locks),
	KUNIT_CASE(address_modes),
	KUNIT_CASE(the_device_id_has_three_address_bytes),
	KUNIT_CASE(security_registers),
	KUNIT_CASE(suspend_and_resume),
	KUNIT_CASE(security_registers_in_a_suspend),
	KUNIT_CASE(the_w25q40rl),
	KUNIT_CASE(reset_and_power_down),
	KUNIT_CASE(clock_limits),
	KUNIT_CASE(a_power_cut_leaves_cells_in_between),
	KUNIT_CASE(a_version_1_state_loads),
	{}
};

static struct kunit_suite w25sim_chip_suite = {
	.name = "w25sim-chip",
	.test_cases = w25sim_chip_cases,
	.exit = host_exit,
};

kunit_test_suite(w25sim_chip_suite);
