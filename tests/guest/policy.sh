# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What probe unlocks, under each of the kernel's SWP options.
# lanes: debian
# needs: driver-keep driver-unlock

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
	chip w25q64fv sr1=0x1c sr2=0x02
	is "$(state sr1)" "$4"
}

t policy w25 0 541 0x1c
t policy /host/driver-keep.ko 542 541 0x1c
t policy /host/driver-unlock.ko 0 0 0x00
done_testing
