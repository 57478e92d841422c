# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# What the kernel's spi-nor core gets right stays right, and what this driver adds does no harm.
# lanes: debian debian-6.1 debian-newest
# needs: driver-unlock

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# as_stock FUNCTION [ARG]...: it succeeds under both drivers, and prints the same.
as_stock() {
	local DRIVER

	for DRIVER in stock w25; do
		"$@" >/tmp/under-$DRIVER
	done
	diff -U0 /tmp/under-stock /tmp/under-w25
}

system_sleep() {
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
}

registers() {
	grep -E '^(stored_)?sr[123]=' $SIM/state
}

# blank START END
blank() {
	cells "$1" $(($2 - $1)) 0
}

# A write at 8 MiB may fail. With one address byte too many, it would land at 32 KiB.
# write_harms_nothing START LENGTH: where the chip holds the pattern 3.
write_harms_nothing() {
	local at=$((8 * M)) written=true

	mtdop fill $MTD $at 256 2 || written=false
	blank 0 "$1"
	cells "$1" "$2" 3
	blank $(($1 + $2)) $at
	blank $((at + 256)) "$SIZE"
	! $written || cells $at 256 2
}

write_to_a_second_source() {
	# shellcheck disable=SC2086
	new_chip w25q256fv id=5e4019 modalias=w25q256 $STOCK_NEEDS
	preload 0 $((64 * K)) 3
	probe 2>/dev/null || true
	[ -e $MTD ] || [ "$DRIVER" != stock ] || skip "stock refuses this chip" >&2
	mtdop fill $MTD $((8 * M)) 256 2
	cells 0 $((64 * K)) 3
	cells $((8 * M)) 256 2
	count op_17
}

another_makers_chip_is_driven_as_the_board_names_it() {
	as_stock write_to_a_second_source
}

a_lost_read_of_the_address_mode_harms_no_cell() {
	new_chip w25q256fv controller=acme
	preload $((16 * K)) $K 3
	probe
	control miss_opcode 0x15
	write_harms_nothing $((16 * K)) $K
}

a_chip_gone_deaf_to_address_modes_keeps_its_boot_loader() {
	new_chip w25q256fv controller=acme
	preload 0 $((64 * K)) 3
	probe
	control deaf b7+e9+15+c5+c8
	write_harms_nothing 0 $((64 * K))
}

# On four lines, stock would store the bits as it writes QE.
unbind_with_volatile_protection() {
	new_chip w25q128jv width=1
	control volatile_sr1 0x24
	probe
	unbind
	registers
}

unbind_ends_a_boot_loaders_volatile_protection() {
	as_stock unbind_with_volatile_protection
	is "$(state sr1)" 0x00 SR1
}

# A boot loader has locked the registers down, until the power goes.
a_resume_keeps_the_stored_srp0() {
	new_chip w25q128jv sr1=0xa4 width=1 suspend_cuts_power=1
	control volatile_sr2 3
	probe
	system_sleep
	is "$(state stored_sr1) $(state sr1)" "0xa4 0xa4" "SR1, stored and live"
}

# only_protected_cells_are_refused_behind_a_filter SR1
only_protected_cells_are_refused_behind_a_filter() {
	chip w25q128jv controller=spi-aspeed-smc reserved_ones=1 look_alike=spi_filter "sr1=$1"
	round_trip 0 "$ERASE"
	round_trip $((SIZE / 2)) "$ERASE"
	is "$(state sr1)" "$1" SR1
}

# With CONFIG_MTD_SPI_NOR_SWP_DISABLE, the core unlocks the chips whose entry has locking.
# probe_unlocks_only_what_stock_can_lock CHIP SR1
probe_unlocks_only_what_stock_can_lock() {
	local expected=0

	DRIVER=stock chip "$1" "sr1=$2"
	mtdop islocked $MTD 0 "$ERASE" || expected=$2
	DRIVER=/host/driver-unlock.ko chip "$1" "sr1=$2"
	is $(($(state stored_sr1))) $((expected)) "stored SR1"
	is $(($(state sr1))) $((expected)) SR1
}

