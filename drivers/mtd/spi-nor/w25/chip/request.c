// SPDX-License-Identifier: GPL-2.0
/* Long reads and writes, in turns that give way to other tasks. */

#include <linux/sched/signal.h>

#include "chip.h"

/* The most that is read in one suspension of other work. */
#define W25_READ_SLICE	SZ_4K

/**
 * w25_is_killed() - whether SIGKILL should end the calling task's read or erase
 * @request_len: the length of the whole request
 *
 * Any signal that ends a task looks like SIGKILL, but for the exit code. Under the stock
 * driver none cuts a call short, so a lost terminal must not do so here.
 *
 * A file system goes on working in a dying task's context, and takes any error for
 * a fault of the flash. None asks for more than an erase block or a page at once.
 *
 * Return: true if the request should fail with -EINTR.
 */
bool w25_is_killed(size_t request_len)
{
	return request_len > max_t(size_t, SZ_64K, PAGE_SIZE) && fatal_signal_pending(current) &&
	       !(current->flags & PF_KTHREAD) &&
	       READ_ONCE(current->signal->group_exit_code) == SIGKILL;
}

/* Nothing ends a write. */
static bool w25_is_abandoned(const struct w25_request *request)
{
	return request->cmd->op.data.dir == SPI_MEM_DATA_IN && w25_is_killed(request->range.len);
}

bool w25_should_give_way(const struct w25 *w25, const struct w25_request *request)
{
	return w25_others_wait(w25) || w25_is_abandoned(request);
}

/* What is left of @request, as far as it may be done in one suspension of other work. */
static struct w25_range w25_slice(const struct w25_request *request)
{
	struct w25_range rest = w25_request_rest(request);

	if (request->cmd->op.data.dir == SPI_MEM_DATA_IN)
		rest.len = min_t(u32, rest.len, W25_READ_SLICE);
	else
		rest.len = min_t(u32, rest.len, W25_PAGE_SIZE - rest.start % W25_PAGE_SIZE);

	return rest;
}

/* A turn has failed with @ret. Return: whether to set the chip up anew, and take another. */
static bool w25_try_again(struct w25 *w25, struct w25_request *request, int ret)
{
	if (!w25_is_worth_retrying(ret))
		return false;

	if (request->failed_at <= request->done) {
		request->failed_at = request->done + 1;
		return true;
	}

	if (ret != -EAGAIN)
		return false;

	return request->cmd == w25_read_command(w25) ? w25_read_as_stock(w25) :
						       w25_program_as_stock(w25);
}

static int w25_take_turn(struct w25 *w25, struct w25_request *request)
{
	struct w25_range rest = w25_request_rest(request), slice = w25_slice(request);
	int ret;

	ret = w25_enter_array(w25, request->cmd, slice, rest);
	if (ret)
		return ret;

	ret = w25_addressing_check(w25, request->cmd->native, rest);
	if (ret)
		return w25_leave(w25, ret);

	ret = request->turn(w25, request, w25_is_suspended(w25) ? slice.len : rest.len);

	return w25_leave(w25, w25_try_again(w25, request, ret) ? 0 : ret);
}

/**
 * w25_serve() - carry out a read or a write, in a single turn unless it has to give way
 * @w25: the chip, not entered
 * @request: the request
 *
 * Return: 0, -EINTR for a read after SIGKILL, or another negative errno.
 */
int w25_serve(struct w25 *w25, struct w25_request *request)
{
	int ret;

	while (request->done < request->range.len) {
		if (w25_is_abandoned(request))
			return -EINTR;

		ret = w25_take_turn(w25, request);
		if (ret)
			return ret;
	}

	return 0;
}
