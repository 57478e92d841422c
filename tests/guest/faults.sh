# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Failing chips and damaged SFDP.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

uptime_cs() {
	tr -d . </proc/uptime | cut -d' ' -f1
}

# within CENTISECONDS START: in the debug lane, time depends on the host's load.
within() {
	in_debug_lane || holds "$(uptime_cs) - $2 < $1"
}

# a_failing_chip FAULT...: a chip that stays busy gets the core's 40 s, others no time.
a_failing_chip() {
	local start sr2

	chip w25q64fv
	sr2=$(state stored_sr2)
	preload 0 $((8 * K)) 1
	control "$@"
	start=$(uptime_cs)
	fails "erase: E" mtdop erase $MTD 0 "$ERASE"
	if [ "$1" = stuck_busy ]; then
		holds "$(uptime_cs) - $start >= 4000"
		start=$((start + 4000))
	fi
	within 60 "$start"
	fails "fill: E" mtdop fill $MTD $M 16 2
	fails "lock: E" mtdop lock $MTD 0 $M
	[ "$1" = no_wel ] || fails "read at" mtdop check $MTD $((4 * K)) 16 1
	control clear_faults
	is "$(state stored_sr1) $(state stored_sr2)" "0x00 $sr2"
	works
	bootable
}

# a_slow_chip PERCENT: of the datasheet's longest times.
a_slow_chip() {
	chip w25q64fv timing=max
	control time_scale "$1"
	preload 0 $((2 * ERASE)) 1
	mtdop erase $MTD 0 "$ERASE" &
	mtdop check $MTD "$ERASE" $K 1
	wait $!
	has "$(dmesg)" "still busy after the datasheet's longest time"
	mtdop fill $MTD 0 $K 2
	cells 0 $K 2
	cells $K $((ERASE - K)) 0
	mtdop lock $MTD 0 $M
	is "$(state stored_sr1)" 0xb0
}

a_read_from_a_vanished_chip() {
	chip w25q64fv
	control vanish "$1"
	fails ENXIO mtdop check $MTD 0 16 0
}

# Of the erase, only the part before the read would be done.
a_missed_resume() {
	chip w25q64fv timing=max $SUSPEND
	preload 0 $((64 * K)) 1
	control miss_opcode 0x7a
	mtdop erase $MTD 0 $((64 * K)) &
	sleep 1
	mtdop check $MTD $M 4 0
	wait $!
	is "$(count suspends) $(count op_7a)" "1 2" "suspends and resumes"
	cells 0 $((64 * K)) 0
	bootable
}

# With IO1 pulled down, four lines read DDh, which has the BUSY bit.
an_empty_socket() {
	local start

	new_chip w25q64fv
	control vanish ff
	control pull_down 2
	start=$(uptime_cs)
	probe_fails
	within 300 "$start"
}

# Up to three bytes of the headers or the basic table are changed. The stock driver is the judge.
damaged_sfdp() {
	local table round=0 sfdp size compared=0

	table=$(sfdp_patched "$1" 0 53)
	while [ $round -lt 12 ]; do
		round=$((round + 1))
		sfdp=sfdp=$(awk -v t="$table" -v seed=$round 'BEGIN {
			srand(seed)
			for (n = seed % 3; n >= 0; n--) {
				at = rand() < 0.5 ? int(rand() * 24) : 128 + int(rand() * 64)
				t = substr(t, 1, 2 * at) sprintf("%02x", rand() * 256) substr(t, 2 * at + 3)
			}
			print seed % 4 ? t : substr(t, 1, 2 + 2 * int(rand() * 190))
		}')
		size=$(DRIVER=stock size_if_it_works "$1" "$sfdp")
		[ -n "$size" ] || continue
		is "$(size_if_it_works "$1" "$sfdp")" "$size"
		compared=$((compared + 1))
	done
	holds "$compared >= 8"
}

# size_if_it_works CHIP SETTING: QE is set beforehand, as the stock driver cannot set it on all.
size_if_it_works() {
	local size

	new_chip "$@" sr2=0x02 "$STOCK_NEEDS"
	probe 2>/dev/null || return 0
	size=$(cat /sys/class/mtd/mtd0/size)
	size=$((size < SIZE ? size / ERASE * ERASE : SIZE))
	preload $((size - ERASE)) "$ERASE" 1
	mtdop erase $MTD $((size - ERASE)) "$ERASE" && mtdop fill $MTD $((size - K)) $K 2 &&
		cells $((size - K)) $K 2 && mtdop check $MTD $((size - K)) $K 2 && echo $size
	control clear_violations
}

t a_failing_chip stuck_busy
t a_failing_chip no_wel
for level in ff 00; do
	t a_failing_chip vanish $level
	t a_read_from_a_vanished_chip $level
done
t a_slow_chip 130
t a_slow_chip 300
t a_missed_resume
t an_empty_socket
t damaged_sfdp w25q16rv
t damaged_sfdp w25q256fv
leak_check
done_testing
