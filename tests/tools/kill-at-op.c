// SPDX-License-Identifier: GPL-2.0
/*
 * Kill a command and its children once the emulator has counted N bus operations.
 *
 * kill-at-op N COMMAND...
 *
 * The exit status is 1 if the command has ended before that.
 */

#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "common.h"

int main(int argc, char **argv)
{
	bool struck = false;
	pid_t child;

	expect(argc > 2, "usage: kill-at-op N COMMAND...");
	expect(!prctl(PR_SET_CHILD_SUBREAPER, 1), "cannot adopt the command's children");
	child = fork();
	expect(child >= 0, "cannot fork");
	setpgid(child, child);
	if (!child)
		err(execvp(argv[2], argv + 2) & 127, "%s", argv[2]);

	/* So that it gets the processor between any two operations that sleep. */
	expect(!sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }), "no real time");
	while (!struck && !waitpid(child, NULL, WNOHANG)) {
		usleep(40);
		struck = sim_value("stats", "ops") >= number(argv[1]);
	}

	kill(-child, SIGKILL);
	while (wait(NULL) > 0)
		continue;

	return !struck;
}
