// SPDX-License-Identifier: GPL-2.0
/* The self-test's checks of what the chip says of itself: ID, SFDP, status bits and counters. */

#include "selftest.h"

#define SFDP_SIZE		4096
#define SFDP_HEADER		8
/* Where every Winbond part has its basic table. */
#define WINBOND_TABLE		0x80
#define WINBOND			0xef

#define SR1_BUSY_OR_WEL		0x03
#define SR2_SUS			0x80
#define SR2_CMP			0x40
#define STATUS_READS		8

#define NO_ANSWER	"Check the chip's power and wiring, and lower spi-max-frequency."

/**
 * struct sfdp - what the checks take from the chip's description of itself (JESD216)
 * @major: the basic table's revision; 0 if there is no table
 * @minor: its second number
 * @place: the basic table's
 * @size: of the chip, in bytes
 * @maker: the ID of another maker who has a table there, or 0
 */
struct sfdp {
	__u8 major;
	__u8 minor;
	__u32 place;
	__u32 size;
	__u8 maker;
};

/* The header is followed by one of eight bytes for each table, the basic one first. */
static struct sfdp read_sfdp(void)
{
	char path[PATH_MAX + 16];
	__u8 data[SFDP_SIZE];
	struct sfdp sfdp = {};
	__le32 word;
	ssize_t len;

	snprintf(path, sizeof(path), "%s/spi-nor/sfdp", device_path());
	len = read_file(path, data, sizeof(data));
	if (len < 2 * SFDP_HEADER || memcmp(data, "SFDP", 4))
		return sfdp;

	memcpy(&word, data + SFDP_HEADER + 4, sizeof(word));
	sfdp.place = le32toh(word) & 0xffffff;
	if (sfdp.place + 8 > (size_t)len)
		return sfdp;

	sfdp.minor = data[SFDP_HEADER + 1];
	sfdp.major = data[SFDP_HEADER + 2];
	/* The number of the last bit; or, above 256 MiB, a logarithm, which no part needs. */
	memcpy(&word, data + sfdp.place + 4, sizeof(word));
	sfdp.size = le32toh(word) / 8 + 1;

	/* A maker's ID has odd parity, and that of a table of the standard has not. */
	for (int n = 2; n <= data[6] + 1 && (n + 1) * SFDP_HEADER <= len; n++)
		if (__builtin_parity(data[n * SFDP_HEADER]) && data[n * SFDP_HEADER] != WINBOND)
			sfdp.maker = data[n * SFDP_HEADER];

	return sfdp;
}

static void check_id(void)
{
	char *id = strdupa(read_attr("spi-nor/jedec_id"));
	const char *size = size_text(device_size());

	judge("id", PASS, NULL, "%.6s: %s, %s", id, part_name(), size);
}

static void check_sfdp(const struct sfdp *sfdp, const char *generation)
{
	if (!sfdp->major && !has_w25_driver())
		judge("sfdp", SKIP, NULL, "%s has not read it", lesser_driver());
	else if (!sfdp->major)
		judge("sfdp", NOTE, "Data is safe, but there are fewer features.",
		      "none: an old part, a look-alike, or a controller that cannot read it");
	else if (!strcmp(generation, "unknown"))
		judge("sfdp", NOTE, "There are fewer features. The kernel log has the reason.",
		      "revision %u.%u, %s: fits no generation with this ID", sfdp->major,
		      sfdp->minor, size_text(sfdp->size));
	else
		judge("sfdp", PASS, NULL, "revision %u.%u, %s%s%s", sfdp->major, sfdp->minor,
		      size_text(sfdp->size), *generation ? ": generation " : "", generation);
}

