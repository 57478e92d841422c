# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl write: the cells that it leaves, and the erases that it takes.
# lanes: debian
# needs: driver-64k

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

AREA=$((256 * K))

# old_chip CHIP [SETTING]...: its first 256 KiB hold a pattern, and so does /tmp/expected.
old_chip() {
	local name="$1"

	shift
	chip "$name" timing=instant "$@"
	preload 0 $AREA 1
	rm -f /tmp/expected
	mtdop fill /tmp/expected 0 $AREA 1
	control clear_stats
}

# image START LENGTH [SECTOR]...: those bytes of /tmp/expected, once these sectors have changed.
image() {
	local start="$1" length="$2" sector

	shift 2
	for sector; do
		mtdop fill /tmp/expected $((sector * 4 * K)) $((4 * K)) 2
	done
	dd if=/tmp/expected of=/tmp/image iflag=skip_bytes,count_bytes bs=64K skip="$start" \
		count="$length" status=none
}

# erases "4K 32K 64K CHIP": so many of each have reached the chip.
erases() {
	is "$(count op_20 op_21) $(count op_52) $(count op_d8 op_dc) $(count op_c7 op_60)" "$1" erases
}

as_expected() {
	cmp -n $AREA /tmp/expected $SIM/array
	erases "$1"
}

untouched() {
	cells 0 $AREA 1
	erases "0 0 0 0"
	is "$(count op_02 op_32)" 0 programs
}

# On a W25Q64FV, renewing a sector takes 52.2 ms, 32 KiB 177.6 ms and 64 KiB 265.2 ms.
# merges CHIP ERASES SECTOR...
merges() {
	local expected="$2"

	old_chip "$1"
	shift 2
	image 0 $AREA "$@"
	exits 0 "result: written" write /tmp/image $MTD
	as_expected "$expected"
}

nothing_to_do() {
	old_chip w25q64fv
	image 0 $AREA
	exits 0 '"erase":0,"program":0,"erase_commands":[],"typical_ms":0,"result":"unchanged"}' \
		write /tmp/image mtd0 --json
	untouched
	exits 0 "erase: 256 KiB" write /tmp/image mtd0 --all
	as_expected "0 0 4 0"
}

# The last byte of a sector, after sectors that differ from their first; and bits that only fall.
any_change_is_found_and_erased_first() {
	old_chip w25q64fv
	head -c 1 /dev/zero | dd of=/tmp/expected bs=1 seek=$((8 * K - 1)) conv=notrunc status=none
	preload $((128 * K)) $((4 * K)) 0
	image 0 $AREA 0
	w25ctl write /tmp/image $MTD
	as_expected "3 0 0 0"
}

# Blank neighbours cost nothing to rewrite: 120 ms and three sectors' pages beat three erases.
blank_pages_are_free() {
	old_chip w25q64fv
	preload $((12 * K)) $((20 * K)) 0
	mtdop fill /tmp/expected $((12 * K)) $((20 * K)) 0
	image 0 $AREA 0 1 2
	w25ctl write /tmp/image $MTD
	as_expected "0 1 0 0"
	is "$(count op_02 op_32)" 48 programs
}

a_partition_is_planned_by_the_chips_blocks() {
	old_chip w25q64fv
	mtdpart add $MTD firmware $((36 * K)) $((152 * K))
	# shellcheck disable=SC2046
	image $((36 * K)) $((152 * K)) $(seq 9 20) 24 26 28 $(seq 40 46)
	exits 0 "mtd: mtd1" write /tmp/image firmware
	as_expected "14 0 1 0"
}

the_bytes_after_the_image_stay() {
	old_chip w25q64fv
	mtdop fill /tmp/expected 0 $((24 * K + 1001)) 2
	image 0 $((24 * K + 1001))
	w25ctl write /tmp/image $MTD
	as_expected "7 0 0 0"
	# The sector with the image's end has not changed, so it is not put at risk.
	control clear_stats
	image 0 $((60 * K + 1)) 8 9 10 11 12 13 14
	w25ctl write /tmp/image $MTD
	as_expected "7 0 0 0"
}

# The W25Q40BV erases itself in 1 s, and its eight blocks in 1.2 s.
a_whole_small_chip_is_erased_at_once() {
	old_chip w25q40bv
	rm /tmp/image
	mtdop fill /tmp/image 0 "$SIZE" 2
	w25ctl write /tmp/image $MTD
	cells 0 "$SIZE" 2
	erases "0 0 0 1"
	preload $((64 * K)) $((SIZE - 64 * K)) 1
	exits 0 '"erase_commands":[{"size":65536,"count":7}]' write /tmp/image $MTD --dry-run --json
}

