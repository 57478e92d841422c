// SPDX-License-Identifier: GPL-2.0
/*
 * A controller driver of the kind that predates spi-mem, for the tests. Bound
 * to the emulator's SPI device, it calls spi_nor_scan() itself.
 */

#include <linux/module.h>
#include <linux/mtd/spi-nor.h>
#include <linux/spi/spi.h>

/* Also keeps the tests honest about short transfers. */
#define LEGACY_FIFO	64

struct legacy_host {
	struct spi_nor nor;
	u8 frame[8 + LEGACY_FIFO];
};

static int legacy_transfer(struct spi_nor *nor, u8 opcode, unsigned int naddr, u32 addr,
			   unsigned int ndummy, const u8 *out, u8 *in, size_t len)
{
	struct legacy_host *host = container_of(nor, struct legacy_host, nor);
	u8 *end = host->frame;

	*end++ = opcode;
	while (naddr--)
		*end++ = addr >> (8 * naddr);
	while (ndummy--)
		*end++ = 0xff;
	if (out)
		end = memcpy(end, out, len) + len;

	return spi_write_then_read(to_spi_device(nor->dev), host->frame, end - host->frame,
				   in, in ? len : 0);
}

static int legacy_read_reg(struct spi_nor *nor, u8 opcode, u8 *buf, size_t len)
{
	return legacy_transfer(nor, opcode, 0, 0, 0, NULL, buf, len);
}

static int legacy_write_reg(struct spi_nor *nor, u8 opcode, const u8 *buf, size_t len)
{
	return legacy_transfer(nor, opcode, 0, 0, 0, buf, NULL, len);
}

static ssize_t legacy_read(struct spi_nor *nor, loff_t from, size_t len, u8 *buf)
{
	ssize_t count = min_t(size_t, len, LEGACY_FIFO);
	int ret;

	ret = legacy_transfer(nor, nor->read_opcode, nor->addr_nbytes, from, nor->read_dummy / 8,
			      NULL, buf, count);
	if (ret)
		return ret;

	return count;
}

static ssize_t legacy_write(struct spi_nor *nor, loff_t to, size_t len, const u8 *buf)
{
	ssize_t count = min_t(size_t, len, LEGACY_FIFO);
	int ret;

	ret = legacy_transfer(nor, nor->program_opcode, nor->addr_nbytes, to, 0, buf, NULL, count);
	if (ret)
		return ret;

	return count;
}

static const struct spi_nor_controller_ops legacy_ops = {
	.read_reg = legacy_read_reg,
	.write_reg = legacy_write_reg,
	.read = legacy_read,
	.write = legacy_write,
};

static int legacy_probe(struct spi_device *spi)
{
	static const struct spi_nor_hwcaps caps = {
		.mask = SNOR_HWCAPS_READ | SNOR_HWCAPS_READ_FAST | SNOR_HWCAPS_PP,
	};
	struct legacy_host *host = devm_kzalloc(&spi->dev, sizeof(*host), GFP_KERNEL);
	int ret;

	if (!host)
		return -ENOMEM;

	host->nor.dev = &spi->dev;
	host->nor.controller_ops = &legacy_ops;
	spi_set_drvdata(spi, &host->nor.mtd);

	ret = spi_nor_scan(&host->nor, NULL, &caps);
	if (ret)
		return ret;

	return mtd_device_register(&host->nor.mtd, NULL, 0);
}

static void legacy_remove(struct spi_device *spi)
{
	mtd_device_unregister(spi_get_drvdata(spi));
}

static struct spi_driver legacy_driver = {
	.driver.name = "w25-legacy-host",
	.probe = legacy_probe,
	.remove = legacy_remove,
};
module_spi_driver(legacy_driver);

MODULE_DESCRIPTION("A spi_nor_controller_ops driver for the W25 tests");
MODULE_LICENSE("GPL");
