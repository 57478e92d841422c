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

for name in $PARTS w25q256fv; do
	t at_once "$name"
done
t at_once w25q256fv max_addr_bytes=3
t at_once w25q16rv dtr=1
done_testing
