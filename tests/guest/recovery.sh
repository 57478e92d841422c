# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Chips that earlier firmware has left in some state, and sleep.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# left_in CHIP STATES. The comment says how the stock driver fares.
left_in() {
	local stock="does not probe"

	DRIVER=stock new_chip "$1" sr2=0x02 "left_in=$2"
	preload 0 $K 1
	probe 2>/dev/null || true
	if [ -e $MTD ]; then
		stock="reads wrong data"
		mtdop check $MTD 0 $K 1 2>/dev/null && stock=works
	fi

	new_chip "$1" sr2=0x02
	preload 0 $K 1
	preload $((SIZE - 64 * K)) $K 1
	control volatile_sr1 0x40
	control left_in "$2"
	probe
	mtdop check $MTD 0 $K 1
	case $2 in
	program*) is "$(tail -c 1 $SIM/array | xxd -p)" 00 ;;
	*busy | *suspended) cells $((SIZE - 64 * K)) $K 0 ;;
	esac
	is "$(state sr1) $(state stored_sr1) $(state wrap) $(count op_99)" "0x40 0x00 0 0"
	bootable
	echo "# the stock driver $stock"
}

# Its ID then holds array data, and the core would find SFDP and take it for a stranger.
continuous_read_of_written_cells() {
	new_chip w25q40bv
	preload 0 "$SIZE" 1
	control left_in continuous
	probe
	is "$(cat $W25/generation)" bv
}

# No datasheet says that one line can end QPI mode.
qpi_on_one_line_is_left_alone() {
	new_chip w25q64fv width=1 sr2=0x02 left_in=qpi
	preload 0 $K 1
	probe_fails
	is "$(state stored_sr1) $(state stored_sr2) $(state sr1)" "0x00 0x02 0x00"
	cells 0 $K 1
	control clear_violations
}

a_stranger_is_sent_nothing_new() {
	local name

	for name in stock w25; do
		DRIVER=$name new_chip w25q64fv id=9d9d9d sfdp=none
		probe_fails
		grep ^op $SIM/stats >/tmp/$name
	done
	diff /tmp/stock /tmp/w25
}

# The core's generic entry serves it, if that kernel has one.
a_stranger_under_our_name() {
	new_chip w25q256fv id=9d9d9d modalias=w25q256 width=1
	probe || true
	[ -e $MTD ] || has "$(dmesg)" "unrecognized JEDEC id"
	[ ! -e $W25 ] || fail "it was taken for ours"
	# That entry enters 4-byte mode with another maker's 17h.
	is "$(grep -v '17h: no such command' $SIM/violations)" "" violations
	control clear_violations
}

system_sleep() {
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
}

# sleeps CHIP SETTING...
sleeps() {
	local before

	chip "$@" "props=winbond,sleep-power-down${PROPS:-}"
	set_attr persistence volatile
	set_attr protected_ranges "$((SIZE - 128 * K)) $((128 * K))"
	set_attr status_lock power-cycle
	before=$(grep -E 'sr[123]=|locked' $SIM/state)
	system_sleep
	is "$(count op_b9)" 1 power-downs
	is "$(grep -E 'sr[123]=|locked' $SIM/state)" "$before"
	fails EROFS mtdop fill $MTD $((SIZE - 1)) 1 1
	works
}

stays_up_in_sleep() {
	chip w25q64fv "$@"
	system_sleep
	is "$(count op_b9)" 0 power-downs
	works
}

a_dead_chip_does_not_prevent_sleep() {
	chip w25q64fv
	control vanish ff
	fails ENXIO mtdop check $MTD 0 16 0
	system_sleep
	control clear_faults
	works
}

# A boot loader has set QE as a volatile bit, and /WP keeps it from coming back.
quad_mode_is_lost_in_sleep() {
	new_chip w25q64fv sr1=0x84 suspend_cuts_power=1 float_mode_byte=0
	control volatile_sr2 0x02
	probe
	is "$(cat $W25/read_mode)" 1S-4S-4S
	control wp low
	system_sleep
	fails EIO mtdop check $MTD 0 $K 0
	control clear_violations
	mtdop fill $MTD 0 $K 2
	cells 0 $K 2
	control wp high
	mtdop check $MTD 0 $K 2
	control clear_violations
}

counters_survive_sleep() {
	rpmc_chip suspend_cuts_power=1
	system_sleep
	is "$(w25ctl rpmc increment 0 0)" 1
}

powers_down_when_idle() {
	chip w25q64fv props=winbond,idle-power-down-ms=100
	sleep 1
	is "$(state powerdown)" 1
	works
	sleep 1
	is "$(state powerdown)" 1
	unbind
	bootable
	chip w25q64fv
	sleep 5
	bootable
}

tracepoints() {
	local tracing=/sys/kernel/debug/tracing event

	chip w25q64fv timing=max $SUSPEND
	echo 1 >$tracing/events/w25/enable
	mtdop lock $MTD $((4 * M)) $((4 * M))
	mtdop erase $MTD 0 $((64 * K)) &
	sleep 1
	mtdop check $MTD $M 4 0
	wait $!
	echo 0 >$tracing/events/w25/enable
	for event in begin suspend resume end; do
		has "$(cat $tracing/trace)" "w25_erase_$event: spi0.0 start=0x0 len=0x10000 ret=0"
	done
	has "$(cat $tracing/trace)" "opcode=01 from=000200 to=000218 stored=1"
}

for name in $PARTS; do
	for states in continuous continuous_dual wrap powerdown busy suspended program_suspended; do
		t left_in "$name" $states
	done
done
for name in w25q16rv w25q64fv w25q257fv; do
	for states in qpi qpi+powerdown qpi+busy qpi+suspended qpi+continuous; do
		t left_in $name $states
	done
done
t left_in w25q16rv read_params
t left_in w25q257fv 3byte+ear
t left_in w25r256jv ear
t left_in w25r256jv 4byte+ear+continuous_dual
t continuous_read_of_written_cells
t qpi_on_one_line_is_left_alone
t a_stranger_is_sent_nothing_new
t a_stranger_under_our_name
for name in $PARTS; do
	t sleeps "$name" suspend_cuts_power=1
done
t sleeps w25q64fv
t sleeps w25r256jv sr3=0x44 suspend_cuts_power=1
PROPS=+winbond,qpi t sleeps w25q16rv suspend_cuts_power=1
t stays_up_in_sleep
t a_dead_chip_does_not_prevent_sleep
t quad_mode_is_lost_in_sleep
t counters_survive_sleep
t powers_down_when_idle
t tracepoints
done_testing
