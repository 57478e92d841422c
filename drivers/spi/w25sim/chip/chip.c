// SPDX-License-Identifier: GPL-2.0
/* Making a chip. */

#include "cells.h"
#include "commands.h"
#include "settings.h"
#include "sfdp.h"
#include "start.h"
#include "w25sim.h"

/* Return: a blank chip without power, or NULL. */
static struct sim_chip *sim_chip_from_factory(const struct sim_part *part)
{
	struct sim_chip *chip = kvzalloc(sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return NULL;

	chip->part = *part;
	chip->size = sim_part_size(part);
	if (sim_alloc_cells(chip)) {
		sim_chip_destroy(chip);
		return NULL;
	}

	chip->die_size = sim_has(chip, SIM_STACKED) ? SIM_DIE_SIZE : chip->size;
	chip->die_count = chip->size / chip->die_size;
	chip->die = chip->v.dies;
	chip->time_percent = 100;
	chip->frame.phase = SIM_DEAF;
	memcpy(chip->id, part->id, sizeof(chip->id));
	memcpy(chip->stored, part->factory, sizeof(chip->stored));
	memset(chip->security, 0xff, sizeof(chip->security));
	get_random_bytes(chip->unique_id, sizeof(chip->unique_id));
	get_random_bytes(chip->upper_unique_ids, sizeof(chip->upper_unique_ids));
	prandom_seed_state(&chip->random, 1);
	sim_build_sfdp(chip);
	sim_index_commands(chip);

	return chip;
}

void sim_chip_destroy(struct sim_chip *chip)
{
	sim_free_cells(chip);
	kvfree(chip);
}

static int sim_chip_from_text(char *text, u64 now, struct sim_chip **result)
{
	struct sim_settings settings;
	struct sim_part part;
	struct sim_chip *chip;
	int ret;

	ret = sim_parse_settings(text, &settings);
	if (ret)
		return ret;

	ret = sim_choose_part(&settings, &part);
	if (ret)
		return ret;

	chip = sim_chip_from_factory(&part);
	if (!chip)
		return -ENOMEM;

	ret = sim_apply_settings(chip, &settings);
	if (ret) {
		sim_chip_destroy(chip);
		return ret;
	}

	sim_advance(chip, now);
	sim_start(chip);
	*result = chip;

	return 0;
}

int sim_chip_create(const char *settings, u64 now, struct sim_chip **chip)
{
	char *text = kstrdup(settings, GFP_KERNEL);
	int ret;

	if (!text)
		return -ENOMEM;

	ret = sim_chip_from_text(text, now, chip);
	kfree(text);

	return ret;
}

u8 *sim_security(struct sim_chip *chip)
{
	static_assert(sizeof(chip->security) == SIM_SECURITY_SIZE);

	return chip->security;
}
