# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Opened sectors: the chip keeps its range, but for the time of a write or an erase of them.
# lanes: debian debug

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

ranges() {
	xargs <"$W25/$1_ranges"
}

# a_warm_reboot_finds_it_protected unbind|host_reset
a_warm_reboot_finds_it_protected() {
	chip w25q64fv sr1=0x2c
	mtdop unlock $MTD 0 $((64 * K))
	round_trip 0 $((64 * K))
	[ "$1" = unbind ] || control host_reset
	unbind
	control host_boot
	probe
	is "$(state sr1) $(ranges protected)" "0x2c 0x0 0x80000"
	fails EROFS mtdop erase $MTD 0 "$ERASE"
	mtdop lock $MTD 0 $((32 * K))
	is "$(state stored_sr1)" 0x2c
}

# little_is_lifted CHIP SR1 OFFSET RANGE: what the chip protects while that block is erased.
little_is_lifted() {
	chip "$1" "sr1=$2"
	mtdop unlock $MTD "$3" $((64 * K))
	preload "$3" $((64 * K)) 1
	control clear_stats
	mtdop erase $MTD "$3" $((64 * K))
	cells "$3" $((64 * K)) 0
	is "$(head -n 1 $SIM/protection_log)" "range $4"
	is "$(wc -l <$SIM/protection_log) $(count nv_status_writes) $(state sr1)" "2 0 $2"
}

the_file_opens_and_closes() {
	local text

	chip "$@"
	w25ctl protect set bottom 256K
	control clear_stats
	set_attr opened_ranges "0x30000 0x10000"
	set_attr opened_ranges "100 4000"
	set_attr opened_ranges "0x100000 0x1000"
	is "$(ranges opened)" "0x0 0x2000 0x30000 0x10000"
	is "$(ranges protected)" "0x2000 0x2e000"
	round_trip $((192 * K)) $((64 * K))
	for text in "" 0 "0 1 2" "0 $((SIZE + 1))" "-1 5"; do
		fails "Invalid argument" set_attr opened_ranges "$text"
	done
	chmod 666 $W25/opened_ranges
	fails "not permitted" su nobody -c "echo 0 0x10000 >$W25/opened_ranges"
	set_attr opened_ranges "0 0"
	is "$(ranges opened)$(ranges held) $(ranges protected)" " 0x0 0x40000"
	fails EROFS mtdop erase $MTD 0 "$ERASE"
	is "$(count nv_status_writes)" 0 "stored writes"
}

held_sectors_are_opened_and_closed() {
	chip w25q128jv
	mtdop lock $MTD 0 $((320 * K))
	set_attr opened_ranges "0 $M"
	is "$(ranges opened) $(ranges held)" "0x0 0x50000 "
	round_trip $((256 * K - ERASE)) $((2 * ERASE))
	set_attr opened_ranges "0 0"
	is "$(ranges protected) $(ranges held)" "0x0 0x40000 0x40000 0x10000"
}

# what_cannot_be_lifted_is_not_opened ERRNO CHIP SETTING...
what_cannot_be_lifted_is_not_opened() {
	local errno="$1"

	shift
	chip "$@" width=1
	[ "$*" != "w25q64fv sr1=0x2c" ] || set_attr status_lock power-cycle
	fails "$errno" mtdop unlock $MTD $((64 * K)) $((64 * K))
	fails "" set_attr opened_ranges "0x10000 0x10000"
	is "$(mtdop islocked $MTD 0 $((256 * K))) $(ranges opened)" "1 "
}

a_pin_that_falls_refuses_the_write() {
	chip w25q64fv width=1 sr1=0xac
	mtdop unlock $MTD $((64 * K)) $((64 * K))
	control wp low
	fails EROFS mtdop fill $MTD $((64 * K)) 16 1
	control wp high
	round_trip $((64 * K)) $((64 * K))
	is "$(state sr1)" 0xac
}

# Whoever gets the chip between two commands of the erase finds the whole range in force.
others_never_see_it_lifted() {
	local looks=0

	chip w25q64fv sr1=0x30
	mtdop unlock $MTD $((64 * K)) $((512 * K))
	preload $((64 * K)) $((512 * K)) 1
	mtdop erase $MTD $((64 * K)) $((512 * K)) &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	until cells $((572 * K)) $((4 * K)) 0 2>/dev/null; do
		is "$(cat $W25/sr1)" 0x30
		looks=$((looks + 1))
	done
	wait $!
	holds "$looks > 2"
	cells $((64 * K)) $((512 * K)) 0
}

