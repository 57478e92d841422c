# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# The test kernels. A prepared lane has kdir/, ksrc/, kernel and root/lib/modules/.

# Kernel modules that the guest gets, with their dependencies.
GUEST_MODULES=(spi-nor ubi ubifs jffs2 lzo deflate zstd spi-aspeed-smc
	mtd_readtest mtd_stresstest mtd_speedtest mtd_torturetest)

# select_lane NAME: set the variables that describe the lane.
select_lane() {
	LANE=$1
	LANE_DIR=$CACHE/lanes/$LANE
	LANE_PACKAGES=(make gcc libc6-dev patch xz-utils kmod cpio libelf1 python3)
	DEB_ARCH=amd64 KARCH=x86 CROSS='' SERIES=6.12
	case $LANE in
	debian)
		LANE_PACKAGES+=(qemu-system-x86 zstd)
		;;
	debian-6.1)
		SERIES=6.1
		LANE_PACKAGES+=(qemu-system-x86 zstd)
		;;
	debug | boards)
		DEB_ARCH=armhf KARCH=arm CROSS=arm-linux-gnueabihf-
		LANE_PACKAGES+=(qemu-system-arm gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
			bc bison flex)
		;;
	*)
		die "unknown kernel '$LANE'; choose debian, debian-6.1 or debug"
		;;
	esac
}

prepare_lane() {
	need_packages "${LANE_PACKAGES[@]}"
	case $LANE in
	debug)
		once "$LANE_DIR" "$(digest "$TOP"/scripts/guest/debug.*)" build_debug_kernel
		;;
	boards)
		once "$LANE_DIR" "$(digest "$TOP/scripts/boards/kernel.config")" \
			build_arm_kernel "$TOP/scripts/boards/kernel.config"
		;;
	*)
		once "$LANE_DIR" "${GUEST_MODULES[*]}" unpack_debian_kernel
		once "$LANE_DIR/elf" "$(stat -c %Y "$LANE_DIR/.done")" extract_vmlinux
		;;
	esac
}

extract_vmlinux() {
	sh "$LANE_DIR/ksrc/scripts/extract-vmlinux" "$LANE_DIR/kernel" >"$LANE_DIR/elf/vmlinux"
}

# prepare_source SERIES: Debian's kernel source, in $CACHE/source/SERIES/linux.
prepare_source() {
	once "$CACHE/source/$1" unpacked unpack_source "$1"
}

unpack_source() {
	local dir=$CACHE/source/$1

	say "fetching the Linux $1 source"
	rm -rf "$dir/linux"
	unpack_packages amd64 "$dir/package" "linux-source-$1"
	mkdir "$dir/linux"
	xz -dc -T0 "$dir/package/usr/src/linux-source-$1.tar.xz" |
		tar -x -C "$dir/linux" --strip-components=1
	rm -r "$dir/package"
}

# collect_modules ROOT RELEASE: copy GUEST_MODULES out of an installed kernel.
collect_modules() {
	local to=$LANE_DIR/root/lib/modules/$2 name file

	rm -rf "$LANE_DIR/root"
	mkdir -p "$to"
	depmod -b "$1" "$2"
	for name in "${GUEST_MODULES[@]}"; do
		modprobe -C /dev/null -d "$1" -S "$2" --show-depends "$name" 2>/dev/null || true
	done | awk '$1 == "insmod" { print $2 }' | sort -u | while read -r file; do
		name=${file##*/}
		xz -dcf "$file" >"$to/${name%.xz}"
	done
	cp "$1/lib/modules/$2"/modules.{order,builtin,builtin.modinfo} "$to"
	depmod -b "$LANE_DIR/root" "$2"
}

unpack_debian_kernel() {
	local dir=$LANE_DIR/packages meta=linux-headers-$SERIES-amd64 headers release common kbuild

	# Debian 12's own series has no number in that name.
	meta=${meta/-6.1-/-}
	prepare_source "$SERIES"
	headers=$(depends_on amd64 "$meta" '^linux-headers-')
	common=$(depends_on amd64 "$headers" '-common$')
	kbuild=$(depends_on amd64 "$headers" '^linux-kbuild-')
	release=${headers#linux-headers-}
	say "fetching Debian's kernel $release"
	rm -rf "$dir"
	unpack_packages amd64 "$dir" "linux-image-$release" "$headers" "$common" "$kbuild"
	# The headers name their other half by the path that it has once installed.
	sed -i "s| /usr/src/| $dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	[ -d "$dir/lib/modules/$release/kernel" ] || { rm -rf "${dir:?}/lib"; ln -s usr/lib "$dir/lib"; }
	collect_modules "$dir" "$release"
	ln -sfn "$dir/usr/src/$headers" "$LANE_DIR/kdir"
	ln -sfn "$CACHE/source/$SERIES/linux" "$LANE_DIR/ksrc"
	ln -sfn "$dir/boot/vmlinuz-$release" "$LANE_DIR/kernel"
}

# configure_kernel SOURCE OUTPUT FRAGMENT: the fragment's options and no others.
configure_kernel() {
	local lost

	logged "$2.log" make -C "$1" O="$2" ARCH="$KARCH" CROSS_COMPILE="$CROSS" \
		KCONFIG_ALLCONFIG="$3" allnoconfig
	lost=$(grep '^CONFIG_' "$3" | grep -vxFf "$2/.config" || true)
	[ -z "$lost" ] || die "the kernel did not take: $lost"
}

# build_arm_kernel FRAGMENT
build_arm_kernel() {
	local src=$CACHE/source/$SERIES/linux out=$LANE_DIR/kdir
	local make=(make -C "$out" -j"$JOBS" "ARCH=$KARCH" "CROSS_COMPILE=$CROSS")

	prepare_source "$SERIES"
	say "building the $LANE kernel (some minutes, once)"
	configure_kernel "$src" "$out" "$1"
	logged "$out.log" "${make[@]}" zImage modules
	logged "$out.log" "${make[@]}" INSTALL_MOD_PATH="$LANE_DIR/installed" modules_install
	collect_modules "$LANE_DIR/installed" "$(cat "$out/include/config/kernel.release")"
	ln -sfn "$src" "$LANE_DIR/ksrc"
	ln -sfn "$out/arch/arm/boot/zImage" "$LANE_DIR/kernel"
}

# compile_tree SOURCE OUTPUT [CPP_OPTION]...: a device tree, on the ARM files of the lane's kernel.
compile_tree() {
	cpp -nostdinc -undef -x assembler-with-cpp -I "$LANE_DIR/ksrc/include" \
		-I "$LANE_DIR/ksrc/arch/arm/boot/dts" "${@:3}" "$1" |
		"$LANE_DIR/kdir/scripts/dtc/dtc" -q -o "$2"
}

build_debug_kernel() {
	build_arm_kernel "$TOP/scripts/guest/debug.config"
	compile_tree "$TOP/scripts/guest/debug.dts" "$LANE_DIR/board.dtb" \
		-I "$LANE_DIR/ksrc/arch/arm/boot/dts/aspeed"
}
