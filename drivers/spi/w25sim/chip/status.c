// SPDX-License-Identifier: GPL-2.0
/* The status register commands. */

#include "dies.h"
#include "jobs.h"
#include "log.h"
#include "power.h"
#include "protect.h"
#include "registers.h"
#include "status.h"

/* Status register @n + 1 as a host reads it, from the active die. */
u8 sim_status(const struct sim_chip *chip, unsigned int n)
{
	u8 ones = chip->switches.reserved_ones ? 0xff : 0;
	/* W25Q40BV §7.2.27 promises SUS only after tSUS; the other parts, at once. */
	bool sus = chip->die->suspended.work &&
		   (!sim_has(chip, SIM_LATE_SUS) || chip->die->job.work != SIM_SUSPENDING);
	u8 sus_bit = chip->own_suspend_bit && chip->die->suspended.work == SIM_PROGRAM ?
		     SIM_SR2_LB0 : SIM_SR2_SUS;

	if (n == 0)
		return chip->sr[0] | (sim_shows_wel(chip) ? SIM_SR1_WEL : 0) |
		       (sim_shows_busy(chip) ? SIM_SR1_BUSY : 0);
	if (n == 1)
		return chip->sr[1] | (sus ? sus_bit : 0) | (ones & SIM_SR2_LB0) |
		       (sim_has(chip, SIM_EARLY) ? ones & (SIM_SR2_CMP | SIM_SR2_LB) : 0);

	return chip->sr[2] | (chip->v.ads ? SIM_SR3_ADS : 0) |
	       (ones & ~chip->part.sr3_writable & ~(sim_has(chip, SIM_4BYTE) ? SIM_SR3_ADS : 0));
}

void sim_read_status(struct sim_chip *chip, u8 *buf, u32 len)
{
	while (len--)
		*buf++ = sim_status(chip, chip->frame.cmd->arg);
}

static bool sim_too_early(struct sim_chip *chip)
{
	if (chip->now >= chip->writable_at)
		return false;

	sim_violation(chip, "within tPUW of power-up");
	return true;
}

void sim_write_enable(struct sim_chip *chip)
{
	if (sim_too_early(chip) || chip->faults.no_wel)
		return;

	if (sim_powers_up_late(chip))
		chip->stats.refused++;
	else
		sim_set_wel(chip, true);
}

void sim_write_disable(struct sim_chip *chip)
{
	sim_set_wel(chip, false);
	chip->v.volatile_write = false;
	/* Only the BV parts promise that this cancels 50h (W25Q40BV §7.2.7). */
	if (!sim_has(chip, SIM_RESET))
		chip->v.stuck_volatile = false;
}

void sim_volatile_enable(struct sim_chip *chip)
{
	if (sim_enabled_dies(chip) && !chip->switches.volatile_after_wel) {
		sim_violation(chip, "with WEL set, the write that follows is stored");
	} else if (!sim_too_early(chip)) {
		chip->v.volatile_write = true;
		chip->v.volatile_over_wel = sim_enabled_dies(chip);
		chip->v.stuck_volatile = chip->switches.sticky_volatile_enable;
	}
}

static bool sim_status_locked(struct sim_chip *chip)
{
	if (chip->sr[1] & SIM_SR2_SRP1) {
		sim_violation(chip, "the status registers are locked down");
		return true;
	}

	if (sim_has(chip, SIM_NO_WP) || (chip->sr[1] & SIM_SR2_QE && !chip->switches.wp_with_qe))
		return false;

	/* Not a violation: the host cannot see the pin. */
	return chip->sr[0] & SIM_SR1_SRP0 && chip->wp_low;
}

/* Whether an older part, which takes SR2 only as the second byte of 01h, has the chip's ID. */
static bool sim_id_needs_pair(const struct sim_chip *chip)
{
	u8 type = chip->id[1], capacity = chip->id[2];

	return (type == 0x40 || type == 0x60) && capacity <= 0x18;
}

