// SPDX-License-Identifier: GPL-2.0
/* The board: what a chip gets from a controller with flaws, and the reset pin. */

#include <linux/mtd/w25-compat.h>

#include "../board.h"
#include "host.h"

#define HZ_ASKED	20000000

#define READS(op, value)	KUNIT_EXPECT_EQ(test, read_op(test, board, op), value)
#define MISREADS(op, value)	KUNIT_EXPECT_NE(test, read_op(test, board, op), value)
#define FLAW(names)		KUNIT_ASSERT_EQ(test, sim_parse_flaws(&board->bus, names), 0)

/* A read of four bytes, all of it on @lines but for the opcode. */
static struct spi_mem_op op_of(u8 opcode, u8 addr_bytes, u32 addr, u8 dummy_bytes, u8 lines)
{
	return (struct spi_mem_op){
		.cmd = { .nbytes = 1, .buswidth = 1, .opcode = opcode },
		.addr = { .nbytes = addr_bytes, .buswidth = lines, .val = addr },
		.dummy = { .nbytes = dummy_bytes, .buswidth = lines },
		.data = { .nbytes = 4, .buswidth = lines, .dir = SPI_MEM_DATA_IN },
	};
}

static struct sim_board *new_board(struct kunit *test, const char *part)
{
	struct sim_board *board = kunit_kzalloc(test, sizeof(*board), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, board);
	mutex_init(&board->lock);
	board->chip = counting_chip(test, part);
	board->bus.hz = 104000000;

	return board;
}

/* Return: up to eight bytes, as a big-endian number. */
static u64 read_op(struct kunit *test, struct sim_board *board, struct spi_mem_op op)
{
	u8 data[8] = {};

	op.data.buf.in = data + sizeof(data) - op.data.nbytes;
	KUNIT_EXPECT_EQ(test, sim_run_op(board, &op, HZ_ASKED), 0);

	return get_unaligned_be64(data);
}

static void float_mode_byte(struct kunit *test)
{
	const struct spi_mem_op reads[] = {
		op_of(0xbb, 3, 0x10, 1, 2), op_of(0xeb, 3, 0x10, 3, 4)
	};
	struct sim_board *board = new_board(test, "w25q64fv");
	struct sim_chip *chip = board->chip;
	int i;

	for (i = 0; i < ARRAY_SIZE(reads); i++) {
		board->bus.float_mode_byte = false;
		READS(reads[i], 0x10111213);
		ANSWERS("9f ???", 0xef4017);

		board->bus.float_mode_byte = true;
		READS(reads[i], 0x10111213);
		KUNIT_EXPECT_NE(test, FRAME("9f ???"), 0xef4017);
		READS(reads[i], 0x10111213);
		ANSWERS("ff ffff; ff ffff; 9f ???", 0xef4017);
		KUNIT_EXPECT_EQ(test, chip->stats.ignored, 3 * (i + 1));
	}
	KUNIT_EXPECT_EQ(test, chip->violations.len, 0);

	READS(reads[1], 0x10111213);
	MISREADS(reads[1], 0x10111213);
	VIOLATED("lines");
}

static void quad_out_on_one_line(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q64fv");
	struct spi_mem_op wrap = op_of(0x77, 0, 0, 0, 4);
	struct sim_chip *chip = board->chip;

	wrap.data.dir = SPI_MEM_DATA_OUT;
	wrap.data.buf.out = "\0\0\0\0";
	KUNIT_EXPECT_EQ(test, sim_run_op(board, &wrap, HZ_ASKED), 0);
	KUNIT_EXPECT_EQ(test, chip->v.wrap, 8);

	FLAW("quad_out_on_one_line");
	wrap.data.buf.out = "\0\0\0\x10";
	KUNIT_EXPECT_EQ(test, sim_run_op(board, &wrap, HZ_ASKED), 0);
	VIOLATED("on 1 lines, the chip on 4");
	KUNIT_EXPECT_EQ(test, chip->v.wrap, 8);
	READS(op_of(0xeb, 3, 0x10, 3, 4), 0x10111213);
}

