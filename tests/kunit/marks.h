/* SPDX-License-Identifier: GPL-2.0 */
/* Two empty entries in the section that lists the suites. Those lie in between. */
#ifndef W25_KUNIT_MARKS_H
#define W25_KUNIT_MARKS_H

#include <kunit/test.h>

extern struct kunit_suite *w25_before_suites, *w25_after_suites;

#endif /* W25_KUNIT_MARKS_H */
