# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# 'make install', and what 'make' says when it cannot use the kernel that it is given.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

build() {
	make -s O="$tmp/out" KDIR="$LANE_DIR/kdir" "$@"
}

missing_headers() {
	fails "set KDIR" build KDIR="$tmp/nothing"
}

missing_source() {
	fails "Install linux-source-6.12, or set KSRC" build KSRC="$tmp/nothing"
}

an_unsupported_series() {
	fake_headers "$tmp/headers" 5 10 CONFIG_MTD_SPI_NOR=m
	fails "Linux 5.10 is not supported" build KDIR="$tmp/headers"
}

a_built_in_spi_nor() {
	fake_headers "$tmp/headers" 6 12 CONFIG_MTD_SPI_NOR=y
	fails "with scripts/install-in-tree" build KDIR="$tmp/headers"
}

# core_of SERIES: the lane's core in $tmp/source, and headers in $tmp/headers, under that number.
core_of() {
	mkdir -p "$tmp/source/$NOR"
	printf 'VERSION = %s\nPATCHLEVEL = %s\n' "${1%.*}" "${1#*.}" >"$tmp/source/Makefile"
	cp -r "$LANE_DIR/ksrc/$NOR/." "$tmp/source/$NOR"
	fake_headers "$tmp/headers" "${1%.*}" "${1#*.}" CONFIG_MTD_SPI_NOR=m
	echo "modules: ; @touch \$(M)/spi-nor.ko" >"$tmp/headers/Makefile"
}

# checks_as STATUS MESSAGE [VARIABLE=VALUE]...: 77 is for a kernel that can never take the module.
checks_as() {
	local status=0 output

	output=$(env KDIR="$tmp/headers" "${@:3}" scripts/build-module spi-nor "$tmp/checked" 2>&1) ||
		status=$?
	is $status "$1" "status ($output)"
	has "$output" "$2"
}

the_source_decides_and_not_its_number() {
	core_of 6.12
	checks_as 0 "Linux 6.12 is a tested series" KSRC="$tmp/source"
	core_of 9.40
	checks_as 0 "Linux 9.40 is an untested series" KSRC="$tmp/source"
	checks_as 77 "no source of Linux 9.40"
}

a_core_that_the_patches_do_not_fit() {
	core_of 6.12
	sed -i 's/= spi_nor_setup(nor/= vendor_setup(nor/' "$tmp/source/$NOR/core.c"
	cp -r "$tmp/source" "$tmp/before"
	fails "does not apply to $tmp/source" build KSRC="$tmp/source"
	checks_as 77 "Nothing was changed" KSRC="$tmp/source"
	mkdir -p "$tmp"/{source,before}/arch/x86
	touch "$tmp"/{source,before}/arch/x86/Makefile
	XDG_CACHE_HOME=$tmp/cache fails "does not apply to $tmp/source" make test KERNEL="$tmp/source"
	diff -r "$tmp/before" "$tmp/source"
}

# dkms_build RUN: as dkms.conf calls it, for a kernel whose make notes each call and then fails.
dkms_build() {
	printf 'modules:\n\t@echo >>%s; echo "x.c:1: error: no such flag"; false\n' "$tmp/builds" \
		>"$tmp/headers/Makefile"
	KSRC=$tmp/source scripts/dkms-build "$tmp/headers" "$tmp/dkms/6.12.0" "$1"
}

dkms_hears_of_a_failed_build_once_in_a_run() {
	local output

	core_of 6.12
	! output=$(dkms_build 1 2>&1) || fail "it succeeded"
	has "$output" "error: no such flag"
	has "$output" "skipping Linux 6.12.0, which keeps its stock driver"
	! output=$(dkms_build 1 2>&1) || fail "it succeeded the second time"
	is "$output$(wc -l <"$tmp/builds")" 1 "output, and builds"
	fails "skipping Linux" dkms_build 2
	is "$(wc -l <"$tmp/builds")" 2 builds
}

