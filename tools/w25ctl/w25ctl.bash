# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

_w25ctl() {
	local word=${COMP_WORDS[COMP_CWORD]} words

	case ${COMP_WORDS[COMP_CWORD - 1]} in
	-d | --device) words=$(compgen -G '/dev/mtd*[0-9]') ;;
	protect) words="status list set clear scheme lock-down" ;;
	rpmc) words="status provision bind read increment" ;;
	--key-file) words="" ;;
	set) words="top bottom all" ;;
	scheme) words="range block" ;;
	*) words="info protect rpmc" ;;
	esac
	[[ $word != -* ]] || words="--device --volatile --force --json --help --key-file --key-id
		--permanent --temporary --version"
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _w25ctl w25ctl
