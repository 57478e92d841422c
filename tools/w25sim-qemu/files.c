// SPDX-License-Identifier: GPL-2.0
/* The files through which QEMU's monitor and the guest reach the chip, past the bus. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "plugin.h"

#define TEXT_MAX	65536
#define SECTOR		4096

static const char * const reports[] = {
	[SIM_REPORT_STATE] = "state",
	[SIM_REPORT_STATS] = "stats",
	[SIM_REPORT_VIOLATIONS] = "violations",
	[SIM_REPORT_PROTECTION_LOG] = "protection_log",
	[SIM_REPORT_LOCKS] = "locks",
};

/* QEMU makes one call at a time. */
static char text[TEXT_MAX];

void remove_chip(struct slot *slot)
{
	sim_print(slot->chip, SIM_REPORT_VIOLATIONS, text, sizeof(text));
	fputs(text, slot->log);
	fflush(slot->log);
	sim_chip_destroy(slot->chip);
}

static bool is_blank(const __u8 *sector)
{
	return sector[0] == 0xff && !memcmp(sector, sector + 1, SECTOR - 1);
}

/* Return: the length of the list, or -EFBIG. */
static int list_used_sectors(struct sim_chip *chip)
{
	__u32 size = sim_array_size(chip), start, end;
	const __u8 *array = sim_array(chip);
	size_t len = 0;

	for (start = 0; start < size; start = end + SECTOR) {
		for (end = start; end < size && !is_blank(array + end); end += SECTOR)
			;
		if (end > start)
			len += snprintf(text + len, TEXT_MAX - len, "%u %u\n", start, end - start);
		if (len >= TEXT_MAX)
			return -EFBIG;
	}

	return len;
}

/* Return: the size of the cells that @name names, which @cells gets; 0 for another file. */
static __u32 find_cells(struct sim_chip *chip, const char *name, __u8 **cells)
{
	if (!strcmp(name, "array")) {
		*cells = sim_array(chip);
		return sim_array_size(chip);
	}
	if (!strcmp(name, "security")) {
		*cells = sim_security(chip);
		return SIM_SECURITY_SIZE;
	}

	return 0;
}

/* Put the contents of a file that is not cells into text[]. Return: their length or an errno. */
static int make_text(struct sim_chip *chip, const char *name)
{
	size_t n, len;

	if (!strcmp(name, "used"))
		return list_used_sectors(chip);
	if (!strcmp(name, "size"))
		return sprintf(text, "%u\n", sim_array_size(chip));
	if (!strcmp(name, "nvram"))
		return sim_nvram_save(chip, (__u8 *)text);

	for (n = 0; n < sizeof(reports) / sizeof(*reports); n++) {
		if (!strcmp(name, reports[n])) {
			len = sim_print(chip, n, text, sizeof(text));
			return len < sizeof(text) ? (int)len : -EFBIG;
		}
	}

	return -EINVAL;
}

int read_file(void *model, const char *name, void *buf, __u32 len, __u32 offset, __u64 now)
{
	struct sim_chip *chip = ((struct slot *)model)->chip;
	__u8 *data = (__u8 *)text;
	int size;

	sim_advance(chip, now);
	size = find_cells(chip, name, &data);
	if (!size)
		size = make_text(chip, name);
	if (size < 0)
		return size;
	if (offset >= (__u32)size)
		return 0;

	if (len > size - offset)
		len = size - offset;
	memcpy(buf, data + offset, len);

	return len;
}

static int replace_chip(struct slot *slot, const char *settings, __u64 now)
{
	struct sim_chip *chip;
	int ret;

	ret = sim_chip_create(settings, now, &chip);
	if (ret)
		return ret;

	remove_chip(slot);
	slot->chip = chip;

	return 0;
}

/* One write is one state, or one line. Return: 0 or a negative errno. */
static int write_whole(struct slot *slot, const char *name, const char *buf, __u32 len, __u64 now)
{
	if (!strcmp(name, "nvram"))
		return sim_nvram_load(slot->chip, (const __u8 *)buf, len);

	if (len && buf[len - 1] == '\n')
		len--;
	if (len >= sizeof(text))
		return -EINVAL;
	memcpy(text, buf, len);
	text[len] = '\0';

	if (!strcmp(name, "control"))
		return sim_control(slot->chip, text);
	if (!strcmp(name, "chip"))
		return replace_chip(slot, text, now);

	return -EINVAL;
}

int write_file(void *model, const char *name, const void *buf, __u32 len, __u32 offset, __u64 now)
{
	struct slot *slot = model;
	__u8 *cells;
	__u32 size;
	int ret;

	sim_advance(slot->chip, now);
	size = find_cells(slot->chip, name, &cells);
	if (!size) {
		ret = write_whole(slot, name, buf, len, now);
		return ret ? ret : (int)len;
	}
	if (offset >= size)
		return -ENOSPC;

	if (len > size - offset)
		len = size - offset;
	memcpy(cells + offset, buf, len);

	return len;
}
