# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Loading and binding under KASAN, lockdep and kmemleak.
# lanes: debug

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

comes_and_goes() {
	chip "$1"
	mtdop fill $MTD $((SIZE - K)) $K 1
	cat $W25/* >/dev/null
	control clear_stats
	unbind
	fails "No such" ls $W25
	fails "No such" ls $MTD
	probe
	rmmod spi_nor
	modprobe spi-nor
	probe
	mtdop check $MTD $((SIZE - K)) $K 1
	is "$(count nv_status_writes)" 0 "stored writes of later probes"
}

an_open_mtd_outlives_the_unbind() {
	chip w25q64fv
	exec 3<$MTD
	unbind
	fails "No such device" dd bs=64k count=1 of=/dev/null <&3
	exec 3<&-
	is "$(dmesg | grep -c KASAN)" 0 "reports of KASAN"
}

nothing_is_left() {
	rmmod w25sim
	rmmod spi_nor
	no_leaks
	modprobe spi-nor
}

for name in $PARTS; do
	t comes_and_goes "$name"
done
t an_open_mtd_outlives_the_unbind
t nothing_is_left
done_testing
