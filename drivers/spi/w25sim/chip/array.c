// SPDX-License-Identifier: GPL-2.0
/* Reading, programming and erasing the array and the security registers. */

#include "array.h"
#include "cells.h"
#include "jobs.h"
#include "log.h"
#include "protect.h"
#include "w25sim.h"

static bool sim_is_suspended(const struct sim_chip *chip, u32 addr, u32 len)
{
	const struct sim_job *job = &chip->die->suspended;

	return job->work && addr < job->addr + job->len && job->addr < addr + len;
}

/* The aligned window within which this read's address wraps. */
static u32 sim_read_window(const struct sim_chip *chip)
{
	const struct sim_frame *frame = &chip->frame;

	if (frame->cmd->flags & SIM_BURST)
		return 8 << (chip->v.read_params & 3);
	if (frame->cmd->flags & SIM_WRAPS && chip->v.wrap && !chip->v.qpi)
		return chip->v.wrap;

	/* The datasheets leave open whether three address bytes carry into the EAR. */
	return frame->addr_bytes == 3 ? min_t(u32, chip->size, SZ_16M) : chip->die_size;
}

static void sim_check_alignment(struct sim_chip *chip)
{
	const struct sim_frame *frame = &chip->frame;
	u32 align = frame->cmd->arg ?: 1;

	if (sim_has(chip, SIM_ALIGNED_READS) ||
	    (sim_has(chip, SIM_ALIGNED_QUAD) && frame->lines == 4))
		align = max(align, 4U);
	if (!IS_ALIGNED(frame->addr, align))
		sim_violation(chip, "0x%x is not a multiple of %u", frame->addr, align);
}

void sim_read_array(struct sim_chip *chip, u8 *buf, u32 len)
{
	struct sim_frame *frame = &chip->frame;
	u32 window = sim_read_window(chip), base = frame->addr & ~(window - 1);
	u32 at = (frame->addr + frame->count) & (window - 1);

	if (!frame->count)
		sim_check_alignment(chip);
	if (window < chip->size && window == chip->die_size &&
	    frame->addr - base + frame->count + len > window)
		sim_violation(chip, "reads past the end of die %u", sim_active_die(chip));
	chip->stats.data_clocks += (u64)len * (8 / (frame->lines << frame->dtr));

	while (len) {
		u32 n = min(len, window - at);

		n = min(n, SIM_BLOCK_SIZE - at % SIM_BLOCK_SIZE);
		if (sim_is_suspended(chip, base + at, n)) {
			sim_violation(chip, "reads cells whose change is suspended");
			prandom_bytes_state(&chip->random, buf, n);
		} else if (chip->noisy_suspend && chip->die->suspended.work) {
			prandom_bytes_state(&chip->random, buf, n);
		} else {
			memcpy(buf, sim_cells_to_read(chip, base + at), n);
		}
		buf += n;
		len -= n;
		at = (at + n) & (window - 1);
	}
}

/* Whether a suspend keeps a program from starting; @overlaps if on the suspended cells. */
static bool sim_suspend_forbids(struct sim_chip *chip, bool overlaps)
{
	if (chip->die->suspended.work == SIM_PROGRAM || overlaps) {
		sim_violation(chip, "conflicts with the suspended work");
		return true;
	}

	/* Not a violation: the datasheets allow it. */
	return chip->die->suspended.work && chip->switches.no_program_in_suspend;
}

static bool sim_can_suspend(const struct sim_chip *chip, enum sim_work work)
{
	return work != SIM_ERASE_CHIP && (work != SIM_PROGRAM || !sim_has(chip, SIM_EARLY));
}

static void sim_start_change(struct sim_chip *chip, enum sim_work work, u32 addr, u32 len,
			     bool security)
{
	u32 offset = chip->frame.addr % SIM_PAGE, count = min_t(u32, chip->frame.count, SIM_PAGE);
	u32 before_wrap = min(count, SIM_PAGE - offset);
	struct sim_job *job = &chip->die->job;

	if (work == SIM_PROGRAM) {
		if (count < SIM_PAGE)
			memset(job->data, 0xff, SIM_PAGE);
		memcpy(job->data + offset, chip->in, before_wrap);
		memcpy(job->data, chip->in + before_wrap, count - before_wrap);
	}

	job->addr = addr;
	job->len = len;
	job->first = offset;
	job->security = security;
	job->suspendable = !security && sim_can_suspend(chip, work);
	sim_start_job(chip, chip->die, work, count);
}

static bool sim_may_change(struct sim_chip *chip, u32 addr, u32 len)
{
	if (sim_is_protected(chip, addr, len)) {
		sim_violation(chip, "0x%x is protected", addr);
		return false;
	}

	return !sim_suspend_forbids(chip, sim_is_suspended(chip, addr, len));
}

static void sim_change_array(struct sim_chip *chip, enum sim_work work, u32 len)
{
	u32 addr = chip->frame.addr & ~(len - 1);

	if (!sim_may_change(chip, addr, len)) {
		sim_refuse_write(chip);
		return;
	}

	if (work == SIM_PROGRAM && chip->ecc)
		sim_note_ecc_units(chip, chip->frame.addr, chip->frame.count);
	if (work == SIM_ERASE_CHIP) {
		/* The active die's share. */
		len = chip->die_size;
		addr = sim_active_die(chip) * len;
	}
	sim_start_change(chip, work, addr, len, false);
}

void sim_program(struct sim_chip *chip)
{
	sim_change_array(chip, SIM_PROGRAM, SIM_PAGE);
}

static u32 sim_erase_size(const struct sim_chip *chip, enum sim_work work)
{
	switch (work) {
	case SIM_ERASE_4K:
		return SZ_4K;
	case SIM_ERASE_32K:
		return SZ_32K;
	case SIM_ERASE_64K:
		return SZ_64K;
	default:
		return chip->size;
	}
}

void sim_erase(struct sim_chip *chip)
{
	enum sim_work work = chip->frame.cmd->arg;

	sim_change_array(chip, work, sim_erase_size(chip, work));
}

/* Return: the addressed register, 1 to 3, or 0. The EAR counts as part of the address. */
static u32 sim_security_register(struct sim_chip *chip)
{
	u32 addr = chip->frame.addr;

	if (addr & ~0x30ff || !(addr >> 12)) {
		sim_violation(chip, "no security register at 0x%x", addr);
		return 0;
	}

	return addr >> 12;
}

void sim_read_security(struct sim_chip *chip, u8 *buf, u32 len)
{
	u32 n = sim_security_register(chip), at = chip->frame.addr + chip->frame.count;

	while (len--)
		*buf++ = n ? chip->security[(n - 1) * SIM_PAGE + at++ % SIM_PAGE] : 0xff;
}

void sim_write_security(struct sim_chip *chip)
{
	u32 n = sim_security_register(chip);

	if (!n || chip->sr[1] & SIM_SR2_LB0 << n) {
		sim_violation(chip, "the security register is locked");
	} else if (!sim_suspend_forbids(chip, false)) {
		sim_start_change(chip, chip->frame.cmd->arg, (n - 1) * SIM_PAGE, SIM_PAGE, true);
		return;
	}

	sim_refuse_write(chip);
}
