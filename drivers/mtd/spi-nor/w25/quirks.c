// SPDX-License-Identifier: GPL-2.0
/*
 * What controllers get wrong of this driver's additions, as read from their source. A row
 * also vouches for every addressed command that it does not avoid. The core's own commands
 * are never held back.
 */

#include "w25.h"

static const struct w25_quirks w25_controllers[] = {
	/* It stays at single rate. */
	{ "nxp-fspi", .no_dtr = true },
	/* Its DTR wants a strobe that these chips lack. */
	{ "mxic-spi", .no_dtr = true },
	/* Data goes out on one line. */
	{ "spi-aspeed-smc", { SPINOR_OP_PP_1_1_4, SPINOR_OP_PP_1_1_4_4B, W25_OP_SET_WRAP } },
	/* Data and opcodes go out on one line. */
	{ "NPCM-FIU", { SPINOR_OP_PP_1_1_4, SPINOR_OP_PP_1_1_4_4B, W25_OP_SET_WRAP,
			W25_OP_ENTER_QPI } },
	/* Opcodes go out on one line. */
	{ "mtk-spi", { W25_OP_ENTER_QPI } },
	/* It sends a command anew for every 4 bytes. */
	{ "rpc-if-spi", { W25_OP_UNIQUE_ID } },
	/* It takes the byte after any address for a dummy. */
	{ "amd_spi", { W25_OP_READ_LOCK } },
	/* These read the array instead. */
	{ "gxp-spifi", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID, W25_OP_READ_LOCK, SPINOR_OP_RDSFDP } },
	{ "bcm_iproc", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID } },
	{ "brcmstb_qspi", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID } },
	/* It ends these commands after a byte or two. */
	{ "mtk-spi-nor", { SPINOR_OP_READ_FAST_4B, W25_OP_UNIQUE_ID }, .burst = 128 },
	/* It accepts only what it can send, and 90h is not among that. */
	{ "intel-spi" },
	{}
};

/* Return: the quirks of the controller that @mem is on; empty ones for most. */
const struct w25_quirks *w25_find_quirks(struct spi_mem *mem)
{
	const char *driver = dev_driver_string(mem->spi->controller->dev.parent);
	const struct w25_quirks *quirks = w25_controllers;

	while (quirks->driver && strcmp(quirks->driver, driver))
		quirks++;

	return quirks;
}
