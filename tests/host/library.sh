# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The chip model as a user-space library. library.c explains the steps.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

LIBRARY=$tmp/lib/libw25sim.so
# Bus traffic of real chips, which is not part of the project.
CAPTURES=${W25_CAPTURES:-$TOP/../shared/captures}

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
		"01 ff 00 5a 5aff 01 00 ff"
	has "$(run chip=w25q40bv 06 "$program" stats)" "op_02=1 op_06=1 ops=2 "
}

wel_clears_just_before_busy() {
	is "$(run chip=w25q40bv 06 '20 000000' wait_us=29990 '05 ?' wait_us=8 '05 ?' wait_us=2 '05 ?')" \
		"03 01 00"
}

# As a real one was seen to.
the_id_goes_on_with_zeroes() {
	is "$(run chip=w25q12rv '9f ??????')" ef4018000000
}

# Their SFDP gives 32 us for one byte, and 3 us for each further one.
part_of_a_page_takes_part_of_the_time() {
	has "$(run "chip=$1" 06 "02 000000 $(printf '00%.0s' {1..16})" stats)" " busy_ns=77000 "
}

qe_is_fixed() {
	is "$(run "chip=$1 timing=instant" 06 '31 00' '35 ?')" 02
}

replays() {
	[ -e "$CAPTURES/$1.txt" ] || skip "the captures are not at hand"
	tests/host/replay "$LIBRARY" "$CAPTURES/$1.txt"
}

# busy_us COUNT CHIP STEP...: the least, the mean and the most time of so many uneven jobs.
busy_us() {
	local steps=() n

	for ((n = 0; n < $1; n++)); do
		steps+=(control=clear_stats 06 "${@:3}" stats wait_us=9000000)
	done
	"$tmp/library" "$LIBRARY" "chip=$2 timing=uneven" "${steps[@]}" | awk -F= '$1 == "busy_ns" {
		sum += $2; most = $2 > most ? $2 : most; least = !n++ || $2 < least ? $2 : least }
		END { printf "%d %d %d\n", least / 1000, sum / n / 1000, most / 1000 }'
}

