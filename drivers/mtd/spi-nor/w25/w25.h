/* SPDX-License-Identifier: GPL-2.0 */
/* One chip's state, and what the driver's files offer one another. */
#ifndef __W25_H
#define __W25_H

#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/mtd/spi-nor.h>
#include <linux/mtd/w25-compat.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/property.h>

#include "../core.h"
#include "parts.h"
#include "range.h"

#define W25_MAX_SECTORS	(SZ_32M / SZ_4K)

#define W25_OP(opcode, payload) \
	{ .cmd = SPI_MEM_OP_CMD(opcode, 0), .data = payload }

/* The address length is a placeholder until w25_address() has run. */
#define W25_ADDR_OP(opcode, ndummy, payload) {				\
	.cmd = SPI_MEM_OP_CMD(opcode, 0), .addr = SPI_MEM_OP_ADDR(3, 0, 0),	\
	.dummy = SPI_MEM_OP_DUMMY(ndummy, 0), .data = payload }

enum w25_persistence {
	W25_STORED,
	W25_VOLATILE,
};

/* Sets of read modes, by what they ask of a controller. */
enum w25_read_kind {
	W25_READS_SLOW,		/* 03h */
	W25_READS_FAST,		/* 0Bh */
	W25_READS_WIDE_DATA,	/* 1-1-2 and 1-1-4 */
	W25_READS_DUAL_IO,
	W25_READS_QUAD_IO,
	W25_READS_QPI,
	W25_READS_OPT_IN,
	W25_READS_MODE_BYTE,
	W25_READS_QUAD,
};

