# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the next boot finds after Linux has gone down in the middle of an erase.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

PARKED='at shutdown.*ear=0x00 ads=0 qpi=0 .*busy=0 suspended=0 .*violations=0'

# goes_down COMMAND LAST_WORDS: the emulator prints its state just before those.
goes_down() {
	W25_VM_LOG=$tmp/console scripts/vm --chip w25q256fv --sim props=winbond,qpi --sim timing=max \
		--add "$LANE_DIR/kernel" --add "$BUILD/$LANE/test-tools/bin/kexec" -- \
		"head -c 4 /dev/mtd0; flash_erase -q /dev/mtd0 0x1400000 9 & sleep 1; $1" \
		>/dev/null 2>&1 || true
	grep -A 9 "$PARKED" "$tmp/console" | grep "$2"
}

by_reboot() {
	goes_down true "Restarting system"
}

# The new kernel finds no root file system, and ends the run.
by_kexec() {
	goes_down "dmesg -n 7; /host/kexec /host/kernel panic=-1" "Starting new kernel"
}

# Another device takes half a second to shut down, in which files on JFFS2 and UBI are read.
reads_are_served_to_the_end() {
	cat >"$tmp/script" <<-'END'
		modprobe jffs2 && modprobe ubi
		mtdpart add /dev/mtd0 jffs2 0x1400000 0x40000
		mtdpart add /dev/mtd0 ubi 0x1500000 0x40000
		mount -t jffs2 mtd1 /mnt && seq 999 >/mnt/file && umount /mnt && mount -t jffs2 mtd1 /mnt
		ubiattach -m 2 && ubimkvol /dev/ubi0 -N data -s 8KiB -t static
		seq 999 >/tmp/file && ubiupdatevol /dev/ubi0_0 /tmp/file
		(usleep 200000; cmp /tmp/file /mnt/file && cmp /tmp/file /dev/ubi0_0 &&
			echo "<2>both were read" >/dev/kmsg) &
		reboot -nf
	END
	W25_VM_LOG=$tmp/console scripts/vm --chip w25q256fv --sim shutdown_ms=500 --sim timing=instant \
		--sim props=winbond,qpi --add "$tmp/script" -- 'sh /host/script' >/dev/null 2>&1 || true
	grep -A 9 "both were read" "$tmp/console" | grep "$PARKED"
}

scripts/build debian test-tools >&2
select_lane debian

t by_reboot
slow t by_kexec
t reads_are_served_to_the_end
done_testing
