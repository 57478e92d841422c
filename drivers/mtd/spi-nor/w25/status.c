// SPDX-License-Identifier: GPL-2.0
/* Reading the status registers, and the one function that writes them. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <trace/events/w25.h>

#include "w25.h"

/* Return: the registers of an idle chip as one word, or a negative errno. */
static int w25_sr_read(struct w25 *w25)
{
	int sr1, sr2 = 0, sr3 = 0;

	sr1 = w25_read_reg(w25, SPINOR_OP_RDSR);
	if (sr1 < 0)
		return sr1;

	if (w25_has(w25, W25_HAS_SR2))
		sr2 = w25_read_reg(w25, W25_OP_RDSR2);
	else if (w25->uses_quad)
		sr2 = W25_SR_QE >> 8;	/* as the core has written it */
	if (sr2 < 0)
		return sr2;

	if (w25_has(w25, W25_HAS_SR3))
		sr3 = w25_read_reg(w25, W25_OP_RDSR3);
	if (sr3 < 0)
		return sr3;

	return sr3 << 16 | sr2 << 8 | sr1;
}

/* A read may go unheard, so a change counts once it has been read twice. */
static int w25_sr_read_surely(struct w25 *w25)
{
	int sr = w25_sr_read(w25), again;

	if (sr < 0 || !((sr ^ w25->sr) & ~W25_SR_ADS))
		return sr;

	again = w25_sr_read(w25);

	return again < 0 || again == sr ? again : w25_sr_read(w25);
}

/* As w25_sr_refresh(), after a write of the registers in @written. */
static int w25_sr_read_back(struct w25 *w25, u32 written)
{
	int ret, sr = w25_sr_read_surely(w25);
	u32 changed;

	if (sr < 0)
		return sr;

	/* An idle chip has a zero in SR1 and in SR2, but may have none in SR3. */
	if ((sr & W25_SR1) == W25_SR1 || (sr & W25_SR2) == W25_SR2) {
		w25_err(w25, "the chip does not answer: its status reads %06x\n", sr);
		w25->stale = true;
		return -ENXIO;
	}
	if ((sr & W25_SR3) == W25_SR3 && !(written & W25_SR3) && !w25_sr3_may_be_ff(w25))
		sr = (sr & ~W25_SR3) | (w25->sr & W25_SR3);

	/* Bits also seem to clear when the bus reads all zeroes. */
	if (w25->sr & ~sr & W25_SR_WRITABLE) {
		ret = w25_check_id(w25);
		if (ret)
			return ret;
	}

	/* On the oldest parts, CMP and the bits below it are reserved, and may all read 1. */
	if (!(w25->part->features & W25_HAS_CMP) && (sr & W25_SR_LATER) == W25_SR_LATER)
		sr &= ~W25_SR_LATER;

	changed = (sr ^ w25->sr) & W25_SR_WRITABLE & ~w25->unsettled_sr;
	w25->stored_sr = (w25->stored_sr & ~changed) | (sr & changed);
	w25->unsettled_sr = 0;
	w25->sr = sr;
	if (w25->uses_quad && !(sr & W25_SR_QE))
		w25->stale = true;

	return 0;
}

/**
 * w25_sr_refresh() - read the status registers into w25->sr
 * @w25: the chip, which must be idle
 *
 * They are then "current" until the chip is unlocked. A bit that has changed other than by
 * a volatile write of the driver's was stored, or reloaded by a reset; either way it shows
 * its stored value.
 *
 * Return: 0 or a negative errno.
 */
int w25_sr_refresh(struct w25 *w25)
{
	return w25_sr_read_back(w25, 0);
}

/* Whether a reset would change any of the bits in @mask. */
bool w25_sr_has_volatile(const struct w25 *w25, u32 mask)
{
	return (w25->sr ^ w25->stored_sr) & W25_SR_WRITABLE & mask;
}

/* With QE set, the /WP pin carries data instead. */
bool w25_sr_follows_wp(u32 sr)
{
	return (sr & (W25_SR_SRP0 | W25_SR_QE)) == W25_SR_SRP0;
}

