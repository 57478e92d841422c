# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Random data over the whole of every chip. Without SOAK=1, only those up to 2 MiB are filled;
# of a larger chip, 128 KiB at each end and across every eighth.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# pieces COMMAND...: run it with the start and the length of each piece.
pieces() {
	local n

	if [ "${SOAK:-}" = 1 ] || [ "$SIZE" -le $((2 * M)) ]; then
		"$@" 0 "$SIZE"
		return
	fi
	"$@" 0 $((128 * K))
	for n in 1 2 3 4 5 6 7; do
		"$@" $((n * (SIZE / 8) - 64 * K)) $((128 * K))
	done
	"$@" $((SIZE - 128 * K)) $((128 * K))
}

fill() {
	preload "$1" "$2" 2
}

read_back() {
	mtdop check $MTD "$1" "$2" 2
}

whole_chip() {
	local width

	chip "$1"
	pieces round_trip
	pieces read_back
	bootable
	after_case
	for width in 2 1; do
		chip "$1" width=$width float_mode_byte=0
		pieces fill
		pieces read_back
		has "$(cat $W25/read_mode)" "-${width}S-${width}S"
		after_case
	done
}

for name in $CHIPS; do
	by_part "$name" t whole_chip "$name"
done
done_testing
