# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Whatever Debian's programs achieve under the stock driver, they achieve under this one.
# lanes: debian debian-newest
# needs: swupdate

# shellcheck source=tests/guest/clients-lib.sh
. /host/clients-lib.sh

# A client is a pair of functions of the round: run_CLIENT writes the target, and check_CLIENT
# looks at its cells. These clients unlock what they write; the others do not.
UNLOCKING="env env_partition env_redundant swupdate erase_unlock unlock_flashcp"
PLAIN="flashcp erase mtd_debug flashrom ubi"
STEPS=60

# image ROUND: /tmp/image, to fill the target.
image() {
	rm -f /tmp/image
	mtdop fill /tmp/image 0 "$LENGTH" $((10 + $1))
}

holds_image() {
	target_holds /tmp/image
}

run_env() { environment 1 && fw_setenv "round$1" "$1"; }
check_env() { saved "$1"; }

run_env_partition() { environment 1 /dev/mtd1 0 && fw_setenv "round$1" "$1"; }
check_env_partition() { saved "$1"; }

run_env_redundant() { environment 2 && fw_setenv "round$1" "$1"; }
check_env_redundant() { saved "$1"; }

run_swupdate() { update "$1"; }
check_swupdate() { updated "$1"; }

run_flashcp() { image "$1" && flashcp /tmp/image /dev/mtd1; }
check_flashcp() { holds_image; }

# A script that ignores a failure of flash_unlock, as many chips have no locking under stock.
run_unlock_flashcp() { flash_unlock /dev/mtd1; run_flashcp "$1"; }
check_unlock_flashcp() { holds_image; }

# erase_target ROUND [OPTION]: block by block in the first round, and as a whole in the second.
erase_target() {
	preload "$START" "$LENGTH" 1
	flash_erase -q ${2:+"$2"} /dev/mtd1 0 $(($1 == 1 ? LENGTH / ERASE : 0))
}

run_erase() { erase_target "$1"; }
check_erase() { cells "$START" "$LENGTH" 0; }

run_erase_unlock() { erase_target "$1" -u; }
check_erase_unlock() { check_erase; }

run_mtd_debug() {
	image "$1" && mtd_debug erase $MTD "$START" "$LENGTH" &&
		mtd_debug write $MTD "$START" "$LENGTH" /tmp/image
}
check_mtd_debug() { holds_image; }

run_flashrom() { image "$1" && flashrom -p linux_mtd:dev=1 -w /tmp/image; }
check_flashrom() { holds_image; }

# with_ubi COMMAND...: run it while the target is attached. UBI is loaded for no longer, as
# swupdate would try to attach every MTD.
with_ubi() {
	local status=0

	modprobe ubi
	ubiattach -m 1 && "$@" || status=$?
	rmmod ubi
	return $status
}

fill_volume() {
	ubimkvol /dev/ubi0 -N data -t static -s 8KiB && ubiupdatevol /dev/ubi0_0 /tmp/volume
}

run_ubi() {
	image "$1" && head -c $((8 * K)) /tmp/image >/tmp/volume &&
		ubiformat -q -y /dev/mtd1 && with_ubi fill_volume
}

# UBI chooses the blocks, so it must find the volume again, in what the cells really hold.
check_ubi() {
	with_ubi cmp /dev/ubi0_0 /tmp/volume && target_holds /dev/mtd1
}

# place bottom|edge|middle|top KIB: the target. One at the edge ends with the first 256 KiB.
place() {
	case $1 in
	bottom) target 0 $(($2 * K)) ;;
	edge) target $((BOOT - $2 * K)) $(($2 * K)) ;;
	middle) target $((SIZE / 2 + 68 * K)) $(($2 * K)) ;;
	top) target $((SIZE - $2 * K)) $(($2 * K)) ;;
	esac
}

# play CLIENT: set CELLS to right if every round has the right cells, and EXIT to the last failure.
play() {
	local round rounds="1 2"

	# The third call is the first that overwrites a copy which fw_setenv has made obsolete.
	[ "$1" != env_redundant ] || rounds="1 2 3"
	CELLS=right EXIT=0
	for round in $rounds; do
		"run_$1" "$round" || EXIT=$?
		"check_$1" "$round" || CELLS=wrong
	done
}

neighbours() {
	[ "$START" = 0 ] || mtdop islocked $MTD $((START - ERASE)) "$ERASE"
	[ $((START + LENGTH)) = "$SIZE" ] || mtdop islocked $MTD $((START + LENGTH)) "$ERASE"
}

