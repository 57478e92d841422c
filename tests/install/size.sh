# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What each build adds to spi-nor on big-endian MIPS32. The log has the manual's figures.

# shellcheck source=tests/install/lib.bash
. "$(dirname "$0")/lib.bash"

# A module for MIPS has longer calls than code that is built in.
AS_BUILT_IN=KBUILD_CFLAGS_MODULE=-DMODULE

# bytes FILE: code, data and bss.
bytes() {
	"${CROSS}size" "$1" | awk 'NR == 2 { print $4 }'
}

measure_stock() {
	prepare_lane
	mkdir "$tmp/stock"
	cp "$LANE_DIR/ksrc/$NOR"/{*.[ch],Makefile} "$tmp/stock"
	make -s -C "$LANE_DIR/kdir" -j"$JOBS" ARCH="$KARCH" CROSS_COMPILE="$CROSS" M="$tmp/stock" \
		$AS_BUILT_IN spi-nor.o
	echo "# stock: $(bytes "$tmp/stock/spi-nor.o") bytes"
}

# added OPTIONS: the build must also link, and give no warning. File names count as in a tree.
added() {
	mkdir -p "$BUILD/$LANE/size"
	logged "$tmp/log" lane_module spi-nor size "$1" $AS_BUILT_IN \
		KCPPFLAGS="-fmacro-prefix-map=$BUILD/$LANE/size/work/="
	echo $(($(bytes "$BUILD/$LANE/size/work/$NOR/spi-nor.o") - $(bytes "$tmp/stock/spi-nor.o")))
}

the_smallest_build_adds_at_most() {
	added "$(small_options '')" >"$tmp/smallest"
	echo "# smallest: $(<"$tmp/smallest") bytes more"
	holds "$(<"$tmp/smallest") <= $1"
}

a_feature_builds_alone() {
	local size

	size=$(added "$(small_options "$1")")
	echo "# $1: $((size - $(<"$tmp/smallest"))) bytes more than the smallest"
	holds "$size > $(<"$tmp/smallest")"
}

compiling_for_size_pays() {
	local small whole

	small=$(added "$(small_options "${FEATURES[*]}")")
	whole=$(added '')
	echo "# all features: $whole bytes more, and $small if compiled for size"
	holds "$small < $whole"
}

select_lane mips
CASE='' t measure_stock
CASE='' t the_smallest_build_adds_at_most 51000
for feature in "${FEATURES[@]}"; do
	t a_feature_builds_alone "$feature"
done
t compiling_for_size_pays
done_testing
