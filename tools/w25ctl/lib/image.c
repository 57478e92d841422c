// SPDX-License-Identifier: GPL-2.0
/* An image, as a file of known size that can be read more than once. */

#include <ctype.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../../lib/sha256.h"
#include "update.h"

static __u8 chunk[CHUNK];

static _Noreturn void unreadable(const struct image *image)
{
	fail(STATUS_FAILED, "cannot read %s: %s", image->name, strerror(errno));
}

static struct stat examine(const struct image *image)
{
	struct stat st;

	if (image->fd < 0 || fstat(image->fd, &st))
		unreadable(image);

	return st;
}

static _Noreturn void cannot_copy(const struct image *image, const char *folder)
{
	fail(STATUS_FAILED, "cannot keep a copy of %s in %s: %s; set TMPDIR, or give a file",
	     image->name, folder, strerror(errno));
}

/* Return: the MTD whose character device is open as @image, or NULL. */
static const struct mtd *mtd_of(const struct image *image)
{
	struct stat st = examine(image);
	char name[16];

	if (!S_ISCHR(st.st_mode) || major(st.st_rdev) != MTD_CHAR_MAJOR)
		return NULL;

	sprintf(name, "mtd%u", minor(st.st_rdev) / 2);

	return find_mtd(name, NULL);
}

/* Return: how many bytes from @at on are now in the chunk; 0 at the end. */
static ssize_t next_chunk(const struct image *image, const struct mtd *mtd, __u64 at)
{
	ssize_t len;
	int ret;

	if (!mtd) {
		len = read(image->fd, chunk, sizeof(chunk));
		if (len < 0)
			unreadable(image);
		return len;
	}

	len = MIN(CHUNK, mtd->range.len - at);
	ret = read_surely(&(struct source){ .mtd = mtd, .fd = image->fd }, chunk,
			  (struct range){ at, len });
	if (ret)
		fail(STATUS_FAILED, "cannot read %s: %s", image->name, read_error(ret));

	return len;
}

/* Go on with a copy in @fd, which lies in @folder. Stop once it is over @limit. */
static void copy_to(struct image *image, int fd, const char *folder, __u32 limit)
{
	const struct mtd *mtd = mtd_of(image);
	__u64 start = mtd ? lseek(image->fd, 0, SEEK_CUR) : 0;
	ssize_t len = 0, n;

	if (fd < 0)
		cannot_copy(image, folder);
	if (mtd)
		claim_chip(mtd->chip, false);

	for (__u64 total = 0; total <= limit; total += len) {
		len = next_chunk(image, mtd, start + total);
		if (!len)
			break;

		for (ssize_t done = 0; done < len; done += n) {
			n = write(fd, chunk + done, len - done);
			if (n < 0)
				cannot_copy(image, folder);
		}
	}

	if (mtd)
		release_chip();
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

	if (strncasecmp(hex_text(text, digest, sizeof(digest)), options.sha256, sizeof(text) - 1))
		fail(STATUS_UNVERIFIED, "%s has another SHA-256: %s, of %u bytes", image->name,
		     text, image->size);
}

/* sha256sum prints the file's name after the sum, and a backslash before it if that is odd. */
static void check_sum_option(void)
{
	const char *sum = options.sha256 += *options.sha256 == '\\';
	size_t digits = strspn(sum, HEX_DIGITS);

	if (digits != 2 * SHA256_DIGEST_SIZE || (sum[digits] && !isspace((__u8)sum[digits])))
		fail(STATUS_USAGE, "--sha256 takes 64 hex digits, as sha256sum prints them");
}

/* A kernel may rightly be stored that way. */
static void name_wrapping(const struct image *image)
{
	struct range head = { 0, MIN(PAGE, image->size) };
	const char *kind;

	read_image(image, chunk, head);
	kind = wrapping_of((const char *)chunk, head.len);
	if (kind)
		warning("%s looks like a file of %s; its bytes are taken as they are", image->name,
			kind);
}

/*
 * "-" is standard input. The program ends if the image is empty, does not fit into the
 * @room of its @place, or is not that of --sha256.
 */
static struct image open_image(const char *path, __u32 room, const char *place)
{
	struct image image = { .name = strcmp(path, "-") ? path : "standard input" };
	struct stat st;

	if (options.sha256)
		check_sum_option();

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
	name_wrapping(&image);

	return image;
}

/* Open the image that goes into @mtd, at the @offset that the options give. */
struct image open_image_for(const char *path, const struct mtd *mtd, __u32 *offset)
{
	struct range room;
	char place[48];

	sprintf(place, "mtd%u", mtd->index);
	room = chosen_part(mtd->range.len, place);
	*offset = room.start;
	if (*offset)
		strcat(place, " after the offset");

	return open_image(path, room.len, place);
}

struct image open_backup(const char *path, const struct view *chip)
{
	struct image image = open_image(path, chip->size, "the chip");

	if (image.size != chip->size)
		fail(STATUS_IMPOSSIBLE,
		     "%s is no backup of this chip, which has %s; for a partition, give its name to 'write' or 'verify'",
		     image.name, size_text(chip->size));

	return image;
}

/* What an erase writes. It has no file. */
struct image blank_image(__u32 size)
{
	return (struct image){ .name = "blank cells", .fd = -1, .size = size };
}

void read_image(const struct image *image, __u8 *data, struct range range)
{
	ssize_t n;

	if (image->fd < 0) {
		memset(data, 0xff, range.len);
		return;
	}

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
	struct stat st;

	if (image->fd < 0)
		return;

	st = examine(image);
	if ((__u64)st.st_size != image->size || st.st_mtim.tv_sec != image->modified.tv_sec ||
	    st.st_mtim.tv_nsec != image->modified.tv_nsec)
		fail(STATUS_FAILED, "%s has changed meanwhile; run the command again", image->name);
}

/* Have it in memory, as its file system may be the one that is about to be overwritten. */
void move_image_off_flash(struct image *image)
{
	struct image old = *image;
	struct statfs fs;

	if (image->fd < 0)
		return;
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

bool is_blank_image(const struct image *image, struct range range)
{
	struct range step;

	for (step.start = range.start; step.start < end_of(range); step.start += step.len) {
		step.len = MIN(CHUNK, end_of(range) - step.start);
		read_image(image, chunk, step);
		if (!is_blank(chunk, step.len))
			return false;
	}

	return true;
}
