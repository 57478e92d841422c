// SPDX-License-Identifier: GPL-2.0
/*
 * Proving at probe that the controller sends the reads that it accepts.
 *
 * A read that goes beyond the core's choice must first find the same cells as
 * the core's read does. No test changes the flash.
 */

#include <linux/bitmap.h>

#include "chip.h"

/* Twice the longest wrap, so that a wrapped read differs. */
#define W25_SAMPLE_SIZE		128
/* With fewer different bytes, a wrong read might match by chance. */
#define W25_SAMPLE_VALUES	12

/**
 * struct w25_sample - cells that a read must find
 * @found: the chip has such cells; a blank one proves nothing
 * @addr: where they are
 * @data: what the core's read command makes of them
 */
struct w25_sample {
	bool found;
	u32 addr;
	u8 data[W25_SAMPLE_SIZE];
};

static int w25_read_sample(struct w25 *w25, const struct w25_command *cmd, u32 addr, u8 *buf)
{
	const u8 *data;
	size_t done;
	ssize_t ret;

	for (done = 0; done < W25_SAMPLE_SIZE; done += ret) {
		ret = w25_read_bounced(w25, cmd, addr + done, W25_SAMPLE_SIZE - done, &data);
		if (ret < 0)
			return ret;

		memcpy(buf + done, data, ret);
	}

	return 0;
}

static bool w25_is_varied(const u8 *data)
{
	DECLARE_BITMAP(values, 256) = {};
	unsigned int n;

	for (n = 0; n < W25_SAMPLE_SIZE; n++)
		__set_bit(data[n], values);

	return bitmap_weight(values, 256) >= W25_SAMPLE_VALUES &&
	       memcmp(data, data + W25_SAMPLE_SIZE / 2, W25_SAMPLE_SIZE / 2);
}

/* Look where boot loaders, their headers and kernels tend to be. A failed read finds none. */
static int w25_find_sample(struct w25 *w25, struct w25_sample *sample)
{
	u32 size = min_t(u32, w25->part->size, W25_BANK_SIZE);
	const u32 places[] = { 0x140, 0x1140, 0x10140, 0x40140, size / 8 + 0x140, size / 2 + 0x140,
			       size - 0x2c0, 0 };
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(places) && !sample->found; n++) {
		sample->addr = places[n];
		if (w25_read_sample(w25, w25_read_command(w25), sample->addr, sample->data))
			return w25_resync(w25);

		sample->found = w25_is_varied(sample->data);
	}

	return 0;
}

static bool w25_reads_as(struct w25 *w25, const struct w25_command *cmd, u32 addr,
			 const u8 *expected)
{
	u8 data[W25_SAMPLE_SIZE];

	return !w25_read_sample(w25, cmd, addr, data) && !memcmp(data, expected, sizeof(data));
}

/*
 * A controller that reads in short, aligned pieces hides a wrap from the sample.
 * One read across the sample's middle shows it. @data is the sample at @addr.
 */
static bool w25_read_wraps(struct w25 *w25, u32 addr, const u8 *data)
{
	const struct w25_command *cmd = w25_read_command(w25);
	u32 start = W25_SAMPLE_SIZE / 2 - 4;
	const u8 *piece;
	ssize_t ret;

	if (!(BIT(cmd->mode) & w25_reads_of(W25_READS_QUAD_IO)) || w25_may_send_quad(w25))
		return false;

	ret = w25_read_bounced(w25, cmd, addr + start, 8, &piece);

	return ret < 0 || memcmp(piece, data + start, ret);
}

/* Whether the chosen read agrees with the core's read, or else with a read on one line. */
static bool w25_finds_sample(struct w25 *w25, const struct w25_sample *sample)
{
	struct w25_command plain;
	u8 data[W25_SAMPLE_SIZE];

	if (w25_read_sample(w25, w25_read_command(w25), sample->addr, data))
		return false;
	if (w25_read_wraps(w25, sample->addr, data))
		return false;
	if (!memcmp(data, sample->data, sizeof(data)))
		return true;

	return w25_is_varied(data) && w25_choose_read(w25, w25_reads_of(W25_READS_FAST), &plain) &&
	       w25_reads_as(w25, &plain, sample->addr, data);
}

/* The core keeps a large chip in 4-byte mode, and some controllers read it in no other. */
static int w25_prove_addressing(struct w25 *w25, const struct w25_sample *sample)
{
	struct w25_command ordinary = *w25_read_command(w25);
	bool right;
	int ret;

	if (!w25_is_banked(w25) || w25_has(w25, W25_HAS_4B_WRITES) || w25_sr(w25) & W25_SR_ADP)
		return 0;

	ret = w25_address_park(w25);
	if (ret)
		return ret;

	w25_addressing_trust_3_bytes(w25, true);
	ret = w25_choose_modes(w25);
	if (ret)
		return ret;

	w25_map_read(w25);
	right = w25_reads_as(w25, w25_read_command(w25), sample->addr, sample->data);
	w25_unmap_read(w25);
	if (right && w25_reads_as(w25, &ordinary, sample->addr, sample->data))
		return 0;

	dev_info(w25->nor->dev, "the controller misreads a chip in 3-byte mode; using 4-byte mode\n");
	w25_addressing_trust_3_bytes(w25, false);

	return w25_choose_modes(w25);
}

