# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian packages: tools are installed on the host, all else is only unpacked.

# need_packages NAME...: install those that the host lacks.
need_packages() {
	locked "$CACHE/host.lock" install_missing "$@"
}

install_missing() {
	local missing=() sudo=() have name

	command -v dpkg-query >/dev/null || die "this needs Debian 12; 'make' alone works anywhere"
	have=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
	for name; do
		grep -qxF "installed $name" <<<"$have" || missing+=("$name")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	say "installing ${missing[*]}"
	[ "$(id -u)" = 0 ] || sudo=(sudo)
	logged "$CACHE/host.log" "${sudo[@]}" apt-get update
	logged "$CACHE/host.log" "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get -o DPkg::Lock::Timeout=600 install -y --no-install-recommends "${missing[@]}"
}

# private_apt ARCH TOOL ARG...: apt with its own state, in which nothing is installed.
private_apt() {
	local arch=$1 tool=$2 state=$CACHE/apt/$1

	shift 2
	"$tool" -o "APT::Architecture=$arch" -o "APT::Architectures::=$arch" \
		-o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache" \
		-o "Dir::State::status=$state/status" -o "APT::Sandbox::User=$(id -un)" \
		-o Debug::NoLocking=1 -o Acquire::Retries=3 "$@"
}

# The lists are good for a day: the mirrors drop superseded versions.
update_lists() {
	once "$CACHE/apt/$1" "$(date +%F)" fetch_lists "$1"
}

fetch_lists() {
	local state=$CACHE/apt/$1

	mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
	: >"$state/status"
	logged "$state/update.log" private_apt "$1" apt-get update
}

# depends_on ARCH PACKAGE PATTERN: the first dependency of PACKAGE that matches.
depends_on() {
	update_lists "$1"
	private_apt "$1" apt-cache depends "$2" |
		awk -v re="$3" '/Depends:/ && $2 ~ re && !n++ { print $2 } END { exit !n }' ||
		die "apt knows no $2; are Debian 12's main and security sources enabled?"
}

# with_dependencies ARCH PACKAGE...: the packages and all that they need.
with_dependencies() {
	local arch=$1

	shift
	update_lists "$arch"
	private_apt "$arch" apt-get -s --no-install-recommends install "$@" |
		awk '$1 == "Inst" { print $2 }'
}

# unpack_packages ARCH DIR PACKAGE...
unpack_packages() {
	local arch=$1 dir=$2 deb

	shift 2
	update_lists "$arch"
	mkdir -p "$dir/debs"
	(cd "$dir/debs" && logged "$dir/download.log" private_apt "$arch" apt-get download "$@")
	for deb in "$dir"/debs/*.deb; do
		dpkg -x "$deb" "$dir"
	done
	rm -r "$dir/debs"
}
