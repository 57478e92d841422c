# SPDX-License-Identifier: GPL-2.0

O ?= build/host
# Installing takes the variables that the module was built with, as sudo would drop them.
ifneq ($(filter install uninstall,$(MAKECMDGOALS)),)
-include $(O)/settings.mk
endif
KDIR ?= /lib/modules/$(shell uname -r)/build
INSTALL_MOD_PATH ?= $(DESTDIR)

export KDIR KSRC CONFIG
ifneq ($(ARCH),)
export ARCH
endif
ifneq ($(CROSS_COMPILE),)
export CROSS_COMPILE
endif
# The kernel's Makefile has an O of its own.
MAKEOVERRIDES := $(filter-out O=%,$(MAKEOVERRIDES))
unexport O

# Builds for a Raspberry Pi leave a KERNEL in the environment that is no folder.
TEST_KERNEL = $(if $(findstring command,$(origin KERNEL))$(wildcard $(KERNEL)/Kbuild),$(KERNEL))

ifneq ($(filter ~%,$(DESTDIR) $(INSTALL_MOD_PATH) $(O) $(TEST_KERNEL)),)
$(error The shell has not expanded a ~; write $$HOME)
endif

W25CTL = $(MAKE) -s -C tools/w25ctl O="$(abspath $(O))" CC=$(CROSS_COMPILE)gcc \
	DESTDIR="$(if $(filter /%,$(firstword $(DESTDIR) /)),,$(CURDIR)/)$(DESTDIR)"
# Uninstalling also works once the headers have gone.
RELEASE = $(or $(shell cut -s -d'"' -f2 "$(KDIR)/include/generated/utsrelease.h" 2>/dev/null), \
	$(patsubst /lib/modules/%/build,%,$(filter /lib/modules/%/build,$(KDIR))), \
	$(error No configured kernel in $(KDIR): set KDIR))
MODULES = $(INSTALL_MOD_PATH)/lib/modules/$(RELEASE)
# A staging folder has no other modules; whoever puts the image together runs depmod.
DEPMOD = [ ! -e "$(MODULES)/modules.dep" ] || \
	PATH=$$PATH:/sbin depmod -b "$(or $(INSTALL_MOD_PATH),/)" $(RELEASE)

.PHONY: module sim libw25sim serprog qemu w25ctl install uninstall deb patches docs
.PHONY: demo test test-all test-slow test-boards test-mips test-install test-outcomes
.PHONY: test-chip soak bench clean distclean help

module: ## build $(O)/spi-nor.ko for the kernel in KDIR, from the source in KSRC
	@scripts/build-module spi-nor "$(O)/spi-nor"
	@cp $(O)/spi-nor/spi-nor.ko $(O)
	@printf '%s\n' 'KDIR ?= $(KDIR)' 'ifeq ($$(KDIR),$(KDIR))' \
		$(foreach v,KSRC CONFIG ARCH CROSS_COMPILE,'$v ?= $($v)') endif >$(O)/settings.mk
	@echo "Built $(O)/spi-nor.ko"

sim: ## build the emulator, $(O)/w25sim.ko
	@scripts/build-module w25sim "$(O)/w25sim"
	@cp $(O)/w25sim/w25sim.ko $(O)

libw25sim: ## build the emulator's chip as a library, $(O)/lib/libw25sim.so
	@$(MAKE) -s -C tools/libw25sim O="$(abspath $(O))" CC=$(CROSS_COMPILE)gcc

serprog: ## build the emulated chip behind a serprog programmer, $(O)/bin/w25sim-serprog
	@$(MAKE) -s -C tools/w25sim-serprog O="$(abspath $(O))" CC=$(CROSS_COMPILE)gcc

qemu: ## build a QEMU that takes the chip, and $(O)/lib/w25sim-qemu.so for it
	@scripts/build-qemu "$(O)"

w25ctl: ## build the tool, $(O)/bin/w25ctl
	@$(W25CTL)

install: module ## install the module below INSTALL_MOD_PATH, and w25ctl below DESTDIR
	@install -D -m 644 $(O)/spi-nor.ko "$(MODULES)/updates/spi-nor.ko"
	@$(DEPMOD)
	@$(W25CTL) install

uninstall: ## undo that, which brings the stock module back
	@rm -f "$(MODULES)/updates/spi-nor.ko"
	@$(DEPMOD)
	@$(W25CTL) uninstall

deb: ## build the packages spi-nor-w25-dkms and w25ctl, in build/deb
	@scripts/make-deb build/deb

patches: ## write the project as a series for git am, in build/patches/SERIES
	@scripts/make-patches build/patches
	@ls -d build/patches/*

docs: ## build the manual, in build/html
	@sphinx-build -q -W -n Documentation build/html

demo: ## drive six parts in QEMU
	@scripts/demo

test: ## run the quick tests, or T="SUITE[@LANE][:CASE]..."; with KERNEL=DIR, the main suites on that tree
	@set -f; tests/run $(if $(TEST_KERNEL),--kernel "$(TEST_KERNEL)") $(T)

test-all: ## run all of test, test-slow and test-boards
	@tests/run quick slow '.*@boards'

test-slow: ## run what test leaves out: other kernels, KASAN and lockdep, and long cases
	@tests/run slow

test-boards: ## run the chip behind four real controller drivers, and boot U-Boot from it
	@tests/run $(or $(T),'.*@boards')

test-mips: ## run the smallest build on big-endian MIPS, and measure the size of each build
	@tests/run '.*@mips' size

test-install: ## install the packages in a new Debian root; build and boot patched kernels
	@tests/run '.*@install'

test-outcomes: ## run the guest suites with every switch of the emulator at its other outcome
	@OUTCOMES=other tests/run $(or $(T),'.*@debian')

test-chip: ## test the chip on PROGRAMMER=serprog:dev=TTY; YES=1 does not ask, COUNTERS=1 tries RPMC
	@exec python3 -B tools/programmer/test_chip.py $(if $(filter 1,$(YES)),--yes) \
		$(if $(filter 1,$(COUNTERS)),--counters) -- "$$PROGRAMMER"

soak: ## 1,000 power cuts under UBIFS and JFFS2; all faults under KASAN; whole chips, also on a programmer
	@SOAK=1 CUTS=1000 W25_VM_TIMEOUT=7200 tests/run whole-chip@debian ubifs@debian jffs2@debian \
		sweeps@debug faults@debug test-chip

bench: ## compare the stock driver, this one and the datasheets, in emulated time
	@tests/bench
	@tests/bench-commands

clean: ## remove build/
	rm -rf build

distclean: clean ## also remove the downloads and the kernels built from them
	rm -rf "$${XDG_CACHE_HOME:-$$HOME/.cache}/spi-nor-w25"

help: ## list the targets
	@awk -F':.*## ' '/^[a-z0-9-]+:.*## / { printf "  %-13s %s\n", $$1, $$2 }' Makefile
	@echo 'Documentation/install.rst lists the variables.'
