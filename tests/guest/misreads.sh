# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl on a bus that loses a read or flips a bit, with a stuck cell, and with a chip that goes.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

AREA=$((64 * K))

# board DRIVER [SETTING]...: both drivers read it with 0Bh. "before" has the cells.
board() {
	DRIVER=$1
	shift
	new_chip w25q40bv "timing=${TIMING:-instant}" width=1 "$@"
	preload 0 $AREA 1
	probe
	mtdpart add $MTD part $((4 * K)) $((8 * K))
	cd "$(mktemp -d)"
	head -c $AREA $SIM/array >before
}

put_back() {
	dd if=before of=$SIM/array conv=notrunc status=none
}

# wanted OFFSET LENGTH SEED: the command is to put that pattern there. It is in "image" too.
wanted() {
	START=$(($1)) END=$(($1 + $2))
	cp before wanted
	mtdop fill wanted "$@"
	dd if=wanted of=image iflag=skip_bytes,count_bytes skip=$START count=$(($2)) status=none
}

# under_fault ARGUMENT...: w25ctl changes nothing else, and tells the truth.
under_fault() {
	local status=0

	w25ctl "$@" >/dev/null 2>&1 || status=$?
	control clear_faults
	control clear_violations
	[ $status != 0 ] || cmp -n $AREA wanted $SIM/array || fail "wrong cells under $FAULT"
	cmp -n "$START" before $SIM/array || fail "earlier cells have changed under $FAULT"
	cmp -n $((AREA - END)) before $SIM/array "$END" "$END" ||
		fail "later cells have changed under $FAULT"
	FAILURES=$((FAILURES + !!status))
}

# each_read OPCODE CHECK ARGUMENT...: CHECK runs w25ctl, with each such frame going wrong in turn.
each_read() {
	local opcode="$1" check="$2" frames fault nth

	shift 2
	FAULT=none FAILURES=0
	control clear_stats
	$check "$@"
	frames=$(count "op_$opcode")
	holds "$frames > 0"
	for fault in miss_opcode flip_opcode; do
		for nth in $(seq 0 $((frames - 1))); do
			FAULT="$fault $nth"
			put_back
			control miss_after "$nth"
			control $fault "0x$opcode"
			$check "$@"
		done
	done
	is $FAILURES 0 "commands that one misread has failed"
}

# a_write_outlasts_each_misread DRIVER [SETTING]
a_write_outlasts_each_misread() {
	board "$@"
	wanted 0x1800 16 2
	each_read 0b under_fault write image part --offset 0x800
}

# The image differs from the cells in the very bit that is flipped.
a_flipped_bit_does_not_hide_a_change() {
	board "$1"
	head -c 1 /dev/zero | dd of=before bs=1 seek=4096 conv=notrunc status=none
	put_back
	START=4096 END=12288
	cp before wanted
	printf '\001' | dd of=wanted bs=1 seek=4096 conv=notrunc status=none
	dd if=wanted of=image bs=4096 skip=1 count=2 status=none
	each_read 0b under_fault write image part
}

# A read that is lost looks like the blank cells that are wanted.
an_erase_outlasts_each_misread() {
	board "$@"
	wanted 0x1100 0x1f00 0
	each_read 0b under_fault erase part --offset 0x100
}

a_restore_outlasts_each_misread() {
	board "$@"
	wanted 0x1000 0x2000 2
	mtdop fill backup 0 "$SIZE" 2
	each_read 0b under_fault restore backup part
}

a_selftest_outlasts_each_misread() {
	local nth fault

	board "$@"
	wanted 0 1 1
	control clear_stats
	w25ctl selftest --scratch part
	# The frames before these belong to checks that only read.
	for nth in $(seq $(($(count op_0b) - 22)) $(($(count op_0b) - 1))); do
		for fault in miss_opcode flip_opcode; do
			FAULT="$fault $nth"
			control miss_after "$nth"
			control $fault 0x0b
			under_fault selftest --scratch part
		done
	done
}

copy_is_right() {
	w25ctl "$@" >/dev/null
	control clear_faults
	control clear_violations
	cmp -n $((8 * K)) copy before 0 $((4 * K))
}

a_copy_outlasts_each_misread() {
	board "$@"
	each_read 0b copy_is_right read part copy
}

otp_is_right() {
	mtdop fill $SIM/security 0 768 0
	mtdop fill $SIM/security 256 16 1
	w25ctl otp read copy --offset 0x100 --length 16
	mtdop fill expected 256 16 1
	cmp -n 16 copy expected 0 256
	# The cells cannot take this, whatever a lost read shows.
	head -c 16 /dev/zero | tr '\0' '\376' | exits 4 "cannot become" otp write - --offset 0x100
	printf SN | w25ctl otp write -
	exits 6 "would be lost" otp erase 0x100
	control clear_faults
	control clear_violations
	mtdop check $SIM/security 256 16 1
	is "$(head -c 3 $SIM/security | od -An -tx1 | xargs)" "53 4e ff"
} >/dev/null

the_otp_outlasts_each_misread() {
	chip w25q64fv timing=instant
	cd "$(mktemp -d)"
	: >before
	each_read 48 otp_is_right
}

