// SPDX-License-Identifier: GPL-2.0
/*
 * Every row of the datasheet's protection table, on the chip that is /dev/mtd0.
 *
 * protect-test TABLE
 */

#include <linux/spi/spidev.h>

#include "lock-calls.h"

static int mtd;

static void expect_range(__u32 start, __u32 len)
{
	const struct w25_protection_row *row = row_in_chip("sr1", "sr2");

	expect(row->start == start && row->length == len,
	       "the chip protects %#x+%#x, not %#x+%#x", row->start, row->length, start, len);
	expect(row_in_chip("stored_sr1", "stored_sr2") == row, "the range is not stored");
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

int main(int argc, char **argv)
{
	expect(argc == 2, "usage: protect-test TABLE");
	open_chip(argv[1]);
	mtd = must_open("/dev/mtd0", O_RDWR);
	check_rows();

	return 0;
}
