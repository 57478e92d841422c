// SPDX-License-Identifier: GPL-2.0
/*
 * The address mode and the extended address register (EAR) of a part above 16 MiB.
 *
 * Native 4-byte opcodes need neither. For the ordinary ones, both are set as
 * w25_addressing() has chosen. A call ends with w25_address_park(), so that a boot
 * ROM can read the chip after a reset of the host alone.
 *
 * Another master or a reset may change the mode and the EAR, so each call reads
 * them before its first ordinary command. A write that a reset would send
 * elsewhere reads them again.
 *
 * Every change is read back. If the chip ignores one twice, the driver does without
 * that register, which ends in the stock driver's way: 4-byte mode at all times.
 */

#include "chip.h"

#define W25_ANY_BANK	U16_MAX
/* In place of an errno, within this file: start again, as the addressing has lost a feature. */
#define W25_CHOSEN_ANEW	1

/**
 * struct w25_address - what decides where an ordinary opcode lands
 * @known: @ads and @banks have been read from the chip during this call
 * @ads: the chip is in 4-byte mode
 * @banks: bit n is set if the EAR may hold n
 * @banks_by_read: only array reads have disturbed the EAR since it was 0
 */
struct w25_address {
	bool known;
	bool ads;
	u16 banks;
	bool banks_by_read;
};

int w25_address_init(struct w25 *w25)
{
	w25->address = w25_zalloc(w25, sizeof(*w25->address));

	return w25->address ? 0 : -ENOMEM;
}

bool w25_in_4_byte_mode(const struct w25 *w25)
{
	return w25->address->ads;
}

/* Otherwise three bytes reach the whole chip, or the controller sees to the address mode. */
static bool w25_driver_sets_mode(const struct w25 *w25)
{
	return w25_is_banked(w25) && !w25_quirks(w25)->sequences;
}

/* The address mode that a boot ROM expects. */
static bool w25_boot_ads(const struct w25 *w25)
{
	const struct w25_addressing *how = w25_addressing(w25);

	/*
	 * Where ADP cannot be read, or firmware needs 4-byte mode whatever it
	 * says, use the mode that the core would leave at a reboot.
	 */
	if (!w25_has(w25, W25_HAS_SR3) || how->only_4b)
		return how->bytes == 4 && !how->broken_reset;

	return w25_sr(w25) & W25_SR_ADP;
}

/* Return: %W25_CHOSEN_ANEW, or a negative errno if it is the chip that has gone. */
static int w25_address_forgo(struct w25 *w25, u32 feature, const char *what)
{
	int ret = w25_check_id(w25);

	if (ret)
		return ret;

	w25_fell_back(w25, "the chip's %s does not follow its commands", what);
	w25_addressing_forgo(w25, feature);
	*w25->address = (struct w25_address){ .ads = w25->address->ads, .banks = W25_ANY_BANK };

	return W25_CHOSEN_ANEW;
}

/* Return: the chip's ADS bit, as 0 or 1; or a negative errno. */
static int w25_fetch_ads(struct w25 *w25)
{
	/* Few chips have all zeroes there, but an unheard read may. */
	int sr3 = w25_read_reg(w25, W25_OP_RDSR3) ?: w25_read_reg(w25, W25_OP_RDSR3);

	if (sr3 < 0)
		return sr3;

	return !!(sr3 << 16 & W25_SR_ADS);
}

/* Return: 1 if the chip has taken it, as far as can be seen; 0; or a negative errno. */
static int w25_send_ads(struct w25 *w25, bool ads)
{
	int ret = w25_send(w25, ads ? SPINOR_OP_EN4B : SPINOR_OP_EX4B);

	if (ret || !w25_has(w25, W25_HAS_SR3))
		return ret ?: 1;

	ret = w25_fetch_ads(w25);

	return ret < 0 ? ret : ret == ads;
}

static int w25_set_ads(struct w25 *w25, bool ads)
{
	int ret;

	if (w25->address->ads == ads)
		return 0;

	ret = w25_send_ads(w25, ads) ?: w25_send_ads(w25, ads);
	if (ret <= 0) {
		/* So that B7h is sent in any case. */
		w25->address->ads = false;
		return ret ?: w25_address_forgo(w25, W25_HAS_SR3, "address mode");
	}
	w25->address->ads = ads;

	/* A W25Q256FV has been seen to come out of 4-byte mode with the EAR at 1. */
	if (!ads) {
		w25->address->banks = W25_ANY_BANK;
		w25->address->banks_by_read = false;
	}

	return 0;
}

/* Return: 1 if the EAR reads back as @bank, 0, or a negative errno. */
static int w25_send_ear(struct w25 *w25, u8 bank)
{
	int ret;

	ret = w25_write_reg(w25, W25_OP_WREAR, bank, 1);
	if (ret)
		return ret;

	/* W25Q257FV §7.1.2: C5h does not clear WEL. */
	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	ret = w25_read_reg(w25, W25_OP_RDEAR);

	return ret < 0 ? ret : (ret & (w25->part->banks - 1)) == bank;
}

