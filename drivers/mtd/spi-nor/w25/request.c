// SPDX-License-Identifier: GPL-2.0
/*
 * What writes and erases of the array have in common.
 *
 * Under stock the chip ignores locked bytes, and the call succeeds. Here the call
 * fails before it has changed anything, unless the board has them skipped, or they
 * hold already what is written.
 */

#include <linux/sched/signal.h>
#include <trace/events/w25.h>

#include "w25.h"

static int w25_compare_cells(struct w25 *w25, const struct w25_job *job)
{
	const u8 *cells;
	u32 done;
	int ret;

	for (done = 0; done < job->range.len; done += ret) {
		ret = w25_read_bounced(w25, job->range.start + done, job->range.len - done, &cells);
		if (ret < 0)
			return ret;

		if (!w25_cells_match(cells, job->data ? job->data + done : NULL, ret)) {
			w25_err(w25, "the chip ignored %s at 0x%x\n",
				job->data ? "a program" : "an erase", job->range.start);
			w25->stale = true;
			return -EAGAIN;
		}
	}

	return 0;
}

/* After a suspend of the driver's own, an unheard SR2 may hide that it lasts. */
static bool w25_may_be_suspended(const struct w25 *w25)
{
	return w25->sr & W25_SR_SUS || w25->options & W25_OPT_SUSPEND;
}

/*
 * These chips have no failure flag. One that is busy just after a command has accepted
 * it. One that is not has ignored it or already finished, as it always has behind a
 * controller that waits for it. If it has used up its write enable, only protection or a
 * suspended job can have stopped it. In any other case only the cells can say.
 */
static int w25_confirm(struct w25 *w25, struct w25_request *request, const struct w25_job *job)
{
	int ret;

	if (job->seen_busy && !job->in_doubt)
		return 0;

	if (!request->protection_read) {
		ret = w25_map_refresh(w25, request->rest);
		if (ret)
			return ret;

		request->protection_read = true;
	}
	if (w25_map_refuses(w25, job->range))
		return -EROFS;

	if (job->used_wel && !w25_may_be_suspended(w25) && w25_knows_protection(w25) &&
	    w25->part->generation != W25_GEN_UNKNOWN)
		return 0;

	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	return w25_compare_cells(w25, job);
}

static void w25_count_job(struct w25 *w25, const struct w25_job *job, int ret)
{
	struct w25_tally *tally = &w25->tallies[job->work];

	w25->retries += ret == -EAGAIN;
	tally->commands += job->sent;
	if (job->busy_ns > tally->slowest_ns) {
		tally->slowest_ns = job->busy_ns;
		tally->slowest_at = job->range.start;
	}
}

/**
 * w25_modify_array() - program or erase with one command, and see that it has happened
 * @w25: the chip
 * @request: what the command is a part of
 * @job: the command
 *
 * Return: 0, -EROFS if the chip turns out to protect the cells, -EAGAIN if it has
 * ignored the command for another reason, or another negative errno.
 */
int w25_modify_array(struct w25 *w25, struct w25_request *request, struct w25_job *job)
{
	int ret;

	ret = w25_refresh(w25);
	if (ret)
		return ret;

	job->in_array = true;
	ret = w25_modify(w25, job);
	request->step_us = job->typical_us;
	if (!ret && w25_has(w25, W25_HAS_SUSPEND) && job->suspended_at)
		ret = w25_end_suspended_job(w25, job);
	if (!ret)
		ret = w25_confirm(w25, request, job);
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_SYSFS))
		w25_count_job(w25, job, ret);

	/* A refused command may leave WEL set. */
	if (ret == -EROFS)
		w25->stale = true;

	/* A suspended chip takes no erase. */
	if (ret && job->suspended_at)
		w25->left_suspended = job->range;
	else if (job->seen_busy && !job->data)
		w25->left_suspended = W25_NO_RANGE;

	return ret;
}

/* Return: the first run of what is left that lies in units with locked bytes, if any. */
static struct w25_range w25_next_locked(const struct w25 *w25, const struct w25_request *request)
{
	/* Without all of the bits, it is for the chip to refuse. */
	unsigned int states = w25_knows_protection(w25) ? W25_LOCKED : W25_HELD;
	struct w25_range run = w25_map_next(w25, request->rest, states);

	run = w25_range_between(ALIGN_DOWN(run.start, request->unit),
				ALIGN(w25_range_end(run), request->unit));

	return w25_range_common(run, request->rest);
}

static void w25_advance(struct w25_request *request, u32 len)
{
	request->rest.start += len;
	request->rest.len -= len;
	if (request->data)
		request->data += len;
}

/* Pass over the next @len bytes, if they are to stay as they are. Otherwise return -EROFS. */
static int w25_pass_unchanged(struct w25 *w25, struct w25_request *request, u32 len)
{
	const u8 *cells;
	int ret;

	if (!request->data)
		return -EROFS;

	for (; len; len -= ret) {
		ret = w25_read_bounced(w25, request->rest.start, len, &cells);
		if (ret < 0)
			return ret;
		if (memcmp(cells, request->data, ret))
			return -EROFS;

		w25_advance(request, ret);
	}

	return 0;
}

