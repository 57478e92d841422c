// SPDX-License-Identifier: GPL-2.0
/*
 * Random locks, unlocks, writes and power cycles, from several processes and through partitions.
 *
 * lock-versus stock TABLE >RECORD
 * lock-versus w25 TABLE <RECORD
 *
 * The run is cut into episodes, each of which starts with an open chip. The second form repeats
 * the calls that have succeeded under stock, and fails unless:
 *
 * 1. they succeed;
 * 2. after a lock, the chip protects no less, now and in its stored bits, and has SRP0 too;
 * 3. what was unlocked can be written if it could under stock;
 * 4. the stored bits protect all that stock's do;
 * 5. the chip logs no violation.
 *
 * Some calls that stock has refused are repeated too. Only rules 4 and 5 hold for them, the first
 * but for what they unlock, and they end their episode.
 */

#include <linux/blkpg.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "common.h"

#include <kunit/w25-protection.h>

#define SEED		20261220
#define EPISODES	60
#define STEPS		16
#define PROCESSES	3
#define PARTITIONS	2
#define SECTOR		(4 * KIB)
#define MAX_SECTORS	(16 * MIB / SECTOR)

enum verb { LOCK, UNLOCK, WRITE, POWER_CYCLE, PIN };

static const char *const verb_names[] = { "lock", "unlock", "write", "power cycle", "pin" };

struct range {
	__u32 start, len;
};

/**
 * struct step - one call, and what stock has made of it
 * @verb: what it does
 * @range: in the chip
 * @process: who calls
 * @ret: its errno; for a write, whether the cells are wrong
 * @protected: what the chip protects afterwards
 * @srp0: and whether it has that bit
 */
struct step {
	enum verb verb;
	struct range range;
	__u32 process;
	int ret;
	struct range protected;
	bool srp0;
};

static const struct w25_protection_row *rows;
static int array, processes[PROCESSES];
static __u64 seed = SEED;
static __u32 size;

static struct range chip_protects(const char *sr1, const char *sr2)
{
	__u8 bits1 = sim_value("state", sr1) & 0x7c, bits2 = sim_value("state", sr2) & 0x40;
	const struct w25_protection_row *row = rows;

	while (row->sr1 != bits1 || row->sr2 != bits2)
		row++;
	return (struct range){ row->start, row->length };
}

static struct range live(void)
{
	return chip_protects("sr1", "sr2");
}

static struct range stored(void)
{
	return chip_protects("stored_sr1", "stored_sr2");
}

static __u32 overlap(struct range a, struct range b)
{
	__u32 start = a.start > b.start ? a.start : b.start;
	__u32 end = a.start + a.len < b.start + b.len ? a.start + a.len : b.start + b.len;

	return start < end ? end - start : 0;
}

/* The first quarter of the chip, and the rest. */
static struct range partition(int n)
{
	return n ? (struct range){ size / 4, size - size / 4 } : (struct range){ 0, size / 4 };
}

static void add_partitions(void)
{
	struct blkpg_partition part = { .devname = "part" };
	struct blkpg_ioctl_arg arg = { BLKPG_ADD_PARTITION, 0, sizeof(part), &part };
	int n, fd = must_open("/dev/mtd0", O_RDWR);

	for (n = 0; n < PARTITIONS; n++) {
		part.start = partition(n).start;
		part.length = partition(n).len;
		expect(!ioctl(fd, BLKPG, &arg), "cannot add a partition");
	}
	close(fd);
}

/* A call goes through the partition that holds all of it, if there is one. */
static int call(const struct step *step)
{
	char path[] = "/dev/mtd0";
	__u8 byte = 0xff, zero = 0;
	__u32 offset = step->range.start;
	int n, fd, ret;

	for (n = 0; n < PARTITIONS; n++) {
		if (overlap(partition(n), step->range) == step->range.len) {
			path[8] = '1' + n;
			offset -= partition(n).start;
		}
	}

	fd = must_open(path, O_RDWR);
	if (step->verb == WRITE) {
		expect(!mtd_write(array, &byte, 1, step->range.start), "cannot write the array");
		mtd_write(fd, &zero, 1, offset);
		must_read(array, &byte, 1, step->range.start);
		ret = !!byte;
	} else {
		ret = mtd_range(fd, step->verb == LOCK ? MEMLOCK : MEMUNLOCK, offset,
				step->range.len);
	}
	close(fd);

	return ret;
}

