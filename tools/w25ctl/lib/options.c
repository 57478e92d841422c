// SPDX-License-Identifier: GPL-2.0
/* The options, and what the command line has given for them. */

#include "lib.h"

struct options options;

const struct option_kind option_kinds[] = {
	{ OPT_DEVICE, "device", "DEVICE", .text = &options.device },
	{ OPT_JSON, "json", .flag = &options.json },
	{ OPT_HELP, "help", .flag = &options.help },
	{ OPT_VERSION, "version", .flag = &options.version },
	{ OPT_KEY_FILE, "key-file", "FILE", .text = &options.key_file },
	{ OPT_KEY_ID, "key-id", "SERIAL", .text = &options.key_id },
	{ OPT_FW_ENV, "fw-env", "FILE", .text = &options.fw_env },
	{ OPT_PERMANENT, "permanent", .flag = &options.permanent },
	{ OPT_TEMPORARY, "temporary", .flag = &options.temporary },
	{ OPT_VOLATILE, "volatile", .flag = &options.volatile_change },
	{ OPT_EACH_HALF, "each-half", .flag = &options.each_half },
	{ OPT_FORCE, "force", .flag = &options.force },
	{ OPT_ALL, "all", .flag = &options.all },
	{ OPT_DRY_RUN, "dry-run", .flag = &options.dry_run },
	{ OPT_OFFSET, "offset", "SIZE", .text = &options.offset },
	{ OPT_LENGTH, "length", "SIZE", .text = &options.length },
	{ OPT_SHA256, "sha256", "SUM", .text = &options.sha256 },
	{ OPT_UNPROTECT, "unprotect", .flag = &options.unprotect },
	{ OPT_BLOCK_LOCKS, "block-locks", .flag = &options.block_locks },
	{ OPT_IF_CHANGED, "if-changed", .flag = &options.if_changed },
	{ OPT_SCRATCH, "scratch", "MTD", .text = &options.scratch },
	{ OPT_KEEP, "keep", "MTD", .list = &options.keep },
	{}
};

const struct option_kind *kind_of(enum option_bit bit)
{
	const struct option_kind *kind = option_kinds;

	while (kind->bit != bit)
		kind++;

	return kind;
}
