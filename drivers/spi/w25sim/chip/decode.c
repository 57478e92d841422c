// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's side of the bus. It knows only its own state and the levels on
 * four lines, clock by clock. Whole bytes are a short cut, taken where the
 * host happens to shift them just as the chip does. It moves the frame on and
 * notes continuous read, the EAR and the die that is addressed; all else is left
 * to a command's handlers.
 */

#include "commands.h"
#include "dies.h"
#include "log.h"
#include "modes.h"
#include "w25sim.h"

static void sim_ignore(struct sim_chip *chip)
{
	chip->frame.phase = SIM_DEAF;
	chip->stats.ignored++;
}

/* The lines of a phase that has @spi_lines in the instruction tables. */
static u8 sim_lines(const struct sim_chip *chip, u8 spi_lines)
{
	if (chip->v.qpi)
		return 4;

	return spi_lines ? spi_lines : 1;
}

/* Go on to the first phase from @phase on that the command has. */
static void sim_enter_phase(struct sim_chip *chip, enum sim_phase phase)
{
	struct sim_frame *frame = &chip->frame;
	const struct sim_command *cmd = frame->cmd;

	frame->dtr = cmd->flags & SIM_IS_DTR;
	frame->lines = sim_lines(chip, cmd->addr_lines);

	if (phase <= SIM_ADDRESS && cmd->address) {
		frame->phase = SIM_ADDRESS;
		frame->addr_bytes = cmd->address == SIM_ADDR_4 ||
				    (cmd->address == SIM_ADDR && chip->v.ads) ? 4 : 3;
		frame->left = frame->addr_bytes;
		return;
	}

	if (phase <= SIM_MODE && cmd->flags & SIM_MODE_BYTE) {
		frame->phase = SIM_MODE;
		return;
	}

	frame->left = phase <= SIM_DUMMY ? sim_dummy_clocks(chip, cmd) : 0;
	frame->phase = frame->left ? SIM_DUMMY : SIM_DATA;
	frame->lines = sim_lines(chip, cmd->data_lines);
}

static bool sim_addresses_die(const struct sim_chip *chip, const struct sim_command *cmd)
{
	return chip->die_count > 1 && (cmd->address == SIM_ADDR || cmd->address == SIM_ADDR_4);
}

/* What keeps the dies from a command that must wait for their work, as far as its opcode tells. */
static const char *sim_busy_objection(const struct sim_chip *chip, const struct sim_command *cmd)
{
	if (chip->rpmc_in_sr1 && chip->v.rpmc.busy)
		return "sent while RPMC is busy";
	if (sim_addresses_die(chip, cmd))
		return NULL;
	if (chip->die->job.work)
		return "sent while busy";
	/* The active die answers a question alone. */
	if (!cmd->out && sim_busy_dies(chip))
		return "sent while another die is busy";

	return NULL;
}

static const char *sim_objection(const struct sim_chip *chip, const struct sim_command *cmd)
{
	const char *busy = cmd->flags & SIM_WHILE_BUSY ? NULL : sim_busy_objection(chip, cmd);

	if (chip->v.power_down && cmd->opcode != 0xab)
		return "sent in power-down";
	if (busy)
		return busy;
	if (cmd->opcode == 0x9b && chip->rpmc_in_sr1 && chip->die->job.work)
		return "sent while busy";
	if (!(cmd->flags & SIM_WHILE_SUSPENDED) && sim_suspended_dies(chip))
		return "sent while suspended";
	if (cmd->data_lines == 4 && !(chip->sr[1] & SIM_SR2_QE))
		return "uses four lines while QE is 0";

	return NULL;
}

static bool sim_hears(struct sim_chip *chip, u8 opcode)
{
	struct sim_faults *faults = &chip->faults;

	if (chip->deaf[opcode])
		return false;
	if (!opcode || (opcode != faults->missed_opcode && opcode != faults->flipped_opcode))
		return true;
	if (faults->miss_after) {
		faults->miss_after--;
		return true;
	}

	chip->frame.flips = opcode == faults->flipped_opcode;
	if (chip->frame.flips)
		faults->flipped_opcode = 0;
	else
		faults->missed_opcode = 0;

	return chip->frame.flips;
}

