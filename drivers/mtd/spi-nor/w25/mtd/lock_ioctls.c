// SPDX-License-Identifier: GPL-2.0
/*
 * The lock ioctls.
 *
 * Updaters unlock and lock one erase block at a time, whether or not it was
 * locked, and the chip has few ranges. So the ioctls work on the set of sectors
 * that users want locked. A set that the chip can protect is "exact". Of any
 * other, the chip protects what it can and the driver "holds" the rest.
 *
 * A "hole" is what an inexact unlock takes out of the set. It is opened with
 * volatile bits, so that giving it back costs no stored write, and is stored if
 * its client closes the MTD first.
 */

#include <linux/bitmap.h>
#include <linux/pid.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "mtd.h"

#define W25_SR_HOLE	(W25_SR_RANGE | W25_SR_SRP0)

/**
 * struct w25_holes - how the sectors that users want locked differ from the chip's
 * @held: sectors that users want locked, but that only the driver refuses
 * @taken: sectors that an inexact unlock has opened, and that anybody may give back
 * @wanted: the sectors to be locked, while a request is worked out
 * @old_live: the range bits and SRP0 from before the first hole
 * @old_stored: their stored values at that time
 * @unstored: the range bits have a hole that the stored ones lack
 * @clients: the processes that have used the lock ioctls, until the MTD is closed
 *
 * The three sets are NULL until somebody locks or unlocks.
 */
struct w25_holes {
	unsigned long *held;
	unsigned long *taken;
	unsigned long *wanted;
	u32 old_live;
	u32 old_stored;
	bool unstored;
	struct list_head clients;
};

/**
 * struct w25_client - a process that has used the lock ioctls
 * @node: in w25->holes->clients
 * @pid: the process. MTD does not tell a driver which file a call came through.
 * @opened_hole: the hole in the range bits is to be stored when it closes the MTD
 * @visited: sectors that it has unlocked block by block, and not locked again
 * @took: those of them that it found locked
 * @sets: the memory of both
 */
struct w25_client {
	struct list_head node;
	struct pid *pid;
	bool opened_hole;
	unsigned long *visited;
	unsigned long *took;
	unsigned long sets[];
};

int w25_lock_ioctls_init(struct w25 *w25)
{
	w25->holes = w25_zalloc(w25, sizeof(*w25->holes));
	if (!w25->holes)
		return -ENOMEM;

	INIT_LIST_HEAD(&w25->holes->clients);

	return 0;
}

static int w25_make_sets(struct w25 *w25)
{
	size_t longs = BITS_TO_LONGS(w25_sector_count(w25->part));
	struct w25_holes *holes = w25->holes;

	if (holes->held)
		return 0;

	holes->held = w25_zalloc(w25, 3 * longs * sizeof(long));
	if (!holes->held)
		return -ENOMEM;

	holes->taken = holes->held + longs;
	holes->wanted = holes->taken + longs;

	return 0;
}

/* Let the wanted sectors be those that the chip or the driver refuses now. */
static void w25_want_as_is(struct w25 *w25)
{
	bitmap_or(w25->holes->wanted, w25_map(w25), w25->holes->held, w25_sector_count(w25->part));
}

/* Return: the calling process's entry, made if need be; NULL without memory. */
static struct w25_client *w25_get_client(struct w25 *w25)
{
	size_t longs = BITS_TO_LONGS(w25_sector_count(w25->part));
	struct w25_client *client;

	list_for_each_entry(client, &w25->holes->clients, node)
		if (client->pid == task_tgid(current))
			return client;

	client = kzalloc(struct_size(client, sets, 2 * longs), GFP_NOIO);
	if (!client)
		return NULL;

	client->visited = client->sets;
	client->took = client->sets + longs;
	client->pid = get_pid(task_tgid(current));
	list_add(&client->node, &w25->holes->clients);

	return client;
}

static void w25_free_client(struct w25_client *client)
{
	list_del(&client->node);
	put_pid(client->pid);
	kfree(client);
}

