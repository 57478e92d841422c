// SPDX-License-Identifier: GPL-2.0
/*
 * Taking turns on the chip. Every call from outside the driver passes through here.
 *
 * Tasks get each lock in the order in which they ask for it. Long work runs in
 * the background: its task holds the work lock for one command, but sleeps without
 * the bus lock. Whoever then takes the bus lock finds w25_background(), and either
 * suspends that work or queues on the work lock for its end.
 *
 * A write or an erase takes many turns. No change of the protection comes in between.
 */

#include <linux/jiffies.h>
#include <linux/mutex.h>
#include <linux/pm_runtime.h>
#include <linux/rwsem.h>
#include <linux/semaphore.h>

#include "chip.h"

/* A page program keeps the bus for this long, which leaves a reader time within 1 ms. */
#define W25_PROGRAM_HOLD_US	760
/* For this long after a task has had to wait, more are expected. */
#define W25_SHARED_JIFFIES	(10 * HZ)

/**
 * struct w25_lock - a mutex that a task which gives way cannot take straight back
 * @mutex: the lock
 * @queue: held by the next task to get @mutex; unlike a mutex, it is fair
 */
struct w25_lock {
	struct mutex mutex; /* see above */
	struct semaphore queue;
};

static void w25_lock_in_turn(struct w25_lock *lock)
{
	down(&lock->queue);
	mutex_lock(&lock->mutex);
	up(&lock->queue);
}

/**
 * struct w25_turns - who has the chip
 * @protection: held for reading by a whole write or erase, and for writing by a
 *	change of the protection; taken first
 * @work_lock: held for the duration of a command in the background; taken before @bus_lock
 * @bus_lock: guards the bus, the core's bounce buffer and the state of every owner
 * @waiters: the tasks that wait for @bus_lock
 * @shared_until: in jiffies; see w25_is_shared()
 * @prepared: the holder of @bus_lock may use the bus
 * @idle_pm: each turn is reported to runtime PM
 * @released: the chip is ready for the next boot, and takes no new write or erase
 * @gone: the driver is unbound
 */
struct w25_turns {
	struct rw_semaphore protection;
	struct w25_lock work_lock;
	struct w25_lock bus_lock;
	atomic_t waiters;
	u64 shared_until;
	bool prepared;
	bool idle_pm;
	bool released;
	bool gone;
};

int w25_turns_init(struct w25 *w25)
{
	w25->turns = w25_zalloc(w25, sizeof(*w25->turns));
	if (!w25->turns)
		return -ENOMEM;

	init_rwsem(&w25->turns->protection);
	mutex_init(&w25->turns->work_lock.mutex);
	sema_init(&w25->turns->work_lock.queue, 1);
	mutex_init(&w25->turns->bus_lock.mutex);
	sema_init(&w25->turns->bus_lock.queue, 1);

	return 0;
}

bool w25_others_wait(const struct w25 *w25)
{
	return atomic_read(&w25->turns->waiters);
}

/* Whether another task is likely to want the chip during this turn. */
bool w25_is_shared(struct w25 *w25)
{
	return w25_openers(w25) > 1 || time_before64(get_jiffies_64(), w25->turns->shared_until);
}

/* For the driver's own notes; it gives no right to the bus. */
void w25_lock_state(struct w25 *w25)
{
	struct w25_turns *turns = w25->turns;

	if (!w25_others_wait(w25) && mutex_trylock(&turns->bus_lock.mutex))
		return;

	atomic_inc(&turns->waiters);
	w25_lock_in_turn(&turns->bus_lock);
	atomic_dec(&turns->waiters);
	turns->shared_until = get_jiffies_64() + W25_SHARED_JIFFIES;
}

void w25_unlock_state(struct w25 *w25)
{
	mutex_unlock(&w25->turns->bus_lock.mutex);
}

/* Whatever this returns, w25_unlock_bus() must follow. */
static int w25_lock_bus(struct w25 *w25)
{
	struct w25_turns *turns = w25->turns;
	const struct spi_nor_controller_ops *ops;
	int ret;

	w25_lock_state(w25);
	if (turns->gone)
		return -ENODEV;

	ops = w25->nor->controller_ops;
	if (ops && ops->prepare) {
		ret = ops->prepare(w25->nor);
		if (ret)
			return ret;
	}
	turns->prepared = true;

	/* Asynchronously, as the suspend callback takes the lock. Waking is done here. */
	if (turns->idle_pm)
		pm_runtime_get(w25->nor->dev);
	/* A failure leaves the chip stale. */
	w25_wake(w25);

	return 0;
}

static void w25_unlock_bus(struct w25 *w25)
{
	struct w25_turns *turns = w25->turns;

	if (turns->prepared) {
		const struct spi_nor_controller_ops *ops = w25->nor->controller_ops;

		if (turns->idle_pm) {
			pm_runtime_mark_last_busy(w25->nor->dev);
			pm_runtime_put_autosuspend(w25->nor->dev);
		}
		if (ops && ops->unprepare)
			ops->unprepare(w25->nor);
		turns->prepared = false;
	}
	w25_unlock_state(w25);
}

