# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# w25ctl's names for chips, partitions, ranges and status bits; its tables; its reset.
# lanes: debian

# shellcheck source=tests/guest/lib.sh
. /host/lib.sh

no_status_writes() {
	is "$(count nv_status_writes volatile_status_writes)" 0 "status writes"
}

partitions_are_protected_and_shown() {
	chip w25q64fv
	mtdpart add $MTD kernel $((256 * K)) $((768 * K))
	mtdpart add $MTD u-boot 0 $((256 * K))
	mtdpart add $MTD 0:ART $((SIZE - 4 * K)) $((4 * K))
	exits 0 "
     == u-boot (mtd2): protected
       ====== kernel (mtd1): writable" protect set u-boot
	is "$(state stored_sr1)" 0xa8
	exits 4 "nearest: 0x0 0x100000" protect set kernel
	exits 2 "'uboot' is no partition" protect set uboot
	exits 2 "takes PARTITION" protect set top
	is "$(state stored_sr1)" 0xa8
	exits 0 "kernel (mtd1): protected in part" protect set bottom 512K
	exits 0 '"name":"kernel","range":{"start":262144,"length":786432},"protected_bytes":262144,' \
		protect --json
	w25ctl protect set 0:ART
	is "$(state stored_sr1)" 0xc4
	mtdpart add $MTD u-boot $M $M
	exits 3 "mtd2 and mtd4 are both named" protect set u-boot
	w25ctl protect set /dev/mtd2
	is "$(state stored_sr1)" 0xa8
}

ranges_as_other_output_has_them() {
	local range

	chip w25q64fv timing=instant
	for range in "$(w25ctl protect list | awk '/0x07e0000-/ { print $1 }')" 8064K-8M \
		0x0000007e0000-0x000000800000 0x7e0000,0x20000 007e0000:007fffff 0x7e0000:0x7fffff \
		"start=0x007e0000 length=0x00020000"; do
		w25ctl protect clear
		# shellcheck disable=SC2086
		w25ctl protect set $range
		is "$(state stored_sr1)" 0x84 "$range"
	done
	for range in 8M-4M 4K-4K 0- "0," 0:xyz 0-1-2 0-0xffffffff start=0; do
		exits 2 "" protect set "$range"
	done
	exits 4 nearest protect set 0-0x1fffe
	is "$(state stored_sr1)" 0x84
}

stored_beside_live_protection() {
	chip w25q64fv
	exits 0 "after_power_cycle: all writable" protect set bottom 256K --volatile
	exits 0 "after_power_cycle: the same" protect set top 128K
	exits 0 "after_power_cycle: 128 KiB protected from 0x7e0000 on" protect clear --volatile
	exits 0 '"stored":[{"start":8257536,"length":131072}]' protect --json
	power_cycle
	is "$(state sr1)" 0x84
}

chips_and_counters_as_tables() {
	local name

	rpmc_chip timing=instant
	mtdpart add $MTD boot 0 $((64 * K))
	w25ctl rpmc increment 0 0
	is "$(w25ctl list | tr -s ' ')" "DEVICE PART SIZE RPMC MTDS
spi0.0 W25R256JV 32 MiB rpmc0 mtd0 mtd1"
	exits 0 '[{"device":"spi0.0","part":"W25R256JV","size":33554432,"rpmc":"rpmc0","mtds":["mtd0",' \
		list --json
	is "$(w25ctl rpmc list | tr -s ' ' | head -n 2)" "COUNTER STATE VALUE
0 $(cat $COUNTER/state) 1"
	exits 0 "    value: 1" rpmc status

	rm -f /tmp/block
	mknod /tmp/block b 31 1
	for name in boot mtdblock1 /tmp/block rpmc0 /dev/rpmc0; do
		exits 0 "device: spi0.0" info -d $name
	done
	for name in nothing mtdblock2 rpmc1; do
		exits 3 "not a flash" info -d $name
	done
}

released_options_still_work() {
	local option

	chip w25q64fv
	for option in --de --dev; do
		exits 0 '"device":"spi0.0"' info $option mtd0 --j
	done
	w25ctl protect set top 128K --force
	is "$(state stored_sr1)" 0x84
	w25ctl protect clear --fo --vo
	is "$(($(state sr1) & 0x7c)) $(state stored_sr1)" "0 0x84"
}