static int w25_set_ear(struct w25 *w25, u8 bank)
{
	int ret;

	if (w25->address->banks == BIT(bank))
		return 0;

	w25->address->banks = W25_ANY_BANK;
	w25->address->banks_by_read = false;

	/* The second time the write enable is checked, lest the EAR be blamed for it. */
	ret = w25_send(w25, SPINOR_OP_WREN) ?: w25_send_ear(w25, bank);
	if (!ret)
		ret = w25_write_enable(w25) ? -EIO : w25_send_ear(w25, bank);
	if (ret <= 0)
		return ret ?: w25_address_forgo(w25, W25_HAS_EAR, "extended address register");

	w25->address->banks = BIT(bank);

	return 0;
}

static int w25_read_ads(struct w25 *w25, bool if_unreadable)
{
	int ads = w25_has(w25, W25_HAS_SR3) ? w25_fetch_ads(w25) : if_unreadable;

	if (ads < 0)
		return ads;

	w25->address->ads = ads;

	return 0;
}

static int w25_read_ear(struct w25 *w25)
{
	int ear = w25_read_reg(w25, W25_OP_RDEAR);

	if (ear < 0)
		return ear;

	w25->address->banks = ear < w25->part->banks ? BIT(ear) : W25_ANY_BANK;
	w25->address->banks_by_read = false;

	return 0;
}

/* Read what decides where an ordinary opcode lands. */
static int w25_address_learn(struct w25 *w25)
{
	struct w25_address *state = w25->address;
	int ret;

	/* Only 4-byte mode is used blind; have B7h sent in any case. */
	ret = w25_read_ads(w25, false);
	if (ret)
		return ret;

	if (w25_addressing(w25)->bytes == 3 && w25_addressing(w25)->has_ear) {
		ret = w25_read_ear(w25);
		if (ret)
			return ret;
	}
	state->known = true;

	return 0;
}

/* Have the chip in the mode that the ordinary opcode of @op is sent for. */
static int w25_prepare_mode(struct w25 *w25, const struct spi_mem_op *op, u8 bank)
{
	bool four = op->addr.nbytes == 4;
	bool reset_matters = four != w25_boot_ads(w25) || (!four && bank);
	int ret;

	/* While work runs in the background, the chip takes no change of the mode or the EAR. */
	if (!w25_background(w25) &&
	    (!w25->address->known || (reset_matters && op->data.dir != SPI_MEM_DATA_IN))) {
		ret = w25_address_learn(w25);
		if (ret)
			return ret;
	}

	return w25_set_ads(w25, four);
}

static int w25_try_address(struct w25 *w25, struct spi_mem_op *op, bool native, u32 addr)
{
	const struct w25_addressing *how = w25_addressing(w25);
	struct w25_address *state = w25->address;
	u8 bank = addr / W25_BANK_SIZE;
	int ret;

	op->addr.nbytes = native ? 4 : how->bytes;
	op->addr.val = addr;
	if (!w25_is_banked(w25))
		return 0;

	ret = w25_addressing_check(w25, native, (struct w25_range){ addr, 1 });
	if (ret || !w25_driver_sets_mode(w25))
		return ret;

	if (!native) {
		ret = w25_prepare_mode(w25, op, bank);
		if (ret)
			return ret;
	}

	if (op->addr.nbytes == 3) {
		op->addr.val = addr % W25_BANK_SIZE;
		return how->has_ear ? w25_set_ear(w25, bank) : 0;
	}

	/*
	 * W25Q257FV §7.2: a 4-byte address replaces the EAR. §8.2.7 says so of
	 * 4-byte mode only, so afterwards it may hold either value.
	 */
	if (state->banks == BIT(0))
		state->banks_by_read = true;
	if (op->cmd.opcode != w25_read_command(w25)->op.cmd.opcode)
		state->banks_by_read = false;
	state->banks |= BIT(bank);

	return 0;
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
	int ret;

	do {
		ret = w25_try_address(w25, op, native, addr);
	} while (ret == W25_CHOSEN_ANEW);

	return ret;
}

/* As w25_exec(), for an ordinary opcode with an address. */
int w25_exec_at(struct w25 *w25, struct spi_mem_op *op, u32 addr)
{
	int ret;

	ret = w25_address(w25, op, false, addr);
	if (ret)
		return ret;

	return w25_exec(w25, op);
}

