// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing the read and the program.
 *
 * By default they are the stock driver's, as the board is known to work with those.
 * A plainer read stands in for one that is clocked too fast or fails. Anything
 * quicker needs a property of the board.
 */

#include <linux/math64.h>
#include <linux/units.h>

#include "bus.h"

/* Modes are compared by their time for this many bytes, in a single command. */
#define W25_TYPICAL_TRANSFER	SZ_4K

/**
 * struct w25_mode - a way to move array data
 * @opcode: the ordinary opcode
 * @native_opcode: its 4-byte twin, or 0
 * @proto: its lines
 * @dummy_clocks: mode and dummy clocks
 * @hwcap: the core's name for it, if the stock driver ever uses it
 * @property: with which a board opts in to it
 * @needs: the W25_HAS_* bits that it then takes
 * @own_params: it needs read parameters other than those of power-up
 */
struct w25_mode {
	u8 opcode;
	u8 native_opcode;
	enum spi_nor_protocol proto;
	u8 dummy_clocks;
	u32 hwcap;
	const char *property;
	u32 needs;
	bool own_params;
};

#define W25_FASTEST	"winbond,fastest-read"

/* In both tables, the stock driver's modes are in its order, from the least wanted. */
static const struct w25_mode w25_reads[] = {
	{ SPINOR_OP_READ, SPINOR_OP_READ_4B, SNOR_PROTO_1_1_1, 0, SNOR_HWCAPS_READ },
	{ SPINOR_OP_READ_FAST, SPINOR_OP_READ_FAST_4B, SNOR_PROTO_1_1_1, 8,
	  SNOR_HWCAPS_READ_FAST, W25_FASTEST },
	{ SPINOR_OP_READ_1_1_2, SPINOR_OP_READ_1_1_2_4B, SNOR_PROTO_1_1_2, 8,
	  SNOR_HWCAPS_READ_1_1_2, W25_FASTEST },
	{ SPINOR_OP_READ_1_2_2, SPINOR_OP_READ_1_2_2_4B, SNOR_PROTO_1_2_2, 4,
	  SNOR_HWCAPS_READ_1_2_2, W25_FASTEST },
	{ SPINOR_OP_READ_1_1_4, SPINOR_OP_READ_1_1_4_4B, SNOR_PROTO_1_1_4, 8,
	  SNOR_HWCAPS_READ_1_1_4, W25_FASTEST },
	{ SPINOR_OP_READ_1_4_4, SPINOR_OP_READ_1_4_4_4B, SNOR_PROTO_1_4_4, 6,
	  SNOR_HWCAPS_READ_1_4_4, W25_FASTEST, W25_HAS_QUAD_IO },
#ifdef CONFIG_MTD_SPI_NOR_W25_OPT_IN
	{ SPINOR_OP_READ_1_4_4, 0, SNOR_PROTO_1_4_4, 8, 0,
	  "winbond,read-parameters", W25_HAS_READ_PARAMS, true },
	{ SPINOR_OP_READ_1_4_4, 0, SNOR_PROTO_4_4_4, 8, 0, "winbond,qpi", W25_HAS_QPI, true },
	{ SPINOR_OP_READ_1_1_1_DTR, 0, SNOR_PROTO_1_1_1_DTR, 6, 0, W25_FASTEST, W25_HAS_DTR },
	{ SPINOR_OP_READ_1_2_2_DTR, 0, SNOR_PROTO_1_2_2_DTR, 6, 0, W25_FASTEST, W25_HAS_DTR },
	{ SPINOR_OP_READ_1_4_4_DTR, 0, SNOR_PROTO_1_4_4_DTR, 8, 0, W25_FASTEST, W25_HAS_DTR },
#endif
	{}
};

#define W25_SLOW_READ	BIT(0)
#define W25_FAST_READ	BIT(1)

static const struct w25_mode w25_programs[] = {
	{ SPINOR_OP_PP, SPINOR_OP_PP_4B, SNOR_PROTO_1_1_1, 0, SNOR_HWCAPS_PP },
	{ SPINOR_OP_PP_1_1_4, SPINOR_OP_PP_1_1_4_4B, SNOR_PROTO_1_1_4, 0,
	  SNOR_HWCAPS_PP_1_1_4, "winbond,quad-program" },
	{}
};

#define W25_QUAD_PROGRAM	BIT(1)

