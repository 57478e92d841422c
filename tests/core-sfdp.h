/* SPDX-License-Identifier: GPL-2.0 */
/* For the core-sfdp suite: the driver's entries lose the flag that keeps the core from SFDP. */
#include <linux/mtd/spi-nor.h>

#include <core.h>

#undef SPI_NOR_SKIP_SFDP
#define SPI_NOR_SKIP_SFDP 0
