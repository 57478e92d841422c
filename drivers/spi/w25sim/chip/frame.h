/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A command, and how far a frame has come with it. decode.c alone moves a
 * frame on; the handlers of the commands read it.
 */
#ifndef __W25SIM_CHIP_FRAME_H
#define __W25SIM_CHIP_FRAME_H

#include "env.h"

struct sim_chip;

enum sim_address { SIM_NO_ADDR, SIM_ADDR, SIM_ADDR_3, SIM_ADDR_4 };

#define SIM_IN_SPI		BIT(0)
#define SIM_IN_QPI		BIT(1)
#define SIM_NEEDS_WEL		BIT(2)
#define SIM_WHILE_BUSY		BIT(3)
#define SIM_WHILE_SUSPENDED	BIT(4)
#define SIM_MODE_BYTE		BIT(5)
#define SIM_IS_DTR		BIT(6)
#define SIM_ARRAY_READ		BIT(7)
#define SIM_WRAPS		BIT(8)	/* as 77h says, in SPI mode */
#define SIM_BURST		BIT(9)	/* always wraps, as C0h says */
#define SIM_SEARCH		BIT(10)	/* a host must send it to find a chip at all */
#define SIM_NOT_EARLY		BIT(11)	/* parts with SIM_EARLY lack it */

/**
 * struct sim_command - one row of the instruction tables
 * @opcode: its first byte
 * @flags: SIM_IN_SPI and the like
 * @needs: features of the part
 * @address: its address length
 * @addr_lines: lines of address and mode byte in SPI mode; 0 is 1
 * @data_lines: lines of the data in SPI mode; 0 is 1
 * @dummy: dummy clocks after the mode byte, in SPI mode
 * @min_in: the fewest data bytes that it takes
 * @max_in: the most; U8_MAX for any number
 * @arg: for the handlers
 * @out: supplies data for the host
 * @done: acts on the command, once chip select has risen after whole bytes
 */
struct sim_command {
	u8 opcode;
	u16 flags;
	u32 needs;
	enum sim_address address;
	u8 addr_lines;
	u8 data_lines;
	u8 dummy;
	u8 min_in;
	u8 max_in;
	u8 arg;
	void (*out)(struct sim_chip *chip, u8 *buf, u32 len);
	void (*done)(struct sim_chip *chip);
};

enum sim_phase { SIM_OPCODE, SIM_ADDRESS, SIM_MODE, SIM_DUMMY, SIM_DATA, SIM_DEAF };

/* What has happened since chip select fell. */
struct sim_frame {
	enum sim_phase phase;
	const struct sim_command *cmd;
	u8 lines;
	bool dtr;
	u8 shifter;
	u8 bits;		/* collected in, or still to leave, the shifter */
	u8 left;		/* address bytes or dummy clocks */
	u8 addr_bytes;
	u32 addr;
	u32 count;		/* data bytes */
	u32 hz;			/* the fastest that it was clocked */
	u64 clocks;
	u64 began;
	bool selected;
	bool has_opcode;	/* the frame of a continuous read has none */
	bool searching;		/* a blind look for the chip; not a violation */
	bool complained;
	bool flips;		/* its next data byte has a wrong bit */
	u8 floating;		/* the levels of undriven lines; bit n is IOn */
	u8 previous;		/* the opcode of the frame before */
};

#endif /* __W25SIM_CHIP_FRAME_H */
