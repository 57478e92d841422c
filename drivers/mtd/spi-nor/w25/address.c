// SPDX-License-Identifier: GPL-2.0
/*
 * Addresses on the 32 MiB parts.
 *
 * Native 4-byte opcodes are used where they exist. The ordinary ones run in
 * the mode that ADP selects, with the extended address register (EAR) for the
 * upper half; only a limited controller makes a call change the mode. Either
 * way a call ends with w25_address_park(), so that a boot ROM can read the
 * chip after a reset of the host alone.
 *
 * Another master or a reset may change the mode and the EAR, so each call reads
 * them before its first ordinary command. A write that a reset would send
 * elsewhere reads them again.
 */

#include "w25.h"

#define W25_ANY_BANK	(BIT(0) | BIT(1))

static bool w25_boot_ads(const struct w25 *w25)
{
	/*
	 * Where ADP cannot be read, or firmware needs 4-byte mode whatever it
	 * says, use the mode that the core would leave at a reboot.
	 */
	if (!w25_has(w25, W25_HAS_SR3) || w25->addr.only_4b)
		return w25->addr.bytes == 4 && !w25->addr.broken_reset;

	return w25->sr & W25_SR_ADP;
}

static int w25_address_ignored(struct w25 *w25, const char *what)
{
	w25_err(w25, "the chip ignored a change of its %s\n", what);
	w25->stale = true;

	return -EIO;
}

static int w25_set_ads(struct w25 *w25, bool ads)
{
	int ret;

	if (w25->addr.ads == ads || w25->quirks->sequences)
		return 0;

	ret = w25_send(w25, ads ? SPINOR_OP_EN4B : SPINOR_OP_EX4B);
	if (ret)
		return ret;

	if (w25_has(w25, W25_HAS_SR3)) {
		ret = w25_read_reg(w25, W25_OP_RDSR3);
		if (ret < 0)
			return ret;
		if (!!(ret << 16 & W25_SR_ADS) != ads)
			return w25_address_ignored(w25, "address mode");
	}
	w25->addr.ads = ads;

	/* A W25Q256FV has been seen to come out of 4-byte mode with the EAR at 1. */
	if (!ads) {
		w25->addr.banks = W25_ANY_BANK;
		w25->addr.banks_by_read = false;
	}

	return 0;
}

/* It is read back: an ignored write would send the next command to the other half. */
static int w25_set_ear(struct w25 *w25, u8 bank)
{
	int ret;

	if (w25->addr.banks == BIT(bank))
		return 0;

	w25->addr.banks = W25_ANY_BANK;
	w25->addr.banks_by_read = false;

	/* W25Q257FV §7.1.2: C5h does not clear WEL. */
	ret = w25_send(w25, SPINOR_OP_WREN) ?: w25_write_reg(w25, W25_OP_WREAR, bank, 1) ?:
	      w25_write_disable(w25) ?: w25_read_reg(w25, W25_OP_RDEAR);
	if (ret < 0)
		return ret;
	if ((ret & BIT(0)) != bank)
		return w25_address_ignored(w25, "extended address register");

	w25->addr.banks = BIT(bank);

	return 0;
}

static int w25_read_ads(struct w25 *w25, bool if_unreadable)
{
	int sr3;

	if (!w25_has(w25, W25_HAS_SR3)) {
		w25->addr.ads = if_unreadable;
		return 0;
	}

	sr3 = w25_read_reg(w25, W25_OP_RDSR3);
	if (sr3 < 0)
		return sr3;

	w25->addr.ads = sr3 << 16 & W25_SR_ADS;

	return 0;
}

static int w25_read_ear(struct w25 *w25)
{
	int ear = w25_read_reg(w25, W25_OP_RDEAR);

	if (ear < 0)
		return ear;

	w25->addr.banks = ear ? (ear == 1 ? BIT(1) : W25_ANY_BANK) : BIT(0);
	w25->addr.banks_by_read = false;

	return 0;
}

