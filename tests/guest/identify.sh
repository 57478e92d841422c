# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Telling the parts apart, and staying compatible with the stock driver.
# lanes: debian debian-6.1 debian-newest

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# identified CHIP GENERATION PART [SETTING]...
identified() {
	local name="$1" generation="$2" part="$3"

	shift 3
	chip "$name" "$@"
	is "$(cat $W25/generation)" "$generation"
	is "$(cat $W25/part)" "$part"
	is "$(cat /sys/class/mtd/mtd0/size)" "$SIZE"
	works
}

published_dump() {
	[ -f "/host/sfdp/$1.hex" ] || skip "the published SFDP dumps are not here"
	identified "$2" "$3" "$4" "sfdp=$(tr -d ' \n' <"/host/sfdp/$1.hex")"
}

# a_published_dump_of_another_size_is_heeded DUMP CHIP SIZE: as by the stock driver.
a_published_dump_of_another_size_is_heeded() {
	[ -f "/host/sfdp/$1.hex" ] || skip "the published SFDP dumps are not here"
	chip "$2" "sfdp=$(tr -d ' \n' <"/host/sfdp/$1.hex")" "$STOCK_NEEDS"
	is "$(cat /sys/class/mtd/mtd0/size)" $(($3))
	has "$(dmesg)" "leaving it to the core"
}

# The oldest holder of the ID would log any newer command as a violation.
without_sfdp() {
	identified "$1" unknown "$2" "$3"
	is "$(count op_12 op_34 op_21 op_dc op_c0)" 0 "newer opcodes"
	case $1 in
	w25q40* | w25q64*) is "$(count op_15 op_31 op_11)" 0 "SR3 opcodes" ;;
	esac
}

# bad_table OFFSET HEX: the stock driver may still take 4-byte opcodes from it.
bad_table() {
	identified w25q256jv unknown W25Q256 "sfdp=$(sfdp_patched w25q256jv "$@")"
	has "$(dmesg)" "SFDP is of no use"
}

geometry() {
	(cd /sys/class/mtd/mtd0 && cat name type size erasesize writesize flags numeraseregions)
	cat $SPI/spi-nor/jedec_id
	[ ! -e $SPI/spi-nor/sfdp ] || md5sum <$SPI/spi-nor/sfdp
}

same_geometry_as_stock() {
	local stock

	DRIVER=stock chip "$@" width=1
	stock=$(geometry)
	chip "$@" width=1
	is "$(geometry)" "$stock"
}

# What a board sees of a chip. The stock driver reads no SFDP for some of these IDs.
offers() {
	(cd /sys/class/mtd/mtd0 && cat size erasesize writesize flags)
	[ "$1" != with_otp ] || otp_layout
}

# Each is tried in turn, so that the driver changes only once.
every_id_keeps_what_stock_gives() {
	local holder driver id name mib compared=0

	for driver in stock w25; do
		for holder in $ID_HOLDERS; do
			IFS=: read -r id name mib <<-END
				$holder
			END
			DRIVER=$driver new_chip "$name" "id=$id" "size=$mib" width=1
			if [ $driver = stock ]; then
				rm -f "/tmp/$id"
				probe 2>/dev/null || true
				[ ! -e $MTD ] || offers with_otp >"/tmp/$id"
				continue
			fi
			probe
			[ -e "/tmp/$id" ] || continue
			is "$(offers "$(grep -q block "/tmp/$id" && echo with_otp)")" "$(cat "/tmp/$id")" "$id"
			compared=$((compared + 1))
		done
	done
	holds "$compared >= 19"
	echo "# $compared IDs are known to this kernel's stock driver"
}

# All that the chip is sent, apart from the polling, whose count depends on timing.
traffic() {
	chip "$@" timing=instant
	mtdop fill $MTD 0 $K 1
	mtdop erase $MTD 0 "$ERASE"
	geometry
	cat $SPI/spi-nor/partname
	ls $SPI
	unbind
	grep ^op_ $SIM/stats
	control clear_violations
}

