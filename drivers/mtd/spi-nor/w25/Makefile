# SPDX-License-Identifier: GPL-2.0
# Included by the spi-nor Makefile. Each file calls only into those above it.

w25-y := parts.o
w25-y += identify.o
w25-y += range.o
w25-y += erase_plan.o
w25-y += trace.o
w25-y += quirks.o
w25-y += bus.o
w25-y += wait.o
w25-y += status.o
w25-y += address.o
w25-y += modes.o
w25-y += locks.o
w25-y += state.o
w25-y += suspend.o
w25-y += access.o
w25-y += read.o
w25-y += verify.o
w25-y += program.o
w25-y += erase.o
w25-y += prove.o
w25-y += protect.o
w25-y += environment.o
w25-y += holes.o
w25-y += otp.o
w25-y += counters.o
w25-y += controls.o
w25-y += range_files.o
w25-y += sysfs.o
w25-y += power.o
w25-y += recover.o
w25-y += lifetime.o
w25-y += manufacturer.o

w25-$(CONFIG_MTD_SPI_NOR_W25_KUNIT_TEST) += tests/identify_test.o tests/range_test.o
w25-$(CONFIG_MTD_SPI_NOR_W25_KUNIT_TEST) += tests/erase_plan_test.o

spi-nor-$(CONFIG_MTD_SPI_NOR_W25) += $(addprefix w25/,$(w25-y))
