// SPDX-License-Identifier: GPL-2.0
/*
 * Random calls, reboots and sleeps, against the rules of Documentation/protection.rst and the
 * datasheet's table. The steps go to standard error.
 *
 * lock-model range|stock|block TABLE SEED STEPS
 *
 * "stock" is for a chip that the stock driver locks too, and "block" for one with block locks.
 */

#include "lock-calls.h"

#define BLOCK	(64 * KIB)

static bool stock_locks, by_block;

/* What users have locked; what unlocks have taken of that; and which of those are opened. */
static bool locked[MAX_SECTORS], taken[MAX_SECTORS], opened[MAX_SECTORS];
/* The taken sectors that a later unlock may store: all but those of opened_ranges. */
static bool released[MAX_SECTORS];
static struct range last_unlock[PROCESSES];
static bool found_open[PROCESSES];
/* A crash has left less in force than is stored. */
static bool lowered;

static bool has(const bool *sectors, struct range range, bool value)
{
	return memchr(sectors + range.start / SECTOR, value, range.len / SECTOR);
}

static __u32 bytes_of(const bool *sectors)
{
	__u32 n, bytes = 0;

	for (n = 0; n < size / SECTOR; n++)
		bytes += sectors[n] * SECTOR;

	return bytes;
}

/* The table's largest range within @sectors that has @core in it and touches @near. */
static struct range largest(const bool *sectors, struct range core, struct range near)
{
	const struct w25_protection_row *row;
	struct range best = {};

	for (row = rows; row < rows + ROWS; row++) {
		struct range offer = { row->start, row->length };

		if (row->listed && contains(offer, core) && overlap(offer, near) &&
		    (offer.len > best.len || (offer.len == best.len && !offer.start)) &&
		    !has(sectors, offer, false))
			best = offer;
	}

	return best;
}

static struct range largest_of_all(const bool *sectors)
{
	return largest(sectors, (struct range){}, (struct range){ 0, size });
}

static bool is_exact(const bool *sectors)
{
	return largest_of_all(sectors).len == bytes_of(sectors);
}

static struct range unit_at(__u32 addr)
{
	__u32 len = addr < BLOCK || addr >= size - BLOCK ? SECTOR : BLOCK;

	return (struct range){ addr / len * len, len };
}

/* Return: what is to be stored after the unlock, in place of @was. */
static struct range model_unlock(const struct call *call, struct range was)
{
	struct range range = sectors_touched(call->range);
	bool free_end = (!was.start && range.start + range.len >= was.len) ||
			(was.start + was.len == size && range.start <= was.start);
	static bool rest[MAX_SECTORS];
	__u32 n;

	if (call->verb == UNLOCK) {
		last_unlock[call->process] = call->range;
		found_open[call->process] = !has(locked, range, true);
	}
	for (n = range.start / SECTOR; n < (range.start + range.len) / SECTOR; n++) {
		taken[n] |= locked[n];
		opened[n] |= locked[n];
		if (call->verb == UNLOCK && taken[n] && !released[n]) {
			found_open[call->process] = false;
			released[n] = true;
		}
		locked[n] = false;
	}

	for (n = 0; n < size / SECTOR; n++)
		rest[n] = overlap(was, (struct range){ n * SECTOR, 1 }) && !released[n];
	assign(rest, range, false);
	if (call->verb == UNLOCK && by_block)
		assign(opened, range, false);
	if (call->verb == OPEN || !overlap(was, range))
		return was;

	if (is_exact(rest)) {
		for (n = 0; n < size / SECTOR; n++)
			opened[n] &= !released[n];
		return largest_of_all(rest);
	}
	if (!free_end)
		return was;

	for (; range.start && released[range.start / SECTOR - 1]; range.start -= SECTOR)
		range.len += SECTOR;
	while (range.start + range.len < size && released[(range.start + range.len) / SECTOR])
		range.len += SECTOR;
	assign(rest, was, true);
	assign(rest, range, false);
	assign(opened, range, false);