static void sim_take_opcode(struct sim_chip *chip, u8 opcode)
{
	struct sim_frame *frame = &chip->frame;
	const char *objection;

	chip->stats.opcodes[opcode]++;
	frame->has_opcode = true;
	frame->previous = chip->v.last_opcode;
	chip->v.last_opcode = opcode;
	frame->cmd = chip->commands[chip->v.qpi][opcode];

	if (!sim_hears(chip, opcode)) {
		sim_ignore(chip);
		return;
	}

	if (chip->now < chip->deaf_until) {
		frame->searching = false;
		sim_violation(chip, "sent within tDP, tRES or tRST");
		sim_ignore(chip);
		return;
	}

	if (!frame->cmd) {
		sim_violation(chip, "%02Xh: no such command", opcode);
		sim_ignore(chip);
		return;
	}

	objection = sim_objection(chip, frame->cmd);
	if (objection) {
		if (frame->cmd->flags & SIM_SEARCH)
			frame->searching = true;
		sim_violation(chip, "%s", objection);
		sim_ignore(chip);
	} else if (opcode == 0xff && !chip->v.qpi) {
		/* It ends a continuous read, and there was none. */
		sim_ignore(chip);
	} else {
		sim_enter_phase(chip, SIM_ADDRESS);
	}
}

static void sim_take_address(struct sim_chip *chip)
{
	struct sim_frame *frame = &chip->frame;

	if (frame->cmd->address == SIM_ADDR_3)
		return;

	if (frame->addr_bytes == 3)
		frame->addr |= (u32)chip->v.ear << 24;
	else if (sim_has(chip, SIM_EAR) && (chip->v.ads || chip->switches.ear_4b))
		chip->v.ear = frame->addr >> 24;
	frame->addr &= chip->size - 1;
}

/* Make the addressed die the active one. Return: whether it can take the command. */
static bool sim_reach_die(struct sim_chip *chip)
{
	if (!sim_addresses_die(chip, chip->frame.cmd))
		return true;

	chip->die = &chip->v.dies[chip->frame.addr / chip->die_size];
	if (!chip->die->job.work)
		return true;

	sim_violation(chip, "sent while busy");

	return false;
}

static bool sim_continues_read(const struct sim_chip *chip, u8 mode)
{
	return sim_has(chip, SIM_EARLY) ? (mode & 0xf0) == 0xa0 : (mode & 0x30) == 0x20;
}

static void sim_take_data(struct sim_chip *chip, const u8 *data, u32 len)
{
	while (len) {
		u32 at = chip->frame.count % SIM_PAGE, n = min(len, SIM_PAGE - at);

		if (data) {
			memcpy(chip->in + at, data, n);
			data += n;
		} else {
			memset(chip->in + at, 0xff, n);
		}
		chip->frame.count += n;
		len -= n;
	}
}

static void sim_take_byte(struct sim_chip *chip, u8 byte)
{
	struct sim_frame *frame = &chip->frame;

	switch (frame->phase) {
	case SIM_OPCODE:
		sim_take_opcode(chip, byte);
		break;
	case SIM_ADDRESS:
		frame->addr = frame->addr << 8 | byte;
		if (--frame->left)
			break;
		sim_take_address(chip);
		if (sim_reach_die(chip))
			sim_enter_phase(chip, SIM_MODE);
		else
			sim_ignore(chip);
		break;
	case SIM_MODE:
		if (frame->cmd->flags & SIM_ARRAY_READ)
			chip->v.continuous = sim_continues_read(chip, byte) ? frame->cmd : NULL;
		sim_enter_phase(chip, SIM_DUMMY);
		break;
	default:
		sim_take_data(chip, &byte, 1);
	}
}

static bool sim_is_sending(const struct sim_frame *frame)
{
	return frame->phase == SIM_DATA && frame->cmd->out;
}

static void sim_give_data(struct sim_chip *chip, u8 *buf, u32 len)
{
	chip->frame.cmd->out(chip, buf, len);
	chip->frame.count += len;
	if (len && chip->frame.flips) {
		*buf ^= 1;
		chip->frame.flips = false;
	}
}

/* One clock edge. Bit n of the levels is IOn; on one line the chip answers on IO1. */
static u8 sim_edge(struct sim_chip *chip, u8 levels)
{
	struct sim_frame *frame = &chip->frame;
	u8 lines = frame->lines, mask = BIT(lines) - 1, out;

	if (sim_is_sending(frame)) {
		if (!frame->bits) {
			sim_give_data(chip, &frame->shifter, 1);
			frame->bits = 8;
		}
		frame->bits -= lines;
		out = frame->shifter >> frame->bits & mask;

		return lines == 1 ? out << 1 | 0xd : out | (frame->floating & ~mask);
	}

	frame->shifter = frame->shifter << lines | (levels & mask);
	frame->bits = (frame->bits + lines) % 8;
	if (!frame->bits)
		sim_take_byte(chip, frame->shifter);

	return frame->floating;
}

/* One clock. @io holds the host's levels at both edges, and returns the chip's. */
static void sim_clock(struct sim_chip *chip, u8 *io)
{
	struct sim_frame *frame = &chip->frame;
	bool dtr = frame->dtr;

	if (frame->phase == SIM_DUMMY || frame->phase == SIM_DEAF) {
		if (frame->phase == SIM_DUMMY && !--frame->left)
			sim_enter_phase(chip, SIM_DATA);
		memset(io, frame->floating, 2);
		return;
	}

	io[0] = sim_edge(chip, io[0]);
	io[1] = dtr ? sim_edge(chip, io[1]) : io[0];
}

