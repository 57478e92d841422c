# SPDX-License-Identifier: GPL-2.0
# The programs that the guest tests use, built into $(O)/bin.

CFLAGS := -O2 -Wall -Wextra -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -pthread
PROGRAMS := $(filter-out common lock-calls,$(basename $(wildcard *.c)))
PROGRAMS += advance
vpath advance.c ../../samples/rpmc

all: $(addprefix $(O)/bin/,$(PROGRAMS))

$(addprefix $(O)/bin/,lock-model lock-versus protect-test): lock-calls.c lock-calls.h

$(O)/bin/%: %.c common.c common.h
	mkdir -p $(@D)
	$(CC) $(CFLAGS) -I$(O)/include -I../../include/uapi -o $@ $(filter %.c,$^) \
		-Wl,--as-needed -latomic
