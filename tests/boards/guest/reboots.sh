# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Runs at each boot through U-Boot. The chip says how far the story has come.

set -e
echo "/dev/mtd2 0 0x10000 0x10000" >/etc/fw_env.config
SIM=/sys/kernel/debug/w25sim/0

# Nothing is shut down: the chip stays as the last MTD call has left it.
write_high_and_hang() {
	dd if=/host/data of=/dev/mtd0 bs=1M seek=24 status=none
	echo "hanging with $(grep -hE '^(ads|ear|op_[01]2)=' $SIM/state $SIM/stats | xargs)"
	stty raw <&1
	watchdog -F -T 1 -t 600 /dev/watchdog
}

protect_and_ask() {
	w25ctl protect set bottom 512K >/dev/null
	fw_setenv question from-linux
	# shellcheck disable=SC2016 # U-Boot expands it
	fw_setenv bootcmd 'setenv answer seen-${question}; saveenv; '"$(fw_printenv -n bootcmd)"
	reboot -f
}

if ! grep -q "^$((24 << 20)) " $SIM/used; then
	write_high_and_hang
elif ! fw_printenv | grep -q ^question=; then
	echo "back after the watchdog"
	protect_and_ask
else
	fw_printenv answer
	grep ^stored_sr1= $SIM/state
fi
