# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# JFFS2 under power cuts, and across drivers.
# lanes: debian

# shellcheck source=tests/guest/fs-lib.sh
. /host/fs-lib.sh

fs_format() {
	flash_erase -qj "/dev/mtd$FS" 0 0
}

fs_mount() {
	mount -t jffs2 "mtd$FS" /mnt
}

fs_unmount() {
	umount /mnt
}

modprobe jffs2
t power_cuts
t written_by_one_read_by_the_other stock w25
t written_by_one_read_by_the_other w25 stock
for name in w25q32jv w25q128fv w25q128jv w25q128jw w25q512jv; do
	t written_by_one_read_by_the_other stock w25 $name
done
done_testing
