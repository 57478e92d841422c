# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# w25ctl's help, its man page and its completion know the same commands and options.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"
# shellcheck source=tools/w25ctl/w25ctl.bash
. tools/w25ctl/w25ctl.bash

# offered WORD...: the completions of the last one.
offered() {
	COMP_WORDS=(w25ctl "$@") COMP_CWORD=$#
	_w25ctl || true
	echo " ${COMPREPLY[*]} "
}

# From the tables that main.c and the groups dispatch by.
commands() {
	local name

	sed -n 's/^\t{ "\([a-z]*\)", .*/\1/p' tools/w25ctl/main.c | while read -r name; do
		case $name in
		protect | otp | rpmc)
			sed -n "s/^\t\t{ \"\([a-z-]*\)\", [0-9].*/$name \1/p" "tools/w25ctl/commands/$name.c"
			;;
		*) echo "$name" ;;
		esac
	done
}

each_command_is_told_everywhere() {
	local words help option count=0 page

	page=$(sed 's/\\-/-/g; s/[]["]//g; s/  */ /g' tools/w25ctl/w25ctl.8)
	while read -ra words; do
		help=$("$tmp/bin/w25ctl" "${words[@]}" --help)
		has "$help" "Usage: w25ctl ${words[*]} "
		is "$("$tmp/bin/w25ctl" help "${words[@]}")" "$help"
		has "$("$tmp/bin/w25ctl" --help)" "  ${words[*]} "
		has "$page" " ${words[*]}"
		has "$(offered "${words[@]::${#words[@]}-1}" '')" " ${words[-1]} "
		while read -r option; do
			has "$(offered "${words[@]}" --)" " $option "
			has "$page" "$option"
		done < <(grep -o '^  --[a-z0-9-]*' <<<"$help")
		count=$((count + 1))
	done < <(commands)
	holds "$count > 30"
}

nothing_is_offered_where_nothing_can_stand() {
	is "$(offered info '')$(offered protect clear '')$(offered rpmc read 0 '')" "      "
	is "$(offered write file mtd0 '')$(offered config srp0 1 '')$(offered --offset '')" "      "
	is "$(offered -d list pro)" " protect "
	is "$(offered protect --json scheme '')" " range block "
}

make -s w25ctl O="$tmp" >&2 || exit

t each_command_is_told_everywhere
t nothing_is_offered_where_nothing_can_stand
done_testing
