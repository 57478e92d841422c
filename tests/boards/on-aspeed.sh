# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The chips behind spi-aspeed-smc.

# shellcheck source=tests/boards/lib.bash
. "$(dirname "$0")/lib.bash"

run_on_board aspeed
