// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing back a chip that does not answer the ID read. Nothing is known of
 * it yet, so every command here is harmless in every state. None is a reset,
 * which would abandon an erase and drop a boot loader's protection.
 */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include "w25.h"

/* The longest work of any part, a chip erase of 1,000 s, and a margin. */
#define W25_RECOVERY_TIMEOUT_US	(1250 * USEC_PER_SEC)
#define W25_RECOVERY_POLL_US	20000

/* Return: the byte that was read if @len is 1, or a negative errno. */
static int w25_try(struct w25 *w25, enum spi_nor_protocol proto, u8 opcode, unsigned int len)
{
	struct spi_mem_op op = W25_OP(opcode, SPI_MEM_OP_DATA_IN(len, w25->nor.bouncebuf, 0));
	int ret;

	if (!len)
		op.data.dir = SPI_MEM_NO_DATA;
	if (!w25_supports_as(w25, &op, proto))
		return -EOPNOTSUPP;

	ret = w25_exec_as(w25, &op, proto);
	if (ret)
		return ret;

	return *w25->nor.bouncebuf;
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

static bool w25_is_busy_in(struct w25 *w25, enum spi_nor_protocol proto)
{
	int sr = w25_try(w25, proto, SPINOR_OP_RDSR, 1);
	int sr2;

	if (sr < 0 || !(sr & W25_SR_BUSY))
		return false;
	/* In SPI mode, 35h would put some other makers' chips into QPI mode. */
	if (sr != 0xff && proto == SNOR_PROTO_1_1_1)
		return true;

	/* Lines that nothing drives read the same whatever is asked. */
	sr2 = w25_try(w25, proto, W25_OP_RDSR2, 1);

	return sr2 >= 0 && sr2 != sr;
}

static void w25_recover_in(struct w25 *w25, enum spi_nor_protocol proto)
{
	bool busy;

	w25_try(w25, proto, W25_OP_WAKE, 0);
	udelay(W25_WAKE_US);
	if (!w25_is_busy_in(w25, proto))
		return;

	dev_info(w25->nor.dev, "waiting for work that earlier firmware began\n");
	read_poll_timeout(w25_is_busy_in, busy, !busy, W25_RECOVERY_POLL_US,
			  W25_RECOVERY_TIMEOUT_US, false, w25, proto);
}

/**
 * w25_recover() - end whichever mode keeps a flash from giving its ID
 * @nor: a flash whose ID, in the bounce buffer, matches no entry
 *
 * What the controller cannot send is left out.
 *
 * Return: whether to read the ID again.
 */
bool w25_recover(struct spi_nor *nor)
{
	struct w25 *w25 = nor_to_w25(nor);

	if (!w25_is_enabled(nor) || w25_id_is_an_answer(nor))
		return false;

	w25_end_continuous_read(w25);
	w25_recover_in(w25, SNOR_PROTO_1_1_1);
	/* To a chip in SPI mode, these are less than an opcode. */
	w25_recover_in(w25, SNOR_PROTO_4_4_4);
	w25_try(w25, SNOR_PROTO_4_4_4, W25_OP_MODE_RESET, 0);

	return true;
}
