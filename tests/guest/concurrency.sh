# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Readers, writers, erasers and kills at once. A read of a suspended block would return noise.
# lanes: debian debug

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# Long requests at the start of the chip, each of which is killed.
victims() {
	local n=0

	while [ ! -e /tmp/done ]; do
		n=$((n + 1))
		case $((n % 3)) in
		0) mtdop erase $MTD 0 $((256 * K)) & ;;
		1) mtdop fill $MTD 0 $((256 * K)) 2 & ;;
		2) dd if=$MTD of=/dev/null bs=256k status=none & ;;
		esac
		usleep $((20000 + n * 7919 % 50000))
		kill -9 $! 2>/dev/null || true
		wait $! || is $? 137 "a victim's status"
		usleep 200000
	done
}

at_once() {
	written_chip "$@"
	set_attr erase_suspend 1
	rm -f /tmp/done
	[ "$SIZE" -gt $M ] || touch /tmp/done
	victims &
	stress 5 10
	touch /tmp/done
	wait $!
	holds "$(count suspends) > 20"
	bootable
}

t at_once w25q16rv dtr=1 $FASTEST
slow t at_once w25q256fv
t at_once w25r256jv
# The debug lane runs in real time, and slowly.
if ! in_debug_lane; then
	t at_once w25q40bv
	t at_once w25q64fv
	t at_once w25q257fv
	slow t at_once w25q128jv timing=max
	slow t at_once w25q256fv max_addr_bytes=3
fi
done_testing
