# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The kernel's options: what probe unlocks under each for SWP, and OpenWrt's for erasing.
# lanes: debian
# needs: driver-keep driver-unlock driver-variable

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# policy DRIVER UNITS_AFTER_POWER_UP UNITS_AFTER_BOOT_LOADER SR1
policy() {
	local DRIVER="$1"

	chip w25r256jv sr3=0x44
	is "$(state locked_units)" "$2"
	new_chip w25r256jv sr3=0x44
	control lock_unit $((20 * M)) 0
	probe
	is "$(state locked_units)" "$3"
	holds "$(state sr3) & 4"
	# The kernel's entry for this ID has locking.
	chip w25q128fv sr1=0x1c sr2=0x02
	is "$(state sr1)" "$4"
}

# variable_erase CHIP OPCODE_4K OPCODE_64K: the erase size is 64 KiB, yet a sector can be erased.
variable_erase() {
	local DRIVER=/host/driver-variable.ko at

	chip "$1"
	is "$ERASE" $((64 * K)) "erase size"
	at=$((SIZE - 256 * K))
	preload $at $((256 * K)) 1
	control clear_stats
	mtdop erase $MTD $((at + 60 * K)) $((76 * K))
	is "$(count "op_$2") $(count "op_$3")" "3 1" "erase commands"
	fails EINVAL mtdop erase $MTD $((at + K)) $((4 * K))
	cells $at $((60 * K)) 1
	cells $((at + 60 * K)) $((76 * K)) 0
	cells $((at + 136 * K)) $((120 * K)) 1
	mtdop fill /tmp/image 0 $K 2
	exits 0 '"typical_ms":' write /tmp/image $MTD --dry-run --json
}

t variable_erase w25q128jv 20 d8
t variable_erase w25r256jv 21 dc
t policy w25 0 541 0x1c
t policy /host/driver-keep.ko 542 541 0x1c
t policy /host/driver-unlock.ko 0 0 0x00
done_testing
