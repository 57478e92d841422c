// SPDX-License-Identifier: GPL-2.0
/* Reading the chip's SFDP, which decides the part. */

#include <linux/slab.h>

#include "chip.h"

static int w25_read_sfdp(struct w25 *w25, u8 *data)
{
	unsigned int done;
	ssize_t ret;

	for (done = 0; done < W25_SFDP_SIZE; done += ret) {
		/* Three address bytes in either address mode. */
		struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_RDSFDP, 1,
						   SPI_MEM_OP_DATA_IN(1, w25->nor->bouncebuf, 0));

		op.addr.val = done;
		w25_op_setup(w25, &op, SNOR_PROTO_1_1_1, w25->part->clocks->max);
		if (!w25_supports(w25, &op))
			return -EOPNOTSUPP;

		/* Only now, as a controller may refuse a length that it would also shorten. */
		op.data.nbytes = W25_SFDP_SIZE - done;
		ret = w25_transfer(w25, &op, NULL);
		if (ret < 0)
			return ret;

		memcpy(data + done, w25->nor->bouncebuf, ret);
	}

	return 0;
}

/* Settle w25->part, w25->sfdp, w25->stock and the features. Return: 0, or -ENOMEM. */
int w25_identify_chip(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;
	struct sfdp *sfdp;
	int ret;

	sfdp = devm_kzalloc(nor->dev, sizeof(*sfdp) + W25_SFDP_SIZE, GFP_KERNEL);
	if (!sfdp)
		return -ENOMEM;
	sfdp->dwords = (u32 *)(sfdp + 1);

	ret = w25_read_sfdp(w25, (u8 *)sfdp->dwords);
	/* The command may have been lost. */
	if (ret || memcmp(sfdp->dwords, "SFDP", 4))
		ret = w25_read_sfdp(w25, (u8 *)sfdp->dwords);
	if (ret)
		w25->sfdp.problem = "the controller cannot read it";
	else
		w25->part = w25_identify(w25->part->id, (u8 *)sfdp->dwords, &w25->sfdp);
	w25_stock_add_sfdp(&w25->stock, w25->part->id, &w25->sfdp);
	w25_add_features(w25, w25->part->features);
	if (w25->stock.opcodes_4b)
		w25_add_features(w25, W25_HAS_4B_READS | W25_HAS_4B_WRITES);
	if (!w25_supports_reg(w25, W25_OP_SELECT_DIE, SPI_MEM_DATA_OUT, 1))
		w25_drop_features(w25, W25_HAS_DIE_SELECT);
	/* Doing without SFDP has no effect on the chip. */
	w25_clear_stale(w25);

	if (w25->sfdp.problem)
		dev_info(nor->dev, "SFDP is of no use (%s); using only what every %s has\n",
			 w25->sfdp.problem, w25->part->name);

	/* For the core's sysfs file. */
	sfdp->num_dwords = w25->sfdp.size / sizeof(u32);
	if (sfdp->num_dwords)
		nor->sfdp = sfdp;

	return 0;
}