static void check_origin(const struct sfdp *sfdp)
{
	const char *advice = "This may be another maker's chip. Use no winbond, property with it.";
	const char *id = fact("unique_id");

	if (sfdp->maker)
		judge("origin", NOTE, advice, "SFDP has a table of the maker %02x", sfdp->maker);
	else if (sfdp->major && sfdp->place != WINBOND_TABLE)
		judge("origin", NOTE, advice, "SFDP is not laid out as Winbond's");
	else if (*id && (!id[strspn(id, "f")] || !id[strspn(id, "0")]))
		judge("origin", NOTE, advice, "the unique ID is blank");
	else if (sfdp->major)
		judge("origin", PASS, NULL, "no sign of a look-alike");
	else
		judge("origin", SKIP, NULL, "nothing tells without SFDP");
}

/* Return: the size that SFDP gives if the driver's table does not explain that, or else 0. */
__u32 check_identity(void)
{
	char *generation = strdupa(fact("generation"));
	struct sfdp sfdp = read_sfdp();

	check_id();
	check_sfdp(&sfdp, generation);
	check_origin(&sfdp);

	return *generation && strcmp(generation, "unknown") ? 0 : sfdp.size;
}

/* Return: SR1 to SR3 from the lowest byte up, with 0 for one that the chip lacks; or -1. */
static long read_status(char *text)
{
	long bits = 0;

	for (int n = 1; n <= 3; n++) {
		char name[16];
		const char *value;

		sprintf(name, "w25/sr%d", n);
		value = try_read_attr(device_path(), name);
		if (!value && errno != ENOENT)
			return -1;
		if (!value)
			continue;

		bits |= strtol(value, NULL, 16) << 8 * (n - 1);
		text += sprintf(text, "%ssr%d %.4s", n > 1 ? ", " : "", n, value);
	}

	return bits;
}

void check_status(void)
{
	/* Another program's work may come and go. */
	const long passing = SR1_BUSY_OR_WEL | SR2_SUS << 8;
	long first, bits, always = passing;
	char text[64];

	if (!has_w25_driver()) {
		judge("status", SKIP, NULL, "%s does not show the registers", lesser_driver());
		return;
	}

	first = read_status(text);
	for (int reads = 0; reads < STATUS_READS; reads++) {
		bits = read_status(text);
		if (first < 0 || bits < 0 || (bits ^ first) & ~passing) {
			judge("status", FAIL, NO_ANSWER, "the registers %s",
			      first < 0 || bits < 0 ? "cannot be read" : "differ between reads");
			return;
		}
		always &= bits;
	}

	if (always)
		judge("status", NOTE, "If nothing else uses the chip, switch its power off and on.",
		      "%s: busy, suspended or enabled for writing", text);
	else if (has_unusable_block_locks())
		judge("status", NOTE, "Blocks that the boot loader has left locked stay so.",
		      "%s: WPS is set, but the driver cannot use the block locks", text);
	else if (bits & SR2_CMP << 8)
		judge("status", NOTE, "Software that does not know CMP protects the wrong cells.",
		      "%s: CMP is set", text);
	else
		judge("status", PASS, NULL, "%s", text);
}

void check_counters(void)
{
	const char *device = counter_device(), *state;
	char states[16 * 16] = "", name[64];

	if (!device && *fact("rpmc") && strcmp(fact("rpmc"), "absent")) {
		judge("rpmc", NOTE, "'w25ctl rpmc status' says why.", "the counters are of no use");
		return;
	}
	if (!device) {
		judge("rpmc", SKIP, NULL, "%s has no counters",
		      has_w25_driver() ? "the chip" : lesser_driver());
		return;
	}

	for (int n = 0; n < 16; n++) {
		sprintf(name, "rpmc/%s/counter%d/state", device, n);
		state = try_read_attr(device_path(), name);
		if (!state && errno == ENOENT)
			break;
		if (!state && errno == EIO) {
			judge("rpmc", NOTE, "The controller may be unable to send 64 bytes.",
			      "the counters are of no use");
			return;
		}
		if (!state) {
			judge("rpmc", FAIL, "Try 'w25ctl reset', and do not provision this chip.",
			      "counter %d: %s", n, strerror(errno));
			return;
		}
		sprintf(states + strlen(states), "%s%.12s", n ? ", " : "", state);
	}
	judge("rpmc", PASS, NULL, "%s", states);
}
