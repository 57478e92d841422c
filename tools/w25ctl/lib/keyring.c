// SPDX-License-Identifier: GPL-2.0
/* Root keys in the kernel's keyring. */

#include <linux/keyctl.h>
#include <mtd/rpmc.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "lib.h"

/* From keyrings(7). Without the last two, only a session that has the key could end it. */
#define POSSESSOR_MAY_ALL	0x3f000000
#define OWNER_MAY_VIEW		0x00010000
#define OWNER_MAY_SEARCH	0x00080000
#define OWNER_MAY_REVOKE	0x00200000

/* Into this process's own keyring, where it cannot replace a key in use. Return: its serial. */
long add_root_key(const char *description, const __u8 *key)
{
	long serial = syscall(SYS_add_key, "logon", description, key, RPMC_KEY_SIZE,
			      KEY_SPEC_PROCESS_KEYRING);

	if (serial < 0 ||
	    syscall(SYS_keyctl, KEYCTL_SETPERM, serial,
		    POSSESSOR_MAY_ALL | OWNER_MAY_VIEW | OWNER_MAY_SEARCH | OWNER_MAY_REVOKE))
		fail(STATUS_FAILED, "cannot add the key: %s", strerror(errno));

	return serial;
}

/* Let a key of add_root_key() be found after this process has ended. */
void keep_root_key(long serial)
{
	if (syscall(SYS_keyctl, KEYCTL_LINK, serial, KEY_SPEC_USER_KEYRING))
		fail(STATUS_FAILED, "the key is bound, but not in the user keyring: %s",
		     strerror(errno));
}

/* Destroy the key if add_root_key() has made it. One that is gone already needs nothing. */
static void drop_if_ours(long serial, const char *description)
{
	char text[128] = "";

	if (syscall(SYS_keyctl, KEYCTL_DESCRIBE, serial, text, sizeof(text) - 1) < 0 ||
	    strncmp(text, "logon;", 6) || strcmp(strrchr(text, ';') + 1, description))
		return;

	if (syscall(SYS_keyctl, KEYCTL_INVALIDATE, serial))
		fail(STATUS_FAILED, "key %ld is unbound, but still in the keyring: %s", serial,
		     strerror(errno));
}

/* The key with @serial, and one that an earlier binding has left in the user keyring. */
void drop_root_keys(long serial, const char *description)
{
	if (serial > 0)
		drop_if_ours(serial, description);

	serial = syscall(SYS_keyctl, KEYCTL_SEARCH, KEY_SPEC_USER_KEYRING, "logon", description, 0);
	if (serial > 0)
		drop_if_ours(serial, description);
}