another_id_behaves_as_before() {
	local stock

	stock=$(DRIVER=stock traffic w25q64jv "id=$1")
	has "$stock" op_02=4
	is "$(traffic w25q64jv "id=$1")" "$stock"
}

# another_layout_behaves_as_before OFFSET HEX: with those bytes in its SFDP.
another_layout_behaves_as_before() {
	local stock sfdp

	sfdp=sfdp=$(sfdp_patched w25q256jv "$@")
	stock=$(DRIVER=stock traffic w25q256jv "$sfdp" "$STOCK_NEEDS")
	is "$(traffic w25q256jv "$sfdp" "$STOCK_NEEDS")" "$stock"
	has "$(dmesg)" "leaving it to the core"
}

# has_the_size_of_its_id CHIP PART [OFFSET HEX]: of 16 MiB, with those bytes in its SFDP.
has_the_size_of_its_id() {
	local sfdp=''

	[ $# = 2 ] || sfdp=sfdp=$(sfdp_patched "$1" "$3" "$4")
	chip "$1" size=16 ${sfdp:+"$sfdp"}
	is "$(cat $W25/part /sys/class/mtd/mtd0/size | xargs)" "$2 $((16 * M))"
	round_trip $((SIZE - ERASE)) "$ERASE"
	cells $((2 * M - ERASE)) "$ERASE" 0
	cells $((8 * M - ERASE)) "$ERASE" 0
}

the_unique_id_is_the_chips() {
	local id

	chip "$@"
	id=$(cat $W25/unique_id)
	is ${#id} 16 digits
	unbind
	probe spidev
	if [ "$(state ads)" = 1 ]; then
		is "$(spiop /dev/spidev0.0 4b0000000000 8)" "$id"
	else
		is "$(spiop /dev/spidev0.0 4b00000000 8)" "$id"
	fi
}

t identified w25q40bv bv W25Q40BV/W25Q40CL
t identified w25q16rv rv W25Q16RV
t identified w25q16jv jv W25Q16JV
t identified w25q64fv fv W25Q64FV/W25Q64CV
t identified w25q64jv jv W25Q64JV
t identified w25q257fv fv W25Q256FV/W25Q257FV
t identified w25q256fv fv W25Q256FV/W25Q257FV
t identified w25r256jv jv W25R256JV
t identified w25q256jv jv W25Q256JV/W25Q257JV
# The family suite has every dump under its own ID.
t published_dump w25q16jv-q w25q16jv jv W25Q16JV
t a_published_dump_of_another_size_is_heeded zd25q128c w25q64fv 0x200000
for setting in sfdp=none reject=5a; do
	t without_sfdp w25q40bv W25Q40 $setting
	t without_sfdp w25q16rv W25Q16 $setting
	t without_sfdp w25q16jv W25Q16 $setting
	t without_sfdp w25q64fv W25Q64 $setting
	t without_sfdp w25q64jv W25Q64 $setting
	for name in $LARGE_CHIPS; do
		t without_sfdp "$name" W25Q256 $setting
	done
done
t without_sfdp w25q256jv W25Q256 sfdp=53464450050100ff00050110800000ff
t bad_table 0x0c fc
# Half the density, and the block erase for a sector.
t another_layout_behaves_as_before 0x87 07
t another_layout_behaves_as_before 0x9d d8
# The densities that the W25Q12RV and the ZD25Q128C give, under their ID.
t has_the_size_of_its_id w25q12rv W25Q12RV
t has_the_size_of_its_id w25q32bv ZD25Q128C 132 ffffff00
for name in $CHIPS; do
	by_part "$name" t same_geometry_as_stock "$name"
	by_part "$name" t same_geometry_as_stock "$name" sfdp=none
	by_part "$name" t the_unique_id_is_the_chips "$name"
done
slow t every_id_keeps_what_stock_gives
for id in ef3017 ef5014 c22017 c84017; do
	t another_id_behaves_as_before $id
done
done_testing
