// SPDX-License-Identifier: GPL-2.0
/*
 * Protection, against the datasheet's table for the chip that is /dev/mtd0.
 *
 * protect-test rows TABLE
 * protect-test range|block TABLE SEED STEPS
 */

#include <linux/spi/spidev.h>

#include "common.h"

#include <kunit/w25-protection.h>

#define ROWS		64
#define SECTOR		(4 * KIB)
#define BLOCK		(64 * KIB)
#define MAX_SECTORS	(32 * MIB / SECTOR)

static const struct w25_protection_row *rows;
static __u32 size, erase_size;
static int mtd, array;
static __u64 seed;

/* The model: which sectors users want locked, and what the cells hold. */
static bool locked[MAX_SECTORS];
/* Sectors that an unlock has opened. */
static bool opened[MAX_SECTORS];
/* Since the last power cycle, a result was no range of the chip. */
static bool was_inexact;
/* The last unlock, if it found its sectors open. */
static __u32 idle_start, idle_end;
static __u8 *cells;

static const struct w25_protection_row *row_in_chip(const char *sr1, const char *sr2)
{
	__u8 bits1 = sim_value("state", sr1) & 0x7c, bits2 = sim_value("state", sr2) & 0x40;
	const struct w25_protection_row *row = rows;

	while (row->sr1 != bits1 || row->sr2 != bits2)
		row++;
	expect(row->listed, "the chip holds the unlisted %02x %02x", bits1, bits2);
	return row;
}

static void expect_range(__u32 start, __u32 len)
{
	const struct w25_protection_row *live = row_in_chip("sr1", "sr2");

	expect(live->start == start && live->length == len,
	       "the chip protects %#x+%#x, not %#x+%#x", live->start, live->length, start, len);
	expect(row_in_chip("stored_sr1", "stored_sr2") == live, "the range is not stored");
}

static void spi_send(int fd, const __u8 *bytes, __u32 len)
{
	expect(write(fd, bytes, len) == (ssize_t)len, "spidev: %s", strerror(errno));
}

/* Program a byte with no driver in between. Large parts are in 4-byte mode. */
static bool chip_refuses(int fd, __u32 addr)
{
	__u8 wren = 0x06, frame[6] = { 0x02 }, byte = 0xff;
	int i, naddr = size > 16 * MIB ? 4 : 3;

	for (i = 0; i < naddr; i++)
		frame[naddr - i] = addr >> 8 * i;
	expect(!mtd_write(array, &byte, 1, addr), "cannot write the array");
	spi_send(fd, &wren, 1);
	spi_send(fd, frame, naddr + 2);
	usleep(3000);
	expect(!sim_value("state", "busy"), "still busy");
	must_read(array, &byte, 1, addr);
	return byte;
}

static void bind_to(const char *driver)
{
	char path[64];

	snprintf(path, sizeof(path), "/sys/bus/spi/drivers/%s/bind", driver);
	expect(!put_text(SPI "driver/unbind", "spi0.0") &&
	       !put_text(SPI "driver_override", driver) && !put_text(path, "spi0.0"),
	       "cannot bind %s", driver);
}

static bool row_protects(const struct w25_protection_row *row, __u32 addr)
{
	return addr - row->start < row->length || (row->twin && addr - row->twin < row->length);
}

