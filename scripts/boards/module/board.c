// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's side of a chip that lives in QEMU: w25sim's debugfs files, served
 * through the back door of the ssi-plugin device, and a file that takes a
 * device tree overlay, so that one boot can go through many wirings.
 */

#include <linux/debugfs.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

/* SSIPluginRequest of QEMU's hw/ssi/ssi-plugin.c. QEMU has no caches to keep in step. */
struct board_request {
	char file[32];
	__le32 is_write;
	__le32 offset;
	__le32 len;
	__le32 result;
	u8 data[SZ_64K];
};

static ulong board_backdoor;
module_param_named(backdoor, board_backdoor, ulong, 0444);
MODULE_PARM_DESC(backdoor, "The address of the ssi-plugin device's back door");

/* Guards the request and the overlay. */
static DEFINE_MUTEX(board_lock);
static struct board_request *board_request;
static void __iomem *board_doorbell;
static int board_overlay;

/* Return: the bytes moved, or a negative errno. */
static int board_call(struct file *file, bool is_write, size_t len, loff_t pos)
{
	struct board_request *request = board_request;

	strscpy(request->file, file->private_data);
	request->is_write = cpu_to_le32(is_write);
	request->offset = cpu_to_le32(min_t(loff_t, pos, U32_MAX));
	request->len = cpu_to_le32(len);
	request->result = cpu_to_le32(-ENODEV);
	writel(virt_to_phys(request), board_doorbell);
	/* QEMU has answered by the time that the write ends. */
	rmb();

	return le32_to_cpu(request->result);
}

static ssize_t board_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	int ret;

	guard(mutex)(&board_lock);
	ret = board_call(file, false, min(len, sizeof(board_request->data)), *pos);
	if (ret < 0)
		return ret;
	if (copy_to_user(buf, board_request->data, ret))
		return -EFAULT;
	*pos += ret;

	return ret;
}

static ssize_t board_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	int ret;

	len = min(len, sizeof(board_request->data));
	guard(mutex)(&board_lock);
	if (copy_from_user(board_request->data, buf, len))
		return -EFAULT;
	ret = board_call(file, true, len, *pos);
	if (ret > 0)
		*pos += ret;

	return ret;
}

static const struct file_operations board_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = board_read,
	.write = board_write,
	.llseek = default_llseek,
};

/* One write is one overlay, which replaces the one before. */
static ssize_t board_overlay_write(struct file *file, const char __user *buf, size_t len,
				   loff_t *pos)
{
	void *blob __free(kfree) = memdup_user(buf, len);
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);

	guard(mutex)(&board_lock);
	ret = board_overlay ? of_overlay_remove(&board_overlay) : 0;
	if (ret)
		return ret;

	ret = of_overlay_fdt_apply(blob, len, &board_overlay, NULL);

	return ret ? ret : len;
}

static const struct file_operations board_overlay_fops = {
	.owner = THIS_MODULE,
	.write = board_overlay_write,
};

static int __init board_init(void)
{
	static const char * const files[] = {
		"state", "stats", "violations", "protection_log", "locks", "nvram", "control",
		"array", "security", "size", "used", "chip",
	};
	struct dentry *top, *dir;
	unsigned int n;

	board_request = kzalloc(sizeof(*board_request), GFP_KERNEL);
	if (!board_request)
		return -ENOMEM;

	board_doorbell = ioremap(board_backdoor, sizeof(u32));
	if (!board_doorbell) {
		kfree(board_request);
		return -ENOMEM;
	}

	top = debugfs_create_dir("w25sim", NULL);
	debugfs_create_file("overlay", 0200, top, NULL, &board_overlay_fops);
	dir = debugfs_create_dir("0", top);
	for (n = 0; n < ARRAY_SIZE(files); n++)
		debugfs_create_file(files[n], 0600, dir, (void *)files[n], &board_fops);

	return 0;
}
module_init(board_init);

MODULE_DESCRIPTION("The debugfs files of a W25 chip that QEMU emulates");
MODULE_LICENSE("GPL");
