/* SPDX-License-Identifier: GPL-2.0 */
#ifndef W25CTL_H
#define W25CTL_H

#include <errno.h>
#include <limits.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PRINTF(text, first)	__attribute__((format(printf, text, first)))

/* The exit codes, which the man page promises. */
enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_DEVICE,
	STATUS_IMPOSSIBLE,
	STATUS_DENIED,
	STATUS_NEEDS_FORCE,
	STATUS_KEY,
	STATUS_STALE,
	STATUS_UNVERIFIED,
};

struct options {
	const char *device;
	const char *key_file;
	const char *key_id;
	bool permanent;
	bool temporary;
	bool json;
	bool force;
	bool volatile_change;
};

struct range {
	__u32 start;
	__u32 len;
};

/* A command takes from @min to @max words after its own. */
struct command {
	const char *name;
	int min;
	int max;
	void (*run)(char **args);
};

/* main.c */
extern struct options options;
void dispatch(const struct command *commands, char **args);

/* output.c: one result, as "name: value" lines or as one JSON object */
void out_text(const char *name, const char *format, ...) PRINTF(2, 3);
void out_number(const char *name, __u32 value);
void out_range(const char *name, struct range range);
void out_open(const char *name, char bracket);
void out_close(void);
void out_finish(void);
_Noreturn void fail(enum status status, const char *format, ...) PRINTF(2, 3);

/* size.c */
__u32 parse_size(const char *text);
__u32 parse_number(const char *text, const char *what);
const char *size_text(__u32 size);

/* device.c */
const char *device_path(void);
__u32 device_size(void);
const char *read_attr(const char *format, ...) PRINTF(1, 2);
int write_attr(const char *value, const char *format, ...) PRINTF(2, 3);

/* keyfile.c */
void read_key_file(const char *path, __u8 *key);

/* The command groups */
void info_command(char **args);
void protect_command(char **args);
void rpmc_command(char **args);

#endif /* W25CTL_H */