static void address_on_one_line(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q64fv");
	struct spi_mem_op quad_data = op_of(0x6b, 3, 0x10, 1, 1);
	struct sim_chip *chip = board->chip;

	FLAW("address_on_one_line");
	quad_data.data.buswidth = 4;
	READS(quad_data, 0x10111213);
	MISREADS(op_of(0xeb, 3, 0x10, 3, 4), 0x10111213);
	VIOLATED("on 1 lines, the chip on 4");
}

static void opcode_on_one_line(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q64fv");
	struct spi_mem_op op = op_of(0x0b, 3, 0x10, 1, 4);
	struct sim_chip *chip = board->chip;

	FRAME("38");
	op.cmd.buswidth = 4;
	READS(op, 0x10111213);
	FLAW("opcode_on_one_line");
	MISREADS(op, 0x10111213);
	VIOLATED("on 1 lines, the chip on 4");
}

static void single_rate(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q16rv");
	struct spi_mem_op op = op_of(0xed, 3, 0x10, 8, 4);
	struct sim_chip *chip = board->chip;

	op.addr.dtr = true;
	op.dummy.dtr = true;
	op.data.dtr = true;
	READS(op, 0x10111213);
	FLAW("single_rate");
	MISREADS(op, 0x10111213);
	VIOLATED("the chip on 4 (DTR)");
}

static void dummy_after_address(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q64fv");

	READS(op_of(0x03, 3, 0x10, 0, 1), 0x10111213);
	FLAW("dummy_after_address");
	READS(op_of(0x03, 3, 0x10, 0, 1), 0x11121314);
	READS(op_of(0x0b, 3, 0x10, 1, 1), 0x10111213);
	READS(op_of(0x9f, 0, 0, 0, 1), 0xef401700);
}

static void array_for_any_read(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q64fv");

	READS(op_of(0x5a, 3, 0, 1, 1), 0x53464450);
	FLAW("array_for_any_read");
	READS(op_of(0x5a, 3, 0, 1, 1), 0x00010203);
	READS(op_of(0x90, 3, 0, 0, 1), 0x00010203);
	READS(op_of(0xeb, 3, 0x10, 3, 4), 0x10111213);
	READS(op_of(0x9f, 0, 0, 0, 1), 0xef401700);
}

static void repeat_every_4(struct kunit *test)
{
	struct spi_mem_op id = op_of(0x4b, 0, 0, 4, 1), sfdp = op_of(0x5a, 3, 0, 1, 1);
	struct sim_board *board = new_board(test, "w25q64fv");
	struct spi_mem_op array = op_of(0x03, 3, 1, 0, 1);
	struct sim_chip *chip = board->chip;

	memcpy(chip->unique_id, "\x01\x23\x45\x67\x89\xab\xcd\xef", 8);
	id.data.nbytes = 8;
	sfdp.data.nbytes = 6;
	array.data.nbytes = 8;
	READS(id, 0x0123456789abcdef);
	FLAW("repeat_every_4");
	READS(id, 0x0123456701234567);
	READS(sfdp, 0x534644500001);
	READS(array, 0x0102030405060708);
	KUNIT_EXPECT_EQ(test, chip->stats.opcodes[0x5a], 2);
	KUNIT_EXPECT_EQ(test, chip->stats.opcodes[0x03], 1);
}

static void keep_clock(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q64fv");
	struct sim_chip *chip = board->chip;

	READS(op_of(0x03, 3, 0x10, 0, 1), 0x10111213);
	KUNIT_EXPECT_EQ(test, chip->violations.len, 0);
	FLAW("keep_clock");
	READS(op_of(0x03, 3, 0x10, 0, 1), 0x10111213);
	VIOLATED("clocked at 104000000 Hz");
}

