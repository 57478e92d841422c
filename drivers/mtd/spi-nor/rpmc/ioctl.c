// SPDX-License-Identifier: GPL-2.0
/* /dev/rpmcN */

#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/nospec.h>
#include <linux/uaccess.h>

#include "rpmc.h"

union rpmc_argument {
	struct rpmc_info info;
	struct rpmc_provision provision;
	struct rpmc_value value;
	struct rpmc_frame frame;
	struct rpmc_key key;
};

static struct rpmc_counter *rpmc_counter(struct rpmc *rpmc, u32 index)
{
	u32 count = rpmc->params.counters;

	return index < count ? &rpmc->counters[array_index_nospec(index, count)] : NULL;
}

static int rpmc_may_change(struct file *file)
{
	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;

	return capable(CAP_SYS_ADMIN) ? 0 : -EPERM;
}

/* The flag must say what the key will do, so that nothing is permanent by mistake. */
static int rpmc_may_provision(struct file *file, u32 flags, const u8 *key)
{
	u32 needed = rpmc_is_temporary_key(key) ? RPMC_TEMPORARY : RPMC_PERMANENT;
	int ret;

	ret = rpmc_may_change(file);
	if (ret)
		return ret;

	/* Such a key is what a failed read or an empty buffer gives. */
	if (needed == RPMC_PERMANENT && rpmc_is_uniform_key(key))
		return -EINVAL;

	return flags == needed ? 0 : -EINVAL;
}

static int rpmc_may_increment(struct file *file, u32 value)
{
	int ret;

	ret = rpmc_may_change(file);
	if (ret)
		return ret;

	return value == U32_MAX ? -EOVERFLOW : 0;
}

static int rpmc_ioctl_info(struct rpmc *rpmc, struct rpmc_info *info)
{
	info->num_counters = rpmc->params.counters;
	info->update_interval_s = rpmc->params.update_interval_s;
	info->op1 = rpmc->params.op1;
	info->op2 = rpmc->params.op2;

	return READ_ONCE(rpmc->nor) ? 0 : -ENODEV;
}

static int rpmc_ioctl_provision(struct file *file, const struct rpmc_provision *arg)
{
	struct rpmc_counter *counter = rpmc_counter(file->private_data, arg->counter);
	int ret;

	if (!counter || memchr_inv(arg->reserved, 0, sizeof(arg->reserved)))
		return -EINVAL;

	ret = rpmc_may_provision(file, arg->flags, arg->key);
	if (ret)
		return ret;

	return rpmc_provision(counter, arg->key);
}

static int rpmc_ioctl_provision_key(struct file *file, const struct rpmc_key *arg)
{
	struct rpmc_provision copy = { .counter = arg->counter, .flags = arg->flags };
	struct key *key;
	int ret;

	if (arg->value || memchr_inv(arg->reserved, 0, sizeof(arg->reserved)))
		return -EINVAL;

	key = rpmc_key_get(arg->serial);
	if (IS_ERR(key))
		return PTR_ERR(key);

	ret = rpmc_key_read(key, copy.key);
	key_put(key);
	if (!ret)
		ret = rpmc_ioctl_provision(file, &copy);
	memzero_explicit(&copy, sizeof(copy));

	return ret;
}

static int rpmc_ioctl_key(struct file *file, struct rpmc_key *arg, bool bind)
{
	struct rpmc_counter *counter = rpmc_counter(file->private_data, arg->counter);
	int ret;

	if (!counter || arg->flags || memchr_inv(arg->reserved, 0, sizeof(arg->reserved)))
		return -EINVAL;
	if (!bind)
		return rpmc_verify(counter, arg->serial, &arg->value);

	ret = rpmc_may_change(file);
	if (ret)
		return ret;

	return rpmc_bind(counter, arg->serial, &arg->value);
}

