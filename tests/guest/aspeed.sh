# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# QEMU's own flash models behind the Aspeed controller, neither written for this project.
# lanes: debug

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# find_flash LABEL: its number.
find_flash() {
	[ -e /sys/module/spi_aspeed_smc ] || modprobe spi-aspeed-smc
	sed -n "s/^mtd\([0-9]*\):.*\"$1\"/\1/p" /proc/mtd
}

# copy NUMBER START SEED: flashcp into a partition.
copy() {
	mtdpart add "/dev/mtd$1" "at-$2" "$2" $((128 * K))
	rm -f /tmp/image
	mtdop fill /tmp/image "$2" $((128 * K)) "$3"
	dd if=/tmp/image of=/tmp/part bs=64k skip=$(($2 / 65536)) status=none
	flashcp /tmp/part "/dev/mtd$(find_flash "at-$2")"
}

# flash LABEL GENERATION START...
flash() {
	local n start

	n=$(find_flash "$1")
	is "$(cat "/sys/class/mtd/mtd$n/device/w25/generation")" "$2"
	shift 2
	for start; do
		copy "$n" "$start" 1
	done
	for start; do
		mtdop check "/dev/mtd$n" "$start" $((128 * K)) 1
		mtdop erase "/dev/mtd$n" "$start" $((64 * K))
		mtdop check "/dev/mtd$n" "$start" $((64 * K)) 0
	done
}

t flash qemu-w25q256 fv $((4 * M)) $((16 * M - 64 * K)) $((20 * M))
t flash qemu-w25q64 unknown 0 $((7 * M))
done_testing
