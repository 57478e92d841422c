// SPDX-License-Identifier: GPL-2.0
/* The two schemes of protection: one range, or block locks. */

#include "lib.h"

bool by_block(void)
{
	return !strcmp(required_attr("protection_scheme"), "block");
}

void refuse_unusable_locks(enum status status)
{
	if (has_unusable_block_locks())
		fail(status,
		     "WPS is set, but the driver cannot use the block locks: the bus does not carry their commands, or the kernel lacks CONFIG_MTD_SPI_NOR_W25_BLOCK_LOCKS");
}

void lock_units(__u32 *sector, __u32 *block)
{
	struct range sizes;
	const char *text;

	refuse_unusable_locks(STATUS_IMPOSSIBLE);
	text = required_attr("lock_unit_sizes");
	next_range(&text, &sizes);
	*sector = sizes.start;
	*block = sizes.len;
}

/* Whether each setting protects the same range in both halves; its line then has two ranges. */
bool has_twin_ranges(void)
{
	const char *text = by_block() ? "" : required_attr("available_ranges");
	struct range first;

	return next_range(&text, &first) && *text == ' ';
}

/* Whether the range bits can protect just these @ranges. */
bool a_range_fits(const char *ranges)
{
	char *wanted = strdupa(ranges), *all = strdupa(required_attr("available_ranges"));

	for (const char *each = strtok(all, "\n"); each; each = strtok(NULL, "\n"))
		if (cover_the_same(each, wanted))
			return true;

	return !bytes_within(wanted, (struct range){ 0, device_size() });
}
