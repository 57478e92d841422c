/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chip model's whole interface: one Winbond W25 flash, seen from its pins.
 * Nothing outside this folder needs another of its headers.
 *
 * The model knows no controller, and has no clock and no lock. The caller
 * serialises all calls on a chip, and passes in the time: nanoseconds from any
 * origin that never run backwards. Documentation/emulator.rst lists the
 * settings, the commands and the texts.
 */
#ifndef __W25SIM_CHIP_W25SIM_H
#define __W25SIM_CHIP_W25SIM_H

#include <linux/types.h>

#ifndef __KERNEL__
#include <stdbool.h>
#include <stddef.h>
/* The library exports these functions, and hides the model's others. */
#pragma GCC visibility push(default)
#endif

struct sim_chip;

/**
 * sim_chip_create() - make a blank chip and power it up
 * @settings: KEY=VALUE words, separated by spaces; a key's last value counts
 * @now: the time
 * @chip: gets the chip
 *
 * Return: 0, -ENOMEM, or -EINVAL with the reason logged.
 */
int sim_chip_create(const char *settings, __u64 now, struct sim_chip **chip);
void sim_chip_destroy(struct sim_chip *chip);

/* Let time pass. Outside a frame, call it before any function that is not given the time. */
void sim_advance(struct sim_chip *chip, __u64 now);

/**
 * struct sim_burst - bytes that the host shifts in one way
 * @tx: what it sends, or NULL to let its lines float
 * @rx: gets what it reads, or NULL
 * @len: the number of bytes
 * @lines: 1, 2 or 4
 * @dtr: whether both clock edges carry data
 * @hz: the clock, or 0 if it is unknown and not to be checked
 */
struct sim_burst {
	const __u8 *tx;
	__u8 *rx;
	__u32 len;
	__u8 lines;
	bool dtr;
	__u32 hz;
};

/**
 * sim_select() - begin a frame
 * @chip: the chip
 * @now: the time
 *
 * Return: 0, or -EIO if an injected fault keeps the frame from the chip. A
 * host that goes on regardless reads undriven lines.
 */
int sim_select(struct sim_chip *chip, __u64 now);

/* Return: the number of clocks. */
__u32 sim_shift(struct sim_chip *chip, const struct sim_burst *burst);

/**
 * sim_shift_byte() - shift one byte at single rate, for a host that may know little of it
 * @chip: the chip
 * @tx: the byte to send
 * @lines: 1, 2 or 4; any other number, such as 0, means unknown
 * @hz: the clock, or 0 if it is unknown
 *
 * On unknown lines, a byte that follows an opcode in SPI mode moves as the
 * command wants, so a wrong width goes unseen. All other bytes move on one line.
 *
 * Return: the byte read.
 */
__u8 sim_shift_byte(struct sim_chip *chip, __u8 tx, unsigned int lines, __u32 hz);

/**
 * sim_deselect() - end the frame, if there is one, and act on its command
 * @chip: the chip
 * @now: the time
 *
 * Return: 0, or -EIO if an injected fault wants the host to see the frame fail.
 */
int sim_deselect(struct sim_chip *chip, __u64 now);

/* The byte that @lines lines carry while they stay at @levels, whose bit n is line n. */
static inline __u8 sim_steady_byte(__u8 levels, __u8 lines)
{
	__u8 mask = (1 << lines) - 1;

	return (levels & mask) * (0xff / mask);
}

/* Run a command such as "wp low" or "cut_in_erase 3". Return: 0 or -EINVAL. */
int sim_control(struct sim_chip *chip, const char *command);

/* The supply. Unlike the command "power_on", which waits as a booting host does, tPUW runs. */
void sim_power_off(struct sim_chip *chip);
void sim_power_on(struct sim_chip *chip);

enum sim_report {
	SIM_REPORT_STATE,
	SIM_REPORT_STATS,
	SIM_REPORT_VIOLATIONS,
	SIM_REPORT_PROTECTION_LOG,
	SIM_REPORT_LOCKS,
};

/* Print lines as snprintf() does. Return: their whole length, even if @size is too small. */
size_t sim_print(const struct sim_chip *chip, enum sim_report report, char *buf, size_t size);

/* Add a call through the controller's direct mapping to the statistics. */
void sim_count_dirmap(struct sim_chip *chip, bool write);

/* The cells, to read and write past the bus. They stay in place for the chip's life. */
#define SIM_SECURITY_SIZE	768
#define SIM_BLOCK_SIZE		0x10000U

__u32 sim_array_size(const struct sim_chip *chip);
__u8 *sim_security(struct sim_chip *chip);

/* The whole array. In the kernel, one above 32 MiB is not in one piece, and this is NULL. */
__u8 *sim_array(struct sim_chip *chip);

/*
 * The array from @addr to the end of its block, which unlike sim_array() leaves
 * the other blocks of a large chip without memory. Cells to read may be out of
 * date after the next call on the chip. Cells to write are NULL without memory.
 */
const __u8 *sim_cells_to_read(const struct sim_chip *chip, __u32 addr);
__u8 *sim_cells_to_write(struct sim_chip *chip, __u32 addr);

/* All that is non-volatile but the array, in the format of the state file "nvram". */
#define SIM_NVRAM_MAX		2048

/* Return: the bytes written to @buf, at most %SIM_NVRAM_MAX. */
size_t sim_nvram_save(const struct sim_chip *chip, __u8 *buf);

/**
 * sim_nvram_load() - switch the chip off, load it, and power it up as its settings say
 * @chip: the chip
 * @buf: what sim_nvram_save() gave for the same part
 * @len: its length
 *
 * Return: 0, or -EINVAL with nothing changed.
 */
int sim_nvram_load(struct sim_chip *chip, const __u8 *buf, size_t len);

#ifndef __KERNEL__
#pragma GCC visibility pop
#endif

#endif /* __W25SIM_CHIP_W25SIM_H */
