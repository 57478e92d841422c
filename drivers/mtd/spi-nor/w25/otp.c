// SPDX-License-Identifier: GPL-2.0
/*
 * The three security registers, behind the core's OTP code. Their commands
 * have no 4-byte opcodes and follow the address mode.
 */

#include <linux/of.h>
#include <linux/spi/flash.h>

#include "w25.h"

static const struct spi_nor_otp_organization w25_otp_layout = {
	.len = W25_PAGE_SIZE,
	.base = 0x1000,
	.offset = 0x1000,
	.n_regions = 3,
};

/* Return: the number of bytes now in the bounce buffer, or a negative errno. */
static int w25_otp_fetch(struct w25 *w25, u32 addr, size_t len)
{
	struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_RSECR, 1,
					   SPI_MEM_OP_DATA_IN(len, w25->nor.bouncebuf, 0));
	int ret;

	op.addr.nbytes = w25->nor.addr_nbytes;
	op.addr.val = addr;
	ret = w25_shorten(w25, &op);
	if (ret)
		return ret;

	ret = w25_read_at(w25, &op, addr);
	if (ret)
		return ret;

	return op.data.nbytes;
}

/* The register may be locked for good next, so every change is read back. */
static int w25_otp_verify(struct w25 *w25, u32 addr, size_t len, const u8 *expected)
{
	size_t done;
	int ret;

	for (done = 0; done < len; done += ret) {
		ret = w25_otp_fetch(w25, addr + done, len - done);
		if (ret < 0)
			return ret;

		if (!w25_cells_match(w25->nor.bouncebuf, expected ? expected + done : NULL, ret)) {
			w25_err(w25, "the chip ignored a write to a security register\n");
			w25->stale = true;
			return -EAGAIN;
		}
	}

	return w25_check_id(w25);
}

/* Program @buf, or erase without one. Return: the bytes done, or a negative errno. */
static int w25_otp_modify(struct w25 *w25, u32 addr, size_t len, const u8 *buf)
{
	struct spi_mem_op op = W25_ADDR_OP(SPINOR_OP_ESECR, 0, SPI_MEM_OP_NO_DATA);
	/* The datasheets do not say which dies hold these registers. */
	struct w25_job job = {
		.work = W25_WORK_4K, .range = { addr, len }, .data = buf, .op = &op,
		.all_dies = true,
	};
	u8 *bounce = w25->nor.bouncebuf;
	int ret;

	ret = w25_refresh(w25);
	if (ret)
		return ret;

	if (buf) {
		op = (struct spi_mem_op)W25_ADDR_OP(SPINOR_OP_PSECR, 0,
						    SPI_MEM_OP_DATA_OUT(len, bounce, 0));
		op.addr.nbytes = w25->nor.addr_nbytes;
		op.addr.val = addr;
		ret = w25_shorten(w25, &op);
		if (ret)
			return ret;

		job.work = W25_WORK_PAGE;
		job.range.len = op.data.nbytes;
	}

	ret = w25_modify(w25, &job);
	if (!ret)
		ret = w25_write_disable(w25);
	if (!ret)
		ret = w25_otp_verify(w25, addr, job.range.len, buf);

	return ret ? ret : job.range.len;
}

/* The core calls these operations with its own lock held. */
static int w25_otp_read(struct spi_nor *nor, loff_t addr, size_t len, u8 *buf)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret, got;

	ret = w25_lock_bus(w25);
	if (ret)
		return ret;

	got = w25_otp_fetch(w25, addr, len);
	if (got < 0)
		return w25_unlock_bus(w25, got);

	memcpy(buf, nor->bouncebuf, got);
	ret = w25_check_id(w25);

	return w25_unlock_bus(w25, ret ? ret : got);
}