a_dry_run_shows_the_plan() {
	old_chip w25q64fv
	is "$(xargs <$W25/typical_times)" "256 450 4096 45000 32768 120000 65536 150000 8388608 20000000"
	image 0 $AREA 2 16 17 18 19
	is "$(w25ctl write /tmp/image /dev/mtd0ro --dry-run --json)" "$(printf %s \
		'{"mtd":"mtd0","image":262144,"erase":36864,"program":36864,' \
		'"erase_commands":[{"size":4096,"count":1},{"size":32768,"count":1}],' \
		'"ranges":[{"start":8192,"length":4096},{"start":65536,"length":32768}],' \
		'"typical_ms":230,"result":"planned"}')"
	exits 0 "0x0010000-0x0017fff  32 KiB" write /tmp/image $MTD --dry-run
	untouched
}

refusals_change_nothing() {
	old_chip w25q64fv
	mtdpart add $MTD small 0 $((8 * K))
	mtdpart add $MTD crooked $K $((64 * K))
	mtdpart add $MTD held $((764 * K)) $((64 * K))
	image 0 $((8 * K + 1)) 0
	exits 4 "does not fit into the 8 KiB of mtd1" write /tmp/image small
	exits 4 "does not fit" write /dev/zero small
	exits 5 read-only write /tmp/image crooked
	exits 5 read-only write /tmp/image /dev/mtd0ro
	exits 3 "no MTD or partition" write $MTD /tmp/image
	exits 1 "is empty" write /dev/null $MTD
	exits 1 "No such file" write /tmp/none $MTD
	exits 1 "Is a directory" write /tmp $MTD
	exits 2 "too few" write /tmp/image
	fails "Permission denied" su nobody -c "/usr/local/bin/w25ctl write /tmp/image $MTD"
	w25ctl protect set 4K 8188K
	image 0 $((8 * K + 1)) 1
	exits 5 "0x0001000-0x07fffff of the chip, which is protected" write /tmp/image $MTD
	exits 5 '"status":5' write /tmp/image $MTD --dry-run --json
	w25ctl protect set bottom 1M
	mtdop unlock $MTD $((896 * K)) $((128 * K))
	exits 5 "held by the driver" write /tmp/image held
	untouched
}

a_pipe_is_read_to_its_end_first() {
	old_chip w25q64fv
	mtdpart add $MTD small 0 $((64 * K))
	image 0 $AREA 3 40
	gzip -1 </tmp/image >/tmp/image.gz
	zcat /tmp/image.gz | exits 4 "standard input does not fit" write - small
	zcat /tmp/image.gz | TMPDIR=/none exits 1 "set TMPDIR" write - $MTD
	untouched
	zcat /tmp/image.gz | w25ctl write /dev/stdin $MTD
	as_expected "2 0 0 0"
	is "$(find /tmp -name 'w25ctl-*')" "" "left-over files"
}

memory_does_not_grow() {
	old_chip w25q64fv
	rm /tmp/image
	mtdop fill /tmp/image 0 $((3 * M)) 0
	# shellcheck disable=SC3045
	(ulimit -d 2560 && w25ctl write /tmp/image $MTD)
	cells 0 $AREA 0
}

# during_the_first_erase COMMAND: write, with the status in STATUS; PID is the writer's.
during_the_first_erase() {
	control timing typ
	{
		until [ "$(count op_20 op_52 op_d8 op_c7)" != 0 ]; do usleep 5000; done
		PID=$(cat /tmp/pid) sh -c "$1"
	} &
	STATUS=0
	# The shell would let a process in the background ignore SIGINT.
	sh -c "echo \$\$ >/tmp/pid && exec w25ctl write /tmp/image $MTD --json ${OPTIONS:-}" >/tmp/output ||
		STATUS=$?
	wait $!
	control timing instant
}