static void check_edges(const struct w25_protection_row *row)
{
	__u32 end = row->start + row->length, twin_end = row->twin + row->length;
	__u32 edges[] = { 0, row->start - 1, row->start, end - 1, end, size - 1,
			  row->twin - 1, row->twin, twin_end - 1, twin_end };
	unsigned int count = row->twin ? COUNT(edges) : COUNT(edges) - 4;
	bool refused[COUNT(edges)] = {};
	__u8 zero = 0, enter_4byte = 0xb7;
	unsigned int i;
	int fd;

	bind_to("spidev");
	sim_control("volatile_sr1 %#x", row->sr1);
	sim_control("volatile_sr2 %#llx", (sim_value("state", "sr2") & ~0x40) | row->sr2);
	fd = must_open("/dev/spidev0.0", O_RDWR);
	if (size > 16 * MIB)
		spi_send(fd, &enter_4byte, 1);
	for (i = 0; i < count; i++)
		if (edges[i] < size)
			refused[i] = chip_refuses(fd, edges[i]);
	close(fd);
	sim_control("clear_violations");

	bind_to("spi-nor");
	mtd = must_open("/dev/mtd0", O_RDWR);
	for (i = 0; i < count; i++) {
		if (edges[i] >= size)
			continue;
		expect(refused[i] == row_protects(row, edges[i]) &&
		       mtd_range(mtd, MEMISLOCKED, edges[i], 1) == -refused[i] &&
		       mtd_write(mtd, &zero, 1, edges[i]) == (refused[i] ? EROFS : 0),
		       "%02x %02x: disagreement at %#x", row->sr1, row->sr2, edges[i]);
	}
	close(mtd);
}

static void power_cycle(void)
{
	sim_control("power_cycle");
	rebind();
	mtd = must_open("/dev/mtd0", O_RDWR);
}

/* The ioctl has no way to name two ranges. */
static int lock_row(const struct w25_protection_row *row)
{
	char text[64];

	if (!row->twin)
		return mtd_range(mtd, MEMLOCK, row->start, row->length);

	snprintf(text, sizeof(text), "%u %u %u %u", row->start, row->length, row->twin,
		 row->length);
	return put_text(SPI "w25/protected_ranges", text);
}

static void check_rows(void)
{
	const struct w25_protection_row *row;
	int count = 0;

	for (row = rows; row < rows + ROWS; row++) {
		if (!row->listed)
			continue;
		close(mtd);
		check_edges(row);
		power_cycle();
		expect(!lock_row(row), "cannot lock");
		expect_range(row->start, row->length);
		expect(!mtd_range(mtd, MEMUNLOCK, row->start,
				  row->twin ? size - row->start : row->length), "cannot unlock");
		expect_range(0, 0);
		expect_no_violations();
		count++;
	}
	printf("%d\n", count);
}

static __u32 unit_at(__u32 addr)
{
	return addr < BLOCK || addr >= size - BLOCK ? SECTOR : BLOCK;
}

/* Mostly the edge of a range in the table, else any sector. */
static __u32 random_edge(void)
{
	const struct w25_protection_row *row = &rows[random_below(&seed, ROWS)];

	switch (random_below(&seed, 8)) {
	case 0:
		return random_below(&seed, size / SECTOR) * SECTOR;
	case 1 ... 4:
		return row->start;
	default:
		return row->start + row->length;
	}
}

static const struct w25_protection_row *row_for(const bool *map)
{
	const bool *first = memchr(map, true, size / SECTOR);
	const bool *last = memrchr(map, true, size / SECTOR);
	__u32 start = first ? (first - map) * SECTOR : 0;
	__u32 len = first ? (last - first + 1) * SECTOR : 0;
	const struct w25_protection_row *row;

	if (first && memchr(first, false, last - first))
		return NULL;
	for (row = rows; row < rows + ROWS; row++)
		if (row->listed && row->start == start && row->length == len)
			return row;
	return NULL;
}

static bool all_of(const bool *map, __u32 start, __u32 len)
{
	return !memchr(map + start / SECTOR, false, len / SECTOR);
}

static bool is_exact(const bool *map, bool by_block, __u32 start, __u32 end)
{
	__u32 addr, len;

	if (!by_block)
		return row_for(map);

	for (addr = start - start % unit_at(start); addr < end; addr += len) {
		len = unit_at(addr);
		if (memchr(map + addr / SECTOR, !map[addr / SECTOR], len / SECTOR))
			return false;
	}
	return true;
}

