# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The packages in a new Debian 12 root, which is then booted. It needs root, and 3 GiB.

# shellcheck source=tests/install/lib.bash
. "$(dirname "$0")/lib.bash"

ROOT=$tmp/root
KERNEL_PACKAGES=(linux-{image,headers}-{,6.12-}amd64 linux-source-6.12)

# The mounts last only as long as the command. Without /sys, nothing finds this machine's devices.
in_root() {
	# shellcheck disable=SC2016
	unshare --mount sh -ec 'mount -t proc proc "$0/proc"; exec chroot "$0" "$@"' "$ROOT" \
		env PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive "$@" </dev/null
}

apt_in_root() {
	in_root apt-get -y --no-install-recommends "$@"
}

make_root() {
	debootstrap --variant=minbase bookworm "$ROOT"
	cp -a /etc/apt/apt.conf.d/*[pP]roxy* "$ROOT/etc/apt/apt.conf.d" 2>/dev/null || true
	echo "deb http://deb.debian.org/debian-security bookworm-security main" \
		>>"$ROOT/etc/apt/sources.list"
	echo force-unsafe-io >"$ROOT/etc/dpkg/dpkg.cfg.d/unsafe-io"
	apt_in_root update
	apt_in_root install initramfs-tools udev mtd-utils dkms
	sed -i 's/^MODULES=.*/MODULES=list/' "$ROOT/etc/initramfs-tools/initramfs.conf"
	printf '%s\n' virtio_pci 9pnet_virtio 9p spi-nor >>"$ROOT/etc/initramfs-tools/modules"
	apt_in_root install "${KERNEL_PACKAGES[@]}"
	scripts/make-deb "$ROOT/root"
	cp tests/install/init "$ROOT/root"
}

# release SERIES
release() {
	basename "$ROOT/lib/modules/$1".*
}

stock_modules() {
	(cd "$ROOT" && cksum lib/modules/*/kernel/drivers/mtd/spi-nor/spi-nor.ko*)
}

a_missing_source_is_named() {
	fails "Install linux-source-6.1," apt_in_root install "/root/spi-nor-w25-dkms_$(<VERSION)_all.deb"
}

the_packages_install() {
	apt_in_root install linux-source-6.1 "/root/w25ctl_$(<VERSION)_amd64.deb"
	is "$(in_root dkms status | grep -c 'spi-nor-w25.*installed')" 2 "kernels served"
	ls "$ROOT"/usr/share/{man/man8/w25ctl.8.gz,bash-completion/completions/w25ctl}
}

# boot_root SERIES
boot_root() {
	local release

	release=$(release "$1")
	if [ ! -e "$ROOT/root/w25sim-$release.ko" ]; then
		cp -r drivers include patches scripts "$ROOT/root"
		in_root env KDIR="/lib/modules/$release/build" /root/scripts/build-module w25sim /root/sim
		mv "$ROOT/root/sim/w25sim.ko" "$ROOT/root/w25sim-$release.ko"
	fi
	in_root update-initramfs -u -k "$release"
	boot "$ROOT/boot/vmlinuz-$release" "$ROOT/boot/initrd.img-$release" \
		"root=root rootfstype=9p rootflags=trans=virtio,msize=262144 init=/root/init" \
		-virtfs "local,path=$ROOT,mount_tag=root,security_model=none,readonly=on"
}

the_dkms_module_passes_flashcp() {
	boot_root "$1"
	has "$console" "module: /lib/modules/$(release "$1")/updates/dkms/spi-nor.ko"
	has "$console" "generation: jv"
	has "$console" W25R256JV
	has "$console" "link: /dev/rpmc0"
	has "$console" "flashcp: the cells match, with 0 violations"
}

a_kernel_with_spi_nor_built_in_is_skipped() {
	local headers=$ROOT/root/built-in status=0 output

	fake_headers "$headers" 6 1 CONFIG_MTD_SPI_NOR=y
	output=$(in_root dkms build "spi-nor-w25/$(<VERSION)" -k 6.1.0-built-in \
		--kernelsourcedir /root/built-in 2>&1) || status=$?
	has "$output" "built into the kernel"
	has "$output" install-in-tree
	is $status 77 "status"
}

removal_restores_the_stock_module() {
	local series

	apt_in_root remove spi-nor-w25-dkms
	is "$(stock_modules)" "$stock"
	is "$(find "$ROOT"/lib/modules/*/updates -type f 2>/dev/null)" "" "left-over modules"
	for series in $(supported_series); do
		boot_root "$series"
		has "$console" "/kernel/drivers/mtd/spi-nor/spi-nor.ko"
		has "$console" "generation: none"
		has "$console" "flashcp: the cells match"
	done
}

[ "$(id -u)" = 0 ] || die "debootstrap needs root"
need_packages debootstrap debian-archive-keyring qemu-system-x86

# Each case goes on from the one before.
CASE=''
t make_root
stock=$(stock_modules)
t a_missing_source_is_named
t the_packages_install
for series in $(supported_series); do
	t the_dkms_module_passes_flashcp "$series"
done
t a_kernel_with_spi_nor_built_in_is_skipped
t removal_restores_the_stock_module
done_testing
