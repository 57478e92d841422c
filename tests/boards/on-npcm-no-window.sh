# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The chips behind NPCM-FIU as the SoC's own tree has it, reading 16 bytes at a time.

# shellcheck source=tests/boards/lib.bash
. "$(dirname "$0")/lib.bash"

WIRINGS="1-1 2-2 4-4"
LAYOUT=unmarked
run_on_board npcm --sim dirmap=0
