# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# What every guest suite starts with. Expected values come from the datasheets.

# shellcheck source=tests/ktap.sh
. /host/ktap.sh
PATH=/host/bin:$PATH

SIM=/sys/kernel/debug/w25sim/0
SPI=/sys/bus/spi/devices/spi0.0
W25=$SPI/w25
MTD=/dev/mtd0
K=1024
M=1048576
PARTS="w25q40bv w25q16rv w25q64fv w25q257fv w25r256jv"
CHIPS="$PARTS w25q16jv w25q64jv w25q256fv w25q256jv w25q40rl"
LARGE_CHIPS="w25q257fv w25r256jv w25q256fv w25q256jv"
# ID:CHIP:MIB for the IDs that no chip in CHIPS has: the oldest emulated holder, or a sibling of it.
ID_HOLDERS="ef4014:w25q80dv:1 ef4015:w25q16bv:2 ef4016:w25q32bv:4 ef4018:w25q32bv:16
ef4020:w25q512jv:64 ef4021:w25q01jv:128 ef4022:w25q01rv:256 ef7016:w25q32jv:4 ef7017:w25q32jv:8
ef7018:w25q32jv:16 ef7019:w25q512jv:32 ef7020:w25q512jv:64 ef7021:w25q01jv:128 ef7022:w25q02jv:256
ef6015:w25q32dw:2 ef6016:w25q32dw:4 ef6017:w25q32dw:8 ef6018:w25q64fw:16 ef6019:w25q256jw:32
ef6020:w25q512nw:64 ef6021:w25q01nw:128 ef8016:w25q128jw:4 ef8017:w25q128jw:8 ef8018:w25q128jw:16
ef8019:w25q256jw:32 ef8020:w25q512nw:64 ef8021:w25q01nw:128 ef8022:w25q01nw:256"
# The stock driver fails under the other outcome of these switches, and leaves nothing to compare.
STOCK_NEEDS="late_power_up=0 float_mode_byte=0 drops_whole_pair=0"
# Settings with which the board opts in.
FASTEST=props=winbond,fastest-read
QUAD=props=winbond,quad-program
SUSPEND=props=winbond,erase-suspend
MODULES=/lib/modules/$(uname -r)

# by_part CHIP COMMAND...: its cases are slow ones, unless the chip is one of the five parts.
by_part() {
	case " $PARTS " in
	*" $1 "*) shift; "$@" ;;
	*) shift; slow "$@" ;;
	esac
}

# The mips lane has the smallest build of the driver, which leaves large chips to the stock one.
in_small_build() {
	[ "$(uname -m)" = mips ]
}
! in_small_build || PARTS="w25q40bv w25q16rv w25q64fv"

# whole COMMAND...: it needs more of the driver than the smallest build has.
whole() {
	in_small_build || "$@"
}

after_case() {
	[ ! -e $SIM/violations ] || is "$(cat $SIM/violations)" "" violations
}

control() {
	echo "$*" >$SIM/control
}

state() {
	local key value

	while IFS='=' read -r key value; do
		[ "$key" != "$1" ] || echo "$value"
	done <$SIM/state
}

# count KEY...: the sum of these statistics.
count() {
	awk -F= -v keys=" $* " 'index(keys, " " $1 " ") { n += $2 } END { printf "%.0f\n", n }' \
		$SIM/stats
}

# driver w25|stock|FILE: which spi-nor.ko drives the chip.
driver() {
	local file="$1"

	[ "$1" != w25 ] || file=$MODULES/spi-nor.ko
	[ "$1" != stock ] || file=/modules/stock/spi-nor.ko
	[ "$(cat /tmp/driver 2>/dev/null || echo "$MODULES/spi-nor.ko")" != "$file" ] || return 0
	[ ! -e /sys/module/w25_legacy_host ] || rmmod w25_legacy_host
	rmmod spi_nor
	insmod "$file"
	echo "$file" >/tmp/driver
}

