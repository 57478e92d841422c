# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The chip model as a user-space library. library.c explains the steps.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

LIBRARY=$tmp/lib/libw25sim.so

# run SETTINGS STEP...: what they print, as one line.
run() {
	local output

	output=$("$tmp/library" "$LIBRARY" "$@") || return
	echo "${output//$'\n'/ }"
}

needs_only_libc() {
	is "$(readelf -d "$LIBRARY" | sed -n 's/.*NEEDED.*\[\(.*\)\.so.*/\1/p')" libc
}

exports_just_its_headers() {
	is "$(nm -D --defined-only -j "$LIBRARY" | sort)" \
		"$(sed -n '/^static/d; s/^[a-z_].*[ *]\(sim_[a-z_]*\)(.*/\1/p' \
			drivers/spi/w25sim/chip/w25sim.h tools/libw25sim/libw25sim.h | sort)"
}

identifies_itself() {
	is "$(run '' '9f ???' '5a 000000 ff ????' violations)" "ef4017 53464450"
	is "$(run chip=w25q16rv '9f ???')" ef7015
}

takes_the_modules_settings() {
	is "$(run 'id=c22018 sfdp=none sr1=4 sr1=0x1c' '9f ???' '5a 000000 ff ?' '05 ?')" \
		"c22018 ff 1c"
	has "$(run 'chip=w25q256fv left_in=4byte+ear' state)" "ear=0x01 ads=1 qpi=0"
	is "$(run 'chip=w25r256jv ear_4b=0' '13 01000000 ?' 'c8 ?')" "ff 00"
	is "$(run 'chip=w25q16rv reserved_ones' '15 ?')" 5f
	fails "no setting 'width'" run width=4
	fails "chip must be" run chip=w25q80
	fails "chip must be given a value" run chip
	fails "must be 0 to 0xff" run sr2=256
	fails "low_vcc must be 0 or 1" run low_vcc=2
	fails "cannot be left in '4byte'" run left_in=qpi+4byte
}

# The W25Q40BV programs a page in 0.7 ms and erases a sector in 30 ms.
programs_and_erases_in_the_hosts_time() {
	local program

	program="02 001000 $(printf '5a%.0s' {1..256})"
	is "$(run chip=w25q40bv 06 "$program" wait_us=699 '05 ?' cell=0x1000 \
		wait_us=1 '05 ?' cell=0x1000 '03 0010ff ??' \
		06 '20 001000' wait_us=29999 '05 ?' wait_us=1 '05 ?' '03 0010ff ?' violations)" \
		"03 ff 00 5a 5aff 03 00 ff"
	has "$(run chip=w25q40bv 06 "$program" stats)" "op_02=1 op_06=1 ops=2 "
}

unknown_lines_follow_the_command() {
	local fill=('timing=instant sr2=2' 06 '02 000010 1234')

	is "$(run "${fill[@]}" '3b 000010 ff ??' '6b 000010 ff ??' 'bb 000010 ff ??' \
		'eb 000010 ff ffff ??' 'x1 eb x4 000010 ff ffff ??' violations)" \
		"1234 1234 1234 1234 1234"
	has "$(run "${fill[@]}" 'x1 6b 000010 ff ?' violations)" "on 1 lines, the chip on 4"
	is "$(run left_in=qpi '9f ?' 'x4 9f ?')" "ff ef"
}

logs_violations() {
	is "$(run '' '02 000000 00' wait_us=3000 cell=0 violations)" "ff 02h: WEL is 0"
	is "$(run '' '03 000000 ?' hz=50000000 '03 000000 ?' violations)" "ff ff"
	is "$(run '' hz=50000001 '03 000000 ?' violations control=clear_violations violations)" \
		"ff 03h: clocked at 50000001 Hz, above 50 MHz"
}

takes_the_control_commands() {
	is "$(run '' 'control=fail_op 2' '9f ?' '9f ?' '9f ?')" "ef ff ef"
	is "$(run '' 'control=cut_at_op 1' '9f ?' control=power_on '9f ?')" "ff ef"
	is "$(run '' 'control=wp sideways' 'control=fail_op -1' control= '9f ?')" \
		"EINVAL EINVAL EINVAL ef"
	is "$(run 'chip=w25q256jv sr3=4 timing=instant' 'control=lock_unit 0x20000 0' \
		06 '02 020000 11' 06 '02 030000 22' cell=0x20000 cell=0x30000)" "11 ff"
}

rpmc_gives_the_known_answers() {
	local op1 reply steps=() replies=()

	while read -r reply op1; do
		case $op1 in
		reset) steps+=(66 99) ;;
		?*) steps+=("$op1") ;;
		esac
		steps+=(wait_us=250 "96 00 ${reply//??/?}")
		replies+=("$reply")
	done < <(python3 -c 'if True:
		import json, sys
		for step in json.load(sys.stdin)["sequence"]:
			op1 = "reset" if step["command"] == "reset" else step.get("op1", "")
			print(step["op2_response"], op1)' <tests/data/rpmc-vectors.json)
	[[ ${replies[*]} =~ [0-9a-f]{98} ]] || fail "no signed reply among the vectors"
	is "$(run chip=w25r256jv "${steps[@]}")" "${replies[*]}"
}

a_state_is_saved_and_loaded() {
	local id

	id=$(run 'chip=w25q40bv timing=instant' 06 '02 07ffff 42' 06 '42 001000 17' 06 '01 0c 02' \
		'4b 00000000 ????????' "save=$tmp/saved")
	is "$(od -An -tx1 -j $((0x7fffe)) "$tmp/saved/array")" " ff 42"
	is "$(run chip=w25q40bv "load=$tmp/saved" '03 07ffff ?' '48 001000 ff ?' '05 ?' '35 ?' \
		'4b 00000000 ????????' "save=$tmp/again")" "42 17 0c 02 $id"
	diff -r "$tmp/saved" "$tmp/again"
}

# The file is spelt out from the manual.
a_version_1_state_loads_whole_or_not_at_all() {
	local load=("load=$tmp/old" '05 ?' cell=0)

	is "$(run chip=w25q40bv "${load[@]}")" "ENOENT 00 ff"
	mkdir "$tmp/old"
	printf 'W25SIMNV\1\0\0\0w25q40bv\0\0\0\0\0\0\0\0\x2b\0\0\0STAT\3\0\0\0\x1c\2\0' >"$tmp/old/nvram"
	is "$(run chip=w25q40bv "${load[@]}")" "EINVAL 00 ff"
	truncate -s 513K "$tmp/old/array"
	is "$(run chip=w25q40bv "${load[@]}")" "EINVAL 00 ff"
	truncate -s 512K "$tmp/old/array"
	is "$(run chip=w25q40rl "${load[@]}")" "EINVAL 00 ff"
	is "$(run chip=w25q40bv "${load[@]}")" "1c 00"
}

need_packages make gcc libc6-dev python3
CFLAGS='-O2 -Wall -Werror' make -s libw25sim O="$tmp" >&2 || exit
gcc -O2 -Wall -Wextra -Werror -D_GNU_SOURCE -Itools/libw25sim -Idrivers/spi/w25sim/chip \
	-o "$tmp/library" tests/host/library.c || exit

t needs_only_libc
t exports_just_its_headers
t identifies_itself
t takes_the_modules_settings
t programs_and_erases_in_the_hosts_time
t unknown_lines_follow_the_command
t logs_violations
t takes_the_control_commands
t rpmc_gives_the_known_answers
t a_state_is_saved_and_loaded
t a_version_1_state_loads_whole_or_not_at_all
done_testing
