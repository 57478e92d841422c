# SPDX-License-Identifier: GPL-2.0
SUMMARY = "Inspect, protect and update a Winbond W25 flash"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"
PV = "${@oe.utils.read_file(d.expand('${SPI_NOR_W25_TOP}/VERSION'))}"

FILESEXTRAPATHS:prepend := "${SPI_NOR_W25_TOP}:"
SRC_URI = " \
    file://COPYING;subdir=${BP} \
    file://VERSION;subdir=${BP} \
    file://include;subdir=${BP} \
    file://packaging/w25ctl.default;subdir=${BP} \
    file://scripts/report;subdir=${BP} \
    file://tools;subdir=${BP} \
"

inherit bash-completion

EXTRA_OEMAKE = "-C ${S}/tools/w25ctl O=${B}/out PREFIX=${prefix} RULES_DIR=${nonarch_base_libdir}/udev/rules.d"

do_configure[noexec] = "1"

do_compile() {
	oe_runmake
}

# The udev rule declares the boot loader's environment, and protects, at each boot.
do_install() {
	oe_runmake install DESTDIR=${D}
	install -D -m 644 ${S}/packaging/w25ctl.default ${D}${sysconfdir}/default/w25ctl
}

CONFFILES:${PN} = "${sysconfdir}/default/w25ctl"
