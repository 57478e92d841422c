# SPDX-License-Identifier: GPL-2.0

# The chip
w25sim-y := parts.o sfdp.o log.o protect.o rpmc.o jobs.o status.o array.o modes.o
w25sim-y += commands.o decode.o chip.o nvram.o
# The board around it
w25sim-y += flaws.o controller.o control.o debugfs.o module.o

w25sim-$(CONFIG_SPI_W25SIM_KUNIT_TEST) += tests/host.o tests/chip_test.o tests/rpmc_test.o
w25sim-$(CONFIG_SPI_W25SIM_KUNIT_TEST) += tests/switches_test.o tests/board_test.o

obj-$(CONFIG_SPI_W25SIM) += w25sim.o
