# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl's info, protect and otp commands.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# From tests/data/protection: for each CMP, SEC and TB, a range with only one encoding.
rows() {
	cat <<-EOF
		w25q40bv 0x04 0x00 0x070000 0x010000
		w25q40bv 0x24 0x00 0x000000 0x010000
		w25q40bv 0x44 0x00 0x07f000 0x001000
		w25q40bv 0x64 0x00 0x000000 0x001000
		w25q40bv 0x04 0x40 0x000000 0x070000
		w25q40bv 0x24 0x40 0x010000 0x070000
		w25q40bv 0x44 0x40 0x000000 0x07f000
		w25q40bv 0x64 0x40 0x001000 0x07f000
		w25q16rv 0x04 0x00 0x1f0000 0x010000
		w25q16rv 0x24 0x00 0x000000 0x010000
		w25q16rv 0x44 0x00 0x1ff000 0x001000
		w25q16rv 0x64 0x00 0x000000 0x001000
		w25q16rv 0x04 0x40 0x000000 0x1f0000
		w25q16rv 0x24 0x40 0x010000 0x1f0000
		w25q16rv 0x44 0x40 0x000000 0x1ff000
		w25q16rv 0x64 0x40 0x001000 0x1ff000
		w25q64fv 0x04 0x00 0x7e0000 0x020000
		w25q64fv 0x24 0x00 0x000000 0x020000
		w25q64fv 0x44 0x00 0x7ff000 0x001000
		w25q64fv 0x64 0x00 0x000000 0x001000
		w25q64fv 0x04 0x40 0x000000 0x7e0000
		w25q64fv 0x24 0x40 0x020000 0x7e0000
		w25q64fv 0x44 0x40 0x000000 0x7ff000
		w25q64fv 0x64 0x40 0x001000 0x7ff000
		w25q257fv 0x04 0x00 0x01ff0000 0x00010000
		w25q257fv 0x44 0x00 0x00000000 0x00010000
		w25q257fv 0x04 0x40 0x00000000 0x01ff0000
		w25q257fv 0x44 0x40 0x00010000 0x01ff0000
		w25r256jv 0x04 0x00 0x01ff0000 0x00010000
		w25r256jv 0x44 0x00 0x00000000 0x00010000
		w25r256jv 0x04 0x40 0x00000000 0x01ff0000
		w25r256jv 0x44 0x40 0x00010000 0x01ff0000
	EOF
}

set_writes_the_tables_bits() {
	local sr1 sr2 start length

	chip "$1"
	rows | grep "^$1 " >/tmp/rows
	while read -r _ sr1 sr2 start length; do
		exits 0 "{\"start\":$((start)),\"length\":$((length))}" protect list --json
		w25ctl protect set "$start" "$length"
		is $(($(state sr1) & 0x7c)) $((sr1)) "SR1 for $start $length"
		is $(($(state sr2) & 0x40)) $((sr2)) "SR2 for $start $length"
		exits 0 "[{\"start\":$((start)),\"length\":$((length))}]" protect status --json
	done </tmp/rows
	w25ctl protect clear
	is "$(state sr1) $(($(state sr2) & 0x40))" "0x00 0"
}

info_decodes_each_layout() {
	chip w25q64fv sr1=0x6c sr2=0x4a reserved_ones=0
	exits 0 "sr1: 0x6c  srp0=0 sec=1 tb=1 bp=3 wel=0 busy=0" info
	exits 0 "sr2: 0x4a  sus=0 cmp=1 lb3=0 lb2=0 lb1=1 qe=1 srp1=0" info
	exits 0 "unique_id: $(cat $W25/unique_id)" info
	chip w25q16rv sr1=0x80 sr2=0x06
	exits 0 "sr1: 0x80  srp=1 sec=0" info
	exits 0 "lb1=0 lb0=1 qe=1 srl=0" info
	chip w25q257fv sr1=0x6c reserved_ones=0
	exits 0 '"size":33554432,"sr1":{"value":108,"srp0":0,"tb":1,"bp":11,' info --json
	exits 0 '"sr3":{"value":99,"hold_rst":0,"drv":3,"wps":0,"adp":1,"ads":1}}' --json info
}

