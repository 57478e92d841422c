# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The guest's user space. It is of the host's release, as the host's compiler builds programs for it.

GUEST_PACKAGES=(busybox-static mtd-utils keyutils flashrom)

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

build_rootfs() {
	local from=$1/packages root=$1/root

	say "fetching the guest's tools for $DEB_ARCH"
	rm -rf "$from" "$root"
	unpack_with_dependencies "$HOST_SUITE/$DEB_ARCH" "$from" "${GUEST_PACKAGES[@]}"
	# Debian's busybox has no flock, which needs none of what the rest of its package does.
	unpack_packages "$HOST_SUITE/$DEB_ARCH" "$from" util-linux
	mkdir -p "$root"/{bin,sbin,lib,usr/{bin,sbin},etc,dev,proc,sys,tmp,mnt,host}
	ln -s lib "$root/lib64"
	# Debian 13 has them below /usr.
	find "$from" -regextype egrep -regex '.*/bin/(busybox|keyctl|flock)' -type f -exec cp -t "$root/bin" {} +
	ln -s busybox "$root/bin/sh"
	cp "$from"/usr/sbin/{flash*,mtd*,ubi*,mkfs.jffs2,mkfs.ubifs} "$root/usr/sbin"
	copy_libraries "$from" "$root/lib" "$root"/bin/* "$root"/usr/sbin/*
	printf '%s\n' root:x:0:0::/:/bin/sh nobody:x:65534:65534::/:/bin/sh >"$root/etc/passwd"
	printf '%s\n' root:x:0: nogroup:x:65534: >"$root/etc/group"
	pack "$root" >"$1/root.cpio"
	rm -r "$from" "$root"
}
