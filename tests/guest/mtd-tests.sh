# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The kernel's own MTD tests, and unbinding in the middle of an erase.
# lanes: debug

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# mtd_test NAME PARAMETER...: on the first four blocks.
mtd_test() {
	chip w25q16rv
	control time_scale 5
	mtdpart add $MTD test 0 $((256 * K))
	modprobe "$@" dev=1
	rmmod "$1"
	has "$(dmesg)" "$1: finished"
	is "$(dmesg | grep -ci error)" 0 errors
}

unbound_in_mid_erase() {
	chip w25q256fv
	preload $((20 * M)) $((4 * M)) 1
	exec 7<$MTD
	mtdop erase $MTD $((20 * M)) $((4 * M)) 2>/tmp/error &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	unbind
	bootable
	wait $! || true
	has "$(cat /tmp/error)" ENODEV
	cells $((20 * M)) $((64 * K)) 0
	cells $((23 * M)) $((64 * K)) 1
	fails "No such device" dd bs=1 count=1 <&7
	exec 7<&-
}

t mtd_test mtd_readtest
t mtd_test mtd_stresstest count=100
t mtd_test mtd_speedtest
t mtd_test mtd_torturetest eb=0 ebcnt=2 cycles_count=3
t unbound_in_mid_erase
t no_leaks
done_testing