sizes_as_people_type_them() {
	local size

	chip w25q40bv
	for size in 64K 64k 64KiB "64 KB" 0.0625M 0x10000 0X10000 65536 065536 65536B; do
		w25ctl protect set bottom "$size" >/dev/null
		is "$(state stored_sr1)" 0xa4 "$size"
		w25ctl protect clear >/dev/null
	done
	for size in "" K 64Q 64KK 1,5M 0x 0x1.5K 0.3K 1.000 4096M 99999999999999999999; do
		exits 2 "'$size'" protect set 0 "$size"
	done
	exits 2 "'-64K' is negative" protect set 0 -64K
	exits 2 "'-1' is negative" protect set -- -1 64K
	is "$(state stored_sr1)" 0x00
}

set_moves_the_range() {
	chip w25q64fv
	exits 0 "map: ........................................................########" \
		protect set top 1MiB
	is "$(state stored_sr1)" 0x90
	exits 0 '"protected":[{"start":0,"length":4096}],"map":"+...' protect set 0 4K --json
	is "$(state stored_sr1)" 0xe4
	exits 0 "0x0000000-0x07fffff  8 MiB" protect set all
	exits 0 "0x0008000-0x07fffff  8160 KiB" protect list
	exits 0 nothing protect clear
}

an_impossible_range_gets_its_neighbours() {
	chip w25q64jv
	exits 4 "nearest: 0x0 0x8000 (32 KiB) and 0x0 0x20000 (128 KiB)" protect set 0 64K
	exits 4 '"status":4}' protect set top 9M --json
	exits 4 "8 MiB; nearest: 0x700000 0x100000 (1 MiB)" protect set 7M 2M
	exits 4 "beyond the chip's 8 MiB" protect set 9M 4K
	w25ctl protect scheme block --volatile
	exits 0 '{"scheme":"block"}' protect scheme --json
	exits 0 '"unit_in_end_blocks":4096,"unit_between":65536' protect list --json
	exits 4 "nearest: 0x20000 0x10000 (64 KiB) and 0x10000 0x30000" protect set 100K 100K
	is "$(state sr1) $(state locked_units)" "0x00 0"
}

volatile_is_for_one_change() {
	chip w25q64fv
	w25ctl protect set top 128K --volatile
	exits 4 nearest protect set 0 64K --volatile
	is "$(state sr1) $(state stored_sr1) $(cat $W25/persistence)" "0x84 0x00 stored"
	set_attr persistence volatile
	w25ctl protect set top 256K
	is "$(state stored_sr1) $(cat $W25/persistence)" "0x88 volatile"
}

a_failed_write_is_status_1() {
	local status=0

	chip w25q40bv
	w25ctl info >/dev/full || status=$?
	is $status 1
}

danger_needs_force() {
	chip w25r256jv
	exits 6 --force protect scheme block
	exits 6 --force protect lock-down
	is "$(count nv_status_writes volatile_status_writes)" 0 writes
	exits 0 "scheme: block" protect scheme block --force
	is "$(state stored_sr3)" 0x44
	exits 0 "status_lock: power-cycle" protect lock-down --force
	exits 5 "locked (power-cycle)" protect scheme range
	chip w25q64fv
	exits 4 "no block locks" protect scheme block --force
}

the_device_is_found_by_any_name() {
	local name

	chip w25q40bv
	mtdpart add $MTD part 0 $((64 * K))
	for name in spi0.0 mtd0 /dev/mtd0 /dev/mtd1 $SPI; do
		exits 0 "device: spi0.0" info -d "$name"
	done
	exits 3 "not a flash" info --device /dev/null
	fails "needs root" su nobody -c "/usr/local/bin/w25ctl protect set all"
	exits 2 "unknown command" protect everything
	exits 2 '"status":2' info --nonsense --json
	exits 2 "option '-xy'" info -xy
	exits 2 "option '--device'" info --device
	exits 0 Usage --help
	exits 0 "w25ctl 0.2" --version
	exits 0 '{"version":"0.2"}' --version --json
	unbind
	exits 3 "no W25 flash" info
}