# stock_has TEXT: whether this kernel's own driver is one of those that have the text in them.
stock_has() {
	strings /modules/stock/spi-nor.ko | grep -qF "$1"
}

# From version 1.4 on, flashrom lifts the protection for a write, and puts it back afterwards.
flashrom_unprotects() {
	flashrom --version | grep -Eq '^flashrom v?(1\.([4-9]|[1-9][0-9])|[2-9])'
}

# new_chip NAME [KEY=VALUE]...: a chip from the factory, not yet probed.
new_chip() {
	local limits=''

	case ${DRIVER:-} in stock | *rpmc-alone*) limits=$STOCK_NEEDS ;; esac
	[ ! -e /sys/module/w25sim ] || rmmod w25sim
	echo 0 >/sys/bus/spi/drivers_autoprobe
	driver "${DRIVER:-w25}"
	# shellcheck disable=SC2086
	insmod "$MODULES/w25sim.ko" ${SWITCHES:-} $limits "chip=$*"
	dmesg -c >/dev/null
	SIZE=$(stat -c %s $SIM/array)
}

# probe [DRIVER]
probe() {
	[ $# = 0 ] || echo "$1" >$SPI/driver_override
	echo spi0.0 >"/sys/bus/spi/drivers/${1:-spi-nor}/bind"
	[ $# = 0 ] || echo >$SPI/driver_override
	ERASE=$(cat /sys/class/mtd/mtd0/erasesize 2>/dev/null || true)
}

probe_fails() {
	fails "No such" sh -c "echo spi0.0 >/sys/bus/spi/drivers/spi-nor/bind"
}

unbind() {
	echo spi0.0 >$SPI/driver/unbind
}

# chip NAME [KEY=VALUE]...: a chip from the factory, as /dev/mtd0.
chip() {
	new_chip "$@"
	probe
}

# written_chip NAME [KEY=VALUE]...: with something in it, as on a board that has booted.
written_chip() {
	new_chip "$@"
	preload 0 $K 3
	probe
}

power_cycle() {
	unbind
	control power_cycle
	probe
}

# set_attr NAME VALUE: its error goes to standard error.
set_attr() {
	echo "$2" >"$W25/$1"
}

# preload and cells OFFSET LENGTH SEED: write and check the memory past the bus.
preload() {
	mtdop fill $SIM/array "$@"
}

cells() {
	mtdop check $SIM/array "$@"
}

# round_trip OFFSET LENGTH: erase, write and read, and compare with the cells.
round_trip() {
	preload "$1" "$2" 1
	mtdop erase $MTD "$1" "$2"
	cells "$1" "$2" 0
	mtdop fill $MTD "$1" "$2" 2
	cells "$1" "$2" 2
	mtdop check $MTD "$1" "$2" 2
}

# Both sides of the middle, which is the 16 MiB line of a large part, and no alias.
works() {
	preload 0 $((64 * K)) 3
	round_trip $((SIZE / 2 - ERASE)) $((2 * ERASE))
	cells 0 $((64 * K)) 3
	cells $((SIZE - 64 * K)) $((64 * K)) 0
}

# What a boot ROM needs: SPI mode, the address mode of ADP, EAR 0, nothing pending.
bootable() {
	local key value sr3 ads

	while IFS='=' read -r key value; do
		case $key in
		qpi | ear | busy | suspended | powerdown | continuous | read_params | die | wel_dies)
			is $((value)) 0 "$key" ;;
		sr1) is $((value & 2)) 0 WEL ;;
		sr3) sr3=$value ;;
		ads) ads=$value ;;
		esac
	done <$SIM/state
	is "$ads" $((SIZE > 16 * M && sr3 & 2)) ADS
}

# As a kernel without CONFIG_MTD_PARTITIONED_MASTER shows a board, until /sys/class/mtd is unmounted.
hide_the_whole_chip() {
	local folder mtd

	folder=$(mktemp -d)
	for mtd in /sys/class/mtd/mtd*[0-9]; do
		[ "${mtd##*/}" = mtd0 ] || ln -s "$(realpath "$mtd")" "$folder"
	done
	mount --bind "$folder" /sys/class/mtd
}

