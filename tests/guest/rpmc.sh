# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The replay-protected counters.
# lanes: debian debian-6.1 debian-newest

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# with_w25 COMMAND...: its cases need more than the patches for RPMC.
with_w25() {
	[ "${DRIVER:-w25}" != w25 ] || "$@"
}

put() {
	echo "$2" >"$COUNTER/$1"
}

# new_key TYPE DESCRIPTION HEX: its serial.
new_key() {
	echo "$3" | xxd -r -p | keyctl padd "$1" "$2" @u
}

from_the_shell() {
	chip w25r256jv "$@"
	is "$(cat $COUNTER/../num_counters $COUNTER/state | xargs)" "4 blank"
	echo $ROOT_KEY >/tmp/key
	w25ctl rpmc provision 0 --key-file /tmp/key --permanent
	is "$(cat $COUNTER/state) $(state root_key0) $(state root_key1)" "provisioned 2 0"
	fails "key not available" cat $COUNTER/value
	put key "$(new_key logon rpmc:test $ROOT_KEY)"
	put increment 0
	put increment 1
	is "$(cat $COUNTER/value) $(state counter0)" "2 2"
	control power_cycle
	is "$(cat $COUNTER/value)" 2
}

mistakes_change_nothing() {
	rpmc_chip
	put increment 0
	echo "0${ROOT_KEY#?}" >/tmp/wrong
	fails "rejects this key" w25ctl rpmc bind 0 --key-file /tmp/wrong
	fails "Stale" put increment 0
	fails "Stale" put increment 2
	fails "permanent key already" w25ctl rpmc provision 0 --key-file /tmp/wrong --permanent
	fails "permanent key already" w25ctl rpmc provision 0 --temporary
	fails "add --permanent" w25ctl rpmc provision 1 --key-file /tmp/wrong
	fails "is blank" w25ctl rpmc bind 1 --key-file /tmp/key
	is "$(w25ctl rpmc read 0 --json) $(state root_key1)" '{"counter":0,"value":1} 0'
	[ "$({ dmesg; cat $COUNTER/key $SIM/state; } | grep -ci 5b62bbdc)" = 0 ] || fail "key shown"
}

a_temporary_key_can_be_replaced() {
	chip w25r256jv
	w25ctl rpmc provision 0 --temporary
	w25ctl rpmc bind 0 --temporary
	is "$(w25ctl rpmc increment 0 0)" 1
	has "$(w25ctl rpmc status --json)" '{"counter":0,"state":"temporary","value":1},'
	echo $ROOT_KEY >/tmp/key
	w25ctl rpmc provision 0 --key-file /tmp/key --permanent
	fails rejects w25ctl rpmc read 0
	w25ctl rpmc bind 0 --key-file /tmp/key
	is "$(w25ctl rpmc read 0)" 1
}

kinds_of_key() {
	local serial

	rpmc_chip
	fails Invalid put key "$(new_key user rpmc:readable $ROOT_KEY)"
	fails Invalid put key "$(new_key logon other:purpose $ROOT_KEY)"
	fails Invalid put key "$(new_key logon rpmc:long ${ROOT_KEY}00)"
	keyctl revoke "$(cat $COUNTER/key)"
	fails revoked cat $COUNTER/value
	fails revoked put increment 0
	put key 0
	fails "not available" cat $COUNTER/value

	keyctl add user master 0123456789abcdef0123456789abcdef @u
	serial=$(keyctl add encrypted rpmc:sealed "new user:master 32" @u)
	# Its material is random, so the chip's verdict shows that it was read and used.
	fails rejected put key "$serial"
}

# key_file good|bad FORMAT [CAUSE]
key_file() {
	local kind="$1" format="$2" cause="${3:-}"

	# shellcheck disable=SC2059
	printf "$format" "$ROOT_KEY" >/tmp/form
	if [ "$kind" = good ]; then
		w25ctl rpmc bind 0 --key-file /tmp/form
	else
		fails "$cause" w25ctl rpmc provision 1 --key-file /tmp/form --permanent
	fi
}

key_files() {
	rpmc_chip
	key_file good '%s'
	key_file good '\357\273\277%s\r\n'
	key_file good ' %s \n\n'
	tr a-f A-F </tmp/key >/tmp/form
	w25ctl rpmc bind 0 --key-file /tmp/form
	xxd -r -p /tmp/key >/tmp/raw
	w25ctl rpmc bind 0 --key-file /tmp/raw
	key_file bad '%.32s' "32 hex digits"
	key_file bad '%.31s\n' "31 hex digits"
	key_file bad '%s0' "65 hex digits"
	key_file bad '0x%s' "character 2"
	key_file bad '%.0s' "0 hex digits"
	echo >>/tmp/raw
	fails "33 bytes" w25ctl rpmc provision 1 --key-file /tmp/raw --permanent
	is "$(state root_key1)" 0
}

