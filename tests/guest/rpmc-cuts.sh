# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The recipes of rpmc.rst and the driver's commands, disturbed at each bus operation in turn.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

eval "$(manual_function rpmc provision_board add_key provision_sealed install_firmware)"

# board [SETTING]...: a new chip, in an empty folder. Its state from the factory is kept.
board() {
	chip w25r256jv "$@"
	cat $SIM/nvram >/tmp/factory
	cd "$(mktemp -d)"
}

from_the_factory() {
	unbind
	cat /tmp/factory >$SIM/nvram
	control power_cycle
	probe
}

# chip_key COUNTER: from the chip's cells, past the bus; see "State files" in emulator.rst.
chip_key() {
	xxd -p $SIM/nvram | tr -d '\n' | sed 's/.*52504d4394000000//' |
		cut -c $(($1 * 74 + 11))-$(($1 * 74 + 74))
}

# cut_short cut|host|kill N COMMAND...: run it until the Nth bus operation, and boot again if need be.
# Fails if the command has fewer. A kill comes while the call with that operation runs.
cut_short() {
	local kind="$1" nth="$2" struck

	shift 2
	control clear_stats
	if [ "$kind" = kill ]; then
		kill-at-op "$nth" sh -c "$(manual_function rpmc "$1" add_key); $*" >/dev/null 2>&1
		return
	fi

	control "$(echo "$kind" | sed 's/host/host_reset/')_at_op" "$nth"
	"$@" >/tmp/said 2>&1 || true
	struck=$(state fault_armed)
	unbind
	control clear_faults
	if [ "$kind" = cut ]; then control power_cycle; else control host_boot; fi
	probe
	[ "$struck" = 0 ]
}

