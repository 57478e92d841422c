# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The counters under the kernel's own driver with only the series' first two patches.
# lanes: debian debian-6.1 debian-newest
# needs: rpmc-alone

DRIVER=/host/rpmc-alone.ko

# shellcheck source=tests/guest/rpmc.sh
. /host/rpmc.sh
