/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chip model. It has no clock and no lock of its own: the caller passes
 * the time in, in nanoseconds, and serialises all calls.
 */
#ifndef __W25SIM_CHIP_H
#define __W25SIM_CHIP_H

#include <linux/bitmap.h>
#include <linux/math64.h>
#include <linux/prandom.h>
#include <linux/sizes.h>
#include <linux/time64.h>
#include <linux/types.h>

#define SIM_PAGE		256
#define SIM_SECURITY_SIZE	(3 * SIM_PAGE)
#define SIM_MAX_UNITS		542
#define SIM_COUNTERS		4
#define SIM_RPMC_TABLE_AT	0xf0

#define SIM_SR1_BUSY		0x01
#define SIM_SR1_WEL		0x02
#define SIM_SR1_SRP0		0x80
#define SIM_SR2_SRP1		0x01
#define SIM_SR2_QE		0x02
#define SIM_SR2_LB0		0x04
#define SIM_SR2_LB		0x38
#define SIM_SR2_CMP		0x40
#define SIM_SR2_SUS		0x80
#define SIM_SR3_ADS		0x01
#define SIM_SR3_ADP		0x02
#define SIM_SR3_WPS		0x04

/* What a part has. */
#define SIM_SR3			BIT(0)
#define SIM_QPI			BIT(1)
#define SIM_DTR			BIT(2)
#define SIM_RESET		BIT(3)
#define SIM_WORD_READS		BIT(4)	/* E7h, E3h */
#define SIM_4BYTE		BIT(5)	/* ADS, EAR, 4-byte reads */
#define SIM_4BYTE_WRITES	BIT(6)
#define SIM_WPS			BIT(7)
#define SIM_RV			BIT(8)	/* SRL, LB0, one byte per 01h, C0h in SPI mode */
#define SIM_QPI_ID		BIT(9)	/* memory type 60h in QPI mode */
#define SIM_FIXED_QE		BIT(10)
#define SIM_ALIGNED_QUAD	BIT(11)
#define SIM_RPMC		BIT(12)
#define SIM_NO_WP		BIT(13)	/* no /WP pin */
#define SIM_BV_ID		BIT(14)	/* the ID of a part that needs two bytes in 01h */

enum sim_work {
	SIM_IDLE,
	SIM_WRITE_STATUS,
	SIM_PROGRAM,
	SIM_ERASE_4K,
	SIM_ERASE_32K,
	SIM_ERASE_64K,
	SIM_ERASE_CHIP,
	SIM_FIRST_BYTE,		/* tBP1; only an index into the times */
	SIM_SUSPENDING,
};

enum sim_timing { SIM_TYPICAL, SIM_MAXIMUM, SIM_INSTANT };

#define SIM_UNLISTED	U32_MAX

/**
 * struct sim_part - one datasheet
 * @name: as the "chip" parameter takes it
 * @id: the answer to 9Fh
 * @features: SIM_* bits
 * @factory: SR1 to SR3 at delivery
 * @sr3_writable: the bits that 11h changes
 * @sfdp_minor: revision of the basic parameter table
 * @mhz: the clock limit of most commands
 * @read_mhz: that of 03h and 13h
 * @set_mhz: that of reads for which C0h has set 2, 4, 6 and more dummy clocks
 * @low_vcc_mhz: that of such reads in QPI mode at the lowest supply voltage
 * @next_byte_ns: tBP2, typical and maximum
 * @times_us: typical and maximum, by &enum sim_work
 * @protect_kib: protected KiB with CMP=0, by BP and SEC as one number
 */
struct sim_part {
	const char *name;
	u8 id[3];
	u32 features;
	u8 factory[3];
	u8 sr3_writable;
	u8 sfdp_minor;
	u8 mhz;
	u8 read_mhz;
	u8 set_mhz[4];
	u8 low_vcc_mhz[4];
	u16 next_byte_ns[2];
	u32 times_us[SIM_SUSPENDING][2];
	const u32 *protect_kib;
};

/**
 * struct sim_job - internal work; its effect is applied when it ends
 * @work: its kind
 * @cells: what a program or erase changes
 * @len: how many of them
 * @suspendable: whether 75h may interrupt it
 * @data: the page to program, or the status registers to store
 * @registers: bit n is set if a status write covers register n
 * @total_ns: its whole duration
 * @end: when it ends; while suspended, the time that it still needs
 */
