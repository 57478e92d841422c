// SPDX-License-Identifier: GPL-2.0
/* Bounded logs. They keep their first lines, which name the cause. */

#include <linux/kernel.h>

#include "chip.h"

#define SIM_LINE_MAX	128

void sim_log(struct sim_log *log, const char *fmt, ...)
{
	va_list args;

	if (log->len + SIM_LINE_MAX > sizeof(log->text))
		return;

	va_start(args, fmt);
	log->len += vscnprintf(log->text + log->len, SIM_LINE_MAX, fmt, args);
	va_end(args);
	log->text[log->len++] = '\n';
}

/* Log a rule that the host has broken; one line for a frame is enough. */
void sim_violation(struct sim_chip *chip, const char *fmt, ...)
{
	struct sim_frame *frame = &chip->frame;
	struct va_format text;
	va_list args;

	if (frame->searching || frame->complained)
		return;
	frame->complained = true;

	va_start(args, fmt);
	text = (struct va_format){ fmt, &args };
	if (frame->cmd)
		sim_log(&chip->violations, "%02Xh: %pV", frame->cmd->opcode, &text);
	else
		sim_log(&chip->violations, "%pV", &text);
	va_end(args);
}
