// SPDX-License-Identifier: GPL-2.0
/* The self-test's checks that read the cells: whether reads agree, and how large the chip is. */

#include <sys/param.h>

#include "selftest.h"

#define SAMPLES	32

/* The most demanding trait of the read command is the likeliest cause. */
static const char *likely_cause(const char *mode)
{
	if (*mode == '4')
		return "The controller may not do QPI: remove winbond,qpi.";
	if (strchr(mode, 'D'))
		return "The controller may not do DTR: remove winbond,fastest-read.";
	if (!*mode || mode[3] != '1')
		return "The controller may send addresses on one line: set spi-tx-bus-width to 1.";
	if (mode[6] != '1')
		return "A data line may be bad: set spi-rx-bus-width to 1.";

	return "The wiring may be bad.";
}

const char *advice_for_reads(void)
{
	static char text[256];
	bool large = device_size() > 16 << 20 && strcmp(fact("addressing"), "4-byte-mode");

	sprintf(text, "%s%s Also try a lower spi-max-frequency.", likely_cause(fact("read_mode")),
		large ? " Or it may read a chip this large only in 4-byte mode." : "");

	return text;
}

/*
 * Read %SAMPLE bytes into @data; then again, and in pieces that start and end anywhere.
 * Return: what is wrong, or NULL.
 */
const char *read_fault(const struct view *chip, __u32 start, __u8 *data)
{
	static const struct range pieces[] = {
		{ 0, SAMPLE }, { 1, 255 }, { 3, 1 }, { 254, 517 }, { 2047, 2 }, { 2048, 2048 },
		{ 4093, 3 },
	};
	int ret = read_view_once(chip, data, (struct range){ start, SAMPLE });
	__u8 again[SAMPLE];

	for (size_t i = 0; i < sizeof(pieces) / sizeof(*pieces) && !ret; i++) {
		ret = read_view_once(chip, again,
				     (struct range){ start + pieces[i].start, pieces[i].len });
		if (!ret && memcmp(again, data + pieces[i].start, pieces[i].len))
			return i ? "overlapping reads disagree" : "two reads differ";
	}

	return ret ? strerror(ret) : NULL;
}

/* Most samples lie across a boundary, so also across each of 16 MiB and between dies. */
void check_reads(const struct view *chip, __u32 scratch)
{
	__u32 starts[SAMPLES + 2] = { [SAMPLES] = chip->size - SAMPLE, scratch };
	int count = SAMPLES + 1 + !!scratch, with_data = 0;
	__u8 data[SAMPLE];

	for (int n = 1; n < SAMPLES; n++)
		starts[n] = n * (chip->size / SAMPLES) - SAMPLE / 2;

	for (int n = 0; n < count; n++) {
		const char *fault = read_fault(chip, starts[n], data);
		struct range sample = { starts[n], SAMPLE };

		/* What a file system writes to may rightly change between two reads. */
		if (fault && !user_of(device_path(), sample, WRITERS)) {
			judge("reads", FAIL, advice_for_reads(), "from 0x%x on: %s", starts[n],
			      fault);
			return;
		}
		with_data += !fault && is_varied(data, SAMPLE);
	}

	if (with_data)
		judge("reads", PASS, NULL, "repeated and overlapping reads agree in %d places",
		      count);
	else if (!has_w25_driver())
		judge("reads", NOTE, "A chip that does not answer would look the same.",
		      "no data was found to compare");
	else
		judge("reads", SKIP, NULL, "no data was found to compare");
}

/**
 * struct halves - what comparing the chip's halves has shown
 * @differ: they are not the same cells
 * @upper_data: where they differ, the upper one is not blank
 * @twins: some data stands in both
 */
struct halves {
	bool differ;
	bool upper_data;
	bool twins;
};

static void compare_halves(const struct view *chip, struct range low, struct halves *halves)
{
	struct range high = { low.start + chip->size / 2, low.len };
	static __u8 lower[CHUNK], upper[CHUNK];

	if (!view_covers(chip, low) || !view_covers(chip, high) ||
	    read_view_once(chip, lower, low) || read_view_once(chip, upper, high))
		return;

	if (memcmp(lower, upper, low.len)) {
		halves->differ = true;
		halves->upper_data |= !is_blank(upper, low.len);
	} else {
		halves->twins |= is_varied(lower, low.len);
	}
}

void judge_small_die(const char *evidence)
{
	judge("size", FAIL, "The chip seems smaller than its ID says. Do not write to it.", "%s",
	      evidence);
}

static enum size_doubt note_equal_halves(void)
{
	judge("size", NOTE,
	      "It has two copies, or is smaller than its ID says. A blank --scratch can tell.",
	      "the upper half reads exactly as the lower one");

	return SIZE_SUSPECT;
}

/*
 * A die that is smaller than its ID ignores the highest address bit, and so shows its cells twice.
 * @claimed is the size in its SFDP, or 0. Return: what is left for the writes to tell.
 */
enum size_doubt check_size(const struct view *chip, __u32 claimed, __u32 scratch)
{
	__u32 half = chip->size / 2;
	struct halves halves = {};
	bool claims_less = claimed && claimed < chip->size;
	char text[96];

	for (__u32 at = 0; at < half; at += half / SAMPLES)
		compare_halves(chip, (struct range){ at, SAMPLE }, &halves);
	compare_halves(chip, (struct range){ scratch % half / CHUNK * CHUNK, MIN(CHUNK, half) },
		       &halves);
	/* A board with two copies of its firmware looks the same in most places. */
	for (__u32 at = 0; at < half && halves.twins && !halves.differ; at += CHUNK)
		compare_halves(chip, (struct range){ at, MIN(CHUNK, half) }, &halves);

	sprintf(text, "its SFDP says %s; --scratch can show whether that is true",
		size_text(claimed));
	if (halves.differ && (halves.upper_data || !claims_less))
		judge("size", PASS, NULL, "the two halves of the chip differ");
	else if (halves.twins && !halves.differ && claims_less)
		judge_small_die("the upper half reads exactly as the lower one");
	else if (halves.twins && !halves.differ)
		return note_equal_halves();
	else if (options.scratch)
		return SIZE_UNKNOWN;
	else if (claims_less)
		judge_small_die(text);
	else
		judge("size", SKIP, NULL, "no data was found to tell the halves apart");

	return SIZE_JUDGED;
}
