/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * /dev/rpmcN: the replay-protected monotonic counters of a SPI NOR flash.
 * The layouts are the same for 32 and 64 bits. Unknown flags and reserved
 * fields that are not zero give EINVAL.
 *
 * RPMC_IOC_READ and RPMC_IOC_INCREMENT use the counter's bound key, and give
 * ENOKEY without one. RPMC_IOC_BIND binds a logon, encrypted or trusted key of
 * %RPMC_KEY_SIZE bytes whose description starts with "rpmc:", for all users of
 * the counter, until it is replaced or the driver is unbound.
 *
 * Binding, provisioning and incrementing need CAP_SYS_ADMIN and a file that is
 * open for writing.
 *
 * EKEYREJECTED: the chip holds another root key. ENODATA: it holds none. EEXIST:
 * it has a permanent one already. ESTALE: the counter has another value.
 * EBADMSG: the reply was forged or damaged. After that, or a fault of the chip
 * or the bus, repeat an increment with the same value; it never counts twice.
 */
#ifndef _UAPI_MTD_RPMC_H
#define _UAPI_MTD_RPMC_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define RPMC_KEY_SIZE		32
#define RPMC_FRAME_MAX		64
#define RPMC_REPLY_SIZE		49

/* Writing a root key takes exactly one of these. */
#define RPMC_PERMANENT		0x1	/* a key whose bytes differ; can never be undone */
#define RPMC_TEMPORARY		0x2	/* the public key of all FFh; can be replaced */

/**
 * struct rpmc_info - the result of RPMC_IOC_INFO
 * @num_counters: how many counters there are
 * @update_interval_s: the chip is rated for one increment in this many seconds
 * @op1: the first byte of every frame
 * @op2: the opcode that reads the reply
 * @reserved: zero
 */
struct rpmc_info {
	__u32 num_counters;
	__u32 update_interval_s;
	__u8 op1;
	__u8 op2;
	__u8 reserved[22];
};

/**
 * struct rpmc_provision - the argument of RPMC_IOC_PROVISION
 * @counter: its number
 * @flags: %RPMC_PERMANENT or %RPMC_TEMPORARY
 * @key: the root key
 * @reserved: zero
 */
struct rpmc_provision {
	__u32 counter;
	__u32 flags;
	__u8 key[RPMC_KEY_SIZE];
	__u8 reserved[8];
};

/**
 * struct rpmc_value - the argument of RPMC_IOC_READ and RPMC_IOC_INCREMENT
 * @counter: its number
 * @flags: zero
 * @value: for an increment, the value expected before it; returns the verified value
 * @reserved: zero
 */
struct rpmc_value {
	__u32 counter;
	__u32 flags;
	__u32 value;
	__u32 reserved;
};

/**
 * struct rpmc_frame - the argument of RPMC_IOC_FRAME, for frames signed elsewhere
 * @flags: as for provisioning if the frame writes a root key, otherwise zero
 * @len: the frame's length
 * @frame: the whole OP1 frame, from its opcode on; zero after @len
 * @reply: returns the status byte, and after a request the tag, value and
 *	signature. The kernel does not check them.
 * @reserved: zero
 */
struct rpmc_frame {
	__u32 flags;
	__u32 len;
	__u8 frame[RPMC_FRAME_MAX];
	__u8 reply[RPMC_REPLY_SIZE];
	__u8 reserved[7];
};

/**
 * struct rpmc_key - the argument of RPMC_IOC_PROVISION_KEY, RPMC_IOC_VERIFY and RPMC_IOC_BIND
 * @counter: its number
 * @flags: for provisioning, %RPMC_PERMANENT or %RPMC_TEMPORARY; otherwise zero
 * @serial: of the root key in the keyring, which the caller must be allowed to search.
 *	Binding 0 ends the binding.
 * @value: zero; verifying and binding return the verified value
 * @reserved: zero
 */
struct rpmc_key {
	__u32 counter;
	__u32 flags;
	__s32 serial;
	__u32 value;
	__u8 reserved[16];
};

/* MTD's letter, above the numbers of /dev/mtdN. */
#define RPMC_IOC_INFO		_IOR('M', 0x60, struct rpmc_info)
#define RPMC_IOC_PROVISION	_IOW('M', 0x61, struct rpmc_provision)
#define RPMC_IOC_READ		_IOWR('M', 0x62, struct rpmc_value)
#define RPMC_IOC_INCREMENT	_IOWR('M', 0x63, struct rpmc_value)
#define RPMC_IOC_FRAME		_IOWR('M', 0x64, struct rpmc_frame)
#define RPMC_IOC_PROVISION_KEY	_IOW('M', 0x65, struct rpmc_key)
#define RPMC_IOC_VERIFY		_IOWR('M', 0x66, struct rpmc_key)
#define RPMC_IOC_BIND		_IOWR('M', 0x67, struct rpmc_key)

#endif /* _UAPI_MTD_RPMC_H */
