// SPDX-License-Identifier: GPL-2.0
/*
 * The three security registers, behind the core's OTP code. Their commands
 * have no 4-byte opcodes and follow the address mode.
 */

#include <linux/spi/flash.h>

#include "mtd.h"

static const struct spi_nor_otp_organization w25_otp_layout = {
	.len = W25_PAGE_SIZE,
	.base = 0x1000,
	.offset = 0x1000,
	.n_regions = 3,
};

/* The datasheets do not say what the EAR does to these commands, so it is 0. */
static int w25_otp_address(struct w25 *w25, struct spi_mem_op *op, u32 addr)
{
	int ret;

	w25_op_setup(w25, op, SNOR_PROTO_1_1_1, w25->part->clocks->max);
	ret = w25_address_park(w25);
	if (ret)
		return ret;

	return w25_address(w25, op, false, addr);
}

/* Return: the number of bytes now in the bounce buffer, or a negative errno. */
static ssize_t w25_otp_fetch(struct w25 *w25, u32 addr, size_t len)
{
	struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_RSECR, 1,
					   SPI_MEM_OP_DATA_IN(len, w25->nor->bouncebuf, 0));
	int ret;

	ret = w25_otp_address(w25, &op, addr);
	if (ret)
		return ret;

	return w25_transfer(w25, &op, NULL);
}

/* The register may be locked for good next, so every change is read back. */
static int w25_otp_verify(struct w25 *w25, u32 addr, size_t len, const u8 *expected)
{
	size_t done;
	ssize_t got;

	for (done = 0; done < len; done += got) {
		got = w25_otp_fetch(w25, addr + done, len - done);
		if (got < 0)
			return got;

		if (!w25_cells_match(w25->nor->bouncebuf, expected ? expected + done : NULL, got)) {
			w25_err(w25, "the chip ignored a write to a security register\n");
			w25_mark_stale(w25);
			return -EIO;
		}
	}

	return w25_check_id(w25);
}

/* Program @buf, or erase without one. Return: the bytes done, or a negative errno. */
static ssize_t w25_otp_modify(struct w25 *w25, u32 addr, size_t len, const u8 *buf)
{
	struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_ESECR, 0, SPI_MEM_OP_NO_DATA);
	u8 *bounce = w25->nor->bouncebuf;
	struct w25_job job;
	ssize_t sent;
	int ret;

	if (buf)
		op = (struct spi_mem_op)W25_ADDR_OP(SPINOR_OP_PSECR, 0,
						    SPI_MEM_OP_DATA_OUT(len, bounce, 0));

	ret = w25_otp_address(w25, &op, addr);
	if (ret)
		return ret;

	ret = w25_write_enable(w25);
	if (ret)
		return ret;

	if (buf)
		memcpy(bounce, buf, len);
	sent = w25_transfer(w25, &op, NULL);
	if (buf && sent > 0)
		len = sent;
	w25_job_begin(w25, &job, buf ? W25_WORK_PAGE : W25_WORK_4K, buf ? len : 0);
	if (sent < 0)
		return sent;

	/* The datasheets do not say which dies hold these registers. */
	ret = w25_job_wait(w25, &job);
	if (ret)
		return ret;

	ret = w25_disable_other_dies(w25);
	if (ret)
		return ret;

	ret = w25_otp_verify(w25, addr, len, buf);
	if (ret)
		return ret;

	return len;
}

/* Return: the number of bytes read, or a negative errno. */
static ssize_t w25_otp_copy(struct w25 *w25, u32 addr, size_t len, u8 *buf)
{
	ssize_t got;
	int ret;

	got = w25_otp_fetch(w25, addr, len);
	if (got < 0)
		return got;

	memcpy(buf, w25->nor->bouncebuf, got);
	ret = w25_check_id(w25);
	if (ret)
		return ret;

	return got;
}

static int w25_otp_read(struct spi_nor *nor, loff_t addr, size_t len, u8 *buf)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	return w25_leave(w25, w25_otp_copy(w25, addr, len, buf));
}

