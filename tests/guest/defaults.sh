# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# By default the driver needs no more of a board or a chip than the stock driver does.
# lanes: debian debian-6.1 debian-newest
# needs: driver-uncounted

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

said_once() {
	is "$(dmesg | grep -c "$1")" 1 "lines with '$1'"
}

# The opcodes that a read and a write are sent with, where 4-byte ones count as their twins.
data_path() {
	control clear_stats
	mtdop check $MTD 0 $K 3
	mtdop fill $MTD $((4 * K)) 16 2
	sed -En 's/^op_(0[23bc]|1[23]|3[24bc]|[6be][bcd]|0d)=.*/\1/p' $SIM/stats |
		sed 's/c$/b/; s/12/02/; s/13/03/; s/34/32/' | sort | xargs
	echo "stored QE $(($(state stored_sr2) & 2))"
}

# the_data_path_is_stocks WIDTH CHIP...
the_data_path_is_stocks() {
	local width="$1" name compared=0 qe

	shift
	for DRIVER in stock w25; do
		for name; do
			# The stock driver cannot set QE on these.
			case $name in
			*r[vl] | *pw) qe=sr2=0x06 ;;
			*) qe=wp=high ;;
			esac
			# shellcheck disable=SC2086
			new_chip "$name" "width=$width" dtr=1 hz=30000000 $qe $STOCK_NEEDS
			preload 0 $K 3
			probe || true
			if [ $DRIVER = stock ]; then
				rm -f "/tmp/$name"
				[ ! -e $MTD ] || data_path >"/tmp/$name"
			elif [ -e "/tmp/$name" ]; then
				is "$(data_path)" "$(cat "/tmp/$name")" "$name"
				compared=$((compared + 1))
			fi
		done
	done
	holds "$compared > $# / 2"
}

# behind_a_filter CHIP [SETTING]...: up to 16 MiB, the manual lists reserved ones as a gap.
behind_a_filter() {
	local name="$1"

	shift
	written_chip "$name" reserved_ones=0 "$@" look_alike=spi_filter float_mode_byte=0
	mtdop check $MTD 0 $K 3
	works
	round_trip $((SIZE - 128 * K)) $((128 * K))
	said_once "SR3 cannot be read"
}

# The stock driver locks this part with SR1 alone, and reads it on four lines.
# Every kernel's own entry for this ID has both.
locks_and_four_lines_despite() {
	written_chip w25q128jv id=ef7018 sr1=0x84 "$1" float_mode_byte=0 reserved_ones=0
	is "$(cat $W25/read_mode)" 1S-4S-4S
	fails "fill: E" mtdop fill $MTD $((SIZE - 16)) 16 2
	control clear_violations
	flash_unlock $MTD
	is "$(state stored_sr1) $(state stored_sr2)" "0x00 0x02"
	round_trip $((SIZE - ERASE)) "$ERASE"
}

# an_erase_is_given_up OPCODE KIB CHIP [SETTING]...
an_erase_is_given_up() {
	local opcode="$1" length=$(($2 * K))

	shift 2
	chip "$@" "deaf=$opcode"
	round_trip $((64 * K)) $length
	control clear_stats
	round_trip $((128 * K)) $length
	is "$(count "op_$opcode")" 0 "${opcode}h after the first erase"
	said_once "ignores the erase ${opcode}h"
}

# The bus is too fast for stock's read, and its stand-in deaf.
a_stand_in_is_tested() {
	written_chip w25q16rv hz=133000000 op_freq=0 deaf=6b float_mode_byte=0
	works
	said_once "the read 6bh"
	control clear_violations
}

# The stock driver takes it for a part with 4-byte opcodes, and needs no address mode.
a_large_look_alike() {
	chip w25q256jv look_alike=vendor_table width=1 controller=stranger deaf=b7+c5+c8+15
	works
}

an_unheard_sr3_is_not_stored() {
	new_chip w25q256jv sr3=0x62 deaf=15 width=1
	control pull_down 15
	probe
	fails "Input/output" set_attr drive_strength 50%
	is "$(state stored_sr3)" 0x62
}

# With CMP, these bits protect nothing.
cmp_is_not_guessed() {
	chip w25q128jv sr1=0x1c sr2=0x42 deaf=35 width=1 timing=instant "$@"
	works
}

# locks_without_50h CHIP SR1: which the stock driver, or nobody, has locked.
locks_without_50h() {
	chip "$1" "sr1=$2" width=1 deaf=50
	flash_lock $MTD
	is $(($(state stored_sr1) & 0x1c)) 28 "the BP bits"
	fails EINVAL mtdop unlock $MTD $M $((4 * K))
	mtdop unlock $MTD $((8 * M)) $((8 * M))
	round_trip $((8 * M)) $((4 * K))
	flash_unlock $MTD
	is "$(state stored_sr1)" 0x00
	said_once "ignores volatile status writes"
}

# beside_a_reader COMMAND...
beside_a_reader() {
	preload 0 $K 3
	"$@" &
	while kill -0 $! 2>/dev/null; do
		mtdop check $MTD 0 $K 3
	done
	wait $!
}

