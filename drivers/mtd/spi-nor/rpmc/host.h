/* SPDX-License-Identifier: GPL-2.0 */
/* Where the spi-nor core, or a flash's own driver, offers the chip's RPMC counters. */
#ifndef __RPMC_HOST_H
#define __RPMC_HOST_H

#include <linux/mtd/spi-nor.h>

/**
 * struct rpmc_host - how to share a chip with the driver of its array
 * @lock: make the chip ready for single-line frames, and keep others off it. With
 *	@idle, also wait for the end of a program or an erase.
 * @unlock: undo a successful @lock
 * @beside_array: the chip is known to run a counter's command and the array's at once
 */
struct rpmc_host {
	int (*lock)(struct spi_nor *nor, bool idle);
	void (*unlock)(struct spi_nor *nor);
	bool beside_array;
};

int devm_rpmc_register(struct spi_nor *nor, const u8 *table, const struct rpmc_host *host);

#ifdef CONFIG_MTD_SPI_NOR_RPMC
int spi_nor_rpmc_probe(struct spi_nor *nor);
void spi_nor_rpmc_init(void);
void spi_nor_rpmc_exit(void);
#else
static inline int spi_nor_rpmc_probe(struct spi_nor *nor) { return 0; }
static inline void spi_nor_rpmc_init(void) {}
static inline void spi_nor_rpmc_exit(void) {}
#endif

#endif /* __RPMC_HOST_H */
