# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Controllers that nobody has read, and that get wrong what they accept.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# stranger CHIP [SETTING]...: with something in the flash, unless $BLANK is set.
stranger() {
	new_chip "$@" controller=stranger
	[ -n "${BLANK:-}" ] || preload 0 $K 9
	probe
	# What probe tries on a flawed controller reaches the chip garbled.
	case "$*" in
	*flaws=*) control clear_violations ;;
	esac
	[ -n "${BLANK:-}" ] || cells 0 $K 9
}

# reads_with MODE CHIP [SETTING]...
reads_with() {
	local mode="$1"

	shift
	stranger "$@"
	is "$(cat $W25/read_mode)" "$mode"
	works
	mtdop check $MTD 3 9000 3
	unbind
	bootable
}

on_a_blank_chip() {
	BLANK=1 "$@"
}

falls_back_with_one_line() {
	reads_with "$@"
	is "$(dmesg | grep -c 'the controller gets the read')" 1 "log lines"
}

# programs_with OPCODE CHIP [SETTING]...
programs_with() {
	local opcode="$1"

	shift
	stranger "$@"
	works
	is "$(count op_02 op_12 op_32 op_34)" "$(count "op_$opcode")" programs
}

only_the_cores_commands() {
	stranger w25q64jv width=1 "flaws=$1"
	fails "No such" cat $W25/unique_id
	fails "" flash_otp_dump -u $MTD
	round_trip $((64 * K)) $((64 * K))
	is "$(count op_52 op_d8 op_48)" 0 "commands that the core does not send"
}

all_commands_once_proved() {
	stranger w25q64jv width=1
	is "$(wc -c <$W25/unique_id)" 17
	mtdop fill $SIM/security 0 16 1
	has "$(flash_otp_dump -u $MTD)" "0x0000:$(od -An -tx1 -N 16 $SIM/security)"
	round_trip $((64 * K)) $((64 * K))
	is "$(count op_d8)" 1 "block erases"
}

# A boot loader has opened the block. Every lock bit would be read as set.
misread_lock_bits_refuse_nothing() {
	new_chip w25q64jv width=1 sr3=0x64 controller=stranger flaws=dummy_after_address reserved_ones=1
	control lock_unit $M 0
	probe
	round_trip $M $((64 * K))
}

no_half_unique_id() {
	chip w25q64fv "controller=$1" flaws=repeat_every_4
	fails "No such" cat $W25/unique_id
	works
}

# addressed METHOD CHIP [SETTING]...
addressed() {
	local method="$1"

	shift
	stranger "$@"
	is "$(cat $W25/addressing)" "$method"
	works
	round_trip $((24 * M)) "$ERASE"
	bootable
}

# no_counters SETTING...
no_counters() {
	chip w25r256jv "$@"
	is "$(cat $W25/rpmc)" controller
	has "$(dmesg)" "no RPMC: the controller"
	fails "No such" ls /dev/rpmc0
	works
}

# Nothing is sent before the first request, so only that shows it.
long_frames_fail_at_their_request() {
	chip w25r256jv "$@"
	exits 1 "can the controller" rpmc provision 0 --temporary
	exits 0 "counters are of no use" selftest
	is "$(state root_key0)" 0
	works
}

the_clock_is_not_asked_to_change() {
	rpmc_chip controller=nxp-fspi hz=104000000 flaws=keep_clock
	is "$(w25ctl rpmc increment 0 0)" 1
}

# wrap_does_no_harm CONTROLLER
wrap_does_no_harm() {
	written_chip w25q64fv sr2=0x02 left_in=wrap "controller=$1" flaws=quad_out_on_one_line
	# Only a controller that is not listed is given the 77h that it garbles.
	[ "$1" != stranger ] || control clear_violations
	works
}

qpi_does_not_strand_the_chip() {
	chip w25q64fv props=winbond,qpi "controller=$1" flaws=opcode_on_one_line
	is "$(count op_38)" 0 38h
	works
	bootable
}

# fast_read SETTING...
fast_read() {
	chip w25q64fv width=1 hz=25000000 "$@"
	works
	is "$(count op_03)" 0 03h
}

no_erase_opcode() {
	chip w25q64fv width=1 controller=intel-spi opcodes=9f+05+03+0b+02+01
	preload 0 $K 1
	mtdop check $MTD 0 $K 1
	fails EOPNOTSUPP mtdop erase $MTD 0 "$ERASE"
	cells 0 $K 1
}