keys_as_other_tools_write_them() {
	local form

	rpmc_chip
	xxd -r -p /tmp/key >/tmp/raw
	for form in cat "xxd -p" "od -An -v -tx1"; do
		$form /tmp/raw | w25ctl rpmc bind 0 --key-file -
	done
	sed 's/../&:/g; s/:$//' /tmp/key | w25ctl rpmc bind 0 --key-file -
	for form in base64 xxd "xxd -i" od "od -tx1" "od -An -x" "od -An -tx4" "hexdump -C"; do
		$form </tmp/raw >/tmp/form
		fails "32 raw bytes, or 64 hex digits" \
			w25ctl rpmc provision 1 --key-file /tmp/form --permanent
	done
	key_file bad '0x%s' "without 0x"
	is "$(state root_key1)" 0
}

a_key_that_is_not_random_needs_force() {
	local format

	chip w25r256jv
	# Pass phrases in UTF-8 and Latin-1, and as hex; then a count and a repeat.
	for format in 'Zw\303\266lf Boxkaempfer jagen Viktor!' \
		'Zw\366lf Boxk\344mpfer jagen Viktor 12' \
		"$(printf 'The quick brown fox jumps over a' | xxd -p)" \
		"$(seq 200 231 | xargs printf %02x)" "$(printf %.16s $ROOT_KEY $ROOT_KEY $ROOT_KEY $ROOT_KEY)"
	do
		# shellcheck disable=SC2059
		printf "$format" >/tmp/form
		fails "add --force" w25ctl rpmc provision 0 --key-file /tmp/form --permanent
	done
	printf %064d 0 | exits 7 "all the same" rpmc provision 0 --key-file - --permanent --force
	is "$(count op_9b)" 0 frames
	w25ctl rpmc provision 0 --key-file /tmp/form --permanent --force
	is "$(state root_key0)" 2
	w25ctl rpmc bind 0 --key-file /tmp/form
	printf %064d 0 | tr 0 f >/tmp/form
	fails "use --temporary" w25ctl rpmc provision 1 --key-file /tmp/form --permanent --force
}

a_new_key_replaces_nothing() {
	local first

	chip w25r256jv
	cd "$(mktemp -d)"
	(umask 0 && w25ctl rpmc new-key a && w25ctl rpmc new-key b)
	first=$(cat a)
	exits 7 "a exists" rpmc new-key a
	ln -s nowhere c
	exits 7 "c exists" rpmc new-key c
	exits 1 "No such file" rpmc new-key none/d
	is "$(cat a) $(stat -c %a a) $(echo ./*)" "$first 600 ./a ./b ./c"
	! cmp -s a b || fail "two keys are the same"
}

verify_tells_which_key_the_chip_has() {
	rpmc_chip
	echo "0${ROOT_KEY#?}" >/tmp/wrong
	exits 0 '{"counter":0,"key":"verified","value":0}' rpmc verify 0 --key-file /tmp/key --json
	exits 7 "rejects" rpmc verify 0 --key-file /tmp/wrong
	exits 7 "rejects" rpmc verify 0 --temporary
	exits 7 "is blank" rpmc verify 1 --key-file /tmp/key
	control rpmc_corrupt 1
	exits 9 forged rpmc verify 0 --key-file /tmp/key
	is "$(w25ctl rpmc increment 0 0) $(state root_key1)" "1 0"
}

provisioning_again_tells_which_key_the_chip_has() {
	rpmc_chip
	control clear_stats
	exits 7 '"key":"verified"' rpmc provision 0 --key-file - --permanent --json </tmp/key
	exits 7 "already: this one" rpmc provision 0 --permanent \
		--key-id "$(new_key logon rpmc:test $ROOT_KEY)"
	echo "0${ROOT_KEY#?}" | exits 7 '"key":"rejected"' rpmc provision 0 --key-file - --permanent --json
	is "$(count rpmc_type0) $(w25ctl rpmc read 0)" "0 0"
}

