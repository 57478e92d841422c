# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# scripts/report: all that a bug report needs, no secret, and no change.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

the_report_is_whole_and_harmless() {
	local before id report

	rpmc_chip sr1=0x04 float_mode_byte=0
	id=$(cat $W25/unique_id)
	before=$(cat $SIM/state)
	control clear_stats
	report=$(sh /host/report | tr -s ' ')
	for line in "$(uname -r)" "controller: w25sim" "jedec_id: ef4019" "part: W25R256JV" \
		"sr1: 0x04" "read_mode: 1S-4S-4S" "protected_ranges: 0x1ff0000 0x10000" \
		"rpmc0/num_counters: 4" "mtd0/size: 33554432" "53 46 44 50"; do
		has "$report" "$line"
	done
	is "$(echo "$report" | tr -d ' \n' | grep -c "$id")" 0 "lines with the unique ID"
	is "$(count ops)" "$(count op_05 op_35 op_15 op_9f)" "operations, of which reads of registers"
	is "$(cat $SIM/state)" "$before"
}

under_the_stock_driver() {
	DRIVER=stock chip w25q256jv width=1
	has "$(sh /host/report)" "does not serve this flash"
	has "$(sh /host/report)" "53 46 44 50"
	unbind
	has "$(sh /host/report)" "No Winbond flash"
	control clear_violations
}

t the_report_is_whole_and_harmless
t under_the_stock_driver
done_testing
