# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The commands of the manual print what it shows. Those of rpmc.rst are in the suite "rpmc".
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# boot w25|stock: with the board's partitions.
boot() {
	[ ! -e $SPI/driver ] || unbind
	driver "$1"
	control power_cycle
	probe
	mtdpart add $MTD u-boot 0 $((512 * K))
	mtdpart add $MTD env $((512 * K)) $((64 * K))
	mtdpart add $MTD firmware $((576 * K)) $((SIZE - 576 * K - SPARE))
	[ "$SPARE" = 0 ] || mtdpart add $MTD spare $((SIZE - SPARE)) "$SPARE"
	echo "/dev/mtd2 0 0x10000" >/etc/fw_env.config
}

the_guide() {
	SPARE=$((64 * K))
	DRIVER=stock new_chip w25r256jv reserved_ones=0
	preload 0 $((40 * K)) 1
	preload $((576 * K)) $((200 * K)) 2
	cd "$(mktemp -d)"
	mtdop fill u-boot.bin 0 $((40 * K)) 3
	mtdop fill firmware.bin 0 $((128 * K)) 4
	sha256sum firmware.bin >firmware.bin.sha256
	boot stock
	manual_is_true guide
	cells 0 $((40 * K)) 1
	cells $((576 * K)) $((200 * K)) 2
	is "$(state stored_sr1) $(state counter3)" "0x00 2"
	# The stock driver's reads at odd places.
	control clear_violations
}

the_page_on_protection() {
	SPARE=0
	new_chip w25q128jv timing=instant
	cd "$(mktemp -d)"
	mtdop fill u-boot.bin 0 $((392 * K)) 3
	boot w25
	manual_is_true protection
	cells 0 $((128 * K)) 3
}

use_the_flash() {
	round_trip $M $((132 * K))
	mtdop fill image 0 $((132 * K)) 1
	flashcp image /dev/mtd1 2>/dev/null
}

the_page_on_fleets() {
	chip w25q256jv
	mtdpart add $MTD u-boot 0 $((384 * K))
	cd "$(mktemp -d)"
	manual_is_true fleet
}

t the_guide
t the_page_on_fleets
t the_page_on_protection
done_testing
