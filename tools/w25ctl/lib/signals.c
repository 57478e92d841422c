// SPDX-License-Identifier: GPL-2.0
/* Putting off the signals that ask a program to end, until the flash is whole again. */

#include <signal.h>
#include <stdatomic.h>

#include "lib.h"

static atomic_int received;

static void note_signal(int number)
{
	received = number;
}

void defer_signals(void)
{
	static const int numbers[] = {
		SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
	};
	struct sigaction old, action = { .sa_handler = note_signal, .sa_flags = SA_RESTART };

	for (size_t i = 0; i < sizeof(numbers) / sizeof(*numbers); i++)
		if (!sigaction(numbers[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(numbers[i], &action, NULL);
}

/* Return: the signal that has come, for fail_by_signal(), or 0. */
int deferred_signal(void)
{
	return received;
}
