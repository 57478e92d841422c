# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What a chip may do where its datasheet is silent, and what another master may leave.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# lands_where_asked STATE CHIP [SETTING]...: that state is left before each call.
lands_where_asked() {
	local left="$1" at other

	shift
	chip "$@"
	for at in $((32 * K)) $((16 * M + 32 * K)); do
		other=$((at ^ 16 * M))
		preload $at $((32 * K)) 1
		preload $other $((32 * K)) 1
		control left_in "$left"
		mtdop erase $MTD $at $((32 * K))
		cells $at $((32 * K)) 0
		control left_in "$left"
		mtdop fill $MTD $at $K 2
		cells $at $K 2
		control left_in "$left"
		mtdop check $MTD $at $K 2
		cells $other $((32 * K)) 1
	done
}

# locks_and_otp_land_where_asked STATE CHIP [SETTING]...
locks_and_otp_land_where_asked() {
	local left="$1"

	shift
	chip "$@"
	control left_in "$left"
	mtdop lock $MTD $((64 * K)) $((64 * K))
	is "$(cut -c 17 $SIM/locks) $(state locked_units)" "1 1" "the unit, and all"
	mtdop fill /tmp/otp 0 16 2
	control left_in "$left"
	flash_otp_write -u $MTD 0 </tmp/otp
	mtdop check $SIM/security 0 16 2
}

a_reset_in_a_long_write() {
	chip w25q256fv
	mtdop fill $MTD $((16 * M)) $((256 * K)) 1 &
	until [ "$(state ear)" = 0x01 ]; do usleep 1000; done
	control power_cycle
	wait $! || true
	cells 0 $((256 * K)) 0
	control clear_violations
}

leaving_4_byte_mode_sets_the_ear() {
	new_chip w25q256fv left_in=4byte exit_4b_sets_ear=1
	preload 0 $((64 * K)) 1
	preload $((16 * M)) $((64 * K)) 1
	probe
	bootable
	mtdop erase $MTD 0 "$ERASE"
	cells 0 "$ERASE" 0
	cells $((16 * M)) $((64 * K)) 1
}

sr3_may_read_ff() {
	chip w25q16rv reserved_ones=1
	set_attr hold_reset reset
	set_attr drive_strength 100ohm
	is "$(state sr3)" 0xff
	power_cycle
	works
}

a_lock_down_outlasts_a_reset() {
	chip "$1" reset_ends_lock_down=1
	flash_lock $MTD
	set_attr status_lock power-cycle
	unbind
	control reset
	usleep 1000
	probe
	fails EACCES mtdop unlock $MTD 0 "$SIZE"
	power_cycle
	flash_unlock $MTD
}

a_volatile_unlock_stays_volatile() {
	chip w25q257fv sr1=0x3c sr2=0x02 stores_all_registers=1
	w25ctl protect clear --volatile
	set_attr drive_strength 75%
	is "$(state sr1) $(state stored_sr1)" "0x00 0x3c"
}

a_boot_loaders_volatile_lock_stays_volatile() {
	new_chip w25q257fv stores_all_registers=1 sr2=0x02
	control volatile_sr1 0x24
	probe
	is "$(state sr1) $(state stored_sr1)" "0x24 0x00"
}

a_lock_that_the_pin_refuses_to_store() {
	chip w25q16rv wp_with_qe=1
	set_attr persistence volatile
	mtdop lock $MTD 0 $M
	set_attr persistence stored
	control wp low
	fails EACCES mtdop lock $MTD 0 $M
	is "$(state stored_sr1)" 0x00
}

the_pin_counts_in_quad_mode() {
	chip "$1" wp_with_qe=1 wp=low
	w25ctl protect set all
	holds "!($(state stored_sr1) & 0x80)"
	power_cycle
	flash_unlock $MTD
}

a_reserved_bit_is_not_wps() {
	chip w25q16rv sfdp=none reserved_ones=1
	works
}

