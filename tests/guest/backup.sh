# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl backup, restore, read and verify; and every command with broken descriptors.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# full_chip [SETTING]...: 512 KiB of data, with a copy of the cells in "cells".
full_chip() {
	new_chip w25q40bv timing=instant "$@"
	preload 0 "$SIZE" 1
	probe
	cd "$(mktemp -d)"
	cat $SIM/array >cells
}

# only_partitions NAME:START:LENGTH..., in KiB.
only_partitions() {
	local row

	for row; do
		IFS=: read -r name start length <<-END
			$row
		END
		mtdpart add $MTD "$name" $((start * K)) $((length * K))
	done
	hide_the_whole_chip
	trap 'umount /sys/class/mtd' EXIT
}

# The last two do not start or end with an erase block, so they are read-only.
a_backup_spans_the_partitions() {
	DRIVER=$1 full_chip
	only_partitions boot:0:64 firmware:64:256 kernel:64:128 data:256:128 first:384:62 second:446:66
	exits 0 "sha256: $(sha256sum <cells | cut -c1-64)" backup copy
	cmp cells copy
	is "$(stat -c %a copy) $(echo ./*)" "600 ./cells ./copy"
	w25ctl backup - | cmp cells -
	w25ctl backup /dev/stdout >redirected
	cmp cells redirected
	w25ctl read kernel part
	cmp -n $((128 * K)) part cells 0 $((64 * K))
	is "$(wc -c <part)" $((128 * K))

	preload $((60 * K)) $((300 * K)) 2
	preload $((500 * K)) 1 2
	exits 1 "first at 0xf000, in mtd1 (boot)" verify copy
	exits 5 "differs at 0x7d000, but mtd6 (second) is read-only" restore copy
	cells $((60 * K)) $((300 * K)) 2
	preload $((500 * K)) 1 1
	exits 0 "result: written" restore copy
	cmp cells $SIM/array
	exits 0 "result: equal" verify copy
	exits 0 "result: unchanged" restore copy
	control clear_violations
}

gaps_are_named() {
	full_chip
	only_partitions boot:64:64 data:256:128
	exits 0 "no MTD covers 0x0020000-0x003ffff" backup copy
	exits 0 '"gaps":[{"start":0,"length":65536},{"start":131072,"length":131072},{"start":393216,' \
		backup copy --json
	mtdop check copy 0 $((64 * K)) 0
	mtdop check copy $((256 * K)) $((128 * K)) 1
	preload $((300 * K)) $K 2
	exits 0 "not restored" restore copy
	cmp cells $SIM/array
	exits 0 "not compared" verify copy
}

a_protected_boot_loader_is_no_obstacle() {
	full_chip sr1=0x24
	w25ctl backup copy
	preload $((64 * K)) $((64 * K)) 2
	w25ctl restore copy
	preload 0 $((128 * K)) 2
	exits 5 "which is protected" restore copy
	cells 0 $((128 * K)) 2
	w25ctl restore copy --unprotect
	cmp cells $SIM/array
	is "$(state sr1)" 0x24
}

a_read_only_partition_needs_force() {
	full_chip
	mtdpart add $MTD calibration $((448 * K)) $((2 * K))
	preload $((448 * K)) 9 2
	exits 5 "mtd1 (calibration) is read-only" restore cells
	cells $((448 * K)) 9 2
	w25ctl restore cells --force
	cmp cells $SIM/array
}

some_partitions_are_restored() {
	full_chip
	mtdpart add $MTD boot 0 $((64 * K))
	mtdpart add $MTD firmware $((64 * K)) $((384 * K))
	mtdpart add $MTD art $((448 * K)) $((64 * K))
	# In the middle of an erase block, and so read-only.
	mtdpart add $MTD mac $((65 * K)) 6
	preload 0 "$SIZE" 2
	exits 3 "no MTD or partition" restore cells boot none
	exits 3 "no MTD or partition" restore cells --keep none
	exits 5 "mtd4 (mac) is read-only" restore cells --keep art
	w25ctl restore cells boot
	cells 0 $((64 * K)) 1
	cells $((64 * K)) $((448 * K)) 2
	w25ctl restore cells --keep art --keep mac
	cells 0 $((65 * K)) 1
	cells $((65 * K)) 6 2
	cells $((65 * K + 6)) $((383 * K - 6)) 1
	cells $((448 * K)) $((64 * K)) 2
}

