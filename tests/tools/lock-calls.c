// SPDX-License-Identifier: GPL-2.0

#include <linux/blkpg.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "lock-calls.h"

#define PARTITIONS	2

const struct w25_protection_row *rows;
int array;
__u32 size;
__u64 seed;

static int processes[PROCESSES];

__u32 overlap(struct range a, struct range b)
{
	__u32 start = MAX(a.start, b.start), end = MIN(a.start + a.len, b.start + b.len);

	return start < end ? end - start : 0;
}

bool contains(struct range outer, struct range inner)
{
	return overlap(outer, inner) == inner.len;
}

bool same_range(struct range a, struct range b)
{
	return contains(a, b) && contains(b, a);
}

struct range sectors_touched(struct range bytes)
{
	__u32 start = bytes.start / SECTOR * SECTOR;

	return (struct range){ start, roundup(bytes.start + bytes.len, SECTOR) - start };
}

struct range sectors_filled(struct range bytes)
{
	__u32 start = roundup(bytes.start, SECTOR);
	__u32 end = (bytes.start + bytes.len) / SECTOR * SECTOR;

	return (struct range){ start, start < end ? end - start : 0 };
}

void assign(bool *sectors, struct range range, bool value)
{
	memset(sectors + range.start / SECTOR, value, range.len / SECTOR);
}

void open_chip(const char *table)
{
	size_t n;

	for (n = 0; strcmp(w25_protection_tables[n].name, table); n++)
		expect(n + 1 < COUNT(w25_protection_tables), "no table '%s'", table);
	rows = w25_protection_tables[n].rows;
	array = must_open(SIM "array", O_RDWR);
	size = lseek(array, 0, SEEK_END);
}

const struct w25_protection_row *row_in_chip(const char *sr1, const char *sr2)
{
	__u8 bits1 = sim_value("state", sr1) & 0x7c, bits2 = sim_value("state", sr2) & 0x40;
	const struct w25_protection_row *row = rows;

	while (row->sr1 != bits1 || row->sr2 != bits2)
		row++;
	expect(row->listed, "the chip holds the unlisted %02x %02x", bits1, bits2);
	return row;
}

struct range live(void)
{
	const struct w25_protection_row *row = row_in_chip("sr1", "sr2");

	return (struct range){ row->start, row->length };
}

struct range stored(void)
{
	const struct w25_protection_row *row = row_in_chip("stored_sr1", "stored_sr2");

	return (struct range){ row->start, row->length };
}

/* The first quarter of the chip, and the rest. */
static struct range partition(int n)
{
	return n ? (struct range){ size / 4, size - size / 4 } : (struct range){ 0, size / 4 };
}

static void add_partitions(void)
{
	struct blkpg_partition part = { .devname = "part" };
	struct blkpg_ioctl_arg arg = { BLKPG_ADD_PARTITION, 0, sizeof(part), &part };
	int n, fd = must_open("/dev/mtd0", O_RDWR);

	for (n = 0; n < PARTITIONS; n++) {
		part.start = partition(n).start;
		part.length = partition(n).len;
		expect(!ioctl(fd, BLKPG, &arg), "cannot add a partition");
	}
	close(fd);
}

/* Return: the errno; EIO for a success that has left the byte, or an error that has changed it. */
static int change_byte(int fd, __u32 offset, const struct call *call)
{
	__u8 before = call->verb == WRITE ? 0xff : 0, after = ~before, found;
	int ret;

	expect(!mtd_write(array, &before, 1, call->range.start), "cannot write the array");
	if (call->verb == WRITE)
		ret = mtd_write(fd, &after, 1, offset);
	else
		ret = mtd_range(fd, MEMERASE, offset, call->range.len);
	must_read(array, &found, 1, call->range.start);

	return found == (ret ? before : after) ? ret : EIO;
}

/* A call goes through the partition that holds all of it, if there is one. */
static int call_mtd(const struct call *call)
{
	__u32 offset = call->range.start;
	char path[] = "/dev/mtd0";
	int n, fd, ret;

	for (n = 0; n < PARTITIONS; n++) {
		if (contains(partition(n), call->range)) {
			path[8] = '1' + n;
			offset -= partition(n).start;
		}
	}

	fd = must_open(path, O_RDWR);
	if (call->verb == LOCK || call->verb == UNLOCK)
		ret = mtd_range(fd, call->verb == LOCK ? MEMLOCK : MEMUNLOCK, offset,
				call->range.len);
	else
		ret = change_byte(fd, offset, call);
	close(fd);

	return ret;
}

