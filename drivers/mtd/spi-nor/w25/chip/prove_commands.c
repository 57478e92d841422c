// SPDX-License-Identifier: GPL-2.0
/*
 * Proving at probe that the controller sends addressed commands other than the
 * core's. Its driver may accept one and get it wrong without a word, so it must
 * first give a known answer. No test changes the flash.
 */

#include <linux/bcd.h>

#include "chip.h"

/* Return: whether @op has run. A failure to read changes nothing in the chip. */
static bool w25_try(struct w25 *w25, struct spi_mem_op *op)
{
	int ret = w25_exec(w25, op);

	w25_clear_stale(w25);

	return !ret;
}

/* 90h has the form of a read, but an answer that is known and is not in the array. */
static bool w25_sends_any_opcode(struct w25 *w25)
{
	u8 *reply = w25->nor->bouncebuf;
	struct spi_mem_op op = W25_ADDR_OP(W25_OP_DEVICE_ID, 0, SPI_MEM_OP_DATA_IN(2, reply, 0));

	w25_op_setup(w25, &op, SNOR_PROTO_1_1_1, w25->part->clocks->max);

	return w25_supports(w25, &op) && w25_try(w25, &op) && reply[0] == w25->part->id >> 16 &&
	       reply[1] == bin2bcd(bcd2bin(w25->part->id & 0xff) - 1);
}

/* Its halves are equal if the command goes unheard, or is sent anew for each word. */
static bool w25_reads_unique_id(struct w25 *w25)
{
	u8 *id = w25->nor->bouncebuf;
	struct spi_mem_op op = W25_ADDR_OP(W25_OP_UNIQUE_ID, 1,
					   SPI_MEM_OP_DATA_IN(W25_UNIQUE_ID_SIZE, id, 0));

	if (!w25_supports_addressed(w25, W25_OP_UNIQUE_ID, 1, SPI_MEM_DATA_IN))
		return false;

	/* Its address is a dummy, and no reason for a change of mode that stock never makes. */
	if ((!w25->stock.opcodes_4b || w25_in_4_byte_mode(w25) || w25_quirks(w25)->sequences) &&
	    w25_address(w25, &op, false, 0))
		return false;

	return w25_try(w25, &op) && memcmp(id, id + W25_UNIQUE_ID_SIZE / 2, W25_UNIQUE_ID_SIZE / 2);
}

/* A test fails only if it fails again. */
static bool w25_twice(struct w25 *w25, bool (*test)(struct w25 *w25))
{
	return test(w25) ? true : test(w25);
}

/* Settle the features that need addressed commands other than the core's. */
void w25_prove_commands(struct w25 *w25)
{
	if (!w25_quirks(w25)->driver && !w25_twice(w25, w25_sends_any_opcode)) {
		if (!w25_is_legacy(w25->nor))
			dev_info(w25->nor->dev, "the controller gets 90h wrong; doing without OTP, unique ID, block locks and larger erases\n");
		w25_drop_features(w25, W25_HAS_OTP | W25_HAS_WPS);
		return;
	}

	w25_add_features(w25, W25_HAS_BLOCK_ERASES);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS) && w25_twice(w25, w25_reads_unique_id))
		w25_add_features(w25, W25_HAS_UNIQUE_ID);
}
