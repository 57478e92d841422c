// SPDX-License-Identifier: GPL-2.0
/* The chip's state, statistics and logs as text. */

#include "control.h"
#include "dies.h"
#include "protect.h"
#include "status.h"
#include "w25sim.h"

/* @len goes on counting once @buf is full. */
struct sim_text {
	char *buf;
	size_t size;
	size_t len;
};

static __printf(2, 3) void sim_add(struct sim_text *text, const char *fmt, ...)
{
	size_t room = text->size - min(text->len, text->size);
	va_list args;

	va_start(args, fmt);
	text->len += vsnprintf(room ? text->buf + text->len : NULL, room, fmt, args);
	va_end(args);
}

static void sim_print_dies(const struct sim_chip *chip, struct sim_text *text)
{
	unsigned int n;

	sim_add(text, "die=%u\nbusy_dies=0x%x\nwel_dies=0x%x\n",
		sim_active_die(chip), sim_busy_dies(chip), sim_enabled_dies(chip));

	for (n = 0; n < chip->die_count; n++) {
		const u8 *id = sim_unique_id(chip, n);

		sim_add(text, "unique_id%u=%08x%08x\n",
			n, get_unaligned_be32(id), get_unaligned_be32(id + 4));
	}
}

static void sim_print_state(const struct sim_chip *chip, struct sim_text *text)
{
	const struct sim_volatile *v = &chip->v;
	int n;

	for (n = 0; n < 3; n++)
		sim_add(text, "sr%d=0x%02x\nstored_sr%d=0x%02x\n",
			n + 1, sim_status(chip, n), n + 1, chip->stored[n]);

	sim_add(text, "ear=0x%02x\nads=%d\nqpi=%d\ncontinuous=%d\nwrap=%u\nread_params=0x%02x\n",
		v->ear, v->ads, v->qpi, !!v->continuous, v->wrap, v->read_params);
	sim_add(text, "busy=%d\nsuspended=%d\npowerdown=%d\npowered=%d\nlocked_units=%u\n",
		!!sim_busy_dies(chip), !!sim_suspended_dies(chip), v->power_down, chip->powered,
		bitmap_weight(chip->locks, sim_unit_count(chip)));
	sim_print_dies(chip, text);

	for (n = 0; sim_has(chip, SIM_RPMC) && n < SIM_COUNTERS; n++)
		sim_add(text, "counter%d=%u\nroot_key%d=%u\n",
			n, get_unaligned_be32(chip->counters[n].value), n, chip->counters[n].state);

	sim_add(text, "fault_armed=%d\n", sim_fault_armed(&chip->faults));
}

#define SIM_STAT(name)	{ #name, offsetof(struct sim_stats, name) }

static void sim_print_stats(const struct sim_stats *stats, struct sim_text *text)
{
	static const struct {
		const char *name;
		size_t offset;
	} keys[] = {
		SIM_STAT(ops), SIM_STAT(nv_status_writes), SIM_STAT(volatile_status_writes),
		SIM_STAT(busy_ns), SIM_STAT(bus_ns), SIM_STAT(bus_clocks), SIM_STAT(data_clocks),
		SIM_STAT(suspends), SIM_STAT(min_resume_gap_ns), SIM_STAT(refused),
		SIM_STAT(ignored), SIM_STAT(dirmap_reads), SIM_STAT(dirmap_writes),
		SIM_STAT(ecc_units_spoilt),
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stats->opcodes); i++)
		if (stats->opcodes[i])
			sim_add(text, "op_%02x=%llu\n", i, stats->opcodes[i]);
	for (i = 0; i < ARRAY_SIZE(keys); i++)
		sim_add(text, "%s=%llu\n", keys[i].name,
			*(const u64 *)((const u8 *)stats + keys[i].offset));
	for (i = 0; i < ARRAY_SIZE(stats->rpmc_types); i++)
		sim_add(text, "rpmc_type%u=%llu\n", i, stats->rpmc_types[i]);
}

static void sim_print_log(const struct sim_log *log, struct sim_text *text)
{
	sim_add(text, "%.*s", (int)log->len, log->text);
}

static void sim_print_locks(const struct sim_chip *chip, struct sim_text *text)
{
	u32 unit;

	for (unit = 0; unit < sim_unit_count(chip); unit++)
		sim_add(text, "%c", '0' + test_bit(unit, chip->locks));
	sim_add(text, "\n");
}

size_t sim_print(const struct sim_chip *chip, enum sim_report report, char *buf, size_t size)
{
	struct sim_text text = { .buf = buf, .size = size };

	switch (report) {
	case SIM_REPORT_STATE:
		sim_print_state(chip, &text);
		break;
	case SIM_REPORT_STATS:
		sim_print_stats(&chip->stats, &text);
		break;
	case SIM_REPORT_VIOLATIONS:
		sim_print_log(&chip->violations, &text);
		break;
	case SIM_REPORT_PROTECTION_LOG:
		sim_print_log(&chip->protection_log, &text);
		break;
	case SIM_REPORT_LOCKS:
		sim_print_locks(chip, &text);
		break;
	}

	return text.len;
}

void sim_count_dirmap(struct sim_chip *chip, bool write)
{
	if (write)
		chip->stats.dirmap_writes++;
	else
		chip->stats.dirmap_reads++;
}
