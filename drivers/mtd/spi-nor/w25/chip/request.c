// SPDX-License-Identifier: GPL-2.0
/*
 * Reads, writes and erases, in turns that give way to other tasks.
 *
 * Writes and erases follow each other as whole requests, as under the stock driver.
 * Reads and short calls come in between their commands. A task that has waited for a
 * write or an erase gets a quarter of that time as its share, for one request or for
 * several in a row. A write or an erase that has given way keeps the chip for three
 * times as long as it waited, and a new one lets the read in progress end.
 */

#include <linux/math64.h>
#include <linux/sched/rt.h>
#include <linux/sched/signal.h>

#include "chip.h"

/* The most that is read in one suspension of other work. */
#define W25_READ_SLICE		SZ_4K
/* However long a task has waited, others may be waiting behind it. */
#define W25_MAX_SHARE_NS	(10 * NSEC_PER_MSEC)
/* Enough for a few reads that come close together to pass a write without delay. */
#define W25_CREDIT_NS		(2 * NSEC_PER_MSEC)
/* A share lapses if its task has made no further request after this long. */
#define W25_SHARE_GRACE_US	200

/**
 * struct w25_share - the time that is due to the task which has last had to wait
 * @task: that task; it may have gone, and is only compared
 * @of_reader: it has come with a read
 * @end: when the share is used up
 * @lapses: when it ends unless the task is back by then
 */
struct w25_share {
	const struct task_struct *task;
	bool of_reader;
	ktime_t end;
	ktime_t lapses;
};

int w25_request_init(struct w25 *w25)
{
	w25->share = w25_zalloc(w25, sizeof(*w25->share));

	return w25->share ? 0 : -ENOMEM;
}

/*
 * Any signal that ends a task looks like SIGKILL, but for the exit code. Under the stock
 * driver none cuts a call short, so a lost terminal must not do so here.
 *
 * A file system goes on working in a dying task's context, and takes any error for
 * a fault of the flash. None asks for more than an erase block or a page at once.
 */
static bool w25_is_killed(const struct w25_request *request)
{
	return request->range.len > max_t(size_t, SZ_64K, PAGE_SIZE) &&
	       fatal_signal_pending(current) && !(current->flags & PF_KTHREAD) &&
	       READ_ONCE(current->signal->group_exit_code) == SIGKILL;
}

/* Return: 0 or the errno with which @request ends early. Nothing ends a write that has begun. */
static int w25_check_abandoned(const struct w25 *w25, const struct w25_request *request)
{
	if (request->kind == W25_WRITE && request->begun)
		return 0;
	if (request->kind != W25_READ && w25_is_released(w25))
		return -ENODEV;

	return request->kind != W25_WRITE && w25_is_killed(request) ? -EINTR : 0;
}

bool w25_should_give_way(const struct w25 *w25, const struct w25_request *request)
{
	return (w25_others_wait(w25) && !ktime_before(ktime_get(), request->keeps_until)) ||
	       w25_check_abandoned(w25, request);
}

/* For a write or an erase that has given way for @waited ns. What it ran beyond its due counts. */
static ktime_t w25_keeps_until(const struct w25_request *request, u64 waited)
{
	ktime_t from = max(request->keeps_until, ktime_sub_ns(request->waits_since, W25_CREDIT_NS));

	return ktime_add_ns(from, waited * (W25_WORK_SHARE + 1));
}

/* A turn of @request begins. Readers get one share between them for each turn of other work. */
static void w25_grant_share(struct w25 *w25, struct w25_request *request)
{
	bool reads = request->kind == W25_READ;
	struct w25_share *share = w25->share;
	ktime_t now = ktime_get();
	u64 waited = ktime_to_ns(ktime_sub(now, request->waits_since));
	u64 due = min_t(u64, div_u64(waited, W25_WORK_SHARE + 1), W25_MAX_SHARE_NS);

	if (reads ? !share->of_reader && ktime_after(now, share->end) : share->task != current) {
		WRITE_ONCE(share->task, current);
		share->end = ktime_add_ns(now, due);
		share->of_reader = reads;
	} else if (!reads) {
		share->of_reader = false;
	}

	if (reads)
		request->keeps_until = ktime_add_ns(now, due);
	else if (!request->begun)
		request->keeps_until = now;
	else
		request->keeps_until = w25_keeps_until(request, waited);
	request->begun = true;
}

