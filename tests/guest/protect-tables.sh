# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Every row of the protection tables, and random runs against a model.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# every_row CHIP TABLE ROWS
every_row() {
	chip "$1"
	is "$(protect-test "$2")" "$3" "rows checked"
}

# model RULES CHIP TABLE [SETTING]...: RULES is range, block, or stock where that driver locks.
model() {
	local rules="$1" name="$2" table="$3"

	shift 3
	chip "$name" sr2=0x0a timing=instant suspend_cuts_power=1 "$@"
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	lock-model "$rules" "$table" "${SEED:-20261217}" "${MODEL_STEPS:-600}" 2>/tmp/steps ||
		fail "$(tail -n 16 /tmp/steps)"
	bootable
}

t every_row w25q40bv w25q40bv 58
t every_row w25q16rv w25q16rv 60
t every_row w25q64fv w25q64fv 60
t every_row w25q257fv w25q257fv 64
t every_row w25r256jv w25r256jv 64
slow t every_row w25q80dv w25q80dv 48
slow t every_row w25q16dv w25q16jv 64
slow t every_row w25q32jv w25q32jv 60
slow t every_row w25q128jv w25q128jv 60
slow t every_row w25q512jv w25q512jv 64
slow t every_row w25q01jv w25q01jv 64
slow t every_row w25q02jv w25q02jv 64
for name in w25q40bv w25q64fv w25q257fv w25r256jv; do
	t model range $name $name
done
t model stock w25q16rv w25q16rv
t model stock w25q128jv w25q128jv
slow t model range w25q64jv w25q64fv
slow t model range w25q32bv w25q32jv
slow t model block w25q64jv w25q64fv sr3=0x64
t model block w25q257fv w25q257fv sr3=0x66
slow t model block w25q256fv w25q257fv sr3=0x24
t model block w25r256jv w25r256jv sr3=0x44
done_testing