# Stock erases the sector around the start, with cells that were not asked for.
an_unaligned_erase_is_refused() {
	chip w25q64fv
	preload $((60 * K)) $((16 * K)) 1
	fails EINVAL mtdop erase $MTD $((0x10800)) $((4 * K))
	cells $((60 * K)) $((16 * K)) 1
}

# The core waits 40 s for a command. Those must not count from the driver's own last one.
# another_masters_erase_is_waited_for read|write|erase
another_masters_erase_is_waited_for() {
	local last

	chip w25q64fv
	last=$((SIZE - 64 * K))
	preload $last $((64 * K)) 1
	mtdop fill $MTD 0 $K 1
	sleep 60
	control left_in busy
	case $1 in
	read) mtdop check $MTD 0 $K 1 ;;
	write) mtdop fill $MTD $K $K 2 && cells $K $K 2 ;;
	erase) mtdop erase $MTD 0 "$ERASE" && cells 0 "$ERASE" 0 ;;
	esac || fail "the $1 went wrong"
	cells $last $((64 * K)) 0
	# A driver may learn of the erase only from a command that is refused.
	control clear_violations
}

# However many write enables the driver tries, one of these spells ends after the second.
refused_write_enables_do_not_cost_the_block_erase() {
	local ms

	chip w25q64fv
	for ms in 0 5 10 15 20 25 30 35 40 50; do
		preload 0 $((64 * K)) 1
		control clear_stats
		control no_wel
		mtdop erase $MTD 0 $((64 * K)) &
		until grep -q ^op_06 $SIM/stats; do :; done
		usleep $((ms * 1000))
		control clear_faults
		if wait $!; then
			cells 0 $((64 * K)) 0
		fi

		preload 0 $((64 * K)) 1
		control clear_stats
		mtdop erase $MTD 0 $((64 * K))
		cells 0 $((64 * K)) 0
		is "$(count op_d8) $(count op_52 op_20)" "1 0" "erase commands after $ms ms"
	done
}

# The IDs that stock does not drive are left out under both drivers.
names_in_sysfs() {
	local holder id name mib

	for holder in $ID_HOLDERS; do
		IFS=: read -r id name mib <<-END
			$holder
		END
		[ "$DRIVER" = stock ] || grep -q "^$id " /tmp/under-stock || continue
		new_chip "$name" "id=$id" "size=$mib" width=1
		probe 2>/dev/null || [ "$DRIVER" = stock ]
		[ -e $MTD ] || continue
		echo "$id $(cd $SPI/spi-nor && grep -s '' manufacturer partname jedec_id | xargs)"
	done
}

every_id_has_the_names_that_stock_gives_it() {
	as_stock names_in_sysfs
	holds "$(wc -l </tmp/under-stock) >= 19"
}

# traffic STEP: what the chip has been sent since the step before.
traffic() {
	grep -E '^(op_|bus_clocks)' $SIM/stats | sed "s/^/$1: /"
	control clear_stats
}

# With instant work, the number of polls does not depend on time.
the_controllers_name_does_not_change_the_traffic() {
	local name at

	for name in w25sim acme; do
		chip "$@" controller=$name timing=instant late_power_up=0
		at=$((SIZE - 128 * K))
		{
			traffic probe
			mtdop check $MTD $at $((4 * K)) 0
			traffic read
			mtdop fill $MTD $at $K 2
			traffic write
			cells $at $K 2
			mtdop erase $MTD $at $((64 * K))
			traffic erase
			cells $at $K 0
		} >/tmp/behind-$name
	done
	diff -U0 /tmp/behind-w25sim /tmp/behind-acme
}

# Opening the MTD would oops in the core.
probe_below_a_bare_parent() {
	chip w25q64fv sr2=0x02 bare_parent=1
	[ ! -e /sys/class/spi_master/spi0/device/driver ] || fail "the parent has a driver"
	cat /sys/class/mtd/mtd0/size
	unbind
	bootable
	registers
}

a_controllers_parent_needs_no_driver() {
	as_stock probe_below_a_bare_parent
}