static void short_registers(struct kunit *test)
{
	struct spi_mem_op status = op_of(0x05, 0, 0, 0, 1), array = op_of(0x03, 3, 0, 0, 1);
	struct sim_board *board = new_board(test, "w25q64fv");
	u8 data[17];

	status.data.buf.in = data;
	status.data.nbytes = sizeof(data);
	array.data = status.data;
	KUNIT_EXPECT_EQ(test, sim_run_op(board, &status, HZ_ASKED), 0);
	FLAW("short_registers");
	KUNIT_EXPECT_EQ(test, sim_run_op(board, &status, HZ_ASKED), -EINVAL);
	KUNIT_EXPECT_EQ(test, board->chip->stats.ops, 1);
	KUNIT_EXPECT_EQ(test, sim_run_op(board, &array, HZ_ASKED), 0);
	status.data.nbytes = 16;
	KUNIT_EXPECT_EQ(test, sim_run_op(board, &status, HZ_ASKED), 0);
}

static void mode_bound_reads(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25r256jv");
	struct sim_chip *chip = board->chip;

	READS(op_of(0x13, 4, 0x10, 0, 1), 0x10111213);
	FLAW("mode_bound_reads");
	/* The chip has its address a byte early, and that address is 0. */
	READS(op_of(0x13, 4, 0x10, 0, 1), 0x01020304);
	READS(op_of(0x03, 3, 0x10, 0, 1), 0x01020304);
	FRAME("b7");
	READS(op_of(0xec, 4, 0x10, 3, 4), 0x10111213);
	READS(op_of(0x5a, 3, 0, 1, 1), 0x53464450);
	KUNIT_EXPECT_EQ(test, chip->stats.opcodes[0xeb], 1);

	board = new_board(test, "w25q64fv");
	FLAW("mode_bound_reads");
	READS(op_of(0x03, 3, 0x10, 0, 1), 0x10111213);
}

static void flaws_are_named_exactly(struct kunit *test)
{
	static const char * const bad[] = { "", "keep", "keep_clocks", "keep_clock+", "+" };
	struct sim_bus bus = {};
	int i;

	KUNIT_EXPECT_EQ(test, sim_parse_flaws(&bus, "single_rate+keep_clock"), 0);
	KUNIT_EXPECT_EQ(test, bus.flaws, BIT(SIM_SINGLE_RATE) | BIT(SIM_KEEP_CLOCK));
	for (i = 0; i < ARRAY_SIZE(bad); i++)
		KUNIT_EXPECT_EQ_MSG(test, sim_parse_flaws(&bus, bad[i]), -EINVAL, "%s", bad[i]);
}

static void the_reset_pin(struct kunit *test)
{
	struct sim_board *board = new_board(test, "w25q16rv");
	struct sim_chip *chip = board->chip;
	char command[] = "reset";
	int ends;

	for (ends = 0; ends < 2; ends++) {
		chip->switches.reset_ends_lock_down = ends;
		FRAME("50; 01 04; 50; 31 03; 38; x4 b9");
		KUNIT_EXPECT_EQ(test, sim_control(chip, command), 0);
		host_wait(chip, 30);
		ANSWERS("05 ?; 35 ?", ends ? 0x0004 : 0x0005);
		host_power_cycle(chip);
	}

	KUNIT_EXPECT_EQ(test, sim_control(new_board(test, "w25q40bv")->chip, command), -EINVAL);
}

static struct kunit_case w25sim_board_cases[] = {
	KUNIT_CASE(float_mode_byte),
	KUNIT_CASE(quad_out_on_one_line),
	KUNIT_CASE(address_on_one_line),
	KUNIT_CASE(opcode_on_one_line),
	KUNIT_CASE(single_rate),
	KUNIT_CASE(dummy_after_address),
	KUNIT_CASE(array_for_any_read),
	KUNIT_CASE(repeat_every_4),
	KUNIT_CASE(keep_clock),
	KUNIT_CASE(short_registers),
	KUNIT_CASE(mode_bound_reads),
	KUNIT_CASE(flaws_are_named_exactly),
	KUNIT_CASE(the_reset_pin),
	{}
};

static struct kunit_suite w25sim_board_suite = {
	.name = "w25sim-board",
	.test_cases = w25sim_board_cases,
	.exit = host_exit,
};

kunit_test_suite(w25sim_board_suite);
