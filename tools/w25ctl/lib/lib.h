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
#define MIN_BLOCK	4096
#define CHUNK		65536

#define HEX_DIGITS	"0123456789abcdefABCDEF"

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

/* These are also their values for getopt. */
enum option_bit {
	OPT_DEVICE = 1 << 8,
	OPT_JSON = 1 << 9,
	OPT_HELP = 1 << 10,
	OPT_VERSION = 1 << 11,
	OPT_KEY_FILE = 1 << 12,
	OPT_KEY_ID = 1 << 13,
	OPT_FW_ENV = 1 << 14,
	OPT_PERMANENT = 1 << 15,
	OPT_TEMPORARY = 1 << 16,
	OPT_VOLATILE = 1 << 17,
	OPT_FORCE = 1 << 18,
	OPT_EACH_HALF = 1 << 19,
	OPT_ALL = 1 << 20,
	OPT_DRY_RUN = 1 << 21,
	OPT_OFFSET = 1 << 22,
	OPT_LENGTH = 1 << 23,
	OPT_SHA256 = 1 << 24,
	OPT_UNPROTECT = 1 << 25,
	OPT_SCRATCH = 1 << 26,
	OPT_KEEP = 1 << 27,
	OPT_BLOCK_LOCKS = 1 << 28,
	OPT_IF_CHANGED = 1 << 29,
	/* Every command takes these. */
	OPT_COMMON = OPT_DEVICE | OPT_JSON | OPT_HELP | OPT_VERSION,
};

/* An option with a @value puts it into @text or adds it to @list; any other sets @flag. */
struct option_kind {
	enum option_bit bit;
	const char *name;
	const char *value;
	const char **text;
	char ***list;
	bool *flag;
};

struct options {
	const char *device;
	const char *key_file;
	const char *key_id;
	const char *fw_env;
	const char *offset;
	const char *length;
	const char *sha256;
	const char *scratch;
	char **keep;
	bool permanent;
	bool temporary;
	bool json;
	bool force;
	bool volatile_change;
	bool each_half;
	bool all;
	bool dry_run;
	bool unprotect;
	bool block_locks;
	bool if_changed;
	bool help;
	bool version;
};

struct range {
	__u32 start;
	__u32 len;
};

/* Ranges in ascending order. */
struct ranges {
	struct range *items;
	size_t count;
};

/**
 * struct mtd - an MTD or a partition
 * @index: the N of mtdN
 * @folder: in sysfs
 * @chip: the folder of the device above it, or of its topmost MTD if there is none
 * @label: its name
 * @range: its place in the chip
 * @is_partition: it has an MTD above it, shown or not
 * @is_writable: as far as its flags say
 * @is_joined: its chip is none, but several that the kernel has joined
 */
struct mtd {
	unsigned int index;
	const char *folder;
	const char *chip;
	const char *label;
	struct range range;
	bool is_partition;
	bool is_writable;
	bool is_joined;
};

