// SPDX-License-Identifier: GPL-2.0
/* A chip's state as a folder, in the form that "scripts/vm --state" keeps. */

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libw25sim.h"
#include "w25sim-env.h"

struct folder {
	const char *path;
	int fd;
};

/* Return: errno, negated. */
static int complain(const struct folder *dir, const char *name)
{
	int error = errno;

	pr_err("w25sim: %s/%s: %s\n", dir->path, name, strerror(error));

	return -error;
}

/* Return: the bytes read, at most @size, or a negative errno. */
static ssize_t read_file(const struct folder *dir, const char *name, u8 *buf, size_t size)
{
	int fd = openat(dir->fd, name, O_RDONLY | O_CLOEXEC);
	ssize_t len = 0, n;

	if (fd < 0)
		return complain(dir, name);

	do {
		n = TEMP_FAILURE_RETRY(read(fd, buf + len, size - len));
		len += n;
	} while (n > 0);
	if (n < 0)
		len = complain(dir, name);
	close(fd);

	return len;
}

static int write_file(const struct folder *dir, const char *name, const u8 *buf, size_t len)
{
	int fd = openat(dir->fd, name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
	int ret;

	if (fd < 0)
		return complain(dir, name);

	while (len) {
		ssize_t n = TEMP_FAILURE_RETRY(write(fd, buf, len));

		if (n < 0) {
			ret = complain(dir, name);
			close(fd);
			return ret;
		}
		buf += n;
		len -= n;
	}

	return close(fd) ? complain(dir, name) : 0;
}

/* @array has a byte to spare, which shows a file that is too long. */
static int load_through(struct sim_chip *chip, const struct folder *dir, u8 *array)
{
	size_t size = sim_array_size(chip);
	u8 nvram[SIM_NVRAM_MAX + 1];
	ssize_t len;
	int ret;

	len = read_file(dir, "array", array, size + 1);
	if (len < 0)
		return len;
	if ((size_t)len != size) {
		pr_err("w25sim: %s/array must have %zu bytes\n", dir->path, size);
		return -EINVAL;
	}

	len = read_file(dir, "nvram", nvram, sizeof(nvram));
	if (len < 0)
		return len;

	ret = sim_nvram_load(chip, nvram, len);
	if (ret)
		return ret;

	memcpy(sim_array(chip), array, size);

	return 0;
}

static int load(struct sim_chip *chip, const struct folder *dir)
{
	bool has_array = !faccessat(dir->fd, "array", F_OK, 0);
	bool has_nvram = !faccessat(dir->fd, "nvram", F_OK, 0);
	u8 *array;
	int ret;

	if (!has_array && !has_nvram)
		return -ENOENT;
	if (!has_array || !has_nvram) {
		pr_err("w25sim: %s is not a whole chip state\n", dir->path);
		return -EINVAL;
	}

	array = malloc(sim_array_size(chip) + 1);
	if (!array)
		return -ENOMEM;

	ret = load_through(chip, dir, array);
	free(array);

	return ret;
}

static int save(struct sim_chip *chip, const struct folder *dir)
{
	u8 nvram[SIM_NVRAM_MAX];
	int ret;

	ret = write_file(dir, "array.new", sim_array(chip), sim_array_size(chip));
	if (ret)
		return ret;

	ret = write_file(dir, "nvram.new", nvram, sim_nvram_save(chip, nvram));
	if (ret)
		return ret;

	if (renameat(dir->fd, "array.new", dir->fd, "array"))
		return complain(dir, "array");
	if (renameat(dir->fd, "nvram.new", dir->fd, "nvram"))
		return complain(dir, "nvram");

	return 0;
}

int sim_load_state(struct sim_chip *chip, const char *path)
{
	struct folder dir = { path, open(path, O_DIRECTORY | O_CLOEXEC) };
	int ret;

	if (dir.fd < 0)
		return errno == ENOENT ? -ENOENT : complain(&dir, "");

	ret = load(chip, &dir);
	close(dir.fd);

	return ret;
}

int sim_save_state(struct sim_chip *chip, const char *path)
{
	struct folder dir = { .path = path };
	int ret;

	if (mkdir(path, 0777) && errno != EEXIST)
		return complain(&dir, "");

	dir.fd = open(path, O_DIRECTORY | O_CLOEXEC);
	if (dir.fd < 0)
		return complain(&dir, "");

	ret = save(chip, &dir);
	close(dir.fd);

	return ret;
}