/**
 * struct w25_choice - among the rows of one of the two tables, as a bit for each
 * @of_stock: those that the stock driver chooses from
 * @stock: the one that it takes, if it can drive the chip at all
 * @allowed: those that may be chosen
 */
struct w25_choice {
	unsigned int of_stock;
	unsigned int stock;
	unsigned int allowed;
};

/**
 * struct w25_modes - the modes of one chip
 * @reads: among w25_reads
 * @programs: among w25_programs
 * @read: the array read
 * @plain_read: an array read on one line, which needs neither QE nor a test
 * @program: the page program; its opcode is 0 if the controller can send none
 */
struct w25_modes {
	struct w25_choice reads;
	struct w25_choice programs;
	struct w25_command read;
	struct w25_command plain_read;
	struct w25_command program;
};

int w25_modes_init(struct w25 *w25)
{
	w25->modes = w25_zalloc(w25, sizeof(*w25->modes));

	return w25->modes ? 0 : -ENOMEM;
}

const struct w25_command *w25_read_command(const struct w25 *w25)
{
	return &w25->modes->read;
}

const struct w25_command *w25_plain_read_command(const struct w25 *w25)
{
	return &w25->modes->plain_read;
}

const struct w25_command *w25_program_command(const struct w25 *w25)
{
	return &w25->modes->program;
}

bool w25_can_program(const struct w25 *w25)
{
	return w25->modes->program.op.cmd.opcode;
}

static unsigned int w25_mode_mhz(const struct w25 *w25, const struct w25_mode *mode)
{
	const struct w25_clocks *clocks = w25->part->clocks;
	unsigned int mhz = 0;

	if (mode->opcode == SPINOR_OP_READ)
		mhz = clocks->slow_read;
	else if (spi_nor_protocol_is_dtr(mode->proto))
		mhz = clocks->dtr;
	else if (mode->proto == SNOR_PROTO_1_2_2)
		mhz = clocks->dual_io;
	else if (mode->proto == SNOR_PROTO_1_1_4)
		mhz = clocks->quad_out;
	else if (mode->proto == SNOR_PROTO_1_4_4 && !mode->own_params)
		mhz = clocks->quad_io;
	else if (mode->proto == SNOR_PROTO_4_4_4)
		mhz = clocks->qpi;

	return mhz ?: clocks->max;
}

/* A look-alike or a damaged SFDP may have the stock driver send what the chip lacks. */
static bool w25_4b_writes_are_sure(const struct w25 *w25)
{
	return w25->stock.opcodes_4b && w25->part->features & W25_HAS_4B_WRITES;
}

/**
 * w25_command_init() - pick a command's opcode and address length
 * @w25: the chip
 * @cmd: a command with its ordinary opcode, after w25_op_setup()
 * @native_opcode: its 4-byte twin, or 0 if this part has none
 *
 * Return: whether the controller can send it in either form.
 */
bool w25_command_init(struct w25 *w25, struct w25_command *cmd, u8 native_opcode)
{
	const struct w25_addressing *addressing = w25_addressing(w25);
	struct spi_mem_op op = cmd->op;

	op.cmd.opcode = native_opcode;
	op.addr.nbytes = 4;
	cmd->native = native_opcode && w25_is_banked(w25) && w25_supports(w25, &op);
	cmd->extra = cmd->native && !(op.data.dir == SPI_MEM_DATA_IN ? w25->stock.opcodes_4b :
								       w25_4b_writes_are_sure(w25));
	if (cmd->native) {
		cmd->op = op;
		return true;
	}

	cmd->op.addr.nbytes = addressing->bytes;

	return addressing->bytes && w25_supports(w25, &cmd->op);
}

/* Whether the controller can send a single-line command that follows the address mode. */
bool w25_supports_addressed(struct w25 *w25, u8 opcode, u8 ndummy, enum spi_mem_data_dir dir)
{
	unsigned int len = dir != SPI_MEM_NO_DATA;
	struct w25_command cmd = {
		.op = W25_ADDR_OP(opcode, ndummy, SPI_MEM_OP_DATA_IN(len, w25->nor->bouncebuf, 0)),
	};

	cmd.op.data.dir = dir;
	w25_op_setup(w25, &cmd.op, SNOR_PROTO_1_1_1, w25->part->clocks->max);

	return w25_command_init(w25, &cmd, 0);
}