the_factory_runs_again() {
	local kind="$1" nth=1 written=0

	shift
	board "$@"
	while cut_short "$kind" $nth provision_board; do
		if [ "$(state root_key0)" = 2 ]; then
			written=$((written + 1))
			[ "$kind" = kill ] || has "$(cat /tmp/said)" "may have been written"
		fi
		provision_board
		is "$(chip_key 0) $(stat -c %a ./*.key)" "$(cat ./*.key) 600" "after operation $nth"
		from_the_factory
		rm ./*
		nth=$((nth + 1))
	done
	echo "# $((nth - 1)) points, $written of them with the key written"
	holds "$written > 0 && $nth - 1 > $written"
}

the_sealed_recipe_runs_again() {
	local nth=1

	board timing=instant
	keyctl add user master 0123456789abcdef0123456789abcdef @u
	while cut_short "$1" $nth provision_sealed; do
		provision_sealed
		w25ctl rpmc verify 1 --key-id "$(add_key "load $(cat sealed.key)")"
		is "$(state root_key1)" 2
		from_the_factory
		rm ./*
		nth=$((nth + 1))
	done
	holds "$nth > 10"
}

# ready_to_update: the partition, the bound key, and an image for each version.
ready_to_update() {
	[ -e /dev/mtd1 ] || mtdpart add $MTD firmware 0 $((4 * K))
	w25ctl rpmc bind 0 --key-file /tmp/key
}

images() {
	local version

	cd "$(mktemp -d)"
	for version; do
		mtdop fill "v$version" 0 256 "$version"
	done
}

# The firmware is never older than the counter. While it is being written, it has no version.
the_updater_runs_again() {
	local kind="$1" nth=1 counted=0

	shift
	rpmc_chip timing=instant "$@"
	images 3
	ready_to_update
	while preload 0 256 1 && control counter0 1 && cut_short "$kind" $nth install_firmware v3 3; do
		if [ "$(state counter0)" != 1 ]; then
			cells 0 256 3
			counted=$((counted + 1))
		fi
		ready_to_update
		install_firmware v3 3
		is "$(state counter0)" 3 "after operation $nth"
		cells 0 256 3
		nth=$((nth + 1))
	done
	echo "# $((nth - 1)) points, $counted of them after an increment"
	holds "$counted > 0 && $nth - 1 > $counted"
}

# two_updaters FIRST SECOND [kill]: the second starts at each time of the first, which may be killed.
two_updaters() {
	local delay nth=1

	rpmc_chip
	images 3 5
	ready_to_update
	for delay in 0 1000 10000 30000 45000 50000 52000 55000 60000 70000; do
		control counter0 1
		{ usleep $delay && install_firmware "v$2" "$2"; } >/dev/null 2>&1 &
		if [ $# = 3 ]; then
			cut_short kill $((nth += 9)) install_firmware "v$1" "$1" || true
		else
			install_firmware "v$1" "$1" || true
		fi
		wait
		if [ "$(state counter0)" -gt 3 ]; then
			cells 0 256 5
		fi
		holds "$(state counter0) >= $2"
		[ $# = 3 ] || is "$(state counter0)" 5 "after $delay us"
	done
}

# each_missed OPCODE PREPARE COMMAND CHECK: the chip misses each such frame of the command in turn.
each_missed() {
	local heard=0

	while :; do
		$2
		control miss_opcode "0x$1"
		control miss_after $heard
		control clear_stats
		$3 >/tmp/said
		[ "$(count "op_$1")" -gt $heard ] || break
		$4
		heard=$((heard + 1))
	done
	control clear_faults
	holds "$heard > 0"
}

# The status that the chip has left over is the one that "provisioned" would give.
beside_a_provisioned_counter() {
	from_the_factory
	w25ctl rpmc provision 1 --key-file /tmp/key --permanent
	fails rejects w25ctl rpmc bind 1 --temporary
}

# The left-over status is that of a blank counter, or of success.
after_a_blank_counter() {
	from_the_factory
	w25ctl rpmc provision 0 --key-file /tmp/key --permanent
	unbind
	probe
	cat $COUNTER/../counter1/state
}

after_a_success() {
	from_the_factory
	w25ctl rpmc provision 1 --temporary
}

says_blank() {
	is "$(cat /tmp/said)" blank
}

says_provisioned() {
	is "$(cat /tmp/said)" provisioned
}

after_a_temporary_key() {
	from_the_factory
	w25ctl rpmc provision 0 --temporary
}

has_the_key() {
	is "$(chip_key 0)" $ROOT_KEY
}

at_seven() {
	control counter0 7
}

at_eight() {
	is "$(state counter0) $(cat /tmp/said)" "8 8"
}

# missed_frames OPCODE PULL_DOWN [SETTING]...
missed_frames() {
	local opcode="$1" lines="$2" provision="w25ctl rpmc provision 0 --key-file /tmp/key --permanent"

	shift 2
	board "$@"
	echo $ROOT_KEY >/tmp/key
	miss() {
		each_missed "$opcode" "with_lines $lines $1" "$2" "$3"
	}
	miss beside_a_provisioned_counter "cat $COUNTER/state" says_blank
	miss after_a_success "cat $COUNTER/state" says_blank
	miss after_a_blank_counter "cat $COUNTER/state" says_provisioned
	miss beside_a_provisioned_counter "$provision" has_the_key
	miss after_a_success "$provision" has_the_key
	miss after_a_temporary_key "$provision" has_the_key
	w25ctl rpmc bind 0 --key-file /tmp/key
	miss at_seven "w25ctl rpmc increment 0 7" at_eight
}

with_lines() {
	control clear_faults
	$2
	control pull_down "$1"
}

t the_factory_runs_again cut
for kind in host kill; do
	slow t the_factory_runs_again $kind
done
for kind in cut kill; do
	slow t the_sealed_recipe_runs_again $kind
	slow t the_updater_runs_again $kind
done
t two_updaters 3 5
slow t two_updaters 5 3
slow t two_updaters 3 5 kill
slow t two_updaters 5 3 kill
t missed_frames 9b 0
slow t missed_frames 96 0
slow t missed_frames 96 15
for status in 2 4 6; do
	for timing in instant typ; do
		slow t the_factory_runs_again cut timing=$timing rpmc_bad_counter=$status
		slow t missed_frames 9b 0 timing=$timing rpmc_bad_counter=$status
	done
done
done_testing
