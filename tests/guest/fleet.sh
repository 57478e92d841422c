# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Protection at each boot, the health report, the log of who has done what, and the updater sample.
# lanes: debian
# needs: swupdate

# shellcheck source=tests/guest/clients-lib.sh
. /host/clients-lib.sh

# OpenBMC's layout for 32 MiB.
OPENBMC="u-boot:0:384 u-boot-env:384:128 kernel:512:4352 rofs:4864:23808 rwfs:28672:4096"

# partitions NAME:START_KIB:KIB...
partitions() {
	local each

	for each; do
		mtdpart add $MTD "${each%%:*}" $(($(echo "$each" | cut -d: -f2) * K)) $((${each##*:} * K))
	done
}

settings() {
	{ cat /etc/default/w25ctl; printf '%s\n' "$@"; } >/tmp/settings
}

at_boot() {
	/usr/share/w25ctl/protect-at-boot /tmp/settings
}

# start cold|warm PARTITION...
start() {
	unbind
	[ "$1" = warm ] || control power_cycle
	probe
	shift
	partitions "$@"
	at_boot
}

# ten_boots_store_the_range_once CHIP SR1 LOCK_DOWN WRITES [RANGE_WRITES]: so many stored writes
# for a lock-down, and for the range on a part that takes SR1 and SR2 apart.
ten_boots_store_the_range_once() {
	local boot first

	chip "$1" props=no-wp sr2=0x02
	settings 'PROTECT="spl u-boot"' "LOCK_DOWN=$3"
	for boot in cold warm cold cold warm warm cold cold warm cold; do
		start $boot spl:0:64 u-boot:64:192 env:256:64
		is "$(state sr1) $(($(state sr2) & 1))" "$2 1" "SR1 and the lock-down"
		fails EROFS mtdop erase /dev/mtd2 0 "$ERASE"
		round_trip $((256 * K)) "$ERASE"
		first=${first:-$(count nv_status_writes)}
	done
	is "$first $(state stored_sr1)" "$((${5:-1} + $4)) $2" "stored writes of the first boot, and SR1"
	is "$(count nv_status_writes)" $((${5:-1} + 6 * $4)) "stored writes"
}

ten_boots_protect_an_openbmc_layout() {
	local boot

	chip "$1"
	control clear_stats
	settings 'PROTECT="u-boot kernel"' BLOCK_LOCKS=yes LOCK_DOWN=yes
	for boot in cold warm cold cold warm warm cold cold warm cold; do
		# shellcheck disable=SC2086
		start $boot $OPENBMC
		# Sixteen sectors and five blocks; two blocks; 68 blocks.
		grep -Eqx '1{21}0{2}1{68}0+' $SIM/locks
		is "$(($(state sr3) & 4)) $(($(state sr2) & 1))" "4 1" "WPS and the lock-down"
		round_trip $((384 * K)) "$ERASE"
	done
	is "$(count nv_status_writes) $(state stored_sr1)" "1 0x4c" "stored writes, and SR1"
	control reset
	is "$(state sr1) $(($(state sr3) & 4))" "0x4c 0" "SR1 and WPS after a reset of the flash"
}

clear_leaves_no_range_below_block_locks() {
	chip w25q256jv
	partitions u-boot:0:384
	w25ctl protect set u-boot --block-locks
	w25ctl protect clear
	is "$(state stored_sr1) $(cat $W25/protection_scheme) $(cat $W25/protected_ranges)" "0x00 block "
}

a_range_and_a_pin_serve_too() {
	chip w25q64fv width=1
	settings 'PROTECT="bottom 256K"' LOCK_DOWN=yes
	at_boot
	is "$(cat $W25/status_lock $W25/protected_ranges | xargs)" "power-cycle 0x0 0x40000"
	chip w25q64fv width=1 sr1=0xa8 wp=low
	at_boot
}

# What an earlier boot has set only seems stored.
a_volatile_range_is_stored_after_the_next_power_cycle() {
	chip w25q40bv props=no-wp
	settings PROTECT=u-boot
	w25ctl protect set bottom 256K --volatile
	start warm u-boot:0:256
	start cold u-boot:0:256
	is "$(state stored_sr1)" 0x2c
}

protect_set_stores_a_range_once() {
	chip w25q128jv props=no-wp
	control clear_stats
	for _ in 1 2 3; do
		w25ctl protect set bottom 256K
		power_cycle
	done
	is "$(state stored_sr1) $(count nv_status_writes)" "0x24 1"
}

nothing_is_protected_unless_asked() {
	chip w25q64fv
	control clear_stats
	settings
	at_boot
	is "$(count ops)" 0 frames
}

settings_are_taken_as_editors_save_them() {
	chip w25q64fv props=no-wp
	partitions u-boot:0:256
	printf '\357\273\277PROTECT="u-boot"\r\nLOCK_DOWN=no\r\n' >/tmp/settings
	at_boot
	is "$(state stored_sr1)" 0x28
	settings 'PROTECT = u-boot'
	fails "PROTECT: not found" at_boot
	settings 'PROTECT=u-boot env'
	fails "are quotes missing" at_boot
	settings PROTECT=u-boot LOCK_DOWN=true
	fails "LOCK_DOWN is yes, volatile or no" at_boot
	settings PROTECT=uboot LOCK_DOWN=yes
	fails "'uboot' is no partition" at_boot
	has "$(dmesg)" "protection at boot: 'uboot' is no partition"
	is "$(cat $W25/status_lock)" none
}

several_partitions_are_protected() {
	chip w25q256jv
	# shellcheck disable=SC2086
	partitions $OPENBMC
	exits 4 "block locks fit it, see --block-locks" protect set u-boot
	exits 4 "block locks fit it" protect set u-boot rwfs
	exits 3 "'none' is no MTD" protect set u-boot none
	exits 2 "'none' is no partition" protect set none u-boot kernel
	is "$(state sr1) $(($(state sr3) & 4))" "0x00 0"
	w25ctl protect set u-boot-env u-boot --block-locks
	is "$(chip_protects) $(($(state sr3) & 4))" "range 0x0 0x80000 0"
	w25ctl protect set rwfs u-boot --block-locks
	grep -Eqx '1{21}0{442}1{79}' $SIM/locks
	is "$(($(state sr3) & 4)) $(($(state stored_sr3) & 4))" "4 0"
	fails Invalid set_attr protected_ranges "0x20000 0x10000 0 0x10000"
	fails Invalid set_attr protected_ranges "0 0 0x20000 0x10000"
	fails Invalid set_attr protected_ranges "$(seq 17 | awk '{ print $1 * 131072, 65536 }' | xargs)"
	grep -Eqx '1{21}0{442}1{79}' $SIM/locks
}

no_way_is_named_that_the_chip_lacks() {
	chip w25q64fv
	partitions u-boot:0:384
	is "$(w25ctl protect set u-boot --block-locks 2>&1 | grep -c "nearest.*KiB)$")" 1
	is "$(state sr1)" 0x00
}

health() {
	w25ctl health --json 2>/dev/null | sed -E "s/.*\"$1\":([^,}]*).*/\1/"
}

health_agrees_with_the_chip() {
	chip w25q64fv sr1=0x24 "$@"
	control clear_stats
	round_trip $((220 * K)) $((104 * K))
	fails EROFS mtdop erase $MTD 0 "$ERASE"
	fails EROFS mtdop fill $MTD 0 16 1
	control miss_opcode 0x20
	round_trip $M "$ERASE"
	is "$(health erases) $(health programs)" "$(count op_20 op_52 op_d8) $(count op_02)"
	is "$(health refusals) $(health retries) $(health failures)" "2 1 0"
	is "$(cut -d' ' -f2 $W25/work_done | xargs)" \
		"$(count op_02) $(count op_20) $(count op_52) $(count op_d8) 0"
	exits 0 "result: good" health
}

# W25Q64FV §8.6: a sector takes 45 ms, and 400 ms at most.
health_names_a_slow_erase() {
	local slowest

	chip w25q64fv
	round_trip 0 "$ERASE"
	control time_scale 2000
	mtdop erase $MTD $M "$ERASE"
	control time_scale 100
	round_trip 0 "$ERASE"
	exits 1 "an erase at 0x100000 took" health
	has "$(w25ctl health --json)" '"slowest_at":1048576,"limit_us":400000}'
	slowest=$(awk '$1 == 4096 { print $3 }' $W25/work_done)
	holds "$slowest > 870000 && $slowest <= 900000"
	dmesg | grep -E 'mtdop\[[0-9]+\]: the chip is still busy .*: an erase of 0x100000\+0x1000, for 4'
}

health_fails_after_a_failed_write() {
	chip w25q64fv
	control no_wel
	fails EIO mtdop fill $MTD 0 16 1
	control clear_faults
	exits 1 "have failed" health
	control clear_violations
}

a_busy_processor_makes_no_chip_slow() {
	chip w25q64fv timing=max
	timeout 2 sh -c 'while :; do :; done' &
	sh -c "renice -n 19 -p \$\$ && mtdop fill $MTD 0 $((4 * K)) 1"
	wait
	exits 0 "result: good" health
}

the_self_test_fails_a_slow_chip() {
	chip w25r256jv
	partitions spare:1024:64
	control time_scale 2000
	exits 1 "the datasheet allows 3.00" selftest --scratch spare
	exits 1 "the datasheet allows 400.00" selftest --scratch spare
	exits 1 "pass  restore" selftest --scratch spare
}

# logged PROCESS TEXT: one line has that, and there has been no other.
logged() {
	dmesg -c | grep '\[[0-9]*\]: ' >/tmp/logged
	is "$(grep -Ec "$1\[[0-9]+\]: $2" /tmp/logged) $(wc -l </tmp/logged)" "1 1" "$(cat /tmp/logged)"
}

the_log_says_who() {
	chip w25r256jv
	w25ctl protect set bottom 256K
	logged w25ctl "stored the protection: range 0x0\+0x40000"
	fails EROFS mtdop fill $MTD 4096 16 1
	logged mtdop "refused a write of 0x1000\+0x10"
	flash_unlock $MTD
	logged flash_unlock "stored the protection: range 0x0\+0x0"
	echo y | flash_otp_lock -u $MTD 256 256
	logged flash_otp_lock "locked OTP register 2 for good"
	echo $ROOT_KEY >/tmp/key
	w25ctl rpmc provision 1 --key-file /tmp/key --permanent
	logged w25ctl "sent RPMC counter 1 a permanent root key: taken"
	w25ctl rpmc bind 1 --key-file /tmp/key
	w25ctl rpmc increment 1 0
	logged w25ctl "sent RPMC counter 1 an increment from 0: taken"
}

refusals_do_not_flood_the_log() {
	chip w25q64fv sr1=0x24
	for _ in $(seq 40); do
		fails EROFS mtdop fill $MTD 0 16 1
	done
	holds "$(dmesg | grep -c 'refused a write') <= 10"
	is "$(health refusals)" 40
}

programs_and_refusals_are_traced() {
	local tracing=/sys/kernel/tracing

	chip w25q64fv sr1=0x24
	echo >$tracing/trace
	echo 1 >$tracing/events/w25/enable
	mtdop fill $MTD $M 16 1
	fails EROFS mtdop erase $MTD 0 "$ERASE"
	echo 0 >$tracing/events/w25/enable
	has "$(cat $tracing/trace)" "w25_program: spi0.0 start=0x100000 len=0x10 ret=0"
	has "$(cat $tracing/trace)" "w25_refused: spi0.0 start=0x0 len=0x1000 ret=-30"
}

install() {
	/host/update install mtd1 "/updates/256-$1.swu" -H board:1 -k /updates/cert.pem >/tmp/said 2>&1 ||
		true
	is "$(cat $W25/opened_ranges) $(chip_protects) $(count nv_status_writes)" " range 0x0 0x40000 0"
}

the_sample_updates_and_shuts_old_versions_out() {
	rpmc_chip timing=instant
	partitions u-boot:0:256
	w25ctl protect set u-boot
	control clear_stats
	install 1
	cmp -n $((256 * K)) /updates/256-1.img $SIM/array
	/host/update confirm 1
	install 2
	is "$(state counter0)" 1 "the counter before a good boot"
	power_cycle
	partitions u-boot:0:256
	# Without the key, there is no floor.
	install 1
	has "$(cat /tmp/said)" "no key is bound"
	w25ctl rpmc bind 0 --key-file /tmp/key
	/host/update confirm 2
	install 1
	has "$(cat /tmp/said)" "No downgrading allowed"
	cmp -n $((256 * K)) /updates/256-2.img $SIM/array
	is "$(state counter0)" 2
}

t ten_boots_store_the_range_once w25q40bv 0x2c volatile 0
t ten_boots_store_the_range_once w25q64fv 0x28 yes 1
t ten_boots_store_the_range_once w25r256jv 0x4c yes 1
slow t ten_boots_store_the_range_once w25q16rv 0x2c volatile 0 2
slow t ten_boots_store_the_range_once w25q257fv 0x4c yes 1
t ten_boots_protect_an_openbmc_layout w25q256jv
slow t ten_boots_protect_an_openbmc_layout w25q257fv
t a_volatile_range_is_stored_after_the_next_power_cycle
t clear_leaves_no_range_below_block_locks
t a_range_and_a_pin_serve_too
t protect_set_stores_a_range_once
t nothing_is_protected_unless_asked
t settings_are_taken_as_editors_save_them
t several_partitions_are_protected
t no_way_is_named_that_the_chip_lacks
t health_agrees_with_the_chip
t health_agrees_with_the_chip timing=max
t health_names_a_slow_erase
t health_fails_after_a_failed_write
t a_busy_processor_makes_no_chip_slow
t the_self_test_fails_a_slow_chip
t the_log_says_who
t refusals_do_not_flood_the_log
t programs_and_refusals_are_traced
t the_sample_updates_and_shuts_old_versions_out
done_testing
