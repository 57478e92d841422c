# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# samples/rpmc: this machine signs, and a guest relays. Each call of the relay is a new boot.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

board() {
	scripts/vm --chip w25r256jv --state "$tmp/chip" "$@"
}

# signer KEY VALUE [RELAY...]
signer() {
	local relay=(scripts/vm --chip w25r256jv --state "$tmp/chip" --add "$tmp/relay" --
		/host/relay /dev/rpmc0)

	[ $# = 2 ] || relay=("${@:3}")
	samples/rpmc/signer.py "$tmp/$1" 1 "$2" "${relay[@]}"
}

the_key_stays_on_the_server() {
	gcc -Wall -Wextra -Werror -Iinclude/uapi -o "$tmp/relay" samples/rpmc/relay.c
	board -- 'w25ctl rpmc new-key key >&2 && cat key &&
		w25ctl rpmc provision 1 --key-file key --permanent >&2' >"$tmp/key"
	is "$(signer key 3)" 3
	is "$(board -- 'grep counter1 /sys/kernel/debug/w25sim/0/state')" counter1=3
	printf %064d 1 >"$tmp/wrong"
	fails "not signed with this key" signer wrong 4
	fails "not signed with this key" signer key 0 sh -c "printf 80%096d 0"
}

t the_key_stays_on_the_server
done_testing
