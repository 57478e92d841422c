// SPDX-License-Identifier: GPL-2.0
/* The keys of the settings, and the values that each takes. */

#include "look_alike.h"
#include "settings.h"
#include "sfdp.h"
#include "start.h"

#define SIM_TEXT(key)	{ #key, offsetof(struct sim_settings, key), false }
#define SIM_SWITCH(key)	{ #key, offsetof(struct sim_settings, switches.key), true }

static const struct sim_key {
	const char *name;
	size_t offset;
	bool is_switch;
} sim_keys[] = {
	SIM_TEXT(chip),
	SIM_TEXT(size),
	SIM_TEXT(sr1),
	SIM_TEXT(sr2),
	SIM_TEXT(sr3),
	SIM_TEXT(id),
	SIM_TEXT(sfdp),
	SIM_TEXT(wp),
	SIM_TEXT(hold),
	SIM_TEXT(timing),
	SIM_TEXT(die_skew_us),
	SIM_TEXT(left_in),
	SIM_TEXT(deaf),
	SIM_TEXT(look_alike),
	SIM_TEXT(rpmc_bad_counter),
	SIM_SWITCH(ear_4b),
	SIM_SWITCH(exit_4b_sets_ear),
	SIM_SWITCH(reserved_ones),
	SIM_SWITCH(refusal_clears_wel),
	SIM_SWITCH(reset_ends_lock_down),
	SIM_SWITCH(stores_all_registers),
	SIM_SWITCH(wp_with_qe),
	SIM_SWITCH(sticky_volatile_enable),
	SIM_SWITCH(no_program_in_suspend),
	SIM_SWITCH(miso_low),
	SIM_SWITCH(late_power_up),
	SIM_SWITCH(low_vcc),
	SIM_SWITCH(tear_in_order),
	SIM_SWITCH(suspend_keeps_wel),
	SIM_SWITCH(resume_sets_wel),
	SIM_SWITCH(early_status_bits),
	SIM_SWITCH(volatile_after_wel),
	SIM_SWITCH(volatile_lb),
	SIM_SWITCH(drops_whole_pair),
};

static int sim_bad_setting(const char *name, const char *wanted)
{
	pr_err("w25sim: %s must be %s\n", name, wanted);

	return -EINVAL;
}

static const struct sim_key *sim_find_key(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_keys); i++)
		if (!strcmp(name, sim_keys[i].name))
			return &sim_keys[i];

	return NULL;
}

/* A switch without a value is on. */
static int sim_parse_setting(char *word, struct sim_settings *settings)
{
	const char *name = strsep(&word, "="), *value = word;
	const struct sim_key *key = sim_find_key(name);
	void *field;

	if (!key) {
		pr_err("w25sim: the chip has no setting '%s'\n", name);
		return -EINVAL;
	}

	field = (u8 *)settings + key->offset;
	if (key->is_switch) {
		if (kstrtobool(value ? value : "1", field))
			return sim_bad_setting(name, "0 or 1");
	} else {
		if (!value)
			return sim_bad_setting(name, "given a value");
		*(const char **)field = value;
	}

	return 0;
}

/* Cut @text up into @settings, over their defaults. Return: 0 or -EINVAL. */
int sim_parse_settings(char *text, struct sim_settings *settings)
{
	int ret;

	*settings = (struct sim_settings){
		.chip = "w25q64fv",
		.wp = "high",
		.hold = "high",
		.timing = "typ",
		.die_skew_us = "200",
		.switches.ear_4b = true,
	};

	while (text) {
		char *word = strsep(&text, " \t\n");

		if (!*word)
			continue;
		ret = sim_parse_setting(word, settings);
		if (ret)
			return ret;
	}

	return 0;
}

/* Fill in @part. Return: 0, or -EINVAL with the reason logged. */
int sim_choose_part(const struct sim_settings *settings, struct sim_part *part)
{
	const struct sim_part *named = sim_find_part(settings->chip);
	u32 mib;

	if (!named)
		return sim_bad_setting("chip", "one of the emulated parts, such as w25q64fv");

	*part = *named;
	if (settings->size && (kstrtou32(settings->size, 10, &mib) || sim_resize_part(part, mib)))
		return sim_bad_setting("size", "a power of 2 from 1 to 256, or to 16 without SR3");

	return 0;
}

