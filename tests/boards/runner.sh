# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The promises of scripts/vm --board, and of the chip in a developer's own QEMU.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/../host/lib.bash"

# The whole image is compared with one that the host makes.
output_status_and_image() {
	local status=0

	head -c 32M /dev/zero | tr '\0' '\377' >"$tmp/expected"
	dd if="$tmp/data" of="$tmp/expected" oflag=seek_bytes seek=16777001 conv=notrunc status=none
	rm -rf "$tmp/a state"
	scripts/vm --board "$1" --chip w25q257fv --state "$tmp/a state" --add "$tmp/data" -- \
		'dd if=/host/data of=/dev/mtd0 bs=4k oflag=seek_bytes seek=16777001 status=none
		printf "a\nb\0"; echo oops >&2; exit 7' >"$tmp/out" 2>"$tmp/err" || status=$?
	is $status 7 "status ($(<"$tmp/err"))"
	printf 'a\nb\0' | cmp - "$tmp/out"
	grep -qx oops "$tmp/err"
	cmp "$tmp/expected" "$tmp/a state/array"
}

# The driver cannot know that the chip has been put to sleep.
state_is_kept_and_a_violation_fails_the_run() {
	local vm=(scripts/vm --board imx --chip w25q40bv --state "$tmp/small") status=0

	"${vm[@]}" -- 'echo kept >/dev/mtd0'
	"${vm[@]}" --sim props=winbond,erase-suspend -- 'head -n 1 /dev/mtd0
		cat /sys/bus/spi/devices/spi0.0/w25/erase_suspend
		echo left_in powerdown >/sys/kernel/debug/w25sim/0/control
		head -c 1 /dev/mtd0 >/dev/null' >"$tmp/out" 2>"$tmp/err" || status=$?
	is "$status $(xargs <"$tmp/out")" "125 kept 1"
	has "$(<"$tmp/err")" "sent in power-down"
	fails "must have" "${vm[@]}" --chip w25q16rv -- true
	is "$(head -n 1 "$tmp/small/array")" kept
}

# monitor ARGS: run the commands on standard input, on a board that is stopped.
monitor() {
	timeout 60 "$tmp/bin/qemu-system-arm" -M sabrelite,flash-model=ssi-plugin -S -display none \
		-nic none -serial none -monitor stdio -global "ssi-plugin.args=$1" \
		-global "ssi-plugin.library=$BUILD/boards/qemu-plugin/lib/w25sim-qemu.so" \
		-global ssi-plugin.alias=flash
}

the_monitor_reaches_the_chip_and_a_reset_spares_it() {
	local output

	scripts/build boards qemu-plugin
	cp -r "$BUILD/boards/qemu-plugin/lib" "$tmp"
	make -s qemu O="$tmp"
	output=$(monitor "chip=w25r256jv image=$tmp/data" <<-END
		qom-set /machine/flash control left_in 4byte
		system_reset
		qom-get /machine/flash state
		qom-get /machine/flash used
		quit
	END
	)
	has "$output" 'ads=1'
	has "$output" 'counter0=0'
	has "$output" '"0 4096\n"'
	truncate -s 513K "$tmp/large"
	fails "larger than the chip" monitor "chip=w25q40bv image=$tmp/large" </dev/null
}

mistakes_are_named() {
	fails "unknown board" scripts/vm --board pc -- true
	fails "no --kernel" scripts/vm --board imx --kernel debug -- true
	fails "needs --board aspeed" scripts/vm --board imx --u-boot -- true
	fails "width is 1, 2 or 4" scripts/vm --board zynq --sim width=3 -- true
	fails "no setting 'fifo'" scripts/vm --board zynq --sim fifo=16 -- true
}

a_suite_that_cannot_be_fetched_is_explained() {
	# shellcheck disable=SC2317 # it stands in for the host's mirror
	debian_mirror() { echo "file:$tmp/no-mirror"; }
	CACHE=$tmp/cache fails "put a full mirror first" update_lists "$QEMU_SUITE"/source
}

seq 200 >"$tmp/data"
for board in aspeed npcm zynq imx; do
	t output_status_and_image $board
done
t state_is_kept_and_a_violation_fails_the_run
t the_monitor_reaches_the_chip_and_a_reset_spares_it
t mistakes_are_named
t a_suite_that_cannot_be_fetched_is_explained
done_testing
