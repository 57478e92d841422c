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
static struct source source = { .is_otp = true };
static unsigned int count;

/* The lock bits come from one read of a status register each. Return: 0 or an errno. */
static int load_locks(void)
{
	struct otp_info before[MAX_REGISTERS];

	for (int reads = 0; reads < 4; reads++) {
		memcpy(before, registers, sizeof(before));
		if (ioctl(source.fd, OTPGETREGIONINFO, registers))
			return errno;
		if (reads && !memcmp(before, registers, sizeof(before)))
			return 0;
	}

	return EBADMSG;
}

static void load(void)
{
	int ret = load_locks();

	ret = ret ?: read_surely(&source, cells, (struct range){ 0, count * REGISTER_SIZE });
	if (ret)
		fail(STATUS_FAILED, "cannot read the OTP: %s", read_error(ret));
}

/* Each MTD of the chip leads to the same registers. */
static void open_otp(int flags)
{
	const struct mtd *mtd = NULL;
	int mode = MTD_OTP_USER;

	accept_stock_driver();
	while (next_mtd(device_path(), &mtd))
		if (!source.mtd || !source.mtd->is_writable)
			source.mtd = mtd;
	if (!source.mtd)
		fail(STATUS_NO_DEVICE, "%s has no MTD", leaf_of(device_path()));

	source.fd = open_mtd(source.mtd, NULL, flags);
	claim_chip(device_path(), flags != O_RDONLY);
	if (ioctl(source.fd, OTPSELECT, &mode) || ioctl(source.fd, OTPGETREGIONCOUNT, &count)) {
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

void otp_show_command(char **args)
{
	(void)args;
	open_otp(O_RDONLY);
	show_registers();
}

void otp_read_command(char **args)
{
	static struct new_file file;
	struct range part;
	bool is_new;

	open_otp(O_RDONLY);
	part = chosen_part(count * REGISTER_SIZE, "the OTP");
	if (!is_varied(cells, count * REGISTER_SIZE))
		doubt_empty_copy(device_path(), *args, *cells);

	is_new = open_output(&file, *args);
	add_to_file(&file, cells + part.start, part.len);
	if (is_new)
		finish_file(&file, true);
	out_size("size", part.len);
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
			     "the byte at 0x%x holds %02x, and cannot become %02x; nothing was written. To erase its whole register: w25ctl otp erase 0x%x",
			     at, cells[at], wanted[at], start);
		if (!range.len)
			range.start = at;
		range.len = at + 1 - range.start;
	}

	return range;
}

void otp_write_command(char **args)
{
	__u8 wanted[sizeof(cells)], input[sizeof(cells) + 1];
	ssize_t len = read_file(*args, input, sizeof(input));
	struct range changed, room;
	__u32 size;
	int ret = 0;

	if (len <= 0)
		fail(STATUS_FAILED, "cannot read %s: %s", *args,
		     len ? strerror(errno) : "it is empty");

	open_otp(O_RDWR);
	size = count * REGISTER_SIZE;
	room = chosen_part(size, "the OTP");
	if (len > (ssize_t)room.len)
		fail(STATUS_IMPOSSIBLE, "%s does not fit into the %u bytes from 0x%x on", *args,
		     room.len, room.start);

	memcpy(wanted, cells, size);
	memcpy(wanted + room.start, input, len);

	/* One at a time, as a locked register may lie between. */
	changed = changes(wanted);
	defer_signals();
	for (unsigned int n = 0; n < count && !ret; n++) {
		struct range whole = { n * REGISTER_SIZE, REGISTER_SIZE };
		struct range part = common(changed, whole);

		if (!registers[n].locked)
			ret = program_flash(source.fd, wanted + part.start, part);
	}
	if (ret)
		fail(STATUS_FAILED, "cannot write the OTP: %s", strerror(ret));

	load();
	if (memcmp(cells, wanted, size))
		fail(STATUS_FAILED, "verification failed; 'otp show' has what the OTP holds");
	show_registers();
}

/* A register goes by its offset: datasheets count them from 1, and programs from 0. */
static struct otp_info open_register(const char *word)
{
	struct otp_info info = { parse_size(word), REGISTER_SIZE, 0 };

	open_otp(O_RDWR);
	if (info.start % REGISTER_SIZE || info.start / REGISTER_SIZE >= count)
		fail(STATUS_USAGE, "no register starts at %s; give an offset such as 0 or 0x100",
		     word);

	return info;
}

void otp_erase_command(char **args)
{
	struct otp_info info = open_register(*args);

	if (registers[info.start / REGISTER_SIZE].locked)
		fail(STATUS_DENIED, "the register at 0x%x is locked for ever", info.start);
	if (!options.force && !is_blank(cells + info.start, REGISTER_SIZE))
		fail(STATUS_NEEDS_FORCE,
		     "what the register at 0x%x holds would be lost; add --force", info.start);

	if (ioctl(source.fd, OTPERASE, &info))
		fail(STATUS_FAILED, "cannot erase it: %s", strerror(errno));

	load();
	if (!is_blank(cells + info.start, REGISTER_SIZE))
		fail(STATUS_FAILED, "verification failed; 'otp show' has what the OTP holds");
	show_registers();
}

void otp_lock_command(char **args)
{
	struct otp_info info = open_register(*args);

	if (!options.force)
		fail(STATUS_NEEDS_FORCE,
		     "the register at 0x%x%s could never be changed again; add --force", info.start,
		     is_blank(cells + info.start, REGISTER_SIZE) ? " is blank, and" : "");

	if (ioctl(source.fd, OTPLOCK, &info))
		fail(errno == EACCES ? STATUS_DENIED : STATUS_FAILED, "cannot lock it: %s",
		     errno == EACCES ? "the status registers are locked" : strerror(errno));

	load();
	if (!registers[info.start / REGISTER_SIZE].locked)
		fail(STATUS_FAILED, "the chip has ignored the lock");
	show_registers();
}
