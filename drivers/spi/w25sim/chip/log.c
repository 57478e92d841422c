// SPDX-License-Identifier: GPL-2.0
/* Bounded logs. They keep their first lines, which name the cause. */

#include "dies.h"
#include "log.h"

#define SIM_LINE_MAX	128

void sim_log(struct sim_log *log, const char *fmt, ...)
{
	va_list args;
	u32 len;

	if (log->len + SIM_LINE_MAX > sizeof(log->text))
		return;

	va_start(args, fmt);
	len = vsnprintf(log->text + log->len, SIM_LINE_MAX, fmt, args);
	va_end(args);
	log->len += min_t(u32, len, SIM_LINE_MAX - 1);
	log->text[log->len++] = '\n';
}

/* Log a rule that the host has broken; one line for a frame is enough. */
void sim_violation(struct sim_chip *chip, const char *fmt, ...)
{
	struct sim_frame *frame = &chip->frame;
	char text[SIM_LINE_MAX];
	va_list args;

	if (frame->searching || frame->complained)
		return;
	frame->complained = true;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	if (frame->cmd)
		sim_log(&chip->violations, "%02Xh: %s", frame->cmd->opcode, text);
	else
		sim_log(&chip->violations, "%s", text);
}

void sim_refuse_write(struct sim_chip *chip)
{
	chip->stats.refused++;
	if (!chip->switches.refusal_clears_wel)
		return;

	if (chip->frame.cmd->address)
		chip->die->wel = false;
	else
		sim_set_wel(chip, false);
}