a_failed_write_leaves_the_range_in_force() {
	local nth ops

	chip "$@" timing=instant
	w25ctl protect set bottom 256K
	mtdop unlock $MTD $((64 * K)) $((4 * K))
	control clear_stats
	mtdop fill $MTD $((64 * K)) 16 1
	ops=$(count ops)
	for nth in $(seq "$ops"); do
		control fail_op "$nth"
		mtdop fill $MTD $((64 * K)) 16 1 2>/dev/null || true
		control clear_faults
		is "$(chip_protects)" "range 0x0 0x40000" "after operation $nth"
		fails EROFS mtdop erase $MTD $((64 * K + ERASE)) "$ERASE"
	done
	is "$(count nv_status_writes)" 0 "stored writes"
}

a_write_that_times_out_is_cleaned_up() {
	chip w25q64fv sr1=0x2c
	mtdop unlock $MTD $((64 * K)) $((4 * K))
	control stuck_busy
	fails ETIMEDOUT mtdop fill $MTD $((64 * K)) 16 1
	control clear_faults
	fails EROFS mtdop erase $MTD $((64 * K + ERASE)) "$ERASE"
	is "$(state sr1)" 0x2c
}

a_reset_of_the_chip_closes_nothing() {
	chip w25q64fv sr1=0x2c
	w25ctl protect set bottom 1M --volatile
	mtdop unlock $MTD $((64 * K)) "$ERASE"
	control power_cycle
	round_trip $((64 * K)) "$ERASE"
	is "$(state sr1)" 0x2c
}

# fw_setenv in the last block of the range, after an updater has left a block opened.
a_hole_does_not_cost_the_range() {
	chip w25q64fv sr1=0x2c
	mtdop unlock $MTD $((64 * K)) $((64 * K))
	mtdop unlock $MTD $((448 * K)) $((64 * K))
	is "$(state stored_sr1)" 0x28
	mtdop unlock $MTD $((320 * K)) $((64 * K))
	mtdop lock $MTD $((448 * K)) $((64 * K))
	is "$(state stored_sr1) $(ranges opened)" "0x2c 0x10000 0x10000 0x50000 0x10000"
}

# what_is_only_opened_is_not_stored KIB: an undeclared fw_setenv saves in the last block meanwhile.
what_is_only_opened_is_not_stored() {
	chip w25q64fv sr1=0xac
	set_attr opened_ranges "0 $(($1 * K))"
	mtdop locks $MTD unlock 0x70000 0x10000 lock 0x70000 0x10000 </dev/null
	set_attr opened_ranges "0 0"
	is "$(state sr1) $(state stored_sr1) $(ranges protected)" "0xac 0xac 0x0 0x80000"
}

what_others_protect_later_is_not_lifted() {
	chip w25q128jv sr1=0x28
	flash_unlock $MTD
	control volatile_sr1 0x28
	is "$(mtdop islocked $MTD 0 1)" 1
	fails EROFS mtdop erase $MTD 0 "$ERASE"
}

# a_passing_state_is_waited_for CONTROL [SETTING]
a_passing_state_is_waited_for() {
	chip w25q64fv sr1=0x2c sr2=0x02 ${2:+"$2"}
	control "$1"
	mtdop unlock $MTD $((64 * K)) $((64 * K))
	control "$1"
	round_trip $((64 * K)) "$ERASE"
	is "$(state sr1)" 0x2c
	# Only the write that is ignored shows the driver that state.
	control clear_violations
}

t what_is_only_opened_is_not_stored 512
t what_is_only_opened_is_not_stored 448
t what_others_protect_later_is_not_lifted
t a_passing_state_is_waited_for "left_in busy"
t a_passing_state_is_waited_for "left_in suspended"
t a_passing_state_is_waited_for power_cycle late_power_up=1
t a_hole_does_not_cost_the_range
t a_warm_reboot_finds_it_protected unbind
t a_warm_reboot_finds_it_protected host_reset
t little_is_lifted w25q64fv 0x30 0x40000 "0x0 0x40000"
t little_is_lifted w25q128jv 0x1c 0x40000 "0x80000 0xf80000"
t little_is_lifted w25q16rv 0x1c 0x40000 "0x100000 0x100000"
t little_is_lifted w25r256jv 0x3c 0x1fd0000 "0x0 0x1fc0000"
t the_file_opens_and_closes w25q64fv
t the_file_opens_and_closes w25q16rv
t the_file_opens_and_closes w25r256jv sr3=0x44
t held_sectors_are_opened_and_closed
t what_cannot_be_lifted_is_not_opened EACCES w25q64fv sr1=0x2c
t what_cannot_be_lifted_is_not_opened EACCES w25q64fv sr1=0xac wp=low
t what_cannot_be_lifted_is_not_opened EINVAL w25q64fv sr1=0x2c deaf=50
t what_cannot_be_lifted_is_not_opened EINVAL w25q16bv sr1=0x2c
t a_pin_that_falls_refuses_the_write
t others_never_see_it_lifted
t a_failed_write_leaves_the_range_in_force w25q64fv
t a_failed_write_leaves_the_range_in_force w25q256fv
t a_write_that_times_out_is_cleaned_up
t a_reset_of_the_chip_closes_nothing
leak_check
done_testing
