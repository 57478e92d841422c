// SPDX-License-Identifier: GPL-2.0
/* Finding the chip in sysfs, and reading and writing its files. */

#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib.h"

#define SPI_DEVICES	"/sys/bus/spi/devices/"

static char device[PATH_MAX];
static bool any_build, any_driver, any_maker;

/* From now on, a flash under a build without sysfs files counts as a chip too. */
void accept_small_build(void)
{
	any_build = true;
}

/* And so does a Winbond flash under the kernel's own driver. */
void accept_stock_driver(void)
{
	any_build = true;
	any_driver = true;
}

/* And so does any flash with counters, which come first then. */
void accept_counters(void)
{
	any_build = true;
	any_maker = true;
}

static bool offers_counters(const char *folder)
{
	char path[PATH_MAX + 8];

	snprintf(path, sizeof(path), "%s/rpmc", folder);

	return any_maker && !access(path, F_OK) && try_read_attr(folder, "spi-nor/jedec_id");
}

static bool is_served(const char *folder)
{
	return try_read_attr(folder, "w25/part");
}

/* A small build of the driver leaves its folder empty. */
static bool has_small_build(const char *folder)
{
	return has_w25_folder(folder) && !is_served(folder);
}

static bool is_winbond(const char *folder)
{
	return !strncmp(try_read_attr(folder, "spi-nor/jedec_id") ?: "", "ef", 2);
}

static bool is_chip(const char *folder)
{
	return is_served(folder) || (any_build && has_small_build(folder)) ||
	       (any_driver && is_winbond(folder)) || offers_counters(folder);
}

/* The folders of the SPI devices that @fit. Return: their number. */
static size_t find_devices(glob_t *found, bool (*fit)(const char *folder))
{
	size_t count = 0;

	if (glob(SPI_DEVICES "*", 0, NULL, found))
		return 0;

	for (size_t i = 0; i < found->gl_pathc; i++) {
		char *folder = found->gl_pathv[i];

		if (fit(folder)) {
			found->gl_pathv[i] = found->gl_pathv[count];
			found->gl_pathv[count++] = folder;
		}
	}

	return count;
}

/* All chips have the same build of the driver. */
bool is_small_build(void)
{
	glob_t found;
	bool small = find_devices(&found, has_small_build);

	globfree(&found);

	return small;
}

/* End a command for which this build of the driver has no chip. */
void refuse_small_build(void)
{
	if (!any_build && is_small_build())
		fail(STATUS_NO_DEVICE,
		     "the W25 driver is built without the sysfs files that this needs");
}

static _Noreturn void no_device(void)
{
	glob_t found;

	refuse_small_build();
	if (any_maker)
		fail(STATUS_NO_DEVICE, "no flash with RPMC counters found; %s",
		     access("/sys/class/rpmc", F_OK) ? "they need CONFIG_MTD_SPI_NOR_RPMC" :
						       "the kernel log may say why");
	if (find_devices(&found, is_winbond))
		fail(STATUS_NO_DEVICE,
		     "no W25 flash found: %s has the stock driver, and this needs the W25 driver",
		     leaf_of(found.gl_pathv[0]));

	if (!access("/sys/class/rpmc/rpmc0", F_OK))
		fail(STATUS_NO_DEVICE, "no W25 flash found; 'w25ctl rpmc' works for other flashes");

	fail(STATUS_NO_DEVICE, "no W25 flash found; is this project's spi-nor.ko loaded?");
}

/* Beside a chip that the W25 driver serves, one under the stock driver must be named. */
static void find_only_device(void)
{
	char names[256] = "";
	glob_t found;
	size_t count = find_devices(&found, offers_counters) ?: find_devices(&found, is_served) ?:
		       find_devices(&found, is_chip);

	if (!count)
		no_device();

	for (size_t i = 0; i < count; i++)
		snprintf(names + strlen(names), sizeof(names) - strlen(names), " %s",
			 leaf_of(found.gl_pathv[i]));
	if (count > 1)
		fail(STATUS_NO_DEVICE, "several chips found; give --device one of%s", names);

	if (!use_device_above(found.gl_pathv[0]))
		fail(STATUS_NO_DEVICE, "%s has gone", leaf_of(found.gl_pathv[0]));
	globfree(&found);
}

/* An MTD or a partition lies somewhere below its SPI device. */
static bool find_above(const char *prefix, const char *name)
{
	char path[PATH_MAX + 16];

	snprintf(path, sizeof(path), "%s%s", prefix, name);
	if (!realpath(path, device))
		return false;

	for (; *device; *strrchr(device, '/') = '\0')
		if (is_chip(device))
			return true;

	return false;
}

/* From now on, work on the chip at or above @path in sysfs. Return: whether there is one. */
bool use_device_above(const char *path)
{
	return find_above("", path);
}

static bool find_above_node(const char *path)
{
	char number[32];
	struct stat st;

	if (!strchr(path, '/') || stat(path, &st) || !S_ISCHR(st.st_mode))
		return false;

	snprintf(number, sizeof(number), "%u:%u", major(st.st_rdev), minor(st.st_rdev));

	return find_above("/sys/dev/char/", number);
}

