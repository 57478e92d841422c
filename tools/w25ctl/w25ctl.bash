# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

_w25ctl() {
	local word=${COMP_WORDS[COMP_CWORD]} words mtds

	mtds=$(compgen -G '/dev/mtd*[0-9]'; sed -n 's/^mtd.* "\([[:alnum:]_.-]*\)"$/\1/p' /proc/mtd 2>/dev/null)
	case ${COMP_WORDS[COMP_CWORD - 1]} in
	-d | --device) words="$mtds $(compgen -G '/dev/rpmc[0-9]*')" ;;
	protect) words="status list set clear scheme lock-down lock-wp keep-open" ;;
	rpmc) words="status list new-key provision verify bind unbind read increment advance" ;;
	config) words="quad_enable srp0 drive_strength hold_reset power_up_address_bytes" ;;
	quad_enable | srp0) words="0 1" ;;
	drive_strength) words=$(cat /sys/bus/spi/devices/*/w25/available_drive_strengths 2>/dev/null) ;;
	hold_reset) words="hold reset" ;;
	power_up_address_bytes) words="3 4" ;;
	--key-file | --fw-env | write | --all | --dry-run) words="" ;;
	keep-open) words="clear --fw-env" ;;
	set) words="top bottom all $mtds" ;;
	scheme) words="range block" ;;
	*)
		words="list info write protect config reset rpmc"
		[[ " ${COMP_WORDS[*]:0:COMP_CWORD} " != *" write "* ]] || words=$mtds
		;;
	esac
	if [[ $word = -* ]]; then
		case " ${COMP_WORDS[*]} " in
		*" write "*) words="--all --dry-run" ;;
		*" keep-open "*) words="--fw-env" ;;
		*" set "*) words="--volatile --each-half" ;;
		*" clear "*) words="--volatile" ;;
		*" scheme "* | *" config "*) words="--volatile --force" ;;
		*" lock-down "* | *" lock-wp "*) words="--force" ;;
		*" provision "*) words="--key-file --permanent --temporary --force" ;;
		*" bind "*) words="--key-file --key-id --temporary" ;;
		*) words="" ;;
		esac
		words+=" --device --json --help --version"
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _w25ctl w25ctl