struct sim_job {
	enum sim_work work;
	u8 *cells;
	u32 len;
	bool suspendable;
	u8 data[SIM_PAGE] __aligned(sizeof(long));
	u8 registers;
	u64 total_ns;
	u64 end;
};

struct sim_chip;

enum sim_address { SIM_NO_ADDR, SIM_ADDR, SIM_ADDR_3, SIM_ADDR_4 };

#define SIM_IN_SPI		BIT(0)
#define SIM_IN_QPI		BIT(1)
#define SIM_NEEDS_WEL		BIT(2)
#define SIM_WHILE_BUSY		BIT(3)
#define SIM_WHILE_SUSPENDED	BIT(4)
#define SIM_MODE_BYTE		BIT(5)
#define SIM_IS_DTR		BIT(6)
#define SIM_ARRAY_READ		BIT(7)
#define SIM_WRAPS		BIT(8)	/* as 77h says, in SPI mode */
#define SIM_BURST		BIT(9)	/* always wraps, as C0h says */
#define SIM_SEARCH		BIT(10)	/* a host must send it to find a chip at all */

/**
 * struct sim_command - one row of the instruction tables
 * @opcode: its first byte
 * @flags: SIM_IN_SPI and the like
 * @needs: features of the part
 * @address: its address length
 * @addr_lines: lines of address and mode byte in SPI mode; 0 is 1
 * @data_lines: lines of the data in SPI mode; 0 is 1
 * @dummy: dummy clocks after the mode byte, in SPI mode
 * @min_in: the fewest data bytes that it takes
 * @max_in: the most; U8_MAX for any number
 * @arg: for the handlers
 * @out: supplies data for the host
 * @done: acts on the command, once chip select has risen after whole bytes
 */
struct sim_command {
	u8 opcode;
	u16 flags;
	u32 needs;
	enum sim_address address;
	u8 addr_lines;
	u8 data_lines;
	u8 dummy;
	u8 min_in;
	u8 max_in;
	u8 arg;
	void (*out)(struct sim_chip *chip, u8 *buf, u32 len);
	void (*done)(struct sim_chip *chip);
};

enum sim_phase { SIM_OPCODE, SIM_ADDRESS, SIM_MODE, SIM_DUMMY, SIM_DATA, SIM_DEAF };

/* What has happened since chip select fell. */
struct sim_frame {
	enum sim_phase phase;
	const struct sim_command *cmd;
	u8 lines;
	bool dtr;
	u8 shifter;
	u8 bits;		/* collected in, or still to leave, the shifter */
	u8 left;		/* address bytes or dummy clocks */
	u8 addr_bytes;
	u32 addr;
	u32 count;		/* data bytes */
	u32 hz;			/* the fastest that it was clocked */
	u64 clocks;
	bool searching;		/* a blind look for the chip; not a violation */
	bool complained;
	u8 floating;		/* the levels of undriven lines; bit n is IOn */
	u8 previous;		/* the opcode of the frame before */
};

/* Bytes that the host shifts in one way. Without @tx its lines float high. */
struct sim_burst {
	const u8 *tx;
	u8 *rx;
	u32 len;
	u8 lines;
	bool dtr;
	u32 hz;
};

struct sim_log {
	char text[SZ_8K];
	u32 len;
};

struct sim_stats {
	u64 opcodes[256];
	u64 ops;
	u64 nv_status_writes;
	u64 volatile_status_writes;
	u64 busy_ns;
	u64 bus_ns;
	u64 bus_clocks;
	u64 data_clocks;
	u64 suspends;
	u64 min_resume_gap_ns;
	u64 refused;
	u64 ignored;
	u64 dirmap_reads;
	u64 dirmap_writes;
};

/* The counts run down to the event that they stand for; 0 is off. */
struct sim_faults {
	u32 fail_op;
	u32 fail_op_after;
	u32 cut_at_op;
	u32 host_reset_at_op;
	u32 cut_in_program;
	u32 cut_in_erase;
	u32 rpmc_corrupt;
	u32 rpmc_replay;
	u32 rpmc_stuck;
	u32 rpmc_fatal;
	u32 rpmc_slow;
	u64 cut_time;
	bool host_in_reset;
	bool stuck_busy;
	bool no_wel;
	bool vanished;
	u8 pulled_down;		/* bit n is IOn */
	u8 missed_opcode;
};

enum { SIM_BLANK, SIM_TEMPORARY, SIM_PERMANENT };

