# SPDX-License-Identifier: GPL-2.0
# Included by the spi-nor Makefile. Each file calls only into those listed before it.

w25-y := part/table.o
w25-y += part/sfdp.o
w25-y += part/range.o
w25-y += part/range_bits.o
w25-y += part/lock_rules.o
w25-y += part/erase_plan.o

w25-y += w25.o

w25-y += bus/quirks.o
w25-$(CONFIG_MTD_SPI_NOR_W25_ALL_CHIPS) += bus/legacy.o
w25-y += bus/op.o
w25-y += bus/addressing.o
w25-y += bus/modes.o

w25-y += chip/trace.o
w25-$(CONFIG_MTD_SPI_NOR_W25_OPT_IN) += chip/revive.o
w25-y += chip/work.o
w25-y += chip/status.o
w25-y += chip/address.o
w25-y += chip/cells.o
w25-y += chip/lock_map.o
w25-y += chip/verify.o
w25-$(CONFIG_MTD_SPI_NOR_W25_OPT_IN) += chip/power_down.o
w25-y += chip/setup.o
w25-$(CONFIG_MTD_SPI_NOR_W25_OPT_IN) += chip/work_suspend.o
w25-y += chip/turns.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SHARE) += chip/share.o
w25-y += chip/request.o
w25-y += chip/identify.o
w25-y += chip/prove_commands.o
w25-y += chip/prove_modes.o

w25-y += mtd/protect.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += mtd/protect_exactly.o
w25-y += mtd/environment.o
w25-y += mtd/lock_ioctls.o
w25-y += mtd/refusal.o
w25-y += mtd/read.o
w25-y += mtd/write.o
w25-y += mtd/erase.o
w25-$(CONFIG_MTD_SPI_NOR_W25_OTP) += mtd/otp.o
w25-$(or $(CONFIG_MTD_SPI_NOR_RPMC),$(CONFIG_MTD_SPI_NOR_W25_SYSFS)) += mtd/rpmc_host.o
w25-$(or $(CONFIG_PM),$(CONFIG_MTD_SPI_NOR_W25_SYSFS)) += mtd/restore.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += mtd/reset.o
w25-$(CONFIG_PM) += mtd/sleep.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += mtd/sysfs_controls.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += mtd/sysfs_ranges.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += mtd/sysfs_info.o
w25-$(CONFIG_MTD_SPI_NOR_W25_SYSFS) += mtd/debugfs.o
w25-y += mtd/users.o

w25-y += manufacturer.o

w25-$(CONFIG_MTD_SPI_NOR_W25_KUNIT_TEST) += tests/identify_test.o tests/range_test.o
w25-$(CONFIG_MTD_SPI_NOR_W25_KUNIT_TEST) += tests/erase_plan_test.o tests/lock_rules_test.o

spi-nor-$(CONFIG_MTD_SPI_NOR_W25) += $(addprefix w25/,$(w25-y))

# The bus, not the processor, limits its speed.
ifdef CONFIG_MTD_SPI_NOR_W25_SMALL
$(foreach o,$(w25-y),$(eval CFLAGS_w25/$o += -Os))
endif

include $(or $(w25-top),$(srctree))/include/linux/mtd/w25-compat.mk
