# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# QEMU and U-Boot for the boards, built from Debian's source packages.

# QEMU 10.0, which patches/qemu is for, and U-Boot 2023.01.
QEMU_SUITE=trixie
U_BOOT_SUITE=bookworm
QEMU_DIR=$CACHE/boards/qemu
BOARD_QEMU=$QEMU_DIR/build/qemu-system-arm
U_BOOT_DIR=$CACHE/boards/u-boot

QEMU_OPTIONS=(--target-list=arm-softmmu --without-default-features --without-default-devices
	--with-devices-arm=w25 --enable-tcg --enable-fdt=system --disable-download --disable-docs
	--disable-tools --disable-install-blobs --disable-debug-info --disable-werror
	--disable-qom-cast-debug --disable-pie --enable-trace-backends=nop -Doptimization=0)

# Each step has its own key, so a changed patch rebuilds only what it touches.
prepare_qemu() {
	once "$QEMU_DIR" "$(digest "$TOP"/{patches/qemu,scripts/boards/qemu*}) ${QEMU_OPTIONS[*]}" \
		build_qemu
}

build_qemu() {
	local src=$QEMU_DIR/source

	need_packages gcc libc6-dev patch ninja-build pkgconf python3-venv python3-setuptools \
		zlib1g-dev libglib2.0-dev libfdt-dev
	once "$src" "$QEMU_SUITE" unpack_qemu
	# Debian 12's own meson is too old.
	once "$QEMU_DIR/meson" "$QEMU_SUITE" unpack_packages "$QEMU_SUITE/amd64" "$QEMU_DIR/meson" meson
	export PYTHONPATH=$QEMU_DIR/meson/usr/lib/python3/dist-packages
	say "building QEMU (some minutes, once)"
	patch_qemu "$src"
	update_file "$TOP/scripts/boards/qemu.mak" "$src/configs/devices/arm-softmmu/w25.mak"
	update_file "$TOP/scripts/boards/qemu-cc" "$QEMU_DIR/cc"
	once "$QEMU_DIR/build" "${QEMU_OPTIONS[*]}" configure_qemu
	logged "$QEMU_DIR/build.log" ninja -C "$QEMU_DIR/build" -j"$JOBS" qemu-system-arm
}

unpack_qemu() {
	rm -rf "$QEMU_DIR/build"
	unpack_source_package "$QEMU_SUITE" qemu "$QEMU_DIR/source"
}

# update_file FROM TO: copy, but keep the date of a file that is the same.
update_file() {
	cmp -s "$1" "$2" || cp "$1" "$2"
}

# patch_qemu SOURCE: patch a copy of Debian's files, and take over those that differ.
patch_qemu() {
	local debian=$1/.unpatched work=$1/.patched file

	if [ ! -d "$debian" ]; then
		mkdir -p "$debian.new"
		(cd "$1" && cp -r --parents {,include/}hw/{arm,ssi} "$debian.new")
		mv "$debian.new" "$debian"
	fi
	rm -rf "$work"
	cp -r "$debian" "$work"
	for file in "$TOP"/patches/qemu/*.patch; do
		patch -d "$work" -p1 -s -f --no-backup-if-mismatch <"$file" >&2 ||
			die "${file#"$TOP"/} does not apply to QEMU $(<"$1/VERSION"); adapt it to $1"
	done
	while read -r file; do
		update_file "$work/$file" "$1/$file"
	done < <(find "$work" -type f -printf '%P\n')
}

configure_qemu() {
	rm -rf "$QEMU_DIR/build"
	mkdir "$QEMU_DIR/build"
	cd "$QEMU_DIR/build" || exit
	logged "$QEMU_DIR/configure.log" ../source/configure --python=/usr/bin/python3 \
		--cc="$QEMU_DIR/cc" "${QEMU_OPTIONS[@]}"
}

# prepare_u_boot: u-boot-with-spl.bin and tools/ for the Aspeed board, in $U_BOOT_DIR/build.
prepare_u_boot() {
	once "$U_BOOT_DIR" "$(digest "$TOP/scripts/boards/u-boot.config")" build_u_boot
}

build_u_boot() {
	local src=$U_BOOT_DIR/source out=$U_BOOT_DIR/build
	local make=(make -C "$src" O="$out" -j"$JOBS" CROSS_COMPILE=arm-linux-gnueabihf-
		HOSTCFLAGS=-O0 KCFLAGS=-g0)

	need_packages make gcc libc6-dev gcc-arm-linux-gnueabihf bc bison flex libssl-dev
	once "$src" "$U_BOOT_SUITE" unpack_source_package "$U_BOOT_SUITE" u-boot "$src"
	say "building U-Boot (a minute or two, once)"
	mkdir -p "$out"
	cat "$src/configs/evb-ast2600_defconfig" "$TOP/scripts/boards/u-boot.config" >"$out/.config"
	logged "$out.log" "${make[@]}" olddefconfig
	logged "$out.log" "${make[@]}"
}
