# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the suites with a programmer share.

# shellcheck source=tests/host/lib.bash
. "$(dirname "${BASH_SOURCE[0]}")/lib.bash"

SERVER=$tmp/bin/w25sim-serprog

# serve tcp|pty [ARGUMENT]...: sets $server and $programmer. The case's files are in $dir.
serve() {
	local link=(--listen 0) said

	dir=${dir:-$(mktemp -d -p "$tmp")}
	[ "$1" = tcp ] || link=(--pty "$dir/tty")
	exec {said}< <(exec "$SERVER" "${link[@]}" --state "$dir/chip" "${@:2}" 2>"$dir/violations")
	server=$!
	trap 'kill -KILL "$server" 2>/dev/null || true' EXIT
	# shellcheck disable=SC2034
	read -r programmer <&"$said"
}

stop_serving() {
	trap - EXIT
	kill "$server"
	wait "$server"
}

peer() {
	PYTHONPATH=tools/programmer timeout 100 python3 -B tests/host/serprog-peers.py "$@"
}

need_packages gcc libc6-dev make python3
make -s serprog O="$tmp" CFLAGS="-O2 -Wall -Werror" >&2 || exit
