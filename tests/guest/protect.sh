# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Range protection, block locks, and what guards the status registers.
# lanes: debian debian-6.1 debian-newest mips

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# Both ends of the chip refuse writes and erases, keep their data, and say so.
wholly_protected() {
	local at

	for at in 0 $((SIZE - ERASE)); do
		preload $at "$ERASE" 1
		fails EROFS mtdop erase $MTD $at "$ERASE"
		fails EROFS mtdop fill $MTD $at 16 2
		cells $at "$ERASE" 1
	done
	is "$(mtdop islocked $MTD 0 "$SIZE")" 1
}

protected_is_refused_until_unlocked() {
	chip "$@"
	wholly_protected
	flash_unlock $MTD
	is "$(mtdop islocked $MTD 0 1)" 0
	round_trip 0 "$ERASE"
}

the_stock_driver_reports_success() {
	DRIVER=stock chip w25q64fv sr1=0x1c sr2=0x02
	fails "not supported" flash_lock $MTD
	preload 0 "$ERASE" 1
	mtdop erase $MTD 0 "$ERASE"
	cells 0 "$ERASE" 1
	control clear_violations
}

nothing_changes_if_one_byte_is_protected() {
	local edge=$((8 * M - 128 * K))

	chip w25q64fv sr1=0x04
	preload $((edge - 64 * K)) $((128 * K)) 1
	fails EROFS mtdop erase $MTD $((edge - 64 * K)) $((128 * K))
	fails EROFS mtdop fill $MTD $((edge - 999)) 1000 2
	cells $((edge - 64 * K)) $((128 * K)) 1
}

a_plain_write_asks_nothing() {
	chip "$@"
	mtdop lock $MTD $((SIZE - 128 * K)) $((128 * K))
	# That lane runs in real time, where a page might be done before the first look.
	! in_small_build || control time_scale 10000
	control clear_stats
	mtdop fill $MTD 0 $K 1
	is "$(count op_06) $(count op_9f)" "4 1" "write enables and ID reads"
	is "$(count ops)" "$(count op_06 op_02 op_12 op_05 op_9f)" operations
}

locking_keeps_the_other_bits() {
	chip "$1" sr1=0x1c sr2=0x4a
	mtdop lock $MTD 0 $((SIZE - SIZE / 8))
	holds "($(state stored_sr2) & 0xfb) == 0x4a"
	mtdop unlock $MTD 0 "$SIZE"
	holds "($(state stored_sr2) & 0xfb) == 0x0a"
	[ "$1" != w25q64fv ] || is "$(count op_15 op_31 op_11)" 0 "SR3 opcodes"
	works
}

through_a_partition() {
	chip w25q64fv
	mtdpart add $MTD top $((8 * M - 32 * K)) $((32 * K))
	flash_lock /dev/mtd1
	is "$(state sr1)" 0xd0
	has "$(flash_lock -i /dev/mtd1)" "Lock status: locked"
	fails EROFS mtdop fill /dev/mtd1 0 1 1
	flash_unlock /dev/mtd1
	is "$(state sr1)" 0x00
}

an_impossible_range_names_its_neighbours() {
	chip w25q64fv
	fails EINVAL mtdop lock $MTD 0 $((64 * K))
	has "$(dmesg)" "the nearest are 0x0+0x8000 and 0x0+0x20000"
	mtdop lock $MTD 0 $M
	fails EINVAL mtdop lock $MTD $((7 * M)) $M
	has "$(dmesg)" "the smallest that holds all is 0x0+0x800000"
	is "$(state sr1)" 0xb0
}

unlisted_bits_are_read_and_left() {
	chip "$1" sr1=0x58 sr2=0x42
	whole is "$(cat $W25/protected_ranges)" "0x0 $(printf %#x $((SIZE - 32 * K)))"
	flash_unlock $MTD
	holds "$(state sr1) == 0 && ($(state sr2) & 0x40) == 0"
}

