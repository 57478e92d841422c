// SPDX-License-Identifier: GPL-2.0
/*
 * Controllers whose drivers accept an operation that they then get wrong. The
 * core never sends these chips such operations, so nothing else shows the fault.
 */

#include "w25.h"

static const struct w25_quirks w25_quirks[] = {
	/* The data goes out on one line. */
	{ "spi-aspeed-smc", { SPINOR_OP_PP_1_1_4, SPINOR_OP_PP_1_1_4_4B } },
	{ "NPCM-FIU", { SPINOR_OP_PP_1_1_4, SPINOR_OP_PP_1_1_4_4B } },
	/* The first stays at single rate; the second wants a strobe that these chips lack. */
	{ "nxp-fspi", .no_dtr = true },
	{ "mxic-spi", .no_dtr = true },
	/* It takes the byte after any address for a dummy. */
	{ "amd_spi", { SPINOR_OP_READ, SPINOR_OP_READ_4B, W25_OP_READ_LOCK } },
	/* They read the array instead. */
	{ "gxp-spifi", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID, W25_OP_READ_LOCK, SPINOR_OP_RDSFDP } },
	{ "bcm_iproc", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID } },
	{ "brcmstb_qspi", { SPINOR_OP_RSECR, W25_OP_UNIQUE_ID } },
	/* These end after a byte or two. */
	{ "mtk-spi-nor", { SPINOR_OP_READ_4B, SPINOR_OP_READ_FAST_4B, W25_OP_UNIQUE_ID },
	  .burst = 128 },
	{ "intel-spi", .sequences = true },
	{}
};

/* Return: the quirks of the controller that @nor is on; empty ones for most. */
const struct w25_quirks *w25_find_quirks(struct spi_nor *nor)
{
	struct device *host = nor->spimem ? nor->spimem->spi->controller->dev.parent : nor->dev;
	const struct w25_quirks *quirks = w25_quirks;

	while (quirks->driver && strcmp(quirks->driver, dev_driver_string(host)))
		quirks++;

	return quirks;
}
