# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What the driver can show on a chip that is known only through its bus. It overwrites all cells.
#
# No case may set SRP0, SRP1, QE, an LB bit or a root key, or write the OTP. So there is no
# MEMLOCK and no "w25ctl protect set" of a range, which set SRP0 where the stock driver does.

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

SIZE=$(cat /sys/class/mtd/mtd0/size)
PART=/dev/mtd1
PART_SIZE=$((256 * K))

after_case() {
	[ ! -e $W25/status_lock ] || is "$(cat $W25/status_lock)" none "the status lock"
}

# protect START LENGTH
protect() {
	set_attr protected_ranges "keep-srp0 $*"
}

# with_driver w25|stock: and the last 256 KiB as a partition.
with_driver() {
	driver "$1"
	[ -e $PART ] || mtdpart add $MTD spare $((SIZE - PART_SIZE)) $PART_SIZE
	cd "$(mktemp -d)"
}

# A case that has failed may have left a range.
unprotected() {
	with_driver w25
	[ -z "$(cat $W25/protected_ranges)" ] || w25ctl protect clear
}

the_driver_knows_the_chip() {
	echo "# part: $(cat $W25/part)"
	echo "# generation: $(cat $W25/generation)"
	echo "# kernel: $(uname -r), driver $(cat /sys/module/spi_nor/version)"
	[ -s $W25/part ] || fail "the driver has left the chip to the kernel's own"
}

# all_cells_are OCTAL: in pieces, as the guest's memory is small.
all_cells_are() {
	local at step=$((SIZE < M ? SIZE : M))

	head -c $step /dev/zero | tr '\0' "\\$1" >wanted
	for at in $(seq 0 $step $((SIZE - 1))); do
		dd if=$MTD of=found bs=$step skip=$((at / step)) count=1 status=none
		cmp wanted found || fail "wrong cells in the MiB from $at on"
	done
}

every_cell_erases() {
	unprotected
	flash_erase -q $MTD 0 0
	all_cells_are 377
}

# A missing address line, or a die that is smaller than its ID says, makes two of these one.
every_address_line_counts() {
	local at=256 places=0

	while [ $at -lt "$SIZE" ]; do
		places="$places $at $((SIZE - at - 256))"
		at=$((2 * at))
	done
	for at in $places; do
		mtdop fill $MTD "$at" 256 $((1 + at / 256 % 251))
	done
	for at in $places; do
		mtdop check $MTD "$at" 256 $((1 + at / 256 % 251))
	done
}

every_cell_programs() {
	cd "$(mktemp -d)"
	dd if=/dev/zero of=$MTD bs=$((64 * K)) count=$((SIZE / 64 / K)) status=none
	all_cells_are 0
}

# Each driver reads what the other has written.
flashcp_works_under_both_drivers() {
	unprotected
	mtdop fill image 0 $PART_SIZE 1
	flashcp image $PART
	with_driver stock
	mtdop check $PART 0 $PART_SIZE 1
	mtdop fill image 0 $((64 * K)) 2
	flashcp image $PART
	with_driver w25
	mtdop check $PART 0 $((64 * K)) 2
	mtdop check $PART $((64 * K)) $((192 * K)) 1
}

# It takes erases of each size, and parts of pages.
an_update_keeps_its_neighbours() {
	unprotected
	mtdop fill wanted 0 $PART_SIZE 1
	w25ctl write wanted spare
	mtdop fill wanted 20001 $((150 * K)) 2
	dd if=wanted of=image iflag=skip_bytes,count_bytes skip=20001 count=$((150 * K)) status=none
	w25ctl write image spare --offset 20001
	cmp wanted $PART
}

the_self_test_passes() {
	unprotected
	flash_erase -q $PART 0 0
	w25ctl selftest --scratch spare
}

reads_go_on_in_a_suspended_erase() {
	set_attr erase_suspend 1 2>/dev/null || skip "this part cannot suspend"
	trap 'set_attr erase_suspend 0' EXIT
	has "$(w25ctl selftest --scratch spare)" "pass  suspend"
}