static void expect_units(void)
{
	int fd = must_open(SIM "locks", O_RDONLY);
	char units[1024] = "", *unit = units;
	__u32 addr;

	expect(read(fd, units, sizeof(units)) > 0, "cannot read the locks");
	close(fd);
	for (addr = 0; addr < size; addr += unit_at(addr))
		expect(*unit++ == '0' + all_of(locked, addr, unit_at(addr)),
		       "wrong lock bit at %#x", addr);
}

/* The chip protects only what is wanted, and no row of the table would protect more of it. */
static void expect_most_of_the_wanted(void)
{
	const struct w25_protection_row *row, *live = row_in_chip("sr1", "sr2");

	expect(all_of(locked, live->start, live->length), "the chip protects too much");
	for (row = rows; row < rows + ROWS; row++)
		expect(!row->listed || row->length <= live->length ||
		       !all_of(locked, row->start, row->length),
		       "the chip could protect %#x+%#x", row->start, row->length);
	if (!was_inexact)
		expect_range(live->start, live->length);
}

/* No range on the way may lack what the old and the new one share. */
static void expect_no_gap(const struct w25_protection_row *kept, bool cmp_flipped)
{
	FILE *log = fopen(SIM "protection_log", "r");
	long start, len;

	expect(log, "no protection log");
	while (fscanf(log, " range %li %li", &start, &len) == 2)
		expect(!kept->length || (rows == w25q16rv_rows && cmp_flipped) ||
		       (start <= (long)kept->start &&
			start + len >= (long)(kept->start + kept->length)),
		       "only %#lx+%#lx was protected on the way", start, len);
	expect(feof(log), "unexpected line in the protection log");
	fclose(log);
}

/* Whether all that @next adds to the locked sectors is in @map, or in a whole unit. */
static bool adds_only(const bool *next, const bool *map, bool by_block, __u32 start, __u32 end)
{
	__u32 addr;

	for (addr = start; addr < end; addr += SECTOR)
		if (!locked[addr / SECTOR] && !map[addr / SECTOR] &&
		    !(by_block && all_of(next, addr - addr % unit_at(addr), unit_at(addr))))
			return false;
	return true;
}

static bool step_lock(bool by_block, bool lock)
{
	__u32 start = random_edge(), end = random_edge(), sector;
	__u32 cmp = sim_value("state", "sr2") & 0x40;
	const struct w25_protection_row *kept;
	static bool next[MAX_SECTORS];
	bool exact, must, may;
	int ret;

	/* The guess for fw_setenv has tests of its own. */
	if (start >= end || (lock && start == idle_start && end == idle_end))
		return false;

	memcpy(next, locked, sizeof(next));
	memset(next + start / SECTOR, lock, (end - start) / SECTOR);
	exact = is_exact(next, by_block, start, end);
	must = !lock || exact || adds_only(next, opened, by_block, start, end);
	/* The stock driver locks the chips of this table, and rounds. */
	may = must || rows == w25q16rv_rows;
	kept = exact && !by_block && !was_inexact && row_for(locked) ?
	       row_for(lock ? locked : next) : NULL;

	sim_control("clear_stats");
	ret = mtd_range(mtd, lock ? MEMLOCK : MEMUNLOCK, start, end - start);
	expect(ret ? ret == EINVAL && !must : may, "%slock %#x-%#x: %s", lock ? "" : "un", start,
	       end, strerror(ret));
	if (ret)
		return false;
	if (kept)
		expect_no_gap(kept, cmp != (sim_value("state", "sr2") & 0x40));

	if (!lock) {
		idle_start = start;
		idle_end = memcmp(locked, next, sizeof(next)) ? 0 : end;
	}
	for (sector = start / SECTOR; sector < end / SECTOR; sector++)
		opened[sector] = !lock && (opened[sector] || locked[sector]);
	was_inexact |= !exact;
	memcpy(locked, next, sizeof(next));
	return true;
}

