// SPDX-License-Identifier: GPL-2.0
/* spiop DEVICE HEX COUNT: send bytes on one line, as a boot ROM would, and print COUNT more. */

#include <linux/spi/spidev.h>

#include "common.h"

int main(int argc, char **argv)
{
	struct spi_ioc_transfer transfers[2] = {};
	__u8 out[256], in[256];
	__u32 i, sent, wanted;

	if (argc != 4)
		errx(2, "usage: spiop DEVICE HEX COUNT");

	sent = strlen(argv[2]) / 2;
	wanted = number(argv[3]);
	expect(sent <= sizeof(out) && wanted <= sizeof(in), "too long");
	for (i = 0; i < sent; i++)
		expect(sscanf(argv[2] + 2 * i, "%2hhx", &out[i]) == 1, "not hex: %s", argv[2]);

	transfers[0].tx_buf = (unsigned long)out;
	transfers[0].len = sent;
	transfers[1].rx_buf = (unsigned long)in;
	transfers[1].len = wanted;
	if (ioctl(must_open(argv[1], O_RDWR),
		  wanted ? SPI_IOC_MESSAGE(2) : SPI_IOC_MESSAGE(1), transfers) < 0)
		err(1, "%s", argv[1]);

	for (i = 0; i < wanted; i++)
		printf("%02x", in[i]);
	printf("\n");
	return 0;
}
