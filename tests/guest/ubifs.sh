# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# UBIFS under power cuts, and across drivers. It needs a 64 KiB erase size.
# lanes: debian debug
# needs on debian: driver-64k

# shellcheck source=tests/guest/fs-lib.sh
. /host/fs-lib.sh

fs_attach() {
	ubiattach -m "$FS" ${VID_OFFSET:+-O $VID_OFFSET} >/dev/null
}

fs_format() {
	fs_attach
	ubimkvol /dev/ubi0 -N data -m >/dev/null
	ubidetach -m "$FS"
}

fs_mount() {
	fs_attach
	mount -t ubifs ubi0:data /mnt || fail "$(dmesg | grep 'UBIFS error' | tail -n 8)"
}

fs_unmount() {
	umount /mnt
	ubidetach -m "$FS"
}

# UBIFS recovers from every torn page only if its data starts at a page; see recovery.rst.
power_cuts_with_data_at_a_page() {
	VID_OFFSET=192
	power_cuts
}

power_cuts_at_the_default_offset() {
	power_cuts tear_in_order=1
}

# UBI turns read-only at the refusal. Under stock it goes on, with blocks that were never written.
a_lock_while_mounted_spoils_no_later_mount() {
	chip w25q16rv timing=instant
	fs_place
	fs_format
	fs_mount
	mtdop fill /mnt/before 0 $((100 * K)) 1
	sync
	flash_lock $MTD
	dmesg -n 1
	fails "" dd if=/mnt/before of=/mnt/refused bs=4096 conv=fsync
	fs_unmount
	dmesg -n 5
	flash_unlock $MTD
	fs_mount
	mtdop fill /mnt/after 0 $((100 * K)) 2
	fs_unmount
	fs_mount
	mtdop check /mnt/before 0 $((100 * K)) 1
	mtdop check /mnt/after 0 $((100 * K)) 2
	fs_unmount
}

modprobe ubifs
# Only the debug lane's stock driver has that erase size.
if in_debug_lane; then
	t written_by_one_read_by_the_other stock w25
	t written_by_one_read_by_the_other w25 stock
	t written_by_one_read_by_the_other stock w25 w25q128jv
else
	DRIVER=/host/driver-64k.ko
	t power_cuts_with_data_at_a_page
	t a_lock_while_mounted_spoils_no_later_mount
	slow t power_cuts_at_the_default_offset
fi
done_testing
