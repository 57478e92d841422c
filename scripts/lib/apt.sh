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
	apt_in "$CACHE/apt/$1" "$@"
}

# apt_in STATE ARCH TOOL ARG...
apt_in() {
	local state=$1 arch=$2 tool=$3

	shift 3
	"$tool" -o "APT::Architecture=$arch" -o "APT::Architectures::=$arch" \
		-o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache" \
		-o "Dir::State::status=$state/status" -o "APT::Sandbox::User=$(id -un)" \
		-o Debug::NoLocking=1 -o Acquire::Retries=3 "$@"
}

# The lists are good for a day: the mirrors drop superseded versions.
update_lists() {
	once "$CACHE/apt/$1" "$(date +%F)" fetch_lists "$1"
}

make_apt_state() {
	mkdir -p "$1/lists/partial" "$1/cache/archives/partial"
	: >"$1/status"
}

fetch_lists() {
	local state=$CACHE/apt/$1

	make_apt_state "$state"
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

# suite_apt SUITE TOOL ARG...: apt on the packages and sources of one Debian suite, such as
# trixie or bookworm-backports, whatever the host runs. It keeps the host's mirror and proxies.
# Call update_suite_lists first.
suite_apt() {
	local state=$CACHE/apt/suite-$1

	apt_in "$state" "$(dpkg --print-architecture)" "$2" \
		-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=- "${@:3}"
}

# The address from which the host takes Debian's main archive.
debian_mirror() {
	local arch

	arch=$(dpkg --print-architecture)
	update_lists "$arch"
	# shellcheck disable=SC2016 # apt expands it
	private_apt "$arch" apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' \
		'Label: Debian' 'Component: main' | awk 'NR == 1; END { exit !NR }' ||
		die "none of apt's sources is Debian's main archive; add one in /etc/apt/sources.list.d"
}

update_suite_lists() {
	once "$CACHE/apt/suite-$1" "$(date +%F)" fetch_suite_lists "$1"
}

fetch_suite_lists() {
	local state=$CACHE/apt/suite-$1 mirror

	mirror=$(debian_mirror)
	make_apt_state "$state"
	printf "%s %s $1 main\n" deb "$mirror" deb-src "$mirror" >"$state/sources.list"
	(logged "$state/update.log" suite_apt "$1" apt-get update --error-on=any) ||
		die "apt's mirror does not give the packages and sources of Debian's '$1'. Check the" \
			"network and that debian-archive-keyring is current, or put a full mirror first" \
			"in apt's sources"
}

# fetch_from_suite SUITE DIR download|source NAME: the files of a package, in an emptied DIR.
fetch_from_suite() {
	rm -rf "$2"
	mkdir -p "$2"
	update_suite_lists "$1"
	(cd "$2" && logged "$2.log" suite_apt "$1" apt-get "$3" --download-only "$4") ||
		die "could not fetch $4 from Debian's '$1'. If the mirror has moved on, remove" \
			"$CACHE/apt/suite-$1 and try again; if it has no sources, put a full mirror" \
			"first in apt's sources"
}

# unpack_suite_source SUITE NAME DIR: a source package with Debian's patches, as DIR.
unpack_suite_source() {
	say "fetching the source of $2 from Debian's $1"
	need_packages dpkg-dev
	fetch_from_suite "$1" "$3.files" source "$2"
	rm -rf "$3"
	logged "$3.log" dpkg-source --no-copy --no-check -x "$3.files"/*.dsc "$3"
	rm -r "$3.files"
}

# unpack_suite_package SUITE NAME DIR: a binary package, as DIR.
unpack_suite_package() {
	fetch_from_suite "$1" "$3.files" download "$2"
	rm -rf "$3"
	dpkg -x "$3.files"/*.deb "$3"
	rm -r "$3.files"
}
