# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# w25sim-serprog with flashrom, "scripts/vm --programmer", and both ends under bad input.

# shellcheck source=tests/host/serprog.bash
. "$(dirname "$0")/serprog.bash"

# flashrom_writes CHIP FLASHROMS_NAME MIB LINK...: the name may be empty.
flashrom_writes() {
	serve "${@:4}" "chip=$1" timing=instant
	{ head -c 200000 /dev/urandom; head -c $(($3 * 1048576 - 200000)) /dev/zero | tr '\0' '\377'; } \
		>"$dir/image"
	has "$(flashrom -p "$programmer" ${2:+-c "$2"} -w "$dir/image")" VERIFIED
	flashrom -p "$programmer" ${2:+-c "$2"} -v "$dir/image"
	stop_serving
	cmp "$dir/image" "$dir/chip/array"
}

flashrom_finds_the_chip() {
	serve tcp chip=w25q80dv
	has "$(flashrom -p "$programmer")" 'Found Winbond flash chip "W25Q80'
}

the_driver_reads_flashroms_range() {
	serve tcp chip=w25q128jv
	flashrom -p "$programmer" -c W25Q128.V --wp-range 0,0x80000
	is "$(scripts/vm --programmer "$programmer" -- \
		'cat /sys/bus/spi/devices/spi0.0/w25/protected_ranges')" "0x0 0x80000"
}

# a_guest_writes_the_chip DRIVER LINK [OPTION]...: the server refuses a frame beyond its limit.
a_guest_writes_the_chip() {
	serve "${@:2}" chip=w25q40bv
	head -c 9000 /dev/urandom >"$dir/image"
	scripts/vm --programmer "$programmer" --driver "$1" --add "$dir/image" -- \
		'flashcp /host/image /dev/mtd0 && w25ctl verify /host/image mtd0'
	stop_serving
	cmp -n 9000 "$dir/image" "$dir/chip/array"
	is "$(<"$dir/violations")" "" violations
}

# vm_fails STATUS MESSAGE ARGUMENT...
vm_fails() {
	local status=0 output

	output=$(timeout 100 scripts/vm "${@:3}" 2>&1) || status=$?
	is $status "$1" "status ($output)"
	has "$output" "$2"
}

mistakes_are_named() {
	local name

	for name in "" ch341a_spi serprog serprog:ip=127.0.0.1 serprog:ip=127.0.0.1:99999 serprog:dev= \
		serprog:dev=/dev/null,ip=127.0.0.1:1 serprog:dev=/dev/null,cs=1; do
		vm_fails 2 "is no programmer" --programmer "$name" -- true
	done
	vm_fails 2 "is no clock" --programmer serprog:dev=/dev/null,spispeed=fast -- true
	vm_fails 2 "has its own chip" --programmer serprog:dev=/dev/null --chip w25q40bv -- true
	vm_fails 125 "No such file" --programmer "serprog:dev=$tmp/none" -- true
	vm_fails 125 "is no terminal" --programmer serprog:dev=/dev/null -- true
	serve tcp
	stop_serving
	vm_fails 125 "Connection refused" --programmer "$programmer" -- true
}

# a_programmer_that_fails_ends_the_guest LINK SIGNAL MESSAGE
a_programmer_that_fails_ends_the_guest() {
	local status=0

	serve "$1"
	timeout 100 scripts/vm --programmer "$programmer" -- \
		'echo running; while :; do cat /dev/mtd0 >/dev/null; done' 2>"$dir/said" |
		{ read -r && kill "-$2" "$server" && cat; } || status=$?
	is $status 125
	has "$(<"$dir/said")" "$3"
}

a_nak_ends_the_guest() {
	serve tcp --control "fail_op 40"
	vm_fails 125 "answers NAK to command 13h" --programmer "$programmer" -- 'cat /dev/mtd0 >/dev/null'
}

the_server_names_its_mistakes() {
	fails "is no port" "$SERVER" --listen 127.0.0.1:x
	fails "has no setting" "$SERVER" --listen 0 colour=red
	fails "has no command" "$SERVER" --listen 0 --control dance
	fails "the limit is" "$SERVER" --listen 0 --limit 0
	serve tcp
	has "$programmer" serprog:ip=127.0.0.1:
	fails "Address already in use" "$SERVER" --listen "${programmer#*=}"
}

# the_server_outlasts_bad_commands LINK
the_server_outlasts_bad_commands() {
	serve "$1" timing=instant
	prlimit --pid "$server" --as=$((64 << 20)) --cpu=30
	peer bad-commands "$programmer"
	stop_serving
}

the_client_outlasts_bad_answers() {
	ulimit -v $((512 << 10)) -t 30
	peer bad-answers
}

need_packages flashrom
PATH=$PATH:/usr/sbin

t flashrom_finds_the_chip
t flashrom_writes w25q128jv W25Q128.V 16 tcp
slow t flashrom_writes w25q80dv "" 1 pty --limit 4096
slow t flashrom_writes w25q256fv W25Q256FV 32 tcp
slow t the_driver_reads_flashroms_range
t a_guest_writes_the_chip w25 pty --limit 40
slow t a_guest_writes_the_chip stock tcp --limit unnamed
slow t mistakes_are_named
slow t a_programmer_that_fails_ends_the_guest tcp KILL "has gone"
slow t a_programmer_that_fails_ends_the_guest pty KILL "has gone"
slow t a_programmer_that_fails_ends_the_guest tcp STOP "has stalled"
slow t a_nak_ends_the_guest
t the_server_names_its_mistakes
t the_server_outlasts_bad_commands tcp
slow t the_server_outlasts_bad_commands pty
t the_client_outlasts_bad_answers
done_testing
