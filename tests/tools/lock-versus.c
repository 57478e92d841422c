// SPDX-License-Identifier: GPL-2.0
/*
 * Random locks, unlocks, writes and power cycles, from several processes and through partitions.
 *
 * lock-versus stock TABLE [SEED] >RECORD
 * lock-versus w25 TABLE <RECORD
 *
 * The run is cut into episodes, each of which starts with an open chip. The second form repeats
 * the calls that have succeeded under stock, and fails unless:
 *
 * 1. they succeed;
 * 2. after a lock, the chip protects no less, now and in its stored bits, and has SRP0 too;
 * 3. what was unlocked can be written if it could under stock;
 * 4. the chip logs no violation.
 *
 * The exemptions are rows of the table of departures in Documentation/replacing-stock.rst.
 * Each ends its episode, and is counted.
 */

#include "lock-calls.h"

#define EPISODES	60
#define STEPS		16

/**
 * struct step - one call, and what stock has made of it
 * @call: the call
 * @ret: its result
 * @protected: what the chip protects afterwards
 * @srp0: and whether it has that bit
 */
struct step {
	struct call call;
	int ret;
	struct range protected;
	bool srp0;
};

static void begin_episode(void)
{
	make_call(&(struct call){ .verb = PIN });
	expect(!make_call(&(struct call){ .verb = UNLOCK, .range = { 0, size } }), "cannot unlock");
	make_call(&(struct call){ .verb = POWER_CYCLE });
}

static void record(void)
{
	static const enum verb verbs[] = { LOCK, LOCK, LOCK, LOCK, UNLOCK, UNLOCK, UNLOCK, UNLOCK,
					   WRITE, WRITE, WRITE, WRITE, POWER_CYCLE, PIN };
	struct step step = {};
	int n;

	for (n = 0; n < EPISODES * STEPS; n++) {
		if (n % STEPS == 0) {
			begin_episode();
			/* The stock driver sends writes to protected cells. */
			sim_control("clear_violations");
		}
		choose_call(&step.call, verbs[random_below(&seed, COUNT(verbs))]);
		step.ret = make_call(&step.call);
		step.protected = stored();
		step.srp0 = sim_value("state", "sr1") & 0x80;
		fwrite(&step, sizeof(step), 1, stdout);
	}
}

/**
 * struct episode - what the checks remember
 * @unlocked: by sector, since the last power cycle
 * @last_unlock: of each process
 * @theirs: what stock has protected before this step
 * @pin_is_low: now
 */
struct episode {
	bool unlocked[MAX_SECTORS];
	struct range last_unlock[PROCESSES];
	struct range theirs;
	bool pin_is_low;
};

enum exemption { NONE, FW_SETENV, NO_SECTOR, OTHER_END, MORE_PROTECTED, EXEMPTIONS };

static unsigned int checked[VERBS], exempted[EXEMPTIONS];

/* @ours is what this driver had stored before the call, and @ret what it has made of it. */
static enum exemption find_exemption(const struct episode *seen, const struct step *step,
				     struct range ours, int ret)
{
	const struct call *call = &step->call;
	struct range range = call->range, theirs = step->protected;

	if (call->verb == LOCK && ret == EINVAL && range.len <= 128 * KIB &&
	    same_range(range, seen->last_unlock[call->process]))
		return FW_SETENV;
	if (call->verb == LOCK && ret == EINVAL && !sectors_filled(range).len)
		return NO_SECTOR;

	/* Stock also gets there by an unlock at the chip's end of a protected half. */
	if (call->verb != WRITE && ours.len && theirs.len && ours.len < size && theirs.len < size &&
	    !ours.start != !theirs.start)
		return OTHER_END;

	/* What stock had rounded away needs the status registers, to be unlocked or written. */
	if (call->verb != LOCK && ret == (call->verb == WRITE ? EROFS : EACCES) &&
	    seen->pin_is_low && overlap(ours, range) && !same_range(ours, seen->theirs))
		return MORE_PROTECTED;

	return NONE;
}

/* Return: whether the episode goes on. */
static bool repeat(struct episode *seen, const struct step *step, int n)
{
	const struct call *call = &step->call;
	struct range ours = stored(), theirs = step->protected;
	int ret = make_call(call);
	enum exemption exemption = find_exemption(seen, step, ours, ret);

	fprintf(stderr, "step %d, %s: stock has %#x+%#x; ours %d, with %#x+%#x stored\n", n,
		call_text(call), theirs.start, theirs.len, ret, stored().start, stored().len);
	seen->theirs = theirs;
	exempted[exemption]++;
	if (exemption != NONE)
		return false;

	if (call->verb == WRITE && !seen->unlocked[call->range.start / SECTOR])
		return true;

	expect(!ret, "step %d: %s", n, strerrorname_np(ret));
	checked[call->verb]++;
	if (call->verb == LOCK) {
		expect(contains(stored(), theirs) && contains(live(), theirs),
		       "step %d: too little is protected", n);
		expect(!step->srp0 ||
		       sim_value("state", "sr1") & sim_value("state", "stored_sr1") & 0x80,
		       "step %d: no SRP0", n);
		assign(seen->unlocked, sectors_touched(call->range), false);
	} else if (call->verb == UNLOCK) {
		assign(seen->unlocked, sectors_touched(call->range), true);
		seen->last_unlock[call->process] = call->range;
	} else if (call->verb == PIN) {
		seen->pin_is_low = call->range.len;
	} else if (call->verb == POWER_CYCLE) {
		assign(seen->unlocked, (struct range){ 0, size }, false);
	}

	return true;
}

static void replay(void)
{
	static struct episode seen;
	bool goes_on = true;
	struct step step;
	int n;

	for (n = 0; n < EPISODES * STEPS; n++) {
		expect(fread(&step, sizeof(step), 1, stdin) == 1, "the record is too short");
		if (n % STEPS == 0) {
			begin_episode();
			memset(&seen, 0, sizeof(seen));
			goes_on = true;
		}
		if (goes_on && !step.ret)
			goes_on = repeat(&seen, &step, n);
		expect_no_violations();
	}

	printf("# %u locks, %u unlocks, %u writes, %u power cycles\n", checked[LOCK],
	       checked[UNLOCK], checked[WRITE], checked[POWER_CYCLE]);
	printf("# exempt: %u like fw_setenv's, %u below a sector, %u other end, %u protect more\n",
	       exempted[FW_SETENV], exempted[NO_SECTOR], exempted[OTHER_END],
	       exempted[MORE_PROTECTED]);
	expect(checked[LOCK] > EPISODES && checked[WRITE] > EPISODES / 2, "the run was too tame");
}

int main(int argc, char **argv)
{
	expect(argc == 3 || argc == 4, "usage: lock-versus stock|w25 TABLE [SEED]");
	seed = argc == 4 ? number(argv[3]) : 20261220;
	open_chip(argv[2]);
	start_processes();
	if (!strcmp(argv[1], "stock"))
		record();
	else
		replay();
	end_processes();

	return 0;
}
