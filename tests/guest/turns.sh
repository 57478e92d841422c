# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Long requests give way to other tasks, and erases to SIGKILL.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

PROGRAMS="op_02 op_32 op_12 op_34"
ERASES="op_20 op_21 op_52 op_d8 op_dc"

# begin KEYS COMMAND...: start it in the background, and return once those statistics have moved.
begin() {
	local keys="$1"

	shift
	control clear_stats
	"$@" &
	until [ "$(count "$keys")" != 0 ]; do usleep 1000; done
}

# a_read_passes_a_write CHIP SUSPENDS [SETTING]...: the two are in different halves of the chip.
a_read_passes_a_write() {
	local name="$1" suspends="$2"

	shift 2
	written_chip "$name" $SUSPEND "$@"
	preload 0 $((32 * K)) 1
	begin "$PROGRAMS" mtdop fill $MTD $((SIZE - 256 * K)) $((256 * K)) 2
	mtdop check $MTD 0 $((32 * K)) 1
	holds "$(count "$PROGRAMS") < 1024"
	# One read in five comes when a page has just been finished, and finds nothing to suspend.
	for _ in $(seq 15); do
		mtdop check $MTD 0 $((32 * K)) 1
	done
	wait $!
	holds "$(count suspends) $suspends"
	cells $((SIZE - 256 * K)) $((256 * K)) 2
	cells 0 $((32 * K)) 1
	bootable
}

# The sector of a suspended program would read as noise.
a_read_of_the_sector_waits_for_its_page() {
	chip w25q64fv timing=max $SUSPEND
	control time_scale 5000
	preload 0 256 1
	begin "$PROGRAMS" mtdop fill $MTD 256 256 2
	mtdop check $MTD 0 256 1
	is "$(count suspends) $(state busy)" "0 0" "suspends, and busy"
	wait $!
}

# The read comes during the first of three erase commands.
a_read_waits_for_one_erase_command() {
	chip w25q64fv timing=max
	preload 0 $((192 * K)) 1
	begin "$ERASES" mtdop erase $MTD 0 $((192 * K))
	mtdop check $MTD $M $((4 * K)) 0
	holds "$(count "$ERASES") <= 2 && $(count suspends) == 0"
	wait $!
	cells 0 $((192 * K)) 0
}

# passes_an_eraser CHIP ERASES COMMAND...: at most so many erases of 4 KiB begin meanwhile.
passes_an_eraser() {
	local most="$2" before

	written_chip "$1" hz=104000000
	shift 2
	begin "$ERASES" flash_erase -q $MTD $((4 * M)) 16
	before=$(count "$ERASES")
	"$@"
	holds "$(count "$ERASES") - $before <= $most && $(count "$ERASES") < 16"
	wait $!
}

a_write_passes_an_eraser() {
	passes_an_eraser "$1" 3 mtdop fill $MTD $M $((64 * K)) 2
	cells $M $((64 * K)) 2
}

a_long_read_passes_an_eraser() {
	passes_an_eraser "$1" 3 mtdop check $MTD $M $M 0
}

small_writes_in_a_row_pass_an_eraser() {
	mtdop fill /tmp/pages 0 $((4 * K)) 2
	passes_an_eraser w25q64fv 4 dd if=/tmp/pages of=$MTD bs=256 seek=4096 count=16 status=none
	cmp -n $((4 * K)) /tmp/pages $SIM/array 0 $M
}

small_reads_in_a_row_pass_an_eraser() {
	passes_an_eraser w25q64fv 3 dd if=$MTD of=/dev/null bs=4k count=32 status=none
}

# A third task keeps coming for the chip.
a_long_read_ends_before_the_next_erase() {
	local poller

	written_chip w25q64fv width=1 hz=25000000
	while :; do
		read -r _ <$W25/status_lock
		usleep 20000
	done &
	poller=$!
	begin "$ERASES" flash_erase -q $MTD $((4 * M)) 16
	mtdop check $MTD $M $M 0
	set -- "$(count "$ERASES")"
	kill $poller
	wait
	holds "$1 <= 6"
}

a_real_time_eraser_lets_a_read_in() {
	chip w25q64fv
	begin "$ERASES" real-time flash_erase -q $MTD $((4 * M)) 16
	mtdop check $MTD 0 $((4 * K)) 0
	holds "$(count "$ERASES") <= 5"
	wait $!
}

# Even with suspends. The erase has three commands.
a_write_waits_for_a_whole_erase() {
	chip w25q64fv $SUSPEND
	begin "$ERASES" mtdop erase $MTD 0 $((192 * K))
	mtdop fill $MTD $M 256 2
	is "$(count "$ERASES") $(count suspends) $(state busy)" "3 0 0" "erases, suspends, and busy"
	wait $!
}

# Readers that never pause get a quarter of the time. A read takes as long as two of the 256 pages.
a_write_keeps_its_share() {
	local n pids=''

	chip w25q16rv width=1
	for n in 1 2 3; do
		dd if=$MTD of=/dev/null bs=4k status=none &
		pids="$pids $!"
	done
	begin "$PROGRAMS" mtdop fill $MTD $M $((64 * K)) 2
	wait $!
	holds "$(count op_03 op_0b) > 8 && $(count op_03 op_0b) < 128"
	# shellcheck disable=SC2086
	wait $pids
}

