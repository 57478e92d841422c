# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The counters under load and bad input, with KASAN and lockdep watching.
# lanes: debug

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

increments_race_with_flashcp() {
	local successes

	rpmc_chip timing=typ
	mtdop fill /tmp/image 0 $((512 * K)) 1
	flashcp /tmp/image $MTD &
	successes=$(rpmc-test race 20)
	wait $!
	holds "$successes >= 20"
	is "$(state counter0)" "$successes"
	cells 0 $((512 * K)) 1
}

random_input() {
	rpmc_chip timing=typ
	rpmc-test fuzz 1 600
	cells 0 $K 0
}

unbound_while_open() {
	rpmc_chip timing=typ
	rpmc-test unbind
	is "$(cat $COUNTER/key $COUNTER/state | xargs)" "0 provisioned"
}

t increments_race_with_flashcp
t random_input
t unbound_while_open
t no_leaks
done_testing