static int w25_otp_write(struct spi_nor *nor, loff_t addr, size_t len, const u8 *buf)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_lock_bus(w25);
	if (ret)
		return ret;

	return w25_unlock_bus(w25, w25_retry(w25_otp_modify(w25, addr, len, buf)));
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

	ret = w25_lock_bus(w25);
	if (ret)
		return ret;

	ret = w25_learn_stored_bits(w25);
	if (!ret)
		ret = w25_sr_update(w25, bit, bit, W25_STORED);

	/* The write drops a volatile QE, and /WP may then refuse to have it back. */
	return w25_unlock_bus(w25, ret == -EACCES && w25->sr & bit ? 0 : ret);
}

static int w25_otp_is_locked(struct spi_nor *nor, unsigned int region)
{
	struct w25 *w25 = nor_to_w25(nor);
	int ret;

	ret = w25_lock_bus(w25);
	if (ret)
		return ret;

	ret = w25_sr_refresh(w25);

	return w25_unlock_bus(w25, ret ? ret : !!(w25->sr & W25_SR_LB1 << region));
}

static const struct spi_nor_otp_ops w25_otp_ops = {
	.read = w25_otp_read,
	.write = w25_otp_write,
	.erase = w25_otp_erase,
	.lock = w25_otp_lock,
	.is_locked = w25_otp_is_locked,
};

/* Where these operations cannot be used, the entry keeps any that it has. */
void w25_otp_probe(struct w25 *w25, bool any_opcode)
{
	struct spi_nor *nor = &w25->nor;
	struct spi_mem_op read = W25_ADDR_OP(SPINOR_OP_RSECR, 1,
					     SPI_MEM_OP_DATA_IN(1, nor->bouncebuf, 0));
	struct spi_mem_op program = W25_ADDR_OP(SPINOR_OP_PSECR, 0,
						SPI_MEM_OP_DATA_OUT(1, nor->bouncebuf, 0));
	struct spi_mem_op erase = W25_ADDR_OP(SPINOR_OP_ESECR, 0, SPI_MEM_OP_NO_DATA);

	if (!w25->stock_otp && !(any_opcode && w25_has(w25, W25_HAS_OTP | W25_HAS_SR2)))
		return;
	if (!w25_supports_addressed(w25, &read) || !w25_supports_addressed(w25, &program) ||
	    !w25_supports_addressed(w25, &erase))
		return;

	nor->params->otp.org = &w25_otp_layout;
	nor->params->otp.ops = &w25_otp_ops;
	spi_nor_set_mtd_otp_ops(nor);
}

/*
 * Without a node of its own, the OTP's nvmem device takes the flash's. It would then take
 * partitions for its cells, and answer for the cells of the array.
 */
static bool w25_otp_nvmem_would_intrude(struct device_node *flash)
{
	struct device_node *child = of_get_compatible_child(flash, "user-otp");

	if (child) {
		of_node_put(child);
		return false;
	}

	for_each_child_of_node(flash, child) {
		if (of_find_property(child, "reg", NULL) ||
		    of_node_name_eq(child, "nvmem-layout")) {
			of_node_put(child);
			return true;
		}
	}

	return false;
}

/* MTD makes no nvmem device for the OTP while its read is hidden. */
void w25_otp_before_registration(struct w25 *w25)
{
	struct mtd_info *mtd = &w25->nor.mtd;
	struct device_node *flash = mtd_get_of_node(mtd);

	if (!IS_ENABLED(CONFIG_NVMEM) ||
	    (!w25->stock_otp && flash && w25_otp_nvmem_would_intrude(flash)))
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
	struct flash_platform_data *data = dev_get_platdata(w25->nor.dev);
	struct mtd_info *mtd = &w25->nor.mtd;

	if (result && result != -EPROBE_DEFER && mtd->partitions.next &&
	    mtd->_read_user_prot_reg && !mtd->otp_user_nvmem) {
		dev_warn(w25->nor.dev, "going on without an nvmem device for the OTP\n");
		mtd->_read_user_prot_reg = NULL;
		result = mtd_device_register(mtd, data ? data->parts : NULL,
					     data ? data->nr_parts : 0);
	}
	spi_nor_set_mtd_otp_ops(&w25->nor);

	return result;
}
