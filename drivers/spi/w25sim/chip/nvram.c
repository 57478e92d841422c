// SPDX-License-Identifier: GPL-2.0
/*
 * All that is non-volatile but the array, as a file. Its format is a promise;
 * see Documentation/emulator.rst. A section that a file lacks keeps its factory
 * value, so sections can be added without a new version.
 */

#include "start.h"
#include "w25sim.h"

struct sim_nvram_header {
	char magic[8] __nonstring;
	__le32 version;
	char chip[16];
	__le32 size;
};

#define SIM_SECTION_HEADER	8

static const struct sim_section {
	const char *tag;
	size_t offset;
	size_t len;
	u32 needs;	/* it is saved only for a part with these features */
} sim_sections[] = {
	{ "STAT", offsetof(struct sim_chip, stored), sizeof_field(struct sim_chip, stored) },
	{ "UNIQ", offsetof(struct sim_chip, unique_id), sizeof_field(struct sim_chip, unique_id) },
	{ "SECR", offsetof(struct sim_chip, security), sizeof_field(struct sim_chip, security) },
	{ "RPMC", offsetof(struct sim_chip, counters), sizeof_field(struct sim_chip, counters) },
	{ "DIES", offsetof(struct sim_chip, upper_unique_ids),
	  sizeof_field(struct sim_chip, upper_unique_ids), SIM_STACKED },
	{}
};

static struct sim_nvram_header sim_nvram_header(const struct sim_chip *chip, size_t size)
{
	struct sim_nvram_header header = {
		.magic = "W25SIMNV",
		.version = cpu_to_le32(1),
		.size = cpu_to_le32(size),
	};

	snprintf(header.chip, sizeof(header.chip), "%s", chip->part.name);

	return header;
}

size_t sim_nvram_save(const struct sim_chip *chip, u8 *buf)
{
	struct sim_nvram_header header;
	const struct sim_section *section;
	size_t at = sizeof(header);

	for (section = sim_sections; section->tag; section++) {
		if (!sim_has(chip, section->needs))
			continue;
		memcpy(buf + at, section->tag, 4);
		put_unaligned_le32(section->len, buf + at + 4);
		memcpy(buf + at + SIM_SECTION_HEADER, (u8 *)chip + section->offset, section->len);
		at += SIM_SECTION_HEADER + section->len;
	}

	header = sim_nvram_header(chip, at);
	memcpy(buf, &header, sizeof(header));

	return at;
}

static int sim_nvram_walk(struct sim_chip *chip, const u8 *buf, size_t len, bool load)
{
	const struct sim_section *section;
	size_t at = sizeof(struct sim_nvram_header);

	while (at < len) {
		if (len - at < SIM_SECTION_HEADER)
			return -EINVAL;

		/* An unknown section is refused, as saving again would lose it. */
		for (section = sim_sections; section->tag; section++)
			if (!memcmp(buf + at, section->tag, 4))
				break;
		at += SIM_SECTION_HEADER;
		if (!section->tag || get_unaligned_le32(buf + at - 4) != section->len ||
		    len - at < section->len)
			return -EINVAL;

		if (load)
			memcpy((u8 *)chip + section->offset, buf + at, section->len);
		at += section->len;
	}

	return 0;
}

int sim_nvram_load(struct sim_chip *chip, const u8 *buf, size_t len)
{
	struct sim_nvram_header header = sim_nvram_header(chip, len);

	if (len < sizeof(header) || memcmp(buf, &header, sizeof(header)) ||
	    sim_nvram_walk(chip, buf, len, false)) {
		pr_err_ratelimited("w25sim: not a whole version 1 state of a %s\n",
				   chip->part.name);
		return -EINVAL;
	}

	sim_power_off(chip);
	sim_nvram_walk(chip, buf, len, true);
	/* The file may have been saved during a lock-down. */
	sim_power_off(chip);
	sim_start(chip);

	return 0;
}
