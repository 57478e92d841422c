/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The spi-nor core drives the chip: it matches the ID, parses SFDP, chooses the commands
 * and moves the data. This driver corrects its choices at probe, wraps its transfers, and
 * adds features. These words are used throughout:
 *
 * stock	The kernel without this driver.
 * part		What the ID and SFDP say that the chip is. part/ has the datasheets' facts.
 * array	The memory behind the MTD, unlike the security registers.
 * job		A program, an erase or a stored status write, which keeps the chip busy.
 * bank		The 16 MiB that three address bytes reach.
 * parked	In the address mode that the chip powers up in, and in the first bank, as a
 *		boot ROM expects it. So it is whenever nobody holds the lock.
 * stale	After an error or a sleep, the chip may differ from what struct w25 says.
 * protected	The chip refuses to change these bytes.
 * held		The driver refuses to, for a user, where the chip has no such range.
 * opened	Protected or held, but unlocked. The protection is lifted for each write.
 * locked	Said of bytes: they are protected or held, and not opened.
 *
 * Functions that use the bus run during probe, or under w25_lock().
 *
 * -EAGAIN means that the chip has ignored a command, and -ENXIO that it does not answer.
 * Users see -EIO for the former.
 */
#ifndef __W25_H
#define __W25_H

#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "compat.h"
#include "hooks.h"
#include "part/lock_rules.h"

struct w25;

/* What users can switch, in struct w25's options. */
#define W25_OPT_VOLATILE	BIT(0)	/* changes of status bits are not stored */
#define W25_OPT_SKIP_LOCKED	BIT(1)	/* a write or an erase leaves locked bytes out */
#define W25_OPT_SUSPEND		BIT(2)	/* reads may suspend a job */

#define W25_MAX_ENVIRONMENTS	16

/* How the core's commands reach the array. */
enum w25_addressing {
	W25_ADDR_3_BYTE,
	W25_ADDR_EAR,
	W25_ADDR_4_BYTE_MODE,
	W25_ADDR_4_BYTE_OPCODES,
};

enum w25_persistence {
	W25_STORED,
	W25_VOLATILE,
	W25_STORED_ANEW,	/* what seems stored may have been volatile at probe */
};

/* As users see it, so an opened sector counts neither as protected nor as held. */
enum w25_sector_state {
	W25_OPEN = BIT(0),
	W25_OPENED = BIT(1),
	W25_HELD = BIT(2),
	W25_PROTECTED = BIT(3),
	W25_LOCKED = W25_HELD | W25_PROTECTED,
};

enum w25_rpmc_state {
	W25_RPMC_ABSENT,
	W25_RPMC_PRESENT,
	W25_RPMC_CONTROLLER,
	W25_RPMC_DISABLED,
	W25_RPMC_FAILED,
};

/**
 * struct w25_quirks - what a controller's driver does not tell spi-mem
 * @driver: its name; NULL for all that are not listed
 * @avoid: opcodes that it accepts but gets wrong
 * @no_dtr: it accepts DTR reads but gets them wrong
 * @burst: it programs anything shorter byte by byte; 0 if there is no such length
 */
struct w25_quirks {
	const char *driver;
	u8 avoid[4];
	bool no_dtr;
	u8 burst;
};

/**
 * struct w25_job - a command that keeps the chip busy, and what became of it
 * @work: its kind
 * @range: its address and length. A program's length shrinks to what was sent.
 * @data: what it writes, or NULL
 * @op: the command, if it is not the core's program or erase
 * @all_dies: every die of a stacked chip may work on it
 * @in_array: it changes the array, and other tasks may use the bus while it runs
 * @typical_us: how long it is expected to take
 * @start: when it began, plus the time for which it was suspended
 * @busy_ns: for how long it is known to have kept the chip busy
 * @sent: the controller has been given the command
 * @seen_busy: the chip has been seen to work on it
 * @used_wel: the chip was seen with WEL set before the command, and without it after
 * @suspended_at: when a reader last tried to suspend it, or 0
 * @suspended: it is suspended now
 * @in_doubt: it may not have run to its end
 */
struct w25_job {
	enum w25_work work;
	struct w25_range range;
	const u8 *data;
	struct spi_mem_op *op;
	bool all_dies;
	bool in_array;