static void start_processes(void)
{
	struct step step;
	int n, ends[2];

	for (n = 0; n < PROCESSES; n++) {
		expect(!socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), "no socket pair");
		processes[n] = ends[0];
		if (fork()) {
			close(ends[1]);
			continue;
		}

		close(ends[0]);
		while (read(ends[1], &step, sizeof(step)) > 0) {
			step.ret = call(&step);
			expect(write(ends[1], &step.ret, sizeof(int)) > 0, "cannot answer");
		}
		_exit(0);
	}
}

static int take(const struct step *step)
{
	int fd = processes[step->process], ret = 0;

	if (step->verb == POWER_CYCLE) {
		sim_control("power_cycle");
		rebind();
		add_partitions();
	} else if (step->verb == PIN) {
		sim_control("wp %s", step->range.len ? "low" : "high");
	} else {
		expect(write(fd, step, sizeof(*step)) > 0 && read(fd, &ret, sizeof(ret)) > 0,
		       "a process has died");
	}

	return ret;
}

static void begin_episode(void)
{
	take(&(struct step){ .verb = PIN });
	expect(!take(&(struct step){ .verb = UNLOCK, .range = { 0, size } }), "cannot unlock");
	take(&(struct step){ .verb = POWER_CYCLE });
}

/* An end of the chip, of what is protected or of the last request; or near such a place. */
static __u32 random_edge(struct range last)
{
	struct range now = live();
	__u32 part = size >> (1 + random_below(&seed, 8));
	__u32 places[] = { 0, size, 0, size, part, size - part, now.start, now.start + now.len,
			   last.start, last.start + last.len };
	__u32 edge = places[random_below(&seed, COUNT(places))];
	__u32 shift = random_below(&seed, 3) ? 0 : SECTOR << random_below(&seed, 7);

	edge = random_below(&seed, 2) ? edge + shift : edge - shift;

	return edge <= size ? edge : size - shift;
}

static void choose(struct step *step)
{
	static const enum verb verbs[] = { LOCK, LOCK, LOCK, LOCK, UNLOCK, UNLOCK, UNLOCK, UNLOCK,
					   WRITE, WRITE, WRITE, WRITE, POWER_CYCLE, PIN };
	static struct range last;
	__u32 a, b;

	step->verb = verbs[random_below(&seed, COUNT(verbs))];
	if (random_below(&seed, 2))
		step->process = random_below(&seed, PROCESSES);

	if (step->verb == PIN) {
		step->range.len = !random_below(&seed, 2);
	} else if (step->verb == WRITE) {
		step->range = (struct range){ last.start + random_below(&seed, last.len ?: 1), 1 };
	} else if (step->verb != POWER_CYCLE) {
		if (!last.len || random_below(&seed, 5)) {
			do {
				a = random_edge(last);
				b = random_edge(last);
			} while (a >= b);
			last = (struct range){ a, b - a };
		}
		step->range = last;
	}
}

static void record(void)
{
	struct step step = {};
	int n;

	for (n = 0; n < EPISODES * STEPS; n++) {
		if (n % STEPS == 0) {
			begin_episode();
			/* The stock driver sends writes to protected cells. */
			sim_control("clear_violations");
		}
		choose(&step);
		step.ret = take(&step);
		step.protected = stored();
		step.srp0 = sim_value("state", "sr1") & 0x80;
		fwrite(&step, sizeof(step), 1, stdout);
	}
}

/* Whether stock's @theirs is all that it can protect of @ours. */
static bool is_alike(struct range ours, struct range theirs)
{
	return ours.len == theirs.len ||
	       (theirs.len == size / 2 && ours.len < size && overlap(ours, theirs) == theirs.len);
}

/**
 * struct episode - what the checks remember
 * @unlocked: by sector: 0, or 1 until the next power cycle, or 2 for good
 * @theirs: what stock has protected before this step
 * @pin_is_low: now
 * @pin_was_low: at some time, when this driver does not store SRP0
 */
struct episode {
	__u8 unlocked[MAX_SECTORS];
	struct range theirs;
	bool pin_is_low, pin_was_low;
};

static unsigned int checked[PIN + 1], beyond_stock;

