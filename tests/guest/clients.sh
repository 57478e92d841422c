# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What fw_setenv, swupdate and mtd-utils leave in the cells and in the status registers.
# lanes: debian
# needs: swupdate

# shellcheck source=tests/guest/clients-lib.sh
. /host/clients-lib.sh

# save FIRST_ROUND LAST_ROUND
save() {
	local round

	for round in $(seq "$1" "$2"); do
		fw_setenv "round$round" "$round"
		saved "$round" || fail "call $round of fw_setenv has not saved the environment"
	done
	nothing_else_changed
}

# refuses OFFSET: that sector is reported as locked, and can be neither erased nor written.
refuses() {
	is "$(mtdop islocked $MTD "$1" $((4 * K)))" 1 "MEMISLOCKED at $1"
	fails EROFS mtdop erase $MTD "$1" $((4 * K))
	fails EROFS mtdop fill $MTD "$1" 16 2
}

# range_is sr1|stored_sr1 BITS: that register has these BP, TB and SEC bits, and CMP is clear.
range_is() {
	is "$(printf 0x%02x $(($(state "$1") & 0x7c)))" "$2" "the range bits of $1"
	is $(($(state "${1%1}2") & 0x40)) 0 CMP
}

protection_bits() {
	grep -E '^(stored_)?sr[123]=' $SIM/state | xargs
	cat $SIM/locks
}

declare_environment() {
	w25ctl protect keep-open --fw-env $ENV_CONFIG
	control clear_stats
}

two_sectors_at_the_top_are_saved_every_time() {
	board w25q64fv open
	target 0x7fe000 0x2000
	environment 1
	save 1 3
}

# a_declared_environment_stays_open CHIP PROTECTION SECTORS COPIES
a_declared_environment_stays_open() {
	local bits

	board "$1" "$2"
	target $((SIZE - $3 * 4 * K)) $(($3 * 4 * K))
	environment "$4"
	bits=$(protection_bits)
	declare_environment
	save 1 3
	is "$(count nv_status_writes volatile_status_writes)" 0 "status writes"
	is "$(protection_bits)" "$bits"
	is "$(cat $SIM/protection_log)" "" "changes of the protection"
	round_trip "$START" "$LENGTH"
}

# a_declared_environment_can_be_locked COMMAND...: and fw_setenv then locks it again.
a_declared_environment_can_be_locked() {
	board w25q64fv open
	target 0x7ff000 0x1000
	environment 1
	declare_environment
	save 1 1
	"$@"
	range_is stored_sr1 0x44
	refuses "$START"
	save 2 3
	range_is sr1 0x44
	range_is stored_sr1 0x44
	refuses "$START"
	flash_unlock /dev/mtd1
	save 4 4
	is "$(mtdop islocked $MTD "$START" 1)" 0
	range_is stored_sr1 0x44
	w25ctl protect clear
	range_is stored_sr1 0x00
}

# an_undeclared_environment_ends_as_under_stock CHIP SR1: in the top 64 KiB, as one erase block.
an_undeclared_environment_ends_as_under_stock() {
	for DRIVER in stock "${DRIVER:-w25}"; do
		board "$1" open
		target $((SIZE - 64 * K)) $((64 * K))
		environment 1
		sed -i 's/0x1000$/0x10000/' $ENV_CONFIG
		save 1 1
		is "$(state sr1) $(state stored_sr1)" "$2 $2" "SR1 under $DRIVER"
	done
	save 2 3
	is "$(state sr1) $(state stored_sr1)" "$2 $2"
}

# a_low_wp_pin_does_not_lock_for_good SR1 OFFSET COMMAND...
a_low_wp_pin_does_not_lock_for_good() {
	local sr1="$1" offset=$(($2))

	shift 2
	board w25q64fv open width=1 wp=low
	target 0x7ff000 0x1000
	environment 1
	"$@"
	range_is sr1 "$sr1"
	refuses $offset
	is $(($(state stored_sr1) & 0x80)) 0 "the stored SRP0"
	has "$(dmesg)" "SRP0 is left out"
	power_cycle
	refuses $offset
	flash_unlock $MTD
	is "$(state stored_sr1)" 0x00
	round_trip $offset $((4 * K))
}

