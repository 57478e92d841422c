// SPDX-License-Identifier: GPL-2.0
/* The self-test's checks that program and erase. Ranges count from the start of the area. */

#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "selftest.h"

#define MAX_SHIFT	8

static struct scratch *scratch;
/* What the checks write, what the area should hold by now, and what it does. */
static __u8 pattern[CHUNK], expected[CHUNK], found[CHUNK];

static struct range in_mtd(struct range range)
{
	return (struct range){ scratch->area.start + range.start, range.len };
}

/* No two stretches of it are alike, so a misplaced one shows. */
static void make_pattern(void)
{
	unsigned int seed = now_us();

	for (size_t i = 0; i < sizeof(pattern); i++)
		pattern[i] = rand_r(&seed) >> 8;
}

/* These two return 0 or an errno, and give the time in @us. */
static int erase(struct range range, __u64 *us)
{
	__u64 begun = now_us();
	int ret = erase_flash(scratch->target.fd, in_mtd(range));

	*us = now_us() - begun;
	memset(expected + range.start, 0xff, range.len);

	return ret;
}

static int program(struct range range, __u64 *us)
{
	__u64 begun = now_us();
	int ret = program_flash(scratch->target.fd, pattern + range.start, in_mtd(range));

	*us = now_us() - begun;
	memcpy(expected + range.start, pattern + range.start, range.len);

	return ret;
}

/* Return: whether the whole area reads as expected. */
static bool is_right(void)
{
	return !read_once(scratch->target.fd, found, scratch->area) &&
	       !memcmp(found, expected, scratch->area.len);
}

/* The bus and other tasks take time too, so the driver must have seen the chip that slow. */
static void judge_time(const char *check, __u32 size, __u64 us, __u32 typical_us)
{
	const char *text = scratch->target.is_w25 ? read_attr("w25/work_done") : NULL;
	const char *what = size == PAGE ? "a page" : "one";
	char typical[48] = "";
	struct work work;

	while (text && next_work(&text, &work)) {
		if (work.size != size || MIN(us, work.slowest_us) <= work.limit_us)
			continue;

		judge(check, TOO_SLOW, "The chip is worn, or is not what its ID says.",
		      "%s took %.2f ms; the datasheet allows %.2f", what, us / 1000.0,
		      work.limit_us / 1000.0);
		return;
	}

	if (scratch->target.timing.known)
		sprintf(typical, "; %.2f ms is typical", typical_us / 1000.0);
	judge(check, PASS, NULL, "%s took %.2f ms%s", what, us / 1000.0, typical);
}

static void judge_error(const char *check, int err)
{
	judge(check, FAIL, "The kernel log may say more.", "%s", strerror(err));
}

static bool is_shifted(struct range range)
{
	for (int by = 1; by <= MAX_SHIFT; by++)
		if (!memcmp(found + range.start, pattern + range.start + by, PAGE) ||
		    !memcmp(found + range.start + by, pattern + range.start, PAGE))
			return true;

	return false;
}

/* A block that was programmed with the pattern reads as something else. */
static void explain_program(struct range block)
{
	__u32 at = area_in_chip(scratch).start + block.start;
	__u8 data[SAMPLE];
	const char *fault = read_fault(scratch->chip, at, data);

	if (fault)
		judge("program", FAIL, advice_for_reads(), "after a program, %s", fault);
	else if (is_shifted(block))
		judge("program", FAIL, "The controller sends too many dummy clocks, or too few.",
		      "the bytes read back shifted");
	else if (!strcmp(fact("program_mode"), "1S-1S-4S"))
		judge("program", FAIL,
		      "The controller may send on one line: remove winbond,quad-program.",
		      "a program on four lines reads back wrong");
	else
		judge("program", FAIL, advice_for_reads(), "a program reads back wrong%s",
		      has_w25_driver() ? "" : ", or the chip protects it unknown to the driver");
}

/* As little as can be is at stake until a program has been seen to work. */
static struct range first_block(void)
{
	struct range block = { 0, scratch->target.block };

	for (; block.start < scratch->area.len; block.start += block.len)
		if (is_blank(expected + block.start, block.len))
			return block;

	return (struct range){ 0, block.len };
}

/* One byte, a stretch that starts and ends within pages, and whole pages. */
static void check_program(struct range block)
{
	const struct range pieces[] = {
		{ block.start, 1 },
		{ block.start + 1, 2 * PAGE + 76 },
		{ block.start + 2 * PAGE + 77, PAGE - 77 },
		{ block.start + 3 * PAGE, block.len - 3 * PAGE },
	};
	__u64 us;
	int ret = erase(block, &us);

	if (!ret && !is_right()) {
		judge("erase", FAIL,
		      has_w25_driver() ? advice_for_reads() :
		      "It may be protected, which the stock driver does not always see.",
		      "an erased block does not read as blank");
		return;
	}

	for (size_t i = 0; i < sizeof(pieces) / sizeof(*pieces) && !ret; i++)
		ret = program(pieces[i], &us);
	if (ret)
		judge_error("program", ret);
	else if (!is_right())
		explain_program(block);
	else
		judge_time("program", PAGE, us / (block.len / PAGE - 3),
			   scratch->target.timing.page_us);
}