/* Whether the chip can protect all that is wanted, at least in the units of @request. */
static bool w25_is_exact(const struct w25 *w25, struct w25_range request)
{
	const unsigned long *wanted = w25->holes->wanted;
	struct w25_range unit;
	u32 addr;

	if (!w25_locks_by_block(w25))
		return w25_range_within(w25->part, wanted).len * w25->part->layout->copies ==
		       bitmap_weight(wanted, w25_sector_count(w25->part)) * SZ_4K;

	for (addr = request.start; addr < w25_range_end(request); addr = w25_range_end(unit)) {
		unit = w25_lock_unit(w25->part, addr);
		if (w25_sectors_have(wanted, unit, true) && w25_sectors_have(wanted, unit, false))
			return false;
	}

	return true;
}

/* Lock each unit of @request that is wanted as a whole, and unlock the others. */
static int w25_apply_to_units(struct w25 *w25, struct w25_range request)
{
	struct w25_range run = {}, unit;
	bool lock, run_lock = false;
	u32 addr;
	int ret;

	for (addr = request.start; addr < w25_range_end(request); addr = w25_range_end(unit)) {
		unit = w25_lock_unit(w25->part, addr);
		lock = !w25_sectors_have(w25->holes->wanted, unit, false);
		if (run.len && lock != run_lock) {
			ret = w25_lock_units(w25, run, run_lock);
			if (ret)
				return ret;

			run.len = 0;
		}
		w25_range_add(&run, unit);
		run_lock = lock;
	}

	return w25_lock_units(w25, run, run_lock);
}

/* An updater must not make a range lasting that somebody has set only until the next reset. */
static enum w25_persistence w25_persistence_for(const struct w25 *w25, bool by_block)
{
	if (by_block && !w25->holes->unstored && w25_sr_has_volatile(w25, W25_SR_RANGE))
		return W25_VOLATILE;

	return w25_persistence(w25);
}

static int w25_set_exactly(struct w25 *w25, enum w25_guard guard, enum w25_persistence persistence)
{
	int ret;

	ret = w25_set_range(w25, w25_range_within(w25->part, w25->holes->wanted), guard,
			    persistence);
	if (ret)
		return ret;

	w25->holes->unstored = false;

	return 0;
}

static int w25_resize_hole(struct w25 *w25, struct w25_client *client,
			   enum w25_persistence persistence)
{
	struct w25_range range = w25_range_within(w25->part, w25->holes->wanted);

	if (!w25_has(w25, W25_HAS_VOLATILE_SR))
		return w25_set_exactly(w25, W25_GUARD_NO_MORE, persistence);
	if (w25_sr(w25) & W25_SR_SRP1 ||
	    !w25_range_equal(range, w25_range_decode(w25->part, w25_sr(w25)))) {
		int ret = w25_set_range(w25, range, W25_GUARD_KEEP, W25_VOLATILE);

		if (ret)
			return ret;
	}

	if (persistence == W25_STORED) {
		w25->holes->unstored = true;
		client->opened_hole = true;
	}

	return 0;
}

/* Whether all that is wanted is what the range bits protected before the first hole. */
static bool w25_holes_are_filled(const struct w25 *w25)
{
	const struct w25_holes *holes = w25->holes;

	return w25_range_listed(w25->part, holes->old_live) &&
	       w25_range_listed(w25->part, holes->old_stored) &&
	       w25_range_equal(w25_range_decode(w25->part, holes->old_live),
			       w25_range_within(w25->part, holes->wanted));
}

static int w25_restore_old_bits(struct w25 *w25)
{
	struct w25_holes *holes = w25->holes;
	/* SRP0 may have been asked for by name since. */
	u32 stored = holes->old_stored | (w25_sr_stored(w25) & W25_SR_SRP0);
	u32 live = holes->old_live | (w25_sr(w25) & W25_SR_SRP0);
	int ret;

	if (w25_persistence(w25) == W25_STORED && (w25_sr_stored(w25) & W25_SR_HOLE) != stored) {
		ret = w25_set_range_bits(w25, stored, W25_STORED);
		if (ret)
			return ret;
	}

	if ((w25_sr(w25) & W25_SR_HOLE) != live) {
		ret = w25_set_range_bits(w25, live, W25_VOLATILE);
		if (ret)
			return ret;
	}
	holes->unstored = false;

	return 0;
}

