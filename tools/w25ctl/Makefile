# SPDX-License-Identifier: GPL-2.0

O ?= ../../build/host
PREFIX ?= /usr/local
RULES_DIR ?= $(PREFIX)/lib/udev/rules.d
CFLAGS ?= -O2 -Wall -Wextra

SOURCES := $(wildcard *.[ch] commands/*.[ch] lib/*.[ch] ../lib/*.[ch] ../../include/uapi/mtd/*.h)

# FILE:PLACE below PREFIX
PROGRAMS := $(O)/bin/w25ctl:sbin/w25ctl ../../scripts/report:share/w25ctl/report \
	protect-at-boot:share/w25ctl/protect-at-boot
DATA := w25ctl.8:share/man/man8/w25ctl.8 w25ctl.bash:share/bash-completion/completions/w25ctl
RULES = "$(DESTDIR)$(RULES_DIR)/60-w25ctl.rules"

# Another compiler makes the program out of date.
COMPILER := $(O)/.built-by-$(shell $(CC) -dumpmachine)

from = $(word 1,$(subst :, ,$1))
to = "$(DESTDIR)$(PREFIX)/$(word 2,$(subst :, ,$1))"

.PHONY: install uninstall

$(O)/bin/w25ctl: $(SOURCES) ../../VERSION $(COMPILER)
	mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -D_GNU_SOURCE -DVERSION='"$(shell cat ../../VERSION)"' \
		-D_FILE_OFFSET_BITS=64 -I../../include/uapi $(LDFLAGS) -o $@ $(filter %.c,$^)

$(COMPILER):
	mkdir -p $(@D)
	rm -f $(@D)/.built-by-*
	touch $@

install: $(O)/bin/w25ctl
	$(foreach f,$(PROGRAMS),install -D $(call from,$f) $(call to,$f) &&) true
	$(foreach f,$(DATA),install -D -m 644 $(call from,$f) $(call to,$f) &&) true
	install -D -m 644 60-w25ctl.rules $(RULES)
	sed -i 's|/usr/|$(PREFIX)/|' $(RULES) $(call to,x:share/w25ctl/protect-at-boot)

uninstall:
	rm -f $(foreach f,$(PROGRAMS) $(DATA),$(call to,$f)) $(RULES)