static int rpmc_ioctl_value(struct file *file, struct rpmc_value *arg, bool increment)
{
	struct rpmc_counter *counter = rpmc_counter(file->private_data, arg->counter);
	int ret;

	if (!counter || arg->flags || arg->reserved)
		return -EINVAL;
	if (!increment)
		return rpmc_read(counter, &arg->value);

	ret = rpmc_may_change(file);
	if (ret)
		return ret;

	return rpmc_increment(counter, arg->value++);
}

static int rpmc_ioctl_frame(struct file *file, struct rpmc_frame *arg)
{
	const u8 *payload = arg->frame + RPMC_HEADER_SIZE;
	struct rpmc *rpmc = file->private_data;
	struct rpmc_counter *counter = rpmc_counter(rpmc, arg->frame[2]);
	u8 type = arg->frame[1];
	int ret = 0;

	if (arg->frame[0] != rpmc->params.op1 || type > RPMC_REQUEST || !counter || arg->frame[3] ||
	    arg->len != rpmc_frame_size(type) ||
	    memchr_inv(arg->frame + arg->len, 0, sizeof(arg->frame) - arg->len) ||
	    memchr_inv(arg->reserved, 0, sizeof(arg->reserved)))
		return -EINVAL;

	if (type == RPMC_WRITE_ROOT_KEY)
		ret = rpmc_may_provision(file, arg->flags, payload);
	else if (arg->flags)
		ret = -EINVAL;
	else if (type == RPMC_INCREMENT)
		ret = rpmc_may_increment(file, rpmc_value_at(payload));
	if (ret)
		return ret;

	memset(arg->reply, 0, sizeof(arg->reply));

	return rpmc_pass_through(counter, arg->frame, arg->reply);
}

static int rpmc_dispatch(struct file *file, unsigned int cmd, union rpmc_argument *arg)
{
	switch (cmd) {
	case RPMC_IOC_INFO:
		return rpmc_ioctl_info(file->private_data, &arg->info);
	case RPMC_IOC_PROVISION:
		return rpmc_ioctl_provision(file, &arg->provision);
	case RPMC_IOC_READ:
	case RPMC_IOC_INCREMENT:
		return rpmc_ioctl_value(file, &arg->value, cmd == RPMC_IOC_INCREMENT);
	case RPMC_IOC_FRAME:
		return rpmc_ioctl_frame(file, &arg->frame);
	case RPMC_IOC_PROVISION_KEY:
		return rpmc_ioctl_provision_key(file, &arg->key);
	case RPMC_IOC_VERIFY:
	case RPMC_IOC_BIND:
		return rpmc_ioctl_key(file, &arg->key, cmd == RPMC_IOC_BIND);
	default:
		return -ENOTTY;
	}
}

static long rpmc_ioctl(struct file *file, unsigned int cmd, unsigned long address)
{
	void __user *user = (void __user *)address;
	size_t size = _IOC_SIZE(cmd);
	union rpmc_argument arg;
	int ret;

	if (_IOC_TYPE(cmd) != _IOC_TYPE(RPMC_IOC_INFO) || size > sizeof(arg))
		return -ENOTTY;

	memset(&arg, 0, sizeof(arg));
	if (_IOC_DIR(cmd) & _IOC_WRITE && copy_from_user(&arg, user, size))
		ret = -EFAULT;
	else
		ret = rpmc_dispatch(file, cmd, &arg);

	if (!ret && _IOC_DIR(cmd) & _IOC_READ && copy_to_user(user, &arg, size))
		ret = -EFAULT;
	memzero_explicit(&arg, sizeof(arg));

	return ret;
}

/* The open file holds the cdev, and that holds the device. */
static int rpmc_open(struct inode *inode, struct file *file)
{
	file->private_data = container_of(inode->i_cdev, struct rpmc, cdev);

	return nonseekable_open(inode, file);
}

const struct file_operations rpmc_fops = {
	.owner = THIS_MODULE,
	.open = rpmc_open,
	.unlocked_ioctl = rpmc_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};
