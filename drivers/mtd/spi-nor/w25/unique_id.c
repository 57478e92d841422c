// SPDX-License-Identifier: GPL-2.0
/* The number that the factory gives each die. */

#include "w25.h"

/*
 * All dummy bytes but one go out as an address. Their number follows the address mode
 * in the same way, and some controllers drop dummy bytes that have no address.
 */
#define W25_UNIQUE_ID_OP(buf) \
	W25_ADDR_OP(W25_OP_UNIQUE_ID, 1, SPI_MEM_OP_DATA_IN(W25_UNIQUE_ID_SIZE, buf, 0))

/* Into the bounce buffer. Its halves are equal if the command is lost, or sent for each word. */
static int w25_read_unique_id(struct w25 *w25)
{
	u8 *id = w25->nor.bouncebuf;
	struct spi_mem_op op = W25_UNIQUE_ID_OP(id);
	int ret;

	ret = w25_read_at(w25, &op, 0);
	if (ret)
		return ret;

	return memcmp(id, id + W25_UNIQUE_ID_SIZE / 2, W25_UNIQUE_ID_SIZE / 2) ? 0 : -EAGAIN;
}

/* Print a line for each of the first @dies dies into a buffer of sysfs. Return: its length. */
ssize_t w25_emit_unique_ids(struct w25 *w25, char *buf, unsigned int dies)
{
	unsigned int die;
	int ret, len = 0;

	ret = w25_lock(w25);
	if (ret)
		return ret;

	for (die = 0; die < dies; die++) {
		ret = w25_select_die(w25, die);
		if (!ret)
			ret = w25_retry(w25_read_unique_id(w25));
		if (ret) {
			w25->stale = true;
			return w25_unlock(w25, ret);
		}

		len += sysfs_emit_at(buf, len, "%*phN\n", W25_UNIQUE_ID_SIZE, w25->nor.bouncebuf);
	}

	ret = w25_select_die(w25, 0);

	return w25_unlock(w25, ret ?: len);
}

void w25_unique_id_probe(struct w25 *w25)
{
	struct spi_mem_op op = W25_UNIQUE_ID_OP(w25->nor.bouncebuf);

	if (w25_supports_addressed(w25, &op) && !w25_retry(w25_read_unique_id(w25)))
		w25->features |= W25_HAS_UNIQUE_ID;
}
