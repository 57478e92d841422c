# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Cases and assertions in KTAP form, for the host's shell and the guest's.

ktap_count=0
ktap_tier=quick
ktap_log=$(mktemp)
echo "KTAP version 1"

# A suite may replace this with a check that follows each case.
after_case() {
	:
}

# slow COMMAND...: the cases that it runs belong to "make test-slow". TIER chooses one tier.
slow() {
	ktap_tier=slow
	"$@"
	ktap_tier=quick
}

is_chosen() {
	[ "${TIER:-$ktap_tier}" = $ktap_tier ] || return 1
	case "$*" in
	*"${CASE:-}"*) ;;
	*) return 1 ;;
	esac
}

# t FUNCTION [ARG]...: run one case. Its first failing command fails it.
t() {
	local status

	is_chosen "$@" || return 0
	ktap_count=$((ktap_count + 1))
	(
		set -e
		"$@"
		after_case
	) >"$ktap_log" 2>&1
	status=$?
	case $status in
	0)
		grep '^# ' "$ktap_log"
		echo "ok $ktap_count $*"
		;;
	77)
		echo "ok $ktap_count $* # SKIP $(tail -n 1 "$ktap_log")"
		;;
	*)
		tail -n 30 "$ktap_log" | sed 's/^/# /'
		echo "not ok $ktap_count $*"
		;;
	esac
}

done_testing() {
	rm -f "$ktap_log"
	echo "1..$ktap_count"
}

skip() {
	echo "$*"
	exit 77
}

fail() {
	echo "$*" >&2
	exit 1
}

# is FOUND EXPECTED [WHAT]
is() {
	[ "$1" = "$2" ] || fail "${3:-value}: '$1' instead of '$2'"
}

# holds EXPRESSION: an arithmetic condition.
holds() {
	[ $(($1)) != 0 ] || fail "not true: $1"
}

# has TEXT PART
has() {
	case $1 in
	*"$2"*) ;;
	*) fail "no '$2' in: $1" ;;
	esac
}

# fails MESSAGE COMMAND...: the command fails, and its output holds MESSAGE.
fails() {
	local message="$1" output

	shift
	if output=$("$@" 2>&1); then
		fail "succeeded: $*"
	fi
	has "$output" "$message"
}
