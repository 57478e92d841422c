// SPDX-License-Identifier: GPL-2.0
/* w25sim-serprog: the emulated chip on a programmer, for one client after another. */

#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server.h"

#define DEFAULT_PORT	"2525"
/* That of pico-serprog, which does not name it either. */
#define UNNAMED_LIMIT	4096

static const char usage[] =
	"usage: w25sim-serprog [--listen [HOST:]PORT | --pty LINK] [--state DIR]\n"
	"                      [--limit BYTES|unnamed] [--control COMMAND]... [KEY=VALUE]...\n"
	"\n"
	"  --listen   the address; 127.0.0.1:" DEFAULT_PORT " by default, and port 0 is any\n"
	"  --pty      serve a new pseudo-terminal instead, to which LINK leads\n"
	"  --state    keep the chip's non-volatile contents in DIR\n"
	"  --limit    the most that a frame may send or read; unnamed is 4096, and not told\n"
	"  --control  a command for the chip, such as a fault\n"
	"  KEY=VALUE  a setting of the chip, such as chip=w25r256jv\n";

static struct programmer programmer = { .limit = LARGEST_LIMIT, .names_limit = true };
static const char *address, *terminal, *state;

static void set_limit(const char *text)
{
	char *end;
	unsigned long limit = strtoul(text, &end, 10);

	programmer.names_limit = strcmp(text, "unnamed");
	programmer.limit = programmer.names_limit ? limit : UNNAMED_LIMIT;
	if (programmer.names_limit && (*end || !limit || limit > LARGEST_LIMIT))
		errx(2, "the limit is 1 to %d, or unnamed", LARGEST_LIMIT);
}

/* @controls gets the commands, and has room for all arguments. */
static void parse_options(int argc, char **argv, const char **controls)
{
	static const struct option known[] = {
		{ "listen", required_argument, NULL, 'l' },
		{ "pty", required_argument, NULL, 'p' },
		{ "state", required_argument, NULL, 's' },
		{ "limit", required_argument, NULL, 'm' },
		{ "control", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = getopt_long(argc, argv, "", known, NULL)) != -1) {
		switch (option) {
		case 'l':
			address = optarg;
			break;
		case 'p':
			terminal = optarg;
			break;
		case 's':
			state = optarg;
			break;
		case 'm':
			set_limit(optarg);
			break;
		case 'c':
			*controls++ = optarg;
			break;
		default:
			fputs(usage, option == 'h' ? stdout : stderr);
			exit(option == 'h' ? 0 : 2);
		}
	}
	if (address && terminal)
		errx(2, "give either --listen or --pty");
}

static void make_chip(char **words, const char **controls)
{
	char *settings;
	size_t size;
	FILE *text = open_memstream(&settings, &size);
	int ret;

	while (text && *words)
		fprintf(text, "%s ", *words++);
	if (!text || fclose(text))
		err(1, "the settings");

	if (sim_chip_create(settings, now_ns(), &programmer.chip))
		exit(2);
	free(settings);

	ret = state ? sim_load_state(programmer.chip, state) : 0;
	if (ret && ret != -ENOENT)
		exit(1);

	for (; *controls; controls++)
		if (sim_control(programmer.chip, *controls))
			errx(2, "the chip has no command '%s'", *controls);
}

/* Say which rules a client has broken, and keep what it has written. */
static void after_client(void)
{
	char violations[8192];

	sim_advance(programmer.chip, now_ns());
	sim_print(programmer.chip, SIM_REPORT_VIOLATIONS, violations, sizeof(violations));
	fputs(violations, stderr);
	sim_control(programmer.chip, "clear_violations");
	programmer.hz = 0;
	programmer.let_go = false;
	if (state && sim_save_state(programmer.chip, state))
		exit(1);
}

static void serve_sockets(int listener)
{
	while (!is_stopping()) {
		int fd = -1;

		if (wait_for_input(listener))
			fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK);
		if (fd < 0)
			continue;

		while (!is_stopping() && wait_for_input(fd) && serve_command(&programmer, fd))
			;
		close(fd);
		after_client();
	}
}

/* A terminal does not tell when a client goes, but that switches the pins off. */
static void serve_terminal(int fd)
{
	while (!is_stopping()) {
		if (wait_for_input(fd))
			serve_command(&programmer, fd);
		if (programmer.let_go)
			after_client();
	}
	unlink(terminal);
}

int main(int argc, char **argv)
{
	const char **controls = calloc(argc, sizeof(*controls));

	if (!controls)
		err(1, "the options");

	parse_options(argc, argv, controls);
	make_chip(argv + optind, controls);
	free(controls);

	/* Sleeps stand for the time on the bus. */
	prctl(PR_SET_TIMERSLACK, 1);
	setlinebuf(stdout);
	catch_signals();
	if (terminal)
		serve_terminal(open_terminal(terminal));
	else
		serve_sockets(listen_on(address ?: DEFAULT_PORT));
	after_client();

	return 0;
}
