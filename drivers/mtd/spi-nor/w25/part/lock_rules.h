/* SPDX-License-Identifier: GPL-2.0 */
/* What MEMLOCK and MEMUNLOCK do, as pure functions; see Documentation/protection.rst. */
#ifndef __W25_LOCK_RULES_H
#define __W25_LOCK_RULES_H

#include "part.h"

/* What becomes of SRP0, which lets a low /WP pin guard the status registers. */
enum w25_guard {
	W25_GUARD_KEEP,
	W25_GUARD_CLEAR,
	W25_GUARD_TRY,		/* set it, but store it only if /WP is seen to be high */
	W25_GUARD_SET,
};

/* The chip's range as it is in force, and as it comes back with the power. */
struct w25_protection {
	struct w25_range live;
	struct w25_range stored;
	enum w25_guard guard;
};

/**
 * struct w25_lock_chip - what the rules need to know of chip and board
 * @part: the part
 * @stock_locks: the kernel's own entry for the chip has locking
 * @by_block: block locks are in force instead of the range bits
 * @has_cmp: CMP may be set
 * @has_volatile: the range bits can be changed without storing them
 * @has_srp0: SRP0 is stored now
 * @stores: users want their changes to outlast the power
 */
struct w25_lock_chip {
	const struct w25_part *part;
	bool stock_locks;
	bool by_block;
	bool has_cmp;
	bool has_volatile;
	bool has_srp0;
	bool stores;
};

/**
 * struct w25_lock_state - what a request changes
 * @covered: the sectors that the chip protects or the driver holds
 * @opened: those of them that are unlocked; the others are locked
 * @released: the sectors that were locked until an unlock that may be stored, whether or not
 *	it was. A sector that is opened or released is "taken", and a lock gives it back.
 * @spare: one more set of sectors, to work in
 * @chip: the ranges, which are empty under block locks
 * @guard_back: the guard for a lock that gives back; %W25_GUARD_TRY if that counts as a new lock
 */
struct w25_lock_state {
	unsigned long *covered;
	unsigned long *opened;
	unsigned long *released;
	unsigned long *spare;
	struct w25_protection chip;
	enum w25_guard guard_back;
};

/* A process's last unlock, and whether none of it was locked. */
struct w25_unlock {
	struct w25_range bytes;
	bool found_open;
};

enum w25_verb {
	W25_VERB_LOCK,
	W25_VERB_UNLOCK,
	W25_VERB_OPEN,		/* an unlock that stores nothing */
};

/**
 * struct w25_lock_request - one call
 * @verb: what it does
 * @bytes: its range
 * @in_environment: that lies in a declared environment of the boot loader
 * @last_unlock: of the calling process; empty if it has made none
 */
struct w25_lock_request {
	enum w25_verb verb;
	struct w25_range bytes;
	bool in_environment;
	struct w25_unlock last_unlock;
};

bool w25_is_fw_setenv(const struct w25_lock_request *request);
int w25_decide_unlock(const struct w25_lock_chip *chip, struct w25_lock_state *state,
		      const struct w25_lock_request *request);
int w25_decide_lock(const struct w25_lock_chip *chip, struct w25_lock_state *state,
		    const struct w25_lock_request *request);

#endif /* __W25_LOCK_RULES_H */