	u32 typical_us;
	ktime_t start;
	u64 busy_ns;
	bool sent;
	bool seen_busy;
	bool used_wel;
	ktime_t suspended_at;
	bool suspended;
	bool in_doubt;
};

/**
 * struct w25_request - a write or an erase of the array
 * @rest: what is left to do
 * @data: the bytes for @rest; NULL for an erase
 * @unit: the least that can be left out because it is locked
 * @step: deals with the start of @rest, but with no more than @len bytes. It returns the
 *	number of bytes, or a negative errno.
 * @step_us: the typical time of the last command, or 0
 * @killable: SIGKILL ends it between two commands
 * @protection_read: the chip has been asked what it protects
 * @skipped: something was left out
 */
struct w25_request {
	struct w25_range rest;
	const u8 *data;
	u32 unit;
	int (*step)(struct w25 *w25, struct w25_request *request, u32 len);
	u32 step_us;
	bool killable;
	bool protection_read;
	bool skipped;
};

/* The commands of one kind that were sent to the array. */
struct w25_tally {
	unsigned long commands;
	u64 slowest_ns;
	u32 slowest_at;
};

/* Ranges in ascending order, of which no two touch. */
struct w25_environments {
	struct w25_range ranges[W25_MAX_ENVIRONMENTS];
	unsigned int count;
};

/* One chip. It outlives an unbind for as long as the MTD is open. */
struct w25 {
	struct spi_nor nor;
	struct kref ref;
	struct module *controller_module;
	struct spi_nor_flash_parameter params;	/* the core's own are freed on unbind */

	/* Settled at probe. */
	const struct w25_part *part;		/* NULL if the chip is left to the core */
	const struct w25_quirks *quirks;
	struct w25_sfdp sfdp;
	const struct spi_nor_otp_ops *stock_otp;
	enum w25_addressing addressing;
	enum w25_rpmc_state rpmc;
	u32 features;				/* ask with w25_has() */
	u8 mode_at_probe;
	bool stock_locks;			/* the kernel's own entry has locking */
	bool uses_quad;				/* a read or a program needs QE */
	bool heeds_wps;				/* even if block locks cannot be used */
	bool idle_power_down;
	int (*core_suspend)(struct mtd_info *mtd);
	void (*core_resume)(struct mtd_info *mtd);

	/* See access.c. */
	atomic_t callers;			/* tasks that have or want w25_lock() */
	atomic_t changers;			/* the same for w25_lock_change() */
	atomic_t suspenders;			/* readers that want to suspend the job */
	struct mutex change_lock;		/* held for a whole write or erase */
	struct mutex bus_lock;			/* guards all that follows */

	u32 options;
	unsigned int calls_ended;
	struct w25_job *job;			/* what runs while the bus is free, or NULL */
	struct w25_range left_suspended;	/* a failed job may be; its cells read as noise */
	ktime_t keep_until;			/* jobs give way to nobody before this */
	ktime_t last_rpmc_frame;
	unsigned int erases;			/* a bit for each enum w25_work that is usable */
	bool probing;
	bool shut_down;				/* no write or erase may begin */
	bool unbound;

	/* Since probe. */
	struct w25_tally tallies[W25_WORK_COUNT];
	unsigned long retries;			/* commands that the chip did not take */
	unsigned long refusals;			/* calls that met locked bytes */
	unsigned long failures;			/* calls that chip or bus did not carry out */

	/* The chip's modes. */
	bool stale;
	bool asleep;
	bool in_qpi;
	bool was_busy;				/* with the last job under this lock */
	struct spi_mem_op opt_in_read;		/* replaces the core's, if it has an opcode */
	bool own_read_params;

	/* Where an ordinary opcode lands. */
	u8 mode;				/* its address bytes; 0 if that is not known */
	int ear;				/* negative if it is not known */
	bool address_checked;			/* the chip has confirmed both under this lock */
	bool left_first_bank;

