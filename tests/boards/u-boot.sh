# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The Aspeed board, with U-Boot and the kernel in the chip: watchdog resets and the environment.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/../host/lib.bash"

# reboots CHIP DRIVER: become the board.
reboots() {
	W25_VM_LOG=$tmp/console exec scripts/vm --board aspeed --u-boot --chip "$1" --driver "$2" \
		--state "$tmp/$1-$2" --add "$tmp/data" --add tests/boards/guest/reboots.sh \
		-- "sh /host/reboots.sh"
}

# boots COUNT CHIP DRIVER: U-Boot has started that often, and the image has it and the data.
boots() {
	local loader=$U_BOOT_DIR/build/u-boot-with-spl.bin

	is "$(grep -c '^U-Boot SPL' "$tmp/console")" "$1" boots
	cmp -n "$(stat -c %s "$loader")" "$loader" "$tmp/$2-$3/array"
	cmp -n "$(stat -c %s "$tmp/data")" -i 0:24M "$tmp/data" "$tmp/$2-$3/array"
}

# SR1 is 50h for the first 512 KiB; the driver may add SRP0.
comes_back_and_shares_the_environment() {
	(reboots "$1" w25) >"$tmp/out"
	has "$(head -n 1 "$tmp/out")" "hanging with ear=0x00 ads=0"
	is "$(sed '1d; s/=0xd0/=0x50/' "$tmp/out" | paste -sd';')" \
		"back after the watchdog;answer=seen-from-linux;stored_sr1=0x50"
	boots 3 "$1" w25
	holds "$(stat -c %s "$U_BOOT_DIR/build/u-boot-with-spl.bin") <= 512 * 1024"
}

# The board gets the watchdog's second, and as long again as its whole first boot has taken.
stock_stays_dead() {
	local start=$SECONDS line output board

	exec {output}< <(reboots "$1" stock)
	board=$!
	read -r -u "$output" line
	! read -r -u "$output" -t $((SECONDS - start + 1)) || echo "it says: $REPLY"
	kill "$board"
	wait "$board" || true
	echo "# $line"
	has "$line" "ads=1"
	boots 1 "$1" stock
}

select_lane boards
seq 200 >"$tmp/data"
export W25_VM_TIMEOUT=${W25_VM_TIMEOUT:-240}

t comes_back_and_shares_the_environment w25q256fv
t comes_back_and_shares_the_environment w25r256jv
t stock_stays_dead w25q256fv
t stock_stays_dead w25r256jv
done_testing
