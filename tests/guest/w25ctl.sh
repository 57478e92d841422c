# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl's info and protect commands.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# exits STATUS MESSAGE ARGUMENT...
exits() {
	local expected="$1" message="$2" status=0 output

	shift 2
	output=$(w25ctl "$@" 2>&1) || status=$?
	is $status "$expected" "status of $* ($output)"
	has "$output" "$message"
}

info_decodes_each_layout() {
	chip w25q64fv sr1=0x6c sr2=0x4a
	exits 0 "sr1: 0x6c  srp0=0 sec=1 tb=1 bp=3 wel=0 busy=0" info
	exits 0 "sr2: 0x4a  sus=0 cmp=1 lb3=0 lb2=0 lb1=1 qe=1 srp1=0" info
	exits 0 "unique_id: $(cat $W25/unique_id)" info
	chip w25q257fv sr1=0x6c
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
	for size in "" K 64Q 64KK 1,5M 0x 0.3K 1.000 4096M 99999999999999999999; do
		exits 2 "'$size'" protect set 0 "$size"
	done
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
	w25ctl protect scheme block --volatile
	exits 4 "nearest: 0x20000 0x10000 (64 KiB) and 0x10000 0x30000" protect set 100K 100K
	is "$(state sr1) $(state locked_units)" "0x00 0"
}

volatile_is_for_one_change() {
	chip w25q64fv
	w25ctl protect set top 128K --volatile
	exits 4 nearest protect set 0 64K --volatile
	is "$(state sr1) $(state stored_sr1) $(cat $W25/persistence)" "0x84 0x00 stored"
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
	exits 0 Usage --help
	unbind
	exits 3 "no W25 flash" info
}

t info_decodes_each_layout
t sizes_as_people_type_them
t set_moves_the_range
t an_impossible_range_gets_its_neighbours
t volatile_is_for_one_change
t danger_needs_force
t the_device_is_found_by_any_name
done_testing