static bool find_named_device(const char *name)
{
	const struct mtd *mtd;

	if (find_above(SPI_DEVICES, name) || find_above("/sys/class/mtd/", leaf_of(name)) ||
	    find_above("/sys/class/rpmc/", name) || find_above_node(name))
		return true;
	if (*name == '/' && use_device_above(name))
		return true;

	mtd = find_mtd(name, NULL);

	return mtd && use_device_above(mtd->folder);
}

const char *device_path(void)
{
	if (*device)
		return device;

	if (!options.device) {
		find_only_device();
	} else if (!find_named_device(options.device)) {
		refuse_small_build();
		fail(STATUS_NO_DEVICE, "'%s' is not a flash that the W25 driver serves%s",
		     options.device, any_maker ? ", nor one with counters" : "");
	}

	return device;
}

/* The chip of --device, or NULL without that option. */
const char *named_device(void)
{
	return options.device ? device_path() : NULL;
}

/* The MTD that a word of the command line stands for, under any driver. */
const struct mtd *named_mtd(const char *name)
{
	const struct mtd *mtd;

	accept_stock_driver();
	mtd = find_mtd(name, named_device());
	if (!mtd)
		fail(STATUS_NO_DEVICE, "'%s' is no MTD or partition%s", name,
		     options.device ? " of that chip" : "");

	return mtd;
}

/* Return: what these MTDs of the chip cover, joined where they touch. @names may be NULL. */
struct ranges ranges_of_mtds(char **names)
{
	struct ranges others = {}, ranges = {};

	add_range(&others, (struct range){ 0, UINT_MAX });
	for (; names && *names; names++) {
		const struct mtd *mtd = find_mtd(*names, device_path());

		if (!mtd)
			fail(STATUS_NO_DEVICE, "'%s' is no MTD or partition of %s", *names,
			     leaf_of(device_path()));
		cut_range(&others, mtd->range);
	}

	/* What is left of all addresses without the others is in order, and has no seams. */
	add_range(&ranges, (struct range){ 0, UINT_MAX });
	for (size_t i = 0; i < others.count; i++)
		cut_range(&ranges, others.items[i]);
	free(others.items);

	return ranges;
}

/* Work on each chip in turn, or only on that of --device. */
void visit_devices(void (*visit)(void))
{
	glob_t found;
	size_t count;

	if (named_device()) {
		visit();
		return;
	}

	count = find_devices(&found, is_chip);
	if (!count)
		no_device();

	for (size_t i = 0; i < count; i++)
		if (use_device_above(found.gl_pathv[i]))
			visit();
	globfree(&found);
}

bool has_w25_driver(void)
{
	return is_served(device_path());
}

const char *driver_name(void)
{
	if (has_w25_driver())
		return "w25";

	return has_small_build(device_path()) ? "w25-small" : "stock";
}

/* For a sentence about what is missing without has_w25_driver(). */
const char *lesser_driver(void)
{
	return has_small_build(device_path()) ? "the driver's small build" : "the stock driver";
}

/* As its driver calls the chip. The text is good until the next read_attr(). */
const char *part_name(void)
{
	return read_attr("w25/part") ?: read_attr("spi-nor/partname") ?: "unknown";
}

/* The chip's "rpmcN", or NULL. */
const char *counter_device(void)
{
	char pattern[PATH_MAX + 16];
	static char name[32];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "%s/rpmc/rpmc*", device_path());
	if (glob(pattern, 0, NULL, &found))
		return NULL;

	snprintf(name, sizeof(name), "%s", leaf_of(found.gl_pathv[0]));
	globfree(&found);

	return name;
}

/*
 * A file of the device, without its last newline; NULL if there is none. The
 * text is good until the next call.
 */
const char *read_attr(const char *format, ...)
{
	char name[NAME_MAX];
	const char *text;
	va_list args;

	va_start(args, format);
	vsnprintf(name, sizeof(name), format, args);
	va_end(args);

	text = try_read_attr(device_path(), name);
	if (!text && errno != ENOENT)
		fail(errno == EACCES ? STATUS_DENIED : STATUS_FAILED, "cannot read %s/%s: %s",
		     device, name, strerror(errno));

	return text;
}

/* Return: 0 or an errno. A file that cannot be opened gives EPERM, or ENOTSUP for root. */
int write_attr(const char *value, const char *format, ...)
{
	char path[PATH_MAX + NAME_MAX];
	int fd, ret, len = sprintf(path, "%s/", device_path());
	va_list args;

	va_start(args, format);
	vsnprintf(path + len, sizeof(path) - len, format, args);
	va_end(args);

	fd = open(path, O_WRONLY);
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

	/* The kernel shows six bytes if it has no entry for the ID. */
	if (sscanf(id, "%*4x%2x", &last) != 1 || last > 0x22)
		fail(STATUS_NO_DEVICE, "%s has the JEDEC ID of no known size", device_path());

	return 1U << (last < 0x20 ? last : last - 6);
}
