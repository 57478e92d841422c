// SPDX-License-Identifier: GPL-2.0
/* Reads, writes and erases, in turns that give way to other tasks as share.c has it. */

#include <linux/sched/signal.h>

#include "chip.h"

/* The most that is read in one suspension of other work. */
#define W25_READ_SLICE	SZ_4K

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
	if (request->kind == W25_WRITE && request->claim.begun)
		return 0;
	if (request->kind != W25_READ && w25_is_released(w25))
		return -ENODEV;

	return request->kind != W25_WRITE && w25_is_killed(request) ? -EINTR : 0;
}

bool w25_should_give_way(const struct w25 *w25, const struct w25_request *request)
{
	return w25_turn_is_over(w25, &request->claim) || w25_check_abandoned(w25, request);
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

	w25_turn_begins(w25, &request->claim);
	request->claim.begun = true;
	ret = request->turn(w25, request, len);
	w25_turn_ends(w25, &request->claim, request->done == request->range.len);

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

/* Take a turn of a write or an erase, or stand back for a while. */
static int w25_take_change_turn(struct w25 *w25, struct w25_request *request)
{
	struct w25_claim *claim = &request->claim;
	ktime_t until;
	int ret;

	ret = w25_enter_to_change(w25, w25_is_urgent(w25, claim));
	if (ret)
		return ret;

	until = w25_stands_back_until(w25, claim);
	if (!until)
		ret = w25_use_turn(w25, request, w25_request_rest(request).len);
	ret = w25_leave_after_change(w25, ret);
	if (ret || !until)
		return ret;

	/* The task that it stands back for may come with a write or an erase. */
	if (!claim->begun)
		w25_end_change(w25);
	w25_sleep_until(until);
	if (!claim->begun)
		w25_begin_change(w25);

	return 0;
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

	w25_share_arrive(w25, &request->claim, reads);
	if (!reads) {
		w25_let_others_in(w25, &request->claim);
		w25_begin_change(w25);
	}

	while (!ret && request->done < request->range.len) {
		w25_let_others_in(w25, &request->claim);
		ret = w25_check_abandoned(w25, request);
		if (!ret)
			ret = reads ? w25_take_read_turn(w25, request) :
				      w25_take_change_turn(w25, request);
	}

	if (!reads)
		w25_end_change(w25);
	w25_share_depart(w25, &request->claim);

	return ret;
}
