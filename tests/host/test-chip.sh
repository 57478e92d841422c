# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# "make test-chip", on emulated chips behind w25sim-serprog.

# shellcheck source=tests/host/serprog.bash
. "$(dirname "$0")/serprog.bash"

SWITCHES=(ear_4b exit_4b_sets_ear reserved_ones refusal_clears_wel reset_ends_lock_down
	stores_all_registers wp_with_qe sticky_volatile_enable no_program_in_suspend miso_low
	late_power_up low_vcc tear_in_order suspend_keeps_wel resume_sets_wel early_status_bits
	volatile_after_wel volatile_lb drops_whole_pair)
TEST_CHIP=(python3 -B tools/programmer/test_chip.py)

# draw SEED: sets $drawn, the settings of a chip.
draw() {
	local name

	RANDOM=$1 drawn=()
	for name in "${SWITCHES[@]}"; do
		drawn+=("$name=$((RANDOM >> 7 & 1))")
	done
	drawn+=("rpmc_bad_counter=$((2 + RANDOM % 3 * 2))")
}

# are_drawn COUNT ANSWER...: there are at least so many.
are_drawn() {
	local answer

	for answer in "${@:2}"; do
		has " ${drawn[*]} " " $answer "
	done
	holds "$# - 1 >= $1"
}

# the_answers_are_right CHIP COUNT SEED...
the_answers_are_right() {
	local seed answers

	for seed in "${@:3}"; do
		draw "$seed"
		dir=''
		serve tcp "chip=$1" "${drawn[@]}" --control "time_scale 300"
		mapfile -t answers < <(peer questions "$programmer")
		stop_serving
		are_drawn "$2" "${answers[@]}"
	done
}

# used_chip LINK SETTING...: it has data at both ends, and is kept as $dir/before.
used_chip() {
	local block

	serve tcp "${@:2}"
	stop_serving
	for block in 0 $(($(stat -c %s "$dir/chip/array") / 65536 - 1)); do
		head -c 65536 /dev/urandom |
			dd of="$dir/chip/array" bs=64K seek=$block iflag=fullblock conv=notrunc status=none
	done
	cp -r "$dir"/{chip,before}
	serve "$@"
	export XDG_STATE_HOME=$dir/state
}

test_chip() {
	"${TEST_CHIP[@]}" --output "$dir/report" "$@" "$programmer"
}

is_as_before() {
	stop_serving
	diff -r "$dir"/{before,chip}
}

# it_passes LINK CHIP SEED [SETTING]...
it_passes() {
	local answers

	draw "$3"
	used_chip "$1" "chip=$2" "${drawn[@]}" "${@:4}"
	echo y | test_chip
	is_as_before
	is "$(find "$XDG_STATE_HOME" -type f)" "" "files that are left"
	mapfile -t answers < <(sed -En 's/^  ([a-z_0-9]+) +([0-9])$/\1=\2/p' "$dir/report/report.txt")
	are_drawn 2 "${answers[@]}"
	fails "" grep -i "$(od -An -v -tx1 "$dir/chip/nvram" | tr -d ' \n' |
		sed -E 's/.*554e495108000000(.{16}).*/\1/')" "$dir"/report/*
}

its_settings_make_the_same_chip() {
	local settings

	it_passes tcp w25q40bv 1 sr1=0x2c sr2=0x4a
	read -ra settings < <(grep -e '--sim id=' "$dir/report/report.txt")
	has "$(cd "$dir/report" && "$TOP/scripts/vm" "${settings[@]}" -- 'w25ctl info')" W25Q40BV
}

nothing_is_written_unasked() {
	used_chip tcp chip=w25q40bv --control "cut_in_erase 1" --control "cut_in_program 1"
	fails "nothing was written" make -s test-chip PROGRAMMER="$programmer" </dev/null
	echo n | fails "nothing was written" test_chip
	is_as_before
}