static int w25_sr_refused(struct w25 *w25, u32 wanted)
{
	if (w25->sr & W25_SR_SRP1) {
		w25_err(w25, "the status registers are locked down\n");
		return -EACCES;
	}

	/* Whatever QE says: some parts obey the pin even then. */
	if (w25->sr & W25_SR_SRP0) {
		w25_err(w25, "the status registers are locked by the /WP pin\n");
		return -EACCES;
	}

	w25_err(w25, "the chip ignored a status write: %06x instead of %06x\n",
		w25->sr, wanted);
	return -EIO;
}

/* The opcode that writes the registers in @regs. */
static u8 w25_sr_opcode(u32 regs)
{
	if (regs & W25_SR1)
		return SPINOR_OP_WRSR;

	return regs & W25_SR2 ? W25_OP_WRSR2 : W25_OP_WRSR3;
}

/* With WEL set, the write might be stored after all. */
static int w25_sr_send_volatile(struct w25 *w25, u8 opcode, u32 value, unsigned int len)
{
	int ret;

	w25->volatile_armed = true;
	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	ret = w25_send(w25, W25_OP_VOLATILE_WREN);
	if (ret)
		return ret;

	return w25_write_reg(w25, opcode, value, len);
}

/* Return: whether the chip was seen busy with it, or a negative errno. */
static int w25_sr_send_stored(struct w25 *w25, u8 opcode, u32 value, unsigned int len)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_OUT(len, w25->nor.bouncebuf, 0));
	u8 data[] = { value, value >> 8 };
	struct w25_job job = { .work = W25_WORK_STATUS, .data = data, .op = &op, .all_dies = true };
	int ret;

	ret = w25_modify(w25, &job);
	if (ret)
		return ret;

	return job.seen_busy;
}

/*
 * Send one write command, for the registers in @regs, and read them back. Of
 * the LB bits, only those in @new_lb go out as ones.
 */
static int w25_sr_attempt(struct w25 *w25, u32 regs, u32 value, u32 new_lb,
			  enum w25_persistence persistence)
{
	unsigned int len = hweight32(regs) / BITS_PER_BYTE;
	u8 opcode = w25_sr_opcode(regs);
	u32 out, check = regs & W25_SR_WRITABLE;
	u32 visible = (w25->sr ^ value) & check;
	bool unseen;
	int ret;

	/* Reserved bits of SR3 go back as they were read; SR2's is LB0 on some parts. */
	out = (value & W25_SR_WRITABLE & ~W25_SR_LB) | new_lb |
	      (w25->sr & W25_SR3 & ~(W25_SR_WRITABLE | W25_SR_ADS));
	out = (out & regs) >> __ffs(regs);

	trace_w25_status_write(w25->nor.dev, opcode, w25->sr & check, value & check,
			       persistence == W25_STORED);
	if (persistence == W25_VOLATILE) {
		w25->unsettled_sr = visible;
		ret = w25_sr_send_volatile(w25, opcode, out, len);
	} else {
		ret = w25_sr_send_stored(w25, opcode, out, len);
	}
	if (ret < 0)
		return ret;

	/*
	 * A write that only changes stored bits shows in nothing but its milliseconds
	 * of BUSY. Where there is a 50h, w25_sr_prepare_store() has tried the pin.
	 */
	unseen = !ret && !visible && !w25_has(w25, W25_HAS_VOLATILE_SR);
	ret = w25_sr_read_back(w25, regs);
	if (ret)
		return ret;

	if ((w25->sr ^ value) & check || (unseen && w25_sr_follows_wp(w25->sr))) {
		/* Without a write enable, nothing has shown that the chip was ready. */
		ret = persistence == W25_VOLATILE ? w25_reach_idle(w25) : w25_write_disable(w25);
		return ret ? ret : -EAGAIN;
	}