# The driver reads and writes with 4-byte opcodes, and so has no other cause to look.
parked_whatever_was_left() {
	chip w25r256jv
	control left_in 4byte+ear
	unbind
	bootable
}

a_refused_volatile_write_spoils_no_stored_one() {
	chip w25q64fv width=1 sr1=0x84 wp=low sticky_volatile_enable=1
	set_attr persistence volatile
	fails EACCES mtdop unlock $MTD 0 "$SIZE"
	control wp high
	[ "$1" = same_binding ] || { unbind; probe; }
	set_attr persistence stored
	mtdop unlock $MTD 0 "$SIZE"
	is "$(state stored_sr1)" 0x00
}

a_program_waits_for_an_erase() {
	chip w25q64fv timing=max no_program_in_suspend=1 $SUSPEND
	preload 0 $((64 * K)) 1
	mtdop erase $MTD 0 $((64 * K)) &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	mtdop fill $MTD $M $K 2
	wait $!
	cells $M $K 2
	cells 0 $((64 * K)) 0
	bootable
}

# continuous_read_under_a_pull_down CHIP STATE
continuous_read_under_a_pull_down() {
	new_chip "$1" miso_low=1
	preload 0 "$SIZE" 1
	control left_in "$2"
	probe
	holds "$(grep -c . $W25/generation) == 1"
	mtdop check $MTD 0 $K 1
}

power_has_only_just_come() {
	chip w25q64fv late_power_up=1
	has "$(cat $W25/read_mode)" 4S
	holds "$(state stored_sr2) & 2"
	control no_wel
	fails EIO mtdop erase $MTD 0 "$ERASE"
	has "$(dmesg)" "does not take a write enable"
}

qpi_below_3_volts() {
	chip w25q257fv low_vcc=1 hz=104000000 props=winbond,qpi
	works
}

only_31h_writes_sr2() {
	chip w25q40rl "$@"
	mtdop lock $MTD 0 $((SIZE - 64 * K))
	is "$(state stored_sr1) $(($(state stored_sr2) & 0x40))" "0x84 64" "SR1 and CMP"
	flash_unlock $MTD
	is "$(state stored_sr1) $(($(state stored_sr2) & 0x40))" "0x00 0" "SR1 and CMP"
	works
}

for name in w25r256jv w25q256fv; do
	t lands_where_asked ear $name
	t lands_where_asked 4byte $name
done
t lands_where_asked 3byte+ear w25q257fv
t lands_where_asked ear w25r256jv max_addr_bytes=3
t lands_where_asked 3byte w25q256fv reject=15
t locks_and_otp_land_where_asked ear w25r256jv sr3=0x44
t locks_and_otp_land_where_asked 4byte w25q256fv sr3=0x64
t locks_and_otp_land_where_asked 3byte w25q257fv sr3=0x66
t a_reset_in_a_long_write
t leaving_4_byte_mode_sets_the_ear
t sr3_may_read_ff
for name in w25q16rv w25q64fv w25q257fv; do
	t a_lock_down_outlasts_a_reset $name
done
t a_volatile_unlock_stays_volatile
t a_boot_loaders_volatile_lock_stays_volatile
t a_lock_that_the_pin_refuses_to_store
t a_refused_volatile_write_spoils_no_stored_one same_binding
t a_refused_volatile_write_spoils_no_stored_one next_binding
t the_pin_counts_in_quad_mode w25q16rv
t the_pin_counts_in_quad_mode w25q64fv
t a_reserved_bit_is_not_wps
t parked_whatever_was_left
t a_program_waits_for_an_erase
t continuous_read_under_a_pull_down w25q40bv continuous
t continuous_read_under_a_pull_down w25q16rv continuous_dual
t power_has_only_just_come
t qpi_below_3_volts
t only_31h_writes_sr2
t only_31h_writes_sr2 sfdp=none
done_testing
