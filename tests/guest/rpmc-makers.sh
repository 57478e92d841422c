# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The counters of chips that the core drives: other makers', and Winbond's under w25=0.
# lanes: debian debian-newest
# needs: rpmc-alone

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# foreign DUMP ID MIB CASE [SETTING]...: the emulated W25R256JV with that chip's ID and SFDP.
foreign() {
	local case="$4" table="/host/sfdp/$1.hex" id="id=$2" size="size=$3"

	shift 4
	[ -f "$table" ] || skip "the published SFDP dumps are not here"
	# shellcheck disable=SC2086
	$case "$id" "$size" "sfdp=$(tr -d ' \n' <"$table")" width=1 $STOCK_NEEDS "$@"
}

# without_w25 POLLING CASE: POLLING is the first byte of the table.
without_w25() {
	local table parameter=/sys/module/spi_nor/parameters/w25

	table=$(sfdp_patched w25r256jv 0xf0 "$1")
	echo 0 >$parameter
	trap 'echo 1 >/sys/module/spi_nor/parameters/w25' EXIT
	# shellcheck disable=SC2086
	$2 "sfdp=$table" $STOCK_NEEDS
}

alone() {
	DRIVER=/host/rpmc-alone.ko
	"$@"
}

# How often the core polls depends on the time.
the_probe_is_stocks() {
	local sent

	DRIVER=stock chip w25r256jv timing=instant "$@"
	sent=$(grep ^op_ $SIM/stats)
	DRIVER=/host/rpmc-alone.ko chip w25r256jv timing=instant "$@"
	is "$(grep ^op_ $SIM/stats)" "$sent" frames
	is "$(cat $COUNTER/../num_counters)" 4
}

counts_beside_the_array() {
	local writer value=0

	rpmc_chip "$@"
	[ ! -e $W25 ] || fail "the W25 driver has the chip"
	rm -f /tmp/image
	mtdop fill /tmp/image 0 $((64 * K)) 2
	preload 0 $((64 * K)) 1
	flashcp /tmp/image $MTD &
	writer=$!
	# The longest increments, so that the array's commands come in the middle of some.
	while kill -0 $writer 2>/dev/null || [ "$value" -lt 3 ]; do
		control rpmc_slow 1
		value=$(w25ctl rpmc increment 0 "$value")
	done
	wait $writer
	cells 0 $((64 * K)) 2
	is "$(w25ctl rpmc advance 0 $((value + 2)))" "$(state counter0)"
	power_cycle
	w25ctl rpmc bind 0 --key-file /tmp/key -d mtd0
	has "$(w25ctl rpmc status -d rpmc0 --json)" "\"provisioned\",\"value\":$((value + 2))}"
}

a_read_waits_for_an_increment() {
	rpmc_chip "$@"
	preload 0 $K 1
	control rpmc_slow 1
	echo 0 >$COUNTER/increment &
	until [ "$(count rpmc_type2)" = 1 ]; do usleep 1000; done
	mtdop check $MTD 0 $K 1
	is "$(state counter0)" 1
	wait $!
}

for chip in "gd25lr256e c86719 32" "mx77l51250f c2751a 64"; do
	for check in the_probe_is_stocks counts_beside_the_array a_read_waits_for_an_increment; do
		# shellcheck disable=SC2086
		t foreign $chip $check
	done
	# shellcheck disable=SC2086
	t alone foreign $chip counts_beside_the_array
	# shellcheck disable=SC2086
	slow t foreign $chip counts_beside_the_array timing=max
done
t the_probe_is_stocks
for polling in 38 3c; do
	t without_w25 $polling counts_beside_the_array
	t without_w25 $polling a_read_waits_for_an_increment
done
t alone counts_beside_the_array
done_testing
