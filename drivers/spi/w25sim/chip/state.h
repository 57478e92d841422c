/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chip's state, private to this folder. It is data, and calls nothing.
 * Any file may read it; the other headers say who changes what.
 */
#ifndef __W25SIM_CHIP_STATE_H
#define __W25SIM_CHIP_STATE_H

#include "frame.h"
#include "parts.h"

enum sim_timing { SIM_TYPICAL, SIM_MAXIMUM, SIM_INSTANT, SIM_UNEVEN };

/**
 * struct sim_job - internal work; its effect is applied when it ends
 * @work: its kind
 * @addr: the first cell that a program or erase changes
 * @len: how many it changes
 * @first: where in its page a program starts
 * @count: how many bytes it was sent, at most a page
 * @security: whether those are in the security registers, not in the array
 * @suspendable: whether 75h may interrupt it
 * @data: the page to program, or the status registers to store
 * @registers: bit n is set if a status write covers register n
 * @total_ns: its whole duration
 * @end: when it ends; while suspended, the time that it still needs
 */
struct sim_job {
	enum sim_work work;
	u32 addr;
	u32 len;
	u32 first;
	u32 count;
	bool security;
	bool suspendable;
	u8 data[SIM_PAGE] __aligned(sizeof(long));
	u8 registers;
	u64 total_ns;
	u64 end;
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
	u64 ecc_units_spoilt;
	u64 rpmc_types[4];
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
	u8 flipped_opcode;
	u32 miss_after;		/* either is heard rightly so many more times first */
	bool has_stuck_cell;
	bool stuck_level;
	u32 stuck_cell;		/* the address of its byte */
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

/* What each die has for itself. Most chips are one die. */
struct sim_die {
	bool wel;
	u64 resumed_at;
	struct sim_job job;
	struct sim_job suspended;
};

/* What has happened to a page since its erase. Bit n stands for its nth ECC unit. */
struct sim_ecc_page {
	u16 programmed;
	u16 spoilt;
};

/* All that power-up and reset clear. */
struct sim_volatile {
	bool volatile_write;
	bool volatile_over_wel;	/* that 50h came after 06h */
	bool stuck_volatile;	/* a 50h that the host has reason to think gone */
	bool ads;
	bool qpi;
	bool power_down;
	u8 ear;
	u8 wrap;
	u8 read_params;
	u8 last_opcode;
	const struct sim_command *continuous;
	struct sim_die dies[SIM_MAX_DIES];
	struct sim_rpmc rpmc;
};

/**
 * struct sim_switches - what a chip may do either way; the settings of these names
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
 * @tear_in_order: a program that is cut short has done its bytes in the order of their sending
 * @suspend_keeps_wel: WEL stays set while work is suspended
 * @resume_sets_wel: WEL is 1 again after a resume
 * @early_status_bits: the bits of a stored status write show while it is busy
 * @volatile_after_wel: a status write after 06h and 50h is volatile
 * @volatile_lb: an LB bit of a volatile write clears at a reset
 * @drops_whole_pair: a part that takes one byte after 01h ignores two wholly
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
	bool tear_in_order;
	bool suspend_keeps_wel;
	bool resume_sets_wel;
	bool early_status_bits;
	bool volatile_after_wel;
	bool volatile_lb;
	bool drops_whole_pair;
};

struct sim_chip {
	/* Which chip it is, from its settings */
	struct sim_part part;
	const struct sim_command *commands[2][256];	/* by QPI and opcode */
	u32 size;
	u32 die_size;
	unsigned int die_count;
	u32 die_skew_us;
	u8 id[3];
	u8 sfdp[2 * SIM_PAGE];		/* only other makers' tables use the second half */
	struct sim_switches switches;
	bool deaf[256];			/* the opcodes that it never hears */
	bool own_suspend_bit;		/* SR2.2 shows a suspended program, and SUS does not */
	bool noisy_suspend;		/* every read in a suspend gives noise */
	bool rpmc_in_sr1;		/* RPMC shows as BUSY, and excludes the array */
	u8 rpmc_bad_counter;		/* the status for a counter that it lacks, or 0 */
	int start_registers[3];		/* SR1 to SR3 to store at a start; negative for no wish */
	unsigned long start_states;	/* the states to enter at a start, as bits */

	/* What is done to it past the bus */
	enum sim_timing timing;
	u32 time_percent;
	bool wp_low;
	bool hold_low;
	struct sim_faults faults;
	struct rnd_state random;
	u8 last_reply[48];		/* what an attacker on the bus has recorded of RPMC */

	/* What outlasts the power */
	u8 *array;			/* NULL if the blocks are allocated one by one */
	u8 **blocks;			/* NULL for a block that was never written */
	u8 *blank_block;
	struct sim_ecc_page *ecc;	/* NULL without ECC */
	u8 security[3 * SIM_PAGE] __aligned(sizeof(long));
	u8 unique_id[8];
	u8 upper_unique_ids[SIM_MAX_DIES - 1][8];
	u8 stored[3];
	struct sim_counter counters[SIM_COUNTERS];

	/* Power and time */
	bool powered;
	u64 now;
	u64 deaf_until;
	u64 writable_at;
	u64 first_frame_at;		/* since power-up; U64_MAX before it */

	/* What a reset puts back */
	u8 sr[3];
	DECLARE_BITMAP(locks, SIM_MAX_UNITS);
	struct sim_volatile v;
	struct sim_die *die;		/* the active one */

	/* The bus */
	struct sim_frame frame;
	u8 in[SIM_PAGE];		/* the frame's data; later bytes replace earlier ones */

	/* What it has seen */
	struct sim_stats stats;
	struct sim_log violations;
	struct sim_log protection_log;
	u64 logged_protection;
};

static inline bool sim_has(const struct sim_chip *chip, u32 features)
{
	return (chip->part.features & features) == features;
}

static inline unsigned int sim_active_die(const struct sim_chip *chip)
{
	return chip->die - chip->v.dies;
}

static inline const u8 *sim_unique_id(const struct sim_chip *chip, unsigned int die)
{
	return die ? chip->upper_unique_ids[die - 1] : chip->unique_id;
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

#endif /* __W25SIM_CHIP_STATE_H */