/* With the bus locked: wait for the end of the background work, and resync a stale chip. */
static int w25_await_idle(struct w25 *w25)
{
	int ret;

	if (w25_background(w25)) {
		w25_unlock_bus(w25);
		w25_lock_in_turn(&w25->turns->work_lock);
		ret = w25_lock_bus(w25);
		mutex_unlock(&w25->turns->work_lock.mutex);
		if (ret)
			return ret;
	}

	return w25_is_stale(w25) ? w25_resync(w25) : 0;
}

static int w25_enter_if(struct w25 *w25, bool idle)
{
	int ret;

	ret = w25_lock_bus(w25);
	if (!ret && (idle || w25_is_stale(w25)))
		ret = w25_await_idle(w25);
	if (ret)
		w25_unlock_bus(w25);

	return ret;
}

/**
 * w25_enter() - get the chip, idle and in a known state
 * @w25: the chip
 *
 * Return: 0, after which w25_leave() must be called, or a negative errno.
 */
int w25_enter(struct w25 *w25)
{
	return w25_enter_if(w25, true);
}

/* As w25_enter(), for commands that a chip takes while it is busy. */
int w25_enter_busy(struct w25 *w25)
{
	return w25_enter_if(w25, false);
}

/**
 * w25_leave() - give the chip back, parked if possible even after an error
 * @w25: the chip
 * @ret: the caller's result
 *
 * During background work, parking is left to the task that began it.
 *
 * Return: @ret, unless that is no error and the chip could not be parked.
 */
int w25_leave(struct w25 *w25, int ret)
{
	int err = 0;

	if (w25_is_suspended(w25))
		err = w25_resume_work(w25);
	else if (w25->turns->prepared && !w25_background(w25))
		err = w25_park(w25);
	w25_unlock_bus(w25);

	if (ret >= 0 && err)
		ret = err;

	return ret == -EAGAIN ? -EIO : ret;
}

/* As w25_enter(), with w25_sr() current. */
int w25_enter_with_status(struct w25 *w25)
{
	int ret;

	ret = w25_enter(w25);
	if (ret)
		return ret;

	ret = w25_sr_refresh(w25);
	if (ret)
		return w25_leave(w25, ret);

	return 0;
}

/* Before a write or an erase. Return: 0, after which w25_end_change() must follow, or -ENODEV. */
int w25_begin_change(struct w25 *w25)
{
	down_read(&w25->turns->protection);
	if (!READ_ONCE(w25->turns->released))
		return 0;

	up_read(&w25->turns->protection);

	return -ENODEV;
}

void w25_end_change(struct w25 *w25)
{
	up_read(&w25->turns->protection);
}

/* As w25_enter(), once no write or erase is in flight. It ends with w25_leave_after_protect(). */
int w25_enter_to_protect(struct w25 *w25)
{
	int ret;

	down_write(&w25->turns->protection);
	ret = w25_enter(w25);
	if (ret)
		up_write(&w25->turns->protection);

	return ret;
}

int w25_leave_after_protect(struct w25 *w25, int ret)
{
	ret = w25_leave(w25, ret);
	up_write(&w25->turns->protection);

	return ret;
}

/* Give the chip back as it is, for the next call to set up again. */
void w25_leave_stale(struct w25 *w25)
{
	w25_mark_stale(w25);
	w25_unlock_bus(w25);
}

static bool w25_can_go_ahead(struct w25 *w25, const struct w25_command *cmd,
			     struct w25_range slice, struct w25_range rest)
{
	if (!w25_background(w25) || !w25_may_suspend(w25, cmd, slice))
		return false;

	/* A refusal is confirmed by commands that a suspended chip may not take. */
	return cmd->op.data.dir == SPI_MEM_DATA_IN || !w25_map_has(w25, rest, true);
}

/**
 * w25_enter_array() - get the chip for a read or a program, suspending other work if possible
 * @w25: the chip
 * @cmd: the read or the program
 * @slice: what the caller does if it finds w25_is_suspended()
 * @rest: all that the caller has left to do
 *
 * Return: as w25_enter().
 */
int w25_enter_array(struct w25 *w25, const struct w25_command *cmd, struct w25_range slice,
		    struct w25_range rest)
{
	int ret;

	ret = w25_lock_bus(w25);
	if (!ret && w25_can_go_ahead(w25, cmd, slice, rest))
		ret = w25_suspend_work(w25);
	else if (!ret)
		ret = w25_await_idle(w25);
	if (ret)
		w25_unlock_bus(w25);

	return ret;
}

/* As w25_enter(), for one erase command. It ends with w25_leave_after_erase(). */
int w25_enter_to_erase(struct w25 *w25)
{
	int ret;

	/* A shutdown does not wait for the rest of a long erase. */
	if (READ_ONCE(w25->turns->released))
		return -ENODEV;

	w25_lock_in_turn(&w25->turns->work_lock);
	ret = w25_enter(w25);
	if (ret)
		mutex_unlock(&w25->turns->work_lock.mutex);

	return ret;
}