# srp0 SR1 [SETTING]
srp0() {
	chip w25q64fv width=1 "${2:-wp=high}"
	mtdop lock $MTD 0 $((256 * K))
	is "$(state stored_sr1)" "$1"
	mtdop unlock $MTD $((128 * K)) $((128 * K))
	is $(($(state stored_sr1))) $(($1 - 4))
	mtdop unlock $MTD 0 $((128 * K))
	is "$(state stored_sr1)" 0x00
}

the_wp_pin_refuses_an_unlock() {
	chip "$1" width=1 wp=low
	mtdop lock $MTD 0 $((SIZE - SIZE / 8))
	whole is "$(cat $W25/status_lock)" wp-pin
	fails EACCES mtdop unlock $MTD 0 "$SIZE"
	is "$(mtdop islocked $MTD 0 $((SIZE - SIZE / 8)))" 1
	bootable
	control wp high
	mtdop unlock $MTD 0 "$SIZE"
}

# srp0_is_left_out CHIP SETTING...: a pin that is low, or cannot be seen.
srp0_is_left_out() {
	chip "$@" width=1 wp=low
	flash_lock $MTD
	has "$(dmesg)" "SRP0 is left out"
	holds "!($(state stored_sr1) & 0x80)"
	power_cycle
	wholly_protected
	flash_unlock $MTD
}

srp0_by_name() {
	chip w25q64fv width=1 wp=low sr1=0x1c
	set_attr status_lock wp-pin
	is "$(state stored_sr1)" 0x9c
	power_cycle
	fails EACCES mtdop unlock $MTD 0 "$SIZE"
}

the_driver_holds_what_the_chip_cannot() {
	chip w25q64fv sr1=0x30
	mtdop unlock $MTD $((M - 4 * K)) $((4 * K))
	whole is "$(cat $W25/protected_ranges $W25/held_ranges | xargs)" "0x0 0x80000 0x80000 0x7f000"
	is "$(state stored_sr1) $(mtdop islocked $MTD 0 $((M - 4 * K)))" "0x2c 1"
	round_trip $((M - 4 * K)) $((4 * K))
	fails EROFS mtdop erase $MTD $((M - 8 * K)) $((8 * K))
	fails EROFS mtdop fill $MTD $((512 * K)) 16 1
	mtdop lock $MTD $((M - 4 * K)) $((4 * K))
	is "$(state sr1) $(state stored_sr1)" "0x30 0x30"
	! in_small_build || return 0
	is "$(cat $W25/held_ranges)" ""
	mtdop unlock $MTD $((M - 4 * K)) $((4 * K))
	set_attr protected_ranges "0 0x8000"
	is "$(cat $W25/held_ranges)" ""
	fails EINVAL mtdop lock $MTD $((M - 4 * K)) $((4 * K))
}

an_opened_sector_is_written_within_the_range() {
	chip "$1" sr1=0x3c
	mtdop unlock $MTD $((128 * K)) $((4 * K))
	is "$(mtdop islocked $MTD $((128 * K)) 1) $(mtdop islocked $MTD 0 $((128 * K)))" "0 1"
	round_trip $((128 * K)) $((4 * K))
	is "$(state sr1) $(state stored_sr1)" "0x3c 0x3c"
	fails EROFS mtdop erase $MTD $((128 * K)) $((8 * K))
	mtdop lock $MTD $((128 * K)) $((4 * K))
	fails EROFS mtdop erase $MTD $((128 * K)) $((4 * K))
}

an_updater_stores_no_temporary_state() {
	chip w25q64fv sr1=0x28
	set_attr persistence volatile
	set_attr protected_ranges "0 0"
	set_attr persistence stored
	mtdop unlock $MTD $((64 * K)) $((4 * K))
	is "$(state sr1) $(state stored_sr1)" "0x00 0x28"
}

