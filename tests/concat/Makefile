# SPDX-License-Identifier: GPL-2.0
w25-concat-y := concat.o