# it_is_refused MESSAGE SETTING...
it_is_refused() {
	used_chip tcp chip=w25q40bv "${@:2}"
	fails "$1" test_chip --yes
	is_as_before
	is "$(find "$dir" -name cells.bin)" "" "files that are left"
}

# it_fails CASE SETTING...
it_fails() {
	used_chip tcp timing=instant "${@:2}"
	fails "result: FAIL" test_chip --yes
	grep -Eq "not ok [0-9]+ $1" "$dir/report/report.txt"
	is_as_before
}

# interrupt SIGNAL: when the cells have been erased, and to the whole group, as a terminal does.
interrupt() {
	local tester

	set -m
	"${TEST_CHIP[@]}" --output "$dir/report" --yes "$programmer,spispeed=4M" 2>"$dir/said" &
	tester=$!
	set +m
	until grep -qs "ok 2 " "$dir/said"; do
		kill -0 $tester
		sleep 0.1
	done
	kill "-$1" -- -$tester
	! wait $tester || fail "it has passed"
}

a_signal_puts_the_chip_back() {
	used_chip pty chip=w25q40bv sr1=0x2c
	interrupt INT
	has "$(<"$dir/report/report.txt")" "stopped by SIGINT"
	is_as_before
}

the_next_run_puts_the_chip_back() {
	used_chip tcp chip=w25q40bv sr1=0x2c
	interrupt KILL
	fails "was not put back" test_chip </dev/null
	echo y | fails "it is as it was before" test_chip
	is "$(stat -c %s "$XDG_STATE_HOME"/*/*.bin)" 524288 "the size of what was overwritten"
	is_as_before
}

# a_loose_wire_loses_nothing FAULT MESSAGE
a_loose_wire_loses_nothing() {
	used_chip tcp chip=w25q40bv timing=instant
	fails "$2" peer loose-wire "$programmer" "$1"
	peer loose-wire "$programmer" none
	is_as_before
}

a_counter_is_tried_on_request() {
	used_chip tcp chip=w25r128jv size=1 timing=instant
	test_chip --yes --counters
	grep -Eqx "  ok [0-9]+ a_counter_rises" "$dir/report/report.txt"
	stop_serving
	is "$(scripts/vm --chip w25r128jv --sim size=1 --state "$dir/chip" -- \
		'cat /sys/class/rpmc/rpmc0/counter?/state' | xargs)" "blank blank blank temporary"
}

t the_answers_are_right w25q40bv 6 1
t the_answers_are_right w25q257fv 11 2
slow t the_answers_are_right w25q16rv 8 3 4 5
slow t the_answers_are_right w25q64fv 8 6 7 8
slow t the_answers_are_right w25r256jv 12 9 10 11
t nothing_is_written_unasked
t a_loose_wire_loses_nothing gap "two reads of the chip differ"
t a_loose_wire_loses_nothing address "differs from its copy"
t it_is_refused "locked down" sr2=0x01
t it_is_refused "tie /WP" sr1=0x80 wp=low
t it_is_refused "no chip answers" --control power_off
t it_is_refused "no Winbond flash" id=c22013
slow t its_settings_make_the_same_chip
slow t it_passes pty w25q16rv 2 timing=instant sr2=0x02 hold=low
slow t it_passes tcp w25q128jv 3 size=1 timing=instant sr3=0x64 wp=low
slow t it_fails every_cell_programs chip=w25q40bv --control "stuck_cell 0x41234"
slow t it_fails every_address_line chip=w25q80dv id=ef4015 sfdp=none
slow t a_signal_puts_the_chip_back
slow t the_next_run_puts_the_chip_back
slow t a_counter_is_tried_on_request
if [ -n "${SOAK:-}" ]; then
	seed=20
	for part in w25q40bv w25q16rv w25q64fv w25q257fv w25r256jv; do
		for link in tcp pty; do
			t it_passes $link $part $((seed += 1)) timing=instant
		done
	done
fi
done_testing
