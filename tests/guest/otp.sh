# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The security registers, through Debian's flash_otp tools.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

fill_registers() {
	rm -f /tmp/data
	mtdop fill /tmp/data 0 768 5
	flash_otp_write -u $MTD 0 </tmp/data
	cmp $SIM/security /tmp/data
	has "$(flash_otp_dump -u $MTD)" "0x02f0:$(od -An -tx1 -j 752 /tmp/data)"
}

write_erase_and_lock() {
	chip "$@"
	has "$(flash_otp_info -u $MTD)" "Number of OTP user blocks on /dev/mtd0: 3"
	mtdop fill $MTD $((SIZE - 16)) 16 1
	fill_registers
	cells 0 $((16 * K)) 0

	flash_otp_erase -u $MTD 256 256
	mtdop check $SIM/security 0 256 5
	mtdop check $SIM/security 256 256 0
	mtdop check $SIM/security 512 256 5
	holds "!(($(state sr2) | $(state stored_sr2)) & 0x38)"

	echo y | flash_otp_lock -u $MTD 512 256
	holds "($(state stored_sr2) & 0x38) == 0x20"
	power_cycle
	has "$(flash_otp_info -u $MTD | tail -n 1)" "[locked]"
	fails "Read-only" flash_otp_erase -u $MTD 512 256
	head -c 16 /dev/zero | fails "Read-only" flash_otp_write -u $MTD 512
	mtdop check $SIM/security 512 256 5
	bootable
}

a_locked_status_register_refuses_the_lock() {
	chip w25q64fv sr1=0x80 wp=low width=1
	echo y | fails "Permission denied" flash_otp_lock -u $MTD 0 256
	is "$(state stored_sr2)" 0x00
}

# The stored write drops the volatile QE, and /WP then refuses to have it back.
a_lock_that_costs_a_volatile_qe() {
	chip w25q64fv sr1=0x84 width=1 wp_with_qe=0
	set_attr persistence volatile
	set_attr quad_enable 1
	control wp low
	echo y | flash_otp_lock -u $MTD 0 256
	holds "$(state stored_sr2) & 0x08"
	round_trip 0 "$ERASE"
}

# The last thing that a probe does is to read the locks for the nvmem device.
a_failed_nvmem_device_costs_no_mtd() {
	local ops

	# The polls of a late power-up would make the count depend on time.
	chip w25q64jv late_power_up=0
	ls /sys/bus/nvmem/devices/*user-otp*
	ops=$(count ops)
	new_chip w25q64jv late_power_up=0
	control host_reset_at_op "$ops"
	probe
	control host_boot
	has "$(dmesg)" "going on without an nvmem device"
	fails "No such" ls /sys/bus/nvmem/devices/*user-otp*
	works
	fill_registers
}

for name in $PARTS; do
	t write_erase_and_lock "$name"
done
t write_erase_and_lock w25q257fv sr3=0x60
t write_erase_and_lock w25r256jv sr3=0x42
t write_erase_and_lock w25q64fv fifo=32
t a_locked_status_register_refuses_the_lock
t a_lock_that_costs_a_volatile_qe
t a_failed_nvmem_device_costs_no_mtd
done_testing
