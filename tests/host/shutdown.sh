# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the next boot finds after Linux has gone down in the middle of an erase.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

# goes_down COMMAND LAST_WORDS: the emulator prints its state just before those.
goes_down() {
	W25_VM_LOG=$tmp/console scripts/vm --chip w25q256fv --sim props=winbond,qpi --sim timing=max \
		--add "$LANE_DIR/kernel" --add "$BUILD/$LANE/test-tools/bin/kexec" -- \
		"head -c 4 /dev/mtd0; flash_erase -q /dev/mtd0 0x1400000 9 & sleep 1; $1" \
		>/dev/null 2>&1 || true
	grep -A 9 'at shutdown.*ear=0x00 ads=0 qpi=0 .*busy=0 suspended=0 .*violations=0' \
		"$tmp/console" | grep "$2"
}

by_reboot() {
	goes_down true "Restarting system"
}

# The new kernel finds no root file system, and ends the run.
by_kexec() {
	goes_down "dmesg -n 7; /host/kexec /host/kernel panic=-1" "Starting new kernel"
}

scripts/build debian test-tools >&2
select_lane debian

t by_reboot
t by_kexec
done_testing
