# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# w25ctl's help, its man page and its completion know the same commands and options.

# shellcheck source=tests/host/lib.bash
. "$(dirname "$0")/lib.bash"
# shellcheck source=tools/w25ctl/w25ctl.bash
. tools/w25ctl/w25ctl.bash

# offered WORD...: the completions of the last one.
offered() {
	COMP_WORDS=("$tmp/bin/w25ctl" "$@") COMP_CWORD=$#
	_w25ctl || true
	echo " ${COMPREPLY[*]} "
}

commands() {
	sed -n 's/^\t\t"\([a-z -]*\)", ".*/\1/p' tools/w25ctl/commands/table.c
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
	is "$(offered config hold_reset '')$(offered erase --l)" " hold reset  --length "
	is "$(offered -d list pro)" " protect "
	is "$(offered protect --json scheme '')" " range block "
}

# tsort fails on a circle of files that call each other.
calls_go_one_way() {
	local file

	for file in tools/w25ctl/{,*/}*.c; do
		gcc -c -D_GNU_SOURCE -DVERSION='""' -Iinclude/uapi -o "$tmp/${file//\//-}.o" "$file"
	done
	nm -A -g "$tmp"/*.o | awk -F '[: ]+' '
		$(NF - 1) == "U" { users[$NF] = users[$NF] " " $1; next }
		{ home[$NF] = $1 }
		END { for (name in home) for (i = split(users[name], user, " "); i; i--)
			print user[i], home[name] }' | tsort >"$tmp/order"
	has "$(head -n 1 "$tmp/order")" main.c
}

make -s w25ctl O="$tmp" >&2 || exit

t each_command_is_told_everywhere
t nothing_is_offered_where_nothing_can_stand
t calls_go_one_way
done_testing
