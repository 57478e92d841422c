// SPDX-License-Identifier: GPL-2.0
/* Reading the status registers, and the one function that writes them. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <trace/events/w25.h>

#include "chip.h"

/**
 * struct w25_status - the status registers
 * @live: as last read
 * @stored: their non-volatile values, which no command reads
 * @unsettled: bits of a volatile write that has not been read back
 * @armed: a 50h may still be waiting for its write
 * @takes_50h: a volatile write has been seen to work
 * @shows_wel: a write enable can be seen in SR1. Controllers that sequence
 *	writes themselves swallow it.
 */
struct w25_status {
	u32 live;
	u32 stored;
	u32 unsettled;
	bool armed;
	bool takes_50h;
	bool shows_wel;
};

int w25_status_init(struct w25 *w25)
{
	w25->status = w25_zalloc(w25, sizeof(*w25->status));

	return w25->status ? 0 : -ENOMEM;
}

/* The registers as last read. They are "current" if that was during this turn. */
u32 w25_sr(const struct w25 *w25)
{
	return w25->status->live;
}

u32 w25_sr_stored(const struct w25 *w25)
{
	return w25->status->stored;
}

bool w25_shows_wel(const struct w25 *w25)
{
	return w25->status->shows_wel;
}

/* A chip whose reserved bits read as ones shows that in SR2. */
static bool w25_has_reserved_ones(const struct w25 *w25, u32 sr)
{
	return w25->part->generation != W25_GEN_UNKNOWN && sr & W25_SR_RESERVED_2;
}

/* Whether FFh may be a register with reserved bits, and not a command that went unheard. */
bool w25_may_read_ff(const struct w25 *w25)
{
	return w25_has_reserved_ones(w25, w25_sr(w25));
}

/* Return: 1 if the chip answers, 0, or the controller's errno. */
static int w25_answers(struct w25 *w25)
{
	int ret;

	if (!w25_is_suspended(w25)) {
		ret = w25_read_id(w25);
		return ret < 0 ? ret : ret == w25->part->id;
	}

	/* A suspended chip may not take 9Fh. Its SR2 has SUS set, and perhaps all else. */
	ret = w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;

	return ret >= 0x80 && (ret != 0xff || ((w25_sr(w25) | W25_SR_SUS) & W25_SR2) == W25_SR2);
}

/**
 * w25_check_id() - make sure that a chip drives the bus
 * @w25: the chip, idle or with an erase suspended
 *
 * All zeroes or all ones are valid data, and also what a dead bus reads.
 *
 * Return: 0, -ENXIO if the chip fails to answer twice, or the controller's errno.
 */
int w25_check_id(struct w25 *w25)
{
	int ret = w25_answers(w25) ?: w25_answers(w25);

	if (ret)
		return min(ret, 0);

	w25_err(w25, "the chip does not answer: the bus reads %02x\n", *w25->nor->bouncebuf);
	w25_mark_stale(w25);

	return -ENXIO;
}

/* Return: SR1 after a write enable, or a negative errno. A chip takes none during tPUW. */
static int w25_try_write_enable(struct w25 *w25)
{
	ktime_t deadline = 0;
	bool late;
	int ret;

	do {
		late = deadline && ktime_after(ktime_get(), deadline);
		ret = w25_send(w25, SPINOR_OP_WREN);
		if (ret)
			return ret;

		ret = w25_read_reg(w25, SPINOR_OP_RDSR);
		if (ret < 0 || ret & (W25_SR_WEL | W25_SR_BUSY))
			return ret;

		if (!deadline)
			deadline = ktime_add_us(ktime_get(), W25_POWER_UP_US);
		fsleep(W25_POWER_UP_US / 10);
	} while (!late);

	return ret;
}

/* Send a write enable and see that it has latched. */
int w25_write_enable(struct w25 *w25)
{
	int sr;

	if (!w25->status->shows_wel)
		return w25_send(w25, SPINOR_OP_WREN);

	sr = w25_try_write_enable(w25);
	if (sr < 0)
		return sr;

	if ((sr & (W25_SR_WEL | W25_SR_BUSY)) != W25_SR_WEL) {
		w25_err(w25, "the chip does not take a write enable (SR1 %02x)\n", sr);
		w25_mark_stale(w25);
		return -EAGAIN;
	}

	return 0;
}

