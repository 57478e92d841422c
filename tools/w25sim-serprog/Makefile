# SPDX-License-Identifier: GPL-2.0
# The emulated chip behind a serprog programmer, $(O)/bin/w25sim-serprog. It needs $(O)/lib.

O ?= ../../build/host
CFLAGS ?= -O2 -Wall

$(O)/bin/w25sim-serprog: $(wildcard *.[ch]) $(O)/lib/libw25sim.so
	mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -D_GNU_SOURCE -I../libw25sim -I../../drivers/spi/w25sim/chip \
		$(LDFLAGS) -o $@ $(filter %.c,$^) -L$(O)/lib -lw25sim -Wl,-rpath,'$$ORIGIN/../lib'

$(O)/lib/libw25sim.so: FORCE
	$(MAKE) -C ../libw25sim O="$(abspath $(O))"

.PHONY: FORCE