	if (persistence == W25_STORED) {
		w25->stored_sr = (w25->stored_sr & ~check) | (value & check);
		w25->known_sr |= regs;
	} else {
		w25->volatile_armed = false;
		w25->volatile_works |= visible;
	}

	return w25->sr & W25_SR_WEL ? w25_write_disable(w25) : 0;
}

static int w25_sr_command(struct w25 *w25, u32 regs, u32 value, u32 new_lb,
			  enum w25_persistence persistence)
{
	return w25_retry(w25_sr_attempt(w25, regs, value, new_lb, persistence));
}

/* With one command for both, or with one each. SR1 comes last, as SRP0 may lock SR2 out. */
static int w25_sr_write_low(struct w25 *w25, bool paired, u32 changed, u32 value, u32 new_lb,
			    enum w25_persistence persistence)
{
	int ret = 0;

	if (paired)
		return w25_sr_command(w25, W25_SR1 | W25_SR2, value, new_lb, persistence);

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

/* Whether a chip that has ignored one way to SR2 may take the other. */
static bool w25_sr_has_other_way(const struct w25 *w25, bool paired)
{
	if (!paired)
		return w25_has(w25, W25_HAS_WRSR_PAIR);

	return w25_has(w25, W25_HAS_EITHER_WRSR) && !w25_sr_follows_wp(w25->sr);
}

/*
 * Write the registers that hold the bits in @changed, in this generation's way. Only a
 * write can show which way to SR2 an unknown chip takes, or a filter lets through.
 */
static int w25_sr_write(struct w25 *w25, u32 changed, u32 value, u32 new_lb,
			enum w25_persistence persistence)
{
	bool paired = w25_sr_goes_in_pairs(w25, changed);
	int ret = 0;

	if (changed & W25_SR3)
		ret = w25_sr_command(w25, W25_SR3, value, 0, persistence);
	if (ret || !(changed & (W25_SR1 | W25_SR2)))
		return ret;

	ret = w25_sr_write_low(w25, paired, changed, value, new_lb, persistence);
	if (ret != -EAGAIN || !(changed & W25_SR2) || !w25_sr_has_other_way(w25, paired))
		return ret;

	ret = w25_sr_write_low(w25, !paired, W25_SR1 | W25_SR2, value, new_lb, persistence);
	if (ret)
		return ret;

	dev_info(w25->nor.dev, "this chip takes SR2 only through %s\n", paired ? "31h" : "01h");
	w25->features &= ~(W25_HAS_EITHER_WRSR | W25_HAS_WRSR_PAIR | W25_HAS_WRSR2);
	w25->features |= paired ? W25_HAS_WRSR2 : W25_HAS_WRSR_PAIR;