# reads_right CHIP [SETTING]...: the stock driver returns wrong data on some of these boards.
reads_right() {
	new_chip "$@"
	preload 0 $((64 * K)) 3
	probe
	mtdop check $MTD 0 4096 3
	control clear_violations
}

# with_volatile_qe [SETTING]...: a boot loader has set it.
with_volatile_qe() {
	new_chip w25q16jv sr2=0 "$@"
	preload 0 4096 3
	control volatile_sr2 2
	probe
}

read_after_a_reset_under_wp() {
	with_volatile_qe sr1=0x80 wp=low wp_with_qe=0
	control reset
	usleep 1000
	mtdop check $MTD 0 1024 3
	registers
}

a_volatile_qe_is_stored_where_wp_would_keep_it_out() {
	as_stock read_after_a_reset_under_wp
}

a_read_in_a_suspend_notices_a_lost_qe() {
	with_volatile_qe props=winbond,erase-suspend
	control reset
	usleep 1000
	mtdop erase $MTD $((64 * K)) $((64 * K)) &
	usleep 10000
	mtdop check $MTD 0 1024 3
	wait $!
}

otp_round_trip() {
	chip "$@"
	usleep 100000
	echo hello | flash_otp_write -u $MTD 0
	usleep 100000
	flash_otp_dump -u $MTD | grep "0x0000: 68 65 6c 6c 6f 0a ff"
}

the_otp_of_stocks_entry_works_behind_a_filter() {
	as_stock otp_round_trip "$@"
}

another_masters_suspended_program_is_finished() {
	chip w25q128jv refusal_clears_wel=1
	control left_in program_suspended
	mtdop fill $MTD $M 4096 3
	cells $M 4096 3
	control clear_violations
}

a_volatile_change_is_never_stored() {
	chip w25q128jv deaf=04
	if set_attr persistence volatile 2>/dev/null; then
		set_attr protected_ranges "0xfc0000 0x40000" || true
	fi
	usleep 100000
	is "$(state stored_sr1)" 0x00
}

blank_cells_are_erased_behind_a_filter() {
	chip w25q128jv controller=spi-aspeed-smc look_alike=spi_filter
	control clear_stats
	mtdop erase $MTD 0 $((32 * K))
	is "$(count op_20)" 8 "sector erases"
}

t an_unaligned_erase_is_refused
t another_makers_chip_is_driven_as_the_board_names_it
t a_lost_read_of_the_address_mode_harms_no_cell
t a_chip_gone_deaf_to_address_modes_keeps_its_boot_loader
t unbind_ends_a_boot_loaders_volatile_protection
t a_resume_keeps_the_stored_srp0
t only_protected_cells_are_refused_behind_a_filter 0x00
t only_protected_cells_are_refused_behind_a_filter 0x04
t probe_unlocks_only_what_stock_can_lock w25q257fv 0xc4
slow t probe_unlocks_only_what_stock_can_lock w25q128jv 0x84
for call in read write erase; do
	t another_masters_erase_is_waited_for $call
done
t refused_write_enables_do_not_cost_the_block_erase
slow t every_id_has_the_names_that_stock_gives_it
t the_controllers_name_does_not_change_the_traffic w25q64fv
t the_controllers_name_does_not_change_the_traffic w25q256fv
t a_controllers_parent_needs_no_driver
t reads_right w25q16jv sr2=0 deaf=01+31
t reads_right w25q16jv sr2=0 sr1=0x80 wp=low deaf=35
t reads_right w25q128jv flaws=address_on_one_line deaf=35
t reads_right w25q256jv left_in=4byte flaws=mode_bound_reads
t a_volatile_qe_is_stored_where_wp_would_keep_it_out
t a_read_in_a_suspend_notices_a_lost_qe
t the_otp_of_stocks_entry_works_behind_a_filter w25q512nw id=ef8020 left_in=4byte deaf=90
t the_otp_of_stocks_entry_works_behind_a_filter w25q32dw deaf=90 props=winbond,idle-power-down-ms=10
t another_masters_suspended_program_is_finished
t a_volatile_change_is_never_stored
t blank_cells_are_erased_behind_a_filter
done_testing