an_option_of_another_command_is_refused() {
	local command takes option

	chip w25r256jv
	while IFS=: read -r command takes; do
		for option in volatile force temporary permanent key-file=x key-id=1 fw-env=x all dry-run \
			offset=0 length=1 keep=x sha256=0 unprotect scratch=x; do
			case " $takes " in *" ${option%=*} "*) continue ;; esac
			# shellcheck disable=SC2086
			exits 2 "--${option%=*} does not go with" $command "--$option"
		done
	done <<-EOF
		info:
		list:
		write /dev/null mtd0:all dry-run force offset sha256 unprotect
		restore /dev/null:all dry-run force keep sha256 unprotect
		erase mtd0:all dry-run force length offset unprotect
		verify /dev/null mtd0:offset sha256
		verify /dev/null:sha256
		backup /dev/null:
		read mtd0 /dev/null:length offset
		selftest:scratch
		otp:
		otp write /dev/null:offset
		otp read /dev/null:length offset
		otp erase 0:force
		otp lock 0:force
		config:
		reset:
		protect:
		protect status:
		protect list:
		protect set bottom 256K:volatile force
		protect clear:volatile force
		protect scheme:
		protect scheme block:volatile force
		protect lock-down:volatile force
		protect lock-wp:force
		protect keep-open:fw-env
		rpmc:
		rpmc new-key /tmp/new:
		rpmc provision 0:key-file key-id permanent temporary force
		rpmc verify 0:key-file key-id temporary
		rpmc bind 0:key-file key-id temporary
		rpmc unbind 0:
		rpmc advance 0 1:force
		rpmc read 0:
		rpmc increment 0 0:
	EOF
	exits 2 "use --volatile" protect set bottom 256K --temporary
	exits 2 twice rpmc provision 0 --key-file a --key-file b --permanent
	is "$(count nv_status_writes volatile_status_writes op_9b)" 0 writes
	exits 0 "status_lock: power-cycle" protect lock-down --volatile --fo
}

the_tracing_commands_work() {
	chip w25q40bv
	echo 1 >/sys/kernel/tracing/events/w25/enable
	flash_erase -q $MTD 0 1
	echo 0 >/sys/kernel/tracing/events/w25/enable
	has "$(timeout 5 head -n 1 /sys/kernel/tracing/trace_pipe)" w25_erase_begin
}

# What troubleshooting.rst says of mtd-utils.
flash_erase_hides_a_refusal() {
	local output

	chip w25q40bv
	preload 0 "$ERASE" 1
	w25ctl protect set bottom 64K
	output=$(flash_erase $MTD 0 1 2>&1)
	has "$output" "Read-only file system"
	output=$(flash_erase $MTD 0 0 2>&1)
	has "$output" "Read-only file system"
	mtdop fill /tmp/small 0 $K 2
	fails "" flashcp /tmp/small $MTD
	cells 0 "$ERASE" 1
}

a_low_wp_pin_is_explained() {
	chip w25q64fv width=1 wp=low
	exits 0 "SRP0 is set too" protect set bottom 256K
	exits 5 "SRP0 is set and /WP is low" protect clear
	exits 5 "a power cycle helps" protect clear
	power_cycle
	w25ctl protect clear
	is "$(state stored_sr1)" 0x00
}

text_as_others_write_and_read_it() {
	chip w25q64fv
	w25ctl protect set 0x0+0x40000
	is "$(state stored_sr1)" 0xa8
	mtdpart add $MTD "$(printf 'Gr\303\274n\342\202\254')" 0 $((4 * K))
	mtdpart add $MTD "$(printf 'a\374\355\240\200"\342\202')" $((4 * K)) $((4 * K))
	exits 0 "$(printf '"name":"Gr\303\274n\342\202\254"')" protect --json
	exits 0 '"name":"a\u00fc\u00ed\u00a0\u0080\"\u00e2\u0082"' protect --json
}

