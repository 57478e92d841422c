/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of "w25ctl selftest" share. A fault of the flash is a verdict, and no error. */
#ifndef W25CTL_SELFTEST_H
#define W25CTL_SELFTEST_H

#include "../lib/update.h"
#include "commands.h"

#define SAMPLE	4096

/* A chip that is TOO_SLOW fails the test, but can take the other checks. */
enum verdict { PASS, NOTE, SKIP, FAIL, TOO_SLOW };
enum size_doubt { SIZE_JUDGED, SIZE_UNKNOWN, SIZE_SUSPECT };

/* selftest_report.c */
void begin_report(void);
void judge(const char *check, enum verdict verdict, const char *advice, const char *format, ...)
	PRINTF(4, 5);
bool has_failed(void);
bool end_report(void);
const char *fact(const char *name);

/* selftest_chip.c: what the chip says of itself */
__u32 check_identity(void);
void check_status(void);
void check_counters(void);

/* selftest_read.c */
const char *advice_for_reads(void);
const char *read_fault(const struct view *chip, __u32 start, __u8 *data);
void check_reads(const struct view *chip, __u32 scratch);
enum size_doubt check_size(const struct view *chip, __u32 claimed, __u32 scratch);
void judge_small_die(const char *evidence);

/**
 * struct scratch - the bytes that the checks may change
 * @target: their MTD
 * @chip: all of the chip
 * @area: at most 64 KiB of that MTD, aligned to their size in the chip
 * @saved: what they held
 * @changed: the part of them that has been erased or programmed, counted from their start
 * @reads_back: a program has been seen to read back, so that @saved can be trusted
 */
struct scratch {
	struct target target;
	const struct view *chip;
	struct range area;
	__u8 saved[CHUNK];
	struct range changed;
	bool reads_back;
};

static inline struct range area_in_chip(const struct scratch *scratch)
{
	return in_chip(&scratch->target, scratch->area);
}

/* selftest_write.c */
void check_writes(struct scratch *scratch, bool size_is_open);

/* selftest_protect.c */
void check_protection(const struct scratch *scratch);

#endif /* W25CTL_SELFTEST_H */
