# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2153
# Each of $BOARD_CHIPS in each of $WIRINGS under both drivers, and then $LAYOUT.

# shellcheck source=tests/boards/guest/lib.sh
. /host/guest/lib.sh

S=$((4 * K))

# Enough for probe to prove its faster reads, and too little for the Aspeed's slow calibration.
chip_with_data() {
	new_chip "$@"
	preload 0 200 1
	probe
}

# Odd offsets and lengths: across the middle, which is the 16 MiB line of a 32 MiB part, and at
# the top. The erase makes room for the first write.
reads_and_writes() {
	local middle=$((SIZE / 2)) top=$((SIZE - S))

	preload $((middle - S)) $((2 * S)) 2
	mtdop erase $MTD $((middle - S)) $((2 * S))
	mtdop fill $MTD $((middle - 301)) 811 3
	mtdop fill $MTD $((SIZE - 263)) 263 4

	only_used 0 $S $((middle - S)) $((2 * S)) $top $S
	cells 0 200 1
	cells $((middle - S)) $((S - 301)) 0
	cells $((middle - 301)) 811 3
	cells $((middle + 510)) $((S - 510)) 0
	cells $top $((S - 263)) 0
	cells $((SIZE - 263)) 263 4

	mtdop check $MTD 3 190 1
	mtdop check $MTD $((middle - 301)) 811 3
	mtdop check $MTD $((SIZE - 263)) 263 4
}

reads_during_an_erase() {
	preload $((SIZE - 128 * K)) $((64 * K)) 5
	set_attr erase_suspend 1
	read-in-erase $MTD $((SIZE - 128 * K)) 1 1
	holds "$(count suspends) > 0"
}

protection() {
	mtdop lock $MTD 0 $((256 * K))
	is $(($(state stored_sr1) & 0x7c)) $((SR1_BOOT)) "the range bits"
	fails EROFS mtdop erase $MTD 0 $S
	mtdop unlock $MTD 0 $((256 * K))
	is "$(state stored_sr1)" 0x00
}

block_locks() {
	set_attr persistence volatile
	set_attr protection_scheme block
	set_attr protected_ranges "$((SIZE - S)) $S"
	is "$(state locked_units) $(tail -c 3 $SIM/locks)" "1 01" "locked units, and the last two"
	fails EROFS mtdop erase $MTD $((SIZE - S)) $S
}

otp_and_unique_id() {
	rm -f /tmp/data
	mtdop fill /tmp/data 0 768 6
	flash_otp_write -u $MTD 0 </tmp/data
	flash_otp_erase -u $MTD 256 256
	head -c 256 /dev/zero | tr '\0' '\377' | dd of=/tmp/data bs=256 seek=1 conv=notrunc status=none
	cmp $SIM/security /tmp/data
	cmp /sys/bus/nvmem/devices/*user-otp*/nvmem /tmp/data
	# The section UNIQ, of 8 bytes.
	has "$(hex $SIM/nvram)" "554e495108000000$(cat $W25/unique_id)"
}

counters() {
	echo $ROOT_KEY >/tmp/key
	w25ctl rpmc provision 0 --key-file /tmp/key --permanent
	w25ctl rpmc bind 0 --key-file /tmp/key
	echo 0 >$COUNTER/increment
	echo 1 >$COUNTER/increment
	is "$(cat $COUNTER/value) $(state counter0)" "2 2"
}

# NPCM-FIU accepts the frames, and would then fail them.
no_counters_and_a_true_message() {
	is "$(cat $W25/rpmc) $(ls /sys/class/rpmc)" "controller "
	has "$(dmesg)" "no RPMC: the controller cannot send its 64-byte frames"
	is "$(count op_9b)" 0 "RPMC commands"
}

# data_lines_used WIRING: reads are as wide as the board allows.
data_lines_used() {
	local mode

	read -r mode <$W25/read_mode
	echo "# reads $mode, programs $(cat $W25/program_mode)"
	is "${mode##*-}" "${1%-*}S" "the lines of a read's data"
}

