# SPDX-License-Identifier: GPL-2.0
# Included by the spi-nor Makefile. Each file calls only into those listed before it.

w25-y := part/table.o
w25-y += part/sfdp.o
w25-y += part/range.o
w25-y += part/range_bits.o
w25-y += part/lock_rules.o
w25-y += part/erase_plan.o

# The chip
w25-y += trace.o
w25-y += quirks.o
w25-y += bus.o
w25-y += wait.o
w25-$(CONFIG_MTD_SPI_NOR_W25_ALL_CHIPS) += address.o
w25-y += command.o
w25-y += status.o
w25-$(CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS) += block_locks.o
w25-y += lock_map.o
w25-y += lift.o
w25-$(CONFIG_MTD_SPI_NOR_W25_OPT_IN) += opt_in_read.o
w25-y += cells.o
w25-y += access.o

# The wrappers
w25-$(CONFIG_MTD_SPI_NOR_W25_OPT_IN) += suspend.o
w25-y += request.o
w25-y += read.o
w25-y += write.o
w25-y += erase.o

# The features
w25-y += restore.o
w25-y += reset.o
w25-y += protect.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += protect_exactly.o
w25-y += environment.o
w25-y += locks.o
w25-y += unlockers.o
w25-y += lock_ioctls.o
w25-$(CONFIG_MTD_SPI_NOR_W25_OTP) += otp.o
w25-y += rpmc_host.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += unique_id.o
w25-$(and $(CONFIG_PM),$(CONFIG_MTD_SPI_NOR_W25_OPT_IN)) += power_down.o
w25-$(CONFIG_PM) += sleep.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += sysfs_controls.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += sysfs_ranges.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += sysfs_health.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += sysfs_info.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += debugfs.o

# Probe
w25-y += lifetime.o
w25-y += fixups.o
w25-$(CONFIG_MTD_SPI_NOR_W25_OPT_IN) += recover.o
w25-y += modes.o
w25-y += probe.o

w25-$(CONFIG_MTD_SPI_NOR_W25_KUNIT_TEST) += tests/identify_test.o tests/range_test.o
w25-$(CONFIG_MTD_SPI_NOR_W25_KUNIT_TEST) += tests/erase_plan_test.o tests/lock_rules_test.o

spi-nor-$(CONFIG_MTD_SPI_NOR_W25) += $(addprefix w25/,$(w25-y))

# The bus, not the processor, limits its speed.
ifdef CONFIG_MTD_SPI_NOR_W25_SMALL
$(foreach o,$(w25-y),$(eval CFLAGS_w25/$o += -Os))
endif

include $(or $(w25-top),$(srctree))/include/linux/mtd/w25-compat.mk
