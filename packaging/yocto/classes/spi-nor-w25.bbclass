# SPDX-License-Identifier: GPL-2.0
# Adds the driver to whichever kernel is built: KERNEL_CLASSES:append = " spi-nor-w25"

SPI_NOR_W25_OPTIONS ?= "MTD_SPI_NOR_W25 KEYS MTD_SPI_NOR_RPMC"

def spi_nor_w25_files(d):
    top = d.getVar("SPI_NOR_W25_TOP")
    folders = ("Documentation", "drivers", "include", "patches", "scripts", "tests/data")
    return " ".join(f"{top}/{folder}:True" for folder in folders)

spi_nor_w25_patch() {
	"${SPI_NOR_W25_TOP}/scripts/install-in-tree" "${S}"
}
do_patch[postfuncs] += "spi_nor_w25_patch"
do_patch[file-checksums] += "${@spi_nor_w25_files(d)}"

do_configure:append() {
	[ -d "${S}/drivers/mtd/spi-nor/w25" ] ||
		bbfatal "spi-nor-w25: do_patch has not run; run ${SPI_NOR_W25_TOP}/scripts/install-in-tree ${S}"
	for option in ${SPI_NOR_W25_OPTIONS}; do
		"${S}/scripts/config" --file "${B}/.config" --enable $option
	done
	${KERNEL_CONFIG_COMMAND}
	grep -qx CONFIG_MTD_SPI_NOR_W25=y "${B}/.config" ||
		bbfatal "spi-nor-w25: this kernel is configured without CONFIG_MTD_SPI_NOR"
}
