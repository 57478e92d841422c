# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Results of the lock ioctls that a user must be able to tell beforehand.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# in_one_process lock|unlock OFFSET LENGTH...
in_one_process() {
	mtdop locks $MTD "$@" </dev/null >/dev/null
}

# with_file_open lock|unlock OFFSET LENGTH...: the process keeps its file until close_file.
with_file_open() {
	rm -f /tmp/input /tmp/output
	mkfifo /tmp/input /tmp/output
	mtdop locks $MTD "$@" </tmp/input >/tmp/output &
	HOLDER=$!
	exec 8>/tmp/input
	is "$(head -n 1 /tmp/output)" "done"
}

close_file() {
	exec 8>&-
	wait "$HOLDER"
}

a_lock_after_unlocks_by_block_locks() {
	chip w25q128jv
	# shellcheck disable=SC2046
	in_one_process $(seq 0 65536 262144 | sed 's/.*/unlock & 65536/') lock 0 $((320 * K))
	is "$(state sr1) $(state stored_sr1) $(cat $W25/held_ranges)" "0xa4 0xa4 0x40000 0x10000"
}

what_is_only_held_opens_under_a_low_pin() {
	chip w25q32jv width=1 wp=low
	flash_lock $MTD 0 48
	flash_unlock $MTD 0x20000 16
	round_trip $((128 * K)) $((64 * K))
	fails EACCES mtdop unlock $MTD 0 $((64 * K))
}

# giving_back_restores_srp0 START LENGTH START LENGTH: the two pieces that are unlocked, in KiB.
giving_back_restores_srp0() {
	chip w25q128jv
	mtdop lock $MTD 0 $((320 * K))
	mtdop unlock $MTD $(($1 * K)) $(($2 * K))
	mtdop unlock $MTD $(($3 * K)) $(($4 * K))
	is "$(state stored_sr1)" 0x00
	mtdop lock $MTD 0 $((320 * K))
	is "$(state sr1) $(state stored_sr1)" "0xa4 0xa4"
}

a_lock_is_stored_when_it_returns() {
	chip w25q128jv
	with_file_open lock 0 $((320 * K)) unlock 0 $((320 * K)) lock 0 $((320 * K))
	is "$(state stored_sr1)" 0xa4
	close_file
}

an_unlock_in_the_middle_ends_with_the_power() {
	chip w25q128jv sr1=0x1c
	flash_unlock $MTD 0x40000 16
	round_trip $((256 * K)) $((64 * K))
	fails EROFS mtdop erase $MTD 0 "$ERASE"
	power_cycle
	is "$(state sr1) $(chip_protects)" "0x1c range 0x0 0x1000000"
}

an_unlock_at_the_free_end_is_rounded_and_stored() {
	chip w25q128jv sr1=0x2c
	mtdop unlock $MTD $((768 * K)) $((256 * K))
	is "$(state stored_sr1) $(cat $W25/held_ranges)" "0x28 0x80000 0x40000"
	has "$(dmesg)" "0x80000+0x40000 is no longer protected after a power cycle"
}

# a_request_by_name_is_stored SR1 BEFORE AFTER ARGUMENT...: the rebind hides what is volatile.
a_request_by_name_is_stored() {
	local register="$1" before="$2" after="$3"

	shift 3
	chip w25q64jv "$register=$before" reserved_ones=0
	w25ctl "$@" --volatile
	unbind
	probe
	is "$(state "stored_$register")" "$before"
	w25ctl "$@"
	holds "($(state "stored_$register") & 0x7f) == $after"
}

# A boot script may ask again for what the chip has.
locked_bits_that_are_right_are_no_error() {
	chip w25q64fv width=1 wp=low sr1=0xa8
	w25ctl protect set bottom 256K
	has "$(dmesg)" "cannot be stored anew"
}

