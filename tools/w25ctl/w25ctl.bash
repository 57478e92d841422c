# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

_w25ctl() {
	local word=${COMP_WORDS[COMP_CWORD]} words

	case ${COMP_WORDS[COMP_CWORD - 1]} in
	-d | --device) words=$(compgen -G '/dev/mtd*[0-9]') ;;
	protect) words="status list set clear scheme lock-down lock-wp keep-open" ;;
	rpmc) words="status provision bind read increment" ;;
	--key-file | --fw-env) words="" ;;
	keep-open) words="clear --fw-env" ;;
	set) words="top bottom all" ;;
	scheme) words="range block" ;;
	*) words="info protect rpmc" ;;
	esac
	if [[ $word = -* ]]; then
		case " ${COMP_WORDS[*]} " in
		*" keep-open "*) words="--fw-env" ;;
		*" set "*) words="--volatile --each-half" ;;
		*" clear "*) words="--volatile" ;;
		*" scheme "*) words="--volatile --force" ;;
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
