# SPDX-License-Identifier: GPL-2.0
w25-programmer-y := controller.o
