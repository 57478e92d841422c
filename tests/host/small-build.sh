# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What can be checked of the small build without a kernel for MIPS.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

the_scripts_know_every_feature() {
	is "$(sed -n 's/^config MTD_SPI_NOR_W25_//p' $NOR/w25/Kconfig | xargs)" \
		"SMALL ${FEATURES[*]} KUNIT_TEST"
}

the_smallest_build_links() {
	select_lane debian
	prepare_lane
	mkdir -p "$BUILD/$LANE/small"
	logged "$tmp/log" lane_module spi-nor small "$(small_options '')"
}

a_build_without_the_driver_links() {
	select_lane debian
	prepare_lane
	mkdir -p "$BUILD/$LANE/without"
	logged "$tmp/log" lane_module spi-nor without MTD_SPI_NOR_W25=n
}

t the_scripts_know_every_feature
slow t a_build_without_the_driver_links
slow t the_smallest_build_links
done_testing
