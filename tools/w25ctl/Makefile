# SPDX-License-Identifier: GPL-2.0

O ?= ../../build/host
PREFIX ?= /usr/local
CFLAGS ?= -O2 -Wall -Wextra

INSTALLED := sbin/w25ctl share/man/man8/w25ctl.8 share/bash-completion/completions/w25ctl

.PHONY: install uninstall

$(O)/bin/w25ctl: $(wildcard *.[ch] ../../include/uapi/mtd/*.h)
	mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -D_GNU_SOURCE -I../../include/uapi $(LDFLAGS) -o $@ $(filter %.c,$^)

install: $(O)/bin/w25ctl
	install -D $< $(DESTDIR)$(PREFIX)/$(word 1,$(INSTALLED))
	install -D -m 644 w25ctl.8 $(DESTDIR)$(PREFIX)/$(word 2,$(INSTALLED))
	install -D -m 644 w25ctl.bash $(DESTDIR)$(PREFIX)/$(word 3,$(INSTALLED))

uninstall:
	rm -f $(addprefix $(DESTDIR)$(PREFIX)/,$(INSTALLED))
