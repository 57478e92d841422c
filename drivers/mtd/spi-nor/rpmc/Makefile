# SPDX-License-Identifier: GPL-2.0
# Included by the spi-nor Makefile. Each file calls only into those before it.

rpmc-y := params.o frame.o bus.o transport.o key.o trace.o counter.o ioctl.o sysfs.o
rpmc-y += device.o probe.o
rpmc-$(CONFIG_MTD_SPI_NOR_RPMC_KUNIT_TEST) += tests/frame_test.o

spi-nor-$(CONFIG_MTD_SPI_NOR_RPMC) += $(addprefix rpmc/,$(rpmc-y))

# Its name before Linux 6.4.
CFLAGS_rpmc/probe.o += $(shell grep -q lock_and_prep $(spi-nor-src)core.h && \
	echo -Dspi_nor_prep_and_lock=spi_nor_lock_and_prep)
