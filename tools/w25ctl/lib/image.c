// SPDX-License-Identifier: GPL-2.0
/* An image, as a file of known size that can be read more than once. */

#include <fcntl.h>
#include <linux/magic.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <unistd.h>

#include "../../lib/sha256.h"
#include "update.h"

static __u8 chunk[CHUNK];

static _Noreturn void unreadable(const struct image *image)
{
	fail(STATUS_FAILED, "cannot read %s: %s", image->name, strerror(errno));
}

static _Noreturn void cannot_copy(const struct image *image, const char *folder)
{
	fail(STATUS_FAILED, "cannot keep a copy of %s in %s: %s; set TMPDIR, or give a file",
	     image->name, folder, strerror(errno));
}

/* Go on with a copy in @fd, which lies in @folder. Stop once it is over @limit. */
static void copy_to(struct image *image, int fd, const char *folder, __u32 limit)
{
	ssize_t len = 0, n;

	if (fd < 0)
		cannot_copy(image, folder);

	for (__u64 total = 0; total <= limit; total += len) {
		len = read(image->fd, chunk, sizeof(chunk));
		if (len < 0)
			unreadable(image);
		if (!len)
			break;

		for (ssize_t done = 0; done < len; done += n) {
			n = write(fd, chunk + done, len - done);
			if (n < 0)
				cannot_copy(image, folder);
		}
	}

	close(image->fd);
	image->fd = fd;
}

/* A stream may turn out too long, so the flash waits for its end. */
static void copy_to_file(struct image *image, __u32 limit)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/w25ctl-XXXXXX", temporary_folder());
	fd = mkstemp(path);
	if (fd >= 0)
		unlink(path);
	copy_to(image, fd, temporary_folder(), limit);
}

static struct stat examine(const struct image *image)
{
	struct stat st;

	if (image->fd < 0 || fstat(image->fd, &st))
		unreadable(image);

	return st;
}

static void check_sum(const struct image *image)
{
	char text[2 * SHA256_DIGEST_SIZE + 1];
	__u8 digest[SHA256_DIGEST_SIZE];
	struct sha256 sum;

	sha256_begin(&sum);
	for (__u32 at = 0; at < image->size; at += CHUNK) {
		struct range range = { at, MIN(CHUNK, image->size - at) };

		read_image(image, chunk, range);
		sha256_add(&sum, chunk, range.len);
	}
	sha256_end(&sum, digest);

	if (strcasecmp(hex_text(text, digest, sizeof(digest)), options.sha256))
		fail(STATUS_UNVERIFIED, "%s has another SHA-256: %s, of %u bytes", image->name,
		     text, image->size);
}

/*
 * "-" is standard input. The program ends if the image is empty, does not fit into the
 * @room of its @place, or is not that of --sha256.
 */
struct image open_image(const char *path, __u32 room, const char *place)
{
	struct image image = { .name = strcmp(path, "-") ? path : "standard input" };
	struct stat st;

	if (options.sha256 && (strlen(options.sha256) != 2 * SHA256_DIGEST_SIZE ||
			       options.sha256[strspn(options.sha256, "0123456789abcdefABCDEF")]))
		fail(STATUS_USAGE, "--sha256 takes 64 hex digits, as sha256sum prints them");

	image.fd = open_input(path);
	st = examine(&image);
	if (!S_ISREG(st.st_mode) || lseek(image.fd, 0, SEEK_CUR)) {
		copy_to_file(&image, room);
		st = examine(&image);
	}

	if (!st.st_size)
		fail(STATUS_FAILED, "%s is empty", image.name);
	if ((__u64)st.st_size > room)
		fail(STATUS_IMPOSSIBLE, "%s does not fit into the %s of %s", image.name,
		     size_text(room), place);

	image.size = st.st_size;
	image.modified = st.st_mtim;
	if (options.sha256)
		check_sum(&image);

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

void refuse_if_changed(const struct image *image)
{
	struct stat st = examine(image);

	if ((__u64)st.st_size != image->size || st.st_mtim.tv_sec != image->modified.tv_sec ||
	    st.st_mtim.tv_nsec != image->modified.tv_nsec)
		fail(STATUS_FAILED, "%s has changed meanwhile; run the command again", image->name);
}

/* Have it in memory, as its file system may be the one that is about to be overwritten. */
void move_image_off_flash(struct image *image)
{
	struct image old = *image;
	struct statfs fs;

	if (fstatfs(image->fd, &fs) || lseek(image->fd, 0, SEEK_SET))
		unreadable(image);
	if (fs.f_type == TMPFS_MAGIC || (__u32)fs.f_type == RAMFS_MAGIC)
		return;

	old.fd = dup(image->fd);
	copy_to(image, memfd_create("image", 0), "memory", image->size);
	refuse_if_changed(&old);
	close(old.fd);
	image->modified = examine(image).st_mtim;
}

/*
 * Compare the bytes in @range of the image with those of @view, in which the image starts
 * at @offset. Return: where in the image they first differ, or the end of @range.
 */
__u32 first_difference(const struct image *image, const struct view *view, __u32 offset,
		       struct range range)
{
	static __u8 found[CHUNK];
	struct range step;

	for (step.start = range.start; step.start < end_of(range); step.start += step.len) {
		step.len = MIN(CHUNK, end_of(range) - step.start);
		read_image(image, chunk, step);
		read_view(view, found, (struct range){ offset + step.start, step.len });
		progress_update(end_of(step));
		if (!memcmp(found, chunk, step.len))
			continue;

		for (__u32 i = 0;; i++)
			if (found[i] != chunk[i])
				return step.start + i;
	}

	return end_of(range);
}
