# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The promises of scripts/vm.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"

output_and_status_are_the_commands() {
	local status=0

	echo added >"$tmp/file"
	scripts/vm --kernel "$1" --add "$tmp/file" -- \
		'printf "a\nb\0"; cat /host/file; echo oops >&2; exit 7' >"$tmp/out" 2>"$tmp/err" ||
		status=$?
	is $status 7 status
	printf 'a\nb\0added\n' | cmp - "$tmp/out"
	grep -qx oops "$tmp/err"
}

state_is_kept() {
	local vm=(scripts/vm --chip w25q256fv --state "$tmp/state-$1")

	"${vm[@]}" --kernel "$1" -- \
		'echo kept | dd of=/dev/mtd0 bs=1M seek=31 status=none; cat /sys/bus/spi/*/spi0.0/w25/sr2'
	is "$(tail -c 1M "$tmp/state-$1/array" | head -c 4)" kept
	is "$("${vm[@]}" --sim width=1 -- 'dd if=/dev/mtd0 bs=1M skip=31 status=none | head -n 1
		grep ^stored_sr2 /sys/kernel/debug/w25sim/0/state')" $'kept\nstored_sr2=0x02'
	fails "does not fit" scripts/vm --chip w25q256jv --state "$tmp/state-$1" -- true
	is "$(tail -c 1M "$tmp/state-$1/array" | head -c 4)" kept
}

an_sfdp_file_is_served() {
	printf '53 46 44 50\r\n00 01\n' >"$tmp/table.hex"
	has "$(scripts/vm --sim "sfdp=$tmp/table.hex" -- 'dmesg')" "SFDP is of no use (bad header)"
}

the_stock_driver_can_be_chosen() {
	is "$(scripts/vm --driver stock -- 'cat /sys/bus/spi/*/spi0.0/spi-nor/partname')" s25fl064k
}

# Where time follows the instruction count, an idle guest skips its sleep.
cpus_are_real_time() {
	local cpus woken

	scripts/vm --cpus 3 -- 'nproc; sleep 2; echo' | {
		read -r cpus
		! read -r -t 1 woken || fail "it slept for less than a second$woken"
		is "$cpus" 3 processors
	}
}

kernel_trouble_fails_the_run() {
	fails "reported a fault" scripts/vm -- 'echo "<4>WARNING: on purpose" >/dev/kmsg'
	fails "reported a fault" scripts/vm -- 'echo c >/proc/sysrq-trigger'
	W25_VM_TIMEOUT=8 fails "hung" scripts/vm -- 'while :; do :; done'
}

mistakes_are_named() {
	fails "unknown chip" scripts/vm --chip w25q128 -- true
	fails "unknown --sim key 'widht'" scripts/vm --sim widht=1 -- true
	fails "refused its settings" scripts/vm --sim width=3 -- true
	fails "from 1 to 99" scripts/vm --cpus 0 -- true
	fails "has two processors" scripts/vm --kernel debug --cpus 4 -- true
	fails "takes no --cpus" scripts/vm --board imx --cpus 1 -- true
	fails "needs a value" scripts/vm --state
	fails "unknown kernel '$tmp'" scripts/vm --kernel "$tmp" -- true
}

t output_and_status_are_the_commands debian
slow t state_is_kept debian
slow t output_and_status_are_the_commands debug
slow t state_is_kept debug
t cpus_are_real_time
t an_sfdp_file_is_served
t the_stock_driver_can_be_chosen
t kernel_trouble_fails_the_run
t mistakes_are_named
done_testing
