/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chip's state, and taking turns on it.
 *
 * This layer knows what the chip is doing, what its registers hold and who has
 * the bus. It knows nothing of MTD or sysfs, or of what users want locked. It
 * may use bus/ and part/. Except during probe, its functions run between
 * w25_enter() and w25_leave().
 *
 * The chip is in one of these states:
 *
 *	silent	It does not answer its ID. Earlier firmware left it in some mode.
 *	asleep	It is in deep power-down.
 *	stale	After an error or a system sleep, the driver's notes may be wrong.
 *	busy	It has work in progress, running or suspended.
 *	idle	It takes any command. Its address mode and EAR may be anything.
 *	parked	It is idle, and as a boot ROM expects it. So it is between calls.
 *
 * These verbs lead from one to another:
 *
 *	w25_revive()		silent		-> answers its ID
 *	w25_wake()		asleep		-> as before w25_power_down()
 *	w25_finish_work()	busy		-> idle
 *	w25_address_park()	idle		-> parked, by the driver's notes
 *	w25_address_resync()	idle		-> parked, by what the chip says
 *	w25_set_up_modes()	idle		-> parked, with QE and read settings
 *	w25_resync()		stale		-> parked: all of the above but reviving
 *	w25_park()		idle or stale	-> parked; w25_leave() does this
 *
 * Within the driver, -EAGAIN means that the chip has ignored a command, and -ENXIO
 * that it has not answered. The stock driver would notice neither, so a read, a
 * write or an erase is tried again before either fails it. Users see -EIO for -EAGAIN.
 */
#ifndef __W25_CHIP_H
#define __W25_CHIP_H

#include <linux/ktime.h>

#include "../bus/bus.h"
#include "share.h"

/* revive.c: a chip that does not answer its ID */

bool w25_revive(struct spi_nor *nor);

/* work.c: what the chip is busy with, and waiting for it */

/**
 * struct w25_job - something that the chip has been given to do
 * @work: its kind
 * @start: when it began
 * @earliest_ns: the soonest that it is likely to end, counted from @start
 * @busy_ns: how long it has been seen to take
 * @pace: where that is noted for the next jobs of its kind
 * @due: when to look next
 * @busy: BUSY was set at the last look
 * @wel: WEL was set at the last look
 * @seen_busy: BUSY was set at some look, so the chip has accepted the work
 * @slow: it has passed the datasheet's limit, and that is logged
 */
struct w25_job {
	enum w25_work work;
	ktime_t start;
	u64 earliest_ns;
	u64 busy_ns;
	struct w25_pace *pace;
	ktime_t due;
	bool busy;
	bool wel;
	bool seen_busy;
	bool slow;
};

/**
 * struct w25_background - an erase, or a slow page program, that runs while the bus is free
 * @job: its timing, less the time spent suspended
 * @range: the sectors that must not be touched while it is suspended
 * @suspended: readers have suspended it
 * @in_doubt: it may not have run to its end, so only the cells can tell
 * @suspended_at: when it was last suspended, or 0
 * @next_suspend: the soonest that it may be suspended again
 */
struct w25_background {
	struct w25_job job;
	struct w25_range range;
	bool suspended;
	bool in_doubt;
	ktime_t suspended_at;
	ktime_t next_suspend;
};

int w25_work_init(struct w25 *w25);
struct w25_background *w25_background(const struct w25 *w25);
void w25_set_background(struct w25 *w25, struct w25_background *work);
void w25_job_begin(struct w25 *w25, struct w25_job *job, enum w25_work work, size_t bytes);
void w25_job_postpone(struct w25 *w25, struct w25_job *job, ktime_t by);
void w25_sleep_until(ktime_t due);
int w25_job_poll(struct w25 *w25, struct w25_job *job);
int w25_wait_idle(struct w25 *w25);
int w25_select_die(struct w25 *w25, unsigned int die);
int w25_finish_work(struct w25 *w25);
int w25_await_other_dies(struct w25 *w25);
int w25_job_wait(struct w25 *w25, struct w25_job *job);

static inline bool w25_is_suspended(const struct w25 *w25)
{
	return w25_has(w25, W25_HAS_SUSPEND) && w25_background(w25) &&
	       w25_background(w25)->suspended;
}