gaps_are_not_blanked_where_they_can_be_written() {
	full_chip
	(only_partitions boot:64:64 data:256:128 && w25ctl backup copy)
	preload $((64 * K)) $K 2
	exits 6 "0x0000000-0x000ffff lies in no partition" restore copy
	w25ctl restore copy boot data
	cmp cells $SIM/array
	w25ctl restore copy --force
	cmp copy $SIM/array
}

a_write_spares_a_read_only_partition() {
	full_chip
	mtdpart add $MTD calibration $((448 * K)) $((2 * K))
	mtdop fill image 0 "$SIZE" 2
	exits 5 "mtd1 (calibration) is read-only" write image mtd0
	exits 5 "mtd1 (calibration) is read-only" erase mtd0
	cmp cells $SIM/array
	mtdop fill image $((448 * K)) $((2 * K)) 1
	w25ctl write image mtd0
	w25ctl erase mtd0 --force
	cells 0 "$SIZE" 0
}

a_partition_over_all_others_is_the_whole_chip() {
	full_chip
	(only_partitions boot:64:64 && w25ctl backup copy)
	mtdpart add $MTD all 0 "$SIZE"
	exits 6 "lies in no partition" restore copy
	mtdpart add $MTD calibration $((448 * K)) $((2 * K))
	exits 5 "(calibration) is read-only" erase all
	cmp cells $SIM/array
}

the_selftest_spares_a_read_only_partition() {
	full_chip
	mtdpart add $MTD calibration $((SIZE - 2 * K)) $K
	exits 0 "0x60000+0x10000 of mtd0 is as it was" selftest --scratch mtd0
	cmp cells $SIM/array
}

a_part_is_read_and_erased() {
	full_chip sr1=0x24
	mtdpart add $MTD data $((128 * K)) $((128 * K))
	exits 0 "size: 1000 bytes" read data part --offset 5 --length 1000
	cmp -n 1000 part cells 0 $((128 * K + 5))
	is "$(w25ctl read data - --offset 127K 2>/dev/null | wc -c)" $K
	exits 4 "length goes beyond the 128 KiB" read data part --offset 1 --length 128K
	exits 2 "length is 0" erase data --length 0
	exits 5 "see --unprotect" erase mtd0
	exits 0 planned erase data --dry-run
	cmp cells $SIM/array
	w25ctl erase data --offset 100 --length 64K
	cells $((128 * K + 100)) $((64 * K)) 0
	cells 0 $((128 * K + 100)) 1
	cells $((192 * K + 100)) $((320 * K - 100)) 1
	w25ctl erase mtd0 --unprotect
	cells 0 "$SIZE" 0
	exits 0 unchanged erase mtd0
	is "$(state sr1)" 0x24
}

verify_lists_what_differs() {
	full_chip
	mtdpart add $MTD boot 0 $((64 * K))
	mtdpart add $MTD env $((64 * K)) $((64 * K))
	mtdpart add $MTD data $((128 * K)) $((128 * K))
	mtdop fill cells 100 $((8 * K)) 0
	mtdop fill cells $((200 * K)) 8 0
	exits 1 '"differences":[{"start":100,"length":8192},{"start":204800,"length":8}],"partitions":[{"mtd":"mtd1","name":"boot"},{"mtd":"mtd3","name":"data"}],"result":"different","error":' \
		verify cells --json
	is "$(w25ctl verify cells mtd0 2>/dev/null | sed -n '/^diff/,$p' | xargs)" \
		"differences: 0x0000064-0x0002063 8 KiB 0x0032000-0x0032007 8 bytes partitions: mtd1 (boot) mtd3 (data) result: different"
}

# The kernel has no name for this ID, and shows six bytes of it.
a_chip_without_a_name_has_its_size() {
	DRIVER=stock chip w25q01jv id=ef4021
	exits 0 '"size":134217728' info --json
	control clear_violations
}

# It reports neither this chip's protection, nor a chip that has gone.
the_stock_driver_is_not_trusted() {
	DRIVER=stock full_chip sr1=0x24
	preload $((64 * K)) $((448 * K)) 2
	w25ctl restore cells --all
	control vanish ff
	exits 1 "cells stays as it is" backup cells
	control clear_faults
	cmp cells $SIM/array
	control clear_violations
}