/* Read what decides where an ordinary opcode lands. */
static int w25_address_learn(struct w25 *w25)
{
	struct w25_addressing *state = &w25->addr;
	int ret;

	/* Only 4-byte mode is used blind; have B7h sent in any case. */
	ret = w25_read_ads(w25, false);
	if (ret)
		return ret;

	if (state->bytes == 3 && state->has_ear) {
		ret = w25_read_ear(w25);
		if (ret)
			return ret;
	}
	state->known = true;

	return 0;
}

/* Whether the ordinary opcodes reach the whole chip. */
bool w25_address_reaches_all(const struct w25 *w25)
{
	return !w25_is_banked(w25) || w25->addr.bytes == 4 || w25->addr.has_ear;
}

/**
 * w25_address_check() - see that the controller can reach all of a range
 * @w25: the chip
 * @native: whether the command is a native 4-byte one
 * @addr: the range's start
 * @len: its length
 *
 * Return: 0 or -EOPNOTSUPP.
 */
int w25_address_check(struct w25 *w25, bool native, u32 addr, size_t len)
{
	if (addr + len <= W25_BANK_SIZE || native || w25_address_reaches_all(w25))
		return 0;

	w25_err(w25, "the controller cannot reach addresses above 16 MiB\n");
	return -EOPNOTSUPP;
}

/**
 * w25_address() - give an operation its address, and prepare the chip for it
 * @w25: the chip
 * @op: the operation; its data must not cross into the next bank
 * @native: whether its opcode is a native 4-byte one
 * @addr: the address
 *
 * It may use the bounce buffer and clear WEL.
 *
 * Return: 0 or a negative errno.
 */
int w25_address(struct w25 *w25, struct spi_mem_op *op, bool native, u32 addr)
{
	struct w25_addressing *state = &w25->addr;
	u8 bank = addr / W25_BANK_SIZE;
	int ret;

	op->addr.nbytes = native ? 4 : state->bytes;
	op->addr.val = addr;
	if (!w25_is_banked(w25))
		return 0;

	if (!native) {
		bool reset_matters = state->bytes == 3 ? bank || w25_boot_ads(w25) :
							 !w25_boot_ads(w25);

		ret = w25_address_check(w25, false, addr, 1);
		if (ret)
			return ret;

		/* While an erase runs, the chip takes no change of either. */
		if (!w25->erasing &&
		    (!state->known || (reset_matters && op->data.dir != SPI_MEM_DATA_IN))) {
			ret = w25_address_learn(w25);
			if (ret)
				return ret;
		}

		ret = w25_set_ads(w25, state->bytes == 4);
		if (ret)
			return ret;
	}

	if (op->addr.nbytes == 3) {
		op->addr.val = addr % W25_BANK_SIZE;
		return state->has_ear ? w25_set_ear(w25, bank) : 0;
	}

	/*
	 * W25Q257FV §7.2: a 4-byte address replaces the EAR. §8.2.7 says so of
	 * 4-byte mode only, so afterwards it may hold either value.
	 */
	if (state->banks == BIT(0))
		state->banks_by_read = true;
	if (op->cmd.opcode != w25->read.op.cmd.opcode)
		state->banks_by_read = false;
	state->banks |= BIT(bank);

	return 0;
}

/* Whether w25_address() would send nothing for any address in @range. */
bool w25_address_is_ready(const struct w25 *w25, bool native, struct w25_range range)
{
	const struct w25_addressing *state = &w25->addr;
	u8 banks = BIT(range.start / W25_BANK_SIZE) |
		   BIT((w25_range_end(range) - 1) / W25_BANK_SIZE);

	if (native || !w25_is_banked(w25) || w25->quirks->sequences)
		return true;
	if (!state->known)
		return false;

	return state->bytes == 4 ? state->ads :
				   !state->ads && state->banks == banks && banks != W25_ANY_BANK;
}

/* Whether or not this read replaces the EAR, repeating it at 0 leaves 0 there. */
static int w25_rewind_ear(struct w25 *w25)
{
	struct spi_mem_op op = w25->read.op;
	ssize_t ret;

	op.data.buf.in = w25->nor->bouncebuf;
	op.data.nbytes = 4;
	ret = w25_address(w25, &op, w25->read.native, 0) ?: w25_transfer(w25, &op, NULL);
	if (ret < 0)
		return ret;

	w25->addr.banks = BIT(0);

	return 0;
}

