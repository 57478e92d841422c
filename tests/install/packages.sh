# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The packages, built and installed in new roots of Debian 12 and 13, which are then booted.
# It needs root, and 4 GiB. CASE chooses by the name of the suite.

# shellcheck source=tests/install/lib.bash
. "$(dirname "$0")/lib.bash"

ROOT=$tmp/root
DEBS=/root/project/build/deb

# The mounts last only as long as the command. Without /sys, nothing finds this machine's devices.
in_root() {
	# shellcheck disable=SC2016
	unshare --mount sh -ec 'mount -t proc proc "$0/proc"; exec chroot "$0" "$@"' "$ROOT" \
		env PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive "$@" </dev/null
}

apt_in_root() {
	in_root apt-get -y --no-install-recommends "$@"
}

# debootstrap cannot read a list of mirrors, as the cloud images have.
plain_addresses() {
	local type address rest

	while read -r type address rest; do
		[[ $address != mirror+file:* ]] ||
			address=$(awk '!/^#/ { print $1; exit }' "$(realpath -s "${address#*:}")")
		echo "$type $address $rest"
	done
}

# make_root SUITE: with the kernels of $kernels, and the packages built in it.
make_root() {
	local series preferred

	for series in "${!kernels[@]}"; do
		sources_of "${kernels[$series]}/amd64"
	done >"$tmp/sources"
	sort -u "$tmp/sources" | plain_addresses >"$tmp/sources.list"
	debootstrap --variant=minbase "$1" "$ROOT" "$(awk -v s="$1" '$3 == s { print $2 }' "$tmp/sources.list")"
	cp "$tmp/sources.list" "$ROOT/etc/apt"
	apt-config dump | sed -En '/^Acquire::(https?::Proxy|Check-)/p' >"$ROOT/etc/apt/apt.conf.d/host"
	echo force-unsafe-io >"$ROOT/etc/dpkg/dpkg.cfg.d/unsafe-io"
	apt_in_root update
	apt_in_root install initramfs-tools udev mtd-utils dkms
	sed -i 's/^MODULES=.*/MODULES=list/' "$ROOT/etc/initramfs-tools/initramfs.conf"
	printf '%s\n' virtio_pci 9pnet_virtio 9p spi-nor >>"$ROOT/etc/initramfs-tools/modules"
	for series in "${!kernels[@]}"; do
		preferred=''
		[ "$series" != newest ] || preferred=${kernels[$series]}
		apt_in_root install -t "$preferred" linux-{image,headers}-"$(release "$series")"
	done
	mkdir "$ROOT/root/project"
	find . -mindepth 1 -maxdepth 1 ! -name build ! -name .git -exec cp -r -t "$ROOT/root/project" {} +
	in_root make -C /root/project deb
}

# release SERIES
release() {
	kernel_release "${kernels[$1]}" "$1"
}

# source_package SERIES
source_package() {
	echo "linux-source-$(series_of "$(release "$1")")"
}

stock_modules() {
	(cd "$ROOT" && cksum lib/modules/*/kernel/drivers/mtd/spi-nor/spi-nor.ko*)
}

# apt_says MESSAGE ARGUMENT...: it succeeds, too.
apt_says() {
	local output

	output=$(apt_in_root "${@:2}" 2>&1) || fail "$output"
	has "$output" "$1"
}

kernels_served() {
	in_root dkms status | grep -c 'spi-nor-w25.*installed' || true
}

a_missing_source_is_named() {
	apt_says "Install linux-source-" install "$DEBS/spi-nor-w25-dkms_$(<VERSION)_all.deb"
	is "$(kernels_served)" 0 "kernels served"
}

the_packages_install() {
	local series packages=("$DEBS/w25ctl_$(<VERSION)_amd64.deb")

	for series in "${!kernels[@]}"; do
		packages+=("$(source_package "$series")")
	done
	apt_in_root install "${packages[@]}"
	in_root dpkg-reconfigure spi-nor-w25-dkms
	is "$(kernels_served)" ${#kernels[@]} "kernels served"
	ls "$ROOT"/usr/share/{man/man8/w25ctl.8.gz,bash-completion/completions/w25ctl}
	echo PROTECT=mtd0 >>"$ROOT/etc/default/w25ctl"
}

# boot_root SERIES
boot_root() {
	local release

	release=$(release "$1")
	if [ ! -e "$ROOT/root/w25sim-$release.ko" ]; then
		in_root make -C /root/project KDIR="/lib/modules/$release/build" O=/root/sim sim
		mv "$ROOT/root/sim/w25sim.ko" "$ROOT/root/w25sim-$release.ko"
	fi
	in_root update-initramfs -u -k "$release"
	boot "$ROOT/boot/vmlinuz-$release" "$ROOT/boot/initrd.img-$release" \
		"root=root rootfstype=9p rootflags=trans=virtio,msize=262144 init=/root/project/tests/install/init" \
		-virtfs "local,path=$ROOT,mount_tag=root,security_model=none,readonly=on"
}

the_dkms_module_passes_flashcp() {
	boot_root "$1"
	has "$console" "module: /lib/modules/$(release "$1")/updates/dkms/spi-nor.ko"
	has "$console" "generation: jv"
	has "$console" W25R256JV
	has "$console" "link: /dev/rpmc0"
	has "$console" "protected at boot: 0x0 0x2000000"
	has "$console" "flashcp: the cells match, with 0 violations"
}

a_kernel_with_spi_nor_built_in_is_skipped() {
	local headers=$ROOT/root/built-in modules=$ROOT/lib/modules/6.1.0-built-in status=0 output

	fake_headers "$headers" 6 1 CONFIG_MTD_SPI_NOR=y
	output=$(in_root dkms build "spi-nor-w25/$(<VERSION)" -k 6.1.0-built-in \
		--kernelsourcedir /root/built-in 2>&1) || status=$?
	has "$output" "built into the kernel"
	has "$output" install-in-tree
	is $status 77 "status"

	# As when that kernel's package is installed.
	mkdir "$modules"
	ln -s /root/built-in "$modules/build"
	output=$(in_root dkms autoinstall -k 6.1.0-built-in 2>&1) || fail "$output"
	has "$output" "built into the kernel"
	rm -r "$modules"
}

# the_stock_module_passes_flashcp SERIES
the_stock_module_passes_flashcp() {
	boot_root "$1"
	has "$console" "/kernel/drivers/mtd/spi-nor/spi-nor.ko"
	has "$console" "generation: none"
	has "$console" "flashcp: the cells match"
}

# The core of 6.12 is given another name for a flag that the driver uses, and the patches still
# fit. First the driver is installed beside that kernel, and then that kernel beside the driver.
a_kernel_that_it_does_not_compile_for_is_skipped() {
	local source=$ROOT/usr/src/linux-source-6.12 release series
	local message="which keeps its stock driver"

	release=$(release 6.12)
	tar -xf "$source.tar.xz" -C "${source%/*}" "${source##*/}"/{Makefile,"$NOR"}
	sed -i s/SNOR_F_SOFT_RESET/SNOR_F_RENAMED/ "$source/$NOR"/*.[ch]
	apt_in_root purge spi-nor-w25-dkms
	apt_says "Linux $release, $message" install "$DEBS/spi-nor-w25-dkms_$(<VERSION)_all.deb"
	apt_says "Linux $release, $message" install --reinstall linux-{image,headers}-"$release"
	has "$(cat "$ROOT"/var/lib/dkms/spi-nor-w25/*/"$release.log")" SNOR_F_SOFT_RESET
	is "$(in_root dpkg --audit)$(kernels_served)" $((${#kernels[@]} - 1)) "kernels served"
	for series in "${!kernels[@]}"; do
		if [ "$series" = 6.12 ]; then
			the_stock_module_passes_flashcp "$series"
		else
			the_dkms_module_passes_flashcp "$series"
		fi
	done

	# The message's own advice.
	rm -r "$source"
	in_root dkms autoinstall -k "$release"
	is "$(kernels_served)" ${#kernels[@]} "kernels served once it compiles"
}

removal_restores_the_stock_module() {
	local series

	apt_in_root remove spi-nor-w25-dkms
	is "$(stock_modules)" "$stock"
	is "$(find "$ROOT"/lib/modules/*/updates -type f 2>/dev/null)" "" "left-over modules"
	[ ! -e "$ROOT/var/lib/dkms/spi-nor-w25" ] || fail "left over: $(find "$ROOT/var/lib/dkms")"
	for series in "${!kernels[@]}"; do
		the_stock_module_passes_flashcp "$series"
	done
}

[ "$(id -u)" = 0 ] || die "debootstrap needs root"
need_packages debootstrap debian-archive-keyring qemu-system-x86

# in_new_root SUITE: each case goes on from the one before.
in_new_root() {
	local series CASE=''

	rm -rf "$ROOT"
	t make_root "$1"
	stock=$(stock_modules)
	t a_missing_source_is_named "$1"
	t the_packages_install "$1"
	for series in "${!kernels[@]}"; do
		t the_dkms_module_passes_flashcp "$series" "$1"
	done
	t a_kernel_with_spi_nor_built_in_is_skipped "$1"
	t a_kernel_that_it_does_not_compile_for_is_skipped "$1"
	t removal_restores_the_stock_module "$1"
}

# A root's kernels: the suite for each series.
declare -A kernels=([6.1]=bookworm [6.12]=bookworm)
! is_chosen bookworm || in_new_root bookworm
kernels=([6.12]=trixie [newest]=trixie-backports)
if is_chosen trixie && reason=$(too_new "$(series_of "$(release newest)")"); then
	CASE='' t skip "$reason"
	unset 'kernels[newest]'
fi
! is_chosen trixie || in_new_root trixie
done_testing