# a_stuck_cell_is_an_error DRIVER
a_stuck_cell_is_an_error() {
	local at

	board "$1"
	FAULT=stuck_cell
	for at in 0x1000 0x1801 0x1ffe; do
		put_back
		head -c 1 /dev/zero | dd of=$SIM/array bs=1 seek=$((at)) conv=notrunc status=none
		head -c $AREA $SIM/array >before
		wanted 0x1800 4 0
		FAILURES=0
		control stuck_cell $at
		under_fault write image part --offset 0x800
		is $FAILURES $((at == 0x1801)) "failures with the cell at $at"
	done
}

# Stock reports no error for a chip that has gone.
a_chip_that_goes_spoils_no_file() {
	local frames nth

	board stock "miso_low=$1"
	preload $((SIZE - K)) $K 2
	control clear_stats
	w25ctl backup copy
	cp copy good
	frames=$(count ops)
	for nth in 1 2 3 5 $((frames / 2)) $((frames - 1)); do
		control cut_at_op "$nth"
		exits 1 "" backup copy
		cmp good copy
		control power_on
	done
	control power_off
	exits 1 "stays as it is" read part copy
	cmp good copy
	control power_on
	control clear_violations
}

# Zeroes are what the image has, and what the bus gives.
a_chip_that_goes_is_not_written() {
	TIMING=typ board stock
	head -c $((8 * K)) /dev/zero >image
	control clear_stats
	(
		until [ "$(count op_20)" != 0 ]; do usleep 1000; done
		control vanish 00
	) &
	exits 1 "does not answer" write image part
	wait
	control clear_faults
	control clear_violations
}

a_chip_that_goes_between_two_reads_is_not_blank() {
	board stock
	control cut_at_op 2
	exits 1 "does not answer" read part copy
	[ ! -e copy ]
	control clear_violations
}

a_few_bytes_are_no_dead_chip() {
	board stock
	printf '\000\021\042\063\104\125' | tee mac | dd of=$SIM/array conv=notrunc status=none
	echo old >copy
	is "$(w25ctl read mtd0 copy --length 6 2>&1 | grep -c answer)" 0 warnings
	cmp mac copy
	control clear_violations
}

a_flash_as_the_image_outlasts_each_misread() {
	board w25
	mtdpart add $MTD source $((16 * K)) $((8 * K))
	wanted 0x1000 0x2000 0
	dd if=before of=wanted bs=4096 skip=4 seek=1 count=2 conv=notrunc status=none
	each_read 0b under_fault write /dev/mtd2 part
}

# The data starts where an i.MX boot image does.
a_blank_partition_is_no_dead_chip() {
	board stock
	preload 0 $((4 * K)) 0
	mtdpart add $MTD blank $((256 * K)) $((64 * K))
	echo old >copy
	is "$(w25ctl read blank copy 2>&1 | grep -c answer)" 0 warnings
	mtdop check copy 0 $((64 * K)) 0
	control clear_violations
}

# a_power_cycle_in_a_small_write_is_outlasted CHIP [SETTING]
a_power_cycle_in_a_small_write_is_outlasted() {
	chip "$@"
	cd "$(mktemp -d)"
	preload 0 $AREA 1
	head -c $AREA $SIM/array >before
	w25ctl protect set bottom 256K
	wanted 0x1800 16 2
	control clear_stats
	w25ctl write image $MTD --offset 0x1800 --unprotect &
	until [ "$(state busy)" = 1 ] && [ "$(count op_20 op_21)" != 0 ]; do usleep 1000; done
	control power_cycle
	wait $!
	cmp -n $AREA wanted $SIM/array
	is "$(mtdop islocked $MTD 0 $((256 * K)))" 1
	control clear_violations
}

the_first_error_is_reported() {
	chip w25q64fv sr1=0x28
	rm -f /tmp/image
	mtdop fill /tmp/image 0 16 2
	control cut_in_erase 1
	is "$(w25ctl write /tmp/image $MTD --unprotect --json 2>/dev/null)" \
		'{"error":"cannot write mtd0 from 0x0 on: No such device or address","status":1}'
	control clear_violations
}

t a_write_outlasts_each_misread w25
t a_write_outlasts_each_misread stock
t a_flipped_bit_does_not_hide_a_change w25
t an_erase_outlasts_each_misread w25
t a_restore_outlasts_each_misread w25
t a_copy_outlasts_each_misread stock
slow t a_write_outlasts_each_misread stock miso_low=1
slow t a_flipped_bit_does_not_hide_a_change stock
slow t an_erase_outlasts_each_misread stock
slow t a_restore_outlasts_each_misread stock
slow t a_selftest_outlasts_each_misread w25
slow t a_selftest_outlasts_each_misread stock
slow t the_otp_outlasts_each_misread
t a_stuck_cell_is_an_error w25
t a_stuck_cell_is_an_error stock
t a_chip_that_goes_spoils_no_file 0
t a_chip_that_goes_spoils_no_file 1
t a_chip_that_goes_is_not_written
t a_chip_that_goes_between_two_reads_is_not_blank
t a_few_bytes_are_no_dead_chip
slow t a_flash_as_the_image_outlasts_each_misread
t a_blank_partition_is_no_dead_chip
t a_power_cycle_in_a_small_write_is_outlasted w25q64fv
t a_power_cycle_in_a_small_write_is_outlasted w25r256jv sr3=0x44
t the_first_error_is_reported
done_testing
