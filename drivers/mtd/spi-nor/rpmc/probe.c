// SPDX-License-Identifier: GPL-2.0
/* The counters of a flash that the core drives. */

#include "rpmc.h"
#include "../core.h"

/* The core keeps its lock until a program or an erase has ended. */
static int rpmc_core_lock(struct spi_nor *nor, bool idle)
{
	return spi_nor_prep_and_lock(nor);
}

static const struct rpmc_host rpmc_core_host = {
	.lock = rpmc_core_lock,
	.unlock = spi_nor_unlock_and_unprep,
};

/**
 * spi_nor_rpmc_probe() - offer the counters that a flash's SFDP lists
 * @nor: any flash on spi-mem, which the core has set up
 *
 * It sends the flash nothing.
 *
 * Return: 0, also if the counters cannot be used, or -ENOMEM.
 */
int spi_nor_rpmc_probe(struct spi_nor *nor)
{
	const struct sfdp *sfdp = nor->sfdp;
	const u8 *table;

	if (!sfdp)
		return 0;

	table = rpmc_find_table((const u8 *)sfdp->dwords, sfdp->num_dwords * sizeof(u32));
	if (!table)
		return 0;

	return devm_rpmc_register(nor, table, &rpmc_core_host) == -ENOMEM ? -ENOMEM : 0;
}
