// SPDX-License-Identifier: GPL-2.0
/* Reading files: those that the user names, and those of sysfs. */

#include <fcntl.h>
#include <unistd.h>

#include "lib.h"

const char *temporary_folder(void)
{
	return getenv("TMPDIR") ?: "/tmp";
}

/* "-" is standard input. Return: as open(). */
int open_input(const char *path)
{
	return strcmp(path, "-") ? open(path, O_RDONLY) : dup(STDIN_FILENO);
}

/* Without stdio, no copy of a key stays behind. Return: the length, or -1 with errno. */
ssize_t read_file(const char *path, void *data, size_t size)
{
	int fd = open_input(path);
	size_t len = 0;
	ssize_t n = 0;

	if (fd < 0)
		return -1;

	while ((n = read(fd, (char *)data + len, size - len)) > 0)
		len += n;
	close(fd);

	return n < 0 ? -1 : (ssize_t)len;
}

/* A file of sysfs without its last newline, good until the next call; or NULL with errno. */
const char *try_read_attr(const char *folder, const char *name)
{
	/* Every other lock unit of the largest chip makes a line. */
	static char text[65536];
	char path[2 * PATH_MAX];
	ssize_t len;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	len = read_file(path, text, sizeof(text) - 1);
	if (len < 0)
		return NULL;

	text[len - (len && text[len - 1] == '\n')] = '\0';

	return text;
}