/* Nothing else tells whether the power has only just come back. It leaves WEL set. */
int w25_await_power_up(struct w25 *w25)
{
	int sr = w25->status->shows_wel ? w25_try_write_enable(w25) : 0;

	return min(sr, 0);
}

static bool w25_can_disable_writes(struct w25 *w25)
{
	return w25_supports_reg(w25, SPINOR_OP_WRDI, SPI_MEM_NO_DATA, 0);
}

/* A controller's fixed list of opcodes may lack this one. */
int w25_write_disable(struct w25 *w25)
{
	return w25_can_disable_writes(w25) ? w25_send(w25, SPINOR_OP_WRDI) : 0;
}

/* A write enable goes to every die, but only the die that was written to uses it up. */
int w25_disable_other_dies(struct w25 *w25)
{
	return w25_is_stacked(w25->part) ? w25_write_disable(w25) : 0;
}

/* Return: a register, which is read again if it is FFh; or a negative errno. */
static int w25_sr_try_read(struct w25 *w25, u8 opcode)
{
	int ret;

	if (!w25_supports_reg(w25, opcode, SPI_MEM_DATA_IN, 1))
		return -EOPNOTSUPP;

	ret = w25_read_reg(w25, opcode);

	return ret == 0xff ? w25_read_reg(w25, opcode) : ret;
}

/* Return: the first of SR2 and SR3 that the chip is not heard to give, as a number; or 0. */
static unsigned int w25_sr_first_unheard(struct w25 *w25)
{
	int sr3, sr2 = w25_sr_try_read(w25, W25_OP_RDSR2);

	if (sr2 < 0 || sr2 == 0xff)
		return 2;
	if (!w25_has(w25, W25_HAS_SR3))
		return 0;

	sr3 = w25_sr_try_read(w25, W25_OP_RDSR3);

	if (sr3 != 0xff)
		return sr3 < 0 ? 3 : 0;

	/* On a large part, a wrong belief in it would send reads and writes elsewhere. */
	return w25_has_reserved_ones(w25, sr2 << 8) && !w25_is_banked(w25) ? 0 : 3;
}

/* Do without the registers that go unheard. Return: 0, or an errno if the chip has gone. */
static int w25_sr_drop_unheard(struct w25 *w25)
{
	unsigned int unheard = w25_sr_first_unheard(w25);
	int ret;

	if (!unheard)
		return 0;

	ret = w25_check_id(w25);
	if (ret)
		return ret;

	w25_fell_back(w25, "SR%u cannot be read", unheard);
	w25_addressing_forgo(w25, unheard == 2 ? W25_HAS_SR2 | W25_HAS_SR3 : W25_HAS_SR3);

	return 0;
}

/* Return: the registers of an idle chip as one word, or a negative errno. */
static int w25_sr_read(struct w25 *w25)
{
	static const u8 opcodes[] = { SPINOR_OP_RDSR, W25_OP_RDSR2, W25_OP_RDSR3 };
	unsigned int i, count = 1 + w25_has(w25, W25_HAS_SR2) + w25_has(w25, W25_HAS_SR3);
	int ret, sr = 0;

	for (i = 0; i < count; i++) {
		ret = w25_read_reg(w25, opcodes[i]);
		if (ret < 0)
			return ret;

		sr |= ret << (BITS_PER_BYTE * i);
	}

	/* What the stock driver would write to an SR2 that it cannot read. */
	if (!w25_has(w25, W25_HAS_SR2) && w25_stock_uses_quad(w25))
		sr |= W25_SR_QE;

	return sr;
}

/* A read may go unheard, so a change counts once it has been read twice. */
static int w25_sr_read_surely(struct w25 *w25)
{
	int sr = w25_sr_read(w25), again;

	if (sr < 0 || sr == w25_sr(w25))
		return sr;

	again = w25_sr_read(w25);
	if (again < 0 || again != sr)
		return again < 0 ? again : w25_sr_read(w25);

	/* A filter on the bus may have been switched on since probe. */
	if ((sr & W25_SR2) == W25_SR2 || (sr & W25_SR3) == W25_SR3)
		return w25_sr_drop_unheard(w25) ?: w25_sr_read(w25);

	return sr;
}