nothing_happens_at_close() {
	chip w25q64fv sr1=0x28 timing=max
	with_file_open unlock $((64 * K)) $((4 * K))
	mtdop erase $MTD $M $((64 * K)) 8>&- &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	control clear_stats
	close_file
	is "$(state busy)" 1 "the erase"
	wait $!
	is "$(count nv_status_writes volatile_status_writes) $(state stored_sr1)" "0 0x28"
}

a_stored_cmp_is_logged() {
	chip w25q128fv sr1=0x1c
	flash_unlock $MTD 0 64
	holds "$(state stored_sr2) & 0x40"
	has "$(dmesg)" "CMP is stored"
}

# srl_is_not_for_ever CHIP STATUS_LOCK
srl_is_not_for_ever() {
	new_chip "$1"
	control volatile_sr1 0x84
	control volatile_sr2 0x03
	probe
	is "$(cat $W25/status_lock)" "$2"
}

the_w25q16rv_rounds_as_stock_does() {
	chip w25q16rv
	mtdop lock $MTD 0 $((192 * K))
	is "$(cat $W25/protected_ranges $W25/held_ranges | xargs)" "0x0 0x20000 0x20000 0x10000"
}

# Stock takes this, although its range bits have no effect.
block_locks_take_what_stock_takes() {
	chip w25q128jv sr3=0x44
	mtdop lock $MTD 0 $((260 * K))
	is "$(state locked_units) $(cat $W25/held_ranges)" "19 0x40000 0x1000"
}

only_the_callers_own_small_unlock_is_guessed_at() {
	chip w25q40bv
	fails EINVAL in_one_process unlock $((448 * K)) $((64 * K)) lock $((448 * K)) $((64 * K))
	is "$(state sr1)" 0x00
	mtdop lock $MTD $((448 * K)) $((64 * K))
	is "$(state stored_sr1)" 0x84
	mtdop unlock $MTD 0 "$SIZE"
	fails EINVAL in_one_process unlock 0 $((128 * K)) lock 0 $((128 * K))
	in_one_process unlock 0 $((256 * K)) lock 0 $((256 * K))
	is "$(state stored_sr1)" 0xac
}

a_lock_at_the_other_end_is_held() {
	chip w25q128jv sr1=0xa4
	mtdop lock $MTD $((SIZE - M)) $M
	is "$(state sr1) $(state stored_sr1) $(cat $W25/held_ranges)" "0xa4 0xa4 0xf00000 0x100000"
	fails EROFS mtdop erase $MTD $((SIZE - M)) "$ERASE"
	in_one_process unlock 0 $((256 * K)) lock 0 $((256 * K))
	is "$(state sr1) $(state stored_sr1)" "0xa4 0xa4"
}

the_update_recipe_stores_after_a_reboot() {
	chip w25q64jv
	w25ctl protect set bottom 256K --volatile
	unbind
	probe
	w25ctl protect clear --volatile
	w25ctl protect set bottom 256K
	is "$(state stored_sr1)" 0xa8
}

a_hidden_pin_gets_no_srp0_by_way_of_a_reboot() {
	chip w25q64fv width=1 wp=low sr2=0x02
	w25ctl protect set bottom 256K --volatile
	unbind
	probe
	w25ctl protect set bottom 256K
	is "$(state stored_sr1)" 0x28
}

# a_failed_unlock_opens_nothing_else SETTING: each of its bus operations fails in turn.
a_failed_unlock_opens_nothing_else() {
	local nth

	for nth in $(seq 12); do
		chip w25q128jv "$1"
		mtdop lock $MTD 0 $M
		control fail_op_after "$nth"
		mtdop unlock $MTD $((128 * K)) $((4 * K)) || true
		control clear_faults
		fails EROFS mtdop erase $MTD $((160 * K)) "$ERASE"
		mtdop lock $MTD $((128 * K)) $((4 * K))
	done
}