/* Only bytes, as it is stored in state files. The value is big-endian. */
struct sim_counter {
	u8 state;
	u8 value[4];
	u8 root_key[32];
};

struct sim_rpmc {
	u8 hmac_keys[SIM_COUNTERS][32];
	bool has_key[SIM_COUNTERS];
	u8 frame[64];
	u32 len;
	u8 reply[49];
	bool busy;
	bool stuck;
	u64 end;
};

/* All that power-up and reset clear. */
struct sim_volatile {
	bool wel;
	bool volatile_write;
	bool stuck_volatile;	/* a 50h that the host has reason to think gone */
	bool ads;
	bool qpi;
	bool power_down;
	u8 ear;
	u8 wrap;
	u8 read_params;
	u8 last_opcode;
	const struct sim_command *continuous;
	u64 resumed_at;
	struct sim_job job;
	struct sim_job suspended;
	struct sim_rpmc rpmc;
};

/**
 * struct sim_switches - what a chip may do either way; the module parameters of these names
 * @ear_4b: 4-byte opcodes replace the EAR in 3-byte mode too
 * @exit_4b_sets_ear: leaving 4-byte mode sets the EAR to 1
 * @reserved_ones: reserved bits read as 1
 * @refusal_clears_wel: a refused write clears WEL
 * @reset_ends_lock_down: a reset drops a volatile SRP1 or SRL
 * @stores_all_registers: a stored status write stores the other registers' live bits too
 * @wp_with_qe: /WP is obeyed while QE is 1
 * @sticky_volatile_enable: 50h stays armed until a status write is taken
 * @no_program_in_suspend: a program during an erase suspend is ignored
 * @miso_low: an undriven IO1 reads 0 in a frame that continues a read
 * @late_power_up: tPUW starts at the first frame after power-up
 * @low_vcc: QPI reads have the clock limits of the lowest supply voltage
 */
struct sim_switches {
	bool ear_4b;
	bool exit_4b_sets_ear;
	bool reserved_ones;
	bool refusal_clears_wel;
	bool reset_ends_lock_down;
	bool stores_all_registers;
	bool wp_with_qe;
	bool sticky_volatile_enable;
	bool no_program_in_suspend;
	bool miso_low;
	bool late_power_up;
	bool low_vcc;
};

struct sim_chip {
	const struct sim_part *part;
	const struct sim_command *commands[2][256];	/* by QPI and opcode */
	u32 size;
	u8 id[3];
	u8 sfdp[SIM_PAGE];
	enum sim_timing timing;
	u32 time_percent;
	bool wp_low;
	struct sim_switches switches;

	u8 *array;
	u8 security[SIM_SECURITY_SIZE] __aligned(sizeof(long));
	u8 unique_id[8];
	u8 stored[3];
	struct sim_counter counters[SIM_COUNTERS];

	bool powered;
	u64 now;
	u64 deaf_until;
	u64 writable_at;
	u64 first_frame_at;	/* since power-up; U64_MAX before it */
	u8 sr[3];
	DECLARE_BITMAP(locks, SIM_MAX_UNITS);
	struct sim_volatile v;
	struct sim_frame frame;
	u8 in[SIM_PAGE];	/* the frame's data; later bytes replace earlier ones */

	struct sim_faults faults;
	u8 last_reply[48];	/* what an attacker on the bus has recorded */
	struct rnd_state random;
	struct sim_stats stats;
	struct sim_log violations;
	struct sim_log protection_log;
	u64 logged_protection;
};

static inline bool sim_has(const struct sim_chip *chip, u32 features)
{
	return (chip->part->features & features) == features;
}

static inline bool sim_count_down(u32 *count)
{
	return *count && !--*count;
}

static inline u64 sim_duration(const struct sim_chip *chip, u64 typ_ns, u64 max_ns)
{
	u64 ns = chip->timing == SIM_MAXIMUM ? max_ns : typ_ns;

	if (chip->timing == SIM_INSTANT)
		return 0;

	return chip->time_percent == 100 ? ns : div_u64(ns * chip->time_percent, 100);
}

static inline void sim_refuse_write(struct sim_chip *chip)
{
	chip->stats.refused++;
	chip->v.wel &= !chip->switches.refusal_clears_wel;
}

