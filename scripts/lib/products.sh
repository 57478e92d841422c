# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What this project builds for the selected lane, in build/LANE/PRODUCT/.

# shellcheck source=scripts/lib/apt.sh
. "$TOP/scripts/lib/apt.sh"
# shellcheck source=scripts/lib/board-tools.sh
. "$TOP/scripts/lib/board-tools.sh"
# shellcheck source=scripts/lib/clients.sh
. "$TOP/scripts/lib/clients.sh"
# shellcheck source=scripts/lib/lane.sh
. "$TOP/scripts/lib/lane.sh"
# shellcheck source=scripts/lib/rootfs.sh
. "$TOP/scripts/lib/rootfs.sh"

NO_SWP=MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE=n

# small_options FEATURES: those of a small build that has no others; a list of words.
small_options() {
	local feature

	echo -n "MTD_SPI_NOR_W25_SMALL=y MTD_SPI_NOR_RPMC=n"
	for feature in "${FEATURES[@]}"; do
		[[ " $1 " = *" $feature "* ]] || echo -n " MTD_SPI_NOR_W25_$feature=n"
	done
}

# lane_module MODULE PRODUCT OPTIONS [MAKE_ARGUMENT]...: the drivers share one work folder.
lane_module() {
	local options=$3 work=$BUILD/$LANE/${2/#driver-*/driver}/work

	[ "$LANE" != debug ] || options+=" $(echo {MTD_SPI_NOR_{W25,RPMC},SPI_W25SIM}_KUNIT_TEST=y)"
	PATH=$LANE_DIR/bin:$PATH KDIR=$LANE_DIR/kdir KSRC=$LANE_DIR/ksrc ARCH=$KARCH \
		CROSS_COMPILE=$CROSS CONFIG=$options \
		"$TOP/scripts/build-module" "$1" "$work" W=1 W25_CFLAGS=-Werror \
		CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS=-g0 "${@:4}" &&
		cp "$work/$1.ko" "$BUILD/$LANE/$2"
}

# driver_variant PRODUCT OPTIONS [MAKE_ARGUMENT]...
driver_variant() {
	locked "$BUILD/$LANE/driver.lock" lane_module spi-nor "$@"
}

# The kernel's own driver with the series' first two patches, and no other file of this project.
rpmc_alone() {
	local work=$BUILD/$LANE/$1/work patch

	rm -rf "$work"
	mkdir -p "$work/$NOR"
	cp "$LANE_DIR/ksrc/$NOR"/{*.[ch],Makefile,Kconfig} "$work/$NOR" &&
		"$TOP/scripts/make-patches" "$work" $OLDEST_SERIES || return
	for patch in "$work/$OLDEST_SERIES"/000[12]-*; do
		git -C / apply --unsafe-paths --directory="$work" --include="$work/[di]*" "$patch" ||
			return
	done
	sed -i '/controllers/d' "$work/$NOR/Makefile"
	PATH=$LANE_DIR/bin:$PATH make -C "$LANE_DIR/kdir" -j"$JOBS" M="$work/$NOR" W=1 \
		ARCH="$KARCH" CROSS_COMPILE="$CROSS" CONFIG_MTD_SPI_NOR_RPMC=y \
		CONFIG_DEBUG_INFO_BTF_MODULES= \
		KCFLAGS="-g0 -DCONFIG_MTD_SPI_NOR_RPMC -I$work/include/uapi" modules &&
		cp "$work/$NOR/spi-nor.ko" "$BUILD/$LANE/$1"
}

make_product() {
	case $1 in
	driver) lane_module spi-nor driver "$([ "$LANE" != mips ] || small_options '')" ;;
	# The driver under other kernel options.
	driver-keep) driver_variant "$1" "$NO_SWP MTD_SPI_NOR_SWP_KEEP=y" ;;
	driver-unlock) driver_variant "$1" "$NO_SWP MTD_SPI_NOR_SWP_DISABLE=y" ;;
	driver-64k) driver_variant "$1" MTD_SPI_NOR_USE_4K_SECTORS=n ;;
	driver-variable)
		driver_variant "$1" "$(echo MTD_SPI_NOR_USE_{4K_SECTORS=n,VARIABLE_ERASE=y})"
		;;
	# As for a kernel whose MTD core counts no references.
	driver-uncounted) driver_variant "$1" '' CFLAGS_w25/lifetime.o=-UW25_HAVE_MTD_REFCNT ;;
	# The kernel's own driver with an erase size of 64 KiB.
	stock-64k) lane_module spi-nor "$1" "$(echo MTD_SPI_NOR_{W25,RPMC,USE_4K_SECTORS}=n)" ;;
	rpmc-alone) rpmc_alone "$1" ;;
	sim) lane_module w25sim sim '' ;;
	tools)
		make -C "$TOP/scripts/guest" -j"$JOBS" CC="${CROSS}gcc" O="$BUILD/$LANE/tools"
		;;
	test-tools)
		"$TOP/scripts/gen-test-data" "$BUILD/$LANE/$1/include" &&
			make -C "$TOP/tests/tools" -j"$JOBS" CC="${CROSS}gcc" O="$BUILD/$LANE/$1"
		;;
	board-module) lane_module w25board "$1" '' ;;
	qemu-plugin)
		make -C "$TOP/tools/w25sim-qemu" CFLAGS="-O2 -Wall -Werror" O="$BUILD/$LANE/$1"
		;;
	kunit) lane_module w25-kunit "$1" '' ;;
	legacy-host | concat | programmer) lane_module "w25-$1" "$1" '' ;;
	esac
}

build_product() {
	say "building $1 for the $LANE lane"
	logged "$BUILD/$LANE/$1.log" make_product "$1"
}

# build_products PRODUCT...: build those whose sources or kernel have changed.
build_products() {
	local product sources

	for product; do
		case $product in
		driver* | stock-64k | rpmc-alone) sources=(drivers/mtd patches) ;;
		sim) sources=(drivers/spi) ;;
		tools) sources=(scripts/guest tools) ;;
		test-tools) sources=(tests/tools samples) ;;
		kunit) sources=(drivers tests/kunit) ;;
		legacy-host) sources=(tests/legacy) ;;
		programmer) sources=(scripts/guest/programmer) ;;
		concat) sources=(tests/concat) ;;
		board-module) sources=(scripts/boards/module) ;;
		qemu-plugin) sources=(drivers/spi tools/lib tools/libw25sim tools/w25sim-qemu) ;;
		swupdate)
			build_client "$product" "$BUILD/$LANE/$product"
			continue
			;;
		*) die "unknown product '$product'" ;;
		esac
		sources+=(VERSION include tests/data scripts/build-module scripts/lib/products.sh)
		once "$BUILD/$LANE/$product" \
			"$(digest "${sources[@]/#/$TOP/}") $(stat -c %Y "$LANE_DIR/.done")" \
			build_product "$product"
	done
}