/* Return: @sr without what a part does not have, or a negative errno if no chip has sent it. */
static int w25_sr_check(struct w25 *w25, u32 sr)
{
	/* An idle chip has a zero in SR1 and in SR2, but may have none in SR3. */
	if ((sr & W25_SR1) == W25_SR1 || (sr & W25_SR2) == W25_SR2) {
		w25_err(w25, "the chip does not answer: its status reads %06x\n", sr);
		w25_mark_stale(w25);
		return -ENXIO;
	}

	/* Bits also seem to clear when the bus reads all zeroes. */
	if ((sr & W25_SR3) == W25_SR3 || w25_sr(w25) & ~sr & W25_SR_WRITABLE) {
		int ret = w25_check_id(w25);

		if (ret)
			return ret;
	}

	/* On the oldest parts, CMP and the bits below it are reserved, and may all read 1. */
	if (!(w25->part->features & W25_HAS_CMP) && (sr & W25_SR_LATER) == W25_SR_LATER)
		sr &= ~W25_SR_LATER;

	return sr;
}

/**
 * w25_sr_refresh() - read the status registers for w25_sr()
 * @w25: the chip, which must be idle
 *
 * A bit that has changed other than by a volatile write of the driver's was
 * stored, or reloaded by a reset; either way it shows its stored value.
 *
 * Return: 0 or a negative errno.
 */
int w25_sr_refresh(struct w25 *w25)
{
	int sr = w25_sr_read_surely(w25);
	u32 changed;

	if (sr >= 0)
		sr = w25_sr_check(w25, sr);
	if (sr < 0)
		return sr;

	changed = (sr ^ w25_sr(w25)) & W25_SR_WRITABLE & ~w25->status->unsettled;
	w25->status->stored = (w25->status->stored & ~changed) | (sr & changed);
	w25->status->unsettled = 0;
	w25->status->live = sr;

	return 0;
}

/* Whether a reset would change any of the bits in @mask. */
bool w25_sr_has_volatile(const struct w25 *w25, u32 mask)
{
	return (w25_sr(w25) ^ w25->status->stored) & W25_SR_WRITABLE & mask;
}

/* With QE set, the /WP pin carries data instead. */
bool w25_sr_follows_wp(u32 sr)
{
	return (sr & (W25_SR_SRP0 | W25_SR_QE)) == W25_SR_SRP0;
}

static int w25_sr_refused(struct w25 *w25, u32 wanted)
{
	if (w25_sr(w25) & W25_SR_SRP1) {
		w25_err(w25, "the status registers are locked down\n");
		return -EACCES;
	}

	/* Whatever QE says: some parts obey the pin even then. */
	if (w25_sr(w25) & W25_SR_SRP0) {
		w25_err(w25, "the status registers are locked by the /WP pin\n");
		return -EACCES;
	}

	w25_err(w25, "the chip ignored a status write: %06x instead of %06x\n",
		w25_sr(w25), wanted);
	return -EIO;
}

static int w25_sr_enable_volatile(struct w25 *w25)
{
	int ret;

	/* With WEL set, the write might be stored after all. */
	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	return w25_send(w25, W25_OP_VOLATILE_WREN);
}

/* The opcode that writes the registers in @regs. */
static u8 w25_sr_opcode(u32 regs)
{
	if (regs & W25_SR1)
		return SPINOR_OP_WRSR;

	return regs & W25_SR2 ? W25_OP_WRSR2 : W25_OP_WRSR3;
}

/*
 * Send one write command, for the registers in @regs, and read them back. Of
 * the LB bits, only those in @new_lb go out as ones.
 */
static int w25_sr_attempt(struct w25 *w25, u32 regs, u32 value, u32 new_lb,
			  enum w25_persistence persistence)
{
	u8 opcode = w25_sr_opcode(regs);
	u32 check = regs & W25_SR_WRITABLE;
	bool shows = (w25_sr(w25) ^ value) & check;
	struct w25_job job;
	bool unseen;
	int ret;
	u32 out;

	/* Reserved bits of SR3 go back as they were read; SR2's is LB0 on some parts. */
	out = (value & W25_SR_WRITABLE & ~W25_SR_LB) | new_lb |
	      (w25_sr(w25) & W25_SR3 & ~(W25_SR_WRITABLE | W25_SR_ADS));

	trace_w25_status_write(w25->nor->dev, opcode, w25_sr(w25) & check, value & check,
			       persistence == W25_STORED);
	if (persistence == W25_VOLATILE) {
		w25->status->unsettled = (value ^ w25_sr(w25)) & check;
		w25->status->armed = true;
		ret = w25_sr_enable_volatile(w25);
	} else {
		ret = w25_write_enable(w25);
	}
	if (ret)
		return ret;

