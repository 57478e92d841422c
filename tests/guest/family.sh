# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Every ID and generation: what it is taken for, that it works, and that stock's promises hold.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# gets CHIP GENERATION PART FEATURES [SETTING]...: the features are those of its datasheet.
gets() {
	local name="$1" generation="$2" part="$3" features="$4" found=''

	shift 4
	chip "$name" "$@"
	is "$(cat $W25/generation $W25/part | xargs)" "$generation $part"
	[ ! -e $W25/lock_unit_sizes ] || found="$found wps"
	[ ! -e $W25/erase_suspend ] || found="$found suspend"
	[ ! -e /sys/class/rpmc/rpmc0 ] || found="$found rpmc"
	if [ "$(otp_layout)" != "" ]; then
		found="$found otp"
		mtdop fill /tmp/otp 0 16 2
		flash_otp_write -u $MTD 0 </tmp/otp
		mtdop check $SIM/security 0 16 2
	fi
	is "${found# }" "$features" features
	works
	set_attr protected_ranges "0 $SIZE"
	fails EROFS mtdop erase $MTD $((SIZE - ERASE)) "$ERASE"
	flash_unlock $MTD
	round_trip $((SIZE - ERASE)) "$ERASE"
	bootable
}

# dump FILE ID CHIP MIB GENERATION PART: a published table and its ID, on the nearest emulated part.
dump() {
	[ -f "/host/sfdp/$1.hex" ] || skip "the published SFDP dumps are not here"
	chip "$3" "id=$2" "size=$4" "sfdp=$(tr -d ' \n' <"/host/sfdp/$1.hex")" timing=instant
	is "$(cat $W25/generation $W25/part /sys/class/mtd/mtd0/size | xargs)" "$5 $6 $(($4 * M))"
	[ ! -e /sys/class/rpmc/rpmc0 ] || fail "it has counters"
	mtdop fill $MTD $((SIZE - 300)) 300 2
	cells $((SIZE - 300)) 300 2
}

# no_sfdp ID CHIP MIB
no_sfdp() {
	chip "$2" "id=$1" "size=$3" sfdp=none
	is "$(cat $W25/generation /sys/class/mtd/mtd0/size | xargs)" "unknown $(($3 * M))"
	round_trip $((SIZE - ERASE)) "$ERASE"
	bootable
}

# reads_at CHIP MHZ MODE [SETTING]...: the emulator logs a command that is clocked too fast.
reads_at() {
	local name="$1" mhz="$2" mode="$3"

	shift 3
	chip "$name" "hz=${mhz}000000" op_freq=0 float_mode_byte=0 low_vcc=0 "$@"
	is "$(cat $W25/read_mode)" "$mode"
	works
	mtdop check $MTD $((SIZE - 5)) 5 0
}

# Stock uses one line under this ID, so the board may have no IO2 and IO3 whatever its tree says.
# more_lines_are_opt_in RESULT [SETTING]
more_lines_are_opt_in() {
	written_chip w25q32fv float_mode_byte=0 reserved_ones=0 "${2:-wp=high}"
	is "$(cat $W25/read_mode $W25/program_mode | xargs) $(state stored_sr2)" "$1"
	works
}

# In QPI mode, a 3 V chip gives the ID of a 1.8 V one.
left_in_qpi() {
	chip w25q128fv left_in=qpi
	is "$(cat $SPI/spi-nor/jedec_id $W25/part | xargs)" "ef4018 W25Q128FV"
}

ecc_units_stay_whole() {
	chip w25q64pw "$@"
	mtdop fill /tmp/padded 0 512 0
	mtdop fill /tmp/padded 37 20 1
	mtdop fill /tmp/padded 300 1 1
	dd if=/tmp/padded of=$MTD bs=512 status=none
	cmp -n 512 /tmp/padded $SIM/array
	is "$(count ecc_units_spoilt) $(count op_02 op_32)" "0 2" "spoilt units, and programs"
}

counters_count() {
	chip "$@"
	echo $ROOT_KEY >/tmp/key
	w25ctl rpmc provision 0 --key-file /tmp/key --permanent
	w25ctl rpmc bind 0 --key-file /tmp/key
	w25ctl rpmc increment 0 0
	is "$(state counter0)" 1
}