/* What a change of the range does to SRP0. */
enum w25_guard {
	W25_GUARD_KEEP,
	W25_GUARD_NO_MORE,	/* no protection clears it */
	W25_GUARD_FOLLOW,	/* no protection clears it, and more protection sets it */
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
 * @driver: its name
 * @avoid: opcodes that it accepts but must not be given
 * @exact: it sends every operation that it accepts as asked, so probe proves nothing
 * @quad_out: it sends data on four lines when asked to
 * @no_dtr: it accepts DTR reads but must not be given them
 * @fixed_clock: it claims a clock for each operation, but keeps one for all
 * @short_registers: it accepts long commands without an address, but cannot send them
 * @burst: it programs anything shorter byte by byte; 0 if there is no such length
 * @sequences: it sees to the address mode, and holds a write enable back for the next write
 */
struct w25_quirks {
	const char *driver;
	u8 avoid[4];
	bool exact;
	bool quad_out;
	bool no_dtr;
	bool fixed_clock;
	bool short_registers;
	u8 burst;
	bool sequences;
};

/**
 * struct w25_command - a command that takes an address, ready for the bus
 * @op: lacks only the address and the data
 * @native: the opcode takes four address bytes in either address mode
 * @skewed: the dummy clocks are no whole bytes, so the data comes half a byte late
 * @opt_in: it needs read parameters other than those of power-up
 * @mode: its row in the table of reads or programs
 * @map: the controller's direct mapping for @op, or NULL
 */
struct w25_command {
	struct spi_mem_op op;
	bool native;
	bool skewed;
	bool opt_in;
	u8 mode;
	struct spi_mem_dirmap_desc *map;
};

/**
 * struct w25_job - something that the chip is busy with
 * @work: its kind
 * @start: when it began
 * @earliest_ns: the soonest that it is likely to end, counted from @start
 * @whole: a full page, or any other work; only such a job shows a chip to be fast
 * @due: when to look next
 * @wel: WEL was set at the last look
 */
struct w25_job {
	enum w25_work work;
	ktime_t start;
	u64 earliest_ns;
	bool whole;
	ktime_t due;
	bool wel;
};

/**
 * struct w25_erase - an erase command in progress
 * @job: its timing, less the time spent suspended
 * @range: the block
 * @suspended_at: when it was last suspended, or 0
 * @next_suspend: the soonest that it may be again
 */
struct w25_erase {
	struct w25_job job;
	struct w25_range range;
	ktime_t suspended_at;
	ktime_t next_suspend;
};

/**
 * struct w25_addressing - how a 32 MiB chip is addressed, and its present state
 * @bytes: address bytes of the ordinary opcodes; 0 if they cannot be used
 * @has_4b: the controller can send four
 * @only_4b: and not three
 * @has_ear: the controller can write and read the EAR
 * @broken_reset: the board does not reset the chip, and needs it in 3-byte mode
 * @proved: the controller is known to address the chip rightly in 3-byte mode
 * @ear_ignored: the chip has no EAR that works
 * @known: @ads and @banks have been read from the chip during this call
 * @ads: the chip is in 4-byte mode
 * @banks: bit n is set if the EAR may hold n
 * @banks_by_read: only array reads have disturbed the EAR since it was 0
 */
struct w25_addressing {
	u8 bytes;
	bool has_4b;
	bool only_4b;
	bool has_ear;
	bool broken_reset;
	bool proved;
	bool ear_ignored;
	bool known;
	bool ads;
	u8 banks;
	bool banks_by_read;
};

/**
 * struct w25_holes - what the lock ioctls have taken out of the protection
 * @taken: sectors that an inexact unlock has opened, and that anybody may give back
 * @wanted: the sectors to be locked, while a request is worked out
 * @old_live: the range bits and SRP0 from before the first hole
 * @old_stored: their stored values at that time
 * @unstored: the range bits have a hole that the stored ones lack
 * @clients: the processes that have used the lock ioctls, until the MTD is closed
 */
struct w25_holes {
	DECLARE_BITMAP(taken, W25_MAX_SECTORS);
	DECLARE_BITMAP(wanted, W25_MAX_SECTORS);
	u32 old_live;
	u32 old_stored;
	bool unstored;
	struct list_head clients;
};

#define W25_MAX_ENVIRONMENTS	16

/* Ranges in ascending order, of which no two touch. */
struct w25_environments {
	struct w25_range ranges[W25_MAX_ENVIRONMENTS];
	unsigned int count;
};

/**
 * struct w25 - one chip
 * @nor: the core's view of it
 * @users: the binding, and each user of the MTD
 * @opens: the users of the MTD alone
 * @holds_nor: @nor is kept for as long as this structure
 * @controller_module: pinned by each user of the MTD
 * @params: replaces the core's, which are freed on unbind
 * @sleeps: system sleep powers the chip down
 * @idle_pm: runtime PM powers the chip down
 * @quirks: those of the controller
 * @part: which chip it is
 * @features: those of @part that the controller can carry
 * @sfdp: what its SFDP says
 * @shows_wel: a write enable can be seen in SR1. Controllers that sequence
 *	writes themselves swallow it.
 * @heeds_wps: the chip has a WPS bit, whether or not the controller can read it
 * @no_wp: the /WP pin is not wired up for use
 * @rpmc_state: why there is a counter device, or none
 * @read_modes: a bit for each read that may be chosen
 * @program_modes: a bit for each program that may be chosen
 * @read: the array read
 * @program: the page program
 * @erase: the erase commands
 * @erases: a bit for each of them that can be sent
 * @erase_lock: held for the duration of an erase command; taken before @lock
 * @lock: guards the bus, the core's bounce buffer and all that follows
 * @gone: the driver has let go of the chip
 * @stale: after an error, the chip may differ from what is noted here
 * @asleep: the chip may be in deep power-down
 * @qpi: the chip is in QPI mode
 * @erasing: the erase that the chip is busy with while the bus is free, or NULL
 * @suspended: the holder of @lock has suspended it
 * @suspend_enabled: it may be suspended
 * @programs_wait: the chip has ignored a program during a suspend
 * @ends_unseen: the last program had ended by the first look
 * @sr: the status registers as last read
 * @sr_stored: their non-volatile values, which no command reads
 * @sr_unsettled: bits of a volatile write that has not been read back
 * @sr_armed: a 50h may still be waiting for its write
 * @persistence: what users want of their changes
 * @locked: the protected 4 KiB sectors, as last seen
 * @held: sectors that users want locked, but that only the driver refuses
 * @holes: what the lock ioctls have opened
 * @board_environments: the partitions that hold a boot loader's environment
 * @environments: those, and the ranges that user space has declared
 * @sr_before_sleep: @sr when the system went to sleep
 * @locked_before_sleep: @locked at that time
 * @addr: the address mode
 * @expect_ns: how long each kind of work has been taking
 * @slow_after: when the work last started passes the datasheet's limit; 0 once that is logged
 * @busy_until: when it counts as failed
 */
struct w25 {
	struct spi_nor *nor;
	struct kref users;
	atomic_t opens;
	bool holds_nor;
	struct module *controller_module;
	struct spi_nor_flash_parameter params;
	bool sleeps;
	bool idle_pm;
	const struct w25_quirks *quirks;
	const struct w25_part *part;
	u32 features;
	struct w25_sfdp sfdp;
	bool shows_wel;
	bool heeds_wps;
	bool no_wp;
	enum w25_rpmc_state rpmc_state;
	unsigned int read_modes;
	unsigned int program_modes;
	struct w25_command read;
	struct w25_command program;
	struct w25_command erase[W25_WORK_COUNT];
	unsigned int erases;