a_volatile_unlock_is_never_stored() {
	chip w25q128jv deaf=50 sr1=0x2c
	set_attr persistence volatile
	fails "unlock: E" mtdop unlock $MTD $((128 * K)) $((64 * K))
	is "$(state stored_sr1)" 0x2c
}

# giving_back_a_part_sets_no_srp0 CHIP SR1 KIB
giving_back_a_part_sets_no_srp0() {
	chip "$1" width=1 "sr1=$2"
	mtdop unlock $MTD 0 $(($3 * K))
	mtdop lock $MTD $((($3 - 64) * K)) $((64 * K))
	is "$(state sr1)" 0x00
}

a_new_range_gets_srp0_as_under_stock() {
	chip w25q128jv sr1=0x1c
	flash_unlock $MTD
	mtdop lock $MTD 0 $((512 * K))
	is "$(state stored_sr1)" 0xa8
}

a_lock_that_adds_nothing_succeeds_and_moves_nothing() {
	chip w25q128jv
	in_one_process unlock $((64 * K)) $((64 * K)) lock 0 $M lock $((64 * K)) $((64 * K))
	w25ctl protect set top 256K --volatile
	mtdop lock $MTD $((SIZE - 64 * K)) $((4 * K))
	is "$(state stored_sr1)" 0xac
}

an_image_that_is_unchanged_where_it_is_locked_is_written() {
	chip w25q40bv sr1=0x04
	preload 0 "$SIZE" 1
	head -c "$SIZE" $SIM/array >/tmp/image
	flash_erase -q $MTD 0 112
	dd if=/tmp/image of=$MTD bs="$SIZE" status=none
	cells 0 "$SIZE" 1

	flash_erase -q $MTD 0 112
	mtdop fill /tmp/image $((SIZE - 8)) 8 2
	fails "Read-only" dd if=/tmp/image of=$MTD bs="$SIZE"
	cells 0 $((448 * K)) 0
	fails EROFS mtdop erase $MTD $((448 * K)) "$ERASE"
}

an_images_size_is_rounded() {
	chip w25q128jv
	mtdop lock $MTD 0 0x61f34
	is "$(state stored_sr1) $(cat $W25/held_ranges)" "0xa4 0x40000 0x21000"
	w25ctl protect set bottom 512K
	mtdop unlock $MTD 0 0x61f34
	round_trip 0 $((0x62000))
	fails EROFS mtdop erase $MTD 0x62000 "$ERASE"
	mtdop lock $MTD 0 0x61f34
	is "$(mtdop islocked $MTD 0 $((512 * K))) $(state stored_sr1)" "1 0xa8"
}

half_a_sector_is_no_lock() {
	chip w25q128jv
	fails EINVAL mtdop lock $MTD 0 $((2 * K))
	has "$(dmesg)" "must fill a sector"
}

# srp0_is_stored_as_under_stock CHIP SR1 SETTING
srp0_is_stored_as_under_stock() {
	for DRIVER in stock w25; do
		chip "$1" width=1 "$3"
		flashrom -p linux_mtd --wp-range "0,$((SIZE / 2))" --wp-enable
		control wp low
		power_cycle
		is "$(state stored_sr1)" "$2" "SR1 under $DRIVER"
		fails "" flash_unlock $MTD
		is "$(state sr1 | sed 's/a$/8/')" "$2" "SR1 but for WEL"
	done
}

other_processes_do_not_hide_fw_setenv() {
	local top=$((4 * M - 64 * K)) n

	chip w25q32fv
	with_file_open unlock $top $((64 * K)) pause 0 0 lock $top $((64 * K))
	for n in $(seq 40); do
		mtdop unlock $MTD $((n * 64 * K)) $((64 * K)) 8>&-
	done
	! close_file || fail "the lock has succeeded"
	is "$(state sr1) $(state stored_sr1)" "0x00 0x00"
}

no_pin_gets_no_srp0() {
	chip w25r256jv
	flash_lock $MTD 0 64
	is "$(state sr1) $(state stored_sr1)" "0x4c 0x4c"
}

