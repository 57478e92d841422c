// SPDX-License-Identifier: GPL-2.0
/*
 * Reading whatever is kept, written back or decided on.
 *
 * A read may be lost on the bus or have a wrong bit, so two in a row must agree. But the stock
 * driver reads a chip that has gone as all ones or all zeroes, every time. So between two such
 * reads, the chip must show a byte with another value: the witness.
 */

#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib.h"

#define READS		4
#define WITNESSES	2

/* A byte that was not @silence: at @at of @fd, and at @place of the chip. */
static struct witness {
	__u8 silence;
	bool is_known;
	bool was_sought;
	int fd;
	__u32 at;
	__u32 place;
} witnesses[WITNESSES] = { { .silence = 0x00 }, { .silence = 0xff } };

static const char *witnessed_chip = "";
static struct ranges changing;

static void forget(struct witness *witness)
{
	if (witness->is_known)
		close(witness->fd);
	witness->is_known = false;
	witness->was_sought = false;
}

/* Return: whether @chip needs witnesses. The W25 driver itself notices a chip that has gone. */
static bool turn_to(const char *chip)
{
	static bool needs_them;
	struct witness *witness;

	if (strcmp(chip, witnessed_chip)) {
		for (witness = witnesses; witness < witnesses + WITNESSES; witness++)
			forget(witness);
		witnessed_chip = chip;
		needs_them = !has_w25_folder(chip);
	}

	return needs_them;
}

static bool is_changing(__u32 place)
{
	for (size_t i = 0; i < changing.count; i++)
		if (overlap(changing.items[i], (struct range){ place, 1 }))
			return true;

	return false;
}

/* Return: whether @data, read from @range of @source, has such a byte. It is the witness then. */
static bool take_from(struct witness *witness, const struct source *source, const __u8 *data,
		      struct range range)
{
	__u32 base = source->mtd->range.start, n = 0;

	while (n < range.len && data[n] == witness->silence)
		n++;
	if (n == range.len || is_changing(base + range.start + n))
		return false;

	forget(witness);
	witness->fd = dup(source->fd);
	witness->at = range.start + n;
	witness->place = base + witness->at;
	witness->is_known = true;

	return true;
}

/* Images and file systems have data at the start of their blocks, boot loaders a little later. */
static bool seek_in(struct witness *witness, const struct mtd *mtd)
{
	struct source source = { .mtd = mtd, .fd = try_open_mtd(mtd) };
	struct range range = { 0, MIN(PAGE, mtd->range.len) };
	bool found = false;
	__u8 page[PAGE];

	if (source.fd < 0)
		return false;

	for (; !found && end_of(range) <= mtd->range.len;
	     range.start += range.start < CHUNK ? MIN_BLOCK : CHUNK)
		found = !is_changing(mtd->range.start + range.start) &&
			!read_once(source.fd, page, range) &&
			take_from(witness, &source, page, range);
	close(source.fd);

	return found;
}

static bool seek(struct witness *witness)
{
	const struct mtd *mtd = NULL;

	while (next_mtd(witnessed_chip, &mtd))
		if (seek_in(witness, mtd))
			return true;

	witness->was_sought = true;

	return false;
}

/* This read may be lost too. */
static bool is_heard(const struct witness *witness)
{
	__u8 byte;

	for (int reads = 0; reads < 2; reads++)
		if (!read_once(witness->fd, &byte, (struct range){ witness->at, 1 }) &&
		    byte != witness->silence)
			return true;

	return false;
}

/* Return: whether @data is the silence of a chip that has answered before. */
static bool has_gone(const struct source *source, const __u8 *data, struct range range)
{
	struct witness *witness;

	if (source->is_otp || !turn_to(source->mtd->chip))
		return false;

	for (witness = witnesses; witness < witnesses + WITNESSES; witness++) {
		bool is_silence = *data == witness->silence && !is_varied(data, range.len);

		if (witness->is_known) {
			/* Others may have erased the byte. */
			if (is_silence && !is_heard(witness) && !seek(witness))
				return true;
		} else if (!take_from(witness, source, data, range) && is_silence &&
			   !witness->was_sought) {
			seek(witness);
		}
	}

	return false;
}

/**
 * expect_changes() - keep the witnesses out of what this program erases and programs
 * @chip: its folder in sysfs
 * @ranges: of the chip; they must last until the next call, which has none once all is written
 */
void expect_changes(const char *chip, struct ranges ranges)
{
	struct witness *witness;

	changing = ranges;
	if (!turn_to(chip))
		return;

	for (witness = witnesses; witness < witnesses + WITNESSES; witness++) {
		if (witness->is_known && is_changing(witness->place))
			forget(witness);
		if (!witness->is_known && !witness->was_sought)
			seek(witness);
	}
}

/* Whether all that was read of @chip so far might have come from one that does not answer. */
static bool may_have_gone(const char *chip)
{
	return turn_to(chip) && !(witnesses[0].is_known && witnesses[1].is_known);
}

/* Before a success that rests on reads alone. */
void doubt_silent_chip(const char *chip)
{
	if (may_have_gone(chip))
		warning("all bytes read the same: the chip is empty, or does not answer");
}

/* Before a copy is kept at @path. A chip may well be blank, but hardly full of zeroes. */
void doubt_empty_copy(const char *chip, const char *path, __u8 byte)
{
	struct stat st;
	bool replaces = !stat(path, &st) && S_ISREG(st.st_mode) && st.st_size;

	if (may_have_gone(chip) && (replaces || !byte))
		fail(STATUS_FAILED,
		     "all bytes read the same, as if the chip did not answer; %s stays as it is",
		     path);

	doubt_silent_chip(chip);
}

static int read_chunk(const struct source *source, __u8 *data, struct range range)
{
	static __u8 again[CHUNK];
	int ret = read_once(source->fd, data, range);

	for (int reads = 1; !ret && reads < READS; reads++) {
		if (has_gone(source, data, range))
			return ENXIO;

		ret = read_once(source->fd, again, range);
		if (!ret && !memcmp(data, again, range.len))
			return 0;
		memcpy(data, again, range.len);
	}

	return ret ?: EBADMSG;
}

/* Return: 0, or an errno for read_error(). */
int read_surely(const struct source *source, __u8 *data, struct range range)
{
	int ret;

	for (__u32 done = 0; done < range.len; done += CHUNK) {
		struct range chunk = { range.start + done, MIN(CHUNK, range.len - done) };

		ret = read_chunk(source, data + done, chunk);
		if (ret)
			return ret;
	}

	return 0;
}

const char *read_error(int err)
{
	if (err == EBADMSG)
		return "no two reads agree; stop what writes there, or run 'w25ctl selftest'";

	return err == ENXIO ? "the chip does not answer" : strerror(err);
}