# shellcheck disable=SC2016
a_signal_leaves_whole_blocks() {
	old_chip w25q64fv
	# shellcheck disable=SC2046
	image 0 $AREA $(seq 0 31)
	during_the_first_erase 'kill -INT $PID'
	is $STATUS 130
	has "$(cat /tmp/output)" 'written only in part; run the command again","status":130}'
	cells 0 $((64 * K)) 2
	cells $((64 * K)) $((192 * K)) 1
	w25ctl write /tmp/image $MTD
	as_expected "0 0 2 0"

	old_chip w25q64fv
	mtdop fill /tmp/expected 0 100 2
	image 0 100
	during_the_first_erase 'kill -TERM $PID'
	is $STATUS 143
	as_expected "1 0 0 0"
}

# shellcheck disable=SC2016
a_signal_in_a_chip_erase_waits_for_the_end() {
	old_chip w25q40bv
	rm /tmp/image
	mtdop fill /tmp/image 0 "$SIZE" 2
	during_the_first_erase 'kill -HUP $PID'
	is "$STATUS $(count op_c7)" "129 1"
	cells 0 "$SIZE" 2
}

one_bus_error_loses_no_neighbour() {
	local nth

	old_chip w25q40bv
	mtdop fill /tmp/expected 256 10 2
	image 256 10
	for nth in 8 11 14 17 20 40; do
		preload 256 10 1
		control fail_op $nth
		w25ctl write /tmp/image $MTD --offset 256 || w25ctl write /tmp/image $MTD --offset 256
		cmp -n $AREA /tmp/expected $SIM/array
	done
}

an_image_that_changes_is_an_error() {
	old_chip w25q64fv
	image 0 $((8 * K)) 0
	during_the_first_erase "echo more >>/tmp/image"
	is $STATUS 1
	has "$(cat /tmp/output)" "has changed meanwhile"
}

a_terminal_gets_progress() {
	old_chip w25q64fv
	control timing typ
	image 0 $((192 * K))
	w25ctl write /tmp/image $MTD --all 2>/dev/tty1 &
	until grep -q "writing: 33%, 0:01 left" /dev/vcs1; do
		kill -0 $! || fail "no progress was shown"
		usleep 50000
	done
	wait $!
	is "$(tr -d ' ' </dev/vcs1)" "" "what stays on the screen"
	is "$(w25ctl write /tmp/image $MTD 2>&1 >/dev/null)" "" "standard error as a pipe"
}

an_offset_keeps_both_sides() {
	old_chip w25q64fv
	mtdpart add $MTD part $((8 * K)) $((128 * K))
	mtdop fill /tmp/expected $((12 * K + 5)) $((8 * K)) 2
	image $((12 * K + 5)) $((8 * K))
	exits 4 "beyond the 128 KiB" write /tmp/image part --offset 128K
	exits 4 "does not fit into the 4 KiB" write /tmp/image part --offset 124K
	exits 1 "first at 0x1005" verify /tmp/image part --offset 0x1005
	untouched
	w25ctl write /tmp/image part --offset 0x1005
	as_expected "3 0 0 0"
	exits 0 "result: equal" verify /tmp/image part --offset 0x1005
}

# The lengths are those around which the checksum's padding changes.
a_checksum_stops_a_broken_download() {
	local sum length

	old_chip w25q64fv
	image 0 $((100 * K)) 1
	sum=$(sha256sum </tmp/image | cut -c1-64)
	gzip -1 </tmp/image | head -c 50000 | { zcat || true; } |
		exits 9 "another SHA-256" write - $MTD --sha256 "$sum"
	exits 2 "64 hex digits" write /tmp/image $MTD --sha256 "${sum%?}"
	untouched
	w25ctl write /tmp/image $MTD --sha256 "$(sha256sum /tmp/image)" --dry-run
	w25ctl write /tmp/image $MTD --sha256 "$(echo "$sum" | tr a-f A-F)"
	as_expected "1 0 0 0"
	for length in 1 55 56 63 64 65; do
		image 0 $length
		w25ctl verify /tmp/image $MTD --sha256 "$(sha256sum </tmp/image | cut -c1-64)"
	done
}

# The changed sectors would be merged into one erase with the protected one.
protected_blocks_that_stay_are_skipped() {
	old_chip w25q64fv
	w25ctl protect set bottom 4K
	# shellcheck disable=SC2046
	image 0 $AREA $(seq 1 15)
	w25ctl write /tmp/image $MTD
	as_expected "7 1 0 0"
	control clear_stats
	w25ctl write /tmp/image $MTD --all
	as_expected "7 1 3 0"
}

