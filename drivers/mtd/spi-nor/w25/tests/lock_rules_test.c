// SPDX-License-Identifier: GPL-2.0
/* The rules of the lock ioctls, for every state and request of a part with four sectors. */

#include <kunit/test.h>
#include <linux/sched.h>

#include "../part/lock_rules.h"

#define SECTORS	4
#define ALL	0xf

static const struct w25_layout layout = {
	.bp = GENMASK(4, 2), .tb = BIT(5), .sec = BIT(6), .step = SZ_8K, .sec_all = 3, .copies = 1,
};

static const struct w25_part part = {
	.size = SECTORS * SZ_4K, .layout = &layout, .features = W25_HAS_CMP,
};

/* What that part can protect, with a bit for each sector, by size. */
static const u8 offers[] = { 0x0, 0x8, 0x1, 0xc, 0x3, 0xe, 0x7, 0xf };

struct variant {
	const char *name;
	bool stock_locks, srp0, volatile_only, no_volatile, environment, guess;
};

static const struct variant variants[] = {
	{ "plain" },
	{ "SRP0", .srp0 = true },
	{ "stock locks", .stock_locks = true },
	{ "volatile changes", .volatile_only = true },
	{ "no volatile bits", .no_volatile = true, .environment = true },
	{ "environment", .srp0 = true, .environment = true },
	{ "guess", .guess = true },
	{ "guess, and stock locks", .guess = true, .stock_locks = true },
	{ "guess in an environment", .guess = true, .environment = true },
};

