# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl's reading of fw_env.config, and what it shows of the driver's lock state.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

CONFIG=/tmp/fw_env.config

# declare_env TEXT [OPTION]...
declare_env() {
	printf %b "$1" >$CONFIG
	shift
	w25ctl protect keep-open --fw-env $CONFIG "$@"
}

# kept_open [START LENGTH]...: what the driver has.
kept_open() {
	is "$(xargs printf '%d ' 0 <$W25/keep_open)" "$(printf '%d ' 0 "$@")" "ranges kept open"
}

# declares TEXT [START LENGTH]...
declares() {
	w25ctl protect keep-open clear
	declare_env "$1"
	shift
	kept_open "$@"
}

# refused MESSAGE LINE: as the second line, after a good one.
refused() {
	fails "$CONFIG:2: $1" declare_env "$MTD 0x10000 0x1000\n$2\n"
	kept_open
}

lines_as_people_write_them() {
	# With QE set already, the probe writes no status register either.
	chip w25q64fv sr2=0x02
	declares "$MTD 0x7fe000 0x2000 0x1000" 0x7fe000 0x2000
	declares "\0357\0273\0277# env\r\n\r\n  # $MTD 0 1\r\n\t$MTD\t0x8000\t0X2000 # a\r\n" 0x8000 0x2000
	declares "$MTD 65536 2000 1000\n" 0x10000 0x2000
	declares "$MTD 0100000 a000#env\n" 0x8000 0xa000
	declares "$MTD 0 0x1000 0x1000 1 1 more\n" 0 0x1000
	declares "$MTD 0x8000 1000\n$MTD 0x20000 1000\n$MTD 0x40000 1000\n" 0x8000 0x1000 0x20000 0x1000
	is "$(count nv_status_writes volatile_status_writes)" 0 "status writes"
}

whole_sectors_are_declared() {
	chip w25q64fv
	declares "$MTD 0x10000 0x1001" 0x10000 0x2000
	declares "$MTD 0x10000 0x2000 0x10000" 0x10000 0x10000
	declares "$MTD 0x11000 0x2000 0x10000" 0x11000 0x10000
	declares "$MTD 0x10800 0x1000" 0x10000 0x2000
	declares "$MTD 0x10000 0x2000 0x1000 10" 0x10000 0x10000
	declares "$MTD 0x10000 0x4000 0x1000 1" 0x10000 0x4000
	declares "$MTD 0x10000 0x2000 0 3" 0x10000 0x6000
	declares "$MTD 0x7fe000 0x1000 0x1000 8" 0x7fe000 0x2000
}

partitions_and_links() {
	chip w25q64fv
	mtdpart add $MTD outer $M $M
	mtdpart add $MTD env $((2 * M)) $((64 * K))
	ln -sf /dev/mtd2 /tmp/env-link
	declares "/dev/mtd1 0x1000 0x1000\n/tmp/env-link 0x2000 0x1000" 0x101000 0x1000 0x202000 0x1000
	fails "beyond the 64 KiB of /dev/mtd2" declare_env "/dev/mtd2 0x10000 0x1000"
}