/* The byte that @lines lines carry while they stay at @levels, whose bit n is line n. */
static inline u8 sim_steady_byte(u8 levels, u8 lines)
{
	u8 mask = BIT(lines) - 1;

	return (levels & mask) * (0xff / mask);
}

/* parts.c */
const struct sim_part *sim_find_part(const char *name);

/* sfdp.c */
void sim_build_sfdp(struct sim_chip *chip);

/* log.c */
__printf(2, 3) void sim_log(struct sim_log *log, const char *fmt, ...);
__printf(2, 3) void sim_violation(struct sim_chip *chip, const char *fmt, ...);

/* protect.c */
u32 sim_unit_count(const struct sim_chip *chip);
u32 sim_unit_at(const struct sim_chip *chip, u32 addr);
bool sim_protected_range(const struct sim_chip *chip, u32 *start, u32 *len);
bool sim_is_protected(const struct sim_chip *chip, u32 addr, u32 len);
void sim_protection_changed(struct sim_chip *chip);
void sim_read_lock(struct sim_chip *chip, u8 *buf, u32 len);
void sim_set_lock(struct sim_chip *chip);

/* rpmc.c */
void sim_rpmc_advance(struct sim_chip *chip);
void sim_rpmc_abandon(struct sim_chip *chip);
void sim_rpmc_op1(struct sim_chip *chip);
void sim_rpmc_op2(struct sim_chip *chip, u8 *buf, u32 len);

/* jobs.c */
void sim_apply_status(struct sim_chip *chip, const u8 *values, u8 registers, bool store);
void sim_start_job(struct sim_chip *chip, enum sim_work work, u32 bytes);
void sim_advance(struct sim_chip *chip, u64 now);
bool sim_shows_busy(const struct sim_chip *chip);
void sim_suspend(struct sim_chip *chip);
void sim_resume(struct sim_chip *chip);
void sim_reset(struct sim_chip *chip);
void sim_power_off(struct sim_chip *chip);
void sim_power_on(struct sim_chip *chip);
bool sim_powers_up_late(const struct sim_chip *chip);

/* status.c */
u8 sim_status(const struct sim_chip *chip, unsigned int n);
void sim_read_status(struct sim_chip *chip, u8 *buf, u32 len);
void sim_write_status(struct sim_chip *chip);
void sim_write_enable(struct sim_chip *chip);
void sim_write_disable(struct sim_chip *chip);
void sim_volatile_enable(struct sim_chip *chip);

/* array.c */
void sim_read_array(struct sim_chip *chip, u8 *buf, u32 len);
void sim_program(struct sim_chip *chip);
void sim_erase(struct sim_chip *chip);
void sim_read_security(struct sim_chip *chip, u8 *buf, u32 len);
void sim_write_security(struct sim_chip *chip);

/* modes.c */
void sim_read_jedec_id(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_device_id(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_unique_id(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_sfdp(struct sim_chip *chip, u8 *buf, u32 len);
void sim_read_ear(struct sim_chip *chip, u8 *buf, u32 len);
void sim_write_ear(struct sim_chip *chip);
void sim_set_ads(struct sim_chip *chip);
void sim_set_qpi(struct sim_chip *chip);
void sim_set_wrap(struct sim_chip *chip);
void sim_set_read_params(struct sim_chip *chip);
void sim_power_down(struct sim_chip *chip);
void sim_wake(struct sim_chip *chip);
void sim_warm_reset(struct sim_chip *chip);
void sim_software_reset(struct sim_chip *chip);

/* commands.c */
void sim_index_commands(struct sim_chip *chip);
unsigned int sim_dummy_clocks(const struct sim_chip *chip, const struct sim_command *cmd);
unsigned int sim_clock_limit(const struct sim_chip *chip, const struct sim_command *cmd);

/* decode.c */
void sim_select(struct sim_chip *chip, u64 now);
u32 sim_shift(struct sim_chip *chip, const struct sim_burst *burst);
void sim_deselect(struct sim_chip *chip, u64 now);

/* chip.c */
struct sim_chip *sim_chip_create(const struct sim_part *part);
void sim_chip_destroy(struct sim_chip *chip);
int sim_leave_in(struct sim_chip *chip, const char *states);

/* nvram.c */
#define SIM_NVRAM_MAX	SZ_2K

size_t sim_nvram_save(const struct sim_chip *chip, u8 *buf);
int sim_nvram_load(struct sim_chip *chip, const u8 *buf, size_t len);

#endif /* __W25SIM_CHIP_H */