void start_processes(void)
{
	struct call call;
	int n, ret, ends[2];

	add_partitions();
	for (n = 0; n < PROCESSES; n++) {
		expect(!socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), "no socket pair");
		processes[n] = ends[0];
		if (fork()) {
			close(ends[1]);
			continue;
		}

		close(ends[0]);
		while (read(ends[1], &call, sizeof(call)) > 0) {
			ret = call_mtd(&call);
			expect(write(ends[1], &ret, sizeof(ret)) > 0, "cannot answer");
		}
		_exit(0);
	}
}

/* They keep the emulator's module in use. */
void end_processes(void)
{
	int n;

	for (n = 0; n < PROCESSES; n++)
		shutdown(processes[n], SHUT_RDWR);
	while (wait(NULL) > 0)
		;
}

static int call_in_process(const struct call *call)
{
	int fd = processes[call->process], ret;

	expect(write(fd, call, sizeof(*call)) > 0 && read(fd, &ret, sizeof(ret)) > 0,
	       "a process has died");

	return ret;
}

/* The emulator is given the @event first, if there is one. Return: 0. */
static int boot_again(const char *event)
{
	if (event)
		sim_control(event);
	expect(!put_text("/sys/bus/spi/drivers/spi-nor/unbind", "spi0.0"), "cannot unbind");
	sim_control("clear_faults");
	expect(!put_text("/sys/bus/spi/drivers/spi-nor/bind", "spi0.0"), "cannot bind");
	add_partitions();

	return 0;
}

/* Return: 0 or an errno. */
int make_call(const struct call *call)
{
	char text[32];

	switch (call->verb) {
	case OPEN:
	case CLOSE:
		sprintf(text, "%u %u", call->range.start, call->range.len);
		return put_text(SPI "w25/opened_ranges", text);
	case PIN:
		sim_control("wp %s", call->range.len ? "low" : "high");
		return 0;
	case SLEEP:
		return put_text("/sys/power/state", "freeze");
	case CRASH:
		sim_control("host_reset_at_op %u", 1 + random_below(&seed, 40));
		call_in_process(call);
		return boot_again("host_reset");
	case HOST_RESET:
		return boot_again("host_reset");
	case POWER_CYCLE:
		return boot_again("power_cycle");
	case REBIND:
		return boot_again(NULL);
	default:
		return call_in_process(call);
	}
}

/* An end of the chip, of what is protected or of the last request; or near such a place. */
static __u32 random_edge(struct range last)
{
	struct range now = live();
	__u32 part = size >> (1 + random_below(&seed, 8));
	__u32 places[] = { 0, size, 0, size, part, size - part, now.start, now.start + now.len,
			   last.start, last.start + last.len };
	__u32 edge = places[random_below(&seed, COUNT(places))];
	__u32 shift = random_below(&seed, 3) ? 0 : SECTOR << random_below(&seed, 7);

	if (!random_below(&seed, 12))
		shift += random_below(&seed, SECTOR);
	edge = random_below(&seed, 2) ? edge + shift : edge - shift;

	return edge <= size ? edge : size - shift;
}

/* @call holds the one before. A write or an erase falls into the last request. */
void choose_call(struct call *call, enum verb verb)
{
	static struct range last = { 0, SECTOR };
	__u32 a, b;

	call->verb = verb;
	call->range = (struct range){};
	if (random_below(&seed, 2))
		call->process = random_below(&seed, PROCESSES);

	if (verb == PIN) {
		call->range.len = !random_below(&seed, 2);
	} else if (verb == WRITE || verb == ERASE || verb == CRASH) {
		call->range = (struct range){ last.start + random_below(&seed, last.len), 1 };
		if (verb != WRITE)
			call->range = sectors_touched(call->range);
	} else if (verb == LOCK || verb == UNLOCK || verb == OPEN) {
		if (random_below(&seed, 4)) {
			do {
				a = random_edge(last);
				b = random_edge(last);
			} while (a >= b);
			last = (struct range){ a, b - a };
		}
		call->range = last;
	}
}

const char *call_text(const struct call *call)
{
	static const char *const names[] = {
		"lock", "unlock", "write", "erase", "open", "close", "pin", "sleep", "rebind",
		"host reset", "crash", "power cycle"
	};
	static char text[64];

	sprintf(text, "%s %#x+%#x by %u", names[call->verb], call->range.start, call->range.len,
		call->process);

	return text;
}
