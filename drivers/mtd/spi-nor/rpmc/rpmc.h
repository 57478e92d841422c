/* SPDX-License-Identifier: GPL-2.0 */
/* What the RPMC files offer one another. */
#ifndef __RPMC_H
#define __RPMC_H

#include <linux/cdev.h>
#include <linux/key.h>
#include <linux/mutex.h>
#include <linux/spi/spi-mem.h>
#include <mtd/rpmc.h>

#include "host.h"

/* The clock limit of the W25R256JV, §9.6. SFDP has no field for it. */
#define RPMC_MHZ		80

#define RPMC_HEADER_SIZE	4
#define RPMC_TAG_SIZE		12

#define RPMC_STATUS_NONE	0x00	/* no command since the last reset */
#define RPMC_STATUS_BUSY	BIT(0)
#define RPMC_STATUS_ROOT_KEY	BIT(1)
#define RPMC_STATUS_SIGNATURE	BIT(2)
#define RPMC_STATUS_NO_HMAC_KEY	BIT(3)
#define RPMC_STATUS_MISMATCH	BIT(4)
#define RPMC_STATUS_FATAL	BIT(5)
#define RPMC_STATUS_OK		0x80

enum rpmc_type {
	RPMC_WRITE_ROOT_KEY,
	RPMC_UPDATE_HMAC_KEY,
	RPMC_INCREMENT,
	RPMC_REQUEST,
	RPMC_RESERVED = 0xff,	/* every chip refuses it */
};

enum rpmc_state { RPMC_UNKNOWN, RPMC_BLANK, RPMC_TEMPORARY_KEY, RPMC_PROVISIONED };
enum { RPMC_FILE_STATE, RPMC_FILE_KEY, RPMC_FILE_VALUE, RPMC_FILE_INCREMENT, RPMC_FILES };

/**
 * struct rpmc_params - the SFDP table FF03h
 * @op1: the opcode that sends a command
 * @op2: the opcode that reads its result
 * @counters: their number
 * @poll_sr: a command shows as BUSY in SR1, and so occupies the whole chip
 * @update_interval_s: the rated time between increments
 * @read_us: the polling delay for a read
 * @write_us: the short one for a write
 * @long_write_us: the long one
 */
struct rpmc_params {
	u8 op1;
	u8 op2;
	u8 counters;
	bool poll_sr;
	u32 update_interval_s;
	u32 read_us;
	u32 write_us;
	u32 long_write_us;
};

/**
 * struct rpmc_counter - one counter
 * @rpmc: its device
 * @index: its address in the chip
 * @key: its root key, or NULL. The material is fetched anew for each use.
 * @state: as last seen
 * @key_data: what the chip's HMAC key is derived from; no secret
 * @name: of its folder in sysfs
 * @files: the files there
 * @attrs: pointers to @files
 * @group: the folder
 */
struct rpmc_counter {
	struct rpmc *rpmc;
	u8 index;
	struct key *key;
	enum rpmc_state state;
	u8 key_data[4];

	char name[12];
	struct dev_ext_attribute files[RPMC_FILES];
	struct attribute *attrs[RPMC_FILES + 1];
	struct attribute_group group;
};

/**
 * struct rpmc - one chip's counters. Open files keep it after the chip has gone.
 * @dev: the class device, whose reference count is this structure's
 * @cdev: /dev/rpmcN
 * @params: from SFDP
 * @groups: the sysfs groups, ending in NULL
 * @lock: all counters share one status and one reply, so it is held from a
 *	command to its confirmation. It guards @nor, @buf, the keys and the states.
 * @host: how to share the chip
 * @nor: the chip; NULL once it has gone
 * @buf: for transfers
 * @has_answered: a frame has made the chip busy, or changed its status
 * @counters: the counters
 */
struct rpmc {
	struct device dev;
	struct cdev cdev;
	struct rpmc_params params;
	const struct attribute_group *groups[1 + 16 + 1];
	struct mutex lock; /* see above */
	const struct rpmc_host *host;
	struct spi_nor *nor;
	u8 *buf;
	bool has_answered;
	struct rpmc_counter counters[];
};

static inline bool rpmc_writes(enum rpmc_type type)
{
	return type == RPMC_WRITE_ROOT_KEY || type == RPMC_INCREMENT;
}

static inline u32 rpmc_value_at(const u8 *bytes)
{
	__be32 value;

	memcpy(&value, bytes, sizeof(value));

	return be32_to_cpu(value);
}

/* params.c */
const u8 *rpmc_find_table(const u8 *sfdp, size_t size);
bool rpmc_parse_params(const u8 *table, struct rpmc_params *params);

/* frame.c */
unsigned int rpmc_frame_size(enum rpmc_type type);
bool rpmc_is_uniform_key(const u8 *key);
bool rpmc_is_temporary_key(const u8 *key);
int rpmc_derive_key(const u8 *root_key, const u8 *key_data, u8 *hmac_key);
int rpmc_build_frame(u8 *frame, u8 op1, enum rpmc_type type, u8 counter, const u8 *payload,
		     const u8 *key);
int rpmc_check_reply(const u8 *reply, const u8 *tag, const u8 *hmac_key, u32 *value);

/* bus.c */
int rpmc_transfer(struct spi_mem *mem, u8 *buf, unsigned int len, enum spi_mem_data_dir dir);
bool rpmc_bus_fits(const struct rpmc *rpmc);

/* transport.c */
int rpmc_exchange(struct rpmc *rpmc, const u8 *frame, u8 *reply);

/* key.c */
struct key *rpmc_key_get(key_serial_t serial);
int rpmc_key_read(struct key *key, u8 *root_key);

/* trace.c */
int rpmc_show_traces(char *buf);

/* counter.c */
int rpmc_get_state(struct rpmc_counter *counter, bool ask_again);
int rpmc_verify(struct rpmc_counter *counter, key_serial_t serial, u32 *value);
int rpmc_bind(struct rpmc_counter *counter, key_serial_t serial, u32 *value);
int rpmc_read(struct rpmc_counter *counter, u32 *value);
int rpmc_increment(struct rpmc_counter *counter, u32 expected);
int rpmc_provision(struct rpmc_counter *counter, const u8 *root_key);
int rpmc_pass_through(struct rpmc_counter *counter, const u8 *frame, u8 *reply);

/* ioctl.c */
extern const struct file_operations rpmc_fops;

/* sysfs.c */
void rpmc_sysfs_init(struct rpmc *rpmc);

#endif /* __RPMC_H */
