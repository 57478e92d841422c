// SPDX-License-Identifier: GPL-2.0
/*
 * Reaching the banks of a chip above 16 MiB, and parking it.
 *
 * A native opcode takes four address bytes in either address mode. An ordinary one
 * takes four in 4-byte mode; otherwise it takes three, and the extended address
 * register (EAR) selects the bank. Any 4-byte address may replace the EAR.
 *
 * Another master or a reset may change the mode and the EAR between calls. So the chip
 * is asked before a call's first ordinary read, and before each ordinary write.
 */

#include "w25.h"

#define W25_MODE_UNKNOWN	0
#define W25_EAR_UNKNOWN		(-1)

/* Here a mode is the number of address bytes that an ordinary opcode takes. */
static u8 w25_mode_of(u32 sr, u32 bit)
{
	return sr & bit ? 4 : 3;
}

/* The mode between calls. */
static u8 w25_resting_mode(const struct w25 *w25)
{
	if (w25_has(w25, W25_CAN_PARK) && !w25->probing)
		return w25_mode_of(w25->sr, W25_SR_ADP);

	/* As under stock. A controller may calibrate itself during the core's probe. */
	if (w25->addressing == W25_ADDR_4_BYTE_OPCODES)
		return w25->mode_at_probe;
	if (w25->addressing != W25_ADDR_4_BYTE_MODE)
		return w25_mode_of(w25->sr, W25_SR_ADP);

	return w25->shut_down && w25->nor.flags & SNOR_F_BROKEN_RESET ? 3 : 4;
}

/* The mode in which an ordinary opcode for @addr is sent. */
static u8 w25_mode_for(const struct w25 *w25, u32 addr)
{
	if (w25->addressing == W25_ADDR_4_BYTE_OPCODES)
		return addr >= W25_BANK_SIZE ? 4 : w25_resting_mode(w25);

	return w25->addressing == W25_ADDR_4_BYTE_MODE ? 4 : 3;
}

static int w25_set_mode(struct w25 *w25, u8 mode)
{
	u8 opcode = mode == 4 ? SPINOR_OP_EN4B : SPINOR_OP_EX4B;

	if (w25->mode == mode)
		return 0;

	w25->mode = mode;
	w25->address_checked = false;
	/* A W25Q256FV has been seen to come out of 4-byte mode with the EAR at 1. */
	if (mode == 3)
		w25->ear = W25_EAR_UNKNOWN;

	/* A controller without these commands sees to the mode itself. */
	return w25_supports_cmd(w25, opcode) ? w25_send(w25, opcode) : 0;
}

static int w25_set_ear(struct w25 *w25, u8 bank)
{
	int ret;

	if (!w25_has(w25, W25_HAS_EAR))
		return 0;

	if (w25->ear == W25_EAR_UNKNOWN) {
		ret = w25_read_reg(w25, W25_OP_RDEAR);
		if (ret < 0)
			return ret;

		w25->ear = ret;
	}
	if (w25->ear == bank)
		return 0;

	w25->ear = bank;
	w25->address_checked = false;
	ret = w25_send(w25, SPINOR_OP_WREN);
	if (ret)
		return ret;

	ret = w25_write_reg(w25, W25_OP_WREAR, bank, 1);
	if (ret)
		return ret;

	/* W25Q257FV §7.1.2: C5h does not clear WEL. */
	return w25_write_disable(w25);
}

/* Set the mode and the EAR for a command at @addr. It may clear WEL. */
int w25_bank_select(struct w25 *w25, u32 addr, bool native)
{
	u8 mode = w25_mode_for(w25, addr);
	int ret;

	if (!native) {
		ret = w25_set_mode(w25, mode);
		if (ret)
			return ret;
		if (mode == 3)
			return w25_set_ear(w25, addr / W25_BANK_SIZE);
	}

	if (addr >= W25_BANK_SIZE) {
		w25->left_first_bank = true;
		w25->ear = W25_EAR_UNKNOWN;
	}

	return 0;
}

/* Whether a read at @addr needs no other command first. */
bool w25_bank_is_selected(const struct w25 *w25, u32 addr, bool native)
{
	if (native)
		return true;
	if (!w25->address_checked || w25->mode != w25_mode_for(w25, addr))
		return false;

	return w25->mode == 4 || w25->ear == addr / W25_BANK_SIZE;
}

/* Return: 0 if the chip's mode and EAR are as they were set, -EAGAIN if not, or an errno. */
static int w25_compare_address(struct w25 *w25)
{
	int ret;

	if (w25_has(w25, W25_CAN_PARK)) {
		ret = w25_read_reg(w25, W25_OP_RDSR3);
		if (ret < 0)
			return ret;
		if (ret == 0xff && !w25_sr3_may_be_ff(w25))
			return -EAGAIN;
		if (w25_mode_of(ret << 16, W25_SR_ADS) != w25->mode)
			return -EAGAIN;
	}
	if (w25->mode == 4 || !w25_has(w25, W25_HAS_EAR))
		return 0;

	ret = w25_read_reg(w25, W25_OP_RDEAR);
	if (ret < 0)
		return ret;

	return ret == w25->ear ? 0 : -EAGAIN;
}

