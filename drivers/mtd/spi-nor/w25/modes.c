// SPDX-License-Identifier: GPL-2.0
/*
 * Having the core choose its read and its program.
 *
 * The modes that a board opts in to are added to what the core chooses from. A read that
 * is clocked too fast, cannot have QE or turns out wrong is taken away, and the core chooses
 * again. A read is tested against one on a single line; a blank chip has nothing to compare.
 */

#include <linux/bitmap.h>
#include <linux/units.h>

#include "w25.h"

/* Twice the longest wrap, so that a wrapped read differs. */
#define W25_SAMPLE_SIZE		128
/* With fewer different bytes, a wrong read might match by chance. */
#define W25_SAMPLE_VALUES	12

#define W25_ONE_LINE	(SNOR_HWCAPS_READ | SNOR_HWCAPS_READ_FAST | SNOR_HWCAPS_PP)
#define W25_FOUR_LINES	(SNOR_HWCAPS_READ_QUAD | SNOR_HWCAPS_PP_QUAD)

/* Cells that a read must find, if the chip has any that are varied enough. */
struct w25_sample {
	bool found;
	u32 addr;
	u8 data[W25_SAMPLE_SIZE];
};

struct w25_read_mode {
	u32 hwcap;
	enum spi_nor_protocol proto;
	u8 opcode;
	u8 dummy_clocks;
};

static const struct w25_read_mode w25_reads[] = {
	{ SNOR_HWCAPS_READ_FAST, SNOR_PROTO_1_1_1, SPINOR_OP_READ_FAST, 8 },
	{ SNOR_HWCAPS_READ_1_1_2, SNOR_PROTO_1_1_2, SPINOR_OP_READ_1_1_2, 8 },
	{ SNOR_HWCAPS_READ_1_2_2, SNOR_PROTO_1_2_2, SPINOR_OP_READ_1_2_2, 4 },
	{ SNOR_HWCAPS_READ_1_1_4, SNOR_PROTO_1_1_4, SPINOR_OP_READ_1_1_4, 8 },
	{ SNOR_HWCAPS_READ_1_4_4, SNOR_PROTO_1_4_4, SPINOR_OP_READ_1_4_4, 6 },
};

/* Return: the modes that the bus is too fast for. Nothing proves that it can slow down. */
static u32 w25_modes_too_fast(const struct w25 *w25)
{
	const struct w25_clocks *clocks = w25->part->clocks;
	u32 mhz = DIV_ROUND_UP(w25->nor.spimem->spi->max_speed_hz, HZ_PER_MHZ), modes = 0;

	if (mhz > clocks->max)
		dev_warn(w25->nor.dev, "spi-max-frequency is above this chip's %u MHz\n",
			 clocks->max);

	if (mhz > clocks->slow_read)
		modes |= SNOR_HWCAPS_READ;
	if (clocks->dual_io && mhz > clocks->dual_io)
		modes |= SNOR_HWCAPS_READ_1_2_2;
	if (clocks->quad_out && mhz > clocks->quad_out)
		modes |= SNOR_HWCAPS_READ_1_1_4 | SNOR_HWCAPS_PP_1_1_4;
	if (clocks->quad_io && mhz > clocks->quad_io)
		modes |= SNOR_HWCAPS_READ_1_4_4;

	return modes;
}

/* Offer the core @mode. Return: whether the controller can send it. */
static bool w25_add_read(struct w25 *w25, const struct w25_read_mode *mode)
{
	struct spi_nor_flash_parameter *params = w25->nor.params;
	u8 opcode = w25_is_native(w25) ? spi_nor_convert_3to4_read(mode->opcode) : mode->opcode;
	struct spi_mem_op op = SPI_NOR_READ_OP(opcode);

	op.addr.nbytes = params->size > W25_BANK_SIZE ? 4 : 3;
	op.dummy.nbytes = mode->dummy_clocks * spi_nor_get_protocol_addr_nbits(mode->proto) / 8;
	if (!w25_supports_as(w25, &op, mode->proto))
		return false;

	if (!(params->hwcaps.mask & mode->hwcap))
		spi_nor_set_read_settings(&params->reads[spi_nor_hwcaps_read2cmd(mode->hwcap)], 0,
					  mode->dummy_clocks, opcode, mode->proto);
	params->hwcaps.mask |= mode->hwcap;

	return true;
}

