// SPDX-License-Identifier: GPL-2.0
/* The files of w25/ in sysfs that take one word out of a few; see Documentation/ABI. */

#include <linux/capability.h>
#include <linux/sysfs.h>

#include "w25.h"

/**
 * struct w25_control - a file that holds one word out of a few
 * @attr: the file
 * @words: the words, ending in NULL; or NULL for the part's drive strengths
 * @bits: the status bits that hold the word's index, or
 * @option: the bit of the driver's options that does, or
 * @get: returns it
 * @set: makes a change that takes more than that; w25->sr is current
 * @needs: the features without which the file is absent
 * @writable_with: those without which it is read-only
 *
 * A status bit that users may set as volatile also belongs in restore.c.
 */
struct w25_control {
	struct device_attribute attr;
	const char * const *words;
	u32 bits;
	u32 option;
	unsigned int (*get)(struct w25 *w25);
	int (*set)(struct w25 *w25, unsigned int index, bool store);
	u32 needs;
	u32 writable_with;
};

static const char * const *w25_control_words(const struct w25 *w25,
					     const struct w25_control *control)
{
	return control->words ?: w25->part->drive_strengths;
}

static unsigned int w25_control_get(struct w25 *w25, const struct w25_control *control)
{
	if (control->get)
		return control->get(w25);
	if (control->bits)
		return (w25->sr & control->bits) >> __ffs(control->bits);

	return !!(w25->options & control->option);
}

static int w25_control_set(struct w25 *w25, const struct w25_control *control, unsigned int index,
			   bool store)
{
	int ret;

	if ((store || control->bits == W25_SR_ADP) && (control->bits || control->get))
		ret = w25_learn_stored_bits(w25);
	else
		ret = w25_sr_refresh(w25);
	if (ret)
		return ret;

	if (control->set)
		return control->set(w25, index, store);
	if (control->bits)
		return w25_set_by_name(w25, control->bits, index << __ffs(control->bits), store);

	WRITE_ONCE(w25->options,
		   index ? w25->options | control->option : w25->options & ~control->option);

	return 0;
}

static ssize_t w25_control_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25_control *control = container_of(attr, struct w25_control, attr);
	struct w25 *w25 = dev_to_w25(dev);
	const char *word;
	int ret;

	ret = w25_lock_with_status(w25);
	if (ret)
		return ret;

	word = w25_control_words(w25, control)[w25_control_get(w25, control)];

	return w25_unlock(w25, sysfs_emit(buf, "%s\n", word));
}

/* Take a word off @text that overrides w25/persistence. Return: whether to store the change. */
bool w25_parse_persistence(const struct w25 *w25, const char **text)
{
	size_t stored = str_has_prefix(*text, "stored ");
	size_t other = str_has_prefix(*text, "volatile ");

	*text += stored + other;

	return stored || (!other && w25_stores(w25));
}

static ssize_t w25_control_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct w25_control *control = container_of(attr, struct w25_control, attr);
	struct w25 *w25 = dev_to_w25(dev);
	bool store = w25_parse_persistence(w25, &buf);
	int index, ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	index = __sysfs_match_string(w25_control_words(w25, control), -1, buf);
	if (index < 0)
		return index;

	ret = w25_lock_change(w25);
	if (ret)
		return ret;

	ret = w25_control_set(w25, control, index, store);

	return w25_unlock_change(w25, ret ?: count);
}

static unsigned int w25_get_scheme(struct w25 *w25)
{
	return w25_locks_by_block(w25);
}

enum { W25_UNLOCKED, W25_LOCKED_BY_PIN, W25_LOCKED_DOWN, W25_LOCKED_FOR_EVER };

static unsigned int w25_get_status_lock(struct w25 *w25)
{
	if (w25_sr_is_permanent(w25, w25->sr) && !w25_has(w25, W25_SAID_SRL))
		return W25_LOCKED_FOR_EVER;
	if (w25->sr & W25_SR_SRP1)
		return W25_LOCKED_DOWN;

	return w25_sr_follows_wp(w25->sr) ? W25_LOCKED_BY_PIN : W25_UNLOCKED;
}

static int w25_set_status_lock(struct w25 *w25, unsigned int index, bool store)
{
	if (index == W25_LOCKED_BY_PIN)
		return w25_guard_by_pin(w25, store);
	if (index == W25_LOCKED_DOWN)
		return w25_lock_down(w25, store);

	return -EINVAL;
}

