// SPDX-License-Identifier: GPL-2.0
/* A whole chip, put together from its MTDs. Most boards have none that spans it. */

#include <fcntl.h>
#include <sys/param.h>

#include "lib.h"

static struct piece piece_of(const struct mtd *mtd, struct range range, __u32 offset)
{
	return (struct piece){
		range, { .mtd = mtd, .fd = mtd ? open_mtd(mtd, NULL, O_RDONLY) : -1 }, offset
	};
}

/* A writable MTD comes before a read-only one, and then the one that reaches further. */
static bool is_better(const struct mtd *mtd, const struct mtd *other)
{
	if (!other || mtd->is_writable != other->is_writable)
		return !other || mtd->is_writable;

	return end_of(mtd->range) > end_of(other->range);
}

/* The piece that starts at @at. A gap or a read-only one ends where something better begins. */
static struct piece piece_at(const char *chip, __u32 at, __u32 size)
{
	const struct mtd *mtd = NULL, *best = NULL;
	__u32 end;

	while (next_mtd(chip, &mtd))
		if (overlap(mtd->range, (struct range){ at, 1 }) && is_better(mtd, best))
			best = mtd;

	end = best ? end_of(best->range) : size;
	while (next_mtd(chip, &mtd))
		if (mtd->range.start > at && mtd->range.len &&
		    (!best || mtd->is_writable > best->is_writable))
			end = MIN(end, mtd->range.start);

	return piece_of(best, (struct range){ at, end - at }, best ? at - best->range.start : 0);
}

/* A view lasts as long as the program. */
struct view view_of_chip(void)
{
	struct view view = { .size = device_size() };
	const struct mtd *mtd = NULL;
	int count;

	/* Not every ID that the stock driver knows tells the size. */
	for (count = 0; next_mtd(device_path(), &mtd); count++)
		view.size = MAX(view.size, end_of(mtd->range));

	view.pieces = allocate((2 * count + 1) * sizeof(*view.pieces));
	for (__u32 at = 0; at < view.size; at = end_of(view.pieces[view.count++].range))
		view.pieces[view.count] = piece_at(device_path(), at, view.size);

	return view;
}

struct view view_of_mtd(const struct mtd *mtd)
{
	struct view view = { mtd->range.len, allocate(sizeof(*view.pieces)), 1 };

	*view.pieces = piece_of(mtd, (struct range){ 0, view.size }, 0);

	return view;
}

/* Return: an MTD that stands for the view's chip, or NULL if all is a gap. */
const struct mtd *first_mtd(const struct view *view)
{
	for (int i = 0; i < view->count; i++)
		if (view->pieces[i].source.mtd)
			return view->pieces[i].source.mtd;

	return NULL;
}

bool view_covers(const struct view *view, struct range range)
{
	for (int i = 0; i < view->count; i++)
		if (!view->pieces[i].source.mtd && overlap(view->pieces[i].range, range))
			return false;

	return true;
}

void refuse_empty_view(const struct view *view)
{
	if (!first_mtd(view))
		fail(STATUS_NO_DEVICE, "%s has no MTD", leaf_of(device_path()));
}

/* A gap reads as blank. Return: 0 or an errno. */
static int read_pieces(const struct view *view, __u8 *data, struct range range, bool surely)
{
	int ret = 0;

	for (int i = 0; i < view->count && !ret; i++) {
		const struct piece *piece = &view->pieces[i];
		struct range part = common(piece->range, range);
		__u8 *to = data + (part.len ? part.start - range.start : 0);

		part.start += piece->offset - piece->range.start;
		if (!piece->source.mtd)
			memset(to, 0xff, part.len);
		else if (surely)
			ret = read_surely(&piece->source, to, part);
		else
			ret = read_once(piece->source.fd, to, part);
	}

	return ret;
}

/* For the self-test, which is to see the faults. */
int read_view_once(const struct view *view, __u8 *data, struct range range)
{
	return read_pieces(view, data, range, false);
}

void read_view(const struct view *view, __u8 *data, struct range range)
{
	int ret = read_pieces(view, data, range, true);

	if (ret)
		fail(STATUS_FAILED, "cannot read the flash from 0x%x on: %s", range.start,
		     read_error(ret));
}

/* In the result, and as warnings that end in the @consequence. */
void show_gaps(const struct view *view, const char *consequence)
{
	if (!options.json && view_covers(view, (struct range){ 0, view->size }))
		return;

	out_open("gaps", '[');
	for (int i = 0; i < view->count; i++) {
		struct range range = view->pieces[i].range;

		if (view->pieces[i].source.mtd)
			continue;
		out_range(NULL, range);
		warning("no MTD covers 0x%07x-0x%07x, so %s", range.start, end_of(range) - 1,
			consequence);
	}
	out_close();
}