/* status.c: the status registers, as one word with the datasheets' bit numbers */

enum w25_persistence {
	W25_STORED,
	W25_VOLATILE,
	W25_STORED_ANEW,	/* what seems stored may have been volatile at probe */
};

int w25_status_init(struct w25 *w25);
int w25_sr_detect(struct w25 *w25);
int w25_sr_probe(struct w25 *w25);
u32 w25_sr(const struct w25 *w25);
u32 w25_sr_stored(const struct w25 *w25);
bool w25_may_read_ff(const struct w25 *w25);
bool w25_shows_wel(const struct w25 *w25);
int w25_check_id(struct w25 *w25);
int w25_write_enable(struct w25 *w25);
int w25_await_power_up(struct w25 *w25);
int w25_write_disable(struct w25 *w25);
int w25_disable_other_dies(struct w25 *w25);
int w25_sr_refresh(struct w25 *w25);
bool w25_sr_has_volatile(const struct w25 *w25, u32 mask);
bool w25_sr_follows_wp(u32 sr);
bool w25_sr_is_permanent(const struct w25 *w25, u32 sr);
bool w25_sr_can_write(const struct w25 *w25);
int w25_sr_update(struct w25 *w25, u32 mask, u32 value, enum w25_persistence persistence);

/* address.c: the address mode and the extended address register (EAR) */

int w25_address_init(struct w25 *w25);
int w25_address(struct w25 *w25, struct spi_mem_op *op, bool native, u32 addr);
int w25_exec_at(struct w25 *w25, struct spi_mem_op *op, u32 addr);
bool w25_in_4_byte_mode(const struct w25 *w25);
bool w25_address_is_ready(const struct w25 *w25, bool native, struct w25_range range);
int w25_address_park(struct w25 *w25);
int w25_address_resync(struct w25 *w25);
int w25_address_exercise(struct w25 *w25);

/* cells.c: one read of the array */

ssize_t w25_read_bounced(struct w25 *w25, const struct w25_command *cmd, u32 addr, size_t len,
			 const u8 **data);
ssize_t w25_read_cells(struct w25 *w25, u32 addr, size_t len, u8 *buf);

/* lock_map.c: which sectors the chip protects, and its block lock commands */

int w25_lock_map_init(struct w25 *w25);
void w25_lock_map_probe(struct w25 *w25);
bool w25_locks_by_block(const struct w25 *w25);
bool w25_map_is_blind(const struct w25 *w25);
const unsigned long *w25_map(const struct w25 *w25);
bool w25_map_has(const struct w25 *w25, struct w25_range range, bool locked);
void w25_map_follow_status(struct w25 *w25);
int w25_map_refresh(struct w25 *w25, struct w25_range range);
int w25_map_query(struct w25 *w25, struct w25_range range);
int w25_refuse_protected(struct w25 *w25, struct w25_range range);
int w25_lock_all_units(struct w25 *w25, bool lock);
int w25_lock_units(struct w25 *w25, struct w25_range range, bool lock);

/* Whether block locks are in force, and the driver can read and change them. */
static inline bool w25_has_block_locks(const struct w25 *w25)
{
	return w25_has(w25, W25_HAS_WPS) && w25_locks_by_block(w25);
}

/* verify.c: telling work that was done from work that was ignored */

bool w25_cells_match(const u8 *cells, const u8 *expected, size_t len);
bool w25_wel_tells(const struct w25 *w25);
int w25_confirm_unprotected(struct w25 *w25, struct w25_range range);
int w25_verify_programmed(struct w25 *w25, struct w25_range range, const u8 *data);
int w25_verify_erased(struct w25 *w25, struct w25_range range);

/* power_down.c: deep power-down */

int w25_power_down_init(struct w25 *w25);

#ifdef CONFIG_MTD_SPI_NOR_W25_OPT_IN
int w25_power_down(struct w25 *w25);
int w25_wake(struct w25 *w25);
#else
static inline int w25_power_down(struct w25 *w25) { return 0; }
static inline int w25_wake(struct w25 *w25) { return 0; }
#endif

/* setup.c: from any state to the one that the driver works from */

