# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# JFFS2 under power cuts, and across drivers.
# lanes: debian

# shellcheck source=tests/guest/fs-lib.sh
. /host/fs-lib.sh

fs_format() {
	flash_erase -qj $MTD 0 0
}

fs_mount() {
	mount -t jffs2 mtd0 /mnt
}

fs_unmount() {
	umount /mnt
}

modprobe jffs2
t power_cuts
t written_by_one_read_by_the_other stock w25
t written_by_one_read_by_the_other w25 stock
done_testing
