// SPDX-License-Identifier: GPL-2.0
/* The files of w25/ in sysfs that take one word out of a few; see Documentation/ABI. */

#include <linux/bitfield.h>
#include <linux/capability.h>
#include <linux/sysfs.h>

#include "mtd.h"

/**
 * struct w25_control - a file that holds one word out of a few
 * @attr: the file
 * @words: the words, ending in NULL; or NULL for the part's drive strengths
 * @get: returns the index of the present word; w25_sr() is current
 * @set: makes the change; w25_sr() is current
 * @mode: the file's mode on this chip; 0 hides it
 */
struct w25_control {
	struct device_attribute attr;
	const char * const *words;
	unsigned int (*get)(struct w25 *w25);
	int (*set)(struct w25 *w25, unsigned int index);
	umode_t (*mode)(struct w25 *w25);
};

static const char * const *w25_control_words(const struct w25 *w25,
					     const struct w25_control *control)
{
	return control->words ?: w25->part->drive_strengths;
}

static ssize_t w25_control_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct w25_control *control = container_of(attr, struct w25_control, attr);
	struct w25 *w25 = dev_to_w25(dev);
	unsigned int index;
	int ret;

	ret = w25_enter_with_status(w25);
	if (ret)
		return ret;

	index = control->get(w25);
	ret = w25_leave(w25, 0);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%s\n", w25_control_words(w25, control)[index]);
}

static ssize_t w25_control_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct w25_control *control = container_of(attr, struct w25_control, attr);
	struct w25 *w25 = dev_to_w25(dev);
	int index, ret;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	index = __sysfs_match_string(w25_control_words(w25, control), -1, buf);
	if (index < 0)
		return index;

	ret = w25_enter_to_protect(w25);
	if (ret)
		return ret;

	ret = w25_leave_after_protect(w25, w25_sr_refresh(w25) ?: control->set(w25, index));
	if (ret)
		return ret;

	return count;
}

#define W25_WORDS(...)	((const char * const []){ __VA_ARGS__, NULL })

#define W25_CONTROL(_name, _words)						\
	static struct w25_control _name##_control = {			\
		.attr = __ATTR(_name, 0644, w25_control_show, w25_control_store), \
		.words = _words,						\
		.get = _name##_get,						\
		.set = _name##_set,						\
		.mode = _name##_mode,						\
	}

static umode_t w25_mode_if(const struct w25 *w25, bool present, u32 writable_with)
{
	if (!present || !w25_can_protect(w25))
		return 0;

	return w25_has(w25, writable_with) ? 0644 : 0444;
}

static unsigned int protection_scheme_get(struct w25 *w25)
{
	return w25_locks_by_block(w25);
}

static int protection_scheme_set(struct w25 *w25, unsigned int index)
{
	return w25_set_scheme(w25, index);
}

static umode_t protection_scheme_mode(struct w25 *w25)
{
	return w25_mode_if(w25, true, W25_HAS_WPS);
}

W25_CONTROL(protection_scheme, W25_WORDS("range", "block"));

static unsigned int persistence_get(struct w25 *w25)
{
	return w25_persistence(w25);
}

static int persistence_set(struct w25 *w25, unsigned int index)
{
	w25_set_persistence(w25, index);

	return 0;
}

static umode_t persistence_mode(struct w25 *w25)
{
	return w25_mode_if(w25, true, W25_HAS_VOLATILE_SR);
}

W25_CONTROL(persistence, W25_WORDS("stored", "volatile"));

enum { W25_UNLOCKED, W25_LOCKED_BY_PIN, W25_LOCKED_DOWN, W25_LOCKED_FOR_EVER };

static unsigned int status_lock_get(struct w25 *w25)
{
	if (w25_sr_is_permanent(w25, w25_sr(w25)) && !w25_has(w25, W25_SAID_SRL))
		return W25_LOCKED_FOR_EVER;
	if (w25_sr(w25) & W25_SR_SRP1)
		return W25_LOCKED_DOWN;

	return w25_sr_follows_wp(w25_sr(w25)) ? W25_LOCKED_BY_PIN : W25_UNLOCKED;
}

static int status_lock_set(struct w25 *w25, unsigned int index)
{
	if (index == W25_LOCKED_BY_PIN)
		return w25_guard_by_pin(w25);

	return index == W25_LOCKED_DOWN ? w25_lock_down(w25) : -EINVAL;
}

static umode_t status_lock_mode(struct w25 *w25)
{
	return w25_mode_if(w25, true, 0);
}

W25_CONTROL(status_lock, W25_WORDS("none", "wp-pin", "power-cycle", "permanent"));

static unsigned int srp0_get(struct w25 *w25)
{
	return FIELD_GET(W25_SR_SRP0, w25_sr(w25));
}

static int srp0_set(struct w25 *w25, unsigned int index)
{
	if (index)
		return w25_guard_by_pin(w25);

	return w25_set_by_name(w25, W25_SR_SRP0, 0);
}

static umode_t srp0_mode(struct w25 *w25)
{
	return w25_mode_if(w25, true, 0);
}

W25_CONTROL(srp0, W25_WORDS("0", "1"));

static unsigned int quad_enable_get(struct w25 *w25)
{
	return FIELD_GET(W25_SR_QE, w25_sr(w25));
}