static void w25_add_quad_program(struct w25 *w25)
{
	struct spi_nor_flash_parameter *params = w25->nor.params;
	u8 opcode = w25_is_native(w25) ? SPINOR_OP_PP_1_1_4_4B : SPINOR_OP_PP_1_1_4;
	struct spi_mem_op op = SPI_NOR_PP_OP(opcode);

	op.addr.nbytes = params->size > W25_BANK_SIZE ? 4 : 3;
	if (!w25_supports_as(w25, &op, SNOR_PROTO_1_1_4))
		return;

	spi_nor_set_pp_settings(&params->page_programs[SNOR_CMD_PP_1_1_4], opcode,
				SNOR_PROTO_1_1_4);
	params->hwcaps.mask |= SNOR_HWCAPS_PP_1_1_4;
}

/* Add what the board opts in to. Return: the modes that the core is not to choose. */
static u32 w25_adjust_modes(struct w25 *w25)
{
	u32 too_fast = w25_modes_too_fast(w25);
	unsigned int n;

	/* Whether QE is set has to be known. */
	if (w25_has(w25, W25_HAS_SR2) && w25_board_has(w25, "winbond,quad-program"))
		w25_add_quad_program(w25);
	if (w25_has(w25, W25_HAS_SR2) && w25_board_has(w25, "winbond,fastest-read"))
		for (n = 0; n < ARRAY_SIZE(w25_reads); n++)
			if (w25_reads[n].proto != SNOR_PROTO_1_4_4 || w25_has(w25, W25_HAS_QUAD_IO))
				w25_add_read(w25, &w25_reads[n]);

	/* 0Bh stands in for 03h. The read of SFDP has shown that its form works. */
	if (too_fast & SNOR_HWCAPS_READ && !(w25->sfdp.size && w25_add_read(w25, &w25_reads[0])))
		too_fast &= ~SNOR_HWCAPS_READ;

	return too_fast;
}

