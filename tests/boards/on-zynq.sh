# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The chips behind zynq-qspi.

# shellcheck source=tests/boards/lib.bash
. "$(dirname "$0")/lib.bash"

LAYOUT=old_with_otp
run_on_board zynq
