# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What the smallest build does in place of the features that it leaves out.
# lanes: mips
# needs: legacy-host

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# The stock driver takes an erase of a protected block for a success.
served_by() {
	if mtdop erase $MTD 0 "$ERASE" 2>/dev/null; then
		is stock "$1" "the driver"
	else
		is w25 "$1" "the driver"
	fi
	control clear_violations
}

# is_served CHIP DRIVER
is_served() {
	# shellcheck disable=SC2086
	chip "$1" $STOCK_NEEDS
	works
	# shellcheck disable=SC2086
	chip "$1" $STOCK_NEEDS sr1=0x3c
	served_by "$2"
}

a_controller_without_spi_mem_is_left_to_stock() {
	new_chip w25q64fv width=1 sr1=0x1c
	insmod /host/legacy-host.ko
	probe w25-legacy-host
	served_by stock
	rmmod w25_legacy_host
}

there_are_no_files_and_no_otp() {
	chip w25q64jv
	is "$(ls $W25)" ""
	is "$(otp_layout)" ""
	has "$(cat /sys/kernel/debug/spi-nor/spi0.0/params)" "sector map"
}

w25ctl_names_the_driver() {
	written_chip w25q64jv
	exits 0 "driver: w25-small" info
	exits 3 "built without the sysfs files" protect status
	exits 0 "the driver's small build does not show the registers" selftest
	w25ctl backup /tmp/backup
	cmp /tmp/backup $SIM/array
	rm /tmp/backup*
	DRIVER=stock chip w25q64jv
	exits 0 "driver: stock" info
}

# opt_in_is_ignored CHIP PROPERTY
opt_in_is_ignored() {
	written_chip "$1" "props=winbond,$2" float_mode_byte=0
	control clear_stats
	mtdop erase $MTD $M $((256 * K)) &
	works
	wait $!
	is "$(count op_38 op_c0 op_0d op_bd op_ed op_75)" 0 "opt-in commands"
	bootable
}

tasks_take_turns() {
	local n tasks=''

	chip w25q64fv
	for n in 1 2 3; do
		round_trip $((n * M)) $((128 * K)) &
		tasks="$tasks $!"
	done
	for n in $tasks; do
		wait "$n"
	done
}

# With WPS set, a chip powers up with every block locked.
block_locks_stay_as_they_are() {
	new_chip w25q64jv sr3=0x64
	control lock_unit $M 0
	probe
	preload 0 "$ERASE" 1
	has "$(dmesg)" "WPS is set, but the block locks cannot be used"
	round_trip $M "$ERASE"
	fails EOPNOTSUPP mtdop unlock $MTD 0 "$SIZE"
	fails EIO mtdop erase $MTD 0 "$ERASE"
	cells 0 "$ERASE" 1
	control clear_violations
}

# Behind a controller that waits for the chip, the write enable tells; no cell is read back.
unseen_work_needs_no_reads() {
	chip w25q64jv timing=instant width=1
	mtdop fill $MTD 0 $K 1
	control clear_stats
	mtdop fill $MTD $K $((16 * K)) 1
	cells 0 $((17 * K)) 1
	is "$(count op_03 op_0b)" 0 reads
}

# A boot loader has cleared a stored WPS until the next power cycle.
block_locks_that_come_back_are_noticed() {
	new_chip w25q64jv timing=instant width=1 sr3=0x64 refusal_clears_wel=1
	probe spidev
	spiop /dev/spidev0.0 50 0
	spiop /dev/spidev0.0 1160 0
	unbind
	probe
	mtdop fill $MTD 0 $K 1
	control power_cycle
	sleep 1
	fails EIO mtdop fill $MTD $K $K 1
	cells $K $K 0
	control clear_violations
}

t is_served w25q128jv w25
t is_served w25q256jv stock
t is_served w25q64fw stock
t a_controller_without_spi_mem_is_left_to_stock
t there_are_no_files_and_no_otp
t w25ctl_names_the_driver
t opt_in_is_ignored w25q64fv qpi
t opt_in_is_ignored w25q64fv erase-suspend
t tasks_take_turns
t block_locks_stay_as_they_are
t unseen_work_needs_no_reads
t block_locks_that_come_back_are_noticed
done_testing
