/* SPDX-License-Identifier: GPL-2.0 */
/* For tests of the protection: the chip's real ranges, and random calls from several processes. */
#ifndef LOCK_CALLS_H
#define LOCK_CALLS_H

#include "common.h"

#include <kunit/w25-protection.h>

#define ROWS		64
#define PROCESSES	3
#define SECTOR		(4 * KIB)
#define MAX_SECTORS	(32 * MIB / SECTOR)

struct range {
	__u32 start, len;
};

/* CRASH is an erase in which the host is reset. PIN lowers /WP if its range has a length. */
enum verb {
	LOCK, UNLOCK, WRITE, ERASE, OPEN, CLOSE, PIN, SLEEP, REBIND, HOST_RESET, CRASH, POWER_CYCLE,
	VERBS
};

struct call {
	enum verb verb;
	struct range range;
	__u32 process;
};

/* The datasheet's table, the emulator's cells, and their number. */
extern const struct w25_protection_row *rows;
extern int array;
extern __u32 size;
extern __u64 seed;

__u32 overlap(struct range a, struct range b);
bool contains(struct range outer, struct range inner);
bool same_range(struct range a, struct range b);
struct range sectors_touched(struct range bytes);
struct range sectors_filled(struct range bytes);
void assign(bool *sectors, struct range range, bool value);

void open_chip(const char *table);
const struct w25_protection_row *row_in_chip(const char *sr1, const char *sr2);
struct range live(void);
struct range stored(void);

void start_processes(void);
void end_processes(void);
void choose_call(struct call *call, enum verb verb);
int make_call(const struct call *call);
const char *call_text(const struct call *call);

#endif /* LOCK_CALLS_H */