int w25_set_up_modes(struct w25 *w25, bool probing);
int w25_restore_read_defaults(struct w25 *w25);
int w25_resync(struct w25 *w25);
int w25_park(struct w25 *w25);

/* work_suspend.c: pausing work in the background for reads */

/* A write or an erase that has given way keeps the chip for so many times as long. */
#define W25_WORK_SHARE	3

int w25_suspend_init(struct w25 *w25);
void w25_suspend_probe(struct w25 *w25);
void w25_let_run(struct w25 *w25, ktime_t now, ktime_t paused);
bool w25_may_suspend(const struct w25 *w25, struct w25_range range);
int w25_suspend_work(struct w25 *w25);
bool w25_may_stay_suspended(const struct w25 *w25);
int w25_resume_work(struct w25 *w25);

#ifdef CONFIG_MTD_SPI_NOR_W25_OPT_IN
bool w25_suspend_enabled(const struct w25 *w25);
void w25_enable_suspend(struct w25 *w25, bool enable);
#else
static inline bool w25_suspend_enabled(const struct w25 *w25) { return false; }
static inline void w25_enable_suspend(struct w25 *w25, bool enable) {}
#endif

/* turns.c: who has the chip */

int w25_turns_init(struct w25 *w25);
void w25_lock_state(struct w25 *w25);
void w25_unlock_state(struct w25 *w25);
int w25_enter(struct w25 *w25);
int w25_enter_busy(struct w25 *w25);
int w25_leave(struct w25 *w25, int ret);
int w25_enter_with_status(struct w25 *w25);
void w25_begin_change(struct w25 *w25);
void w25_end_change(struct w25 *w25);
int w25_enter_to_protect(struct w25 *w25);
int w25_leave_after_protect(struct w25 *w25, int ret);
void w25_leave_stale(struct w25 *w25);
int w25_enter_to_read(struct w25 *w25, struct w25_range slice);
int w25_enter_to_change(struct w25 *w25, bool urgent);
int w25_leave_after_change(struct w25 *w25, int ret);
bool w25_others_wait(const struct w25 *w25);
bool w25_is_released(const struct w25 *w25);
int w25_await_in_background(struct w25 *w25, struct w25_background *work);
int w25_await_program(struct w25 *w25, struct w25_background *program);
void w25_count_as_activity(struct w25 *w25);
int w25_power_down_if_unused(struct w25 *w25);
void w25_release_chip(struct w25 *w25);
void w25_refuse_calls(struct w25 *w25);

/* request.c: long requests, in turns that give way to other tasks */

enum w25_request_kind {
	W25_READ,
	W25_WRITE,
	W25_ERASE,
};

/**
 * struct w25_request - a read, a write or an erase of the array
 * @kind: which of them
 * @cmd: the read, the program or the smallest erase
 * @range: all that is asked for
 * @turn: deals with up to @len more bytes, with the chip entered, and adds to @done.
 *	It stops early, though not at once, if w25_should_give_way() says so.
 * @fall_back: is called when the chip has ignored a command twice, and returns
 *	whether there is another way to go on
 * @done: the bytes of it that have been dealt with
 * @failed_at: one more than @done was when a turn last failed, or 0
 * @claim: its standing among the others
 */
struct w25_request {
	enum w25_request_kind kind;
	const struct w25_command *cmd;
	struct w25_range range;
	int (*turn)(struct w25 *w25, struct w25_request *request, u32 len);
	bool (*fall_back)(struct w25 *w25, struct w25_request *request);
	u32 done;
	u32 failed_at;
	struct w25_claim claim;
};

static inline struct w25_range w25_request_rest(const struct w25_request *request)
{
	return (struct w25_range){ request->range.start + request->done,
				   request->range.len - request->done };
}

bool w25_should_give_way(const struct w25 *w25, const struct w25_request *request);
int w25_serve(struct w25 *w25, struct w25_request *request);

/* identify.c, prove_commands.c and prove_modes.c: the steps of probe that ask the chip */

int w25_identify_chip(struct w25 *w25);
void w25_prove_commands(struct w25 *w25);
int w25_prove_modes(struct w25 *w25);

#endif /* __W25_CHIP_H */
