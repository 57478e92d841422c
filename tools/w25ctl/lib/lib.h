/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands share. Unless a function returns an error, one ends the program. */
#ifndef W25CTL_LIB_H
#define W25CTL_LIB_H

#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PRINTF(text, first)	__attribute__((format(printf, text, first)))

#define PAGE		256
#define CHUNK		65536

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
	OPT_OFFSET = 0x40000,
	OPT_SHA256 = 0x80000,
	OPT_UNPROTECT = 0x100000,
	OPT_SCRATCH = 0x200000,
	OPT_ANY = ~0xff,
};

struct options {
	const char *device;
	const char *key_file;
	const char *key_id;
	const char *fw_env;
	const char *offset;
	const char *sha256;
	const char *scratch;
	bool permanent;
	bool temporary;
	bool json;
	bool force;
	bool volatile_change;
	bool each_half;
	bool all;
	bool dry_run;
	bool unprotect;
	bool help;
	bool version;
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
	bool is_writable;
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

/* options.c */
extern struct options options;
void parse_options(int argc, char **argv);
void check_options(const char *command, int takes);
void dispatch(const struct command *commands, char **args);

/* size.c */
const char *size_text(__u32 size);
bool next_range(const char **text, struct range *range);
struct range common(struct range a, struct range b);
__u32 overlap(struct range a, struct range b);
__u32 bytes_within(const char *ranges, struct range part);
bool covers(const char *ranges, const char *others);
bool is_varied(const __u8 *data, size_t len);
bool is_blank(const __u8 *data, size_t len);
char *hex_text(char *text, const __u8 *data, size_t len);

/* The C libraries do not agree on basename(). */
static inline const char *leaf_of(const char *path)
{
	return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static inline __u32 end_of(struct range range)
{
	return range.start + range.len;
}

/* progress.c */
__u64 now_us(void);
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
void out_aside(void);
void out_finish(void);
void guard_descriptors(void);
void warning(const char *format, ...) PRINTF(1, 2);
void undo_on_failure(void (*undo)(void));
_Noreturn void fail(enum status status, const char *format, ...) PRINTF(2, 3);
_Noreturn void fail_by_signal(int number, const char *format, ...) PRINTF(2, 3);
void *allocate(size_t size);

/* signals.c */
void defer_signals(void);
int deferred_signal(void);

/* parse.c */
__u32 parse_size(const char *text);
__u32 parse_number(const char *text, const char *what);
bool parse_range(const char *text, struct range *range);

/* mtd.c */
long long mtd_number(const char *folder, const char *name);
__u32 mtd_offset_in_chip(const char *folder);
int list_mtds(const char *chip, struct mtd **mtds);
bool find_mtd(const char *name, const char *chip, struct mtd *mtd);

/* in_use.c */
const char *user_of(const struct mtd *mtd, struct range range);

/* flash.c: ranges count from the start of the MTD, and an int is 0 or an errno */
struct mtd named_mtd(const char *name);
int open_mtd(const struct mtd *mtd, const char *name, int flags);
int read_flash(int fd, __u8 *data, struct range range);
int erase_flash(int fd, struct range range);
int program_flash(int fd, const __u8 *data, struct range range);

/* view.c */

/* The bytes of a view in @range are those of @mtd from @offset on. A gap has no @mtd. */
struct piece {
	struct range range;
	const struct mtd *mtd;
	__u32 offset;
	int fd;
};

/* A whole chip as its MTDs show it, or one MTD. The pieces are in order, and fill @size. */
struct view {
	__u32 size;
	struct piece *pieces;
	int count;
};

struct view view_of_chip(void);
struct view view_of_mtd(const struct mtd *mtd);
const struct mtd *first_mtd(const struct view *view);
bool view_covers(const struct view *view, struct range range);
int try_read_view(const struct view *view, __u8 *data, struct range range);
void read_view(const struct view *view, __u8 *data, struct range range);
void show_gaps(const struct view *view, const char *consequence);

/* device.c */
void accept_small_build(void);
void accept_stock_driver(void);
bool is_small_build(void);
void refuse_small_build(void);
bool has_w25_driver(void);
const char *driver_name(void);
const char *lesser_driver(void);
const char *part_name(void);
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
bool has_unusable_block_locks(void);
int begin_persistence(bool is_volatile);
int end_persistence(int err);
_Noreturn void status_is_locked(void);
int change_status(const char *name, const char *value);

/* input.c */
const char *temporary_folder(void);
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
void drop_root_keys(long serial, const char *description);

/* files.c */
struct new_file {
	const char *path;
	char temporary[PATH_MAX];
	int fd;
};

void begin_file(struct new_file *file, const char *path);
void add_to_file(struct new_file *file, const void *data, size_t len);
bool finish_file(struct new_file *file, bool replace);

/* fwenv.c */
int read_fw_env(struct env_entry **entries);
_Noreturn void fail_at_line(enum status status, int line, const char *format, ...) PRINTF(3, 4);

#endif /* W25CTL_LIB_H */
