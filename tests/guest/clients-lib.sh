# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Boards, and Debian's programs that write to their flash, for the suites that need swupdate.

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

cp -rlf /host/swupdate/* /
seq 100 | sed 's/.*/variable&=the value of variable &, long enough to fill sectors/' >/tmp/variables
ENV_CONFIG=/etc/fw_env.config
BOOT=$((256 * K))

# From the datasheets: the SR1 that protects the first 256 KiB, the SR1 that protects everything,
# and the factory's SR3 with WPS added. A chip that is added here joins the differential suite.
BOARDS="
w25q40bv  0x2c 0x1c -
w25q16rv  0x2c 0x1c -
w25q16jv  0x2c 0x1c 0x64
w25q64fv  0x28 0x1c -
w25r256jv 0x4c 0x3c 0x44
w25q32jv  0x2c 0x1c 0x64
w25q128fv 0x24 0x1c 0x64
w25q128jv 0x24 0x1c 0x64
w25q128jw 0x24 0x1c 0x64
w25q512jv 0x4c 0x3c 0x64
"

# describe CHIP: set SR1_BOOT, SR1_ALL and SR3_WPS.
describe() {
	# shellcheck disable=SC2034
	read -r _ SR1_BOOT SR1_ALL SR3_WPS <<-END
		$(echo "$BOARDS" | grep "^$1 ")
	END
}

# unlock_units FROM: clear the block locks from there to the end, as a boot loader would.
unlock_units() {
	local at="$1"

	while [ "$at" -lt "$SIZE" ]; do
		control lock_unit "$at" 0
		at=$((at + (at < 64 * K || at >= SIZE - 64 * K ? 4 * K : 64 * K)))
	done
}

# windows COMMAND...: run it with the start and the length of each part of the chip that holds a
# pattern. Above 2 MiB those are both ends and the middle, where all targets and their aliases lie.
windows() {
	if [ "$SIZE" -le $((2 * M)) ]; then
		"$@" 0 "$SIZE"
		return
	fi
	"$@" 0 $((512 * K))
	"$@" $((SIZE / 2 - 256 * K)) $((768 * K))
	"$@" $((SIZE - 512 * K)) $((512 * K))
}

fill_window() {
	preload "$1" "$2" 1
}

check_window() {
	local end=$(($1 + $2))

	if [ "$START" -ge $end ] || [ $((START + LENGTH)) -le "$1" ]; then
		cells "$1" "$2" 1
		return
	fi
	cells "$1" $((START - $1)) 1
	cells $((START + LENGTH)) $((end - START - LENGTH)) 1
}

# board CHIP PROTECTION [SETTING]...: a chip as /dev/mtd0, full of the pattern of seed 1.
# Nothing, the first 256 KiB or everything is protected: by a range with PROTECTION open, boot or
# all, and by block locks with wps-open, wps-boot or wps-all. Probe would unlock a chip whose
# block locks are all set, so wps-all leaves the block at three quarters of the chip open.
board() {
	local name="$1" protection="$2"

	shift 2
	describe "$name"
	case $protection in
	boot) set -- "sr1=$SR1_BOOT" "$@" ;;
	all) set -- "sr1=$SR1_ALL" "$@" ;;
	wps-*) set -- "sr3=$SR3_WPS" "$@" ;;
	esac
	# The stock driver cannot set QE on an RV part, and fails its probe on four lines without.
	case "$name $*" in
	*width=1*) ;;
	w25q??rv*) set -- sr2=0x06 "$@" ;;
	esac
	new_chip "$name" timing=instant "$@"
	case $protection in
	wps-open) unlock_units 0 ;;
	wps-boot) unlock_units $BOOT ;;
	wps-all) control lock_unit $((SIZE - SIZE / 4)) 0 ;;
	esac
	windows fill_window
	probe
	control clear_stats
}

# target START LENGTH: what the client is to write, which is also /dev/mtd1.
target() {
	START=$(($1)) LENGTH=$(($2))
	mtdpart add $MTD target $START $LENGTH
}

nothing_else_changed() {
	windows check_window
}

# target_holds FILE
target_holds() {
	dd if="$SIM/array" bs=4096 skip=$((START / 4096)) count=$((LENGTH / 4096)) status=none |
		cmp - "$1"
}

# environment COPIES [DEVICE OFFSET]: the target holds that many copies of an environment, which
# fw_setenv reaches at OFFSET of DEVICE. The first call starts from the default variables.
environment() {
	local size=$((LENGTH / $1)) device="${2:-$MTD}" offset="${3:-$START}" at=0

	rm -f $ENV_CONFIG /tmp/cells.config
	while [ $at -lt "$LENGTH" ]; do
		printf '%s %#x %#x 0x1000\n' "$device" $((offset + at)) $size >>$ENV_CONFIG
		printf '%s %#x %#x\n' "$SIM/array" $((START + at)) $size >>/tmp/cells.config
		at=$((at + size))
	done
	head -n $((size / 80)) /tmp/variables >/etc/u-boot-initial-env
}

# saved ROUND: the cells hold the default variables, and those of "fw_setenv roundN N" so far.
saved() {
	{
		cat /etc/u-boot-initial-env
		seq "$1" | sed 's/.*/round&=&/'
	} | sort >/tmp/expected
	fw_printenv -c /tmp/cells.config -f /dev/null | sort | cmp - /tmp/expected
}

# update VERSION: swupdate's flash handler fills the target, from a local file. Its own report
# counts, as its exit status is sometimes 1 after a success, under the stock driver too.
update() {
	swupdate -H board:1 -k /updates/cert.pem -i "/updates/$((LENGTH / K))-$1.swu" 2>&1 |
		awk '{ print } /SWUPDATE successful/ { ok = 1 } END { exit !ok }'
}

updated() {
	target_holds "/updates/$((LENGTH / K))-$1.img"
}
