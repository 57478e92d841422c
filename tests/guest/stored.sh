# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A status write stores what was asked for, and nothing else.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

stored_range_bits() {
	printf '0x%02x 0x%02x' $(($(state stored_sr1) & 0x7c)) $(($(state stored_sr2) & 0x40))
}

# left_volatile CHIP SR1 LIVE_SR1 LIVE_SR2 [SETTING]...: as a boot loader or a crash leaves it.
left_volatile() {
	local name="$1" sr1="$2" live_sr1="$3" live_sr2="$4"

	shift 4
	new_chip "$name" "sr1=$sr1" width=1 "$@"
	control volatile_sr1 "$live_sr1"
	control volatile_sr2 $(($(state sr2) & 2 | live_sr2))
	probe
}

an_otp_lock_after_an_unlock_and_a_reboot() {
	chip "$1" sr1=0x1c
	flash_unlock $MTD 0x40000 16
	unbind
	probe
	w25ctl otp lock 0 --force
	power_cycle
	is "$(chip_protects)" "range 0x0 $(printf %#x "$SIZE")"
}

# nothing_goes_along CHIP LIVE_SR1 LIVE_SR2 ARGUMENT...: of w25ctl, with all of the chip stored.
nothing_goes_along() {
	local live

	left_volatile "$1" 0x1c "$2" "$3"
	live=$(cat $W25/protected_ranges)
	shift 3
	w25ctl "$@" --force
	is "$(stored_range_bits)" "0x1c 0x00"
	is "$(cat $W25/protected_ranges)" "$live"
	is "$(cat $W25/stored_ranges)" "0x0 $(printf %#x "$SIZE")"
}

# without_a_reset_the_range_stays_whole CHIP [SETTING]: the one in force is stored, not a mixture.
without_a_reset_the_range_stays_whole() {
	left_volatile "$1" 0x1c 0x28 0x40 ${2:+"$2"}
	w25ctl otp lock 0 --force
	is "$(stored_range_bits)" "0x28 0x40"
}

# a_crash_in_a_write_costs_no_stored_range SR1: the host is reset while the range is lifted.
a_crash_in_a_write_costs_no_stored_range() {
	chip w25q64fv "sr1=$1" sr2=0x02
	mtdop unlock $MTD $((256 * K)) $((64 * K))
	mtdop erase $MTD $((256 * K)) $((64 * K)) 2>/dev/null &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	control host_reset
	wait $! || true
	unbind
	control host_boot
	probe
	is "$(cat $W25/protected_ranges)" "0x0 0x40000"
	mtdop lock $MTD 0 $((512 * K))
	is "$(chip_protects) $(stored_range_bits)" "range 0x0 0x80000 0x30 0x00"
}

probes_qe_makes_no_mixture() {
	new_chip w25q257fv sr1=0x3c
	control volatile_sr1 0x4c
	control volatile_sr2 0x40
	probe
	is "$(stored_range_bits)" "0x4c 0x40"
}

# a_volatile_qe_stays_volatile CHIP WIDTH COMMAND...
a_volatile_qe_stays_volatile() {
	new_chip "$1" "width=$2" sr2=0 stores_all_registers=1
	control volatile_sr2 0x02
	probe
	shift 2
	"$@"
	# A stored SRP0 and a low /WP would keep the boot loader from setting QE again.
	is "$(($(state stored_sr1) & 0x80))" 0
	is "$(($(state sr2) & 2)) $(($(state stored_sr2) & 2))" "2 0"
	round_trip $M "$ERASE"
}

a_volatile_qe_outlasts_a_low_pin() {
	a_volatile_qe_stays_volatile w25q257fv 4 w25ctl protect set bottom 256K
	control wp low
	w25ctl protect lock-wp --force
	is "$(($(state stored_sr1) & 0x80)) $(($(state sr2) & 2))" "128 2"
	round_trip $((2 * M)) "$ERASE"
}

the_reset_waits_for_suspended_work() {
	chip w25q128jv
	preload $((SIZE - 64 * K)) $((64 * K)) 1
	control left_in suspended
	mtdop lock $MTD 0 $((512 * K))
	cells $((SIZE - 64 * K)) $((64 * K)) 0
}

a_reset_that_cannot_be_undone_is_an_error() {
	left_volatile w25q64fw 0x9c 0x00 0x00
	control wp low
	fails EIO mtdop lock $MTD 0 $((512 * K))
	is "$(state stored_sr1)" 0x9c
}

a_hidden_stored_range_is_not_given_up() {
	left_volatile w25q128jv 0x04 0x00 0x00
	mtdop lock $MTD 0 $((512 * K))
	is "$(chip_protects) $(state stored_sr1)" "range 0x0 0x80000 0x04"
	has "$(dmesg)" "protected only until a power cycle"
}

