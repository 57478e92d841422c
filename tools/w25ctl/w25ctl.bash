# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

_w25ctl() {
	local words

	COMPREPLY=()
	if words=$("${COMP_WORDS[0]}" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null); then
		[ -z "$words" ] || mapfile -t COMPREPLY <<<"$words"
	else
		compopt -o default 2>/dev/null
	fi
}

complete -F _w25ctl w25ctl
