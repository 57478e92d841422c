// SPDX-License-Identifier: GPL-2.0
/* The files in /sys/kernel/debug/w25sim/0/. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "board.h"

static int sim_show(struct seq_file *s, enum sim_report report)
{
	size_t room, len;
	char *buf;

	room = seq_get_buf(s, &buf);
	len = sim_print(sim_lock(s->private), report, buf, room);
	sim_unlock(s->private);
	/* After an overflow, seq_file calls again with more room. */
	seq_commit(s, len < room ? (int)len : -1);

	return 0;
}

static int state_show(struct seq_file *s, void *unused)
{
	return sim_show(s, SIM_REPORT_STATE);
}
DEFINE_SHOW_ATTRIBUTE(state);

static int stats_show(struct seq_file *s, void *unused)
{
	return sim_show(s, SIM_REPORT_STATS);
}
DEFINE_SHOW_ATTRIBUTE(stats);

static int violations_show(struct seq_file *s, void *unused)
{
	return sim_show(s, SIM_REPORT_VIOLATIONS);
}
DEFINE_SHOW_ATTRIBUTE(violations);

static int protection_log_show(struct seq_file *s, void *unused)
{
	return sim_show(s, SIM_REPORT_PROTECTION_LOG);
}
DEFINE_SHOW_ATTRIBUTE(protection_log);

static int locks_show(struct seq_file *s, void *unused)
{
	return sim_show(s, SIM_REPORT_LOCKS);
}
DEFINE_SHOW_ATTRIBUTE(locks);

static bool sim_is_array(struct file *file)
{
	return !strcmp(file_dentry(file)->d_name.name, "array");
}

/* Return: how many of @count bytes from @pos on are within the file. */
static size_t sim_cells_within(struct file *file, size_t count, loff_t pos)
{
	struct sim_board *board = file->private_data;
	loff_t size = sim_is_array(file) ? sim_array_size(board->chip) : SIM_SECURITY_SIZE;

	/* Opening with O_TRUNC has made it 0. */
	i_size_write(file_inode(file), size);

	return pos < size ? min_t(u64, count, size - pos) : 0;
}

/* The cells are copied without the lock, as a page fault may need the flash. */
static ssize_t sim_cells_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	size_t done, len;

	count = sim_cells_within(file, count, *pos);
	for (done = 0; done < count; done += len) {
		struct sim_chip *chip = sim_lock(file->private_data);
		u32 at = *pos + done;
		const u8 *cells;

		cells = sim_is_array(file) ? sim_cells_to_read(chip, at) : sim_security(chip) + at;
		sim_unlock(file->private_data);

		len = min_t(size_t, count - done, SIM_BLOCK_SIZE - at % SIM_BLOCK_SIZE);
		if (copy_to_user(buf + done, cells, len))
			return -EFAULT;
	}
	*pos += count;

	return count;
}

static ssize_t sim_cells_write(struct file *file, const char __user *buf, size_t count,
			       loff_t *pos)
{
	size_t done, len;

	if (!sim_cells_within(file, 1, *pos))
		return -ENOSPC;

	count = sim_cells_within(file, count, *pos);
	for (done = 0; done < count; done += len) {
		struct sim_chip *chip = sim_lock(file->private_data);
		u32 at = *pos + done;
		u8 *cells;

		cells = sim_is_array(file) ? sim_cells_to_write(chip, at) : sim_security(chip) + at;
		sim_unlock(file->private_data);
		if (!cells)
			return -ENOMEM;

		len = min_t(size_t, count - done, SIM_BLOCK_SIZE - at % SIM_BLOCK_SIZE);
		if (copy_from_user(cells, buf + done, len))
			return -EFAULT;
	}
	*pos += count;

	return count;
}

static const struct file_operations sim_cells_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = sim_cells_read,
	.write = sim_cells_write,
	.llseek = default_llseek,
};

static ssize_t sim_nvram_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	u8 *data = kmalloc(SIM_NVRAM_MAX, GFP_KERNEL);
	ssize_t ret;

	if (!data)
		return -ENOMEM;

	ret = sim_nvram_save(sim_lock(file->private_data), data);
	sim_unlock(file->private_data);
	ret = simple_read_from_buffer(buf, count, pos, data, ret);
	kfree(data);

	return ret;
}

/* One write is one state, or one command. */
static ssize_t sim_write_whole(struct file *file, const char __user *buf, size_t count, bool nvram)
{
	struct sim_board *board = file->private_data;
	char *data;
	int ret;

	if (count > SIM_NVRAM_MAX)
		return -EINVAL;

	data = memdup_user_nul(buf, count);
	if (IS_ERR(data))
		return PTR_ERR(data);

	sim_lock(board);
	if (nvram)
		ret = sim_nvram_load(board->chip, (u8 *)data, count);
	else
		ret = sim_control(board->chip, strim(data));
	sim_unlock(board);
	kfree(data);

	return ret ? ret : (ssize_t)count;
}

static ssize_t sim_nvram_write(struct file *file, const char __user *buf, size_t count,
			       loff_t *pos)
{
	return sim_write_whole(file, buf, count, true);
}

static const struct file_operations sim_nvram_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = sim_nvram_read,
	.write = sim_nvram_write,
};

static ssize_t sim_control_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
	return sim_write_whole(file, buf, count, false);
}

static const struct file_operations sim_control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = sim_control_write,
};

void sim_debugfs_init(struct sim_board *board)
{
	struct dentry *dir;

	board->debugfs = debugfs_create_dir("w25sim", NULL);
	dir = debugfs_create_dir("0", board->debugfs);

	debugfs_create_file("state", 0400, dir, board, &state_fops);
	debugfs_create_file("stats", 0400, dir, board, &stats_fops);
	debugfs_create_file("violations", 0400, dir, board, &violations_fops);
	debugfs_create_file("protection_log", 0400, dir, board, &protection_log_fops);
	debugfs_create_file("locks", 0400, dir, board, &locks_fops);
	debugfs_create_file("nvram", 0600, dir, board, &sim_nvram_fops);
	debugfs_create_file("control", 0200, dir, board, &sim_control_fops);
	debugfs_create_file_size("array", 0600, dir, board, &sim_cells_fops,
				 sim_array_size(board->chip));
	debugfs_create_file_size("security", 0600, dir, board, &sim_cells_fops, SIM_SECURITY_SIZE);
}
