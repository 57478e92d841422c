// SPDX-License-Identifier: GPL-2.0
/*
 * Suspending an erase or a page program for reads.
 *
 * It is opt-in: if the processor is reset meanwhile, the next boot finds a chip
 * that ignores erases.
 */

#include <linux/delay.h>
#include <trace/events/w25.h>

#include "chip.h"

/*
 * The datasheets allow a suspend 20 us after a resume, but do not say that an
 * erase gets anywhere in that time. The SFDP tables that speak of it ask for this.
 */
#define W25_MIN_ERASE_RUN_US	512
/* A reader waits no longer than this for the next suspend, but for the end of the work. */
#define W25_MAX_SUSPEND_WAIT_US	20000

struct w25_suspend {
	bool enabled;	/* work may be suspended; read without the bus lock too */
};

int w25_suspend_init(struct w25 *w25)
{
	w25->suspend = w25_zalloc(w25, sizeof(*w25->suspend));

	return w25->suspend ? 0 : -ENOMEM;
}

bool w25_suspend_enabled(const struct w25 *w25)
{
	return READ_ONCE(w25->suspend->enabled);
}

void w25_enable_suspend(struct w25 *w25, bool enable)
{
	WRITE_ONCE(w25->suspend->enabled, enable);
}

/* Let the work run from now on for the least time, and for its share after a pause. */
void w25_let_run(struct w25 *w25, ktime_t now, ktime_t paused)
{
	u32 least_us = max_t(u32, W25_MIN_ERASE_RUN_US, w25->sfdp.erase_run_us);

	w25_background(w25)->next_suspend = max(ktime_add_us(now, least_us),
						ktime_add(now, paused * W25_WORK_SHARE));
}

/*
 * Whether @range may be read in the middle of the work. What a change of the
 * address mode does to suspended work is not documented.
 */
bool w25_may_suspend(const struct w25 *w25, struct w25_range range)
{
	const struct w25_background *work = w25_background(w25);
	const struct w25_command *read = w25_read_command(w25);

	if (!w25->suspend->enabled || work->job.work == W25_WORK_CHIP ||
	    ktime_us_delta(work->next_suspend, ktime_get()) > W25_MAX_SUSPEND_WAIT_US)
		return false;

	/* A skewed read takes in one more byte. */
	range.len += read->skewed;

	return !w25_range_common(work->range, range).len &&
	       w25_address_is_ready(w25, read->native, range);
}

/* Whether the pause is still so short that the next reader may share it. */
bool w25_may_stay_suspended(const struct w25 *w25)
{
	return ktime_us_delta(ktime_get(), w25_background(w25)->suspended_at) <
	       W25_MIN_ERASE_RUN_US / 2;
}

/* Return: SR2 once the chip has stopped, or a negative errno. */
static int w25_send_suspend(struct w25 *w25)
{
	int ret;

	ret = w25_send(w25, W25_OP_SUSPEND);
	if (ret)
		return ret;

	ret = w25_wait_idle(w25);
	if (ret)
		return ret;

	return w25_read_reg(w25, W25_OP_RDSR2);
}

static int w25_give_up_suspending(struct w25 *w25)
{
	int ret;

	w25_fell_back(w25, "the chip shows a suspend as no Winbond part does");
	w25_enable_suspend(w25, false);
	ret = w25_send(w25, W25_OP_RESUME);
	ndelay(W25_RESUME_NS);

	return ret ?: w25_wait_idle(w25);
}

/* Return: 0 with the work suspended or found to have ended, or a negative errno. */
int w25_suspend_work(struct w25 *w25)
{
	struct w25_background *work = w25_background(w25);
	int ret;

	if (work->suspended)
		return 0;

	/* A short wait is not slept, so it may take several turns. */
	while (ktime_before(ktime_get(), work->next_suspend))
		w25_sleep_until(work->next_suspend);

	work->suspended_at = ktime_get();
	ret = w25_send_suspend(w25);
	if (work->job.work != W25_WORK_PAGE)
		trace_w25_erase_suspend(w25->nor->dev, work->range.start, work->range.len,
					min(ret, 0));
	if (ret < 0)
		return ret;

	if (ret << 8 & W25_SR_SUS) {
		work->suspended = true;
		return 0;
	}

	/* The work has ended, unless the chip shows a suspend in some other way. */
	w25_set_background(w25, NULL);
	work->in_doubt = true;

	return ret << 8 & ~w25_sr(w25) ? w25_give_up_suspending(w25) : 0;
}

/* After an error, the task that began the work finds the chip stale, and resumes it. */
int w25_resume_work(struct w25 *w25)
{
	struct w25_background *work = w25_background(w25);
	ktime_t now, paused;
	int ret;

	work->suspended = false;
	if (w25_is_stale(w25))
		return 0;

	ret = w25_send(w25, W25_OP_RESUME);
	now = ktime_get();
	paused = ktime_sub(now, work->suspended_at);
	if (work->job.work != W25_WORK_PAGE)
		trace_w25_erase_resume(w25->nor->dev, work->range.start, work->range.len, ret);
	w25_job_postpone(w25, &work->job, paused);
	w25_let_run(w25, now, paused);
	ndelay(W25_RESUME_NS);

	return ret;
}

/* After the modes have been chosen. In QPI a read needs commands that a suspend may not take. */
void w25_suspend_probe(struct w25 *w25)
{
	/* How stacked dies suspend is not documented. */
	if (w25->part->generation == W25_GEN_UNKNOWN || w25_is_stacked(w25->part) ||
	    w25_has(w25, W25_IS_LOOK_ALIKE) || w25->sfdp.no_suspend)
		return;
	if (!w25_has(w25, W25_HAS_SR2) || w25_is_qpi(&w25_read_command(w25)->op) ||
	    !w25_supports_reg(w25, W25_OP_SUSPEND, SPI_MEM_NO_DATA, 0) ||
	    !w25_supports_reg(w25, W25_OP_RESUME, SPI_MEM_NO_DATA, 0))
		return;

	w25_add_features(w25, W25_HAS_SUSPEND);
	w25->suspend->enabled = w25_board_has(w25, "winbond,erase-suspend") &&
				!w25_board_has(w25, "winbond,no-erase-suspend");
}