static int w25_read_sample(struct w25 *w25, u32 addr, u8 *buf, size_t len)
{
	const u8 *data;
	size_t done;
	int ret;

	for (done = 0; done < len; done += ret) {
		ret = w25_read_bounced(w25, addr + done, len - done, &data);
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
static void w25_find_sample(struct w25 *w25, struct w25_sample *sample)
{
	u32 size = min_t(u32, w25->part->size, W25_BANK_SIZE);
	const u32 places[] = { 0x140, 0x1140, 0x10140, 0x40140, size / 8 + 0x140, size / 2 + 0x140,
			       size - 0x2c0, 0 };
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(places) && !sample->found; n++) {
		sample->addr = places[n];
		if (w25_read_sample(w25, sample->addr, sample->data, W25_SAMPLE_SIZE))
			return;

		sample->found = w25_is_varied(sample->data);
	}
}

/* A controller that reads in short, aligned pieces shows a wrap only in the second read. */
static bool w25_reads_sample(struct w25 *w25, const struct w25_sample *sample)
{
	u32 across = W25_SAMPLE_SIZE / 2 - 4;
	u8 data[W25_SAMPLE_SIZE];

	return !w25_read_sample(w25, sample->addr, data, sizeof(data)) &&
	       !w25_read_sample(w25, sample->addr + across, data + across, 8) &&
	       !memcmp(data, sample->data, sizeof(data));
}

/* Earlier firmware may have made the reads wrap that have their address on four lines. */
static void w25_end_wrapping(struct w25 *w25)
{
	/* Three dummy bytes, four in 4-byte mode, and then W4 = 1: no wrapping. */
	unsigned int len = w25->mode == 4 ? 5 : 4;
	struct spi_mem_op op = W25_OP(W25_OP_SET_WRAP,
				      SPI_MEM_OP_DATA_OUT(len, w25->nor.bouncebuf, 0));

	if (!w25_has(w25, W25_HAS_QUAD_IO) || !w25_supports_as(w25, &op, SNOR_PROTO_1_1_4) ||
	    w25_leave_qpi(w25))
		return;

	memset(w25->nor.bouncebuf, 0xff, len);
	w25_exec_as(w25, &op, SNOR_PROTO_1_1_4);
}

/* Return: 0 if the read in use, with its address on @lines, passes; otherwise -EAGAIN. */
static int w25_test_read(struct w25 *w25, const struct w25_sample *sample, unsigned int lines)
{
	const u8 *data;
	bool answers;

	/*
	 * The mode byte is left to the dummy clocks. If the lines float to 10b there, the
	 * chip takes the next opcode for an address, even the one that leaves QPI. That
	 * address may replace the EAR.
	 */
	answers = w25_read_bounced(w25, 0, 4, &data) >= 0 && !w25_read_id(w25);
	if (!answers) {
		w25_end_continuous_read(w25);
		w25->left_first_bank = true;
		w25->in_qpi = w25_has_opt_in_read(w25) && w25->opt_in_read.cmd.buswidth == 4;
	} else if (sample->found && w25_reads_sample(w25, sample)) {
		return 0;
	}

	if (lines == 4)
		w25_end_wrapping(w25);

	return answers && !sample->found ? 0 : -EAGAIN;
}

/* Set QE if the modes in use need it. Return: whether they can be used. */
static bool w25_provide_qe(struct w25 *w25)
{
	struct spi_nor *nor = &w25->nor;
	int ret;

	w25->uses_quad = nor->params->quad_enable &&
			 (spi_nor_get_protocol_width(nor->read_proto) == 4 ||
			  spi_nor_get_protocol_width(nor->write_proto) == 4 ||
			  (w25_has_opt_in_read(w25) && w25->opt_in_read.data.buswidth == 4));
	if (!w25->uses_quad)
		return true;

	ret = w25_has(w25, W25_HAS_SR2) ? w25_quad_enable(nor) : nor->params->quad_enable(nor);
	if (ret)
		dev_warn(nor->dev, "cannot set QE (%pe); not using quad modes\n", ERR_PTR(ret));

	return !ret;
}

/* Return: the read that the core has chosen, as its bit in hwcaps; 0 if it is on one line. */
static u32 w25_chosen_read(const struct w25 *w25)
{
	unsigned int n;

	for (n = 1; n < ARRAY_SIZE(w25_reads); n++)
		if (w25_reads[n].proto == w25->nor.read_proto)
			return w25_reads[n].hwcap;

	return 0;
}

/* Return: 0 if the core's choice works, or the modes to take away. */
static u32 w25_test_choice(struct w25 *w25, const struct w25_sample *sample, u32 trusted)
{
	unsigned int lines = spi_nor_get_protocol_addr_nbits(w25->nor.read_proto);
	u32 mode = w25_chosen_read(w25);

	if (!w25_provide_qe(w25))
		return W25_FOUR_LINES;
	/* If SR2 cannot be read, only the data shows whether QE is set. */
	if (w25->uses_quad && !w25_has(w25, W25_HAS_SR2))
		trusted = 0;
	if (!mode || (lines == 1 && mode & trusted))
		return 0;
	if (!w25_retry(w25_test_read(w25, sample, lines)))
		return 0;

	w25_do_without(w25, "the controller gets the read %02xh wrong", w25->nor.read_opcode);

	return mode;
}

static void w25_choose_opt_in_read(struct w25 *w25, const struct w25_sample *sample)
{
	const struct spi_mem_op *op = &w25->opt_in_read;
	bool uses_quad = w25->uses_quad;
	unsigned int next = 0;

	while (w25_next_opt_in_read(w25, &next)) {
		if (w25_provide_qe(w25) && !w25_set_read_params(w25, w25->own_read_params) &&
		    !w25_retry(w25_test_read(w25, sample, op->addr.buswidth)))
			return;

		w25_do_without(w25, "the controller gets the read %02xh wrong", op->cmd.opcode);
		w25_drop_opt_in_read(w25);
		w25->uses_quad = uses_quad;
	}
}

/*
 * Where the core cannot read QE, it stores it at each probe. That matters only under SRP0: if
 * the QE that was found is volatile, /WP may keep it from being set again after a reset.
 */
static void w25_keep_qe(struct w25 *w25)
{
	u32 bits = w25->sr & (W25_SR_SRP0 | W25_SR_SRP1 | W25_SR_CMP);

	if (w25->uses_quad && w25->nor.flags & SNOR_F_NO_READ_CR && bits == W25_SR_SRP0)
		w25_sr_update(w25, W25_SR_QE, W25_SR_QE, W25_STORED_ANEW);
}

/**
 * w25_setup_modes() - run the core's setup until it has chosen modes that work
 * @w25: the chip, with its status registers read
 * @hwcaps: what the core would choose from
 * @setup: the core's function
 *
 * Return: 0 or a negative errno.
 */
int w25_setup_modes(struct w25 *w25, const struct spi_nor_hwcaps *hwcaps, spi_nor_setup_t *setup)
{
	struct spi_nor *nor = &w25->nor;
	u32 wrong, trusted, stock_modes = nor->params->hwcaps.mask;
	struct spi_nor_hwcaps allowed, one_line;
	struct w25_sample sample = {};
	int ret;

	/* Stock's own read is as likely to be right as the sample is. */
	ret = setup(nor, hwcaps);
	if (ret)
		return ret;

	trusted = w25_chosen_read(w25);
	allowed.mask = hwcaps->mask & ~w25_adjust_modes(w25);
	one_line.mask = allowed.mask & W25_ONE_LINE;
	ret = w25_set_read_params(w25, false);
	if (ret)
		return ret;

	if (nor->spimem->spi->mode & (SPI_RX_DUAL | SPI_RX_QUAD | SPI_RX_OCTAL) &&
	    !setup(nor, &one_line))
		w25_find_sample(w25, &sample);

	do {
		ret = setup(nor, &allowed);
		if (ret)
			return ret;

		wrong = w25_test_choice(w25, &sample, trusted) & allowed.mask;
		allowed.mask &= ~wrong;
		trusted = stock_modes;
	} while (wrong);

	if (!w25_has(w25, W25_HAS_SR2))
		return 0;

	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN))
		w25_choose_opt_in_read(w25, &sample);
	w25_keep_qe(w25);
	/* The core's own way may clear CMP, or be one that this generation lacks. */
	if (nor->params->quad_enable)
		nor->params->quad_enable = w25_quad_enable;

	return w25_leave_qpi(w25);
}

/*
 * At the end of probe. Under stock, a chip with native opcodes stays in the address mode
 * that firmware has left, and a controller that reads in its own way may depend on that.
 */
void w25_begin_parking(struct w25 *w25)
{
	struct w25_sample sample = {};

	if (w25_is_native(w25) && w25->mode_at_probe != (w25->sr & W25_SR_ADP ? 4 : 3))
		w25_find_sample(w25, &sample);

	w25->probing = false;
	if (w25_park(w25) || !sample.found || w25_reads_sample(w25, &sample))
		return;

	w25_do_without(w25, "reads go wrong in the address mode that ADP selects");
	w25->features &= ~W25_CAN_PARK;
	w25_park(w25);
}