/* Return: 0 if what is left of @request may go ahead, -EROFS if not, or another errno. */
static int w25_check_locks(struct w25 *w25, struct w25_request request)
{
	struct w25_range locked;
	int ret;

	/* The chip is asked only if the map shows protection. */
	ret = w25_refresh(w25);
	if (!ret && w25_map_has(w25, request.rest, true))
		ret = w25_map_refresh(w25, request.rest);
	if (w25->options & W25_OPT_SKIP_LOCKED)
		return ret;

	while (!ret && (locked = w25_next_locked(w25, &request)).len) {
		w25_advance(&request, locked.start - request.rest.start);
		ret = w25_pass_unchanged(w25, &request, locked.len);
	}

	return ret;
}

static void w25_skip(struct w25 *w25, struct w25_request *request, u32 len)
{
	w25_log_caller(w25, "0x%x+0x%x is locked, and is left as it is\n", request->rest.start,
		       len);
	request->skipped = true;
	w25_advance(request, len);
}

/*
 * Any signal that ends a task looks like SIGKILL, but for the exit code. Under stock
 * none cuts a call short, so a lost terminal must not do so here.
 */
static bool w25_is_killed(void)
{
	return fatal_signal_pending(current) && !(current->flags & PF_KTHREAD) &&
	       READ_ONCE(current->signal->group_exit_code) == SIGKILL;
}

/* Deal with the next @len bytes, command by command. Nothing ends a write that has begun. */
static int w25_run_steps(struct w25 *w25, struct w25_request *request, u32 len)
{
	int ret;

	for (; len; len -= ret) {
		if (request->step_us)
			w25_yield(w25, request->step_us);
		if (!request->data && READ_ONCE(w25->shut_down))
			return -ENODEV;
		if (request->killable && w25_is_killed())
			return -EINTR;

		ret = w25_refresh(w25);
		if (!ret)
			ret = w25_lift(w25, request->rest);
		if (!ret)
			ret = request->step(w25, request, len);
		if (ret < 0)
			return ret;

		w25_advance(request, ret);
		cond_resched();
	}

	return 0;
}

/* Deal with the next run of bytes that are locked, or that are not. */
static int w25_run_or_skip(struct w25 *w25, struct w25_request *request)
{
	struct w25_range *rest = &request->rest, locked = w25_next_locked(w25, request);
	bool skips = w25->options & W25_OPT_SKIP_LOCKED;
	int ret;

	if (locked.len && locked.start == rest->start) {
		if (!skips)
			return w25_pass_unchanged(w25, request, locked.len);

		w25_skip(w25, request, locked.len);
		return 0;
	}

	ret = w25_run_steps(w25, request, locked.len ? locked.start - rest->start : rest->len);
	/* Protection that cannot be read shows only in a command that is ignored. */
	if (ret == -EAGAIN && skips && !w25_knows_protection(w25)) {
		w25_skip(w25, request, min(rest->len, request->unit - rest->start % request->unit));
		return 0;
	}

	/* The map has learnt of those bytes, which may be opened ones. */
	return ret == -EROFS && !w25->lifted ? w25_check_locks(w25, *request) : ret;
}

static void w25_count_request(struct w25 *w25, const struct w25_request *request,
			      struct w25_range range, int ret)
{
	if (ret == -EROFS)
		w25_log_caller(w25, "refused %s of 0x%x+0x%x, which has locked bytes\n",
			       request->data ? "a write" : "an erase", range.start, range.len);

	if (ret == -EROFS || request->skipped) {
		trace_w25_refused(w25->nor.dev, range.start, range.len, ret);
		w25->refusals++;
	}
	/* The others are a kill and a shutdown. */
	w25->failures += ret && ret != -EROFS && ret != -EINTR && ret != -ENODEV;
}

/**
 * w25_run_request() - carry out a write or an erase
 * @w25: the chip, after w25_lock_change()
 * @request: the request; &w25_request.rest is what has not been done
 *
 * Return: 0 or a negative errno.
 */
int w25_run_request(struct w25 *w25, struct w25_request *request)
{
	struct w25_range range = request->rest;
	int ret;

	if (READ_ONCE(w25->shut_down))
		return -ENODEV;

	ret = w25_check_reach(w25, request->rest);
	if (ret)
		return ret;

	ret = w25_check_locks(w25, *request);
	while (!ret && request->rest.len)
		ret = w25_run_or_skip(w25, request);

	/* A write enable goes to every die, but only the one that was written to uses it up. */
	if (w25_has(w25, W25_IS_STACKED) && !w25->stale)
		w25_write_disable(w25);

	/* A bus that has fallen to all zeroes also looks like a chip that has finished. */
	if (!ret)
		ret = w25_check_id(w25);
	w25_count_request(w25, request, range, ret);

	return ret;
}