/* Return: whether the episode goes on. */
static bool repeat(struct episode *seen, const struct step *step, int n)
{
	__u8 *sectors = seen->unlocked + step->range.start / SECTOR;
	/* The chip may protect what a lock has asked for, and stock has rounded away. */
	bool alike = is_alike(stored(), seen->theirs);
	bool in_the_way = overlap(live(), step->range) || overlap(stored(), step->range);
	struct range theirs = step->protected, before = seen->theirs;
	int i, ret = take(step);
	char what[96];

	snprintf(what, sizeof(what), "step %d, %s %#x+%#x", n, verb_names[step->verb],
		 step->range.start, step->range.len);
	fprintf(stderr, "%s: stock %d, %#x+%#x; ours %d, stored %#x+%#x\n", what, step->ret,
		theirs.start, theirs.len, ret, stored().start, stored().len);
	seen->theirs = theirs;
	/* Stock has stored SRP0 under a low pin. Had it not, it would have rounded too. */
	if (step->verb == UNLOCK && step->ret == EIO && seen->pin_was_low)
		return false;
	if (step->ret && step->verb != WRITE) {
		expect(overlap(stored(), theirs) + overlap(step->range, theirs) >= theirs.len,
		       "%s, which stock refuses, has cost stored protection", what);
		return false;
	}

	if (step->verb == UNLOCK && ret == EACCES && seen->pin_is_low && in_the_way) {
		beyond_stock++;
		return false;
	}

	expect(step->verb == WRITE || !ret, "%s: %s", what, strerrorname_np(ret));
	/* An unlock at the chip's end of a protected half makes stock protect the other half. */
	if (step->verb == UNLOCK && overlap(before, theirs) < theirs.len)
		return false;

	expect(overlap(stored(), theirs) == theirs.len, "%s: too little is stored", what);
	if (step->verb == LOCK) {
		expect(overlap(live(), theirs) == theirs.len, "%s: too little is protected", what);
		expect(!step->srp0 || seen->pin_was_low ||
		       sim_value("state", "sr1") & sim_value("state", "stored_sr1") & 0x80,
		       "%s: no SRP0", what);
		memset(sectors, 0, step->range.len / SECTOR);
	} else if (step->verb == UNLOCK) {
		beyond_stock += !alike;
		memset(sectors, 1 + alike, step->range.len / SECTOR);
	} else if (step->verb == WRITE) {
		if (step->ret || !*sectors)
			return true;
		expect(!ret, "%s: an unlocked byte cannot be written", what);
	} else if (step->verb == PIN) {
		seen->pin_is_low = step->range.len;
		seen->pin_was_low |= seen->pin_is_low;
	}

	for (i = 0; step->verb == POWER_CYCLE && i < (int)MAX_SECTORS; i++) {
		seen->unlocked[i] &= 2;
		expect(!seen->unlocked[i] || !overlap(live(), (struct range){ i * SECTOR, 1 }) ||
		       overlap(theirs, (struct range){ i * SECTOR, 1 }),
		       "%s: %#x is protected again", what, i * SECTOR);
	}
	checked[step->verb]++;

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
		if (goes_on && (!step.ret || step.verb == WRITE || !random_below(&seed, 4)))
			goes_on = repeat(&seen, &step, n);
		expect_no_violations();
	}

	printf("# %u locks, %u unlocks (%u with more protected), %u writes, %u power cycles\n",
	       checked[LOCK], checked[UNLOCK], beyond_stock, checked[WRITE], checked[POWER_CYCLE]);
	expect(checked[LOCK] > EPISODES && checked[WRITE] > EPISODES / 2, "the run was too tame");
}

int main(int argc, char **argv)
{
	size_t n;

	expect(argc == 3, "usage: lock-versus stock|w25 TABLE");
	for (n = 0; strcmp(w25_protection_tables[n].name, argv[2]); n++)
		expect(n + 1 < COUNT(w25_protection_tables), "no table '%s'", argv[2]);
	rows = w25_protection_tables[n].rows;
	array = must_open(SIM "array", O_RDWR);
	size = lseek(array, 0, SEEK_END);

	add_partitions();
	start_processes();
	if (!strcmp(argv[1], "stock"))
		record();
	else
		replay();

	/* They keep the emulator's module in use. */
	for (n = 0; n < PROCESSES; n++)
		shutdown(processes[n], SHUT_RDWR);
	while (wait(NULL) > 0)
		;

	return 0;
}
