# SPDX-License-Identifier: GPL-2.0
include $(BR2_EXTERNAL_SPI_NOR_W25_PATH)/spi-nor-w25/spi-nor-w25.mk
