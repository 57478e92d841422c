// SPDX-License-Identifier: GPL-2.0
/* Files that the user names. */

#include <fcntl.h>
#include <unistd.h>

#include "w25ctl.h"

/*
 * "-" is standard input. Without stdio, no copy of a key stays behind.
 * Return: the length, or -1 with errno.
 */
ssize_t read_file(const char *path, void *data, size_t size)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY) : dup(STDIN_FILENO);
	size_t len = 0;
	ssize_t n = 0;

	if (fd < 0)
		return -1;

	while ((n = read(fd, (char *)data + len, size - len)) > 0)
		len += n;
	close(fd);

	return n < 0 ? -1 : (ssize_t)len;
}
