// SPDX-License-Identifier: GPL-2.0
/*
 * What is known of controllers from their drivers' source. One that is not
 * listed gets only what the core would send it, and what probe proves.
 */

#include "bus.h"

static const struct w25_quirks w25_controllers[] = {
	{ "w25sim", .exact = true, .quad_out = true },
	/* These take the lines of the data from the operation, in either direction. */
	{ "atmel_qspi", .quad_out = true },
	{ "fsl-quadspi", .quad_out = true },
	{ "rockchip-sfc", .quad_out = true },
	{ "stm32-qspi", .quad_out = true },
	/* It stays at single rate, and at the clock of its first operation. */
	{ "nxp-fspi", .quad_out = true, .no_dtr = true, .fixed_clock = true },
	/* Its DTR wants a strobe that these chips lack. */
	{ "mxic-spi", .no_dtr = true },
	/* Data goes out on one line. */
	{ "spi-aspeed-smc", { SPINOR_OP_PP_1_1_4, SPINOR_OP_PP_1_1_4_4B, W25_OP_SET_WRAP } },
	/* Data and opcodes go out on one line, and it fails register commands over 16 bytes. */
	{ "NPCM-FIU", { SPINOR_OP_PP_1_1_4, SPINOR_OP_PP_1_1_4_4B, W25_OP_SET_WRAP,
			W25_OP_ENTER_QPI }, .short_registers = true },
	/* Opcodes go out on one line. */
	{ "mtk-spi", { W25_OP_ENTER_QPI } },
	/* It fails register commands over 8 bytes. */
	{ "cadence-qspi", .short_registers = true },
	/* It sends a command anew for every 4 bytes. */
	{ "rpc-if-spi", { W25_OP_UNIQUE_ID }, .short_registers = true },
	/* It takes the byte after any address for a dummy. */
	{ "amd_spi", { SPINOR_OP_READ, SPINOR_OP_READ_4B, W25_OP_READ_LOCK } },
	/* These read the array instead. */
	{ "gxp-spifi", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID, W25_OP_READ_LOCK, SPINOR_OP_RDSFDP } },
	{ "bcm_iproc", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID } },
	{ "brcmstb_qspi", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID } },
	/* It ends these commands after a byte or two. */
	{ "mtk-spi-nor", { SPINOR_OP_READ_4B, SPINOR_OP_READ_FAST_4B, W25_OP_UNIQUE_ID },
	  .burst = 128 },
	{ "intel-spi", .sequences = true },
	{}
};

/* Return: the quirks of the controller that @nor is on; empty ones for most. */
const struct w25_quirks *w25_find_quirks(struct spi_nor *nor)
{
	struct device *host = nor->spimem ? nor->spimem->spi->controller->dev.parent : nor->dev;
	const struct w25_quirks *quirks = w25_controllers;

	while (quirks->driver && strcmp(quirks->driver, dev_driver_string(host)))
		quirks++;

	return quirks;
}
