# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Paths, messages and locking for every host script.

set -euo pipefail
export LC_ALL=C
unset CDPATH
PATH=$PATH:/usr/sbin:/sbin

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=$TOP/build
CACHE=${XDG_CACHE_HOME:-~/.cache}/spi-nor-w25
JOBS=$(nproc 2>/dev/null || echo 1)
HOST_SUITE=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release 2>/dev/null || true)

say() {
	echo "${0##*/}: $*" >&2
}

die() {
	say "$@"
	exit 1
}

# Print the comment block that opens the running script.
usage() {
	sed -n '3,/^$/s/^# \{0,1\}//p' "$0"
}

# need_operands COUNT ARG...: leave with the usage unless there are that many, and no option.
need_operands() {
	[ "${2:-}" != --help ] || { usage; exit; }
	[[ $# -gt $1 && $2 != -* ]] || { usage >&2; exit 2; }
}

# locked FILE COMMAND...: run COMMAND while no other process holds FILE.
locked() {
	local file=$1

	shift
	mkdir -p "${file%/*}"
	(
		flock 9
		"$@"
	) 9>"$file"
}

# logged FILE COMMAND...: keep the output in FILE; show its end on failure.
logged() {
	local log=$1

	shift
	mkdir -p "${log%/*}"
	"$@" >"$log" 2>&1 </dev/null && return
	grep -v "^  CC " "$log" | tail -n 40 >&2 || true
	die "'$1' failed; its whole output is in $log"
}

# once DIR KEY FUNCTION [ARG...]: run FUNCTION unless DIR was finished for KEY,
# on this release of the host.
once() {
	locked "$1.lock" once_locked "$@"
}

once_locked() {
	local dir=$1 key="$HOST_SUITE $2"

	shift 2
	[ "$(cat "$dir/.done" 2>/dev/null)" != "$key" ] || return 0
	mkdir -p "$dir"
	rm -f "$dir/.done"
	"$@"
	echo "$key" >"$dir/.done"
}

# A digest of the names and contents of the files under the given paths.
digest() {
	find "$@" -type f -print0 | sort -z | xargs -0 cksum | cut -d' ' -f1,2 |
		sha256sum | cut -c1-16
}