three_readers_wait_for_one_erase_command() {
	local n pids=''

	chip w25q64fv timing=max
	begin "$ERASES" mtdop erase $MTD 0 $((192 * K))
	set -- $!
	for n in 1 2 3; do
		mtdop check $MTD $((n * M)) $((4 * K)) 0 &
		pids="$pids $!"
	done
	for n in $pids; do
		wait "$n"
	done
	holds "$(count "$ERASES") <= 2"
	wait "$1"
}

# On so slow a bus, the first read keeps the erase suspended for longer than the erase takes.
a_long_pause_delays_no_read_beyond_the_erase() {
	written_chip w25q64fv width=1 hz=100000 $SUSPEND
	begin "$ERASES" mtdop erase $MTD 0 $((64 * K))
	dd if=$MTD of=/dev/null bs=4k skip=256 count=2 status=none
	is "$(count op_75) $(state busy)" "1 0" "suspends, and busy"
	wait $!
}

# With nobody else about, a long request is one turn: one ID read, and one way into 4-byte mode.
alone_it_is_one_turn() {
	written_chip w25q256fv hz=104000000 float_mode_byte=0
	control clear_stats
	mtdop fill $MTD $((20 * M)) $((128 * K)) 2
	is "$(count op_9f) $(count op_b7) $(count suspends)" "1 1 0" "ID reads, changes of mode, suspends"
	preload 0 $M 1
	control clear_stats
	mtdop check $MTD 0 $M 1
	holds "$(count op_eb) == 1 && $(count op_b7) == 1"
}

# killed KEYS COMMAND...: set BEFORE and AFTER to those statistics, at the signal and at the exit.
killed() {
	begin "$@"
	kill -9 $!
	BEFORE=$(count "$1")
	wait $! || true
	AFTER=$(count "$1")
}

an_erase_ends_after_its_block() {
	chip "$@"
	preload $M $M 1
	killed "$ERASES" mtdop erase $MTD $M $M
	holds "$AFTER == $BEFORE && $AFTER < 16"
	cells $M $((AFTER * 64 * K)) 0
	cells $((M + AFTER * 64 * K)) $((M - AFTER * 64 * K)) 1
	bootable
}

a_write_runs_to_its_end() {
	chip "$@"
	killed "$PROGRAMS" mtdop fill $MTD $((SIZE - 256 * K)) $((256 * K)) 2
	holds "$BEFORE < 1024"
	cells $((SIZE - 256 * K)) $((256 * K)) 2
	bootable
}

# What a file system may ask for at once.
an_erase_block_is_always_finished() {
	chip w25q64fv timing=max reject=52+d8
	preload 0 $((64 * K)) 1
	killed "$ERASES" mtdop erase $MTD 0 $((64 * K))
	holds "$BEFORE < 16"
	cells 0 $((64 * K)) 0
}

# islocked_costs CHIP OPERATIONS CHANGE [SETTING]: each question, and it sees the change.
islocked_costs() {
	chip "$1" "${4:-wp=high}" reserved_ones=0
	set_attr protected_ranges "0 $((256 * K))"
	control clear_stats
	is "$(mtdop islocked $MTD $((128 * K)) "$ERASE") $(count ops)" "1 $2" "answer, and operations"
	control "$3"
	is "$(mtdop islocked $MTD $((128 * K)) "$ERASE")" 0
}

for name in w25q40bv w25q16rv w25q256fv w25q257fv w25r256jv; do
	t a_read_passes_a_write $name "== 0"
	t a_read_passes_a_write $name "> 0" timing=max
done
t a_read_passes_a_write w25q256fv "== 0" timing=max max_addr_bytes=3
t a_read_passes_a_write w25q01jv "== 0" timing=max
t a_read_passes_a_write w25q64fv "== 0" timing=max props=no-wp
t a_read_of_the_sector_waits_for_its_page
t a_read_waits_for_one_erase_command
t three_readers_wait_for_one_erase_command
t a_long_pause_delays_no_read_beyond_the_erase
for name in w25q64fv w25q01jv; do
	t a_write_passes_an_eraser $name
	t a_long_read_passes_an_eraser $name
done
t small_writes_in_a_row_pass_an_eraser
t small_reads_in_a_row_pass_an_eraser
t a_long_read_ends_before_the_next_erase
t a_real_time_eraser_lets_a_read_in
t a_write_waits_for_a_whole_erase
t a_write_keeps_its_share
t alone_it_is_one_turn
for name in w25q64fv w25q256fv; do
	t an_erase_ends_after_its_block $name timing=max
	t a_write_runs_to_its_end $name
done
t an_erase_block_is_always_finished
t islocked_costs w25r256jv 3 "volatile_sr1 0"
t islocked_costs w25r256jv 3 "volatile_sr2 0x42"
t islocked_costs w25q64jv 2 "lock_unit 0x20000 0" sr3=0x64
t islocked_costs w25q64jv 2 "volatile_sr3 0x60" sr3=0x64
done_testing
