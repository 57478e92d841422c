# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Failing chips, failing controllers and damaged SFDP.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

AT=$((20 * M))

# Each of these does something and, if that reports success, checks that it has happened.
try_probe() {
	unbind 2>/dev/null || true
	control power_cycle
	arm
	probe || true
}

try_write() {
	preload $AT 300 0
	arm
	mtdop fill $MTD $AT 300 2 || return 0
	cells $AT 300 2
}

try_erase() {
	preload $AT "$ERASE" 1
	arm
	mtdop erase $MTD $AT "$ERASE" || return 0
	cells $AT "$ERASE" 0
}

try_lock() {
	set_attr protected_ranges "0 0"
	arm
	mtdop lock $MTD $((SIZE - 64 * K)) $((64 * K)) || return 0
	[ "$(state locked_units)" = 16 ] || is "$(state stored_sr1)" 0x84
}

try_otp() {
	mtdop fill $SIM/security 0 256 0
	arm
	flash_otp_write -u $MTD 0 </tmp/otp || return 0
	mtdop check $SIM/security 0 16 2
}

arm() {
	control "$kind" "$nth"
}

# each_operation_fails ACTION CHIP [SETTING]...
each_operation_fails() {
	local action="$1" kind nth armed

	shift
	chip "$@"
	control time_scale 2
	mtdop fill /tmp/otp 0 16 2
	preload $((AT - 16 * M)) $((8 * K)) 3
	preload $((AT + 4 * K)) $K 3
	for kind in fail_op fail_op_after; do
		nth=0 armed=0
		while [ "$armed" = 0 ]; do
			nth=$((nth + 1))
			"try_$action"
			armed=$(state fault_armed)
			control clear_faults
			[ ! -e $MTD ] || bootable
		done
		holds "$nth > 5"
	done
	holds "!(($(state stored_sr2) | $(state sr2)) & 0x39)"
	mtdop check $MTD $((AT - 16 * M)) $((8 * K)) 3
	mtdop check $MTD $((AT + 4 * K)) $K 3
}

uptime_cs() {
	tr -d . </proc/uptime | cut -d' ' -f1
}

# a_failing_chip FAULT...: at most the datasheet's 400 ms and the margin, and the tools' start.
a_failing_chip() {
	local start sr2

	chip w25q64fv
	sr2=$(state stored_sr2)
	preload 0 $((8 * K)) 1
	control "$@"
	start=$(uptime_cs)
	fails "erase: E" mtdop erase $MTD 0 "$ERASE"
	holds "$(uptime_cs) - $start < 60"
	fails "fill: E" mtdop fill $MTD $M 16 2
	fails "lock: E" mtdop lock $MTD 0 $M
	[ "$1" = no_wel ] || fails "read at" mtdop check $MTD $((4 * K)) 16 1
	control clear_faults
	is "$(state stored_sr1) $(state stored_sr2)" "0x00 $sr2"
	works
	bootable
}

a_read_from_a_vanished_chip() {
	chip w25q64fv
	control vanish "$1"
	fails ENXIO mtdop check $MTD 0 16 0
}

# Up to three bytes of the headers or the basic table are changed.
damaged_sfdp() {
	local table round=0

	table=$(sfdp_patched "$1" 0 53)
	while [ $round -lt 12 ]; do
		round=$((round + 1))
		chip "$1" "sfdp=$(awk -v t="$table" -v seed=$round 'BEGIN {
			srand(seed)
			for (n = seed % 3; n >= 0; n--) {
				at = rand() < 0.5 ? int(rand() * 24) : 128 + int(rand() * 64)
				t = substr(t, 1, 2 * at) sprintf("%02x", rand() * 256) substr(t, 2 * at + 3)
			}
			print seed % 4 ? t : substr(t, 1, 2 + 2 * int(rand() * 190))
		}')"
		is "$(cat /sys/class/mtd/mtd0/size)" "$SIZE"
		round_trip $((SIZE - ERASE)) "$ERASE"
		after_case
	done
}

for action in probe write erase lock otp; do
	t each_operation_fails $action w25q256fv
done
t each_operation_fails write w25r256jv
t each_operation_fails lock w25r256jv sr3=0x44
t a_failing_chip stuck_busy
t a_failing_chip no_wel
for level in ff 00; do
	t a_failing_chip vanish $level
	t a_read_from_a_vanished_chip $level
done
t damaged_sfdp w25q16rv
t damaged_sfdp w25q256fv
done_testing
