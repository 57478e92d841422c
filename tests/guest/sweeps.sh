# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A fault at each bus operation of a call in turn: no false success, and no harm.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# A write starts BEFORE bytes below AT.
AT=$((20 * M)) BEFORE=0

# The fault that $kind names strikes the operation $nth from now.
arm() {
	case $kind in
	cut_to_00) control pull_down 0xf; control cut_at_op "$nth" ;;
	cut_to_ff) control cut_at_op "$nth" ;;
	*) control "$kind" "$nth" ;;
	esac
}

# Each of these does something and, if that reports success, checks that it has happened.
try_probe() {
	unbind 2>/dev/null || true
	control power_cycle
	arm
	probe || true
}

try_write() {
	preload $((AT - BEFORE)) 512 0
	arm
	mtdop fill $MTD $((AT - BEFORE)) 512 2 || return 0
	cells $((AT - BEFORE)) 512 2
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

try_increment() {
	control power_cycle
	arm
	increment_despite_fault
}

after_increment() {
	is "$(cat $COUNTER/value)" "$(state counter0)"
}

try_provision() {
	cat /tmp/nvram >$SIM/nvram
	control seed "$nth"
	arm
	w25ctl rpmc provision 1 --key-file /tmp/key --permanent || return 0
	is "$(state root_key1)" 2
}

# The key is whole or can be written again, and the count is kept.
after_provision() {
	[ "$(state root_key1)" = 2 ] || w25ctl rpmc provision 1 --key-file /tmp/key --permanent
	w25ctl rpmc bind 1 --key-file /tmp/key
	is "$(w25ctl rpmc read 1) $(state root_key2)" "7 0"
}

# sweep ACTION KIND...
sweep() {
	local action="$1" kind nth armed

	shift
	# Short, but still going on at the driver's first look.
	control time_scale "$([ "$action" = write ] && echo 20 || echo 2)"
	mtdop fill /tmp/otp 0 16 2
	preload $((AT - 16 * M)) $((8 * K)) 3
	preload $((AT + ERASE)) $K 3
	for kind; do
		nth=0 armed=0
		while [ "$armed" = 0 ]; do
			nth=$((nth + 1))
			echo "$kind $nth"
			"try_$action"
			armed=$(state fault_armed)
			control clear_faults
			control power_on
			! command -v "after_$action" >/dev/null || "after_$action"
			[ ! -e $MTD ] || bootable
		done
		holds "$nth > 5"
		echo "# $kind: $((nth - 1)) operations"
	done
	holds "!(($(state stored_sr2) | $(state sr2)) & 0x39)"
	mtdop check $MTD $((AT - 16 * M)) $((8 * K)) 3
	mtdop check $MTD $((AT + ERASE)) $K 3
}

# controller_fails ACTION CHIP [SETTING]...
controller_fails() {
	local action="$1"

	shift
	chip "$@"
	sweep "$action" fail_op fail_op_after
}

# chip_loses_power ACTION CHIP. A cut in a call's last operation cannot be noticed, so the next
# write would come within tPUW. It then fails, as it should, but counts as a violation.
chip_loses_power() {
	chip "$2" late_power_up=0
	sweep "$1" cut_to_ff cut_to_00
}

# killed erase|write: a long request gets SIGKILL a little later each time, beside a failing bus.
killed() {
	local round

	chip w25q256fv
	control time_scale 10
	preload $((AT - 16 * M)) $((8 * K)) 3
	for round in $(seq 12); do
		[ $((round % 2)) = 0 ] || control fail_op $((round * 9))
		if [ "$1" = erase ]; then
			mtdop erase $MTD $AT $((256 * K)) 2>/dev/null &
		else
			mtdop fill $MTD $AT $((256 * K)) 2 2>/dev/null &
		fi
		usleep $((round * 4000))
		kill -9 $! 2>/dev/null || true
		wait $! || true
		control clear_faults
		bootable
	done
	round_trip $AT "$ERASE"
	cells $((AT - 16 * M)) $((8 * K)) 3
}

# stacked CASE...: at the border between the first two dies.
stacked() {
	AT=$((64 * M)) BEFORE=256
	"$@"
}

# counters ACTION KIND...
counters() {
	rpmc_chip timing=typ
	w25ctl rpmc provision 1 --temporary
	control counter1 7
	cat $SIM/nvram >/tmp/nvram
	sweep "$@"
}

for action in probe write erase lock otp; do
	t controller_fails $action w25q256fv
	t chip_loses_power $action w25q256fv
done
t controller_fails write w25r256jv
t chip_loses_power write w25r256jv
slow t controller_fails lock w25r256jv sr3=0x44
for action in write erase lock; do
	slow t stacked controller_fails $action w25q01jv
done
slow t stacked chip_loses_power write w25q01jv
slow t stacked controller_fails write w25q02jv
slow t stacked chip_loses_power erase w25q02jv
slow t stacked controller_fails otp w25q02jv
t killed erase
t killed write
t counters increment fail_op fail_op_after cut_to_ff cut_to_00
slow t counters provision fail_op fail_op_after cut_to_ff cut_to_00
leak_check
done_testing