static u8 sim_shift_slowly(struct sim_chip *chip, const struct sim_burst *burst, u8 tx)
{
	u8 lines = burst->lines, mask = BIT(lines) - 1, rx = 0, io[2];
	int left = 8, edge;

	while (left) {
		for (edge = 0; edge < 2; edge++) {
			if (!edge || burst->dtr)
				left -= lines;
			io[edge] = (tx >> left & mask) | (chip->frame.floating & ~mask);
		}
		sim_clock(chip, io);
		for (edge = 0; edge <= burst->dtr; edge++)
			rx = rx << lines | (io[edge] >> (lines == 1) & mask);
	}

	return rx;
}

/* The chip's bytes reach the host late by the bits that are left in the shifter. */
static void sim_give_skewed(struct sim_chip *chip, u8 *rx, u32 len)
{
	struct sim_frame *frame = &chip->frame;
	unsigned int window = frame->shifter, bits = frame->bits;
	u32 i;

	sim_give_data(chip, rx, len);
	for (i = 0; bits && i < len; i++) {
		window = window << 8 | rx[i];
		rx[i] = window >> bits;
	}
	frame->shifter = window;
}

/* Until it is as long as an opcode, a frame may be meant for a chip in the other bus mode. */
static bool sim_is_short(const struct sim_chip *chip)
{
	return chip->frame.clocks < (chip->v.qpi ? 2 : 8);
}

/* What the host reads from lines that stay at @levels. */
static u8 sim_undriven(u8 levels, u8 lines)
{
	return sim_steady_byte(levels >> (lines == 1), lines);
}

/* Return: how many bytes from @at on have been shifted. */
static u32 sim_shift_some(struct sim_chip *chip, const struct sim_burst *burst, u32 at)
{
	u32 len = burst->len - at, clocks = 8 / (burst->lines << burst->dtr);
	struct sim_frame *frame = &chip->frame;
	bool same = frame->lines == burst->lines && frame->dtr == burst->dtr;
	u8 tx = burst->tx ? burst->tx[at] : sim_steady_byte(frame->floating, burst->lines);
	u8 rx = sim_undriven(frame->floating, burst->lines);

	if (same && sim_is_sending(frame) && burst->rx) {
		sim_give_skewed(chip, burst->rx + at, len);
		return len;
	}

	if (frame->phase == SIM_DEAF) {
		rx = sim_undriven(~chip->faults.pulled_down, burst->lines);
	} else if (frame->phase == SIM_DUMMY && frame->left >= clocks) {
		len = 1;
		frame->left -= clocks;
		if (!frame->left)
			sim_enter_phase(chip, SIM_DATA);
	} else if (!same || frame->bits || frame->phase == SIM_DUMMY || sim_is_sending(frame)) {
		if (!same && frame->phase != SIM_DUMMY && !sim_is_short(chip))
			sim_violation(chip, "the host shifts on %u lines%s, the chip on %u%s",
				      burst->lines, burst->dtr ? " (DTR)" : "",
				      frame->lines, frame->dtr ? " (DTR)" : "");
		else if (same && frame->phase == SIM_OPCODE)
			sim_violation(chip, "the host changes lines within the opcode");
		len = 1;
		rx = sim_shift_slowly(chip, burst, tx);
	} else if (frame->phase == SIM_DATA) {
		sim_take_data(chip, burst->tx ? burst->tx + at : NULL, len);
	} else {
		len = 1;
		sim_take_byte(chip, tx);
	}

	if (burst->rx)
		memset(burst->rx + at, rx, len);

	return len;
}

/* A host that does not know the chip's mode can only try these, on one line and on four. */
static bool sim_is_search(const struct sim_chip *chip, const struct sim_burst *burst)
{
	static const u8 opcodes[] = { 0x9f, 0x05, 0x35, 0xab, 0xff };

	return (chip->v.continuous || chip->v.power_down || burst->lines != chip->frame.lines) &&
	       burst->tx && memchr(opcodes, burst->tx[0], sizeof(opcodes));
}

/* Count a frame towards the faults. Return: whether it reaches the chip. */
static bool sim_frame_arrives(struct sim_chip *chip, u64 now)
{
	struct sim_faults *faults = &chip->faults;

	if (sim_count_down(&faults->host_reset_at_op))
		faults->host_in_reset = true;
	if (sim_count_down(&faults->cut_at_op)) {
		sim_advance(chip, now);
		sim_power_off(chip);
	}

	return !sim_count_down(&faults->fail_op) && !faults->host_in_reset;
}