static int w25_otp_write(struct spi_nor *nor, loff_t addr, size_t len, const u8 *buf)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	return w25_leave(w25, w25_otp_modify(w25, addr, len, buf));
}

static int w25_otp_erase(struct spi_nor *nor, loff_t addr)
{
	int ret = w25_otp_write(nor, addr, w25_otp_layout.len, NULL);

	return min(ret, 0);
}

static int w25_otp_lock(struct spi_nor *nor, unsigned int region)
{
	struct w25 *w25 = nor_to_w25(nor);
	u32 bit = W25_SR_LB1 << region;
	int ret;

	ret = w25_enter_with_status(w25);
	if (ret)
		return ret;

	/* The write drops a volatile QE, and /WP may then refuse to have it back. */
	ret = w25_sr_update(w25, bit, bit, W25_STORED);

	return w25_leave(w25, ret == -EACCES && w25_sr(w25) & bit ? 0 : ret);
}

static int w25_otp_is_locked(struct spi_nor *nor, unsigned int region)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_enter_with_status(w25);
	if (ret)
		return ret;

	return w25_leave(w25, !!(w25_sr(w25) & W25_SR_LB1 << region));
}

static const struct spi_nor_otp_ops w25_otp_ops = {
	.read = w25_otp_read,
	.write = w25_otp_write,
	.erase = w25_otp_erase,
	.lock = w25_otp_lock,
	.is_locked = w25_otp_is_locked,
};

void w25_otp_probe(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;

	if (!w25_has_any(w25, W25_HAS_OTP | W25_STOCK_HAS_OTP) || !w25_has(w25, W25_HAS_SR2) ||
	    !w25_supports_addressed(w25, SPINOR_OP_RSECR, 1, SPI_MEM_DATA_IN) ||
	    !w25_supports_addressed(w25, SPINOR_OP_PSECR, 0, SPI_MEM_DATA_OUT) ||
	    !w25_supports_addressed(w25, SPINOR_OP_ESECR, 0, SPI_MEM_NO_DATA))
		return;

	nor->params->otp.org = &w25_otp_layout;
	nor->params->otp.ops = &w25_otp_ops;
	spi_nor_set_mtd_otp_ops(nor);
}

/* Without a node of its own, the OTP's nvmem takes the flash's children for its cells. */
static bool w25_otp_nvmem_would_take_partitions(struct device_node *flash)
{
	struct device_node *child = of_get_compatible_child(flash, "user-otp");

	if (child) {
		of_node_put(child);
		return false;
	}

	for_each_child_of_node(flash, child) {
		if (of_find_property(child, "reg", NULL)) {
			of_node_put(child);
			return true;
		}
	}

	return false;
}

/* MTD makes no nvmem device for the OTP while its read is hidden. */
void w25_otp_before_registration(struct w25 *w25)
{
	struct mtd_info *mtd = &w25->nor->mtd;
	struct device_node *flash = mtd_get_of_node(mtd);

	if (!IS_ENABLED(CONFIG_NVMEM) || (flash && w25_otp_nvmem_would_take_partitions(flash)))
		mtd->_read_user_prot_reg = NULL;
}

/**
 * w25_otp_after_registration() - have an MTD, whatever became of the OTP's nvmem device
 * @w25: the chip
 * @result: of the core's probe
 *
 * MTD sets its list of partitions up, then makes that device, and fails if it cannot.
 * The ioctls work without the device, once the read is back.
 *
 * Return: 0 or a negative errno.
 */
int w25_otp_after_registration(struct w25 *w25, int result)
{
	struct flash_platform_data *data = dev_get_platdata(w25->nor->dev);
	struct mtd_info *mtd = &w25->nor->mtd;

	if (result && result != -EPROBE_DEFER && mtd->partitions.next &&
	    mtd->_read_user_prot_reg && !mtd->otp_user_nvmem) {
		dev_warn(w25->nor->dev, "going on without an nvmem device for the OTP\n");
		mtd->_read_user_prot_reg = NULL;
		result = mtd_device_register(mtd, data ? data->parts : NULL,
					     data ? data->nr_parts : 0);
	}
	spi_nor_set_mtd_otp_ops(w25->nor);

	return result;
}