	/* The status registers as one word, with the datasheets' bit numbers. */
	u32 sr;					/* as last read */
	u32 stored_sr;				/* no command reads these */
	u32 known_sr;				/* registers in which those are not assumed */
	u32 lifted_sr;				/* the range that is to come back */
	u32 unsettled_sr;			/* bits of a volatile write not yet read back */
	bool volatile_armed;			/* a 50h may still be waiting for its write */
	bool volatile_works;
	bool lifted;
	bool locked_down;			/* by this driver */
	bool lock_down_stored;

	/* Sets with a bit for each sector, in one allocation, and what goes with them. */
	unsigned long *protected;		/* as last seen */
	unsigned long *held;
	unsigned long *opened;
	unsigned long *released;		/* see struct w25_lock_state */
	unsigned long *saved_units;		/* block locks before a sleep or a reset */
	u32 saved_sr;
	u32 saved_mask;				/* the bits of saved_sr that are to come back */
	enum w25_guard guard_back;
	struct w25_lock_state locks;		/* where a change of these is worked out */
	struct list_head unlockers;
	struct w25_environments environments;
	struct w25_environments board_environments;
};

/* Only for a flash on spi-mem. */
static inline struct w25 *nor_to_w25(struct spi_nor *nor)
{
	return container_of(nor, struct w25, nor);
}

static inline bool w25_drives(struct spi_nor *nor)
{
	return nor->spimem && nor_to_w25(nor)->part;
}

static inline struct w25 *mtd_to_w25(struct mtd_info *mtd)
{
	return nor_to_w25(mtd_to_spi_nor(mtd));
}

static inline struct w25 *dev_to_w25(struct device *dev)
{
	return nor_to_w25(spi_mem_get_drvdata(dev_get_drvdata(dev)));
}

/* What a small build has for no chip. The compiler then drops the calls that need it. */
#define W25_LEFT_OUT										\
	((IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_ALL_CHIPS) ? 0 :					\
	  W25_IS_BANKED | W25_IS_STACKED | W25_HAS_DIE_SELECT) |				\
	 (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS) ? 0 : W25_HAS_WPS) |			\
	 (IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) ? 0 : W25_HAS_SUSPEND))

/* All that it takes to see a reset, and to bring the volatile bits back after it. */
#define W25_CAN_RESET	(W25_CAN_PROTECT | W25_HAS_RESET | W25_HAS_VOLATILE_SR | W25_SHOWS_WEL)

/* Whether the part has all of these features, and the controller can carry them. */
static __always_inline bool w25_has(const struct w25 *w25, u32 features)
{
	return !(features & W25_LEFT_OUT) && (w25->features & features) == features;
}

static inline bool w25_stores(const struct w25 *w25)
{
	return !(READ_ONCE(w25->options) & W25_OPT_VOLATILE);
}

static inline bool w25_board_has(const struct w25 *w25, const char *property)
{
	return device_property_present(w25->nor.dev, property);
}

static inline struct w25_range w25_whole_chip(const struct w25 *w25)
{
	return (struct w25_range){ 0, w25->part->size };
}

#define w25_err(w25, ...)	dev_err_ratelimited((w25)->nor.dev, __VA_ARGS__)
#define w25_warn(w25, ...)	dev_warn_ratelimited((w25)->nor.dev, __VA_ARGS__)
#define w25_log_caller(w25, format, ...)						\
	dev_notice_ratelimited((w25)->nor.dev, "%*pE[%d]: " format,			\
			       (int)strnlen(current->comm, TASK_COMM_LEN), current->comm,	\
			       task_tgid_nr(current), ##__VA_ARGS__)
#define w25_do_without(w25, format, ...) \
	dev_warn((w25)->nor.dev, format "; doing without\n", ##__VA_ARGS__)

/* Make a call once more if the chip has ignored it. One lost command shall fail nothing. */
#define w25_retry(call) ({					\
	int __ret, __tries = 2;					\
								\
	do {							\
		__ret = (call);					\
	} while (__ret == -EAGAIN && --__tries);		\
	__ret;							\
})

/* quirks.c */
const struct w25_quirks *w25_find_quirks(struct spi_mem *mem);

/* bus.c */
#define W25_OP(opcode, payload) \
	{ .cmd = SPI_MEM_OP_CMD(opcode, 0), .data = payload }