/* @block holds the pattern, which must not show in the other half of the chip. */
static void check_other_half(struct range block, bool size_is_open)
{
	__u32 at = area_in_chip(scratch).start + block.start, half = scratch->chip->size / 2;
	struct range twin = { at ^ half, PAGE };
	bool seen = view_covers(scratch->chip, twin) && !read_view_once(scratch->chip, found, twin);

	if (seen && !memcmp(found, pattern + block.start, PAGE))
		judge_small_die("what is written in one half shows in the other");
	else if (size_is_open && seen)
		judge("size", PASS, NULL, "what is written in one half does not show in the other");
	else if (size_is_open)
		judge("size", SKIP, NULL, "no MTD reaches the same place in the other half");
}

/* Have the pattern in all of the area. Return: 0 or an errno. */
static int fill(void)
{
	struct range block = { 0, scratch->target.block };
	int ret = 0;
	__u64 us;

	for (; block.start < scratch->area.len && !ret; block.start += block.len) {
		if (!memcmp(expected + block.start, pattern + block.start, block.len))
			continue;
		if (!is_blank(expected + block.start, block.len))
			ret = erase(block, &us);
		ret = ret ?: program(block, &us);
	}

	return ret ?: is_right() ? 0 : EIO;
}

/* It must blank its cells, and leave their neighbours in the area alone. */
static void check_erase(const struct erase *kind)
{
	struct range range = { kind->size < scratch->area.len ? kind->size : 0, kind->size };
	char check[32];
	__u64 us;
	int ret;

	sprintf(check, "erase %s", size_text(kind->size));
	if (kind->size > scratch->area.len) {
		judge(check, SKIP, NULL, "the partition has no such block");
		return;
	}

	ret = fill() ?: erase(range, &us);
	if (ret)
		judge_error(check, ret);
	else if (!is_right())
		judge(check, FAIL, "The chip is worn, or is not what its ID says.",
		      "it left data, or took other cells");
	else
		judge_time(check, kind->size, us, kind->us);
}

/* Return: a place outside the area that can be read, with a length of 0 if there is none. */
static struct range place_to_read(void)
{
	struct range range = { 0, SAMPLE };

	for (; range.start < scratch->chip->size; range.start += SAMPLE)
		if (view_covers(scratch->chip, range) && !overlap(range, area_in_chip(scratch)))
			return range;

	return (struct range){};
}

/* Read @place again and again while a child erases the area. Return: whether it stayed right. */
static bool read_during_erase(struct range place, __u64 *longest_us, int *err)
{
	__u8 before[SAMPLE], during[SAMPLE];
	bool right = true;
	int status = 0;
	pid_t child;
	__u64 us;

	*err = read_view_once(scratch->chip, before, place);
	child = fork();
	if (!child)
		_exit(erase((struct range){ 0, scratch->area.len }, &us));

	/* The driver's timeout bounds the erase. */
	while (child > 0 && !waitpid(child, &status, WNOHANG)) {
		us = now_us();
		*err = *err ?: read_view_once(scratch->chip, during, place);
		us = now_us() - us;
		*longest_us = us > *longest_us ? us : *longest_us;
		right &= *err || !memcmp(before, during, SAMPLE);
		usleep(2000);
	}
	memset(expected, 0xff, scratch->area.len);
	if (!*err && (child < 0 || status))
		*err = WIFEXITED(status) && child > 0 ? WEXITSTATUS(status) : EINTR;

	return right;
}

static void check_suspend(void)
{
	const char *advice = "This chip's suspend is not Winbond's: remove winbond,erase-suspend.";
	struct range place = place_to_read();
	__u64 longest_us = 0;
	bool right;
	int ret;

	if (strcmp(fact("erase_suspend"), "1") || !place.len) {
		judge("suspend", SKIP, NULL, place.len ? "not in use" : "nothing else can be read");
		return;
	}

	ret = fill();
	right = ret || read_during_erase(place, &longest_us, &ret);
	if (ret)
		judge("suspend", FAIL, advice, "%s", strerror(ret));
	else if (!right)
		judge("suspend", FAIL, advice, "a read during an erase gave other bytes");
	else if (!is_right())
		judge("suspend", FAIL, advice, "an erase that was suspended left data");
	else
		judge("suspend", PASS, NULL, "reads during an erase took up to %.2f ms",
		      longest_us / 1000.0);
}

static bool may_go_on(void)
{
	return !has_failed() && !deferred_signal();
}

/* The caller puts the area's bytes back. */
void check_writes(struct scratch *given, bool size_is_open)
{
	const struct timing *timing = &given->target.timing;
	struct range block;

	scratch = given;
	make_pattern();
	memcpy(expected, scratch->saved, sizeof(expected));

	block = first_block();
	scratch->changed = block;
	check_program(block);
	scratch->reads_back = !has_failed();
	if (may_go_on())
		check_other_half(block, size_is_open);
	if (may_go_on())
		scratch->changed = (struct range){ 0, scratch->area.len };
	for (int kind = 0; kind < timing->count && may_go_on(); kind++)
		check_erase(&timing->erases[kind]);
	if (may_go_on())
		check_suspend();
}
