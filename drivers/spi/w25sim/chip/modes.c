// SPDX-License-Identifier: GPL-2.0
/* The commands that identify the chip or change its mode. */

#include "dies.h"
#include "log.h"
#include "modes.h"
#include "power.h"

#define SIM_T_DP_NS	(3 * NSEC_PER_USEC)
#define SIM_T_RST_NS	(30 * NSEC_PER_USEC)

/* Serve @size bytes from @start on, and an undriven bus after them. */
static void sim_serve(struct sim_chip *chip, u8 *buf, u32 len, const u8 *data, u32 size, u32 start)
{
	u32 at;

	for (at = start + chip->frame.count; len--; at++)
		*buf++ = at < size ? data[at] : 0xff;
}

/* The datasheets end after three bytes. Real chips go on with zeroes for the next three. */
void sim_read_jedec_id(struct sim_chip *chip, u8 *buf, u32 len)
{
	u8 id[6] = { chip->id[0], chip->id[1], chip->id[2] };

	if (chip->v.qpi && sim_has(chip, SIM_QPI_ID))
		id[1] = 0x60;
	sim_serve(chip, buf, len, id, sizeof(id), 0);
}

/* ABh repeats the device ID; the others alternate it with the manufacturer's. */
void sim_read_device_id(struct sim_chip *chip, u8 *buf, u32 len)
{
	u8 device = chip->id[2] == 0x20 ? 0x19 : chip->id[2] - 1;
	u32 at = chip->frame.addr + chip->frame.count;

	while (len--)
		*buf++ = !chip->frame.cmd->address || at++ % 2 ? device : chip->id[0];
}

void sim_read_unique_id(struct sim_chip *chip, u8 *buf, u32 len)
{
	const u8 *id = sim_unique_id(chip, sim_active_die(chip));

	sim_serve(chip, buf, len, id, sizeof(chip->unique_id), 0);
}

void sim_read_sfdp(struct sim_chip *chip, u8 *buf, u32 len)
{
	sim_serve(chip, buf, len, chip->sfdp, sizeof(chip->sfdp), chip->frame.addr);
}

void sim_read_ear(struct sim_chip *chip, u8 *buf, u32 len)
{
	memset(buf, chip->v.ear, len);
}

void sim_write_ear(struct sim_chip *chip)
{
	chip->v.ear = chip->in[0];
}

void sim_set_ads(struct sim_chip *chip)
{
	bool enter = chip->frame.cmd->arg;

	if (chip->v.ads && !enter && chip->switches.exit_4b_sets_ear && sim_has(chip, SIM_EAR))
		chip->v.ear = 1;
	chip->v.ads = enter;
}

void sim_set_qpi(struct sim_chip *chip)
{
	bool enter = chip->frame.cmd->arg;

	if (enter && !(chip->sr[1] & SIM_SR2_QE)) {
		sim_violation(chip, "QE is 0");
		return;
	}

	chip->v.qpi = enter;
	/* The FV datasheets want the dummy clocks set anew after each entry. */
	if (!sim_has(chip, SIM_SPI_PARAMS))
		chip->v.read_params &= 3;
}

void sim_set_wrap(struct sim_chip *chip)
{
	u8 w = chip->in[0];

	chip->v.wrap = w & BIT(4) ? 0 : 8 << (w >> 5 & 3);
	/* W25Q64FV §7.2.39: the length also holds for 0Ch in QPI mode. */
	if (chip->v.wrap && !sim_has(chip, SIM_SPI_PARAMS))
		chip->v.read_params = (chip->v.read_params & ~3) | (w >> 5 & 3);
}

void sim_set_read_params(struct sim_chip *chip)
{
	u8 mask = (sim_has(chip, SIM_SPI_PARAMS) ? 0x70 : 0x30) | (chip->v.qpi ? 0x03 : 0);

	chip->v.read_params = (chip->v.read_params & ~mask) | (chip->in[0] & mask);
}

void sim_select_die(struct sim_chip *chip)
{
	if (chip->in[0] < chip->die_count)
		chip->die = &chip->v.dies[chip->in[0]];
	else
		sim_violation(chip, "there is no die %u", chip->in[0]);
}

void sim_power_down(struct sim_chip *chip)
{
	chip->v.power_down = true;
	chip->deaf_until = chip->now + SIM_T_DP_NS;
}

void sim_wake(struct sim_chip *chip)
{
	if (chip->v.power_down)
		chip->deaf_until = chip->now + sim_wake_us(&chip->part) * NSEC_PER_USEC;
	chip->v.power_down = false;
}

/* What 99h and the reset pin do. */
void sim_warm_reset(struct sim_chip *chip)
{
	/* Only a power cycle is said to end a lock-down. */
	u8 lock_down = chip->sr[1] & SIM_SR2_SRP1;

	sim_reset(chip);
	if (!chip->switches.reset_ends_lock_down)
		chip->sr[1] |= lock_down;
	chip->deaf_until = chip->now + SIM_T_RST_NS;
	sim_let_dies_lag(chip, chip->deaf_until);
}

void sim_software_reset(struct sim_chip *chip)
{
	if (chip->frame.previous != 0x66) {
		sim_violation(chip, "66h did not come just before");
		return;
	}
	if (sim_busy_dies(chip) || sim_suspended_dies(chip))
		sim_violation(chip, "abandons work in progress");

	sim_warm_reset(chip);
}