# rounds_as_stock CHIP START LENGTH STOCK_RANGE OUR_RANGE
rounds_as_stock() {
	DRIVER=stock chip "$1" width=1
	mtdop lock $MTD $(($2)) $(($3))
	is "$(chip_protects)" "range $4" "stock's range"
	control clear_violations

	chip "$1" width=1
	mtdop lock $MTD $(($2)) $(($3))
	is "$(chip_protects)" "range $5" "our range"
	has "$(dmesg)" "only the driver holds it"
	is "$(mtdop islocked $MTD $(($2)) $(($3)))" 1
	power_cycle
	is "$(cat $W25/protected_ranges)" "$5"
	fails EINVAL mtdop lock $MTD $(($2 ? M : SIZE - M)) $((320 * K))
}

# Stock takes bit 5 for TB. To the chip it is BP3, so "the bottom 512 KiB" is the top 16 MiB.
bits_that_stock_left() {
	DRIVER=stock chip w25q256jw width=1
	mtdop lock $MTD 0 $((512 * K))
	is $(($(state stored_sr1) & 0x7c)) $((0x24))
	unbind
	control clear_violations
	driver w25
	probe
	is "$(cat $W25/protected_ranges)" "0x1000000 0x1000000"
	round_trip 0 "$ERASE"
}

t gets w25q80dv bv W25Q80BV/W25Q80DV/W25Q80BL "suspend otp"
t gets w25q16bv unknown W25Q16 ""
t gets w25q16dv bv W25Q16CV/W25Q16DV/W25Q16CL "suspend otp"
t gets w25q32bv bv W25Q32BV "suspend otp"
t gets w25q32fv fv W25Q32FV "wps suspend otp"
t gets w25q32jv jv W25Q32JV "wps suspend otp"
t gets w25q128fv fv W25Q128FV "wps suspend otp"
t gets w25q128jv jv W25Q128JV "wps suspend otp"
t gets w25r128jv jv W25R128JV "wps suspend rpmc otp"
t gets w25q12rv rv W25Q12RV "suspend otp"
t gets w25q512jv jv W25Q512JV "wps suspend otp"
t gets w25q512jv jv W25Q512JV "wps suspend otp" max_addr_bytes=3
t gets w25q01jv jv W25Q01JV "wps otp"
t gets w25q02jv jv W25Q02JV "wps otp"
t gets w25q01rv rv W25Q01RV "otp"
t gets w25q32dw unknown W25Q32 "otp"
t gets w25q64fw fw W25Q64FW "wps suspend otp"
t gets w25q64pw pw W25Q64PW "suspend"
t gets w25q128jw jw W25Q128JW "wps suspend otp"
t gets w25q256jw jw W25Q256JW "wps suspend otp"
t gets w25q512nw nw W25Q512NW "wps suspend otp"
t gets w25q01nw nw W25Q01NW "wps otp"

while read -r file id name mib generation part; do
	slow t dump "$file" "$id" "$name" "$mib" "$generation" "$part"