/**
 * w25_bank_check() - ask the chip whether w25_bank_select() has had its effect
 * @w25: the chip
 *
 * After a write enable this leaves no gap, as a reset would also clear WEL.
 *
 * Return: 0; -EAGAIN if w25_bank_select() should run again; -EIO if the chip has
 * been reset in the middle of the call; or the controller's errno.
 */
int w25_bank_check(struct w25 *w25)
{
	int ret = w25_retry(w25_compare_address(w25));

	if (!ret)
		w25->address_checked = true;
	if (ret != -EAGAIN)
		return ret;

	if (w25->address_checked) {
		w25_err(w25, "the chip has lost its address mode\n");
		w25->stale = true;
		return -EIO;
	}

	w25->mode = W25_MODE_UNKNOWN;
	w25->ear = W25_EAR_UNKNOWN;

	return -EAGAIN;
}

/* Take the mode from the status registers, which have just been read. */
void w25_bank_resync(struct w25 *w25)
{
	/* If it cannot be read, have it set anew. With native opcodes it is left alone. */
	if (w25_has(w25, W25_CAN_PARK))
		w25->mode = w25_mode_of(w25->sr, W25_SR_ADS);
	else if (w25_is_native(w25))
		w25->mode = w25_resting_mode(w25);
	else
		w25->mode = W25_MODE_UNKNOWN;
	w25->ear = W25_EAR_UNKNOWN;
	w25->address_checked = false;
}

/* One read at 0 undoes what 4-byte addresses have done to the EAR, and selects the first die. */
static int w25_rewind(struct w25 *w25)
{
	ssize_t ret;

	ret = w25_leave_qpi(w25);
	if (ret)
		return ret;

	ret = spi_nor_read_data(&w25->nor, 0, 4, w25->nor.bouncebuf);
	if (ret < 0)
		return ret;

	w25->ear = 0;

	return 0;
}

int w25_bank_park(struct w25 *w25)
{
	bool rewinds = w25_is_native(w25) || w25->mode == 4;
	int ret;

	w25->address_checked = false;
	if (w25->left_first_bank && rewinds) {
		ret = w25_rewind(w25);
		if (ret)
			return ret;
	}
	w25->left_first_bank = false;

	ret = w25_set_mode(w25, w25_resting_mode(w25));
	if (ret)
		return ret;

	ret = w25_set_ear(w25, 0);
	/* What cannot be checked is set anew by each call. */
	if (!w25_has(w25, W25_CAN_PARK) && !w25_is_native(w25))
		w25->mode = W25_MODE_UNKNOWN;

	return ret;
}

/* Return: 0 if the chip is seen to follow the command for a mode, or -EAGAIN. */
static int w25_try_mode(struct w25 *w25, u8 mode)
{
	int sr3;

	if (w25_send(w25, mode == 4 ? SPINOR_OP_EN4B : SPINOR_OP_EX4B))
		return -EAGAIN;

	sr3 = w25_read_reg(w25, W25_OP_RDSR3);

	return sr3 >= 0 && sr3 != 0xff && w25_mode_of(sr3 << 16, W25_SR_ADS) == mode ? 0 : -EAGAIN;
}

static bool w25_can_park(struct w25 *w25)
{
	/* Firmware that cannot send three address bytes needs 4-byte mode, whatever ADP says. */
	if (!w25_has(w25, W25_HAS_SR3) || !w25_supports_program(w25, SPINOR_OP_PP, 3) ||
	    !w25_supports_cmd(w25, SPINOR_OP_EN4B) || !w25_supports_cmd(w25, SPINOR_OP_EX4B))
		return false;

	/* Otherwise each of the core's commands needs 4-byte mode entered, and left again. */
	if (w25->addressing != W25_ADDR_4_BYTE_MODE || w25->sr & W25_SR_ADP)
		return true;

	w25->sr &= ~W25_SR_ADS;
	if (!w25_retry(w25_try_mode(w25, 4)) && !w25_retry(w25_try_mode(w25, 3)))
		return true;

	w25_do_without(w25, "the chip's address mode does not follow its commands");
	w25->features &= ~W25_HAS_SR3;
	w25->sr &= ~W25_SR3;

	return false;
}

/* Settle whether the chip is parked, once its status registers have been read. */
void w25_bank_probe(struct w25 *w25)
{
	w25->mode_at_probe = w25_mode_of(w25->sr, W25_SR_ADS);
	if (w25_can_park(w25)) {
		w25->features |= W25_CAN_PARK;
		w25->nor.flags &= ~SNOR_F_BROKEN_RESET;
	} else if (w25->addressing != W25_ADDR_EAR) {
		w25->features &= ~W25_HAS_EAR;
	}

	w25_bank_resync(w25);
}

/*
 * After shutdown the processor may be reset in the middle of any read, so reads do without
 * 4-byte mode. With broken-flash-reset they also do without the EAR, as stock leaves it at 0.
 */
void w25_bank_shutdown(struct w25 *w25)
{
	bool uses_ear = w25_has(w25, W25_HAS_EAR) && !w25_board_has(w25, "broken-flash-reset");

	if (w25->addressing != W25_ADDR_4_BYTE_MODE || w25_resting_mode(w25) == 4)
		return;

	w25->addressing = uses_ear ? W25_ADDR_EAR : W25_ADDR_3_BYTE;
	w25->nor.addr_nbytes = 3;
	w25->nor.dirmap.rdesc = NULL;
}
