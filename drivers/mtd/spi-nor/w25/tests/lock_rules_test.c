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

/* What that part can protect, with a bit for each sector, and the status bits for it. */
static const struct {
	u8 sectors;
	u16 bits;
} offers[] = {
	{ 0x0, 0x0000 }, { 0x1, 0x0064 }, { 0x8, 0x0044 }, { 0x3, 0x0024 },
	{ 0xc, 0x0004 }, { 0x7, 0x4044 }, { 0xe, 0x4064 }, { 0xf, 0x0008 },
};

struct variant {
	const char *name;
	struct w25_stock stock;
	u32 srp0;
	bool volatile_only, no_volatile, frozen, by_block, environment, guess;
};

#define OLD_STOCK	.stock = { .locks = true, .changes_ends = true }

static const struct variant variants[] = {
	{ "plain" },
	{ "SRP0, and stock locks", OLD_STOCK, .srp0 = W25_SR_SRP0 },
	{ "stock knows CMP", .stock = { .locks = true, .knows_cmp = true } },
	{ "volatile changes", .volatile_only = true },
	{ "no volatile bits", .no_volatile = true },
	{ "frozen", OLD_STOCK, .srp0 = W25_SR_SRP0, .frozen = true },
	{ "block locks", .by_block = true },
	{ "environment", .srp0 = W25_SR_SRP0, .environment = true },
	{ "guess", .guess = true },
};

