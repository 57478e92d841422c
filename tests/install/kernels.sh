# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Kernels with the series applied and the driver built in, and the tests on a user's own tree.

# shellcheck source=tests/install/lib.bash
. "$(dirname "$0")/lib.bash"

# What x86 needs to run the guest's tools.
PC=(64BIT BLK_DEV_INITRD BINFMT_ELF BINFMT_SCRIPT PROC_FS DEVTMPFS TTY SERIAL_8250
	SERIAL_8250_CONSOLE MULTIUSER HIGH_RES_TIMERS)

# Hard links are enough, as git replaces a file that it changes.
the_series_applies() {
	prepare_source "$1"
	cp -al "$CACHE/source/$1/linux" "$tree"
	scripts/make-patches "$tmp/patches" $OLDEST_SERIES
	put_under_git "$tree" MAINTAINERS LICENSES Documentation/{devicetree/bindings,driver-api}/mtd \
		Documentation/userspace-api/ioctl drivers/spi drivers/mtd
	git -C "$tree" am -q "$tmp"/patches/*/*.patch
}

# That kernel's own checkpatch, whose licence check needs Debian's Python.
the_series_passes_checkpatch() {
	cd "$tree"
	PATH=/usr/bin:$PATH scripts/checkpatch.pl --strict --no-signoff --terse "$tmp"/patches/*/*
}

# configure NAME ARCH TRIPLET LEFT_OUT [OPTION]...: sets $out and $make.
configure() {
	local KARCH=$2 CROSS=${3:+$3-}

	out=$tree.$1
	make=(logged "$out.log" make -C "$out" -j"$JOBS" ARCH="$KARCH" CROSS_COMPILE="$CROSS")
	{ grep -vx "CONFIG_$4=y" tests/install/built-in.config; printf 'CONFIG_%s=y\n' SPI "${@:5}"; } \
		>"$tmp/fragment"
	configure_kernel "$tree" "$out" "$tmp/fragment"
	! grep "^CONFIG_$4=" "$out/.config" || fail "$4 is still on"
}

no_warnings() {
	is "$(grep -E '/(mtd/spi-nor/|w25sim/|events/w25|mtd/w25|mtd/rpmc).*warning:' "$out.log")" ""
}

# boots_without SERIES OPTION COUNTERS
boots_without() {
	configure x86 x86 '' "$2" "${PC[@]}"
	"${make[@]}" bzImage
	no_warnings
	boot "$out/arch/x86/boot/bzImage" "$tmp/initramfs" w25sim.chip=w25r256jv
	has "$console" "generation: jv"
	has "$console" "counters: $3"
	has "$console" "flashcp: the cells match, with 0 violations"
}

compile() {
	"${make[@]}" prepare
	"${make[@]}" W=1 drivers/mtd/spi-nor/ drivers/spi/w25sim/
	no_warnings
	"${make[@]}" vmlinux
	is "$(grep -Ec ' (w25_mtd_read|rpmc_fops)$' "$out/System.map")" 2 "linked symbols"
}

# builds_without SERIES OPTION
builds_without() {
	configure variant x86 '' "$2" "${PC[@]}"
	compile
}

# builds_for SERIES ARCH TRIPLET [OPTION]...
builds_for() {
	need_packages "gcc-$3"
	configure "$2" "$2" "$3" NOTHING "${@:4}"
	compile
}

# The first two patches, on a tree that has no other.
rpmc_builds_alone() {
	git -C "$tree" reset -q --hard "HEAD~$(($(find "$tmp/patches" -type f | wc -l) - 2))"
	configure alone x86 '' 'MTD_SPI_NOR_W25=y\|CONFIG_SPI_W25SIM' "${PC[@]}"
	"${make[@]}" W=1 prepare drivers/mtd/spi-nor/
	no_warnings
	"${make[@]}" vmlinux
	is "$(grep -Eo ' (w25_mtd_read|rpmc_fops)$' "$out/System.map" | xargs)" rpmc_fops
}

# kunit SERIES: every case of our sources must run.
kunit() {
	local output cases

	cases=$(grep -rE '^\sKUNIT_CASE' drivers | wc -l)
	output=$(cd "$tree" && tools/testing/kunit/kunit.py run --jobs="$JOBS" --timeout=900 \
		--kunitconfig=drivers/mtd/spi-nor/w25 --build_dir="$tree.kunit" 2>&1) || fail "$output"
	rm -r "$tree.kunit"
	holds "$(sed -n 's/.*Ran [0-9]* tests: passed: \([0-9]*\).*/\1/p' <<<"$output") >= $cases"
}

# The worst that a user's tree can be: it has been built in, and has the driver.
a_users_tree_is_tested_and_only_read() {
	local tree=$tmp/linux before

	prepare_source 6.12
	cp -a "$CACHE/source/6.12/linux" "$tree"
	scripts/install-in-tree "$tree"
	make -s -C "$tree" tinyconfig
	select_lane "$tree"
	trap 'rm -rf "$LANE_DIR" "$LANE_DIR.lock" "${BUILD:?}/$LANE"' EXIT
	before=$(tree_stamp)
	make test KERNEL="$tree" T=io
	is "$(tree_stamp)" "$before" "the tree"

	sed -i 's/"s25fl064k"/"edited"/' "$tree/$NOR/spansion.c"
	is "$(scripts/vm --kernel "$tree" --driver stock -- \
		'cat /sys/bus/spi/devices/spi0.0/spi-nor/partname')" edited
}

select_lane debian
need_packages "${LANE_PACKAGES[@]}" git bc bison flex libelf-dev python3-ply python3-git
prepare_rootfs
mkdir "$tmp/root"
cp tests/install/init "$tmp/root"
{ cat "$ROOTFS"; pack "$tmp/root"; } >"$tmp/initramfs"

t a_users_tree_is_tested_and_only_read
for series in 6.1 6.12 $(newest_series); do
	if reason=$(too_new "$series"); then
		t skip "$reason"
		continue
	fi
	tree=$CACHE/source/$series/patched
	rm -rf "$tree"
	CASE='' t the_series_applies "$series"
	t the_series_passes_checkpatch "$series"
	t boots_without "$series" NOTHING 4
	t boots_without "$series" MTD_SPI_NOR_RPMC none
	t builds_without "$series" DEBUG_FS
	t builds_without "$series" PM
	t builds_for "$series" arm64 aarch64-linux-gnu
	t builds_for "$series" mips mips-linux-gnu CPU_BIG_ENDIAN
	t kunit "$series"
	t rpmc_builds_alone "$series"
	rm -rf "$tree" "$tree".*
done
done_testing
