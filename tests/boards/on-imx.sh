# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The chips behind spi_imx, which has plain transfers on one line.

# shellcheck source=tests/boards/lib.bash
. "$(dirname "$0")/lib.bash"

WIRINGS=1-1
run_on_board imx
