# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The chips behind NPCM-FIU, which reads through its window.

# shellcheck source=tests/boards/lib.bash
. "$(dirname "$0")/lib.bash"

LAYOUT=old
run_on_board npcm
