# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl beside other w25ctl commands, and beside the kernel's users of a flash.
# lanes: debian debian-newest
# needs: concat

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

AREA=$((128 * K))

# A small chip with data in it, a partition, and files to write.
board() {
	chip w25q40bv timing=instant
	mtdpart add $MTD boot 0 $((64 * K))
	cd "$(mktemp -d)"
	preload 0 $AREA 1
	mtdop fill a 0 16 2
	mtdop fill b 0 16 3
	cat $SIM/array >old
	mtdop fill old 0 $((8 * K)) 4
}

erase_has_begun() {
	until [ "$(count op_20)" != 0 ]; do usleep 1000; done
}

# two_writes_keep_the_sector COMMAND...: the second one runs under this.
two_writes_keep_the_sector() {
	board
	control timing typ
	control clear_stats
	w25ctl write a $MTD --offset 0x100 &
	erase_has_begun
	"$@" w25ctl write b boot --offset 0x800
	wait $!
	cells 0 256 1
	cells 272 $((2 * K - 272)) 1
	cells $((2 * K + 16)) $((AREA - 2 * K - 16)) 1
	cmp -n 16 a $SIM/array 0 256
	cmp -n 16 b $SIM/array 0 $((2 * K))
}

# With its own sysfs, its own nodes in /dev, and nobody else's processes.
# shellcheck disable=SC2016
in_a_container() {
	unshare -m -n -i -p -f sh -c 'mount -t sysfs sysfs /sys && mount -t proc proc /proc &&
		dev=$(mktemp -d) && cp -a /dev/mtd* $dev && mount --bind $dev /dev && exec "$@"' sh "$@"
}

COMMANDS="write a $MTD --offset 0x100
write b boot --offset 0x108 --unprotect
erase boot --offset 0xf8 --length 16
restore old boot
protect set bottom 4K
backup copy"

# outcome FIRST SECOND DELAY: of two commands, that many ms apart; or one after the other.
outcome() {
	local first=0 second=0

	control timing instant
	w25ctl protect clear >/dev/null
	preload 0 $AREA 1
	: >copy
	[ "$3" = after ] || control timing typ
	# shellcheck disable=SC2086
	{ w25ctl $1 || first=$?; echo "$1: $first" >first; } >/dev/null 2>&1 &
	if [ "$3" = after ]; then wait $!; else usleep $(($3 * 1000)); fi
	# shellcheck disable=SC2086
	w25ctl $2 >/dev/null 2>&1 || second=$?
	wait
	echo "$2: $second" | sort - first
	head -qc $((16 * K)) $SIM/array copy | md5sum
	state sr1
	cat $W25/opened_ranges $W25/persistence
}

# pairs_end_as_in_one_order N: the Nth command with each later one.
pairs_end_as_in_one_order() {
	local a b one other delay

	board
	a=$(echo "$COMMANDS" | sed -n "$1p")
	echo "$COMMANDS" | tail -n +$(($1 + 1)) | while read -r b; do
		one=$(outcome "$a" "$b" after)
		other=$(outcome "$b" "$a" after)
		for delay in 0 15 40; do
			for result in "$(outcome "$a" "$b" $delay)" "$(outcome "$b" "$a" $delay)"; do
				[ "$result" = "$one" ] || is "$result" "$other" "$a, and $b, $delay ms apart"
			done
		done
	done
}

the_second_says_that_it_waits() {
	board
	flock $SPI sh -c 'touch locked; until grep -q "waiting for another" /dev/vcs1; do usleep 5000; done' &
	until [ -e locked ]; do usleep 1000; done
	w25ctl write a boot 2>/dev/tty1
	wait $!
	printf '\033c' >/dev/tty1
}

one_command_can_feed_another() {
	board
	w25ctl read mtd0 - --offset 64K --length 64K | w25ctl write - boot
	cmp -n $((64 * K)) $SIM/array $SIM/array 0 $((64 * K))
}