/* Return: the time that @mode takes, in no fixed unit; U64_MAX if it is unusable. */
static u64 w25_try_mode(struct w25 *w25, const struct w25_mode *mode, enum spi_mem_data_dir dir,
			struct w25_command *cmd)
{
	bool has_native = w25_has(w25, dir == SPI_MEM_DATA_IN ? W25_HAS_4B_READS :
								W25_HAS_4B_WRITES);
	bool dtr = spi_nor_protocol_is_dtr(mode->proto), in_spec;
	unsigned int dummy_bits = mode->dummy_clocks * spi_nor_get_protocol_addr_nbits(mode->proto)
				  << dtr;
	struct spi_mem *mem = w25->nor->spimem;
	struct spi_mem_op *op = &cmd->op;
	unsigned int clocks;

	*cmd = (struct w25_command){
		.op = W25_ADDR_OP(mode->opcode, dummy_bits / BITS_PER_BYTE,
				  SPI_MEM_OP_DATA_IN(4, w25->nor->bouncebuf, 0)),
		.skewed = dummy_bits % BITS_PER_BYTE,
		.own_params = mode->own_params,
	};
	/* A skewed read takes in one more byte, and no read may go beyond its bank. */
	if (w25_is_skewed(cmd) && w25->part->size >= W25_BANK_SIZE)
		return U64_MAX;

	/* The core's DTR has a two-byte opcode; here the opcode stays at single rate. */
	in_spec = w25_op_setup(w25, op, mode->proto & ~SNOR_PROTO_IS_DTR, w25_mode_mhz(w25, mode));
	/* Nothing proves that a controller slows down when asked to. */
	if (!w25_is_legacy(w25->nor) && !w25_quirks(w25)->exact)
		in_spec = mem->spi->max_speed_hz <= w25_mode_mhz(w25, mode) * HZ_PER_MHZ;
	op->addr.dtr = dtr;
	op->dummy.dtr = dtr;
	op->data.dtr = dtr;
	op->data.dir = dir;
	if (!w25_command_init(w25, cmd, has_native ? mode->native_opcode : 0))
		return U64_MAX;

	clocks = BITS_PER_BYTE / op->cmd.buswidth + mode->dummy_clocks +
		 (op->addr.nbytes * BITS_PER_BYTE / op->addr.buswidth >> dtr) +
		 (W25_TYPICAL_TRANSFER * BITS_PER_BYTE / op->data.buswidth >> dtr);

	/* If every mode is clocked too fast, take one with the highest limit. */
	if (!in_spec)
		return U64_MAX - 1 - ((u64)w25_mode_mhz(w25, mode) << 32) - (U32_MAX - clocks);
	/* The core has already chosen for such a controller; 03h is the last resort. */
	if (w25_is_legacy(w25->nor))
		return mode->opcode == w25->nor->read_opcode ? 0 : clocks;

	return div_u64((u64)clocks << 32, w25_op_freq(mem, op) ?: 1);
}

/* Return: whether any of the rows of @table that have their bit in @modes is usable. */
static bool w25_choose(struct w25 *w25, const struct w25_mode *table, unsigned int modes,
		       struct w25_command *best)
{
	enum spi_mem_data_dir dir = table == w25_reads ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
	unsigned int stock = table == w25_reads ? w25->modes->reads.stock :
						  w25->modes->programs.stock;
	u64 time, best_time = U64_MAX;
	struct w25_command cmd;
	unsigned int n;

	for (n = 0; table[n].opcode; n++) {
		if (!(modes & BIT(n)))
			continue;

		time = w25_try_mode(w25, &table[n], dir, &cmd);
		if (time < best_time) {
			best_time = time;
			*best = cmd;
			best->mode = n;
			best->extra |= BIT(n) != stock;
		}
	}

	return best_time != U64_MAX;
}

static bool w25_read_is(const struct w25_mode *mode, enum w25_read_kind kind)
{
	switch (kind) {
	case W25_READS_ONE_LINE:
		return mode->proto == SNOR_PROTO_1_1_1;
	case W25_READS_QUAD_IO:
		return mode->proto == SNOR_PROTO_1_4_4 && !mode->own_params;
	case W25_READS_QPI:
		return mode->proto == SNOR_PROTO_4_4_4;
	case W25_READS_OWN_PARAMS:
		return mode->own_params;
	case W25_READS_MODE_BYTE:
		return spi_nor_get_protocol_addr_nbits(mode->proto) > 1;
	case W25_READS_QUAD:
		return spi_nor_get_protocol_data_nbits(mode->proto) == 4;
	}

	return false;
}