# A real W25Q80DV took 32 us for 16 bytes and 0.8 s for the chip. Its datasheet has 55 us and 2 s.
uneven_times_are_like_a_real_chips() {
	local least mean most

	read -r least mean most < <(busy_us 400 w25q80dv "02 000000 $(printf '00%.0s' {1..16})")
	holds "$least < 20 && $mean >= 29 && $mean <= 35 && $most > 55 && $most <= 110"
	read -r least mean most < <(busy_us 400 w25q80dv 60)
	holds "$least < 800000 && $mean < 2000000 && $most > 2000000 && $most <= 6000000"
	is "$(busy_us 400 w25q80dv 60)" "$least $mean $most" "a second run"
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

every_part_has_its_id_and_density() {
	local name id density

	while read -r name id density; do
		is "$(run "chip=$name" '9f ???' '5a 000084 ff ????' violations)" "$id $density" "$name"
	done <<-END
		w25q80dv ef4014 ffff7f00
		w25q16bv ef4015 ffffffff
		w25q16dv ef4015 ffffff00
		w25q32bv ef4016 ffffff01
		w25q32fv ef4016 ffffff01
		w25q32jv ef7016 ffffff01
		w25q32dw ef6016 ffffffff
		w25q64fw ef6017 ffffff03
		w25q64pw ef6017 ffffff03
		w25q12rv ef4018 ffffff03
		w25q128fv ef4018 ffffff07
		w25q128jv ef4018 ffffff07
		w25r128jv ef4018 ffffff07
		w25q128jw ef6018 ffffff07
		w25q256jw ef8019 ffffff0f
		w25q512jv ef7020 ffffff1f
		w25q512nw ef6020 ffffff1f
		w25q01jv ef4021 ffffff3f
		w25q01nw ef6021 ffffff3f
		w25q01rv ef7021 ffffff3f
		w25q02jv ef7022 ffffff7f
	END
	is "$(run 'chip=w25q128fv left_in=qpi' 'x4 9f ???')" ef6018
	is "$(run 'chip=w25q32jv left_in=qpi' 'x4 9f ???')" ef7016
	is "$(run chip=w25q512jv 'ab 000000 ?')" 19
}

size_makes_a_sibling() {
	is "$(run 'chip=w25q128jv size=64 sr1=4' '9f ???' 06 '12 03ff0000 00' violations)" \
		"ef4020 12h: 0x3ff0000 is protected"
	is "$(run 'chip=w25q01jv size=1' '9f ???' 'c2 00' b7 violations)" \
		"ef4014 C2h: no such command B7h: no such command"
	fails "size must be" run 'chip=w25q128jv size=3'
	fails "size must be" run 'chip=w25q128jv size=512'
	fails "size must be" run 'chip=w25q80dv size=32'
}

clock_limits_go_by_opcode() {
	is "$(run 'chip=w25q64fw sr2=2' hz=104000000 '3b 000000' 'eb 000000' '6b 000000' violations)" \
		"6Bh: clocked at 104000000 Hz, above 80 MHz"
	has "$(run chip=w25q32jv hz=67000000 0d violations)" "above 66 MHz"
	is "$(run 'chip=w25q02jv sr2=2' hz=133000000 eb bc violations)" \
		"BCh: clocked at 133000000 Hz, above 90 MHz"
	is "$(run chip=w25q01jv hz=133000000 'c0 30' eb violations 'c0 00' eb violations)" \
		"EBh: clocked at 133000000 Hz, above 104 MHz"
}

c0h_sets_the_dummy_clocks() {
	local fill=(06 '02 000000 1234')

	is "$(run 'chip=w25q01jv timing=instant' "${fill[@]}" 'eb 000000 ff ffff ??' \
		'c0 30' 'eb 000000 ff ffffff ??' violations)" "1234 1234"
	is "$(run 'chip=w25q02jv timing=instant sr2=2' "${fill[@]}" 38 'x4 0b 000000 ff ??' \
		'x4 c0 40' 'x4 0b 000000 ffffffffff ??' violations)" "1234 1234"
	is "$(run chip=w25q512jv 'c0 30' violations)" "C0h: no such command"
}

the_ear_ends_at_64_mib() {
	is "$(run 'chip=w25q512jv timing=instant' 06 'c5 03' '02 000004 5a' '13 03000004 ?')" 5a
	is "$(run 'chip=w25q01jv timing=instant' 06 '12 05000000 5a' '03 000000 ?' \
		cell=0x5000000 cell=0x7ffffff c8 violations)" "ff 5a ff C8h: no such command"
}

an_early_bv_lacks_much() {
	is "$(run 'chip=w25q16bv timing=instant' 06 '01 00 7a' '35 ?' 50 48 violations)" \
		"02 50h: no such command 48h: no such command"
	has "$(run chip=w25q16bv 06 '02 000000 00' 75 violations)" "cannot be suspended"
	is "$(run chip=w25q16dv 06 '02 000000 00' 75 wait_us=20 '35 ?' violations)" 80
}

a_dropped_second_byte_is_a_violation_only_if_the_host_can_know() {
	has "$(run chip=w25q12rv 06 '01 00 02' violations)" "drops the second byte"
	is "$(run 'chip=w25q64pw sfdp=none timing=instant' 06 '01 00 02' '35 ?' violations)" 04
	has "$(run 'chip=w25q64pw sfdp=none' 06 '01 00 02' stats)" " refused=1 "
	has "$(run 'chip=w25q01rv sfdp=none' 06 '01 00 02' violations)" "drops the second byte"
}

ecc_units_are_spoilt_once_between_erases() {
	local pw='chip=w25q64pw timing=instant' unit

	unit=$(printf 'ff%.0s' {1..16})
	has "$(run "$pw" 06 "02 000000 $unit" 06 "02 000010 $unit$unit" 06 '20 000000' \
		06 "02 000000 $unit" stats)" ecc_units_spoilt=0
	has "$(run "$pw" 06 "02 000000 $unit" 06 "02 000000 $unit" 06 '02 000000 00' stats)" \
		ecc_units_spoilt=1
	has "$(run "$pw" 06 "02 000008 $unit$unit" stats)" ecc_units_spoilt=2
	is "$(run "$pw" 06 '02 000008 00' violations)" ""
}

status_is_that_of_the_die_last_addressed() {
	is "$(run chip=w25q01jv 06 '21 04000000' '05 ?' 'c2 00' '05 ?' 'c2 01' '05 ?' \
		'13 00000000 ?' '05 ?' wait_us=50000 'c2 01' '05 ?' violations)" "03 02 03 ff 02 00"
	is "$(run chip=w25q01jv 06 '21 04000000' 'c2 00' '13 04001000' 'c2 02' violations)" \
		"13h: sent while busy C2h: there is no die 2"
	is "$(run 'chip=w25q01jv left_in=busy' '9f ???' '05 ?' 'c2 01' '05 ?')" "ef4021 00 03"
}

wel_stays_set_on_the_other_dies() {
	local program=('chip=w25q01jv timing=instant' 06 '12 00000000 00')

	has "$(run "${program[@]}" 50 violations)" "with WEL set"
	is "$(run "${program[@]}" 'c2 01' c7 violations)" "C7h: WEL is 0"
	is "$(run "${program[@]}" 04 50 '01 04' '05 ?' violations)" 04
}

# dies_finish_apart MICROSECONDS STEP...: die 0 needs that long for the steps.
dies_finish_apart() {
	local steps=("${@:2}" "wait_us=$1")

	has "$(run chip=w25q02jv "${steps[@]}" state)" "die=0 busy_dies=0xe "
	has "$(run chip=w25q02jv "${steps[@]}" wait_us=199 state)" "die=0 busy_dies=0x4 "
	is "$(run chip=w25q01jv "${steps[@]}" wait_us=199 06 violations)" \
		"06h: sent while another die is busy"
	is "$(run chip=w25q01jv "${steps[@]}" wait_us=200 06 violations)" ""
	is "$(run 'chip=w25q01jv die_skew_us=0' "${steps[@]}" 06 violations)" ""
}

the_active_die_is_never_the_late_one() {
	has "$(run chip=w25q02jv 'c2 02' 06 '01 00' wait_us=10199 state)" "die=2 busy_dies=0x1 "
}

a_chip_erase_clears_every_die() {
	is "$(run 'chip=w25q02jv timing=instant' 06 '12 00000000 00' 06 '12 0ffffffc 00' \
		'13 0ffffffc ?' 06 c7 wait_us=200 '13 00000000 ?' '13 0ffffffc ?' violations)" "00 ff ff"
}

suspend_reaches_the_dies_that_the_datasheet_names() {
	local steps=(06 'dc 04000000' 'c2 00' 75 wait_us=20 '35 ?' 'c2 01' '35 ?')

	is "$(run chip=w25q01jv "${steps[@]}")" "02 82"
	is "$(run chip=w25q02jv "${steps[@]}" 75 wait_us=20 '35 ?')" "00 00 80"
}

a_read_stays_in_its_die() {
	local fill=('chip=w25q01jv timing=instant' 06 '12 00000000 11' 06 '12 04000000 22')

	is "$(run "${fill[@]}" '13 03fffffc ????' violations)" ffffffff
	is "$(run "${fill[@]}" '13 03fffffc ?????' violations)" \
		"ffffffff11 13h: reads past the end of die 0"
	is "$(run 'chip=w25q01rv timing=instant' 06 '12 04000000 22' '13 03fffffc ?????' violations)" \
		ffffffff22
}

each_die_has_end_sectors() {
	has "$(run chip=w25q02jv state)" "locked_units=$((4088 + 128)) "
	is "$(run chip=w25q02jv b7 06 '39 03fff000' 06 '39 04000000' 06 '39 04010000' \
		'3d 03ffe000 ?' '3d 03fff000 ?' '3d 04000000 ?' '3d 04001000 ?' '3d 0401f000 ?')" \
		"01 00 00 01 00"
}

the_w25q02jv_protects_two_ranges() {
	is "$(run 'chip=w25q02jv sr1=4 timing=instant' 06 '21 07ff0000' 06 '21 08000000' \
		06 '21 0ffef000' 06 '21 0ffff000' violations)" \
		"21h: 0x7ff0000 is protected 21h: 0xffff000 is protected"
}

each_die_keeps_its_unique_id() {
	local read='4b 00000000 ????????' first second

	read -r first second < <(run chip=w25q01jv "$read" 'c2 01' "$read" "save=$tmp/dies")
	[ "$first" != "$second" ] || fail "both dies have the ID $first"
	has "$(run chip=w25q01jv "load=$tmp/dies" state)" "unique_id0=$first unique_id1=$second "
	rm -r "$tmp/dies"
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
t wel_clears_just_before_busy
t the_id_goes_on_with_zeroes
for name in w25q128jv w25r256jv w25q128jw; do
	t part_of_a_page_takes_part_of_the_time $name
done
t qe_is_fixed w25q64jv
t qe_is_fixed w25q256jv
for name in w25q32bv-glasgow w25q32fv-glasgow w25q80dv-sigrok; do
	t replays $name
done
t uneven_times_are_like_a_real_chips
t unknown_lines_follow_the_command
t logs_violations
t takes_the_control_commands
t rpmc_gives_the_known_answers
t a_state_is_saved_and_loaded
t a_version_1_state_loads_whole_or_not_at_all
t every_part_has_its_id_and_density
t size_makes_a_sibling
t clock_limits_go_by_opcode
t c0h_sets_the_dummy_clocks
t the_ear_ends_at_64_mib
t an_early_bv_lacks_much
t a_dropped_second_byte_is_a_violation_only_if_the_host_can_know
t ecc_units_are_spoilt_once_between_erases
t status_is_that_of_the_die_last_addressed
t wel_stays_set_on_the_other_dies
t dies_finish_apart 10000 06 '01 00'
t dies_finish_apart 200000000 06 c7
t dies_finish_apart 0 06 98
t dies_finish_apart 30 66 99
t the_active_die_is_never_the_late_one
t a_chip_erase_clears_every_die
t suspend_reaches_the_dies_that_the_datasheet_names
t a_read_stays_in_its_die
t each_die_has_end_sectors
t the_w25q02jv_protects_two_ranges
t each_die_keeps_its_unique_id
done_testing
