# SPDX-License-Identifier: GPL-2.0
# The chip for QEMU's ssi-plugin device, $(O)/lib/w25sim-qemu.so. It needs libw25sim.so beside it.

O ?= ../../build/host
CFLAGS ?= -O2 -Wall

$(O)/lib/w25sim-qemu.so: $(wildcard *.[ch]) $(O)/lib/libw25sim.so
	$(CC) $(CPPFLAGS) $(CFLAGS) -D_GNU_SOURCE -I../libw25sim -I../../drivers/spi/w25sim/chip \
		-fPIC -fvisibility=hidden -shared -Wl,-z,defs $(LDFLAGS) -o $@ $(filter %.c,$^) \
		-L$(@D) -lw25sim -Wl,-rpath,'$$ORIGIN'

$(O)/lib/libw25sim.so: FORCE
	$(MAKE) -C ../libw25sim O="$(abspath $(O))"

.PHONY: FORCE
