# SPDX-License-Identifier: GPL-2.0
# The emulator's chip model as a shared library, $(O)/lib/libw25sim.so.

O ?= ../../build/host
CFLAGS ?= -O2 -Wall

SIM := ../../drivers/spi/w25sim
MODEL := $(shell sed -n 's|^w25sim-y += \(chip/.*\)\.o$$|$(SIM)/\1.c|p' $(SIM)/Makefile)
# The model is written in the kernel's dialect, where any pointer may alias another.
DIALECT := -std=gnu11 -fno-strict-aliasing -D_GNU_SOURCE

# Another compiler makes the library out of date.
COMPILER := $(O)/lib/.built-by-$(shell $(CC) -dumpmachine)

$(O)/lib/libw25sim.so: $(MODEL) $(wildcard *.[ch] ../lib/*.[ch] $(SIM)/chip/*.h) $(COMPILER)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(DIALECT) -I. -I$(SIM)/chip -fPIC -fvisibility=hidden \
		-shared -Wl,-z,defs $(LDFLAGS) -o $@ $(filter %.c,$^)

$(COMPILER):
	mkdir -p $(@D)
	rm -f $(@D)/.built-by-*
	touch $@
