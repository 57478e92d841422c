// SPDX-License-Identifier: GPL-2.0
/* The commands of flashrom's serprog protocol, version 1, that an SPI programmer needs. */

#include <string.h>
#include <sys/param.h>
#include <time.h>

#include "server.h"

#define ACK		0x06
#define NAK		0x15
#define BUS_SPI		0x08
#define NS_PER_S	1000000000ULL
/* So that no frame keeps the program for long. */
#define LOWEST_HZ	100000

enum command {
	NOP = 0x00,
	ASK_VERSION = 0x01,
	ASK_COMMANDS = 0x02,
	ASK_NAME = 0x03,
	ASK_BUFFER = 0x04,
	ASK_BUSES = 0x05,
	ASK_WRITE_LIMIT = 0x08,
	SYNC = 0x10,
	ASK_READ_LIMIT = 0x11,
	SET_BUS = 0x12,
	FRAME = 0x13,
	SET_CLOCK = 0x14,
	SET_PINS = 0x15,
};

/* What follows ACK is put here. */
static __u8 answer[1 + LARGEST_LIMIT] = { ACK }, *const result = answer + 1;

__u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static bool refuse(int fd)
{
	return transmit(fd, &(__u8){ NAK }, 1);
}

static bool grant(int fd, size_t len)
{
	return transmit(fd, answer, 1 + len);
}

static bool grant_number(int fd, __u32 number, size_t len)
{
	for (size_t i = 0; i < len; i++)
		result[i] = number >> 8 * i;

	return grant(fd, len);
}

static bool receive_number(int fd, __u32 *number, size_t len)
{
	__u8 bytes[4] = {};

	if (!receive(fd, bytes, len))
		return false;

	*number = bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (__u32)bytes[3] << 24;

	return true;
}

static bool offers(const struct programmer *programmer, __u8 command)
{
	if (command == ASK_WRITE_LIMIT || command == ASK_READ_LIMIT)
		return programmer->names_limit;

	return command <= ASK_BUSES || (command >= SYNC && command <= SET_PINS);
}

static bool list_commands(const struct programmer *programmer, int fd)
{
	memset(result, 0, 32);
	for (int command = 0; command < 256; command++)
		if (offers(programmer, command))
			setbit(result, command);

	return grant(fd, 32);
}

/* A sleep ends too late for the shortest frames. */
static void wait_until(__u64 end)
{
	struct timespec time = { end / NS_PER_S, end % NS_PER_S };

	if (end > now_ns() + 100000)
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
	while (now_ns() < end)
		;
}

static bool run_frame(struct programmer *programmer, int fd)
{
	static __u8 sent[LARGEST_LIMIT];
	struct sim_burst out = { .tx = sent, .lines = 1, .hz = programmer->hz };
	struct sim_burst in = { .rx = result, .lines = 1, .hz = programmer->hz };
	__u64 start;
	int ret;

	if (!receive_number(fd, &out.len, 3) || !receive_number(fd, &in.len, 3))
		return false;

	/* The data of a frame that is too long is no run of commands either. */
	for (__u32 done = 0; done < out.len; done += sizeof(sent))
		if (!receive(fd, sent, MIN(sizeof(sent), out.len - done)))
			return false;
	if (out.len > programmer->limit || in.len > programmer->limit)
		return refuse(fd);

	start = now_ns();
	ret = sim_select(programmer->chip, start);
	sim_shift(programmer->chip, &out);
	sim_shift(programmer->chip, &in);
	if (programmer->hz)
		wait_until(start + 8 * NS_PER_S * (out.len + in.len) / programmer->hz);
	if (sim_deselect(programmer->chip, now_ns()) || ret)
		return refuse(fd);

	return grant(fd, in.len);
}

static bool change_setting(struct programmer *programmer, int fd, enum command command)
{
	__u32 value;

	if (!receive_number(fd, &value, command == SET_CLOCK ? 4 : 1))
		return false;

	if (command == SET_BUS)
		return value & BUS_SPI ? grant(fd, 0) : refuse(fd);

	if (command == SET_PINS) {
		programmer->let_go = !value;
		return grant(fd, 0);
	}

	if (!value)
		return refuse(fd);

	programmer->hz = MAX(value, LOWEST_HZ);

	return grant_number(fd, programmer->hz, 4);
}

/* Return: false if the client has gone, or stalled within the command. */
bool serve_command(struct programmer *programmer, int fd)
{
	__u8 command;

	if (!receive(fd, &command, 1))
		return false;
	if (!offers(programmer, command))
		return refuse(fd);

	switch (command) {
	case ASK_VERSION:
		return grant_number(fd, 1, 2);
	case ASK_COMMANDS:
		return list_commands(programmer, fd);
	case ASK_NAME:
		strncpy((char *)result, "w25sim", 16);
		return grant(fd, 16);
	case ASK_BUFFER:
		/* That stands for flow control. */
		return grant_number(fd, 0xffff, 2);
	case ASK_BUSES:
		return grant_number(fd, BUS_SPI, 1);
	case ASK_WRITE_LIMIT:
	case ASK_READ_LIMIT:
		return grant_number(fd, programmer->limit, 3);
	case SYNC:
		return refuse(fd) && grant(fd, 0);
	case FRAME:
		return run_frame(programmer, fd);
	case SET_BUS:
	case SET_CLOCK:
	case SET_PINS:
		return change_setting(programmer, fd, command);
	default:
		return grant(fd, 0);
	}
}