	return largest_of_all(rest);
}

static struct range sectors_to_lock(struct range bytes)
{
	struct range touched = sectors_touched(bytes);
	__u32 start = touched.start, end = start + touched.len;

	if (start < bytes.start && !taken[start / SECTOR])
		start += SECTOR;
	if (end > bytes.start + bytes.len && !taken[end / SECTOR - 1])
		end -= SECTOR;

	return (struct range){ start, start < end ? end - start : 0 };
}

/* Return: whether the lock is to succeed. @range is the chip's, and grows. */
static bool model_lock(const struct call *call, struct range *range)
{
	struct range request = sectors_to_lock(call->range), grown;
	bool fresh = false, fits = true, guessed, plain;
	static bool next[MAX_SECTORS];
	__u32 n;

	if (!request.len)
		return !has(locked, sectors_touched(call->range), false);

	memcpy(next, locked, sizeof(next));
	assign(next, request, true);
	for (n = request.start / SECTOR; n < (request.start + request.len) / SECTOR; n++) {
		fresh |= !locked[n] && !taken[n];
		fits &= locked[n] || taken[n] || !has(next, unit_at(n * SECTOR), false);
	}
	if (!by_block)
		fits = !fresh || is_exact(next);

	guessed = same_range(call->range, last_unlock[call->process]) &&
		  found_open[call->process] && call->range.len <= 128 * KIB;
	plain = stock_locks && is_exact(next) && bytes_of(next) % BLOCK == 0;
	if (guessed && has(locked, request, false) && !plain)
		return false;

	for (n = 0; range->len && n < size / SECTOR; n++)
		next[n] |= opened[n];
	if (stock_locks)
		fits |= !has(next, (struct range){ 0, request.start }, false) ||
			!has(next, (struct range){ request.start, size - request.start }, false);
	if (!fits)
		return false;

	assign(locked, request, true);
	assign(taken, request, false);
	assign(released, request, false);
	assign(opened, request, false);
	grown = largest(next, *range, request);
	if (grown.len && !by_block)
		*range = grown;

	return true;
}

static void model_close(void)
{
	__u32 n;

	for (n = 0; n < size / SECTOR; n++) {
		locked[n] |= opened[n];
		taken[n] &= !opened[n];
		released[n] &= !opened[n];
		opened[n] = false;
	}
}

static void read_units(bool *sectors)
{
	int fd = must_open(SIM "locks", O_RDONLY);
	char units[1024] = "", *unit = units;
	__u32 addr;

	expect(read(fd, units, sizeof(units)) > 0, "cannot read the locks");
	close(fd);
	for (addr = 0; addr < size; addr += unit_at(addr).len)
		assign(sectors, unit_at(addr), *unit++ == '1');
}

/* A new driver knows only what the chip protects. */
static void model_boot(void)
{
	memset(locked, false, sizeof(locked));
	memset(taken, false, sizeof(taken));
	memset(released, false, sizeof(released));
	memset(opened, false, sizeof(opened));
	memset(last_unlock, 0, sizeof(last_unlock));
	if (by_block)
		read_units(locked);
	else
		assign(locked, live(), true);
}

static void expect_units(void)
{
	static bool protected[MAX_SECTORS];
	__u32 addr;

	read_units(protected);
	for (addr = 0; addr < size; addr += unit_at(addr).len)
		expect(protected[addr / SECTOR] == !has(locked, unit_at(addr), false),
		       "wrong lock bit at %#x", addr);
}

/* MEMISLOCKED, at both ends of each run of sectors. */
static void expect_locked(void)
{
	int fd = must_open("/dev/mtd0", O_RDWR);
	__u32 n, last = size / SECTOR - 1;

	for (n = 0; n <= last; n++)
		if (!n || n == last || locked[n] != locked[n - 1] || locked[n] != locked[n + 1])
			expect(mtd_range(fd, MEMISLOCKED, n * SECTOR, 1) == -locked[n],
			       "wrong answer for %#x", n * SECTOR);
	close(fd);
}