/* A request that changes no sector may still have to be stored. */
static bool w25_needs_storing(const struct w25 *w25, struct w25_range request, bool lock)
{
	struct w25_range stored = w25_range_decode(w25->part, w25_sr_stored(w25));

	return !w25_locks_by_block(w25) && !w25->holes->unstored &&
	       w25_range_overlap(w25->part, stored, request) != (lock ? request.len : 0) &&
	       w25_is_exact(w25, request);
}

static int w25_open_sectors(struct w25 *w25, struct w25_client *client, struct w25_range request)
{
	bool environment = w25_is_environment(w25, request);
	bool by_block = environment || request.len <= SZ_64K;
	enum w25_persistence persistence = w25_persistence_for(w25, by_block);
	/* What the driver held can only come back as a hole that is given back. */
	bool remembers = by_block || w25_sectors_have(w25->holes->held, request, true);
	struct w25_holes *holes = w25->holes;
	unsigned int sector, sectors = w25_sector_count(w25->part);
	bool changes, exact;
	int ret = 0;

	changes = w25_sectors_have(holes->wanted, request, true);
	if (changes && !holes->unstored && bitmap_empty(holes->taken, sectors) &&
	    bitmap_empty(client->took, sectors)) {
		holes->old_live = w25_sr(w25) & W25_SR_HOLE;
		holes->old_stored = w25_sr_stored(w25) & W25_SR_HOLE;
	}

	w25_sectors_assign(holes->wanted, request, false);
	exact = w25_is_exact(w25, request);

	/* Should the request fail, nothing that is given back later is any the worse for it. */
	for (sector = request.start / SZ_4K; sector < w25_range_end(request) / SZ_4K; sector++) {
		if (!test_bit(sector, w25_map(w25)) && !test_bit(sector, w25->holes->held))
			continue;
		if (remembers)
			__set_bit(sector, client->took);
		if (!exact || (by_block && !bitmap_empty(holes->held, sectors)))
			__set_bit(sector, holes->taken);
	}

	if (!changes) {
		if (persistence == W25_STORED && w25_needs_storing(w25, request, false))
			ret = w25_set_exactly(w25, W25_GUARD_NO_MORE, persistence);
	} else if (w25_locks_by_block(w25)) {
		ret = w25_apply_to_units(w25, request);
	} else if (!exact || environment || (by_block && holes->unstored)) {
		ret = w25_resize_hole(w25, client, persistence);
	} else {
		ret = w25_set_exactly(w25, W25_GUARD_NO_MORE, persistence);
	}
	if (ret)
		return ret;

	w25_sectors_assign(client->visited, request, by_block);
	if (exact && !by_block)
		w25_sectors_assign(holes->taken, request, false);
	if (exact && !remembers)
		w25_sectors_assign(client->took, request, false);

	return 0;
}

/*
 * Where the core locks at all, it takes any request that continues the protection
 * from one end of the chip, and rounds the result down. Return: what the chip can
 * protect of that result, which is no less; the empty range if the core would refuse.
 */
static struct w25_range w25_rounded_down(const struct w25 *w25, struct w25_range request)
{
	struct w25_range below = w25_range_between(0, request.start);
	struct w25_range above = w25_range_between(w25_range_end(request), w25->part->size);
	struct w25_range inside = {}, around, none = {};

	if (!w25_has(w25, W25_STOCK_HAS_LOCK) || w25_has(w25, W25_HAS_EXACT_LOCKS) ||
	    w25_locks_by_block(w25) || w25->part->layout->copies > 1)
		return none;

	if (!w25_map_has(w25, above, false))
		request.len += above.len;
	else if (!w25_map_has(w25, below, false))
		request = w25_range_between(0, w25_range_end(request));
	else
		return none;

