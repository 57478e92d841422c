# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What 'make' says when it cannot use the kernel that it is given.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

NOR=drivers/mtd/spi-nor

build() {
	make -s O="$tmp/out" KDIR="$LANE_DIR/kdir" "$@"
}

# fake_headers VERSION_CODE OPTION
fake_headers() {
	mkdir -p "$tmp"/headers/include/{config,generated/uapi/linux}
	echo "#define LINUX_VERSION_CODE $1" >"$tmp/headers/include/generated/uapi/linux/version.h"
	echo "$2" >"$tmp/headers/include/config/auto.conf"
}

missing_headers() {
	fails "set KDIR" build KDIR="$tmp/nothing"
}

missing_source() {
	fails "Install linux-source-6.12, or set KSRC" build KSRC="$tmp/nothing"
}

an_unsupported_series() {
	fake_headers $((5 << 16 | 10 << 8)) CONFIG_MTD_SPI_NOR=m
	fails "Linux 5.10 is not supported" build KDIR="$tmp/headers"
}

a_built_in_spi_nor() {
	fake_headers $((6 << 16 | 12 << 8)) CONFIG_MTD_SPI_NOR=y
	fails "does not have spi-nor as a module" build KDIR="$tmp/headers"
}

a_patch_that_does_not_apply() {
	mkdir -p "$tmp/source/$NOR"
	cp "$LANE_DIR/ksrc/Makefile" "$tmp/source"
	cp -r "$LANE_DIR/ksrc/$NOR/." "$tmp/source/$NOR"
	sed -i 's/late_init/later_init/' "$tmp/source/$NOR/core.h"
	fails "does not apply to $tmp/source" build KSRC="$tmp/source"
}

select_lane debian
prepare_lane

t missing_headers
t missing_source
t an_unsupported_series
t a_built_in_spi_nor
t a_patch_that_does_not_apply
done_testing