provisioned_from_the_keyring() {
	local serial

	chip w25r256jv
	exits 7 "nothing was written" rpmc provision 0 --permanent \
		--key-id "$(new_key logon rpmc:public "$(printf %064d 0 | tr 0 f)")"
	exits 7 "nothing was written" rpmc provision 0 --permanent \
		--key-id "$(new_key user rpmc:readable $ROOT_KEY)"
	serial=$(new_key logon rpmc:test $ROOT_KEY)
	exits 6 "add --permanent" rpmc provision 0 --key-id "$serial"
	is "$(count op_9b)" 0 frames
	w25ctl rpmc provision 0 --key-id "$serial" --permanent
	echo $ROOT_KEY | w25ctl rpmc verify 0 --key-file -
}

advance_stops_at_its_value() {
	rpmc_chip
	is "$(cat $COUNTER/../update_interval_s)" 5
	exits 6 "33 increments" rpmc advance 0 33
	is "$(w25ctl rpmc advance 0 32) $(w25ctl rpmc advance 0 32 --json)" '32 {"counter":0,"value":32}'
	exits 8 "at 32, beyond 31" rpmc advance 0 31
	w25ctl rpmc advance 0 80 --force &
	w25ctl rpmc advance 0 80 --force
	wait $!
	is "$(state counter0)" 80
}

# in_new_session COMMAND...: as root after another login, whose keyring links to no other.
in_new_session() {
	keyctl session - "$@"
}

root_can_always_end_a_key() {
	local serial

	rpmc_chip
	keyctl unlink "$(cat $COUNTER/key)" @u
	in_new_session keyctl revoke "$(cat $COUNTER/key)"
	fails revoked put increment 0

	w25ctl rpmc bind 0 --key-file /tmp/key
	serial=$(cat $COUNTER/key)
	in_new_session w25ctl rpmc unbind 0
	fails "not available" put increment 0
	fails "" put key "$serial"

	serial=$(new_key logon rpmc:mine $ROOT_KEY)
	put key "$serial"
	in_new_session w25ctl rpmc unbind 0
	fails "not available" put increment 0
	put key "$serial"
	is "$(state counter0)" 0
}

the_state_is_asked_for_once() {
	rpmc_chip
	su nobody -c "cat $COUNTER/../counter1/state"
	control clear_stats
	is "$(su nobody -c "cat $COUNTER/../counter[01]/state" | xargs) $(cat $COUNTER/state)" \
		"provisioned blank provisioned"
	is "$(count op_9b)" 0 frames
	w25ctl rpmc provision 1 --temporary
	is "$(su nobody -c "cat $COUNTER/../counter1/state")" temporary
}

no_power_down_during_a_command() {
	rpmc_chip props=winbond,idle-power-down-ms=50
	echo 5 >$SPI/power/autosuspend_delay_ms
	control rpmc_slow 1
	put increment 0 &
	usleep 20000
	control clear_stats
	usleep 40000
	is "$(count op_b9) $(state counter0)" "0 0" "power-downs and counter"
	wait $!
	usleep 100000
	is "$(state counter0) $(state powerdown)" "1 1"
}

# Without a busy time, a status that repeats may be an old one.
all_counters_in_use() {
	local counter

	rpmc_chip timing=instant "$@"
	for counter in 1 2 3; do
		w25ctl rpmc provision $counter --key-file /tmp/key --permanent
	done
	is "$(count rpmc_type0)" 4 "root keys written"
	control clear_stats
	exits 7 rejects rpmc bind 0 --temporary
	exits 7 rejects rpmc bind 1 --temporary
	unbind
	probe
	is "$(su nobody -c "cat $COUNTER/../counter*/state" | uniq -c | xargs)" "4 provisioned"
	w25ctl rpmc list
	w25ctl rpmc bind 3 --key-file /tmp/key
	is "$(w25ctl rpmc increment 3 0) $(count rpmc_type0 rpmc_type2)" "1 1"
	is "$(count rpmc_type1 rpmc_type2 rpmc_type3)" "$(count op_9b)" "frames of a known type"
}

# behind_a_filter COMMAND...: earlier firmware has left the status of that, and 9Bh is dropped.
behind_a_filter() {
	rpmc_chip
	"$@" || true
	control deaf 9b
	control host_reset
	unbind
	control host_boot
	probe
	fails "No such device or address" dd if=$COUNTER/state
	control deaf none
	is "$(cat $COUNTER/../counter[01]/state | xargs) $(state counter0)" "provisioned blank 0"
}

nothing_is_sent_before_a_request() {
	chip w25r256jv
	is "$(cat $COUNTER/../num_counters) $(count op_9b op_96)" "4 0"
}