/* Return: a bit for each read of that kind, as &w25_command.mode numbers them. */
unsigned int w25_reads_of(enum w25_read_kind kind)
{
	unsigned int n, modes = 0;

	for (n = 0; w25_reads[n].opcode; n++)
		if (w25_read_is(&w25_reads[n], kind))
			modes |= BIT(n);

	return modes;
}

bool w25_choose_read(struct w25 *w25, unsigned int reads, struct w25_command *best)
{
	return w25_choose(w25, w25_reads, reads, best);
}

bool w25_uses_quad(const struct w25 *w25)
{
	return w25->modes->read.op.data.buswidth == 4 || w25->modes->program.op.data.buswidth == 4;
}

/* Whether the stock driver would have QE set. */
bool w25_stock_uses_quad(const struct w25 *w25)
{
	return w25->modes->reads.stock & w25_reads_of(W25_READS_QUAD) ||
	       w25->modes->programs.stock == W25_QUAD_PROGRAM;
}

/* The reads to fall back on: on one line, or the stock driver's with the address on one. */
unsigned int w25_trusted_reads(const struct w25 *w25)
{
	return w25_reads_of(W25_READS_ONE_LINE) |
	       (w25->modes->reads.of_stock & ~w25_reads_of(W25_READS_MODE_BYTE));
}

/* Pick the quickest of the allowed reads and programs. A chip may be read-only. */
int w25_choose_modes(struct w25 *w25)
{
	unsigned int one_line = w25_reads_of(W25_READS_ONE_LINE);
	struct w25_modes *modes = w25->modes;

	if (!w25_choose(w25, w25_programs, modes->programs.allowed, &modes->program))
		modes->program = (struct w25_command){};

	if (!w25_choose_read(w25, modes->reads.allowed, &modes->read) &&
	    !w25_choose_read(w25, one_line, &modes->read))
		return dev_err_probe(w25->nor->dev, -EOPNOTSUPP,
				     "the controller can send no read command of this chip\n");

	if (!w25_choose_read(w25, modes->reads.allowed & one_line, &modes->plain_read))
		modes->plain_read = modes->read;

	return 0;
}

/* Return: the read that tells whether the chosen one has been heard. */
const struct w25_command *w25_witness_command(const struct w25 *w25)
{
	const struct w25_modes *modes = w25->modes;

	/* The 4-byte twin of the stock driver's read is used only once probe has heard it. */
	return BIT(modes->read.mode) == modes->reads.stock ? &modes->read : &modes->plain_read;
}

/* The chip has ignored the read twice. Return: whether the stock driver has another. */
bool w25_read_as_stock(struct w25 *w25)
{
	struct w25_modes *modes = w25->modes;
	u8 opcode = modes->read.op.cmd.opcode;

	if (w25_witness_command(w25) == &modes->read ||
	    !w25_choose_read(w25, modes->reads.stock, &modes->read))
		return false;

	modes->reads.allowed &= modes->reads.of_stock;
	w25_fell_back(w25, "the chip ignores the read %02xh", opcode);
	w25_mark_stale(w25);

	return true;
}

/* The chip has ignored the program twice. Return: whether the stock driver has another. */
bool w25_program_as_stock(struct w25 *w25)
{
	struct w25_modes *modes = w25->modes;
	u8 opcode = modes->program.op.cmd.opcode;

	if (!modes->program.extra)
		return false;

	modes->programs.allowed &= modes->programs.of_stock;
	if (!w25_4b_writes_are_sure(w25))
		w25_addressing_forgo(w25, W25_HAS_4B_WRITES);
	w25_choose(w25, w25_programs, modes->programs.allowed, &modes->program);
	if (modes->program.op.cmd.opcode == opcode)
		return false;

	w25_fell_back(w25, "the chip ignores the program %02xh", opcode);

	return true;
}

/* For the next w25_choose_modes(). Return: whether any of @reads was allowed. */
bool w25_forgo_reads(struct w25 *w25, unsigned int reads)
{
	reads &= w25->modes->reads.allowed;
	w25->modes->reads.allowed &= ~reads;

	return reads;
}

/* For the next w25_choose_modes(). */
void w25_forgo_quad(struct w25 *w25)
{
	w25_forgo_reads(w25, w25_reads_of(W25_READS_QUAD));
	w25->modes->programs.allowed &= ~W25_QUAD_PROGRAM;
}

