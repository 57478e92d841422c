# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What every host suite starts with: the project's folder, and $tmp to work in.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib/common.sh"
# shellcheck source=scripts/lib/products.sh
. "$TOP/scripts/lib/products.sh"
# shellcheck source=tests/ktap.sh
. "$TOP/tests/ktap.sh"

set +e
cd "$TOP" || exit
tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT

# put_under_git DIR PATH...: commit those paths in a new repository.
put_under_git() {
	git -C "$1" init -q
	git -C "$1" config user.name test
	git -C "$1" config user.email test@example.org
	git -C "$1" add -f "${@:2}"
	git -C "$1" commit -qm base
}

# on_newest FUNCTION: call it with Debian's newest series, if that is supported.
on_newest() {
	local series reason

	series=$(newest_series)
	! reason=$(too_new "$series") || skip "$reason"
	"$1" "$series"
}

# fake_headers DIR VERSION PATCHLEVEL OPTION...
fake_headers() {
	mkdir -p "$1"/include/{config,generated/uapi/linux}
	echo "#define LINUX_VERSION_CODE $(($2 << 16 | $3 << 8))" \
		>"$1/include/generated/uapi/linux/version.h"
	printf '%s\n' "${@:4}" >"$1/include/config/auto.conf"
}
