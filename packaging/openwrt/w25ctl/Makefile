# SPDX-License-Identifier: GPL-2.0
# This feed lies in the project's checkout, and takes all from there.

include $(TOPDIR)/rules.mk

W25_TOP := $(realpath $(CURDIR)/../../..)

PKG_NAME := w25ctl
PKG_VERSION := $(shell cat $(W25_TOP)/VERSION)
PKG_RELEASE := 1
PKG_LICENSE := GPL-2.0-only
PKG_FILE_DEPENDS := $(W25_TOP)/tools $(W25_TOP)/include

include $(INCLUDE_DIR)/package.mk

define Package/w25ctl
  SECTION := utils
  CATEGORY := Utilities
  TITLE := Inspect, protect and update a Winbond W25 flash
endef

define Package/w25ctl/conffiles
/etc/config/w25ctl
endef

define Build/Compile
	$(MAKE) -C $(W25_TOP)/tools/w25ctl O=$(PKG_BUILD_DIR) CC="$(TARGET_CC)" \
		CPPFLAGS="$(TARGET_CPPFLAGS)" CFLAGS="$(TARGET_CFLAGS)" LDFLAGS="$(TARGET_LDFLAGS)"
endef

define Package/w25ctl/install
	$(INSTALL_DIR) $(1)/usr/sbin $(1)/usr/share/w25ctl $(1)/etc/init.d $(1)/etc/config
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/bin/w25ctl $(1)/usr/sbin
	$(INSTALL_BIN) $(W25_TOP)/tools/w25ctl/protect-at-boot $(1)/usr/share/w25ctl
	$(INSTALL_CONF) ./w25ctl.config $(1)/etc/config/w25ctl
	$(INSTALL_BIN) ./w25ctl.init $(1)/etc/init.d/w25ctl
endef

$(eval $(call BuildPackage,w25ctl))
