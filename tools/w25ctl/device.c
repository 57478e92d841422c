// SPDX-License-Identifier: GPL-2.0
/* Finding the chip in sysfs, and reading and writing its files. */

#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <unistd.h>

#include "w25ctl.h"

#define SPI_DEVICES	"/sys/bus/spi/devices/"

static char device[PATH_MAX];

static void find_only_device(void)
{
	char names[256] = "";
	glob_t found;
	size_t i;

	if (glob(SPI_DEVICES "*/w25", 0, NULL, &found))
		fail(STATUS_NO_DEVICE, "no W25 flash found; is this project's spi-nor.ko loaded?");

	for (i = 0; i < found.gl_pathc; i++) {
		*strrchr(found.gl_pathv[i], '/') = '\0';
		snprintf(names + strlen(names), sizeof(names) - strlen(names), " %s",
			 basename(found.gl_pathv[i]));
	}
	if (found.gl_pathc > 1)
		fail(STATUS_NO_DEVICE, "several chips found; give --device one of%s", names);

	snprintf(device, sizeof(device), "%s", found.gl_pathv[0]);
	globfree(&found);
}

/* An MTD or a partition lies somewhere below its SPI device. */
static bool find_above(const char *prefix, const char *name)
{
	char path[PATH_MAX + 16];

	snprintf(path, sizeof(path), "%s%s", prefix, name);
	if (!realpath(path, device))
		return false;

	for (; *device; *strrchr(device, '/') = '\0') {
		snprintf(path, sizeof(path), "%s/w25/part", device);
		if (!access(path, F_OK))
			return true;
	}

	return false;
}

/* From now on, work on the chip at or above @path in sysfs. Return: whether there is one. */
bool use_device_above(const char *path)
{
	return find_above("", path);
}

const char *device_path(void)
{
	const char *name = options.device;

	if (*device)
		return device;

	if (!name)
		find_only_device();
	else if (!find_above(SPI_DEVICES, name) && !find_above("/sys/class/mtd/", basename(name)) &&
		 !(*name == '/' && use_device_above(name)))
		fail(STATUS_NO_DEVICE, "'%s' is not a flash that the W25 driver serves", name);

	return device;
}

static int open_attr(char *path, int flags, const char *format, va_list args)
{
	int len = snprintf(path, PATH_MAX, "%s/", device_path());

	if (len < PATH_MAX)
		vsnprintf(path + len, PATH_MAX - len, format, args);

	return open(path, flags);
}

/*
 * A file of the device, without its last newline; NULL if there is none. The
 * text is good until the next call.
 */
const char *read_attr(const char *format, ...)
{
	/* Every other lock unit of the largest chip makes a line. */
	static char text[65536];
	char path[PATH_MAX];
	ssize_t n = 0, len = 0;
	va_list args;
	int fd;

	va_start(args, format);
	fd = open_attr(path, O_RDONLY, format, args);
	va_end(args);
	if (fd < 0 && errno == ENOENT)
		return NULL;

	while (fd >= 0 && (n = read(fd, text + len, sizeof(text) - 1 - len)) > 0)
		len += n;
	if (fd < 0 || n < 0)
		fail(errno == EACCES ? STATUS_DENIED : STATUS_FAILED, "cannot read %s: %s", path,
		     strerror(errno));

	close(fd);
	text[len - (len && text[len - 1] == '\n')] = '\0';

	return text;
}

/* Return: 0 or an errno. A file that cannot be opened gives EPERM, or ENOTSUP for root. */
int write_attr(const char *value, const char *format, ...)
{
	char path[PATH_MAX];
	va_list args;
	int fd, ret;

	va_start(args, format);
	fd = open_attr(path, O_WRONLY, format, args);
	va_end(args);
	if (fd < 0)
		return errno == EACCES && geteuid() ? EPERM : ENOTSUP;

	ret = write(fd, value, strlen(value)) < 0 ? errno : 0;
	close(fd);

	return ret;
}

/* The last byte of these IDs is the size's logarithm, in which 20h follows 19h. */
__u32 device_size(void)
{
	const char *id = read_attr("spi-nor/jedec_id");
	unsigned int last;

	if (!id)
		fail(STATUS_NO_DEVICE, "%s has no JEDEC ID", device_path());

	last = strtoul(id, NULL, 16) & 0xff;

	return 1U << (last < 0x20 ? last : last - 6);
}
