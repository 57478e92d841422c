# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The ways of real controllers, as read from their drivers. Only name and limits are emulated.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

use_everything() {
	works
	[ ! -e $W25/unique_id ] || cat $W25/unique_id
	flash_otp_dump -u $MTD >/dev/null || true
	bootable
}

# never_sent CONTROLLER "OPCODE..." CHIP [SETTING]...: another controller gets each of them.
never_sent() {
	local controller="$1" opcodes="$2" opcode

	shift 2
	written_chip "$@"
	use_everything
	for opcode in $opcodes; do
		holds "$(count "op_$opcode") > 0"
	done
	written_chip "$@" controller="$controller"
	use_everything
	for opcode in $opcodes; do
		is "$(count "op_$opcode")" 0 "${opcode}h"
	done
}

short_reads_come_byte_by_byte() {
	local offset length

	chip "$@" single_bytes=1
	preload 0 $K 1
	for offset in 0 1 3 13 16; do
		for length in 1 4 15 100; do
			mtdop check $MTD $offset $length 1
		done
	done
}

a_page_is_not_split_for_its_blank_ends() {
	chip w25q64fv width=1 single_bytes=1 controller=mtk-spi-nor
	mtdop fill /tmp/pages 0 512 0
	mtdop fill /tmp/pages 10 200 1
	dd if=/tmp/pages of=$MTD bs=512 status=none
	cmp -n 512 /tmp/pages $SIM/array
	is "$(count op_02)" 2 programs
}

# It reads no SR3 and sends no B7h, as its firmware has set the mode.
the_controller_keeps_the_address_mode() {
	local opcodes=9f+05+01+06+04+03+0b+13+0c+02+12+20+21

	chip w25q256fv width=1 left_in=4byte opcodes=$opcodes controller=intel-spi
	works
	is "$(state ads)" 1 ADS
}

# Once locked, it has neither 06h nor 04h to offer. The next read follows a failed one.
a_locked_sequencer_still_reads() {
	chip w25q64fv width=1 opcodes=9f+05+01+03+02+20 controller=intel-spi
	preload 0 $K 1
	control fail_op 1
	fails EIO mtdop check $MTD 0 $K 1
	mtdop check $MTD 0 $K 1
}

# WEL could not be cleared, and a volatile write might then be stored.
no_write_disable() {
	chip w25q64fv reject=04
	bootable
	works
	fails "denied" set_attr persistence volatile
}

# Its firmware could not read a chip in 3-byte mode.
only_four_address_bytes() {
	chip "$1" min_addr_bytes=4 left_in=4byte
	is "$(cat $W25/addressing)" 4-byte-mode
	works
	is "$(state ads) $(state ear)" "1 0x00" "ADS and EAR"
}

a_small_fifo_costs_no_feature() {
	chip w25q256jv width=1 fifo=64 controller=amd_spi
	works
	holds "$(count op_12) > 0"
}

for name in spi-aspeed-smc NPCM-FIU; do
	t never_sent $name 32 w25q64fv $QUAD
	t never_sent $name 34 w25r256jv $QUAD
done
for name in nxp-fspi mxic-spi; do
	t never_sent $name bd w25q16rv $FASTEST dtr=1 width=2
	t never_sent $name ed w25q16rv $FASTEST dtr=1
done
t never_sent gxp-spifi "48 4b" w25q40bv width=1
for name in bcm_iproc brcmstb_qspi; do
	t never_sent $name "48 4b" w25q64fv width=1
done
t never_sent mtk-spi-nor 4b w25r256jv width=1
t short_reads_come_byte_by_byte w25q64fv width=2
t short_reads_come_byte_by_byte w25q256fv width=1 controller=mtk-spi-nor
t a_page_is_not_split_for_its_blank_ends
t the_controller_keeps_the_address_mode
t a_locked_sequencer_still_reads
t no_write_disable
t a_small_fifo_costs_no_feature
t only_four_address_bytes w25q256fv
t only_four_address_bytes w25r256jv
done_testing