a_volatile_range_that_is_unlocked_gives_way() {
	chip w25q128jv
	w25ctl protect set bottom 1M --volatile
	flashrom -p linux_mtd --wp-range 0,0x40000 --wp-enable
	is "$(state sr1) $(state stored_sr1)" "0xa4 0xa4"
}

unheard_cmp_is_not_used() {
	chip w25q128jv width=1 deaf=35 sr1=0x1c
	mtdop unlock $MTD $M $((64 * K))
	round_trip $M $((64 * K))
	mtdop unlock $MTD 0 $((64 * K))
	is "$(state sr1) $(state stored_sr1)" "0x18 0x18"
}

# As under stock, the refused block is dropped: it blocks no other, and is not written later.
a_refusal_does_not_stick_in_mtdblock() {
	chip w25q64fv sr1=0x24
	preload 0 $M 1
	modprobe mtdblock
	trap "exec 8<&-; rmmod mtdblock" EXIT
	exec 8</dev/mtdblock0
	fails "Input/output" dd if=/dev/zero of=/dev/mtdblock0 bs=4096 count=1 conv=fsync
	dd if=/dev/zero of=/dev/mtdblock0 bs=4096 seek=64 count=1 conv=fsync status=none
	is "$(dd if=$SIM/array bs=4096 skip=64 count=1 status=none | tr -d '\0' | wc -c)" 0
	flash_unlock $MTD
	exec 8<&-
	cells 0 $((128 * K)) 1
}

t a_refusal_does_not_stick_in_mtdblock
t a_lock_at_the_other_end_is_held
t the_update_recipe_stores_after_a_reboot
t a_hidden_pin_gets_no_srp0_by_way_of_a_reboot
t a_failed_unlock_opens_nothing_else sr3=0x40
t a_failed_unlock_opens_nothing_else sr3=0x44
t a_volatile_unlock_is_never_stored
t giving_back_a_part_sets_no_srp0 w25q16bv 0xac 256
t giving_back_a_part_sets_no_srp0 w25q32jv 0xa8 128
t a_new_range_gets_srp0_as_under_stock
t a_lock_that_adds_nothing_succeeds_and_moves_nothing
t a_lock_after_unlocks_by_block_locks
t what_is_only_held_opens_under_a_low_pin
t giving_back_restores_srp0 128 192 0 128
t giving_back_restores_srp0 0 256 256 64
t giving_back_restores_srp0 0 64 64 256
t a_lock_is_stored_when_it_returns
t an_unlock_in_the_middle_ends_with_the_power
t an_unlock_at_the_free_end_is_rounded_and_stored
t a_request_by_name_is_stored sr1 0x00 0x28 protect set bottom 256K
t a_request_by_name_is_stored sr1 0x28 0x00 protect clear
t a_request_by_name_is_stored sr3 0x60 0x20 config drive_strength 75% --force
t locked_bits_that_are_right_are_no_error
t nothing_happens_at_close
t a_stored_cmp_is_logged
t srl_is_not_for_ever w25q128jv power-cycle
t srl_is_not_for_ever w25r256jv permanent
t the_w25q16rv_rounds_as_stock_does
t block_locks_take_what_stock_takes
t only_the_callers_own_small_unlock_is_guessed_at
t an_image_that_is_unchanged_where_it_is_locked_is_written
t an_images_size_is_rounded
t half_a_sector_is_no_lock
t srp0_is_stored_as_under_stock w25q32dw 0xb8 wp=high
t srp0_is_stored_as_under_stock w25q64fw 0xb8 wp=low
t srp0_is_stored_as_under_stock w25q64fw 0xb8 sr1=0x38
t other_processes_do_not_hide_fw_setenv
t no_pin_gets_no_srp0
t a_volatile_range_that_is_unlocked_gives_way
t unheard_cmp_is_not_used
done_testing
