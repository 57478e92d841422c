# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's kernels for x86-64, and their sources.

# Where Debian has its newest kernel. Of two with the same series, the first wins.
NEWEST_SUITES=(trixie-backports unstable)

# headers_package SUITE SERIES: the package that depends on the latest headers of that series.
headers_package() {
	# Debian 12 has two series.
	if [ "$1 $2" = "bookworm 6.12" ]; then
		echo linux-headers-6.12-amd64
	else
		echo linux-headers-amd64
	fi
}

# kernel_release SUITE SERIES: as uname would say it.
kernel_release() {
	local headers

	headers=$(depends_on "$1/amd64" "$(headers_package "$@")" '^linux-headers-') || exit
	echo "${headers#linux-headers-}"
}

# series_of RELEASE
series_of() {
	grep -Eo '^[0-9]+\.[0-9]+' <<<"$1"
}

# Print the newest series that Debian has today, and the suite that has it.
find_newest() {
	local suite release

	for suite in "${NEWEST_SUITES[@]}"; do
		release=$(kernel_release "$suite" newest) || exit
		echo "$(series_of "$release") $suite"
	done | sort -s -k1,1Vr | awk 'NR == 1'
}

# The series of the lane debian-newest, which keeps the kernel that it has.
newest_series() {
	local lane=$CACHE/lanes/debian-newest

	if [ -f "$lane/.done" ]; then
		kernel_series "$lane/ksrc"
	else
		find_newest | cut -d' ' -f1
	fi
}

# kernel_suite SERIES: the suite to take it from; the host's own, where that has it.
kernel_suite() {
	if [[ $1 != 6.1 && $1 != 6.12 ]]; then
		find_newest | cut -d' ' -f2
	elif [[ $1 = 6.1 || $HOST_SUITE = bookworm && -n $(host_mirror Debian-Security) ]]; then
		echo bookworm
	else
		echo trixie
	fi
}

# prepare_source SERIES: Debian's kernel source, in $CACHE/source/SERIES/linux.
prepare_source() {
	once "$CACHE/source/$1" whole unpack_source "$1"
}

unpack_source() {
	local dir=$CACHE/source/$1 package=linux-source-$1 suite

	suite=$(kernel_suite "$1")
	say "fetching $package from Debian's $suite"
	rm -rf "$dir/linux"
	unpack_packages "$suite/amd64" "$dir/package" "$package"
	mkdir "$dir/linux"
	xz -dc -T0 "$dir/package/usr/src/$package.tar.xz" | tar -x -C "$dir/linux" --strip-components=1
	rm -r "$dir/package"
}

# unpack_build_tools SUITE DIR HEADERS: what modules for these headers are built with.
unpack_build_tools() {
	local kbuild compiler

	kbuild=$(depends_on "$1/amd64" "$3" '^linux-kbuild-')
	rm -f "$LANE_DIR/bin"
	if [ "$1" = "$HOST_SUITE" ]; then
		unpack_packages "$1/amd64" "$2" "$kbuild"
		return
	fi

	compiler=$(depends_on "$1/amd64" "$3" '^(linux-compiler-)?gcc-')
	say "fetching $compiler from Debian's $1"
	unpack_runnable "$1" "$2" "$kbuild" "$compiler"
	ln -s "$2/usr/bin" "$LANE_DIR/bin"
}

# unpack_image SUITE DIR RELEASE: the kernel, and the kinds of modules that a guest may get.
unpack_image() {
	local packages=("linux-image-$3")

	# Newer suites have split that package.
	! private_apt "$1/amd64" apt-cache show "linux-modules-$3" &>/dev/null ||
		packages=(linux-{base,binary,modules}-"$3")
	unpack_packages "$1/amd64" "$2" "${packages[@]}"
	[ -d "$2/lib/modules/$3/kernel" ] || { rm -rf "${2:?}/lib"; ln -s usr/lib "$2/lib"; }
	# depmod would unpack thousands.
	find "$2/lib/modules/$3/kernel" -regextype egrep -type f \
		! -regex '.*/kernel/(crypto|lib|drivers/(mtd|spi)|fs/(ubifs|jffs2))/.*' -delete
}

unpack_debian_kernel() {
	local dir=$LANE_DIR/packages suite release headers common real

	suite=$(kernel_suite "$SERIES")
	release=$(kernel_release "$suite" "$SERIES")
	real=$(series_of "$release")
	headers=linux-headers-$release
	common=$(depends_on "$suite/amd64" "$headers" '-common$')
	prepare_source "$real"
	say "fetching Debian's kernel $release"
	rm -rf "$dir" "$LANE_DIR/image"
	unpack_build_tools "$suite" "$dir" "$headers"
	unpack_packages "$suite/amd64" "$dir" "$headers" "$common"
	# The headers name their two halves by the paths that those have once installed.
	sed -i -E "s|([ =])/usr/src/|\1$dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	unpack_image "$suite" "$LANE_DIR/image" "$release"
	collect_modules "$LANE_DIR/image" "$release"
	ln -sfn "$dir/usr/src/$headers" "$LANE_DIR/kdir"
	ln -sfn "$CACHE/source/$real/linux" "$LANE_DIR/ksrc"
	ln -sfn "$(find "$LANE_DIR/image" -type f -name 'vmlinuz*')" "$LANE_DIR/kernel"
	mkdir -p "$LANE_DIR/elf"
	sh "$LANE_DIR/ksrc/scripts/extract-vmlinux" "$LANE_DIR/kernel" >"$LANE_DIR/elf/vmlinux" \
		2>"$LANE_DIR/elf/log" || die "cannot unpack the kernel: $(<"$LANE_DIR/elf/log")"
}
