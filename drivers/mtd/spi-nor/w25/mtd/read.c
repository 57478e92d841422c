// SPDX-License-Identifier: GPL-2.0
/* Reading the array. */

#include <linux/units.h>

#include "mtd.h"

/* No command can be cut short, so this is how long a read keeps another task waiting. */
#define W25_SHARED_BURST_US	700
/* Each command costs a few microseconds more, so a chip's only user gets longer ones. */
#define W25_LONE_BURST_US	8000
/* In bytes. Reading all of a blank range twice would be too slow. */
#define W25_SECOND_LOOK		32

struct w25_read_request {
	struct w25_request request;
	u8 *buf;
};

/* Whether @len bytes may be what four lines read as that nothing drives. */
static bool w25_is_steady(const u8 *buf, size_t len)
{
	return *buf >> 4 == (*buf & 0xf) && !memchr_inv(buf, *buf, len);
}

/* A chip that has dropped off the bus, or has lost QE, leaves the end of a read undriven. */
static int w25_check_read(struct w25 *w25, const u8 *buf, size_t len)
{
	size_t tail = min_t(size_t, len, 4);
	int ret;

	if (!w25_is_steady(buf + len - tail, tail))
		return 0;
	if (!w25_uses_quad(w25) || !w25_has(w25, W25_HAS_SR2))
		return w25_check_id(w25);

	ret = w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;
	if (ret != 0xff && ret << 8 & W25_SR_QE)
		return 0;

	w25_mark_stale(w25);

	return -EAGAIN;
}

/*
 * A read that goes unheard looks like blank cells. If it is one that the stock
 * driver would not have sent, its start is read again, if possible in another way.
 */
static ssize_t w25_read_burst(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	const struct w25_command *cmd = w25_read_command(w25);
	ssize_t ret, got = w25_read_cells(w25, addr, len, buf);
	const u8 *again;

	if (got < 0 || !cmd->extra || !w25_is_steady(buf, got))
		return got;

	/* In a suspend, the chip may not be ready for another command's address. */
	if (!w25_is_suspended(w25))
		cmd = w25_witness_command(w25);
	ret = w25_read_bounced(w25, cmd, addr, min_t(size_t, got, W25_SECOND_LOOK), &again);
	if (ret < 0)
		return ret;

	return memcmp(again, buf, ret) ? -EAGAIN : got;
}

/* A controller with spi_nor_controller_ops does not tell its clock; 50 MHz is usual. */
static unsigned int w25_read_bytes_per_us(const struct w25 *w25)
{
	const struct spi_mem_op *op = &w25_read_command(w25)->op;
	struct spi_mem *mem = w25->nor->spimem;
	unsigned int mhz = mem ? w25_op_freq(mem, op) / HZ_PER_MHZ : 50;

	return (mhz * op->data.buswidth << op->data.dtr) / BITS_PER_BYTE;
}

/* The most that one command reads, of @len bytes. */
static u32 w25_burst_len(struct w25 *w25, u32 len)
{
	u32 us;

	if (len <= SZ_4K || !IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SHARE))
		return len;

	us = w25_openers(w25) > 1 ? W25_SHARED_BURST_US : W25_LONE_BURST_US;

	return clamp_t(u32, ALIGN_DOWN(w25_read_bytes_per_us(w25) * us, SZ_1K), SZ_4K, len);
}

/* Only a turn that has ended well counts. */
static int w25_read_turn(struct w25 *w25, struct w25_request *request, u32 len)
{
	u8 *buf = container_of(request, struct w25_read_request, request)->buf + request->done;
	u32 done = 0, addr = w25_request_rest(request).start;
	ssize_t ret;

	do {
		ret = w25_read_burst(w25, addr + done, w25_burst_len(w25, len - done), buf + done);
		if (ret < 0)
			return ret;

		done += ret;
	} while (done < len && (done < SZ_4K || !w25_should_give_way(w25, request)));

	ret = w25_check_read(w25, buf, done);
	if (ret)
		return ret;

	request->done += done;

	return 0;
}

static bool w25_read_fall_back(struct w25 *w25, struct w25_request *request)
{
	return w25_read_as_stock(w25);
}

int w25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	struct w25_read_request read = {
		.request = { W25_READ, w25_read_command(w25), { from, len }, w25_read_turn,
			     w25_read_fall_back },
		.buf = buf,
	};
	int ret;

	ret = w25_serve(w25, &read.request);
	*retlen += read.request.done;

	return ret;
}
