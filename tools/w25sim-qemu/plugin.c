// SPDX-License-Identifier: GPL-2.0
/* The chip's life in QEMU, and its pins. */

#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "plugin.h"

/* SSIPluginOps, version 1, of QEMU's hw/ssi/ssi-plugin.h. */
struct ssi_plugin_ops {
	__u32 version;
	const char * const *texts;
	void *(*open)(const char *args, __u64 now);
	void (*close)(void *model, __u64 now);
	void (*select)(void *model, bool selected, __u64 now);
	__u8 (*transfer)(void *model, __u8 tx, unsigned int lines);
	typeof(read_file) *read;
	typeof(write_file) *write;
};

/* Blank out each word that starts with @key. Return: a copy of the last one's rest, or NULL. */
static char *take_argument(char *args, const char *key)
{
	char *value = NULL;
	size_t len;

	for (; *args; args += len + strspn(args + len, " ")) {
		len = strcspn(args, " ");
		if (strncmp(args, key, strlen(key)))
			continue;
		free(value);
		value = strndup(args + strlen(key), len - strlen(key));
		if (!value)
			err(1, "w25sim");
		memset(args, ' ', len);
	}

	return value;
}

static bool load_image(struct sim_chip *chip, const char *path)
{
	FILE *file = fopen(path, "rbe");
	bool fits, failed;

	if (!file) {
		warn("w25sim: %s", path);
		return false;
	}

	fits = fread(sim_array(chip), 1, sim_array_size(chip), file) < sim_array_size(chip) ||
	       fgetc(file) == EOF;
	failed = ferror(file);
	if (failed)
		warn("w25sim: %s", path);
	else if (!fits)
		warnx("w25sim: %s is larger than the chip's %u bytes", path, sim_array_size(chip));
	fclose(file);

	return fits && !failed;
}

/* A state that exists replaces the image. */
static bool fill_chip(struct slot *slot, const char *image)
{
	int ret = slot->state ? sim_load_state(slot->chip, slot->state) : -ENOENT;

	if (ret != -ENOENT)
		return !ret;

	return !image || load_image(slot->chip, image);
}

static bool open_log(struct slot *slot, const char *path)
{
	slot->log = path ? fopen(path, "we") : stderr;
	if (!slot->log)
		warn("w25sim: %s", path);

	return slot->log;
}

static void *open_slot(const char *args, __u64 now)
{
	struct slot *slot = calloc(1, sizeof(*slot));
	char *settings = strdup(args), *image, *log;
	bool ready;

	if (!slot || !settings)
		err(1, "w25sim");

	slot->state = take_argument(settings, "state=");
	image = take_argument(settings, "image=");
	log = take_argument(settings, "log=");
	ready = !sim_chip_create(settings, now, &slot->chip) && fill_chip(slot, image) &&
		open_log(slot, log);
	free(log);
	free(image);
	free(settings);
	if (ready)
		return slot;

	if (slot->chip)
		sim_chip_destroy(slot->chip);
	free(slot->state);
	free(slot);

	return NULL;
}

/* QEMU is on its way out, so only the exit status can tell of a state that is lost. */
static void close_slot(void *model, __u64 now)
{
	struct slot *slot = model;
	int ret;

	sim_advance(slot->chip, now);
	ret = slot->state ? sim_save_state(slot->chip, slot->state) : 0;
	remove_chip(slot);
	if (ret)
		_exit(1);
}

/* QEMU's bus cannot fail, so a frame that a fault keeps from the chip reads undriven lines. */
static void select_chip(void *model, bool selected, __u64 now)
{
	struct slot *slot = model;

	if (selected)
		sim_select(slot->chip, now);
	else
		sim_deselect(slot->chip, now);
}

static __u8 transfer(void *model, __u8 tx, unsigned int lines)
{
	struct slot *slot = model;

	return sim_shift_byte(slot->chip, tx, lines, 0);
}

static const char * const texts[] = {
	"state", "stats", "violations", "protection_log", "locks", "used", "control", "chip", NULL
};

__attribute__((visibility("default"))) const struct ssi_plugin_ops ssi_plugin = {
	.version = 1,
	.texts = texts,
	.open = open_slot,
	.close = close_slot,
	.select = select_chip,
	.transfer = transfer,
	.read = read_file,
	.write = write_file,
};