/* W25Q64FV §4.4, W25Q257FV §4.4 and §4.6: without QE, a low pin 7 pauses or resets the chip. */
static bool sim_is_held(struct sim_chip *chip)
{
	if (!chip->hold_low || chip->sr[1] & SIM_SR2_QE)
		return false;

	if (chip->sr[2] & SIM_SR3_HOLD_RST)
		sim_warm_reset(chip);

	return true;
}

int sim_select(struct sim_chip *chip, u64 now)
{
	struct sim_frame *frame = &chip->frame;

	if (!sim_frame_arrives(chip, now))
		return -EIO;

	sim_advance(chip, now);
	chip->stats.ops++;
	*frame = (struct sim_frame){
		.selected = true,
		.began = now,
		.lines = chip->v.qpi ? 4 : 1,
		.cmd = chip->v.continuous,
	};
	frame->floating = frame->cmd && chip->switches.miso_low ? 0xd : 0xf;

	if (!chip->powered || chip->faults.vanished || sim_is_held(chip)) {
		sim_ignore(chip);
		return 0;
	}

	chip->first_frame_at = min(chip->first_frame_at, chip->now);
	if (frame->cmd)
		sim_enter_phase(chip, SIM_ADDRESS);

	return 0;
}

u32 sim_shift(struct sim_chip *chip, const struct sim_burst *burst)
{
	u32 at = 0, clocks = burst->len * (8 / (burst->lines << burst->dtr));
	struct sim_frame *frame = &chip->frame;

	if (!frame->clocks && burst->len)
		frame->searching = sim_is_search(chip, burst);
	frame->clocks += clocks;
	frame->hz = max(frame->hz, burst->hz);

	while (at < burst->len)
		at += sim_shift_some(chip, burst, at);

	return clocks;
}

/* A host that does not name its lines is taken to speak SPI, and to know its command. */
static u8 sim_likely_lines(const struct sim_chip *chip)
{
	const struct sim_frame *frame = &chip->frame;

	if (!frame->has_opcode || frame->phase == SIM_DEAF || chip->v.qpi)
		return 1;
	if (frame->phase == SIM_DUMMY)
		return sim_lines(chip, frame->cmd->addr_lines);

	return frame->lines;
}

u8 sim_shift_byte(struct sim_chip *chip, u8 tx, unsigned int lines, u32 hz)
{
	u8 rx;
	struct sim_burst burst = { .tx = &tx, .rx = &rx, .len = 1, .lines = lines, .hz = hz };

	if (lines != 1 && lines != 2 && lines != 4)
		burst.lines = sim_likely_lines(chip);
	sim_shift(chip, &burst);

	return rx;
}

static bool sim_frame_is_whole(const struct sim_frame *frame)
{
	const struct sim_command *cmd = frame->cmd;

	return frame->phase == SIM_DATA && !frame->bits && frame->count >= cmd->min_in &&
	       (cmd->max_in == U8_MAX || frame->count <= cmd->max_in);
}

/* A command without an address goes to all dies. */
static bool sim_is_enabled(const struct sim_chip *chip, const struct sim_command *cmd)
{
	return cmd->address ? chip->die->wel : sim_enabled_dies(chip) == sim_all_dies(chip);
}

static void sim_act_on_frame(struct sim_chip *chip)
{
	struct sim_frame *frame = &chip->frame;
	const struct sim_command *cmd = frame->cmd;

	if (frame->phase == SIM_DEAF || !chip->powered)
		return;

	/* Less than an opcode, or a search that a continuous read took for an address. */
	if (sim_is_short(chip) || (frame->searching && cmd->flags & SIM_ARRAY_READ)) {
		chip->stats.ignored++;
		return;
	}

	if (frame->hz > sim_clock_limit(chip, cmd) * HZ_PER_MHZ)
		sim_violation(chip, "clocked at %u Hz, above %u MHz", frame->hz,
			      sim_clock_limit(chip, cmd));
	if (!cmd->done)
		return;

	if (!cmd->out && !sim_frame_is_whole(frame)) {
		sim_violation(chip, "has the wrong length");
	} else if (cmd->flags & SIM_NEEDS_WEL && !sim_is_enabled(chip, cmd)) {
		if (!chip->faults.no_wel)
			sim_violation(chip, "WEL is 0");
	} else {
		cmd->done(chip);
		return;
	}

	chip->stats.refused++;
}

int sim_deselect(struct sim_chip *chip, u64 now)
{
	struct sim_frame *frame = &chip->frame;

	sim_advance(chip, now);
	if (!frame->selected)
		return 0;

	chip->stats.bus_ns += now - frame->began;
	chip->stats.bus_clocks += frame->clocks;
	sim_act_on_frame(chip);
	frame->selected = false;
	frame->phase = SIM_DEAF;

	return sim_count_down(&chip->faults.fail_op_after) ? -EIO : 0;
}
