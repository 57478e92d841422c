// SPDX-License-Identifier: GPL-2.0
/* The files in /sys/kernel/debug/w25sim/0/. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mtd/w25-compat.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "board.h"

/* Return: the length of the lines in @buf, which has %SIM_STATE_MAX bytes. */
int sim_print_state(const struct sim_chip *chip, char *buf)
{
	const struct sim_volatile *v = &chip->v;
	int n, len = 0;

	for (n = 0; n < 3; n++)
		len += scnprintf(buf + len, SIM_STATE_MAX - len,
				 "sr%d=0x%02x\nstored_sr%d=0x%02x\n",
				 n + 1, sim_status(chip, n), n + 1, chip->stored[n]);

	len += scnprintf(buf + len, SIM_STATE_MAX - len,
			 "ear=0x%02x\nads=%d\nqpi=%d\ncontinuous=%d\nwrap=%u\nread_params=0x%02x\n",
			 v->ear, v->ads, v->qpi, !!v->continuous, v->wrap, v->read_params);
	len += scnprintf(buf + len, SIM_STATE_MAX - len,
			 "busy=%d\nsuspended=%d\npowerdown=%d\npowered=%d\nlocked_units=%u\n",
			 !!v->job.work, !!v->suspended.work, v->power_down, chip->powered,
			 bitmap_weight(chip->locks, sim_unit_count(chip)));

	for (n = 0; sim_has(chip, SIM_RPMC) && n < SIM_COUNTERS; n++)
		len += scnprintf(buf + len, SIM_STATE_MAX - len, "counter%d=%u\nroot_key%d=%u\n",
				 n, get_unaligned_be32(chip->counters[n].value),
				 n, chip->counters[n].state);

	return len + scnprintf(buf + len, SIM_STATE_MAX - len, "fault_armed=%d\n",
			       sim_fault_armed(&chip->faults));
}

static int state_show(struct seq_file *s, void *unused)
{
	char buf[SIM_STATE_MAX];

	seq_write(s, buf, sim_print_state(sim_lock(s->private), buf));
	sim_unlock(s->private);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

#define SIM_STAT(name)	{ #name, offsetof(struct sim_stats, name) }

static int stats_show(struct seq_file *s, void *unused)
{
	static const struct {
		const char *name;
		size_t offset;
	} keys[] = {
		SIM_STAT(ops), SIM_STAT(nv_status_writes), SIM_STAT(volatile_status_writes),
		SIM_STAT(busy_ns), SIM_STAT(bus_ns), SIM_STAT(bus_clocks), SIM_STAT(data_clocks),
		SIM_STAT(suspends), SIM_STAT(min_resume_gap_ns), SIM_STAT(refused),
		SIM_STAT(ignored), SIM_STAT(dirmap_reads), SIM_STAT(dirmap_writes),
	};
	const struct sim_stats *stats = &sim_lock(s->private)->stats;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stats->opcodes); i++)
		if (stats->opcodes[i])
			seq_printf(s, "op_%02x=%llu\n", i, stats->opcodes[i]);
	for (i = 0; i < ARRAY_SIZE(keys); i++)
		seq_printf(s, "%s=%llu\n", keys[i].name, *(u64 *)((u8 *)stats + keys[i].offset));
	sim_unlock(s->private);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(stats);

static int sim_show_log(struct seq_file *s, const struct sim_log *log)
{
	seq_write(s, log->text, log->len);
	sim_unlock(s->private);

	return 0;
}

static int violations_show(struct seq_file *s, void *unused)
{
	return sim_show_log(s, &sim_lock(s->private)->violations);
}
DEFINE_SHOW_ATTRIBUTE(violations);

static int protection_log_show(struct seq_file *s, void *unused)
{
	return sim_show_log(s, &sim_lock(s->private)->protection_log);
}
DEFINE_SHOW_ATTRIBUTE(protection_log);

static int locks_show(struct seq_file *s, void *unused)
{
	const struct sim_chip *chip = sim_lock(s->private);
	u32 unit;

	for (unit = 0; unit < sim_unit_count(chip); unit++)
		seq_putc(s, '0' + test_bit(unit, chip->locks));
	seq_putc(s, '\n');
	sim_unlock(s->private);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(locks);

/* The cells are copied without the lock, as a page fault may need the flash. */
static u8 *sim_cells(struct file *file, size_t *size)
{
	struct sim_chip *chip = sim_lock(file->private_data);
	bool array = !strcmp(file_dentry(file)->d_name.name, "array");

	sim_unlock(file->private_data);
	*size = array ? chip->size : SIM_SECURITY_SIZE;
	/* Opening with O_TRUNC has made it 0. */
	i_size_write(file_inode(file), *size);

	return array ? chip->array : chip->security;
}

static ssize_t sim_cells_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	size_t size;
	u8 *cells = sim_cells(file, &size);

	return simple_read_from_buffer(buf, count, pos, cells, size);
}

static ssize_t sim_cells_write(struct file *file, const char __user *buf, size_t count,
			       loff_t *pos)
{
	size_t size;
	u8 *cells = sim_cells(file, &size);

	return *pos >= size ? -ENOSPC : simple_write_to_buffer(cells, size, pos, buf, count);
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
		ret = sim_nvram_load(board->chip, (u8 *)data, count) ?: sim_board_start(board);
	else
		ret = sim_control(board, strim(data));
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
	debugfs_create_file_size("array", 0600, dir, board, &sim_cells_fops, board->chip->size);
	debugfs_create_file_size("security", 0600, dir, board, &sim_cells_fops, SIM_SECURITY_SIZE);
}
