// SPDX-License-Identifier: GPL-2.0
/*
 * Sharing the chip's time between requests.
 *
 * Writes and erases follow each other as whole requests, as under the stock driver, and
 * a new one lets the reads in progress end. Reads and short calls come in between their
 * commands. A task that has waited for a write or an erase gets a quarter of that time,
 * for one request or for several in a row. A write or an erase that has given way keeps
 * the chip for three times as long as it waited. Real-time tasks go first, but pause
 * now and then for the others.
 */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/sched/rt.h>

#include "chip.h"

/* However long a task has waited, others may be waiting behind it. */
#define W25_MAX_SHARE_MS	10
/* Enough for a few reads that come close together to pass a write without delay. */
#define W25_CREDIT_NS		(2 * NSEC_PER_MSEC)
/* Long enough for another task to come with its next request, or to be woken. */
#define W25_GRACE_US		200
/* On a busy processor, a real-time task gives up its pause after so many times that. */
#define W25_MAX_PAUSES		10

/**
 * struct w25_share - the time that is due to the task which has last had to wait
 * @task: that task; it may have gone, and is only compared
 * @of_readers: it has come with a read, and other reads may use the time too
 * @end: when the share is used up
 * @lapses: when it ends unless the task is back by then
 * @reads_cut: counts the reads that have given way
 * @reads_ended: counts those of them that have ended
 * @overtaken: the ordinary tasks that have a request, but no turn
 * @fair_at: in jiffies, when real-time tasks last kept none of them waiting
 */
struct w25_share {
	const struct task_struct *task;
	bool of_readers;
	ktime_t end;
	ktime_t lapses;
	unsigned int reads_cut;
	atomic_t reads_ended;
	atomic_t overtaken;
	unsigned long fair_at;
};

int w25_share_init(struct w25 *w25)
{
	w25->share = w25_zalloc(w25, sizeof(*w25->share));

	return w25->share ? 0 : -ENOMEM;
}

void w25_share_arrive(struct w25 *w25, struct w25_claim *claim, bool reads)
{
	*claim = (struct w25_claim){
		.reads = reads, .real_time = rt_task(current), .waits_since = ktime_get(),
	};
	if (!claim->real_time && atomic_inc_return(&w25->share->overtaken) == 1)
		WRITE_ONCE(w25->share->fair_at, jiffies);
}

void w25_share_depart(struct w25 *w25, const struct w25_claim *claim)
{
	atomic_sub(!claim->real_time, &w25->share->overtaken);
	if (claim->was_cut)
		atomic_inc(&w25->share->reads_ended);
}

/* Before a lock is taken: a real-time task would get it back before any other has run. */
void w25_let_others_in(struct w25 *w25, const struct w25_claim *claim)
{
	struct w25_share *share = w25->share;
	unsigned long fair_at = READ_ONCE(share->fair_at);
	unsigned int n;

	if (!claim->real_time || !atomic_read(&share->overtaken) ||
	    time_in_range(jiffies, fair_at, fair_at + msecs_to_jiffies(W25_MAX_SHARE_MS)))
		return;

	for (n = 0; n < W25_MAX_PAUSES && READ_ONCE(share->fair_at) == fair_at; n++)
		fsleep(W25_GRACE_US);
	WRITE_ONCE(share->fair_at, jiffies);
}

/* Whether the present turn should end for @claim. Without the bus lock, it may be wrong. */
bool w25_is_urgent(const struct w25 *w25, const struct w25_claim *claim)
{
	/* A torn value costs one command more or less. */
	ktime_t end = data_race(w25->share->end);

	return claim->begun ||
	       (READ_ONCE(w25->share->task) == current && ktime_before(ktime_get(), end));
}

/* A write or an erase has got the chip. Return: until when it has to stand back, or 0. */
ktime_t w25_stands_back_until(struct w25 *w25, struct w25_claim *claim)
{
	struct w25_share *share = w25->share;
	ktime_t now = ktime_get();

	if (!claim->has_entered)
		claim->reads_ahead = share->reads_cut;
	claim->has_entered = true;

	if (claim->real_time)
		return 0;
	if (share->task != current && ktime_before(now, share->lapses))
		return share->lapses;
	if (!w25_is_urgent(w25, claim) &&
	    (int)(claim->reads_ahead - atomic_read(&share->reads_ended)) > 0)
		return ktime_add_us(now, W25_GRACE_US);

	return 0;
}

/* For a write or an erase that has given way for @waited ns. What it ran beyond its due counts. */
static ktime_t w25_keeps_until(const struct w25_claim *claim, u64 waited)
{
	ktime_t from = max(claim->keeps_until, ktime_sub_ns(claim->waits_since, W25_CREDIT_NS));

	return ktime_add_ns(from, waited * (W25_WORK_SHARE + 1));
}

/* Readers get one share between them for each turn of a write or an erase. */
void w25_turn_begins(struct w25 *w25, struct w25_claim *claim)
{
	struct w25_share *share = w25->share;
	ktime_t now = ktime_get();
	u64 waited = ktime_to_ns(ktime_sub(now, claim->waits_since));
	u64 due = min_t(u64, div_u64(waited, W25_WORK_SHARE + 1), W25_MAX_SHARE_MS * NSEC_PER_MSEC);

	if (claim->reads ? !share->of_readers && ktime_after(now, share->end) :
			   share->task != current) {
		WRITE_ONCE(share->task, current);
		share->end = ktime_add_ns(now, due);
		share->of_readers = claim->reads;
	}
	share->of_readers &= claim->reads;

	if (claim->reads)
		claim->keeps_until = share->of_readers ? share->end : now;
	else
		claim->keeps_until = claim->begun ? w25_keeps_until(claim, waited) : now;

	if (!claim->real_time) {
		atomic_dec(&share->overtaken);
		WRITE_ONCE(share->fair_at, jiffies);
	}
}

bool w25_turn_is_over(const struct w25 *w25, const struct w25_claim *claim)
{
	return w25_others_wait(w25) && !ktime_before(ktime_get(), claim->keeps_until);
}

void w25_turn_ends(struct w25 *w25, struct w25_claim *claim, bool is_last)
{
	struct w25_share *share = w25->share;

	claim->waits_since = ktime_get();
	share->lapses = min(ktime_add_us(claim->waits_since, W25_GRACE_US), share->end);
	atomic_add(!claim->real_time, &share->overtaken);
	if (claim->reads && !is_last && !claim->was_cut) {
		claim->was_cut = true;
		share->reads_cut++;
	}
}