static int quad_enable_set(struct w25 *w25, unsigned int index)
{
	if (!index && w25_uses_quad(w25)) {
		w25_err(w25, "QE cannot be cleared while this bus uses four lines\n");
		return -EBUSY;
	}

	/* That would turn a data line that rests low into a /WP that locks for good. */
	if (!index && (w25_sr(w25) | w25_sr_stored(w25)) & W25_SR_QE &&
	    (w25_sr(w25) | w25_sr_stored(w25)) & W25_SR_SRP0) {
		w25_err(w25, "QE cannot be cleared while SRP0 is set\n");
		return -EBUSY;
	}

	return w25_set_by_name(w25, W25_SR_QE, FIELD_PREP(W25_SR_QE, index));
}

static umode_t quad_enable_mode(struct w25 *w25)
{
	return w25_mode_if(w25, true, 0);
}

W25_CONTROL(quad_enable, W25_WORDS("0", "1"));

static unsigned int drive_strength_get(struct w25 *w25)
{
	return FIELD_GET(W25_SR_DRV, w25_sr(w25));
}

static int drive_strength_set(struct w25 *w25, unsigned int index)
{
	return w25_set_by_name(w25, W25_SR_DRV, FIELD_PREP(W25_SR_DRV, index));
}

static umode_t drive_strength_mode(struct w25 *w25)
{
	return w25_mode_if(w25, w25->part->drive_strengths && w25_has(w25, W25_HAS_SR3), 0);
}

W25_CONTROL(drive_strength, NULL);

static unsigned int hold_reset_get(struct w25 *w25)
{
	return FIELD_GET(W25_SR_HOLD_RST, w25_sr(w25));
}

static int hold_reset_set(struct w25 *w25, unsigned int index)
{
	return w25_set_by_name(w25, W25_SR_HOLD_RST, FIELD_PREP(W25_SR_HOLD_RST, index));
}

static umode_t hold_reset_mode(struct w25 *w25)
{
	return w25_mode_if(w25, w25_has(w25, W25_HAS_HOLD_RST | W25_HAS_SR3), 0);
}

W25_CONTROL(hold_reset, W25_WORDS("hold", "reset"));

static unsigned int power_up_address_bytes_get(struct w25 *w25)
{
	return FIELD_GET(W25_SR_ADP, w25_sr(w25));
}

static int power_up_address_bytes_set(struct w25 *w25, unsigned int index)
{
	int ret = w25_sr_update(w25, W25_SR_ADP, FIELD_PREP(W25_SR_ADP, index), W25_STORED);

	w25_addressing_set_adp(w25, w25_sr(w25) & W25_SR_ADP);

	return ret;
}

static umode_t power_up_address_bytes_mode(struct w25 *w25)
{
	return w25_mode_if(w25, w25_is_banked(w25), 0);
}

W25_CONTROL(power_up_address_bytes, W25_WORDS("3", "4"));

static unsigned int erase_suspend_get(struct w25 *w25)
{
	return w25_suspend_enabled(w25);
}

static int erase_suspend_set(struct w25 *w25, unsigned int index)
{
	w25_enable_suspend(w25, index);

	return 0;
}

static umode_t erase_suspend_mode(struct w25 *w25)
{
	return w25_has(w25, W25_HAS_SUSPEND) ? 0644 : 0;
}

W25_CONTROL(erase_suspend, W25_WORDS("0", "1"));

static unsigned int ignore_protected_writes_get(struct w25 *w25)
{
	return w25_ignores_protected_writes(w25);
}

static int ignore_protected_writes_set(struct w25 *w25, unsigned int index)
{
	w25_ignore_protected_writes(w25, index);

	return 0;
}

static umode_t ignore_protected_writes_mode(struct w25 *w25)
{
	return 0644;
}

W25_CONTROL(ignore_protected_writes, W25_WORDS("0", "1"));

static unsigned int reset_get(struct w25 *w25)
{
	return 0;
}

static int reset_set(struct w25 *w25, unsigned int index)
{
	return index ? w25_reset_and_restore(w25) : -EINVAL;
}

static umode_t reset_mode(struct w25 *w25)
{
	return w25_can_reset(w25) ? 0644 : 0;
}

W25_CONTROL(reset, W25_WORDS("0", "1"));

static struct attribute *w25_control_attrs[] = {
	&erase_suspend_control.attr.attr,
	&ignore_protected_writes_control.attr.attr,
	&protection_scheme_control.attr.attr,
	&persistence_control.attr.attr,
	&status_lock_control.attr.attr,
	&srp0_control.attr.attr,
	&quad_enable_control.attr.attr,
	&drive_strength_control.attr.attr,
	&hold_reset_control.attr.attr,
	&power_up_address_bytes_control.attr.attr,
	&reset_control.attr.attr,
	NULL
};

static umode_t w25_control_mode(struct kobject *kobj, struct attribute *attr, int n)
{
	return container_of(attr, struct w25_control, attr.attr)->mode(kobj_to_w25(kobj));
}

const struct attribute_group w25_control_group = {
	.name = "w25",
	.attrs = w25_control_attrs,
	.is_visible = w25_control_mode,
};
