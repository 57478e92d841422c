# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's programs that write to a board's flash, for the guests that ask for them.
# Such an add-on is a folder that the guest lays over its root: cp -rlf /host/NAME/* /

# The sizes of the images, in KiB, for which there is an update.
UPDATE_SIZES=(4 12 64 256)

# build_client NAME DIR: make DIR that add-on.
build_client() {
	local unpacked=$CACHE/clients/$DEB_ARCH/$1

	once "$unpacked" "$(digest "${BASH_SOURCE[0]}")" "unpack_$1" "$unpacked"
	mkdir -p "${2%/*}"
	ln -sfn "$unpacked/root" "$2"
}

# unpack_programs DIR PACKAGE PROGRAM...: the programs and their libraries, in DIR/root.
unpack_programs() {
	local from=$1/packages root=$1/root

	say "fetching $2 for $DEB_ARCH"
	rm -rf "$from" "$root"
	unpack_with_dependencies "$HOST_SUITE/$DEB_ARCH" "$from" "$2"
	mkdir -p "$root"/{lib,usr/bin}
	shift 2
	cp "${@/#/$from/usr/bin/}" "$root/usr/bin"
	copy_libraries "$from" "$root/lib" "$root"/usr/bin/*
	rm -r "$from"
}

# Debian's swupdate takes signed updates only, so they are made here, with a key that is not kept.
unpack_swupdate() {
	local work=$1/work updates=$1/root/updates size version

	need_packages openssl
	unpack_programs "$1" swupdate swupdate
	mkdir -p "$work" "$updates"
	logged "$work/log" openssl req -x509 -newkey rsa:2048 -nodes -days 36500 -subj /CN=test \
		-addext keyUsage=digitalSignature -addext extendedKeyUsage=emailProtection \
		-keyout "$work/key.pem" -out "$updates/cert.pem"
	for size in "${UPDATE_SIZES[@]}"; do
		for version in 1 2; do
			(cd "$work" && make_update "$updates" "$size" "$version")
		done
	done
	rm -r "$work"
}

# make_update DIR KIB VERSION: DIR/KIB-VERSION.swu, which writes DIR/KIB-VERSION.img to /dev/mtd1.
make_update() {
	local name=$1/$2-$3

	head -c "$2K" /dev/zero | openssl enc -aes-128-ctr -nosalt -pbkdf2 -k "$2-$3" >image
	cat >sw-description <<-END
		software = {
			version = "$3";
			hardware-compatibility = [ "1" ];
			images = ({
				filename = "image";
				type = "flash";
				device = "/dev/mtd1";
				sha256 = "$(sha256sum image | cut -d' ' -f1)";
			});
		};
	END
	openssl cms -sign -binary -nosmimecap -outform DER -signer "$1/cert.pem" -inkey key.pem \
		-in sw-description -out sw-description.sig
	printf '%s\n' sw-description sw-description.sig image | cpio -o -H crc --quiet >"$name.swu"
	mv image "$name.img"
}
