# SPDX-License-Identifier: GPL-2.0
w25-legacy-host-y := host.o
