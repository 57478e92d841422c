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