	w25_range_nearest(w25->part, request, &inside, &around);
	if (inside.len < w25->part->layout->step ||
	    inside.len < w25_range_decode(w25->part, w25_sr(w25)).len)
		return none;

	return inside;
}

/* A lock that the chip cannot hold, and that gives nothing back. */
static int w25_lock_inexact(struct w25 *w25, struct w25_range request, bool relocks)
{
	struct w25_range rounded = w25_rounded_down(w25, request);
	const unsigned long *wanted = w25->holes->wanted;
	struct w25_range span = w25_sectors_span(w25->part, wanted);
	int ret;

	/* As under the core, a block that an updater has found open stays open. */
	if (rounded.len && relocks) {
		w25_want_as_is(w25);
		return 0;
	}

	if (rounded.len) {
		ret = w25_set_range(w25, rounded, W25_GUARD_FOLLOW, w25_persistence(w25));
		if (ret)
			return ret;

		w25->holes->unstored = false;
		w25_warn(w25, "the lock is rounded down to 0x%x+0x%x; only the driver holds the rest\n",
			 rounded.start, rounded.len);
		return 0;
	}

	/* An updater tries this after every block, and does not mind. */
	if (relocks)
		return -EINVAL;

	if (w25_locks_by_block(w25))
		w25_explain_refusal(w25, request, false);
	else
		w25_explain_refusal(w25, span, w25_sectors_have(wanted, span, false));

	return -EINVAL;
}

/* Return: whether every sector that this adds to the wanted ones is one that is given back. */
static bool w25_add_wanted(struct w25 *w25, struct w25_client *client, struct w25_range request,
			   bool only_taken, bool *changes)
{
	bool exact_units = w25_locks_by_block(w25), gives_back = true;
	struct w25_holes *holes = w25->holes;
	unsigned int sector;

	for (sector = request.start / SZ_4K; sector < w25_range_end(request) / SZ_4K; sector++) {
		struct w25_range unit = w25_lock_unit(w25->part, sector * SZ_4K);
		bool took = test_bit(sector, client->took);

		if (test_bit(sector, holes->wanted) || (only_taken && !took))
			continue;

		__set_bit(sector, holes->wanted);
		*changes = true;
		if (!took && !test_bit(sector, holes->taken) &&
		    !(exact_units && w25_range_contains(request, unit)))
			gives_back = false;
	}

	return gives_back;
}

static int w25_close_sectors(struct w25 *w25, struct w25_client *client, struct w25_range request)
{
	/* The client only puts back what it takes to have been there, so it gets no SRP0. */
	bool relocks = !w25_sectors_have(client->visited, request, false);
	bool keeps_open = relocks && w25_is_environment(w25, request);
	enum w25_guard guard = relocks ? W25_GUARD_NO_MORE : W25_GUARD_FOLLOW;
	enum w25_persistence persistence = w25_persistence_for(w25, relocks);
	struct w25_holes *holes = w25->holes;
	bool changes = false, gives_back, exact;
	int ret = 0;

	gives_back = w25_add_wanted(w25, client, request, keeps_open, &changes);
	exact = w25_is_exact(w25, request);

	if (!changes) {
		if (persistence == W25_STORED && w25_needs_storing(w25, request, true))
			ret = w25_set_exactly(w25, guard, persistence);
	} else if (!exact && !gives_back) {
		ret = w25_lock_inexact(w25, request, relocks);
	} else if (w25_locks_by_block(w25)) {
		ret = w25_apply_to_units(w25, request);
	} else if (exact && gives_back && w25_holes_are_filled(w25)) {
		ret = w25_restore_old_bits(w25);
	} else if (!exact || (gives_back && relocks && holes->unstored)) {
		ret = w25_resize_hole(w25, client, persistence);
	} else {
		ret = w25_set_exactly(w25, guard, persistence);
	}
	if (ret)
		return ret;

	w25_sectors_assign(client->visited, request, false);
	w25_sectors_assign(client->took, request, false);
	bitmap_andnot(holes->taken, holes->taken, holes->wanted, w25_sector_count(w25->part));

	return 0;
}