a_boot_loaders_volatile_range_is_unlocked() {
	left_volatile w25q64fw 0x00 0xac 0x00
	flash_unlock $MTD
	is "$(state sr1) $(count nv_status_writes)" "0x00 0"
}

qe_is_stored_without_50h() {
	chip w25q64fv width=1 deaf=50
	w25ctl config quad_enable 1 --force
	holds "$(state stored_sr2) & 2"
}

status_says_what_is_assumed() {
	left_volatile w25q64fv 0x2c 0x00 0x00
	has "$(w25ctl protect status)" "stored_bits: assumed"
	has "$(w25ctl protect status --json)" '"stored_bits":"assumed"'
	w25ctl reset
	is "$(w25ctl protect status | grep -c assumed)" 0
	has "$(w25ctl protect status --json)" '"stored_bits":"known","stored":[{"start":0,"length":524288}]'
	chip w25q40bv width=1
	has "$(w25ctl protect set bottom 64K --volatile)" "stored_bits: assumed"
	has "$(w25ctl protect set bottom 64K --json)" '"stored_bits":"known"'
}

volatile_block_locks_become_a_volatile_range() {
	chip w25q64jv
	w25ctl protect scheme block --volatile
	w25ctl protect set $M 64K --volatile
	control clear_stats
	exits 6 "no range fits" protect scheme range
	holds "$(state sr3) & 4"
	w25ctl protect scheme range --force
	is "$(chip_protects)" "range 0x0 0x200000"
	is "$(count nv_status_writes) $(state stored_sr1)" "0 0x00"
}

# a_low_pin_7_costs_a_power_cycle_only CHIP [SETTING]...
a_low_pin_7_costs_a_power_cycle_only() {
	chip "$@" width=1 sr2=0x02 hold=low
	exits 1 "switch the power off and on" config quad_enable 0 --force
	holds "$(state stored_sr2) & 2"
	power_cycle
	works
}

a_low_reset_pin_undoes_the_trial() {
	chip w25q257fv width=1 sr2=0x02 sr3=0xe2 hold=low
	exits 1 "" config quad_enable 0 --force
	# The driver cannot know that it reads the bits back during a reset.
	control clear_violations
	holds "$(state stored_sr2) & 2"
	power_cycle
	works
}

hold_reset_is_tried_first() {
	chip w25q257fv width=1
	w25ctl reset
	control clear_stats
	w25ctl config hold_reset reset --force
	is "$(count volatile_status_writes) $(count nv_status_writes)" "1 1"
	holds "$(state stored_sr3) & 0x80"
}

# a_volatile_lock_down_keeps_srp0 CHIP
a_volatile_lock_down_keeps_srp0() {
	chip "$1" width=1 sr1=0x9c
	w25ctl protect lock-down --volatile --force
	is "$(count nv_status_writes) $(state stored_sr1) $(($(state sr2) & 1))" "0 0x9c 1"
	fails EACCES mtdop unlock $MTD 0 "$SIZE"
	power_cycle
	is "$(state sr1) $(($(state sr2) & 1))" "0x9c 0"
}

t an_otp_lock_after_an_unlock_and_a_reboot w25q128jv
t an_otp_lock_after_an_unlock_and_a_reboot w25q64fv
t nothing_goes_along w25q128jv 0x28 0x40 otp lock 0
t nothing_goes_along w25q64fv 0x00 0x00 otp lock 0
t nothing_goes_along w25q16rv 0x28 0x40 otp lock 0
t nothing_goes_along w25q64fv 0x24 0x00 config quad_enable 1
t nothing_goes_along w25q128jv 0x24 0x00 protect lock-down
t without_a_reset_the_range_stays_whole w25q40bv
t without_a_reset_the_range_stays_whole w25q128jv deaf=66+99
t a_crash_in_a_write_costs_no_stored_range 0x30
t a_crash_in_a_write_costs_no_stored_range 0xb0
t probes_qe_makes_no_mixture
t a_volatile_qe_stays_volatile w25q64fv 1 w25ctl protect set bottom 256K
t a_volatile_qe_stays_volatile w25q257fv 4 flash_lock $MTD 0 64
t a_volatile_qe_outlasts_a_low_pin
t the_reset_waits_for_suspended_work
t a_reset_that_cannot_be_undone_is_an_error
t a_hidden_stored_range_is_not_given_up
t a_boot_loaders_volatile_range_is_unlocked
t qe_is_stored_without_50h
t status_says_what_is_assumed
t volatile_block_locks_become_a_volatile_range
t a_low_pin_7_costs_a_power_cycle_only w25q64fv
t a_low_pin_7_costs_a_power_cycle_only w25q16rv miso_low=1
t a_low_reset_pin_undoes_the_trial
t hold_reset_is_tried_first
for name in w25q40bv w25q64fv w25q128jv; do
	t a_volatile_lock_down_keeps_srp0 $name
done
done_testing
