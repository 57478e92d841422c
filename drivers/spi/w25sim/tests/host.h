/* SPDX-License-Identifier: GPL-2.0 */
/* A host for the KUnit suites: one chip, whose time moves only when told to. */
#ifndef __W25SIM_TESTS_HOST_H
#define __W25SIM_TESTS_HOST_H

#include <kunit/test.h>

/* Unlike the board, the tests look into the chip. */
#include "../chip/protect.h"
#include "../chip/start.h"
#include "../chip/state.h"
#include "../chip/w25sim.h"

struct sim_chip *host_chip(struct kunit *test, const char *name);
struct sim_chip *counting_chip(struct kunit *test, const char *name);
void host_exit(struct kunit *test);
u64 host_frame_at(struct sim_chip *chip, u32 mhz, const char *script);
u64 status_after(struct sim_chip *chip, const char *script);
void host_wait(struct sim_chip *chip, u64 us);
void host_power_cycle(struct sim_chip *chip);
bool host_violated(struct sim_chip *chip, const char *text);

#define FRAME(script)		host_frame_at(chip, 20, script)
#define ANSWERS(script, value)	KUNIT_EXPECT_EQ(test, FRAME(script), value)
#define VIOLATED(words)		KUNIT_EXPECT_TRUE(test, host_violated(chip, words))

#endif /* __W25SIM_TESTS_HOST_H */
