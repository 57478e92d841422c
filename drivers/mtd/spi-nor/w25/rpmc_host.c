// SPDX-License-Identifier: GPL-2.0
/* The counters of a W25R chip, which work beside its array. */

#include "../rpmc/host.h"
#include "w25.h"

/* For the winbond,rpmc property: the W25R256JV's opcodes and typical times, as in SFDP. */
static const u8 w25r256jv_table[] = { 0x38, 0x9b, 0x96, 0xf0, 0xa5, 0xa5, 0xa5, 0xff };

/* Unless the chip has to be @idle, a frame need not wait for another task's job. */
static int w25_rpmc_get_bus(struct w25 *w25, bool idle)
{
	if (!idle) {
		mutex_lock(&w25->bus_lock);
		if (w25->job)
			return 0;
		mutex_unlock(&w25->bus_lock);
	}

	return w25_lock(w25);
}

static void w25_rpmc_unlock(struct spi_nor *nor)
{
	struct w25 *w25 = nor_to_w25(nor);

	w25->last_rpmc_frame = ktime_get();
	if (w25->job)
		mutex_unlock(&w25->bus_lock);
	else
		w25_unlock(w25, 0);
}

static int w25_rpmc_lock(struct spi_nor *nor, bool idle)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_rpmc_get_bus(w25, idle);
	if (ret)
		return ret;

	ret = w25_leave_qpi(w25);
	if (ret)
		w25_rpmc_unlock(nor);

	return ret;
}

static const struct rpmc_host w25_rpmc_host = {
	.lock = w25_rpmc_lock,
	.unlock = w25_rpmc_unlock,
	.beside_array = true,
};

/* Whether a W25R part has this chip's ID. */
static bool w25_may_be_w25r(const struct w25 *w25)
{
	const struct w25_part *part = NULL;

	while ((part = w25_next_part(w25->part->id, part)))
		if (part->rpmc)
			return true;

	return false;
}

static enum w25_rpmc_state w25_rpmc_register(struct w25 *w25)
{
	const u8 *table = w25->sfdp.rpmc;

	if (w25_may_be_w25r(w25) && device_property_present(w25->nor.dev, "winbond,rpmc"))
		table = w25r256jv_table;
	if (!table)
		return W25_RPMC_ABSENT;
	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_RPMC))
		return W25_RPMC_DISABLED;

	switch (devm_rpmc_register(&w25->nor, table, &w25_rpmc_host)) {
	case 0:
		return W25_RPMC_PRESENT;
	case -ENODEV:
		return W25_RPMC_ABSENT;
	case -EOPNOTSUPP:
		return W25_RPMC_CONTROLLER;
	default:
		return W25_RPMC_FAILED;
	}
}

void w25_rpmc_probe(struct w25 *w25)
{
	w25->rpmc = w25_rpmc_register(w25);
}
