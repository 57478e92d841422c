/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What users call: the MTD operations, sysfs, power management and the way to RPMC.
 *
 * This layer knows what users ask for and what they have been promised. It gets
 * the chip with w25_enter() and gives it back with w25_leave(), and may use
 * chip/, bus/ and part/. An _init function makes its owner's state, and a _probe
 * function offers users what chip and controller have turned out to allow.
 *
 * A new sysfs file goes into sysfs_controls.c if it takes one word out of a few,
 * into sysfs_ranges.c if it lists ranges, and into sysfs_info.c if it is read-only.
 * A control is NAME_get(), NAME_set(), NAME_mode(), a W25_CONTROL() and an entry in
 * w25_control_attrs; get and set find the chip already entered. A status bit that
 * users may set as volatile also belongs in restore.c.
 */
#ifndef __W25_MTD_H
#define __W25_MTD_H

#include "../chip/chip.h"
#include "../part/lock_rules.h"

static inline struct w25 *mtd_to_w25(struct mtd_info *mtd)
{
	return nor_to_w25(mtd_to_spi_nor(mtd));
}

/* Only for a chip on spi-mem. */
static inline struct w25 *dev_to_w25(struct device *dev)
{
	return nor_to_w25(spi_mem_get_drvdata(dev_get_drvdata(dev)));
}

static inline struct w25 *kobj_to_w25(struct kobject *kobj)
{
	return dev_to_w25(kobj_to_dev(kobj));
}

/* protect.c: writing the chip's own protection */

int w25_protect_init(struct w25 *w25);
bool w25_can_protect(const struct w25 *w25);
bool w25_can_lock(const struct w25 *w25);
enum w25_persistence w25_persistence(const struct w25 *w25);
void w25_set_persistence(struct w25 *w25, enum w25_persistence persistence);
struct w25_range w25_units_around(const struct w25 *w25, struct w25_range range);
void w25_explain_refusal(struct w25 *w25, struct w25_range wanted, bool has_gap);
struct w25_lock_chip w25_describe_locks(const struct w25 *w25);
struct w25_lock_bits w25_protection_bits(const struct w25 *w25);
int w25_set_bits(struct w25 *w25, struct w25_lock_bits bits, bool anew);

/* protect_exactly.c: what users of sysfs ask for outright */

int w25_set_by_name(struct w25 *w25, u32 mask, u32 value);
int w25_protect_exactly(struct w25 *w25, struct w25_range range, struct w25_range twin, bool guard);
int w25_set_scheme(struct w25 *w25, bool by_block);
int w25_guard_by_pin(struct w25 *w25);

/* environment.c: where a boot loader keeps its environment */

#define W25_MAX_ENVIRONMENTS	16

/* Ranges in ascending order, of which no two touch. */
struct w25_environments {
	struct w25_range ranges[W25_MAX_ENVIRONMENTS];
	unsigned int count;
};

int w25_environment_init(struct w25 *w25);
int w25_environments_add(struct w25_environments *set, struct w25_range range);
const struct w25_environments *w25_environments(const struct w25 *w25);
const struct w25_environments *w25_board_environments(const struct w25 *w25);
void w25_set_environments(struct w25 *w25, const struct w25_environments *set);
bool w25_is_environment(const struct w25 *w25, struct w25_range range);
void w25_find_environments(struct w25 *w25);

/* lock_ioctls.c: MEMLOCK, MEMUNLOCK and MEMISLOCKED, which need not be exact */

int w25_lock_ioctls_init(struct w25 *w25);
int w25_lock_ioctls_probe(struct w25 *w25);
bool w25_holds(const struct w25 *w25, struct w25_range range);
int w25_held_sectors(struct w25 *w25, const unsigned long **sectors);
const unsigned long *w25_locked_sectors(struct w25 *w25);
void w25_forget_locks(struct w25 *w25);

/* refusal.c: what a write or an erase does about locked bytes */

int w25_refusal_init(struct w25 *w25);
void w25_refusal_probe(struct w25 *w25);
bool w25_ignores_protected_writes(const struct w25 *w25);
void w25_ignore_protected_writes(struct w25 *w25, bool ignore);
bool w25_skips_ignored(struct w25 *w25, struct w25_range range);
int w25_next_piece(struct w25 *w25, struct w25_range *range, u32 unit, bool *skip);

/* Whether @ret only tells of protection that has just been found, and is to be skipped next. */
static inline bool w25_skips(const struct w25 *w25, int ret)
{
	return ret == -EROFS && w25_ignores_protected_writes(w25);
}

/* read.c, write.c and erase.c: the array */

int w25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
int w25_write_init(struct w25 *w25);
int w25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);
int w25_erase_init(struct w25 *w25);
void w25_erase_probe(struct w25 *w25);
bool w25_can_erase(const struct w25 *w25, enum w25_work work);
int w25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr);

/* otp.c: the security registers */

#ifdef CONFIG_MTD_SPI_NOR_W25_OTP
void w25_otp_probe(struct w25 *w25);
void w25_otp_before_registration(struct w25 *w25);
int w25_otp_after_registration(struct w25 *w25, int result);
#else
static inline void w25_otp_probe(struct w25 *w25) {}
static inline void w25_otp_before_registration(struct w25 *w25) {}
static inline int w25_otp_after_registration(struct w25 *w25, int result) { return result; }
#endif

/* rpmc_host.c: the counter driver's way to the chip */

enum w25_rpmc_state {
	W25_RPMC_ABSENT,
	W25_RPMC_PRESENT,
	W25_RPMC_CONTROLLER,
	W25_RPMC_DISABLED,
	W25_RPMC_FAILED,
};

int w25_rpmc_init(struct w25 *w25);
void w25_rpmc_probe(struct w25 *w25);
enum w25_rpmc_state w25_rpmc_state(const struct w25 *w25);
void w25_rpmc_let_finish(struct w25 *w25);

/* restore.c: protection that ends with the power */

int w25_restore_init(struct w25 *w25);
int w25_lock_down(struct w25 *w25);
int w25_note_protection(struct w25 *w25);
int w25_restore_protection(struct w25 *w25);

/* reset.c: resetting the chip */

bool w25_can_reset(struct w25 *w25);
int w25_reset_and_restore(struct w25 *w25);

/* sleep.c: system sleep and runtime PM */

int w25_sleep_probe(struct w25 *w25);
int w25_runtime_suspend(struct spi_nor *nor);

/* sysfs_controls.c, sysfs_ranges.c and sysfs_info.c: the w25/ folder */

extern const struct attribute_group w25_control_group;
extern const struct attribute_group w25_range_group;

#ifdef CONFIG_MTD_SPI_NOR_W25_SYSFS
int w25_sysfs_probe(struct w25 *w25);
#else
/* An empty folder still shows which driver has the chip. */
static inline int w25_sysfs_probe(struct w25 *w25)
{
	static struct attribute *none[] = { NULL };
	static const struct attribute_group folder = { .name = "w25", .attrs = none };

	return devm_device_add_group(w25->nor->dev, &folder);
}
#endif

/* debugfs.c: pictures of what is locked */

void w25_show_params(struct spi_nor *nor, struct seq_file *s);
void w25_debugfs_probe(struct w25 *w25);

/* users.c: opening and closing the MTD, and the end of the binding */

int w25_users_init(struct w25 *w25);

#endif /* __W25_MTD_H */