# a_write_and_an_erase_beside_a_reader CHIP [SETTING]...
a_write_and_an_erase_beside_a_reader() {
	chip "$@" timing=max
	beside_a_reader mtdop fill $MTD $M $((16 * K)) 2
	cells $M $((16 * K)) 2
	control timing typ
	beside_a_reader mtdop erase $MTD $M $((64 * K))
	cells $M $((64 * K)) 0
	bootable
}

never_suspended_unasked() {
	a_write_and_an_erase_beside_a_reader w25q128jv "look_alike=$1"
	is "$(count op_75) $(cat $W25/erase_suspend)" "0 0" "suspends, and the switch"
}

a_look_alike_is_never_suspended() {
	a_write_and_an_erase_beside_a_reader w25q128jv "look_alike=$1+noisy_suspend" \
		$SUSPEND
	is "$(count op_75) $(cat $W25/generation)" "0 unknown"
	has "$(dmesg)" "a look-alike's"
}

a_foreign_suspend_bit_serves_too() {
	a_write_and_an_erase_beside_a_reader w25q128jv look_alike=own_suspend_bit reserved_ones=0 \
		$SUSPEND
	holds "$(count suspends) > 1"
}

# With suspends, one of these resets would come while the erase stands still.
the_next_boot_can_erase() {
	local nth

	for nth in 3 4 5 6 7; do
		written_chip w25q128jv
		mtdop erase $MTD $M $((64 * K)) 2>/dev/null &
		until [ "$(state busy)" = 1 ]; do usleep 1000; done
		control host_reset_at_op $nth
		mtdop check $MTD 0 $K 3 2>/dev/null || true
		wait $! || true
		unbind
		control clear_faults
		usleep 200000
		is "$(state suspended)" 0 "suspended after a reset at operation $nth"
	done
	driver stock
	probe
	works
}

a_lost_id_read_fails_nothing() {
	chip w25q64fv
	control miss_opcode 0x9f
	mtdop fill $MTD 0 $K 2
	cells 0 $K 2
	is "$(count op_02)" 4 programs
}

# reads_outlast_the_power CHIP [SETTING]...: the chip alone loses it.
reads_outlast_the_power() {
	written_chip "$@"
	control pull_down 3
	control power_cycle
	mtdop check $MTD 0 $K 3
	control clear_violations
}

begin_long_write() {
	chip w25q64fv
	mtdop fill $MTD 0 $((256 * K)) 2 &
	usleep 150000
	holds "$(count op_02 op_32) > 0 && $(count op_02 op_32) < 1024"
}

no_signal_tears_a_write() {
	begin_long_write
	kill "-$1" $!
	wait $! || true
	cells 0 $((256 * K)) 2
}

# a_lock_waits_for_a_write COMMAND...
a_lock_waits_for_a_write() {
	begin_long_write
	"$@"
	cells 0 $((256 * K)) 2
	wait $!
	is $(($(state sr1) & 0x7c)) $((0x28)) "the range bits"
}

only_sigkill_ends_an_erase() {
	chip w25q64fv
	preload 0 $((512 * K)) 1
	mtdop erase $MTD 0 $((512 * K)) &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	kill -HUP $!
	wait $! || true
	cells 0 $((512 * K)) 0
}

# The top 64 KiB are protected, and hold what the image has there.
protected_top() {
	new_chip w25q40bv sr1=0x04 timing=instant "$@"
	rm -f /tmp/image
	mtdop fill /tmp/image 0 "$SIZE" 2
	preload 0 $((448 * K)) 1
	preload $((448 * K)) $((64 * K)) 2
	probe
}

the_one_exception_is_logged() {
	protected_top
	has "$(dmesg)" "cells in 0x70000+0x10000 are protected"
	fails "" flashcp -v /tmp/image $MTD
}

# protected_bytes_can_be_skipped property|sysfs
protected_bytes_can_be_skipped() {
	if [ "$1" = property ]; then
		protected_top props=winbond,ignore-protected-writes
	else
		protected_top
		set_attr ignore_protected_writes 1
	fi
	# The line is rate-limited.
	sleep 6
	flashcp -v /tmp/image $MTD >/dev/null
	cells 0 "$SIZE" 2
	has "$(dmesg)" "0x70000+0x1000 is locked, and is left as it is"
}

# Both ends are locked, the upper one behind the driver's back.
only_locked_bytes_are_skipped() {
	chip w25q64jv sr3=0x64 props=winbond,ignore-protected-writes
	mtdop lock $MTD $((4 * K)) $((8 * K))
	control lock_unit $((20 * K)) 1
	preload 0 $((64 * K)) 1
	mtdop erase $MTD 0 $((64 * K))
	control lock_unit $((28 * K)) 1
	mtdop fill $MTD 100 $((32 * K)) 2
	cells 100 $((4 * K - 100)) 2
	cells $((4 * K)) $((8 * K)) 1
	cells $((12 * K)) $((8 * K)) 2
	cells $((20 * K)) $((4 * K)) 1
	cells $((24 * K)) $((4 * K)) 2
	cells $((28 * K)) $((4 * K)) 0
	cells $((32 * K)) 100 2
	control clear_violations
}