/* An MTD that is open for reading its array, or the OTP of its chip. */
struct source {
	const struct mtd *mtd;
	int fd;
	bool is_otp;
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

/* options.c and command_line.c */
extern struct options options;
extern const struct option_kind option_kinds[];
const struct option_kind *kind_of(enum option_bit bit);
void parse_options(int argc, char **argv);
void check_options(const char *command, unsigned int takes);

/* text.c */
const char *size_text(__u32 size);
char *hex_text(char *text, const __u8 *data, size_t len);
void put_line(FILE *file, const char *string);
void put_json_string(FILE *file, const char *string);

/* bytes.c */
bool is_varied(const __u8 *data, size_t len);
bool is_blank(const __u8 *data, size_t len);
const char *wrapping_of(const char *head, size_t len);

/* range.c */
bool next_range(const char **text, struct range *range);
struct range common(struct range a, struct range b);
__u32 overlap(struct range a, struct range b);
__u32 bytes_within(const char *ranges, struct range part);
bool covers(const char *ranges, const char *others);
bool cover_the_same(const char *ranges, const char *others);
void add_range(struct ranges *ranges, struct range range);
void cut_range(struct ranges *ranges, struct range cut);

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

/* result.c: one result, as "name: value" lines or as one JSON object */
void out_text(const char *name, const char *format, ...) PRINTF(2, 3);
void out_number(const char *name, __u64 value);
void out_size(const char *name, __u32 size);
void out_range(const char *name, struct range range);
void out_ranges(const char *name, const char *pairs);
void out_open(const char *name, char bracket);
void out_close(void);
void out_finish(void);
_Noreturn void fail_with_result(enum status status, const char *format, ...) PRINTF(2, 3);

/* errors.c */
void guard_descriptors(void);
void put_result_aside(void);
FILE *begin_result(void);
void warning(const char *format, ...) PRINTF(1, 2);
void undo_on_failure(void (*undo)(void));
_Noreturn void fail(enum status status, const char *format, ...) PRINTF(2, 3);
_Noreturn void fail_by_signal(int number, const char *format, ...) PRINTF(2, 3);
void *or_no_memory(void *memory);
void *allocate(size_t size);

/* signals.c */
void defer_signals(void);
int deferred_signal(void);

/* parse.c */
__u32 parse_size(const char *text);
__u32 parse_number(const char *text, const char *what);
bool parse_range(const char *text, struct range *range);
struct range chosen_part(__u32 size, const char *place);

/* mtd.c */
long long mtd_number(const char *folder, const char *name);
__u32 mtd_offset_in_chip(const char *folder);
bool has_w25_folder(const char *chip);
bool is_concatenation(const char *chip);
bool next_mtd(const char *chip, const struct mtd **mtd);
bool stands_for_chip(const struct mtd *mtd);
unsigned int mtd_index_limit(void);
const struct mtd *find_mtd(const char *name, const char *chip);

/* flash.c: ranges count from the start of the MTD, and an int is 0 or an errno */
int open_mtd(const struct mtd *mtd, const char *name, int flags);
int try_open_mtd(const struct mtd *mtd);
int read_once(int fd, __u8 *data, struct range range);
int erase_flash(int fd, struct range range);
int program_flash(int fd, const __u8 *data, struct range range);

/* reading.c */
int read_surely(const struct source *source, __u8 *data, struct range range);
const char *read_error(int err);
void expect_changes(const char *chip, struct ranges ranges);
void doubt_silent_chip(const char *chip);
void doubt_empty_copy(const char *chip, const char *path, __u8 byte);

/* claim.c */
void claim_chip(const char *chip, bool changes);
void release_chip(void);

/* concat.c and in_use.c */
enum users { ALL_USERS, WRITERS };

bool may_lie_under(const struct mtd *joined, struct range above, const struct mtd *mtd,
		   struct range below);
const char *user_of(const char *chip, struct range range, enum users users);

/* view.c */

/* The bytes of a view in @range are those of @source from @offset on. A gap has no MTD. */
struct piece {
	struct range range;
	struct source source;
	__u32 offset;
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
void refuse_empty_view(const struct view *view);
int read_view_once(const struct view *view, __u8 *data, struct range range);
void read_view(const struct view *view, __u8 *data, struct range range);
void show_gaps(const struct view *view, const char *consequence);

/* device.c */
void accept_small_build(void);
void accept_stock_driver(void);
void accept_counters(void);
bool is_small_build(void);
void refuse_small_build(void);
bool has_w25_driver(void);
const char *driver_name(void);
const char *lesser_driver(void);
const char *part_name(void);
const char *device_path(void);
const char *named_device(void);
const struct mtd *named_mtd(const char *name);
struct ranges ranges_of_mtds(char **names);
bool use_device_above(const char *path);
void visit_devices(void (*visit)(void));
__u32 device_size(void);
const char *counter_device(void);
const char *read_attr(const char *format, ...) PRINTF(1, 2);
int write_attr(const char *value, const char *format, ...) PRINTF(2, 3);

/* status.c */
const char *required_attr(const char *name);
bool has_unusable_block_locks(void);
_Noreturn void status_is_locked(void);
int write_status(const char *name, const char *value, bool is_volatile);
int change_status(const char *name, const char *value);
bool try_status(const char *name, const char *value);
void change_word(const char *name, const char *word);

/* scheme.c */
bool by_block(void);
void refuse_unusable_locks(enum status status);
void lock_units(__u32 *sector, __u32 *block);
bool has_twin_ranges(void);
bool a_range_fits(const char *ranges);

/* work.c */

/* A line of w25/work_done. A @size of %PAGE stands for programs. */
struct work {
	__u32 size;
	unsigned long long count;
	unsigned long long slowest_us;
	__u32 limit_us;
	__u32 slowest_at;
};

bool next_work(const char **text, struct work *work);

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
bool open_output(struct new_file *file, const char *path);

/* fwenv.c */
int read_fw_env(struct env_entry **entries);
_Noreturn void fail_at_line(enum status status, int line, const char *format, ...) PRINTF(3, 4);

#endif /* W25CTL_LIB_H */