# A controller that waits for the chip itself: the clocks of 64 KiB, against the stock driver's.
nothing_is_read_back() {
	local name clocks=''

	for name in stock w25; do
		DRIVER=$name chip "$@" width=1 timing=instant
		control clear_stats
		mtdop erase $MTD 0 $((64 * K))
		mtdop fill $MTD 0 $((64 * K)) 1
		cells 0 $((64 * K)) 1
		clocks="$(count bus_clocks) * 100 <= ${clocks%% *} * 102"
	done
	holds "$clocks"
}

# But what it has ignored is still found out.
unseen_work_is_checked() {
	chip w25q64fv timing=instant "$@"
	mtdop fill $MTD 0 $K 1
	control deaf 02
	fails EIO mtdop fill $MTD $K $K 1
	control deaf none
	control miss_opcode 0x02
	mtdop fill $MTD $K $K 1
	cells $K $K 1
	control deaf 20
	fails EIO mtdop erase $MTD 0 $((4 * K))
	control deaf none
	control miss_opcode 0x20
	mtdop erase $MTD 0 $((4 * K))
	cells 0 $((4 * K)) 0
	control volatile_sr1 0x1c
	fails EROFS mtdop fill $MTD $M $K 1
	control clear_violations
}

t reads_with 1S-4S-4S w25q64fv float_mode_byte=0
t reads_with 1S-4D-4D w25q16rv dtr=1 float_mode_byte=0 $FASTEST
t reads_with 4S-4S-4S w25q64fv props=winbond,qpi float_mode_byte=0
t on_a_blank_chip reads_with 1S-4S-4S w25q16rv dtr=1 float_mode_byte=0
t on_a_blank_chip reads_with 1S-2S-2S w25q64fv width=2 float_mode_byte=0
t on_a_blank_chip reads_with 1S-1S-1S w25q16rv width=1 dtr=1 flaws=single_rate
t on_a_blank_chip reads_with 1S-1S-1S w25q64fv width=1 hz=25000000 flaws=dummy_after_address
t reads_with 1S-4S-4S w25q16rv dtr=1 hz=104000000 flaws=keep_clock float_mode_byte=0 $FASTEST
t falls_back_with_one_line 1S-4S-4S w25q16rv dtr=1 flaws=single_rate float_mode_byte=0 $FASTEST
t falls_back_with_one_line 1S-1S-4S w25q64fv flaws=address_on_one_line
t reads_with 1S-1S-1S w25q64fv width=1 hz=25000000 flaws=dummy_after_address
t falls_back_with_one_line 1S-1S-4S w25q64fv float_mode_byte=1
t falls_back_with_one_line 1S-1S-4S w25r256jv float_mode_byte=1 miso_low=1
t on_a_blank_chip falls_back_with_one_line 1S-1S-2S w25q257fv width=2 float_mode_byte=1
t programs_with 02 w25q64fv flaws=quad_out_on_one_line
t programs_with 12 w25r256jv flaws=quad_out_on_one_line
t programs_with 32 w25q64fv props=winbond,quad-program
t only_the_cores_commands array_for_any_read
t only_the_cores_commands dummy_after_address
t all_commands_once_proved
t misread_lock_bits_refuse_nothing
for name in stranger rpc-if-spi; do
	t no_half_unique_id $name
done
t addressed 4-byte-mode w25q256fv
t addressed 4-byte-mode w25q256fv flaws=mode_bound_reads
t on_a_blank_chip addressed 4-byte-mode w25q256fv flaws=mode_bound_reads
t on_a_blank_chip addressed 4-byte-mode w25q256fv exit_4b_sets_ear=1
t on_a_blank_chip addressed 4-byte-opcodes w25r256jv
t long_frames_fail_at_their_request controller=stranger flaws=short_registers
t no_counters controller=NPCM-FIU flaws=short_registers
t no_counters controller=cadence-qspi
t the_clock_is_not_asked_to_change
for name in stranger spi-aspeed-smc NPCM-FIU; do
	t wrap_does_no_harm $name
done
for name in stranger mtk-spi NPCM-FIU; do
	t qpi_does_not_strand_the_chip $name
done
t fast_read props=m25p,fast-read
t fast_read controller=stranger
t no_erase_opcode
t nothing_is_read_back w25q64fv
t unseen_work_is_checked
t unseen_work_is_checked refusal_clears_wel=1
done_testing
