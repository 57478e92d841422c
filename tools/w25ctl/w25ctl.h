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

#define MTD_CHAR_MAJOR	90
#define MTD_BLOCK_MAJOR	31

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

/* The options that only some commands take; these are also their values for getopt. */
enum option_bit {
	OPT_KEY_FILE = 0x100,
	OPT_KEY_ID = 0x200,
	OPT_FW_ENV = 0x400,
	OPT_PERMANENT = 0x800,
	OPT_TEMPORARY = 0x1000,
	OPT_VOLATILE = 0x2000,
	OPT_FORCE = 0x4000,
	OPT_EACH_HALF = 0x8000,
	OPT_ALL = 0x10000,
	OPT_DRY_RUN = 0x20000,
	OPT_ANY = ~0xff,
};

struct options {
	const char *device;
	const char *key_file;
	const char *key_id;
	const char *fw_env;
	bool permanent;
	bool temporary;
	bool json;
	bool force;
	bool volatile_change;
	bool each_half;
	bool all;
	bool dry_run;
};

struct range {
	__u32 start;
	__u32 len;
};

/* An MTD or a partition, with its folder in sysfs and its place in the chip. */
struct mtd {
	unsigned int index;
	char folder[PATH_MAX];
	char label[128];
	struct range range;
	bool is_partition;
};

/* A line of a fw_env.config. Columns that it lacks are 0. */
struct env_entry {
	int line;
	const char *device;
	long long offset;
	__u32 size;
	__u32 sector_size;
	__u32 sectors;
};

/* A command takes from @min to @max words after its own, and the OPT_ bits in @takes. */
struct command {
	const char *name;
	int min;
	int max;
	int takes;
	void (*run)(char **args);
};

/* main.c */
extern struct options options;
void check_options(const char *command, int takes);
void dispatch(const struct command *commands, char **args);

/* size.c */
const char *size_text(__u32 size);
bool next_range(const char **text, struct range *range);
__u32 overlap(struct range a, struct range b);

/* progress.c */
void progress_begin(const char *name, __u64 amount, __u64 us);
void progress_update(__u64 done);
void progress_end(void);

/* output.c: one result, as "name: value" lines or as one JSON object */
void out_text(const char *name, const char *format, ...) PRINTF(2, 3);
void out_number(const char *name, __u32 value);
void out_size(const char *name, __u32 size);
void out_range(const char *name, struct range range);
void out_ranges(const char *name, const char *pairs);
void out_open(const char *name, char bracket);
void out_close(void);
void out_finish(void);
_Noreturn void fail(enum status status, const char *format, ...) PRINTF(2, 3);
_Noreturn void fail_by_signal(int number, const char *format, ...) PRINTF(2, 3);
void *allocate(size_t size);

/* parse.c */
__u32 parse_size(const char *text);
__u32 parse_number(const char *text, const char *what);
bool parse_range(const char *text, struct range *range);

/* mtd.c */
long long mtd_number(const char *folder, const char *name);
__u32 mtd_offset_in_chip(const char *folder);
int list_mtds(const char *chip, struct mtd **mtds);
bool find_mtd(const char *name, const char *chip, struct mtd *mtd);

/* device.c */
const char *device_path(void);
const char *named_device(void);
bool use_device_above(const char *path);
void visit_devices(void (*visit)(void));
__u32 device_size(void);
const char *counter_device(void);
const char *read_attr(const char *format, ...) PRINTF(1, 2);
int write_attr(const char *value, const char *format, ...) PRINTF(2, 3);

/* status.c */
const char *required_attr(const char *name);
int change_status(const char *name, const char *value);

/* map.c */
void show_map(const char *protected, const char *held);
void show_partitions(const char *protected, const char *held);

/* input.c */
int open_input(const char *path);
ssize_t read_file(const char *path, void *data, size_t size);
const char *try_read_attr(const char *folder, const char *name);

/* keyfile.c */
void read_key_file(const char *path, __u8 *key);
const char *key_weakness(const __u8 *key);
void make_key_file(const char *path);
void flush_key_file(const char *path);

/* keyring.c */
long add_root_key(const char *description, const __u8 *key);
void keep_root_key(long serial);
void drop_root_key(long serial, const char *description);

/* files.c */
struct new_file {
	const char *path;
	char temporary[PATH_MAX];
	int fd;
};

void begin_file(struct new_file *file, const char *path);
void add_to_file(struct new_file *file, const void *data, size_t len);
int finish_file(struct new_file *file, bool replace);

/* fwenv.c */
int read_fw_env(struct env_entry **entries);
_Noreturn void fail_at_line(enum status status, int line, const char *format, ...) PRINTF(3, 4);

/* The command groups */
void config_command(char **args);
void info_command(char **args);
void keep_open_command(char **args);
void list_command(char **args);
void protect_command(char **args);
void reset_command(char **args);
void rpmc_command(char **args);
void write_command(char **args);

#endif /* W25CTL_H */