the_sample_binds_and_advances() {
	local serial

	rpmc_chip
	put key 0
	fails "rejected" advance /dev/rpmc0 0 "$(new_key logon rpmc:wrong "0${ROOT_KEY#?}")" 3
	serial=$(new_key logon rpmc:test $ROOT_KEY)
	is "$(advance /dev/rpmc0 0 "$serial" 3) $(state counter0) $(cat $COUNTER/key)" "3 3 $serial"
	fails "at 3, so 2 is refused" advance /dev/rpmc0 0 "$serial" 2
	fails "at 3, so 36 is refused" advance /dev/rpmc0 0 "$serial" 36
	fails "not available" advance /dev/rpmc0 0 0 4
	is "$(state counter0) $(cat $COUNTER/key)" "3 0"
}

a_missed_unique_id_is_read_again() {
	chip w25r256jv
	control miss_opcode 0x4b
	has "$(xxd -p $SIM/nvram | tr -d '\n')" "554e495108000000$(cat $W25/unique_id)"
}

a_dead_bus_gives_enxio() {
	rpmc_chip ${2:+"$2"}
	control vanish "$1"
	fails "No such device or address" dd if=$COUNTER/value
	fails "No such device or address" put increment 0
	fails "No such device or address" dd if=$COUNTER/../counter1/state
}

# With all events on that see buffers, the key shows only where w25ctl would have refused.
traces_and_the_key() {
	local tracing=/sys/kernel/tracing event output

	[ -d $tracing/instances ] || skip "this kernel has no tracing"
	chip w25r256jv "$@"
	cd "$(mktemp -d)"
	mkdir $tracing/instances/other
	for event in "$tracing"/instances/other/events/spi/spi_transfer_* \
		"$tracing"/events/spi-mem/spi_mem_start_op; do
		[ -e "$event" ] || continue
		echo 1 >"$event/enable"
		output=$(echo $ROOT_KEY | w25ctl rpmc provision 0 --key-file - --permanent 2>&1) || true
		echo 0 >"$event/enable"
		has "$output" "tracepoint ${event##*/} is on"
	done
	rmdir $tracing/instances/other
	is "$(count op_9b)" 0 frames

	echo >$tracing/trace
	for event in "$tracing"/events/spi*/spi_* "$tracing"/events/syscalls/sys_enter_*; do
		case ${event##*/} in
		spi_transfer_* | spi_mem_start_op) ;;
		spi_* | *write* | *read* | *key* | *ioctl) echo 1 >"$event/enable" ;;
		esac
	done
	w25ctl rpmc new-key key >/dev/null
	w25ctl rpmc provision 0 --key-file key --permanent
	w25ctl rpmc bind 0 --key-file key
	echo 0 >$tracing/events/enable
	tr -d ' :-' <$tracing/trace >trace
	grep -q ioctl trace
	fails "" grep -e "$(head -c 12 key)" -e "$(head -c 12 key | xxd -p)" trace
}

# fault FAULT MESSAGE_OF_A_READ
fault() {
	rpmc_chip
	put increment 0
	control "$1" 1
	# Not cat, which tries a second time.
	fails "$2" dd if=$COUNTER/value
	control clear_faults
	for nth in 1 2 3; do
		control "$1" $nth
		increment_despite_fault
		control clear_faults
		is "$(cat $COUNTER/value)" "$(state counter0)"
	done
}

the_counter_ends() {
	rpmc_chip
	control counter0 0xfffffffe
	put increment 4294967294
	fails "too large" put increment 4294967295
	is "$(cat $COUNTER/value)" 4294967295
}

reads_go_on_during_a_slow_increment() {
	rpmc_chip timing=max
	control rpmc_slow 1
	put increment 0 &
	usleep 20000
	mtdop check $MTD 0 $K 0
	is "$(state counter0) $(state fault_armed)" "0 0" "counter and fault after the read"
	wait $!
	is "$(state counter0)" 1
}

frames_signed_elsewhere() {
	chip w25r256jv "$@"
	is "$(rpmc-test frames)" 23 "frames passed on"
	is "$(state counter0)" 2
}

# The relay's only sign of a missed increment is the status.
frames_signed_elsewhere_outlast_each_miss() {
	local nth frames

	frames_signed_elsewhere timing=instant
	frames=$(count op_9b)
	for nth in $(seq 0 $((frames - 1))); do
		chip w25r256jv timing=instant
		control miss_after "$nth"
		control miss_opcode 0x9b
		rpmc-test frames || fail "after frame $nth"
		is "$(state counter0)" 2
	done
}