int w25_leave_after_erase(struct w25 *w25, int ret)
{
	ret = w25_leave(w25, ret);
	mutex_unlock(&w25->turns->work_lock.mutex);

	return ret;
}

/* Sleep with the bus free until the next look at @job is due, and take that look. */
static int w25_look_again(struct w25 *w25, struct w25_job *job)
{
	ktime_t due = job->due;
	int ret;

	w25_unlock_bus(w25);
	w25_sleep_until(due);
	ret = w25_lock_bus(w25);
	if (ret) {
		w25_mark_stale(w25);
		return ret;
	}

	/* Another task may have failed, or meant to suspend the work and found it ended. */
	if (w25_is_stale(w25) || !w25_background(w25)) {
		job->busy = false;
		return 0;
	}

	return w25_job_poll(w25, job);
}

/* Work that was suspended is not busy either, if another task has failed or its resume is lost. */
static int w25_settle_background(struct w25 *w25, struct w25_background *work)
{
	int ret;

	if (w25_is_stale(w25)) {
		work->in_doubt = true;
		return w25_resync(w25);
	}
	if (!work->suspended_at)
		return 0;

	ret = w25_finish_work(w25) ?: w25_read_reg(w25, W25_OP_RDSR2);
	if (ret < 0)
		return ret;
	if (ret << 8 & W25_SR_SUS)
		work->in_doubt = true;

	return 0;
}

/**
 * w25_await_in_background() - wait for the end of work, while other tasks use the bus
 * @w25: the chip, entered with the work lock held
 * @work: work that has just begun
 *
 * Unless &w25_job.seen_busy is set afterwards, the work has yet to be confirmed.
 *
 * Return: 0 or a negative errno.
 */
int w25_await_in_background(struct w25 *w25, struct w25_background *work)
{
	struct w25_job *job = &work->job;
	int ret;

	ret = w25_job_poll(w25, job);
	if (ret || !job->busy)
		return ret;

	w25_set_background(w25, work);
	w25_let_run(w25, job->start, 0);
	while (!ret && job->busy)
		ret = w25_look_again(w25, job);
	w25_set_background(w25, NULL);
	if (ret)
		return ret;

	ret = w25_settle_background(w25, work);
	if (ret)
		return ret;

	if (work->in_doubt) {
		job->seen_busy = false;
		job->wel = true;
	}

	/* A bus that reads all zeroes also looks ready. */
	return w25_check_id(w25);
}

/*
 * Wait for the end of a page program that has just begun. One that is slow
 * goes into the background, if a reader could then suspend it.
 */
int w25_await_program(struct w25 *w25, struct w25_background *program)
{
	struct w25_job *job = &program->job;
	int ret;

	for (;;) {
		ret = w25_job_poll(w25, job);
		if (ret || !job->busy)
			return ret;

		/* Only a try, which the order of the locks allows. An eraser may have it. */
		if (job->due - job->start > W25_PROGRAM_HOLD_US * NSEC_PER_USEC &&
		    w25_suspend_enabled(w25) && mutex_trylock(&w25->turns->work_lock.mutex))
			break;

		w25_sleep_until(job->due);
	}

	ret = w25_await_in_background(w25, program);
	mutex_unlock(&w25->turns->work_lock.mutex);

	return ret;
}

/* Once runtime PM is enabled for the device, which is only on spi-mem. */
void w25_count_as_activity(struct w25 *w25)
{
	w25->turns->idle_pm = true;
}

/* For runtime PM. On spi-mem, the bus needs no more than the lock. Return: 0 or -EBUSY. */
int w25_power_down_if_unused(struct w25 *w25)
{
	int ret = 0;

	w25_lock_state(w25);
	/* A call that came in between may have left an RPMC command running. */
	if (w25_background(w25) || pm_runtime_autosuspend_expiration(w25->nor->dev))
		ret = -EBUSY;
	else if (!w25->turns->released && !w25_is_stale(w25))
		w25_power_down(w25);
	w25_unlock_state(w25);

	return ret;
}

/*
 * Make the chip ready for the next boot, after the writes and the erase command in
 * progress. Reads go on, in a mode that needs nothing undone.
 */
void w25_release_chip(struct w25 *w25)
{
	WRITE_ONCE(w25->turns->released, true);
	down_write(&w25->turns->protection);
	if (!w25_lock_bus(w25)) {
		/* Another master may have changed the address mode unnoticed. */
		if (w25_is_banked(w25))
			w25_mark_stale(w25);
		w25_park(w25);
		w25_restore_read_defaults(w25);
		if (w25_read_command(w25)->own_params) {
			w25_forgo_reads(w25, ~w25_trusted_reads(w25));
			w25_choose_modes(w25);
		}
	}
	w25_unlock_bus(w25);
	up_write(&w25->turns->protection);
}

/* Have all later calls fail with -ENODEV, without touching the bus. */
void w25_refuse_calls(struct w25 *w25)
{
	w25_lock_state(w25);
	w25->turns->gone = true;
	w25_unlock_state(w25);
}