/* Return: 0 or -EINVAL. */
int sim_set_timing(struct sim_chip *chip, const char *name)
{
	if (!strcmp(name, "typ"))
		chip->timing = SIM_TYPICAL;
	else if (!strcmp(name, "max"))
		chip->timing = SIM_MAXIMUM;
	else if (!strcmp(name, "uneven"))
		chip->timing = SIM_UNEVEN;
	else if (!strcmp(name, "instant"))
		chip->timing = SIM_INSTANT;
	else
		return -EINVAL;

	return 0;
}

/* Return: 0 or -EINVAL. */
int sim_set_pin(bool *is_low, const char *level)
{
	if (strcmp(level, "high") && strcmp(level, "low"))
		return -EINVAL;

	*is_low = !strcmp(level, "low");

	return 0;
}

/* No @text, like -1, keeps what the register has. */
static bool sim_parse_register(const char *text, int *value)
{
	*value = -1;

	return !text || (!kstrtoint(text, 0, value) && *value >= -1 && *value <= U8_MAX);
}

static bool sim_parse_hex(const char *text, u8 *buf, size_t min, size_t max)
{
	size_t len = strlen(text);

	return !(len % 2) && len >= 2 * min && len <= 2 * max && !hex2bin(buf, text, len / 2);
}

static int sim_set_bad_counter(struct sim_chip *chip, const char *text)
{
	u32 status;

	if (kstrtou32(text, 0, &status) || (status != 2 && status != 4 && status != 6))
		return -EINVAL;

	chip->rpmc_bad_counter = status;

	return 0;
}

/* Return: 0, or -EINVAL with the reason logged. */
int sim_apply_settings(struct sim_chip *chip, const struct sim_settings *settings)
{
	if (!sim_parse_register(settings->sr1, &chip->start_registers[0]) ||
	    !sim_parse_register(settings->sr2, &chip->start_registers[1]) ||
	    !sim_parse_register(settings->sr3, &chip->start_registers[2]))
		return sim_bad_setting("a status register", "0 to 0xff");
	if (sim_set_timing(chip, settings->timing))
		return sim_bad_setting("timing", "typ, max, uneven or instant");
	if (kstrtou32(settings->die_skew_us, 10, &chip->die_skew_us))
		return sim_bad_setting("die_skew_us", "a number of microseconds");
	if (sim_set_pin(&chip->wp_low, settings->wp))
		return sim_bad_setting("wp", "high or low");
	if (sim_set_pin(&chip->hold_low, settings->hold))
		return sim_bad_setting("hold", "high or low");
	if (settings->id && !sim_parse_hex(settings->id, chip->id, 3, 3))
		return sim_bad_setting("id", "six hex digits");

	if (settings->sfdp) {
		memset(chip->sfdp, 0xff, sizeof(chip->sfdp));
		if (strcmp(settings->sfdp, "none") &&
		    !sim_parse_hex(settings->sfdp, chip->sfdp, 1, sizeof(chip->sfdp)))
			return sim_bad_setting("sfdp", "none, or up to 512 bytes in hex");
		chip->rpmc_in_sr1 = sim_sfdp_polls_rpmc_in_sr1(chip);
	}

	if (settings->rpmc_bad_counter && sim_set_bad_counter(chip, settings->rpmc_bad_counter))
		return sim_bad_setting("rpmc_bad_counter", "2, 4 or 6");
	if (settings->deaf && sim_set_deaf(chip, settings->deaf))
		return sim_bad_setting("deaf", "none, or opcodes like 15+3d");
	if (settings->look_alike && sim_make_look_alike(chip, settings->look_alike))
		return sim_bad_setting("look_alike", "known traits, joined by +");

	chip->switches = settings->switches;
	if (!settings->left_in)
		return 0;

	return sim_parse_states(chip, settings->left_in, &chip->start_states);
}
