# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Debian's flashrom as a second opinion on protection.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

through_mtd() {
	chip w25q40bv timing=instant
	flashrom -p linux_mtd --wp-range 0,0x20000 --wp-enable
	is "$(state stored_sr1)" 0xa8
	has "$(flashrom -p linux_mtd --wp-status)" "start=0x00000000 length=0x00020000"
	rm -f /tmp/image
	mtdop fill /tmp/image 0 "$SIZE" 1
	if flashrom_unprotects; then
		flashrom -p linux_mtd -w /tmp/image
		cells 0 "$SIZE" 1
		is "$(state stored_sr1)" 0xa8
		preload 0 "$SIZE" 2
	else
		fails "" flashrom -p linux_mtd -w /tmp/image
		cells 0 $((128 * K)) 0
	fi
	flashrom -p linux_mtd --wp-disable --wp-range 0,0
	is "$(state stored_sr1)" 0x00
	flashrom -p linux_mtd -w /tmp/image
	cells 0 "$SIZE" 1
}

# straight_onto_the_chip CHIP FLASHROMS_NAME START LENGTH
straight_onto_the_chip() {
	chip "$1"
	mtdop lock $MTD "$3" "$4"
	after_case
	unbind
	probe spidev
	has "$(flashrom -p linux_spi:dev=/dev/spidev0.0 -c "$2" --wp-status)" \
		"$(printf 'start=0x%08x length=0x%08x' "$3" "$4")"
	control clear_violations
}

t through_mtd
for range in "0 0x1000" "0x7e0000 0x20000" "0 0x7f8000" "0x200000 0x600000" "0 0x800000"; do
	# shellcheck disable=SC2086
	t straight_onto_the_chip w25q64fv W25Q64BV/W25Q64CV/W25Q64FV $range
done
for range in "0 0x10000" "0x1000000 0x1000000" "0x10000 0x1ff0000" "0 0x1800000"; do
	# shellcheck disable=SC2086
	t straight_onto_the_chip w25q256fv W25Q256FV $range
done
done_testing
