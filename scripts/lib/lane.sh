# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# The test kernels. A prepared lane has kdir/, ksrc/, kernel and root/lib/modules/. One for x86 has
# elf/vmlinux too, and one that the host's compiler cannot build for has bin/ with another.

# shellcheck source=scripts/lib/kernels.sh
. "$TOP/scripts/lib/kernels.sh"
# shellcheck source=scripts/lib/lane-debian.sh
. "$TOP/scripts/lib/lane-debian.sh"
# shellcheck source=scripts/lib/lane-built.sh
. "$TOP/scripts/lib/lane-built.sh"

# Kernel modules that the guest gets, with their dependencies.
GUEST_MODULES=(spi-nor ubi ubifs jffs2 lzo deflate zstd spi-aspeed-smc mtdblock
	mtd_readtest mtd_stresstest mtd_speedtest mtd_torturetest)

# select_lane NAME|DIR: set the variables that describe the lane.
select_lane() {
	LANE=$1
	LANE_PACKAGES=(make gcc libc6-dev patch xz-utils kmod cpio perl python3)
	DEB_ARCH=amd64 KARCH=x86 CROSS='' SERIES=6.12 TREE=''
	case $LANE in
	debian | debian-6.1 | debian-newest)
		[ "$LANE" = debian ] || SERIES=${LANE#debian-}
		LANE_PACKAGES+=(qemu-system-x86 zstd libelf-dev)
		;;
	debug | boards)
		DEB_ARCH=armhf KARCH=arm CROSS=arm-linux-gnueabihf-
		LANE_PACKAGES+=(qemu-system-arm gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
			bc bison flex)
		;;
	mips)
		DEB_ARCH=mips KARCH=mips CROSS=mips-linux-gnu-
		LANE_PACKAGES+=(qemu-system-mips gcc-mips-linux-gnu libc6-dev-mips-cross
			bc bison flex bzip2 autoconf automake libtool pkgconf)
		;;
	*)
		is_kernel_tree "$1" || die "unknown kernel '$1'; choose debian, debian-6.1," \
			"debian-newest, debug, mips or the top folder of a kernel's source"
		TREE=$(realpath "$1")
		SERIES=$(kernel_series "$TREE")
		LANE=tree-$SERIES-$(sha256sum <<<"$TREE" | cut -c1-8)
		LANE_PACKAGES+=(qemu-system-x86 bc bison flex libelf-dev)
		;;
	esac
	LANE_DIR=$CACHE/lanes/$LANE
}

prepare_lane() {
	local configs=$TOP/scripts/guest

	need_packages "${LANE_PACKAGES[@]}"
	case $LANE in
	debian*)
		once "$LANE_DIR" "${GUEST_MODULES[*]}" unpack_debian_kernel
		;;
	debug)
		once "$LANE_DIR" "$(digest "$configs"/debug.*)" build_debug_kernel
		;;
	boards)
		once "$LANE_DIR" "$(digest "$TOP/scripts/boards/kernel.config")" \
			build_debians_source "$TOP/scripts/boards/kernel.config" arch/arm/boot/zImage
		;;
	mips)
		once "$LANE_DIR" "$(digest "$configs/mips.config")" \
			build_debians_source "$configs/mips.config" vmlinux
		;;
	*)
		# The scripts that this one starts need not look at each file of the tree again.
		[ "${W25_READY_LANE:-}" != "$LANE" ] || return 0
		once "$LANE_DIR" "$(digest "$configs/tree.config") $(tree_stamp)" build_tree_kernel
		export W25_READY_LANE=$LANE
		;;
	esac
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
