// SPDX-License-Identifier: GPL-2.0
/* Joins the MTDs named "first" and "second" into one, as a board's mtd-concat does. */

#include <linux/module.h>
#include <linux/mtd/mtd.h>
/* Needs struct mtd_info, and does not include it. */
#include <linux/mtd/concat.h>

static struct mtd_info *members[2], *joined;

static void concat_put_members(void)
{
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(members); n++)
		if (!IS_ERR(members[n]))
			put_mtd_device(members[n]);
}

static int __init concat_init(void)
{
	int ret = -ENODEV;

	members[0] = get_mtd_device_nm("first");
	members[1] = get_mtd_device_nm("second");
	if (!IS_ERR(members[0]) && !IS_ERR(members[1]))
		joined = mtd_concat_create(members, ARRAY_SIZE(members), "joined");
	if (joined) {
		joined->owner = THIS_MODULE;
		ret = mtd_device_register(joined, NULL, 0);
		if (!ret)
			return 0;

		mtd_concat_destroy(joined);
	}
	concat_put_members();

	return ret;
}
module_init(concat_init);

static void __exit concat_exit(void)
{
	mtd_device_unregister(joined);
	mtd_concat_destroy(joined);
	concat_put_members();
}
module_exit(concat_exit);

MODULE_DESCRIPTION("Two MTDs joined into one, for the tests of w25ctl");
MODULE_LICENSE("GPL");