/*
 * The core leaves the mode byte to the dummy clocks. If the lines float to 10b
 * there, the chip takes the next opcode for an address.
 */
static int w25_test_mode_byte(struct w25 *w25, bool *floats)
{
	struct w25_command cmd = *w25_read_command(w25);
	const u8 *data;
	ssize_t ret;

	*floats = false;
	if (w25_is_qpi(&cmd.op) && !w25_choose_read(w25, w25_reads_of(W25_READS_QUAD_IO), &cmd))
		return 0;

	/* A read that fails outright is as good a reason to do without it. */
	ret = w25_read_bounced(w25, &cmd, 0, 4, &data);
	if (ret > 0 && w25_read_id(w25) == w25->part->id)
		return 0;

	*floats = true;
	if (w25_supports_reg(w25, W25_OP_MODE_RESET, SPI_MEM_DATA_OUT, 2))
		w25_write_reg(w25, W25_OP_MODE_RESET, U16_MAX, 2);

	return w25_check_id(w25);
}

/* To a chip in SPI mode a 4-4-4 opcode is two clocks, and a write enable only on one line. */
static bool w25_sends_qpi_opcodes(struct w25 *w25)
{
	struct spi_mem_op op = W25_OP(SPINOR_OP_WREN, SPI_MEM_OP_NO_DATA);
	int sr;

	w25_op_setup(w25, &op, SNOR_PROTO_4_4_4, w25->part->clocks->max);
	if (!w25_shows_wel(w25) || !w25_supports(w25, &op) ||
	    spi_mem_exec_op(w25->nor->spimem, &op))
		return false;

	sr = w25_read_reg(w25, SPINOR_OP_RDSR);

	return !w25_write_disable(w25) && sr >= 0 && !(sr & W25_SR_WEL);
}

/* The reads that the core would consider on this board, without a mode byte. */
static unsigned int w25_plain_reads(const struct w25 *w25)
{
	bool slow = w25->nor->read_opcode == SPINOR_OP_READ;
	unsigned int modes = 0;

	if (!w25_has(w25, W25_STOCK_ONE_LINE))
		modes |= w25_reads_of(W25_READS_WIDE_DATA);
	if (slow)
		modes |= w25_reads_of(W25_READS_SLOW);
	/* 5Ah has the form of 0Bh. */
	if (!slow || w25->sfdp.size)
		modes |= w25_reads_of(W25_READS_FAST);

	return modes;
}

/* The reads that need no sample: the core's with SFDP, and those that the board asks for. */
static unsigned int w25_trusted_reads(struct w25 *w25)
{
	unsigned int modes = w25_plain_reads(w25) | w25_reads_of(W25_READS_QPI);

	if (w25_has(w25, W25_STOCK_ONE_LINE))
		return modes;

	if (w25->sfdp.size)
		modes |= w25_reads_of(W25_READS_DUAL_IO);
	/* Earlier firmware may have left EBh wrapping, and 77h has its data on four lines. */
	if (w25_may_send_quad(w25))
		modes |= w25_reads_of(W25_READS_OPT_IN) |
			 (w25->sfdp.size ? w25_reads_of(W25_READS_QUAD_IO) : 0);

	return modes;
}

/* Choose from the allowed modes, and set the chip up for the result. */
static int w25_adopt_modes(struct w25 *w25)
{
	int ret;

	ret = w25_choose_modes(w25);
	if (ret)
		return ret;

	ret = w25_set_up_modes(w25, true);
	if (!ret || !w25_addressing(w25)->has_ear)
		return ret;

	/* Once may be the bus. The core needs no EAR, and a clone may have none. */
	if (!w25_set_up_modes(w25, true))
		return 0;

	w25_addressing_forgo_ear(w25);
	ret = w25_choose_modes(w25);
	if (ret)
		return ret;

	return w25_set_up_modes(w25, true);
}

