# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Under a core that always parses SFDP, as that of Linux 7.4 does, the ID still sets the geometry.
# lanes: debian
# needs: driver-core-sfdp

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

# has_the_geometry_of_its_id OFFSET HEX: a chip of 16 MiB, with those bytes in its SFDP.
has_the_geometry_of_its_id() {
	local DRIVER=/host/driver-core-sfdp.ko

	chip w25q128jv "sfdp=$(sfdp_patched w25q128jv "$1" "$2")"
	# The core reads the header, the list of tables and each table; the driver reads once.
	holds "$(count op_5a) > 1"
	is "$(cd /sys/class/mtd/mtd0 && cat size writesize flags | xargs)" "$((16 * M)) 1 0xc00"
	round_trip $((SIZE - ERASE)) "$ERASE"
	cells $((8 * M - ERASE)) "$ERASE" 0
}

# The densities that the W25Q12RV and the ZD25Q128C give: 64 and 16 Mbit.
t has_the_geometry_of_its_id 132 ffffff03
t has_the_geometry_of_its_id 132 ffffff00
done_testing