/* A turn has failed with @ret. Return: whether to set the chip up anew, and take another. */
static bool w25_try_again(struct w25 *w25, struct w25_request *request, int ret)
{
	if (ret != -EAGAIN && ret != -ENXIO)
		return false;

	if (request->failed_at <= request->done) {
		request->failed_at = request->done + 1;
		return true;
	}

	request->failed_at = 0;

	return ret == -EAGAIN && request->fall_back(w25, request);
}

/* With the chip entered, deal with at most @len more bytes. */
static int w25_use_turn(struct w25 *w25, struct w25_request *request, u32 len)
{
	int ret;

	ret = w25_addressing_check(w25, request->cmd->native, w25_request_rest(request));
	if (ret)
		return ret;

	w25_grant_share(w25, request);
	ret = request->turn(w25, request, len);
	request->waits_since = ktime_get();
	w25->share->lapses = min(ktime_add_us(request->waits_since, W25_SHARE_GRACE_US),
				 w25->share->end);

	return w25_try_again(w25, request, ret) ? 0 : ret;
}

static int w25_take_read_turn(struct w25 *w25, struct w25_request *request)
{
	struct w25_range rest = w25_request_rest(request);
	struct w25_range slice = { rest.start, min_t(u32, rest.len, W25_READ_SLICE) };
	int ret;

	ret = w25_enter_to_read(w25, slice);
	if (ret)
		return ret;

	ret = w25_use_turn(w25, request, w25_is_suspended(w25) ? slice.len : rest.len);

	return w25_leave(w25, ret);
}

/* Without the bus lock, a wrong answer is possible. It costs one turn. */
static bool w25_has_share(const struct w25 *w25)
{
	return READ_ONCE(w25->share->task) == current &&
	       ktime_before(ktime_get(), data_race(w25->share->end));
}

/* Take a turn of a write or an erase, or stand back while another task's share lasts. */
static int w25_take_change_turn(struct w25 *w25, struct w25_request *request)
{
	ktime_t lapses;
	int ret;

	ret = w25_enter_to_change(w25, request->begun || w25_has_share(w25));
	if (ret)
		return ret;

	lapses = w25->share->lapses;
	if (w25->share->task == current || rt_task(current) || !ktime_before(ktime_get(), lapses)) {
		ret = w25_use_turn(w25, request, w25_request_rest(request).len);
		return w25_leave_after_change(w25, ret);
	}

	ret = w25_leave_after_change(w25, 0);
	if (!request->begun)
		w25_end_change(w25);
	w25_sleep_until(lapses);
	if (!request->begun)
		w25_begin_change(w25);

	return ret;
}

/**
 * w25_serve() - carry out a request, in a single turn unless it has to give way
 * @w25: the chip, not entered
 * @request: the request
 *
 * Return: 0, -EINTR for a read or an erase after SIGKILL, or another negative errno.
 */
int w25_serve(struct w25 *w25, struct w25_request *request)
{
	bool reads = request->kind == W25_READ;
	int ret = 0;

	request->waits_since = ktime_get();
	if (!reads)
		w25_begin_change(w25);

	while (!ret && request->done < request->range.len) {
		ret = w25_check_abandoned(w25, request);
		if (!ret)
			ret = reads ? w25_take_read_turn(w25, request) :
				      w25_take_change_turn(w25, request);
	}

	if (!reads)
		w25_end_change(w25);

	return ret;
}
