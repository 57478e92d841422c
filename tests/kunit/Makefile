# SPDX-License-Identifier: GPL-2.0
# All KUnit suites and what they test, in one module for a kernel that lacks KUnit.

nor := ../../drivers/mtd/spi-nor
sim := ../../drivers/spi/w25sim
objects = $(patsubst $(src)/%.c,%.o,$(wildcard $(addprefix $(src)/,$1)))

w25-kunit-y := $(call objects,$(nor)/w25/part/*.c $(nor)/rpmc/frame.c $(nor)/rpmc/params.c)
w25-kunit-y += $(call objects,$(sim)/chip/*.c $(sim)/controller.c $(sim)/flaws.c)

# The linker keeps this order, so the suites lie between the marks of the other two files.
w25-kunit-y += runner.o
w25-kunit-y += $(call objects,$(nor)/*/tests/*.c $(sim)/tests/*.c)
w25-kunit-y += framework.o

CFLAGS_framework.o += -I$(KSRC) -Wno-unused-function

include $(w25-top)/include/linux/mtd/w25-compat.mk
