// SPDX-License-Identifier: GPL-2.0
/* The way to a client: a TCP socket or a pseudo-terminal, neither of which blocks. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "server.h"

#define LOOPBACK	"127.0.0.1"

/* For a client that stops within a command, or does not take its answer. */
static const struct timespec patience = { .tv_sec = 2 };

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP };
static sigset_t while_waiting;
static sig_atomic_t stopping;

static void note_signal(int number)
{
	stopping = number;
}

/* They are taken only while the program waits, so none is missed and none cuts a frame. */
void catch_signals(void)
{
	sigset_t blocked;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&blocked);
	for (size_t i = 0; i < sizeof(stop_signals) / sizeof(*stop_signals); i++) {
		sigaddset(&blocked, stop_signals[i]);
		signal(stop_signals[i], note_signal);
	}
	sigprocmask(SIG_BLOCK, &blocked, &while_waiting);
}

bool is_stopping(void)
{
	sigset_t pending;

	/* A client that never pauses keeps the signal from being taken. */
	return stopping || (!sigpending(&pending) && !sigisemptyset(&pending));
}

static bool wait_for(int fd, short events, const struct timespec *timeout)
{
	struct pollfd poll = { .fd = fd, .events = events };

	return !stopping && ppoll(&poll, 1, timeout, &while_waiting) > 0;
}

/* Between two commands, a client may take its time. */
bool wait_for_input(int fd)
{
	return wait_for(fd, POLLIN, NULL);
}

/* Return: false if the client has gone or stalls. */
bool receive(int fd, void *data, size_t len)
{
	while (len) {
		ssize_t n = read(fd, data, len);

		if (n > 0) {
			data += n;
			len -= n;
		} else if (!n || errno != EAGAIN || !wait_for(fd, POLLIN, &patience)) {
			return false;
		}
	}

	return true;
}

/* Return: as receive(). */
bool transmit(int fd, const void *data, size_t len)
{
	while (len) {
		ssize_t n = write(fd, data, len);

		if (n > 0) {
			data += n;
			len -= n;
		} else if (errno != EAGAIN || !wait_for(fd, POLLOUT, &patience)) {
			return false;
		}
	}

	return true;
}

static void announce(int fd)
{
	char host[NI_MAXHOST], port[NI_MAXSERV];
	struct sockaddr_storage address;
	socklen_t len = sizeof(address);

	if (getsockname(fd, (struct sockaddr *)&address, &len) ||
	    getnameinfo((struct sockaddr *)&address, len, host, sizeof(host), port, sizeof(port),
			NI_NUMERICHOST | NI_NUMERICSERV))
		errx(1, "the socket has no address");

	printf("serprog:ip=%s:%s\n", host, port);
}

/* @address is [HOST:]PORT. Prints flashrom's name for the programmer. Return: the socket. */
int listen_on(const char *address)
{
	struct addrinfo hints = { .ai_family = AF_INET, .ai_socktype = SOCK_STREAM }, *found;
	const char *colon = strrchr(address, ':'), *port = colon ? colon + 1 : address;
	const char *host = colon && colon > address ? strndupa(address, colon - address) : LOOPBACK;
	int ret, fd, on = 1;

	if (!*port || port[strspn(port, "0123456789")] || strtoul(port, NULL, 10) > 65535)
		errx(2, "'%s' is no port", port);

	ret = getaddrinfo(host, port, &hints, &found);
	if (ret)
		errx(1, "%s: %s", address, gai_strerror(ret));

	/* The connections inherit TCP_NODELAY. */
	fd = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on)) ||
	    bind(fd, found->ai_addr, found->ai_addrlen) || listen(fd, 4))
		err(1, "cannot listen on %s", address);

	freeaddrinfo(found);
	announce(fd);

	return fd;
}

/* Make @link lead to a new pseudo-terminal, and print as above. Return: its other side. */
int open_terminal(const char *link)
{
	int kept, fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct termios mode;

	if (fd < 0 || grantpt(fd) || unlockpt(fd))
		err(1, "cannot make a pseudo-terminal");

	/* While this stays open, clients can come and go. */
	kept = open(ptsname(fd), O_RDWR | O_NOCTTY);
	if (kept < 0 || tcgetattr(kept, &mode))
		err(1, "%s", ptsname(fd));

	cfmakeraw(&mode);
	if (tcsetattr(kept, TCSANOW, &mode) || symlink(ptsname(fd), link))
		err(1, "%s", link);

	printf("serprog:dev=%s\n", link);

	return fd;
}
