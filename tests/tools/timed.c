// SPDX-License-Identifier: GPL-2.0
/* timed LOG COMMAND...: run it with its output in LOG, print its time in ns, pass its status on. */

#include <sys/resource.h>
#include <sys/wait.h>

#include "common.h"

int main(int argc, char **argv)
{
	struct rusage usage;
	int log, status;
	__u64 begin;
	pid_t pid;

	expect(argc > 2, "usage: timed LOG COMMAND...");
	log = must_open(argv[1], O_WRONLY | O_CREAT | O_TRUNC);

	begin = now_ns();
	pid = fork();
	expect(pid >= 0, "cannot fork");
	if (!pid) {
		dup2(log, STDOUT_FILENO);
		dup2(log, STDERR_FILENO);
		execvp(argv[2], argv + 2);
		err(127, "%s", argv[2]);
	}

	expect(wait4(pid, &status, 0, &usage) == pid, "cannot wait");
	printf("%llu\n", (unsigned long long)(now_ns() - begin));
	dprintf(log, "resident %ld\n", usage.ru_maxrss);

	return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}