static int w25_set_srp0(struct w25 *w25, unsigned int on, bool store)
{
	return on ? w25_guard_by_pin(w25, store) : w25_set_by_name(w25, W25_SR_SRP0, 0, store);
}

static int w25_set_qe(struct w25 *w25, unsigned int on, bool store)
{
	u32 either = w25->sr | w25->stored_sr;

	if (!on && w25->uses_quad) {
		w25_err(w25, "QE cannot be cleared while this bus uses four lines\n");
		return -EBUSY;
	}

	/* That would turn a data line that rests low into a /WP that locks for good. */
	if (!on && either & W25_SR_QE && either & W25_SR_SRP0) {
		w25_err(w25, "QE cannot be cleared while SRP0 is set\n");
		return -EBUSY;
	}

	return w25_set_by_name(w25, W25_SR_QE, on ? W25_SR_QE : 0, store);
}

/* It has no volatile form. The chip is parked in the new mode. */
static int w25_set_adp(struct w25 *w25, unsigned int on, bool store)
{
	return w25_sr_update(w25, W25_SR_ADP, on ? W25_SR_ADP : 0, W25_STORED);
}

static int w25_set_reset(struct w25 *w25, unsigned int on, bool store)
{
	return on ? w25_reset_and_restore(w25) : -EINVAL;
}

#define W25_FILE(name)	.attr = __ATTR(name, 0644, w25_control_show, w25_control_store)
#define W25_WORDS(...)	.words = (const char * const []){ __VA_ARGS__, NULL }

static struct w25_control w25_controls[] = {
	{ W25_FILE(erase_suspend), W25_WORDS("0", "1"),
	  .option = W25_OPT_SUSPEND, .needs = W25_HAS_SUSPEND },
	{ W25_FILE(ignore_protected_writes), W25_WORDS("0", "1"),
	  .option = W25_OPT_SKIP_LOCKED },
	{ W25_FILE(persistence), W25_WORDS("stored", "volatile"),
	  .option = W25_OPT_VOLATILE, .needs = W25_CAN_PROTECT,
	  .writable_with = W25_HAS_VOLATILE_SR },
	{ W25_FILE(protection_scheme), W25_WORDS("range", "block"),
	  .get = w25_get_scheme, .set = w25_set_scheme, .needs = W25_CAN_PROTECT,
	  .writable_with = W25_HAS_WPS },
	{ W25_FILE(status_lock), W25_WORDS("none", "wp-pin", "power-cycle", "permanent"),
	  .get = w25_get_status_lock, .set = w25_set_status_lock, .needs = W25_CAN_PROTECT },
	{ W25_FILE(srp0), W25_WORDS("0", "1"),
	  .bits = W25_SR_SRP0, .set = w25_set_srp0, .needs = W25_CAN_PROTECT },
	{ W25_FILE(quad_enable), W25_WORDS("0", "1"),
	  .bits = W25_SR_QE, .set = w25_set_qe, .needs = W25_CAN_PROTECT },
	{ W25_FILE(drive_strength),
	  .bits = W25_SR_DRV, .needs = W25_CAN_PROTECT | W25_HAS_SR3 | W25_HAS_DRV },
	{ W25_FILE(hold_reset), W25_WORDS("hold", "reset"),
	  .bits = W25_SR_HOLD_RST, .needs = W25_CAN_PROTECT | W25_HAS_SR3 | W25_HAS_HOLD_RST },
	{ W25_FILE(power_up_address_bytes), W25_WORDS("3", "4"),
	  .bits = W25_SR_ADP, .set = w25_set_adp,
	  .needs = W25_CAN_PROTECT | W25_HAS_SR3 | W25_IS_BANKED },
	{ W25_FILE(reset), W25_WORDS("0", "1"),
	  .set = w25_set_reset, .needs = W25_CAN_RESET },
};

static umode_t w25_control_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	struct w25 *w25 = dev_to_w25(kobj_to_dev(kobj));

	if (!w25_has(w25, w25_controls[n].needs))
		return 0;

	return w25_has(w25, w25_controls[n].writable_with) ? 0644 : 0444;
}

/* Add the files to the folder w25/, with which they go. */
int w25_add_controls(struct w25 *w25)
{
	struct attribute *attrs[ARRAY_SIZE(w25_controls) + 1] = {};
	struct attribute_group group = {
		.name = "w25", .attrs = attrs, .is_visible = w25_control_mode,
	};
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(w25_controls); n++)
		attrs[n] = &w25_controls[n].attr.attr;

	return sysfs_update_group(&w25->nor.dev->kobj, &group);
}