/* Whether the request leaves alone a sector of which it covers only a part, at @edge. */
static bool w25_edge_is_clean(const struct w25 *w25, u32 edge, bool lock)
{
	return IS_ALIGNED(edge, SZ_4K) || test_bit(edge / SZ_4K, w25->holes->wanted) == lock;
}

static int w25_change(struct w25 *w25, struct w25_range bytes, bool lock)
{
	struct w25_range request = w25_range_between(ALIGN_DOWN(bytes.start, SZ_4K),
						     ALIGN(w25_range_end(bytes), SZ_4K));
	struct w25_holes *holes = w25->holes;
	struct w25_client *client;
	int ret;

	ret = w25_make_sets(w25);
	if (ret)
		return ret;

	client = w25_get_client(w25);
	if (!client)
		return -ENOMEM;

	ret = w25_map_refresh(w25, request);
	if (ret)
		return ret;
	if (w25_map_is_blind(w25))
		return -EOPNOTSUPP;

	w25_want_as_is(w25);
	if (!w25_edge_is_clean(w25, bytes.start, lock) ||
	    !w25_edge_is_clean(w25, w25_range_end(bytes), lock)) {
		w25_err(w25, "only whole sectors of 4 KiB can be locked and unlocked\n");
		return -EINVAL;
	}

	if (lock)
		ret = w25_close_sectors(w25, client, request);
	else
		ret = w25_open_sectors(w25, client, request);
	if (ret)
		return ret;

	bitmap_andnot(holes->held, holes->wanted, w25_map(w25), w25_sector_count(w25->part));

	return 0;
}

static int w25_mtd_change(struct mtd_info *mtd, loff_t ofs, u64 len, bool lock)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	/* A driver with spi_nor_controller_ops registers the MTD without telling. */
	if (!w25->nor->spimem && w25_openers(w25))
		w25_find_environments(w25);

	ret = w25_enter_to_protect(w25);
	if (ret)
		return ret;

	ret = w25_change(w25, (struct w25_range){ ofs, len }, lock);
	/* The chip may just have turned out to have no volatile writes. */
	if (ret == -EOPNOTSUPP)
		ret = w25_change(w25, (struct w25_range){ ofs, len }, lock);

	return w25_leave_after_protect(w25, ret);
}

static int w25_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, true);
}

static int w25_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return w25_mtd_change(mtd, ofs, len, false);
}

/* Return: 1 if the chip or the driver refuses every byte of @range, 0, or a negative errno. */
static int w25_is_locked(struct w25 *w25, struct w25_range range)
{
	unsigned int sector = range.start / SZ_4K, end = DIV_ROUND_UP(w25_range_end(range), SZ_4K);
	int ret;

	ret = w25_map_query(w25, range);
	if (ret)
		return ret;
	if (w25_map_is_blind(w25))
		return -EOPNOTSUPP;

	for_each_clear_bit_from(sector, w25_map(w25), end)
		if (!w25->holes->held || !test_bit(sector, w25->holes->held))
			return 0;

	return 1;
}

static int w25_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct w25 *w25 = mtd_to_w25(mtd);
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	return w25_leave(w25, w25_is_locked(w25, (struct w25_range){ ofs, len }));
}

/* Whether the driver alone refuses any byte of @range. */
bool w25_holds(const struct w25 *w25, struct w25_range range)
{
	return w25->holes->held && w25_sectors_have(w25->holes->held, range, true);
}

/* Point @sectors to those that only the driver holds, or to NULL. They last until w25_leave(). */
int w25_held_sectors(struct w25 *w25, const unsigned long **sectors)
{
	struct w25_holes *holes = w25->holes;
	int ret;

	*sectors = NULL;
	if (!holes->held)
		return 0;

	/* A reset may have brought stored bits back that cover some of them. */
	ret = w25_map_refresh(w25, w25_sectors_span(w25->part, holes->held));
	if (ret)
		return ret;

	bitmap_andnot(holes->wanted, holes->held, w25_map(w25), w25_sector_count(w25->part));
	*sectors = holes->wanted;

	return 0;
}

