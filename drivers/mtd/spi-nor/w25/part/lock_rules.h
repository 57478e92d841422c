/* SPDX-License-Identifier: GPL-2.0 */
/* What MEMLOCK and MEMUNLOCK do, as one pure function; see Documentation/protection.rst. */
#ifndef __W25_LOCK_RULES_H
#define __W25_LOCK_RULES_H

#include "part.h"

/**
 * struct w25_lock_chip - what the rules need to know of chip and board
 * @part: the part
 * @stock: what the stock driver does with it
 * @by_block: block locks are in force instead of the range bits
 * @stores: users want their changes to outlast the power
 * @has_volatile: the range bits can be changed without storing them
 * @splits_cmp: CMP takes a write of its own
 * @no_wp: the /WP pin is not wired up for use
 * @frozen: the status registers refuse every write
 */
struct w25_lock_chip {
	const struct w25_part *part;
	const struct w25_stock *stock;
	bool by_block;
	bool stores;
	bool has_volatile;
	bool splits_cmp;
	bool no_wp;
	bool frozen;
};

/* The bits of %W25_SR_PROTECTION, as they are in force and as they come back with the power. */
struct w25_lock_bits {
	u32 live;
	u32 stored;
};

/**
 * struct w25_lock_state - all that a request depends on
 * @locked: the sectors that users want locked. The chip protects as many as it can.
 * @opened: the others that an unlock has taken out of @locked
 * @spare: a third set of sectors, to work in
 * @bits: the chip's
 * @before: what they were before those unlocks
 * @last_unlock: the range of the last unlock
 * @found_open: none of that was locked
 */
struct w25_lock_state {
	unsigned long *locked;
	unsigned long *opened;
	unsigned long *spare;
	struct w25_lock_bits bits;
	struct w25_lock_bits before;
	struct w25_range last_unlock;
	bool found_open;
};

/**
 * struct w25_lock_request - one call
 * @range: whole sectors
 * @lock: which way
 * @same_caller: it comes from the process that made the last unlock
 * @in_environment: it lies in a declared environment of the boot loader
 */
struct w25_lock_request {
	struct w25_range range;
	bool lock;
	bool same_caller;
	bool in_environment;
};

bool w25_lock_is_guessed(const struct w25_lock_state *state,
			 const struct w25_lock_request *request);
int w25_decide_locks(const struct w25_lock_chip *chip, struct w25_lock_state *state,
		     const struct w25_lock_request *request);

#endif /* __W25_LOCK_RULES_H */