# the_chip_keeps_a_range top|bottom SIZE: the stock driver sends what this one would refuse.
the_chip_keeps_a_range() {
	local edge=$2 inside=$(($2 - 4 * K)) outside=$2 range

	[ "$1" = bottom ] || edge=$((SIZE - $2)) inside=$edge outside=$((edge - 4 * K))
	range=$(printf '0x%x 0x%x' $((inside < edge ? 0 : edge)) "$2")
	unprotected
	mtdop erase $MTD $((edge - 4 * K)) $((8 * K))
	grep -qx "$range" $W25/available_ranges || skip "this part has no such range"
	protect "$range"
	is "$(mtdop islocked $MTD "$inside" 1)" 1
	fails EROFS mtdop fill $MTD "$inside" 16 1
	with_driver stock
	mtdop fill $MTD "$inside" 256 1 || true
	mtdop fill $MTD "$outside" $((4 * K)) 1
	with_driver w25
	mtdop check $MTD "$inside" $((4 * K)) 0
	mtdop check $MTD "$outside" $((4 * K)) 1
}

a_protected_partition_is_updated() {
	unprotected
	[ "$(stat -c %a $W25/persistence)" != 444 ] || skip "this part has no volatile status bits"
	protect $((SIZE - PART_SIZE)) $PART_SIZE
	mtdop fill image 0 $((8 * K)) 3
	w25ctl write image spare --unprotect
	mtdop check $PART 0 $((8 * K)) 3
	is "$(mtdop islocked $PART 0 $PART_SIZE)" 1
}

block_locks_work() {
	unprotected
	w25ctl protect scheme block --volatile --force || skip "this part has no block locks"
	trap 'w25ctl protect scheme range --volatile --force' EXIT
	has "$(w25ctl selftest --scratch spare)" "pass  protection"
	w25ctl protect set spare --volatile
	fails EROFS mtdop erase $PART 0 $((64 * K))
	w25ctl protect clear --volatile
	mtdop erase $PART 0 $((64 * K))
}

the_otp_reads_in_pieces_as_whole() {
	with_driver w25
	[ -n "$(otp_layout)" ] || skip "this part has no OTP"
	w25ctl otp read whole >/dev/null
	w25ctl otp read piece --offset 0xf0 --length 0x120 >/dev/null
	cmp -s -n $((0x120)) piece whole 0 $((0xf0)) || fail "the reads differ"
}

jffs2_keeps_a_file() {
	unprotected
	modprobe jffs2
	flash_erase -qj $PART 0 0
	mount -t jffs2 mtd1 /mnt
	mtdop fill /mnt/file 0 $((20 * K)) 4
	umount /mnt
	mount -t jffs2 mtd1 /mnt
	trap 'umount /mnt' EXIT
	mtdop check /mnt/file 0 $((20 * K)) 4
}

a_counter_rises() {
	local counter value

	[ "${COUNTERS:-}" = 1 ] || skip "only with COUNTERS=1"
	[ -e /dev/rpmc0 ] || skip "no counters: $(cat $W25/rpmc)"
	counter=$(w25ctl rpmc list | awk '$2 == "temporary" { print $1; exit } $2 == "blank" { n = $1 }
		END { print n }' | head -n 1)
	[ -n "$counter" ] || skip "each counter has a permanent key"
	w25ctl rpmc provision "$counter" --temporary
	w25ctl rpmc bind "$counter" --temporary
	value=$(w25ctl rpmc read "$counter")
	is "$(w25ctl rpmc increment "$counter" "$value")" $((value + 1))
	exits 8 "" rpmc increment "$counter" "$value"
}

t the_driver_knows_the_chip
t every_cell_erases
t every_address_line_counts
t every_cell_programs
t flashcp_works_under_both_drivers
t an_update_keeps_its_neighbours
t the_self_test_passes
t reads_go_on_in_a_suspended_erase
t the_chip_keeps_a_range top $((256 * K))
t the_chip_keeps_a_range bottom $((256 * K))
t the_chip_keeps_a_range top $((8 * K))
t the_chip_keeps_a_range bottom $((SIZE - 32 * K))
t a_protected_partition_is_updated
t block_locks_work
t the_otp_reads_in_pieces_as_whole
t jffs2_keeps_a_file
t a_counter_rises
done_testing