# The lane as it is once it has been made from a later Debian.
a_newer_series_is_skipped_unless_it_is_named() {
	local lane=$tmp/later/spi-nor-w25/lanes/debian-newest output

	core_of 9.40
	mkdir -p "$lane"
	ln -s "$tmp/source" "$lane/ksrc"
	cp "$LANE_DIR/.done" "$lane"
	mkdir "$tmp/project"
	cp -r Makefile VERSION drivers include patches scripts tests "$tmp/project"
	cd "$tmp/project"
	ln -s "$CACHE/rootfs" "$tmp/later/spi-nor-w25"
	export XDG_CACHE_HOME=$tmp/later
	output=$(make -s test T="io@debian-newest in-tree:on_newest")
	is "$(grep -c "skipped: Linux 9.40 is newer than ${TESTED_SERIES##* }," <<<"$output")" 2 "$output"
	is "$(tail -n 2 <<<"$output" | xargs)" "3 skipped 0 passed, 0 failed"
	fails "building sim for the debian-newest lane" scripts/vm --kernel debian-newest -- true
}

an_archive_of_another_series() {
	mkdir -p "$tmp/linux/$NOR"
	printf 'VERSION = 6\nPATCHLEVEL = 1\n' >"$tmp/linux/Makefile"
	touch "$tmp/linux/$NOR/Makefile"
	tar -cf "$tmp/linux.tar" -C "$tmp" linux
	fails "is Linux 6.1 but" build KSRC="$tmp/linux.tar"
}

dkms_leaves_a_kernel_that_would_refuse_the_module() {
	fake_headers "$tmp/signed" 6 12 CONFIG_MTD_SPI_NOR=m CONFIG_MODULE_SIG_FORCE=y
	export W25_CERTIFICATE=$tmp/mok.pub
	fails "mokutil --import $tmp/mok.pub" scripts/dkms-build "$tmp/signed" "$tmp/result/6.12" 1
	has "$(<"$tmp/result/6.12.log")" "would lose its flash"
}

a_folder_with_drivers_is_not_built_in() {
	mkdir -p "$tmp/mine/drivers"
	KDIR=$LANE_DIR/kdir fails "of its own" env -u HOME scripts/build-module spi-nor "$tmp/mine"
	ls -d "$tmp/mine/drivers"
}

# Only the first command names the kernel and the option.
build_install_and_uninstall() {
	local release make=(make -s O="$tmp/out" DESTDIR="$(realpath --relative-to=. "$tmp/tools")")

	build KSRC="$LANE_DIR/ksrc" CONFIG=CONFIG_MTD_SPI_NOR_RPMC=n KCFLAGS=-g0 module
	cp -r "$LANE_DIR/root" "$tmp/root"
	release=$(ls "$tmp/root/lib/modules")
	"${make[@]}" INSTALL_MOD_PATH="$tmp/root" PREFIX=/usr KCFLAGS=-g0 install
	has "$(modinfo -b "$tmp/root" -k "$release" spi-nor)" "$release/updates/spi-nor.ko"
	is "$(nm "$tmp/root/lib/modules/$release/updates/spi-nor.ko" |
		grep -ow 'w25_mtd_read\|rpmc_fops')" w25_mtd_read
	is "$("$tmp/tools/usr/sbin/w25ctl" --version)" "w25ctl $(<VERSION)"
	ls "$tmp"/tools/usr/{share/man/man8/w25ctl.8,lib/udev/rules.d/60-w25ctl.rules}
	"${make[@]}" INSTALL_MOD_PATH="$tmp/root" PREFIX=/usr uninstall
	has "$(modinfo -b "$tmp/root" -k "$release" spi-nor)" "$release/spi-nor.ko"
	is "$(find "$tmp/tools" -type f)" "" "left-over files"

	"${make[@]}" KCFLAGS=-g0 install
	ls "$tmp/tools"/{usr/local/sbin/w25ctl,"lib/modules/$release/updates/spi-nor.ko"}
}

# The variables of an outer make are not the user's.
unset KDIR KSRC CONFIG MAKEFLAGS
select_lane debian
prepare_lane

t missing_headers
t missing_source
t an_unsupported_series
t a_built_in_spi_nor
t the_source_decides_and_not_its_number
t a_core_that_the_patches_do_not_fit
t dkms_hears_of_a_failed_build_once_in_a_run
t a_newer_series_is_skipped_unless_it_is_named
t an_archive_of_another_series
t dkms_leaves_a_kernel_that_would_refuse_the_module
t a_folder_with_drivers_is_not_built_in
slow t build_install_and_uninstall
done_testing