# mock_mtd CHIP PATH SIZE [OFFSET]: an MTD of an 8 MiB chip, laid out as in sysfs.
mock_mtd() {
	local chip="/tmp/mock/$1" name="${2##*/}"

	mkdir -p "$chip/w25" "$chip/spi-nor" "$chip/mtd/$2"
	touch "$chip/w25/part" "$chip/w25/keep_open"
	echo ef4017 >"$chip/spi-nor/jedec_id"
	echo 4096 >"$chip/mtd/$2/erasesize"
	echo "$3" >"$chip/mtd/$2/size"
	[ $# = 3 ] || echo "$4" >"$chip/mtd/$2/offset"
	ln -s "$chip/mtd/$2" /sys/class/mtd/
	mknod "/tmp/mock/$name" c 90 $((2 * ${name#mtd}))
}

# The emulator has one chip, and only a device tree makes nested partitions.
nested_partitions_on_two_chips() {
	mount -t tmpfs tmpfs /sys/class/mtd
	trap "umount /sys/class/mtd" EXIT
	mock_mtd spi1.0 mtd0 $((8 * M))
	mock_mtd spi1.0 mtd0/mtd1 $M $M
	mock_mtd spi1.0 mtd0/mtd1/mtd2 $((64 * K)) $((128 * K))
	mock_mtd spi2.0 mtd3 $M
	set -- "/tmp/mock/mtd2 0x1000 0x1000\n/tmp/mock/mtd3 0 0x1000"
	fails "mtd3 does not say where it starts" declare_env "$1"
	is "$(cat /tmp/mock/*/w25/keep_open)" ""
	# As under udev, which hears of a partition before its offset is there.
	(usleep 300000 && echo $((4 * M)) >/tmp/offset && mv /tmp/offset /sys/class/mtd/mtd3/) &
	declare_env "$1"
	is "$(cat /tmp/mock/spi1.0/w25/keep_open)" "0x121000 0x1000"
	is "$(cat /tmp/mock/spi2.0/w25/keep_open)" "0x400000 0x1000"
}

other_devices_are_skipped() {
	local other

	chip w25q64fv
	for other in /dev/mmcblk0boot1 /dev/ubi0_0 /dev/ubi0:env $MTD:env $CONFIG /dev/null; do
		declares "$other -0x2000 0x2000\n$MTD 0x4000 0x2000" 0x4000 0x2000
	done
	has "$(declare_env "/dev/null 0 1" --json)" '{"line":1,"path":"/dev/null","skipped":'
	DRIVER=stock chip w25q64fv
	has "$(declare_env "$MTD 0 0x1000")" "skipped: not on a flash that the W25 driver serves"
	control clear_violations
}

a_bad_line_changes_nothing() {
	chip w25q64fv
	refused expected "$MTD 0x1000"
	refused expected "$MTD,0x1000,0x1000"
	refused "the offset '7fe000'" "$MTD 7fe000 0x1000"
	refused "the offset '08000'" "$MTD 08000 0x1000"
	refused "the size '8K'" "$MTD 0 8K"
	refused "the size '-1'" "$MTD 0 -1"
	refused "a NUL byte" "$MTD\0 0 0x1000"
	refused "the size is 0" "$MTD 0 0"
	refused "the sector size 'env'" "$MTD 0 0x1000 env"
	refused "fw_setenv takes a negative" "$MTD -0x1000 0x1000"
	refused "fw_setenv ends no line" "# env\r$MTD 0 0x1000"
	refused "the sectors end at 0x801000" "$MTD 0x7ff000 0x2000"
	refused "the sectors end" "$MTD 0x7fffffffffffffff 0xffffffff"
	refused "there is no '/dev/mtd9'" "/dev/mtd9 0 0x1000"
	fails "$CONFIG:2: w25ctl does not read libubootenv's YAML" \
		declare_env "# env\nuboot:\n  size : 0x4000\n"
	fails "names no environment" declare_env "# env\n"
	fails "cannot read /tmp/none" w25ctl protect keep-open --fw-env /tmp/none
	kept_open
}

declarations_add_up_and_can_be_dropped() {
	chip w25q64fv
	declares "$MTD 0x8000 0x1000" 0x8000 0x1000
	declare_env "$MTD 0x8000 0x1000"
	declare_env "$MTD 0x20000 0x1000" -d spi0.0
	kept_open 0x8000 0x1000 0x20000 0x1000
	has "$(w25ctl protect status --json)" '"keep_open":[{"start":32768,"length":4096},{"start":131072'
	has "$(w25ctl protect status | grep -A 1 environments)" 0x0008000-0x0008fff
	fails "needs root" su nobody -c "/usr/local/bin/w25ctl protect keep-open clear"
	is "$(w25ctl protect keep-open clear --json)" '{"keep_open":[]}'
	kept_open
}

# The chip has no range between 512 KiB and 1 MiB.
status_shows_what_is_held_and_opened() {
	chip w25q64fv
	has "$(w25ctl protect set bottom 1M --json)" '"held":[],"keep_open":[],"opened":[]'
	mtdop unlock $MTD $((768 * K)) $((256 * K))
	has "$(w25ctl protect status --json)" '"protected":[{"start":0,"length":524288}]'
	has "$(w25ctl protect status --json)" '"held":[{"start":524288,"length":262144}]'
	has "$(w25ctl protect status)" "map: ####dd......"
	has "$(w25ctl protect status | grep -A 1 "driver only")" 0x0080000-0x00bffff
	mtdop unlock $MTD $((128 * K)) $((128 * K))
	has "$(w25ctl protect status --json)" '"opened":[{"start":131072,"length":131072}]'
	has "$(w25ctl protect status)" "map: #.##dd......"
	has "$(w25ctl protect status | grep -A 1 ^opened)" 0x0020000-0x003ffff
	has "$(w25ctl protect status)" "after_power_cycle: 512 KiB protected from 0x0 on"
}

lock_wp_stores_srp0_under_a_low_pin() {
	chip w25q64fv width=1 wp=low
	fails "add --force" w25ctl protect lock-wp
	is "$(state stored_sr1)" 0x00
	has "$(w25ctl protect lock-wp --force)" "status_lock: wp-pin"
	is "$(state stored_sr1)" 0x80
	chip w25q64fv sr2=0x02
	has "$(w25ctl protect lock-wp --force 2>&1)" "data line while QE is set"
}

t lines_as_people_write_them
t whole_sectors_are_declared
t partitions_and_links
t nested_partitions_on_two_chips
t other_devices_are_skipped
t a_bad_line_changes_nothing
t declarations_add_up_and_can_be_dropped
t status_shows_what_is_held_and_opened
t lock_wp_stores_srp0_under_a_low_pin
done_testing