static void describe(const struct variant *variant, char *desc)
{
	strscpy(desc, variant->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(variant, variants, describe);

/* A state or its result, with a bit for each sector. */
struct view {
	unsigned long locked, opened;
	struct w25_lock_bits bits;
	int ret;
};

static unsigned long protected(u32 bits)
{
	struct w25_range range = w25_range_decode(&part, bits);

	return (BIT(range.len / SZ_4K) - 1) << range.start / SZ_4K;
}

static bool within(unsigned long inner, unsigned long outer)
{
	return !(inner & ~outer);
}

static unsigned int best_offer(unsigned long sectors)
{
	unsigned int n = ARRAY_SIZE(offers) - 1;

	while (!within(offers[n].sectors, sectors))
		n--;

	return n;
}

static bool is_exact(unsigned long sectors)
{
	return offers[best_offer(sectors)].sectors == sectors;
}

/* A stock driver that does not know CMP takes three quarters of the chip for a half. */
static unsigned long as_stock_sees(const struct variant *v, unsigned long sectors)
{
	if (!v->stock.locks || v->stock.knows_cmp || hweight8(sectors) != 3)
		return sectors;

	return sectors & 0x1 ? 0x3 : 0xc;
}

/* Whether @request, with those of the sectors @held that lead to it, fills @half from its end. */
static bool fills_half(unsigned long held, unsigned long request, unsigned long half)
{
	unsigned long from_end = half == 0x3 ? GENMASK(__fls(request), 0) :
					       GENMASK(SECTORS - 1, __ffs(request));

	return within(half, from_end) && within(from_end, held | request);
}

/* Return: the halves that stock may protect for a lock that continues from an end of the chip. */
static unsigned long stock_halves(const struct variant *v, struct view old, unsigned long request)
{
	unsigned long held = old.locked | protected(old.bits.stored);

	if (!v->stock.locks)
		return 0;

	return (fills_half(held, request, 0x3) ? 0x3 : 0) |
	       (fills_half(held, request, 0xc) ? 0xc : 0);
}

static struct view decide(const struct variant *v, struct view old, struct w25_lock_bits before,
			  unsigned long request, bool lock)
{
	struct view view = old;
	struct w25_range range = { __ffs(request) * SZ_4K, hweight8(request) * SZ_4K };
	const struct w25_lock_chip chip = {
		.part = &part, .stock = &v->stock, .by_block = v->by_block, .frozen = v->frozen,
		.stores = !v->volatile_only, .has_volatile = !v->no_volatile,
	};
	unsigned long spare;
	struct w25_lock_state state = {
		&view.locked, &view.opened, &spare, view.bits, before, range, true
	};

	view.ret = w25_decide_locks(&chip, &state, &(struct w25_lock_request){
		range, lock, v->guess, v->environment });
	view.bits = state.bits;
	view.locked &= ALL;
	view.opened &= ALL;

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

static void check_any(const struct variant *v, struct view old, struct view new)
{
	unsigned long live = protected(new.bits.live);
	bool same = new.bits.live == old.bits.live && new.bits.stored == old.bits.stored;

	RULE(!(new.locked & new.opened));
	RULE(same || !(v->frozen || v->by_block));
	RULE(new.bits.stored == old.bits.stored || !v->volatile_only);
	RULE(live == protected(new.bits.stored) || !v->no_volatile);
	RULE(within(live, new.locked) || v->by_block);
	RULE(hweight8(live) == hweight8(offers[best_offer(new.locked)].sectors) || v->by_block ||
	     v->frozen);
}

static void check_unlock(const struct variant *v, struct view old, unsigned long request)
{
	struct view new = decide(v, old, old.bits, request, false), back;
	unsigned long was = protected(old.bits.stored), stored = protected(new.bits.stored);
	bool stores = !v->volatile_only && !v->environment && !v->by_block;

	if (new.ret) {
		RULE(new.ret == -EACCES && v->frozen && request & (protected(old.bits.live) | was));
		return;
	}

	RULE(new.locked == (old.locked & ~request));
	RULE(new.opened == (old.opened | (old.locked & request)));
	RULE(within(stored, was) || v->no_volatile);
	RULE(stored == was || request & was);
	RULE(stored == was || !(stored & request));
	RULE(new.bits.stored == old.bits.stored || !v->environment);
	RULE(!(stored & request) || !stores || !is_exact(was & ~request & ~old.opened));
	RULE(within(new.bits.stored & W25_SR_SRP0, old.bits.stored));
	RULE(stored || !was || !(new.bits.stored & W25_SR_SRP0));
	/* An unlock that takes no end of the stored range, as stock sees it, ends with power. */
	RULE(stored == was || v->no_volatile || old.opened ||
	     !within(request << 1 | request >> 1, as_stock_sees(v, was)) || request & 0x9);

	/* Giving back all that it took, where the chip was as it had been stored. */
	if (within(request, old.locked) && !old.opened && old.bits.live == old.bits.stored &&
	    !v->guess) {
		back = decide(v, new, old.bits, request, true);
		RULE(!back.ret && back.locked == old.locked && !back.opened);
		RULE(hweight8(protected(back.bits.live)) >= hweight8(was) || v->by_block);
		RULE(!is_exact(old.locked) || !memcmp(&back.bits, &old.bits, sizeof(old.bits)));
	}

	check_any(v, old, new);
}

static void check_lock(const struct variant *v, struct view old, unsigned long request)
{
	struct view new = decide(v, old, old.bits, request, true);
	unsigned long was = protected(old.bits.stored), stored = protected(new.bits.stored);
	unsigned long result = old.locked | request, fresh = request & ~old.locked & ~old.opened;
	unsigned long halves = stock_halves(v, old, request);
	bool must = !fresh || is_exact(result) || v->by_block;

	if (v->guess && !(old.locked & request)) {
		RULE(new.ret == -EINVAL);
		return;
	}
	if (new.ret) {
		RULE(new.ret == -EINVAL ? !must : new.ret == -EACCES && v->frozen);
		/* Every stock driver takes half the chip or more from an end, if none is locked. */
		RULE(!v->stock.locks || old.locked || was || v->frozen ||
		     !(within(0x3, request) || within(0xc, request)));
		return;
	}

	RULE(must || halves);
	RULE(new.locked == result);
	/* Stock trades what is stored for the half that a lock fills, if that is no smaller. */
	RULE(within(was, stored) || is_exact(result) || v->no_volatile ||
	     ((within(0x3, stored & halves) || within(0xc, stored & halves)) &&
	      hweight8(stored) >= hweight8(as_stock_sees(v, was))));
	RULE(within(old.bits.live & W25_SR_SRP0, new.bits.live));
	if (fresh && is_exact(result) && !v->by_block && !v->frozen) {
		RULE(protected(new.bits.live) == result);
		RULE(new.bits.live & W25_SR_SRP0 || v->guess);
		RULE(within(result, stored) || v->volatile_only);
	}

	check_any(v, old, new);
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
					       "%s: locked %lx, opened %lx, stored %x, sectors %u-%u",
					       broken, old.locked, old.opened, old.bits.stored,
					       first, last);
		}
	}
}

static void the_rules_hold_in_every_state(struct kunit *test)
{
	const struct variant *v = test->param_value;
	struct view old = {};
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(offers); n++)
		KUNIT_ASSERT_EQ(test, protected(offers[n].bits), offers[n].sectors);

	for (n = 0; n < ARRAY_SIZE(offers) << 2 * SECTORS; n++) {
		old.locked = n & ALL;
		old.opened = n >> SECTORS & ALL;
		old.bits.live = offers[best_offer(old.locked)].bits | v->srp0;
		old.bits.stored = offers[n >> 2 * SECTORS].bits | v->srp0;
		if (!(old.locked & old.opened) &&
		    (!v->no_volatile || old.bits.live == old.bits.stored))
			check_requests(test, v, old);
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
