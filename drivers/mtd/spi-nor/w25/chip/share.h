/* SPDX-License-Identifier: GPL-2.0 */
/* Who gets how much of the time. Without share.c, each request keeps the chip to its end. */
#ifndef __W25_SHARE_H
#define __W25_SHARE_H

#include <linux/ktime.h>

struct w25;

/**
 * struct w25_claim - one request's standing
 * @reads: it is a read
 * @real_time: its task is a real-time one
 * @has_entered: it has had the chip, if only to stand back
 * @begun: it has had a turn
 * @was_cut: it is a read that has given way
 * @reads_ahead: how many of those there had been when it first entered
 * @waits_since: when it came, or when its last turn ended
 * @keeps_until: its present turn gives way to nobody before this
 */
struct w25_claim {
	bool reads;
	bool real_time;
	bool has_entered;
	bool begun;
	bool was_cut;
	unsigned int reads_ahead;
	ktime_t waits_since;
	ktime_t keeps_until;
};

int w25_share_init(struct w25 *w25);

#ifdef CONFIG_MTD_SPI_NOR_W25_SHARE
void w25_share_arrive(struct w25 *w25, struct w25_claim *claim, bool reads);
void w25_share_depart(struct w25 *w25, const struct w25_claim *claim);
void w25_let_others_in(struct w25 *w25, const struct w25_claim *claim);
bool w25_is_urgent(const struct w25 *w25, const struct w25_claim *claim);
ktime_t w25_stands_back_until(struct w25 *w25, struct w25_claim *claim);
void w25_turn_begins(struct w25 *w25, struct w25_claim *claim);
bool w25_turn_is_over(const struct w25 *w25, const struct w25_claim *claim);
void w25_turn_ends(struct w25 *w25, struct w25_claim *claim, bool is_last);
#else
static inline void w25_share_arrive(struct w25 *w25, struct w25_claim *claim, bool reads) {}
static inline void w25_share_depart(struct w25 *w25, const struct w25_claim *claim) {}
static inline void w25_let_others_in(struct w25 *w25, const struct w25_claim *claim) {}
static inline void w25_turn_begins(struct w25 *w25, struct w25_claim *claim) {}
static inline void w25_turn_ends(struct w25 *w25, struct w25_claim *claim, bool is_last) {}

static inline bool w25_is_urgent(const struct w25 *w25, const struct w25_claim *claim)
{
	return false;
}

static inline ktime_t w25_stands_back_until(struct w25 *w25, struct w25_claim *claim)
{
	return 0;
}

static inline bool w25_turn_is_over(const struct w25 *w25, const struct w25_claim *claim)
{
	return false;
}
#endif

#endif /* __W25_SHARE_H */