done <<END
w25q80bl ef4014 w25q80dv 1 bv W25Q80BV/W25Q80DV/W25Q80BL
w25q16jv-q ef4015 w25q64jv 2 jv W25Q16JV
w25q32bv ef4016 w25q32bv 4 bv W25Q32BV
w25q32jv-q ef4016 w25q64jv 4 jv W25Q32JV
w25q32jv-alt ef4016 w25q64jv 4 jv W25Q32JV
w25q64jv-q ef4017 w25q64jv 8 jv W25Q64JV
w25q64rv-q ef4017 w25q12rv 8 rv W25Q64RV
w25q128fv ef4018 w25q128fv 16 fv W25Q128FV
w25q128jv-q ef4018 w25q128jv 16 jv W25Q128JV
w25q12rv-q ef4018 w25q12rv 16 rv W25Q12RV
zd25q128c ef4018 w25q32bv 16 bv ZD25Q128C
w25q256fv ef4019 w25q256fv 32 fv W25Q256FV/W25Q257FV
w25q256jv-q ef4019 w25q256jv 32 jv W25Q256JV/W25Q257JV
w25q25rv-q ef4019 w25q01rv 32 rv W25Q25RV
w25q512jv ef4020 w25q512jv 64 jv W25Q512JV
w25q51rv-q ef4020 w25q01rv 64 rv W25Q51RV
w25q01jv-q ef4021 w25q01jv 128 jv W25Q01JV
w25q02rv-q ef4022 w25q01rv 256 rv W25Q02RV
w25q32jv-m ef7016 w25q32jv 4 jv W25Q32JV
w25q32rv-m ef7016 w25q01rv 4 rv W25Q32RV
w25q64jv-m ef7017 w25q32jv 8 jv W25Q64JV
w25q128jv-m ef7018 w25q32jv 16 jv W25Q128JV
w25q12rv-m ef7018 w25q12rv 16 rv W25Q12RV
w25q256jv-m ef7019 w25q512jv 32 jv W25Q256JV
w25q25rv-m ef7019 w25q01rv 32 rv W25Q25RV
w25q512jv-m ef7020 w25q512jv 64 jv W25Q512JV
w25q51rv-m ef7020 w25q01rv 64 rv W25Q51RV
w25q01rv-m ef7021 w25q01rv 128 rv W25Q01RV
w25q02jv-m ef7022 w25q02jv 256 jv W25Q02JV
w25q02rv-m ef7022 w25q01rv 256 rv W25Q02RV
w25q33pw-q ef6016 w25q64pw 4 pw W25Q33PW
w25q64pw-q ef6017 w25q64pw 8 pw W25Q64PW
w25q128jw-q ef6018 w25q128jw 16 jw W25Q128JW
w25q25pw-q ef6019 w25q64pw 32 pw W25Q25PW
w25q512nw-q ef6020 w25q512nw 64 nw W25Q512NW
w25q01nw-q ef6021 w25q01nw 128 nw W25Q01NW
w25q64jw-m ef8017 w25q128jw 8 jw W25Q64JW
w25q64pw-m ef8017 w25q64pw 8 pw W25Q64PW
w25q12pw-m ef8018 w25q64pw 16 pw W25Q12PW
w25q25pw-m ef8019 w25q64pw 32 pw W25Q25PW
w25q512nw-m ef8020 w25q512nw 64 nw W25Q512NW
w25q01nw-m ef8021 w25q01nw 128 nw W25Q01NW
w25q02nw-m ef8022 w25q01nw 256 nw W25Q02NW
END

for holder in $ID_HOLDERS "ef4018:w25q12rv:16" "ef6017:w25q64pw:8" "ef7021:w25q01rv:128"; do
	# shellcheck disable=SC2046
	slow t no_sfdp $(echo "$holder" | tr : ' ')
done

t reads_at w25q64fw 104 1S-4S-4S
t reads_at w25q64fw 104 1S-1S-2S width=2
t reads_at w25q64fw 80 1S-2S-2S width=2
t reads_at w25q32bv 104 1S-2S-2S $FASTEST
t reads_at w25q512jv 104 1S-1S-2S width=2
t reads_at w25q32jv 50 1S-4D-4D dtr=1 $FASTEST
t reads_at w25q32jv 50 1S-2D-2D dtr=1 width=2 $FASTEST
t reads_at w25q32jv 80 1S-4S-4S dtr=1 $FASTEST
t reads_at w25q512jv 66 1S-4D-4D dtr=1 $FASTEST
t reads_at w25q02jv 66 1S-4D-4D dtr=1 $FASTEST
t reads_at w25q128fv 80 4S-4S-4S props=winbond,qpi
t reads_at w25q512jv 104 4S-4S-4S props=winbond,qpi
t reads_at w25q01jv 104 1S-4S-4S left_in=read_params
t reads_at w25q01jv 133 1S-1S-4S
t more_lines_are_opt_in "1S-1S-1S 1S-1S-1S 0x00"
t more_lines_are_opt_in "1S-4S-4S 1S-1S-4S 0x02" $FASTEST+winbond,quad-program
t left_in_qpi
t ecc_units_stay_whole
t ecc_units_stay_whole sfdp=none
t counters_count w25r128jv
t counters_count w25r128jv size=8
t counters_count w25r256jv size=64
t rounds_as_stock w25q128jv 0 "320 * K" "0x0 0x40000" "0x0 0x40000"
t rounds_as_stock w25q32jv "4 * M - 960 * K" "960 * K" "0x380000 0x80000" "0x380000 0x80000"
t rounds_as_stock w25q128jw 0 "13 * M" "0x0 0x800000" "0x0 0xc00000"
# The cores that know CMP have the right bit.
stock_has HAS_SR2_CMP_BIT6 || t bits_that_stock_left
done_testing