	ret = w25_write_reg(w25, opcode, (out & regs) >> __ffs(regs),
			    hweight32(regs) / BITS_PER_BYTE);
	w25_job_begin(w25, &job, W25_WORK_STATUS, 0);
	if (ret)
		return ret;

	if (persistence == W25_STORED) {
		ret = w25_job_wait(w25, &job);
		if (ret)
			return ret;
	}

	/*
	 * A write that only changes stored bits shows in nothing but its milliseconds
	 * of BUSY. Where there is a 50h, w25_sr_prepare_store() has tried the pin.
	 */
	unseen = !job.seen_busy && !w25_has(w25, W25_HAS_VOLATILE_SR) && !shows;
	ret = w25_sr_refresh(w25);
	if (ret)
		return ret;

	if ((w25_sr(w25) ^ value) & check || (unseen && w25_sr_follows_wp(w25_sr(w25))))
		return w25_write_disable(w25) ?: -EAGAIN;

	if (persistence == W25_STORED) {
		w25->status->stored = (w25->status->stored & ~check) | (value & check);
	} else {
		w25->status->armed = false;
		w25->status->takes_50h |= shows;
	}

	return w25_sr(w25) & W25_SR_WEL ? w25_write_disable(w25) : 0;
}

/* As w25_sr_attempt(), but -EAGAIN means that the chip has ignored it twice. */
static int w25_sr_command(struct w25 *w25, u32 regs, u32 value, u32 new_lb,
			  enum w25_persistence persistence)
{
	int ret = w25_sr_attempt(w25, regs, value, new_lb, persistence);

	return ret == -EAGAIN ? w25_sr_attempt(w25, regs, value, new_lb, persistence) : ret;
}

static int w25_sr_write_pair(struct w25 *w25, u32 value, u32 new_lb,
			     enum w25_persistence persistence)
{
	return w25_sr_command(w25, W25_SR1 | W25_SR2, value, new_lb, persistence);
}

/* SR1 comes last, as SRP0 may lock out what follows it. */
static int w25_sr_write_singly(struct w25 *w25, u32 changed, u32 value, u32 new_lb,
			       enum w25_persistence persistence)
{
	int ret = 0;

	if (changed & W25_SR2)
		ret = w25_sr_command(w25, W25_SR2, value, new_lb, persistence);
	if (changed & W25_SR1 && !ret)
		ret = w25_sr_command(w25, W25_SR1, value, 0, persistence);

	return ret;
}

/*
 * W25Q64FV §7.2.10: where there is no 31h, a one-byte 01h clears QE. SRP1 goes
 * with SR1 if it can, so that no stored SRP0 can hide from the driver. An SR2
 * that cannot be read is written with SR1, as by the stock driver.
 */
static bool w25_sr_goes_in_pairs(const struct w25 *w25, u32 changed)
{
	if (!w25_has(w25, W25_HAS_WRSR2))
		return true;

	return w25_has(w25, W25_HAS_WRSR_PAIR) &&
	       ((changed & W25_SR1 && changed & W25_SR2) || changed & W25_SR_SRP1 ||
		!w25_has(w25, W25_HAS_SR2));
}

/*
 * Write the registers that hold the bits in @changed, in this generation's way.
 * If the chip ignores that way to SR2 and takes the other, that is used from now on.
 */
static int w25_sr_write(struct w25 *w25, u32 changed, u32 value, u32 new_lb,
			enum w25_persistence persistence)
{
	int ret = 0;

	if (changed & W25_SR3)
		ret = w25_sr_command(w25, W25_SR3, value, 0, persistence);
	if (ret || !(changed & (W25_SR1 | W25_SR2)))
		return ret;

	if (w25_sr_goes_in_pairs(w25, changed)) {
		ret = w25_sr_write_pair(w25, value, new_lb, persistence);
		if (ret != -EAGAIN || !(changed & W25_SR2) || !w25_has(w25, W25_HAS_EITHER_WRSR) ||
		    w25_sr_follows_wp(w25_sr(w25)))
			return ret;

		ret = w25_sr_write_singly(w25, W25_SR1 | W25_SR2, value, new_lb, persistence);
		if (ret)
			return ret;

		dev_info(w25->nor->dev, "this chip takes SR2 only through 31h\n");
		w25_drop_features(w25, W25_HAS_EITHER_WRSR | W25_HAS_WRSR_PAIR);
		w25_add_features(w25, W25_HAS_WRSR2);
		return 0;
	}

