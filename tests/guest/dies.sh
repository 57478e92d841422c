# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Stacked dies, which finish up to 200 us apart, and the two ranges of the W25Q02JV.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

DIE=$((64 * M))

across_every_border() {
	local at

	chip "$@"
	for at in $(seq $DIE $DIE $((SIZE - DIE))); do
		round_trip $((at - 2 * ERASE)) $((4 * ERASE))
		mtdop erase $MTD $((at - ERASE)) $((2 * ERASE))
		mtdop fill $MTD $((at - 301)) 777 4
		cells $((at - 301)) 777 4
		mtdop check $MTD $((at - 299)) 773 4
		bootable
	done
}

# Each of these is followed at once by a command that needs every die idle.
work_of_all_dies_is_waited_for() {
	chip "$@" timing=instant
	set_attr protected_ranges "0 $SIZE"
	set_attr protection_scheme block
	flash_unlock $MTD
	set_attr protection_scheme range
	preload $((SIZE - ERASE)) "$ERASE" 1
	mtdop erase $MTD 0 "$SIZE"
	is "$(count op_c7 op_60)" 1 "chip erases"
	cells $((SIZE - ERASE)) "$ERASE" 0
	round_trip $DIE "$ERASE"
	bootable
}

left_by_firmware() {
	chip "$1" "left_in=$2"
	bootable
	round_trip $((SIZE - ERASE)) "$ERASE"
}

each_die_has_end_sectors() {
	chip "$1" sr3=0x64
	mtdop lock $MTD $((DIE - 4 * K)) $((8 * K))
	is "$(state locked_units) $(cat $W25/protected_ranges)" "2 0x3fff000 0x2000"
	fails EROFS mtdop fill $MTD $DIE 1 1
	round_trip $((DIE + 4 * K)) $((4 * K))
	fails "nearest: 0x4001000 0x1000" w25ctl protect set $((DIE + 5 * K)) 1K
}

each_die_has_a_unique_id() {
	chip "$1"
	mtdop check $MTD $((SIZE - 16)) 16 0
	is "$(cat $W25/unique_id)" "$(state unique_id0)"
	is "$(cat $W25/die_unique_ids)" "$(sed -n 's/^unique_id.=//p' $SIM/state)"
	is "$(sort -u $W25/die_unique_ids | wc -l)" $((SIZE / DIE))
	has "$(w25ctl info)" "$(state unique_id1)"
	bootable
}

a_read_waits_for_an_erase() {
	chip w25q01jv timing=max
	mtdop erase $MTD $DIE $((64 * K)) &
	until [ "$(state busy)" = 1 ]; do usleep 1000; done
	mtdop check $MTD 0 $K 0
	is "$(state busy) $(count suspends)" "0 0" "busy, and suspends"
	wait $!
}

two_ranges() {
	local both="0x0 0x40000 0x8000000 0x40000"

	chip w25q02jv
	fails EINVAL mtdop lock $MTD 0 $((256 * K))
	fails "add --each-half" w25ctl protect set bottom 256K
	fails Invalid set_attr protected_ranges "0 0x40000 0x8010000 0x40000"
	is "$(state sr1)" 0x00
	grep -qx "$both" $W25/available_ranges
	w25ctl protect set bottom 256K --each-half
	is "$(chip_protects)" "range $both"
	is "$(xargs <$W25/protected_ranges)" "$both"

	# A write to a hole in one half lifts the range in both, for its own time only.
	mtdop unlock $MTD $((128 * M + 192 * K)) $((64 * K))
	mtdop erase $MTD $((128 * M + 192 * K)) "$ERASE"
	is "$(tail -n 2 $SIM/protection_log | xargs)" "range 0x0 0x20000 0x8000000 0x20000 range $both"
	fails EROFS mtdop erase $MTD $((192 * K)) "$ERASE"
	mtdop lock $MTD $((128 * M + 192 * K)) $((64 * K))
	is "$(chip_protects)" "range $both"

	set_attr protection_scheme block
	is "$(xargs <$W25/protected_ranges) $(state locked_units)" "$both 38"
	control clear_stats
	set_attr protection_scheme range
	is "$(chip_protects)" "range $both"
}

for name in w25q01jv w25q02jv w25q01nw; do
	t across_every_border $name
	t work_of_all_dies_is_waited_for $name
done
t across_every_border w25q01jv sfdp=none
t across_every_border w25q02jv dirmap=1 controller=unknown
t work_of_all_dies_is_waited_for w25q02jv reject=c2
for name in w25q01jv w25q02jv; do
	t left_by_firmware $name busy
	t left_by_firmware $name last_die+4byte
	t each_die_has_end_sectors $name
	t each_die_has_a_unique_id $name
done
t a_read_waits_for_an_erase
t two_ranges
done_testing
