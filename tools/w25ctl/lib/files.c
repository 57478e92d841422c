// SPDX-License-Identifier: GPL-2.0
/* Making a file that only its owner can read, and that is either whole or not there. */

#include <fcntl.h>
#include <libgen.h>
#include <linux/fs.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <unistd.h>

#include "lib.h"

static const struct new_file *unfinished;

static void remove_unfinished(void)
{
	unlink(unfinished->temporary);
}

static _Noreturn void cannot_write(const struct new_file *file)
{
	fail(errno == EACCES ? STATUS_DENIED : STATUS_FAILED, "cannot write %s: %s", file->path,
	     strerror(errno));
}

/* Until finish_file(), it has another name. */
void begin_file(struct new_file *file, const char *path)
{
	file->path = path;
	snprintf(file->temporary, sizeof(file->temporary), "%s.part-XXXXXX", path);
	file->fd = mkstemp(file->temporary);
	if (file->fd < 0)
		cannot_write(file);

	unfinished = file;
	undo_on_failure(remove_unfinished);
}

/* On newer kernels, a trace of system calls has the data of write(), but not of writev(). */
void add_to_file(struct new_file *file, const void *data, size_t len)
{
	ssize_t n;

	for (size_t done = 0; done < len; done += n) {
		n = writev(file->fd, &(struct iovec){ (char *)data + done, len - done }, 1);
		if (n < 0)
			cannot_write(file);
	}
}

/* FAT has no links, and NFS no RENAME_NOREPLACE. */
static int rename_unless_there(const char *from, const char *to)
{
	if (!link(from, to))
		return unlink(from);
	if (errno == EEXIST)
		return -1;

	return syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE);
}

/* Return: true once it is on the disk; false, for the caller to fail, if it may not @replace. */
bool finish_file(struct new_file *file, bool replace)
{
	if (fsync(file->fd))
		cannot_write(file);
	if ((replace ? rename : rename_unless_there)(file->temporary, file->path)) {
		if (errno != EEXIST)
			cannot_write(file);
		return false;
	}

	undo_on_failure(NULL);
	if (syncfs(file->fd) || close(file->fd))
		cannot_write(file);

	return true;
}

static bool is_standard_output(const struct stat *st)
{
	struct stat out;

	return !fstat(STDOUT_FILENO, &out) && out.st_dev == st->st_dev && out.st_ino == st->st_ino;
}

/* A mistyped device would become a plain file. */
static bool lies_in_dev(const char *path)
{
	char folder[PATH_MAX];

	return realpath(dirname(strdupa(path)), folder) &&
	       (!strcmp(folder, "/dev") || !strncmp(folder, "/dev/mtd", 8));
}

/* Return: whether it is a new file, which replaces an old one only when it is whole. */
bool open_output(struct new_file *file, const char *path)
{
	static char real[PATH_MAX];
	struct stat st;
	bool exists = !stat(path, &st);

	if (exists && (S_ISBLK(st.st_mode) ||
		       (S_ISCHR(st.st_mode) && major(st.st_rdev) == MTD_CHAR_MAJOR)))
		fail(STATUS_USAGE, "%s is a device, which this would overwrite; give a file", path);

	if (!strcmp(path, "-") || (exists && !S_ISCHR(st.st_mode) && is_standard_output(&st))) {
		if (isatty(STDOUT_FILENO))
			fail(STATUS_USAGE, "standard output is a terminal; give a file");
		*file = (struct new_file){ .path = "standard output", .fd = STDOUT_FILENO };
		put_result_aside();
		return false;
	}

	if (exists && !S_ISREG(st.st_mode)) {
		*file = (struct new_file){ .path = path, .fd = open(path, O_WRONLY) };
		if (file->fd < 0)
			fail(STATUS_FAILED, "cannot open %s: %s", path, strerror(errno));
		return false;
	}

	if (lies_in_dev(path))
		fail(STATUS_USAGE, "%s is no device, and files do not belong there", path);

	defer_signals();
	begin_file(file, realpath(path, real) ?: path);

	return true;
}