risky_shorthands_warn() {
	chip w25r256jv sr1=0x4c
	exits 0 "ends all protection" protect set bottom 0
	is "$(state stored_sr1)" 0x00
	echo $ROOT_KEY | exits 0 "'--p' is taken for --permanent" rpmc provision 0 --key-file - --p
	is "$(state root_key0)" 2
}

otp_is_written_only_if_it_can_be() {
	chip w25q64fv
	printf SN-12345 | exits 0 "0x100  53 4e 2d 31 32 33 34 35 ff" otp write - --offset 256
	printf SN-99999 | exits 4 "0x103 holds 31, and cannot become 39" otp write - --offset 256
	printf SN-12345+ | w25ctl otp write - --offset 0x100
	head -c 513 /dev/zero | exits 4 "does not fit" otp write - --offset 256
	exits 1 "is empty" otp write /dev/null
	is "$(tr -d '\377' <$SIM/security)" SN-12345+
	exits 0 '{"start":256,"length":256},"state":"open","data":"534e2d31323334352bff' otp --json
}

otp_is_locked_only_by_force() {
	chip w25q64fv width=1
	printf x | w25ctl otp write - --offset 256
	exits 6 "0x0 is blank, and could never" otp lock 0
	exits 2 "no register starts at 1" otp lock 1 --force
	exits 2 "no register starts" otp lock 0x300 --force
	is "$(state stored_sr2)" 0x00
	exits 0 "0x100-0x1ff  locked" otp lock 0x100 --force
	is "$(state stored_sr2)" 0x10
	head -c 768 /dev/zero | exits 5 "0x100 is locked" otp write -
	is "$(tr -d '\377' <$SIM/security)" x
	DRIVER=stock chip w25q64fv
	exits 4 "offers no OTP" otp
}

unusable_block_locks_are_named() {
	written_chip w25q64jv sr3=0x44 reject=3d
	exits 0 "wps=1" info
	exits 0 "WPS is set, but" selftest
	exits 1 "WPS is set, but" protect status
	exits 4 "WPS is set, but" protect clear
	exits 4 "WPS is set, but" protect list
}

# An empty folder over the driver's is what a build without sysfs files shows.
without_sysfs_files() {
	chip w25r256jv
	mount -t tmpfs none $W25
	trap 'umount $W25' EXIT
	echo $ROOT_KEY >/tmp/key
	w25ctl rpmc provision 0 --key-file /tmp/key --permanent
	w25ctl rpmc bind 0 --key-file /tmp/key -d rpmc0
	w25ctl rpmc advance 0 2
	is "$(state counter0)" 2
	exits 3 "built without the sysfs files" protect status -d spi0.0
	exits 3 "built without the sysfs files" protect set mtd0
	echo "$MTD 0 0x10000" >/tmp/fw_env.config
	exits 0 "built without sysfs files" protect keep-open --fw-env /tmp/fw_env.config
}

the_stock_driver_is_named() {
	DRIVER=stock chip w25q256fv
	exits 0 "(stock driver)" list
	exits 0 '"size":33554432,"mtds":["mtd0"],"driver":"stock"' list --json
	exits 0 "jedec_id: ef4019" info -d mtd0
	exits 3 "spi0.0 has the stock driver" protect status
	control clear_violations
}

for name in $PARTS; do
	t set_writes_the_tables_bits "$name"
done
t info_decodes_each_layout
t sizes_as_people_type_them
t set_moves_the_range
t an_impossible_range_gets_its_neighbours
t volatile_is_for_one_change
t a_failed_write_is_status_1
t danger_needs_force
t the_device_is_found_by_any_name
t an_option_of_another_command_is_refused
t the_tracing_commands_work
t flash_erase_hides_a_refusal
t a_low_wp_pin_is_explained
t text_as_others_write_and_read_it
t risky_shorthands_warn
t otp_is_written_only_if_it_can_be
t otp_is_locked_only_by_force
t unusable_block_locks_are_named
t without_sysfs_files
t the_stock_driver_is_named
done_testing