environments_add_up() {
	local text

	chip w25q64fv
	set_attr keep_open "$(printf '0x3000 0x1000\n0x1000 4096\n0x8000 0x1000')"
	set_attr keep_open "0x2000 0x1000"
	for text in "" "0x1 0x1000" "0x7ff000 0x2000" "$(printf '0x20000 0x1000\nx')"; do
		fails "Invalid argument" set_attr keep_open "$text"
	done
	fails "No space" set_attr keep_open "$(seq 65536 8192 196608 | sed 's/$/ 4096/')"
	is "$(xargs <$W25/keep_open)" "0x1000 0x3000 0x8000 0x1000"
	set_attr keep_open "0 0"
	is "$(cat $W25/keep_open)" ""
}

# Nothing that can be read back would change. The datasheets do not say what becomes of WEL.
the_wp_pin_refuses_to_store() {
	chip w25q64fv width=1 "$@"
	set_attr persistence volatile
	mtdop lock $MTD 0 $M
	set_attr persistence stored
	control wp low
	fails EACCES mtdop lock $MTD 0 $M
	is "$(state stored_sr1)" 0x00
	control wp high
	mtdop lock $MTD 0 $M
	is "$(state stored_sr1)" "$(state sr1)"
}

# reserved_bits_are_ignored CHIP [SETTING]
reserved_bits_are_ignored() {
	chip "$@" reserved_ones=1
	mtdop lock $MTD $((SIZE - 128 * K)) $((128 * K))
	fails EROFS mtdop erase $MTD $((SIZE - ERASE)) "$ERASE"
	mtdop unlock $MTD 0 "$SIZE"
	round_trip $((SIZE - ERASE)) "$ERASE"
}

lock_down_ends_with_the_power() {
	chip "$1"
	flash_lock $MTD
	set_attr status_lock power-cycle
	holds "$(state sr2) & 1"
	[ "$1" = w25q16rv ] || holds "!(($(state sr1) | $(state stored_sr1)) & 0x80)"
	is "$(cat $W25/status_lock)" power-cycle
	fails EACCES mtdop unlock $MTD 0 "$SIZE"
	fails "Invalid argument" set_attr status_lock permanent
	wholly_protected
	bootable
	power_cycle
	wholly_protected
	flash_unlock $MTD
}

volatile_values_are_never_stored() {
	chip "$1"
	set_attr persistence volatile
	control clear_stats
	mtdop lock $MTD 0 $((SIZE - SIZE / 8))
	is "$(count nv_status_writes)" 0 "stored writes"
	set_attr persistence stored
	flash_otp_lock -u $MTD 0 256 >/dev/null <<-EOF
		y
	EOF
	holds "$(state stored_sr1) == 0 && ($(state stored_sr2) & 0x48) == 0x08"
	is "$(mtdop islocked $MTD 0 $((SIZE - SIZE / 8)))" 1
	power_cycle
	is "$(cat $W25/protected_ranges)" ""
}

a_volatile_range_can_be_stored() {
	chip w25q64fv
	set_attr persistence volatile
	set_attr protected_ranges "0 0x20000"
	set_attr persistence stored
	mtdop lock $MTD 0 $((128 * K))
	is "$(state stored_sr1)" 0xa4
}

a_reset_behind_the_drivers_back() {
	chip w25r256jv sr3=0x44
	control power_cycle
	fails EROFS mtdop fill $MTD 0 16 1
	control clear_violations
	wholly_protected
	chip w25q64fv
	set_attr persistence volatile
	flash_lock $MTD
	control power_cycle
	works
}

single_units() {
	chip "$@"
	control clear_stats
	flash_lock $MTD
	is "$(count op_7e) $(count op_36)" "1 0" "global and single locks"
	wholly_protected
	mtdop unlock $MTD $((SIZE - 4 * K)) $((4 * K))
	mtdop unlock $MTD $((SIZE / 2 + 64 * K)) $((64 * K))
	is "$(state locked_units)" $((SIZE / (64 * K) + 30 - 2))
	round_trip $((SIZE / 2 + 64 * K)) $((64 * K))
	fails EROFS mtdop fill $MTD $((64 * K)) 1 1
	mtdop lock $MTD $((SIZE / 2 + 64 * K)) $((4 * K))
	is "$(cat $W25/held_ranges)" "$(printf %#x $((SIZE / 2 + 64 * K))) 0x1000"
	set_attr protected_ranges "0 0"
	fails EINVAL mtdop lock $MTD $((SIZE / 2 + 64 * K)) $((4 * K))
	has "$(dmesg)" "and $(printf %#x $((SIZE / 2 + 64 * K)))+0x10000"
	holds "$(state sr3) & $(state stored_sr3) & 4"
	bootable
}

