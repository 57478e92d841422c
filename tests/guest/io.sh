# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Reading, programming and erasing on every bus.
# lanes: debian debian-6.1 debian-newest mips
# needs: legacy-host

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

debians_tools() {
	local size=$((128 * K))

	chip "$1"
	preload 0 $((2 * size)) 1
	mtdop fill /tmp/image 0 $size 2
	flash_erase -q $MTD 0 $((size / ERASE))
	cells 0 $size 0
	flashcp /tmp/image $MTD
	cells 0 $size 2
	cells $size $size 1
}

# bus CHIP READ_OPCODE PROGRAM_OPCODE SETTING...
bus() {
	local name="$1" read="$2" program="$3"

	shift 3
	written_chip "$name" "$@" float_mode_byte=0
	control clear_stats
	works
	holds "$(count "op_$read") > 0 && $(count "op_$program") > 0"
	bootable
}

odd_offsets_and_lengths() {
	local offset length

	chip "$@"
	preload 0 $((16 * K)) 1
	for offset in 1 2 3 255 4093; do
		for length in 1 2 5 4095 4097 9000; do
			mtdop check $MTD $offset $length 1
		done
	done
	mtdop fill $MTD $((64 * K + 250)) 777 2
	cells $((64 * K)) 250 0
	cells $((64 * K + 250)) 777 2
	cells $((64 * K + 1027)) 256 0
}

# The chip would take the block that the address lies in.
a_misaligned_erase_is_refused() {
	chip w25q64fv
	preload 0 $((128 * K)) 1
	fails EINVAL mtdop erase $MTD 256 "$ERASE"
	fails EINVAL mtdop erase $MTD 0 256
	cells 0 $((128 * K)) 1
}

the_controllers_mapping_is_used() {
	chip "$1" dirmap=1
	works
	holds "$(count dirmap_reads) > 0 && $(count dirmap_writes) > 0"
	bootable
}

a_controller_without_spi_mem() {
	new_chip "$1" width=1 "$STOCK_NEEDS"
	[ -e /sys/module/w25_legacy_host ] || insmod /host/legacy-host.ko
	probe w25-legacy-host
	works
	[ ! -e $W25 ] || fail "it was not left to the core"
}

for name in $PARTS; do
	t debians_tools "$name"
	t odd_offsets_and_lengths "$name"
	t the_controllers_mapping_is_used "$name"
	t a_controller_without_spi_mem "$name"
done
t odd_offsets_and_lengths w25q16rv fifo=30
t a_misaligned_erase_is_refused
for name in w25q40bv w25q16rv w25q64fv; do
	t bus $name 03 02 width=1 hz=30000000 reject=0b
	t bus $name 0b 02 width=1 hz=100000000
	t bus $name bb 02 width=2
	t bus $name eb 32 width=4 $QUAD
done
whole t bus w25q257fv 0b 02 width=1 hz=100000000
whole t bus w25q257fv bb 02 width=2
whole t bus w25q257fv eb 32 $QUAD
whole t bus w25r256jv 13 12 width=1 reject=0b+0c
whole t bus w25r256jv bc 12 width=2
whole t bus w25r256jv ec 34 hz=133000000 $QUAD
t bus w25q16rv 6b 32 hz=133000000 $QUAD
t bus w25q16rv 6b 32 hz=133000000 op_freq=0 $QUAD
t bus w25q64fv 6b 32 reject=eb $QUAD
t bus w25q64fv eb 32 mem_ops=0 $QUAD
t bus w25q64fv eb 32 timing=instant $QUAD
t bus w25q64fv eb 32 timing=max $QUAD
whole t bus w25r256jv ec 34 fifo=16 $QUAD
t bus w25q64fv 0b 02 opcodes=9f+05+06+04+0b+02+20+d8
whole t bus w25r256jv 0c 12 opcodes=9f+05+06+04+5a+0b+02+0c+12+21+dc
done_testing
