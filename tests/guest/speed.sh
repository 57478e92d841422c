# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What makes it fast, as operation counts.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# mixed_erase CHIP BASE: 7000h up to 21000h is 4, 32, 64 and 4 KiB. 52h has no 4-byte opcode.
mixed_erase() {
	local erases="2 1 1"

	[ "$1" != w25r256jv ] || erases="10 0 1"
	chip "$1"
	preload "$2" $((256 * K)) 1
	control clear_stats
	mtdop erase $MTD $(($2 + 0x7000)) $((0x1a000))
	is "$(count op_20 op_21) $(count op_52) $(count op_d8 op_dc)" "$erases" erases
	cells "$2" $((0x7000)) 1
	cells $(($2 + 0x7000)) $((0x1a000)) 0
	cells $(($2 + 0x21000)) $((0x1f000)) 1
	bootable
}

# whole CHIP CHIP_ERASES BLOCK_ERASES: on a blank chip, too.
whole() {
	chip "$1"
	mtdop erase $MTD 0 "$SIZE"
	is "$(count op_c7) $(count op_d8)" "$2 $3" erases
}

# An erase is looked at every 3/128 of its time, from a quarter of the typical 150 ms on.
few_status_reads() {
	local most="$1"

	shift
	chip w25q64fv
	control "$@"
	control clear_stats
	mtdop erase $MTD 0 $((64 * K))
	holds "$(count op_05) <= $most"
}

# programs_sleep LENGTH: the stock driver polls without a pause.
programs_sleep() {
	local name reads=''

	for name in stock w25; do
		DRIVER=$name chip w25q128jv
		control clear_stats
		dd if=/dev/zero of=$MTD bs="$1" count=16 status=none
		reads="$(count op_05) * 100 <= ${reads%% *} * 85"
	done
	holds "$reads"
}

ff_is_not_programmed() {
	chip w25q64fv width=1
	mtdop fill /tmp/padded 0 $K 0
	mtdop fill /tmp/padded 300 10 1
	control clear_stats
	dd if=/tmp/padded of=$MTD bs=$K status=none
	is "$(count op_02) $(count busy_ns)" "1 45000" "programs and their time"
	cells 300 10 1
}

# While an erase of block 1 runs in the background.
erasing() {
	preload 0 $((192 * K)) 1
	mtdop erase $MTD $((64 * K)) $((64 * K)) &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
}

reads_go_ahead() {
	written_chip "$@" timing=max
	erasing
	mtdop check $MTD 0 $((64 * K - 4)) 1
	is "$(state busy)" 1 "the erase"
	holds "$(count suspends) >= 16 && $(count min_resume_gap_ns) >= 512000"
	mtdop check $MTD $((68 * K)) $K 0
	wait $!
	is "$(dmesg | grep -c "still busy")" 0 "warnings of a slow chip"
	bootable
}

# waits COMMAND: it runs only once the erase has ended.
waits() {
	erasing
	"$@"
	is "$(state busy) $(count suspends)" "0 0" "busy, and suspends"
	wait $!
}

status_and_otp_wait() {
	chip w25q64fv timing=max $SUSPEND
	waits mtdop lock $MTD $((4 * M)) $((4 * M))
	waits flash_otp_dump -u $MTD
}

counters_do_not_wait() {
	rpmc_chip timing=max
	erasing
	echo 0 >$COUNTER/increment
	is "$(state busy) $(state counter0)" "1 1"
	wait $!
}

no_suspend() {
	chip w25q64fv timing=max float_mode_byte=0 $SUSPEND "$1"
	[ "$1" != width=4 ] || set_attr erase_suspend 0
	waits mtdop check $MTD 0 $K 1
}

# reads CHIP MODE OPCODE SETTING...
reads() {
	local name="$1" mode="$2" opcode="$3"

	shift 3
	chip "$name" "$@" float_mode_byte=0
	is "$(cat $W25/read_mode)" "$mode"
	works
	mtdop check $MTD 3 9000 3
	mtdop check $MTD $((SIZE - 5)) 5 0
	holds "$(count "op_$opcode") > 0"
	unbind
	bootable
}

for name in $PARTS; do
	t mixed_erase "$name" 0
	t reads_go_ahead "$name" $SUSPEND
done
t mixed_erase w25q256fv $((20 * M))
t mixed_erase w25r256jv $((20 * M))
t whole w25q40bv 1 0
t whole w25q16rv 1 0
for name in w25q32fv w25q64fv w25q64jv w25q128jv; do
	t whole $name 1 0
done
t few_status_reads 65 timing typ
t few_status_reads 176 timing max
t few_status_reads 13 time_scale 30
t programs_sleep 256
t programs_sleep 128
t ff_is_not_programmed
t reads_go_ahead w25q16rv dtr=1 width=2 $SUSPEND+winbond,fastest-read
t status_and_otp_wait
t reads_go_ahead w25q256fv $SUSPEND
t counters_do_not_wait
for setting in width=4 sfdp=none props=no-wp reject=75 $SUSPEND+winbond,qpi; do
	t no_suspend "$setting"
done
t reads w25q16rv 1S-2D-2D bd dtr=1 width=2 $FASTEST
t reads w25q16rv 1S-4D-4D ed dtr=1 hz=84000000 dirmap=1 $FASTEST
t reads w25q16rv 1S-4S-4S eb dtr=1 hz=104000000 op_freq=0 $FASTEST
t reads w25q16rv 1S-4S-4S eb hz=133000000 props=winbond,read-parameters
t reads w25q16rv 4S-4S-4S 38 hz=133000000 props=winbond,qpi
# Below 3.0 V this part takes no command at all at 104 MHz.
t reads w25q64fv 4S-4S-4S 38 hz=104000000 props=winbond,qpi low_vcc=0
t reads w25q257fv 4S-4S-4S 38 props=winbond,qpi
t reads w25q16jv 1S-4S-4S eb dtr=1 $FASTEST+winbond,qpi
done_testing
