# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the next boot finds after Linux has gone down, as in the middle of an erase.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

PARKED='at shutdown.*ear=0x00 ads=0 qpi=0 .*busy=0 suspended=0 .*violations=0'

# goes_down COMMAND LAST_WORDS: the emulator prints its state just before those.
goes_down() {
	W25_VM_LOG=$tmp/console scripts/vm --chip w25q256fv --sim props=winbond,qpi --sim timing=max \
		--add "$LANE_DIR/kernel" --add "$BUILD/$LANE/test-tools/bin/kexec" -- \
		"head -c 4 /dev/mtd0; flash_erase -q /dev/mtd0 0x1400000 9 & sleep 1; $1" \
		>/dev/null 2>&1 || true
	grep -A 9 "$PARKED" "$tmp/console" | grep "$2"
}

by_reboot() {
	goes_down true "Restarting system"
}

# The new kernel finds no root file system, and ends the run.
by_kexec() {
	goes_down "dmesg -n 7; /host/kexec /host/kernel panic=-1" "Starting new kernel"
}

# Another device takes half a second to shut down, in which files on JFFS2 and UBI are read.
reads_are_served_to_the_end() {
	cat >"$tmp/script" <<-'END'
		modprobe jffs2 && modprobe ubi
		mtdpart add /dev/mtd0 jffs2 0x1400000 0x40000
		mtdpart add /dev/mtd0 ubi 0x1500000 0x40000
		mount -t jffs2 mtd1 /mnt && seq 999 >/mnt/file && umount /mnt && mount -t jffs2 mtd1 /mnt
		ubiattach -m 2 && ubimkvol /dev/ubi0 -N data -s 8KiB -t static
		seq 999 >/tmp/file && ubiupdatevol /dev/ubi0_0 /tmp/file
		(usleep 200000; cmp /tmp/file /mnt/file && cmp /tmp/file /dev/ubi0_0 &&
			echo "<2>both were read" >/dev/kmsg) &
		reboot -nf
	END
	W25_VM_LOG=$tmp/console scripts/vm --chip w25q256fv --sim shutdown_ms=500 --sim timing=instant \
		--sim props=winbond,qpi --add "$tmp/script" -- 'sh /host/script' >/dev/null 2>&1 || true
	grep -A 9 "both were read" "$tmp/console" | grep "$PARKED"
}

# a_busy_reader_leaves_it_parked KIB SETTING: it is reading from there when the machine restarts.
a_busy_reader_leaves_it_parked() {
	cat >"$tmp/script" <<-END
		while true; do dd if=/dev/mtd0 of=/dev/null bs=64k skip=$(($1 / 64)) count=64; done 2>/dev/null &
		usleep 200000
		reboot -nf
	END
	W25_VM_LOG=$tmp/console scripts/vm --chip w25q256fv --sim shutdown_ms=50 --sim "$2" \
		--add "$tmp/script" -- 'sh /host/script' >/dev/null 2>&1 || true
	grep "$PARKED" "$tmp/console"
}

# left_by DRIVER CHIP SETTING COMMANDS: the registers at a reboot. The emulator takes the commands,
# each NAME=VALUE, before the probe. On one line, no driver writes QE.
left_by() {
	cat >"$tmp/script" <<-END
		echo spi0.0 >/sys/bus/spi/drivers/spi-nor/unbind
		for command in power_cycle $4; do
			echo \$command | tr = ' ' >/sys/kernel/debug/w25sim/0/control
		done
		echo spi0.0 >/sys/bus/spi/drivers/spi-nor/bind
		dd if=/dev/mtd0 bs=4 count=1 status=none skip=\$((\$(cat /sys/class/mtd/mtd0/size) / 4 - 1))
	END
	W25_VM_LOG=$tmp/console scripts/vm --driver "$1" --chip "$2" --sim width=1 --sim "$3" \
		--add "$tmp/script" -- 'sh -e /host/script' >/dev/null
	grep -o 'at shutdown: .* ear=0x..' "$tmp/console" | cut -d' ' -f3-
}

# registers_are_as_under_stock CHIP SETTING COMMANDS
registers_are_as_under_stock() {
	local stock

	stock=$(left_by stock "$@")
	has "$stock" stored_sr3=
	is "$(left_by w25 "$@")" "$stock" registers
}

# Stock leaves this part in 4-byte mode, which the lowest bit of SR3 shows, and with the EAR at 1.
only_the_address_mode_differs_from_stock() {
	local stock

	stock=$(left_by stock w25q256fv sr1=0xc4 volatile_sr1=0x48)
	stock=${stock/ sr3=0x61/ sr3=0x60}
	is "$(left_by w25 w25q256fv sr1=0xc4 volatile_sr1=0x48)" "${stock% ear=*} ear=0x00" registers
}

# Stock's reset would drop the range, and might leave the registers locked.
a_lock_down_keeps_its_range() {
	has "$(left_by w25 w25q128jv sr1=0 "volatile_sr1=0x24 volatile_sr2=3")" \
		"sr1=0x24 stored_sr1=0x00 sr2=0x03 stored_sr2=0x02"
}

scripts/build debian test-tools >&2
select_lane debian

t by_reboot
slow t by_kexec
t reads_are_served_to_the_end
t a_busy_reader_leaves_it_parked 0 width=4
slow t a_busy_reader_leaves_it_parked 20480 props=broken-flash-reset
slow t registers_are_as_under_stock w25q128jv sr1=0x84 volatile_sr1=0x24
slow t only_the_address_mode_differs_from_stock
slow t a_lock_down_keeps_its_range
done_testing
