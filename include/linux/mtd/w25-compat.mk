# SPDX-License-Identifier: GPL-2.0
# For the compat headers of the driver and the emulator: what no macro announces.

ccflags-y += $(if $(wildcard $(srctree)/include/linux/unaligned.h),-DW25_HAVE_UNALIGNED_H)
ccflags-y += $(shell grep -q '\*id;' $(srctree)/include/linux/mtd/spi-nor.h && \
	echo -DW25_HAVE_NOR_ID)
ccflags-y += $(if $(wildcard $(srctree)/include/linux/hex.h),-DW25_HAVE_HEX_H)
ccflags-y += $(shell grep -qw refcnt $(srctree)/include/linux/mtd/mtd.h && \
	echo -DW25_HAVE_MTD_REFCNT)