static void describe(const struct variant *variant, char *desc)
{
	strscpy(desc, variant->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(variant, variants, describe);

/* A state or its result, with a bit for each sector. */
struct view {
	unsigned long covered, opened, released, live, stored;
	enum w25_guard guard, guard_back;
	int ret;
};

static unsigned long locked(struct view state)
{
	return state.covered & ~state.opened;
}

static struct w25_range range_of(unsigned long sectors)
{
	return w25_range_between((ffs(sectors) - 1) * SZ_4K, fls(sectors) * SZ_4K);
}

static unsigned long sectors_of(struct w25_range range)
{
	return (BIT(range.len / SZ_4K) - 1) << range.start / SZ_4K;
}

static bool within(unsigned long inner, unsigned long outer)
{
	return !(inner & ~outer);
}

/* The largest offer that lies between the two sets; there must be one. */
static unsigned long best_offer(unsigned long least, unsigned long most)
{
	unsigned int n = ARRAY_SIZE(offers) - 1;

	while (!within(least, offers[n]) || !within(offers[n], most))
		n--;

	return offers[n];
}

static bool is_exact(unsigned long sectors)
{
	return best_offer(0, sectors) == sectors;
}

static struct view decide(const struct variant *v, struct view old, unsigned long sectors,
			  bool lock)
{
	struct view view = old;
	const struct w25_lock_chip chip = {
		.part = &part, .stock_locks = v->stock_locks, .has_cmp = true, .has_srp0 = v->srp0,
		.stores = !v->volatile_only, .has_volatile = !v->no_volatile,
	};
	struct w25_lock_request request = {
		lock ? W25_VERB_LOCK : W25_VERB_UNLOCK, range_of(sectors), v->environment
	};
	unsigned long spare;
	struct w25_lock_state state = {
		&view.covered, &view.opened, &view.released, &spare,
		{ range_of(view.live), range_of(view.stored) }, view.guard_back
	};

	if (v->guess)
		request.last_unlock = (struct w25_unlock){ request.bytes, true };

	view.ret = (lock ? w25_decide_lock : w25_decide_unlock)(&chip, &state, &request);
	view.live = sectors_of(state.chip.live);
	view.stored = sectors_of(state.chip.stored);
	view.covered = (view.covered | view.live) & ALL;
	view.opened &= view.covered;
	view.released &= ALL;
	view.guard = state.chip.guard;
	view.guard_back = state.guard_back;

	return view;
}

/* The first rule that is broken, or NULL. */
static const char *broken;

static void check_rule(bool holds, const char *text)
{
	if (!holds && !broken)
		broken = text;
}

#define RULE(holds)	check_rule(holds, #holds)

/* @sectors, and those of @more that adjoin them. */
static unsigned long spread(unsigned long sectors, unsigned long more)
{
	unsigned int n;

	for (n = 0; n < SECTORS; n++)
		sectors |= (sectors << 1 | sectors >> 1) & more;

	return sectors;
}

static void check_unlock(const struct variant *v, struct view old, unsigned long request)
{
	unsigned long rest = old.stored & ~old.released & ~request;
	unsigned long shifted = old.stored & 1 ? old.stored >> 1 : old.stored << 1;
	unsigned long free_ends = old.stored == ALL ? 0x9 : old.stored & ~shifted;
	bool lasts = !v->volatile_only && (!v->environment || v->no_volatile);
	bool stores = lasts && request & old.stored && (is_exact(rest) || request & free_ends);
	bool ends = lasts && old.live && within(old.live, old.released | request);
	struct view new = decide(v, old, request, false), back;

	if (v->no_volatile && !stores && !ends && request & old.live) {
		RULE(new.ret == -EINVAL);
		return;
	}

	if (!is_exact(rest))
		rest = old.stored & ~spread(request, old.released);

	RULE(!new.ret);
	RULE(locked(new) == (locked(old) & ~request));
	RULE(new.stored == (stores ? best_offer(0, rest) : old.stored));
	RULE(new.live == (ends ? 0 : old.live == old.stored ? new.stored : old.live));
	RULE(new.guard == (ends || (stores && !new.stored) ? W25_GUARD_CLEAR : W25_GUARD_KEEP));
	if (v->guess || old.opened || old.released || old.live != old.stored ||
	    !within(request, old.covered))
		return;

	back = decide(v, new, request, true);
	RULE(!back.ret && back.covered == old.covered && !back.opened && !back.released);
	RULE(back.live == back.stored || v->volatile_only);
	RULE(within(old.stored, back.stored));
	if (old.covered != old.stored)
		return;

	if (new.guard == W25_GUARD_CLEAR && (v->srp0 || (v->stock_locks && request == ALL)))
		RULE(back.guard == W25_GUARD_SET);
	else
		RULE(back.guard == W25_GUARD_KEEP);
}

static void check_lock(const struct variant *v, struct view old, unsigned long request)
{
	unsigned long result = locked(old) | request;
	unsigned long fresh = request & ~old.covered & ~old.released;
	unsigned long kept = old.live & (old.stored | locked(old)) ? old.live : 0;
	unsigned long reach = result | (kept ? old.covered : 0);
	bool continues = within(GENMASK(__fls(request), 0), reach) ||
			 within(GENMASK(SECTORS - 1, __ffs(request)), reach);
	bool succeeds = !fresh || is_exact(result) || (v->stock_locks && continues);
	struct view new = decide(v, old, request, true);

	if (v->guess && v->environment) {
		RULE(!new.ret && locked(new) == locked(old) && new.stored == old.stored);
		return;
	}
	if (v->guess && result != locked(old))
		succeeds = v->stock_locks && (result == 0x3 || result == 0xc || result == ALL);

	RULE(new.ret == (succeeds ? 0 : -EINVAL));
	if (new.ret)
		return;

	RULE(locked(new) == result);
	RULE(within(old.stored, new.stored));
	RULE(within(kept, new.live) && within(new.live, reach));
	RULE(new.stored == old.stored || new.stored == new.live);
	RULE(new.stored == old.stored || (!v->volatile_only && new.stored & request));
	RULE(within(new.stored, new.live) || !within(old.stored, old.live));
	RULE(new.guard != W25_GUARD_CLEAR);
	if (within(request, kept) && request != kept)
		RULE(new.live == old.live && new.stored == old.stored && !new.guard);
	if (fresh && old.live == old.stored && best_offer(old.stored, reach) & request)
		RULE(new.live == best_offer(old.stored, reach) &&
		     (new.stored == new.live || v->volatile_only));
	if (fresh && new.live && v->stock_locks && hweight8(request) > 1)
		RULE(new.guard == W25_GUARD_SET);
}

static void check_requests(struct kunit *test, const struct variant *v, struct view old)
{
	unsigned int first, last;

	for (first = 0; first < SECTORS; first++) {
		for (last = first; last < SECTORS; last++) {
			broken = NULL;
			check_unlock(v, old, GENMASK(last, first));
			check_lock(v, old, GENMASK(last, first));
			KUNIT_ASSERT_FALSE_MSG(test, broken,
					       "%s: covered %lx, opened %lx, released %lx, live %lx, stored %lx, sectors %u-%u",
					       broken, old.covered, old.opened, old.released,
					       old.live, old.stored, first, last);
		}
	}
}

static void the_rules_hold_in_every_state(struct kunit *test)
{
	const struct variant *v = test->param_value;
	struct view old = {};
	unsigned int n, pair;

	for (pair = 0; pair < ARRAY_SIZE(offers) * ARRAY_SIZE(offers); pair++) {
		old.live = offers[pair % ARRAY_SIZE(offers)];
		old.stored = offers[pair / ARRAY_SIZE(offers)];
		if (v->no_volatile && old.live != old.stored)
			continue;

		for (n = 0; n < BIT(3 * SECTORS); n++) {
			old.covered = n & ALL;
			old.opened = n >> SECTORS & ALL;
			old.released = n >> 2 * SECTORS;
			if (within(old.live | old.opened, old.covered) &&
			    !(old.released & locked(old)) &&
			    !(old.stored && within(old.stored, old.released)))
				check_requests(test, v, old);
		}
		cond_resched();
	}
}

static struct kunit_case w25_lock_cases[] = {
	KUNIT_CASE_PARAM(the_rules_hold_in_every_state, variant_gen_params),
	{}
};

static struct kunit_suite w25_lock_suite = {
	.name = "w25-locks",
	.test_cases = w25_lock_cases,
};

kunit_test_suite(w25_lock_suite);
