// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing how the ordinary opcodes reach the addresses above 16 MiB.
 *
 * They run in the mode that ADP selects, with the extended address register
 * (EAR) for the upper banks, so that a call need not change the mode. 4-byte
 * mode stands in where the controller cannot do that, or has not been seen to.
 */

#include "bus.h"

/**
 * struct w25_reach - the choice, and what it rests on
 * @chosen: the choice
 * @adp: the chip powers up in 4-byte mode
 * @trusts_3_bytes: the controller is known to address the chip rightly in 3-byte mode
 */
struct w25_reach {
	struct w25_addressing chosen;
	bool adp;
	bool trusts_3_bytes;
};

int w25_addressing_init(struct w25 *w25)
{
	w25->reach = w25_zalloc(w25, sizeof(*w25->reach));
	if (!w25->reach)
		return -ENOMEM;

	w25->reach->trusts_3_bytes = w25_quirks(w25)->exact;

	return 0;
}

const struct w25_addressing *w25_addressing(const struct w25 *w25)
{
	return &w25->reach->chosen;
}

static bool w25_sends_address_bytes(struct w25 *w25, u8 bytes)
{
	struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_PP,
					   0, SPI_MEM_OP_DATA_OUT(1, w25->nor->bouncebuf, 0));

	op.addr.nbytes = bytes;
	w25_op_setup(w25, &op, SNOR_PROTO_1_1_1, w25->part->clocks->max);

	return w25_supports(w25, &op);
}

static u8 w25_choose_address_bytes(struct w25 *w25, bool has_4b)
{
	const struct w25_reach *reach = w25->reach;
	/* Otherwise the stock driver would put the chip into 4-byte mode. */
	bool native = w25->stock.opcodes_4b && w25_has(w25, W25_HAS_4B_WRITES);
	bool can_switch = w25_quirks(w25)->sequences ||
			  (w25_supports_reg(w25, SPINOR_OP_EN4B, SPI_MEM_NO_DATA, 0) &&
			   w25_supports_reg(w25, SPINOR_OP_EX4B, SPI_MEM_NO_DATA, 0));
	bool as_stock = !reach->trusts_3_bytes && !native;

	/* The present mode cannot be read then. */
	if (!w25_has(w25, W25_HAS_SR3))
		return has_4b && can_switch && !native ? 4 : 0;
	if (!has_4b)
		return 3;
	if (reach->adp)
		return 4;

	return can_switch && (as_stock || !reach->chosen.has_ear || reach->chosen.only_4b) ? 4 : 3;
}

static void w25_choose_addressing(struct w25 *w25)
{
	struct w25_reach *reach = w25->reach;
	struct w25_addressing *chosen = &reach->chosen;
	bool has_4b;

	if (!w25_is_banked(w25)) {
		*chosen = (struct w25_addressing){ .bytes = 3 };
		return;
	}

	has_4b = w25_sends_address_bytes(w25, 4);
	chosen->broken_reset = w25_board_has(w25, "broken-flash-reset");
	chosen->only_4b = has_4b && !w25_sends_address_bytes(w25, 3);
	chosen->has_ear = !w25_quirks(w25)->sequences && w25_has(w25, W25_HAS_EAR) &&
			  w25_supports_reg(w25, W25_OP_WREAR, SPI_MEM_DATA_OUT, 1) &&
			  w25_supports_reg(w25, W25_OP_RDEAR, SPI_MEM_DATA_IN, 1);
	chosen->bytes = w25_choose_address_bytes(w25, has_4b);
}

/* Like the two functions that follow, this chooses anew. Commands keep their opcodes. */
void w25_addressing_set_adp(struct w25 *w25, bool adp)
{
	w25->reach->adp = adp;
	w25_choose_addressing(w25);
}

void w25_addressing_trust_3_bytes(struct w25 *w25, bool trust)
{
	w25->reach->trusts_3_bytes = trust;
	w25_choose_addressing(w25);
}

void w25_addressing_forgo(struct w25 *w25, u32 features)
{
	w25_drop_features(w25, features);
	w25_choose_addressing(w25);
}

/* Whether the ordinary opcodes reach the whole chip. */
bool w25_addressing_reaches_all(const struct w25 *w25)
{
	const struct w25_addressing *chosen = &w25->reach->chosen;

	return !w25_is_banked(w25) || chosen->bytes == 4 || (chosen->bytes && chosen->has_ear);
}

/**
 * w25_addressing_check() - see that the controller can reach all of a range
 * @w25: the chip
 * @native: whether the command is a native 4-byte one
 * @range: the range
 *
 * Return: 0 or -EOPNOTSUPP.
 */
int w25_addressing_check(struct w25 *w25, bool native, struct w25_range range)
{
	if (native || w25_addressing_reaches_all(w25))
		return 0;
	if (w25_addressing(w25)->bytes && w25_range_end(range) <= W25_BANK_SIZE)
		return 0;

	w25_err(w25, "the controller cannot reach addresses above 16 MiB\n");
	return -EOPNOTSUPP;
}