static int w25_clear_ear(struct w25 *w25)
{
	struct w25_addressing *state = &w25->addr;

	if (state->banks == BIT(0))
		return 0;
	if (state->has_ear && !state->banks_by_read)
		return w25_set_ear(w25, 0);
	if (w25->read.native || state->ads)
		return w25_rewind_ear(w25);

	/* The controller has no way to it. */
	state->banks = BIT(0);

	return 0;
}

/* Leave the chip in the mode that ADP selects, with EAR 0. */
int w25_address_park(struct w25 *w25)
{
	struct w25_addressing *state = &w25->addr;
	int ret;

	if (!w25_is_banked(w25) || w25->quirks->sequences)
		return 0;

	/* A read may be able to clear it only in 4-byte mode. */
	if (!state->has_ear) {
		ret = w25_clear_ear(w25);
		if (ret)
			return ret;
	}

	ret = w25_set_ads(w25, w25_boot_ads(w25));
	if (ret)
		return ret;

	ret = w25_clear_ear(w25);
	state->known = false;

	return ret;
}

/* Find out the mode and the EAR, and park the chip. */
int w25_address_sync(struct w25 *w25)
{
	struct w25_addressing *state = &w25->addr;
	int ret;

	if (!w25_is_banked(w25))
		return 0;

	/* If ADS cannot be read, have B7h or E9h sent in any case. */
	ret = w25_read_ads(w25, state->bytes == 4 && !w25_boot_ads(w25));
	if (ret)
		return ret;

	state->banks_by_read = false;
	state->banks = W25_ANY_BANK;
	if (state->has_ear) {
		ret = w25_read_ear(w25);
		if (ret)
			return ret;
	}

	return w25_address_park(w25);
}

/* How programs and erases reach the array, for sysfs. */
const char *w25_address_method(const struct w25 *w25)
{
	if (w25->program.native)
		return "4-byte-opcodes";
	if (w25->addr.bytes == 4)
		return "4-byte-mode";

	return w25->addr.has_ear ? "extended-address-register" : "3-byte";
}

/* Choose the method from ADP and from what the controller can send. */
void w25_address_init(struct w25 *w25)
{
	struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_PP,
					   0, SPI_MEM_OP_DATA_OUT(1, w25->nor->bouncebuf, 0));
	struct w25_addressing *state = &w25->addr;
	bool can_switch, as_core;

	state->bytes = 3;
	if (!w25_is_banked(w25))
		return;

	op.addr.nbytes = 4;
	w25_op_setup(w25, &op, SNOR_PROTO_1_1_1, w25->part->max_mhz);
	state->broken_reset = fwnode_property_present(w25_fwnode(w25), "broken-flash-reset");
	state->has_4b = w25_supports(w25, &op);
	op.addr.nbytes = 3;
	state->only_4b = state->has_4b && !w25_supports(w25, &op);
	state->has_ear = !state->ear_ignored &&
			 w25_supports_reg(w25, W25_OP_WREAR, SPI_MEM_DATA_OUT, 1) &&
			 w25_supports_reg(w25, W25_OP_RDEAR, SPI_MEM_DATA_IN, 1);
	can_switch = w25->quirks->sequences ||
		     (w25_supports_reg(w25, SPINOR_OP_EN4B, SPI_MEM_NO_DATA, 0) &&
		      w25_supports_reg(w25, SPINOR_OP_EX4B, SPI_MEM_NO_DATA, 0));

	/* Without 4-byte opcodes for writes, the core would put the chip into 4-byte mode. */
	as_core = !state->proved && !w25_has(w25, W25_HAS_4B_WRITES);

	if (!w25_has(w25, W25_HAS_SR3))
		state->bytes = state->has_4b && can_switch &&
			       !w25_has(w25, W25_HAS_4B_WRITES) ? 4 : 0;
	else if (state->has_4b &&
		 (w25->sr & W25_SR_ADP ||
		  (can_switch && (as_core || !state->has_ear || state->only_4b))))
		state->bytes = 4;
}