/* Test the chosen read as it will be sent. @wrong gets the modes to do without, if any. */
static int w25_test_read(struct w25 *w25, const struct w25_sample *sample, unsigned int *wrong)
{
	struct spi_mem_op op = w25_read_command(w25)->op;
	unsigned int mode = BIT(w25_read_command(w25)->mode);
	bool floats = false;
	int ret;

	/* A controller may calibrate as it maps, so the chip must be ready for the command. */
	ret = w25_address(w25, &op, w25_read_command(w25)->native, 0);
	if (ret)
		return ret;

	w25_map_read(w25);

	if (mode & w25_reads_of(W25_READS_MODE_BYTE)) {
		ret = w25_test_mode_byte(w25, &floats);
		if (ret)
			return ret;
	}

	if (floats)
		*wrong = w25_reads_of(W25_READS_MODE_BYTE);
	else if (w25_is_qpi(&op) && !w25_quirks(w25)->exact && !w25_sends_qpi_opcodes(w25))
		*wrong = mode;
	else if (sample->found && !(mode & w25_plain_reads(w25)) && !w25_finds_sample(w25, sample))
		*wrong = mode;
	else
		*wrong = 0;

	/* Lest a chip that has gone be taken for a controller that is wrong. */
	return *wrong ? w25_check_id(w25) : 0;
}

/* The core enters 4-byte mode without a look at ADS, so a look-alike need not have that bit. */
static int w25_prove_ads(struct w25 *w25)
{
	int ret;

	if (w25_addressing(w25)->method != W25_ADDRESS_BY_DRIVER ||
	    w25_addressing(w25)->bytes != 4 || !w25_has(w25, W25_HAS_SR3) ||
	    w25_sr(w25) & W25_SR_ADS)
		return 0;

	ret = w25_send(w25, SPINOR_OP_EN4B);
	if (ret)
		return ret;

	ret = w25_fetch_ads(w25);
	if (ret < 0)
		return ret;
	if (ret)
		return 0;

	ret = w25_check_id(w25);
	if (ret)
		return ret;

	dev_info(w25->nor->dev, "SR3 does not show the address mode; doing without SR3\n");
	w25_drop_features(w25, W25_HAS_SR3);
	w25_addressing_set_adp(w25, false);

	return w25_sr_refresh(w25);
}

/* Read a sample as the core would, and then allow the reads that are worth a test. */
static int w25_take_sample(struct w25 *w25, struct w25_sample *sample)
{
	unsigned int allowed = w25_allowed_reads(w25), plain = allowed & w25_plain_reads(w25);
	int ret;

	ret = w25_prove_ads(w25);
	if (ret)
		return ret;

	w25_allow_reads(w25, plain);
	ret = w25_adopt_modes(w25);
	if (ret)
		return ret;

	ret = w25_find_sample(w25, sample);
	if (ret)
		return ret;

	if (sample->found) {
		ret = w25_prove_addressing(w25, sample);
		if (ret)
			return ret;
	} else {
		allowed &= w25_trusted_reads(w25);
	}

	/* QE could not be set. */
	if (w25_allowed_reads(w25) != plain)
		allowed &= ~w25_reads_of(W25_READS_QUAD);
	w25_allow_reads(w25, allowed);

	return w25_address_park(w25);
}

/* Where the core uses one line, only a proved read shows that IO2 and IO3 are wired up. */
static int w25_drop_unproved_quad(struct w25 *w25)
{
	if (!w25_has(w25, W25_STOCK_ONE_LINE) || w25_read_command(w25)->op.data.buswidth == 4)
		return 0;

	w25_forgo_quad(w25);
	w25_choose_program(w25);
	if (!w25_sr_has_volatile(w25, W25_SR_QE))
		return 0;

	return w25_sr_update(w25, W25_SR_QE, 0, W25_VOLATILE);
}

/**
 * w25_prove_modes() - choose the quickest read and program that are safe on this board
 * @w25: the chip, after w25_addressing_set_adp()
 *
 * Return: 0 or a negative errno.
 */
int w25_prove_modes(struct w25 *w25)
{
	struct w25_sample sample = {};
	unsigned int wrong;
	u8 refused = 0;
	int ret;

	w25_allow_board_modes(w25);
	if (!w25_quirks(w25)->exact) {
		ret = w25_take_sample(w25, &sample);
		if (ret)
			return ret;
	}

	for (;;) {
		ret = w25_adopt_modes(w25);
		if (ret)
			return ret;

		ret = w25_test_read(w25, &sample, &wrong);
		if (ret)
			return ret;

		/* The last resort is not in the set, and there is nothing to fall back on. */
		if (!(wrong & w25_allowed_reads(w25)))
			break;

		if (!refused)
			refused = w25_read_command(w25)->op.cmd.opcode;
		w25_unmap_read(w25);
		w25_allow_reads(w25, w25_allowed_reads(w25) & ~wrong);
	}

	if (refused)
		dev_warn(w25->nor->dev, "the controller gets the read %02xh wrong; using %02xh\n",
			 refused, w25_read_command(w25)->op.cmd.opcode);

	/* If QE is lost later, there is no new test. */
	if (!w25_quirks(w25)->exact)
		w25_allow_reads(w25, w25_allowed_reads(w25) &
				     (w25_plain_reads(w25) | BIT(w25_read_command(w25)->mode)));
	w25_clear_stale(w25);

	/* A QE that cannot be taken back does not cost the MTD. */
	if (w25_drop_unproved_quad(w25))
		w25_mark_stale(w25);

	return 0;
}
