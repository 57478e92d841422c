// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing back a chip that does not answer the ID read. Nothing is known of
 * it yet, so every command here is harmless in every state. None is a reset,
 * which would abandon an erase and drop a boot loader's protection.
 */

#include <linux/delay.h>

#include "chip.h"

/* The longest work of any part, a chip erase of 1,000 s, and a margin. */
#define W25_RECOVERY_TIMEOUT_MS	1250000
#define W25_RECOVERY_POLL_US	5000

/* Return: the first byte of @len that were read or, as FFh, sent; or a negative errno. */
static int w25_blind(struct spi_nor *nor, enum spi_nor_protocol proto, u8 opcode,
		     enum spi_mem_data_dir dir, unsigned int len)
{
	u8 *buf = memset(nor->bouncebuf, 0xff, len + 1);
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(len, buf, 0));
	int ret;

	op.data.dir = dir;
	spi_nor_spimem_setup_op(nor, &op, proto);
	if (!spi_mem_supports_op(nor->spimem, &op))
		return -EOPNOTSUPP;

	ret = spi_mem_exec_op(nor->spimem, &op);
	if (ret)
		return ret;

	return *buf;
}

/*
 * In continuous read the opcode is taken for an address, so the ID begins with
 * at least two undriven bits, which a board may pull either way. It goes on with
 * array data, but only once.
 */
static bool w25_id_is_an_answer(struct spi_nor *nor)
{
	u8 id[SPI_NOR_MAX_ID_LEN];

	memcpy(id, nor->bouncebuf, sizeof(id));
	if (!id[0] || id[0] == 0xff)
		return false;

	return (id[0] >= 0x40 && id[0] < 0xc0) ||
	       spi_nor_read_id(nor, 0, 0, nor->bouncebuf, nor->reg_proto) ||
	       !memcmp(id, nor->bouncebuf, sizeof(id));
}

static bool w25_is_busy_in(struct spi_nor *nor, enum spi_nor_protocol proto)
{
	int sr = w25_blind(nor, proto, SPINOR_OP_RDSR, SPI_MEM_DATA_IN, 1);
	int sr2;

	if (sr < 0 || !(sr & W25_SR_BUSY))
		return false;
	/* In SPI mode, 35h would put some other makers' chips into QPI mode. */
	if (sr != 0xff && proto == SNOR_PROTO_1_1_1)
		return true;

	/* Lines that nothing drives read the same whatever is asked. */
	sr2 = w25_blind(nor, proto, W25_OP_RDSR2, SPI_MEM_DATA_IN, 1);

	return sr2 >= 0 && sr2 != sr;
}

static void w25_revive_in(struct spi_nor *nor, enum spi_nor_protocol proto)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), W25_RECOVERY_TIMEOUT_MS);

	w25_blind(nor, proto, W25_OP_WAKE, SPI_MEM_NO_DATA, 0);
	udelay(W25_WAKE_US);

	if (w25_is_busy_in(nor, proto))
		dev_info(nor->dev, "waiting for work that earlier firmware began\n");
	while (w25_is_busy_in(nor, proto) && ktime_before(ktime_get(), deadline))
		fsleep(W25_RECOVERY_POLL_US);
}

/* The core's recover hook. What the controller cannot send is left out. */
bool w25_revive(struct spi_nor *nor)
{
	if (!nor->spimem || w25_id_is_an_answer(nor))
		return false;

	/* Twenty clocks of ones end the longest continuous read: dual, with four address bytes. */
	w25_blind(nor, SNOR_PROTO_1_1_1, W25_OP_MODE_RESET, SPI_MEM_DATA_OUT, 2);
	w25_revive_in(nor, SNOR_PROTO_1_1_1);
	/* To a chip in SPI mode, these are less than an opcode. */
	w25_revive_in(nor, SNOR_PROTO_4_4_4);
	w25_blind(nor, SNOR_PROTO_4_4_4, W25_OP_MODE_RESET, SPI_MEM_NO_DATA, 0);

	return true;
}
