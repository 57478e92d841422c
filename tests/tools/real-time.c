// SPDX-License-Identifier: GPL-2.0
/* real-time COMMAND...: run it under SCHED_FIFO. */

#include <sched.h>

#include "common.h"

int main(int argc, char **argv)
{
	expect(argc > 1, "usage: real-time COMMAND...");
	expect(!sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }), "%m");
	execvp(argv[1], argv + 1);
	err(1, "%s", argv[1]);
}
