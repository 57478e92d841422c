# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Sweeps of faults, with the stock driver as the judge: where it ends right, so does this one.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# One part of each generation, and of the large ones a part with 4-byte opcodes and one without.
GENERATIONS="w25q40bv w25q257fv w25q256fv w25q128jv w25r256jv w25q16rv w25q64fw w25q128jw
w25q512nw w25q64pw"

# sweep_with MODE SWEEP CHIP [SETTING]...: the waits are short, but the driver sees each.
sweep_with() {
	local mode="$1" sweep="$2" name="$3" props=width=4

	shift 3
	# The stock driver cannot set QE on these.
	case $sweep:$name in
	registers:*) ;;
	*rv | *pw) set -- sr2=0x06 "$@" ;;
	esac
	[ "$mode" != suspending ] || props=$SUSPEND

	DRIVER=stock new_chip "$name" "$@"
	control time_scale 1
	versus "$sweep" stock
	# shellcheck disable=SC2086
	new_chip "$name" $STOCK_NEEDS $props "$@"
	control time_scale 1
	versus "$sweep" "$mode"
}

sweep() {
	sweep_with w25 "$@"
}

suspending() {
	sweep_with suspending "$@"
}

for kind in deaf states host-reset signals; do
	for name in $GENERATIONS; do
		for width in 1 4; do
			case $name:$width in
			w25q257fv:4) t sweep $kind "$name" width=$width ;;
			*) slow t sweep $kind "$name" width=$width ;;
			esac
		done
	done
	slow t suspending $kind w25q256fv
	slow t suspending $kind w25q128jv width=1
done
for name in $GENERATIONS; do
	by_part "$name" t sweep registers "$name" width=4
	by_part "$name" t sweep registers "$name" width=1 suspend_cuts_power=1
done
slow t sweep registers w25q128jv width=1
slow t sweep registers w25q256fv width=4 suspend_cuts_power=1
slow t sweep registers w25q64fw width=4 suspend_cuts_power=1
# Locked by the stock driver; with 4-byte opcodes that it does not use; on another controller.
slow t sweep deaf w25q128jv sr1=0x84 width=1
slow t sweep deaf w25q256jv id=ef7019
slow t sweep deaf w25q256fv controller=stranger
done_testing
