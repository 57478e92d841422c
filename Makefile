# SPDX-License-Identifier: GPL-2.0

O ?= build/host

export KDIR KSRC CONFIG
ifdef ARCH
export ARCH
endif
ifdef CROSS_COMPILE
export CROSS_COMPILE
endif

.PHONY: module sim w25ctl demo test soak bench clean distclean help

module: ## build $(O)/spi-nor.ko for the kernel in KDIR, from the source in KSRC
	@scripts/build-module spi-nor $(O)/spi-nor
	@cp $(O)/spi-nor/spi-nor.ko $(O)
	@echo "Built $(O)/spi-nor.ko"

sim: ## build the emulator, $(O)/w25sim.ko
	@scripts/build-module w25sim $(O)/w25sim
	@cp $(O)/w25sim/w25sim.ko $(O)

w25ctl: ## build the tool, $(O)/bin/w25ctl
	@$(MAKE) -s -C tools/w25ctl O=$(abspath $(O)) CC=$(CROSS_COMPILE)gcc

demo: ## drive all five parts in QEMU
	@scripts/demo

test: ## run all tests, or those in T="SUITE[@LANE][:CASE]..."
	@tests/run $(T)

soak: ## 1,000 power cuts under UBIFS and JFFS2; all faults under KASAN and kmemleak
	@CUTS=1000 W25_VM_TIMEOUT=7200 tests/run ubifs@debian jffs2@debian sweeps@debug faults@debug

bench: ## compare the stock driver, this one and the datasheets, in emulated time
	@tests/bench

clean: ## remove build/
	rm -rf build

distclean: clean ## also remove the downloads and the kernels built from them
	rm -rf "$${XDG_CACHE_HOME:-$$HOME/.cache}/spi-nor-w25"

help: ## list the targets
	@awk -F':.*## ' '/^[a-z-]+:.*## / { printf "  %-10s %s\n", $$1, $$2 }' Makefile
	@echo 'Variables: KDIR, KSRC, ARCH, CROSS_COMPILE, CONFIG, O; see Documentation/install.rst'
