/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a part is.
 *
 * This folder knows the datasheets: which parts there are, how SFDP tells them
 * apart, what their status bits protect and how long their work takes. It has
 * no state, no bus and no locks, so KUnit can call all of it.
 *
 * A new part is a row in rows.h. A difference between parts is a field of
 * struct w25_part or a W25_HAS_* bit, never a test of the size or the name.
 */
#ifndef __W25_PART_H
#define __W25_PART_H

#include <linux/types.h>

#include "range.h"
#include "regs.h"

enum w25_generation {
	W25_GEN_UNKNOWN,
	W25_GEN_BV,
	W25_GEN_FV,
	W25_GEN_JV,
	W25_GEN_RV,
	W25_GEN_FW,
	W25_GEN_JW,
	W25_GEN_NW,
	W25_GEN_PW,
} __packed;

#define W25_HAS_SR2		BIT(0)	/* 35h */
#define W25_HAS_SR3		BIT(1)	/* 15h, 11h */
#define W25_HAS_WRSR_PAIR	BIT(2)	/* 01h takes SR1 and SR2 */
#define W25_HAS_VOLATILE_SR	BIT(3)	/* 50h */
#define W25_HAS_SRL		BIT(4)	/* SRP1 with SRP0 is not permanent */
#define W25_HAS_QUAD_IO		BIT(5)	/* 77h, and EBh even if SFDP does not list it */
#define W25_HAS_4B_WRITES	BIT(6)	/* 12h, 21h, DCh: an SFDP without them is another part's */
#define W25_HAS_READ_PARAMS	BIT(7)	/* C0h works in SPI mode, on EBh and EDh */
#define W25_HAS_WRSR2		BIT(8)	/* 31h; a one-byte 01h spares SR2 */
#define W25_HAS_CMP		BIT(9)
#define W25_HAS_OTP		BIT(10)	/* 42h, 44h, 48h */
#define W25_HAS_WPS		BIT(11)	/* and 36h, 39h, 3Dh, 7Eh, 98h */
#define W25_HAS_HOLD_RST	BIT(12)
#define W25_HAS_DTR		BIT(13)	/* BDh, EDh */
#define W25_HAS_QPI		BIT(14)
#define W25_HAS_EITHER_WRSR	BIT(15)	/* a chip that ignores the pair takes 31h */
#define W25_HAS_WP_IN_QUAD	BIT(16)	/* /WP may count although QE is set */
#define W25_MAY_LACK_WPS	BIT(17)	/* the bit is reserved on some holders of the ID */
#define W25_HAS_EAR		BIT(18)	/* C5h, C8h */
#define W25_HAS_DIE_SELECT	BIT(19)	/* C2h */
#define W25_SAID_SRL		BIT(20)	/* by its datasheet; for writes, that is not trusted */
#define W25_IS_LOOK_ALIKE	BIT(21)	/* another maker's, with an SFDP layout of its own */
#define W25_HAS_RESET		BIT(22)	/* 66h, 99h */
#define W25_LACKS_WP		BIT(23)	/* it has no /WP pin */
/* These are not in the rows' features; probe adds them. */
#define W25_IS_BANKED		BIT(24)	/* it is larger than one bank */
#define W25_IS_STACKED		BIT(25)	/* it has several dies */
#define W25_HAS_DRV		BIT(26)	/* it is known what the values of DRV mean */
#define W25_HAS_SUSPEND		BIT(27)
#define W25_HAS_UNIQUE_ID	BIT(28)
#define W25_SHOWS_WEL		BIT(29)	/* some controllers keep a write enable to themselves */
#define W25_CAN_PARK		BIT(30)	/* the address mode can be changed and read */
#define W25_CAN_PROTECT		BIT(31)	/* all bits of the protection can be changed and read */

/* What keeps a chip busy. */
enum w25_work {
	W25_WORK_STATUS,
	W25_WORK_PAGE,
	W25_WORK_4K,
	W25_WORK_32K,
	W25_WORK_64K,
	W25_WORK_CHIP,
	W25_WORK_COUNT
};

struct w25_time {
	u32 typ_us;
	u32 max_us;
};

/**
 * struct w25_clocks - clock limits in MHz; 0 stands for @max
 * @max: that of most commands
 * @slow_read: 03h and 13h
 * @dual_io: BBh
 * @quad_out: 6Bh, which is also taken for 32h
 * @quad_io: EBh with the six dummy clocks of power-up
 * @qpi: reads in QPI mode
 * @dtr: reads at double transfer rate
 *
 * The supply voltage is not known. Commands that the stock driver sends have the limit
 * from 3.0 V on, as a board that needs a lower one has a slower clock already. Nothing
 * vouches for @qpi and @dtr in that way, so they hold from the lowest voltage on.
 */
struct w25_clocks {
	u8 max;
	u8 slow_read;
	u8 dual_io;
	u8 quad_out;
	u8 quad_io;
	u8 qpi;
	u8 dtr;
};

/**
 * struct w25_signature - what the SFDP basic table of a generation says
 * @first_minor: its lowest minor revision
 * @last_minor: its highest minor revision
 * @qers: a bit for each way to set QE that it may name; revision 1.0 names none
 */
struct w25_signature {
	u8 first_minor;
	u8 last_minor;
	u8 qers;
};