	ret = w25_sr_write_singly(w25, changed, value, new_lb, persistence);
	if (ret != -EAGAIN || !(changed & W25_SR2) || !w25_has(w25, W25_HAS_WRSR_PAIR))
		return ret;

	ret = w25_sr_write_pair(w25, value, new_lb, persistence);
	if (ret)
		return ret;

	w25_fell_back(w25, "the chip ignores 31h");
	w25_drop_features(w25, W25_HAS_WRSR2);

	return 0;
}

/*
 * The first volatile write has been ignored. Under SRP0 that may be the doing of /WP,
 * which would refuse a stored write too. Return: -EOPNOTSUPP if it is 50h that is ignored.
 */
static int w25_sr_doubt_50h(struct w25 *w25)
{
	u32 sr = w25_sr(w25);
	int ret;

	if (sr & W25_SR_SRP0) {
		ret = w25_sr_write(w25, W25_SR_SRP0, sr & ~W25_SR_SRP0, 0, W25_STORED);
		if (ret)
			return ret;

		ret = w25_sr_write(w25, W25_SR_SRP0, sr, 0, W25_STORED);
		if (ret)
			return ret;
	}

	w25_fell_back(w25, "the chip ignores volatile status writes");
	w25_drop_features(w25, W25_HAS_VOLATILE_SR);

	return -EOPNOTSUPP;
}

static int w25_sr_write_volatile(struct w25 *w25, u32 changed, u32 value)
{
	int ret = w25_sr_write(w25, changed, value, 0, W25_VOLATILE);

	/* Only SR1 has no bit that may be fixed. */
	if (ret == -EAGAIN && !w25->status->takes_50h && changed & W25_SR1)
		return w25_sr_doubt_50h(w25);

	return ret;
}

/*
 * Make a stored write of the bits in @mask safe on any chip. A volatile write
 * uses up a 50h that is still armed, and one that clears SRP0 shows whether /WP
 * would refuse. A chip may also store the registers that a write does not
 * cover, so all other bits but QE go back to their stored values.
 */
static int w25_sr_prepare_store(struct w25 *w25, u32 mask)
{
	u32 kept = (mask & ~W25_SR_SRP0) | W25_SR_QE;
	u32 base = (w25_sr(w25) & kept) | (w25->status->stored & ~kept);
	int ret;

	if (!w25_has(w25, W25_HAS_VOLATILE_SR))
		return 0;

	if (w25->status->armed || w25_sr(w25) & W25_SR_SRP0) {
		ret = w25_sr_write_volatile(w25, W25_SR_SRP0, w25_sr(w25) & ~W25_SR_SRP0);
		if (ret)
			return ret;
	}

	return w25_sr_write_volatile(w25, (base ^ w25_sr(w25)) & W25_SR_WRITABLE, base);
}

/*
 * An SR3 of all zeroes may be a read that goes unheard, and storing it would clear
 * ADP. A weaker drive shows the difference; w25_sr_prepare_store() takes it back.
 */
static int w25_sr_prove_sr3(struct w25 *w25, u32 changed)
{
	if (!(changed & W25_SR3) || w25_sr(w25) & W25_SR3 || !w25->part->drive_strengths ||
	    !w25_has(w25, W25_HAS_VOLATILE_SR))
		return 0;

	return w25_sr_write_volatile(w25, W25_SR_DRV, w25_sr(w25) | FIELD_PREP(W25_SR_DRV, 1));
}

/* Store the bits in @changed, and then bring back the volatile values of @live. */
static int w25_sr_store(struct w25 *w25, u32 mask, u32 changed, u32 live)
{
	u32 stored = (w25->status->stored & ~mask) | (live & mask);
	int ret;

	/* A chip that turns out to have no volatile writes needs none. */
	ret = w25_sr_prove_sr3(w25, changed) ?: w25_sr_prepare_store(w25, mask);
	if (ret && w25_has(w25, W25_HAS_VOLATILE_SR))
		return ret;

	ret = w25_sr_write(w25, changed, stored, live & mask & W25_SR_LB, W25_STORED);
	if (ret)
		return ret;

	return w25_sr_write_volatile(w25, (live ^ w25_sr(w25)) & W25_SR_WRITABLE, live);
}

bool w25_sr_is_permanent(const struct w25 *w25, u32 sr)
{
	return sr & W25_SR_SRP0 && sr & W25_SR_SRP1 && !w25_has(w25, W25_HAS_SRL);
}