otp_layout() {
	flash_otp_info -u $MTD 2>/dev/null | grep ^block || true
}

# The last change of what the chip protects.
chip_protects() {
	tail -n 1 $SIM/protection_log
}

in_debug_lane() {
	[ -e /sys/kernel/debug/kmemleak ]
}

no_leaks() {
	echo scan >/sys/kernel/debug/kmemleak
	# Young objects are not reported.
	sleep 6
	echo scan >/sys/kernel/debug/kmemleak
	is "$(cat /sys/kernel/debug/kmemleak)" "" leaks
}

# The last case of a suite that runs in several lanes, whichever others were chosen.
leak_check() {
	! in_debug_lane || CASE='' t no_leaks
}

# sfdp_patched CHIP OFFSET HEX: the chip's own table with bytes replaced, for sfdp=.
sfdp_patched() {
	local hex

	new_chip "$1"
	probe spidev
	hex=$(spiop /dev/spidev0.0 5a000000ff 256)
	awk -v hex="$hex" -v at=$(($2 * 2)) -v new="$3" \
		'BEGIN { print substr(hex, 1, at) new substr(hex, at + length(new) + 1) }'
}

# exits STATUS MESSAGE ARGUMENT...: of w25ctl.
exits() {
	local expected="$1" message="$2" status=0 output

	shift 2
	output=$(w25ctl "$@" 2>&1) || status=$?
	is $status "$expected" "status of $* ($output)"
	has "$output" "$message"
}

COUNTER=/sys/class/rpmc/rpmc0/counter0
ROOT_KEY=5b62bbdc7a80233d1a6e166ccae6c0e01672ac3ca23d9e9ca86e41a1ba298c6a

# rpmc_chip [SETTING]...: a W25R256JV whose counter 0 has its root key, written and bound.
rpmc_chip() {
	chip w25r256jv "$@"
	echo $ROOT_KEY >/tmp/key
	w25ctl rpmc provision 0 --key-file /tmp/key --permanent
	w25ctl rpmc bind 0 --key-file /tmp/key
}

# An increment counts once if it succeeds, and at most once if it fails.
increment_despite_fault() {
	local before

	before=$(state counter0)
	if echo "$before" >$COUNTER/increment; then
		is "$(state counter0)" $((before + 1))
	fi
	holds "$(state counter0) - $before <= 1"
}

# manual_function PAGE NAME...: the text of shell functions that the page defines.
manual_function() {
	local page="$1" name

	shift
	for name; do
		sed -n "/^   $name() {/,/^   }/p" "/host/$page.rst"
	done
}

# manual_is_true PAGE: its commands print what it shows, but for serials, versions and times.
# Commands are blocks of "sh", and lines of "console" blocks after "# "; a comment ".. unseen: COMMAND"
# stands for what the text tells in words. Output is blocks of "text", and the rest of "console".
manual_is_true() {
	local varies='s/^\(key_id\|unique_id\|kernel\|version\): .*/\1/; s/\(took\|up to\) [0-9.]* ms/\1/'

	varies="$varies; s/ *[0-9.]* ms  0x[0-9a-f]* / /"

	awk '/^\.\. code-block:: / { kind = $3; indent = 0; next }
		sub(/^\.\. unseen: /, "") { print "{ " $0 "; } >/dev/null" >"/tmp/steps"; kind = "" }
		/^[^ ]/ { kind = "" }
		!/[^ ]/ || kind !~ /^(sh|console|text)$/ { next }
		!indent { indent = match($0, /[^ ]/) }
		{ $0 = substr($0, indent) }
		kind == "sh" || (kind == "console" && sub(/^# /, "")) { print >"/tmp/steps"; next }
		{ print }' "/host/$1.rst" | sed "$varies" >/tmp/shown
	# shellcheck source=/dev/null
	(set +e && . /tmp/steps) 2>&1 | sed "$varies; /^$/d" | diff /tmp/shown -
}
