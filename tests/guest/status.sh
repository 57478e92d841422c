# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Status registers at probe: QE in each generation's way, and nothing else.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

registers() {
	grep 'sr[123]=' $SIM/state
}

# quad_enable CHIP OPCODE
quad_enable() {
	chip "$1"
	holds "$(state stored_sr2) & 2"
	is "$(count "op_$2")" 1 "writes by $2h"
	is "$(count op_01 op_31 op_11)" 1 "status writes"
	works
	control clear_stats
	power_cycle
	is "$(count nv_status_writes volatile_status_writes)" 0 "writes of a second probe"
}

probe_changes_nothing() {
	local before

	new_chip "$@"
	before=$(registers)
	probe
	is "$(registers)" "$before"
	is "$(count op_01 op_31 op_11)" 0 "status writes"
	is "$(cat $W25/sr1 $W25/sr2)" "$(state sr1; state sr2)"
	case $1 in
	w25q40bv | w25q64fv) is "$(count op_15) $(find $W25/ -name sr3)" "0 " "traces of SR3" ;;
	*) is "$(cat $W25/sr3)" "$(state sr3)" ;;
	esac
}

quad_enable_keeps_the_other_bits() {
	chip "$1" sr1=0x1c sr2=0x48
	is "$(state sr1)" 0x1c
	holds "($(state sr2) & 0xfb) == 0x4a"
	works
}

# a_boot_loaders_volatile_bits CHIP STORED_SR1: where QE can only be stored with SR1, they are too.
a_boot_loaders_volatile_bits() {
	new_chip "$1" stores_all_registers=0
	control volatile_sr1 0x24
	probe
	is "$(state sr1) $(state stored_sr1) $(($(state stored_sr2) & 2))" "0x24 $2 2"
	has "$(cat $W25/read_mode)" 4S
}

a_locked_qe_leaves_dual_reads() {
	chip "$1" sr1=0x80 wp=low float_mode_byte=0
	is "$(cat $W25/read_mode $W25/program_mode)" "1S-2S-2S
1S-1S-1S"
	is "$(state sr1)" 0x80
	works
}

t quad_enable w25q40bv 01
t quad_enable w25q64fv 01
t quad_enable w25q16rv 31
t quad_enable w25q16jv 31
t quad_enable w25q257fv 31
for name in $CHIPS; do
	t probe_changes_nothing "$name" width=2
	t probe_changes_nothing "$name" sr1=0x84 sr2=0x4a
done
for name in w25q40bv w25q16rv w25q64fv w25q257fv; do
	t a_locked_qe_leaves_dual_reads $name
done
t a_boot_loaders_volatile_bits w25q40bv 0x24
t a_boot_loaders_volatile_bits w25q64fv 0x24
t a_boot_loaders_volatile_bits w25q16rv 0x00
t a_boot_loaders_volatile_bits w25q257fv 0x00
t quad_enable_keeps_the_other_bits w25q16rv
t quad_enable_keeps_the_other_bits w25q64fv
done_testing
