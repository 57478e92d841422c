// SPDX-License-Identifier: GPL-2.0
/*
 * Reading whatever is kept, written back or decided on.
 *
 * A read may be lost on the bus or have a wrong bit, so two in a row must agree. But the stock
 * driver reads a chip that has gone as all ones or all zeroes, every time. So between two such
 * reads, the chip must show a page that has data in it: the witness.
 */

#include <sys/param.h>
#include <sys/stat.h>

#include "lib.h"

#define READS	4

static struct {
	int fd;
	__u32 at;
	bool known;
} witness;

/* What flash_changes() was when the witness was last seen, or last looked for in vain. */
static unsigned int seen_at = UINT_MAX;

static void note_witness(int fd, __u32 at)
{
	witness.fd = fd;
	witness.at = at;
	witness.known = true;
	seen_at = flash_changes();
}

static bool shows_data(int fd, __u32 at)
{
	__u8 page[PAGE];

	if (read_once(fd, page, (struct range){ at, PAGE }) || !is_varied(page, PAGE))
		return false;

	note_witness(fd, at);

	return true;
}

/* Images and file systems have data at the start of their blocks. */
static bool find_witness(const char *chip)
{
	const struct mtd *mtd = NULL;

	while (next_mtd(chip, &mtd)) {
		int fd = try_open_mtd(mtd);

		for (__u32 at = 0; fd >= 0 && at + PAGE <= mtd->range.len; at += CHUNK)
			if (shows_data(fd, at))
				return true;
		close_mtd(fd);
	}

	return false;
}

/* Whether a chip that has shown data shows none now, although this program has not erased it. */
static bool has_gone(const char *chip)
{
	bool unchanged = seen_at == flash_changes();

	if (has_w25_folder(chip) || (unchanged && !witness.known))
		return false;
	if ((witness.known && shows_data(witness.fd, witness.at)) || find_witness(chip))
		return false;
	if (unchanged)
		return true;

	witness.known = false;
	seen_at = flash_changes();

	return false;
}

/* Whether all that was read of @chip so far might have come from one that does not answer. */
static bool may_have_gone(const char *chip)
{
	return !has_w25_folder(chip) && !witness.known;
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
		if (!is_varied(data, range.len) && has_gone(source->mtd->chip))
			return ENXIO;

		ret = read_once(source->fd, again, range);
		if (!ret && !memcmp(data, again, range.len))
			return 0;
		memcpy(data, again, range.len);
	}

	return ret ?: EBADMSG;
}

/* Return: 0, or an errno for read_error(). @source must stay open. */
int read_surely(const struct source *source, __u8 *data, struct range range)
{
	int ret;

	for (__u32 done = 0; done < range.len; done += CHUNK) {
		struct range chunk = { range.start + done, MIN(CHUNK, range.len - done) };

		ret = read_chunk(source, data + done, chunk);
		if (ret)
			return ret;
	}

	for (__u32 at = 0; !source->is_otp && !witness.known && at + PAGE <= range.len; at += PAGE)
		if (is_varied(data + at, PAGE))
			note_witness(source->fd, range.start + at);

	return 0;
}

const char *read_error(int err)
{
	if (err == EBADMSG)
		return "no two reads agree; stop what writes there, or run 'w25ctl selftest'";

	return err == ENXIO ? "the chip does not answer" : strerror(err);
}
