# SPDX-License-Identifier: GPL-2.0
w25board-y := board.o
