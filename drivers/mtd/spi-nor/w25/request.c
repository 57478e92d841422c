// SPDX-License-Identifier: GPL-2.0
/*
 * What writes and erases of the array have in common.
 *
 * Under stock the chip ignores locked bytes, and the call succeeds. Here the call
 * fails before it has changed anything, unless the board has them skipped.
 */

#include <linux/sched/signal.h>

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
		ret = w25_refuse_protected(w25, request->rest);
		request->protection_read = true;
		if (ret && (ret != -EROFS || w25_map_refuses(w25, job->range)))
			return ret;
	}

	if (job->used_wel && !w25_may_be_suspended(w25) && w25_knows_protection(w25) &&
	    w25->part->generation != W25_GEN_UNKNOWN)
		return w25_map_refuses(w25, job->range) ? -EROFS : 0;

	ret = w25_write_disable(w25);
	if (ret)
		return ret;

	return w25_compare_cells(w25, job);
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

/* The chip is asked only if the map shows protection. */
static int w25_check_writable(struct w25 *w25, struct w25_range range)
{
	if (w25_sectors_have(w25->held, range, true))
		return -EROFS;

	return w25_map_refuses(w25, range) ? w25_refuse_protected(w25, range) : 0;
}

static bool w25_is_locked(const struct w25 *w25, struct w25_range range)
{
	return w25_sectors_have(w25->held, range, true) || w25_map_refuses(w25, range);
}

/* Return: how many bytes at the start of what is left lie in units that are @locked, or not. */
static u32 w25_count_bytes(const struct w25 *w25, const struct w25_request *request, bool locked)
{
	struct w25_range unit = { ALIGN_DOWN(request->rest.start, request->unit), request->unit };
	u32 end = w25_range_end(request->rest);

	while (unit.start < end && w25_is_locked(w25, unit) == locked)
		unit.start += unit.len;

	return w25_range_between(request->rest.start, min(unit.start, end)).len;
}

static void w25_advance(struct w25_request *request, u32 len)
{
	request->rest.start += len;
	request->rest.len -= len;
	if (request->data)
		request->data += len;
}

static void w25_skip(struct w25 *w25, struct w25_request *request, u32 len)
{
	w25_warn(w25, "0x%x+0x%x is locked, and is left as it is\n", request->rest.start, len);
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
	struct w25_range *rest = &request->rest;
	u32 len;
	int ret;

	ret = w25_check_writable(w25, *rest);
	if (ret && ret != -EROFS)
		return ret;

	len = w25_count_bytes(w25, request, true);
	if (len) {
		w25_skip(w25, request, len);
		return 0;
	}

	ret = w25_run_steps(w25, request, w25_count_bytes(w25, request, false));
	/* Protection that cannot be read shows only in a command that is ignored. */
	if (ret == -EAGAIN && !w25_knows_protection(w25)) {
		w25_skip(w25, request, min(rest->len, request->unit - rest->start % request->unit));
		return 0;
	}

	/* The map has learnt of those bytes. */
	return ret == -EROFS ? 0 : ret;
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
	int ret;

	if (READ_ONCE(w25->shut_down))
		return -ENODEV;

	ret = w25_check_reach(w25, request->rest);
	if (ret)
		return ret;

	if (w25->options & W25_OPT_SKIP_LOCKED) {
		while (!ret && request->rest.len)
			ret = w25_run_or_skip(w25, request);
	} else {
		ret = w25_check_writable(w25, request->rest);
		if (!ret)
			ret = w25_run_steps(w25, request, request->rest.len);
	}

	/* A write enable goes to every die, but only the one that was written to uses it up. */
	if (w25_has(w25, W25_IS_STACKED) && !w25->stale)
		w25_write_disable(w25);
	if (ret)
		return ret;

	/* A bus that has fallen to all zeroes also looks like a chip that has finished. */
	return w25_check_id(w25);
}
