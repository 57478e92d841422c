# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Which kernels can take the driver. The patches decide that; the series only says how sure it is.

NOR=drivers/mtd/spi-nor
OLDEST_SERIES=6.1
# Documentation/porting.rst says how each was tested.
TESTED_SERIES="6.1 6.6 6.12 6.18 7.3"

# What a small build can leave out, each as an option MTD_SPI_NOR_W25_*.
# shellcheck disable=SC2034
FEATURES=(ALL_CHIPS SYSFS OPT_IN BLOCK_LOCKS OTP)

is_kernel_tree() {
	[[ -f $1/Makefile && -f $1/$NOR/core.c ]]
}

# kernel_series DIR: "6.12" for a kernel source tree.
kernel_series() {
	awk '$1 == "VERSION" { v = $3 } $1 == "PATCHLEVEL" { print v "." $3; exit }' "$1/Makefile"
}

# check_series SERIES: fail if it is older than any that the driver is written for.
check_series() {
	[[ $1 =~ ^[0-9]+\.[0-9]+$ ]] || { say "'$1' is not a kernel series, such as 6.12"; return 1; }
	! sort -CV <<<"$OLDEST_SERIES"$'\n'"$1" || return 0
	say "Linux $1 is not supported, only $OLDEST_SERIES and later; see Documentation/porting.rst"
	return 1
}

# too_new SERIES: if it is newer than all that were tested, say that the tests leave it out.
too_new() {
	! sort -CV <<<"$1"$'\n'"${TESTED_SERIES##* }" || return 1
	echo "Linux $1 is newer than ${TESTED_SERIES##* }, the newest supported series"
}

say_if_tested() {
	if [[ " $TESTED_SERIES " = *" $1 "* ]]; then
		say "the patches fit; Linux $1 is a tested series"
	else
		say "the patches fit, but Linux $1 is an untested series (tested: ${TESTED_SERIES// /, })." \
			"Prove it with 'make test KERNEL=DIR' before a board depends on it"
	fi
}

# apply_patch DIR PATCH [OPTION]...: only where its context matches to the letter.
apply_patch() {
	patch -d "$1" -p1 -s -f -F0 --no-backup-if-mismatch -r - "${@:3}" <"$2" >&2
}

has_hooks() {
	grep -q 'hooks\.h"' "$1/$NOR/core.c"
}

# has_driver DIR: a patched core counts, and so do the driver's files.
has_driver() {
	[ -e "$1/$NOR/w25/Makefile" ] || has_hooks "$1"
}

# check_vendor DIR NAME: refuse a core that cannot take the driver.
check_vendor() {
	grep -Eq 'spi_nor_get_params\(|nor->params\[' "$1/$NOR/core.c" || return 0
	say "$2 drives stacked and parallel flashes as one, as Xilinx's kernels do. The driver" \
		"does not support that core, not even for a single flash. Nothing was changed"
	return 1
}

# check_core DIR NAME: fail unless the spi-nor core below DIR can be patched. It changes nothing.
check_core() {
	local patch copy status=0

	if has_driver "$1"; then
		say "$2 has the driver already: build it with that kernel"
		return 1
	fi
	check_vendor "$1" "$2" || return
	copy=$(mktemp -d)
	mkdir -p "$copy/$NOR"
	cp --no-preserve=mode "$1/$NOR"/{*.c,Makefile,Kconfig} "$copy/$NOR"
	for patch in "$TOP"/patches/core/*.patch; do
		! apply_patch "$copy" "$patch" || continue
		say "${patch#"$TOP"/} does not apply to $2, whose spi-nor core differs from all known" \
			"ones. Nothing was changed; Documentation/porting.rst tells how to adapt the patch"
		status=1
		break
	done
	rm -r "$copy"
	return $status
}
