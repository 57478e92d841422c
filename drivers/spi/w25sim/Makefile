# SPDX-License-Identifier: GPL-2.0

# Lowest first: a file uses only those above it. The chip model, which
# tools/libw25sim also builds from this list:
w25sim-y += chip/parts.o
w25sim-y += chip/sfdp.o
w25sim-y += chip/look_alike.o
w25sim-y += chip/cells.o
w25sim-y += chip/dies.o
w25sim-y += chip/log.o
w25sim-y += chip/protect.o
w25sim-y += chip/registers.o
w25sim-y += chip/rpmc.o
w25sim-y += chip/jobs.o
w25sim-y += chip/power.o
w25sim-y += chip/status.o
w25sim-y += chip/array.o
w25sim-y += chip/modes.o
w25sim-y += chip/commands.o
w25sim-y += chip/decode.o
w25sim-y += chip/start.o
w25sim-y += chip/nvram.o
w25sim-y += chip/settings.o
w25sim-y += chip/control.o
w25sim-y += chip/report.o
w25sim-y += chip/chip.o

# The board around it:
w25sim-y += flaws.o
w25sim-y += controller.o
w25sim-y += debugfs.o
w25sim-y += module.o

w25sim-$(CONFIG_SPI_W25SIM_KUNIT_TEST) += tests/host.o
w25sim-$(CONFIG_SPI_W25SIM_KUNIT_TEST) += tests/chip_test.o
w25sim-$(CONFIG_SPI_W25SIM_KUNIT_TEST) += tests/rpmc_test.o
w25sim-$(CONFIG_SPI_W25SIM_KUNIT_TEST) += tests/switches_test.o
w25sim-$(CONFIG_SPI_W25SIM_KUNIT_TEST) += tests/board_test.o

obj-$(CONFIG_SPI_W25SIM) += w25sim.o

include $(or $(w25-top),$(srctree))/include/linux/mtd/w25-compat.mk
