# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Every kind of user at once on four processors. The seed decides all but the scheduling.
# lanes: debian
# cpus on debian: 4

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

SEED=20261220
# The victims have the start of the chip, "stress" its middle and the locker its end.
SPAN=$((128 * K))

# repeat FUNCTION: call it with a new $random each time, until all have had their rounds.
repeat() {
	local random=$((SEED % 65537)) rounds=0

	while [ ! -e /tmp/done ]; do
		random=$(((random * 75 + 74) % 65537))
		"$1"
		rounds=$((rounds + 1))
		[ $rounds != 4 ] || echo "$1" >>/tmp/warm
	done
}

erased_up_to_some_block() {
	local error edge

	error=$(cells 0 $SPAN 0 2>&1) && return
	edge=$((${error##* } & ~4095))
	cells $edge $((SPAN - edge)) 1
}

# kill_soon VERB [SEED]
kill_soon() {
	mtdop "$1" $MTD 0 $SPAN ${2:+"$2"} &
	usleep $((random % 60000))
	kill -9 $! 2>/dev/null || true
	wait $! 2>/dev/null || is $? 137 "a victim's status"
}

victim() {
	preload 0 $SPAN 1
	kill_soon check 1
	kill_soon erase
	erased_up_to_some_block
	preload 0 $SPAN 0
	kill_soon fill 2
	cells 0 $SPAN 0 2>/dev/null || cells 0 $SPAN 2
}

locker() {
	local top=$((SIZE - SPAN)) at=$((SIZE - (1 + random % 32) * 4 * K)) units

	preload $at $((4 * K)) 1
	mtdop lock $MTD $top $SPAN
	# On a part without block locks, WPS is a reserved bit.
	units=$(($(state sr3) & 4 ? $(state locked_units) : 0))
	holds "$units ? $units == 17 : $(state stored_sr1) & 0x1c"
	fails EROFS mtdop erase $MTD $at $((4 * K))
	cells $at $((4 * K)) 1
	mtdop unlock $MTD $top $SPAN
	round_trip $at $((4 * K))
}

sysfs_user() {
	cat $W25/* >/dev/null
	set_attr erase_suspend $((random % 4 != 0))
}

counter_user() {
	local count

	count=$(state counter0)
	echo "$count" >$COUNTER/increment
	is "$(cat $COUNTER/value) $(state counter0)" "$((count + 1)) $((count + 1))"
}

# crowd CHIP [SETTING]...
crowd() {
	local users="victim locker sysfs_user" user pids='' pid round=0

	is "$(nproc)" 4 processors
	if [ "$1" = w25r256jv ]; then
		rpmc_chip "$2" reserved_ones=0
		users="$users counter_user"
	else
		written_chip "$@"
	fi
	control time_scale 10
	rm -f /tmp/done
	: >/tmp/warm
	for user in $users; do
		repeat "$user" &
		pids="$pids $!"
	done
	# shellcheck disable=SC2086
	while [ "$(wc -l </tmp/warm)" != "$(echo $users | wc -w)" ] && kill -0 $pids; do
		round=$((round + 1))
		stress $((SEED + round)) 20 || { touch /tmp/done; wait; return 1; }
	done
	touch /tmp/done
	for pid in $pids; do
		wait "$pid"
	done
	bootable
}

# The kernel patches its code when the random pool is first ready. QEMU may then let another
# processor run into the breakpoint that it uses for that, so have it happen while they are idle.
head -c 1 /dev/random >/dev/null
sleep 1

t crowd w25r256jv sr3=0x40
t crowd w25q257fv
slow t crowd w25r256jv sr3=0x44
slow t crowd w25q16rv
done_testing