/* Only the stored range outlives the power. */
static void step_power_cycle(bool by_block)
{
	const struct w25_protection_row *stored = row_in_chip("stored_sr1", "stored_sr2");

	close(mtd);
	power_cycle();
	was_inexact = false;
	memset(opened, false, sizeof(opened));
	memset(locked, false, sizeof(locked));
	if (!by_block)
		memset(locked + stored->start / SECTOR, true, stored->length / SECTOR);
}

static bool step_modify(bool erase)
{
	__u32 len = erase ? erase_size * (1 + random_below(&seed, 3)) :
			    1 + random_below(&seed, 600);
	__u32 i, start = random_edge() - random_below(&seed, 2 * len), sectors;
	static __u8 buf[3 * BLOCK];
	bool refuse;
	int ret;

	if (erase)
		start -= start % erase_size;
	if (start > size - len)
		return false;

	sectors = (start + len - 1) / SECTOR - start / SECTOR + 1;
	refuse = memchr(locked + start / SECTOR, true, sectors);
	expect(mtd_range(mtd, MEMISLOCKED, start, len) ==
	       -!memchr(locked + start / SECTOR, false, sectors), "wrong answer at %#x", start);

	pattern(buf, erase ? 0 : 1 + random_below(&seed, 999), start, len);
	ret = erase ? mtd_range(mtd, MEMERASE, start, len) : mtd_write(mtd, buf, len, start);
	expect(ret == (refuse ? EROFS : 0), "change of %#x+%#x: %s", start, len, strerror(ret));
	for (i = 0; i < len && !refuse; i++)
		cells[start + i] = erase ? 0xff : cells[start + i] & buf[i];

	must_read(array, buf, len, start);
	expect(!memcmp(buf, cells + start, len), "wrong cells at %#x+%#x", start, len);
	return refuse;
}

/* QE, LB, SRP1 and all of SR3, present and stored. */
static __u64 other_bits(void)
{
	return (sim_value("state", "sr2") & 0x3b) | (sim_value("state", "stored_sr2") & 0x3b) << 8 |
	       sim_value("state", "sr3") << 16 | sim_value("state", "stored_sr3") << 24;
}

static void run_model(bool by_block, __u32 steps)
{
	__u32 step, changes = 0, refusals = 0;
	__u64 others = other_bits();
	__u8 *found = must_alloc(size);

	cells = must_alloc(size);
	pattern(cells, 1, 0, size);
	expect(!mtd_write(array, cells, size, 0), "cannot write the array");

	for (step = 0; step < steps; step++) {
		__u32 kind = random_below(&seed, 41);

		if (kind < 26)
			changes += step_lock(by_block, kind % 2);
		else if (kind < 40)
			refusals += step_modify(kind % 2);
		else
			step_power_cycle(by_block);

		if (by_block)
			expect_units();
		else
			expect_most_of_the_wanted();
		expect(other_bits() == others, "other status bits changed in step %u", step);
	}

	must_read(array, found, size, 0);
	expect(!memcmp(found, cells, size), "cells changed outside the requests");
	expect(changes > steps / 20 && refusals > steps / 50, "the run was too tame");
}

int main(int argc, char **argv)
{
	struct mtd_info_user info;
	size_t n;

	expect(argc == 3 || argc == 5, "usage: protect-test MODE TABLE [SEED STEPS]");
	for (n = 0; strcmp(w25_protection_tables[n].name, argv[2]); n++)
		expect(n + 1 < COUNT(w25_protection_tables), "no table '%s'", argv[2]);
	rows = w25_protection_tables[n].rows;

	array = must_open(SIM "array", O_RDWR);
	mtd = must_open("/dev/mtd0", O_RDWR);
	expect(!ioctl(mtd, MEMGETINFO, &info), "no MTD");
	size = info.size;
	erase_size = info.erasesize;

	if (argc == 3) {
		check_rows();
	} else {
		seed = number(argv[3]);
		run_model(!strcmp(argv[1], "block"), number(argv[4]));
	}
	return 0;
}