/* The address is a placeholder until w25_address_op() has run. */
#define W25_ADDR_OP(opcode, ndummy, payload) {					\
	.cmd = SPI_MEM_OP_CMD(opcode, 0), .addr = SPI_MEM_OP_ADDR(3, 0, 0),	\
	.dummy = SPI_MEM_OP_DUMMY(ndummy, 0), .data = payload }

bool w25_supports(struct w25 *w25, const struct spi_mem_op *op);
bool w25_supports_as(struct w25 *w25, struct spi_mem_op *op, enum spi_nor_protocol proto);
bool w25_supports_cmd(struct w25 *w25, u8 opcode);
bool w25_supports_read(struct w25 *w25, u8 opcode);
bool w25_supports_write(struct w25 *w25, u8 opcode, unsigned int len);
bool w25_supports_program(struct w25 *w25, u8 opcode, u8 addr_nbytes);
int w25_exec_as(struct w25 *w25, struct spi_mem_op *op, enum spi_nor_protocol proto);
int w25_leave_qpi(struct w25 *w25);
int w25_exec(struct w25 *w25, struct spi_mem_op *op);
int w25_shorten(struct w25 *w25, struct spi_mem_op *op);
int w25_send(struct w25 *w25, u8 opcode);
int w25_read_reg(struct w25 *w25, u8 opcode);
int w25_write_reg(struct w25 *w25, u8 opcode, u32 value, unsigned int len);
int w25_write_disable(struct w25 *w25);
int w25_select_die(struct w25 *w25, unsigned int die);
int w25_end_continuous_read(struct w25 *w25);
int w25_wake(struct w25 *w25);
int w25_read_id(struct w25 *w25);
int w25_check_id(struct w25 *w25);

/* wait.c */
void w25_sleep_until(ktime_t due);
int w25_wait(struct w25 *w25, struct w25_job *job);
int w25_wait_idle(struct w25 *w25, enum w25_work longest);
int w25_finish_work(struct w25 *w25, enum w25_work longest);

/* Whether FFh in SR3 can be the chip's answer, and not a read that has gone unheard. */
static inline bool w25_sr3_may_be_ff(const struct w25 *w25)
{
	return ((w25->sr | w25->stored_sr | W25_SR_ADS) & W25_SR3) == W25_SR3;
}

/* address.c, for chips with %W25_IS_BANKED */
int w25_bank_select(struct w25 *w25, u32 addr, bool native);
int w25_bank_check(struct w25 *w25);
bool w25_bank_is_selected(const struct w25 *w25, u32 addr, bool native);
void w25_bank_resync(struct w25 *w25);
int w25_bank_park(struct w25 *w25);
void w25_bank_probe(struct w25 *w25);
void w25_bank_shutdown(struct w25 *w25);

/* Whether the core's commands take four address bytes in either address mode. */
static inline bool w25_is_native(const struct w25 *w25)
{
	return w25_has(w25, W25_IS_BANKED) && w25->addressing == W25_ADDR_4_BYTE_OPCODES;
}

/* command.c */
int w25_check_reach(struct w25 *w25, struct w25_range range);
int w25_prepare_read(struct w25 *w25, u32 addr, bool native);
u32 w25_core_address(const struct w25 *w25, u32 addr);
void w25_address_op(const struct w25 *w25, struct spi_mem_op *op, u32 addr);
bool w25_supports_addressed(struct w25 *w25, struct spi_mem_op *op);
int w25_read_at(struct w25 *w25, struct spi_mem_op *op, u32 addr);
int w25_test_write_enable(struct w25 *w25);
int w25_reach_idle(struct w25 *w25);
int w25_write_enable(struct w25 *w25);
u8 w25_erase_opcode(const struct w25 *w25, enum w25_work work);
int w25_modify(struct w25 *w25, struct w25_job *job);

/* status.c */
int w25_sr_refresh(struct w25 *w25);
bool w25_sr_has_volatile(const struct w25 *w25, u32 mask);
bool w25_sr_follows_wp(u32 sr);
int w25_sr_check_unlocked(struct w25 *w25);
bool w25_sr_is_permanent(const struct w25 *w25, u32 sr);
bool w25_sr_can_write(const struct w25 *w25);
int w25_sr_update(struct w25 *w25, u32 mask, u32 value, enum w25_persistence persistence);
int w25_quad_enable(struct spi_nor *nor);
void w25_sr_drop_unheard(struct w25 *w25, u32 feature);
int w25_sr_probe(struct w25 *w25);