# foresee CLIENT PROTECTION PLACE: say under which drivers the client must succeed.
foresee() {
	case $2:$3 in
	*open:* | *boot:middle | *boot:top)
		# flash_erase -u gives up where the driver has no locking.
		[ "$1:$STOCK_LOCKS" = erase_unlock:no ] && echo ours || echo both
		return
		;;
	esac
	if [ "$1" = flashrom ] && flashrom_unprotects; then
		echo ours
		return
	fi
	case " $PLAIN " in
	*" $1 "*) echo neither; return ;;
	esac
	# The stock driver unlocks only from the open end of a range, and knows no block locks.
	case $STOCK_LOCKS:$2:$3 in
	yes:all:bottom) echo both ;;
	*) echo ours ;;
	esac
}

# Changing the driver is slow, so stock plays all cases first. stock_CASE leaves its result in
# $RESULT, and CASE then plays under this driver.

# What stock can do with a chip differs between kernels. On the main lane, every case must run.
stock_differs() {
	[ "${LANE:-}" != debian ] || fail "the stock driver $1"
	skip "this kernel's stock driver $1"
}

# Set STOCK_LOCKS to yes or no.
ask_stock() {
	! grep -q 'unrecognized JEDEC id' "$RESULT.log" || stock_differs "lacks the chip"
	STOCK_LOCKS=yes
	! grep -q 'islocked: EOPNOTSUPP' "$RESULT.log" || STOCK_LOCKS=no
}

need_stock_locks() {
	ask_stock
	[ $STOCK_LOCKS = yes ] || stock_differs "does not lock the chip"
}

stock_compare() {
	local client="$1" name="$2" protection="$3" where="$4" kib="$5"

	shift 5
	board "$name" "$protection" "$@"
	place "$where" "$kib"
	play "$client"
	echo "$CELLS $EXIT" >"$RESULT"
}

# compare CLIENT CHIP PROTECTION PLACE KIB [SETTING]...
compare() {
	local client="$1" name="$2" protection="$3" where="$4" kib="$5" stock stock_exit works before

	shift 5
	ask_stock
	board "$name" "$protection" "$@"
	read -r stock stock_exit <"$RESULT" || fail "stock did not play: $(tail "$RESULT.log")"
	works=$(foresee "$client" "$protection" "$where")
	[ "$works:$stock" != both:wrong ] ||
		fail "nothing to compare with, as stock has failed: $(tail "$RESULT.log")"

	place "$where" "$kib"
	before=$(neighbours)
	play "$client"
	echo "# stock: $stock cells, exit status $stock_exit"
	nothing_else_changed
	is "$(neighbours)" "$before" "the locks of the neighbours"
	if [ "$works:$stock" = neither:wrong ]; then
		cells "$START" "$LENGTH" 1
		return
	fi
	is "$CELLS" right cells
	is "$EXIT" 0 "exit status"
}

stock_random_clients() {
	local name="$1" protection="$2" seed="$3"

	shift 3
	board "$name" "$protection" "$@"
	block-clients stock "$seed" $STEPS >"$RESULT"
}

# random_clients CHIP PROTECTION SEED [SETTING]...
random_clients() {
	local name="$1" protection="$2" seed="$3" right

	shift 3
	ask_stock
	board "$name" "$protection" "$@"
	read -r right <"$RESULT" || fail "stock did not play: $(tail "$RESULT.log")"
	echo "# stock: right cells in $right of $STEPS steps"
	case $STOCK_LOCKS:$protection in
	no:*open) is "$right" $STEPS "right steps under stock" ;;
	*:*open | *:*boot | yes:all) holds "$right > 0" ;;
	esac
	right=$(block-clients w25 "$seed" $STEPS)
	is "$right" $STEPS "right steps"
}

# lock_ends: MEMLOCK from either end of the chip, in lengths that need rounding, CMP or both.
# Print each request that succeeds, and how much the chip then protects.
lock_ends() {
	local length start

	for length in $((320 * K)) $((SIZE / 2 + 512 * K)) $((SIZE - SIZE / 4)) $((SIZE - 320 * K)); do
		for start in 0 $((SIZE - length)); do
			mtdop lock $MTD $start $length || continue
			echo "$start $length $(($(chip_protects | cut -d' ' -f3)))"
			mtdop unlock $MTD 0 "$SIZE"
		done
	done
}

stock_locks_no_less() {
	chip "$@" width=1 timing=instant
	lock_ends >"$RESULT"
}

# locks_no_less CHIP [SETTING]...: newer cores lock more of these chips, and with CMP.
locks_no_less() {
	local start length protected

	need_stock_locks
	[ -s "$RESULT" ] || fail "stock has locked nothing: $(tail "$RESULT.log")"
	chip "$@" width=1 timing=instant
	lock_ends >/tmp/ours
	while read -r start length protected; do
		holds "$(sed -n "s/^$start $length //p" /tmp/ours | grep . || echo -1) >= $protected"
		echo "# stock: $protected of $length at $start"
	done <"$RESULT"
}

# Stock takes a WEL that a refused write has left for a failure of its next status write.
stock_random_locks() {
	chip "$1" "$3" timing=instant "sr2=${4:-0}" refusal_clears_wel=1
	lock-versus stock "$2" "${SEED:-20261220}" >"$RESULT"
	echo "QE was turned on: $(($(state stored_sr2) & ~${4:-0} & 2))"
}

