# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The 32 MiB parts: every address is reached, and a boot ROM can always read.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# method CHIP METHOD [SETTING]...: checked after each kind of call.
method() {
	local name="$1" method="$2" high=$((24 * M)) sr3

	shift 2
	chip "$name" "$@"
	sr3=$(state stored_sr3)
	is "$(cat $W25/addressing)" "$method"
	bootable
	works
	mtdop erase $MTD $high "$ERASE"
	bootable
	mtdop fill $MTD $high $K 1
	bootable
	mtdop check $MTD $high $K 1
	bootable
	cells $high $K 1
	cells $((8 * M)) $K 0
	[ "$method" = 4-byte-opcodes ] || is "$(count op_12 op_34 op_21 op_dc)" 0 "4-byte opcodes"
	unbind
	bootable
	is "$(state stored_sr3)" "$sr3" "stored SR3"
}

# Only the host is reset, so the driver cannot say goodbye. Prints what 03h reads.
boot_after_watchdog() {
	local address="$1"

	shift
	chip "$@" width=1
	printf boot >/tmp/boot
	dd if=/tmp/boot of=$SIM/array conv=notrunc status=none
	mtdop fill $MTD $((17 * M)) $K 1
	control host_reset
	unbind
	control host_boot
	probe spidev
	spiop /dev/spidev0.0 "03$address" 4
}

a_boot_rom_can_read() {
	is "$(boot_after_watchdog "$@")" 626f6f74 "the boot sector"
}

not_so_with_the_stock_driver() {
	local found

	found=$(DRIVER=stock boot_after_watchdog 000000 w25q256fv)
	is ${#found} 8 digits
	[ "$found" != 626f6f74 ] || fail "the boot sector was read"
	control clear_violations
}

an_unproved_mode_stays_as_under_stock() {
	chip w25q256fv "$1"
	control clear_stats
	works
	is "$(state ads) $(count op_e9)" "1 0" "ADS, and commands to leave that mode"
	control reset
	usleep 1000
	works
}

what_cannot_be_reached_is_refused() {
	local line=$((16 * M))

	chip "$1" max_addr_bytes=3 reject=c5+c8 exit_4b_sets_ear=0
	round_trip $((line - ERASE)) "$ERASE"
	preload 0 "$ERASE" 3
	fails EOPNOTSUPP mtdop erase $MTD $((line - ERASE)) $((2 * ERASE))
	fails EOPNOTSUPP mtdop fill $MTD $((line - 8)) 16 4
	fails EOPNOTSUPP mtdop check $MTD $line 16 0
	cells $((line - ERASE)) "$ERASE" 2
	cells 0 "$ERASE" 3
	bootable
}

t method w25q257fv 4-byte-mode
t method w25q257fv 4-byte-mode sr3=0x60
t method w25q256fv 4-byte-mode
t method w25q256fv 4-byte-mode ear_4b=0
t method w25q256fv 4-byte-mode reject=c5+c8 ear_4b=1 exit_4b_sets_ear=0
t method w25q256jv 4-byte-mode sfdp=none
t method w25q256jv 4-byte-opcodes
t method w25r256jv 4-byte-opcodes
t method w25r256jv 4-byte-opcodes ear_4b=0
t method w25r256jv 4-byte-opcodes sr3=0x42
t method w25r256jv 4-byte-opcodes reject=c5+c8 exit_4b_sets_ear=1
t method w25q256fv 4-byte-mode left_in=4byte
t method w25q257fv 4-byte-mode left_in=3byte
for name in $LARGE_CHIPS; do
	t method "$name" extended-address-register max_addr_bytes=3
	t what_cannot_be_reached_is_refused "$name"
done
t a_boot_rom_can_read 000000 w25q256fv
t a_boot_rom_can_read 000000 w25q256jv
t a_boot_rom_can_read 000000 w25r256jv
t a_boot_rom_can_read 000000 w25q257fv sr3=0x60
t a_boot_rom_can_read 00000000 w25q257fv
t not_so_with_the_stock_driver
for setting in reject=15 deaf=15 deaf=e9; do
	t an_unproved_mode_stays_as_under_stock $setting
done
done_testing
