// SPDX-License-Identifier: GPL-2.0
/*
 * The coding of protected ranges. Only the decoder knows the datasheets'
 * tables. All else searches its results, and so cannot disagree with it.
 */

#include <linux/align.h>
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "part.h"

#define W25_CODES	64

u32 w25_range_period(const struct w25_part *part)
{
	return part->size / w25_range_copies(part);
}

/* Add @range and its repeats to a set. */
void w25_range_mark(const struct w25_part *part, struct w25_range range, unsigned long *sectors)
{
	for (; range.start < part->size; range.start += w25_range_period(part))
		w25_sectors_assign(sectors, range, true);
}

/* Return: how many bytes of @other lie in @range and its repeats. */
u32 w25_range_overlap(const struct w25_part *part, struct w25_range range, struct w25_range other)
{
	u32 bytes = 0;

	for (; range.start < part->size; range.start += w25_range_period(part))
		bytes += w25_range_common(range, other).len;

	return bytes;
}

static bool w25_range_is_within(const struct w25_part *part, struct w25_range range,
				const unsigned long *sectors)
{
	for (; range.start < part->size; range.start += w25_range_period(part))
		if (w25_sectors_have(sectors, range, false))
			return false;

	return true;
}

static unsigned int w25_bp(const struct w25_layout *layout, u32 sr)
{
	return (sr & layout->bp) >> __ffs(layout->bp);
}

/* Whether the datasheet's table has a row for these bits. */
bool w25_range_listed(const struct w25_part *part, u32 sr)
{
	const struct w25_layout *layout = part->layout;
	bool cmp = sr & W25_SR_CMP, sec = sr & layout->sec;

	if (cmp && !(part->features & W25_HAS_CMP))
		return false;

	return !(layout->unlisted[cmp][sec] & BIT(w25_bp(layout, sr)));
}

/* The length that BP and SEC select, before CMP is applied. */
static u32 w25_selected_len(const struct w25_part *part, u32 sr)
{
	const struct w25_layout *layout = part->layout;
	unsigned int bp = w25_bp(layout, sr);

	if (!bp)
		return 0;
	if (!(sr & layout->sec))
		return min(layout->step << (bp - 1), w25_range_period(part));

	/* Unlisted, BP=6 may mean 32 KiB or all; take whichever protects more. */
	if (bp >= layout->sec_all ||
	    (!w25_range_listed(part, sr) && bp == 6 && !(sr & W25_SR_CMP)))
		return part->size;

	return min_t(u32, SZ_4K << (bp - 1), SZ_32K);
}

/* The range that the status word @sr protects while WPS is 0. */
struct w25_range w25_range_decode(const struct w25_part *part, u32 sr)
{
	bool bottom = sr & part->layout->tb;
	u32 len = w25_selected_len(part, sr), period = w25_range_period(part);

	if (sr & W25_SR_CMP) {
		len = period - len;
		bottom = !bottom;
	}

	return bottom ? w25_range_between(0, len) : w25_range_between(period - len, period);
}

/* The status bits of code @n; the first half has CMP clear. */
static u32 w25_code(unsigned int n)
{
	return FIELD_PREP(W25_SR_BP_TB_SEC, n % (W25_CODES / 2)) |
	       FIELD_PREP(W25_SR_CMP, n / (W25_CODES / 2));
}

/**
 * w25_range_encode() - find status bits that protect exactly a range
 * @part: the part
 * @range: the range
 * @prefer_cmp: the value for CMP, where there is a choice
 *
 * Return: a listed combination of the bits in %W25_SR_RANGE, or -EINVAL.
 */
int w25_range_encode(const struct w25_part *part, struct w25_range range, bool prefer_cmp)
{
	unsigned int n;

	for (n = 0; n < W25_CODES; n++) {
		u32 sr = w25_code(n) ^ (prefer_cmp ? W25_SR_CMP : 0);

		if (w25_range_listed(part, sr) &&
		    w25_range_equal(w25_range_decode(part, sr), range))
			return sr;
	}

	return -EINVAL;
}

/*
 * As w25_range_encode(), for a chip that has @sr now. Where CMP needs a write of its own,
 * flipping it briefly protects nothing of what the two ranges share, whichever write
 * comes first. Otherwise CMP is left clear, as most software does not know it.
 */
int w25_range_follow(const struct w25_part *part, struct w25_range range, u32 sr, bool splits_cmp)
{
	bool shares = w25_range_common(w25_range_decode(part, sr), range).len;

	return w25_range_encode(part, range, splits_cmp && shares && sr & W25_SR_CMP);
}

static u64 w25_range_rank(struct w25_range range)
{
	return (u64)range.len << 32 | range.start;
}

/**
 * w25_range_next() - step through the ranges on offer, by length and then start
 * @part: the part
 * @range: the previous range, at first the empty one; replaced by the next
 *
 * Return: false after the last.
 */
bool w25_range_next(const struct w25_part *part, struct w25_range *range)
{
	u64 after = w25_range_rank(*range), best = U64_MAX;
	unsigned int n;

	for (n = 0; n < W25_CODES; n++) {
		struct w25_range offer = w25_range_decode(part, w25_code(n));
		u64 rank = w25_range_rank(offer);

		if (w25_range_listed(part, w25_code(n)) && rank > after && rank < best) {
			best = rank;
			*range = offer;
		}
	}

	return best != U64_MAX;
}

/* Of the ranges on offer, the largest within @sectors that has @core in it; in a tie, the lower. */
struct w25_range w25_range_within(const struct w25_part *part, const unsigned long *sectors,
				  struct w25_range core, bool with_cmp)
{
	struct w25_range best = {};
	unsigned int n;

	for (n = 0; n < (with_cmp ? W25_CODES : W25_CODES / 2); n++) {
		struct w25_range offer = w25_range_decode(part, w25_code(n));

		if (w25_range_listed(part, w25_code(n)) &&
		    (offer.len > best.len || (offer.len == best.len && offer.start < best.start)) &&
		    w25_range_contains(offer, core) && w25_range_is_within(part, offer, sectors))
			best = offer;
	}

	return best;
}

/* Of the ranges on offer, the largest @inside @wanted and the smallest @around it. */
void w25_range_nearest(const struct w25_part *part, struct w25_range wanted,
		       struct w25_range *inside, struct w25_range *around)
{
	*around = (struct w25_range){};
	do {
		if (w25_range_contains(wanted, *around))
			*inside = *around;
	} while (!w25_range_contains(*around, wanted) && w25_range_next(part, around));
}

/* What one block lock covers at @addr: a sector in a die's first and last block, else a block. */
struct w25_range w25_lock_unit(const struct w25_part *part, u32 addr)
{
	u32 die_size = part->size / w25_die_count(part), in_die = addr & (die_size - 1);
	u32 size = in_die < SZ_64K || in_die >= die_size - SZ_64K ? SZ_4K : SZ_64K;

	return (struct w25_range){ ALIGN_DOWN(addr, size), size };
}
