// SPDX-License-Identifier: GPL-2.0
/*
 * The coding of protected ranges. Only the decoder knows the datasheets'
 * tables. All else searches its results, and so cannot disagree with it.
 */

#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "range.h"

/* SR1 of the parts up to 8 MiB, and of the 32 MiB ones. */
#define W25_SMALL_BP	GENMASK(4, 2)
#define W25_SMALL_TB	BIT(5)
#define W25_SMALL_SEC	BIT(6)
#define W25_LARGE_BP	GENMASK(5, 2)
#define W25_LARGE_TB	BIT(6)

#define W25_CODES	64

struct w25_range w25_range_between(u32 start, u32 end)
{
	return start < end ? (struct w25_range){ start, end - start } : (struct w25_range){};
}

struct w25_range w25_range_common(struct w25_range a, struct w25_range b)
{
	return w25_range_between(max(a.start, b.start), min(w25_range_end(a), w25_range_end(b)));
}

bool w25_range_contains(struct w25_range outer, struct w25_range inner)
{
	return w25_range_common(outer, inner).len == inner.len;
}

/* Return: false if the sum has a gap; @range then spans it. */
bool w25_range_add(struct w25_range *range, struct w25_range more)
{
	struct w25_range old = range->len ? *range : more;

	*range = w25_range_between(min(old.start, more.start),
				   max(w25_range_end(old), w25_range_end(more)));

	return range->len <= old.len + more.len;
}

/* Return: false if two pieces remain; @range is then the larger one. */
bool w25_range_remove(struct w25_range *range, struct w25_range less)
{
	struct w25_range below = w25_range_common(*range, w25_range_between(0, less.start));
	struct w25_range above = w25_range_common(*range,
						  w25_range_between(w25_range_end(less), U32_MAX));

	*range = below.len > above.len ? below : above;

	return !below.len || !above.len;
}

/* A set of sectors has a bit for each 4 KiB. Here @range must be whole sectors. */
void w25_sectors_assign(unsigned long *sectors, struct w25_range range, bool value)
{
	if (value)
		bitmap_set(sectors, range.start / SZ_4K, range.len / SZ_4K);
	else
		bitmap_clear(sectors, range.start / SZ_4K, range.len / SZ_4K);
}

/* Whether the bit for any byte of @range has @value. */
bool w25_sectors_have(const unsigned long *sectors, struct w25_range range, bool value)
{
	unsigned int first = range.start / SZ_4K, end = DIV_ROUND_UP(w25_range_end(range), SZ_4K);

	if (value)
		return find_next_bit(sectors, end, first) < end;

	return find_next_zero_bit(sectors, end, first) < end;
}

/* The first run of sectors from @addr on; the empty range if there is none. */
struct w25_range w25_sectors_next(const struct w25_part *part, const unsigned long *sectors,
				  u32 addr)
{
	unsigned int count = part->size / SZ_4K;
	unsigned int first = find_next_bit(sectors, count, addr / SZ_4K);

	return w25_range_between(first * SZ_4K, find_next_zero_bit(sectors, count, first) * SZ_4K);
}

/* The smallest range that holds all of the set. */
struct w25_range w25_sectors_span(const struct w25_part *part, const unsigned long *sectors)
{
	unsigned int count = part->size / SZ_4K;
	unsigned int first = find_first_bit(sectors, count);

	if (first == count)
		return (struct w25_range){};

	return w25_range_between(first * SZ_4K, (find_last_bit(sectors, count) + 1) * SZ_4K);
}

static bool w25_is_sec_bp6(const struct w25_part *part, u32 sr)
{
	return part->size <= W25_BANK_SIZE && sr & W25_SMALL_SEC &&
	       FIELD_GET(W25_SMALL_BP, sr) == 6;
}

/* Whether the datasheet's table has a row for these bits. */
bool w25_range_listed(const struct w25_part *part, u32 sr)
{
	unsigned int bp = FIELD_GET(W25_SMALL_BP, sr);

	if (sr & W25_SR_CMP && !(part->features & W25_HAS_CMP))
		return false;
	if (part->size == SZ_512K)
		return (sr & (W25_SR_CMP | W25_SMALL_SEC)) != W25_SR_CMP || bp < 4 || bp == 7;

	return !w25_is_sec_bp6(part, sr);
}

/* The length that BP and SEC select, before CMP is applied. */
static u32 w25_selected_len(const struct w25_part *part, u32 sr)
{
	bool large = part->size > W25_BANK_SIZE;
	unsigned int bp = large ? FIELD_GET(W25_LARGE_BP, sr) : FIELD_GET(W25_SMALL_BP, sr);
	/* Three BP bits have six steps below the whole chip. */
	u32 step = large ? SZ_64K : max_t(u32, SZ_64K, part->size >> 6);

	if (!bp)
		return 0;
	if (large || !(sr & W25_SMALL_SEC))
		return min(step << (bp - 1), part->size);

	/* Unlisted, BP=6 may mean 32 KiB or all; take whichever protects more. */
	if (bp == 7 || (!w25_range_listed(part, sr) && bp == 6 && !(sr & W25_SR_CMP)))
		return part->size;

	return min_t(u32, SZ_4K << (bp - 1), SZ_32K);
}

/* The range that the status word @sr protects while WPS is 0. */
struct w25_range w25_range_decode(const struct w25_part *part, u32 sr)
{
	bool bottom = sr & (part->size > W25_BANK_SIZE ? W25_LARGE_TB : W25_SMALL_TB);
	u32 len = w25_selected_len(part, sr);

	if (sr & W25_SR_CMP) {
		len = part->size - len;
		bottom = !bottom;
	}

	return bottom ? w25_range_between(0, len) : w25_range_between(part->size - len, part->size);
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

/* Of the ranges on offer, the largest within a set of sectors; in a tie, the lower one. */
struct w25_range w25_range_within(const struct w25_part *part, const unsigned long *sectors)
{
	struct w25_range best = {};
	unsigned int n;

	for (n = 0; n < W25_CODES; n++) {
		struct w25_range offer = w25_range_decode(part, w25_code(n));

		if (w25_range_listed(part, w25_code(n)) &&
		    (offer.len > best.len || (offer.len == best.len && offer.start < best.start)) &&
		    !w25_sectors_have(sectors, offer, false))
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