/* With less in force than is stored, only this holds: a lock gives up nothing that is stored. */
static void step_while_lowered(const struct call *call)
{
	struct range was = stored();

	make_call(call);
	expect(contains(stored(), was), "stored protection is lost");
}

static void step(const struct call *call)
{
	struct range range = stored();
	int ret, expected = 0;

	if (call->verb == UNLOCK || call->verb == OPEN)
		range = model_unlock(call, range);
	else if (call->verb == LOCK && !model_lock(call, &range))
		expected = EINVAL;
	else if (call->verb == CLOSE)
		model_close();
	else if ((call->verb == WRITE || call->verb == ERASE) && locked[call->range.start / SECTOR])
		expected = EROFS;

	ret = make_call(call);
	expect(ret == expected, "errno %d instead of %d", ret, expected);
	expect(same_range(stored(), range), "%#x+%#x is stored instead of %#x+%#x", stored().start,
	       stored().len, range.start, range.len);

	lowered = !same_range(live(), range);
	expect(!lowered || call->verb == CRASH, "the stored range is not in force");
	if (call->verb >= REBIND)
		model_boot();
	if (by_block)
		expect_units();
	expect_locked();
}

/* QE, LB, SRP1 and all of SR3, present and stored. */
static __u64 other_bits(void)
{
	return (sim_value("state", "sr2") & 0x3b) | (sim_value("state", "stored_sr2") & 0x3b) << 8 |
	       (sim_value("state", "sr3") & ~1) << 16 | sim_value("state", "stored_sr3") << 24;
}

static void run(__u32 steps)
{
	static const enum verb common[] = { LOCK, LOCK, LOCK, UNLOCK, UNLOCK, WRITE, ERASE };
	static const enum verb rare[] = { OPEN, OPEN, CLOSE, SLEEP, REBIND, HOST_RESET,
					  POWER_CYCLE };
	/* Only a reset shows what is stored, and the BV parts have none. */
	bool has_reset = !access(SPI "w25/reset", F_OK);
	__u32 n, lifts = 0, changes = 0, crashes = 0;
	__u64 others = other_bits();
	struct call call = {};

	for (n = 0; n < steps; n++) {
		bool was_locked = bytes_of(locked);

		if (random_below(&seed, 6))
			choose_call(&call, common[random_below(&seed, COUNT(common))]);
		else
			choose_call(&call, rare[random_below(&seed, COUNT(rare))]);
		/* A crash tells most where there is something to lift. */
		if (call.verb == ERASE && opened[call.range.start / SECTOR] &&
		    !random_below(&seed, 4))
			call.verb = CRASH;
		lifts += (call.verb == WRITE || call.verb == ERASE) &&
			 opened[call.range.start / SECTOR];
		fprintf(stderr, "step %u, %s\n", n, call_text(&call));
		step(&call);
		changes += was_locked != !!bytes_of(locked);

		if (lowered) {
			crashes++;
			choose_call(&call, LOCK);
			if (has_reset)
				step_while_lowered(&call);
			choose_call(&call, POWER_CYCLE);
			step(&call);
		}
		expect(other_bits() == others, "other status bits have changed");
		expect_no_violations();
	}

	printf("# %u changes of opened sectors, %u crashes that left the range lifted\n", lifts,
	       crashes);
	expect((lifts > steps / 100 || by_block) && changes > steps / 100, "the run was too tame");
}

int main(int argc, char **argv)
{
	expect(argc == 5, "usage: lock-model range|stock|block TABLE SEED STEPS");
	stock_locks = !strcmp(argv[1], "stock");
	by_block = !strcmp(argv[1], "block");
	seed = number(argv[3]);
	open_chip(argv[2]);

	start_processes();
	model_boot();
	run(number(argv[4]));
	end_processes();

	return 0;
}
