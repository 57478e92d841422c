# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Power cuts and kills under a file system. A suite supplies fs_format, fs_mount and fs_unmount.

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# Set FS to the number of the MTD for the file system: 2 MiB, across the middle of a larger chip.
fs_place() {
	FS=0
	[ "$SIZE" -gt $((2 * M)) ] || return 0
	mtdpart add $MTD fs $((SIZE / 2 - M)) $((2 * M))
	# shellcheck disable=SC2034
	FS=1
}

# The file system finishes its work in the dying task's context, and must see no error.
kill_a_writer() {
	dmesg -c >/dev/null
	fsload /mnt >/dev/null &
	usleep "$1"
	kill -9 $!
	wait $! 2>/dev/null || is $? 137 "the writer's status"
	# JFFS2 goes on finding the torn nodes of earlier cuts, and says so.
	is "$(dmesg | grep -Ei 'error|fail|read-only' | grep -v CRC || true)" "" "complaints"
	# The check takes a file that the writer had renamed, but not synced yet, for synced.
	sync
	fsload /mnt check >/dev/null
}

# power_cuts [SETTING]...
power_cuts() {
	local cut=0 random=1 synced

	rm -f /tmp/synced
	chip w25q16rv "$@"
	fs_place
	fs_format
	# The file systems have much to say about a chip that has gone.
	dmesg -n 1
	while [ $cut -lt $((CUTS / 2)) ]; do
		cut=$((cut + 1))
		random=$(((random * 75 + 74) % 65537))
		fs_mount
		fsload /mnt check >/dev/null || fail "before cut $cut"
		[ $((cut % 2)) = 0 ] || kill_a_writer $((20000 + random))
		case $((cut % 3)) in
		0) control cut_at_op $((1 + random % 8000)) ;;
		1) control cut_in_program $((1 + random % 600)) ;;
		2) control cut_in_erase 1 ;;
		esac
		fsload /mnt >/dev/null
		fs_unmount
		is "$(state powered)" 0 "power in round $cut"
		control clear_faults
		power_cycle
	done
	dmesg -n 5
	fs_mount
	synced=$(fsload /mnt check)
	fs_unmount
	holds "$synced > $cut"
	echo "# $cut cuts, $(((cut + 1) / 2)) kills, $synced files synced"
}

# written_by_one_read_by_the_other DRIVER DRIVER [CHIP]
written_by_one_read_by_the_other() {
	DRIVER=$1 chip "${3:-w25q16rv}" sr2=0x02 timing=instant "$STOCK_NEEDS"
	fs_place
	fs_format
	fs_mount
	mtdop fill /mnt/file 0 $((100 * K)) 1
	fs_unmount
	control clear_violations
	unbind
	driver "$2"
	probe
	fs_place
	fs_mount
	mtdop check /mnt/file 0 $((100 * K)) 1
	fs_unmount
	control clear_violations
}