static void w25_init_choice(struct w25 *w25, const struct w25_mode *table,
			    struct w25_choice *choice)
{
	struct w25_command cmd;
	unsigned int n;

	for (n = 0; table[n].opcode; n++) {
		if (table[n].property && w25_board_has(w25, table[n].property) &&
		    w25_has(w25, table[n].needs))
			choice->allowed |= BIT(n);

		if (!(table[n].hwcap & w25->stock.hwcaps))
			continue;

		choice->of_stock |= BIT(n);
		if (w25_choose(w25, table, BIT(n), &cmd))
			choice->stock = BIT(n);
	}
	choice->allowed |= choice->of_stock;
}

/* Work out the stock driver's modes, and allow those and the ones that the board asks for. */
void w25_allow_modes(struct w25 *w25)
{
	struct w25_choice *reads = &w25->modes->reads;

	w25_init_choice(w25, w25_programs, &w25->modes->programs);
	w25_init_choice(w25, w25_reads, reads);

	/* 03h has a low clock limit. The read of SFDP has shown that the form of 0Bh works. */
	if (reads->of_stock & W25_FAST_READ)
		reads->allowed &= ~W25_SLOW_READ;
	else if (w25->sfdp.size)
		reads->allowed |= W25_FAST_READ;

	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN))
		return;

	if (!w25_supports_reg(w25, W25_OP_READ_PARAMS, SPI_MEM_DATA_OUT, 1))
		reads->allowed &= ~w25_reads_of(W25_READS_OWN_PARAMS);
	if (!w25_supports_reg(w25, W25_OP_ENTER_QPI, SPI_MEM_NO_DATA, 0))
		reads->allowed &= ~w25_reads_of(W25_READS_QPI);
}

static enum spi_nor_protocol w25_op_proto(const struct spi_mem_op *op)
{
	return SNOR_PROTO_STR(op->cmd.buswidth, op->addr.buswidth, op->data.buswidth) |
	       (op->data.dtr ? SNOR_PROTO_IS_DTR : 0);
}

/* Give @cmd the controller's direct mapping. It works without one too. */
static void w25_map_command(struct w25 *w25, struct w25_command *cmd)
{
	struct spi_mem_dirmap_info info = { .length = w25->part->size };
	struct spi_mem_dirmap_desc *map;
	struct spi_mem_op op = cmd->op;

	if (w25_is_legacy(w25->nor) || !cmd->op.cmd.opcode)
		return;

	op.data.nbytes = 0;
	op.data.buf.in = NULL;
	w25_dirmap_set_op(&info, &op);
	if (op.addr.nbytes == 3)
		info.length = min_t(u32, w25->part->size, W25_BANK_SIZE);

	map = devm_spi_mem_dirmap_create(w25->nor->dev, w25->nor->spimem, &info);
	cmd->map = IS_ERR(map) ? NULL : map;
}

void w25_map_read(struct w25 *w25)
{
	w25_map_command(w25, &w25->modes->read);
}

void w25_unmap_read(struct w25 *w25)
{
	struct w25_command *read = &w25->modes->read;

	if (read->map)
		devm_spi_mem_dirmap_destroy(w25->nor->dev, read->map);
	read->map = NULL;
}

/* Tell the core of the chosen modes, for debugfs and for a vendor's calibration. */
void w25_publish_modes(struct w25 *w25)
{
	struct w25_command *program = &w25->modes->program;
	const struct spi_mem_op *read = &w25->modes->read.op;
	struct spi_nor *nor = w25->nor;

	nor->addr_nbytes = read->addr.nbytes;
	nor->read_opcode = read->cmd.opcode;
	nor->read_proto = w25_op_proto(read);
	nor->read_dummy = read->dummy.nbytes * BITS_PER_BYTE / read->addr.buswidth >>
			  read->dummy.dtr;
	if (w25_can_program(w25)) {
		w25_map_command(w25, program);
		nor->program_opcode = program->op.cmd.opcode;
		nor->write_proto = w25_op_proto(&program->op);
	} else {
		dev_warn(nor->dev, "the controller cannot send this chip's program command\n");
	}

	if (nor->spimem && nor->spimem->spi->max_speed_hz > w25->part->clocks->max * HZ_PER_MHZ)
		dev_warn(nor->dev, "spi-max-frequency is above this chip's %u MHz\n",
			 w25->part->clocks->max);
}