static void sim_drop_second_byte(struct sim_chip *chip)
{
	/* Without SFDP, a host may take it for the older part, which needs that byte. */
	if (sim_id_needs_pair(chip) && memcmp(chip->sfdp, "SFDP", 4))
		chip->stats.refused++;
	else
		sim_violation(chip, "this part drops the second byte");
}

/* Return: the registers that the command writes, with their values in @values. */
static u8 sim_status_operands(struct sim_chip *chip, u8 *values)
{
	unsigned int n = chip->frame.cmd->arg;

	memcpy(values, chip->sr, sizeof(chip->sr));
	values[n] = chip->in[0];

	if (chip->frame.count == 2 && sim_has(chip, SIM_RV)) {
		sim_drop_second_byte(chip);
		if (chip->switches.drops_whole_pair)
			return 0;
	} else if (chip->frame.count == 2) {
		values[1] = chip->in[1];
		return BIT(0) | BIT(1);
	} else if (!sim_has(chip, SIM_SR3)) {
		values[1] = 0;
		return BIT(0) | BIT(1);
	}

	return BIT(n);
}

static bool sim_locks_for_ever(const struct sim_chip *chip, u8 sr1, u8 sr2)
{
	return sr1 & SIM_SR1_SRP0 && sr2 & SIM_SR2_SRP1 && !sim_has(chip, SIM_SRL);
}

static void sim_check_status_values(struct sim_chip *chip, const struct sim_job *job, bool store)
{
	u8 live[] = { chip->sr[0], chip->sr[1] };
	const u8 *values = job->data;
	u32 start, len;
	bool listed;

	if (sim_locks_for_ever(chip, values[0], values[1]) ||
	    (store && job->registers == BIT(1) &&
	     sim_locks_for_ever(chip, chip->stored[0], values[1])))
		sim_violation(chip, "SRP1 with SRP0 locks the status registers for ever");

	memcpy(chip->sr, values, sizeof(live));
	listed = sim_protected_range(chip, &start, &len);
	memcpy(chip->sr, live, sizeof(live));
	if (!listed && ((live[0] ^ values[0]) & 0x7c || (live[1] ^ values[1]) & SIM_SR2_CMP))
		sim_violation(chip, "the protection table has no such row");
}

void sim_write_status(struct sim_chip *chip)
{
	bool wel = sim_enabled_dies(chip) == sim_all_dies(chip);
	bool enabled = wel || chip->v.volatile_write;
	bool over_wel = chip->v.volatile_write && chip->v.volatile_over_wel;
	bool store = wel && !chip->v.stuck_volatile && !over_wel;
	struct sim_job *job = &chip->die->job;

	if (sim_enabled_dies(chip) && chip->v.volatile_write && !over_wel)
		sim_violation(chip, "both 06h and 50h came first");
	chip->v.volatile_write = false;
	/* A host cannot know that the chip is deaf to its 50h. */
	if (!enabled && !chip->faults.no_wel && !chip->deaf[chip->frame.previous])
		sim_violation(chip, "neither 06h nor 50h came first");
	if (!(enabled || chip->v.stuck_volatile) || sim_status_locked(chip) ||
	    sim_powers_up_late(chip)) {
		sim_refuse_write(chip);
		return;
	}

	chip->v.stuck_volatile = false;
	job->registers = sim_status_operands(chip, job->data);
	if (!job->registers) {
		sim_refuse_write(chip);
		return;
	}

	sim_check_status_values(chip, job, store);

	if (store) {
		chip->stats.nv_status_writes++;
		job->suspendable = false;
		sim_start_job(chip, chip->die, SIM_WRITE_STATUS, 0);
		if (chip->switches.early_status_bits)
			sim_apply_status(chip, job->data, job->registers, false);
	} else {
		chip->stats.volatile_status_writes++;
		sim_set_wel(chip, false);
		sim_apply_status(chip, job->data, job->registers, false);
	}
}