	struct mutex erase_lock; /* see above */
	struct mutex lock; /* see above */
	bool gone;
	bool stale;
	bool asleep;
	bool qpi;
	struct w25_erase *erasing;
	bool suspended;
	bool suspend_enabled;
	bool programs_wait;
	bool ends_unseen;
	u32 sr;
	u32 sr_stored;
	u32 sr_unsettled;
	bool sr_armed;
	enum w25_persistence persistence;
	DECLARE_BITMAP(locked, W25_MAX_SECTORS);
	DECLARE_BITMAP(held, W25_MAX_SECTORS);
	struct w25_holes holes;
	struct w25_environments board_environments;
	struct w25_environments environments;
	u32 sr_before_sleep;
	DECLARE_BITMAP(locked_before_sleep, W25_MAX_SECTORS);
	struct w25_addressing addr;
	u64 expect_ns[W25_WORK_COUNT];
	ktime_t slow_after;
	ktime_t busy_until;
};

static inline struct w25 *nor_to_w25(struct spi_nor *nor)
{
	return nor->params->priv;
}

static inline struct w25 *mtd_to_w25(struct mtd_info *mtd)
{
	return nor_to_w25(mtd_to_spi_nor(mtd));
}

/* Only for a chip on spi-mem. */
static inline struct w25 *dev_to_w25(struct device *dev)
{
	return nor_to_w25(spi_mem_get_drvdata(dev_get_drvdata(dev)));
}

static inline struct w25 *kobj_to_w25(struct kobject *kobj)
{
	return dev_to_w25(kobj_to_dev(kobj));
}

/* Without spi-mem, the device is the controller's and the flash has only a node. */
static inline struct fwnode_handle *w25_fwnode(struct w25 *w25)
{
	struct spi_nor *nor = w25->nor;

	return nor->spimem ? dev_fwnode(nor->dev) : of_fwnode_handle(spi_nor_get_flash_node(nor));
}

static inline struct w25_range w25_whole_chip(const struct w25 *w25)
{
	return (struct w25_range){ 0, w25->part->size };
}

static inline bool w25_has(const struct w25 *w25, u32 features)
{
	return (w25->features & features) == features;
}

static inline bool w25_is_banked(const struct w25 *w25)
{
	return w25->part->size > W25_BANK_SIZE;
}

/* Whether SUS is all that SR2 lacks to read like a dead bus. */
static inline bool w25_sr2_may_be_ff(const struct w25 *w25)
{
	return ((w25->sr | W25_SR_SUS) & W25_SR2) == W25_SR2;
}

static inline bool w25_is_qpi(const struct spi_mem_op *op)
{
	return op->cmd.buswidth == 4;
}

#define w25_err(w25, ...)	dev_err_ratelimited((w25)->nor->dev, __VA_ARGS__)
#define w25_warn(w25, ...)	dev_warn_ratelimited((w25)->nor->dev, __VA_ARGS__)

/* quirks.c */
const struct w25_quirks *w25_find_quirks(struct spi_nor *nor);

/* bus.c */
bool w25_op_setup(struct w25 *w25, struct spi_mem_op *op, enum spi_nor_protocol proto,
		  unsigned int mhz);
bool w25_supports(struct w25 *w25, const struct spi_mem_op *op);
bool w25_supports_reg(struct w25 *w25, u8 opcode, enum spi_mem_data_dir dir, unsigned int len);
int w25_set_qpi(struct w25 *w25, bool qpi);
ssize_t w25_transfer(struct w25 *w25, struct spi_mem_op *op, struct spi_mem_dirmap_desc *map);
int w25_exec(struct w25 *w25, struct spi_mem_op *op);
int w25_send(struct w25 *w25, u8 opcode);
int w25_read_reg(struct w25 *w25, u8 opcode);
int w25_write_reg(struct w25 *w25, u8 opcode, u32 value, unsigned int len);
int w25_read_id(struct w25 *w25);
int w25_check_id(struct w25 *w25);
bool w25_needs_bounce(const void *buf);

/* wait.c */
void w25_job_begin(struct w25 *w25, struct w25_job *job, enum w25_work work, size_t bytes);
void w25_job_postpone(struct w25 *w25, struct w25_job *job, ktime_t by);
void w25_sleep_until(ktime_t due);
int w25_job_poll(struct w25 *w25, struct w25_job *job);
int w25_job_wait(struct w25 *w25, struct w25_job *job);
int w25_wait_idle(struct w25 *w25);
void w25_wait_init(struct w25 *w25);

/* status.c */
int w25_write_enable(struct w25 *w25);
int w25_await_power_up(struct w25 *w25);
int w25_write_disable(struct w25 *w25);
int w25_sr_refresh(struct w25 *w25);
bool w25_sr_has_volatile(const struct w25 *w25, u32 mask);
bool w25_sr_follows_wp(u32 sr);
bool w25_sr_is_permanent(const struct w25 *w25, u32 sr);
bool w25_sr_can_write(const struct w25 *w25);
int w25_sr_update(struct w25 *w25, u32 mask, u32 value, enum w25_persistence persistence);
int w25_sr_detect(struct w25 *w25);
int w25_sr_init(struct w25 *w25);

/* address.c */
int w25_address(struct w25 *w25, struct spi_mem_op *op, bool native, u32 addr);
bool w25_address_reaches_all(const struct w25 *w25);
int w25_address_check(struct w25 *w25, bool native, u32 addr, size_t len);
bool w25_address_is_ready(const struct w25 *w25, bool native, struct w25_range range);
int w25_address_park(struct w25 *w25);
int w25_address_sync(struct w25 *w25);
const char *w25_address_method(const struct w25 *w25);
void w25_address_init(struct w25 *w25);

/* modes.c */
bool w25_command_init(struct w25 *w25, struct w25_command *cmd, u8 native_opcode);
bool w25_supports_addressed(struct w25 *w25, u8 opcode, u8 ndummy, enum spi_mem_data_dir dir);
bool w25_uses_quad(const struct w25 *w25);
bool w25_lacks_qe(const struct w25 *w25);
bool w25_may_send_quad(struct w25 *w25);
unsigned int w25_reads_of(enum w25_read_kind kind);
bool w25_choose_read(struct w25 *w25, unsigned int modes, struct w25_command *best);
int w25_choose_modes(struct w25 *w25);
void w25_forgo_quad(struct w25 *w25);
void w25_map_command(struct w25 *w25, struct w25_command *cmd);
void w25_unmap_command(struct w25 *w25, struct w25_command *cmd);
void w25_modes_init(struct w25 *w25);
void w25_publish_modes(struct w25 *w25);

/* locks.c */
struct w25_range w25_lock_unit(const struct w25 *w25, u32 addr);
bool w25_locks_by_block(const struct w25 *w25);
bool w25_map_has(const struct w25 *w25, struct w25_range range, bool locked);
int w25_map_refresh(struct w25 *w25, struct w25_range range);
int w25_refuse_protected(struct w25 *w25, struct w25_range range);
int w25_check_writable(struct w25 *w25, struct w25_range range);
bool w25_is_locked(const struct w25 *w25, struct w25_range range);
int w25_lock_all_units(struct w25 *w25, bool lock);
int w25_lock_units(struct w25 *w25, struct w25_range range, bool lock);
void w25_locks_init(struct w25 *w25);

/* state.c */
int w25_wake(struct w25 *w25);
int w25_quiesce(struct w25 *w25);
int w25_configure(struct w25 *w25, bool probing);
int w25_restore_read_defaults(struct w25 *w25);
int w25_settle(struct w25 *w25);

/* suspend.c */
void w25_erase_runs(struct w25 *w25, ktime_t now, ktime_t paused);
bool w25_may_suspend(const struct w25 *w25, const struct w25_command *cmd, struct w25_range range);
int w25_suspend_erase(struct w25 *w25);
int w25_resume_erase(struct w25 *w25);
void w25_suspend_init(struct w25 *w25);

/* access.c */
int w25_lock_bus(struct w25 *w25);
void w25_unlock_bus(struct w25 *w25);
int w25_enter(struct w25 *w25);
int w25_enter_busy(struct w25 *w25);
int w25_enter_array(struct w25 *w25, const struct w25_command *cmd, struct w25_range range,
		    u32 slice);
int w25_tidy(struct w25 *w25, int ret);
int w25_leave(struct w25 *w25, int ret);
void w25_release_chip(struct w25 *w25);

/* read.c */
ssize_t w25_read_bounced(struct w25 *w25, const struct w25_command *cmd, u32 addr, size_t len,
			 const u8 **data);
int w25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);