# unprotect_is_for_one_write CHIP RANGE [SETTING]...
unprotect_is_for_one_write() {
	local name="$1" range="$2" before

	shift 2
	old_chip "$name" "$@"
	# shellcheck disable=SC2086
	[ -z "$range" ] || w25ctl protect set $range
	before=$(grep 'sr[123]=\|locked_units' $SIM/state; w25ctl protect status)
	control clear_stats
	image 0 $AREA 1 40
	exits 5 "see --unprotect" write /tmp/image $MTD
	w25ctl write /tmp/image $MTD --unprotect
	as_expected "2 0 0 0"
	is "$(grep 'sr[123]=\|locked_units' $SIM/state; w25ctl protect status)" "$before"
	is "$(count nv_status_writes) $(cat $W25/persistence)" "0 stored"
}

# shellcheck disable=SC2016
an_interrupted_write_is_protected_again() {
	old_chip w25q64fv sr1=0x28
	image 0 $AREA 1 40
	OPTIONS=--unprotect during_the_first_erase 'kill -INT $PID'
	is "$STATUS $(state sr1)" "130 0x28"
	control cut_in_erase 1
	fails "" w25ctl write /tmp/image $MTD --unprotect
	power_cycle
	is "$(cat $W25/protected_ranges)" "0x0 0x40000"
	control clear_violations
}

what_cannot_be_opened_is_refused() {
	old_chip w25q64fv sr1=0xa8 width=1 wp=low
	image 0 $AREA 1
	exits 5 "/WP is low" write /tmp/image $MTD --unprotect
	untouched
	old_chip w25q16bv sr1=0x2c
	image 0 $AREA 1
	exits 4 "for a time only" write /tmp/image $MTD --unprotect
	untouched
}

a_dry_run_has_the_real_answer() {
	old_chip w25q64fv sr1=0x28
	image 0 $AREA 1
	exits 0 planned write /tmp/image $MTD --unprotect --dry-run
	is "$(count volatile_status_writes)" 0 "status writes"
	set_attr status_lock power-cycle
	exits 5 "are locked" write /tmp/image $MTD --unprotect --dry-run
	old_chip w25q64fv sr1=0xa8 width=1
	image 0 $AREA 1
	exits 0 planned write /tmp/image $MTD --unprotect --dry-run
	is "$(cat $W25/opened_ranges)" ""
	set_attr opened_ranges "0x4000 0x1000"
	exits 0 planned write /tmp/image $MTD --unprotect --dry-run
	is "$(cat $W25/opened_ranges)" "0x4000 0x1000"
	control wp low
	exits 5 "/WP is low" write /tmp/image $MTD --unprotect --dry-run
	old_chip w25q16bv sr1=0x2c
	image 0 $AREA 1
	exits 4 "for a time only" write /tmp/image $MTD --unprotect --dry-run
}

a_wrapped_image_is_named() {
	old_chip w25q64fv
	seq 999 | gzip >/tmp/image
	exits 0 "looks like a file of gzip" write /tmp/image $MTD
	cmp -n "$(wc -c </tmp/image)" /tmp/image $SIM/array
	printf ':020000040000FA\r\n:00000001FF\r\n' | exits 0 "Intel HEX" write - $MTD
	is "$(printf ':-)' | w25ctl write - $MTD 2>&1 >/dev/null)" "" warnings
}

partitions_in_use_are_refused() {
	chip w25q64fv timing=instant
	modprobe jffs2 && modprobe ubi
	mtdpart add $MTD data $((256 * K)) $((256 * K))
	mtdpart add $MTD volumes $M $((256 * K))
	mount -t jffs2 mtd1 /mnt
	ubiattach -m 2
	rm -f /tmp/image
	mtdop fill /tmp/image 0 $((4 * K)) 2
	exits 6 "mtd1 (data) is mounted on /mnt" write /tmp/image data
	exits 6 "mtd1 (data) is mounted" write /tmp/image $MTD --offset 254K
	exits 6 "mtd2 (volumes) is attached as ubi0" write /tmp/image volumes
	exits 0 "would need --force" write /tmp/image data --dry-run
	exits 5 "is mounted" selftest --scratch data
	w25ctl write /tmp/image $MTD --offset 252K
	umount /mnt
	ubidetach -m 2
	fails "" cmp -n 1 /tmp/image $SIM/array 0 $((256 * K))
}