# The nearest range that the chip has is the first 256 KiB.
a_partition_is_unlocked_without_its_neighbour() {
	board w25q16rv all
	target $((320 * K)) $((SIZE - 320 * K))
	flash_unlock /dev/mtd1
	round_trip "$START" $((8 * K))
	round_trip $((SIZE - 4 * K)) $((4 * K))
	refuses $((START - 4 * K))
	refuses 0
	range_is sr1 0x2c
	range_is stored_sr1 0x2c
	nothing_else_changed
}

swupdate_replaces_a_boot_loader_under_block_locks() {
	local version

	board w25r256jv wps-boot
	target 0 $BOOT
	for version in 1 2; do
		mtdop lock $MTD 0 $BOOT
		update $version
		updated $version
	done
	nothing_else_changed
}

# a_hole_that_is_given_back_leaves_the_old_bits CHIP PROTECTION START SECTORS COPIES [SETTING]...
a_hole_that_is_given_back_leaves_the_old_bits() {
	local name="$1" protection="$2" start="$3" sectors="$4" copies="$5"

	shift 5
	board "$name" "$protection" "$@"
	target "$start" $((sectors * 4 * K))
	environment "$copies"
	saving_leaves_the_old_bits
}

# saving_leaves_the_old_bits [FIRST_ROUND]
saving_leaves_the_old_bits() {
	local bits

	bits=$(protection_bits)
	control clear_stats
	save "${1:-1}" 3
	is "$(protection_bits)" "$bits"
	is "$(count nv_status_writes)" 0 "stored status writes"
	refuses "$START"
}

a_hole_does_not_store_volatile_protection() {
	board w25q64fv open
	w25ctl protect set bottom 256K --volatile
	target 0x30000 0x2000
	environment 1
	saving_leaves_the_old_bits
	range_is stored_sr1 0x00
}

# The chip can protect 128 KiB or 256 KiB, but nothing between them.
the_chip_protects_what_it_can_beside_a_hole() {
	board w25q64fv boot
	target 0x3f000 0x1000
	environment 1
	declare_environment
	# The first unlock tries whether the chip takes volatile writes.
	save 1 1
	saving_leaves_the_old_bits 2
	is "$(sort -u $SIM/protection_log | xargs)" "range 0x0 0x20000 range 0x0 0x40000"
}

a_hole_that_is_left_open_ends_with_the_power() {
	board w25q64fv boot
	target 0x30000 0x2000
	flash_erase -q -u $MTD "$START" 2
	cells "$START" "$LENGTH" 0
	range_is sr1 0x28
	range_is stored_sr1 0x28
	refuses $((START - 4 * K))
	refuses $((START + LENGTH))
	power_cycle
	refuses "$START"
	nothing_else_changed
}

t two_sectors_at_the_top_are_saved_every_time
t a_declared_environment_stays_open w25q64fv open 1 1
t a_declared_environment_stays_open w25q16rv open 4 2
t a_declared_environment_stays_open w25q16rv boot 4 2
t a_declared_environment_stays_open w25q16jv wps-boot 2 1
t a_declared_environment_can_be_locked flash_lock /dev/mtd1
t a_declared_environment_can_be_locked w25ctl protect set top 4K
t an_undeclared_environment_ends_as_under_stock w25q40bv 0x00
t an_undeclared_environment_ends_as_under_stock w25q16jv 0x84
t a_low_wp_pin_does_not_lock_for_good 0x44 0x7ff000 flash_lock /dev/mtd1
t a_low_wp_pin_does_not_lock_for_good 0x28 0 w25ctl protect set bottom 256K
t a_partition_is_unlocked_without_its_neighbour
t swupdate_replaces_a_boot_loader_under_block_locks
t a_hole_that_is_given_back_leaves_the_old_bits w25q40bv boot 0x3d000 2 1
t a_hole_that_is_given_back_leaves_the_old_bits w25q16rv all 0x180000 4 2
t a_hole_that_is_given_back_leaves_the_old_bits w25q16jv all 0x50000 1 1 width=1
t a_hole_that_is_given_back_leaves_the_old_bits w25q16jv wps-boot 0x21000 2 1
t a_hole_does_not_store_volatile_protection
t the_chip_protects_what_it_can_beside_a_hole
t a_hole_that_is_left_open_ends_with_the_power
done_testing
