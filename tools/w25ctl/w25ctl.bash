# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# Print the words before the cursor that are neither options nor their values.
_w25ctl_words() {
	local word is_value=false

	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		case $is_value:$word in
		*:=) ;;
		true:*) is_value=false ;;
		*:-d | *:--device | *:--key-* | *:--fw-env | *:--offset | *:--sha256 | *:--scratch)
			is_value=true
			;;
		*:-?*) ;;
		*) printf '%s ' "${word// /_}" ;;
		esac
	done
}

_w25ctl_options() {
	local key='--key-file --key-id --temporary' writing='--all --dry-run --force --sha256 --unprotect'

	case $1 in
	'selftest '*) echo --scratch ;;
	'write '*) echo "--offset $writing" ;;
	'restore '*) echo "$writing" ;;
	'verify '*) echo --offset --sha256 ;;
	'otp write '*) echo --offset ;;
	'protect keep-open '*) echo --fw-env ;;
	'protect set '*) echo --volatile --each-half ;;
	'protect clear '*) echo --volatile ;;
	'protect scheme '* | 'config '*) echo --volatile --force ;;
	'protect lock-'* | 'otp lock '* | 'rpmc advance '*) echo --force ;;
	'rpmc provision '*) echo "$key --permanent --force" ;;
	'rpmc bind '* | 'rpmc verify '*) echo "$key" ;;
	esac
	echo --device --json --help --version
}

_w25ctl_mtds() {
	compgen -G '/dev/mtd*[0-9]'
	sed -n 's/^mtd.* "\([[:alnum:]_.-]*\)"$/\1/p' /proc/mtd 2>/dev/null
}

# What can follow these words. Where that is a file, print FILE.
_w25ctl_arguments() {
	case $1 in
	'' | 'help ')
		echo list info selftest backup restore read verify write protect config reset otp rpmc help
		;;
	'protect ' | 'help protect ') echo status list set clear scheme lock-down lock-wp keep-open ;;
	'otp ' | 'help otp ') echo show write lock ;;
	'rpmc ' | 'help rpmc ') echo status list new-key provision verify bind unbind read advance increment ;;
	'config ') echo quad_enable srp0 drive_strength hold_reset power_up_address_bytes ;;
	'config quad_enable ' | 'config srp0 ') echo 0 1 ;;
	'config drive_strength ') cat /sys/bus/spi/devices/*/w25/available_drive_strengths 2>/dev/null ;;
	'config hold_reset ') echo hold reset ;;
	'config power_up_address_bytes ') echo 3 4 ;;
	'protect keep-open ') echo clear --fw-env ;;
	'protect scheme ') echo range block ;;
	'protect set ') echo top bottom all && _w25ctl_mtds ;;
	'otp lock ') echo 0 0x100 0x200 ;;
	'backup ' | 'restore ' | 'verify ' | 'write ' | 'otp write ' | 'rpmc new-key ') echo FILE ;;
	'read '*' '*' ' | 'verify '*' '*' ' | 'write '*' '*' ') ;;
	'read '*' ') echo FILE ;;
	'read ' | 'verify '* | 'write '*) _w25ctl_mtds ;;
	esac
}

_w25ctl() {
	local word=${COMP_WORDS[COMP_CWORD]} words

	case ${COMP_WORDS[COMP_CWORD - 1]}:$word in
	-d:* | --device:*) words="$(_w25ctl_mtds) $(compgen -G '/dev/rpmc[0-9]*')" ;;
	--scratch:*) words=$(_w25ctl_mtds) ;;
	--key-file:* | --fw-env:*) words=FILE ;;
	--key-id:* | --offset:* | --sha256:*) words='' ;;
	*:-*) words=$(_w25ctl_options "$(_w25ctl_words)") ;;
	*) words=$(_w25ctl_arguments "$(_w25ctl_words)") ;;
	esac

	COMPREPLY=()
	if [ "$words" = FILE ]; then
		compopt -o default 2>/dev/null
	else
		mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
	fi
}

complete -F _w25ctl w25ctl
