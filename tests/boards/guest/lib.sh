# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# tests/guest/lib.sh, for a chip that lives in QEMU behind the controller of $BOARD.

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# From the datasheets: the SR1 that protects the first 256 KiB; whether the part has block
# locks; whether it has RPMC; whether its suspend is documented.
FACTS="
w25q40bv  0x2c no  no  yes
w25q16rv  0x2c no  no  yes
w25q64fv  0x28 no  no  yes
w25q257fv 0x4c yes no  yes
w25r256jv 0x4c yes yes yes
w25q01jv  0x4c yes no  no
"

CONTROLLER=$(realpath /sys/class/spi_master/spi0/device)
CONTROLLER_DRIVER=$(realpath "$CONTROLLER/driver")

# describe CHIP: set SR1_BOOT, HAS_LOCKS, HAS_RPMC and SUSPENDS.
describe() {
	local name

	while read -r name SR1_BOOT HAS_LOCKS HAS_RPMC SUSPENDS; do
		[ "$name" != "$1" ] || return 0
	done <<-END
		$FACTS
	END
	fail "no facts of $1"
}

# new_chip NAME OVERLAY [KEY=VALUE]...: a chip from the factory, in that wiring or layout.
# The controller's driver starts anew too, as it would on another board.
new_chip() {
	local name="$1" overlay="$2"

	shift 2
	[ ! -e "$CONTROLLER/driver" ] || echo "${CONTROLLER##*/}" >"$CONTROLLER_DRIVER/unbind"
	driver "${DRIVER:-w25}"
	dd if="/host/$overlay.dtbo" of=$SIM/../overlay bs=64k status=none
	# Those of the case before have been judged.
	control clear_violations
	echo "chip=$name $*" >$SIM/chip
	read -r SIZE <$SIM/size
	dmesg -c >/dev/null
}

probe() {
	echo "${CONTROLLER##*/}" >"$CONTROLLER_DRIVER/bind"
	read -r ERASE </sys/class/mtd/mtd0/erasesize || fail "no MTD: $(dmesg)"
}

# only_used [START LENGTH]...: in QEMU's image of the chip, all other sectors are blank.
only_used() {
	is "$(xargs <$SIM/used)" "$*" "sectors in use"
}

# partition LABEL: its device.
partition() {
	sed -n "s|^\(mtd[0-9]*\):.*\"$1\"|/dev/\1|p" /proc/mtd
}

hex() {
	od -An -v -tx1 "$@" | tr -d ' \n'
}