mistakes_lose_nothing() {
	full_chip
	echo old >copy
	control vanish ff
	exits 1 "cannot read the flash" backup copy
	control clear_faults
	exits 2 "is a device" backup $MTD
	exits 2 "is a device" read mtd0 $MTD
	exits 2 "is no device" read mtd0 /dev/mtd9
	exits 1 "No space" backup /dev/full
	exits 1 "No such file" backup none/copy
	exits 4 "no backup of this chip" restore copy
	exits 4 "no backup of this chip" verify copy
	is "$(cat copy) $(echo ./*)" "old ./cells ./copy"
	cmp cells $SIM/array
}

# Stock's read of one line has no check of its own that would notice.
a_lost_read_is_repeated() {
	DRIVER=stock full_chip width=1
	control miss_opcode 0x0b
	w25ctl backup copy
	cmp cells copy
	holds "$(count ignored) > 0"
	control clear_violations
}

# broken FD closed|full|pipe ARGUMENT...: run w25ctl with that descriptor so.
broken() {
	local fd="$1" how="$2"

	shift 2
	case $how in
	closed) eval 'w25ctl "$@"' "$fd>&-" ;;
	full) eval 'w25ctl "$@"' "$fd>/dev/full" ;;
	pipe) eval 'w25ctl "$@"' "$fd>&8" ;;
	esac || true
}

# Whatever its status, each command leaves the chip as it does with working descriptors.
descriptors() {
	local command

	new_chip w25r256jv timing=instant size=1
	preload 0 $((64 * K)) 1
	probe
	cd "$(mktemp -d)"
	mtdpart add $MTD spare $((512 * K)) $((4 * K))
	mtdop fill image 0 $((5 * K)) 2
	cat $SIM/array >before
	cat image >expected && tail -c +$((5 * K + 1)) before >>expected
	printf SN >serial
	echo $ROOT_KEY >key
	# A pipe whose reader has gone.
	mkfifo pipe && exec 7<>pipe
	exec 8>pipe 7<&-

	while read -r command; do
		# shellcheck disable=SC2086
		broken "$@" $command
	done <<-END
		list
		info --json
		help
		write image mtd0
		verify image mtd0
		read spare part
		read spare -
		selftest --scratch spare
		protect set bottom 64K
		write before mtd0
		write none mtd0 --json
		protect list
		protect keep-open
		config drive_strength 100% --volatile
		reset
		otp write serial
		otp lock 0 --force
		rpmc new-key new
		rpmc provision 0 --key-file key --p
		rpmc bind 0 --key-file key
		rpmc advance 0 2
		rpmc list
		backup copy
	END
	[ "$1" != 0 ] || [ "$2" != closed ] || broken 0 closed write - spare
	cmp expected $SIM/array
	cmp expected copy
	is "$(tr -d '\377' <$SIM/security) $(state counter0) $(wc -c <new)" "SN 2 65"
	is "$(($(state sr1) & 0x7c)) $(($(state stored_sr2) & 0x38))" "$((0x24)) 8"
	broken "$@" restore before --unprotect
	cmp before $SIM/array
	is $(($(state sr1) & 0x7c)) $((0x24))
}

memory_does_not_grow() {
	chip w25q64fv timing=instant
	# shellcheck disable=SC3045
	(ulimit -d 2560 && w25ctl backup /dev/null)
}

t a_backup_spans_the_partitions w25
t a_backup_spans_the_partitions stock
t gaps_are_named
t a_protected_boot_loader_is_no_obstacle
t a_read_only_partition_needs_force
t some_partitions_are_restored
t gaps_are_not_blanked_where_they_can_be_written
t a_write_spares_a_read_only_partition
t a_partition_over_all_others_is_the_whole_chip
t the_selftest_spares_a_read_only_partition
t a_part_is_read_and_erased
t verify_lists_what_differs
t a_chip_without_a_name_has_its_size
t the_stock_driver_is_not_trusted
t mistakes_lose_nothing
t a_lost_read_is_repeated
for fd in 0 1 2; do
	t descriptors $fd closed
	slow t descriptors $fd full
	slow t descriptors $fd pipe
done
t memory_does_not_grow
done_testing