/* verify.c */
bool w25_cells_match(const u8 *cells, const u8 *expected, size_t len);
bool w25_wel_tells(const struct w25 *w25);
int w25_confirm_unprotected(struct w25 *w25, struct w25_range range);
int w25_verify(struct w25 *w25, u32 addr, size_t len, const u8 *expected);

/* program.c */
int w25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);

/* erase.c */
int w25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr);
void w25_erase_init(struct w25 *w25);

/* prove.c */
void w25_prove_commands(struct w25 *w25);
int w25_prove_modes(struct w25 *w25);

/* protect.c */
struct w25_range w25_units_around(const struct w25 *w25, struct w25_range range);
void w25_explain_refusal(struct w25 *w25, struct w25_range wanted, bool has_gap);
int w25_set_range_bits(struct w25 *w25, u32 bits, enum w25_persistence persistence);
int w25_set_range(struct w25 *w25, struct w25_range range, enum w25_guard guard,
		  enum w25_persistence persistence);
int w25_protect_exactly(struct w25 *w25, struct w25_range range);
int w25_set_scheme(struct w25 *w25, bool by_block);
int w25_guard_by_pin(struct w25 *w25);
int w25_lock_down(struct w25 *w25);
bool w25_can_protect(const struct w25 *w25);

/* environment.c */
int w25_environments_add(struct w25_environments *set, struct w25_range range);
bool w25_is_environment(const struct w25 *w25, struct w25_range range);
void w25_find_environments(struct w25 *w25);

/* holes.c */
void w25_forget_holes(struct w25 *w25);
void w25_clients_leave(struct w25 *w25, bool all);
int w25_lock_ioctls_init(struct w25 *w25);

/* otp.c */
void w25_otp_init(struct w25 *w25);
int w25_otp_register_mtd(struct w25 *w25, const struct mtd_partition *parts, int nr_parts);

/* counters.c */
void w25_counters_init(struct w25 *w25);

/* controls.c */
extern const struct attribute_group w25_control_group;

/* range_files.c */
extern const struct attribute_group w25_range_group;

/* sysfs.c */
int w25_sysfs_init(struct w25 *w25);

/* power.c */
int w25_runtime_suspend(struct spi_nor *nor);
int w25_power_init(struct w25 *w25);

/* recover.c */
bool w25_recover(struct spi_nor *nor);

/* lifetime.c */
struct w25 *w25_devm_alloc(struct spi_nor *nor);

#endif /* __W25_H */
