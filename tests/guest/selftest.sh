# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl selftest: it passes on what works, names what does not, and leaves the chip as it was.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

S=$((64 * K))
OTHER_CHIPS="w25q80dv w25q16bv w25q16dv w25q32bv w25q32fv w25q32jv w25q128fv w25q128jv w25q64fw
w25q512jv w25q01jv w25q02jv w25r128jv w25q12rv w25q01rv w25q64pw w25q32dw w25q128jw w25q256jw
w25q512nw w25q01nw"

# board CHIP [SETTING]...: with a boot loader, and data in the partition "spare" at the top.
board() {
	new_chip "$@"
	preload 0 $((8 * K)) 3
	preload $((SIZE - S)) $S 4
	probe
	mtdpart add $MTD spare $((SIZE - S)) $S
	BEFORE=$(bits)
	control clear_stats
}

bits() {
	grep 'sr[123]=\|locked_units' $SIM/state
}

as_it_was() {
	cells 0 $((8 * K)) 3
	cells $((SIZE - 2 * S)) $S 0
	cells $((SIZE - S)) $S 4
	is "$(bits) $(count nv_status_writes)" "$BEFORE 0" "status bits and stored writes"
	is "$(find /tmp -name 'w25ctl-*')" "" "left-over files"
}

passes() {
	local report

	board "$@"
	report=$(w25ctl selftest --scratch spare) || fail "$report"
	has "$report" "pass  erase 4 KiB"
	has "$report" "pass  erase 64 KiB"
	has "$report" "pass  size"
	[ "$1" = w25q16bv ] || [ "$1" = w25q32dw ] || has "$report" "pass  protection"
	case $* in *suspend*)
		has "$report" "pass  suspend"
		holds "$(count suspends) > 0"
	esac
	case $report in *"$(cat $W25/unique_id)"*) fail "the unique ID is in the report" ;; esac
	as_it_was
}

by_default_it_only_reads() {
	DRIVER=$1 board w25r256jv
	exits 0 '{"check":"reads","verdict":"pass"' selftest --json
	is "$(count op_06 op_50)" 0 "write enables"
	as_it_was
	[ "$1" = w25 ] || control clear_violations
}

the_stock_driver_can_write() {
	DRIVER=stock board w25q64fv
	exits 0 "pass  erase 4 KiB" selftest --scratch spare
	as_it_was
	control clear_violations
}

# harm: 1 if writing and reading goes wrong, by the chip's cells, or else 0.
harm() {
	(
		set -e
		round_trip $((SIZE - 2 * S)) $S
		mtdop check $MTD $((SIZE - 2 * S + 1)) 300 2
	) >&2 &
	wait $! && echo 0 || echo 1
}

# spoils CAUSE SETTING...: the flaw spoils a round trip, and the self-test names it.
spoils() {
	local cause="$1"

	shift
	chip "$@" timing=instant
	is "$(harm)" 1 "the flaw's harm"
	chip "$@" timing=instant
	exits 1 "$cause" selftest --scratch $MTD
	cells $((SIZE - S)) $S 0
	control clear_violations
}

under_stock() {
	DRIVER=stock
	"$@"
}

# Each flaw on a blank chip, where probe can test least, and with each opt-in that it bears on.
agrees_with_the_cells() {
	local expected status=0

	chip "$@" timing=instant
	expected=$(harm)
	chip "$@" timing=instant
	w25ctl selftest --scratch $MTD || status=$?
	is $status "$expected" "the self-test's status"
	[ $status = 0 ] || echo "# spoils data: $*"
	control clear_violations
}

a_noisy_suspend_is_found() {
	board w25q64fv look_alike=noisy_suspend $SUSPEND
	exits 1 "remove winbond,erase-suspend" selftest --scratch spare
	as_it_was
}

a_look_alike_is_noted() {
	board w25q64fv look_alike="$1"
	exits 0 "note  origin" selftest
}