an_unprivileged_user() {
	chip w25r256jv
	rpmc-test guards
	is "$(count op_9b)" 0 frames
	rpmc_chip
	fails denied su nobody -c "/usr/local/bin/w25ctl rpmc increment 0 0"
	chmod 666 $COUNTER/key $COUNTER/increment
	fails "not permitted" su nobody -c "echo 0 >$COUNTER/increment"
	fails "not permitted" su nobody -c "echo 0 >$COUNTER/key"
	is "$(cat $COUNTER/value)" 0
}

no_counters() {
	chip "$@"
	[ ! -e /dev/rpmc0 ] || fail "there is a device"
	fails "RPMC counters" w25ctl rpmc status
	is "$(count op_9b op_96)" 0 "RPMC opcodes"
}

the_cause_of_no_counters_is_named() {
	chip w25r256jv fifo=32
	fails "its controller cannot carry" w25ctl rpmc status
	chip w25q256jv
	fails "this chip lists none" w25ctl rpmc read 0
}

# patched_table OFFSET HEX CASE [ARG]
patched_table() {
	"$3" ${4:+"$4"} "sfdp=$(sfdp_patched w25r256jv "$1" "$2")"
}

the_manuals_commands_work() {
	chip w25r256jv
	mtdpart add $MTD firmware 0 $((64 * K))
	cd "$(mktemp -d)"
	mtdop fill firmware.bin 0 $K 1
	manual_is_true rpmc
	is "$(state counter0) $(state root_key1) $(stat -c %a "$(cat $W25/unique_id).key")" "3 2 600"
	cells 0 $K 1
}

the_manuals_updater_refuses_odd_versions() {
	local version

	the_manuals_commands_work
	w25ctl rpmc bind 0 --key-file "$(cat $W25/unique_id).key"
	mtdop fill old.bin 0 $K 2
	manual_function rpmc install_firmware >updater
	for version in 2.1 v2 "" " " -1 0x2 36 "2 4" 4294967296 99999999999999999999; do
		# shellcheck disable=SC2016
		fails refused sh -c '. ./updater; install_firmware old.bin "$1"' sh "$version"
	done
	is "$(state counter0)" 3
	cells 0 $K 1
}

t from_the_shell
t from_the_shell hz=133000000
t from_the_shell hz=133000000 op_freq=0
t from_the_shell mem_ops=0 timing=max
with_w25 t from_the_shell sfdp=none props=winbond,rpmc
t patched_table 0xf0 3c from_the_shell
t mistakes_change_nothing
t a_temporary_key_can_be_replaced
t kinds_of_key
t key_files
t keys_as_other_tools_write_them
t a_key_that_is_not_random_needs_force
t a_new_key_replaces_nothing
t verify_tells_which_key_the_chip_has
t provisioning_again_tells_which_key_the_chip_has
t provisioned_from_the_keyring
t advance_stops_at_its_value
t root_can_always_end_a_key
t the_state_is_asked_for_once
with_w25 t no_power_down_during_a_command
t all_counters_in_use
for status in 2 4 6; do
	t all_counters_in_use rpmc_bad_counter=$status
done
t behind_a_filter w25ctl rpmc read 0
t behind_a_filter cat $COUNTER/../counter1/state
t nothing_is_sent_before_a_request
t the_sample_binds_and_advances
with_w25 t a_missed_unique_id_is_read_again
t a_dead_bus_gives_enxio ff
t a_dead_bus_gives_enxio 00
t patched_table 0xf0 3c a_dead_bus_gives_enxio ff
t traces_and_the_key
t traces_and_the_key mem_ops=0
t fault rpmc_corrupt "Bad message"
t fault rpmc_replay "Bad message"
t fault rpmc_stuck "timed out"
t fault rpmc_fatal "Remote I/O"
t the_counter_ends
with_w25 t reads_go_on_during_a_slow_increment
t frames_signed_elsewhere
slow t frames_signed_elsewhere_outlast_each_miss
t an_unprivileged_user
with_w25 t the_cause_of_no_counters_is_named
t no_counters w25q256jv
t no_counters w25r256jv sfdp=none
t no_counters w25r256jv fifo=32
t patched_table 6 00 no_counters w25r256jv
t patched_table 0xf0 39 no_counters w25r256jv
t patched_table 0xf1 c7 no_counters w25r256jv
with_w25 t the_manuals_commands_work
with_w25 t the_manuals_updater_refuses_odd_versions
done_testing
