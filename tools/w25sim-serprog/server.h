/* SPDX-License-Identifier: GPL-2.0 */
#ifndef W25SIM_SERPROG_SERVER_H
#define W25SIM_SERPROG_SERVER_H

#include "libw25sim.h"

#define LARGEST_LIMIT	65536

/**
 * struct programmer - the chip's socket
 * @chip: what is in it
 * @limit: the most bytes that a frame may send, and read
 * @names_limit: it tells a client of that
 * @hz: the clock, or 0 while no client has set one; frames then take no time
 * @let_go: a client has switched the pin drivers off
 */
struct programmer {
	struct sim_chip *chip;
	__u32 limit;
	bool names_limit;
	__u32 hz;
	bool let_go;
};

/* link.c: waits end when a signal asks the program to stop */
void catch_signals(void);
bool is_stopping(void);
bool wait_for_input(int fd);
bool receive(int fd, void *data, size_t len);
bool transmit(int fd, const void *data, size_t len);
int listen_on(const char *address);
int open_terminal(const char *link);

/* protocol.c */
__u64 now_ns(void);
bool serve_command(struct programmer *programmer, int fd);

#endif /* W25SIM_SERPROG_SERVER_H */