unreadable_locks_are_skipped_too() {
	new_chip w25q128jv sr3=0x64 look_alike=spi_filter reserved_ones=0 props=winbond,ignore-protected-writes
	control lock_unit $M 0
	preload $((M - 4 * K)) $((8 * K)) 1
	probe
	mtdop erase $MTD $((M - 4 * K)) $((8 * K))
	mtdop fill $MTD $((M - K)) $((2 * K)) 2
	cells $((M - 4 * K)) $((4 * K)) 1
	cells $M $K 2
	control clear_violations
}

# state_is_freed TIMES DRIVER: when an MTD is closed after its unbind.
state_is_freed() {
	local tracing=/sys/kernel/tracing

	DRIVER=$2 chip w25q40bv
	exec 3<$MTD
	unbind
	: >$tracing/trace
	echo 1 >$tracing/events/kmem/kfree/enable
	exec 3<&-
	echo 0 >$tracing/events/kmem/kfree/enable
	is "$(grep -c -m 1 call_site=w25_ $tracing/trace || true)" "$1" "times that the MTD was freed"
}

# traffic CHIP [SETTING]...: all that probe and a write send, and what they log.
traffic() {
	probe
	mtdop fill $MTD 0 $K 1
	cat $SPI/spi-nor/partname
	find $SPI/ -maxdepth 1 -name w25
	grep ^op_ $SIM/stats
	dmesg | grep -c expected || true
}

# the_way_back parameter|property CHIP [SETTING]...
the_way_back() {
	local way="$1" stock

	shift
	DRIVER=stock new_chip "$@" timing=instant
	stock=$(traffic)
	if [ "$way" = property ]; then
		# shellcheck disable=SC2086
		new_chip "$@" $STOCK_NEEDS timing=instant props=winbond,stock-driver
	else
		# shellcheck disable=SC2086
		new_chip "$@" $STOCK_NEEDS timing=instant
		rmmod spi_nor
		insmod "$MODULES/spi-nor.ko" w25=0
		# The next case loads it anew.
		echo none >/tmp/driver
	fi
	is "$(traffic)" "$stock"
	control clear_violations
}

for width in 1 2 4; do
	# shellcheck disable=SC2086
	t the_data_path_is_stocks $width $PARTS w25q32fv
	slow t the_data_path_is_stocks $width w25q40rl w25q80dv w25q16bv w25q16jv w25q32bv w25q32jv \
		w25q64jv w25q128fv w25q128jv w25q256fv w25q256jv w25q512jv w25q01jv w25q02jv w25q12rv \
		w25q01rv w25q32dw w25q64fw w25q64pw w25q128jw w25q256jw w25q512nw w25q01nw
done
for name in w25q128jv w25q256fv w25q257fv w25q256jv w25q512jv; do
	t behind_a_filter $name
	t behind_a_filter $name width=1
done
t behind_a_filter w25q256fv reserved_ones=1
t behind_a_filter w25q256jv reserved_ones=1
t locks_and_four_lines_despite look_alike=spi_filter
t locks_and_four_lines_despite deaf=35
t an_erase_is_given_up 52 32 w25q128jv
t an_erase_is_given_up d8 64 w25q64fv
t a_stand_in_is_tested
t a_large_look_alike
t an_unheard_sr3_is_not_stored
t cmp_is_not_guessed
t cmp_is_not_guessed props=winbond,ignore-protected-writes
t locks_without_50h w25q128jv 0x00
t locks_without_50h w25q128jv 0x84
t never_suspended_unasked own_suspend_bit
t never_suspended_unasked noisy_suspend
t a_look_alike_is_never_suspended foreign_layout
t a_look_alike_is_never_suspended vendor_table
t a_foreign_suspend_bit_serves_too
t the_next_boot_can_erase
t a_lost_id_read_fails_nothing
t reads_outlast_the_power w25q32fv
t reads_outlast_the_power w25q32fv $FASTEST
t reads_outlast_the_power w25q64fv sr1=0x04
t reads_outlast_the_power w25q16jv left_in=wrap
for signal in HUP TERM KILL; do
	t no_signal_tears_a_write $signal
done
t a_lock_waits_for_a_write mtdop lock $MTD 0 $((256 * K))
t a_lock_waits_for_a_write set_attr protected_ranges "0 0x40000"
t only_sigkill_ends_an_erase
t the_one_exception_is_logged
t protected_bytes_can_be_skipped property
t protected_bytes_can_be_skipped sysfs
t only_locked_bytes_are_skipped
t unreadable_locks_are_skipped_too
if [ -e /sys/kernel/tracing/events/kmem/kfree ]; then
	t state_is_freed 1 w25
	t state_is_freed 0 /host/driver-uncounted.ko
fi
t the_way_back property w25q64fv
t the_way_back parameter w25q64fv
t the_way_back parameter w25q256fv modalias=w25q256
done_testing