every_other_unit_is_listed() {
	local at

	new_chip w25r256jv sr3=0x44
	for at in $(seq $((64 * K)) $((128 * K)) $((SIZE - 128 * K))); do
		control lock_unit "$at" 0
	done
	probe
	is "$(wc -l <$W25/protected_ranges)" 256
	is "$(tail -n 1 $W25/protected_ranges)" "0x1fe0000 0x20000"
}

the_scheme_changes_without_a_gap() {
	chip "$1"
	mtdop lock $MTD 0 $((256 * K))
	control clear_stats
	set_attr protection_scheme block
	holds "$(state stored_sr3) & 4"
	is "$(cat $W25/protected_ranges)" "0x0 0x40000"
	is "$(state locked_units)" 19
	is "$(awk '$1 != "block" || $2 < 19' $SIM/protection_log)" "" "steps with less"
	mtdop lock $MTD $((320 * K)) $((64 * K))
	control clear_stats
	set_attr protection_scheme range
	is "$(cat $W25/protected_ranges)" "0x0 0x80000"
	is "$(wc -l <$SIM/protection_log)" 1 steps
	holds "!($(state stored_sr3) & 4)"
}

# control_file CHIP FILE WORD SR3
control_file() {
	local sr3

	chip "$1" reserved_ones=0
	sr3=$(state stored_sr3)
	set_attr persistence volatile
	set_attr "$2" "$3"
	is "$(cat "$W25/$2") $(state sr3)" "$3 $4"
	[ "$2" = power_up_address_bytes ] || is "$(state stored_sr3)" "$sr3"
	set_attr persistence stored
	set_attr "$2" "$3"
	fails "Invalid argument" set_attr "$2" nonsense
	works
	bootable
	power_cycle
	is "$(state sr3)" "$4"
}

the_ranges_on_offer() {
	chip w25q40bv
	# Seven lengths at either end, their complements but for the half, and all.
	is "$(wc -l <$W25/available_ranges)" 27
	is "$(head -n 2 $W25/available_ranges | xargs)" "0x0 0x1000 0x7f000 0x1000"
	fails "No such" ls $W25/drive_strength
	fails "No such" ls $W25/lock_unit_sizes
	for text in "" 0 "0 1" "0x80000 0x1000" "1 0xffffffff" "-1 5" "0 4096 x"; do
		fails "Invalid argument" set_attr protected_ranges "$text"
	done
	is "$(state sr1)" 0x00
}

writes_need_cap_sys_admin() {
	chip w25q257fv reserved_ones=0
	chmod 666 $W25/protected_ranges $W25/drive_strength
	fails "not permitted" su nobody -c "echo 0 0x10000 >$W25/protected_ranges"
	fails "not permitted" su nobody -c "echo 100% >$W25/drive_strength"
	is "$(state sr1) $(state sr3)" "0x00 0x63"
}

# The table in params without its head, and the map.
pictures() {
	cd /sys/kernel/debug/spi-nor/spi0.0
	sed -n '/^locked sectors/,/^$/p' params | grep -E '^ [0-9a-f]{8}-'
	cat locked-sectors-map
}

