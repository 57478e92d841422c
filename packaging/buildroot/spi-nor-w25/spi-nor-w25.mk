# SPDX-License-Identifier: GPL-2.0
# This tree lies in the project's checkout, and takes all from there.

SPI_NOR_W25_TOP := $(realpath $(BR2_EXTERNAL_SPI_NOR_W25_PATH)/../..)
SPI_NOR_W25_SITE = $(SPI_NOR_W25_TOP)
SPI_NOR_W25_SITE_METHOD = local
SPI_NOR_W25_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude=/build
SPI_NOR_W25_LICENSE = GPL-2.0
SPI_NOR_W25_LICENSE_FILES = COPYING

define SPI_NOR_W25_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D)/tools/w25ctl O=$(@D)/out
endef

define SPI_NOR_W25_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D)/tools/w25ctl O=$(@D)/out \
		PREFIX=/usr DESTDIR=$(TARGET_DIR) install
	$(INSTALL) -D -m 644 $(@D)/packaging/w25ctl.default $(TARGET_DIR)/etc/default/w25ctl
endef

# With systemd, the udev rule does the same.
define SPI_NOR_W25_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 755 $(SPI_NOR_W25_PKGDIR)/S15w25ctl $(TARGET_DIR)/etc/init.d/S15w25ctl
endef

define SPI_NOR_W25_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_SPI_NOR_W25)
	$(if $(BR2_PACKAGE_SPI_NOR_W25_RPMC),$(call KCONFIG_ENABLE_OPT,CONFIG_KEYS))
	$(if $(BR2_PACKAGE_SPI_NOR_W25_RPMC),$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_SPI_NOR_RPMC))
endef

define SPI_NOR_W25_PATCH_KERNEL
	$(SPI_NOR_W25_TOP)/scripts/install-in-tree $(LINUX_DIR)
endef

# Buildroot patches a kernel only once, and never one from LINUX_OVERRIDE_SRCDIR.
define SPI_NOR_W25_CHECK_KERNEL
	@grep -qx CONFIG_MTD_SPI_NOR_W25=y $(LINUX_DIR)/.config || { \
		echo "spi-nor-w25: the kernel lacks the driver. It needs CONFIG_MTD_SPI_NOR, and either"; \
		echo "'make linux-dirclean', or scripts/install-in-tree in its LINUX_OVERRIDE_SRCDIR"; \
		exit 1; }
endef

ifeq ($(BR2_PACKAGE_SPI_NOR_W25),y)
LINUX_POST_PATCH_HOOKS += SPI_NOR_W25_PATCH_KERNEL
LINUX_PRE_BUILD_HOOKS += SPI_NOR_W25_CHECK_KERNEL
endif

$(eval $(generic-package))
