// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's half of "scripts/vm --programmer": an SPI controller whose frames the host sends.
 *
 * A frame goes into a mailbox, in RAM that the kernel does not use and QEMU keeps in a file.
 * A write to QEMU's debug port wakes tools/programmer/bridge.py, which puts the answer there.
 */

#include <linux/io.h>
#include <linux/iopoll.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>
#include <linux/spi/spi-mem.h>

#define BELL_PORT	0xe9
#define POLL_US		20
/* The host ends the guest long before. */
#define TIMEOUT_US	(60 * USEC_PER_SEC)

/**
 * struct mailbox - shared with the host, in the guest's byte order
 * @write_limit: the most bytes that a frame may send
 * @read_limit: the most that it may read
 * @hz: the programmer's clock
 * @write_len: of this frame
 * @read_len: of this frame
 * @pending: the guest sets it, and the host clears it after all else
 * @data: what is sent, and then what was read
 */
struct mailbox {
	u32 write_limit;
	u32 read_limit;
	u32 hz;
	u32 write_len;
	u32 read_len;
	u32 pending;
	u8 data[SZ_64K];
};

static unsigned long address;
module_param(address, ulong, 0444);
MODULE_PARM_DESC(address, "The mailbox's physical address");

static struct mailbox *box;

static unsigned int header_len(const struct spi_mem_op *op)
{
	return op->cmd.nbytes + op->addr.nbytes + op->dummy.nbytes;
}

static unsigned int data_limit(const struct spi_mem_op *op)
{
	if (op->data.dir == SPI_MEM_DATA_IN)
		return box->read_limit;

	return box->write_limit - header_len(op);
}

static int programmer_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min(op->data.nbytes, data_limit(op));

	return 0;
}

static int programmer_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	unsigned int n, out = op->data.dir == SPI_MEM_DATA_OUT ? op->data.nbytes : 0;
	u8 *next = box->data;
	u32 pending;
	int ret;

	if (header_len(op) >= box->write_limit || op->data.nbytes > data_limit(op))
		return -EMSGSIZE;
	if (READ_ONCE(box->pending))
		return -EIO;

	*next++ = op->cmd.opcode;
	for (n = op->addr.nbytes; n; n--)
		*next++ = op->addr.val >> 8 * (n - 1);
	memset(next, 0xff, op->dummy.nbytes);
	if (out)
		memcpy(next + op->dummy.nbytes, op->data.buf.out, out);
	box->write_len = header_len(op) + out;
	box->read_len = op->data.nbytes - out;
	WRITE_ONCE(box->pending, 1);
	outb(1, BELL_PORT);

	ret = read_poll_timeout(READ_ONCE, pending, !pending, POLL_US, TIMEOUT_US, false,
				box->pending);
	if (ret)
		return ret;

	/* The answer was complete before the host cleared that. */
	virt_rmb();
	if (op->data.dir == SPI_MEM_DATA_IN)
		memcpy(op->data.buf.in, box->data, op->data.nbytes);

	return 0;
}

static const struct spi_controller_mem_ops programmer_ops = {
	.adjust_op_size = programmer_adjust_op_size,
	.exec_op = programmer_exec_op,
};

static int programmer_probe(struct platform_device *pdev)
{
	struct spi_controller *ctlr = __devm_spi_alloc_controller(&pdev->dev, 0, false);
	struct spi_board_info flash = { .modalias = "spi-nor" };
	int ret;

	if (!ctlr)
		return -ENOMEM;

	box = devm_memremap(&pdev->dev, address, sizeof(*box), MEMREMAP_WB);
	if (IS_ERR(box))
		return PTR_ERR(box);

	ctlr->bus_num = 0;
	ctlr->num_chipselect = 1;
	ctlr->max_speed_hz = box->hz;
	ctlr->mem_ops = &programmer_ops;
	ret = devm_spi_register_controller(&pdev->dev, ctlr);
	if (ret)
		return ret;

	return spi_new_device(ctlr, &flash) ? 0 : -ENODEV;
}

static struct platform_driver programmer_driver = {
	.driver.name = "serprog",
};

static int __init programmer_init(void)
{
	return PTR_ERR_OR_ZERO(platform_create_bundle(&programmer_driver, programmer_probe,
						      NULL, 0, NULL, 0));
}
module_init(programmer_init);

MODULE_DESCRIPTION("SPI controller for a flash on the host's programmer");
MODULE_LICENSE("GPL");