/* Return: the sectors that were last seen refused. They last until w25_unlock_state(). */
const unsigned long *w25_locked_sectors(struct w25 *w25)
{
	if (!w25->holes->held)
		return w25_map(w25);

	w25_want_as_is(w25);

	return w25->holes->wanted;
}

/* The chip's protection has been set outright, and is now all that is wanted. */
void w25_forget_holes(struct w25 *w25)
{
	struct w25_client *client;

	if (!w25->holes->held)
		return;

	bitmap_zero(w25->holes->held, w25_sector_count(w25->part));
	bitmap_zero(w25->holes->taken, w25_sector_count(w25->part));
	w25->holes->unstored = false;
	list_for_each_entry(client, &w25->holes->clients, node)
		bitmap_zero(client->took, w25_sector_count(w25->part));
}

static int w25_store_hole(struct w25 *w25)
{
	int ret;

	if (!w25->holes->unstored)
		return 0;

	w25->holes->unstored = false;
	ret = w25_sr_refresh(w25);
	if (ret || !w25_sr_has_volatile(w25, W25_SR_RANGE))
		return ret;

	return w25_set_range(w25, w25_range_decode(w25->part, w25_sr(w25)), W25_GUARD_NO_MORE,
			     W25_STORED);
}

/**
 * w25_clients_leave() - the MTD has been closed: store the hole that is still open
 * @w25: the chip, not entered
 * @all: nobody has it open any more, or the driver is letting go of the chip
 */
void w25_clients_leave(struct w25 *w25, bool all)
{
	struct w25_client *client, *next;
	bool store = false;
	int ret;

	/* Most users never lock, and their close should not wait for the bus. */
	if (list_empty(&w25->holes->clients))
		return;

	w25_lock_state(w25);
	list_for_each_entry_safe(client, next, &w25->holes->clients, node) {
		/* A file that was handed to another process is closed after the client has gone. */
		bool gone = all || !pid_has_task(client->pid, PIDTYPE_TGID);

		if (gone || client->pid == task_tgid(current)) {
			store |= client->opened_hole && w25->holes->unstored;
			client->opened_hole = false;
		}

		/* While it lives, it may have closed another partition, and still lock again. */
		if (gone)
			w25_free_client(client);
	}
	w25_unlock_state(w25);
	if (!store)
		return;

	ret = w25_enter(w25);
	if (!ret)
		ret = w25_leave(w25, w25_store_hole(w25));
	if (ret)
		w25_err(w25, "an unlock could not be stored, and lasts until a reset: %pe\n",
			ERR_PTR(ret));
}

/* When the chip is out of reach, so that no hole can be stored any more. */
void w25_forget_clients(struct w25 *w25)
{
	struct w25_client *client, *next;

	w25_lock_state(w25);
	list_for_each_entry_safe(client, next, &w25->holes->clients, node)
		w25_free_client(client);
	w25_unlock_state(w25);
}

/* Every unit locked is how a chip powers up; any other pattern was somebody's choice. */
static bool w25_policy_unlocks(const struct w25 *w25)
{
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE_ON_VOLATILE))
		return w25_locks_by_block(w25) && !w25_map_has(w25, w25_whole_chip(w25), false);

	return IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE) &&
	       w25_map_has(w25, w25_whole_chip(w25), true);
}

int w25_lock_ioctls_probe(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;
	int ret;

	if (!w25_can_lock(w25))
		return 0;

	nor->flags |= SNOR_F_HAS_LOCK;
	nor->mtd._lock = w25_mtd_lock;
	nor->mtd._unlock = w25_mtd_unlock;
	nor->mtd._is_locked = w25_mtd_is_locked;

	ret = w25_map_refresh(w25, w25_whole_chip(w25));
	if (ret || !w25_policy_unlocks(w25))
		return ret;

	return w25_protect_exactly(w25, (struct w25_range){}, (struct w25_range){});
}
