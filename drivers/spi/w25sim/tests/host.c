// SPDX-License-Identifier: GPL-2.0

#include <linux/ctype.h>
#include <linux/kernel.h>

#include "host.h"

/* A case fails on any violation that it has not asked about. */
void host_exit(struct kunit *test)
{
	struct sim_chip *chip = test->priv;

	if (!chip)
		return;

	KUNIT_EXPECT_EQ_MSG(test, chip->violations.len, 0, "%.*s", chip->violations.len,
			    chip->violations.text);
	sim_chip_destroy(chip);
	test->priv = NULL;
}

/* A new chip in place of the case's last one. */
struct sim_chip *host_chip(struct kunit *test, const char *name)
{
	struct sim_chip *chip;
	char settings[32];

	host_exit(test);
	snprintf(settings, sizeof(settings), "chip=%s", name);
	KUNIT_ASSERT_EQ(test, sim_chip_create(settings, 0, &chip), 0);
	test->priv = chip;
	host_power_cycle(chip);

	return chip;
}

/* A new chip with QE set, whose first page holds its own addresses. */
struct sim_chip *counting_chip(struct kunit *test, const char *name)
{
	struct sim_chip *chip = host_chip(test, name);
	int i;

	for (i = 0; i < 256; i++)
		chip->array[i] = i;
	chip->sr[1] |= SIM_SR2_QE;

	return chip;
}

void host_wait(struct sim_chip *chip, u64 us)
{
	sim_advance(chip, chip->now + us * NSEC_PER_USEC);
}

void host_power_cycle(struct sim_chip *chip)
{
	sim_power_off(chip);
	sim_power_on(chip);
	host_wait(chip, 10000);
}

/**
 * host_frame_at() - run frames
 * @chip: the chip
 * @mhz: the clock
 * @script: hex bytes to send; "?" to read a byte; "x2", "x4" or "x1" to change
 *	the lines and "*" to go on in DTR; ";" between frames
 *
 * Return: the last eight bytes read, as a big-endian number.
 */
u64 host_frame_at(struct sim_chip *chip, u32 mhz, const char *script)
{
	struct sim_burst burst = { .len = 1, .lines = 1, .hz = mhz * 1000000 };
	u64 result = 0;
	u8 byte;

	sim_select(chip, chip->now);
	for (; *script; script++) {
		if (*script == ';') {
			sim_deselect(chip, chip->now);
			sim_select(chip, chip->now);
			burst.lines = 1;
			burst.dtr = false;
		} else if (*script == 'x') {
			burst.lines = *++script - '0';
		} else if (*script == '*') {
			burst.dtr = true;
		} else if (*script == '?') {
			burst.tx = NULL;
			burst.rx = &byte;
			sim_shift(chip, &burst);
			result = result << 8 | byte;
		} else if (isxdigit(*script) && !hex2bin(&byte, script++, 1)) {
			burst.tx = &byte;
			burst.rx = NULL;
			sim_shift(chip, &burst);
		}
	}
	sim_deselect(chip, chip->now);

	return result;
}

/* Return: SR1 and SR2, once the write in @script has had its time. */
u64 status_after(struct sim_chip *chip, const char *script)
{
	FRAME(script);
	host_wait(chip, 20000);

	return FRAME("05 ?; 35 ?");
}

/* Whether a violation has @text in it. The log is emptied. */
bool host_violated(struct sim_chip *chip, const char *text)
{
	bool found = strnstr(chip->violations.text, text, chip->violations.len);

	chip->violations.len = 0;

	return found;
}
