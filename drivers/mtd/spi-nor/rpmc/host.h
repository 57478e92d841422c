/* SPDX-License-Identifier: GPL-2.0 */
/* What a flash driver needs in order to offer its chip's RPMC counters. */
#ifndef __RPMC_HOST_H
#define __RPMC_HOST_H

#include <linux/device.h>

#define RPMC_SFDP_SIZE	8
/* The longest data phase: a Write Root Key frame without its opcode. */
#define RPMC_DATA_MAX	63

/**
 * struct rpmc_params - the SFDP table FF03h
 * @op1: the opcode that sends a command
 * @op2: the opcode that reads its result
 * @counters: their number
 * @poll_sr: a command shows as BUSY in SR1, and so occupies the whole chip
 * @update_interval_s: the rated time between increments
 * @read_us: the polling delay for a read
 * @write_us: the short one for a write
 * @long_write_us: the long one
 */
struct rpmc_params {
	u8 op1;
	u8 op2;
	u8 counters;
	bool poll_sr;
	u32 update_interval_s;
	u32 read_us;
	u32 write_us;
	u32 long_write_us;
};

/**
 * struct rpmc_host_ops - the way to the chip
 * @claim: get the bus; if @idle, also wait until the array is at rest
 * @release: undo a successful @claim
 * @transfer: one single-line frame: an opcode, and then @len bytes read into or
 *	sent from @buf, which is fit for DMA
 */
struct rpmc_host_ops {
	int (*claim)(void *host, bool idle);
	void (*release)(void *host);
	int (*transfer)(void *host, u8 opcode, u8 *buf, unsigned int len, bool in);
};

bool rpmc_parse_params(const u8 *table, struct rpmc_params *params);
int devm_rpmc_register(struct device *parent, const struct rpmc_params *params,
		       const struct rpmc_host_ops *ops, void *host);

#endif /* __RPMC_HOST_H */