/* Whether the stored range is only what probe has found, which may have been volatile. */
static inline bool w25_range_is_assumed(const struct w25 *w25)
{
	return W25_SR_RANGE & ~READ_ONCE(w25->known_sr);
}

/* block_locks.c, for chips with %W25_HAS_WPS */
int w25_read_units(struct w25 *w25, struct w25_range range);
int w25_lock_all_units(struct w25 *w25, bool lock);
int w25_lock_units(struct w25 *w25, struct w25_range range, bool lock);
bool w25_block_locks_work(struct w25 *w25);

/* Whether block locks are in force instead of the range bits. */
static inline bool w25_locks_by_block(const struct w25 *w25)
{
	return w25->heeds_wps && w25->sr & W25_SR_WPS;
}

/* Whether they are, and the driver can read and change them. */
static __always_inline bool w25_has_block_locks(const struct w25 *w25)
{
	return w25_has(w25, W25_HAS_WPS) && w25_locks_by_block(w25);
}

/* Whether they are, and it cannot. */
static inline bool w25_block_locks_unusable(const struct w25 *w25)
{
	return w25_locks_by_block(w25) && !w25_has(w25, W25_HAS_WPS);
}

/* lock_map.c */
bool w25_knows_protection(const struct w25 *w25);
void w25_map_follow_status(struct w25 *w25);
int w25_map_refresh(struct w25 *w25, struct w25_range range);
int w25_map_query(struct w25 *w25, struct w25_range range);
struct w25_range w25_map_next(const struct w25 *w25, struct w25_range range, unsigned int states);
bool w25_map_walk(const struct w25 *w25, struct w25_range *rest, unsigned int states,
		  struct w25_range *run);
bool w25_map_refuses(const struct w25 *w25, struct w25_range range);
void w25_map_probe(struct w25 *w25);

/* Whether the map shows any byte of @range as @protected. */
static inline bool w25_map_has(const struct w25 *w25, struct w25_range range, bool protected)
{
	return w25_sectors_have(w25->protected, range, protected);
}

/* lift.c */
int w25_put_back(struct w25 *w25);
int w25_lift(struct w25 *w25, struct w25_range range);
int w25_test_lift(struct w25 *w25);

/* opt_in_read.c */
int w25_opt_in_read(struct w25 *w25, u32 addr, size_t len, u8 *buf);
bool w25_next_opt_in_read(struct w25 *w25, unsigned int *next);

static __always_inline bool w25_has_opt_in_read(const struct w25 *w25)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_OPT_IN) && w25->opt_in_read.cmd.opcode;
}

/* cells.c */
int w25_set_read_params(struct w25 *w25, bool own);
int w25_default_reads(struct w25 *w25);
int w25_drop_opt_in_read(struct w25 *w25);
int w25_read_bounced(struct w25 *w25, u32 addr, size_t len, const u8 **data);
int w25_read_cells(struct w25 *w25, u32 addr, size_t len, u8 *buf);
bool w25_cells_match(const u8 *cells, const u8 *expected, size_t len);

/* access.c */

/* A write or an erase that has given way keeps the chip for so many times as long. */
#define W25_KEEP_FACTOR	3

int w25_resync(struct w25 *w25);
int w25_refresh(struct w25 *w25);
int w25_park(struct w25 *w25);
int w25_lock_bus(struct w25 *w25);
int w25_unlock_bus(struct w25 *w25, int ret);
int w25_lock(struct w25 *w25);
int w25_lock_with_status(struct w25 *w25);
int w25_unlock(struct w25 *w25, int ret);
int w25_lock_change(struct w25 *w25);
int w25_unlock_change(struct w25 *w25, int ret);
void w25_stand_back(struct w25 *w25, u32 work_us);
void w25_yield(struct w25 *w25, u32 work_us);