labels_stay_text() {
	local label

	chip w25q64fv
	label=$(printf 'a\033[2J\302\233\303\251')
	mtdpart add $MTD "$label" 0 $((4 * K))
	has "$(w25ctl protect status)" 'a\x1b[2J\x9bé (mtd1)'
	has "$(w25ctl protect status --json)" '"a\u001b[2J\u009bé"'
	exits 3 "'xa\\x1b[2J" read "x$label" -
	exits 2 "--device is given twice" info -d mtd0 -d mtd1
}

many_mtds_are_all_listed() {
	local n

	chip w25q64fv
	for n in $(seq 120); do
		mtdpart add $MTD "p$n" $((n * 4 * K)) $((4 * K))
	done
	is "$(w25ctl list | grep -o ' mtd[0-9]*' | wc -l)" 121
}

info_tells_what_is_known_of_a_silent_chip() {
	chip w25q64fv
	control vanish ff
	exits 1 "part: W25Q64FV" info
	exits 1 '"size":8388608,"error":"cannot read all of it: the chip does not answer"' info --json
}

the_otp_is_read_and_erased() {
	chip w25q64fv timing=instant
	mtdop fill $SIM/security 0 768 1
	w25ctl otp read /tmp/otp
	cmp /tmp/otp $SIM/security
	w25ctl otp lock 0 --force
	exits 5 "locked for ever" otp erase 0 --force
	exits 6 "add --force" otp erase 0x100
	exits 2 "no register starts" otp erase 1 --force
	w25ctl otp erase 0x100 --force
	mtdop check $SIM/security 0 256 1
	mtdop check $SIM/security 256 256 0
	mtdop check $SIM/security 512 256 1
}

danger_needs_force() {
	local change

	chip w25q256fv width=1
	for change in "qe 1" "qe 0 --volatile" "srp0 1" "drive-strength 50%" "hold_reset reset" "adp 4"; do
		# shellcheck disable=SC2086
		exits 6 "add --force" config $change
	done
	exits 2 "one of: 3 4" config adp 1 --force
	exits 2 "one of: 100% 75% 50% 25%" config drv 50 --force
	exits 2 "does not go with" config adp 4 --force --volatile
	exits 2 "does not go with" config qe --force
	exits 2 "unknown setting" config lb1 1 --force
	no_status_writes
	chip w25q40bv
	exits 4 "has no 'drive_strength'" config drv 50% --force
	exits 4 "four lines" config qe 0 --force
	exits 4 "no software reset" reset
}

settings_reach_their_bits() {
	chip w25q256fv width=1 reserved_ones=0
	is "$(w25ctl config | xargs)" \
		"quad_enable: 0 srp0: 0 drive_strength: 25% hold_reset: hold power_up_address_bytes: 3"
	exits 0 '{"quad_enable":"1"}' config QE 1 --force --json
	is "$(state stored_sr2)" 0x02
	w25ctl config quad-enable 0 --force
	w25ctl config srp0 1 --force
	is "$(state stored_sr1) $(state stored_sr2)" "0x80 0x00"
	control wp low
	exits 5 "locked (wp-pin)" config srp0 0
	exits 5 "are locked" reset
	control wp high
	w25ctl config srp0 0
	w25ctl config hold/rst reset --force
	w25ctl config adp 4 --force
	w25ctl config drive_strength 75% --force
	is "$(state stored_sr1) $(state stored_sr3)" "0x00 0xa2"
	w25ctl config drive_strength 100% --volatile
	is "$(state sr3) $(state stored_sr3) $(cat $W25/persistence)" "0x83 0xa2 stored"
	control clear_stats
	w25ctl reset
	is "$(count op_99) $(state sr3)" "1 0x83"
	fails "needs root" su nobody -c "/usr/local/bin/w25ctl reset"
}

t partitions_are_protected_and_shown
t ranges_as_other_output_has_them
t stored_beside_live_protection
t chips_and_counters_as_tables
t released_options_still_work
t labels_stay_text
t many_mtds_are_all_listed
t info_tells_what_is_known_of_a_silent_chip
t the_otp_is_read_and_erased
t danger_needs_force
t settings_reach_their_bits
done_testing
