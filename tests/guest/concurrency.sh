# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Readers, writers and erasers at once. A read of a suspended block would return noise.
# lanes: debian debug

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

at_once() {
	chip "$@"
	stress 5 10
	holds "$(count suspends) > 20"
	bootable
}

t at_once w25q16rv dtr=1
t at_once w25q256fv
t at_once w25r256jv
# The debug lane runs in real time, and slowly.
if ! in_debug_lane; then
	t at_once w25q40bv
	t at_once w25q64fv
	t at_once w25q257fv
	t at_once w25q256fv max_addr_bytes=3
fi
done_testing
