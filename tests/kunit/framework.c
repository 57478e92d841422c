// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's own KUnit, compiled from its source for a kernel that was built without it.
 * The structures of such a kernel lack two fields that KUnit uses.
 */

#include <kunit/test.h>
#include <linux/kthread.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/sched/debug.h>

#include "marks.h"

struct kunit_suite *w25_after_suites __section(".kunit_test_suites");

#include <lib/kunit/assert.c>
#include <lib/kunit/attributes.c>
#include <lib/kunit/resource.c>
#include <lib/kunit/string-stream.c>
#include <lib/kunit/try-catch.c>

/* A task has no field for its test, but only one test runs at a time. */
static struct {
	struct kunit *kunit_test;
} w25_only_task;

#undef current
#define current (&w25_only_task)

/* A module has no list of its suites. So runner.c starts them, in place of KUnit's own init. */
#undef CONFIG_MODULES
#undef late_initcall
#define late_initcall(...)
#undef module_exit
#define module_exit(...)

/* Only now, as the kernel's structures must be seen without these. */
#define CONFIG_KUNIT_MODULE 1
#define CONFIG_KUNIT_DEFAULT_ENABLED 1

#include <lib/kunit/hooks.c>
#include <lib/kunit/test.c>
