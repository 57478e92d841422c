# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the installation suites share: booting a kernel that no lane has.

# shellcheck source=tests/host/lib.bash
. "$(dirname "${BASH_SOURCE[0]}")/../host/lib.bash"

# boot KERNEL INITRAMFS COMMAND_LINE [QEMU_OPTION]...: the console goes to $console.
boot() {
	console=$(timeout 600 qemu-system-x86_64 -m 1G -nodefaults -display none -nic none \
		-no-reboot -serial stdio -kernel "$1" -initrd "$2" \
		-append "console=ttyS0 loglevel=5 panic=-1 $3" "${@:4}" </dev/null | tr -d '\r')
	! grep -E -B 3 -A 25 'WARNING:|BUG:|Oops' <<<"$console" || fail "the kernel reported a fault"
}