/* Whether w25_address() would send nothing for any address in @range. */
bool w25_address_is_ready(const struct w25 *w25, bool native, struct w25_range range)
{
	const struct w25_address *state = w25->address;
	u8 bank = range.start / W25_BANK_SIZE;

	if (native || !w25_driver_sets_mode(w25))
		return true;
	if (!state->known)
		return false;

	if (w25_addressing(w25)->bytes == 4)
		return state->ads;

	return !state->ads && state->banks == BIT(bank) &&
	       (w25_range_end(range) - 1) / W25_BANK_SIZE == bank;
}

/* Read at 0, which leaves 0 in the EAR if @cmd changes it at all, and selects the first die. */
static int w25_rewind_ear(struct w25 *w25, const struct w25_command *cmd)
{
	struct spi_mem_op op = cmd->op;
	ssize_t ret;

	op.data.buf.in = w25->nor->bouncebuf;
	op.data.nbytes = 4;
	ret = w25_address(w25, &op, cmd->native, 0);
	if (ret)
		return ret;

	ret = w25_transfer(w25, &op, NULL);
	if (ret < 0)
		return ret;

	w25->address->banks = BIT(0);

	return 0;
}

static int w25_clear_ear(struct w25 *w25)
{
	struct w25_address *state = w25->address;
	struct w25_command spare = {
		.op = W25_ADDR_OP(SPINOR_OP_READ_FAST, 1, SPI_MEM_OP_DATA_IN(4, NULL, 0)),
	};
	const struct w25_command *read;

	if (state->banks == BIT(0))
		return 0;
	if (w25_addressing(w25)->has_ear && !state->banks_by_read)
		return w25_set_ear(w25, 0);

	/* During probe, the chosen read may not have been proved yet. */
	read = state->banks_by_read ? w25_read_command(w25) : w25_plain_read_command(w25);
	if (read->native || state->ads)
		return w25_rewind_ear(w25, read);

	/* What this one reads does not count, so it may go unheard. */
	w25_op_setup(w25, &spare.op, SNOR_PROTO_1_1_1, w25->part->clocks->max);
	if (w25_has(w25, W25_HAS_EAR) && w25_command_init(w25, &spare, SPINOR_OP_READ_FAST_4B) &&
	    spare.native)
		return w25_rewind_ear(w25, &spare);

	/* The controller has no way to it. */
	state->banks = BIT(0);

	return 0;
}

static int w25_try_parking(struct w25 *w25)
{
	int ret;

	/* A read may be able to clear it only in 4-byte mode. */
	if (!w25_addressing(w25)->has_ear) {
		ret = w25_clear_ear(w25);
		if (ret)
			return ret;
	}

	ret = w25_set_ads(w25, w25_boot_ads(w25));
	if (ret)
		return ret;

	return w25_clear_ear(w25);
}

/* Leave the chip in the mode that ADP selects, with EAR 0. */
int w25_address_park(struct w25 *w25)
{
	int ret;

	if (!w25_driver_sets_mode(w25))
		return 0;

	do {
		ret = w25_try_parking(w25);
	} while (ret == W25_CHOSEN_ANEW);
	w25->address->known = false;

	return ret;
}

/* Find out the mode and the EAR, and park the chip. */
int w25_address_resync(struct w25 *w25)
{
	struct w25_address *state = w25->address;
	int ret;

	if (!w25_driver_sets_mode(w25))
		return 0;

	/* If ADS cannot be read, have B7h or E9h sent in any case. */
	ret = w25_read_ads(w25, w25_addressing(w25)->bytes == 4 && !w25_boot_ads(w25));
	if (ret)
		return ret;

	state->banks_by_read = false;
	state->banks = W25_ANY_BANK;
	if (w25_addressing(w25)->has_ear) {
		ret = w25_read_ear(w25);
		if (ret)
			return ret;
	}

	return w25_address_park(w25);
}

/**
 * w25_address_exercise() - see that the address mode and the EAR can be changed and read
 * @w25: the chip, parked
 *
 * A read that goes unheard may give zeroes, which look like a parked chip. So each
 * register is set once before it is believed. Where the stock driver has 4-byte
 * opcodes it never enters 4-byte mode, and there may be no way back.
 *
 * Return: 0 or a negative errno.
 */
int w25_address_exercise(struct w25 *w25)
{
	const struct w25_addressing *how = w25_addressing(w25);
	int ret = 0;

	if (!w25_driver_sets_mode(w25) || w25->stock.opcodes_4b)
		return 0;

	if (w25_has(w25, W25_HAS_SR3) &&
	    w25_supports_reg(w25, SPINOR_OP_EN4B, SPI_MEM_NO_DATA, 0) &&
	    w25_supports_reg(w25, SPINOR_OP_EX4B, SPI_MEM_NO_DATA, 0))
		ret = w25_set_ads(w25, true);
	if (ret >= 0 && how->has_ear && !w25_boot_ads(w25))
		ret = w25_set_ear(w25, 1);

	return ret < 0 ? ret : w25_address_park(w25);
}