# A W25Q64JV that has the ID of a W25Q128JV, and no SFDP or that part's.
a_small_die_fails() {
	local sfdp=''

	[ "$1" != none ] || sfdp=sfdp=none
	[ "$1" != forged ] || sfdp=sfdp=$(sfdp_patched w25q128jv 0 53)
	board w25q64jv id=ef4018 ${sfdp:+"$sfdp"} timing=instant
	exits 0 "or is smaller than its ID" selftest
	exits 0 "another partition in" selftest --scratch spare
	is "$(count op_06)" 0 "write enables"

	chip w25q64jv id=ef4018 ${sfdp:+"$sfdp"} timing=instant
	exits 1 "shows in the other" selftest --scratch $MTD
	cells $((SIZE - S)) $S 0
}

# With its own SFDP, the core gives the MTD the size of the die.
a_small_die_that_says_so() {
	chip w25q64jv id=ef4018 timing=instant
	is "$(cat /sys/class/mtd/mtd0/size)" $((8 * M))
	exits 1 "its SFDP says 8 MiB" selftest
	# The core alone has the chip, and starts a read anywhere.
	control clear_violations
}

two_copies_of_a_firmware_are_no_small_die() {
	board w25q40bv
	dd if=$SIM/array of=$SIM/array bs=256K count=1 seek=1 conv=notrunc status=none
	exits 0 "note  size" selftest
	preload $((300 * K + 1)) 1 5
	exits 0 "pass  size" selftest
}

a_signal_leaves_the_cells() {
	local status=0

	board w25q64fv
	w25ctl selftest --scratch spare &
	until [ "$(count op_20 op_52 op_d8)" -ge "$1" ]; do usleep 5000; done
	kill -TERM $!
	wait $! || status=$?
	is $status 143
	as_it_was
}

a_kill_leaves_a_copy() {
	board w25q64fv
	w25ctl selftest --scratch spare &
	until [ "$(count op_20)" -ge 3 ]; do usleep 5000; done
	kill -KILL $!
	wait $! || true
	w25ctl write /tmp/w25ctl-scratch-*-mtd1-0x0 spare
	rm /tmp/w25ctl-scratch-*
	as_it_was
}

a_dead_chip_fails() {
	board w25r256jv
	control vanish ff
	exits 1 "FAIL  reads" selftest --scratch spare
	control clear_faults
	as_it_was
}

a_protected_scratch_is_refused() {
	board w25q64fv sr1=0x04
	exits 5 "is protected" selftest --scratch spare
	as_it_was
}

for name in $CHIPS $OTHER_CHIPS; do
	by_part "$name" t passes "$name" timing=instant
done
t passes w25q64fv $SUSPEND
t passes w25q64fv width=1 wp=low sr1=0x28
t passes w25r256jv sr3=0x44 timing=instant
t by_default_it_only_reads w25
t by_default_it_only_reads stock
t the_stock_driver_can_write
for flaw in quad_out_on_one_line address_on_one_line opcode_on_one_line single_rate \
	dummy_after_address array_for_any_read repeat_every_4 keep_clock short_registers mode_bound_reads
do
	for setup in "w25q64fv width=1" "w25q16jv $QUAD" "w25q16jv dtr=1 $FASTEST" \
		"w25q16jv props=winbond,qpi" w25q256jv; do
		# shellcheck disable=SC2086
		slow t agrees_with_the_cells $setup flaws=$flaw
	done
done
t spoils "remove winbond,quad-program" w25q16jv $QUAD flaws=quad_out_on_one_line
t spoils "too many dummy clocks" w25q64fv width=1 reject=0b flaws=dummy_after_address
t spoils "only in 4-byte mode" w25q256jv flaws=mode_bound_reads
t under_stock spoils "addresses on one line" w25q16jv flaws=address_on_one_line
t a_noisy_suspend_is_found
t a_look_alike_is_noted foreign_layout
t a_look_alike_is_noted vendor_table
t a_small_die_that_says_so
t a_small_die_fails forged
slow t a_small_die_fails none
t two_copies_of_a_firmware_are_no_small_die
t a_signal_leaves_the_cells 1
t a_signal_leaves_the_cells 18
t a_kill_leaves_a_copy
t a_dead_chip_fails
t a_protected_scratch_is_refused
done_testing
