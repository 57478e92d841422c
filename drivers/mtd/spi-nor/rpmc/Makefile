# SPDX-License-Identifier: GPL-2.0
# Included by the spi-nor Makefile. Each file calls only into those before it.

rpmc-y := params.o frame.o transport.o key.o trace.o counter.o ioctl.o sysfs.o device.o
rpmc-$(CONFIG_MTD_SPI_NOR_RPMC_KUNIT_TEST) += tests/frame_test.o

spi-nor-$(CONFIG_MTD_SPI_NOR_RPMC) += $(addprefix rpmc/,$(rpmc-y))
