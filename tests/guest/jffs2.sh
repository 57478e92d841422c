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

# What is written under the lock is lost under either driver.
a_lock_while_mounted_spoils_no_later_mount() {
	local n

	chip w25q16rv
	fs_place
	fs_format
	fs_mount
	seq 999 >/mnt/before
	flash_lock $MTD
	seq 999 2>/dev/null >/mnt/refused || true
	flash_unlock $MTD
	for n in $(seq 40); do
		head -c 3000 /dev/urandom | tee "/tmp/file$n" >"/mnt/file$n"
	done
	fs_unmount
	fs_mount
	seq 999 | cmp - /mnt/before
	for n in $(seq 40); do
		cmp "/tmp/file$n" "/mnt/file$n"
	done
	fs_unmount
}

modprobe jffs2
t power_cuts
t written_by_one_read_by_the_other stock w25
t written_by_one_read_by_the_other w25 stock
for name in w25q32jv w25q128fv w25q128jv w25q128jw w25q512jv; do
	t written_by_one_read_by_the_other stock w25 $name
done
t a_lock_while_mounted_spoils_no_later_mount
done_testing