	return 0;
}

/*
 * The first volatile write has been ignored. Under SRP0 that may be the doing of /WP,
 * which would refuse a stored write too. Return: -EOPNOTSUPP if it is 50h that is ignored.
 */
static int w25_sr_doubt_50h(struct w25 *w25)
{
	u32 sr = w25->sr;
	int ret;

	if (sr & W25_SR_SRP0) {
		ret = w25_sr_write(w25, W25_SR_SRP0, sr & ~W25_SR_SRP0, 0, W25_STORED);
		if (ret)
			return ret;

		ret = w25_sr_write(w25, W25_SR_SRP0, sr, 0, W25_STORED);
		if (ret)
			return ret;
	}

	w25_do_without(w25, "the chip ignores volatile status writes");
	w25->features &= ~W25_HAS_VOLATILE_SR;

	return -EOPNOTSUPP;
}

static int w25_sr_write_volatile(struct w25 *w25, u32 changed, u32 value)
{
	int ret = w25_sr_write(w25, changed, value, 0, W25_VOLATILE);

	/* QE and other bits outside SR1 may be fixed, and so prove nothing. */
	if (ret == -EAGAIN && !w25->volatile_works && changed & W25_SR1)
		return w25_sr_doubt_50h(w25);

	return ret;
}

/* Nothing reads the /WP pin. While SRP0 is set, only a high one lets that bit be cleared. */
static int w25_sr_test_pin(struct w25 *w25)
{
	return w25_sr_write_volatile(w25, W25_SR_SRP0, w25->sr & ~W25_SR_SRP0);
}

/* Return: 0 if the registers would take a volatile write now, or as w25_sr_update(). */
int w25_sr_check_unlocked(struct w25 *w25)
{
	u32 sr = w25->sr;
	int ret;

	if (sr & W25_SR_SRP1)
		return w25_sr_refused(w25, sr);
	if (!(sr & W25_SR_SRP0))
		return 0;

	ret = w25_sr_test_pin(w25);
	if (!ret)
		ret = w25_sr_write_volatile(w25, W25_SR_SRP0, sr);

	return ret == -EAGAIN ? w25_sr_refused(w25, sr) : ret;
}

/*
 * Make a stored write of the bits in @mask, on the way to @live, safe on any chip. The test of
 * /WP also uses up a 50h that is still armed. A chip may store the registers that a write does
 * not cover, so all other bits go back to their stored values. QE stays beside SRP0, as a low
 * /WP would keep it from coming back.
 */
static int w25_sr_prepare_store(struct w25 *w25, u32 mask, u32 live)
{
	u32 kept = (mask & ~W25_SR_SRP0) | ((live | w25->stored_sr) & W25_SR_SRP0 ? W25_SR_QE : 0);
	u32 base = (w25->sr & kept) | (w25->stored_sr & ~kept);
	int ret;

	if (!w25_has(w25, W25_HAS_VOLATILE_SR))
		return 0;

	if (w25->volatile_armed || w25->sr & W25_SR_SRP0) {
		ret = w25_sr_test_pin(w25);
		if (ret)
			return ret;
	}

	return w25_sr_write_volatile(w25, (base ^ w25->sr) & W25_SR_WRITABLE, base);
}

/*
 * An SR3 of all zeroes may be a read that goes unheard, and storing it would clear
 * ADP. A weaker drive shows the difference; w25_sr_prepare_store() takes it back.
 */
static int w25_sr_test_sr3(struct w25 *w25, u32 changed)
{
	if (!(changed & W25_SR3) || w25->sr & W25_SR3 ||
	    !w25_has(w25, W25_HAS_DRV | W25_HAS_VOLATILE_SR))
		return 0;

	return w25_sr_write_volatile(w25, W25_SR_DRV, w25->sr | FIELD_PREP(W25_SR_DRV, 1));
}

/* Store the bits in @changed, and then bring back the volatile values of @live. */
static int w25_sr_store(struct w25 *w25, u32 mask, u32 changed, u32 live)
{
	u32 stored = (w25->stored_sr & ~mask) | (live & mask);
	int ret;

	/* A chip that turns out to have no volatile writes needs none. */
	ret = w25_sr_test_sr3(w25, changed);
	if (!ret)
		ret = w25_sr_prepare_store(w25, mask, live);
	if (ret && w25_has(w25, W25_HAS_VOLATILE_SR))
		return ret;

	/* A CMP that was volatile at probe must not be stored beside other range bits. */
	if (stored & W25_SR_CMP && changed & ~W25_SR3 && w25_range_is_assumed(w25))
		changed |= W25_SR_RANGE;

	ret = w25_sr_write(w25, changed, stored, live & mask & W25_SR_LB, W25_STORED);
	if (ret)
		return ret;

	return w25_sr_write_volatile(w25, (live ^ w25->sr) & W25_SR_WRITABLE, live);
}

bool w25_sr_is_permanent(const struct w25 *w25, u32 sr)
{
	return sr & W25_SR_SRP0 && sr & W25_SR_SRP1 && !w25_has(w25, W25_HAS_SRL);
}

/* SR2 is written unread only where the stock driver would lock, and so do that too. */
bool w25_sr_can_write(const struct w25 *w25)
{
	return (w25_has(w25, W25_HAS_SR2) || w25->stock_locks) &&
	       w25->features & (W25_HAS_WRSR_PAIR | W25_HAS_WRSR2);
}

/* Whatever else has failed, the bits that have changed since @old are stored. */
static void w25_sr_log_stored(struct w25 *w25, u32 old)
{
	struct w25_range range = w25_range_decode(w25->part, w25->stored_sr);
	u32 changed = w25->stored_sr ^ old;

	if (changed & W25_SR_LB)
		w25_log_caller(w25, "locked OTP register %d for good\n",
			       ffs(FIELD_GET(W25_SR_LB, changed)));
	if (changed & (W25_SR_PROTECTION | W25_SR_SRP1 | W25_SR_WPS))
		w25_log_caller(w25, "stored the protection: range 0x%x+0x%x%s%s%s\n", range.start,
			       range.len, w25->stored_sr & W25_SR_SRP0 ? ", SRP0" : "",
			       w25->stored_sr & W25_SR_SRP1 ? ", lock-down" : "",
			       w25->stored_sr & W25_SR_WPS ? ", block locks" : "");
}

/**
 * w25_sr_update() - change status bits
 * @w25: the chip, idle and with w25->sr current
 * @mask: the bits to change; an LB bit is set only if it is named here
 * @value: their new values
 * @persistence: whether the change is to survive a power cycle
 *
 * All other bits keep both their present and their stored values. Nothing is
 * written if nothing would change, but for %W25_STORED_ANEW. w25->sr is current afterwards.
 *
 * Return: 0, -EACCES if the registers are locked, -EOPNOTSUPP if chip or
 * controller lack the commands, or another negative errno.
 */
int w25_sr_update(struct w25 *w25, u32 mask, u32 value, enum w25_persistence persistence)
{
	u32 live, stored, changed, old_stored = w25->stored_sr;
	int ret;

	if (!w25_sr_can_write(w25) ||
	    (persistence == W25_VOLATILE && !w25_has(w25, W25_HAS_VOLATILE_SR)))
		return -EOPNOTSUPP;

	value &= mask;
	live = (w25->sr & ~mask) | value;
	stored = (w25->stored_sr & ~mask) | value;
	changed = live ^ w25->sr;
	if (persistence != W25_VOLATILE)
		changed |= stored ^ w25->stored_sr;
	if (persistence == W25_STORED_ANEW)
		changed |= w25_has(w25, W25_HAS_SR2) ? mask : mask & W25_SR1;
	if (!changed)
		return 0;

	if ((changed & W25_SR2 && !w25_has(w25, W25_HAS_SR2)) ||
	    (changed & W25_SR3 && !w25_has(w25, W25_HAS_SR3)))
		return -EOPNOTSUPP;
	if (w25->sr & W25_SR_SRP1)
		return w25_sr_refused(w25, live);
	if (WARN_ON(w25_sr_is_permanent(w25, persistence == W25_VOLATILE ? live :
						 live | w25->stored_sr)))
		return -EINVAL;

	if (persistence != W25_VOLATILE)
		ret = w25_sr_store(w25, mask, changed, live);
	else
		ret = w25_sr_write_volatile(w25, changed, live);
	w25_sr_log_stored(w25, old_stored);

	return ret == -EAGAIN ? w25_sr_refused(w25, live) : ret;
}

/* The core's quad_enable. QE is stored, so that reads go on after a reset of the chip. */
int w25_quad_enable(struct spi_nor *nor)
{
	struct w25 *w25 = nor_to_w25(nor);

	return w25->sr & W25_SR_QE ? 0 : w25_sr_update(w25, W25_SR_QE, W25_SR_QE, W25_STORED);
}

/* At probe: do without SR2 or SR3, which @feature names. */
void w25_sr_drop_unheard(struct w25 *w25, u32 feature)
{
	u32 bits = feature == W25_HAS_SR2 ? W25_SR2 : W25_SR3;

	w25_do_without(w25, "SR%u cannot be read", feature == W25_HAS_SR2 ? 2 : 3);
	w25->features &= ~feature;
	w25->sr &= ~bits;
	w25->stored_sr &= ~bits;
}

/* Return: a register, -EAGAIN if it reads FFh or the controller fails, or -EOPNOTSUPP. */
static int w25_sr_try_read(struct w25 *w25, u8 opcode)
{
	int ret;

	if (!w25_supports_read(w25, opcode))
		return -EOPNOTSUPP;

	ret = w25_read_reg(w25, opcode);

	return ret < 0 || ret == 0xff ? -EAGAIN : ret;
}

/* Return: 0, or a negative errno if it is the chip that has gone. */
static int w25_sr_test_reads(struct w25 *w25)
{
	int sr2 = 0, sr3 = 0;

	if (w25_has(w25, W25_HAS_SR2))
		sr2 = w25_retry(w25_sr_try_read(w25, W25_OP_RDSR2));
	if (w25_has(w25, W25_HAS_SR3))
		sr3 = w25_retry(w25_sr_try_read(w25, W25_OP_RDSR3));

	/*
	 * A chip whose reserved bits read as ones shows that in SR2, and may have FFh in SR3.
	 * On a large one, a wrong belief in that would send reads and writes elsewhere.
	 */
	if (sr3 == -EAGAIN && sr2 > 0 && sr2 << 8 & W25_SR_RESERVED_2 &&
	    w25->part->generation != W25_GEN_UNKNOWN && !w25_has(w25, W25_IS_BANKED))
		sr3 = 0xff;

	if (sr2 < 0)
		w25_sr_drop_unheard(w25, W25_HAS_SR2);
	if (sr3 < 0)
		w25_sr_drop_unheard(w25, W25_HAS_SR3);

	return sr2 < 0 || sr3 < 0 ? w25_check_id(w25) : 0;
}

/* Drop the commands that the controller lacks. */
static void w25_sr_test_controller(struct w25 *w25)
{
	if (!w25_supports_cmd(w25, W25_OP_VOLATILE_WREN) || !w25_supports_cmd(w25, SPINOR_OP_WRDI))
		w25->features &= ~W25_HAS_VOLATILE_SR;
	if (!w25_supports_write(w25, SPINOR_OP_WRSR, 2))
		w25->features &= ~W25_HAS_WRSR_PAIR;
	if (!w25_supports_write(w25, SPINOR_OP_WRSR, 1) ||
	    !w25_supports_write(w25, W25_OP_WRSR2, 1))
		w25->features &= ~(W25_HAS_WRSR2 | W25_HAS_EITHER_WRSR);
	if (!w25_supports_cmd(w25, SPINOR_OP_SRSTEN) || !w25_supports_cmd(w25, SPINOR_OP_SRST))
		w25->features &= ~W25_HAS_RESET;
}

/**
 * w25_sr_probe() - settle which status commands can be used, and read the registers
 * @w25: the chip, which is idle afterwards
 *
 * The values found are assumed to be the stored ones.
 *
 * Return: 0 or a negative errno.
 */
int w25_sr_probe(struct w25 *w25)
{
	int ret;

	w25_sr_test_controller(w25);
	ret = w25_sr_test_reads(w25);
	if (ret)
		return ret;

	/* A die that the ID read did not ask may be busy with anything. */
	ret = w25_finish_work(w25, W25_WORK_CHIP);
	if (ret)
		return ret;

	/* A controller that sequences writes itself may fail a read after a write enable. */
	ret = w25_supports_cmd(w25, SPINOR_OP_WRDI) ? w25_test_write_enable(w25) : -EOPNOTSUPP;
	if (ret < 0)
		fsleep(W25_POWER_UP_US);
	else if (ret & W25_SR_WEL)
		w25->features |= W25_SHOWS_WEL;

	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	ret = w25_sr_read_back(w25, W25_SR3);
	/* If a write disable goes unheard, a volatile write may be stored. */
	if (w25->sr & W25_SR_WEL)
		w25->features &= ~W25_HAS_VOLATILE_SR;

	return ret;
}