# random_locks CHIP TABLE SETTING [SR2]
random_locks() {
	need_stock_locks
	[ -s "$RESULT" ] || fail "stock did not play: $(tail "$RESULT.log")"
	! grep -q 'QE was turned on: 2' "$RESULT.log" ||
		stock_differs "sets QE as it locks, and so turns /WP off"
	chip "$1" "$3" timing=instant "sr2=${4:-0}" refusal_clears_wel=1
	lock-versus w25 "$2" <"$RESULT"
}

# c CASE [ARG]...: one case, under the driver whose turn it is.
c() {
	RESULT="/tmp/stock/$*"
	if [ "$DRIVER" = w25 ]; then
		t "$@"
	elif is_chosen "$@"; then
		(set -e; half=stock_$1; shift; "$half" "$@") >"$RESULT.log" 2>&1
		{ dmesg | grep JEDEC; mtdop islocked $MTD 0 1; } >>"$RESULT.log" 2>&1
	fi
}

# pick N WORD...: the words in turn, as N counts up.
pick() {
	shift $((1 + $1 % ($# - 1)))
	echo "$1"
}

# sizes CLIENT: the sizes of a target that suit it, in KiB.
sizes() {
	case $1 in
	env_redundant) echo 8 16 24 ;;
	env*) echo 4 8 12 ;;
	flashrom) echo 4 16 64 ;;
	ubi) echo 64 ;;
	*) echo 4 12 64 ;;
	esac
}

# sample CHIP PROTECTION: some clients on that board. They, the places and the sizes take turns.
# shellcheck disable=SC2046,SC2086 # these are lists of words
sample() {
	local client next=$((2 * turn / 3 + turn / 9))

	for client in $(pick $next $UNLOCKING) $(pick $((next + 1)) $UNLOCKING) \
		$(pick $((turn / 3)) $PLAIN); do
		c compare "$client" "$1" "$2" $(pick $((turn + turn / 12)) bottom top edge middle) \
			$(pick $((turn + turn / 9)) $(sizes "$client"))
		turn=$((turn + 1))
	done
}

all_cases() {
	local name protection protections turn=0

	for name in $(echo "$BOARDS" | cut -d' ' -f1); do
		describe "$name"
		protections="open boot all wps-open wps-boot wps-all"
		# The smaller chips have had the whole round.
		case $name in
		w25r256jv | w25q128fv | w25q512jv) protections="boot wps-boot" ;;
		w25q32jv | w25q128j?) protections="open boot" ;;
		esac
		for protection in $protections; do
			[ "$SR3_WPS:${protection%-*}" = -:wps ] || by_part "$name" sample "$name" "$protection"
		done
	done

	# The top of an open chip, where a lock of one sector succeeds, and a boot loader's own blocks.
	c compare env w25q40bv open top 8
	c compare env_redundant w25q16rv open top 16
	slow c compare env w25q16jv wps-open bottom 8
	c compare swupdate w25q16rv all bottom 64
	slow c compare swupdate w25q16jv wps-boot edge 64
	slow c compare swupdate w25q16jv wps-open bottom 12
	c compare erase_unlock w25q16rv open middle 12
	slow c compare swupdate w25q128jv all bottom 64
	slow c compare env w25q128jw wps-all top 8

	for name in w25q40bv w25q16rv; do
		c compare env $name open top 8 width=1 wp=low
		c compare env_redundant $name open bottom 8 width=1 wp=low
		c compare env_partition $name boot edge 8 width=1 wp=low
	done
	c compare swupdate w25q16rv all bottom 12 width=1 wp=low
	slow c compare erase_unlock w25q16jv wps-all middle 12 width=1 wp=low

	c random_clients w25q40bv open 1
	c random_clients w25q40bv boot 2
	c random_clients w25q16rv all 3
	c random_clients w25q16rv open 4 width=1 wp=low
	slow c random_clients w25q16jv boot 5 width=1
	slow c random_clients w25q16jv wps-open 6
	slow c random_clients w25q16jv wps-boot 7
	slow c random_clients w25q16jv wps-all 8

	for name in w25q128jv w25q32jv; do
		c locks_no_less $name
	done
	c random_locks w25q128jv w25q128jv width=4 2
	c random_locks w25q32jv w25q32jv width=1
	slow c random_locks w25q16rv w25q16rv width=1 4
	slow c random_locks w25q16jv w25q16jv width=4 2
	# Older cores do not lock these, or take the wrong bit for TB.
	if stock_has HAS_SR2_CMP_BIT6; then
		c locks_no_less w25q01nw
		c locks_no_less w25q256jw
	fi
}

mkdir /tmp/stock
for DRIVER in stock w25; do
	all_cases
done
done_testing
