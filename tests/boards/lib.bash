# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# What the suites share that run tests/boards/guest/suite.sh on one board.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib/common.sh"
# shellcheck source=scripts/lib/products.sh
. "$TOP/scripts/lib/products.sh"

# A suite may add to them. A chip needs a row in guest/lib.sh.
CHIPS="w25q40bv w25q16rv w25q64fv w25q257fv w25r256jv"
# The flash node's spi-rx-bus-width and spi-tx-bus-width, as RX-TX.
WIRINGS="1-1 2-2 4-1 4-4"
# The partitions of flash.dtso. Those of "new" and "unmarked" are in a "partitions" node, and
# those of "old" and "old_with_otp" right in the flash's.
LAYOUT=new

# run_on_board BOARD [VM_OPTION]...: every chip in every wiring, in one boot.
run_on_board() {
	local wiring

	tmp=$(mktemp -d)
	trap 'rm -rf "$tmp"' EXIT
	select_lane boards
	prepare_lane
	build_products test-tools
	for wiring in $WIRINGS; do
		compile_tree "$TOP/tests/boards/flash.dtso" "$tmp/$wiring.dtbo" \
			-DRX="${wiring%-*}" -DTX="${wiring#*-}"
	done
	compile_tree "$TOP/tests/boards/flash.dtso" "$tmp/layout.dtbo" -DRX=1 -DTX=1 -D"${LAYOUT^^}"
	compile_tree "$TOP/tests/boards/flash.dtso" "$tmp/cells.dtbo" -DRX=1 -DTX=1 -DBARE_CELLS
	"$TOP/scripts/vm" --board "$@" --sim width=0 --add "$TOP/tests/ktap.sh" \
		--add "$TOP/tests/guest/lib.sh" --add "$TOP/tests/boards/guest" \
		--add "$BUILD/$LANE/test-tools/bin" --add "$tmp/." -- \
		"CASE='${CASE:-}' BOARD=$1 BOARD_CHIPS='$CHIPS' WIRINGS='$WIRINGS' LAYOUT=$LAYOUT \
		sh /host/guest/suite.sh"
}