debugfs_shows_what_is_locked() {
	# BP0 and TB: the first 128 KiB.
	chip w25q64fv sr1=0x24
	is "$(pictures)" " 00000000-0001ffff |   locked | 1
 00020000-007fffff | unlocked | 63
Locked sectors map (x: locked, .: unlocked, unit: 128kiB)
 0x00000000 (#    0): x............... ................ ................ ................ "
	mtdop lock $MTD 0 "$SIZE"
	mtdop unlock $MTD $((4 * M)) $((4 * K))
	is "$(pictures)" " 00000000-003fffff |   locked | 32
 00400000-00400fff | unlocked | 0
 00401000-007fffff |   locked | 31
Locked sectors map (x: locked, .: unlocked, unit: 128kiB)
 0x00000000 (#    0): xxxxxxxxxxxxxxxx xxxxxxxxxxxxxxxx .xxxxxxxxxxxxxxx xxxxxxxxxxxxxxxx "
}

# debugfs_is_as_under_stock CHIP SR1
debugfs_is_as_under_stock() {
	local stock

	DRIVER=stock chip "$1" "sr1=$2" width=1
	stock=$(pictures)
	chip "$1" "sr1=$2" width=1
	is "$(pictures)" "$stock"
}

for name in $PARTS; do
	t protected_is_refused_until_unlocked "$name" sr1=0x3c
	t protected_is_refused_until_unlocked "$name" sr2=0x42
	whole t lock_down_ends_with_the_power "$name"
	whole t volatile_values_are_never_stored "$name"
done
t the_stock_driver_reports_success
t nothing_changes_if_one_byte_is_protected
t a_plain_write_asks_nothing w25q64fv
whole t a_plain_write_asks_nothing w25r256jv sr3=0x44
for name in w25q16rv w25q16jv w25q64fv w25q64jv; do
	t locking_keeps_the_other_bits $name
done
t through_a_partition
t an_impossible_range_names_its_neighbours
t unlisted_bits_are_read_and_left w25q16rv
t unlisted_bits_are_read_and_left w25q64fv
t srp0 0xa8
t srp0 0x28 props=no-wp
for name in w25q40bv w25q16rv w25q64fv; do
	t the_wp_pin_refuses_an_unlock $name
done
whole t the_wp_pin_refuses_an_unlock w25q257fv
for name in w25q40bv w25q64jv; do
	t srp0_is_left_out $name
done
whole t srp0_is_left_out w25q257fv
t srp0_is_left_out w25q64fv sfdp=none
whole t srp0_by_name
t the_driver_holds_what_the_chip_cannot
for name in $PARTS; do
	t an_opened_sector_is_written_within_the_range "$name"
done
whole t an_updater_stores_no_temporary_state
whole t environments_add_up
whole t a_volatile_range_can_be_stored
whole t a_reset_behind_the_drivers_back
whole t single_units w25q16jv sr3=0x64
whole t single_units w25q64jv sr3=0x64
whole t single_units w25q257fv sr3=0x66
whole t single_units w25q257fv sr3=0x64
whole t single_units w25r256jv sr3=0x44
whole t single_units w25r256jv sr3=0x46 max_addr_bytes=3
whole t every_other_unit_is_listed
whole t the_scheme_changes_without_a_gap w25q64jv
whole t the_scheme_changes_without_a_gap w25q257fv
whole t control_file w25q16rv drive_strength 25ohm 0x00
whole t control_file w25q257fv drive_strength 75% 0x23
whole t control_file w25q257fv hold_reset reset 0xe3
whole t control_file w25q257fv power_up_address_bytes 3 0x60
whole t control_file w25r256jv power_up_address_bytes 4 0x43
whole t the_wp_pin_refuses_to_store
whole t the_wp_pin_refuses_to_store refusal_clears_wel=1
for name in $PARTS; do
	t reserved_bits_are_ignored "$name"
done
whole t reserved_bits_are_ignored w25r256jv sr3=0x44
whole t the_ranges_on_offer
whole t debugfs_shows_what_is_locked
if stock_has locked-sectors-map; then
	whole t debugfs_is_as_under_stock w25q16jv 0x00
	whole t debugfs_is_as_under_stock w25q128jv 0x28
	whole t debugfs_is_as_under_stock w25q256jw 0x14
fi
whole t writes_need_cap_sys_admin
done_testing
