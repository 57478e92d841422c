# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Random data over the whole of every chip.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

whole_chip() {
	local width

	chip "$1"
	round_trip 0 "$SIZE"
	bootable
	after_case
	cp $SIM/array /tmp/array
	for width in 2 1; do
		chip "$1" width=$width
		cp /tmp/array $SIM/array
		mtdop check $MTD 0 "$SIZE" 2
		has "$(cat $W25/read_mode)" "-${width}S-${width}S"
		after_case
	done
}

for name in $CHIPS; do
	t whole_chip "$name"
done
done_testing
