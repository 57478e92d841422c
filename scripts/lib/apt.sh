# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Debian packages: tools are installed on the host, all else is only unpacked.
#
# What is unpacked comes from an ARCHIVE, written SUITE/ARCH or SUITE/source. Each has an apt state
# of its own, in which nothing is installed, on the mirror and through the proxies of the host.

# need_packages NAME...: install those that the host lacks.
need_packages() {
	locked "$CACHE/host.lock" install_missing "$@"
}

install_missing() {
	local missing=() sudo=() have name

	command -v dpkg-query >/dev/null || die "this needs Debian 12 or 13; 'make' alone works anywhere"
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

# apt_in STATE TOOL ARG...
apt_in() {
	local state=$1 tool=$2

	shift 2
	"$tool" -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache" \
		-o "Dir::State::status=$state/status" -o "APT::Sandbox::User=$(id -un)" \
		-o Debug::NoLocking=1 -o Acquire::Retries=3 -o Acquire::Languages=none "$@"
}

make_apt_state() {
	mkdir -p "$1/lists/partial" "$1/cache/archives/partial"
	: >"$1/status"
}

# Somebody else's repository may fail without harm.
fetch_host_lists() {
	make_apt_state "$1"
	apt_in "$1" apt-get update >"$1/update.log" 2>&1 || true
}

# host_mirror Debian|Debian-Security: the address from which the host takes that archive, if any.
host_mirror() {
	local state=$CACHE/apt/host

	once "$state" "$(date +%F) $(digest /etc/apt/sources.list* /dev/null 2>/dev/null)" \
		fetch_host_lists "$state"
	# shellcheck disable=SC2016 # apt expands it
	apt_in "$state" apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Label: $1" \
		'Component: main' | awk 'NR == 1'
}

debian_mirror() {
	host_mirror Debian | grep . && return
	rm -f "$CACHE/apt/host/.done"
	die "no source of apt gave Debian's main archive. See $CACHE/apt/host/update.log for the" \
		"network, or add one in /etc/apt/sources.list.d"
}

# sources_of ARCHIVE: its lines for a sources.list.
sources_of() {
	local suite=${1%/*} mirror security

	mirror=$(debian_mirror) || exit
	case $1 in
	*/source)
		echo "deb-src $mirror $suite main"
		return
		;;
	*-backports/*)
		echo "deb $mirror ${suite%-backports} main"
		;;
	bookworm/* | trixie/*)
		security=$(host_mirror Debian-Security)
		[ -z "$security" ] || echo "deb $security $suite-security main"
		;;
	esac
	echo "deb $mirror $suite main"
}

# private_apt ARCHIVE TOOL ARG...: call update_lists first.
private_apt() {
	local state=$CACHE/apt/$1 arch=() preferred=''

	[ "${1#*/}" = source ] ||
		arch=(-o "APT::Architecture=${1#*/}" -o "APT::Architectures::=${1#*/}")
	[[ $1 != *-backports/* ]] || preferred=${1%/*}
	apt_in "$state" "$2" -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=- \
		-o "APT::Default-Release=$preferred" "${arch[@]}" "${@:3}"
}

# The lists are good for a day: the mirrors drop superseded versions.
update_lists() {
	once "$CACHE/apt/$1" "$(date +%F)" fetch_lists "$1"
}

fetch_lists() {
	local state=$CACHE/apt/$1

	make_apt_state "$state"
	sources_of "$1" >"$state/sources.list"
	(logged "$state/update.log" private_apt "$1" apt-get update --error-on=any) ||
		die "apt's mirror does not give Debian's $1. Check the network and that" \
			"debian-archive-keyring is current, or put a full mirror first in apt's sources"
}

# depends_on ARCHIVE PACKAGE PATTERN: the first dependency of PACKAGE that matches.
depends_on() {
	update_lists "$1"
	private_apt "$1" apt-cache depends "$2" |
		awk -v re="$3" '/Depends:/ && $2 ~ re && !n++ { print $2 } END { exit !n }' ||
		die "Debian's $1 has no $2 that depends on $3"
}

# fetch_files ARCHIVE DIR download|source NAME...: the files of packages, in an emptied DIR.
fetch_files() {
	rm -rf "$2"
	mkdir -p "$2"
	update_lists "$1"
	(cd "$2" && logged "$2.log" private_apt "$1" apt-get "$3" --download-only "${@:4}") ||
		die "could not fetch ${*:4} from Debian's $1. If the mirror has moved on, remove" \
			"$CACHE/apt/$1 and try again"
}

# unpack_packages ARCHIVE DIR PACKAGE...
unpack_packages() {
	local deb

	fetch_files "$1" "$2/debs" download "${@:3}"
	for deb in "$2"/debs/*.deb; do
		dpkg -x "$deb" "$2"
	done
	rm -r "$2/debs"
}

# unpack_with_dependencies ARCHIVE DIR PACKAGE...: the packages and all that they need.
unpack_with_dependencies() {
	local plan packages

	update_lists "$1"
	plan=$(private_apt "$1" apt-get -s --no-install-recommends install "${@:3}") ||
		die "Debian's $1 cannot provide ${*:3}: $plan"
	mapfile -t packages < <(awk '$1 == "Inst" { print $2 }' <<<"$plan")
	unpack_packages "$1" "$2" "${packages[@]}"
}

# unpack_runnable SUITE DIR PACKAGE...: programs of any release, which run from DIR on its libraries.
unpack_runnable() {
	local libs=$2/usr/lib/x86_64-linux-gnu:$2/lib/x86_64-linux-gnu loader file

	unpack_with_dependencies "$1/amd64" "${@:2}"
	loader=$(find "$2" -type f -name ld-linux-x86-64.so.2)
	find "$2/usr" -type f -executable ! -name '*.so*' ! -name '*.elf' | while read -r file; do
		# Scripts stay as they are.
		cmp -s -n 4 "$file" "$loader" || continue
		mv "$file" "$file.elf"
		# shellcheck disable=SC2016 # they are the wrapper's
		printf '#!/bin/sh\nexec "%s" --library-path "%s" --argv0 "$0" "%s" "$@"\n' \
			"$loader" "$libs" "$file.elf" >"$file"
		chmod +x "$file"
	done
}

# unpack_source_package SUITE NAME DIR: with Debian's patches, as DIR.
unpack_source_package() {
	say "fetching the source of $2 from Debian's $1"
	need_packages dpkg-dev
	fetch_files "$1/source" "$3.files" source "$2"
	rm -rf "$3"
	logged "$3.log" dpkg-source --no-copy --no-check -x "$3.files"/*.dsc "$3"
	rm -r "$3.files"
}
