// SPDX-License-Identifier: GPL-2.0
/* w25ctl otp: the security registers, which can be locked for ever. */

#include <ctype.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <sys/ioctl.h>

#include "commands.h"

#define MAX_REGISTERS	4
#define REGISTER_SIZE	256
#define ROW		16

static struct otp_info registers[MAX_REGISTERS];
static __u8 cells[MAX_REGISTERS * REGISTER_SIZE];
static unsigned int mtd_index, count;
static int fd;

static void load(void)
{
	int ret = ioctl(fd, OTPGETREGIONINFO, registers) ? errno : 0;

	ret = ret ?: read_flash(fd, cells, (struct range){ 0, count * REGISTER_SIZE });
	if (ret)
		fail(STATUS_FAILED, "cannot read the OTP: %s", strerror(ret));
}

/* Each MTD of the chip leads to the same registers. */
static void open_otp(int flags)
{
	int total, chosen = 0, mode = MTD_OTP_USER;
	struct mtd *mtds;

	accept_stock_driver();
	total = list_mtds(device_path(), &mtds);
	if (!total)
		fail(STATUS_NO_DEVICE, "%s has no MTD", leaf_of(device_path()));
	while (chosen < total - 1 && !mtds[chosen].is_writable)
		chosen++;

	mtd_index = mtds[chosen].index;
	fd = open_mtd(&mtds[chosen], NULL, flags);
	free(mtds);
	if (ioctl(fd, OTPSELECT, &mode) || ioctl(fd, OTPGETREGIONCOUNT, &count)) {
		if (errno != EOPNOTSUPP)
			fail(STATUS_FAILED, "cannot reach the OTP: %s", strerror(errno));
		count = 0;
	}
	if (!count || count > MAX_REGISTERS)
		fail(STATUS_IMPOSSIBLE, "this chip, its controller or its driver offers no OTP");

	load();
}

static void show_row(__u32 at)
{
	char hex[3 * ROW + 1], text[ROW + 1] = "";

	for (int i = 0; i < ROW; i++) {
		sprintf(hex + 3 * i, "%02x ", cells[at + i]);
		text[i] = isprint(cells[at + i]) ? cells[at + i] : '.';
	}
	out_text(NULL, "  0x%03x  %s %s", at, hex, text);
}

/* People are spared the rows that are blank. */
static void show_register(const struct otp_info *info)
{
	const char *state = info->locked ? "locked" : "open";
	const __u8 *data = cells + info->start;
	char hex[2 * REGISTER_SIZE + 1];

	if (options.json) {
		out_open(NULL, '{');
		out_range("range", (struct range){ info->start, REGISTER_SIZE });
		out_text("state", "%s", state);
		out_text("data", "%s", hex_text(hex, data, REGISTER_SIZE));
		out_close();
		return;
	}

	out_text(NULL, "0x%03x-0x%03x  %s%s", info->start, info->start + REGISTER_SIZE - 1, state,
		 is_blank(data, REGISTER_SIZE) ? ", blank" : "");
	for (__u32 at = 0; at < REGISTER_SIZE; at += ROW)
		if (!is_blank(data + at, ROW))
			show_row(info->start + at);
}

static void show_registers(void)
{
	if (options.json)
		out_open("registers", '[');
	for (unsigned int n = 0; n < count; n++)
		show_register(&registers[n]);
	if (options.json)
		out_close();
}

static void show(char **args)
{
	(void)args;
	open_otp(O_RDONLY);
	show_registers();
}

/* Programming only clears bits. Return: from the first to the last byte that changes. */
static struct range changes(const __u8 *wanted)
{
	struct range range = {};

	for (__u32 at = 0; at < count * REGISTER_SIZE; at++) {
		__u32 start = at / REGISTER_SIZE * REGISTER_SIZE;

		if (wanted[at] == cells[at])
			continue;
		if (registers[at / REGISTER_SIZE].locked)
			fail(STATUS_DENIED, "the register at 0x%x is locked for ever", start);
		if (wanted[at] & ~cells[at])
			fail(STATUS_IMPOSSIBLE,
			     "the byte at 0x%x holds %02x, and cannot become %02x; nothing was written. To erase its whole register: flash_otp_erase -u /dev/mtd%u %u %u",
			     at, cells[at], wanted[at], mtd_index, start, REGISTER_SIZE);
		if (!range.len)
			range.start = at;
		range.len = at + 1 - range.start;
	}

	return range;
}

static void write_otp(char **args)
{
	__u8 wanted[sizeof(cells) + 1];
	__u32 size, offset = parse_size(options.offset ?: "0");
	struct range changed;
	ssize_t len;
	int ret = 0;

	open_otp(O_RDWR);
	size = count * REGISTER_SIZE;
	if (offset >= size)
		fail(STATUS_IMPOSSIBLE, "that offset lies beyond the OTP's %u bytes", size);

	memcpy(wanted, cells, size);
	len = read_file(*args, wanted + offset, size + 1 - offset);
	if (len <= 0)
		fail(STATUS_FAILED, "cannot read %s: %s", *args,
		     len ? strerror(errno) : "it is empty");
	if (offset + len > size)
		fail(STATUS_IMPOSSIBLE, "%s does not fit into the %u bytes from 0x%x on", *args,
		     size - offset, offset);

	/* One at a time, as a locked register may lie between. */
	changed = changes(wanted);
	defer_signals();
	for (unsigned int n = 0; n < count && !ret; n++) {
		struct range whole = { n * REGISTER_SIZE, REGISTER_SIZE };
		struct range part = common(changed, whole);

		if (!registers[n].locked)
			ret = program_flash(fd, wanted + part.start, part);
	}
	if (ret)
		fail(STATUS_FAILED, "cannot write the OTP: %s", strerror(ret));

	load();
	if (memcmp(cells, wanted, size))
		fail(STATUS_FAILED, "verification failed; 'otp show' has what the OTP holds");
	show_registers();
}

/* A register goes by its offset: datasheets count them from 1, and programs from 0. */
static void lock(char **args)
{
	struct otp_info info = { parse_size(*args), REGISTER_SIZE, 0 };

	open_otp(O_RDWR);
	if (info.start % REGISTER_SIZE || info.start / REGISTER_SIZE >= count)
		fail(STATUS_USAGE, "no register starts at %s; give an offset such as 0 or 0x100",
		     *args);
	if (!options.force)
		fail(STATUS_NEEDS_FORCE,
		     "the register at 0x%x%s could never be changed again; add --force", info.start,
		     is_blank(cells + info.start, REGISTER_SIZE) ? " is blank, and" : "");

	if (ioctl(fd, OTPLOCK, &info))
		fail(errno == EACCES ? STATUS_DENIED : STATUS_FAILED, "cannot lock it: %s",
		     errno == EACCES ? "the status registers are locked" : strerror(errno));

	load();
	if (!registers[info.start / REGISTER_SIZE].locked)
		fail(STATUS_FAILED, "the chip has ignored the lock");
	show_registers();
}

void otp_command(char **args)
{
	static const struct command commands[] = {
		{ "show", 0, 0, 0, show },
		{ "write", 1, 1, OPT_OFFSET, write_otp },
		{ "lock", 1, 1, OPT_FORCE, lock },
		{}
	};

	dispatch(commands, args);
}