/* suspend.c, for chips with %W25_HAS_SUSPEND */
int w25_read_suspended(struct w25 *w25, u32 addr, size_t len, u8 *buf);
int w25_end_suspended_job(struct w25 *w25, struct w25_job *job);
void w25_suspend_probe(struct w25 *w25);

/* request.c, read.c, write.c and erase.c */
int w25_modify_array(struct w25 *w25, struct w25_request *request, struct w25_job *job);
int w25_run_request(struct w25 *w25, struct w25_request *request);
int w25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
int w25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);
int w25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr);
void w25_erase_probe(struct w25 *w25, bool any_opcode);

/* restore.c and reset.c */
int w25_lock_down(struct w25 *w25, bool store);
void w25_save_protection(struct w25 *w25, bool all);
int w25_restore_protection(struct w25 *w25);
int w25_reset_and_restore(struct w25 *w25);
int w25_learn_stored_bits(struct w25 *w25);

/* protect.c */
struct w25_range w25_units_around(const struct w25 *w25, struct w25_range range);
void w25_explain_refusal(struct w25 *w25, struct w25_range wanted, bool has_gap);
struct w25_protection w25_get_protection(const struct w25 *w25);
int w25_set_protection(struct w25 *w25, struct w25_protection to, enum w25_persistence persistence);

/* protect_exactly.c */
int w25_set_by_name(struct w25 *w25, u32 mask, u32 value, bool store);
int w25_protect_exactly(struct w25 *w25, const struct w25_range *ranges, unsigned int count,
			bool store, bool guard);
int w25_set_scheme(struct w25 *w25, unsigned int by_block, bool store);
int w25_guard_by_pin(struct w25 *w25, bool store);

/* environment.c */
int w25_environments_add(struct w25_environments *set, struct w25_range range);
bool w25_is_environment(const struct w25 *w25, struct w25_range range);
void w25_find_environments(struct w25 *w25);

/* locks.c, unlockers.c and lock_ioctls.c */
int w25_change_locks(struct w25 *w25, const struct w25_lock_request *request);
int w25_close_sectors(struct w25 *w25, struct w25_range bytes);
void w25_forget_locks(struct w25 *w25);
void w25_forget_unlockers(struct w25 *w25, bool all);
struct w25_unlock *w25_last_unlock(struct w25 *w25);
int w25_lock_ioctls_probe(struct w25 *w25);

/* otp.c */
void w25_otp_probe(struct w25 *w25, bool any_opcode);
void w25_otp_before_registration(struct w25 *w25);
int w25_otp_after_registration(struct w25 *w25, int result);

/* rpmc_host.c */
void w25_rpmc_probe(struct w25 *w25);

/* A counter's command runs on while the bus is free: for up to 250 ms, W25R256JV §9.6. */
static inline void w25_rpmc_wait(struct w25 *w25)
{
	if (w25->last_rpmc_frame)
		w25_sleep_until(ktime_add_ms(w25->last_rpmc_frame, 251));
}

/* power_down.c and sleep.c */
int w25_power_down(struct w25 *w25);
int w25_idle_power_down_probe(struct w25 *w25);
void w25_sleep_probe(struct w25 *w25);

/* unique_id.c */
ssize_t w25_emit_unique_ids(struct w25 *w25, char *buf, unsigned int dies);
void w25_unique_id_probe(struct w25 *w25);

/* sysfs_controls.c, sysfs_ranges.c, sysfs_info.c and debugfs.c */
bool w25_parse_persistence(const struct w25 *w25, const char **text);
int w25_add_controls(struct w25 *w25);
extern const struct attribute_group w25_range_group;
extern const struct attribute_group w25_health_group;
int w25_sysfs_probe(struct w25 *w25);
void w25_debugfs_probe(struct w25 *w25);

/* lifetime.c */
int w25_alloc_sets(struct w25 *w25);
void w25_keep_while_open(struct w25 *w25);

/* modes.c and fixups.c */
int w25_setup_modes(struct w25 *w25, const struct spi_nor_hwcaps *hwcaps, spi_nor_setup_t *setup);
void w25_begin_parking(struct w25 *w25);
bool w25_is_enabled(struct spi_nor *nor);
int w25_identify_chip(struct w25 *w25);

#endif /* __W25_H */