# w25ctl, its libraries and the image lie in the file system that it overwrites.
the_running_root_is_written_to_the_end() {
	local root=/tmp/root

	DRIVER=/host/driver-64k.ko
	chip w25q64fv timing=instant
	modprobe jffs2
	mkdir -p $root/lib $root/sys $root/dev $root/proc
	cp /usr/local/bin/w25ctl $root
	cp /lib/libc.so.6 /lib/ld-linux* $root/lib
	ln -s lib $root/lib64
	# By its name it comes last, and by its size it covers all the others.
	head -c $((3 * M)) /dev/zero >$root/zeroes
	mkfs.jffs2 -r $root -e 64KiB -n -m none -o /tmp/root.jffs2
	mtdpart add $MTD root 0 $((6 * M))
	dd if=/tmp/root.jffs2 of=$SIM/array bs=64K conv=notrunc status=none
	mount -t jffs2 -o ro mtd1 /mnt
	for folder in sys dev proc; do
		mount --bind /$folder /mnt/$folder
	done
	while echo 1 >/proc/sys/vm/drop_caches; do usleep 100000; done &
	chroot /mnt /w25ctl write /zeroes root --force || STATUS=$?
	kill $!
	umount /mnt/sys /mnt/dev /mnt/proc /mnt
	is "${STATUS:-0}" 0
	cmp -n $((3 * M)) $root/zeroes $SIM/array
	rm -r $root /tmp/root.jffs2
}

an_erase_size_of_64k() {
	DRIVER=/host/driver-64k.ko
	old_chip w25q64fv
	mtdop fill /tmp/expected $((128 * K)) 10 2
	image 0 $((128 * K + 10)) 1
	w25ctl write /tmp/image $MTD
	as_expected "0 0 2 0"
	w25ctl protect set 4K 8188K
	rm /tmp/image
	mtdop fill /tmp/image 0 10 3
	exits 5 protected write /tmp/image $MTD
}

the_stock_driver() {
	DRIVER=stock
	old_chip w25q64fv
	mtdpart add $MTD firmware $((4 * K)) $((128 * K))
	image $((4 * K)) $((100 * K + 7)) 8 9 10 11 12 13
	exits 0 '"erase_commands":[{"size":4096,"count":6}],"result"' write /tmp/image firmware --json
	as_expected "6 0 0 0"
	old_chip w25q16jv sr1=0x2c
	image 0 $((8 * K)) 0
	exits 5 "protected block at 0x0" write /tmp/image $MTD
	untouched
	# Of this chip's protection it knows nothing, and reports no error.
	old_chip w25q64fv sr1=0x28
	image 0 $((8 * K)) 1
	exits 1 "verification failed" write /tmp/image $MTD
	control clear_violations
}

t merges w25q64fv "3 0 0 0" 0 2 4
t merges w25q64fv "0 1 0 0" 8 10 12 15
t merges w25q64fv "5 0 0 0" 16 17 18 30 31
t merges w25q64fv "0 0 1 0" 16 17 18 29 30 31
t merges w25q64fv "2 1 1 0" 14 15 16 17 18 19 28 29 30 31 32 33 34 35
t merges w25r256jv "4 0 0 0" 8 10 12 15
t nothing_to_do
t any_change_is_found_and_erased_first
t blank_pages_are_free
t a_partition_is_planned_by_the_chips_blocks
t the_bytes_after_the_image_stay
t a_whole_small_chip_is_erased_at_once
t a_dry_run_shows_the_plan
t refusals_change_nothing
t a_pipe_is_read_to_its_end_first
t memory_does_not_grow
t a_signal_leaves_whole_blocks
t a_signal_in_a_chip_erase_waits_for_the_end
t one_bus_error_loses_no_neighbour
t an_image_that_changes_is_an_error
t a_terminal_gets_progress
t an_offset_keeps_both_sides
t a_checksum_stops_a_broken_download
t protected_blocks_that_stay_are_skipped
t unprotect_is_for_one_write w25q64fv "bottom 256K"
t unprotect_is_for_one_write w25q16rv all width=1
t unprotect_is_for_one_write w25q128jv "" sr1=0x24 width=1 wp=low
t unprotect_is_for_one_write w25r256jv "bottom 192K" sr3=0x44
t an_interrupted_write_is_protected_again
t what_cannot_be_opened_is_refused
t a_dry_run_has_the_real_answer
t a_wrapped_image_is_named
t partitions_in_use_are_refused
slow t the_running_root_is_written_to_the_end
t an_erase_size_of_64k
t the_stock_driver
done_testing
