// SPDX-License-Identifier: GPL-2.0
/*
 * Settling the read at probe.
 *
 * A read that needs more of the board than the stock driver's plainest ones must
 * first find the same cells as a read on one line does. A blank chip has nothing
 * to compare; then the stock driver's read is trusted, and so is the board's choice.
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
 * @data: what a read on one line makes of them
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
		if (w25_read_sample(w25, w25_plain_read_command(w25), sample->addr, sample->data))
			return w25_resync(w25);

		sample->found = w25_is_varied(sample->data);
	}

	return 0;
}

/* A controller that reads in short, aligned pieces shows a wrap only in the second read. */
static bool w25_reads_as(struct w25 *w25, const struct w25_command *cmd,
			 const struct w25_sample *sample)
{
	u32 across = W25_SAMPLE_SIZE / 2 - 4;
	u8 data[W25_SAMPLE_SIZE];
	const u8 *piece;
	ssize_t ret;

	if (w25_read_sample(w25, cmd, sample->addr, data) ||
	    memcmp(data, sample->data, sizeof(data)))
		return false;

	ret = w25_read_bounced(w25, cmd, sample->addr + across, 8, &piece);

	return ret > 0 && !memcmp(piece, sample->data + across, ret);
}

/* A read is wrong only if it is wrong again. */
static bool w25_finds(struct w25 *w25, const struct w25_command *cmd,
		      const struct w25_sample *sample)
{
	return w25_reads_as(w25, cmd, sample) ? true : w25_reads_as(w25, cmd, sample);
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

/* Map the chosen read. A controller may calibrate as it maps, so the chip must be ready for it. */
static int w25_ready_read(struct w25 *w25)
{
	struct spi_mem_op op = w25_read_command(w25)->op;
	int ret;

	ret = w25_address(w25, &op, w25_read_command(w25)->native, 0);
	if (!ret)
		w25_map_read(w25);

	return ret;
}

/* Test the chosen read as it will be sent. @wrong gets the reads to do without, if any. */
static int w25_test_read(struct w25 *w25, const struct w25_sample *sample, bool is_fallback,
			 unsigned int *wrong)
{
	const struct w25_command *read = w25_read_command(w25);
	unsigned int mode = BIT(read->mode);
	/* A fallback is spared, as it may be the sample that is wrong. */
	bool trusted = mode & w25_trusted_reads(w25) && (!read->extra || is_fallback);
	bool floats = false;
	int ret;

	/* Where QE cannot be read, only the data shows that it is set. */
	if (!w25_has(w25, W25_HAS_SR2) && read->op.data.buswidth == 4)
		trusted = false;

	ret = w25_ready_read(w25);
	if (!ret && mode & w25_reads_of(W25_READS_MODE_BYTE))
		ret = w25_test_mode_byte(w25, &floats);
	if (!ret && floats)
		ret = w25_test_mode_byte(w25, &floats);
	if (ret)
		return ret;

	if (floats)
		*wrong = w25_reads_of(W25_READS_MODE_BYTE);
	else if (w25_is_qpi(&read->op) && !w25_quirks(w25)->exact && !w25_sends_qpi_opcodes(w25))
		*wrong = mode;
	else if (sample->found && !trusted && !w25_finds(w25, read, sample))
		*wrong = mode;
	else
		*wrong = 0;

	/* Lest a chip that has gone be taken for a read that is wrong. */
	return *wrong ? w25_check_id(w25) : 0;
}

/* Take the quickest of the allowed reads that passes its test. */
static int w25_settle_read(struct w25 *w25, const struct w25_sample *sample)
{
	unsigned int wrong;
	u8 refused = 0;
	int ret;

	for (;;) {
		ret = w25_choose_modes(w25) ?: w25_set_up_modes(w25, true);
		if (!ret)
			ret = w25_test_read(w25, sample, refused, &wrong);
		if (ret)
			return ret;

		/* The last resort is not among the allowed ones. */
		if (!w25_forgo_reads(w25, wrong))
			break;

		if (!refused)
			refused = w25_read_command(w25)->op.cmd.opcode;
		w25_unmap_read(w25);
		if (!w25_has(w25, W25_HAS_SR2) && !(w25_reads_of(W25_READS_MODE_BYTE) & wrong))
			w25_forgo_quad(w25);
	}

	if (refused)
		dev_warn(w25->nor->dev, "the controller gets the read %02xh wrong; using %02xh\n",
			 refused, w25_read_command(w25)->op.cmd.opcode);

	return 0;
}

static int w25_readdress(struct w25 *w25, bool trust_3_bytes, bool native)
{
	int ret = w25_address_park(w25);

	if (ret)
		return ret;

	w25_unmap_read(w25);
	w25_drop_features(w25, W25_HAS_4B_READS);
	w25_add_features(w25, native ? W25_HAS_4B_READS : 0);
	w25_addressing_trust_3_bytes(w25, trust_3_bytes);

	return w25_choose_modes(w25) ?: w25_ready_read(w25);
}

/*
 * Where the stock driver keeps a large chip in 4-byte mode, some controllers read it
 * in no other way. If this one does, 4-byte opcodes spare most calls a change of mode.
 */
static int w25_prove_addressing(struct w25 *w25, const struct w25_sample *sample)
{
	struct w25_command ordinary = *w25_plain_read_command(w25);
	int ret;

	ordinary.map = NULL;
	ret = w25_readdress(w25, true, true);
	if (ret)
		return ret;

	if (w25_finds(w25, w25_read_command(w25), sample) && w25_finds(w25, &ordinary, sample))
		return 0;

	w25_fell_back(w25, "reads fail with 4-byte opcodes, or in 3-byte mode");

	return w25_readdress(w25, w25_quirks(w25)->exact, false);
}

/**
 * w25_prove_modes() - choose the read and the program, and set the chip up for them
 * @w25: the chip, after w25_addressing_set_adp()
 *
 * Return: 0 or a negative errno.
 */
int w25_prove_modes(struct w25 *w25)
{
	struct w25_sample sample = {};
	int ret;

	if (!w25_addressing_reaches_all(w25))
		w25_add_features(w25, W25_HAS_4B_READS);
	w25_allow_modes(w25);

	ret = w25_choose_modes(w25) ?: w25_address_resync(w25);
	if (!ret)
		ret = w25_address_exercise(w25) ?: w25_sr_refresh(w25);
	if (!ret)
		ret = w25_find_sample(w25, &sample);
	if (ret)
		return ret;

	if (!sample.found && !w25_has(w25, W25_HAS_SR2))
		w25_forgo_quad(w25);

	ret = w25_settle_read(w25, &sample);
	if (!ret && sample.found && w25_is_banked(w25) && !w25_has(w25, W25_HAS_4B_READS))
		ret = w25_prove_addressing(w25, &sample);
	if (!ret)
		w25_clear_stale(w25);

	return ret;
}
