# SPDX-License-Identifier: GPL-2.0
# The programs that scripts/vm puts into every guest, built into $(O)/bin.

CFLAGS := -O2 -Wall -Wextra -Werror -D_FILE_OFFSET_BITS=64

all: $(O)/bin/shuttle
	$(MAKE) -C ../../tools/w25ctl CFLAGS="$(CFLAGS)"

$(O)/bin/shuttle: shuttle.c
	mkdir -p $(@D)
	$(CC) $(CFLAGS) -o $@ $<
