// SPDX-License-Identifier: GPL-2.0
/* The effect of a status write. */

#include "protect.h"
#include "registers.h"

/* Change the status registers named by the bits of @registers. */
void sim_apply_status(struct sim_chip *chip, const u8 *values, u8 registers, bool store)
{
	u8 writable[3] = { 0xfc, SIM_SR2_CMP | SIM_SR2_QE | SIM_SR2_SRP1,
			   chip->part.sr3_writable };
	int n;

	if (sim_has(chip, SIM_FIXED_QE) || chip->v.qpi)
		writable[1] &= ~SIM_SR2_QE;
	if (sim_has(chip, SIM_EARLY))
		writable[1] &= ~SIM_SR2_CMP;
	if (!store)
		writable[2] &= ~SIM_SR3_ADP;

	for (n = 0; n < 3; n++) {
		if (!(registers & BIT(n))) {
			if (store && chip->switches.stores_all_registers)
				chip->stored[n] = chip->sr[n];
			continue;
		}
		chip->sr[n] = (chip->sr[n] & ~writable[n]) | (values[n] & writable[n]);
		if (store)
			chip->stored[n] = (chip->stored[n] & ~writable[n]) |
					  (values[n] & writable[n]);
	}

	/* Even a volatile write may set these for good. */
	if (registers & BIT(1) && !sim_has(chip, SIM_EARLY)) {
		chip->sr[1] |= values[1] & SIM_SR2_LB;
		if (store || !chip->switches.volatile_lb)
			chip->stored[1] |= values[1] & SIM_SR2_LB;
	}

	sim_protection_changed(chip);
}
