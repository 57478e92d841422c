# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# QE, SRP0, the stored protection and the software reset, through sysfs.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

stored_qe() {
	echo $(($(state stored_sr2) >> 1 & 1))
}

qe_is_cleared_on_a_narrow_bus() {
	chip "$1" width=2 sr1=0x04 sr2=0x02
	set_attr quad_enable 0
	is "$(cat $W25/quad_enable) $(stored_qe) $(state stored_sr1)" "0 0 0x04"
	round_trip 0 "$ERASE"
	set_attr quad_enable 1
	is "$(stored_qe)" 1
}

# qe_stays MESSAGE CHIP SETTING...
qe_stays() {
	local message="$1"

	shift
	chip "$@"
	fails "$message" set_attr quad_enable 0
	is "$(cat $W25/quad_enable) $(stored_qe)" "1 1"
	works
}

srp0_is_set_and_cleared() {
	chip w25q64fv width=1 sr1=0x04
	set_attr srp0 1
	is "$(cat $W25/srp0) $(state stored_sr1)" "1 0x84"
	control wp low
	fails "Permission denied" set_attr srp0 0
	control wp high
	set_attr srp0 0
	is "$(cat $W25/srp0) $(state stored_sr1)" "0 0x04"
}

stored_ranges_are_what_a_power_cycle_leaves() {
	chip w25q64jv sr1=0x04
	set_attr persistence volatile
	set_attr protected_ranges "0 $M"
	is "$(cat $W25/protected_ranges $W25/stored_ranges | xargs)" "0x0 0x100000 0x7e0000 0x20000"
	power_cycle
	is "$(cat $W25/protected_ranges)" "0x7e0000 0x20000"
	set_attr protection_scheme block
	is "$(cat $W25/stored_ranges)" "0x0 0x800000"
}

volatile_state() {
	grep -E '^(sr[123]|stored_sr[123]|ads|ear|read_params)=' $SIM/state
	cat $SIM/locks
}

# a_reset_changes_nothing SCHEME CHIP [SETTING]...
a_reset_changes_nothing() {
	local scheme="$1" before

	shift
	chip "$@"
	set_attr persistence volatile
	[ "$scheme" = range ] || set_attr protection_scheme block
	set_attr protected_ranges "0 $((256 * K))"
	before=$(volatile_state)
	set_attr reset 1
	is "$(count op_66) $(count op_99)" "1 1" resets
	is "$(volatile_state)" "$before"
	fails EROFS mtdop erase $MTD 0 "$ERASE"
	round_trip $((SIZE - ERASE)) "$ERASE"
}

a_volatile_qe_comes_back() {
	chip w25q64fv width=1 sr2=0x02
	set_attr persistence volatile
	set_attr quad_enable 0
	set_attr reset 1
	is "$(($(state sr2) & 2)) $(stored_qe)" "0 1"
}

a_reset_lets_an_increment_finish() {
	rpmc_chip timing=max
	control rpmc_slow 1
	echo 0 >$COUNTER/increment 2>/dev/null &
	usleep 30000
	set_attr reset 1
	wait $! || true
	is "$(state counter0)" 1
}

a_reset_waits_for_an_erase() {
	chip w25q64fv timing=max
	preload 0 $((64 * K)) 1
	mtdop erase $MTD 0 $((64 * K)) &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	set_attr reset 1
	wait $!
	cells 0 $((64 * K)) 0
}

a_reset_ends_a_stuck_counter() {
	rpmc_chip
	control rpmc_stuck 1
	fails "timed out" dd if=$COUNTER/value
	fails "timed out" dd if=$COUNTER/value
	set_attr reset 1
	echo 0 >$COUNTER/increment
	is "$(state counter0)" 1
}

no_reset_where_protection_would_be_lost() {
	chip w25q64fv width=1
	set_attr srp0 1
	control clear_stats
	control wp low
	fails "Permission denied" set_attr reset 1
	control wp high
	set_attr status_lock power-cycle
	fails "Permission denied" set_attr reset 1
	fails Invalid set_attr reset yes
	is "$(count op_66 op_99)" 0 resets
	chip w25q40bv
	[ ! -e $W25/reset ] || fail "a BV part has no reset"
}

an_ignored_reset_is_an_error() {
	chip w25q64fv
	control miss_opcode 0x99
	fails "Input/output" set_attr reset 1
	bootable
	works
}

for name in w25q40bv w25q16rv w25q64fv w25q128jw; do
	t qe_is_cleared_on_a_narrow_bus $name
done
t qe_stays busy w25q64fv
t qe_stays busy w25q64fv width=1 sr1=0x80 sr2=0x02
t qe_stays "Input/output" w25q128jv width=1
t srp0_is_set_and_cleared
t stored_ranges_are_what_a_power_cycle_leaves
t a_reset_changes_nothing range w25q64fv props=winbond,qpi
t a_reset_changes_nothing range w25q16rv hz=133000000 props=winbond,read-parameters
t a_reset_changes_nothing range w25q257fv
t a_reset_changes_nothing block w25q256fv
t a_reset_changes_nothing range w25q01jv
t a_reset_changes_nothing range w25q01nw
t a_volatile_qe_comes_back
t a_reset_lets_an_increment_finish
t a_reset_waits_for_an_erase
t a_reset_ends_a_stuck_counter
t no_reset_where_protection_would_be_lost
t an_ignored_reset_is_an_error
done_testing
