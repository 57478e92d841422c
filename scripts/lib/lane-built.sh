# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The small kernels that are built here: for ARM and MIPS from Debian's source, for x86-64 from
# the user's.

# configure_kernel SOURCE OUTPUT FRAGMENT: the fragment's options and no others.
configure_kernel() {
	local lost

	logged "$2.log" make -C "$1" O="$2" ARCH="$KARCH" CROSS_COMPILE="$CROSS" \
		KCONFIG_ALLCONFIG="$3" allnoconfig
	lost=$(grep '^CONFIG_' "$3" | grep -vxFf "$2/.config" || true)
	[ -z "$lost" ] || die "the kernel did not take: $lost"
}

# build_kernel SOURCE FRAGMENT IMAGE: the image's path is relative to the build folder.
build_kernel() {
	local out=$LANE_DIR/kdir
	local make=(make -C "$out" -j"$JOBS" "ARCH=$KARCH" "CROSS_COMPILE=$CROSS")

	say "building the $LANE kernel (some minutes, once)"
	configure_kernel "$1" "$out" "$2"
	logged "$out.log" "${make[@]}" "${3##*/}" modules
	logged "$out.log" "${make[@]}" INSTALL_MOD_PATH="$LANE_DIR/installed" modules_install
	collect_modules "$LANE_DIR/installed" "$(cat "$out/include/config/kernel.release")"
	ln -sfn "$1" "$LANE_DIR/ksrc"
	ln -sfn "$out/$3" "$LANE_DIR/kernel"
}

# build_debians_source FRAGMENT IMAGE
build_debians_source() {
	prepare_source "$SERIES"
	build_kernel "$CACHE/source/$SERIES/linux" "$@"
}

# compile_tree SOURCE OUTPUT [CPP_OPTION]...: a device tree, on the ARM files of the lane's kernel.
compile_tree() {
	cpp -nostdinc -undef -x assembler-with-cpp -I "$LANE_DIR/ksrc/include" \
		-I "$LANE_DIR/ksrc/arch/arm/boot/dts" "${@:3}" "$1" |
		"$LANE_DIR/kdir/scripts/dtc/dtc" -q -o "$2"
}

build_debug_kernel() {
	build_debians_source "$TOP/scripts/guest/debug.config" arch/arm/boot/zImage
	compile_tree "$TOP/scripts/guest/debug.dts" "$LANE_DIR/board.dtb" \
		-I "$LANE_DIR/ksrc/arch/arm/boot/dts/aspeed"
}

# What changes when a file of the user's tree does.
tree_stamp() {
	find "$TREE" -name .git -prune -o ! -type d -printf '%T@ %s %P\n' | sort | cksum
}

# copy_clean TREE COPY: without the driver, and without what a build has left in it.
# Hard links are enough, as neither step writes into a file.
copy_clean() {
	cp -al "$1" "$2" 2>/dev/null || { rm -rf "$2"; cp -a "$1" "$2"; }
	find "$2" -type d -exec chmod u+w {} +
	logged "$2.log" make -C "$2" ARCH="$KARCH" mrproper
	! has_driver "$2" || logged "$2.log" "$TOP/scripts/install-in-tree" --remove "$2"
}

# The user's tree is only read. Kbuild refuses one that has been built in, so that is copied.
build_tree_kernel() {
	local src=$TREE

	check_series "$SERIES" || exit
	[ -f "$TREE/arch/x86/Makefile" ] || die "$TREE has no arch/x86, which the test kernel is for"
	rm -rf "$LANE_DIR/copy"
	if [[ -e $TREE/.config || -e $TREE/include/config ]] || has_driver "$TREE"; then
		src=$LANE_DIR/copy
		copy_clean "$TREE" "$src"
	fi
	check_core "$src" "$TREE" || exit
	say_if_tested "$SERIES"
	# Rockchip's tree has an option for each manufacturer, and the tests compare with their entries.
	{
		cat "$TOP/scripts/guest/tree.config"
		sed -n 's/^spi-nor-..\(CONFIG_MTD_SPI_NOR_\w*\).*/\1=y/p' "$src/$NOR/Makefile"
	} >"$LANE_DIR/fragment"
	build_kernel "$src" "$LANE_DIR/fragment" vmlinux
	mkdir -p "$LANE_DIR/elf"
	ln -sfn ../kernel "$LANE_DIR/elf/vmlinux"
}
