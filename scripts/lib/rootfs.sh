# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The guest's user space. It is of the host's release, as the host's compiler builds programs for it.

GUEST_PACKAGES=(busybox-static mtd-utils keyutils flashrom libubootenv-tool)

# prepare_rootfs: $ROOTFS, a cpio archive for the selected lane's architecture.
prepare_rootfs() {
	local dir=$CACHE/rootfs/$DEB_ARCH

	# shellcheck disable=SC2034
	ROOTFS=$dir/root.cpio
	once "$dir" "$(digest "${BASH_SOURCE[0]}")" build_rootfs "$dir"
}

# copy_libraries FROM TO FILE...: copy what the files link to, and what that links to.
copy_libraries() {
	local from=$1 to=$2 name path

	shift 2
	for name in $({ readelf -d "$@" 2>/dev/null || true; } |
		sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | sort -u); do
		[ ! -e "$to/$name" ] || continue
		path=$(find "$from" -path "*/lib/*-linux-*/$name" -print -quit)
		cp -L "$path" "$to/$name"
		copy_libraries "$from" "$to" "$to/$name"
	done
}

# pack DIR: write DIR to standard output as an initramfs.
pack() {
	(cd "$1" && find . -mindepth 1 | cpio -o -H newc -R 0:0 --quiet)
}

# unpack_guest_packages DIR
unpack_guest_packages() {
	say "fetching the guest's tools for $DEB_ARCH"
	unpack_with_dependencies "$HOST_SUITE/$DEB_ARCH" "$1" "${GUEST_PACKAGES[@]}"
	# Debian's busybox has no flock, which needs none of what the rest of its package does.
	unpack_packages "$HOST_SUITE/$DEB_ARCH" "$1" util-linux
}

# compile_guest_packages DIR: busybox and mtd-utils, where Debian has a compiler but no port.
compile_guest_packages() {
	local programs=(flashcp flash_{erase,lock,unlock} flash_otp_{info,dump,write,lock} mtdpart)
	local make=(logged "$1.log" make -j"$JOBS" CROSS_COMPILE="$CROSS" -C)

	unpack_source_package "$HOST_SUITE" busybox "$1/busybox"
	unpack_source_package "$HOST_SUITE" mtd-utils "$1/mtd-utils"
	say "building the guest's tools for $DEB_ARCH"
	cp "$1/busybox/debian/config/pkg/static" "$1/busybox/.config"
	"${make[@]}" "$1/busybox" oldconfig
	"${make[@]}" "$1/busybox" busybox
	install -D -t "$1/bin" "$1/busybox/busybox"

	logged "$1.log" autoreconf -fi "$1/mtd-utils"
	logged "$1.log" env -C "$1/mtd-utils" ./configure --host="${CROSS%-}" \
		--without-{jffs,ubifs,tests,lsmtd,zlib,lzo,zstd,xattr,crypto,selinux} CFLAGS=-O1
	"${make[@]}" "$1/mtd-utils" "${programs[@]}"
	install -D -t "$1/usr/sbin" "${programs[@]/#/$1/mtd-utils/}"
	rm -r "$1"/{busybox,mtd-utils}
	cp -rL "/usr/${CROSS%-}/lib" "$1/usr/lib/${CROSS%-}"
}

build_rootfs() {
	local from=$1/packages root=$1/root

	rm -rf "$from" "$root"
	mkdir -p "$from/usr/lib"
	if [ "$DEB_ARCH" = mips ]; then
		compile_guest_packages "$from"
	else
		unpack_guest_packages "$from"
	fi
	mkdir -p "$root"/{bin,sbin,lib,usr/{bin,sbin},etc,dev,proc,sys,tmp,mnt,host,var/lock}
	ln -s lib "$root/lib64"
	# Debian 13 has them below /usr.
	find "$from" -regextype egrep -regex '.*/bin/(busybox|keyctl|flock|fw_(print|set)env)' \
		! -type d -exec cp -t "$root/bin" {} +
	ln -s busybox "$root/bin/sh"
	find "$from/usr/sbin" -regextype egrep -regex '.*/(flash.*|mtd.*|ubi.*|mkfs\.(jffs2|ubifs))' \
		-exec cp -t "$root/usr/sbin" {} +
	copy_libraries "$from" "$root/lib" "$root"/bin/* "$root"/usr/sbin/*
	printf '%s\n' root:x:0:0::/:/bin/sh nobody:x:65534:65534::/:/bin/sh >"$root/etc/passwd"
	printf '%s\n' root:x:0: nogroup:x:65534: >"$root/etc/group"
	pack "$root" >"$1/root.cpio"
	rm -r "$from" "$root"
}