/**
 * struct w25_layout - how the status bits select a protected range
 * @bp: the BP bits in SR1
 * @tb: the TB bit
 * @sec: the SEC bit, or 0
 * @step: what BP=1 protects without SEC
 * @sec_all: the lowest BP that protects everything with SEC
 * @copies: the bits select the same range in each of this many equal parts of the chip
 * @unproved: no source says whether @copies is right
 * @unlisted: by CMP and SEC, a bit for each value of BP that the datasheet has no row for
 */
struct w25_layout {
	u8 bp;
	u8 tb;
	u8 sec;
	u32 step;
	u8 sec_all;
	u8 copies;
	bool unproved;
	u8 unlisted[2][2];
};

/**
 * struct w25_part - the chips that an ID and an SFDP table cannot tell apart
 * @name: all of them, as far as they are known
 * @id: the three JEDEC ID bytes
 * @size: in bytes
 * @reported_size: a wrong size that its SFDP is known to give, or 0
 * @die_size: the size of each die if there are several, else 0
 * @features: W25_HAS_* bits
 * @generation: %W25_GEN_UNKNOWN marks what every holder of @id can do
 * @lists_qpi: only the 4-4-4 read in its SFDP tells it from an older generation
 * @rpmc: the SFDP lists an RPMC table
 * @ecc_unit: bytes that must be programmed together to keep their error correction, or 0
 * @chip_erase_s: the typical and the longest time of a chip erase
 * @times: those of other work, for w25_work_time()
 * @layout: of the protection
 * @clocks: its limits
 * @drive_strengths: what the values of DRV mean, ending in NULL; NULL if not known
 */
struct w25_part {
	const char *name;
	u32 id;
	u32 size;
	u32 reported_size;
	u32 die_size;
	u32 features;
	enum w25_generation generation;
	bool lists_qpi;
	bool rpmc;
	u8 ecc_unit;
	u16 chip_erase_s[2];
	const struct w25_time *times;
	const struct w25_layout *layout;
	const struct w25_clocks *clocks;
	const char * const *drive_strengths;
};

/**
 * struct w25_sfdp - what is taken from a chip's SFDP
 * @size: bytes up to the end of the last table; 0 without a valid header
 * @problem: why the tables were not believed, or NULL
 * @rpmc: the RPMC table, within the data, or NULL
 * @no_suspend: the table denies that an erase can be suspended
 * @erase_run_us: the least time from a resume to the next suspend, or 0
 */
struct w25_sfdp {
	unsigned int size;
	const char *problem;
	const u8 *rpmc;
	bool no_suspend;
	u32 erase_run_us;
};

static inline unsigned int w25_sector_count(const struct w25_part *part)
{
	return part->size / SZ_4K;
}

static inline bool w25_is_stacked(const struct w25_part *part)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_W25_ALL_CHIPS) && part->die_size;
}

/* How many times a protected range is repeated in the chip. */
static inline unsigned int w25_range_copies(const struct w25_part *part)
{
	return w25_is_stacked(part) ? part->layout->copies : 1;
}

static inline unsigned int w25_die_count(const struct w25_part *part)
{
	return w25_is_stacked(part) ? part->size / part->die_size : 1;
}

/* table.c: the parts, made from rows.h */
const struct w25_part *w25_next_part(u32 id, const struct w25_part *previous);
const struct w25_part *w25_find_part(u32 id, enum w25_generation generation, bool rpmc);
const struct w25_part *w25_find_claim(u32 id);
struct w25_time w25_work_time(const struct w25_part *part, enum w25_work work);
const struct w25_signature *w25_signature(enum w25_generation generation);

/* sfdp.c: which part a chip is */
const struct w25_part *w25_identify(u32 id, const u8 *data, struct w25_sfdp *sfdp);

/*
 * range_bits.c: the ranges that BP, TB, SEC and CMP protect. Such a range lies in
 * the first w25_range_period() bytes, and is repeated in each further period.
 */
u32 w25_range_period(const struct w25_part *part);
void w25_range_mark(const struct w25_part *part, struct w25_range range, unsigned long *sectors);
u32 w25_range_overlap(const struct w25_part *part, struct w25_range range, struct w25_range other);
struct w25_range w25_range_decode(const struct w25_part *part, u32 sr);
bool w25_range_listed(const struct w25_part *part, u32 sr);
int w25_range_encode(const struct w25_part *part, struct w25_range range, bool prefer_cmp);
int w25_range_follow(const struct w25_part *part, struct w25_range range, u32 sr, bool splits_cmp);
bool w25_range_next(const struct w25_part *part, struct w25_range *range);
struct w25_range w25_range_within(const struct w25_part *part, const unsigned long *sectors,
				  struct w25_range core, bool with_cmp);
void w25_range_nearest(const struct w25_part *part, struct w25_range wanted,
		       struct w25_range *inside, struct w25_range *around);
struct w25_range w25_lock_unit(const struct w25_part *part, u32 addr);

/* erase_plan.c: which erase commands cover a range */
u32 w25_erase_size(const struct w25_part *part, enum w25_work work);
enum w25_work w25_plan_erase(const struct w25_part *part, unsigned int usable, u32 range_start,
			     u32 range_end);

#endif /* __W25_PART_H */