ours() {
	describe "$1"
	chip_with_data "$@"
	data_lines_used "$2"
	reads_and_writes
	bootable
	[ "$SUSPENDS" = no ] || reads_during_an_erase
	protection
	[ "$2" != "${WIRINGS##* }" ] || exits 0 "pass  restore" selftest --scratch $MTD
	otp_and_unique_id
	[ "$HAS_LOCKS" = no ] || block_locks
	case $HAS_RPMC-$BOARD in
	yes-npcm) no_counters_and_a_true_message ;;
	yes-*) counters ;;
	esac
	only_used 0 $S $((SIZE / 2 - S)) $((2 * S)) $((SIZE - S)) $S
	bootable
}

# The stock driver is held to its data. The rules that it breaks are only noted.
# It cannot set QE on a W25Q16RV, whose 01h takes one byte, so it gets one that has QE.
stock() {
	[ "$1-${2%-*}" != w25q16rv-4 ] || set -- "$@" sr2=0x02
	DRIVER=stock chip_with_data "$@"
	reads_and_writes
	sort -u $SIM/violations | sed 's/^/# stock: /'
	control clear_violations
}

# Some controllers cannot send 77h, whose data takes four lines.
wrap_left_on() {
	chip_with_data w25q64fv 4-4 left_in=wrap
	reads_and_writes
}

# cell NAME: the hex of that nvmem cell.
cell() {
	hex /sys/bus/nvmem/devices/*/cells/"$1"@*
}

partitions_and_cells() {
	is "$(cat /sys/class/mtd/mtd[1-9]/offset | sort -n | xargs)" "0 0 $((0x1e0000)) $((0x1f0000))"
	is "$(cell array-mac)" 020000000a01
	case $LAYOUT in
	new | old_with_otp) is "$(cell otp-mac)" 020000000b02 ;;
	esac
	has "$(flash_otp_dump -u $MTD)" "0x0100: ff ff 02 00 00 00 0b 02"
}

# The layout is right in the flash's node. The security registers hold other bytes at that offset.
a_cell_of_the_flash_is_read_from_the_array() {
	local DRIVER

	for DRIVER in stock w25; do
		new_chip w25q16rv cells timing=instant
		printf '\2\0\0\0\12\1' | dd of=$SIM/array bs=1 seek=$((0x102)) conv=notrunc status=none
		printf '\2\0\0\0\13\2' | dd of=$SIM/security bs=1 seek=$((0x102)) conv=notrunc status=none
		probe
		is "$(cell flash-mac)" 020000000a01 "the cell under $DRIVER"
	done
}

# The real fw_setenv, twice, on the last 64 KiB.
set_variables() {
	echo "$(partition '\(settings\|u-boot-env\)') 0 0x10000 0x10000" >/etc/fw_env.config
	echo first=default >/tmp/defaults
	fw_setenv -f /tmp/defaults first one
	fw_setenv second two
	is "$(dd if=$SIM/array bs=64k skip=31 status=none | tail -c +5 | head -c 21 | tr '\0' ' ')" \
		"first=one second=two "
}

layout() {
	new_chip w25q16rv layout timing=instant
	printf '\2\0\0\0\12\1' | dd of=$SIM/array bs=1 seek=$((0x1e0005)) conv=notrunc status=none
	printf '\2\0\0\0\13\2' | dd of=$SIM/security bs=1 seek=$((0x102)) conv=notrunc status=none
	probe
	partitions_and_cells
	control clear_stats
	set_variables
	if [ "$LAYOUT" = unmarked ]; then
		is $(($(state stored_sr1) & 0x7c)) 4 "the range bits"
	else
		is "$(state sr1) $(count nv_status_writes volatile_status_writes)" "0x00 0" "SR1, writes"
	fi
}

for run in stock ours; do
	for wiring in $WIRINGS; do
		for name in $BOARD_CHIPS; do
			t $run "$name" "$wiring"
		done
	done
done
# The stock driver reads on past the end of a die, so it has nothing to compare here.
[ "$BOARD" != aspeed ] || t ours w25q01jv 4-1
[ ! -e /host/4-4.dtbo ] || t wrap_left_on
[ "$BOARD" != imx ] || t a_cell_of_the_flash_is_read_from_the_array
# This must be last: MTD leaves devices behind for partitions, so their overlay has to stay.
t layout "$LAYOUT"
done_testing