# a_kill_leaves_it_protected CHIP [SETTING]
a_kill_leaves_it_protected() {
	local bits

	chip "$@"
	mtdpart add $MTD boot 0 $((128 * K))
	w25ctl protect set bottom 256K
	bits=$(chip_protects)
	set_attr opened_ranges "0x30000 0x1000"
	rm -f /tmp/image
	mtdop fill /tmp/image 0 $((8 * K)) 2
	control clear_stats
	w25ctl write /tmp/image boot --unprotect &
	until [ "$(count op_20 op_21)" != 0 ]; do usleep 1000; done
	kill -9 $!
	wait $! || true
	is "$(cat $W25/persistence)" stored
	[ $# = 2 ] || is "$(chip_protects)" "$bits"
	w25ctl write /tmp/image boot --unprotect
	cells 0 $((8 * K)) 2
	is "$(cat $W25/opened_ranges)" "0x30000 0x1000"
	set_attr opened_ranges "0 0x1000"
	exits 0 unchanged write /tmp/image boot --unprotect
	is "$(mtdop islocked $MTD 0 $((128 * K)))" 1
}

# The file is made unwritable for the time of the commands.
no_command_borrows_the_persistence() {
	chip w25q64jv timing=instant
	mtdpart add $MTD spare $((SIZE - 64 * K)) $((64 * K))
	set_attr persistence volatile
	w25ctl protect set bottom 128K
	is "$(($(state stored_sr1) & 0x7c)) $(cat $W25/persistence)" "36 volatile"
	set_attr persistence stored
	cp -p $W25/persistence /tmp/persistence
	mount --bind /tmp/persistence $W25/persistence
	trap 'umount $W25/persistence' EXIT
	control clear_stats
	w25ctl protect set bottom 256K --volatile
	w25ctl config drive_strength 75% --volatile
	w25ctl erase mtd0 --length 4K --all --unprotect
	w25ctl protect clear --volatile
	has "$(w25ctl selftest --scratch spare)" "pass  protection"
	is "$(count nv_status_writes) $(cat $W25/persistence)" "0 stored"
}

data_partitions() {
	chip w25q64fv timing=instant "$@"
	mtdpart add $MTD boot 0 $((128 * K))
	mtdpart add $MTD first $((128 * K)) $((128 * K))
	mtdpart add $MTD second $M $((128 * K))
	preload 0 $((128 * K)) 1
	modprobe jffs2
	rm -f /tmp/image
	mtdop fill /tmp/image 0 $((4 * K)) 2
}

# a_mount_elsewhere_counts COMMAND...: w25ctl runs under this.
a_mount_elsewhere_counts() {
	data_partitions
	rm -f /tmp/mounted
	unshare -m sh -c 'mount -t jffs2 mtd2 /mnt && touch /tmp/mounted && exec sleep 100' &
	trap 'kill $!; wait' EXIT
	until [ -e /tmp/mounted ]; do usleep 1000; done
	has "$("$@" w25ctl write /tmp/image first --json || true)" 'mtd2 (first) is mounted'
	has "$("$@" w25ctl erase mtd0 --json || true)" '"status":6'
	has "$("$@" w25ctl protect set bottom 256K --json || true)" '"status":6'
	has "$("$@" w25ctl selftest --scratch first --json || true)" '"status":5'
	"$@" w25ctl write /tmp/image boot
	is "$(state sr1)" 0x00
}

protect_set_spares_writers_only() {
	data_partitions
	mount -t jffs2 mtd2 /mnt
	trap 'umount /mnt' EXIT
	w25ctl protect set boot
	exits 6 "mtd2 (first) is mounted on /mnt" protect set bottom 256K
	w25ctl protect set bottom 256K --force
	w25ctl protect set bottom 512K
	w25ctl protect clear
	mount -o remount,ro /mnt
	w25ctl protect set bottom 256K
}

# what_lies_above_counts DRIVER
what_lies_above_counts() {
	DRIVER=$1 data_partitions
	insmod /host/concat.ko
	flash_erase -qj /dev/mtd4 0 0
	mount -t jffs2 mtd4 /mnt
	trap 'umount /mnt; rmmod w25_concat' EXIT
	exits 6 "mtd4 (joined), which seems to share these cells, is mounted" \
		write /tmp/image second
	exits 6 "mtd4 (joined)" erase mtd0
	w25ctl write /tmp/image boot
	umount /mnt
	mount -t jffs2 mtd2 /mnt
	exits 6 "mtd2 (first), which seems to share these cells, is mounted" write /tmp/image joined
	control clear_violations
}

a_flipped_bit_does_not_hide_what_lies_above() {
	data_partitions width=1
	insmod /host/concat.ko
	flash_erase -qj /dev/mtd4 0 0
	mount -t jffs2 -o ro mtd4 /mnt
	hide_the_whole_chip
	trap 'umount /sys/class/mtd /mnt; rmmod w25_concat' EXIT
	control flip_opcode 0x0b
	exits 6 "mtd4 (joined)" write /tmp/image second
	control clear_violations
}

t two_writes_keep_the_sector env
t two_writes_keep_the_sector in_a_container
t pairs_end_as_in_one_order 2
for n in 1 3 4 5; do
	slow t pairs_end_as_in_one_order $n
done
t the_second_says_that_it_waits
t one_command_can_feed_another
t a_kill_leaves_it_protected w25q64fv
t a_kill_leaves_it_protected w25r256jv sr3=0x44
t no_command_borrows_the_persistence
t a_mount_elsewhere_counts env
t a_mount_elsewhere_counts in_a_container
t protect_set_spares_writers_only
t what_lies_above_counts w25
t what_lies_above_counts stock
t a_flipped_bit_does_not_hide_what_lies_above
done_testing