/* SR2 is written blind only where the stock driver would lock, and so do that too. */
bool w25_sr_can_write(const struct w25 *w25)
{
	return (w25_has(w25, W25_HAS_SR2) || w25->stock.locks) &&
	       w25_has_any(w25, W25_HAS_WRSR_PAIR | W25_HAS_WRSR2);
}

/**
 * w25_sr_update() - change status bits
 * @w25: the chip, idle and with w25_sr() current
 * @mask: the bits to change; an LB bit is set only if it is named here
 * @value: their new values
 * @persistence: whether the change is to survive a power cycle
 *
 * All other bits keep both their present and their stored values. Nothing is
 * written if nothing would change, but for %W25_STORED_ANEW. w25_sr() is current afterwards.
 *
 * Return: 0, -EACCES if the registers are locked, -EOPNOTSUPP if chip or
 * controller lack the commands, or another negative errno.
 */
int w25_sr_update(struct w25 *w25, u32 mask, u32 value, enum w25_persistence persistence)
{
	u32 live, stored, changed;
	int ret;

	if (!w25_sr_can_write(w25) ||
	    (persistence == W25_VOLATILE && !w25_has(w25, W25_HAS_VOLATILE_SR)))
		return -EOPNOTSUPP;

	value &= mask;
	live = (w25_sr(w25) & ~mask) | value;
	stored = (w25->status->stored & ~mask) | value;
	changed = live ^ w25_sr(w25);
	if (persistence != W25_VOLATILE)
		changed |= stored ^ w25->status->stored;
	if (persistence == W25_STORED_ANEW)
		changed |= w25_has(w25, W25_HAS_SR2) ? mask : mask & W25_SR1;
	if (!changed)
		return 0;

	if ((changed & W25_SR2 && !w25_has(w25, W25_HAS_SR2)) ||
	    (changed & W25_SR3 && !w25_has(w25, W25_HAS_SR3)))
		return -EOPNOTSUPP;
	if (w25_sr(w25) & W25_SR_SRP1)
		return w25_sr_refused(w25, live);
	if (WARN_ON(w25_sr_is_permanent(w25, live | w25->status->stored | value)))
		return -EINVAL;

	if (persistence != W25_VOLATILE)
		ret = w25_sr_store(w25, mask, changed, live);
	else
		ret = w25_sr_write_volatile(w25, changed, live);

	return ret == -EAGAIN ? w25_sr_refused(w25, live) : ret;
}

/**
 * w25_sr_detect() - drop the status commands that the controller or a clone lacks
 * @w25: the chip, which must not be busy
 *
 * Return: 0, or a negative errno if it is the chip that has gone.
 */
int w25_sr_detect(struct w25 *w25)
{
	bool pair = w25_supports_reg(w25, SPINOR_OP_WRSR, SPI_MEM_DATA_OUT, 2);
	bool single = w25_supports_reg(w25, SPINOR_OP_WRSR, SPI_MEM_DATA_OUT, 1) &&
		      w25_supports_reg(w25, W25_OP_WRSR2, SPI_MEM_DATA_OUT, 1);
	int ret;

	if (!w25_supports_reg(w25, W25_OP_VOLATILE_WREN, SPI_MEM_NO_DATA, 0) ||
	    !w25_can_disable_writes(w25))
		w25_drop_features(w25, W25_HAS_VOLATILE_SR);
	if (!pair)
		w25_drop_features(w25, W25_HAS_WRSR_PAIR);
	if (!single)
		w25_drop_features(w25, W25_HAS_WRSR2 | W25_HAS_EITHER_WRSR);

	ret = w25_sr_drop_unheard(w25);
	/* A failure to read changes nothing in the chip. */
	w25_clear_stale(w25);

	return ret;
}

/* The values found at probe count as the stored ones. */
int w25_sr_probe(struct w25 *w25)
{
	int sr, ret;

	if (!w25_quirks(w25)->sequences && w25_can_disable_writes(w25)) {
		sr = w25_try_write_enable(w25);
		ret = w25_write_disable(w25);
		if (sr < 0)
			return sr;
		if (ret)
			return ret;

		w25->status->shows_wel = sr & W25_SR_WEL;
	} else {
		/* Nothing shows whether the power has only just come. */
		fsleep(W25_POWER_UP_US);
	}

	return w25_sr_refresh(w25);
}
