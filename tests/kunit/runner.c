// SPDX-License-Identifier: GPL-2.0
/* Run the module's suites as it loads. Their results go to the kernel's log. */

#include <linux/module.h>
#include <linux/string.h>

#include "marks.h"

struct kunit_suite *w25_before_suites __section(".kunit_test_suites");

static char *prefix = "";
module_param(prefix, charp, 0);
MODULE_PARM_DESC(prefix, "Run only the suites whose names start so");

static int __init w25_kunit_init(void)
{
	struct kunit_suite **suite = RELOC_HIDE(&w25_before_suites, 0);

	while (++suite < &w25_after_suites)
		if (strstarts((*suite)->name, prefix))
			__kunit_test_suites_init(suite, 1);

	return 0;
}
module_init(w25_kunit_init);
