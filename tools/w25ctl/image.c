// SPDX-License-Identifier: GPL-2.0
/* The image of "w25ctl write", as a file of known size that can be read more than once. */

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "write.h"

static _Noreturn void unreadable(const struct image *image)
{
	fail(STATUS_FAILED, "cannot read %s: %s", image->name, strerror(errno));
}

static _Noreturn void cannot_copy(const struct image *image, const char *folder)
{
	fail(STATUS_FAILED, "cannot keep a copy of %s in %s: %s; set TMPDIR, or give a file",
	     image->name, folder, strerror(errno));
}

/* A stream may turn out too long, so the flash waits for its end. Stop once it is over @limit. */
static void copy_to_file(struct image *image, __u32 limit)
{
	const char *folder = getenv("TMPDIR") ?: "/tmp";
	char path[PATH_MAX], data[16384];
	ssize_t len = 0, n;
	int fd;

	snprintf(path, sizeof(path), "%s/w25ctl-XXXXXX", folder);
	fd = mkstemp(path);
	if (fd < 0)
		cannot_copy(image, folder);
	unlink(path);

	for (__u64 total = 0; total <= limit; total += len) {
		len = read(image->fd, data, sizeof(data));
		if (len < 0)
			unreadable(image);
		if (!len)
			break;

		for (ssize_t done = 0; done < len; done += n) {
			n = write(fd, data + done, len - done);
			if (n < 0)
				cannot_copy(image, folder);
		}
	}

	close(image->fd);
	image->fd = fd;
}

static struct stat examine(const struct image *image)
{
	struct stat st;

	if (image->fd < 0 || fstat(image->fd, &st))
		unreadable(image);

	return st;
}

/* "-" is standard input. An image that is empty or does not fit @mtd ends the program. */
struct image open_image(const char *path, const struct mtd *mtd)
{
	struct image image = { .name = strcmp(path, "-") ? path : "standard input" };
	struct stat st;

	image.fd = open_input(path);
	st = examine(&image);
	if (!S_ISREG(st.st_mode) || lseek(image.fd, 0, SEEK_CUR)) {
		copy_to_file(&image, mtd->range.len);
		st = examine(&image);
	}

	if (!st.st_size)
		fail(STATUS_FAILED, "%s is empty", image.name);
	if ((__u64)st.st_size > mtd->range.len)
		fail(STATUS_IMPOSSIBLE, "%s does not fit into the %s of mtd%u", image.name,
		     size_text(mtd->range.len), mtd->index);

	image.size = st.st_size;
	image.modified = st.st_mtim;

	return image;
}

void read_image(const struct image *image, __u8 *data, struct range range)
{
	ssize_t n;

	for (__u32 done = 0; done < range.len; done += n) {
		n = pread(image->fd, data + done, range.len - done, range.start + done);
		if (n < 0)
			unreadable(image);
		if (!n)
			fail(STATUS_FAILED, "%s has become shorter", image->name);
	}
}

bool image_has_changed(const struct image *image)
{
	struct stat st = examine(image);

	return (__u64)st.st_size != image->size || st.st_mtim.tv_sec != image->modified.tv_sec ||
	       st.st_mtim.tv_nsec != image->modified.tv_nsec;
}
